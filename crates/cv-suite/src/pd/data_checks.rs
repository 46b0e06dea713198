//! What a reader should know about a PD file before trusting its results.

use cv_core::table::Role;
use cv_core::threads;

use super::histories::Histories;
use super::portfolio::Portfolio;
use crate::draft::Draft;
use crate::words::{counted, percent};

pub(super) fn warn(draft: &mut Draft, portfolio: &Portfolio, histories: Option<&Histories>) {
    let total = portfolio.whole.total();
    if let Some(whole) = portfolio.grade(&total).filter(|_| portfolio.has_outcomes()) {
        let (expected, observed) =
            (whole.expected_defaults(), total.weighted_defaults / total.weight * total.obligors as f64);
        if expected.max(observed) >= (20.0 * expected.min(observed)).max(5.0) {
            draft.warn(format!(
                "the mean PD is {} and the default rate {}, twenty times or more apart: check the units, and whether 1 means default",
                whole.pd,
                percent(observed / whole.counts.obligors() as f64),
            ));
        }
    }
    if !portfolio.periods_agree {
        draft.warn("the periods' PDs or scores order the grades differently, and the latest decides; --grade-order states the order");
    }
    let count = |pds: &[f64]| [0.0, 1.0].map(|pd| pds.iter().filter(|&&value| value == pd).count());
    let blocks = threads::map(portfolio.pds.unwrap_or_default().chunks(1 << 14), count);
    let [at_zero, at_one] = blocks.iter().fold([0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
    if at_one > 0 {
        draft.warn(format!(
            "{} with a PD of 1, already in default, counted in every result, which flatters discrimination; \
             --where {} leaves them out",
            counted(at_one, "row"),
            below_one(portfolio),
        ));
    }
    if at_zero > 0 {
        draft.warn(format!("{} with a PD of 0", counted(at_zero, "row")));
    }

    if !portfolio.has_outcomes() {
        return;
    }
    let classical = "the summary rests on the results marked robust, and the others take each row as an obligor of its own";
    let within = if portfolio.periods.is_empty() { "" } else { " within a period" };
    match histories {
        Some(histories) if histories.repeated > 0 => {
            draft.warn(format!("{} with a repeated id{within}; {classical}", counted(histories.repeated, "row")));
        }
        Some(histories) if histories.recurring > 0 => {
            draft.warn(format!("{} repeated across periods; {classical}", counted(histories.recurring, "id")));
        }
        None if is_within_years(portfolio) => draft.warn(
            "the periods may be overlapping snapshots of the same loans; without an id, results that pool the periods \
             take the rows as independent, so their p-values and intervals may be too small",
        ),
        _ => {}
    }
}

/// Whether two periods name the same year.
fn is_within_years(portfolio: &Portfolio) -> bool {
    let year = |name: &String| {
        name.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.get(..4).map(str::to_owned))
    };
    crate::groups::names(portfolio.table, Role::Period)
        .windows(2)
        .any(|pair| year(&pair[0]).is_some() && year(&pair[0]) == year(&pair[1]))
}

/// The condition that the PD is below 1, as a shell takes it. A filter sees the cells as the file has them.
fn below_one(portfolio: &Portfolio) -> String {
    let source = &portfolio.table.source;
    let header = source.columns.get(&Role::Pd).map_or("pd", String::as_str);
    let is_bare =
        header.chars().all(|c| c.is_alphanumeric() || c == '_') && !header.starts_with(char::is_numeric);
    let limit = if source.in_percent.contains(&Role::Pd) { 100 } else { 1 };
    match source.derived.contains(&Role::Pd) {
        true => format!("\"({header}) < {limit}\""),
        false if is_bare => format!("\"{header} < {limit}\""),
        false => format!("'\"{header}\" < {limit}'"),
    }
}
