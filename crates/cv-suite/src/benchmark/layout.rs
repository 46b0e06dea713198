//! The charts and tables of two ratings.

use cv_core::table::{Role, Table};
use cv_report::{Axis, Block, Cell, Chart, Grid, HeatMap, Mark, Scope, Unit};

use super::pairs::{SIDES, Slices, cross_table};
use super::scale::{Rating, Ratings};
use crate::draft::{Draft, Pick, categories};
use crate::groups::{id_name, largest, when};

/// How many of the obligors whose ratings differ most are listed.
const LISTED: usize = 20;

pub(super) fn lay_out(draft: &mut Draft, table: &Table, ratings: &Ratings, slices: &Slices) {
    let focus = &slices.focus;
    draft.section("Agreement");
    let x = categories("Notches by which the bank is more pessimistic", &slices.deviations);
    let chart = Chart::new(
        format!("Deviations from the benchmark{}", when(focus)),
        x,
        Axis::Linear("Share of obligors".into(), Unit::Percent),
    );
    draft.chart(chart.with("Obligors", Mark::Bars, draft.points("deviation_share", &slices.deviations)));
    draft.block(Block::HeatMap(heat_map(ratings, slices)));
    let names = ["Better (optimistic)", "The same", "Worse (pessimistic)"];
    let sides: Vec<_> = names
        .into_iter()
        .zip(SIDES)
        .map(|(name, side)| (name.to_owned(), focus.with("side", side)))
        .collect();
    let columns = [("Share", "tendency", Pick::Value), ("Interval", "tendency", Pick::Interval)];
    Draft::headline(draft.table(
        format!("The bank's rating against the benchmark's{}", when(focus)),
        "Rating",
        &sides,
        &columns,
    ));
    let ids = [
        "kendall",
        "somers_d",
        "mean_deviation",
        "mean_absolute_deviation",
        "within_one_notch",
        "tendency_test",
        "challenger_difference",
    ];
    draft.list("Measures of agreement", focus, &ids);
    draft.list(
        "Mapping to the master scale",
        &Scope::default(),
        &["mean_pd", "mapped_mean_pd", "information_lost"],
    );
    draft.text("The benchmark is taken as right. A deviation may also come from another definition of default, horizon or rating philosophy.");

    draft.section("Parts of the portfolio");
    let y = Axis::Linear("Notches by which the bank is more pessimistic".into(), Unit::Number);
    let chart = Chart::new("Mean deviation by period", categories("Period", &slices.periods), y);
    draft.chart(chart.with("Mean deviation", Mark::Dots, draft.points("mean_deviation", &slices.periods)));
    by_part(draft, "By period", "Period", &slices.periods, "tendency_test");
    for (role, parts) in &slices.splits {
        let key = if *role == Role::Rater { "Rater" } else { "Segment" };
        by_part(draft, &format!("By {role}{}", when(focus)), key, parts, "tendency_holm");
    }

    draft.section("Largest deviations");
    let mut differing = Vec::new();
    slices.rows.each(table.rows(), |row| differing.extend((ratings.deviation(row).abs() > 1).then_some(row)));
    let mut grid = Grid::new(
        "The obligors whose ratings differ most",
        &["Obligor", "The bank", "The benchmark", "Deviation"],
    );
    for row in largest(differing, LISTED, |row| ratings.deviation(row).abs() as f64) {
        let grade = |rating: &Rating| Cell::from(&rating.names[&rating.notches[row]]);
        let deviation = Cell::Figure(ratings.deviation(row) as f64, Unit::Amount);
        grid.rows.push(vec![
            id_name(table, row).into(),
            grade(&ratings.internal),
            grade(&ratings.external),
            deviation,
        ]);
    }
    draft.grid(grid);
}

fn by_part(draft: &mut Draft, title: &str, key: &str, parts: &[(String, Scope)], test: &str) {
    let columns = [
        ("Obligors", "mean_deviation", Pick::Count),
        ("Kendall's τ-b", "kendall", Pick::Value),
        ("Within one notch", "within_one_notch", Pick::Value),
        ("Mean deviation", "mean_deviation", Pick::Value),
        ("Interval", "mean_deviation", Pick::Interval),
        ("Optimism p", test, Pick::Test),
    ];
    draft.table(title, key, parts, &columns);
}

fn heat_map(ratings: &Ratings, slices: &Slices) -> HeatMap {
    let counts =
        cross_table(&slices.rows.of(&ratings.external.notches), &slices.rows.of(&ratings.internal.notches));
    let row = |(&external, name): (&u32, &String)| {
        let counts = counts.get(external as usize)?;
        let all = counts.iter().sum::<u64>() as f64;
        let share = |&internal: &u32| counts.get(internal as usize).map_or(0.0, |&count| count as f64 / all);
        (all > 0.0).then(|| (name.clone(), ratings.internal.names.keys().map(share).collect()))
    };
    HeatMap::new(
        "The bank's grades (columns) within each of the benchmark's (rows)",
        ratings.internal.names.values().cloned().collect(),
        ratings.external.names.iter().filter_map(row).collect(),
    )
}
