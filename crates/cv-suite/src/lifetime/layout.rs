//! The charts and tables of default over a loan's life.

use cv_core::table::Role;
use cv_report::{Axis, Cell, Chart, Grid, Mark, Point, Scope, Unit};

use super::curves::{Curves, Group, reach};
use crate::draft::{Draft, Pick, categories};
use crate::series::spread;

/// With more ages than this, a chart draws the intervals of evenly spaced ones alone.
const MAX_DOTS: usize = 60;
const LEVEL: [(&str, &str, Pick); 4] = [
    ("Defaults", "tested_defaults", Pick::Value),
    ("Expected", "expected_defaults", Pick::Value),
    ("Ratio", "level_test", Pick::Value),
    ("Adjusted p", "holm", Pick::Test),
];

fn by_age(title: impl Into<String>, y: &str) -> Chart {
    Chart::new(
        title,
        Axis::Linear("Age, in periods".into(), Unit::Number),
        Axis::Linear(y.into(), Unit::Percent),
    )
}

fn dots(points: Vec<Point>) -> Vec<Point> {
    let step = points.len().div_ceil(MAX_DOTS).max(1);
    points.into_iter().step_by(step).collect()
}

pub(super) fn lay_out(draft: &mut Draft, curves: &Curves) {
    let (whole, ages) = (&curves.whole, curves.whole.ages());
    let key_ages: Vec<(String, Scope)> =
        curves.key_ages.iter().map(|&age| (age.to_string(), whole.at(age))).collect();
    draft.section("Cumulative default");
    let chart = by_age("The share of the loans that has defaulted", "Cumulative default");
    let chart = chart.with("Observed", Mark::Dots, dots(draft.curve("cumulative_default", &ages)));
    draft.chart(chart.with("Predicted", Mark::Line, draft.curve("predicted_default", &ages)));
    let cumulative = [
        ("At risk", "cumulative_default", Pick::Count),
        ("Cumulative default", "cumulative_default", Pick::Value),
        ("Interval", "cumulative_default", Pick::Interval),
        ("Predicted", "predicted_default", Pick::Value),
        ("Prepaid", "cumulative_prepaid", Pick::Value),
    ];
    // The wide intervals of the last few loans would flatten the rest.
    let dense = &ages[..(reach(&whole.curve) - whole.curve.start) as usize];
    let chart = by_age("Defaults in each period of age", "Share of the loans at risk");
    let chart = chart.with("Observed", Mark::Dots, dots(draft.curve("conditional_default", dense)));
    draft.chart(chart.with("Predicted", Mark::Line, draft.curve("predicted_conditional", dense)));
    Draft::headline(draft.table("At selected ages", "Age", &key_ages, &cumulative));
    draft.list("The level over all ages", &whole.scope, &["level_test"]);

    for (role, groups) in &curves.splits {
        split(draft, *role, groups, &curves.key_ages);
    }

    draft.section("Ranking");
    if key_ages.len() > 1 {
        let chart = Chart::new(
            "The AUC up to each age",
            categories("Age", &key_ages),
            Axis::Linear("AUC".into(), Unit::Number),
        );
        draft.chart(chart.with("AUC", Mark::Dots, draft.points("time_auc", &key_ages)));
    }
    let columns = [
        ("Known outcomes", "time_auc", Pick::Count),
        ("AUC", "time_auc", Pick::Value),
        ("Interval", "time_auc", Pick::Interval),
        ("Brier score", "time_brier", Pick::Value),
        ("Without a model", "reference_brier", Pick::Value),
    ];
    draft.table("AUC and Brier score", "Age", &key_ages, &columns);

    draft.section("Every age");
    draft.table("The curve, and the test of each period", "Age", &ages, &[&cumulative[..4], &LEVEL].concat());
}

fn split(draft: &mut Draft, role: Role, groups: &[Group], key_ages: &[u32]) {
    let key = role.name()[..1].to_uppercase() + &role.name()[1..];
    draft.section(&format!("By {role}"));
    let mut chart = by_age(format!("Cumulative default by {role}"), "Cumulative default");
    for group in spread(groups) {
        let points = draft.curve("cumulative_default", &group.ages());
        chart = chart.with(group.title(), Mark::Line, points.into_iter().map(|point| (point.x, point.y)));
    }
    draft.chart(chart);
    let rows: Vec<(String, Scope)> =
        groups.iter().map(|group| (group.name.clone(), group.scope.clone())).collect();
    let chart = Chart::new(
        format!("Defaults against the term structure, by {role}"),
        categories(&key, &rows),
        Axis::Linear("Defaults".into(), Unit::Amount),
    );
    let chart = chart.with("Observed", Mark::Bars, draft.points("tested_defaults", &rows));
    draft.chart(chart.with("Expected", Mark::Bars, draft.points("expected_defaults", &rows)));
    let tests = draft.table(format!("The level by {role}"), &key, &rows, &LEVEL);
    Draft::headline(tests.filter(|_| role == Role::Grade));
    let mut grid = Grid::new(
        format!("Each {role} at selected ages"),
        &[&key, "Age", "At risk", "Cumulative default", "Interval", "Predicted"],
    );
    for (group, &age) in groups.iter().flat_map(|group| key_ages.iter().map(move |age| (group, age))) {
        if draft.get("cumulative_default", &group.at(age)).is_some() {
            let observed = [Pick::Count, Pick::Value, Pick::Interval]
                .map(|pick| draft.cell("cumulative_default", &group.at(age), pick));
            let predicted = draft.cell("predicted_default", &group.at(age), Pick::Value);
            grid.rows.push(
                [
                    &[group.title().into(), Cell::Figure(age.into(), Unit::Amount)],
                    &observed[..],
                    &[predicted],
                ]
                .concat(),
            );
        }
    }
    draft.grid(grid);
}
