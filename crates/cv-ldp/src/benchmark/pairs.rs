//! Obligors that have both an internal and an external rating.

use std::collections::BTreeMap;
use std::fmt;

use cv_core::{Direction, Error, Result, check};

const NOTCHES: usize = 101;

/// Internal and external ratings of the same obligors, as notches of one scale.
///
/// A deviation is the number of notches by which the internal rating is riskier. It is positive
/// where the bank is **pessimistic**, and negative where it is **optimistic**. Every method takes
/// the obligors as independent and the external rating as right (Djurovic 2025, §4.4 and §4.5).
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RatingPairs {
    /// For each external grade that occurs, its deviations and their counts.
    pub(super) strata: Vec<Vec<(i64, u64)>>,
}

impl RatingPairs {
    /// Counts the pairs. `direction` says which end of the scale is the risky one.
    ///
    /// # Errors
    /// If the columns are empty or differ in length, or a notch is above 100.
    ///
    /// ```
    /// use cv_core::Direction;
    ///
    /// let pairs = cv_ldp::RatingPairs::new(&[1, 4, 4], &[2, 2, 2], Direction::HigherIsRiskier)?;
    /// assert_eq!(pairs.deviations(), [(-1, 1), (2, 2)]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn new(internal: &[u32], external: &[u32], direction: Direction) -> Result<Self> {
        check::same_length("internal", internal, "external", external)?;
        check::at_least("obligors", internal.len(), 1)?;
        for (argument, notches) in [("internal", internal), ("external", external)] {
            if let Some(i) = notches.iter().position(|&notch| notch as usize >= NOTCHES) {
                let (value, expected) = (notches[i].into(), "at most 100");
                return Err(Error::OutOfRange { argument, index: Some(i), value, expected });
            }
        }
        let mut table = vec![[0_u64; NOTCHES]; NOTCHES];
        internal.iter().zip(external).for_each(|(&i, &e)| table[e as usize][i as usize] += 1);
        let sign = direction.risk(1.0) as i64;
        let stratum = |(external, row): (i64, [u64; NOTCHES])| -> Vec<(i64, u64)> {
            (0..)
                .zip(row)
                .filter(|cell| cell.1 > 0)
                .map(|(i, count)| (sign * (i - external), count))
                .collect()
        };
        Ok(Self { strata: (0..).zip(table).map(stratum).filter(|cells| !cells.is_empty()).collect() })
    }

    /// The number of obligors.
    pub fn obligors(&self) -> u64 {
        self.strata.iter().flatten().map(|cell| cell.1).sum()
    }

    /// Each deviation that occurs, ascending, with its number of obligors.
    pub fn deviations(&self) -> Vec<(i64, u64)> {
        self.tally(|deviation| deviation)
    }

    /// The counts of each value that `measure` gives to a deviation, ascending.
    pub(super) fn tally(&self, measure: impl Fn(i64) -> i64) -> Vec<(i64, u64)> {
        let mut counts = BTreeMap::new();
        for &(deviation, count) in self.strata.iter().flatten() {
            *counts.entry(measure(deviation)).or_insert(0) += count;
        }
        counts.into_iter().collect()
    }
}

impl fmt::Display for RatingPairs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells: Vec<String> =
            self.deviations().iter().map(|(d, count)| format!("{d:+}: {count}")).collect();
        write!(f, "obligors by deviation: {}", cells.join(", "))
    }
}
