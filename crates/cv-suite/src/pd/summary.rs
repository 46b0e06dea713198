//! The conclusions on a PD model. Each rests on one named test, of the latest period.

use cv_report::{Scope, Verdict};

use super::calibration::{BANDS, conservatism_id};
use super::dependence::Dependence;
use super::portfolio::Portfolio;
use super::segments;
use crate::draft::Draft;
use crate::words::{amount, counted, named, p_is, percent};

pub(super) fn conclude(draft: &mut Draft, portfolio: &Portfolio, dependence: &Dependence) {
    let (scope, when) = (&portfolio.focus().scope, &portfolio.when());
    discrimination(draft, scope, when);
    auc_change(draft, scope);
    challenger(draft, scope);
    calibration(draft, portfolio, scope, when);
    grades(draft, portfolio, scope);
    segments::conclude(draft, portfolio);
    over_time(draft, portfolio, dependence);
    trend(draft, portfolio);
}

/// The robust form of a result if conclusions rest on those.
fn chosen(draft: &Draft, classical: &'static str, robust: &'static str) -> &'static str {
    if draft.is_robust { robust } else { classical }
}

fn discrimination(draft: &mut Draft, scope: &Scope, when: &str) {
    let based_on = [chosen(draft, "auc", "auc_robust"), chosen(draft, "mann_whitney", "ranking_robust")];
    draft.conclude_from("discrimination", scope, &based_on, |draft, finding| {
        let auc = finding.value?;
        let interval = finding
            .lower
            .zip(finding.upper)
            .map_or(String::new(), |(lower, upper)| format!(" ({lower:.3} to {upper:.3})"));
        let (verdict, words) = match draft.verdict(based_on[1], scope) {
            _ if auc < 0.5 && finding.upper.is_some_and(|upper| upper < 0.5) => {
                (Verdict::Red, "the model ranks risk the wrong way round")
            }
            Verdict::Undefined if auc == 0.5 => (Verdict::Red, "the model gives everyone the same rank"),
            Verdict::Green if finding.verdict < Verdict::Amber && finding.lower.is_some_and(|lower| lower <= 0.5) => {
                (Verdict::Green, "a one-sided test finds the model better than chance, but only just, as the interval reaches 0.5")
            }
            Verdict::Green if finding.verdict > Verdict::Green => {
                (finding.verdict, "better than chance, but below the policy's floor")
            }
            Verdict::Green if finding.verdict == Verdict::Green => {
                (Verdict::Green, "the model ranks risk better than chance, and meets the policy's floor")
            }
            Verdict::Green => (
                Verdict::Green,
                "the model ranks risk better than chance. No AUC floor is set, so green means only that",
            ),
            _ => (
                finding.verdict.max(Verdict::Amber),
                "the data do not show that the model ranks better than chance",
            ),
        };
        Some((verdict, format!("AUC {auc:.3}{interval}{when}: {words}.")))
    });
}

fn auc_change(draft: &mut Draft, scope: &Scope) {
    let id = draft.first_of(&["auc_change_robust", "auc_change"], scope);
    draft.conclude_from("change in AUC", scope, &[id], |_, finding| {
        Some((
            finding.verdict,
            crate::words::fall(finding, if id == "auc_change" { "ECB test" } else { "robust test" })?,
        ))
    });
}

fn challenger(draft: &mut Draft, scope: &Scope) {
    draft.conclude_from(
        "challenger",
        scope,
        &[chosen(draft, "delong", "delong_robust")],
        |draft, finding| {
            let (lead, p) = (finding.value?, p_is(finding.p_value?));
            let words = match finding.p_value? < draft.policy.p_amber {
                false => "Neither model ranks significantly better",
                true if lead > 0.0 => "The model ranks better than the challenger",
                true => "The challenger ranks better",
            };
            Some((finding.verdict, format!("{words}: the AUCs differ by {:.3} (DeLong, {p}).", lead.abs())))
        },
    );
}

fn calibration(draft: &mut Draft, portfolio: &Portfolio, scope: &Scope, when: &str) {
    let is_correlated = draft.get("correlated_portfolio", scope).is_some();
    let (id, name) = match (draft.is_robust, is_correlated) {
        (true, true) => ("calibration_robust", "robust test with correlation"),
        (true, false) => ("calibration_robust", "robust test"),
        (false, true) => ("correlated_portfolio", "with correlation"),
        (false, false) => ("jeffreys", "Jeffreys"),
    };
    draft.conclude_from("calibration", scope, &[id], |draft, finding| {
        let [rate, pd] = ["default_rate", "mean_pd"].map(|id| draft.value(id, scope).map(percent));
        let (defaults, weighted) = (
            portfolio.focus().total().defaults as f64,
            if portfolio.is_sampled() { "a weighted " } else { "" },
        );
        let facts = format!(
            "{} of {} defaulted{when}, {weighted}{} against a mean PD of {}",
            amount(defaults),
            amount(finding.n as f64),
            rate?,
            pd?
        );
        let test = format!("({name}, {})", p_is(finding.p_value?));
        let reach = draft
            .value("detectable_pd_robust", scope)
            .or(draft.value("detectable_pd", scope).filter(|_| !is_correlated));
        let words = match finding.verdict {
            Verdict::Green if conservatism(draft, scope) < draft.policy.p_amber => {
                format!("The PDs are conservative {test}.")
            }
            Verdict::Green => {
                let reach = reach.map(|rate| {
                    format!(" The test would usually detect a true rate of {} or more.", percent(rate))
                });
                format!("There is no evidence that the PDs are too low {test}.{}", reach.unwrap_or_default())
            }
            _ => {
                let miss = draft
                    .value("observed_to_expected", scope)
                    .map(|ratio| format!(", with {ratio:.2} times the expected defaults"));
                format!("The PDs are too low{} {test}.", miss.unwrap_or_default())
            }
        };
        Some((finding.verdict, format!("{facts}. {words}")))
    });
}

/// The chance of so few defaults, under the correlation if one was given.
fn conservatism(draft: &Draft, scope: &Scope) -> f64 {
    draft.p_value(conservatism_id(draft, scope), scope).unwrap_or(1.0)
}

/// The grades, or without them the deciles of the PD, which show its shape.
fn grades(draft: &mut Draft, portfolio: &Portfolio, scope: &Scope) {
    let (area, noun, grades) = match portfolio.grades.is_empty() {
        true => (
            "shape",
            "PD decile",
            (1..=BANDS).map(|band| (band.to_string(), scope.with("bin", band))).collect(),
        ),
        false => ("grades", "grade", portfolio.grade_scopes(scope)),
    };
    let id = chosen(draft, "holm", "holm_robust");
    let tested = draft.by_adjusted_p(id, &grades);
    let Some(&(smallest, ..)) = tested.first().filter(|_| tested.len() > 1 || area == "grades") else {
        return;
    };
    let with_ratio = |&(_, name, scope): &(f64, &str, &Scope)| {
        draft
            .value("observed_to_expected", scope)
            .map_or(name.to_owned(), |ratio| format!("{name} ({ratio:.1} times its PD)"))
    };
    let failing: Vec<String> =
        tested.iter().filter(|test| test.0 < draft.policy.p_amber).map(with_ratio).collect();
    let (mut verdict, p) = (draft.policy.judge_p(smallest), p_is(smallest));
    let mut text = match failing.len() {
        0 => format!(
            "The PD is not significantly too low in any of the {}, allowing for their number (Holm, {p}).",
            counted(tested.len(), noun)
        ),
        _ => format!(
            "The PD is too low in {}. Allowing for the number of {noun}s, {p}.",
            named(noun, &failing)
        ),
    };
    let chances: Vec<f64> = tested.iter().map(|test| conservatism(draft, test.2)).collect();
    let adjusted: Vec<(&str, f64)> =
        tested.iter().map(|test| test.1).zip(cv_calib::holm(&chances).unwrap_or_default()).collect();
    let below = |level: f64| -> Vec<String> {
        grades
            .iter()
            .map(|grade| grade.0.clone())
            .filter(|name| adjusted.iter().any(|grade| grade.0 == name && grade.1 < level))
            .collect()
    };
    if let safe @ [_, ..] = &below(draft.policy.p_amber)[..] {
        text += &format!(" It is conservative in {}.", named(noun, safe));
    }
    // If the level is right and some PDs are far too high, others are too low, however thinly that is spread.
    if area == "shape"
        && verdict == Verdict::Green
        && !below(draft.policy.p_red).is_empty()
        && conservatism(draft, scope) > 0.5
    {
        (verdict, text) = (Verdict::Amber, text + " As the portfolio is not, the PDs have the wrong shape.");
    }
    draft.conclude(area, verdict, text, &[id]);
}

fn over_time(draft: &mut Draft, portfolio: &Portfolio, dependence: &Dependence) {
    let (whole, has_rho) =
        (Scope::default(), draft.get("correlated_portfolio", &portfolio.focus().scope).is_some());
    // The normal test allows for a factor that obligors share, but not for windows that overlap.
    let (id, name) = match (
        draft.is_robust && !has_rho,
        draft.get("normal_test_disjoint", &whole),
        &dependence.disjoint,
    ) {
        (false, Some(_), _) if draft.is_robust => {
            ("normal_test_disjoint", "normal test on the periods that do not overlap")
        }
        (true, ..) => ("long_run_test", "long-run test"),
        (_, None, Some(_)) if draft.is_robust => ("long_run_test", "long-run test, without the correlation"),
        _ => ("normal_test_t", "normal test with Student's t"),
    };
    draft.conclude_from("across periods", &whole, &[id], |draft, finding| {
        let is_above = |scope: &&Scope| draft.value("observed_to_expected", scope).is_some_and(|ratio| ratio > 1.0);
        let above = portfolio.periods.iter().map(|period| &period.scope).filter(is_above).count();
        let [rate, pd] = ["long_run_default_rate", "long_run_pd"].map(|id| draft.value(id, &whole).map(percent));
        let (verdict, words) = match finding.verdict > Verdict::Green {
            // A test that leaves out the stated correlation would take bad years for a fault.
            true if has_rho && id == "long_run_test" => (Verdict::Info, "The periods overlap, so no test can tell whether the credit cycle explains that"),
            true => (finding.verdict, "The PDs are too low over time"),
            false => (finding.verdict, "There is no evidence that the PDs are too low over time"),
        };
        let (periods, p) = (counted(portfolio.periods.len(), "period"), p_is(finding.p_value?));
        let text = format!("Defaults exceeded the forecast in {above} of {periods}, and average {} against a PD of {}. {words} ({name}, {p}).", rate?, pd?);
        Some((verdict, text))
    });
}

fn trend(draft: &mut Draft, portfolio: &Portfolio) {
    let ends = |id: &str| {
        let mut known = portfolio
            .periods
            .iter()
            .filter_map(|period| Some((period.scope.get("period")?, draft.value(id, &period.scope)?)));
        known.next().zip(known.next_back())
    };
    let (auc, level, rate) = (ends("auc"), ends("observed_to_expected"), ends("default_rate"));
    let Some(((first, _), (last, _))) = rate else { return };
    let level = match (level, rate) {
        (Some((from, to)), _) if (from.0, to.0) == (first, last) => {
            format!("defaults went from {:.2} to {:.2} times the forecast", from.1, to.1)
        }
        (_, rates) => rates.map_or(String::new(), |(from, to)| {
            format!("the default rate went from {} to {}", percent(from.1), percent(to.1))
        }),
    };
    let auc = auc.map_or(String::new(), |(from, to)| match (from.0, to.0) == (first, last) {
        true => format!(", and the AUC from {:.3} to {:.3}", from.1, to.1),
        false => format!(", and the AUC from {:.3} ({}) to {:.3} ({})", from.1, from.0, to.1, to.0),
    });
    let test = draft.get("auc_trend", &Scope::default()).and_then(|test| Some((test.verdict, test.p_value?)));
    let (verdict, words) = match test {
        Some((Verdict::Green, p)) => {
            (Verdict::Green, format!(" The AUC is not falling significantly ({}).", p_is(p)))
        }
        Some((verdict, p)) => (verdict, format!(" The AUC is falling ({}).", p_is(p))),
        None => (Verdict::Info, String::new()),
    };
    let text = format!("From {first} to {last}, {level}{auc}.{words}");
    draft.conclude("trend", verdict, text, if test.is_some() { &["auc_trend"] } else { &["default_rate"] });
}
