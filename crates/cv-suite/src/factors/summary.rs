//! The summary of the factors, which come strongest first.

use cv_report::{Finding, Verdict};

use super::Recorded;
use crate::draft::Draft;
use crate::words::{counted, listed, number, percent};

/// The information value below which practice reads a factor as telling nothing.
const WEAK: f64 = 0.02;

pub(super) fn conclude(draft: &mut Draft, factors: &[Recorded]) {
    let names = |draft: &Draft, id: &str, test: &dyn Fn(&Finding) -> bool| -> Vec<String> {
        let chosen = factors.iter().filter(|factor| draft.get(id, &factor.scope).is_some_and(test));
        chosen.map(|factor| factor.name.clone()).collect()
    };
    let strongest = &factors[0];
    draft.conclude_from("strength", &strongest.scope, &["information_value"], |draft, finding| {
        let weak =
            names(draft, "information_value", &|finding| finding.value.is_some_and(|value| value < WEAK));
        let weak = if weak.is_empty() { String::new() } else { format!(" Below {WEAK}: {}.", listed(&weak)) };
        let (all, name, value) = (counted(factors.len(), "factor"), &strongest.name, number(finding.value?));
        Some((Verdict::Info, format!("Of {all}, {name} has the highest information value, {value}.{weak}")))
    });

    let reversed = names(draft, "auc", &|auc| auc.upper.is_some_and(|upper| upper < 0.5));
    if !reversed.is_empty() {
        let text = format!("The reference's bins now rank risk the wrong way for {}.", listed(&reversed));
        draft.conclude("direction", Verdict::Amber, text, &["auc"]);
    }

    if let Some((share, name, _)) = largest(draft, factors, "missing_share") {
        let gaps = names(draft, "missing_share", &|finding| finding.value > Some(0.0)).len();
        let text = match gaps {
            0 => "No value is missing.".to_owned(),
            _ => format!(
                "Values are missing in {}, most in {name} ({}).",
                counted(gaps, "factor"),
                percent(share)
            ),
        };
        draft.conclude("completeness", Verdict::Info, text, &["missing_share"]);
    }

    if let Some((psi, name, verdict)) = largest(draft, factors, "psi") {
        let shifted = names(draft, "psi", &|finding| finding.verdict > Verdict::Green);
        let words = if shifted.is_empty() {
            "No factor has shifted".into()
        } else {
            format!("Shifted: {}", listed(&shifted))
        };
        let text = format!("{words}. The highest PSI against the reference is {}, for {name}.", number(psi));
        draft.conclude("stability", verdict, text, &["psi"]);
    }
}

fn largest<'a>(draft: &Draft, factors: &'a [Recorded], id: &str) -> Option<(f64, &'a str, Verdict)> {
    let found = factors.iter().filter_map(|factor| {
        let finding = draft.get(id, &factor.scope)?;
        Some((finding.value?, &factor.name[..], finding.verdict))
    });
    found.max_by(|a, b| a.0.total_cmp(&b.0))
}
