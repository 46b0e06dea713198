//! The charts and tables of a scorecard.

use cv_core::Curve;
use cv_report::{Axis, Chart, Grid, Mark, Scope, Unit};

use super::build::Built;
use super::card::{Card, of_bin};
use super::performance::of_development;
use super::shift::Shifts;
use crate::draft::{Draft, Pick, categories};
use crate::stability;

pub(super) fn lay_out(
    draft: &mut Draft,
    card: &Card,
    built: Option<&Built>,
    curves: Vec<(&str, Curve)>,
    shifts: &Shifts,
) {
    performance(draft, card, curves);
    points(draft, card);
    built.into_iter().for_each(|built| selection(draft, built));
    draft.section("Shift");
    stability::lay_out(draft, "Scores against the reference's", "Score", &shifts.score_bins, "Reference");
    let columns = [
        ("Coefficient", "dummy_coefficient", Pick::Value),
        ("Shift", "coefficient_shift", Pick::Value),
        ("To first order", "coefficient_shift_first_order", Pick::Value),
    ];
    draft.table("The effect of the transfer on a model of dummies", "Term", &shifts.dummies, &columns);
    draft.table(
        "The model rebuilt on its own predictions",
        "Factor",
        &card.scopes(),
        &[("Drift", "woe_drift", Pick::Value)],
    );
}

fn performance(draft: &mut Draft, card: &Card, curves: Vec<(&str, Curve)>) {
    let (whole, factors) = (Scope::default(), card.scopes());
    draft.section("Performance");
    if !curves.is_empty() {
        let share = |title: &str| Axis::Linear(title.into(), Unit::Percent);
        let chart = Chart::new("ROC curves", share("Non-defaulters rejected"), share("Defaulters caught"));
        let chart = chart.with("Chance", Mark::Guide, [(0.0, 0.0), (1.0, 1.0)]);
        draft.chart(
            curves.into_iter().fold(chart, |chart, (name, curve)| chart.with(name, Mark::Line, curve.points)),
        );
    }
    let chart = Chart::new(
        "What each factor can move",
        categories("Factor", &factors),
        Axis::Linear("Range of points".into(), Unit::Number),
    );
    draft.chart(chart.with("Range of points", Mark::Bars, draft.points("points_range", &factors)));
    let columns = [
        ("Rows", "mean_pd", Pick::Count),
        ("Default rate", "default_rate", Pick::Value),
        ("Mean PD", "mean_pd", Pick::Value),
        ("AUC", "auc", Pick::Value),
        ("Interval", "auc", Pick::Interval),
        ("The bank's AUC", "auc_bank", Pick::Value),
    ];
    draft.table(
        "By sample",
        "Sample",
        &[("Development".into(), of_development()), ("Test".into(), whole.clone())],
        &columns,
    );
    draft.list("On the test rows", &whole, &["ranking", "delong", "kendall", "refit_shift"]);
    let columns = [
        ("Range of points", "points_range", Pick::Value),
        ("Information value", "information_value", Pick::Value),
        ("PSI", "psi", Pick::Value),
    ];
    Draft::headline(draft.table("The scorecard's factors", "Factor", &factors, &columns));
}

fn points(draft: &mut Draft, card: &Card) {
    draft.section("Points");
    let columns = [
        ("Rows fitted", "default_rate", Pick::Count),
        ("Default rate", "default_rate", Pick::Value),
        ("Weight of evidence", "woe", Pick::Value),
        ("Points", "points", Pick::Value),
        ("After a refit", "refitted_points", Pick::Value),
    ];
    for factor in card.points().characteristics() {
        let bins: Vec<_> = factor
            .attributes
            .iter()
            .map(|bin| (bin.label.clone(), of_bin(&factor.name, &bin.label)))
            .collect();
        draft.table(&factor.name, "Bin", &bins, &columns);
    }
}

pub(super) fn selection(draft: &mut Draft, built: &Built) {
    draft.section("Regression");
    let columns = [
        ("Marginal information", "selection_step", Pick::Value),
        ("p-value", "selection_step", Pick::PValue),
    ];
    draft.table("The selection", "Step", &built.steps, &columns);
    let mut grid = Grid::new("Factors that were left out", &["Factor", "Why"]);
    grid.rows.extend(built.left_out.iter().map(|(name, reason)| vec![name.into(), reason.into()]));
    Draft::headline(draft.grid(grid).filter(|_| built.coefficients.is_empty()));
    let columns = [("Coefficient", "coefficient", Pick::Value), ("Interval", "coefficient", Pick::Interval)];
    draft.table("Coefficients", "Term", &built.coefficients, &columns);
}
