//! The population stability index, as every validation records and shows it.

use std::collections::HashMap;

use cv_core::Result;
use cv_core::sampling::Sampling;
use cv_core::woe::EmptyBins;
use cv_mrm::{Cuts, Psi};
use cv_report::{Axis, Chart, Finding, Mark, Scope, Unit, Verdict};

use crate::draft::{Draft, Pick, categories, part};
use crate::groups::when;
use crate::words::number;

pub(crate) const SMOOTHING: EmptyBins = EmptyBins::Add(0.5);

/// A bin's name, its rows and their weight.
pub(crate) type Size = (String, u64, f64);

/// The index of two samples' bins by name. Names that only the base has come last.
pub(crate) fn of_sizes(current: &[Size], base: &[Size]) -> Result<Psi> {
    let by_name = [current, base]
        .map(|sample| sample.iter().map(|bin| (&bin.0, (bin.1, bin.2))).collect::<HashMap<_, _>>());
    let only_base = base.iter().filter(|bin| !by_name[0].contains_key(&bin.0));
    let names: Vec<&String> = current.iter().chain(only_base).map(|bin| &bin.0).collect();
    let [current, base]: [(Vec<u64>, Vec<f64>); 2] =
        by_name.map(|sample| names.iter().map(|name| sample.get(name).copied().unwrap_or_default()).unzip());
    let mut psi = cv_mrm::psi_weighted((&current.0, &current.1), (&base.0, &base.1), SMOOTHING)?;
    psi.bins.iter_mut().zip(names).for_each(|(bin, name)| bin.label.clone_from(name));
    Ok(psi)
}

/// The rows and the weight in each of some named bins.
pub(crate) fn sizes(
    names: Vec<String>,
    sampling: &Sampling,
    bin: impl Fn(usize) -> usize + Sync,
) -> Vec<Size> {
    let totals = sampling.totals(names.len(), bin, |row| [sampling.copies(row), sampling.weight(row)]);
    names.into_iter().zip(totals).map(|(name, [rows, weight])| (name, rows as u64, weight)).collect()
}

pub(crate) fn deciles(values: &[f64], weights: Option<&[f64]>) -> Result<Cuts> {
    weights
        .map_or_else(|| Cuts::quantiles(values, 10), |weights| Cuts::weighted_quantiles(values, weights, 10))
}

/// The index of two samples of numbers, over the base's deciles.
pub(crate) fn of_values(current: (&[f64], &Sampling), base: (&[f64], &Sampling)) -> Result<Psi> {
    let cuts = deciles(base.0, base.1.weights())?;
    let [current, base] =
        [current, base].map(|(values, sampling)| sizes(cuts.labels(), sampling, |row| cuts.bin(values[row])));
    of_sizes(&current, &base)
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

/// Records whether an index could be chance.
pub(crate) fn test(draft: &mut Draft, scope: &Scope, n: u64, psi: &Result<Psi>) {
    let add = |sizes: [f64; 2], bin: &cv_mrm::PsiBin| {
        [sizes[0] + bin.current as f64, sizes[1] + bin.reference as f64]
    };
    draft
        .at(scope, n)
        .unjudged("psi_test", part(psi, |psi| psi.homogeneity_test(psi.bins.iter().fold([0.0; 2], add))));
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
