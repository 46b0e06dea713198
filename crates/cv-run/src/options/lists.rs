//! The types of options that hold several values.

use std::collections::BTreeMap;

use cv_core::table::Role;
use cv_suite::Policy;
use serde_json::{Map, Value};

use super::spec::Shape;
use super::typed::{Read, Typed, checked, parsed, text};

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// The items of a list, or the parts of a text between its commas.
fn separated(value: &Value) -> Vec<Value> {
    value.as_str().map_or_else(
        || items(value).to_vec(),
        |text| text.split(',').map(|part| part.trim().into()).collect(),
    )
}

/// Values that a flag writes with commas.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct List<T>(pub Vec<T>);

impl<T: Typed> Typed for List<T> {
    const SHAPE: Shape = Shape::Sequence;

    fn read(value: &Value) -> Read<Self> {
        separated(value).iter().map(T::read).collect::<Read<_>>().map(Self)
    }

    fn write(&self) -> Value {
        self.0.write()
    }
}

/// Values by name, of which a name may have several.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Pairs<T>(pub Vec<(String, T)>);

impl<T: Typed> Typed for Pairs<T> {
    const SHAPE: Shape = Shape::Table;

    fn read(value: &Value) -> Read<Self> {
        let listed =
            if value.is_object() { value.clone() } else { items(value).iter().flat_map(separated).collect() };
        let entries = entries(&listed, "NAME=VALUE")?;
        let pairs = entries
            .iter()
            .flat_map(|(name, values)| items(values).iter().map(|value| Ok((name.clone(), T::read(value)?))));
        pairs.collect::<Read<_>>().map(Self)
    }

    fn write(&self) -> Value {
        self.0
            .iter()
            .map(|(name, value)| format!("{name}={}", text(&value.write()).unwrap_or_default()))
            .collect()
    }

    fn over(self, mut weaker: Self) -> Self {
        weaker.0.retain(|pair| self.0.iter().all(|own| own.0 != pair.0));
        weaker.0.extend(self.0);
        weaker
    }
}

impl Typed for BTreeMap<String, String> {
    const SHAPE: Shape = Shape::Table;

    fn read(value: &Value) -> Read<Self> {
        entries(value, "KEY=TEXT")?.into_iter().map(|(key, value)| Ok((key, text(&value)?))).collect()
    }

    fn write(&self) -> Value {
        self.iter().map(|(key, text)| (key, text.as_str())).collect()
    }

    fn over(self, weaker: Self) -> Self {
        weaker.into_iter().chain(self).collect()
    }
}

impl<T: Typed> Typed for Vec<T> {
    const SHAPE: Shape = Shape::Repeated;

    fn read(value: &Value) -> Read<Self> {
        items(value).iter().map(T::read).collect()
    }

    fn write(&self) -> Value {
        self.iter().map(T::write).collect()
    }
}

/// The entries of a table, or of a list of `KEY=VALUE`.
fn entries(value: &Value, form: &str) -> Read<Vec<(String, Value)>> {
    if let Value::Object(table) = value {
        return Ok(table.clone().into_iter().collect());
    }
    let split = |item: &Value| {
        let item = text(item)?;
        let (key, value) = item.split_once('=').ok_or_else(|| format!("write {item:?} as {form}"))?;
        Ok((key.to_owned(), value.into()))
    };
    items(value).iter().map(split).collect()
}

impl<T: Typed + PartialEq> Typed for BTreeMap<Role, T> {
    const SHAPE: Shape = Shape::Table;

    fn read(value: &Value) -> Read<Self> {
        let mut roles = Self::new();
        for (key, value) in entries(value, "ROLE=…, such as default=bad")? {
            let role = parsed(&key).map_err(|error| format!("unknown role `{key}`; {error}"))?;
            let value = T::read(&value)?;
            if roles.get(&role).is_some_and(|earlier| *earlier != value) {
                return Err(format!("it gives the role `{role}` to two columns"));
            }
            roles.insert(role, value);
        }
        Ok(roles)
    }

    fn write(&self) -> Value {
        self.iter().map(|(role, value)| (role.name(), value.write())).collect()
    }

    fn over(self, weaker: Self) -> Self {
        weaker.into_iter().chain(self).collect()
    }
}

/// Special codes, each with the factor that it is confined to.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Codes(pub Vec<(Option<String>, f64)>);

impl Typed for Codes {
    const SHAPE: Shape = Shape::Repeated;

    fn read(value: &Value) -> Read<Self> {
        if let Value::Object(table) = value {
            let codes = table.iter().flat_map(|(factor, codes)| {
                items(codes).iter().map(|code| Ok((Some(factor.clone()), f64::read(code)?)))
            });
            return codes.collect::<Read<_>>().map(Self);
        }
        let code = |item: &Value| {
            let item = text(item)?;
            item.rsplit_once('=').map_or_else(
                || Ok((None, checked(&item)?)),
                |(factor, code)| Ok((Some(factor.to_owned()), checked(code)?)),
            )
        };
        items(value).iter().map(code).collect::<Read<_>>().map(Self)
    }

    fn write(&self) -> Value {
        self.0
            .iter()
            .map(|(factor, code)| {
                factor.as_ref().map_or((*code).into(), |factor| Value::from(format!("{factor}={code}")))
            })
            .collect()
    }

    fn over(self, weaker: Self) -> Self {
        let kept = weaker.0.into_iter().filter(|weaker| self.0.iter().all(|own| own.0 != weaker.0)).collect();
        Self([kept, self.0].concat())
    }
}

/// Some of a [`Policy`]'s thresholds.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Thresholds(Map<String, Value>);

impl Thresholds {
    /// The default policy with these thresholds.
    pub fn policy(&self) -> Read<Policy> {
        serde_json::from_value(self.0.clone().into()).map_err(|error| error.to_string())
    }
}

impl Typed for Thresholds {
    const SHAPE: Shape = Shape::Table;

    fn read(value: &Value) -> Read<Self> {
        let number = |(key, value): (String, Value)| match f64::read(&value).map(Value::from) {
            Ok(number @ Value::Number(_)) => Ok((key, number)),
            _ => Err(format!("{key} must be a finite number")),
        };
        let entries = entries(value, "NAME=NUMBER, such as p_red=0.001")?;
        let thresholds = Self(entries.into_iter().map(number).collect::<Read<_>>()?);
        thresholds.policy().map(|_| thresholds)
    }

    fn write(&self) -> Value {
        self.0.clone().into()
    }

    fn over(self, weaker: Self) -> Self {
        Self(weaker.0.into_iter().chain(self.0).collect())
    }
}
