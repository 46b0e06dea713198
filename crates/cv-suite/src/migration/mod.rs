//! How ratings move: matrices, generators, multi-year PDs, and tests of the chain.

mod calendar;
mod chain;
mod estimates;
mod events;
mod layout;
mod matrices;
mod observed;
mod pairs;
mod records;
mod sheet;
mod states;
mod summary;
mod terms;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Correlation, Date, Result, check};
use cv_lifetime::{AfterDefault, RecordKind, Regularisation, Withdrawals};
use cv_report::Report;

use crate::draft::Draft;
use crate::{GradeOrder, Policy, Term, Validation};

/// How do ratings move, and does one Markov chain describe that?
///
/// It takes rating changes or snapshots, pairs of grades, or matrices with a column for each state.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MigrationValidation {
    /// The grades from the safest. By default they go by name, or as a matrix's columns do.
    pub grade_order: Option<GradeOrder>,
    /// The grades that mean default. By default they are `Default`, and `D`, `SD` and `RD` on an agency's scale.
    pub default_grades: Vec<String>,
    /// The grades that mean a withdrawn rating. By default they are `NR`, `WR`, `WD` and `Withdrawn`.
    pub withdrawn_grades: Vec<String>,
    /// What a withdrawn rating means; by default it is censored.
    pub withdrawals: Withdrawals,
    /// How long a record holds. By default, records are snapshots if most obligors recur at the next date.
    pub records: Option<RecordKind>,
    /// The months from one cohort to the next; by default the horizon.
    pub cohort_months: Option<u32>,
    /// The months that one matrix spans; 12 by default.
    pub horizon: u32,
    /// The month and day on which the year ends; by default 31 December.
    pub year_end: Option<(u32, u32)>,
    /// The end of the observation; by default the latest date in the inputs.
    pub observed_until: Option<Date>,
    /// What a grade after a default means; by default a cure, which starts a new history.
    pub after_default: AfterDefault,
    /// How the negative intensities of a matrix's logarithm are removed.
    pub regularisation: Regularisation,
    /// Whether to leave out the generator, which a given matrix may not have.
    pub no_generator: bool,
    /// The asset correlation. By default it is the one that gives the systemic factors a variance of 1.
    pub rho: Option<Correlation>,
    /// The longest horizon of the multi-year PDs; 10 by default.
    pub years: u32,
}

impl Default for MigrationValidation {
    fn default() -> Self {
        Self {
            grade_order: None,
            default_grades: Vec::new(),
            withdrawn_grades: Vec::new(),
            withdrawals: Withdrawals::default(),
            records: None,
            cohort_months: None,
            horizon: 12,
            year_end: None,
            observed_until: None,
            after_default: AfterDefault::NewHistory,
            regularisation: Regularisation::default(),
            no_generator: false,
            rho: None,
            years: 10,
        }
    }
}

impl MigrationValidation {
    /// The purpose of the related table of `id`, `default_date` and perhaps `cure_date`.
    pub const DEFAULT_EVENTS: &str = "default events";
}

impl Validation for MigrationValidation {
    fn schema(&self) -> Schema {
        Schema::default()
            .form(&[Role::From, Role::To], &[Role::Period, Role::Obligors, Role::Default])
            .form(
                &[Role::Id, Role::Period, Role::Grade],
                &[Role::InDefault, Role::DefaultDate, Role::CureDate],
            )
            .or_matrix(&[Role::From, Role::Grade])
            .with_gaps(&[Role::Grade, Role::To, Role::DefaultDate, Role::CureDate])
    }

    fn terms(&self) -> &'static [Term] {
        terms::TERMS
    }

    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report> {
        crate::validation::refuse(reference)?;
        for (flag, months) in [("--horizon", self.horizon), ("--cohorts", self.cohort_months.unwrap_or(1))] {
            check::that(flag, months.into(), (1..=600).contains(&months), "from 1 to 600 months")?;
        }
        check::that("--years", self.years.into(), (1..=100).contains(&self.years), "from 1 to 100")?;
        let mut draft =
            Draft::new(Report::new("migration", "Rating migration"), self.terms(), table, None, policy)?;
        draft.set("horizon", Some(u64::from(self.horizon)));
        let observed = if table.column(Role::To).is_some() {
            pairs::observe(&mut draft, table, self)?
        } else if table.column(Role::Id).is_some() {
            records::observe(&mut draft, table, self)?
        } else {
            matrices::observe(&mut draft, table, self)?
        };
        if observed.paths.is_none() && table.related_for(Self::DEFAULT_EVENTS).is_some() {
            draft.warn("the default events are not used, because the file has no dated records with ids");
        }
        estimates::record(&mut draft, &observed, self)?;
        chain::record(&mut draft, &observed, self)?;
        layout::lay_out(&mut draft, &observed, self);
        summary::conclude(&mut draft, &observed, self);
        Ok(draft.finish())
    }
}
