//! The matrices, the generators and the multi-year PDs.

use cv_core::{Error, Result};
use cv_lifetime::{Generator, Migration, TransitionMatrix};
use cv_report::Scope;

use super::MigrationValidation;
use super::observed::{Moves, Observed, Paths};
use super::states::States;
use crate::draft::{Draft, part, reason};
use crate::words::counted;

/// The periods' matrices get results up to this many cells, from the latest.
const MAX_CELLS: usize = 20_000;
/// A PD is undefined if it could be too low by more than this share of itself.
const UNRESOLVED: f64 = 0.001;

pub(super) fn cell(within: &Scope, from: &str, to: &str) -> Scope {
    within.with("from", from).with("to", to)
}

pub(super) fn record(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) -> Result<()> {
    let (states, whole) = (&observed.states, Scope::default());
    cohort(draft, states, &whole, &observed.whole);
    if let Some(counts) = &observed.whole.counts {
        reach(draft, states, counts)?;
    }
    let kept = (MAX_CELLS / states.scale.states().pow(2)).max(1);
    if observed.periods.len() > kept {
        draft.warn(format!(
            "only the latest {} have results for each cell of their matrices",
            counted(kept, "period")
        ));
    }
    for period in observed.periods.iter().skip(observed.periods.len().saturating_sub(kept)) {
        cohort(draft, states, &period.scope(), &period.moves);
    }
    pds(draft, "cumulative_pd", observed, &observed.whole.matrix, options.horizon, options.years)?;
    if let Some(paths) = &observed.paths {
        aalen_johansen(draft, states, paths);
    }
    if !options.no_generator
        && let Some(generator) = generator(draft, observed, options)?
    {
        pds(draft, "generator_pd", observed, &generator.matrix(1.0)?, 12, options.years)?;
    }
    Ok(())
}

/// Records the rows of a matrix, but for those of the `unobserved` grades.
fn plain(
    draft: &mut Draft,
    id: &'static str,
    states: &States,
    within: &Scope,
    rows: &[Vec<f64>],
    unobserved: &[usize],
    n: impl Fn(usize) -> u64,
) {
    for (i, from) in states.rows().into_iter().filter(|(i, _)| !unobserved.contains(i)) {
        for (j, to) in states.columns() {
            draft.at(&cell(within, from, to), n(i)).value(id, Ok(rows[i][j]));
        }
    }
}

fn cohort(draft: &mut Draft, states: &States, within: &Scope, moves: &Moves) {
    let (matrix, confidence) = (&moves.matrix, draft.levels.confidence);
    let Some(counts) = &moves.counts else {
        return plain(draft, "migration", states, within, matrix.rows(), matrix.unobserved(), |_| 0);
    };
    let obligors = counts.obligors();
    for (i, from) in states.rows().into_iter().filter(|&(i, _)| obligors[i] > 0) {
        for (j, to) in states.columns() {
            let mut at = draft.at(&cell(within, from, to), obligors[i]);
            // Given shares are more exact than the counts that were recovered from them.
            at.estimate("migration", counts.estimate(i, j, confidence)).value = Some(matrix.rows()[i][j]);
        }
    }
}

/// The measures that `pd` gives of how far obligors move, and the share that was withdrawn.
fn reach(draft: &mut Draft, states: &States, counts: &Migration) -> Result<()> {
    let (grades, whole) = (states.grades.len(), Scope::default());
    let rows = &counts.rows()[..grades];
    let column = |to: usize| rows.iter().map(|row| row[to]).collect::<Vec<u64>>();
    let stayed: Vec<&[u64]> = rows.iter().map(|row| &row[..grades]).collect();
    let withdrawn = column(grades + 1);
    let migration = cv_mrm::Migration::from_counts(&stayed)?.with_exits(&column(grades), &withdrawn)?;
    let obligors = migration.obligors();
    let mut at = draft.at(&whole, obligors.iter().sum());
    at.value("upper_bandwidth", migration.upper_bandwidth());
    at.value("lower_bandwidth", migration.lower_bandwidth());
    if withdrawn.iter().any(|&count| count > 0) {
        at.share("withdrawn_share", withdrawn.iter().sum());
        for (i, (_, scope)) in states.grade_scopes().iter().enumerate().filter(|&(i, _)| obligors[i] > 0) {
            draft.at(scope, obligors[i]).share("withdrawn_share", withdrawn[i]);
        }
    }
    Ok(())
}

/// Each grade's PD over every whole year that a number of the matrix's periods make up.
fn pds(
    draft: &mut Draft,
    id: &'static str,
    observed: &Observed,
    matrix: &TransitionMatrix,
    months: u32,
    years: u32,
) -> Result<()> {
    if observed.states.default_name().is_none() || 12 * years < months {
        return Ok(());
    }
    let scopes = observed.states.grade_scopes();
    for grade in matrix.term_structures((12 * years / months) as usize)? {
        for year in (1..=years).filter(|year| (12 * year).is_multiple_of(months)) {
            let period = (12 * year / months) as usize - 1;
            let mut at =
                draft.at(&scopes[grade.grade].1.with("years", year), observed.whole.obligors(grade.grade));
            let (pd, unresolved) = (grade.pds.cumulative[period], grade.unresolved[period]);
            // A grade that nobody was seen to leave keeps its obligors, and so hides their defaults.
            let unknown =
                || Error::undefined("the PD", "obligors reach a grade whose own moves were never observed");
            at.value(id, if unresolved > UNRESOLVED * pd { Err(unknown()) } else { Ok(pd) });
        }
    }
    Ok(())
}

/// The matrices of the whole observation and of the latest cohort's window.
fn aalen_johansen(draft: &mut Draft, states: &States, paths: &Paths) {
    let (histories, last) = (&paths.histories, paths.dates.len() - 1);
    let (whole, latest) = rayon::join(
        || histories.aalen_johansen(paths.ends[0].0, paths.ends[1].0),
        || histories.aalen_johansen(paths.dates[last - 1], paths.dates[last]),
    );
    for (scope, matrix) in
        [(Scope::default(), whole), (Scope::default().with("period", &paths.latest), latest)]
    {
        match matrix {
            Ok(matrix) => {
                plain(draft, "aalen_johansen", states, &scope, matrix.rows(), matrix.unobserved(), |_| {
                    histories.obligors()
                })
            }
            Err(error) => drop(draft.at(&scope, 0).value("aalen_johansen", Err(error))),
        }
    }
}

/// Records the generator of the matrix, and that of the durations where they are known. It gives the better one.
fn generator(
    draft: &mut Draft,
    observed: &Observed,
    options: &MigrationValidation,
) -> Result<Option<Generator>> {
    let (states, whole, moves) = (&observed.states, Scope::default(), &observed.whole);
    let fit = moves.matrix.generator(f64::from(options.horizon) / 12.0, options.regularisation);
    if let (Err(error), true) = (&fit, observed.is_given) {
        let remedy = "check the order of its rows and columns, or pass --no-generator for the other results";
        return Err(Error::invalid(
            "matrix",
            format!("it has no generator, because {}; {remedy}", reason(error)),
        ));
    }
    draft.set("regularisation", Some(options.regularisation.to_string()));
    let mut at = draft.at(&whole, moves.total());
    at.value("generator_distance", part(&fit, |fit| Ok(fit.distance)));
    at.value("negative_intensities", part(&fit, |fit| Ok(fit.negative_cells as f64)));
    let fitted = fit.ok().map(|fit| fit.generator);
    let dated = observed.paths.as_ref().filter(|paths| paths.is_dated);
    if let Some(fitted) = &fitted {
        let id = if dated.is_some() { "matrix_generator" } else { "generator" };
        plain(draft, id, states, &whole, fitted.rows(), fitted.unobserved(), |state| moves.obligors(state));
    }
    let Some(paths) = dated else { return Ok(fitted) };
    let (durations, confidence) =
        (paths.histories.durations(paths.ends[0].0, paths.ends[1].0)?, draft.levels.confidence);
    for (i, from) in states.rows().into_iter().filter(|&(i, _)| durations.years()[i] > 0.0) {
        let left = durations.moves()[i].iter().sum();
        draft.at(&whole.with("grade", from), left).value("years_at_risk", Ok(durations.years()[i]));
        for (j, to) in states.columns() {
            let moved = if i == j { left } else { durations.moves()[i][j] };
            draft
                .at(&cell(&whole, from, to), moved)
                .estimate("generator", durations.intensity(i, j, confidence));
        }
    }
    Ok(durations.generator().ok())
}
