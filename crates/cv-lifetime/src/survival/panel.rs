//! From one row a loan and period to one row a loan.

use cv_core::ranks::{Visit, fold_by_id};
use cv_core::{Error, Result, check};

use super::loans::check_ages;
use super::{Exit, LevelBacktest, Loans};
use crate::rows::{self, FirstFault};

/// Loans given as one row for each period of age, in any order.
///
/// A row says what happened to a loan in the period that ends at its age, so ages start at 1. A loan whose first row
/// has a higher age enters late. Rows after a default or a prepayment are set aside.
///
/// ```
/// use cv_lifetime::{Exit, LoanPanel};
///
/// let panel = LoanPanel::new(&[7, 7, 8], &[1, 2, 2], &[Exit::Open, Exit::Default, Exit::Open])?;
/// assert_eq!(panel.first_rows(), [0, 2]);
/// assert_eq!(panel.loans().life_table().ages[1].at_risk, 2);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LoanPanel<'a> {
    row_ages: &'a [u32],
    row_exits: &'a [Exit],
    /// For each row, whether its loan was still open at the start of the period.
    at_risk: Vec<bool>,
    first_rows: Vec<u32>,
    entries: Vec<u32>,
    ages: Vec<u32>,
    exits: Vec<Exit>,
}

/// The rows at risk of some loans, one loan after another, and how many each has.
#[derive(Default)]
struct Batch {
    rows: Vec<u32>,
    sizes: Vec<u32>,
    fault: FirstFault,
}

impl<'a> LoanPanel<'a> {
    /// Gathers each loan's rows.
    ///
    /// # Errors
    /// If the lengths differ, there are no rows, an age is not from 1 to [`Loans::MAX_AGE`], or an open loan repeats
    /// or skips an age. The error names the row, from 0.
    pub fn new(ids: &[u64], ages: &'a [u32], exits: &'a [Exit]) -> Result<Self> {
        check::same_length("ids", ids, "ages", ages)?;
        check::same_length("ids", ids, "exits", exits)?;
        rows::check_count("rows", ids.len())?;
        check_ages(ages, 1)?;
        let visit = |batch: &mut Batch, visits: &[Visit]| batch.add(visits, ages, exits);
        let batches = fold_by_id(ids, |row| row as u32, Batch::default, visit);
        FirstFault::check(batches.iter().map(|batch| &batch.fault))?;
        let mut loans: Vec<&[u32]> = batches.iter().flat_map(Batch::loans).collect();
        loans.sort_by_cached_key(|rows| rows[0]);
        let mut at_risk = vec![false; ids.len()];
        batches.iter().flat_map(|batch| &batch.rows).for_each(|&row| at_risk[row as usize] = true);
        let last_rows = || loans.iter().map(|rows| rows[rows.len() - 1] as usize);
        Ok(Self {
            row_ages: ages,
            row_exits: exits,
            at_risk,
            first_rows: loans.iter().map(|rows| rows[0]).collect(),
            entries: loans.iter().map(|rows| ages[rows[0] as usize] - 1).collect(),
            ages: last_rows().map(|row| ages[row]).collect(),
            exits: last_rows().map(|row| exits[row]).collect(),
        })
    }

    /// One row a loan, in the order of [`Self::first_rows`].
    pub fn loans(&self) -> Loans<'_> {
        let oldest = self.ages.iter().copied().max().unwrap_or(0);
        Loans { ages: &self.ages, exits: &self.exits, entries: Some(&self.entries), oldest }
    }

    /// The row of each loan's lowest age, ascending. It is where to read a loan's grade or vintage.
    pub fn first_rows(&self) -> &[u32] {
        &self.first_rows
    }

    /// The number of rows that follow their loan's default or prepayment.
    pub fn set_aside(&self) -> u64 {
        self.at_risk.iter().filter(|&&at_risk| !at_risk).count() as u64
    }

    /// The backtest of each row's conditional PD. The PDs of rows that are set aside are not read.
    ///
    /// # Errors
    /// If the lengths differ, or a PD is not from 0 to 1.
    pub fn backtest(&self, conditional: &[f64]) -> Result<LevelBacktest> {
        self.check_pds(conditional)?;
        let rows = (0..self.at_risk.len()).filter(|&row| self.at_risk[row]);
        Ok(LevelBacktest::gather(
            rows.map(|row| (self.row_ages[row], conditional[row], self.row_exits[row] == Exit::Default)),
        ))
    }

    fn check_pds(&self, conditional: &[f64]) -> Result<()> {
        check::same_length("ages", self.row_ages, "conditional", conditional)?;
        let is_faulty = |&row: &usize| self.at_risk[row] && !(0.0..=1.0).contains(&conditional[row]);
        let Some(row) = (0..conditional.len()).find(is_faulty) else { return Ok(()) };
        let (value, expected) = (conditional[row], "from 0 to 1");
        Err(Error::OutOfRange { argument: "conditional", index: Some(row), value, expected })
    }
}

impl Batch {
    fn add(&mut self, visits: &[Visit], ages: &[u32], exits: &[Exit]) {
        let start = self.rows.len();
        self.rows.extend(visits.iter().map(|visit| visit.1));
        let rows = &mut self.rows[start..];
        rows.sort_by_key(|&row| ages[row as usize]);
        let size = rows
            .iter()
            .position(|&row| exits[row as usize] != Exit::Open)
            .map_or(rows.len(), |last| last + 1);
        for (i, pair) in rows.windows(2).take(size).enumerate() {
            let [before, row] = [pair[0] as usize, pair[1] as usize];
            let (earlier, age) = (ages[before], ages[row]);
            if age == earlier {
                let reason = || format!("rows {before} and {row} are both of one loan at age {age}");
                self.fault.note(row, || Error::invalid("ages", reason()));
            } else if age > earlier + 1 && i + 1 < size {
                let reason = || format!("the loan in row {row} skips from age {earlier} to age {age}");
                self.fault.note(row, || Error::invalid("ages", reason()));
            }
        }
        self.rows.truncate(start + size);
        self.sizes.push(size as u32);
    }

    fn loans(&self) -> impl Iterator<Item = &[u32]> {
        self.sizes.iter().scan(&self.rows[..], |rest, &size| rest.split_off(..size as usize))
    }
}
