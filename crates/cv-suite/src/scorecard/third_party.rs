//! How far a parent's or a guarantor's score moves an obligor's risk (Djurovic 2025, §9.12).

use cv_core::table::{Column, Role, Table};
use cv_core::{Direction, Error, Result};
use cv_report::{Scope, Verdict};
use cv_scorecard::{Stronger, ThirdPartySupport};

use super::columns::named;
use crate::draft::Draft;
use crate::groups::required;
use crate::words::percent;

const IDS: [&str; 2] = ["third_party_support", "third_party_drag"];

pub(super) fn report(
    draft: &mut Draft,
    table: &Table,
    column: &str,
    direction: Option<Direction>,
) -> Result<()> {
    let fault = |reason: String| Error::invalid("--third-party", reason);
    let (own, direction) = table.numbers(Role::Score).zip(direction).ok_or_else(|| {
        fault("it needs the obligor's own score, by --column score=NAME, and --score-direction".into())
    })?;
    let (header, Column::Numbers(other)) = named(table, column)? else {
        return Err(fault(format!("the column {column:?} does not hold numbers")));
    };
    if let Some(row) = other.iter().position(|score| score.is_nan()) {
        return Err(fault(format!(
            "data row {} has no {header}; keep the obligors that have one with --where",
            row + 1
        )));
    }
    let defaults = required(Role::Default, table.flags(Role::Default))?;
    let model = ThirdPartySupport::fit(own, other, defaults, direction, Stronger::ByScore)
        .map_err(|error| fault(error.to_string()))?;
    draft.set("third_party", Some(header.as_str()));
    draft.set("score_direction", Some(direction.to_string()));

    let (whole, mut sentences) = (Scope::default(), Vec::new());
    let effects = [
        (model.support.map(f64::abs), "stronger", "lifts an obligor"),
        (model.drag, "weaker", "pulls an obligor down"),
    ];
    for (id, (share, side, effect)) in IDS.into_iter().zip(effects) {
        let absent = Error::undefined("the effect", format!("no third party is {side}"));
        draft.at(&whole, table.rows() as u64).value(id, share.ok_or(absent));
        sentences.push(share.map_or(format!("No third party is {side} than its obligor."), |share| {
            format!("A {side} third party {effect} by {} of the gap between them.", percent(share))
        }));
    }
    draft.section("Third parties");
    draft.list("The effect of a third party", &whole, &IDS);
    draft.conclude("third parties", Verdict::Info, sentences.join(" "), &IDS);
    Ok(())
}
