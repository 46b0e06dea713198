//! The model's forecasts under each scenario.

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Role, Table};
use cv_core::{Error, Result};
use cv_fli::Design;
use cv_report::Scope;

use super::history::{self, predictors, series};
use super::model::Model;
use crate::draft::Draft;
use crate::groups::{Rows, required, scopes};
use crate::scenario_weights;
use crate::words::listed;

const FLAG: &str = "--scenarios";

pub(super) struct Scenarios {
    pub names: Vec<String>,
    pub periods: Vec<String>,
    /// The predictors that some scenario takes beyond their history.
    pub beyond_history: Vec<String>,
}

impl Scenarios {
    /// The future periods of one scenario, or without one those of the weighted forecast.
    pub fn scopes(&self, scenario: Option<&str>) -> Vec<(String, Scope)> {
        let within = scenario.map_or_else(Scope::default, |name| Scope::default().with("scenario", name));
        scopes(&within, Role::Period, &self.periods)
    }
}

pub(super) fn record(draft: &mut Draft, model: &Model, table: &Table) -> Result<Scenarios> {
    let labels = required(Role::Scenario, table.labels(Role::Scenario))?;
    let mut scenarios =
        Scenarios { names: labels.names().to_vec(), periods: Vec::new(), beyond_history: Vec::new() };
    let mut paths = Vec::new();
    for (name, own) in labels.names().iter().zip(Rows::by(Some(labels))) {
        let mut rows = Vec::new();
        own.each(table.rows(), |row| rows.push(row));
        let (rows, mut periods) = history::in_order(table, rows)?;
        if table.column(Role::Period).is_none() {
            periods.iter_mut().for_each(|ahead| ahead.insert(0, '+'));
        }
        check_follows(model, &history::months(table, &rows), &periods)?;
        if !paths.is_empty() && periods != scenarios.periods {
            return Err(Error::invalid(
                FLAG,
                format!("{name:?} covers other periods than {:?}", scenarios.names[0]),
            ));
        }
        scenarios.periods = periods;
        let mut future = Design::with_intercept(rows.len());
        for (column, past) in predictors(&model.indicators) {
            let (_, values) = series(table, FLAG, column, &rows)?;
            let is_beyond =
                |value: &f64| past.iter().all(|past| past < value) || past.iter().all(|past| past > value);
            if values.iter().any(is_beyond) && !scenarios.beyond_history.contains(column) {
                scenarios.beyond_history.push(column.clone());
            }
            future = future.column(column, values)?;
        }
        let forecasts = model.fit.forecast_intervals(&future, draft.levels.confidence)?;
        for ((_, scope), forecast) in scenarios.scopes(Some(name)).iter().zip(&forecasts) {
            draft.at(scope, model.rows()).bounded("forecast", Ok((forecast.value, forecast.interval)));
        }
        paths.push(Vec::from_iter(forecasts.iter().map(|forecast| forecast.value)));
    }
    if let Some(weights) = scenario_weights::of(table)? {
        let sampling = Sampling::independent(weights.len()).weighted(&weights, WeightKind::Sampling)?;
        for (i, (_, scope)) in scenarios.scopes(None).iter().enumerate() {
            let mean = sampling.mean(&Vec::from_iter(paths.iter().map(|path| path[i])));
            draft.at(scope, model.rows()).value("weighted_forecast", mean.map(|mean| mean.value));
        }
    }
    let is_rate = |value: &f64| (0.0..=1.0).contains(value);
    let astray = scenarios.names.iter().zip(&paths).filter(|(_, path)| !path.iter().all(is_rate));
    let astray: Vec<String> = astray.map(|(name, _)| name.clone()).collect();
    if model.target.iter().all(is_rate) && !astray.is_empty() {
        draft.warn(format!(
            "a forecast under {} lies outside 0 to 1; --link logit keeps a rate within",
            listed(&astray)
        ));
    }
    Ok(scenarios)
}

/// Lags reach back into the history, so a scenario must go on where that ends.
fn check_follows(model: &Model, months: &[u32], periods: &[String]) -> Result<()> {
    let ([.., before, last], Some((name, _))) = (&model.months[..], model.periods.last()) else {
        return Ok(());
    };
    let step = last - before;
    match months.iter().zip(1..).position(|(&month, ahead)| step > 0 && month != last + ahead * step) {
        Some(i) => {
            let reason = format!(
                "its periods must go on from the history's last, {name}, at the same spacing, but {} does not",
                periods[i]
            );
            Err(Error::invalid(FLAG, reason))
        }
        None => Ok(()),
    }
}
