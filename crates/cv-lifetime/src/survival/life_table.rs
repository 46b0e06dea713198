//! The loans at risk, the defaults and the prepayments of each period of age.

use std::fmt;

use cv_core::{Result, check, show};
use serde::{Deserialize, Serialize};

use super::{Exit, Loans};
use crate::rows::write_table;

/// What happened in one period of age.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AgeCounts {
    /// The age at the end of the period.
    pub age: u32,
    /// The loans observed and open at its start.
    pub at_risk: u64,
    /// Those of them that defaulted in it.
    pub defaults: u64,
    /// Those that were prepaid in it.
    pub prepaid: u64,
    /// Those that were open at its end, and are not observed further.
    pub censored: u64,
}

impl AgeCounts {
    /// The loans still open at the end of the period.
    pub(super) fn survivors(&self) -> u64 {
        self.at_risk.saturating_sub(self.defaults).saturating_sub(self.prepaid)
    }
}

/// The counts of each period of age.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LifeTable {
    /// The periods in order, from age 1 to the last at which a loan is at risk.
    pub ages: Vec<AgeCounts>,
}

/// For each age, the loans that leave at it by each exit, and those that enter at it.
type Tally = [u32; 4];
const ENTERING: usize = 3;

impl Loans<'_> {
    /// Counts the loans by age, in one pass.
    pub fn life_table(&self) -> LifeTable {
        LifeTable::from_tallies(&self.tallies(1, |_| 0))
    }

    /// A table for each of `count` groups, such as grades or vintages, given each loan's group.
    ///
    /// # Errors
    /// If the lengths differ, a code is not below `count`, or `count` times the highest age exceeds 20 million.
    ///
    /// ```
    /// use cv_lifetime::{Exit, Loans};
    ///
    /// let tables = Loans::new(&[3, 2], &[Exit::Open, Exit::Default])?.life_tables(&[0, 1], 2)?;
    /// assert_eq!((tables[0].ages.len(), tables[1].ages[1].defaults), (3, 1));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn life_tables(&self, groups: &[u16], count: usize) -> Result<Vec<LifeTable>> {
        self.check_groups(groups, count)?;
        let tallies = self.tallies(count, |row| groups[row].into());
        Ok(tallies.chunks(self.oldest as usize + 1).map(LifeTable::from_tallies).collect())
    }

    fn tallies(&self, count: usize, group: impl Fn(usize) -> usize) -> Vec<Tally> {
        let width = self.oldest as usize + 1;
        let mut tallies = vec![Tally::default(); count * width];
        for (row, (&age, &exit)) in self.ages.iter().zip(self.exits).enumerate() {
            tallies[group(row) * width + age as usize][exit as usize] += 1;
        }
        for (row, &entry) in self.entries.unwrap_or_default().iter().enumerate() {
            tallies[group(row) * width + entry as usize][ENTERING] += 1;
        }
        if let Some(entries) = self.entries {
            // A loan without a period at risk must not show as censored.
            for row in (0..entries.len()).filter(|&row| entries[row] == self.ages[row]) {
                let tally = &mut tallies[group(row) * width + entries[row] as usize];
                tally[Exit::Open as usize] -= 1;
                tally[ENTERING] -= 1;
            }
        }
        tallies
    }
}

impl LifeTable {
    /// From the oldest age down, those at risk are those who leave then or later, less those who enter then or later.
    fn from_tallies(tallies: &[Tally]) -> Self {
        let (mut at_risk, mut ages) = (0, Vec::new());
        for (age, tally) in tallies.iter().enumerate().skip(1).rev() {
            let [censored, defaults, prepaid] =
                [Exit::Open, Exit::Default, Exit::Prepaid].map(|exit| u64::from(tally[exit as usize]));
            at_risk = at_risk + censored + defaults + prepaid - u64::from(tally[ENTERING]);
            if at_risk > 0 || !ages.is_empty() {
                ages.push(AgeCounts { age: age as u32, at_risk, defaults, prepaid, censored });
            }
        }
        ages.reverse();
        Self { ages }
    }

    /// The periods after `age`, whose curve is that of a loan still open at `age`.
    #[must_use]
    pub fn after(&self, age: u32) -> Self {
        Self { ages: self.ages.iter().filter(|counts| counts.age > age).copied().collect() }
    }

    /// The first unbroken stretch of periods with loans at risk.
    pub(super) fn observed(&self) -> &[AgeCounts] {
        let rest = &self.ages[self.ages.iter().take_while(|counts| counts.at_risk == 0).count()..];
        &rest[..rest.iter().take_while(|counts| counts.at_risk > 0).count()]
    }

    /// Guards against a table that was changed by hand.
    pub(super) fn check(&self) -> Result<()> {
        self.ages.iter().try_for_each(|counts| {
            check::that("age", counts.age.into(), counts.age > 0, "at least 1")?;
            check::at_most(
                "exits in a period",
                counts.defaults.saturating_add(counts.prepaid),
                counts.at_risk,
            )
        })
    }
}

impl fmt::Display for AgeCounts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [at_risk, defaults, prepaid] = [self.at_risk, self.defaults, self.prepaid].map(show::count);
        write!(f, "age {}: {at_risk} at risk, {defaults} defaulted, {prepaid} prepaid", self.age)
    }
}

impl fmt::Display for LifeTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |at: &AgeCounts| {
            [at.age.into(), at.at_risk, at.defaults, at.prepaid, at.censored].map(show::count)
        };
        let header = ["Age", "At risk", "Defaults", "Prepaid", "Censored"].map(String::from);
        write_table(
            f,
            &[header].into_iter().chain(self.ages.iter().map(line)).collect::<Vec<_>>(),
            String::clone,
        )
    }
}
