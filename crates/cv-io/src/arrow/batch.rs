//! A piece of a frame, read a column at a time.

use std::ops::Range;

use arrow_array::{ArrayRef, GenericBinaryArray, Int64Array, OffsetSizeTrait};
use arrow_schema::{DataType, Field, FieldRef};

use super::times;
use super::vector::{Values, Vector, raw};
use crate::cell::{Cell, Source};
use crate::columns::{Builder, EMPTY_KEY, Keyed, NO_KEY, Recent};
use crate::error::Result;
use crate::hints::Hints;
use crate::plan::Plan;
use crate::rows::{Grid, Rows};

/// Few enough to stay in the cache.
pub(crate) const PIECE_ROWS: usize = 1 << 14;

/// A field's header. The index that pandas adds has none.
pub(crate) fn header_of(field: &Field) -> String {
    let is_index = field.name().starts_with("__index_level_") && field.name().ends_with("__");
    if is_index { String::new() } else { field.name().trim().to_owned() }
}

pub(crate) struct Batch {
    rows: usize,
    /// The columns that are read, each with its place in the header; none in a selection of rows.
    arrays: Vec<(usize, FieldRef, ArrayRef)>,
    /// By place in the header.
    vectors: Vec<Option<Vector>>,
}

impl Batch {
    pub fn new(rows: usize, width: usize, arrays: Vec<(usize, FieldRef, ArrayRef)>) -> Result<Self> {
        let mut vectors: Vec<Option<Vector>> = (0..width).map(|_| None).collect();
        for (index, field, array) in &arrays {
            vectors[*index] = Some(Vector::new(field, array).map_err(|error| error.in_column(field.name()))?);
        }
        Ok(Self { rows, arrays, vectors })
    }

    /// Tells the plan what the first rows show.
    pub fn inform(&self, plan: &mut Plan) {
        for row in (0..self.rows.min(Hints::ROWS)).filter(|_| !plan.layout.inputs.is_empty()) {
            plan.hints.see(&self.row(row).collect::<Vec<_>>());
        }
        for (_, field, array) in &self.arrays {
            if let DataType::Timestamp(unit, Some(zone)) = array.data_type() {
                let instants = Int64Array::new(raw(array), array.logical_nulls());
                plan.layout.warnings.extend(times::midnight_warning(field.name(), &instants, *unit, zone));
            }
        }
    }

    /// The rows, on the lines from 1.
    pub fn read<'a>(&self, plan: &'a Plan<'a>) -> Result<Rows<'a>> {
        if let Some(rows) = Rows::of_grid(plan, self) {
            return Ok(rows);
        }
        let (mut rows, mut cells) = (Rows::new(plan), Vec::new());
        for row in 0..self.rows {
            cells.clear();
            cells.extend(self.row(row));
            rows.push(&cells, row as u64 + 1)?;
        }
        Ok(rows)
    }

    fn row(&self, row: usize) -> impl Iterator<Item = Cell<'_>> {
        (0..self.vectors.len()).map(move |column| self.cell(column, row))
    }
}

/// Evaluates `$body` with the function from a row to its key, so that each type gets a loop of its own.
macro_rules! with_keys {
    ($values:expr, |$key:ident| $body:expr) => {
        match $values {
            Values::Floats(numbers) => with_keys!($key = |row: usize| whole(numbers[row].to_bits()), $body),
            Values::Integers(numbers) | Values::Times(numbers, _) => {
                with_keys!($key = |row: usize| whole(numbers[row] as u64), $body)
            }
            Values::Flags(flags) => with_keys!($key = |row| whole(flags.value(row).into()), $body),
            Values::Dictionary(keys, ..) => with_keys!($key = |row: usize| whole(keys[row] as u64), $body),
            Values::Text(texts) => with_keys!($key = |row| text_key(texts, row), $body),
            Values::LargeText(texts) => with_keys!($key = |row| text_key(texts, row), $body),
            // A view holds a short text itself, and else says where the text is. Its length is below 2³¹.
            Values::Views(texts) => with_keys!($key = |row: usize| texts.views()[row] | 1 << 31, $body),
            Values::Cells(_) => with_keys!($key = |_| NO_KEY, $body),
        }
    };
    ($key:ident = $function:expr, $body:expr) => {{
        let $key = $function;
        $body
    }};
}

impl Source for Batch {
    #[inline]
    fn cell(&self, column: usize, row: usize) -> Cell<'_> {
        self.vectors[column].as_ref().map_or(Cell::Absent(""), |vector| vector.cell(row))
    }
}

impl Grid for Batch {
    fn rows(&self) -> usize {
        self.rows
    }

    fn select(&self, rows: &[u32]) -> Option<Self> {
        let select = |vector: &Option<Vector>| vector.as_ref().map(|vector| vector.select(rows)).transpose();
        let vectors = self.vectors.iter().map(select).collect::<Result<_>>().ok()?;
        Some(Self { rows: rows.len(), arrays: Vec::new(), vectors })
    }

    fn has_blank_row(&self) -> bool {
        false
    }

    #[inline(always)]
    fn key(&self, column: usize, row: usize) -> u128 {
        match &self.vectors[column] {
            Some(vector) if !vector.is_null(row) => with_keys!(&vector.values, |key| key(row)),
            _ => EMPTY_KEY,
        }
    }

    fn has_total(&self, column: usize) -> bool {
        let Some(vector) = &self.vectors[column] else { return false };
        let may_have = match &vector.values {
            Values::Floats(_) | Values::Integers(_) | Values::Flags(_) | Values::Times(..) => false,
            Values::Dictionary(_, texts, len) => {
                *len > self.rows || (0..*len).any(|key| texts.cell(key).is_total())
            }
            _ => true,
        };
        may_have && (0..self.rows).any(|row| vector.cell(row).is_total())
    }

    fn fill(&self, builder: &mut Builder, column: usize, line: impl Fn(usize) -> u64) -> Option<()> {
        let vector = self.vectors[column].as_ref()?;
        if matches!(vector.values, Values::Floats(_) | Values::Integers(_)) {
            builder.expect_numbers();
        }
        let mut filler = Filler { vector, builder, line: &line, rows: self.rows };
        with_keys!(&vector.values, |key| filler.fill(key))
    }
}

#[inline(always)]
fn whole(number: u64) -> u128 {
    u128::from(number) << 64 | 1
}

/// A short text's bytes and its length as one number.
#[inline(always)]
fn text_key<O: OffsetSizeTrait>(texts: &GenericBinaryArray<O>, row: usize) -> u128 {
    let ends = &texts.value_offsets()[row..row + 2];
    let (start, len) = (ends[0].as_usize(), (ends[1] - ends[0]).as_usize());
    match texts.value_data().get(start..).and_then(|rest| rest.first_chunk()) {
        Some(&bytes) if len < 16 => {
            u128::from_le_bytes(bytes).unbounded_shl(128 - 8 * len as u32) | (len + 1) as u128
        }
        _ => NO_KEY,
    }
}

struct Filler<'a, 'b> {
    vector: &'a Vector,
    builder: &'a mut Builder<'b>,
    line: &'a dyn Fn(usize) -> u64,
    rows: usize,
}

impl Filler<'_, '_> {
    /// Adds every row, given a key that no other value in the vector has; none if one is refused.
    fn fill(&mut self, key: impl Fn(usize) -> u128) -> Option<()> {
        let (mut recent, mut row, vector) = (Recent::default(), 0, self.vector);
        let filled = vector.nulls.iter().flat_map(|nulls| nulls.valid_slices());
        let last = (if vector.nulls.is_some() { self.rows } else { 0 }, self.rows);
        for (start, end) in filled.chain([last]) {
            (row..start)
                .try_for_each(|row| self.builder.push(&Cell::Absent("null"), (self.line)(row)).ok())?;
            row = start;
            while row < end {
                row += self.run(row..end, &key, &recent);
                if row < end {
                    self.builder.push_keyed(
                        &vector.values.cell(row),
                        (self.line)(row),
                        key(row),
                        &mut recent,
                    )?;
                    row += 1;
                }
                if self.builder.has_hashed_last() {
                    return self.builder.extend_names(row..self.rows, |row| vector.cell(row), self.line);
                }
            }
        }
        Some(())
    }

    /// Adds the rows up to the first that needs more thought, and returns how many that were.
    #[inline]
    fn run(&mut self, rows: Range<usize>, key: impl Fn(usize) -> u128, recent: &Recent) -> usize {
        let taken = match &self.vector.values {
            Values::Floats(numbers) => self.builder.extend_floats(&numbers[rows.clone()]),
            Values::Integers(numbers) => self.builder.extend_integers(&numbers[rows.clone()]),
            _ => None,
        };
        taken.unwrap_or_else(|| self.builder.extend_known(Keyed(rows.map(key)), recent))
    }
}
