//! The charts and tables of staging and expected credit loss.

use cv_lifetime::Stage;
use cv_report::{Axis, Block, Cell, Chart, Grid, HeatMap, Mark, Scope, Unit};

use super::losses::Cohort;
use super::recomputation::Recomputed;
use super::stages::{self, STAGES};
use super::staging::Staging;
use crate::draft::{Draft, Pick, categories};
use crate::groups::when;
use crate::words::counted;

pub(super) fn lay_out(
    draft: &mut Draft,
    staging: &Staging,
    recomputed: Option<&Recomputed>,
    cohort: Option<&Cohort>,
    horizon: u32,
) {
    backtest(draft, staging, horizon);
    recomputed.into_iter().for_each(|recomputed| recomputation(draft, recomputed));
    cohort.into_iter().for_each(|cohort| losses(draft, cohort));
}

fn backtest(draft: &mut Draft, staging: &Staging, horizon: u32) {
    let (whole, dates, share) =
        (Scope::default(), &staging.dates, |title: &str| Axis::Linear(title.into(), Unit::Percent));
    let of_stage = |stage: Stage| {
        Vec::from_iter(dates.iter().map(|(name, scope)| (name.clone(), stages::scope(scope, stage))))
    };
    let within = format!("within {}", counted(horizon, "month"));
    draft.section("Staging");
    if dates.len() > 1 {
        let closed = dates.iter().take_while(|date| {
            stages::scopes(&date.1).iter().any(|stage| draft.get("default_rate", &stage.1).is_some())
        });
        let axis = categories("Reporting date", &dates[..closed.count()]);
        let chart = Chart::new(
            format!("The loans of each stage that defaulted {within}"),
            axis,
            share("Default rate"),
        );
        let add = |chart: Chart, stage: Stage| {
            chart.with(stage.to_string(), Mark::Dots, draft.points("default_rate", &of_stage(stage)))
        };
        draft.chart([Stage::One, Stage::Two].into_iter().fold(chart, add));
        let chart = Chart::new(
            "Months in Stage 2 before a default",
            categories("Months of warning", &staging.warnings),
            share("Share of the defaults"),
        );
        let bars =
            draft.points("warning_share", &staging.warnings).into_iter().map(|point| (point.x, point.y));
        draft.chart(chart.with("Defaults", Mark::Bars, bars));
    }
    let columns = [
        ("Loans", "default_rate", Pick::Count),
        ("Default rate", "default_rate", Pick::Value),
        ("Interval", "default_rate", Pick::Interval),
    ];
    Draft::headline(draft.table(format!("Defaults {within}"), "Stage", &stages::scopes(&whole), &columns));
    if draft.get("stage_ratio", &whole).or(draft.get("straight_from_stage_1", &whole)).is_some() {
        let ids = [
            "stage_ratio",
            "stage_test",
            "stage_reversal_test",
            "straight_from_stage_1",
            "median_warning",
            "mean_warning",
            "warnings_cut_short",
        ];
        draft.list("How well Stage 2 warns", &whole, &ids);
    }
    let row = |from: Stage| {
        let moves = STAGES.iter().map(|&to| draft.value("stage_move", &stages::move_scope(from, to)));
        Some((
            from.to_string(),
            moves.chain([draft.value("stage_exit", &stages::scope(&whole, from))]).collect::<Option<_>>()?,
        ))
    };
    let rows: Vec<(String, Vec<f64>)> = STAGES.into_iter().filter_map(row).collect();
    if !rows.is_empty() {
        let columns = STAGES.iter().map(Stage::to_string).chain(["Left".to_owned()]).collect();
        draft.block(Block::HeatMap(HeatMap::new(
            "Where each stage's loans stood at the next reporting date, in percent",
            columns,
            rows,
        )));
        draft.explain_ids(&["stage_move", "stage_exit"]);
    }
    let headings = [
        "Date",
        "Loans",
        "Stage 1",
        "Stage 2",
        "Stage 3",
        "Stage 2 by arrears alone",
        "Default rate of Stage 1",
        "Of Stage 2",
    ];
    let (mut grid, undated) = (Grid::new("The loans by stage", &headings), [("All".to_owned(), whole)]);
    for (name, scope) in if dates.is_empty() { &undated[..] } else { dates } {
        let cell = |id: &str, stage: Stage, pick: Pick| draft.cell(id, &stages::scope(scope, stage), pick);
        let mut row = vec![name.into(), cell("stage_share", Stage::One, Pick::Count)];
        row.extend(STAGES.map(|stage| cell("stage_share", stage, Pick::Value)));
        row.push(draft.cell("arrears_only_share", scope, Pick::Value));
        row.extend([Stage::One, Stage::Two].map(|stage| cell("default_rate", stage, Pick::Value)));
        grid.rows.extend((row[1] != Cell::Empty).then_some(row));
    }
    draft.grid(grid);
    if draft.get("arrears_only_share", &staging.latest).is_some() {
        draft.explain_ids(&["arrears_only_share"]);
    }
}

fn recomputation(draft: &mut Draft, recomputed: &Recomputed) {
    let (whole, mut parts) = (Scope::default(), stages::scopes(&Scope::default()));
    draft.section("Recomputed ECL");
    let chart = Chart::new(
        format!("The ECL by stage{}", when(&recomputed.date)),
        categories("Stage", &parts),
        Axis::Linear("ECL".into(), Unit::Amount),
    );
    let chart = chart.with("Booked", Mark::Bars, draft.points("booked_ecl", &parts));
    draft.chart(chart.with("Recomputed", Mark::Bars, draft.points("recomputed_ecl", &parts)));
    let amounts = [
        ("Booked", "booked_ecl", Pick::Value),
        ("Recomputed", "recomputed_ecl", Pick::Value),
        ("Difference", "ecl_difference", Pick::Value),
        ("Relative", "relative_difference", Pick::Value),
    ];
    let columns = [
        &[("Loans", "recomputed_ecl", Pick::Count)],
        &amounts[..],
        &[("Gross", "gross_difference", Pick::Value)],
    ]
    .concat();
    let title = if draft.get("booked_ecl", &whole).is_some() {
        "The largest differences"
    } else {
        "The largest allowances"
    };
    parts.push(("All".to_owned(), whole));
    let mut totals = draft.table("The ECL by stage", "Stage", &parts, &columns);
    // What the rounding of booked amounts leaves would otherwise show as 2.7e-5%.
    for cell in totals.iter_mut().flat_map(|grid| grid.rows.iter_mut().flatten()) {
        if let Cell::Figure(share, Unit::Percent) = cell
            && share.abs() < 5e-5
        {
            *share = 0.0;
        }
    }
    Draft::headline(totals);
    let columns =
        [("Weight", "scenario_weight", Pick::Value), ("ECL in the scenario", "recomputed_ecl", Pick::Value)];
    draft.table("The ECL by scenario", "Scenario", &recomputed.scenarios, &columns);
    let mut grid = Grid::new(title, &[&["Loan", "Stage"], &amounts.map(|column| column.0)[..]].concat());
    for (name, stage, scope) in &recomputed.listed {
        let cells = amounts.iter().map(|&(_, id, pick)| draft.cell(id, scope, pick));
        grid.rows.push([name.into(), stage.to_string().into()].into_iter().chain(cells).collect());
    }
    draft.grid(grid);
    draft.text("--write-sample saves every loan with its recomputed ECL.");
}

fn losses(draft: &mut Draft, cohort: &Cohort) {
    let parts = &cohort.parts;
    draft.section("Booked against realised loss");
    let title = format!("The allowance{}, and the loss that followed", when(&cohort.date));
    let chart = Chart::new(title, categories("Stage", parts), Axis::Linear("Amount".into(), Unit::Amount));
    let chart = chart.with("Allowance", Mark::Bars, draft.points("expected_loss", parts));
    draft.chart(chart.with("Realised loss", Mark::Bars, draft.points("realised_loss", parts)));
    let columns = [
        ("Loans", "loss_ratio", Pick::Count),
        ("Allowance", "expected_loss", Pick::Value),
        ("Realised loss", "realised_loss", Pick::Value),
        ("Ratio", "loss_ratio", Pick::Value),
        ("Interval", "loss_ratio", Pick::Interval),
        ("Adjusted p", "holm", Pick::Test),
    ];
    Draft::headline(draft.table("Realised over booked loss", "Stage", parts, &columns));
}
