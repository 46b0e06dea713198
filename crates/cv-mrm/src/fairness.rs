//! Whether a cut-off treats groups of people alike.

use std::fmt;

use cv_core::sampling::Sampling;
use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

/// How often each group is approved, and the gaps between the groups (Hardt, Price and Srebro 2016).
///
/// A gap is the highest group's rate less the lowest's. A group that lacks an outcome is left out of that
/// outcome's gap.
///
/// ```
/// let (approved, defaults) = ([true, true, true, false], [false, true, false, true]);
/// let fairness = cv_mrm::Fairness::new(&approved, &defaults, &[0, 0, 1, 1], &cv_core::sampling::Sampling::independent(4))?;
/// assert_eq!((fairness.approval_ratio()?, fairness.equal_opportunity_gap()?), (0.5, 0.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fairness {
    /// The groups, from 0 to the highest.
    pub groups: Vec<Approvals>,
}

/// The weighted shares of one group that are approved; none where the group has no such rows.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Approvals {
    /// Of all its rows.
    pub all: Option<f64>,
    /// Of those that did not default.
    pub non_defaulters: Option<f64>,
    /// Of those that did.
    pub defaulters: Option<f64>,
}

impl Fairness {
    /// From a decision, an outcome and a group for each row.
    ///
    /// # Errors
    /// If the lengths differ, or fewer than two groups have rows.
    pub fn new(approved: &[bool], defaulted: &[bool], groups: &[u16], sampling: &Sampling) -> Result<Self> {
        check::same_length("approved", approved, "defaulted", defaulted)?;
        check::same_length("approved", approved, "groups", groups)?;
        sampling.check_rows("approved", approved)?;
        let count = groups.iter().copied().max().map_or(0, |last| usize::from(last) + 1);
        let cell = |row: usize| 2 * usize::from(groups[row]) + usize::from(defaulted[row]);
        let totals = sampling.totals(2 * count, cell, |row| {
            [approved[row].into(), 1.0].map(|term| term * sampling.weight(row))
        });
        let share = |[approved, all]: [f64; 2]| (all > 0.0).then(|| approved / all);
        let group = |both: &[[f64; 2]]| Approvals {
            all: share([0, 1].map(|i| both[0][i] + both[1][i])),
            non_defaulters: share(both[0]),
            defaulters: share(both[1]),
        };
        let groups: Vec<Approvals> = totals.chunks(2).map(group).collect();
        check::at_least("groups with rows", groups.iter().filter_map(|group| group.all).count(), 2)?;
        Ok(Self { groups })
    }

    /// The lowest and the highest of the groups' rates.
    fn range(&self, of: fn(&Approvals) -> Option<f64>, who: &str) -> Result<(f64, f64)> {
        let rates: Vec<f64> = self.groups.iter().filter_map(of).collect();
        if rates.len() < 2 {
            return Err(Error::undefined("the gap", format!("fewer than two groups have {who}")));
        }
        Ok(rates.iter().fold((1.0, 0.0), |(low, high), &rate| (rate.min(low), rate.max(high))))
    }

    /// The gap in approval rates, or demographic parity.
    ///
    /// # Errors
    /// [`Error::Undefined`] unless two groups have rows.
    pub fn approval_gap(&self) -> Result<f64> {
        self.range(|group| group.all, "rows").map(|(low, high)| high - low)
    }

    /// The lowest approval rate over the highest. The four-fifths rule flags a ratio below 0.8.
    ///
    /// # Errors
    /// [`Error::Undefined`] if nobody is approved.
    pub fn approval_ratio(&self) -> Result<f64> {
        let (low, high) = self.range(|group| group.all, "rows")?;
        (high > 0.0).then(|| low / high).ok_or_else(|| Error::undefined("the ratio", "nobody is approved"))
    }

    /// The gap in approval rates among those who did not default.
    ///
    /// # Errors
    /// [`Error::Undefined`] unless two groups have non-defaulters.
    pub fn equal_opportunity_gap(&self) -> Result<f64> {
        self.range(|group| group.non_defaulters, "non-defaulters").map(|(low, high)| high - low)
    }

    /// The larger of that gap and the one among those who defaulted.
    ///
    /// # Errors
    /// [`Error::Undefined`] unless two groups have each outcome.
    pub fn equalised_odds_gap(&self) -> Result<f64> {
        let (low, high) = self.range(|group| group.defaulters, "defaulters")?;
        Ok(self.equal_opportunity_gap()?.max(high - low))
    }
}

impl fmt::Display for Fairness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rates: Vec<String> =
            self.groups.iter().filter_map(|group| group.all.map(show::percent)).collect();
        write!(f, "approval rates {}", rates.join(", "))
    }
}
