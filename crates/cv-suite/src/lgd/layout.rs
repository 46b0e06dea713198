//! The tables and charts of an LGD validation.

use cv_core::table::Role;
use cv_core::{Curve, Result};
use cv_lgd::ecb::Parameter;
use cv_lgd::{ErrorScale, concentration, distribution_curve, rec_curve};
use cv_report::{Axis, Cell, Chart, Grid, Mark, Scope, Unit};

use super::facilities::{Facilities, File};
use super::pools::Pools;
use super::workbench::METRICS;
use crate::draft::{Draft, Pick, categories};
use crate::groups::{names, scopes, when};

/// The most facilities that the scatter plot shows.
const DOTS: usize = 500;
const LEVEL: [(&str, &str, Pick); 4] = [
    ("Facilities", "mean_predicted", Pick::Count),
    ("Mean predicted", "mean_predicted", Pick::Value),
    ("Mean realised", "mean_realised", Pick::Value),
    ("t-test p", "t_test", Pick::Test),
];

pub(super) fn lay_out(
    draft: &mut Draft,
    file: &File,
    reference: Option<&Facilities>,
    pools: &Pools,
    parameter: Parameter,
) -> Result<()> {
    let unit = if parameter == Parameter::Ead { Unit::Amount } else { Unit::Percent };
    let axis = |title: &str| Axis::Linear(format!("{title} {parameter}").trim().to_owned(), unit);
    let (focus, when) = (file.focus(), &when(&file.focus().scope));
    let mut periods = scopes(&Scope::default(), Role::Period, names(file.whole.table, Role::Period));

    draft.section("Backtest");
    means(draft, "Predicted and realised by period", "Period", &periods, axis("Mean"));
    periods.push(("All".into(), Scope::default()));
    traffic_lights(draft, &periods);
    let is_sampled = super::is_sampled(focus.table);
    draft.list(
        format!("Robust tests{when}"),
        &focus.scope,
        &["t_test_robust", "spearman_test_robust", "squared_error_test_robust"],
    );
    if reference.is_none() && !is_sampled {
        draft.text("Without --reference these are left out: the F and Ansari-Bradley tests, the eight bootstrap tests, AUROC, the relative errors and the change in gAUC.");
    }
    let ids: Vec<&str> = METRICS.iter().map(|metric| metric.1).collect();
    draft.list(
        format!("Measures and tests{when}"),
        &focus.scope,
        &[&ids[..4], &["ansari_bradley_neutral", "squared_error_test"], &ids[4..]].concat(),
    );
    draft.list("The reference sample", &Scope::reference(), &[&ids[4..], &["gauc"]].concat());

    draft.section("Level");
    // These charts show each facility at equal weight.
    if !is_sampled {
        level_charts(draft, focus, when, &axis)?;
    }
    let more = [
        "mean_predicted",
        "mean_realised",
        "sign_test",
        "regression_intercept",
        "regression_slope",
        "regression_test",
    ];
    let weighted = ["loss_shortfall", "weighted_mean_error", "weighted_mae", "weighted_rmse"];
    draft.list(format!("Level{when}"), &focus.scope, &[&more[..], &weighted].concat());

    draft.section("Ranking and errors");
    if !is_sampled {
        ranking_charts(
            draft,
            focus,
            reference.filter(|reference| !super::is_sampled(reference.table)),
            when,
            unit,
        )?;
    }
    draft.list(
        format!("Ranking{when}"),
        &focus.scope,
        &["gauc", "gauc_change", "spearman_test", "concentration_ratio", "clar"],
    );

    let (key, by) = (pools.heading, pools.heading.to_lowercase());
    draft.section(&format!("{key}s"));
    means(draft, &format!("Predicted and realised by {by}{when}"), key, &pools.groups, axis("Mean"));
    let holm = if draft.is_robust {
        ("Robust Holm p", "holm_robust", Pick::Test)
    } else {
        ("Holm p", "holm", Pick::Test)
    };
    let tests = [holm, ("Homogeneity p", "homogeneity", Pick::Test)];
    let grid = draft.table(format!("By {by}{when}"), key, &pools.groups, &[&LEVEL[..], &tests].concat());
    grid.into_iter().for_each(|grid| grid.is_headline = reference.is_none());
    draft.table(
        format!("Neighbouring pools{when}"),
        "Pools",
        &pools.pairs,
        &[("Heterogeneity p", "heterogeneity", Pick::Test)],
    );

    draft.section("Segments");
    let segments = scopes(&Scope::default(), Role::Segment, names(file.whole.table, Role::Segment));
    let pooled = if file.periods.len() > 1 { ", periods pooled" } else { "" };
    means(draft, &format!("Predicted and realised by segment{pooled}"), "Segment", &segments, axis("Mean"));
    let measures =
        [("Power", "t_test", Pick::Power), ("RMSE", "rmse", Pick::Value), ("gAUC", "gauc", Pick::Value)];
    draft.table(format!("By segment{pooled}"), "Segment", &segments, &[&LEVEL[..], &measures].concat());
    Ok(())
}

fn means(draft: &mut Draft, title: &str, key: &str, rows: &[(String, Scope)], y: Axis) {
    let chart = Chart::new(title, categories(key, rows), y).with(
        "Predicted",
        Mark::Bars,
        draft.points("mean_predicted", rows),
    );
    draft.chart(chart.with("Realised", Mark::Bars, draft.points("mean_realised", rows)));
}

/// The p-values, then the power, with a row for each test and a column for each of the last periods.
fn traffic_lights(draft: &mut Draft, periods: &[(String, Scope)]) {
    for (title, pick) in [("p-values", Pick::Test), ("Power", Pick::Power)] {
        for (i, periods) in periods.rchunks(6).enumerate().rev() {
            let headings: Vec<&str> =
                ["Test"].into_iter().chain(periods.iter().map(|period| &period.0[..])).collect();
            let mut grid = Grid::new(format!("{title} of the tests"), &headings);
            grid.is_headline = i == 0 && pick == Pick::Test;
            for (_, id, name) in &METRICS[..12] {
                let cells: Vec<Cell> = periods.iter().map(|(_, scope)| draft.cell(id, scope, pick)).collect();
                if cells.iter().any(|cell| matches!(cell, Cell::Figure(..) | Cell::Judged(..))) {
                    grid.rows.push([vec![Cell::from(*name)], cells].concat());
                }
            }
            draft.grid(grid);
        }
    }
}

fn level_charts(
    draft: &mut Draft,
    focus: &Facilities,
    when: &str,
    axis: &dyn Fn(&str) -> Axis,
) -> Result<()> {
    let step = focus.predicted.len().div_ceil(DOTS);
    let dots = focus.predicted.iter().copied().zip(focus.realised.iter().copied()).step_by(step);
    let name = if step > 1 { format!("One facility in {step}") } else { "Facilities".to_owned() };
    let (low, high) = focus
        .predicted
        .iter()
        .fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    let chart = Chart::new(format!("Predicted against realised{when}"), axis("Predicted"), axis("Realised"));
    draft.chart(chart.with(name, Mark::Dots, dots).with("Equal", Mark::Guide, [(low, low), (high, high)]));
    let chart = Chart::new(format!("Both distributions{when}"), axis(""), share("Facilities at or below"));
    let chart = chart.with("Predicted", Mark::Line, thin(distribution_curve(&focus.predicted)?));
    draft.chart(chart.with("Realised", Mark::Line, thin(distribution_curve(&focus.realised)?)));
    Ok(())
}

fn ranking_charts(
    draft: &mut Draft,
    focus: &Facilities,
    reference: Option<&Facilities>,
    when: &str,
    unit: Unit,
) -> Result<()> {
    if let Ok(curves) = concentration(focus.sample()?, None) {
        let chart = Chart::new(
            format!("Concentration curve{when}"),
            share("Facilities, lowest prediction first"),
            share("Share of the outcomes' sum"),
        );
        let chart = chart.with("Model", Mark::Line, thin(curves.model)).with(
            "Perfect",
            Mark::Line,
            thin(curves.perfect),
        );
        draft.chart(chart.with("Chance", Mark::Guide, [(0.0, 0.0), (1.0, 1.0)]));
    }
    let mut chart = Chart::new(
        format!("REC curve{when}"),
        Axis::Linear("Absolute error".into(), unit),
        share("Facilities within it"),
    );
    for (name, facilities) in
        [("Model", focus)].into_iter().chain(reference.map(|reference| ("Reference", reference)))
    {
        chart = chart.with(name, Mark::Line, thin(rec_curve(facilities.sample()?, ErrorScale::Absolute)));
    }
    draft.chart(chart);
    Ok(())
}

fn share(title: &str) -> Axis {
    Axis::Linear(title.into(), Unit::Percent)
}

fn thin(curve: Curve) -> Vec<(f64, f64)> {
    curve.thinned(400).points
}
