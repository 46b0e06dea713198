//! What every form of file is turned into.

use cv_core::{Error, Result};
use cv_lifetime::{Histories, Migration, TransitionMatrix};
use cv_report::Scope;

use super::states::States;

pub(super) struct Observed {
    pub states: States,
    /// The matrix of all periods together.
    pub whole: Moves,
    /// None if the file has no periods.
    pub periods: Vec<Period>,
    /// The matrix through the cycle, if the file has one beside those of its periods.
    pub long_run: Option<TransitionMatrix>,
    /// Whether the file is a matrix of shares, and no estimate of ours.
    pub is_given: bool,
    pub paths: Option<Paths>,
}

#[derive(Clone)]
pub(super) struct Moves {
    pub matrix: TransitionMatrix,
    pub counts: Option<Migration>,
}

pub(super) struct Period {
    pub name: String,
    pub moves: Moves,
    /// Whether it is one of the periods that do not overlap, which alone are pooled and tested.
    pub is_pooled: bool,
}

/// The obligors' histories, with times in years.
pub(super) struct Paths {
    pub histories: Histories,
    /// Whether moves are dated to the month or better, so that the time spent in a grade is known.
    pub is_dated: bool,
    /// The latest unbroken run of dates that lie one horizon apart.
    pub dates: Vec<f64>,
    /// The first date and the last, with their names.
    pub ends: [(f64, String); 2],
    /// The name of the cohort that the last two of `dates` enclose.
    pub latest: String,
}

impl Moves {
    pub fn counted(counts: Migration) -> Result<Self> {
        Ok(Self { matrix: counts.matrix()?, counts: Some(counts) })
    }

    /// The obligors behind a state's row; 0 if they are not known.
    pub fn obligors(&self, state: usize) -> u64 {
        self.counts.as_ref().map_or(0, |counts| counts.obligors()[state])
    }

    pub fn total(&self) -> u64 {
        self.counts.as_ref().map_or(0, |counts| counts.obligors().iter().sum())
    }
}

impl Period {
    pub fn scope(&self) -> Scope {
        Scope::default().with("period", &self.name)
    }
}

impl Observed {
    /// From each period's name, counts, and whether it is pooled. A period without a name is the whole file.
    pub fn counted(states: States, periods: Vec<(String, Migration, bool)>) -> Result<Self> {
        let pooled: Vec<Migration> =
            periods.iter().filter(|period| period.2).map(|period| period.1.clone()).collect();
        let whole = Moves::counted(Migration::pooled(&pooled)?).map_err(|_| {
            Error::invalid(
                "grade",
                "no obligor has a grade at the start of a period and a known state at its end",
            )
        })?;
        let period =
            |(name, counts, is_pooled)| Some(Period { name, moves: Moves::counted(counts).ok()?, is_pooled });
        let periods = periods.into_iter().filter(|period| !period.0.is_empty()).filter_map(period).collect();
        Ok(Self { states, whole, periods, long_run: None, is_given: false, paths: None })
    }

    pub fn pooled(&self) -> impl Iterator<Item = &Period> {
        self.periods.iter().filter(|period| period.is_pooled)
    }

    pub fn period_scopes(&self) -> Vec<(String, Scope)> {
        self.periods.iter().map(|period| (period.name.clone(), period.scope())).collect()
    }
}
