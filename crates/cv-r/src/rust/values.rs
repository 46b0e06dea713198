//! Between R's values and the ones that every door can make.

use savvy::{
    NotAvailableValue, NullSexp, OwnedListSexp, OwnedLogicalSexp, OwnedRealSexp, OwnedStringSexp, Result,
    Sexp, TypedSexp,
};
use serde_json::{Map, Value};

use crate::fault;

/// A vector or list with names is a table, one of length 1 is its value, and any other is a list.
pub fn from_r(value: Sexp) -> Result<Value> {
    fn each<T: NotAvailableValue>(
        values: impl Iterator<Item = T>,
        make: fn(T) -> Value,
    ) -> Result<Vec<Value>> {
        values.map(|value| if value.is_na() { Err(fault("it is NA")) } else { Ok(make(value)) }).collect()
    }
    let names = value.get_names();
    let mut items = match value.into_typed() {
        TypedSexp::Null(_) => return Ok(Value::Null),
        TypedSexp::Logical(flags) => each(flags.as_slice_raw().iter().copied(), |flag| (flag != 0).into()),
        TypedSexp::Integer(numbers) => each(numbers.iter().copied(), Value::from),
        // As text, an infinity gets the option's own error and is not taken for "unset".
        TypedSexp::Real(numbers) => {
            each(numbers.iter().copied(), |x| if x.is_finite() { x.into() } else { x.to_string().into() })
        }
        TypedSexp::String(texts) => each(texts.iter(), Value::from),
        TypedSexp::List(list) => list.values_iter().map(from_r).collect(),
        _ => Err(fault("it must be a vector or a list")),
    }?;
    Ok(match names {
        Some(names) if names.iter().all(|name| !name.is_empty()) => names.into_iter().zip(items).collect(),
        Some(_) => return Err(fault("name all of its values, or none")),
        None if items.len() == 1 => items.remove(0),
        None => items.into(),
    })
}

/// A table is a named list. A list of single values is a vector, and a list of tables is a list of its columns
/// with the class `cv_rows`, which R makes a data frame of.
pub fn to_r(value: &Value) -> Result<Sexp> {
    match value {
        Value::Null => Ok(NullSexp.into()),
        Value::Object(table) => list(table.iter().map(|(name, value)| (name.as_str(), to_r(value))), None),
        Value::Array(items) if items.iter().any(Value::is_object) => rows(items),
        Value::Array(items) => column(&items.iter().collect::<Vec<_>>()),
        single => column(&[single]),
    }
}

/// Each value is made only when its place is ready, as R may otherwise collect it.
fn list<'a>(
    entries: impl ExactSizeIterator<Item = (&'a str, Result<Sexp>)>,
    class: Option<&str>,
) -> Result<Sexp> {
    let mut list = OwnedListSexp::new(entries.len(), true)?;
    for (i, (name, value)) in entries.enumerate() {
        list.set_value(i, value?)?;
        list.set_name(i, name)?;
    }
    class.into_iter().try_for_each(|class| list.set_class([class]))?;
    Ok(list.into())
}

/// The keys of a row's scope are columns like its other fields.
fn rows(items: &[Value]) -> Result<Sexp> {
    fn fields(row: &Map<String, Value>) -> impl Iterator<Item = (&String, &Value)> {
        let scope = row.get("scope").and_then(Value::as_object).into_iter().flatten();
        row.iter().filter(|field| field.0 != "scope").chain(scope)
    }
    let mut columns = std::collections::BTreeMap::<&str, Vec<&Value>>::new();
    for (i, row) in items.iter().enumerate() {
        for (name, value) in row.as_object().into_iter().flat_map(fields) {
            columns.entry(name).or_insert_with(|| vec![&Value::Null; items.len()])[i] = value;
        }
    }
    list(columns.iter().map(|(&name, cells)| (name, column(cells))), Some("cv_rows"))
}

fn column(cells: &[&Value]) -> Result<Sexp> {
    let all = |is: fn(&Value) -> bool| cells.iter().all(|cell| cell.is_null() || is(cell));
    let mut cells_by_place = cells.iter().enumerate();
    if all(Value::is_string) {
        let mut texts = OwnedStringSexp::new(cells.len())?;
        cells_by_place.try_for_each(|(i, cell)| texts.set_elt(i, cell.as_str().unwrap_or(<&str>::na())))?;
        Ok(texts.into())
    } else if all(Value::is_number) {
        Ok(OwnedRealSexp::try_from_iter(cells.iter().map(|cell| cell.as_f64().unwrap_or(f64::na())))?.into())
    } else if cells.iter().all(|cell| cell.is_boolean()) {
        Ok(OwnedLogicalSexp::try_from_iter(cells.iter().map(|cell| cell.as_bool() == Some(true)))?.into())
    } else {
        let mut items = OwnedListSexp::new(cells.len(), false)?;
        cells_by_place.try_for_each(|(i, cell)| items.set_value(i, to_r(cell)?))?;
        Ok(items.into())
    }
}
