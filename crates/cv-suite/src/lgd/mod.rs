//! The backtest of an LGD, CCF, EAD or ELBE model.

mod facilities;
mod layout;
mod measures;
mod pools;
mod robust;
mod stability;
mod summary;
mod terms;
mod workbench;

use cv_core::Result;
use cv_core::sampling::WeightKind;
use cv_core::simulate::Simulation;
use cv_core::table::{Role, Schema, Table};
use cv_lgd::ecb::Parameter;
use cv_report::{Report, Verdict};

use self::facilities::Facilities;
use crate::draft::Draft;
use crate::words::amount;
use crate::{Policy, Term, Validation, pending, weights};

/// On more rows than this, the bootstrap runs only on request.
const MAX_BOOTSTRAP_ROWS: usize = 200_000;

/// Do predicted losses match the realised ones, in level, ranking and spread?
///
/// It takes one row for each defaulted facility. The summary is about the latest period. Rows without
/// a realised value serve stability only.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LgdValidation {
    /// What was predicted; LGD by default.
    pub parameter: Parameter,
    /// The replicates of each bootstrap; by default 1,000, and none beyond 200,000 rows.
    pub draws: Option<u64>,
    /// The bootstrap's seed, 1 by default.
    pub seed: u64,
    /// What the `weight` column means, if there is one.
    pub weights: WeightKind,
}

impl Default for LgdValidation {
    fn default() -> Self {
        Self { parameter: Parameter::Lgd, draws: None, seed: 1, weights: WeightKind::default() }
    }
}

fn forms(optional: &[Role]) -> Schema {
    let schema = Schema::default().form(&[Role::Predicted, Role::Realised], optional);
    schema
        .form(&[Role::Predicted], optional)
        .with_outcome(Role::Realised)
        .with_optional(&[Role::Weight])
        .with_on_request(&[Role::Weight])
}

/// Frequency weights have been written out as rows by then.
fn is_sampled(table: &Table) -> bool {
    table.column(Role::Weight).is_some()
}

impl Validation for LgdValidation {
    fn schema(&self) -> Schema {
        forms(&[Role::Pool, Role::Period, Role::Segment, Role::Exposure, Role::Id])
            .with_incidental(&[Role::Id])
    }

    fn reference_schema(&self) -> Option<Schema> {
        Some(forms(&[Role::Pool]))
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        let (table, reference) = (
            weights::written_out(table, self.weights)?,
            reference.map(|table| weights::written_out(table, self.weights)).transpose()?,
        );
        let (table, reference) = (&*table, reference.as_deref());
        let report = Report::new("lgd", &format!("{} model validation", self.parameter));
        let mut draft = Draft::new(report, self.terms(), table, reference, policy)?;
        draft.set("parameter", Some(self.parameter.to_string()));
        weights::note(&mut draft, table, self.weights);
        draft.repeated_ids(
            table,
            "the summary rests on the results marked robust, and the others take each row as independent",
        );
        let has_outcomes = |table: &Table| table.column(Role::Realised).is_some();
        let initial = reference.filter(|reference| has_outcomes(reference));
        if has_outcomes(table) {
            self.backtest(&mut draft, table, initial)?;
        }
        pending::conclude(&mut draft, table, has_outcomes(table), "the level and the ranking are");
        stability::report(&mut draft, &*pending::everyone(table)?, reference, self.parameter)?;
        if is_sampled(table) {
            weights::conclude(&mut draft, "The gAUC, the bootstrap tests and most tests on ranks");
        }
        if has_outcomes(table) && initial.is_none() {
            let lack = if reference.is_some() { "outcomes in the reference" } else { "--reference" };
            let text =
                format!("Without {lack}, no test asks whether errors have grown or ranking has weakened.");
            draft.conclude("left out", Verdict::Info, text, &[]);
        }
        Ok(draft.finish())
    }
}

impl LgdValidation {
    fn backtest(&self, draft: &mut Draft, table: &Table, reference: Option<&Table>) -> Result<()> {
        if is_sampled(table) {
            return robust::backtest(draft, table, reference, self.parameter);
        }
        let (initial, reference) = (reference, reference.filter(|reference| !is_sampled(reference)));
        let rows = table.rows() + reference.map_or(0, Table::rows);
        let draws = self.draws.or((rows <= MAX_BOOTSTRAP_ROWS).then_some(1000));
        let simulation = draws.map(|draws| Simulation::new(draws, self.seed)).transpose()?;
        draft.set("draws", draws);
        draft.set("seed", Some(self.seed));
        if draws.is_none() {
            draft.warn(format!(
                "the bootstrap tests and power are left out beyond {} rows; --draws runs them",
                amount(MAX_BOOTSTRAP_ROWS as f64)
            ));
        }

        let can_reject = draws.is_none_or(|draws| 1.0 / (draws as f64 + 1.0) < draft.policy.p_red);
        if !can_reject {
            draft.warn(
                "with so few draws no bootstrap p-value can turn red, so the summary does not rest on one",
            );
        }

        let file = facilities::File::new(table)?;
        let reference = reference.map(Facilities::reference).transpose()?;
        for (sample, name) in [(Some(&file.whole), ""), (reference.as_ref(), "in the reference, ")] {
            let Some(sample) = sample else { continue };
            sample.check_units(draft, self.parameter, name)?;
        }
        workbench::record(draft, &file, reference.as_ref(), self.parameter, simulation)?;
        for facilities in file.all() {
            measures::record(draft, facilities, self.parameter.alternative())?;
        }
        let pools = pools::record(draft, &file, reference.as_ref(), self.parameter)?;

        let initial = initial.map(Facilities::reference).transpose()?;
        draft.is_robust = !file.whole.drawn().sampling()?.is_simple();
        if draft.is_robust || initial.is_some() != reference.is_some() {
            robust::record(draft, &file, initial.as_ref(), self.parameter)?;
        }

        layout::lay_out(draft, &file, reference.as_ref(), &pools, self.parameter)?;
        summary::conclude(draft, &file, &pools, self.parameter, can_reject);
        Ok(())
    }
}
