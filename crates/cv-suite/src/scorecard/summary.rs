//! The conclusions about a scorecard.

use cv_report::{Scope, Unit, Verdict};

use super::ScorecardValidation;
use super::build::Built;
use super::card::Card;
use super::performance::of_development;
use super::samples::Samples;
use super::shift::Shifts;
use crate::draft::Draft;
use crate::words::{agreeing, counted, figure, listed, number, p_is, percent};

pub(super) fn conclude(
    draft: &mut Draft,
    card: &Card,
    built: Option<&Built>,
    samples: &Samples,
    shifts: &Shifts,
    options: &ScorecardValidation,
) {
    factors(draft, card, built);
    discrimination(draft, samples);
    challenger(draft, built.is_some());
    draft.conclude_from("score stability", &Scope::default(), &["psi"], |_, psi| {
        let state = if psi.verdict == Verdict::Green { "are stable" } else { "have shifted" };
        Some((
            psi.verdict,
            format!("The scores {state} against the reference's (PSI {}).", number(psi.value?)),
        ))
    });
    drift(draft, card);
    draft.conclude_from("refit", &Scope::default(), &["refit_shift", "mean_pd", "default_rate"], |draft, shift| {
        let [pd, rate] = ["mean_pd", "default_rate"].map(|id| draft.value(id, &Scope::default()).map(percent));
        let (pd, rate, points) = (pd?, rate?, number(shift.value?));
        let text = format!("The file's mean PD is {pd} and its default rate {rate}. A refit to it would move a score by {points} points on average, in part by chance.");
        Some((Verdict::Info, text))
    });
    if let Some(((shift, term), transfer)) =
        draft.largest("coefficient_shift", &shifts.dummies).zip(options.transfer.as_ref())
    {
        let change = format!(
            "If {} {} grew by {} at the cost of {}",
            transfer.factor,
            transfer.to,
            percent(transfer.growth),
            transfer.from
        );
        let text = format!("{change}, the coefficient of {term} would move most, by {}.", number(shift));
        draft.conclude("transfer", Verdict::Info, text, &["coefficient_shift"]);
    }
    if let Some((drift, factor)) = draft.largest("woe_drift", &card.scopes()) {
        let text = format!(
            "After {} on the model's own predictions, a weight of evidence of {factor} has moved by {}. Dummies would not move.",
            counted(options.rebuilds, "rebuild"),
            number(drift),
        );
        draft.conclude("replication", Verdict::Info, text, &["woe_drift"]);
    }
}

pub(super) fn nothing_selected(draft: &mut Draft) {
    let text = "No factor separates defaults well enough to enter, so there is no scorecard. --predictors forces some in.";
    draft.conclude("scorecard", Verdict::Undefined, text, &[]);
}

/// The result that is largest in size among some scopes, with the name of its scope.
fn factors(draft: &mut Draft, card: &Card, built: Option<&Built>) {
    let (names, whole) = (card.factor_names(), Scope::default());
    let factors = format!("{} ({})", counted(names.len(), "factor"), listed(&names));
    let text = match (built, draft.get("mean_pd", &of_development()), draft.get("mean_pd", &whole)) {
        (Some(built), Some(fitted), _) => {
            let chosen = if built.steps.is_empty() {
                String::new()
            } else {
                format!(", chosen from {}", built.candidates)
            };
            format!("The scorecard has {factors}{chosen}, and is fitted to {}.", counted(fitted.n, "row"))
        }
        (.., Some(scored)) => {
            let mean = scored.value.map_or(String::new(), |pd| format!(" Their mean PD is {}.", percent(pd)));
            format!("The saved scorecard of {factors} is applied to {}.{mean}", counted(scored.n, "row"))
        }
        _ => return,
    };
    draft.conclude("scorecard", Verdict::Info, text, &["points"]);
    if let Some(reversed) = built.map(|built| &built.reversed).filter(|reversed| !reversed.is_empty()) {
        let overlap = agreeing(reversed.len(), "It may overlap", "They may overlap");
        let text = format!(
            "The safer bins of {} get fewer points than the riskier ones. {overlap} with another factor.",
            listed(reversed)
        );
        draft.conclude("signs", Verdict::Amber, text, &["coefficient", "points"]);
    }
}

fn discrimination(draft: &mut Draft, samples: &Samples) {
    let (whole, fitted) = (Scope::default(), draft.value("auc", &of_development()).map(number));
    if draft.get("auc", &whole).is_none() {
        let cause = if samples.test.is_some() { "the file has no outcomes" } else { "no rows are held out" };
        let flattered = fitted.map_or(String::new(), |auc| {
            format!(" The AUC of {auc} on the development rows flatters the scorecard.")
        });
        return draft.conclude(
            "discrimination",
            Verdict::Undefined,
            format!("Not tested: {cause}.{flattered}"),
            &[],
        );
    }
    draft.conclude_from("discrimination", &whole, &["ranking", "auc"], |draft, test| {
        let (auc, p) = (draft.get("auc", &whole)?, p_is(test.p_value?));
        let rows = if samples.is_later {
            format!("the file's {}", counted(auc.n, "row"))
        } else {
            counted(auc.n, "held-out row")
        };
        let fitted = fitted.map_or(String::new(), |auc| format!(", against {auc} on the development rows"));
        let judgement = match (test.verdict, auc.verdict) {
            (Verdict::Green, Verdict::Amber | Verdict::Red) => "That is below the policy's floor.".to_owned(),
            (Verdict::Green, _) => format!("It ranks better than chance ({p})."),
            _ => format!("The data do not show that it ranks better than chance ({p})."),
        };
        let text =
            format!("On {rows} the scorecard's AUC is {}{fitted}. {judgement}", figure(auc, Unit::Number)?);
        Some((test.verdict.max(auc.verdict), text))
    });
}

fn challenger(draft: &mut Draft, is_built: bool) {
    let scope =
        if draft.get("delong", &of_development()).is_some() { of_development() } else { Scope::default() };
    draft.conclude_from("challenger", &scope, &["delong", "auc_bank"], |draft, gain| {
        let start = if gain.verdict == Verdict::Green {
            "There is no evidence that the scorecard"
        } else {
            "The scorecard"
        };
        let text = format!(
            "{start} ranks better than the bank's model, whose AUC is {}: the gain is {}, {}.",
            number(draft.value("auc_bank", &scope)?),
            figure(gain, Unit::Number)?,
            p_is(gain.p_value?),
        );
        Some((gain.verdict, text))
    });
    draft.conclude_from("agreement", &scope, &["kendall"], |_, tau| {
        let card = if is_built { "rebuilt" } else { "saved" };
        let text = format!(
            "The {card} scorecard and the bank's model have a rank correlation (Kendall's τ-b) of {}.",
            number(tau.value?)
        );
        Some((Verdict::Info, text))
    });
}

fn drift(draft: &mut Draft, card: &Card) {
    let factors = card.scopes();
    let Some((psi, name)) = draft.largest("psi", &factors) else { return };
    let shifted = factors.iter().filter(|(_, scope)| draft.verdict("psi", scope) > Verdict::Green);
    let start = match &Vec::from_iter(shifted.map(|factor| factor.0.clone()))[..] {
        [] => "No factor has".to_owned(),
        shifted => format!("The distribution of {} has", listed(shifted)),
    };
    let text =
        format!("{start} shifted since the development. The largest PSI is {}, for {name}.", number(psi));
    draft.conclude("factor stability", draft.policy.judge_psi(psi), text, &["psi"]);
}
