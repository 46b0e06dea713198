//! From a data frame to Arrow. `plain_column` in R has left only basic vectors, factors and dates.

use std::sync::Arc;

use cv_run::arrow_array::{
    ArrayRef, BooleanArray, Date32Array, DictionaryArray, Float64Array, Int32Array, RecordBatch,
    RecordBatchIterator, RecordBatchReader, StringArray,
};
use savvy::{ListSexp, NotAvailableValue, Result, Sexp, StringSexp, TypedSexp};

use crate::fault;

fn has_class(value: &Sexp, class: &str) -> bool {
    value.get_class().is_some_and(|classes| classes.contains(&class))
}

/// None if the value is no data frame.
pub fn batches(data: &Sexp) -> Result<Option<impl RecordBatchReader + Send + use<>>> {
    if !has_class(data, "data.frame") {
        return Ok(None);
    }
    let frame = ListSexp::try_from(Sexp(data.0))?;
    let columns =
        frame.iter().map(|(name, column)| Ok((name, array(column)?, true))).collect::<Result<Vec<_>>>()?;
    let batch = RecordBatch::try_from_iter_with_nullable(columns)
        .map_err(|error| fault(format!("the data frame cannot be read: {error}")))?;
    Ok(Some(RecordBatchIterator::new([Ok(batch.clone())], batch.schema())))
}

fn known<T: NotAvailableValue>(value: T) -> Option<T> {
    (!value.is_na()).then_some(value)
}

fn texts(values: &StringSexp) -> StringArray {
    values.iter().map(known).collect()
}

fn array(column: Sexp) -> Result<ArrayRef> {
    let (is_date, is_factor, levels) =
        (has_class(&column, "Date"), has_class(&column, "factor"), column.get_attrib("levels")?);
    Ok(match (column.into_typed(), levels.filter(|_| is_factor)) {
        (TypedSexp::Integer(codes), Some(levels)) => {
            let codes: Int32Array = codes.iter().map(|&code| known(code).map(|code| code - 1)).collect();
            Arc::new(DictionaryArray::try_new(codes, Arc::new(texts(&levels.try_into()?))).map_err(fault)?)
        }
        (TypedSexp::Real(days), _) if is_date => Arc::new(
            days.iter().map(|day| day.is_finite().then(|| day.floor() as i32)).collect::<Date32Array>(),
        ),
        (TypedSexp::Real(numbers), _) => {
            Arc::new(numbers.iter().map(|&number| known(number)).collect::<Float64Array>())
        }
        (TypedSexp::Integer(numbers), _) => {
            Arc::new(numbers.iter().map(|&number| known(number)).collect::<Int32Array>())
        }
        (TypedSexp::Logical(flags), _) => Arc::new(
            flags
                .as_slice_raw()
                .iter()
                .map(|&flag| known(flag).map(|flag| flag != 0))
                .collect::<BooleanArray>(),
        ),
        (TypedSexp::String(values), _) => Arc::new(texts(&values)),
        _ => return Err(fault("a column is no vector of numbers, text or flags")),
    })
}
