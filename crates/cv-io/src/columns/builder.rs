//! A column of any kind, and what becomes of its missing cells.

use std::sync::atomic::Ordering;

use cv_core::table::{Column, Kind, Labels};

use super::context::{Context, Fault, Pushed};
use super::dates::DateColumn;
use super::dictionary::Dictionary;
use super::factor::Factor;
use super::flags::FlagColumn;
use super::ids::{self, IdColumn};
use super::labels::LabelColumn;
use super::numbers::NumberColumn;
use super::{periods, storage};
use crate::cell::{Cell, Scale};
use crate::error::{Error, Result, quote};
use crate::header::{Lack, Slot};
use crate::options::Decimal;
use crate::period;
use crate::plan::Plan;

pub(crate) struct Builder<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub slot: &'a Slot,
    pub(super) values: Values,
    /// The rows without an outcome, each with the code of its marker and its line.
    pub(super) absent: Vec<(u32, u16, u64)>,
    markers: Dictionary,
}

pub(super) enum Values {
    Numbers(NumberColumn),
    Flags(FlagColumn),
    Labels(LabelColumn),
    Ids(IdColumn),
    Dates(DateColumn),
    Factor(Factor),
    /// A column that a second synonym took, and that turned out unfit.
    GivenUp,
}

/// A column, and the words among a risk factor's numbers.
type Finished = Option<(Column, Option<Labels>)>;

/// The most labels of a column that a second synonym took.
const TRIED_LABELS: usize = 100;

impl<'a> Builder<'a> {
    /// For the slot at this place in the layout.
    pub fn new(plan: &'a Plan<'a>, place: usize) -> Self {
        let slot = &plan.layout.slots[place];
        let values = match slot.kind() {
            None if plan.is_continuous[place].load(Ordering::Relaxed) => {
                Values::Factor(Factor::numeric(slot, plan))
            }
            None => Values::Factor(Factor::Labels(LabelColumn::default())),
            Some(Kind::Flag) => Values::Flags(FlagColumn::default()),
            Some(Kind::Id) => Values::Ids(IdColumn::default()),
            Some(Kind::Date) => Values::Dates(DateColumn::default()),
            Some(Kind::Label | Kind::Period) => Values::Labels(LabelColumn::default()),
            Some(_) => Values::Numbers(NumberColumn::new(slot, plan.settings.decimal)),
        };
        Self { plan, slot, values, absent: Vec::new(), markers: Dictionary::default() }
    }

    #[inline]
    pub fn push(&mut self, cell: &Cell, line: u64) -> Pushed {
        let (plan, slot, settings) = (self.plan, self.slot, self.plan.settings);
        match &mut self.values {
            Values::Factor(factor) => factor.push(cell, line, slot, plan),
            Values::GivenUp => {}
            Values::Labels(_) if slot.kind() == Some(Kind::Label) && !plan.markers.is_missing_label(cell) => {
                return self.push_label(cell, line);
            }
            _ if plan.markers.is_missing(cell) => return self.push_missing(cell, line),
            Values::Labels(_) => return self.push_label(&without_time(cell), line),
            Values::Numbers(column) => column.push(cell, line)?,
            Values::Flags(column) => column.push(cell, line, slot)?,
            Values::Ids(column) => column.push(cell, line, settings.keeps_id_texts),
            Values::Dates(column) => column.push(cell, line, settings)?,
        }
        Ok(())
    }

    /// As [`Self::push`], for a cell that a formula may have given.
    #[inline]
    pub fn push_derived(&mut self, cell: &Cell, line: u64, scale: Scale) -> Pushed {
        match &mut self.values {
            Values::Numbers(column) if !self.slot.percent => column.set_scale(scale, cell, line),
            // No marker applies to the verdict of a condition.
            Values::Flags(column) if scale == Scale::Computed => return column.push(cell, line, self.slot),
            _ => {}
        }
        self.push(cell, line)
    }

    #[inline]
    fn push_label(&mut self, cell: &Cell, line: u64) -> Pushed {
        let Values::Labels(column) = &mut self.values else { return Ok(()) };
        match column.push(cell, line, self.plan.settings.totals) {
            Err(Fault::Full) if self.slot.lack == Lack::Unfit => self.values = Values::GivenUp,
            pushed => pushed?,
        }
        Ok(())
    }

    fn push_missing(&mut self, cell: &Cell, line: u64) -> Pushed {
        let is_outcome = self.slot.lack == Lack::Outcome;
        let rows = match &mut self.values {
            _ if self.slot.lack == Lack::Fault => return Err(Fault::Missing),
            Values::Numbers(column) => pushed(&mut column.values, if is_outcome { 0.0 } else { f64::NAN }),
            Values::Flags(column) => pushed(&mut column.values, false),
            Values::Ids(column) => pushed(&mut column.values, ids::GAP),
            Values::Dates(column) => pushed(&mut column.values, None),
            _ => return self.push_label(&Cell::EMPTY, line),
        };
        if is_outcome {
            let marker = self.markers.code(&Cell::Text(cell.bytes()), line).unwrap_or(0);
            self.absent.push((rows as u32, marker, line));
        }
        Ok(())
    }

    /// The rows without an outcome.
    pub fn absent_rows(&self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator {
        self.absent.iter().map(|&(row, ..)| row as usize)
    }

    /// The error for one of them.
    pub fn absence(&self, row: usize) -> Option<Error> {
        let &(_, marker, line) = self.absent.iter().find(|absent| absent.0 as usize == row)?;
        Some(self.error(Fault::Missing, &self.markers.get(marker.into()).0).at(line))
    }

    /// Why the column refused a cell, in words.
    pub fn error(&self, fault: Fault, cell: &Cell) -> Error {
        let may_be_label =
            self.slot.kind() == Some(Kind::Label) && matches!(cell, Cell::Text(text) if !text.is_empty());
        let reason = match fault {
            Fault::Missing if may_be_label => "is a missing value (if it is a label, list the true markers with --na, or none with --na \"\")".to_owned(),
            Fault::Missing => "is a missing value".to_owned(),
            Fault::Total => "may label a sum of other rows".to_owned(),
            Fault::Full => return self.too_many_labels(),
            Fault::Bad(reason) => reason,
        };
        Error::new(format!("{} {reason}", quote(&cell.text()))).in_column(&self.slot.header)
    }

    fn too_many_labels(&self) -> Error {
        Error::too_many("distinct values", crate::limits::LABELS).in_column(&self.slot.header)
    }

    /// Takes back the row being added, if this column has it. A risk factor never has, as it refuses
    /// nothing and comes after the roles.
    pub fn truncate(&mut self, rows: usize) {
        self.absent.pop_if(|absent| absent.0 as usize >= rows);
        match &mut self.values {
            Values::Numbers(column) => column.truncate(rows),
            Values::Flags(column) => column.truncate(rows),
            Values::Labels(column) => column.codes.truncate(rows),
            Values::Ids(column) => column.values.truncate(rows),
            Values::Dates(column) => column.truncate(rows),
            Values::Factor(_) | Values::GivenUp => {}
        }
    }

    /// Keeps some rows, once all are read.
    pub fn retain(&mut self, is_kept: &[bool]) {
        match &mut self.values {
            Values::Numbers(column) => column.retain(is_kept),
            Values::Flags(column) => storage::retain(&mut column.values, is_kept),
            Values::Labels(column) => storage::retain(&mut column.codes, is_kept),
            Values::Ids(column) => storage::retain(&mut column.values, is_kept),
            Values::Dates(column) => column.retain(is_kept),
            Values::Factor(factor) => factor.retain(is_kept),
            Values::GivenUp => {}
        }
    }

    /// Adds a later piece of the same column, which follows so many rows and lines.
    pub fn append(&mut self, other: Self, (rows, lines): (usize, u64)) -> Result<()> {
        let markers = self.markers.merge(&other.markers, lines).unwrap_or_default();
        let marker = |code: u16| markers.get(usize::from(code)).copied().unwrap_or(0);
        self.absent.extend(
            other.absent.iter().map(|&(row, code, line)| (rows as u32 + row, marker(code), line + lines)),
        );
        match (&mut self.values, other.values) {
            (Values::Numbers(column), Values::Numbers(other)) => column.append(other, lines),
            (Values::Flags(column), Values::Flags(other)) => column.append(other, lines),
            (Values::Ids(column), Values::Ids(other)) => column.append(other, lines),
            (Values::Dates(column), Values::Dates(other)) => column.append(other, lines),
            (Values::Factor(factor), Values::Factor(other)) => {
                factor.append(other, lines, self.slot, self.plan)
            }
            (Values::Labels(column), Values::Labels(other)) => match column.append(&other, lines) {
                None if self.slot.lack == Lack::Unfit => self.values = Values::GivenUp,
                appended => appended.ok_or_else(|| self.too_many_labels())?,
            },
            _ => self.values = Values::GivenUp,
        }
        Ok(())
    }

    /// Whether it is a risk factor that can no longer be categories.
    pub fn is_continuous(&self) -> bool {
        matches!(self.values, Values::Factor(Factor::Numbers(_) | Factor::Unusable))
    }

    /// Fails if a column of flags holds other words.
    pub fn check_words(&self) -> Result<()> {
        let Values::Flags(column) = &self.values else { return Ok(()) };
        column.check(self.slot).map_err(|error| error.in_column(&self.slot.header))
    }

    /// As [`Self::check_words`], if the row being added brought such a word. A row is not left out unjudged.
    pub fn check_words_of(&self, row: usize) -> Result<()> {
        match &self.values {
            Values::Flags(column) if column.has_new_word(row) => self.check_words(),
            _ => Ok(()),
        }
    }

    /// Of a column of periods: whether each of the rows `absent` is later than all other rows.
    pub fn are_latest(&self, absent: &[usize]) -> Result<Vec<bool>> {
        let Values::Labels(column) = &self.values else { return Ok(vec![false; absent.len()]) };
        let code = |row: usize| usize::from(column.codes[row]);
        let mut others = vec![0_usize; column.dictionary.len()];
        column.codes.iter().for_each(|&code| others[usize::from(code)] += 1);
        absent.iter().for_each(|&row| others[code(row)] -= 1);
        let is_known: Vec<bool> = others.iter().map(|&rows| rows > 0).collect();
        let is_later = periods::after_known(column, &is_known, self.slot, self.plan)
            .map_err(|error| error.in_column(&self.slot.header))?;
        Ok(absent.iter().map(|&row| is_later[code(row)]).collect())
    }

    /// Gives a risk factor its type, now that all its cells are known.
    pub fn settle(&mut self, warnings: &mut Vec<String>) {
        if let Values::Factor(factor) = &mut self.values {
            factor.settle(self.slot, self.plan, warnings);
        }
    }

    /// Whether it holds percentages that were written without their sign.
    pub fn is_in_percent(&self) -> bool {
        matches!(&self.values, Values::Numbers(column) if column.is_divided)
    }

    /// The decimal mark that the column's cells show.
    pub fn decimal(&self) -> Option<Decimal> {
        match &self.values {
            Values::Numbers(column) => column.decimal(),
            Values::Factor(factor) => factor.decimal(),
            _ => None,
        }
    }

    pub fn finish(self, context: &mut Context) -> Result<Finished> {
        let slot = self.slot;
        let column = match self.values {
            Values::Numbers(column) => column.finish(slot, context)?,
            Values::Flags(column) => Column::Flags(column.values),
            Values::Dates(column) => column.finish(slot, self.plan)?,
            Values::Factor(factor) => return factor.finish(slot, context),
            Values::Ids(column) => {
                context.warnings.extend(column.rounded.cite().map(|id| {
                    let header = quote(&slot.header);
                    format!("the id {id} in column {header} seems to have lost digits, so different ids may count as one; export the column as text")
                }));
                context.id_texts.extend(column.texts);
                Column::Integers(column.values)
            }
            Values::Labels(column) if slot.kind() == Some(Kind::Period) => {
                Column::Labels(periods::finish(column, slot, context)?)
            }
            Values::Labels(column) => {
                let names = column.names();
                if slot.lack == Lack::Unfit
                    && (names.len() > TRIED_LABELS || names.iter().any(|name| name.text.is_empty()))
                {
                    return Ok(give_up(slot, context));
                }
                Column::Labels(column.finish(names, &slot.header, context)?)
            }
            Values::GivenUp => return Ok(give_up(slot, context)),
        };
        Ok(Some((column, None)))
    }
}

/// Adds a value, and returns its row.
fn pushed<T>(values: &mut Vec<T>, value: T) -> usize {
    values.push(value);
    values.len() - 1
}

/// So that the times of one day count as one period towards the limit.
#[inline]
fn without_time<'a>(cell: &'a Cell) -> Cell<'a> {
    let Cell::Text(text) = cell else { return cell.clone() };
    let timed = text.contains(&b':').then(|| str::from_utf8(text).ok()).flatten();
    Cell::Text(timed.map_or(&text[..], |text| period::without_time(text).as_bytes()).into())
}

fn give_up(slot: &Slot, context: &mut Context) -> Finished {
    let (header, role) = (quote(&slot.header), slot.role?);
    context.warnings.push(format!(
        "column {header} is not used as `{role}`, because it has missing cells or more than {TRIED_LABELS} values; to use it, name it with --column {role}=NAME"
    ));
    None
}
