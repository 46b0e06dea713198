//! How each observation stands to all the others: its concordant, discordant and tied partners.

use rayon::prelude::*;

use super::{Keyed, Order, sort_in_cache};
use crate::pages;

/// The rows that are worth a thread.
pub(super) const SHARE: usize = 1 << 14;

/// One row's partners, which include itself among the ties.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct RowStanding {
    pub row: u32,
    y_place: u32,
    /// Concordant minus discordant partners.
    pub net: i32,
    pub tied_x: u32,
    pub tied_y: u32,
}

impl Keyed for RowStanding {
    #[inline]
    fn key(self) -> u64 {
        self.y_place.into()
    }
}

/// The standing of each of fewer than 2³¹ rows, ascending by x.
///
/// With ties in x broken by y and ties in y broken by x, the two orders disagree on the discordant
/// pairs and on no others.
pub(super) fn of_rows(by_x: &Order, by_y: &Order) -> Vec<RowStanding> {
    let n = by_x.rows().len();
    // For each row, where its ties in y start and how many they are.
    let mut y_ties = pages::filled([0_u32; 2], n);
    by_y.groups().fold(0, |start, group| {
        group.iter().for_each(|&row| y_ties[row as usize] = [start, group.len() as u32]);
        start + group.len() as u32
    });
    let standing = |&row: &u32| {
        let [y_place, tied_y] = y_ties[row as usize];
        RowStanding { row, y_place, net: (n as u32 - tied_y) as i32, tied_x: 1, tied_y }
    };
    let mut standings = pages::with_capacity(n);
    standings.par_extend(by_x.rows().par_iter().with_min_len(SHARE).map(standing));
    drop(y_ties);
    if by_x.groups().len() < n {
        break_ties_in_x(&mut standings, by_x);
    }
    if by_y.groups().len() < n {
        let mut taken = vec![0; n];
        for standing in standings.iter_mut().filter(|standing| standing.tied_y > 1) {
            let taken = &mut taken[standing.y_place as usize];
            standing.y_place += std::mem::replace(taken, *taken + 1);
        }
    }

    // Seen from the other end, both orders are reversed and the same pairs are discordant.
    let (first, second) = standings.split_at_mut(if n < SHARE { n } else { n / 2 });
    rayon::join(
        || subtract_discordant(first.iter_mut(), n, |place| place),
        || subtract_discordant(second.iter_mut().rev(), n, |place| n - 1 - place),
    );
    standings
}

/// Orders the ties in x by y, and leaves in `net` only the partners that tie in neither.
fn break_ties_in_x(mut standings: &mut [RowStanding], by_x: &Order) {
    let mut spare = Vec::new();
    for tied_x in by_x.groups().map(<[u32]>::len) {
        let group = standings.split_off_mut(..tied_x).unwrap_or_default();
        sort_in_cache(group, &mut spare);
        for twins in group.chunk_by_mut(|a, b| a.y_place == b.y_place) {
            let in_x_alone = (tied_x - twins.len()) as i32;
            twins
                .iter_mut()
                .for_each(|twin| (twin.net, twin.tied_x) = (twin.net - in_x_alone, tied_x as u32));
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn subtract_discordant<'a, I: Iterator<Item = &'a mut RowStanding>, F: Fn(usize) -> usize>(
    standings: I,
    n: usize,
    turn: F,
) {
    let mut seen = Seen::new(n);
    for (x_place, standing) in standings.enumerate() {
        let y_place = turn(standing.y_place as usize);
        let discordant = x_place + y_place - 2 * seen.insert(y_place);
        standing.net = (i64::from(standing.net) - 2 * discordant as i64) as i32;
    }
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
    #[inline(always)]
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
