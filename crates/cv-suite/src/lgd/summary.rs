//! The conclusions on an LGD model. Each rests on one named test, of the latest period.

use cv_lgd::ecb::Parameter;
use cv_report::{Scope, Unit, Verdict};

use super::facilities::File;
use super::pools::Pools;
use crate::draft::Draft;
use crate::groups::when;
use crate::words::{amount, counted, named, number, p_is};

pub(super) fn conclude(
    draft: &mut Draft,
    file: &File,
    pools: &Pools,
    parameter: Parameter,
    can_reject: bool,
) {
    let scope = &file.focus().scope;
    level(draft, scope, parameter);
    by_pool(draft, pools, parameter);
    let ranking = if draft.is_robust { "spearman_test_robust" } else { "spearman_test" };
    draft.conclude_from("ranking", scope, &[ranking, "gauc"], |draft, finding| {
        let (rho, p) = (draft.value("spearman", scope)?, p_is(finding.p_value?));
        let gauc = draft.value("gauc", scope).map_or(String::new(), |gauc| format!("gAUC {gauc:.3}, "));
        let (verdict, words) = match finding.verdict {
            Verdict::Green => (Verdict::Green, "the model ranks better than chance"),
            _ if finding.p_value? > 1.0 - draft.policy.p_red => {
                (Verdict::Red, "the model ranks the wrong way round")
            }
            other => (other, "the data do not show that the model ranks better than chance"),
        };
        Some((verdict, format!("{gauc}Spearman's rho {rho:.3}: {words} ({p}).")))
    });
    // The ECB's test takes facilities as independent.
    if file.focus().drawn().sampling().is_ok_and(|sampling| sampling.is_simple()) {
        draft.conclude_from("change in gAUC", scope, &["gauc_change"], |_, finding| {
            Some((finding.verdict, crate::words::fall(finding, "ECB test")?))
        });
    }
    let (id, name) = match draft.get("squared_error_test_robust", scope) {
        Some(_) => ("squared_error_test_robust", "robust test"),
        None if can_reject && draft.p_value("rmse", scope).is_some() => ("rmse", "bootstrap"),
        None => ("squared_error_test", "Welch"),
    };
    draft.conclude_from("errors", scope, &[id], |draft, finding| {
        let [now, before] = [scope, &Scope::reference()].map(|scope| draft.value("rmse", scope).map(number));
        let words =
            if finding.verdict > Verdict::Green { "the errors have grown" } else { "no significant growth" };
        Some((
            finding.verdict,
            format!(
                "RMSE {} against {} in the reference: {words} ({name}, {}).",
                now?,
                before?,
                p_is(finding.p_value?)
            ),
        ))
    });
}

fn level(draft: &mut Draft, scope: &Scope, parameter: Parameter) {
    let unit = if parameter == Parameter::Ead { Unit::Amount } else { Unit::Percent };
    let (id, name) = if draft.is_robust { ("t_test_robust", "robust t-test") } else { ("t_test", "t-test") };
    draft.conclude_from("level", scope, &[id], |draft, finding| {
        let [predicted, realised] = ["mean_predicted", "mean_realised"].map(|id| draft.value(id, scope).map(|mean| unit.format(mean)));
        let words = match (finding.verdict > Verdict::Green, finding.value? > 0.0) {
            (true, true) => "the predictions are too low",
            (true, false) => "the predictions are too high",
            (false, _) if parameter == Parameter::Elbe => "there is no evidence of a bias",
            (false, _) => "there is no evidence that the predictions are too low",
        };
        let (n, when, p) = (amount(finding.n as f64), when(scope), p_is(finding.p_value?));
        Some((finding.verdict, format!("Realised {parameter} {} against {} predicted, on {n} facilities{when}: {words} ({name}, {p}).", realised?, predicted?)))
    });
}

fn by_pool(draft: &mut Draft, pools: &Pools, parameter: Parameter) {
    let id = if draft.is_robust { "holm_robust" } else { "holm" };
    let (tested, noun) = (draft.by_adjusted_p(id, &pools.groups), pools.heading.to_lowercase());
    let (fault, faulty) =
        if parameter == Parameter::Elbe { ("bias", "Biased") } else { ("underestimation", "Underestimated") };
    let (mut verdict, mut sentences) = (Verdict::Undefined, Vec::new());
    if let Some(&(smallest, _, _)) = tested.first() {
        let failing = tested.iter().filter(|test| test.0 < draft.policy.p_amber);
        let (failing, p): (Vec<String>, _) =
            (failing.map(|test| test.1.to_owned()).collect(), p_is(smallest));
        verdict = draft.policy.judge_p(smallest);
        sentences.push(match failing.len() {
            0 => format!(
                "There is no evidence of {fault} in any of the {}, allowing for their number (Holm, {p}).",
                counted(tested.len(), &noun)
            ),
            _ => format!("{faulty}: {} (Holm, {p}).", named(&noun, &failing)),
        });
    }

    // Equal errors have no t-test, yet several of one sign are no chance.
    let is_off = |scope: &Scope| {
        let (realised, predicted) =
            (draft.get("mean_realised", scope)?, draft.value("mean_predicted", scope)?);
        let error = realised.value? - predicted;
        let error = if parameter == Parameter::Elbe { error.abs() } else { error };
        Some(error > 1e-12 * predicted.abs() && 0.5_f64.powf(realised.n as f64) < draft.policy.p_amber)
    };
    let untested = pools.groups.iter().filter(|(_, scope)| draft.p_value(id, scope).is_none());
    let (off, others): (Vec<_>, Vec<_>) = untested.partition(|(_, scope)| is_off(scope) == Some(true));
    let [off, others] =
        [off, others].map(|groups| groups.iter().map(|group| group.0.clone()).collect::<Vec<_>>());
    if !off.is_empty() {
        verdict = if verdict == Verdict::Red { verdict } else { Verdict::Amber };
        sentences.push(format!("{faulty} by the same amount on every facility: {}.", named(&noun, &off)));
    }
    if !others.is_empty() {
        sentences.push(format!("Not tested: {}.", named(&noun, &others)));
    }
    if !sentences.is_empty() {
        draft.conclude(&format!("{noun}s"), verdict, sentences.join(" "), &[id]);
    }
}
