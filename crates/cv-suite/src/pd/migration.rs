//! How obligors move between the grades from one period to the next.

use cv_core::Result;
use cv_mrm::Migration;
use cv_report::{Block, HeatMap, Scope, Verdict};

use super::histories::Histories;
use super::portfolio::Portfolio;
use crate::draft::{Draft, Pick};
use crate::words::number;

/// With more grades than this, the cells of the matrix get no results of their own.
const MAX_GRADES: usize = 50;

/// The first `known` periods have outcomes.
pub(super) fn report(
    draft: &mut Draft,
    portfolio: &Portfolio,
    histories: &Histories,
    known: usize,
) -> Result<()> {
    let (grades, focus) = (portfolio.grades.len(), &portfolio.focus().scope);
    if grades < 2 || histories.ends.iter().all(Option::is_none) {
        return Ok(());
    }
    if histories.recurring == 0 || histories.moves.is_empty() {
        let cause = if histories.recurring == 0 {
            "no id occurs in two periods"
        } else {
            "there are too many grades and periods"
        };
        draft.warn(format!("{cause}, so migration is left out"));
        return Ok(());
    }
    if portfolio.is_sampled() {
        crate::weights::lack(
            draft,
            focus,
            portfolio.focus().total().obligors,
            &["upper_bandwidth", "lower_bandwidth"],
        );
        return Ok(());
    }
    draft.section("Migration");
    let steps = histories.moves.chunks(grades * (grades + 2)).zip(&histories.ends).enumerate();
    let mut steps: Vec<(Scope, Start, &[u64])> = steps
        .filter_map(|(start, (moves, &end))| {
            let name = portfolio.periods[start].scope.get("period")?;
            Some((portfolio.periods[end?].scope.clone(), Start { name, has_outcomes: start < known }, moves))
        })
        .collect();
    // Where defaults are unknown they look like exits, so such periods are pooled only with their like.
    let alike = steps.iter().filter(|step| step.1.has_outcomes == (known > 0));
    let pooled = alike.fold(vec![0; grades * (grades + 2)], |sums, step| {
        sums.iter().zip(step.2).map(|(a, b)| a + b).collect()
    });
    steps.push((Scope::default(), Start { name: "", has_outcomes: known > 0 }, &pooled));
    let mut rows = Vec::new();
    for (scope, start, moves) in steps {
        let by_grade = || moves.chunks(grades + 2);
        let exits = |column: usize| by_grade().map(|row| row[column]).collect::<Vec<u64>>();
        let stayed: Vec<&[u64]> = by_grade().map(|row| &row[..grades]).collect();
        let migration = Migration::from_counts(&stayed)?.with_exits(&exits(grades), &exits(grades + 1))?;
        let mut at = draft.at(&scope, moves.iter().sum());
        at.value("upper_bandwidth", migration.upper_bandwidth());
        at.value("lower_bandwidth", migration.lower_bandwidth());
        if (scope == *focus || scope == Scope::default()) && grades <= MAX_GRADES {
            cells(draft, portfolio, &scope, &migration, start);
        }
        rows.push((scope.get("period").unwrap_or("All").to_owned(), scope));
    }
    if grades > MAX_GRADES {
        draft.warn(format!(
            "with more than {MAX_GRADES} grades, the migration matrix and its z-tests are left out"
        ));
    }
    let columns = [
        ("Obligors at the start", "upper_bandwidth", Pick::Count),
        ("Bandwidth of downgrades", "upper_bandwidth", Pick::Value),
        ("Bandwidth of upgrades", "lower_bandwidth", Pick::Value),
    ];
    let is_next = histories.ends.iter().zip(1..).all(|(end, next)| end.is_none_or(|end| end == next));
    let title = match portfolio.table.horizon.filter(|_| !is_next) {
        Some(months) => format!("Migration from {months} months before"),
        None => "Migration from the period before".to_owned(),
    };
    draft.table(title, "Period", &rows, &columns);
    if let [Some(down), Some(up)] =
        ["upper_bandwidth", "lower_bandwidth"].map(|id| draft.value(id, focus).map(number))
    {
        let text =
            format!("Weighted bandwidth {down} for downgrades and {up} for upgrades{}.", portfolio.when());
        draft.conclude("migration", Verdict::Info, text, &["upper_bandwidth", "lower_bandwidth"]);
    }
    Ok(())
}

/// The period from which obligors moved.
#[derive(Clone, Copy)]
struct Start<'a> {
    name: &'a str,
    has_outcomes: bool,
}

/// Records each cell's share and test, and shows them for the latest period.
fn cells(draft: &mut Draft, portfolio: &Portfolio, scope: &Scope, migration: &Migration, earlier: Start) {
    let (grades, obligors) = (&portfolio.grades, migration.obligors());
    let (mut shares, mut flagged) = (Vec::new(), Vec::new());
    for (i, from) in grades.iter().enumerate() {
        let Ok(mut row) = migration.shares(i) else { continue };
        let start = scope.with("from", from);
        for (j, to) in grades.iter().enumerate() {
            let cell = start.with("to", to);
            let mut at = draft.at(&cell, obligors[i]);
            at.value("migration", Ok(row[j]));
            if i != j && at.test("migration_z_test", migration.z_test(i, j)).verdict > Verdict::Green {
                flagged.push((format!("{from} to {to}"), cell));
            }
        }
        let mut at = draft.at(&start, obligors[i]);
        if earlier.has_outcomes {
            at.value("migration_to_default", Ok(row[grades.len()]));
        } else {
            row.remove(grades.len());
        }
        at.value("migration_exit", Ok(row[row.len() - 1]));
        shares.push((from.clone(), row));
    }
    if *scope != Scope::default() {
        let exits: &[&str] = if earlier.has_outcomes { &["Default", "Left"] } else { &["Left or defaulted"] };
        let columns = grades.iter().cloned().chain(exits.iter().map(|&exit| exit.into())).collect();
        let title = format!("Where each grade's obligors of {} stood{}", earlier.name, portfolio.when());
        draft.block(Block::HeatMap(HeatMap::new(title, columns, shares)));
        let columns = [("Share", "migration", Pick::Value), ("z-test p", "migration_z_test", Pick::Test)];
        if draft.table("Moves that are likelier than a shorter one", "Move", &flagged, &columns).is_none() {
            draft.text("No move is significantly likelier than the next shorter one (the ECB's z-tests).");
        }
    }
}
