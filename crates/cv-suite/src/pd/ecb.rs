//! A PD model's tables in the order of the ECB's instructions (§2.5).

use cv_core::table::Role;
use cv_core::{Error, Result};
use cv_mrm::Migration;
use cv_report::{Cell, Grid, Scope, Unit};

use super::histories::Histories;
use super::portfolio::Portfolio;
use super::process::{EXCLUDING, OTHERS};
use crate::EcbTables;
use crate::draft::{Draft, Pick};

/// `monitored` also has the periods without outcomes.
pub(super) fn tables(
    draft: &mut Draft,
    portfolio: &Portfolio,
    monitored: &Portfolio,
    histories: Option<&Histories>,
) -> Result<EcbTables> {
    if portfolio.is_sampled() {
        return Err(crate::ecb::unweighted());
    }
    if portfolio.grades.is_empty() || portfolio.pds.is_none() || !portfolio.has_outcomes() {
        return Err(Error::invalid(
            "--ecb",
            "the ECB's tables need grades, PDs and defaults; --derive can make grades of the PDs",
        ));
    }
    crate::ecb::check_period(draft, portfolio.table);
    let scope = &portfolio.focus().scope;
    let (sections, moved) = draft.aside(|draft| {
        draft.section("2.5.2 Rating process");
        crate::process::lay_out(draft, scope, EXCLUDING, OTHERS);
        let unknown: Vec<&str> = EXCLUDING
            .iter()
            .chain(OTHERS)
            .filter(|flag| portfolio.table.flags(flag.0).is_none())
            .map(|flag| flag.0.name())
            .collect();
        if !unknown.is_empty() {
            draft.text(format!(
                "These are not counted, as no column was named for them: {}.",
                unknown.join(", ")
            ));
        }
        jeffreys(draft, portfolio);
        discrimination(draft, scope);
        let moved = migration(draft, portfolio, monitored, histories);
        concentration(draft, scope);
        moved
    });
    moved.map(|()| EcbTables { sections, ..EcbTables::default() })
}

fn jeffreys(draft: &mut Draft, portfolio: &Portfolio) {
    let focus = portfolio.focus();
    draft.section("2.5.3.1 Jeffreys test");
    let title = format!("PD back-testing{}", portfolio.when());
    let mut grid =
        Grid::new(title, &["Grade", "PD", "Customers (N)", "Defaults (D)", "p-value", "Original exposure"]);
    let grades = portfolio.grade_scopes(&focus.scope).into_iter().zip(focus.grades.iter().copied());
    for ((name, scope), tally) in
        std::iter::once((("Portfolio".to_owned(), focus.scope.clone()), focus.total())).chain(grades)
    {
        let [obligors, defaults] =
            [tally.obligors, tally.defaults].map(|count| Cell::Figure(count as f64, Unit::Amount));
        let exposure = portfolio
            .table
            .column(Role::Exposure)
            .map_or(Cell::Empty, |_| Cell::Figure(tally.exposure, Unit::Amount));
        grid.rows.push(vec![
            name.into(),
            draft.cell("mean_pd", &scope, Pick::Value),
            obligors,
            defaults,
            draft.cell("jeffreys", &scope, Pick::PValue),
            exposure,
        ]);
    }
    draft.grid(grid);
}

fn discrimination(draft: &mut Draft, scope: &Scope) {
    let initial = &Scope::reference();
    draft.section("2.5.4.1 AUC");
    let facts = [
        ("Initial AUC", "auc_by_grade", initial, Pick::Value),
        ("Current AUC", "auc_by_grade", scope, Pick::Value),
        ("Variance (s²)", "auc_by_grade", scope, Pick::Variance),
        ("Test statistic (S)", "auc_change", scope, Pick::Statistic),
        ("p-value", "auc_change", scope, Pick::PValue),
        ("Customers in the initial sample", "auc_by_grade", initial, Pick::Count),
        ("Variance of the initial AUC", "auc_by_grade", initial, Pick::Variance),
        ("AUC with all periods pooled", "auc_pooled", &Scope::default(), Pick::Value),
        ("Its variance", "auc_pooled", &Scope::default(), Pick::Variance),
    ];
    let has_initial = draft.get("auc_by_grade", initial).is_some();
    let facts = facts
        .iter()
        .filter(|fact| has_initial || fact.1 != "auc_change")
        .map(|&(name, id, scope, pick)| (name, draft.cell(id, scope, pick)));
    draft.facts("Current against initial AUC", facts.collect::<Vec<_>>());
    if !has_initial {
        draft.text("The initial AUC and its test need a reference sample with grades and defaults.");
    }
}

fn migration(
    draft: &mut Draft,
    portfolio: &Portfolio,
    monitored: &Portfolio,
    histories: Option<&Histories>,
) -> Result<()> {
    draft.section("2.5.5.1 Migration");
    let (grades, width) = (&monitored.grades, monitored.grades.len() + 2);
    let histories = histories.filter(|histories| histories.recurring > 0 && !histories.moves.is_empty());
    let step = histories.and_then(|histories| {
        Some((
            histories,
            (0..portfolio.periods.len())
                .rev()
                .find_map(|start| Some((start, (*histories.ends.get(start)?)?)))?,
        ))
    });
    let Some((histories, (start, end))) = step else {
        draft.text("Migration needs each customer's id and grade at the start and at the end of the period.");
        return Ok(());
    };
    // Following the ids once more, with a change of method as a default, tells the two apart.
    let flags = portfolio.defaults().zip(portfolio.table.flags(Role::OtherMethod));
    let either = flags.and_then(|(defaults, moved)| {
        let either: Vec<bool> = defaults.iter().zip(moved).map(|(a, b)| a | b).collect();
        Histories::new(monitored, &monitored.by_obligor().ok()?, &either)
    });
    let [plain, moves] = [histories, either.as_ref().unwrap_or(histories)]
        .map(|of| of.moves.chunks(width).skip(start * grades.len()).take(grades.len()).collect::<Vec<_>>());
    let exits = |column: usize| moves.iter().map(|row| row[column]).collect::<Vec<_>>();
    let matrix = Migration::from_counts(&moves.iter().map(|row| &row[..width - 2]).collect::<Vec<_>>())?
        .with_exits(&exits(width - 2), &exits(width - 1))?;

    let [from, to] =
        [start, end].map(|period| monitored.periods[period].scope.get("period").unwrap_or_default());
    if start + 1 < portfolio.periods.len() {
        draft.text(format!("The file has no ratings at the end of its latest period, so this is the year before: from {from} to {to}."));
    }
    let figure = |value: Result<f64>, unit| {
        value.map_or_else(
            |error| Cell::Undefined(crate::draft::reason(&error)),
            |value| Cell::Figure(value, unit),
        )
    };
    draft.facts(
        "Matrix weighted bandwidth",
        [
            ("Upper", figure(matrix.upper_bandwidth(), Unit::Number)),
            ("Lower", figure(matrix.lower_bandwidth(), Unit::Number)),
        ],
    );
    let headings: Vec<&str> =
        ["Grade at the start"].into_iter().chain(grades.iter().map(String::as_str)).collect();
    let exits: &[&str] = if either.is_some() {
        &["Default", "Other model or method", "Relationship ended"]
    } else {
        &["Default", "Other model or relationship ended"]
    };
    let mut shares = Grid::new(
        format!("Relative frequencies, from {from} to {to}"),
        &[&headings[..], exits, &["Customers"]].concat(),
    );
    let [mut statistics, mut p_values] =
        ["z-tests: statistics", "z-tests: p-values"].map(|title| Grid::new(title, &headings));
    for (i, (name, total)) in grades.iter().zip(matrix.obligors()).enumerate().filter(|grade| grade.1.1 > 0) {
        let (defaults, other) =
            (plain[i][width - 2], either.as_ref().map(|_| moves[i][width - 2] - plain[i][width - 2]));
        let counts =
            moves[i][..width - 2].iter().copied().chain([defaults]).chain(other).chain([moves[i][width - 1]]);
        let row = counts.map(|count| Cell::Figure(count as f64 / total as f64, Unit::Percent));
        shares.rows.push(
            std::iter::once(name.into())
                .chain(row)
                .chain([Cell::Figure(total as f64, Unit::Amount)])
                .collect(),
        );
        let tests: Vec<_> = (0..grades.len()).map(|j| matrix.z_test(i, j).ok().filter(|_| i != j)).collect();
        for (grid, unit) in [(&mut statistics, Unit::Number), (&mut p_values, Unit::PValue)] {
            let cell = |test: &cv_core::TestResult| {
                Cell::Figure(if unit == Unit::PValue { test.p_value } else { test.statistic }, unit)
            };
            grid.rows.push(
                std::iter::once(name.into())
                    .chain(tests.iter().map(|test| test.as_ref().map_or(Cell::Empty, cell)))
                    .collect(),
            );
        }
    }
    draft.grid(shares);
    draft.section("2.5.5.2 Stability of the matrix");
    [statistics, p_values].into_iter().for_each(|grid| draft.block(cv_report::Block::Grid(grid)));
    Ok(())
}

fn concentration(draft: &mut Draft, scope: &Scope) {
    let initial = draft.cell("ecb_herfindahl", &Scope::reference(), Pick::Value);
    // Without a reference, the report's own test is against the first period.
    let test = if initial == Cell::Empty {
        Cell::Empty
    } else {
        draft.cell("ecb_herfindahl_test", scope, Pick::PValue)
    };
    draft.section("2.5.5.3 Concentration");
    if initial == Cell::Empty {
        draft.text("The initial index and its test need a reference sample with grades.");
    }
    let [current, by_exposure] =
        ["ecb_herfindahl", "ecb_herfindahl_exposure"].map(|id| draft.cell(id, scope, Pick::Value));
    draft.facts(
        "Herfindahl index",
        [
            ("Initial", initial),
            ("Current", current),
            ("p-value", test),
            ("Current, by exposure", by_exposure),
        ],
    );
}
