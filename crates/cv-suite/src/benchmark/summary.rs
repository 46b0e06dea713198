//! The conclusions about two ratings.

use cv_core::table::Role;
use cv_report::{Scope, Unit, Verdict};

use super::pairs::{SIDES, Slices};
use crate::draft::Draft;
use crate::groups::when;
use crate::words::{counted, figure, listed, number, p_is, percent};

pub(super) fn conclude(draft: &mut Draft, slices: &Slices) {
    let focus = &slices.focus;
    draft.conclude_from("agreement", focus, &["kendall", "within_one_notch"], |draft, tau| {
        let (verdict, judgement) = match tau.lower.zip(tau.upper) {
            Some((_, upper)) if upper < 0.0 => (Verdict::Red, " They rank in opposite directions."),
            Some((lower, _)) if lower <= 0.0 => (Verdict::Amber, " The data do not show that they rank alike."),
            _ => (Verdict::Info, ""),
        };
        let text = format!(
            "The two ratings of {}{} have a rank correlation (Kendall's τ-b) of {}, and {} are within one notch of each other.{judgement}",
            counted(tau.n, "obligor"),
            when(focus),
            figure(tau, Unit::Number)?,
            percent(draft.value("within_one_notch", focus)?),
        );
        Some((verdict, text))
    });
    draft.conclude_from("optimism", focus, &["tendency_test", "tendency"], |draft, test| {
        let [better, same, worse] = SIDES.map(|side| draft.value("tendency", &focus.with("side", side)));
        if same? == 1.0 {
            return Some((Verdict::Info, "The two ratings are the same for every obligor.".into()));
        }
        let shares = format!(
            "The bank's rating is the better one for {} of the obligors and the worse one for {}.",
            percent(better?),
            percent(worse?)
        );
        let judgement =
            if test.verdict == Verdict::Green { "There is no evidence that it is" } else { "It is" };
        Some((
            test.verdict,
            format!("{shares} {judgement} more often optimistic than pessimistic ({}).", p_is(test.p_value?)),
        ))
    });
    draft.conclude_from("deviation", focus, &["mean_deviation", "mean_absolute_deviation"], |draft, mean| {
        let lean = match mean.lower.zip(mean.upper) {
            Some((lower, _)) if lower > 0.0 => ", so on average the bank is the more pessimistic",
            Some((_, upper)) if upper < 0.0 => ", so on average the bank is the more optimistic",
            _ => "",
        };
        let text = format!(
            "The mean deviation in notches is {}{lean}. In either direction, the mean distance is {}.",
            figure(mean, Unit::Number)?,
            number(draft.value("mean_absolute_deviation", focus)?),
        );
        Some((Verdict::Info, text))
    });
    slices.splits.iter().for_each(|(role, parts)| by_part(draft, *role, parts));
    draft.conclude_from("challenger", focus, &["challenger_difference"], |_, difference| {
        let start = if difference.verdict == Verdict::Green { "There is no evidence that the challenger" } else { "The challenger" };
        let text = format!(
            "{start} follows the benchmark's order more closely ({}). The bank's Somers' D less the challenger's is {}.",
            p_is(difference.p_value?),
            figure(difference, Unit::Number)?,
        );
        Some((difference.verdict, text))
    });
    let whole = Scope::default();
    draft.conclude_from(
        "mapping",
        &whole,
        &["mapped_mean_pd", "mean_pd", "information_lost"],
        |draft, mapped| {
            let lost = draft.value("information_lost", &whole);
            let lost = lost.map_or(String::new(), |lost| {
                format!(", and loses {} of the information in the PDs", percent(lost))
            });
            let (own, mapped) = (percent(draft.value("mean_pd", &whole)?), percent(mapped.value?));
            Some((Verdict::Info, format!("The master scale turns the mean PD of {own} into {mapped}{lost}.")))
        },
    );
}

fn by_part(draft: &mut Draft, role: Role, parts: &[(String, Scope)]) {
    let tested = draft.by_adjusted_p("tendency_holm", parts);
    let Some(&(p, ..)) = tested.first() else { return };
    let flagged = tested.iter().filter(|test| draft.policy.judge_p(test.0) > Verdict::Green);
    let flagged: Vec<String> = flagged.map(|test| test.1.to_owned()).collect();
    let (area, place) = if role == Role::Rater { ("raters", "against") } else { ("segments", "in") };
    let adjusted = format!("{}, adjusted for {}", p_is(p), counted(tested.len(), role.name()));
    let text = match flagged.is_empty() {
        true => format!("There is no evidence that the bank is optimistic {place} any {role} ({adjusted})."),
        false => format!(
            "The bank is more often optimistic than pessimistic {place} {} ({adjusted}).",
            listed(&flagged)
        ),
    };
    draft.conclude(area, draft.policy.judge_p(p), text, &["tendency_holm"]);
}
