//! Makes the table, once every row is read.

use std::sync::Arc;

use cv_core::table::{Column, Labels, Role, Source, Table};

use super::gather::Rows;
use super::tally::Tally;
use crate::columns::{Builder, Context};
use crate::error::{Error, Result, quote, row_count};
use crate::header::{Lack, Slot};
use crate::hints::agreed;
use crate::options::Missing;

impl<'a> Rows<'a> {
    pub fn finish(self) -> Result<Table> {
        let plan = self.plan;
        self.into_table().map_err(|error| plan.locate(error))
    }

    fn into_table(mut self) -> Result<Table> {
        let plan = self.plan;
        self.builders.iter().try_for_each(Builder::check_words)?;
        let mut warnings = plan.layout.warnings.clone();
        let is_pending = self.settle_outcome(&mut warnings)?;
        self.check_rows()?;
        warnings.extend(self.warnings());
        self.builders.iter_mut().for_each(|builder| builder.settle(&mut warnings));
        let shown = agreed(self.builders.iter().filter_map(Builder::decimal));
        self.evaluator.check(shown)?;

        let mut context = Context { plan, shown, warnings, id_texts: Default::default() };
        let (mut table, mut pending) = (Table::new(""), Table::new(""));
        for source in [&mut table.source, &mut pending.source] {
            source.in_percent = self.roles(Builder::is_in_percent);
            source.derived = self.roles(|builder| builder.slot.index().is_none());
        }
        self.record_steps(&mut table.source);
        let rows_where = |wanted: bool| -> Vec<u32> {
            (0..).zip(&is_pending).filter(|row| *row.1 == wanted).map(|row| row.0).collect()
        };
        let (known_rows, pending_rows) = (rows_where(false), rows_where(true));
        if !pending_rows.is_empty() {
            table.source.step("Latest periods without outcomes set aside", known_rows.len() as u64);
        }
        for builder in self.builders {
            let slot = builder.slot;
            let Some((column, words)) =
                builder.finish(&mut context).map_err(|error| error.in_column(&slot.header))?
            else {
                continue;
            };
            let words = words.map(Column::Labels);
            if pending_rows.is_empty() {
                table = with(table, slot, column, words).map_err(Error::new)?;
                continue;
            }
            let with_rows = |table, rows| {
                with(
                    table,
                    slot,
                    column.select(rows)?,
                    words.as_ref().map(|words| words.select(rows)).transpose()?,
                )
            };
            table = with_rows(table, &known_rows).map_err(Error::new)?;
            if slot.lack != Lack::Outcome {
                pending = with_rows(pending, &pending_rows).map_err(Error::new)?;
            }
        }
        if table.rows() == 0
            || plan.layout.slots.iter().any(|slot| slot.role.is_none())
                && table.factors().is_empty()
                && plan.layout.lacks_outcome
        {
            return Err(Error::new(format!(
                "no column is left to validate: {}",
                context.warnings.join("; ")
            )));
        }
        table.warnings = context.warnings;
        table.id_texts = Arc::new(context.id_texts);
        pending.id_texts = Arc::clone(&table.id_texts);
        table.pending = (!pending_rows.is_empty()).then(|| Box::new(pending));
        Ok(table)
    }

    fn roles(&self, is_listed: impl Fn(&Builder<'a>) -> bool) -> Vec<Role> {
        self.builders
            .iter()
            .filter(|builder| is_listed(builder))
            .filter_map(|builder| builder.slot.role)
            .collect()
    }

    /// Decides on the rows without an outcome. Returns whether each row is pending, or nothing if none is.
    fn settle_outcome(&mut self, warnings: &mut Vec<String>) -> Result<Vec<bool>> {
        let Some(place) = self.builders.iter().position(|builder| builder.absent_rows().len() > 0) else {
            return Ok(Vec::new());
        };
        let absent: Vec<usize> = self.builders[place].absent_rows().collect();
        if absent.len() == self.rows && self.plan.layout.stands_without_outcome {
            let header = quote(&self.builders.remove(place).slot.header);
            warnings
                .push(format!("column {header} is missing on every row, so there are no outcomes to test"));
            return Ok(Vec::new());
        }
        let are_latest = match self.builders.iter().find(|builder| builder.slot.role == Some(Role::Period)) {
            Some(periods) => periods.are_latest(&absent)?,
            None => vec![false; absent.len()],
        };
        let (mut is_pending, mut is_kept, mut strays) =
            (vec![false; self.rows], vec![true; self.rows], Tally::default());
        for (row, is_latest) in absent.into_iter().zip(are_latest) {
            (is_pending[row], is_kept[row]) = (is_latest, is_latest);
            strays.rows += u64::from(!is_latest);
            if !is_latest && strays.first.is_none() {
                strays.first = self.builders[place].absence(row);
            }
        }
        if strays.rows > 0 {
            self.builders.iter_mut().for_each(|builder| builder.retain(&is_kept));
            is_pending = is_pending.into_iter().zip(is_kept).filter(|row| row.1).map(|row| row.0).collect();
            self.rows = is_pending.len();
            self.missing.append(strays, 0);
        }
        Ok(if is_pending.contains(&true) { is_pending } else { Vec::new() })
    }

    /// Fails if a missing value is refused, or no row is left.
    fn check_rows(&self) -> Result<()> {
        if let (Missing::Refuse, Some(first)) = (self.plan.settings.missing, &self.missing.first) {
            let (rows, have) =
                (row_count(self.missing.rows), if self.missing.rows == 1 { "has" } else { "have" });
            let reason = format!(
                "{}; {rows} {have} a missing value, and --drop-missing leaves such rows out",
                first.reason
            );
            return Err(Error { reason, ..first.clone() });
        }
        let last_filter =
            self.plan.layout.filters.iter().zip(&self.rejected).rfind(|(_, rejected)| rejected.rows > 0);
        Err(Error::new(match last_filter {
            _ if self.rows > 0 => return Ok(()),
            _ if self.missing.rows > 0 => "every row has a missing value".to_owned(),
            Some((filter, rejected)) => {
                let (text, rows, unknown) =
                    (quote(filter.formula.text()), row_count(rejected.rows), rejected.unknown.rows);
                let unknown = if unknown > 0 {
                    format!(", and unknown on {unknown} for a missing value")
                } else {
                    String::new()
                };
                format!("--where {text} keeps no row: it was tried on {rows}{unknown}")
            }
            None => "there are no rows under the header".to_owned(),
        }))
    }

    fn warnings(&self) -> impl Iterator<Item = String> {
        let unknown = self.plan.layout.filters.iter().zip(&self.rejected).map(|(filter, rejected)| {
            let what = format!(
                "left out because a missing value makes --where {} unknown",
                quote(filter.formula.text())
            );
            rejected.unknown.warning(&what, self.plan)
        });
        let others = [
            self.missing.warning("left out for a missing value", self.plan),
            self.totals.warning("of totals left out", self.plan),
            self.spanning.warning("with a quoted cell of several lines (is a quote astray?)", self.plan),
        ];
        unknown.chain(others).flatten()
    }

    fn record_steps(&self, source: &mut Source) {
        source.excluded = self.rejected.iter().map(|rejected| rejected.rows).sum::<u64>()
            + self.totals.rows
            + self.missing.rows;
        let mut left = self.rows as u64 + source.excluded;
        source.step("Rows read", left);
        for (filter, rejected) in self.plan.layout.filters.iter().zip(&self.rejected) {
            left -= rejected.rows;
            source.step(format!("Kept where {}", filter.formula.text()), left);
        }
        for (step, tally) in
            [("Rows of totals left out", &self.totals), ("Rows with a missing value left out", &self.missing)]
        {
            left -= tally.rows;
            if tally.rows > 0 {
                source.step(step, left);
            }
        }
    }
}

fn with(mut table: Table, slot: &Slot, column: Column, words: Option<Column>) -> cv_core::Result<Table> {
    let Some(role) = slot.role else {
        let table = table.with_factor(&slot.header, column)?;
        let has_words = |words: &Labels| words.names().iter().any(|word| !word.is_empty());
        return match words {
            Some(Column::Labels(words)) if has_words(&words) => table.with_words(&slot.header, words),
            _ => Ok(table),
        };
    };
    table.source.columns.insert(role, slot.header.clone());
    if slot.lack == Lack::Gap { table.with_gaps(role, column) } else { table.with(role, column) }
}
