//! IFRS 9 staging, and the expected credit loss that was booked.

mod inputs;
mod layout;
mod losses;
mod recomputation;
mod stages;
mod staging;
mod summary;
mod terms;

use cv_core::table::{Column, Role, Schema, Table};
use cv_core::{Result, check};
use cv_lifetime::{Repayment, Timing};
use cv_report::Report;

use self::recomputation::Recomputed;
use crate::draft::Draft;
use crate::{PdKind, Policy, Product, Term, Validation};

/// Do the stages warn of default, is the allowance computed as stated, and did it cover the losses?
///
/// It answers each question that the file has the columns for. If it recomputes the allowance,
/// [`Validation::produce`] gives the loans of the latest date with a column `recomputed_ecl`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct EclValidation {
    /// The months in which a default or a loss counts; 12 by default.
    pub horizon: u32,
    /// What the PDs of the term structure are. By default their header must say so.
    pub pd_kind: Option<PdKind>,
    /// The periods of the term structure in a year. By default the header of its ages says so, or else it is 1.
    pub periods_per_year: Option<u32>,
    /// One effective interest rate a year, in the place of each loan's `eir`.
    pub discount_rate: Option<f64>,
    /// When in its period a loss occurs; by default at the end.
    pub timing: Timing,
    /// How an exposure runs off, unless the term structure gives it; by default all at maturity.
    pub repayment: Repayment,
    /// The share of the booked allowance by which the recomputed one may differ; 0.01 by default.
    pub tolerance: f64,
}

impl Default for EclValidation {
    fn default() -> Self {
        Self {
            horizon: 12,
            pd_kind: None,
            periods_per_year: None,
            discount_rate: None,
            timing: Timing::default(),
            repayment: Repayment::default(),
            tolerance: 0.01,
        }
    }
}

impl Validation for EclValidation {
    fn schema(&self) -> Schema {
        let loan = [Role::Id, Role::Ecl, Role::Exposure, Role::Lgd, Role::Eir, Role::Maturity];
        let dated = [
            Role::Period,
            Role::Loss,
            Role::InDefault,
            Role::Default,
            Role::ArrearsOnly,
            Role::Grade,
            Role::Segment,
        ];
        Schema::default()
            .form(&[Role::Id, Role::Period, Role::Stage], &dated[1..])
            .form(&[Role::Id, Role::Stage, Role::Age, Role::Pd], &[Role::Scenario, Role::Weight])
            .form(&[Role::Stage], &dated)
            .form(&[Role::Ecl, Role::Loss], &[Role::Period])
            .with_optional(&loan)
            .with_gaps(&[Role::Loss])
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
        let (report, recomputed) = self.report(table, reference, policy)?;
        let sample = |Recomputed { rows, amounts, .. }| {
            let mut sample = table.select(&rows)?;
            for role in [Role::Age, Role::Pd, Role::Scenario, Role::Weight] {
                sample.take(role);
            }
            sample.source.step("One row for each loan whose ECL was recomputed", rows.len() as u64);
            sample.with_factor("recomputed_ecl", Column::Numbers(amounts))
        };
        Ok(Product { sample: recomputed.map(sample).transpose()?, ..report.into() })
    }
}

impl EclValidation {
    /// The purpose of the related table of PDs by period from the reporting date, and by scenario.
    pub const TERM_STRUCTURE: &str = crate::term_structures::PURPOSE;

    /// The columns of that table.
    pub fn term_structure_schema() -> Schema {
        let optional =
            [Role::Id, Role::Grade, Role::Segment, Role::Scenario, Role::Weight, Role::Lgd, Role::Exposure];
        Schema::default().form(&[Role::Age, Role::Pd], &optional)
    }

    fn report(
        &self,
        table: &Table,
        reference: Option<&Table>,
        policy: &Policy,
    ) -> Result<(Report, Option<Recomputed>)> {
        crate::validation::refuse(reference)?;
        check::that(
            "--horizon",
            self.horizon.into(),
            (1..=600).contains(&self.horizon),
            "from 1 to 600 months",
        )?;
        check::probability("--tolerance", self.tolerance)?;
        let mut draft = Draft::new(
            Report::new("ecl", "Staging and expected credit loss"),
            self.terms(),
            table,
            None,
            policy,
        )?;
        draft.set("horizon", Some(u64::from(self.horizon)));
        let stages = stages::of(&mut draft, table)?;
        let recomputed = recomputation::record(&mut draft, table, stages.as_deref(), self)?;
        // A file of term structures has many rows for a loan, and no history.
        let is_of_loans = table.column(Role::Age).is_none();
        let staging = stages
            .as_deref()
            .filter(|_| is_of_loans)
            .map(|stages| staging::record(&mut draft, table, stages, self.horizon));
        let staging = staging.transpose()?.unwrap_or_default();
        let cohort = losses::record(&mut draft, table, stages.as_deref(), self.horizon)?;
        layout::lay_out(&mut draft, &staging, recomputed.as_ref(), cohort.as_ref(), self.horizon);
        summary::conclude(&mut draft, &staging, recomputed.as_ref(), cohort.as_ref(), self);
        Ok((draft.finish(), recomputed))
    }
}
