//! The stages of the rows, and their scopes.

use cv_core::table::{Role, Table};
use cv_core::{Error, Result};
use cv_lifetime::Stage;
use cv_report::Scope;

use crate::draft::Draft;
use crate::words::counted;

pub(super) const STAGES: [Stage; 3] = [Stage::One, Stage::Two, Stage::Three];

/// A stage's number, as scopes have it.
pub(super) fn number_of(stage: Stage) -> usize {
    stage as usize + 1
}

/// Each row's stage. A loan that is flagged as in default is in Stage 3, whatever was booked.
pub(super) fn of(draft: &mut Draft, table: &Table) -> Result<Option<Vec<Stage>>> {
    let Some(numbers) = table.integers(Role::Stage) else { return Ok(None) };
    let stage = |(row, &number): (usize, &u64)| {
        Stage::new(number).map_err(|_| {
            Error::invalid("stage", format!("data row {} has {number}, but a stage is 1, 2 or 3", row + 1))
        })
    };
    let mut stages = numbers.iter().enumerate().map(stage).collect::<Result<Vec<Stage>>>()?;
    let flagged = stages.iter_mut().zip(table.flags(Role::InDefault).unwrap_or_default());
    let misplaced = flagged
        .filter(|(stage, flag)| **flag && **stage != Stage::Three)
        .map(|(stage, _)| *stage = Stage::Three);
    if let rows @ 1.. = misplaced.count() {
        draft.warn(format!(
            "a loan is in default but not in Stage 3 on {}, and counts as in Stage 3 there",
            counted(rows, "row")
        ));
    }
    Ok(Some(stages))
}

pub(super) fn scope(within: &Scope, stage: Stage) -> Scope {
    within.with("stage", number_of(stage))
}

pub(super) fn scopes(within: &Scope) -> Vec<(String, Scope)> {
    STAGES.iter().map(|&stage| (stage.to_string(), scope(within, stage))).collect()
}

pub(super) fn move_scope(from: Stage, to: Stage) -> Scope {
    Scope::default().with("from", number_of(from)).with("to", number_of(to))
}
