//! The summary of the factors, which come strongest first.

use cv_core::table::{Role, Table};
use cv_report::{Finding, Scope, Verdict};

use super::Recorded;
use super::quality::CLOSE;
use crate::draft::Draft;
use crate::groups::names;
use crate::words::{counted, listed, number, p_is, percent};

/// The information value below which practice reads a factor as telling nothing.
const WEAK: f64 = 0.02;
/// The share of outliers from which a factor is named.
const OUTLYING: f64 = 0.01;

fn such(draft: &Draft, factors: &[Recorded], id: &str, test: impl Fn(&Finding) -> bool) -> Vec<String> {
    let chosen = factors.iter().filter(|factor| draft.get(id, &factor.scope).is_some_and(&test));
    chosen.map(|factor| factor.name.clone()).collect()
}

pub(super) fn strength(draft: &mut Draft, factors: &[Recorded]) {
    let strongest = &factors[0];
    let (id, rows) = match draft.value("information_value_cv", &strongest.scope) {
        Some(_) => ("information_value_cv", "on held-out rows"),
        None => ("information_value", "as fitted"),
    };
    draft.conclude_from("strength", &strongest.scope, &[id], |draft, finding| {
        let weak = such(draft, factors, id, |finding| finding.value.is_some_and(|value| value < WEAK));
        let weak = if weak.is_empty() { String::new() } else { format!(" Below {WEAK}: {}.", listed(&weak)) };
        let (all, name, value) = (counted(factors.len(), "factor"), &strongest.name, number(finding.value?));
        Some((
            Verdict::Info,
            format!("Of {all}, {name} has the highest information value {rows}, {value}.{weak}"),
        ))
    });
    let reversed = such(draft, factors, "auc", |auc| auc.upper.is_some_and(|upper| upper < 0.5));
    if !reversed.is_empty() {
        let text = format!("The reference's bins now rank risk the wrong way for {}.", listed(&reversed));
        draft.conclude("direction", Verdict::Amber, text, &["auc"]);
    }
}

pub(super) fn conclude(
    draft: &mut Draft,
    factors: &[Recorded],
    pairs: &[(String, Scope)],
    table: &Table,
    has_reference: bool,
) {
    let whole = || factors.iter().map(|factor| (factor, factor.scope.clone()));
    if let Some((factor, missing)) = largest(draft, "missing_share", whole()) {
        let text = match such(draft, factors, "missing_share", |finding| finding.value > Some(0.0)).len() {
            0 => "No value is missing.".to_owned(),
            gaps => format!(
                "Values are missing in {}, most in {} ({}).",
                counted(gaps, "factor"),
                factor.name,
                percent(missing.value.unwrap_or_default())
            ),
        };
        draft.conclude("completeness", Verdict::Info, text, &["missing_share"]);
    }
    quality(draft, factors);
    collinearity(draft, factors, pairs);
    if let Some((factor, psi)) = largest(draft, "psi", whole()) {
        let shifted = such(draft, factors, "psi", |finding| finding.verdict > Verdict::Green);
        let words = if shifted.is_empty() {
            "No factor has shifted".into()
        } else {
            format!("Shifted: {}", listed(&shifted))
        };
        let text = format!(
            "{words}. The highest PSI against the reference is {}, for {}.",
            number(psi.value.unwrap_or_default()),
            factor.name
        );
        draft.conclude("stability", psi.verdict, text, &["psi"]);
    }
    representativeness(draft, factors);
    let periods = names(table, Role::Period);
    let by_period = || {
        factors.iter().flat_map(|factor| {
            periods.iter().map(move |period| (factor, factor.scope.with(Role::Period.name(), period)))
        })
    };
    if let Some((factor, psi)) = largest(draft, "psi", by_period()) {
        let mut shifted: Vec<String> = by_period()
            .filter(|(_, scope)| draft.verdict("psi", scope) > Verdict::Green)
            .map(|found| found.0.name.clone())
            .collect();
        shifted.dedup();
        let base = if has_reference { "the reference" } else { &periods[0] };
        let words = if shifted.is_empty() {
            format!("No factor has shifted against {base} in any period")
        } else {
            format!("Shifted against {base} in some period: {}", listed(&shifted))
        };
        let chance = if psi.reason.is_some() { ", which so few rows could show by chance" } else { "" };
        let text = format!(
            "{words}. The highest PSI is {}, for {}{}{chance}.",
            number(psi.value.unwrap_or_default()),
            factor.name,
            crate::groups::when(&psi.scope)
        );
        draft.conclude("over time", psi.verdict, text, &["psi"]);
    } else if !has_reference && draft.get("information_value", &factors[0].scope).is_none() {
        crate::stability::lacks_base(draft);
    }
}

fn quality(draft: &mut Draft, factors: &[Recorded]) {
    let faults = [
        ("Constant", such(draft, factors, "constant", |finding| finding.value == Some(1.0))),
        ("Words among the numbers", such(draft, factors, "word_share", |_| true)),
        (
            "More than 1% outliers",
            such(draft, factors, "outlier_share", |finding| finding.value > Some(OUTLYING)),
        ),
    ];
    let mut sentences: Vec<String> = faults
        .iter()
        .filter(|fault| !fault.1.is_empty())
        .map(|(fault, names)| format!("{fault}: {}.", listed(names)))
        .collect();
    let duplicates = draft.value("duplicate_rows", &Scope::default()).filter(|&rows| rows > 0.0);
    sentences.extend(duplicates.map(|rows| {
        format!("The file has {} with the same values as an earlier one.", counted(rows as u64, "row"))
    }));
    if !sentences.is_empty() {
        draft.conclude("data quality", Verdict::Info, sentences.join(" "), &["constant", "duplicate_rows"]);
    }
}

fn collinearity(draft: &mut Draft, factors: &[Recorded], pairs: &[(String, Scope)]) {
    let close = pairs.iter().filter_map(|(names, scope)| {
        Some((names, draft.value("correlation", scope).filter(|value| value.abs() >= CLOSE)?))
    });
    let close: Vec<String> =
        close.map(|(names, correlation)| format!("{names} ({correlation:.2})")).collect();
    let is_combined =
        |finding: &Finding| finding.reason.as_ref().is_some_and(|reason| reason.contains("combination"));
    let inflated =
        such(draft, factors, "vif", |finding| finding.verdict > Verdict::Green || is_combined(finding));
    let more = if close.len() > 3 {
        format!("; and {}", counted(close.len() - 3, "more pair"))
    } else {
        String::new()
    };
    let sentences = [
        (!close.is_empty())
            .then(|| format!("Closely correlated: {}{more}.", close[..close.len().min(3)].join("; "))),
        (!inflated.is_empty())
            .then(|| format!("The other factors explain 90% or more of {}.", listed(&inflated))),
    ];
    if sentences.iter().any(Option::is_some) {
        draft.conclude(
            "correlation",
            Verdict::Info,
            sentences.into_iter().flatten().collect::<Vec<_>>().join(" "),
            &["vif"],
        );
    }
}

fn representativeness(draft: &mut Draft, factors: &[Recorded]) {
    draft.conclude_from(
        "representative",
        &Scope::default(),
        &["sample_classifier", "holm"],
        |draft, finding| {
            let words = match (finding.verdict, &finding.reason) {
                (Verdict::Green, None) => "A classifier cannot tell the file from the reference",
                (Verdict::Green, _) => "The file differs from the reference, but little",
                _ => "The file differs from the reference",
            };
            let differ = such(draft, factors, "holm", |finding| finding.verdict > Verdict::Green);
            let differ = if differ.is_empty() {
                String::new()
            } else {
                format!(" Significantly different: {}.", listed(&differ))
            };
            let p = finding.p_value.map_or(String::new(), |p| format!(", {}", p_is(p)));
            Some((finding.verdict, format!("{words} (held-out AUC {:.3}{p}).{differ}", finding.value?)))
        },
    );
}

/// The result with the worst verdict, and among those the largest value.
fn largest<'a>(
    draft: &Draft,
    id: &str,
    scopes: impl Iterator<Item = (&'a Recorded, Scope)>,
) -> Option<(&'a Recorded, Finding)> {
    let found = scopes.filter_map(|(factor, scope)| {
        Some((factor, draft.get(id, &scope).filter(|finding| finding.value.is_some())?))
    });
    let worst = found.max_by(|a, b| {
        (a.1.verdict, a.1.value).partial_cmp(&(b.1.verdict, b.1.value)).unwrap_or(std::cmp::Ordering::Equal)
    });
    worst.map(|(factor, finding)| (factor, finding.clone()))
}
