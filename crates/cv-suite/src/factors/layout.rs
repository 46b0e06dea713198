//! The overviews, and a section for each factor.

use cv_core::table::{Role, Table};
use cv_report::{Axis, Block, Cell, Chart, Grid, HeatMap, Mark, Scope, Unit};

use super::Recorded;
use crate::draft::{Draft, Pick, categories};
use crate::groups::names;

/// The periods that a heat map has room for.
const MAX_PERIODS: usize = 24;

pub(super) fn lay_out(draft: &mut Draft, factors: &[Recorded], pairs: &[(String, Scope)], table: &Table) {
    let rows: Vec<(String, Scope)> =
        factors.iter().map(|factor| (factor.name.clone(), factor.scope.clone())).collect();
    overview(draft, &rows);

    draft.section("By period");
    let periods = names(table, Role::Period);
    let periods = &periods[periods.len().saturating_sub(MAX_PERIODS)..];
    for (id, title, lightest, darkest) in
        [("psi", "PSI by period", 0.0, 1.5 * draft.policy.psi_red), ("auc", "AUC by period", 0.5, 0.9)]
    {
        let value =
            |scope: &Scope, period: &String| draft.value(id, &scope.with(Role::Period.name(), period));
        let shown: Vec<String> = periods
            .iter()
            .filter(|period| rows.iter().any(|row| value(&row.1, period).is_some()))
            .cloned()
            .collect();
        let row = |(name, scope): &(String, Scope)| {
            (name.clone(), shown.iter().map(|period| value(scope, period).unwrap_or(f64::NAN)).collect())
        };
        let figures: Vec<_> = rows.iter().map(row).collect();
        for figures in figures.chunks(40).filter(|_| !shown.is_empty()) {
            draft.block(Block::HeatMap(
                HeatMap::new(title, shown.clone(), figures.to_vec()).scaled(lightest, darkest),
            ));
        }
    }

    draft.section("Representativeness");
    draft.list("All factors together", &Scope::default(), &["sample_classifier"]);
    let columns = [
        ("PSI", "psi_test", Pick::Value),
        ("PSI p", "psi_test", Pick::PValue),
        ("χ² p", "representativeness", Pick::PValue),
        ("Holm p", "holm", Pick::Test),
        ("Kolmogorov-Smirnov", "ks", Pick::Value),
        ("Its p", "ks", Pick::PValue),
        ("Wasserstein", "wasserstein", Pick::Value),
    ];
    draft.table("Each factor against the reference", "Factor", &rows, &columns);

    draft.section("Data quality");
    let columns = [
        ("Missing", "missing_share", Pick::Value),
        ("Words among numbers", "word_share", Pick::Value),
        ("Outliers", "outlier_share", Pick::Value),
        ("Variance inflation", "vif", Pick::Value),
    ];
    draft.table("Data quality by factor", "Factor", &rows, &columns);
    draft.table(
        "The closest pairs",
        "Factors",
        &pairs[..pairs.len().min(15)],
        &[("Correlation", "correlation", Pick::Value)],
    );
    draft.list("Duplicates", &Scope::default(), &["duplicate_rows"]);
    factors.iter().for_each(|factor| section(draft, factor));
}

fn overview(draft: &mut Draft, rows: &[(String, Scope)]) {
    draft.section("Overview");
    let chart = Chart::new(
        "Information value by factor",
        categories("Factor", rows),
        Axis::Linear("Information value".into(), Unit::Number),
    );
    let is_compared =
        in_reference(rows).iter().any(|(_, scope)| draft.get("information_value", scope).is_some());
    let fitted =
        draft.points("information_value", &if is_compared { in_reference(rows) } else { rows.to_vec() });
    draft.chart(chart.with("As fitted", Mark::Bars, fitted).with(
        "Held out",
        Mark::Bars,
        draft.points("information_value_cv", rows),
    ));
    let columns = [
        ("Held-out information value", "information_value_cv", Pick::Value),
        ("Held-out AUC", "auc_cv", Pick::Value),
        ("Information value", "information_value", Pick::Value),
        ("AUC before binning", "auc_by_value", Pick::Value),
        ("Missing", "missing_share", Pick::Value),
        ("PSI", "psi", Pick::Value),
        ("PSI by decile", "psi_by_decile", Pick::Value),
    ];
    draft.table("Factors", "Factor", rows, &columns).into_iter().for_each(|grid| grid.is_headline = true);
    draft.table(
        "The reference",
        "Factor",
        &in_reference(rows),
        &[&[("AUC", "auc", Pick::Value)], &columns[..]].concat(),
    );
    if rows.iter().any(|(_, scope)| draft.get("information_value", scope).is_some()) {
        draft.text(match is_compared {
            true => "The bins are monotonic and were fitted to the reference, so all of the file's rows are held out.",
            false => "The bins are monotonic and were fitted to the file itself. For the held-out figures, each fifth of the obligors is judged by bins fitted to the other four.",
        });
    }
}

fn section(draft: &mut Draft, factor: &Recorded) {
    let Recorded { name, bins, .. } = factor;
    draft.section(name);
    compare(draft, &format!("Weight of evidence of {name}"), "Bin", "Weight of evidence", "woe", bins);
    let shares = Chart::new(
        format!("Shares of {name}"),
        categories("Bin", bins),
        Axis::Linear("Share".into(), Unit::Percent),
    );
    let shares = shares.with("Reference", Mark::Bars, draft.points("base_share", bins));
    draft.chart(shares.with("Under review", Mark::Bars, draft.points("share", bins)));

    let headings =
        ["Bin", "Rows", "Default rate", "Weight of evidence", "Reference's weight", "Part of the PSI"];
    let mut grid = Grid::new(format!("Bins of {name}"), &headings);
    for (label, scope) in bins {
        let rows = draft.get("default_rate", scope).or(draft.get("share", scope)).map_or(0, |rate| rate.n);
        grid.rows.push(vec![
            label.into(),
            Cell::Figure(rows as f64, Unit::Amount),
            draft.cell("default_rate", scope, Pick::Value),
            draft.cell("woe", scope, Pick::Value),
            draft.cell("woe", &scope.with("sample", "reference"), Pick::Value),
            draft.cell("psi_contribution", scope, Pick::Value),
        ]);
    }
    if draft.grid(grid).is_some() {
        draft.explain_ids(&["woe"]);
    }
}

/// Bars of a result in both samples.
fn compare(draft: &mut Draft, title: &str, key: &str, measure: &str, id: &str, scopes: &[(String, Scope)]) {
    let chart = Chart::new(title, categories(key, scopes), Axis::Linear(measure.into(), Unit::Number));
    let chart = chart.with("Reference", Mark::Bars, draft.points(id, &in_reference(scopes)));
    draft.chart(chart.with("Under review", Mark::Bars, draft.points(id, scopes)));
}

fn in_reference(scopes: &[(String, Scope)]) -> Vec<(String, Scope)> {
    scopes.iter().map(|(name, scope)| (name.clone(), scope.with("sample", "reference"))).collect()
}
