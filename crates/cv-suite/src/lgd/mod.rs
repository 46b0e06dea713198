//! The backtest of an LGD, CCF, EAD or ELBE model.

mod application;
mod details;
mod downturn;
mod ecb;
mod facilities;
mod layout;
mod measures;
mod pools;
mod process;
mod robust;
mod stability;
mod summary;
mod template;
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
use crate::{EcbTables, Policy, Product, Term, Validation, pending, weights};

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
    /// The roles that the user has given to columns. A row that a named flag excludes may lack its estimate.
    pub named_roles: Vec<Role>,
    /// Whether [`Validation::produce`] also gives the ECB's tables.
    pub ecb: bool,
}

impl Default for LgdValidation {
    fn default() -> Self {
        Self {
            parameter: Parameter::Lgd,
            draws: None,
            seed: 1,
            weights: WeightKind::default(),
            named_roles: Vec::new(),
            ecb: false,
        }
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
        let schema = forms(&[Role::Pool, Role::Period, Role::Segment, Role::Exposure, Role::Id]);
        process::schema(schema, self.parameter, &self.named_roles).with_incidental(&[Role::Id])
    }

    fn reference_schema(&self) -> Option<Schema> {
        // The ECB asks when the initial sample began and ended.
        let dated: &[Role] = if self.ecb { &[Role::Period] } else { &[] };
        Some(forms(&[Role::Pool]).with_optional(dated).with_incidental(dated))
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        Ok(self.produce(table, reference, policy)?.report)
    }

    fn produce(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Product> {
        let (read, reference) = (
            weights::written_out(table, self.weights)?,
            reference.map(|table| weights::written_out(table, self.weights)).transpose()?,
        );
        let screened = process::screened(&read)?;
        let main = process::main(&screened)?;
        let (table, reference) = (&*main, reference.as_deref());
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
        table
            .related_for(Self::DEFAULT_RATES)
            .into_iter()
            .try_for_each(|rates| downturn::report(&mut draft, table, rates, self.parameter))?;
        let ecb = self.supervisory(&mut draft, [&read, &screened, table], initial)?;
        if is_sampled(table) {
            weights::conclude(&mut draft, "The gAUC, the bootstrap tests and most tests on ranks");
        }
        if has_outcomes(table) && initial.is_none() {
            let lack = if reference.is_some() { "outcomes in the reference" } else { "--reference" };
            let text =
                format!("Without {lack}, no test asks whether errors have grown or ranking has weakened.");
            draft.conclude("left out", Verdict::Info, text, &[]);
        }
        let sample =
            if let std::borrow::Cow::Owned(sample) = &screened { Some(sample.clone()) } else { None };
        Ok(Product { ecb, sample, ..draft.finish().into() })
    }
}

impl LgdValidation {
    /// The purpose of a [related](Table::related) table of the performing facilities at the start and the end of the year.
    pub const PORTFOLIO: &str = "application portfolio";

    /// The columns to ask of that table.
    pub fn portfolio_schema() -> Schema {
        application::schema()
    }

    /// The purpose of a related table of each period's default rate, which adds the downturn models.
    pub const DEFAULT_RATES: &str = "default rates";

    /// The columns to ask of that table.
    pub fn default_rates_schema() -> Schema {
        downturn::schema()
    }

    /// The ECB's further statistics, from the rows that were read, those that no flag excludes, and those of the main tests.
    fn supervisory(
        &self,
        draft: &mut Draft,
        [read, screened, main]: [&Table; 3],
        reference: Option<&Table>,
    ) -> Result<Option<EcbTables>> {
        let (file, parameter, portfolio) =
            (facilities::File::new(main)?, self.parameter, main.related_for(Self::PORTFOLIO));
        let (focus, has_outcomes) = (file.focus(), main.column(Role::Realised).is_some());
        crate::process::report(draft, read, &focus.scope, process::EXCLUDING, process::OTHERS);
        let by_pool = || Ok(pools::prescribed(focus)?.is_by_pool()) as Result<bool>;
        let application =
            portfolio.map(|table| application::report(draft, table, by_pool()?, parameter)).transpose()?;
        let is_asked = self.ecb
            || [Role::YearsInDefault, Role::DirectEad, Role::Floored, Role::Undrawn]
                .iter()
                .any(|&role| main.column(role).is_some());
        match (is_asked, has_outcomes) {
            (true, _) if is_sampled(main) || self.ecb && reference.is_some_and(is_sampled) => {
                return Err(crate::ecb::unweighted());
            }
            (_, false) if self.ecb => {
                return Err(cv_core::Error::invalid("--ecb", "the ECB's tables need realised values"));
            }
            (_, false) => return Ok(None),
            (false, _) if parameter != Parameter::Ccf || is_sampled(main) => return Ok(None),
            _ => {}
        }
        let groups = details::record(draft, focus, parameter)?;
        if parameter == Parameter::Ccf {
            draft.section("Distribution");
            details::distribution(draft, &groups);
        }
        details::direct_ead(draft, screened, &focus.scope, parameter)?;
        let years = details::by_years(draft, screened, &focus.scope, parameter)?;
        let reference = reference.map(Facilities::reference).transpose()?;
        let backtest = ecb::Backtest {
            parameter,
            focus,
            reference: reference.as_ref(),
            groups: &groups,
            years: &years,
            application: application.as_ref(),
        };
        self.ecb.then(|| ecb::tables(draft, &backtest)).transpose()
    }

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
