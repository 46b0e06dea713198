//! The conclusions about a forward-looking model.

use cv_report::{Scope, Unit, Verdict};

use super::diagnostics::{RESIDUAL_TESTS, has_faulty_errors, of_test};
use super::model::Model;
use super::scenarios::Scenarios;
use crate::draft::Draft;
use crate::groups::of_factor;
use crate::words::{agreeing, counted, figure, listed, number, p_is, percent};

pub(super) fn conclude(
    draft: &mut Draft,
    model: &Model,
    rivals: &[(String, Scope)],
    scenarios: Option<&Scenarios>,
) {
    fit(draft, model);
    signs(draft, model);
    significance(draft, model);
    residuals(draft);
    stationarity(draft, model);
    out_of_time(draft, model);
    other_designs(draft, rivals);
    scenarios.into_iter().for_each(|scenarios| forecasts(draft, scenarios));
}

fn fit(draft: &mut Draft, model: &Model) {
    let based_on = ["r_squared", "standardised_coefficient", "variance_inflation"];
    draft.conclude_from("fit", &Scope::default(), &based_on, |draft, fit| {
        let mut text = format!(
            "The model explains {} of the variance of {} over {}.",
            percent(fit.value?),
            model.name,
            counted(fit.n, "period")
        );
        if model.terms.len() > 1 {
            let terms: Vec<_> =
                model.terms.iter().map(|term| (term.name.clone(), of_factor(&term.name))).collect();
            let (strongest, inflation) =
                (draft.largest(based_on[1], &terms)?.1, draft.largest(based_on[2], &terms)?.0);
            text += &format!(
                " Its strongest predictor is {strongest}, and the largest variance inflation is {}.",
                number(inflation)
            );
        }
        Some((Verdict::Info, text))
    });
}

fn signs(draft: &mut Draft, model: &Model) {
    let stated = model.signed().count();
    let wrong = model.signed().filter(|term| draft.verdict("sign", &of_factor(&term.name)) == Verdict::Amber);
    let wrong: Vec<String> = wrong.map(|term| term.name.clone()).collect();
    let (verdict, text) = if stated == 0 {
        (Verdict::Undefined, "Not tested: state the expected signs with --signs.".to_owned())
    } else if wrong.is_empty() {
        let scope = if stated < model.terms.len() { " with a stated sign" } else { "" };
        (Verdict::Green, format!("Every predictor{scope} moves the target in the expected direction."))
    } else {
        let is_shown = wrong.iter().any(|name| draft.verdict("sign_holm", &of_factor(name)) == Verdict::Red);
        let (verb, it) = (agreeing(wrong.len(), "has", "have"), agreeing(wrong.len(), "it", "them"));
        let text = format!(
            "In the model, {} {verb} the wrong sign, so a scenario for {it} moves the forecast the wrong way.",
            listed(&wrong)
        );
        (if is_shown && !has_faulty_errors(draft) { Verdict::Red } else { Verdict::Amber }, text)
    };
    draft.conclude("signs", verdict, text, if stated == 0 { &[] } else { &["sign", "sign_holm"] });
}

/// Green needs every predictor to be significant, so their number calls for no adjustment.
fn significance(draft: &mut Draft, model: &Model) {
    let p_values = model
        .terms
        .iter()
        .map(|term| Some((draft.p_value("coefficient", &of_factor(&term.name))?, &term.name)));
    let Some(p_values) = p_values.collect::<Option<Vec<_>>>() else {
        return draft.conclude(
            "significance",
            Verdict::Undefined,
            "Not tested: the fit is perfect.",
            &["coefficient"],
        );
    };
    let weak = p_values.iter().filter(|(p, _)| draft.policy.judge_p(*p) == Verdict::Green);
    let weak: Vec<String> = weak.map(|(p, name)| format!("{name} ({})", p_is(*p))).collect();
    let every = "Every predictor has a significant coefficient";
    let (verdict, text) = match () {
        () if !weak.is_empty() => {
            (Verdict::Amber, format!("The data do not show an effect of {}.", listed(&weak)))
        }
        () if has_faulty_errors(draft) => {
            (Verdict::Info, format!("{every}, but with these residuals the tests may overstate that."))
        }
        () if model.options.newey_west.is_some() => {
            (Verdict::Info, format!("{every}, but Newey and West's errors overstate that in a short series."))
        }
        () => (Verdict::Green, format!("{every}.")),
    };
    draft.conclude("significance", verdict, text, &["coefficient"]);
}

fn residuals(draft: &mut Draft) {
    let smallest = |ids: &[&str]| {
        ids.iter().filter_map(|id| draft.p_value("residuals_holm", &of_test(id))).reduce(f64::min)
    };
    let Some(p) = smallest(&RESIDUAL_TESTS) else {
        return draft.conclude(
            "residuals",
            Verdict::Undefined,
            "Not tested: the fit is perfect.",
            &["breusch_godfrey"],
        );
    };
    let faults = [
        ("are correlated over time", &RESIDUAL_TESTS[..2]),
        ("vary in size with the predictors", &RESIDUAL_TESTS[2..]),
    ];
    let found = faults.into_iter().filter_map(|(fault, ids)| {
        smallest(ids)
            .filter(|&p| draft.policy.judge_p(p) > Verdict::Green)
            .map(|p| format!("{fault} ({})", p_is(p)))
    });
    let text = match &found.collect::<Vec<_>>()[..] {
        [] => format!(
            "There is no evidence that the errors are correlated over time or vary in size (adjusted {}).",
            p_is(p)
        ),
        found => {
            format!("The errors {}, so the model's p-values and intervals are unreliable.", listed(found))
        }
    };
    draft.conclude("residuals", draft.policy.judge_p(p), text, &["residuals_holm"]);
}

fn stationarity(draft: &mut Draft, model: &Model) {
    let whole = Scope::default();
    let is_open = |name: &&String| {
        draft.get("adf_fuller", &of_factor(name)).is_some_and(|test| test.verdict != Verdict::Green)
    };
    let open: Vec<String> = model.series().map(|series| series.0).filter(is_open).cloned().collect();
    if open.is_empty() {
        let text = "Every series is stationary: a unit root is rejected for the target and each predictor.";
        return draft.conclude("stationarity", Verdict::Green, text, &["adf_fuller"]);
    }
    let start = format!("A unit root cannot be ruled out for {}", listed(&open));
    let power = draft.value("adf_power", &whole).map_or(String::new(), |power| {
        format!(
            " With {} the test recognises a persistent stationary series {:.0}% of the time.",
            counted(model.target.len(), "period"),
            100.0 * power
        )
    });
    let related =
        draft.p_value("engle_granger", &whole).filter(|&p| draft.policy.judge_p(p) > Verdict::Green);
    let (verdict, text) = match related {
        Some(p) => (
            Verdict::Info,
            format!(
                "{start}, but the residuals look stationary (Engle-Granger, {}), which speaks against a spurious fit.",
                p_is(p)
            ),
        ),
        None => {
            (Verdict::Amber, format!("{start}, nor for the residuals, so the fit may be spurious.{power}"))
        }
    };
    draft.conclude("stationarity", verdict, text, &["adf_fuller", "engle_granger", "adf_power"]);
}

fn out_of_time(draft: &mut Draft, model: &Model) {
    let whole = Scope::default();
    if model.held_out == 0 {
        let cause = if model.options.hold_out_periods.is_some() {
            "no period is held out"
        } else {
            "there are too few periods to hold any out"
        };
        return draft.conclude("out of time", Verdict::Undefined, format!("Not tested: {cause}."), &[]);
    }
    draft.conclude_from("out of time", &whole, &["chow_forecast", "out_of_time_rmse", "naive_rmse"], |draft, test| {
        let (error, naive) = (draft.value("out_of_time_rmse", &whole)?, draft.value("naive_rmse", &whole)?);
        let errors = format!(
            "Fitted without the last {}, the model misses {} by {} (RMSE), and repeating the last value by {}.",
            counted(model.held_out, "period"),
            agreeing(model.held_out, "it", "them"),
            number(error),
            number(naive),
        );
        let p = p_is(test.p_value?);
        let (verdict, judgement) = match test.verdict {
            Verdict::Info => (Verdict::Info, format!("With the earlier residuals the test of a break is unreliable ({p}).")),
            Verdict::Green if error > naive => (Verdict::Info, format!("There is no evidence of a break ({p}), but no gain over that either.")),
            Verdict::Green => (Verdict::Green, format!("There is no evidence of a break ({p}).")),
            verdict => (verdict, format!("The relation has changed ({p}).")),
        };
        Some((verdict, format!("{errors} {judgement}")))
    });
}

fn other_designs(draft: &mut Draft, rivals: &[(String, Scope)]) {
    let errors: Vec<_> = rivals
        .iter()
        .filter_map(|(name, scope)| Some((draft.value("out_of_time_rmse", scope)?, name)))
        .collect();
    let best = errors.iter().min_by(|a, b| a.0.total_cmp(&b.0));
    let Some(((error, name), own)) = best.zip(draft.value("out_of_time_rmse", &Scope::default())) else {
        return;
    };
    let tried = counted(errors.len(), "other design");
    // A design that coincides with the model differs from it by rounding only.
    let text = match *error < own * (1.0 - 1e-9) {
        true => format!(
            "The best of {tried} is \"{name}\", with an error of {}. So few periods cannot show that it is better.",
            number(*error)
        ),
        false => format!("None of {tried} forecasts the held-out periods better."),
    };
    draft.conclude("other designs", Verdict::Info, text, &["out_of_time_rmse"]);
}

fn forecasts(draft: &mut Draft, scenarios: &Scenarios) {
    let Some((period, last)) = scenarios.scopes(None).pop() else { return };
    let under = |name: &String| {
        Some(format!(
            "{} under {name}",
            figure(draft.get("forecast", &last.with("scenario", name))?, Unit::Number)?
        ))
    };
    let forecasts: Vec<String> = scenarios.names.iter().filter_map(under).collect();
    let mut text = format!("The forecast for period {period} is {}.", listed(&forecasts));
    let weighted = draft.value("weighted_forecast", &last);
    if let Some(weighted) = weighted {
        text += &format!(" Weighted, it is {}.", number(weighted));
    }
    if !scenarios.beyond_history.is_empty() {
        text += &format!(
            " The scenarios take {} beyond anything in the history.",
            listed(&scenarios.beyond_history)
        );
    }
    draft.conclude(
        "scenarios",
        Verdict::Info,
        text,
        &["forecast", "weighted_forecast"][..1 + usize::from(weighted.is_some())],
    );
}
