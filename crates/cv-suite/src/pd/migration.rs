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

pub(super) fn report(draft: &mut Draft, portfolio: &Portfolio, histories: &Histories) -> Result<()> {
    let (grades, focus) = (portfolio.grades.len(), &portfolio.focus().scope);
    if grades < 2 || portfolio.periods.len() < 2 {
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
    draft.section("Migration");
    let steps = histories.moves.chunks(grades * (grades + 2));
    let pooled = steps.clone().fold(vec![0; grades * (grades + 2)], |sums, moves| {
        sums.iter().zip(moves).map(|(a, b)| a + b).collect()
    });
    let ends = portfolio.periods[1..].iter().map(|period| period.scope.clone());
    let mut rows = Vec::new();
    for (scope, moves) in ends.zip(steps).chain([(Scope::default(), &pooled[..])]) {
        let by_grade = || moves.chunks(grades + 2);
        let exits = |column: usize| by_grade().map(|row| row[column]).collect::<Vec<u64>>();
        let stayed: Vec<&[u64]> = by_grade().map(|row| &row[..grades]).collect();
        let migration = Migration::from_counts(&stayed)?.with_exits(&exits(grades), &exits(grades + 1))?;
        let mut at = draft.at(&scope, moves.iter().sum());
        at.value("upper_bandwidth", migration.upper_bandwidth());
        at.value("lower_bandwidth", migration.lower_bandwidth());
        if scope == *focus && grades <= MAX_GRADES {
            cells(draft, portfolio, &scope, &migration, true);
        } else if scope == Scope::default() && grades <= MAX_GRADES {
            cells(draft, portfolio, &scope, &migration, false);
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
    draft.table("Migration from the period before", "Period", &rows, &columns);
    if let [Some(down), Some(up)] =
        ["upper_bandwidth", "lower_bandwidth"].map(|id| draft.value(id, focus).map(number))
    {
        let text =
            format!("Weighted bandwidth {down} for downgrades and {up} for upgrades{}.", portfolio.when());
        draft.conclude("migration", Verdict::Info, text, &["upper_bandwidth", "lower_bandwidth"]);
    }
    Ok(())
}

/// Records each cell's share and test, and shows them for the latest period.
fn cells(draft: &mut Draft, portfolio: &Portfolio, scope: &Scope, migration: &Migration, is_shown: bool) {
    let (grades, obligors) = (&portfolio.grades, migration.obligors());
    let (mut shares, mut flagged) = (Vec::new(), Vec::new());
    for (i, from) in grades.iter().enumerate() {
        let Ok(row) = migration.shares(i) else { continue };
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
        at.value("migration_to_default", Ok(row[grades.len()]));
        at.value("migration_exit", Ok(row[grades.len() + 1]));
        shares.push((from.clone(), row));
    }
    if is_shown {
        let columns = [grades.clone(), vec!["Default".into(), "Left".into()]].concat();
        let title = format!("Where each grade's obligors of the period before stood{}", portfolio.when());
        draft.block(Block::HeatMap(HeatMap::new(title, columns, shares)));
        let columns = [("Share", "migration", Pick::Value), ("z-test p", "migration_z_test", Pick::Test)];
        if draft.table("Moves that are likelier than a shorter one", "Move", &flagged, &columns).is_none() {
            draft.text("No move is significantly likelier than the next shorter one (the ECB's z-tests).");
        }
    }
}
