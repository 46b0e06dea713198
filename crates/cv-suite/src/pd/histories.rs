//! Follows each id from one period to the next.

use cv_core::ranks::sort_in_cache;
use cv_core::table::Role;
use rayon::prelude::*;

use super::portfolio::{Outcomes, Portfolio};
use crate::groups::codes;

/// Rows in a part, which is sorted within the cache.
const PART: usize = 10_000;
/// Beyond this many cells, migration is not counted.
const MAX_MOVES: usize = 1 << 20;

/// An id, and in the bits of a number its period, its grade and whether it defaulted.
type Visit = (u64, u32);

#[derive(Debug, Clone, Default)]
pub(super) struct Histories {
    /// Rows whose id has another row in the same period, not counting the first.
    pub repeated: u64,
    /// Ids that occur in more than one period.
    pub recurring: u64,
    /// By starting period and grade: those who reach each grade, then those who default, then
    /// those who leave. An id's riskiest row in a period stands for it.
    pub moves: Vec<u64>,
}

impl Histories {
    pub fn new(portfolio: &Portfolio) -> Option<Self> {
        let (ids, Outcomes::Loans(defaults)) = (portfolio.table.integers(Role::Id)?, portfolio.outcomes)
        else {
            return None;
        };
        let (period, grade) = (codes(portfolio.table, Role::Period), codes(portfolio.table, Role::Grade));
        let (steps, grades) = (portfolio.periods.len().saturating_sub(1), portfolio.grades.len());
        let cells = Some(steps * grades * (grades + 2)).filter(|&cells| cells <= MAX_MOVES).unwrap_or(0);
        let empty = || Self { moves: vec![0; cells], ..Self::default() };

        let visit = |&row: &u32| {
            let row = row as usize;
            let place = usize::from(portfolio.places[grade(row)]);
            (ids[row], (period(row) << 17 | place << 1 | usize::from(defaults[row])) as u32)
        };
        let count = ids.len().div_ceil(PART).min(4096);
        let stretch = ids.len().div_ceil(rayon::current_num_threads());
        let dealt: Vec<_> =
            ids.par_chunks(stretch).enumerate().map(|(i, ids)| partition(ids, i * stretch, count)).collect();
        let follow = |(mut found, mut visits, mut spare): (Self, Vec<Visit>, Vec<Visit>), part: usize| {
            visits.clear();
            dealt.iter().for_each(|parts| visits.extend(parts[part].iter().map(visit)));
            sort_in_cache(&mut visits, &mut spare);
            visits.chunk_by(|a, b| a.0 == b.0).for_each(|visits| found.add(visits, steps, grades));
            (found, visits, spare)
        };
        let found =
            (0..count).into_par_iter().with_min_len(8).fold(|| (empty(), Vec::new(), Vec::new()), follow);
        Some(found.map(|(found, ..)| found).reduce(empty, |mut sum, other| {
            (sum.repeated, sum.recurring) = (sum.repeated + other.repeated, sum.recurring + other.recurring);
            sum.moves.iter_mut().zip(other.moves).for_each(|(sum, moves)| *sum += moves);
            sum
        }))
    }

    /// Adds one id's visits, which are sorted by period and grade.
    fn add(&mut self, visits: &[Visit], steps: usize, grades: usize) {
        let state = |rows: &[Visit]| {
            let last = rows[rows.len() - 1].1 as usize;
            (last >> 17, last >> 1 & 0xffff, rows.iter().any(|row| row.1 & 1 == 1))
        };
        let (mut states, mut periods) =
            (visits.chunk_by(|a, b| a.1 >> 17 == b.1 >> 17).map(state).peekable(), 0);
        while let Some((period, from, defaulted)) = states.next() {
            periods += 1;
            let to = match states.peek() {
                _ if defaulted => grades,
                Some(&(next, grade, _)) if next == period + 1 => grade,
                _ => grades + 1,
            };
            if period < steps && !self.moves.is_empty() {
                self.moves[(period * grades + from) * (grades + 2) + to] += 1;
            }
        }
        self.repeated += visits.len() as u64 - periods;
        self.recurring += u64::from(periods > 1);
    }
}

/// The rows in parts that share no id. Neighbouring ids stay together, as their rows often are.
fn partition(ids: &[u64], first_row: usize, count: usize) -> Vec<Vec<u32>> {
    let part =
        |id: u64| ((((id >> 7).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * count as u64) >> 32) as usize;
    let mut parts: Vec<Vec<u32>> =
        (0..count).map(|_| Vec::with_capacity(ids.len() / count * 9 / 8)).collect();
    ids.iter().zip(first_row as u32..).for_each(|(&id, row)| parts[part(id)].push(row));
    parts
}
