//! The bank's ratings against an agency's, or its PDs against its peers'.

mod layout;
mod pairs;
mod peers;
mod scale;
mod summary;
mod terms;

use cv_core::Result;
use cv_core::table::{Role, Schema, Table};
use cv_ldp::Matching;
use cv_report::Report;

use self::scale::Ratings;
use crate::draft::Draft;
use crate::{GradeOrder, Policy, Term, Validation};

/// Do the bank's ratings agree with an agency's or a peer's?
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct BenchmarkValidation {
    /// The scale that both ratings share, from the safest grade. An agency's letters need none.
    pub grade_order: Option<GradeOrder>,
    /// How a PD finds its grade on a master scale; by default the nearest by ratio.
    pub matching: Matching,
}

impl Default for BenchmarkValidation {
    fn default() -> Self {
        Self { grade_order: None, matching: Matching::NearestLogPd }
    }
}

impl BenchmarkValidation {
    /// The purpose of the related table that gives each external grade its PD.
    pub const MASTER_SCALE: &str = "master scale";

    /// The columns of that table.
    pub fn master_scale_schema() -> Schema {
        Schema::default().form(&[Role::Grade, Role::Pd], &[])
    }
}

impl Validation for BenchmarkValidation {
    fn schema(&self) -> Schema {
        let optional = [Role::Id, Role::Period, Role::Segment, Role::Rater, Role::Challenger];
        Schema::default()
            .form(&[Role::Internal, Role::External], &[&optional[..], &[Role::Pd]].concat())
            .form(&[Role::Pd, Role::External], &optional)
            .form(&[Role::Id, Role::Rater, Role::Pd], &[Role::Period])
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
            Draft::new(Report::new("benchmark", "Benchmarking"), self.terms(), table, None, policy)?;
        if table.column(Role::External).is_none() && table.column(Role::Rater).is_some() {
            peers::report(&mut draft, table)?;
            return Ok(draft.finish());
        }
        let ratings = Ratings::new(&mut draft, table, self)?;
        let slices = pairs::record(&mut draft, table, &ratings)?;
        layout::lay_out(&mut draft, table, &ratings, &slices);
        summary::conclude(&mut draft, &slices);
        Ok(draft.finish())
    }
}
