//! Arguments that serde reads: enums, and results that come back.

use std::fmt::Display;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use serde::de::value::{Error, StrDeserializer};
use serde::de::{self, DeserializeOwned, Deserializer, Visitor};

use crate::error::{DataError, UsageError, wrong_type};
use crate::value::plain;

/// A word, with hyphens or underscores; or `{word: value}` for a variant that holds a value.
pub fn read_word<T: DeserializeOwned>(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<T> {
    let refuse = |detail: String| {
        let (words, holders) = variants::<T>();
        let words = words.iter().map(|word| format!("{word:?}"));
        let choices: Vec<String> =
            words.chain(holders.iter().map(|word| format!("{{{word:?}: …}}"))).collect();
        UsageError::new_err(format!("{name} is {value:?}, but must be one of {}{detail}", choices.join(", ")))
    };
    match value.cast::<PyString>() {
        Ok(word) => from_word(&word.to_str()?.replace('-', "_")).ok_or_else(|| refuse(String::new())),
        Err(_) if value.is_instance_of::<PyDict>() => {
            serde_json::from_value(plain(name, value)?).map_err(|error| refuse(format!(": {error}")))
        }
        Err(_) => Err(refuse(String::new())),
    }
}

pub fn word_annotation<T: DeserializeOwned>() -> String {
    let (words, holders) = variants::<T>();
    let words = (!words.is_empty()).then(|| format!("Literal{words:?}"));
    let holders = (!holders.is_empty()).then(|| format!("Mapping[Literal{holders:?}, Any]"));
    words.into_iter().chain(holders).collect::<Vec<_>>().join(" | ")
}

pub fn read_result<T: DeserializeOwned>(
    name: &dyn Display,
    class: &str,
    value: &Bound<'_, PyAny>,
) -> PyResult<T> {
    if value.get_type().name()? != class {
        return Err(wrong_type(name, &format!("a {class}"), value));
    }
    serde_json::from_value(plain(name, value)?)
        .map_err(|error| DataError::new_err(format!("{name}: {error}")))
}

fn from_word<T: DeserializeOwned>(word: &str) -> Option<T> {
    T::deserialize(StrDeserializer::<Error>::new(word)).ok()
}

/// An enum's plain variants, and those that hold a value.
fn variants<T: DeserializeOwned>() -> (Vec<&'static str>, Vec<&'static str>) {
    let mut names: &[&str] = &[];
    drop(T::deserialize(Probe(&mut names)));
    names.iter().partition(|name| from_word::<T>(name).is_some())
}

/// Notes the variants that a type asks for, and gives it none.
struct Probe<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(de::Error::custom("there is no value"))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        *self.0 = variants;
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
