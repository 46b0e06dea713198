//! The probabilities that a table gives its scenarios.

use cv_core::table::{Role, Table};
use cv_core::{Error, Result, moments};

use crate::groups::{codes, names};
use crate::words::number;

/// Each scenario's weight, in the order of their names; none if the table has no weights.
pub(crate) fn of(table: &Table) -> Result<Option<Vec<f64>>> {
    let Some(column) = table.numbers(Role::Weight) else { return Ok(None) };
    let (names, scenario) = (names(table, Role::Scenario), codes(table, Role::Scenario));
    let mut weights = vec![None; names.len().max(1)];
    for (row, &weight) in column.iter().enumerate() {
        if *weights[scenario(row)].get_or_insert(weight) != weight {
            let reason =
                format!("data row {} of {} gives its scenario a second weight", row + 1, table.source.path);
            return Err(Error::invalid("weight", reason + "; every row must repeat the scenario's weight"));
        }
    }
    let weights: Vec<f64> = weights.into_iter().map(Option::unwrap_or_default).collect();
    let total = moments::sum(weights.iter().copied());
    if (total - 1.0).abs() > 1e-9 {
        let total = if (total - 1.0).abs() < 1e-3 { format!("{total:.9}") } else { number(total) };
        let remedy = "write a weight of 30% as 0.3 or 30%";
        return Err(Error::invalid(
            "weight",
            format!("the scenario weights of {} sum to {total}, not to 1; {remedy}", table.source.path),
        ));
    }
    Ok(Some(weights))
}
