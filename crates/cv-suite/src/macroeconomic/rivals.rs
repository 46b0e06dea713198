//! The model's forecasts of the last periods, and those of other designs (Djurovic 2025, §9.13 and §9.16).

use cv_core::{Error, Result};
use cv_fli::{
    Constrained, Covariance, Design, IndexFit, Link, ModelAverage, ModelRows, Sign, Threshold,
    component_regression, error_correction, forecast_accuracy,
};
use cv_report::{Scope, Verdict};

use super::diagnostics::had_faulty_errors;
use super::history::{periods, predictors};
use super::model::Model;
use crate::draft::{Draft, part};
use crate::groups::of_factor;

pub(super) fn out_of_time(draft: &mut Draft, model: &Model) {
    if model.held_out == 0 {
        return;
    }
    let (result, is_unreliable) =
        (model.dynamic().out_of_time(model.held_out), had_faulty_errors(draft, model) != Ok(false));
    let mut at = draft.at(&Scope::default(), model.held_out as u64);
    let test = at.test("chow_forecast", part(&result, |result| Ok(result.test.clone())));
    if is_unreliable && test.p_value.is_some() {
        (test.verdict, test.reason) =
            (Verdict::Info, Some("it needs independent errors of equal variance".into()));
    }
    let Ok(result) = result else { return };
    at.value("out_of_time_rmse", Ok(result.accuracy.rmse));
    at.value("out_of_time_bias", Ok(result.accuracy.mean_error));
    at.value("naive_rmse", Ok(result.accuracy.naive_rmse));
    for ((_, scope), &forecast) in model.periods.iter().rev().zip(result.forecast.iter().rev()).rev() {
        draft.at(scope, 1).value("out_of_time_forecast", Ok(forecast));
    }
}

/// Records the other designs, and returns those that were tried on the held-out periods.
pub(super) fn record(draft: &mut Draft, model: &Model) -> Vec<(String, Scope)> {
    on_all_periods(draft, model);
    if model.held_out == 0 {
        return Vec::new();
    }
    let end = model.target.len() - model.held_out;
    let record = |(key, name, forecast): Rival| {
        let accuracy = forecast
            .and_then(|forecast| forecast_accuracy(&forecast, &model.target[end..], model.target[end - 1]));
        let scope = Scope::default().with("design", key);
        let mut at = draft.at(&scope, model.held_out as u64);
        at.value("out_of_time_rmse", part(&accuracy, |accuracy| Ok(accuracy.rmse)));
        at.value("out_of_time_bias", accuracy.map(|accuracy| accuracy.mean_error));
        (name, scope)
    };
    forecasts(model, end).into_iter().map(record).collect()
}

/// The coefficients of the two designs that condense the predictors.
fn on_all_periods(draft: &mut Draft, model: &Model) {
    if model.terms.len() > 1
        && let Ok(fit) = component_regression(&model.design, &model.scores, 1)
    {
        for term in &model.terms {
            draft
                .at(&of_factor(&term.name), model.rows())
                .value("component_coefficient", fit.equation.value(&term.name));
        }
    }
    let Ok(index) = supervised_index(model, model.target.len()) else { return };
    let (coefficients, confidence) = (&index.fit.coefficients, draft.levels.confidence);
    for name in &coefficients.names {
        draft
            .at(&of_factor(name), index.fit.fitted.len() as u64)
            .estimate("index_coefficient", coefficients.estimate(name, confidence));
    }
}

/// A design's key, its name, and its forecast of the held-out periods.
type Rival = (&'static str, String, Result<Vec<f64>>);

fn forecasts(model: &Model, end: usize) -> Vec<Rival> {
    let (options, held_out) = (model.options, model.held_out);
    let (key, name, order) = match options.autoregressive {
        0 => ("autoregressive", "With the target's last value", 1),
        _ => ("static", "Without the target's own lags", 0),
    };
    let refitted = |dynamic: cv_fli::Dynamic| Ok(dynamic.out_of_time(held_out)?.forecast);
    let mut rivals = vec![(key, name.to_owned(), refitted(model.dynamic().autoregressive(order)))];
    if options.link != Link::Identity {
        rivals.push((
            "identity",
            "On the target's own scale".into(),
            refitted(model.dynamic().link(Link::Identity)),
        ));
    } else if Link::Logit.apply(&model.target).is_ok() {
        rivals.push(("logit", "On the logit scale".into(), refitted(model.dynamic().link(Link::Logit))));
    }

    type Forecast<'a> = &'a dyn Fn(&Design, &[f64], &Design) -> Result<Vec<f64>>;
    // These designs have the model's predictors, lags and link, but not the target's own lags.
    let with = |forecast: Forecast| {
        let design = model.lagged()?;
        let (rows, scores) = (design.rows() - held_out, options.link.apply(&model.target[..end])?);
        let (past, future) = (periods(&design, 0..rows)?, periods(&design, rows..design.rows())?);
        options.link.invert(&forecast(&past, &scores[end - rows..], &future)?)
    };
    let corrected =
        with(&|past, scores, future| error_correction(past, scores, Covariance::Classical)?.forecast(future));
    rivals.push(("error_correction", "Error correction".into(), corrected));
    let regimes = with(&|past, scores, future| {
        Threshold::new(past, scores, &past.columns()[1]).fit()?.predict(future, &future.columns()[1])
    });
    rivals.push(("threshold", format!("Two regimes of {}", model.terms[0].name), regimes));
    if model.terms.len() > 1 {
        let condensed =
            with(&|past, scores, future| component_regression(past, scores, 1)?.equation.predict(future));
        rivals.push(("component", "First principal component".into(), condensed));
    }
    if model.signed().next().is_some() {
        let held = with(&|past, scores, future| {
            let signed = model
                .signed()
                .fold(Constrained::new(past, scores), |fit, term| fit.sign(&term.name, term.sign));
            signed.fit()?.equation.predict(future)
        });
        rivals.push(("constrained", "Held to the expected signs".into(), held));
        let future = periods(&model.indicators, end..model.target.len());
        let index =
            supervised_index(model, end).and_then(|index| options.link.invert(&index.forecast(&future?)?));
        rivals.push(("supervised_index", "Supervised index".into(), index));
    }
    rivals
}

/// The index of the predictors that have a sign, with the others beside it, on the periods before `end`.
fn supervised_index(model: &Model, end: usize) -> Result<IndexFit> {
    let (past, scores) =
        (periods(&model.indicators, 0..end)?, model.options.link.apply(&model.target[..end])?);
    let sign = |column: &String| {
        model.signed().find(|term| term.column == *column).map_or(Sign::Either, |term| term.sign)
    };
    let (others, signed): (Vec<_>, Vec<_>) =
        predictors(&past).map(|column| column.0).partition(|name| sign(name) == Sign::Either);
    if signed.is_empty() {
        return Err(Error::undefined("the index", "no predictor has an expected sign"));
    }
    let average = ModelAverage::new(&past, &scores).rows(ModelRows::Own);
    let average = signed
        .into_iter()
        .fold(average, |average, name| average.indicator(name, sign(name), model.options.max_lag));
    average.supervised_index(&Vec::from_iter(others.into_iter().map(String::as_str)))
}
