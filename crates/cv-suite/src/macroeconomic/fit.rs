//! The coefficients, their signs and their importance.

use cv_core::{Alternative, Result};
use cv_fli::{Equation, Sign, importance, variance_inflation};
use cv_report::{Scope, Verdict};

use super::model::Model;
use crate::draft::Draft;
use crate::groups::of_factor;

pub(super) fn record(draft: &mut Draft, model: &Model) -> Result<()> {
    let (fit, n, confidence) = (&model.fit.fit, model.rows(), draft.levels.confidence);
    let mut at = draft.at(&Scope::default(), n);
    at.value("r_squared", Ok(fit.r_squared));
    at.value("adjusted_r_squared", Ok(fit.adjusted_r_squared));
    at.value("residual_std_error", Ok(fit.residual_std_error));
    at.unjudged("f_test", fit.f_test());
    for (name, scope) in model.coefficients() {
        let mut at = draft.at(&scope, n);
        let finding = at.estimate("coefficient", fit.coefficients.estimate(&name, confidence));
        if let Ok(test) = fit.coefficients.test(&name, 0.0, Alternative::TwoSided) {
            (finding.statistic, finding.df) = (Some(test.statistic), fit.coefficients.df);
            (finding.p_value, finding.alternative) = (Some(test.p_value), Some(test.alternative));
        }
    }
    for measure in importance(&model.design, &model.scores)? {
        let mut at = draft.at(&of_factor(&measure.name), n);
        at.value("standardised_coefficient", Ok(measure.dispersion));
        at.value("level_importance", Ok(measure.level));
    }
    for (name, inflation) in variance_inflation(&model.design)? {
        draft.at(&of_factor(&name), n).value("variance_inflation", Ok(inflation));
    }
    signs(draft, model)?;

    let (first, fitted) = (model.fit.first_row, model.fit.link.invert(&fit.fitted)?);
    for (i, (_, scope)) in model.periods.iter().enumerate() {
        let mut at = draft.at(scope, 1);
        at.value("observed", Ok(model.target[i]));
        if let Some(row) = i.checked_sub(first) {
            at.value("fitted", Ok(fitted[row]));
            at.value("residual", Ok(fit.residuals[row]));
        }
    }
    Ok(())
}

/// A wrong sign is a fault of the model whatever its p-value, since forecasts then run the wrong way.
fn signs(draft: &mut Draft, model: &Model) -> Result<()> {
    let coefficients = &model.fit.fit.coefficients;
    let expected: Vec<_> = model.signed().map(|term| (term.name.as_str(), term.sign)).collect();
    for check in Equation::from(coefficients).check_signs(&expected)? {
        let wrong = if check.expected == Sign::Positive { Alternative::Less } else { Alternative::Greater };
        let mut at = draft.at(&of_factor(&check.name), model.rows());
        let finding = at.unjudged("sign", coefficients.test(&check.name, 0.0, wrong));
        (finding.value, finding.verdict) =
            (Some(check.value), if check.agrees { Verdict::Green } else { Verdict::Amber });
        finding.reason = (!check.agrees).then(|| format!("it should be {}", check.expected));
    }
    draft.adjust("sign_holm", model.signed().map(|term| ("sign", of_factor(&term.name))));
    Ok(())
}
