//! The tables of an LGD, ELBE or CCF model in the order of the ECB's instructions (§2.6 to §2.9).

use cv_core::table::Role;
use cv_core::{Error, Probability, Result};
use cv_lgd::ecb::{Parameter, Segmentation};
use cv_report::{Cell, Grid, Unit};

use super::application::{self, Application};
use super::details::{self, ECB_YEARS, Groups};
use super::facilities::Facilities;
use super::process::{EXCLUDING, OTHERS};
use super::{pools, template};
use crate::EcbTables;
use crate::draft::{Draft, part};
use crate::groups::when;

/// What the tables are made of.
pub(super) struct Backtest<'a> {
    pub parameter: Parameter,
    pub focus: &'a Facilities<'a>,
    pub reference: Option<&'a Facilities<'a>>,
    pub groups: &'a Groups,
    pub years: &'a [(u64, Groups)],
    pub application: Option<&'a Application>,
}

/// The gAUC's figures, in the order of the template.
pub(super) type Ranking = [(&'static str, Cell); 7];

pub(super) fn tables(draft: &mut Draft, test: &Backtest) -> Result<EcbTables> {
    crate::ecb::check_period(draft, test.focus.table);
    let mut classes = pools::prescribed(test.focus)?;
    // The ECB's tables list every pool of the portfolio, and each bounds a class of realised values.
    for (name, estimate) in test
        .application
        .iter()
        .filter(|application| application.by_pool)
        .flat_map(|application| &application.groups)
    {
        if classes.groups().all(|pool| pool.0 != name) {
            classes = classes.with_empty_pool(name, *estimate)?;
        }
    }
    let ranking = ranking(draft, test, &classes)?;
    let (scope, parameter) = (&test.focus.scope, test.parameter);
    let (sections, counted) = draft.aside(|draft| {
        let title = format!("{parameter} back-testing{}", when(scope));
        match parameter {
            Parameter::Lgd => {
                draft.section("2.6.2.1 t-test");
                details::t_tests(draft, title, test.groups, parameter);
                frequencies(draft, &classes)?;
                discrimination(draft, "2.6.3.1 gAUC", &ranking);
                portfolio(draft, "2.6.4", test.application);
                draft.text("The bank supplies paragraphs 2.6.4.3 and 2.6.4.4, on open defaults and the time in default.");
            }
            Parameter::Ccf => {
                draft.section("2.9.2 Assignment process");
                crate::process::lay_out(draft, scope, EXCLUDING, OTHERS);
                if draft.get("before_exclusions", scope).is_none() {
                    draft.text("Nothing is counted, as no column was named for deficient, outlier, missing_estimate or direct_ead.");
                }
                draft.section("2.9.3.1 CCF t-test");
                details::t_tests(draft, title, test.groups, parameter);
                details::distribution(draft, test.groups);
                direct(draft, test);
                discrimination(draft, "2.9.4.1 gAUC", &ranking);
                portfolio(draft, "2.9.5", test.application);
            }
            Parameter::Ead => direct(draft, test),
            _ if test.years.is_empty() => {
                return Err(Error::invalid("--ecb", format!("the {parameter} is reported by years in default; name that column with --column years_in_default=NAME")));
            }
            _ => {
                draft.section(if parameter == Parameter::Elbe { "2.7.2.1 ELBE t-test" } else { "2.8.2.1 LGD in-default t-test" });
                for time in ECB_YEARS {
                    match test.years.iter().find(|known| known.0 == time) {
                        Some((_, groups)) => details::t_tests(draft, details::after(time), groups, parameter),
                        None => draft.text(format!("{}: no facility.", details::after(time))),
                    }
                }
            }
        }
        Ok(())
    });
    counted?;
    let cells = if parameter == Parameter::Lgd {
        template::cells(draft, test, &classes, &ranking)?
    } else {
        Default::default()
    };
    Ok(EcbTables { sections, cells })
}

fn ranking(draft: &Draft, test: &Backtest, classes: &Segmentation) -> Result<Ranking> {
    let confidence = draft.levels.confidence;
    let initial = match test.reference {
        Some(reference) if classes.is_by_pool() => Some(pools::prescribed(reference)?),
        reference => reference.map(Facilities::sample).transpose()?.map(Segmentation::standard),
    };
    // A reference without pools is on another footing, and gives no test.
    let initial = initial
        .filter(|initial| initial.is_by_pool() == classes.is_by_pool())
        .and_then(|initial| initial.gauc(confidence).ok());
    let current = classes.gauc(confidence);
    let change = initial
        .as_ref()
        .and_then(|initial| part(&current, |_| classes.gauc_test(Probability::new(initial.value)?)).ok());
    let (current, cell) = (current.ok(), |value: Option<f64>, unit| {
        value.map_or(Cell::Empty, |value| Cell::Figure(value, unit))
    });
    Ok([
        ("Initial gAUC", cell(initial.as_ref().map(|gauc| gauc.value), Unit::Number)),
        ("Current gAUC", cell(current.as_ref().map(|gauc| gauc.value), Unit::Number)),
        ("Variance (s²)", cell(current.map(|gauc| gauc.std_error.powi(2)), Unit::Number)),
        ("Test statistic (S)", cell(change.as_ref().map(|test| test.statistic), Unit::Number)),
        ("p-value", cell(change.map(|test| test.p_value), Unit::PValue)),
        (
            "Facilities in the initial sample",
            cell(
                test.reference.filter(|_| initial.is_some()).map(|reference| reference.len() as f64),
                Unit::Amount,
            ),
        ),
        ("Variance of the initial gAUC", cell(initial.map(|gauc| gauc.std_error.powi(2)), Unit::Number)),
    ])
}

fn discrimination(draft: &mut Draft, title: &str, ranking: &Ranking) {
    draft.section(title);
    draft.facts("Current against initial gAUC", ranking.clone());
    if ranking[0].1 == Cell::Empty {
        draft.text(format!("The initial gAUC and its test need a reference sample with outcomes, and with a {} column if the backtest has one.", Role::Pool));
    }
}

/// The counts by estimated and realised class, if no two pools share an estimate.
pub(super) fn counts(classes: &Segmentation) -> Result<Vec<Vec<u64>>> {
    let table = classes.table()?;
    if table.len() < classes.groups().len() {
        return Err(Error::invalid(
            "pool",
            "two pools have the same estimate, so the ECB's table cannot order them; merge them with --derive",
        ));
    }
    Ok(table)
}

fn frequencies(draft: &mut Draft, classes: &Segmentation) -> Result<()> {
    let names: Vec<&str> = classes.groups().map(|group| group.0).collect();
    let mut realised: Vec<String> =
        names
            .iter()
            .map(|name| {
                if classes.is_by_pool() {
                    format!("Up to the estimate of {name}")
                } else {
                    (*name).to_owned()
                }
            })
            .collect();
    realised.extend(classes.is_by_pool().then(|| "Above all".to_owned()));
    let mut grid = Grid::new(
        "Facilities by estimated and realised LGD",
        &["Estimated"].into_iter().chain(realised.iter().map(String::as_str)).collect::<Vec<_>>(),
    );
    let row = |(name, counts): (&&str, Vec<u64>)| {
        std::iter::once(Cell::from(*name))
            .chain(counts.iter().map(|&count| Cell::Figure(count as f64, Unit::Amount)))
            .collect()
    };
    grid.rows = names.iter().zip(counts(classes)?).map(row).collect();
    draft.grid(grid);
    Ok(())
}

fn direct(draft: &mut Draft, test: &Backtest) {
    draft.section("2.9.3.2 EAD t-test");
    if !details::direct_table(draft, &test.focus.scope) {
        draft.text("No facility is marked as having a direct EAD estimate.");
    }
}

fn portfolio(draft: &mut Draft, paragraph: &str, application: Option<&Application>) {
    draft.section(&format!("{paragraph} Application portfolio"));
    let Some(application) = application else {
        return draft.text(
            "These tables need the performing facilities at the start and the end of the year (--portfolio).",
        );
    };
    application::assignment(draft, application);
    application::distribution(draft, application);
    application::direct_table(draft, application);
}
