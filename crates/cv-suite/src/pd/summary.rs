//! The conclusions on a PD model. Each rests on one named test, of the latest period.

use cv_report::{Scope, Verdict};

use super::portfolio::Portfolio;
use crate::draft::Draft;
use crate::words::{amount, counted, fall, listed, p_is, percent};

pub(super) fn conclude(draft: &mut Draft, portfolio: &Portfolio) {
    let (scope, when) = (&portfolio.focus().scope, &portfolio.when());
    discrimination(draft, scope, when);
    auc_change(draft, scope);
    challenger(draft, scope);
    calibration(draft, scope, when);
    grades(draft, portfolio, scope);
    over_time(draft, portfolio);
}

fn discrimination(draft: &mut Draft, scope: &Scope, when: &str) {
    draft.conclude_from("discrimination", scope, &["auc", "mann_whitney"], |draft, finding| {
        let auc = finding.value?;
        let interval = finding
            .lower
            .zip(finding.upper)
            .map_or(String::new(), |(lower, upper)| format!(" ({lower:.3} to {upper:.3})"));
        let (verdict, words) = match draft.verdict("mann_whitney", scope) {
            _ if auc < 0.5 && finding.upper.is_some_and(|upper| upper < 0.5) => {
                (Verdict::Red, "the model ranks risk the wrong way round")
            }
            Verdict::Undefined => (Verdict::Red, "the model gives everyone the same rank"),
            Verdict::Green if finding.verdict > Verdict::Green => {
                (finding.verdict, "better than chance, but below the policy's floor")
            }
            Verdict::Green => (Verdict::Green, "the model ranks risk better than chance"),
            _ => (
                finding.verdict.max(Verdict::Amber),
                "the data do not show that the model ranks better than chance",
            ),
        };
        Some((verdict, format!("AUC {auc:.3}{interval}{when}: {words}.")))
    });
}

fn auc_change(draft: &mut Draft, scope: &Scope) {
    draft.conclude_from("change in AUC", scope, &["auc_change"], |_, finding| {
        Some((finding.verdict, fall(finding)?))
    });
}

fn challenger(draft: &mut Draft, scope: &Scope) {
    draft.conclude_from("challenger", scope, &["delong"], |draft, finding| {
        let (lead, p) = (finding.value?, p_is(finding.p_value?));
        let words = match finding.p_value? < draft.policy.p_amber {
            false => "Neither model ranks significantly better",
            true if lead > 0.0 => "The model ranks better than the challenger",
            true => "The challenger ranks better",
        };
        Some((finding.verdict, format!("{words}: the AUCs differ by {:.3} (DeLong, {p}).", lead.abs())))
    });
}

fn calibration(draft: &mut Draft, scope: &Scope, when: &str) {
    let is_correlated = draft.get("correlated_portfolio", scope).is_some();
    let (id, name) =
        if is_correlated { ("correlated_portfolio", "with correlation") } else { ("jeffreys", "Jeffreys") };
    draft.conclude_from("calibration", scope, &[id], |draft, finding| {
        let [defaults, rate, pd] = ["defaults", "default_rate", "mean_pd"].map(|id| draft.value(id, scope));
        let facts = format!(
            "{} of {} defaulted{when}, {} against a mean PD of {}",
            amount(defaults?),
            amount(finding.n as f64),
            percent(rate?),
            percent(pd?)
        );
        let reach = draft.value("detectable_pd", scope).filter(|_| !is_correlated);
        let words = match finding.verdict {
            Verdict::Green if conservatism(draft, scope) < draft.policy.p_amber => {
                "the PDs are conservative".to_owned()
            }
            Verdict::Green => {
                "no underestimation shows".to_owned()
                    + &reach
                        .map_or(String::new(), |rate| format!(", and a true rate of {} would", percent(rate)))
            }
            _ => {
                "the PDs are too low".to_owned()
                    + &miss(draft, scope).map_or(String::new(), |miss| format!(", with {miss}"))
            }
        };
        Some((finding.verdict, format!("{facts}: {words} ({name}, {}).", p_is(finding.p_value?))))
    });
}

/// The chance of so few defaults, under the correlation if one was given.
fn conservatism(draft: &Draft, scope: &Scope) -> f64 {
    draft.p_value(super::calibration::conservatism_id(draft, scope), scope).unwrap_or(1.0)
}

fn miss(draft: &Draft, scope: &Scope) -> Option<String> {
    Some(format!("{:.2} times the expected defaults", draft.value("observed_to_expected", scope)?))
}

fn grades(draft: &mut Draft, portfolio: &Portfolio, scope: &Scope) {
    let grades = portfolio.grade_scopes(scope);
    let tested = draft.by_adjusted_p(&grades);
    let Some(&(smallest, _, worst)) = tested.first() else { return };
    let verdict = draft.verdict("holm", worst);
    let failing: Vec<String> = tested
        .iter()
        .filter(|test| test.0 < draft.policy.p_amber)
        .map(|&(_, name, scope)| {
            draft
                .value("observed_to_expected", scope)
                .map_or(name.to_owned(), |ratio| format!("{name} ({ratio:.1} times its PD)"))
        })
        .collect();
    let mut text = match failing.len() {
        0 => format!(
            "No underestimation shows in any of {}, allowing for their number (Holm, {}).",
            counted(tested.len(), "grade"),
            p_is(smallest)
        ),
        count => format!(
            "Underestimated: grade{} {} (Holm, {}).",
            if count > 1 { "s" } else { "" },
            listed(&failing),
            p_is(smallest)
        ),
    };
    let chances: Vec<f64> = grades.iter().map(|(_, scope)| conservatism(draft, scope)).collect();
    let adjusted = grades.iter().zip(cv_calib::holm(&chances).unwrap_or_default());
    let safe: Vec<String> =
        adjusted.filter(|(_, p)| *p < draft.policy.p_amber).map(|(grade, _)| grade.0.clone()).collect();
    if !safe.is_empty() {
        text += &format!(" Conservative: {}.", listed(&safe));
    }
    draft.conclude("grades", verdict, text, &["holm"]);
}

fn over_time(draft: &mut Draft, portfolio: &Portfolio) {
    draft.conclude_from("across periods", &Scope::default(), &["normal_test_t"], |draft, finding| {
        let is_above = |scope: &&Scope| draft.value("observed_to_expected", scope).is_some_and(|ratio| ratio > 1.0);
        let above = portfolio.periods.iter().map(|period| &period.scope).filter(is_above).count();
        let words = if finding.verdict > Verdict::Green { "the PDs are persistently too low" } else { "no persistent underestimation shows" };
        let (periods, p) = (counted(finding.n, "period"), p_is(finding.p_value?));
        Some((finding.verdict, format!("Defaults exceeded the forecast in {above} of {periods}: {words} (normal test with Student's t, {p}).")))
    });
}
