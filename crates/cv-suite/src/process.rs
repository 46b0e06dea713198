//! The ECB's statistics on how estimates were assigned, and the rows that they keep out of the tests.

use std::borrow::Cow;

use cv_core::table::{Role, Schema, Table};
use cv_core::{Error, Result, moments};
use cv_report::{Scope, Verdict};

use crate::draft::{Draft, Pick};
use crate::groups::{Rows, when};
use crate::words::{amount, percent};

/// A flag's role, and what its rows are called.
pub(crate) type Flag = (Role, &'static str);

/// Adds roles that are read only when `named`. A row that a flag excludes may then lack the `estimates`.
pub(crate) fn schema(
    schema: Schema,
    roles: &[Role],
    named: &[Role],
    (excluding, estimates): (&[Flag], &[Role]),
) -> Schema {
    let schema = schema.with_optional(roles).with_on_request(roles);
    schema.with_gaps(if excluding.iter().any(|flag| named.contains(&flag.0)) { estimates } else { &[] })
}

/// Some of a table's rows, with the step that says which.
pub(crate) fn kept<'a>(
    table: Cow<'a, Table>,
    step: &str,
    keep: impl Fn(&Table, usize) -> bool,
) -> Result<Cow<'a, Table>> {
    let rows: Vec<u32> = (0..table.rows() as u32).filter(|&row| keep(&table, row as usize)).collect();
    if rows.is_empty() {
        return Err(Error::invalid("rows", format!("none is left after the step “{step}”")));
    }
    let mut kept = if rows.len() < table.rows() { table.select(&rows)? } else { table.into_owned() };
    kept.source.step(step, rows.len() as u64);
    Ok(Cow::Owned(kept))
}

pub(crate) fn is_flagged(table: &Table, role: Role, row: usize) -> bool {
    table.flags(role).is_some_and(|flags| flags[row])
}

/// The table without the rows that a flag excludes. A pending row stays if it has its `estimates`, as it shows where an
/// obligor has moved to.
pub(crate) fn screened<'a>(
    table: &'a Table,
    excluding: &[Flag],
    estimates: &[Role],
) -> Result<Cow<'a, Table>> {
    let (mut screened, mut flags) =
        (Cow::Borrowed(table), excluding.iter().filter(|flag| table.flags(flag.0).is_some()).peekable());
    if flags.peek().is_none() {
        return Ok(screened);
    }
    let lacking = |table: &Table, row: usize| {
        estimates
            .iter()
            .copied()
            .find(|&role| table.column(role).is_some_and(|column| column.is_gap(row, role.kind())))
    };
    for rows in std::iter::once(table).chain(table.pending.as_deref()) {
        let mut unflagged =
            (0..rows.rows()).filter(|&row| excluding.iter().all(|flag| !is_flagged(rows, flag.0, row)));
        if let Some((row, role)) = unflagged.find_map(|row| Some((row, lacking(rows, row)?))) {
            let which = if std::ptr::eq(rows, table) { "" } else { " of those without outcomes" };
            return Err(Error::invalid(
                role.name(),
                format!(
                    "data row {}{which} has none, and no flag excludes it; flag it, or leave it out with --where",
                    row + 1
                ),
            ));
        }
    }
    for &(role, name) in flags {
        screened = kept(screened, &format!("Left out the rows marked as {name}"), |table, row| {
            !is_flagged(table, role, row)
        })?;
    }
    if let Some(pending) = table.pending.as_deref() {
        screened.to_mut().pending = Some(
            kept(Cow::Borrowed(pending), "Left out the rows without an estimate", |table, row| {
                lacking(table, row).is_none()
            })?
            .into_owned()
            .into(),
        );
    }
    Ok(screened)
}

/// Records the flags of the rows that were read for one period. Each `excluding` flag counts the rows that no earlier
/// one has taken, as a share of all; each of the `others` counts within the rest.
pub(crate) fn record(draft: &mut Draft, table: &Table, scope: &Scope, excluding: &[Flag], others: &[Flag]) {
    let flags: Vec<&Flag> =
        excluding.iter().chain(others).filter(|flag| table.flags(flag.0).is_some()).collect();
    if flags.is_empty() {
        return;
    }
    let mut rows = Vec::new();
    scope
        .get("period")
        .map_or(Rows::ALL, |period| Rows::labelled(table, Role::Period, period))
        .each(table.rows(), |row| rows.push(row));
    let weighted = |rows: &[usize], value: &dyn Fn(usize) -> f64| {
        moments::sum(
            rows.iter()
                .map(|&row| table.numbers(Role::Weight).map_or(1.0, |weights| weights[row]) * value(row)),
        )
    };
    let size = |rows: &[usize]| weighted(rows, &|_| 1.0);
    let (all, n) = (size(&rows), rows.len() as u64);
    draft.at(scope, n).value("before_exclusions", Ok(all));
    for flag in flags {
        let (marked, rest): (Vec<usize>, Vec<usize>) =
            rows.iter().partition(|&&row| is_flagged(table, flag.0, row));
        let mut at = draft.at(&scope.with("flag", flag.0), n);
        at.value("flagged", Ok(size(&marked)));
        at.value(
            "flagged_share",
            Ok(size(&marked) / if excluding.contains(flag) { all } else { size(&rows) }),
        );
        if [Role::Outdated, Role::Transferred].contains(&flag.0) && !marked.is_empty() {
            at.optional(
                "flagged_mean_pd",
                table.numbers(Role::Pd).map(|pds| weighted(&marked, &|row| pds[row]) / size(&marked)),
            );
            let defaulted = |row| {
                f64::from(
                    is_flagged(table, Role::Default, row) && !is_flagged(table, Role::TechnicalDefault, row),
                )
            };
            at.optional(
                "flagged_defaults",
                table.flags(Role::Default).map(|_| weighted(&marked, &defaulted)),
            );
        }
        if excluding.contains(flag) {
            rows = rest;
        }
    }
    draft.at(scope, n).value("after_exclusions", Ok(size(&rows)));
}

fn recorded(draft: &Draft, scope: &Scope, flags: &[&[Flag]]) -> Vec<(String, Scope)> {
    let scopes =
        flags.iter().copied().flatten().map(|&(role, name)| (name.to_owned(), scope.with("flag", role)));
    scopes.filter(|(_, scope)| draft.get("flagged", scope).is_some()).collect()
}

/// The tables of what [`record`] has recorded, if anything.
pub(crate) fn lay_out(draft: &mut Draft, scope: &Scope, excluding: &[Flag], others: &[Flag]) {
    draft.list(format!("The sample{}", when(scope)), scope, &["before_exclusions", "after_exclusions"]);
    for (flags, title, base) in [
        (excluding, "Left out of the tests", "Share before exclusions"),
        (others, "Marked within the sample", "Share after exclusions"),
    ] {
        let columns = [
            ("Number", "flagged", Pick::Value),
            (base, "flagged_share", Pick::Value),
            ("Mean PD", "flagged_mean_pd", Pick::Value),
            ("Defaults", "flagged_defaults", Pick::Value),
        ];
        draft.table(
            format!("{title}{}", when(scope)),
            "Marked as",
            &recorded(draft, scope, &[flags]),
            &columns,
        );
    }
}

/// Records the flags, and gives them a section and a line of the summary.
pub(crate) fn report(draft: &mut Draft, table: &Table, scope: &Scope, excluding: &[Flag], others: &[Flag]) {
    record(draft, table, scope, excluding, others);
    let Some((all, kept)) =
        draft.value("before_exclusions", scope).zip(draft.value("after_exclusions", scope))
    else {
        return;
    };
    draft.section("Assignment process");
    lay_out(draft, scope, excluding, others);
    let share = |(name, scope): (String, Scope)| {
        Some(format!("{name} {}", percent(draft.value("flagged_share", &scope)?)))
    };
    let shares: Vec<String> =
        recorded(draft, scope, &[excluding, others]).into_iter().filter_map(share).collect();
    let text = format!(
        "Of {} cases{}, {} are left after exclusions. The shares marked are: {}.",
        amount(all),
        when(scope),
        amount(kept),
        shares.join(", ")
    );
    draft.conclude("process", Verdict::Info, text, &["flagged_share"]);
}
