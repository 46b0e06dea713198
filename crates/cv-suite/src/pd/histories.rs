//! Follows each id from one period to the next.

use std::ops::Range;

use cv_core::ranks::sort_in_cache;
use cv_core::table::Role;
use rayon::prelude::*;

use super::portfolio::{Outcomes, Portfolio};
use crate::groups::codes;

/// Rows in a part, which is sorted within the cache.
const PART: usize = 10_000;
const MAX_RUNS: usize = 256;
/// Odd, so that multiplying by it keeps ids apart.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;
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

        let visit = |row: usize, key: u64| {
            let place = usize::from(portfolio.places[grade(row)]);
            (key, (period(row) << 17 | place << 1 | usize::from(defaults[row])) as u32)
        };
        let count = ids.len().div_ceil(PART).min(4096);
        let parts = Parts::new(ids, count);
        let follow = |(mut found, mut visits, mut spare): (Self, Vec<Visit>, Vec<Visit>), part: usize| {
            visits.clear();
            parts.gather(ids, part, &mut visits, visit);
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

/// The rows in parts that share no id.
enum Parts {
    /// A few runs of ascending ids, as in a file sorted by period and id, and the id at which each part starts.
    Ranges { runs: Vec<Range<usize>>, starts: Vec<u64> },
    /// For each stretch of the file, its rows by part.
    Dealt(Vec<Vec<Vec<u32>>>),
}

impl Parts {
    fn new(ids: &[u64], count: usize) -> Self {
        let mut runs = Vec::new();
        for run in ids.chunk_by(|a, b| a <= b).take(MAX_RUNS) {
            let start = runs.last().map_or(0, |run: &Range<usize>| run.end);
            runs.push(start..start + run.len());
        }
        if runs.last().is_some_and(|run| run.end == ids.len()) {
            let mut sample: Vec<u64> = ids.iter().copied().step_by(ids.len().div_ceil(16 * count)).collect();
            sample.sort_unstable();
            let starts = (0..count).map(|part| sample[part * sample.len() / count]).collect();
            return Self::Ranges { runs, starts };
        }
        let stretch = ids.len().div_ceil(rayon::current_num_threads());
        Self::Dealt(
            ids.par_chunks(stretch).enumerate().map(|(i, ids)| deal(ids, i * stretch, count)).collect(),
        )
    }

    /// Adds the visits of one part, under keys that are equal where their ids are.
    fn gather(&self, ids: &[u64], part: usize, visits: &mut Vec<Visit>, visit: impl Fn(usize, u64) -> Visit) {
        match self {
            Self::Ranges { runs, starts } => {
                for run in runs {
                    let first_row = |part: usize| match starts.get(part) {
                        _ if part == 0 => run.start,
                        Some(&start) => run.start + ids[run.clone()].partition_point(|&id| id < start),
                        None => run.end,
                    };
                    visits.extend((first_row(part)..first_row(part + 1)).map(|row| visit(row, ids[row])));
                }
            }
            // Scattered keys sort faster than clusters of ids.
            Self::Dealt(stretches) => stretches.iter().for_each(|parts| {
                visits.extend(
                    parts[part]
                        .iter()
                        .map(|&row| visit(row as usize, ids[row as usize].wrapping_mul(SCATTER))),
                );
            }),
        }
    }
}

/// Neighbouring ids stay together, as their rows often are.
fn deal(ids: &[u64], first_row: usize, count: usize) -> Vec<Vec<u32>> {
    let part = |id: u64| ((((id >> 7).wrapping_mul(SCATTER) >> 32) * count as u64) >> 32) as usize;
    let mut parts: Vec<Vec<u32>> =
        (0..count).map(|_| Vec::with_capacity(ids.len() / count * 9 / 8)).collect();
    ids.iter().zip(first_row as u32..).for_each(|(&id, row)| parts[part(id)].push(row));
    parts
}
