//! Default over a loan's life, and the backtest of a PD term structure.

mod book;
mod curves;
mod layout;
mod level;
mod prediction;
mod ranking;
mod status;
mod summary;
mod terms;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Direction, Result};
use cv_lifetime::Prepayment;
use cv_report::Report;

use self::book::Book;
use self::prediction::Prediction;
use crate::draft::Draft;
use crate::{PdKind, Policy, Term, Validation};

/// How many loans default by each age, and did the term structure predict that?
///
/// It takes one row a loan, or one row a loan and period. Ages are whole periods of any length.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct LifetimeValidation {
    /// What prepayment means for the curves; by default it competes with default.
    pub prepayment: Prepayment,
    /// What the PDs are. By default their header must say so, but a PD on each period's row is conditional.
    pub pd_kind: Option<PdKind>,
    /// The ages for the tables, the AUC and the Brier score; by default up to five, evenly spaced.
    pub at_ages: Vec<u32>,
    /// Which way the column `score` runs.
    pub score_direction: Option<Direction>,
}

impl LifetimeValidation {
    /// The purpose of the related table of predicted PDs by age.
    pub const TERM_STRUCTURE: &str = crate::term_structures::PURPOSE;

    /// The columns of that table.
    pub fn term_structure_schema() -> Schema {
        Schema::default().form(&[Role::Age, Role::Pd], &[Role::Id, Role::Grade, Role::Segment, Role::Vintage])
    }
}

impl Validation for LifetimeValidation {
    fn schema(&self) -> Schema {
        Schema::default()
            .form(&[Role::Age, Role::Status], &[Role::Id, Role::Entry])
            .form(&[Role::Age, Role::Default], &[Role::Id, Role::Entry])
            .form(&[Role::Id, Role::Period, Role::Status], &[])
            .with_optional(&[Role::Grade, Role::Segment, Role::Vintage, Role::Pd, Role::Score])
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn names_ids(&self) -> bool {
        true
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        crate::validation::refuse(reference)?;
        let mut draft =
            Draft::new(Report::new("lifetime", "Lifetime PD"), self.terms(), table, None, policy)?;
        let book = Book::new(&mut draft, table)?;
        let curves = curves::record(&mut draft, &book, self)?;
        let prediction = Prediction::new(&mut draft, &book, self)?;
        if let Some(prediction) = &prediction {
            level::record(&mut draft, &book, &curves, prediction)?;
        }
        ranking::record(&mut draft, &book, &curves.key_ages, prediction.as_ref(), self)?;
        layout::lay_out(&mut draft, &curves);
        summary::conclude(&mut draft, &curves, self);
        Ok(draft.finish())
    }
}
