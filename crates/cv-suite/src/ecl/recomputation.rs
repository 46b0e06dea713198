//! The allowance computed again, and set against the booked one.

use cv_core::table::{Role, Table};
use cv_core::{Error, Result, moments, threads};
use cv_lifetime::{Ecl, ScenarioWeights, Stage, reconcile};
use cv_report::{Scope, Verdict};

use super::EclValidation;
use super::inputs::Inputs;
use super::stages::{self, STAGES};
use crate::draft::Draft;
use crate::groups::{codes, id_name, largest, names, repeats, required, scopes};
use crate::scenario_weights;
use crate::term_structures::PURPOSE;
use crate::words::counted;

/// How many loans a table lists, and up to how many every loan has results.
const LISTED: usize = 25;
const RECORDED: usize = 1000;
/// Booked amounts are rounded to cents, so a loan that differs by less is not listed.
const CENT: f64 = 0.01;

pub(super) struct Recomputed {
    /// The row of each loan, and its allowance.
    pub rows: Vec<u32>,
    pub amounts: Vec<f64>,
    /// The reporting date, as a scope.
    pub date: Scope,
    pub scenarios: Vec<(String, Scope)>,
    /// The loans that differ most, or the largest if nothing is booked, with their stages.
    pub listed: Vec<(String, Stage, Scope)>,
}

pub(super) fn record(
    draft: &mut Draft,
    table: &Table,
    stages: Option<&[Stage]>,
    options: &EclValidation,
) -> Result<Option<Recomputed>> {
    let is_own = table.column(Role::Age).is_some();
    let terms = match table.related_for(PURPOSE) {
        Some(_) if is_own => {
            return Err(Error::invalid(
                PURPOSE,
                "the file has its own, in the columns age and pd; to use the second table, pass --column age=",
            ));
        }
        None if !is_own => return Ok(None),
        terms => terms.unwrap_or(table),
    };
    let (stages, whole) = (required(Role::Stage, stages)?, Scope::default());
    let scenarios = scopes(&whole, Role::Scenario, names(terms, Role::Scenario));
    let weights = match scenario_weights::of(terms)? {
        None if scenarios.len() > 1 => {
            return Err(Error::invalid(
                "weight",
                "a term structure with several scenarios needs this column",
            ));
        }
        weights => ScenarioWeights::new(&weights.unwrap_or(vec![1.0]))?,
    };
    let inputs = Inputs::new(draft, table, terms, options)?;
    let rows = if is_own { first_rows(table, &inputs)? } else { latest_rows(table)? };
    let of_loan = |&row: &usize| {
        let losses = (0..weights.get().len())
            .map(|scenario| inputs.ecl(row, stages[row], scenario))
            .collect::<Result<Vec<Ecl>>>()?;
        let by_scenario: Vec<f64> = losses.iter().map(|ecl| ecl.for_stage(stages[row])).collect();
        Ok((weights.combine(&losses)?.for_stage(stages[row]), by_scenario))
    };
    // Collected in order, so that the error is the first loan's on any number of threads.
    let losses =
        threads::map_many(rows.len(), |i| of_loan(&rows[i])).into_iter().collect::<Result<Vec<_>>>()?;
    if let loans @ 1.. =
        rows.iter().filter(|&&row| stages[row] != Stage::Three && inputs.is_rounded_up(row)).count()
    {
        draft.warn(format!("the maturity of {} is rounded up to a whole period of the term structure, which raises the recomputed ECL", counted(loans, "loan")));
    } else if table.column(Role::Maturity).is_none() && inputs.curves.keys != [Role::Id] {
        draft.warn("the file has no maturity, so every loan is taken to last as long as its curve");
    }
    for (i, (_, scope)) in scenarios.iter().enumerate() {
        let mut at = draft.at(scope, rows.len() as u64);
        at.value("scenario_weight", Ok(weights.get()[i]));
        at.value("recomputed_ecl", Ok(moments::sum(losses.iter().map(|loan| loan.1[i]))));
    }
    let amounts: Vec<f64> = losses.into_iter().map(|loan| loan.0).collect();
    let booked: Option<Vec<f64>> =
        table.numbers(Role::Ecl).map(|booked| rows.iter().map(|&row| booked[row]).collect());
    let (all, tolerance) = (Vec::from_iter(0..rows.len()), options.tolerance);
    draft.set("tolerance", booked.as_ref().map(|_| tolerance));
    let mut compare = |scope: &Scope, loans: &[usize], tolerance| {
        let pick = |values: &[f64]| Vec::from_iter(loans.iter().map(|&loan| values[loan]));
        compare(draft, scope, &pick(&amounts), booked.as_deref().map(pick), tolerance)
    };
    compare(&whole, &all, Some(tolerance))?;
    for stage in STAGES {
        let loans: Vec<usize> = all.iter().copied().filter(|&loan| stages[rows[loan]] == stage).collect();
        if !loans.is_empty() {
            compare(&stages::scope(&whole, stage), &loans, Some(tolerance))?;
        }
    }
    let listed = match &booked {
        Some(booked) => reconcile(&amounts, booked, LISTED)?
            .largest
            .iter()
            .filter(|loan| loan.1.difference.abs() >= CENT)
            .map(|loan| loan.0)
            .collect(),
        None => largest(all.clone(), LISTED, |loan| amounts[loan]),
    };
    let scope = |loan: usize| whole.with("id", id_name(table, rows[loan]));
    for &loan in if all.len() <= RECORDED { &all } else { &listed } {
        compare(&scope(loan), &[loan], None)?;
    }
    let listed = listed
        .into_iter()
        .map(|loan| (id_name(table, rows[loan]), stages[rows[loan]], scope(loan)))
        .collect();
    let date = names(table, Role::Period).last().map_or(Scope::default(), |date| whole.with("period", date));
    Ok(Some(Recomputed {
        rows: rows.into_iter().map(|row| row as u32).collect(),
        amounts,
        date,
        scenarios,
        listed,
    }))
}

/// The loans of the latest date.
fn latest_rows(table: &Table) -> Result<Vec<usize>> {
    if repeats(table) > 0 {
        return Err(Error::invalid(
            "id",
            "an id has several rows at one date, but recomputing the ECL needs one row a loan",
        ));
    }
    let (period, last) = (codes(table, Role::Period), names(table, Role::Period).len().saturating_sub(1));
    Ok((0..table.rows()).filter(|&row| period(row) == last).collect())
}

/// One row for each loan of a file of term structures, whose other rows must say the same of it.
fn first_rows(table: &Table, inputs: &Inputs) -> Result<Vec<usize>> {
    let stages = table.integers(Role::Stage).unwrap_or_default();
    let first = |curve: &Vec<Vec<usize>>| {
        let first = curve[0][0];
        for &row in curve.iter().flatten() {
            let differs =
                |&role: &Role| table.numbers(role).is_some_and(|values| values[row] != values[first]);
            let role = [Role::Ecl, Role::Eir, Role::Maturity].into_iter().find(differs);
            if let Some(role) = role.or((stages[row] != stages[first]).then_some(Role::Stage)) {
                let reason = format!(
                    "the loan {} has another value in data row {} than in data row {}",
                    id_name(table, row),
                    row + 1,
                    first + 1
                );
                return Err(Error::invalid(role.name(), reason + "; every row must repeat the loan's"));
            }
        }
        Ok(first)
    };
    inputs.curves.rows.iter().map(first).collect()
}

/// Records the recomputed and the booked amount of some loans. With a tolerance, their differences are judged.
fn compare(
    draft: &mut Draft,
    scope: &Scope,
    amounts: &[f64],
    booked: Option<Vec<f64>>,
    tolerance: Option<f64>,
) -> Result<()> {
    let mut at = draft.at(scope, amounts.len() as u64);
    at.value("recomputed_ecl", Ok(moments::sum(amounts.iter().copied())));
    let Some(booked) = booked else { return Ok(()) };
    let result = reconcile(amounts, &booked, 0)?;
    let judge = |miss: f64, failure| {
        let allowed = |share: f64| (share * result.total.booked).max(CENT / 2.0 * amounts.len() as f64);
        tolerance
            .map_or(Verdict::Info, |share| if miss.abs() > allowed(share) { failure } else { Verdict::Green })
    };
    at.value("booked_ecl", Ok(result.total.booked));
    let failure = if *scope == Scope::default() { Verdict::Red } else { Verdict::Amber };
    at.value("ecl_difference", Ok(result.total.difference)).verdict = judge(result.total.difference, failure);
    at.value(
        "relative_difference",
        result.total.relative.ok_or_else(|| Error::undefined("the share", "nothing is booked")),
    );
    if *scope == Scope::default() {
        at.value("gross_difference", Ok(result.gross)).verdict = judge(result.gross, Verdict::Amber);
    } else if scope.get("id").is_none() {
        at.value("gross_difference", Ok(result.gross));
    }
    Ok(())
}
