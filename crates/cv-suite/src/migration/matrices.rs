//! A file of one matrix or several, in shares, percentages or counts.

use cv_core::table::Table;
use cv_core::{Counts, Error, Result, check, moments};
use cv_lifetime::{Migration, TransitionMatrix};

use super::MigrationValidation;
use super::observed::{Moves, Observed, Period};
use super::sheet::{Sheet, of};
use super::states::{Hints, States, is_withdrawal};
use crate::draft::Draft;
use crate::words::{agreeing, counted, number, percent};

/// The names of a period that is the average of a cycle.
const LONG_RUN: [&str; 6] = ["ttc", "average", "avg", "mean", "long run", "long-run"];

pub(super) fn observe(draft: &mut Draft, table: &Table, options: &MigrationValidation) -> Result<Observed> {
    let sheet = Sheet::new(draft, table)?;
    let whole = row_total(draft, &sheet)?;
    let last = sheet.names.iter().rposition(|name| !is_withdrawal(name, options));
    let is_absorbing = |&state: &usize| {
        let mut rows = (0..table.rows()).filter(|&row| sheet.starts[row] == state);
        rows.all(|row| sheet.row(row).enumerate().all(|(to, cell)| to == state || cell == 0.0))
    };
    let absorbing = last.filter(is_absorbing).map(|state| &sheet.names[state]);
    let states = States::new(
        draft,
        &sheet.names,
        &Hints { is_ordered: true, absorbing, ..Hints::default() },
        options,
    )?;
    let default = states.scale.default_state();
    let is_default = |state: usize| usize::from(states.code(&sheet.names[state])) == default;
    let cures = |row: usize| {
        is_default(sheet.starts[row])
            && sheet.row(row).enumerate().any(|(to, cell)| cell > 0.0 && !is_default(to))
    };
    if (0..table.rows()).any(cures) {
        draft.warn("the row of default leads to other states; default is taken as final, so those cures are left out");
    }

    let (mut periods, mut long_run) = (Vec::new(), None);
    for (name, rows) in &sheet.periods {
        let is_average = is_long_run(name) && long_run.is_none();
        let moves = moves(&sheet, &states, (name, rows), whole, sheet.obligors.filter(|_| !is_average))?;
        if is_average && sheet.periods.len() > 1 {
            long_run = Some(moves.matrix);
            draft.warn(format!("period {name} is taken as the long-run matrix that the systemic factors are measured from, and is not pooled with the others"));
        } else {
            periods.push(Period { name: name.clone(), moves, is_pooled: true });
        }
    }
    let counts: Option<Vec<Migration>> = periods.iter().map(|period| period.moves.counts.clone()).collect();
    let is_given = whole.is_some() && periods.len() == 1;
    let whole = match (&periods[..], counts) {
        ([only], _) => only.moves.clone(),
        (_, Some(counts)) => Moves::counted(Migration::pooled(&counts)?)?,
        _ => Moves { matrix: mean(&periods, &states)?, counts: None },
    };
    periods.retain(|period| !period.name.is_empty());
    Ok(Observed { states, whole, periods, long_run, is_given, paths: None })
}

fn is_long_run(period: &str) -> bool {
    LONG_RUN.contains(&period.to_lowercase().as_str())
}

/// What a row should sum to: 1 or 100, or none if the cells are counts. It checks every row against that.
fn row_total(draft: &mut Draft, sheet: &Sheet) -> Result<Option<f64>> {
    let rows = || sheet.periods.iter().flat_map(|(name, rows)| rows.iter().map(move |&row| (row, name)));
    for (row, period) in rows() {
        if let Some((to, cell)) = sheet.row(row).enumerate().find(|(_, cell)| !(0.0..=1e12).contains(cell)) {
            let cell = if cell.is_nan() { "no number".to_owned() } else { cell.to_string() };
            let (row, to) = (sheet.row_name(row, period), &sheet.names[to]);
            return Err(Error::invalid(
                "matrix",
                format!("{row} has {cell} in the column {to}, which needs a share or a count of at least 0"),
            ));
        }
    }
    let sum = |row: usize| moments::sum(sheet.row(row));
    let mut sums: Vec<f64> = rows().map(|(row, _)| sum(row)).filter(|&sum| sum > 0.0).collect();
    check::at_least("rows with a cell above 0", sums.len(), 1)?;
    sums.sort_by(f64::total_cmp);
    let is_whole = sheet.cells.iter().all(|column| column.iter().all(|cell| cell.fract() == 0.0));
    let are_obligors =
        sheet.obligors.is_some_and(|obligors| rows().all(|(row, _)| obligors[row] == sum(row)));
    let (least, most) = (sums[0], sums[sums.len() - 1]);
    if is_whole && (are_obligors || most > 1.0 && (least < 90.0 || most > 110.0)) {
        draft.set("cells", Some("counts"));
        return Ok(None);
    }
    let total = if sums[sums.len() / 2] > 10.0 { 100.0 } else { 1.0 };
    draft.set("cells", Some(if total == 1.0 { "shares" } else { "percentages" }));
    let (mut rescaled, mut worst) = (0_usize, 0.0_f64);
    for (row, period) in rows().filter(|&(row, period)| {
        is_long_run(period) || sheet.obligors.is_none_or(|obligors| obligors[row] != 0.0)
    }) {
        let miss = (sum(row) / total - 1.0).abs();
        if miss > TransitionMatrix::ROUNDING + 1e-12 {
            let remedy = match is_whole {
                true => "if the cells are counts, add a column obligors with each row's sum",
                false => "if withdrawn ratings make up the rest, give them a column NR",
            };
            let (row, sum) = (sheet.row_name(row, period), number(sum(row)));
            return Err(Error::invalid(
                "matrix",
                format!("{row} sums to {sum}, which is too far from {total} for rounding; {remedy}"),
            ));
        }
        (rescaled, worst) = (rescaled + usize::from(miss > 1e-12), worst.max(miss));
    }
    if rescaled > 0 {
        draft.warn(format!(
            "{} missed a sum of 100% by up to {}, as rounded figures do, and {} rescaled",
            counted(rescaled, "row"),
            percent(worst),
            agreeing(rescaled, "was", "were"),
        ));
    }
    Ok(Some(total))
}

/// One period's matrix, whose rows sum to `total` unless they are counts.
fn moves(
    sheet: &Sheet,
    states: &States,
    (period, rows): (&str, &[usize]),
    total: Option<f64>,
    obligors: Option<&[f64]>,
) -> Result<Moves> {
    let (scale, size) = (states.scale, states.scale.withdrawn_state() + 1);
    let codes: Vec<usize> = sheet.names.iter().map(|name| states.code(name).into()).collect();
    let (mut cells, mut sizes) = (vec![vec![0.0; size]; size], vec![None; size]);
    for &row in rows.iter().filter(|&&row| codes[sheet.starts[row]] != scale.default_state()) {
        let (from, count) = (codes[sheet.starts[row]], obligors.map_or(1.0, |obligors| obligors[row]));
        if count.fract() != 0.0 || !(0.0..=Counts::MAX_OBLIGORS as f64).contains(&count) {
            return Err(Error::invalid(
                "obligors",
                format!("{} needs a whole number of them", sheet.row_name(row, period)),
            ));
        } else if sizes[from].replace(count as u64).is_some() {
            return Err(Error::invalid("matrix", format!("{} occurs twice", sheet.row_name(row, period))));
        }
        sheet.row(row).zip(&codes).for_each(|(cell, &to)| cells[from][to] += cell / total.unwrap_or(1.0));
    }
    let empty =
        |_| Error::invalid("matrix", format!("no grade has obligors whose move is known{}", of(period)));
    if total.is_none() {
        let counts: Vec<Vec<u64>> =
            cells.iter().map(|row| row.iter().map(|&cell| cell as u64).collect()).collect();
        return Moves::counted(Migration::from_counts(&counts, scale)?).map_err(empty);
    }
    if let Some(grade) = (0..scale.grades()).find(|&grade| sizes[grade].is_none() && obligors.is_none()) {
        return Err(Error::invalid(
            "matrix",
            format!("the grade {} has a column but no row{}", states.grades[grade], of(period)),
        ));
    }
    // Rounding can take a cell, or the sum of several kinds of default, just past 1.
    cells.iter_mut().flatten().for_each(|cell| *cell = cell.min(1.0));
    let sizes: Vec<u64> = sizes.into_iter().map(Option::unwrap_or_default).collect();
    let counts = obligors.map(|_| Migration::from_shares(&sizes, &cells, scale)).transpose()?;
    match counts {
        Some(counts) if sizes[..scale.grades()].contains(&0) => Moves::counted(counts).map_err(empty),
        counts => {
            (scale.grades()..size)
                .filter(|&state| sizes[state] == 0)
                .for_each(|state| cells[state][state] = 1.0);
            Ok(Moves { matrix: TransitionMatrix::new(&cells, scale)?, counts })
        }
    }
}

/// Without obligors to weigh them by, the periods count alike.
fn mean(periods: &[Period], states: &States) -> Result<TransitionMatrix> {
    let size = states.scale.states();
    let cell = |from: usize, to: usize| {
        moments::mean(&Vec::from_iter(periods.iter().map(|period| period.moves.matrix.rows()[from][to])))
    };
    let rows: Vec<Vec<f64>> = (0..size).map(|from| (0..size).map(|to| cell(from, to)).collect()).collect();
    TransitionMatrix::new(&rows, states.scale)
}
