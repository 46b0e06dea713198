//! The LGDs that the cash flows of defaulted facilities realised.

mod facilities;
mod layout;
mod market;
mod realised;
mod sample;
mod summary;
mod terms;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Probability, Result};
use cv_lgd::cash_flows::Censoring;
use cv_report::Report;

use self::realised::Realised;
use crate::draft::Draft;
use crate::{Policy, Product, Term, Validation};

/// What LGD did these cash flows realise?
///
/// Flows are discounted to the day of default, over years of 365 days. [`Validation::produce`] gives a
/// row for each facility that has a realised LGD, which [`LgdValidation`](crate::LgdValidation) reads.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct WorkoutValidation {
    /// The discount rate a year. Without it, each facility's `eir`.
    pub discount_rate: Option<f64>,
    /// The limits put on a realised LGD; by default none.
    pub censoring: Censoring,
    /// The share of its unrecovered exposure that an open case will still recover. Without it, open cases
    /// have no realised LGD.
    pub open_recovery: Option<Probability>,
    /// The years from the file's last date to that recovery; 1 by default.
    pub recovery_delay: f64,
}

impl Default for WorkoutValidation {
    fn default() -> Self {
        Self {
            discount_rate: None,
            censoring: Censoring::default(),
            open_recovery: None,
            recovery_delay: 1.0,
        }
    }
}

impl Validation for WorkoutValidation {
    fn schema(&self) -> Schema {
        let flows = [Role::Id, Role::DefaultDate, Role::Exposure, Role::Date, Role::CashFlow];
        Schema::default()
            .form(&flows, &[Role::Closed, Role::Eir, Role::Segment, Role::Pool, Role::Predicted])
            .form(&[Role::Spread, Role::Pd], &[Role::Id, Role::Maturity])
            .with_gaps(&[Role::Date, Role::CashFlow])
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn names_ids(&self) -> bool {
        true
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        Ok(self.report(table, reference, policy)?.0)
    }

    fn produce(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Product> {
        let (report, realised) = self.report(table, reference, policy)?;
        let sample = realised.map(|realised| sample::of_facilities(table, &realised)).transpose()?;
        Ok(Product { sample, ..report.into() })
    }
}

impl WorkoutValidation {
    fn report(
        &self,
        table: &Table,
        reference: Option<&Table>,
        policy: &Policy,
    ) -> Result<(Report, Option<Vec<Realised>>)> {
        crate::validation::refuse(reference)?;
        let mut draft =
            Draft::new(Report::new("workout", "Realised LGD"), self.terms(), table, None, policy)?;
        if table.column(Role::CashFlow).is_none() && table.column(Role::Spread).is_some() {
            market::report(&mut draft, table)?;
            return Ok((draft.finish(), None));
        }
        let book = facilities::Book::new(&mut draft, table, self.discount_rate)?;
        let realised = realised::compute(&mut draft, table, &book, self)?;
        let groups = realised::record(&mut draft, table, &book, &realised);
        layout::lay_out(&mut draft, table, &realised, &groups);
        summary::conclude(&mut draft, self, &groups);
        Ok((draft.finish(), Some(realised)))
    }
}
