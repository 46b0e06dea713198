//! The overview, and a section for each factor.

use cv_report::{Axis, Cell, Chart, Grid, Mark, Scope, Unit};

use super::Recorded;
use crate::draft::{Draft, Pick, categories};

pub(super) fn lay_out(draft: &mut Draft, factors: &[Recorded]) {
    let rows: Vec<(String, Scope)> =
        factors.iter().map(|factor| (factor.name.clone(), factor.scope.clone())).collect();
    draft.section("Overview");
    compare(draft, "Information value by factor", "Factor", "Information value", "information_value", &rows);
    let columns = [
        ("Information value", "information_value", Pick::Value),
        ("AUC", "auc", Pick::Value),
        ("AUC by value", "auc_by_value", Pick::Value),
        ("Missing", "missing_share", Pick::Value),
        ("PSI", "psi", Pick::Value),
        ("PSI by decile", "psi_by_decile", Pick::Value),
    ];
    draft.table("Factors", "Factor", &rows, &columns).into_iter().for_each(|grid| grid.is_headline = true);
    let is_compared = draft.table("The reference", "Factor", &in_reference(&rows), &columns).is_some();
    draft.text(format!(
        "The bins are monotonic, and were fitted to the {}. A factor looks a little stronger on the rows that its bins came from.",
        if is_compared { "reference" } else { "file itself" }
    ));
    factors.iter().for_each(|factor| section(draft, factor));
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
        let rows = draft.get("default_rate", scope).map_or(0, |rate| rate.n);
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
