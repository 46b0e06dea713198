//! From a job's inputs to the sample that it validates.

use std::collections::BTreeMap;

use cv_core::table::{Role, Schema, Source, Table};
use cv_sample::Cohorts;
use cv_suite::Validation;

use crate::command::Command;
use crate::error::{Error, Result};
use crate::frames::Frames;
use crate::input::{Input, is_stdin};
use crate::job::Job;
use crate::options::Options;
use crate::progress::Progress;

/// The roles that a table of default events takes from the file when there is one.
const EVENT_DATES: [Role; 2] = [Role::DefaultDate, Role::CureDate];

/// How a job gets its sample. Making one checks the options, and reads nothing.
pub(crate) struct Recipe<'a> {
    file: Input<'a>,
    reference: Option<Input<'a>>,
    events: Option<Input<'a>>,
    /// Each with its purpose.
    further: Vec<(Input<'a>, &'static str)>,
    cohorts: Option<Cohorts>,
    /// What the validation asks of the sample.
    wanted: Schema,
    options: &'a Options,
}

pub(crate) struct Sample {
    pub table: Table,
    pub reference: Option<Table>,
    pub events: Option<Source>,
}

impl<'a> Recipe<'a> {
    pub fn new(job: &'a Job, options: &'a Options, validation: &dyn Validation) -> Result<Self> {
        let (wanted, cohorts) =
            (validation.schema(), cohorts(options).filter(|_| !job.command.follows_records()));
        let schema = cohorts.as_ref().map_or_else(|| wanted.clone(), |cohorts| cohorts.schema(&wanted));
        check_stated(job, options, &schema, &wanted)?;
        if job.command == Command::Ldp && cohorts.as_ref().is_some_and(Cohorts::overlap) {
            return Err(Error::usage(
                "`ldp` takes its periods as separate years, but these cohorts' windows overlap; use --cohorts yearly",
            ));
        }
        let reference = match (&options.reference, validation.reference_schema()) {
            (_, None) if job.options.reference.is_some() => {
                return Err(Error::usage("this command takes no --reference"));
            }
            (path, schema) => {
                path.as_ref().zip(schema).map(|(path, schema)| Input::reference(&path.0, schema, options))
            }
        };
        let events =
            options.default_events.as_ref().filter(|_| cohorts.is_some() || job.command.follows_records());
        let events = events.map(|path| Input::events(&path.0, Cohorts::events_schema(), options));
        let mut file = Input::file(&job.file, schema, options).without(if events.is_some() {
            &EVENT_DATES
        } else {
            &[]
        });
        file.keeps_ids |= validation.names_ids();
        let further = job.command.further_tables(options).into_iter();
        let further: Vec<_> = further
            .map(|(path, purpose, schema)| (Input::further(&path.0, schema, options), purpose))
            .collect();
        let inputs =
            [&file].into_iter().chain(&reference).chain(&events).chain(further.iter().map(|table| &table.0));
        if inputs.filter(|input| is_stdin(input.path)).count() > 1 {
            return Err(Error::usage("only one file can come from standard input"));
        }
        if let Some(role) = job
            .options
            .extra_columns
            .iter()
            .flat_map(BTreeMap::keys)
            .find(|&&role| further.iter().all(|table| !table.0.schema.has(role)))
        {
            return Err(Error::usage(format!(
                "--extra-column: no further table of this job has the role `{role}`"
            )));
        }
        Ok(Self { file, reference, events, further, cohorts, wanted, options })
    }

    pub fn build(&self, frames: &mut Frames, progress: &dyn Progress) -> Result<Sample> {
        let mut table = self.file.read(frames, progress)?;
        let mut reference = self.reference.as_ref().map(|input| input.read(frames, progress)).transpose()?;
        let mut events =
            self.events.as_ref().map(|input| self.read_events(input, frames, progress)).transpose()?;
        for (table, purpose) in [(&mut reference, "reference"), (&mut events, "default events")] {
            table.iter_mut().for_each(|table| table.source.purpose = Some(purpose.to_owned()));
        }
        if let Some(cohorts) = &self.cohorts {
            progress.working("Building the cohorts");
            let of_events = events.iter().flat_map(|events| &events.warnings);
            table.warnings.extend(of_events.map(|warning| format!("in the default events, {warning}")));
            if events.is_none() && self.options.r#where.is_some() && table.source.excluded > 0 {
                table.warnings.push(
                    "--where chose among the records before the cohorts were built, so a default that only a \
                     record left out shows is not counted; check that it keeps the records in default"
                        .into(),
                );
            }
            table = cohorts.build(table, events.as_mut())?;
            if cohorts.overlap() && !self.wanted.has(Role::Default) {
                table
                    .warnings
                    .push("the cohorts' windows overlap, so their default rates are not independent".into());
            }
            table = grade_as_factor(table, &self.wanted)?;
        } else {
            table.related.extend(events.take());
        }
        for (input, purpose) in &self.further {
            table.related.push_mut(input.read(frames, progress)?).source.purpose =
                Some((*purpose).to_owned());
        }
        Ok(Sample { table, reference, events: events.map(|events| events.source) })
    }

    /// A header given for the file's id is tried first, as both tables often come from one warehouse.
    fn read_events(&self, input: &Input, frames: &mut Frames, progress: &dyn Progress) -> Result<Table> {
        let is_own =
            self.options.default_events_columns.as_ref().is_some_and(|own| own.contains_key(&Role::Id));
        input.read(frames, progress).or_else(|error| match input.path.is_file() && !is_own {
            true => input.clone().without(&[Role::Id]).read(frames, progress).or(Err(error)),
            false => Err(error),
        })
    }

    /// The sample as counts, if the validation takes no loans.
    pub fn summed(&self, table: &Table) -> Result<Option<Table>> {
        if self.cohorts.is_none() || self.wanted.has(Role::Default) {
            return Ok(None);
        }
        Ok(Some(cv_sample::counts(table)?))
    }
}

fn cohorts(options: &Options) -> Option<Cohorts> {
    let mut cohorts = Cohorts::new(options.cohorts?).records(options.records.unwrap_or_default());
    cohorts = cohorts.year_end(options.year_end.unwrap_or_default());
    cohorts = options
        .horizon
        .map(|months| months.try_into().unwrap_or(u32::MAX))
        .into_iter()
        .fold(cohorts, Cohorts::horizon);
    cohorts = options.default_grade.iter().flatten().fold(cohorts, Cohorts::default_grade);
    cohorts = options.withdrawn_grade.iter().flatten().fold(cohorts, Cohorts::withdrawn_grade);
    cohorts = options.observed_until.into_iter().fold(cohorts, Cohorts::observed_until);
    Some(if options.drop_missing == Some(true) { cohorts.drop_incomplete() } else { cohorts })
}

/// Refuses a stated option that would do nothing. One from a configuration may be meant for another job.
fn check_stated(job: &Job, options: &Options, file: &Schema, reference: &Schema) -> Result<()> {
    fn roles<T>(table: &Option<BTreeMap<Role, T>>) -> impl Iterator<Item = Role> {
        table.iter().flat_map(BTreeMap::keys).copied()
    }
    let stated = &job.options;
    let of_file =
        roles(&stated.columns).chain(roles(&stated.derive)).chain(stated.percent.iter().flatten().copied());
    let (of_reference, events) =
        (roles(&stated.reference_columns).chain(roles(&stated.reference_derive)), Cohorts::events_schema());
    let of_events = roles(&stated.default_events_columns).map(|role| (role, &events));
    let mut named =
        of_file.map(|role| (role, file)).chain(of_reference.map(|role| (role, reference))).chain(of_events);
    if let Some((role, schema)) = named.find(|(role, schema)| !schema.has(*role)) {
        if [Role::InDefault, Role::DefaultDate, Role::CureDate].contains(&role) && options.cohorts.is_none() {
            return Err(Error::usage(format!("the role `{role}` needs --cohorts")));
        }
        let roles: Vec<&str> =
            Role::ALL.iter().filter(|&&role| schema.has(role)).map(|role| role.name()).collect();
        return Err(Error::usage(format!(
            "this command has no role `{role}`; its roles are {}",
            roles.join(", ")
        )));
    }
    if let Some(role) = roles(&stated.derive).find(|&role| roles(&stated.columns).any(|named| named == role))
    {
        return Err(Error::usage(format!("both --column and --derive give the role `{role}`")));
    }
    for (spec, _) in stated.iter() {
        let has_weights = [
            roles(&options.columns).collect::<Vec<_>>(),
            roles(&options.derive).collect(),
            roles(&options.reference_columns).collect(),
        ]
        .concat()
        .contains(&Role::Weight);
        let needs = [
            (spec.name == "weights" && !has_weights, "column weight=NAME"),
            (
                spec.group == "Cohorts" && options.cohorts.is_none() && !job.command.follows_records(),
                "cohorts",
            ),
            (spec.name.starts_with("reference_") && options.reference.is_none(), "reference"),
            (spec.name.starts_with("default_events_") && options.default_events.is_none(), "default-events"),
            (spec.name == "ecb_template" && options.ecb.is_none(), "ecb, which names the filled copy"),
            (spec.name == "ecb_cells" && options.ecb_template.is_none(), "ecb-template"),
            (
                job.command == Command::Pd
                    && (spec.name == "theta" || spec.name.starts_with("alternative_"))
                    && options.rho.is_none(),
                "rho",
            ),
            (
                ["required_return", "elasticity", "corrected_share"].contains(&spec.name)
                    && options.impacts != Some(true),
                "impacts",
            ),
            (spec.name == "recovery_delay" && options.open_recovery.is_none(), "open-recovery"),
            (spec.name == "block_design" && options.block.is_none(), "block"),
        ];
        if let Some((_, needed)) = needs.iter().find(|need| need.0) {
            return Err(Error::usage(format!("--{} needs --{needed}", spec.flag())));
        }
    }
    Ok(())
}

/// A grade that was read only to show defaults is a risk factor like any other column.
fn grade_as_factor(mut table: Table, wanted: &Schema) -> Result<Table> {
    if let Some(pending) = table.pending.take() {
        table.pending = Some(grade_as_factor(*pending, wanted)?.into());
    }
    if wanted.has(Role::Grade) {
        return Ok(table);
    }
    match (table.take(Role::Grade), table.source.columns.get(&Role::Grade).cloned()) {
        (Some(grades), Some(header)) if wanted.factors => Ok(table.with_factor(header, grades)?),
        _ => Ok(table),
    }
}
