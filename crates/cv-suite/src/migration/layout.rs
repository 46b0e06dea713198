//! The charts and tables of migration.

use cv_report::{Axis, Block, Cell, Chart, Grid, HeatMap, Mark, Scope, Unit};

use super::MigrationValidation;
use super::estimates::cell;
use super::observed::Observed;
use super::states::States;
use crate::draft::{Draft, Pick, categories};
use crate::series::spread;
use crate::words::counted;

pub(super) fn lay_out(draft: &mut Draft, observed: &Observed, options: &MigrationValidation) {
    let (states, whole) = (&observed.states, Scope::default());
    draft.section("Migration");
    let span = counted(options.horizon, "month");
    heat_map(
        draft,
        "migration",
        states,
        &whole,
        format!("Where each grade's obligors stood after {span}, in percent"),
    );
    by_grade(draft, states);
    multi_year(draft, states, options.years);
    over_time(draft, observed);

    draft.section("Generator");
    for (id, title) in [
        ("generator", "Moves a year, for each obligor in the grade"),
        ("matrix_generator", "The same from the logarithm of the cohort matrix"),
    ] {
        let headings = ["From"].into_iter().chain(states.columns().into_iter().map(|column| column.1));
        let mut grid = Grid::new(title, &headings.collect::<Vec<_>>());
        for (from, row) in rows(draft, id, states, &whole) {
            grid.rows.push(
                [from.into()]
                    .into_iter()
                    .chain(row.into_iter().map(|rate| Cell::Figure(rate, Unit::Number)))
                    .collect(),
            );
        }
        if draft.grid(grid).is_some() {
            draft.explain_ids(&[id]);
        }
    }
    draft.list("The logarithm of the matrix", &whole, &["negative_intensities", "generator_distance"]);
    pd_table(draft, "generator_pd", "Multi-year PDs from the generator", states, options.years);
    if let Some(paths) = &observed.paths {
        draft.section("Aalen-Johansen matrix");
        let title = format!("Moves within {span} of {}, in percent", paths.latest);
        heat_map(draft, "aalen_johansen", states, &whole.with("period", &paths.latest), title);
        let title = format!("Moves from {} to {}, in percent", paths.ends[0].1, paths.ends[1].1);
        heat_map(draft, "aalen_johansen", states, &whole, title);
    }
    if observed.whole.counts.is_some() {
        draft.section("Intervals");
        draft.list("How far obligors move", &whole, &["upper_bandwidth", "lower_bandwidth"]);
        let columns = states.columns();
        let moves =
            states.rows().into_iter().flat_map(|(_, from)| columns.iter().map(move |&(_, to)| (from, to)));
        let moves: Vec<_> =
            moves.map(|(from, to)| (format!("{from} to {to}"), cell(&whole, from, to))).collect();
        let columns = [
            ("Obligors", "migration", Pick::Count),
            ("Share", "migration", Pick::Value),
            ("Interval", "migration", Pick::Interval),
            ("Yearly intensity", "generator", Pick::Value),
            ("Its interval", "generator", Pick::Interval),
        ];
        draft.table("Each move, over all periods", "Move", &moves, &columns);
    }
}

/// The rows that a matrix has results for.
fn rows(draft: &Draft, id: &str, states: &States, within: &Scope) -> Vec<(String, Vec<f64>)> {
    let row = |(_, from): (usize, &str)| {
        let cells = states.columns().into_iter().map(|(_, to)| draft.value(id, &cell(within, from, to)));
        Some((from.to_owned(), cells.collect::<Option<_>>()?))
    };
    states.rows().into_iter().filter_map(row).collect()
}

fn heat_map(draft: &mut Draft, id: &str, states: &States, within: &Scope, title: String) {
    let (columns, rows) =
        (states.columns().into_iter().map(|column| column.1.to_owned()), rows(draft, id, states, within));
    if !rows.is_empty() {
        draft.block(Block::HeatMap(HeatMap::new(title, columns.collect(), rows)));
        draft.explain_ids(&[id]);
    }
}

fn by_grade(draft: &mut Draft, states: &States) {
    let mut grid =
        Grid::new("By grade", &["Grade", "Obligors", "Stayed", "Defaulted", "Interval", "Withdrawn"]);
    for (grade, scope) in states.grade_scopes() {
        let stayed = cell(&Scope::default(), &grade, &grade);
        let Some(obligors) = draft.get("migration", &stayed).map(|share| share.n) else { continue };
        let defaulted = |pick| {
            states
                .default_name()
                .map_or(Cell::Empty, |to| draft.cell("migration", &cell(&Scope::default(), &grade, to), pick))
        };
        grid.rows.push(vec![
            grade.as_str().into(),
            if obligors > 0 { Cell::Figure(obligors as f64, Unit::Amount) } else { Cell::Empty },
            draft.cell("migration", &stayed, Pick::Value),
            defaulted(Pick::Value),
            defaulted(Pick::Interval),
            draft.cell("withdrawn_share", &scope, Pick::Value),
        ]);
    }
    Draft::headline(draft.grid(grid));
    if draft.get("withdrawn_share", &Scope::default()).is_some() {
        draft.explain_ids(&["withdrawn_share"]);
    }
}

fn multi_year(draft: &mut Draft, states: &States, years: u32) {
    draft.section("Multi-year PDs");
    let (x, y) =
        (Axis::Linear("Years".into(), Unit::Number), Axis::Linear("Cumulative PD".into(), Unit::Percent));
    let mut chart = Chart::new("The chance of default, by the grade at the start", x, y);
    for (grade, scope) in spread(&states.grade_scopes()) {
        let horizons: Vec<_> =
            (1..=years).map(|year| (year.to_string(), scope.with("years", year))).collect();
        chart = chart.with(grade, Mark::Line, draft.curve("cumulative_pd", &horizons));
    }
    draft.chart(chart);
    Draft::headline(pd_table(draft, "cumulative_pd", "Multi-year PDs from the matrix", states, years));
}

fn pd_table<'d>(
    draft: &'d mut Draft,
    id: &str,
    title: &str,
    states: &States,
    years: u32,
) -> Option<&'d mut Grid> {
    let mut shown: Vec<u32> = [1, 2, 3, 5, 10, 20, 30].into_iter().filter(|&year| year < years).collect();
    shown.push(years);
    let mut grid = Grid::new(title, &["Grade"]);
    grid.columns.extend(shown.iter().map(|&year| counted(year, "year")));
    for (grade, scope) in states.grade_scopes() {
        let cells: Vec<Cell> =
            shown.iter().map(|year| draft.cell(id, &scope.with("years", year), Pick::Value)).collect();
        if cells.iter().any(|cell| *cell != Cell::Empty) {
            grid.rows.push([vec![grade.into()], cells].concat());
            draft.explain_ids(&[id]);
        }
    }
    draft.grid(grid)
}

fn over_time(draft: &mut Draft, observed: &Observed) {
    let (periods, grades) = (observed.period_scopes(), observed.states.grade_scopes());
    let key = if observed.paths.is_some() { "Cohort" } else { "Period" };
    draft.section("Stability over time");
    if periods.len() > 1 {
        let mut chart = Chart::new(
            "Moves in each period",
            categories(key, &periods),
            Axis::Linear("Share of obligors".into(), Unit::Percent),
        );
        for (name, id) in [
            ("Upgraded", "upgrade_rate"),
            ("Down or defaulted", "downgrade_rate"),
            ("Defaulted", "default_rate"),
        ] {
            chart = chart.with(
                name,
                Mark::Line,
                draft.points(id, &periods).into_iter().map(|point| (point.x, point.y)),
            );
        }
        draft.chart(chart);
        let y = Axis::Linear("Factor (below 0 is bad)".into(), Unit::Number);
        let chart = Chart::new("The systemic factor of each period", categories(key, &periods), y);
        draft.chart(chart.with("Factor", Mark::Bars, draft.points("systemic_factor", &periods)));
    }
    let ids = ["homogeneity_test", "markov_test", "rho"];
    if ids.iter().any(|id| draft.get(id, &Scope::default()).is_some_and(|result| result.reason.is_none())) {
        draft.list("Tests of the chain", &Scope::default(), &ids);
    }
    let columns = [
        ("Time homogeneity p", "homogeneity_adjusted", Pick::Test),
        ("Markov property p", "markov_adjusted", Pick::Test),
        ("Down after a downgrade", "down_after_downgrade", Pick::Value),
        ("After no move", "down_after_no_move", Pick::Value),
        ("After an upgrade", "down_after_upgrade", Pick::Value),
    ];
    draft.table("Tests by grade", "Grade", &grades, &columns);
    let columns = [
        ("Obligors", "downgrade_rate", Pick::Count),
        ("Upgraded", "upgrade_rate", Pick::Value),
        ("Downgraded or defaulted", "downgrade_rate", Pick::Value),
        ("Defaulted", "default_rate", Pick::Value),
        ("Systemic factor", "systemic_factor", Pick::Value),
    ];
    draft.table("By period", key, &periods, &columns);
}
