//! What the curves and the backtest show.

use cv_lifetime::Prepayment;
use cv_report::{Scope, Unit, Verdict};

use super::LifetimeValidation;
use super::curves::Curves;
use crate::draft::Draft;
use crate::words::{amount, counted, figure, listed, number, p_is, percent};

pub(super) fn conclude(draft: &mut Draft, curves: &Curves, options: &LifetimeValidation) {
    observed(draft, curves, options);
    if draft.get("level_test", &Scope::default()).is_some() {
        overall(draft);
        let ages = 1..=curves.oldest;
        let ages: Vec<_> = ages.map(|age| (format!("at age {age}"), curves.whole.at(age))).collect();
        parts(draft, "level by age", "age", &ages);
        let groups = curves.splits.iter().flat_map(|(role, groups)| {
            groups.iter().map(move |group| (format!("in {role} {}", group.name), group.scope.clone()))
        });
        parts(draft, "level by group", "group", &groups.collect::<Vec<_>>());
    } else {
        let text = "The level is not tested. That needs --term-structure, or a PD on a row for each loan and period.";
        draft.conclude("level", Verdict::Undefined, text, &[]);
    }
    ranking(draft, curves);
}

fn observed(draft: &mut Draft, curves: &Curves, options: &LifetimeValidation) {
    let (whole, age) = (&curves.whole, curves.key_ages[curves.key_ages.len() - 1]);
    draft.conclude_from("cumulative default", &whole.at(age), &["cumulative_default"], |draft, result| {
        let (defaults, prepaid) =
            (draft.get("defaults", &whole.scope)?, draft.value("prepayments", &whole.scope)?);
        let which = match whole.curve.start {
            0 => String::new(),
            start => format!(" for a loan that is open at age {start}, before which none is observed"),
        };
        let mut text = format!(
            "Of {}, {} defaulted and {} prepaid. Cumulative default by age {age} is {}{which}",
            counted(defaults.n, "loan"),
            amount(defaults.value?),
            amount(prepaid),
            figure(result, Unit::Percent)?,
        );
        if options.prepayment == Prepayment::Censored {
            text += ", if no loan could be prepaid";
        }
        if let Some(predicted) = draft.value("predicted_default", &whole.at(age)) {
            text += &format!(", against {} predicted", percent(predicted));
        }
        Some((Verdict::Info, text + "."))
    });
}

/// Whether the PDs are too low, and the defaults against the expected ones in words.
fn miss(draft: &Draft, scope: &Scope) -> Option<(bool, String)> {
    let (defaults, expected) =
        (draft.value("tested_defaults", scope)?, draft.value("expected_defaults", scope)?);
    let ratio =
        draft.value("level_test", scope).map_or(String::new(), |ratio| format!(", a ratio of {ratio:.2}"));
    Some((
        defaults > expected,
        format!("{} against {} expected{ratio}", counted(defaults as u64, "default"), number(expected)),
    ))
}

fn side(is_low: bool) -> &'static str {
    if is_low { "too low" } else { "too high" }
}

fn overall(draft: &mut Draft) {
    let whole = Scope::default();
    draft.conclude_from("level", &whole, &["level_test", "expected_defaults"], |draft, test| {
        let ((is_low, counts), p) = (miss(draft, &whole)?, p_is(test.p_value?));
        let text = match test.verdict {
            Verdict::Green => format!("There is no evidence that the PDs are off over all ages together: {counts} ({p})."),
            _ => format!("The PDs are {} over all ages together: {counts} ({p}). The test does not allow for the credit cycle.", side(is_low)),
        };
        Some((test.verdict, text))
    });
}

/// The line on the ages or the groups, each named as "at age 3" or "in grade B".
fn parts(draft: &mut Draft, area: &str, noun: &str, scopes: &[(String, Scope)]) {
    let tested = draft.by_adjusted_p("holm", scopes);
    let Some(&(p, place, scope)) = tested.first() else { return };
    let (verdict, Some((is_low, counts))) = (draft.verdict("holm", scope), miss(draft, scope)) else {
        return;
    };
    let mut text = match verdict {
        Verdict::Green => format!(
            "Taken by itself, no {noun} shows that the PDs are too low or too high ({} tested).",
            amount(tested.len() as f64)
        ),
        _ => format!(
            "The PDs are {} {place}: {counts} ({}, adjusted for the number of tests).",
            side(is_low),
            p_is(p)
        ),
    };
    for wanted in [true, false] {
        let is_off = |scope: &Scope| {
            draft.verdict("holm", scope) > Verdict::Green
                && miss(draft, scope).is_some_and(|miss| miss.0 == wanted)
        };
        let others: Vec<String> =
            tested[1..].iter().filter(|other| is_off(other.2)).map(|other| other.1.to_owned()).collect();
        if !others.is_empty() {
            text += &format!(
                " They are {}{} {}.",
                if wanted == is_low { "also " } else { "" },
                side(wanted),
                listed(&others)
            );
        }
    }
    draft.conclude(area, verdict, text, &["holm"]);
}

fn ranking(draft: &mut Draft, curves: &Curves) {
    let has_interval =
        |&&age: &&u32| draft.get("time_auc", &curves.whole.at(age)).is_some_and(|auc| auc.lower.is_some());
    let Some(&age) = curves.key_ages.iter().rfind(has_interval).or(curves.key_ages.last()) else { return };
    let scope = curves.whole.at(age);
    draft.conclude_from("ranking", &scope, &["time_auc", "time_brier"], |draft, auc| {
        let mut text = format!("The AUC for default by age {age} is {}", figure(auc, Unit::Number)?);
        let (verdict, words) = match auc.lower.zip(auc.upper) {
            None => (Verdict::Info, ", from too few loans for an interval."),
            Some(_) if auc.value == Some(0.5) && auc.std_error == Some(0.0) => {
                (Verdict::Info, ", as every loan has the same prediction.")
            }
            Some((_, upper)) if upper < 0.5 => {
                (Verdict::Red, ", so the loans that defaulted were ranked as the safer ones.")
            }
            Some((lower, _)) if lower <= 0.5 => {
                (Verdict::Amber, ", which does not show that the ranking is better than chance.")
            }
            Some(_) => match draft.policy.judge_auc(auc.value?) {
                Verdict::Info | Verdict::Green => (Verdict::Green, ", so the ranking is better than chance."),
                verdict => (verdict, ", which is below the policy's threshold."),
            },
        };
        text += words;
        if let [Some(score), Some(reference)] =
            ["time_brier", "reference_brier"].map(|id| draft.value(id, &scope).map(number))
        {
            text += &format!(" The Brier score is {score}, against {reference} without a model.");
        }
        Some((verdict, text))
    });
}
