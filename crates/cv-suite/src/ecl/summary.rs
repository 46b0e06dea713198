//! What the stages, the recomputation and the losses show.

use cv_lifetime::Stage;
use cv_report::{Scope, Unit, Verdict};

use super::EclValidation;
use super::losses::Cohort;
use super::recomputation::Recomputed;
use super::stages;
use super::staging::Staging;
use crate::draft::Draft;
use crate::groups::when;
use crate::words::{amount, counted, figure, listed, p_is, percent};

pub(super) fn conclude(
    draft: &mut Draft,
    staging: &Staging,
    recomputed: Option<&Recomputed>,
    cohort: Option<&Cohort>,
    options: &EclValidation,
) {
    rates(draft, staging, options.horizon);
    warning(draft, staging);
    moves(draft, staging);
    match recomputed {
        Some(recomputed) => recomputation(draft, recomputed, options.tolerance),
        None => draft.conclude(
            "recomputation",
            Verdict::Undefined,
            "The ECL is not recomputed. That needs --term-structure.",
            &[],
        ),
    }
    match cohort {
        Some(cohort) => losses(draft, cohort),
        None => draft.conclude(
            "losses",
            Verdict::Undefined,
            "The allowance is not backtested. That needs one row a loan with values for ecl and loss.",
            &[],
        ),
    }
}

fn rates(draft: &mut Draft, staging: &Staging, horizon: u32) {
    let whole = Scope::default();
    let is_reversed = draft.verdict("stage_reversal_test", &whole) > Verdict::Green;
    let based_on = [if is_reversed { "stage_reversal_test" } else { "stage_test" }, "stage_ratio"];
    draft.conclude_from("staging", &whole, &based_on, |draft, test| {
        let p = p_is(test.p_value?);
        let rate = |stage: Stage| draft.value("default_rate", &stages::scope(&whole, stage)).map(percent);
        let claim = match test.verdict {
            _ if is_reversed => "Stage 2 defaults less often than Stage 1, so the rule that moves loans there picks the wrong ones",
            Verdict::Green => "Stage 2 defaults more often than Stage 1, as it should",
            _ => "The data do not show that Stage 2 defaults more often than Stage 1",
        };
        let window = match &staging.pooled[..] {
            [] => String::new(),
            dates => format!(" within {} of {}", counted(horizon, "month"), listed(dates)),
        };
        let ratio = draft.get("stage_ratio", &whole).and_then(|ratio| figure(ratio, Unit::Number));
        let ratio = ratio.map_or(String::new(), |ratio| format!(", a ratio of {ratio}"));
        Some((test.verdict, format!("{claim} ({p}). The default rates{window} are {} in Stage 2 and {} in Stage 1{ratio}.", rate(Stage::Two)?, rate(Stage::One)?)))
    });
}

fn warning(draft: &mut Draft, staging: &Staging) {
    let whole = Scope::default();
    draft.conclude_from(
        "warning",
        &whole,
        &["straight_from_stage_1", "median_warning"],
        |draft, straight| {
            let share = figure(straight, Unit::Percent)?;
            let mut text =
                format!("Of {}, {share} came straight from Stage 1.", counted(straight.n, "default"));
            if let Some(months) = draft.value("median_warning", &whole) {
                let bound =
                    if draft.value("warnings_cut_short", &whole) > Some(0.0) { "at least " } else { "" };
                text += &format!(
                    " The others had been in Stage 2 for a median of {bound}{months} month{}.",
                    if months == 1.0 { "" } else { "s" }
                );
            }
            if let Some((_, gap @ 2..)) = staging.gaps {
                text +=
                    &format!(" A warning of less than {gap} months can fall between two reporting dates.");
            }
            Some((Verdict::Info, text))
        },
    );
    draft.conclude_from("arrears", &staging.latest, &["arrears_only_share"], |_, share| {
        let text = format!(
            "Of {} in Stage 2{}, {} are there by arrears alone.",
            counted(share.n, "loan"),
            when(&staging.latest),
            percent(share.value?)
        );
        Some((Verdict::Info, text))
    });
}

fn moves(draft: &mut Draft, staging: &Staging) {
    let Some((least, most)) = staging.gaps else { return };
    let moves = [
        (Stage::One, Stage::Two, "moved to"),
        (Stage::Two, Stage::One, "returned to"),
        (Stage::Two, Stage::Three, "defaulted into"),
    ];
    let words = |&(from, to, verb): &(Stage, Stage, &str)| {
        Some(format!(
            "{} of {from} {verb} {to}",
            percent(draft.value("stage_move", &stages::move_scope(from, to))?)
        ))
    };
    let moves: Vec<String> = moves.iter().filter_map(words).collect();
    let gap = if least == most { counted(most, "month") } else { format!("{least} to {most} months") };
    if !moves.is_empty() {
        draft.conclude(
            "stage moves",
            Verdict::Info,
            format!("In the {gap} from one date to the next, {}.", listed(&moves)),
            &["stage_move"],
        );
    }
}

fn recomputation(draft: &mut Draft, recomputed: &Recomputed, tolerance: f64) {
    let whole = Scope::default();
    let based_on = [draft.first_of(&["ecl_difference", "recomputed_ecl"], &whole), "gross_difference"];
    draft.conclude_from("recomputation", &whole, &based_on, |draft, _| {
        let (total, date) = (amount(draft.value("recomputed_ecl", &whole)?), when(&recomputed.date));
        let Some(booked) = draft.value("booked_ecl", &whole).map(amount) else {
            let loans = counted(recomputed.rows.len(), "loan");
            return Some((Verdict::Info, format!("The recomputed ECL of {loans}{date} is {total}. The file has no booked amount to compare it with.")));
        };
        let (difference, gross) = (draft.get("ecl_difference", &whole)?, draft.get("gross_difference", &whole)?);
        let (verdict, miss, limit) = (difference.verdict.max(gross.verdict), difference.value?, percent(tolerance));
        // Stage 3 often holds most of the allowance, and would hide an error in another stage.
        let off = stages::scopes(&whole).into_iter().find(|(_, scope)| draft.verdict("ecl_difference", scope) > Verdict::Green);
        if let Some((stage, scope)) = off.filter(|_| verdict == Verdict::Green) {
            let (own_booked, own) = (amount(draft.value("booked_ecl", &scope)?), amount(draft.value("recomputed_ecl", &scope)?));
            let text = format!(
                "The booked ECL of {booked}{date} agrees with the recomputed {total} in total, but {stage} has {own_booked} booked against {own} recomputed, which differ by more than {limit}."
            );
            return Some((Verdict::Amber, text));
        }
        let mut text = match verdict {
            Verdict::Green => return Some((verdict, format!("The booked ECL of {booked}{date} agrees with the recomputed {total}. The loans' differences sum to no more than {limit} of it, or to rounding."))),
            Verdict::Amber => format!(
                "The booked ECL of {booked}{date} agrees with the recomputed {total} only because errors cancel. Without their signs, the loans' differences sum to {}, which is more than {limit} of it.",
                amount(gross.value?)
            ),
            _ => format!(
                "The booked ECL of {booked}{date} is {} {} the recomputed {total}{}.",
                amount(miss.abs()),
                if miss > 0.0 { "below" } else { "above" },
                draft.value("relative_difference", &whole).map_or(String::new(), |share| format!(", which is {} of it where {limit} is allowed", percent(share.abs()))),
            ),
        };
        let parts = stages::scopes(&whole).into_iter().filter_map(|(name, scope)| Some((draft.value("gross_difference", &scope)?, name)));
        let (_, stage) = parts.max_by(|a, b| a.0.total_cmp(&b.0))?;
        text += &format!(" {stage} differs most");
        if let Some((loan, _, scope)) = recomputed.listed.first() {
            text += &format!(", and the largest single difference is {} for the loan {loan}", amount(draft.value("ecl_difference", scope)?.abs()));
        }
        Some((verdict, text + "."))
    });
}

fn losses(draft: &mut Draft, cohort: &Cohort) {
    let tested = draft.by_adjusted_p("holm", &cohort.parts);
    let is_short = |scope: &Scope| draft.value("loss_ratio", scope) > Some(1.0);
    let failed = || tested.iter().filter(|part| draft.verdict("holm", part.2) > Verdict::Green);
    // A shortfall matters more than a surplus, however much clearer that is.
    let worst = failed().find(|part| is_short(part.2)).or(failed().next()).map(|part| (part.1, part.2));
    let (name, scope) = worst.unwrap_or((&cohort.parts[0].0, &cohort.parts[0].1));
    let (is_short, verdict) = (is_short(scope), draft.verdict("holm", scope));
    draft.conclude_from("losses", scope, &["loss_test", "holm", "loss_ratio"], |draft, _| {
        let which = format!("{}{}", if *scope == Scope::default() { String::new() } else { format!(" of {name}") }, when(&cohort.date));
        let figures = format!(
            "The loans lost {} against {} booked, a ratio of {}.",
            amount(draft.value("realised_loss", scope)?),
            amount(draft.value("expected_loss", scope)?),
            figure(draft.get("loss_ratio", scope)?, Unit::Number)?,
        );
        let p = p_is(draft.p_value("holm", scope)?) + if tested.len() > 1 { ", adjusted for the number of tests" } else { "" };
        Some(match verdict {
            Verdict::Green => {
                let sides = if cohort.is_two_sided { "too low or too high" } else { "too low" };
                (verdict, format!("There is no evidence that the allowance{which} was {sides} ({p}). {figures}"))
            }
            _ if is_short => (verdict, format!("The allowance{which} was too low ({p}). {figures} The test does not allow for the credit cycle.")),
            _ => (Verdict::Amber, format!("The allowance{which} was too high ({p}), unless losses that it covers are still to come. {figures}")),
        })
    });
}
