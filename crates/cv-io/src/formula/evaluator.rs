//! The formulas of one piece of a file.

use std::cell::RefCell;

use cv_core::table::{Kind, Value};

use super::cells::Row;
use super::seen::Seen;
use crate::cell::{Cell, Scale, Source};
use crate::error::{Error, Result, quote};
use crate::header::{Bound, Slot};
use crate::options::Decimal;
use crate::plan::Plan;

pub(crate) struct Evaluator<'a> {
    plan: &'a Plan<'a>,
    /// By input.
    seen: RefCell<Vec<Seen>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self { plan, seen: vec![Seen::default(); plan.layout.inputs.len()].into() }
    }

    #[inline]
    fn row<'b, S: ?Sized>(
        &'b self,
        bound: &'b Bound,
        source: &'b S,
        (row, line): (usize, u64),
    ) -> Row<'b, S> {
        Row { plan: self.plan, seen: &self.seen, inputs: &bound.inputs, source, row, line }
    }

    /// The first filter that does not keep a row, given with its line, and whether it is unknown there.
    #[inline]
    pub fn rejection(
        &self,
        source: &(impl Source + ?Sized),
        at: (usize, u64),
    ) -> Result<Option<(usize, bool)>> {
        for (i, filter) in self.plan.layout.filters.iter().enumerate() {
            match self.verdict(filter, source, at)? {
                Some(true) => {}
                verdict => return Ok(Some((i, verdict.is_none()))),
            }
        }
        Ok(None)
    }

    /// Whether a filter is true of a row; none if that is unknown.
    #[inline]
    pub fn verdict(
        &self,
        filter: &Bound,
        source: &(impl Source + ?Sized),
        at: (usize, u64),
    ) -> Result<Option<bool>> {
        let fault =
            |reason| Error::new(format!("in --where {}: {reason}", quote(filter.formula.text()))).at(at.1);
        filter.formula.holds(&self.row(filter, source, at)).map_err(fault)
    }

    /// Hands a derived role's value to `take`, with what is known of its unit.
    #[inline]
    pub fn derive<T>(
        &self,
        (slot, bound): (&Slot, &Bound),
        source: &(impl Source + ?Sized),
        at: (usize, u64),
        take: impl FnOnce(&Cell, Scale) -> T,
    ) -> Result<T> {
        let row = self.row(bound, source, at);
        let fault =
            |reason| Error::new(format!("in --derive {}: {reason}", quote(bound.formula.text()))).at(at.1);
        Ok(match bound.formula.evaluate(&row).map_err(fault)? {
            Value::Null => take(&Cell::Absent("NULL"), Scale::Own),
            Value::Flag(flag) if slot.kind() == Some(Kind::Label) => {
                take(&Cell::trimmed(if flag { b"true" } else { b"false" }), Scale::Own)
            }
            Value::Flag(flag) => take(&Cell::Integer(flag.into()), Scale::Computed),
            Value::Number(number) => take(&Cell::Number(number), Scale::Computed),
            Value::Date(date) => take(&Cell::Date(date), Scale::Own),
            Value::Text(text) => take(&Cell::trimmed(text.as_bytes()), Scale::Own),
            Value::Cell(i) => {
                let is_percent = slot.is_scalable() && row.input(i).is_some_and(|input| input.percent);
                take(&row.cell(i), if is_percent { Scale::Percent } else { Scale::Own })
            }
            other => return Err(fault(format!("{other:?} is no value that a column can hold"))),
        })
    }

    pub fn append(&mut self, other: Self, lines: u64) {
        self.seen
            .get_mut()
            .iter_mut()
            .zip(other.seen.into_inner())
            .for_each(|(own, later)| own.append(later, lines));
    }

    /// Fails if the whole file, whose columns show the mark `common`, belies what a formula assumed.
    pub fn check(&self, common: Option<Decimal>) -> Result<()> {
        self.seen.borrow().iter().zip(&self.plan.layout.inputs).try_for_each(|(seen, input)| {
            seen.check(input, self.plan, common).map_err(|error| error.in_column(&input.header))
        })
    }
}
