//! How each observation stands to all the others: its concordant, discordant and tied partners.

use super::{Order, sort_in_cache};

/// One row's partners, which include itself among the ties.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct RowStanding {
    /// Concordant minus discordant partners.
    pub net: i32,
    pub tied_x: u32,
    pub tied_y: u32,
}

/// The standing of each of fewer than 2³¹ rows.
///
/// With ties in x broken by y and ties in y broken by x, the two orders disagree on the discordant
/// pairs and on no others.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
pub(super) fn of_rows(by_x: &Order, by_y: &Order) -> Vec<RowStanding> {
    let n = by_x.rows().len();
    // For each row, where its ties in y start and how many they are.
    let mut y_ties = vec![[0_u32; 2]; n];
    by_y.groups().fold(0, |start, group| {
        group.iter().for_each(|&row| y_ties[row as usize] = [start, group.len() as u32]);
        start + group.len() as u32
    });
    let keyed = |&row: &u32| {
        let [start, count] = y_ties[row as usize];
        (u64::from(start) << 32 | u64::from(count), row)
    };
    let mut rows: Vec<(u64, u32)> = by_x.rows().iter().map(keyed).collect();
    drop(y_ties);

    let (mut standings, mut seen) = (vec![RowStanding::default(); n], Seen::new(n));
    let (mut taken, mut spare, mut x_place) = (vec![0_u32; n], Vec::new(), 0);
    for tied_x in by_x.groups().map(<[u32]>::len) {
        let group = &mut rows[x_place..x_place + tied_x];
        if tied_x > 1 {
            sort_in_cache(group, &mut spare);
        }
        for twins in group.chunk_by(|a, b| a.0 == b.0) {
            let (mut y_place, tied_y) = ((twins[0].0 >> 32) as usize, twins[0].0 as u32);
            if tied_y > 1 {
                let taken = &mut taken[y_place];
                y_place += std::mem::replace(taken, *taken + twins.len() as u32) as usize;
            }
            let untied = (n + twins.len() - tied_x - tied_y as usize) as i64;
            for (y_place, &(_, row)) in (y_place..).zip(twins) {
                let discordant = x_place + y_place - 2 * seen.insert(y_place);
                let net = (untied - 2 * discordant as i64) as i32;
                standings[row as usize] = RowStanding { net, tied_x: tied_x as u32, tied_y };
                x_place += 1;
            }
        }
    }
    standings
}

/// Concordant minus discordant partners for each cell of a rectangular table, by rows.
pub(super) fn of_cells(table: &[&[u64]]) -> Vec<Vec<i64>> {
    // For each column, those of `counts` to its left minus those to its right.
    let balances = |counts: &[i64]| {
        let mut balance = -counts.iter().sum::<i64>();
        let step = |&count: &i64| {
            balance += 2 * count;
            balance - count
        };
        counts.iter().map(step).collect::<Vec<i64>>()
    };
    // Each column's count in the earlier rows minus that in the later ones.
    let mut leads = vec![0; table.first().map_or(0, |row| row.len())];
    let add = |leads: &mut [i64], row: &[u64], sign: i64| {
        leads.iter_mut().zip(row).for_each(|(lead, &count)| *lead += sign * count as i64);
    };
    table.iter().for_each(|row| add(&mut leads, row, -1));
    let nets = |row: &&[u64]| {
        add(&mut leads, row, 1);
        let nets = balances(&leads);
        add(&mut leads, row, 1);
        nets
    };
    table.iter().map(nets).collect()
}

const FAN: usize = 16;

/// A set of places that counts those below a place: a bit for each, under a tree of running counts
/// whose nodes are as wide as a cache line.
struct Seen {
    bits: Vec<u64>,
    levels: Vec<Vec<[u32; FAN]>>,
}

impl Seen {
    fn new(places: usize) -> Self {
        let words = places.div_ceil(64);
        let sizes = std::iter::successors(Some(words.div_ceil(FAN)), |&nodes| {
            (nodes > 1).then(|| nodes.div_ceil(FAN))
        });
        Self { bits: vec![0; words], levels: sizes.map(|nodes| vec![[0; FAN]; nodes]).collect() }
    }

    /// Adds a new place, and returns how many are below it.
    #[inline]
    fn insert(&mut self, place: usize) -> usize {
        static STEP: [[u32; FAN]; 2] = [[0; FAN], [1; FAN]];
        let (mut child, bit) = (place / 64, 1 << (place % 64));
        let mut below = (self.bits[child] & (bit - 1)).count_ones();
        self.bits[child] |= bit;
        for level in &mut self.levels {
            let (node, slot) = (&mut level[child / FAN], child % FAN);
            below += node[slot];
            let after_slot = &STEP.as_flattened()[FAN - 1 - slot..][..FAN];
            *node = std::array::from_fn(|i| node[i] + after_slot[i]);
            child /= FAN;
        }
        below as usize
    }
}
