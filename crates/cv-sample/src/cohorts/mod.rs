//! Cohorts from snapshots or rating changes.

mod assemble;
mod calendar;
mod columns;
mod follow;
mod notes;
mod rules;
mod spells;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Error, Result};

use self::calendar::Calendar;
use self::columns::Columns;
pub use self::rules::{Cohorts, Frequency, RecordKind, YearEnd};
use self::spells::Events;

/// The roles that cohorts give, and records therefore lack.
const OUTCOMES: [Role; 4] = [Role::Default, Role::Obligors, Role::Defaults, Role::DefaultRate];
/// The roles of the records that show defaults, and are no part of the sample.
const SIGNS: [Role; 3] = [Role::InDefault, Role::DefaultDate, Role::CureDate];

impl Cohorts {
    /// The columns to ask of the records, for a validation that asks `sample` of its sample.
    pub fn schema(&self, sample: &Schema) -> Schema {
        let mut schema = sample.clone();
        (schema.forms, schema.outcome, schema.incidental) = (Vec::new(), None, Vec::new());
        let needs_grade = !self.default_grades.is_empty() || !self.withdrawn_grades.is_empty();
        let keys = [Role::Id, Role::Period, Role::Grade];
        let keys = &keys[..2 + usize::from(needs_grade)];
        for form in &sample.forms {
            let own = |roles: &[Role]| -> Vec<Role> {
                roles
                    .iter()
                    .copied()
                    .filter(|role| !OUTCOMES.contains(role) && !keys.contains(role))
                    .collect()
            };
            let required = [keys, &own(&form.required)].concat();
            if schema.forms.iter().all(|form| form.required != required) {
                schema = schema.form(&required, &own(&form.optional));
            }
        }
        // A column called `default` is read so that it is neither passed over in silence nor a risk factor.
        let schema = schema.with_optional(&SIGNS).with_optional(&[Role::Default]);
        // A record in default often has no rating, exposure or segment.
        let may_lack = |role: &Role| ![Role::Id, Role::Period, Role::InDefault, Role::Default].contains(role);
        let gaps: Vec<Role> =
            Role::ALL.iter().copied().filter(may_lack).filter(|&role| schema.has(role)).collect();
        schema.with_gaps(&gaps)
    }

    /// The columns to ask of a table of default events.
    pub fn events_schema() -> Schema {
        Schema::default().form(&[Role::Id, Role::DefaultDate], &[Role::CureDate]).with_gaps(&[Role::CureDate])
    }

    /// Builds the sample: one row for each obligor and cohort, by date and then in the order of the records.
    ///
    /// The records have an `id` and a `period` of dates. The sample's `period` is the cohort's date, and
    /// `default` its outcome. Cohorts whose window is still open go to [`Table::pending`]; if all are, the
    /// sample has no `default`. Each step is added to the [`Source`](cv_core::table::Source) of its table.
    ///
    /// # Errors
    /// If a column is missing, nothing shows the defaults, no obligor is in any cohort, a member lacks a
    /// value, or there are more than [`Self::MAX_COHORTS`] cohorts or [`Self::MAX_ROWS`] rows.
    pub fn build(&self, mut records: Table, events: Option<&mut Table>) -> Result<Table> {
        let is_horizon = (1..=600).contains(&self.horizon);
        cv_core::check::that("horizon", self.horizon.into(), is_horizon, "from 1 to 600 months")?;
        let has_signs =
            [Role::InDefault, Role::DefaultDate].iter().any(|&role| records.column(role).is_some());
        let unused_default =
            records.take(Role::Default).and_then(|_| records.source.columns.remove(&Role::Default));
        if !has_signs && events.is_none() && self.default_grades.is_empty() {
            let column = unused_default.as_deref().unwrap_or("NAME");
            return Err(Error::invalid(
                "cohorts",
                format!(
                    "nothing shows when obligors defaulted; give --default-events FILE, --default-grade GRADE, \
                     --column default_date=NAME, or --column in_default={column} if it says who is in default at each date"
                ),
            ));
        }
        let mut warnings: Vec<String> = (unused_default.iter())
            .map(|name| format!("the column {name:?} is not used, as the cohorts' outcomes come from the records of default"))
            .collect();

        let columns = Columns::new(self, &records, has_signs || events.is_some(), &mut warnings)?;
        let index = Events::new(events.as_deref())?;
        let calendar = Calendar::new(self, &columns, &index)?;
        let (members, tally) = follow::follow(&columns, &index, &calendar)?;
        warnings.extend(notes::warnings(self, &tally, &calendar, &index, &members));
        if let Some(events) = events {
            events.source.step("Kept those whose id is in the records", tally.events_found);
        }
        notes::record_steps(self, &tally, &calendar, &mut records.source);
        if tally.incomplete > 0 && !self.drops_incomplete {
            let gapped =
                records.source.columns.iter().filter(|(role, _)| tally.gaps >> **role as u32 & 1 == 1);
            let headers = gapped.map(|(_, header)| format!("{header:?}")).collect::<Vec<_>>().join(" or ");
            return Err(Error::invalid(
                "cohorts",
                format!(
                    "{} of the cohorts' rows lack a value in {headers}; fill them in, or pass --drop-missing",
                    cv_core::show::count(tally.incomplete)
                ),
            ));
        }
        records.warnings.extend(warnings);
        for role in SIGNS {
            records.take(role);
        }
        assemble::assemble(self, records, members, &calendar)
    }
}
