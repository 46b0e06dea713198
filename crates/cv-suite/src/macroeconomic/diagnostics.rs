//! The assumptions behind the regression: its errors, and the stationarity of its series.

use cv_core::simulate::Simulation;
use cv_core::{Alternative, Autocorrelation, Result, TestResult};
use cv_fli::{
    BreuschPagan, Design, DickeyFuller, Lags, Regression, Trend, UnitRootTable, engle_granger, jarque_bera,
};
use cv_report::{Finding, Scope, Verdict};

use super::history;
use super::model::Model;
use crate::draft::{Draft, part};
use crate::groups::of_factor;

/// The tests of the residuals that are judged together.
pub(super) const RESIDUAL_TESTS: [&str; 3] = ["durbin_watson", "breusch_godfrey", "breusch_pagan"];
const POWER_DRAWS: u64 = 2000;

pub(super) fn of_test(id: &str) -> Scope {
    Scope::default().with("test", id)
}

/// The [`RESIDUAL_TESTS`] of a regression on the model's columns.
fn tests(model: &Model, design: &Design, scores: &[f64]) -> Vec<(&'static str, Result<TestResult>)> {
    let (regression, df) = (|| Regression::new(design, scores), design.rows() - design.names().len());
    let tests = [
        // A lag of the target pulls this statistic towards 2.
        (model.options.autoregressive == 0).then(|| regression().durbin_watson(Alternative::Greater)),
        Some(regression().breusch_godfrey((df / 4).clamp(1, 4))),
        Some(regression().breusch_pagan(BreuschPagan::Koenker)),
    ];
    RESIDUAL_TESTS.into_iter().zip(tests).filter_map(|(id, test)| Some((id, test?))).collect()
}

pub(super) fn residuals(draft: &mut Draft, model: &Model) {
    let whole = Scope::default();
    let mut at = draft.at(&whole, model.rows());
    for (id, test) in tests(model, &model.design, &model.scores) {
        at.unjudged(id, test);
    }
    at.unjudged("jarque_bera", jarque_bera(&model.fit.fit.residuals));

    let tested = RESIDUAL_TESTS.into_iter().filter_map(|id| Some((id, draft.p_value(id, &whole)?)));
    let (ids, p_values): (Vec<&str>, Vec<f64>) = tested.unzip();
    for (id, p) in ids.into_iter().zip(cv_calib::holm(&p_values).unwrap_or_default()) {
        let (test, verdict) = (draft.get(id, &whole).cloned(), draft.policy.judge_p(p));
        let Some(mut test) = test else { continue };
        (test.id, test.scope, test.p_value, test.verdict) =
            ("residuals_holm".into(), of_test(id), Some(p), verdict);
        test.method = Some(format!("{id}, adjusted for {} tests", p_values.len()));
        draft.at(&whole, model.rows()).finding("residuals_holm", test);
    }
}

/// Whether the errors showed a fault that makes the classical tests of the model unreliable.
pub(super) fn has_faulty_errors(draft: &Draft) -> bool {
    RESIDUAL_TESTS.iter().any(|id| draft.verdict("residuals_holm", &of_test(id)) > Verdict::Green)
}

/// The same before the held-out periods, where a break in those cannot pass for such a fault.
pub(super) fn had_faulty_errors(draft: &Draft, model: &Model) -> Result<bool> {
    let rows = model.scores.len() - model.held_out;
    let tests = tests(model, &history::periods(&model.design, 0..rows)?, &model.scores[..rows]);
    let p_values: Vec<f64> = tests.into_iter().filter_map(|(_, test)| Some(test.ok()?.p_value)).collect();
    Ok(cv_calib::holm(&p_values)?.into_iter().any(|p| draft.policy.judge_p(p) > Verdict::Green))
}

pub(super) fn unit_roots(draft: &mut Draft, model: &Model, seed: u64) -> Result<()> {
    let (periods, significance) = (model.target.len(), draft.levels.significance);
    let asymptotic = DickeyFuller::new(Trend::Constant).lags(Lags::Fixed(1));
    let tabulated = asymptotic.table(UnitRootTable::Fuller);
    for (name, values) in model.series() {
        let mut at = draft.at(&of_factor(name), periods as u64);
        let finding = at.unjudged("adf", asymptotic.test(values).map(|found| found.test));
        finding.value = finding.statistic;
        if !is_dummy(values) {
            at.proof("adf_fuller", tabulated.test(values).map(|found| found.test));
        }
    }
    let power = tabulated.power(
        periods,
        Autocorrelation::new(0.9)?,
        significance,
        Simulation::new(POWER_DRAWS, seed)?,
    );
    let levels = model.lagged()?;
    let target = model.fit.link.apply(&model.target[periods - levels.rows()..]);
    let mut at = draft.at(&Scope::default(), periods as u64);
    at.add("adf_power", power, Finding::simulated);
    at.unjudged(
        "engle_granger",
        part(&target, |target| Ok(engle_granger(&levels, target, Lags::Fixed(1))?.test)),
    );
    Ok(())
}

/// A series of two values marks events, and cannot wander.
fn is_dummy(values: &[f64]) -> bool {
    let mut others = values.iter().filter(|&&value| value != values[0]);
    others.next().is_none_or(|second| others.all(|value| value == second))
}
