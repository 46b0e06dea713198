//! Follows each id from one period to the one in which its outcome window ends.

use cv_core::sampling::Sampling;
use cv_core::table::{Labels, Role, Table};
use cv_core::{Error, Result, check};

use super::portfolio::Portfolio;
use crate::groups::{codes, names, required};

/// Beyond this many cells, migration is not counted.
const MAX_MOVES: usize = 1 << 20;

#[derive(Debug, Clone, Default)]
pub(super) struct Histories {
    /// Rows whose id has another row in the same period, not counting the first.
    pub repeated: u64,
    /// Ids that occur in more than one period.
    pub recurring: u64,
    /// Ids that default, and those that do so in more than one.
    pub defaulters: u64,
    pub recounted: u64,
    /// By starting period and grade: those who reach each grade, then those who default, then
    /// those who leave. An id's riskiest row in a period stands for it.
    pub moves: Vec<u64>,
    /// For each period, the later one that it is compared with.
    pub ends: Vec<Option<usize>>,
}

/// The period that ends each one's window, if the periods are cohorts that have such; otherwise the next.
fn ends(portfolio: &Portfolio) -> Vec<Option<usize>> {
    let (table, periods) = (portfolio.table, portfolio.periods.len());
    let by_calendar =
        table.horizon.zip(table.labels(Role::Period).and_then(Labels::days)).map(|(months, days)| {
            days.iter()
                .map(|day| days.binary_search(&day.add_months(months as i32).ok()?).ok())
                .collect::<Vec<_>>()
        });
    let is_longer = |ends: &Vec<Option<usize>>| {
        let gap = |days: &[cv_core::Date]| Some(days.get(1)?.month_number() - days[0].month_number());
        ends.iter().any(Option::is_some)
            || table.labels(Role::Period).and_then(Labels::days).and_then(gap) < table.horizon
    };
    by_calendar
        .filter(is_longer)
        .unwrap_or_else(|| (1..=periods).map(|next| (next < periods).then_some(next)).collect())
}

impl Histories {
    /// `sampling` has the portfolio's obligors, and `defaults` are those of its first rows, whose outcomes are known.
    pub fn new(portfolio: &Portfolio, sampling: &Sampling, defaults: &[bool]) -> Option<Self> {
        portfolio.table.integers(Role::Id).filter(|_| portfolio.has_loans())?;
        let (period, grade) = (codes(portfolio.table, Role::Period), codes(portfolio.table, Role::Grade));
        let (ends, grades) = (ends(portfolio), portfolio.grades.len());
        let cells = Some(ends.len().saturating_sub(1) * grades * (grades + 2))
            .filter(|&cells| cells <= MAX_MOVES)
            .unwrap_or(0);
        let empty = || Self { moves: vec![0; cells], ..Self::default() };

        // The bits of a tag are the row's period, its grade and whether it defaulted.
        let places = &portfolio.places[..];
        let tag = move |row: usize| {
            (period(row) << 17
                | usize::from(places[grade(row)]) << 1
                | usize::from(defaults.get(row) == Some(&true))) as u32
        };
        let found = sampling.fold_obligors(tag, empty, |found, tags| found.add(tags, &ends, grades));
        Some(found.into_iter().fold(Self { ends, ..empty() }, |mut sum, other| {
            (sum.repeated, sum.recurring) = (sum.repeated + other.repeated, sum.recurring + other.recurring);
            (sum.defaulters, sum.recounted) =
                (sum.defaulters + other.defaulters, sum.recounted + other.recounted);
            sum.moves.iter_mut().zip(other.moves).for_each(|(sum, moves)| *sum += moves);
            sum
        }))
    }

    /// From a table of counted moves, each from its `period` to the next.
    pub fn of_moves(portfolio: &Portfolio, moves: &Table) -> Result<Self> {
        let (ends, grades, periods) =
            (ends(portfolio), &portfolio.grades, names(portfolio.table, Role::Period));
        let cells = periods.len().saturating_sub(1) * grades.len() * (grades.len() + 2);
        check::at_most("cells of the migration matrices", cells, MAX_MOVES as u64)?;
        let [period, from, to] =
            [(Role::Period, periods), (Role::From, grades), (Role::To, grades)].map(|(role, known)| {
                let place = |name: &String| match known.iter().position(|known| known == name) {
                    None if role == Role::To && name.is_empty() => Ok(known.len() + 1),
                    place => place.ok_or_else(|| {
                        Error::invalid("moves", format!("the file has no row with their {role} {name:?}"))
                    }),
                };
                let places = required(role, moves.labels(role))?
                    .names()
                    .iter()
                    .map(place)
                    .collect::<Result<Vec<_>>>()?;
                Ok::<_, Error>(move |row: usize| places[codes(moves, role)(row)])
            });
        let (period, from, to, mut counted) = (period?, from?, to?, vec![0_u64; cells]);
        for (row, &obligors) in required(Role::Obligors, moves.integers(Role::Obligors))?.iter().enumerate() {
            let to = if moves.flags(Role::Default).is_some_and(|defaults| defaults[row]) {
                grades.len()
            } else {
                to(row)
            };
            // Nobody has moved on from the last period yet.
            if let Some(cell) =
                counted.get_mut((period(row) * grades.len() + from(row)) * (grades.len() + 2) + to)
            {
                *cell = cell.saturating_add(obligors);
            }
        }
        let recurring = counted
            .chunks(grades.len() + 2)
            .map(|row| row[..grades.len()].iter().fold(0_u64, |sum, &moved| sum.saturating_add(moved)));
        Ok(Self { recurring: recurring.max().unwrap_or(0), moves: counted, ends, ..Self::default() })
    }

    /// Adds the tags of one id's rows.
    #[inline]
    fn add(&mut self, tags: &mut [u32], ends: &[Option<usize>], grades: usize) {
        let period = |tag: u32| (tag >> 17) as usize;
        let mut periods = tags.len();
        if !tags.is_sorted_by(|&a, &b| period(a) < period(b)) {
            // One tag a period is left: that of its riskiest grade, with a default if any row has one.
            tags.sort_unstable();
            periods = 1;
            for at in 1..tags.len() {
                let is_later = period(tags[at]) > period(tags[periods - 1]);
                let tag = tags[at] | if is_later { 0 } else { tags[periods - 1] & 1 };
                periods += usize::from(is_later);
                tags[periods - 1] = tag;
            }
        }
        self.repeated += (tags.len() - periods) as u64;
        let (tags, grade) = (&tags[..periods], |tag: u32| (tag >> 1 & 0xffff) as usize);
        let (moves, mut later, mut defaults) = (&mut self.moves[..], 0, 0);
        for (at, &tag) in tags.iter().enumerate() {
            defaults += tag & 1;
            let Some(&Some(end)) = ends.get(period(tag)).filter(|_| !moves.is_empty()) else { continue };
            later = later.max(at + 1);
            while tags.get(later).is_some_and(|&next| period(next) < end) {
                later += 1;
            }
            let to =
                tags.get(later).filter(|&&next| period(next) == end).map_or(grades + 1, |&next| grade(next));
            moves[(period(tag) * grades + grade(tag)) * (grades + 2)
                + if tag & 1 == 1 { grades } else { to }] += 1;
        }
        self.recurring += u64::from(periods > 1);
        self.defaulters += u64::from(defaults > 0);
        self.recounted += u64::from(defaults > 1);
    }
}
