//! The population stability index, as every validation records and shows it.

use cv_core::Result;
use cv_core::woe::EmptyBins;
use cv_mrm::{Cuts, Psi};
use cv_report::{Axis, Chart, Finding, Mark, Scope, Unit, Verdict};

use crate::draft::{Draft, Pick, categories};
use crate::groups::when;
use crate::words::number;

pub(crate) const SMOOTHING: EmptyBins = EmptyBins::Add(0.5);

/// The index of two samples' counts by name. Names that only the base has come last.
pub(crate) fn of_counts(current: &[(String, u64)], base: &[(String, u64)]) -> Result<Psi> {
    let count =
        |sample: &[(String, u64)], name: &String| sample.iter().find(|bin| bin.0 == *name).map(|bin| bin.1);
    let only_base = base.iter().filter(|bin| count(current, &bin.0).is_none());
    let names: Vec<&String> = current.iter().chain(only_base).map(|bin| &bin.0).collect();
    let [current, base] = [current, base]
        .map(|sample| names.iter().map(|name| count(sample, name).unwrap_or(0)).collect::<Vec<_>>());
    let mut psi = cv_mrm::psi(&current, &base, SMOOTHING)?;
    psi.bins.iter_mut().zip(names).for_each(|(bin, name)| bin.label.clone_from(name));
    Ok(psi)
}

/// The index of two samples of numbers, over the base's deciles.
pub(crate) fn of_values(current: &[f64], base: &[f64]) -> Result<Psi> {
    cv_mrm::psi_numeric(current, base, &Cuts::quantiles(base, 10)?, SMOOTHING)
}

/// Records an index with its verdict.
pub(crate) fn record_index(draft: &mut Draft, id: &'static str, scope: &Scope, n: u64, psi: Result<Psi>) {
    let policy = draft.policy;
    draft.at(scope, n).add(id, psi, |id, scope, n, psi| {
        let mut finding = Finding::value(id, scope, n, psi.value);
        finding.verdict = policy.judge_psi(psi.value);
        finding.method = psi.bins.iter().any(|bin| bin.smoothed).then(|| psi.empty_bins.to_string());
        finding
    });
}

/// Records an index and its bins, which the scope names by `key`, and returns the bins' scopes.
pub(crate) fn record(
    draft: &mut Draft,
    scope: &Scope,
    n: u64,
    key: &str,
    psi: Result<Psi>,
) -> Vec<(String, Scope)> {
    let bins = psi.as_ref().map_or(Vec::new(), |psi| psi.bins.clone());
    record_index(draft, "psi", scope, n, psi);
    let filled = bins.into_iter().filter(|bin| bin.current + bin.reference > 0);
    let record = |bin: cv_mrm::PsiBin| {
        let scope = scope.with(key, &bin.label);
        let mut at = draft.at(&scope, bin.current);
        at.value("share", Ok(bin.current_share));
        at.value("base_share", Ok(bin.reference_share));
        at.value("psi_contribution", Ok(bin.contribution));
        (bin.label, scope)
    };
    filled.map(record).collect()
}

/// The chart and the table of an index's bins.
pub(crate) fn lay_out(draft: &mut Draft, title: &str, key: &str, bins: &[(String, Scope)], base: &str) {
    let chart = Chart::new(title, categories(key, bins), Axis::Linear("Share".into(), Unit::Percent));
    let chart = chart.with(base, Mark::Bars, draft.points("base_share", bins));
    draft.chart(chart.with("Under review", Mark::Bars, draft.points("share", bins)));
    let columns = [
        (base, "base_share", Pick::Value),
        ("Under review", "share", Pick::Value),
        ("Part of the PSI", "psi_contribution", Pick::Value),
    ];
    draft.table(title, key, bins, &columns);
}

pub(crate) fn conclude(draft: &mut Draft, scope: &Scope, base: &str) {
    draft.conclude_from("stability", scope, &["psi"], |_, finding| {
        let words = match finding.verdict {
            Verdict::Green => "is stable",
            Verdict::Amber => "has shifted",
            _ => "has shifted far",
        };
        let smoothed = if finding.method.is_some() { "; a bin is empty on one side" } else { "" };
        Some((
            finding.verdict,
            format!(
                "The population{} {words} against {base} (PSI {}{smoothed}).",
                when(scope),
                number(finding.value?)
            ),
        ))
    });
}

/// Says that a file without outcomes has nothing to be compared with either.
pub(crate) fn lacks_base(draft: &mut Draft) {
    draft.conclude(
        "stability",
        Verdict::Undefined,
        "Not tested: it needs --reference, or a column of periods.",
        &[],
    );
}
