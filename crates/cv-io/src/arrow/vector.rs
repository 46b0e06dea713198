//! An Arrow array of any flat type, reduced to the few that columns read.

use arrow_array::cast::AsArray;
use arrow_array::types::{
    Date32Type, Date64Type, Decimal32Type, Decimal64Type, Decimal128Type, Decimal256Type, Float16Type,
    Float32Type, Float64Type, Int8Type, Int16Type, Int32Type, Int64Type, UInt8Type, UInt16Type, UInt32Type,
    UInt64Type,
};
use arrow_array::{Array, ArrowPrimitiveType, BinaryArray, BinaryViewArray, LargeBinaryArray};
use arrow_buffer::{ArrowNativeType, BooleanBuffer, NullBuffer, ScalarBuffer};
use arrow_schema::{DataType, Field};

use super::times::{self, Frequency};
use crate::cell::Cell;
use crate::error::{Error, Result};
use crate::number;

pub(super) struct Vector {
    pub nulls: Option<NullBuffer>,
    pub values: Values,
}

#[derive(Clone)]
pub(super) enum Values {
    Floats(ScalarBuffer<f64>),
    Integers(ScalarBuffer<i64>),
    Flags(BooleanBuffer),
    Times(ScalarBuffer<i64>, Frequency),
    Text(BinaryArray),
    LargeText(LargeBinaryArray),
    Views(BinaryViewArray),
    /// Each row's place among so many texts. That of a null is arbitrary.
    Dictionary(ScalarBuffer<i32>, Box<Values>, usize),
    /// The rare types that fit none of the above.
    Cells(Vec<Cell<'static>>),
}

impl Vector {
    pub fn new(field: &Field, array: &dyn Array) -> Result<Self> {
        let values = match (Values::new(array)?, Frequency::of(field)?) {
            (Values::Integers(ordinals), Some(frequency)) => Values::Times(ordinals, frequency),
            (values, _) => values,
        };
        Ok(Self { nulls: array.logical_nulls().filter(|nulls| nulls.null_count() > 0), values })
    }

    /// Some of the rows.
    pub fn select(&self, rows: &[u32]) -> Result<Self> {
        let nulls = self.nulls.as_ref().map(|nulls| NullBuffer::new(gather_bits(nulls.inner(), rows)));
        let values = self.values.select(rows, |row| self.is_null(row))?;
        Ok(Self { nulls: nulls.filter(|nulls| nulls.null_count() > 0), values })
    }

    #[inline]
    pub fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row))
    }

    #[inline]
    pub fn cell(&self, row: usize) -> Cell<'_> {
        if self.is_null(row) { Cell::Absent("null") } else { self.values.cell(row) }
    }
}

impl Values {
    fn new(array: &dyn Array) -> Result<Self> {
        use DataType as T;
        Ok(match array.data_type() {
            T::Null => Self::Cells(Vec::new()),
            T::Boolean => Self::Flags(array.as_boolean().values().clone()),
            T::Int8 => Self::Integers(each::<Int8Type, _>(array, i64::from).into()),
            T::Int16 => Self::Integers(each::<Int16Type, _>(array, i64::from).into()),
            T::Int32 => Self::Integers(each::<Int32Type, _>(array, i64::from).into()),
            T::UInt8 => Self::Integers(each::<UInt8Type, _>(array, i64::from).into()),
            T::UInt16 => Self::Integers(each::<UInt16Type, _>(array, i64::from).into()),
            T::UInt32 => Self::Integers(each::<UInt32Type, _>(array, i64::from).into()),
            T::UInt64 => decimals::<UInt64Type>(array, 0),
            T::Int64 => Self::Integers(array.as_primitive::<Int64Type>().values().clone()),
            T::Time64(_) | T::Duration(_) => Self::Integers(raw(array)),
            T::Time32(_) => Self::Integers(raw::<i32>(array).iter().map(|&time| i64::from(time)).collect()),
            T::Float16 => {
                Self::Floats(each::<Float16Type, _>(array, |half| number::widened(half.to_f32())).into())
            }
            T::Float32 => Self::Floats(each::<Float32Type, _>(array, number::widened).into()),
            T::Float64 => Self::Floats(array.as_primitive::<Float64Type>().values().clone()),
            T::Decimal32(_, scale) => decimals::<Decimal32Type>(array, *scale),
            T::Decimal64(_, scale) => decimals::<Decimal64Type>(array, *scale),
            T::Decimal128(_, scale) => decimals::<Decimal128Type>(array, *scale),
            T::Decimal256(_, 0) => Self::Cells(each::<Decimal256Type, _>(array, Cell::owned)),
            T::Decimal256(_, scale) => {
                let float =
                    |digits| format!("{digits}e{}", -i32::from(*scale)).parse().unwrap_or(f64::INFINITY);
                Self::Floats(each::<Decimal256Type, _>(array, float).into())
            }
            T::Date32 => Self::Times(each::<Date32Type, _>(array, i64::from).into(), Frequency::Days),
            T::Date64 => Self::Times(
                each::<Date64Type, _>(array, |time| time.div_euclid(1000 * times::DAY)).into(),
                Frequency::Days,
            ),
            T::Timestamp(unit, zone) => {
                Self::Times(times::days(&raw(array), *unit, zone.as_deref())?.into(), Frequency::Days)
            }
            T::Utf8 => Self::Text(array.as_string::<i32>().clone().into()),
            T::LargeUtf8 => Self::LargeText(array.as_string::<i64>().clone().into()),
            T::Utf8View => Self::Views(array.as_string_view().clone().to_binary_view()),
            T::Binary => Self::Text(array.as_binary().clone()),
            T::LargeBinary => Self::LargeText(array.as_binary().clone()),
            T::BinaryView => Self::Views(array.as_binary_view().clone()),
            T::FixedSizeBinary(_) => Self::Cells(
                array.as_fixed_size_binary().iter().map(|bytes| fixed(bytes.unwrap_or_default())).collect(),
            ),
            T::Dictionary(_, value) => match array.as_any_dictionary() {
                dictionary if dictionary.values().is_empty() => Self::Cells(Vec::new()),
                dictionary if value.is_string() && i32::try_from(dictionary.values().len()).is_ok() => {
                    let keys = match dictionary.keys().as_primitive_opt::<Int32Type>() {
                        Some(keys) => keys.values().clone(),
                        None => dictionary.normalized_keys().into_iter().map(|key| key as i32).collect(),
                    };
                    Self::Dictionary(
                        keys,
                        Box::new(Self::new(dictionary.values())?),
                        dictionary.values().len(),
                    )
                }
                dictionary if dictionary.values().len() <= array.len().min(u32::MAX as usize) => {
                    let keys = Vec::from_iter(dictionary.normalized_keys().into_iter().map(|key| key as u32));
                    Self::new(dictionary.values())?.select(&keys, |key| dictionary.values().is_null(key))?
                }
                // Many pieces may share a long dictionary, and each must not convert all of it.
                dictionary => Self::new(
                    &arrow_select::take::take(dictionary.values(), dictionary.keys(), None)
                        .map_err(Error::new)?,
                )?,
            },
            other => return Err(Error::new(format!("its type, {other}, is no single number, text or date"))),
        })
    }

    /// Some of the rows. Arrow's `take` does the same for every type, but takes long to compile with optimisation.
    fn select(&self, rows: &[u32], is_null: impl Fn(usize) -> bool) -> Result<Self> {
        let rows_of = || rows.iter().map(|&row| row as usize);
        Ok(match self {
            Self::Floats(numbers) => Self::Floats(gather(numbers, rows)),
            Self::Integers(numbers) => Self::Integers(gather(numbers, rows)),
            Self::Flags(flags) => Self::Flags(gather_bits(flags, rows)),
            Self::Times(times, frequency) => Self::Times(gather(times, rows), *frequency),
            Self::Text(texts) => {
                Self::LargeText(LargeBinaryArray::from_iter_values(rows_of().map(|row| texts.value(row))))
            }
            Self::LargeText(texts) => {
                Self::LargeText(LargeBinaryArray::from_iter_values(rows_of().map(|row| texts.value(row))))
            }
            Self::Views(texts) => {
                // The view of a null may point anywhere.
                let views = rows_of().map(|row| if is_null(row) { 0 } else { texts.views()[row] }).collect();
                Self::Views(
                    BinaryViewArray::try_new(views, texts.data_buffers().clone(), None)
                        .map_err(Error::new)?,
                )
            }
            Self::Dictionary(keys, texts, len) => Self::Dictionary(gather(keys, rows), texts.clone(), *len),
            Self::Cells(cells) => Self::Cells(
                rows_of().map(|row| cells.get(row).cloned().unwrap_or(Cell::Absent("null"))).collect(),
            ),
        })
    }

    #[inline]
    pub fn cell(&self, row: usize) -> Cell<'_> {
        match self {
            Self::Floats(numbers) => Cell::Number(numbers[row]),
            Self::Integers(numbers) => Cell::Integer(numbers[row]),
            Self::Flags(flags) => text(if flags.value(row) { b"true" } else { b"false" }),
            Self::Times(times, frequency) => frequency.cell(times[row]),
            Self::Text(texts) => text(texts.value(row)),
            Self::LargeText(texts) => text(texts.value(row)),
            Self::Views(texts) => text(texts.value(row)),
            Self::Dictionary(keys, texts, _) => texts.cell(keys[row] as usize),
            Self::Cells(cells) => cells.get(row).cloned().unwrap_or(Cell::Absent("null")),
        }
    }
}

#[inline]
fn text(bytes: &[u8]) -> Cell<'_> {
    Some(Cell::trimmed(bytes)).filter(|cell| !cell.is_empty()).unwrap_or(Cell::Absent(""))
}

fn gather<T: ArrowNativeType>(values: &[T], rows: &[u32]) -> ScalarBuffer<T> {
    rows.iter().map(|&row| values[row as usize]).collect()
}

fn gather_bits(bits: &BooleanBuffer, rows: &[u32]) -> BooleanBuffer {
    BooleanBuffer::collect_bool(rows.len(), |place| bits.value(rows[place] as usize))
}

fn each<T: ArrowPrimitiveType, U>(array: &dyn Array, convert: impl Fn(T::Native) -> U) -> Vec<U> {
    array.as_primitive::<T>().values().iter().map(|&value| convert(value)).collect()
}

/// The integers behind times of any unit.
pub(super) fn raw<T: ArrowNativeType>(array: &dyn Array) -> ScalarBuffer<T> {
    let data = array.to_data();
    ScalarBuffer::new(data.buffers()[0].clone(), data.offset(), data.len())
}

/// Whole numbers keep all their digits, as they may be ids.
fn decimals<T: ArrowPrimitiveType<Native: Into<i128>>>(array: &dyn Array, scale: i8) -> Values {
    if scale != 0 {
        return Values::Floats(each::<T, _>(array, |digits| number::decimal(digits.into(), scale)).into());
    }
    let integers = array.as_primitive::<T>().values().iter().map(|&digits| i64::try_from(digits.into()).ok());
    match integers.collect::<Option<Vec<i64>>>() {
        Some(integers) => Values::Integers(integers.into()),
        None => Values::Cells(each::<T, _>(array, |digits| Cell::owned(digits.into()))),
    }
}

/// Sixteen bytes that are no text are a UUID, which gets its usual spelling.
fn fixed(bytes: &[u8]) -> Cell<'static> {
    match <[u8; 16]>::try_from(bytes) {
        Ok(uuid) if !uuid.iter().all(|byte| (b' '..=b'~').contains(byte)) => {
            let hex = format!("{:032x}", u128::from_be_bytes(uuid));
            Cell::owned([&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]].join("-"))
        }
        _ => Cell::Text(crate::cell::trim(bytes).to_vec().into()),
    }
}
