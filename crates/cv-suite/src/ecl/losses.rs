//! The allowance of one date against the losses that followed.

use cv_core::table::{Labels, Role, Table};
use cv_core::{Alternative, Error, Result};
use cv_lifetime::{LossBacktest, LossMethod, Stage};
use cv_report::Scope;

use super::stages::{self, STAGES};
use crate::draft::{Draft, part};
use crate::groups::{codes, names};
use crate::words::counted;

/// The loans whose losses were tested.
pub(super) struct Cohort {
    /// Their reporting date, as a scope.
    pub date: Scope,
    /// The stages that have losses, after all of them together if there are several.
    pub parts: Vec<(String, Scope)>,
    /// Whether an allowance that is too high could show.
    pub is_two_sided: bool,
}

pub(super) fn record(
    draft: &mut Draft,
    table: &Table,
    stages: Option<&[Stage]>,
    horizon: u32,
) -> Result<Option<Cohort>> {
    let Some((booked, losses)) = table.numbers(Role::Ecl).zip(table.numbers(Role::Loss)) else {
        return Ok(None);
    };
    if let Some(row) = losses.iter().position(|&loss| loss < 0.0) {
        return Err(Error::invalid(
            "loss",
            format!("data row {} has {}, but a loss is at least 0; write a gain as 0", row + 1, losses[row]),
        ));
    }
    let Some(date) = date(draft, table, losses, horizon) else { return Ok(None) };
    let (period, whole) = (codes(table, Role::Period), Scope::default());
    let mut by_stage = [const { Vec::new() }; 3];
    for row in (0..table.rows()).filter(|&row| period(row) == date) {
        by_stage[stages.map_or(0, |stages| stages[row] as usize)].push(row);
    }
    let mut parts: Vec<(String, Scope, Vec<usize>)> = Vec::new();
    for (stage, rows) in STAGES.into_iter().zip(by_stage) {
        match rows.iter().find(|&&row| losses[row].is_nan()) {
            _ if rows.iter().all(|&row| losses[row].is_nan()) => {}
            Some(row) => {
                let remedy =
                    "write 0 for no loss, or leave the whole stage empty if its losses are not known yet";
                return Err(Error::invalid(
                    "loss",
                    format!(
                        "data row {} has none, but other loans of its date and stage have; {remedy}",
                        row + 1
                    ),
                ));
            }
            None => parts.push((stage.to_string(), stages::scope(&whole, stage), rows)),
        }
    }
    let all = ("All".to_owned(), whole.clone(), parts.iter().flat_map(|part| &part.2).copied().collect());
    if stages.is_none() {
        parts.clear();
    }
    let (exposures, confidence) = (table.numbers(Role::Exposure), draft.levels.confidence);
    // Without exposures the size of a loss that did not happen is unknown, and only one side holds its level.
    let side = if exposures.is_some() { Alternative::TwoSided } else { Alternative::Greater };
    for (_, scope, rows) in [&all].into_iter().chain(&parts) {
        let pick = |values: &[f64]| Vec::from_iter(rows.iter().map(|&row| values[row]));
        let backtest = match exposures {
            Some(exposures) => LossBacktest::with_exposures(&pick(booked), &pick(losses), &pick(exposures)),
            None => LossBacktest::new(&pick(booked), &pick(losses)),
        };
        let mut at = draft.at(scope, rows.len() as u64);
        at.value("expected_loss", part(&backtest, |backtest| Ok(backtest.expected)));
        at.value("realised_loss", part(&backtest, |backtest| Ok(backtest.realised)));
        at.estimate("loss_ratio", part(&backtest, |backtest| backtest.ratio(confidence, LossMethod::Gamma)));
        at.unjudged("loss_test", part(&backtest, |backtest| backtest.test(side, LossMethod::Gamma)));
    }
    if parts.len() != 1 {
        parts.insert(0, all);
    }
    draft.holm(parts.iter().map(|part| ("loss_test", part.1.clone())));
    let date =
        names(table, Role::Period).get(date).map_or(Scope::default(), |name| whole.with("period", name));
    let parts = parts.into_iter().map(|(name, scope, _)| (name, scope)).collect();
    Ok(Some(Cohort { date, parts, is_two_sided: exposures.is_some() }))
}

/// The latest date with losses whose horizon ends within the file, or failing that the latest with losses.
fn date(draft: &mut Draft, table: &Table, losses: &[f64], horizon: u32) -> Option<usize> {
    let (period, names) = (codes(table, Role::Period), names(table, Role::Period));
    let mut has_losses = vec![false; names.len().max(1)];
    losses.iter().enumerate().for_each(|(row, loss)| has_losses[period(row)] |= !loss.is_nan());
    let dates: Vec<usize> = (0..has_losses.len()).filter(|&date| has_losses[date]).collect();
    let days = table.labels(Role::Period).and_then(Labels::days).unwrap_or_default();
    let has_ended = |&&date: &&usize| {
        days.last().is_some_and(|last| days[date].month_number() + horizon <= last.month_number())
    };
    let date = *dates.iter().rfind(has_ended).or(dates.last())?;
    if dates.len() > 1 {
        draft.warn(format!(
            "{} have losses, and one loss can follow several of them, so only the loans of {} are tested; --where chooses another",
            counted(dates.len(), "date"),
            names[date]
        ));
    }
    Some(date)
}
