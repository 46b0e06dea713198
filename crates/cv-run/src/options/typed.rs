//! The types of options, each read from and written as the values that every door can make.

use std::collections::BTreeMap;
use std::path::PathBuf;

use cv_core::table::Role;
use cv_core::{Autocorrelation, Confidence, Correlation, Date, Direction, Probability};
use cv_io::{DateNumbers, DateOrder, Decimal, Totals};
use cv_report::Verdict;
use cv_sample::{Expression, Frequency, Records, YearEnd};
use cv_suite::{AssetClass, GradeOrder, Merging, Parameter, PdFloor, Policy, Scaling, WeightKind};
use serde_json::{Map, Value};

use super::spec::Shape;

type Read<T> = Result<T, String>;

pub(super) trait Typed: Sized {
    const SHAPE: Shape;

    fn read(value: &Value) -> Read<Self>;

    fn write(&self) -> Value;

    /// This value where it overrides another.
    fn over(self, _weaker: Self) -> Self {
        self
    }

    fn path(&mut self) -> Option<&mut PathBuf> {
        None
    }
}

/// A single value as a shell would write it.
fn text(value: &Value) -> Read<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        // R has no integers unless asked, so its 5 arrives as 5.0.
        Value::Number(number) if number.is_f64() => Ok(number.as_f64().unwrap_or_default().to_string()),
        Value::Number(_) | Value::Bool(_) => Ok(value.to_string()),
        _ => Err("it must be a single value".into()),
    }
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

/// Implements [`Typed`] for types that are one word or number.
macro_rules! single {
    ($($type:ty: $shape:ident, $read:expr, $write:expr;)*) => {$(
        impl Typed for $type {
            const SHAPE: Shape = Shape::$shape;

            fn read(value: &Value) -> Read<Self> {
                let read: fn(&str) -> Read<Self> = $read;
                read(&text(value)?)
            }

            fn write(&self) -> Value {
                let write: fn(&Self) -> Value = $write;
                write(self)
            }
        }
    )*};
}

fn parsed<T: std::str::FromStr<Err: ToString>>(text: &str) -> Read<T> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

fn checked<T: TryFrom<f64, Error: ToString>>(text: &str) -> Read<T> {
    let number = text.strip_suffix('%').map_or(text.to_owned(), |percent| format!("{percent}e-2"));
    T::try_from(number.parse().map_err(|_| format!("{text:?} is no number"))?)
        .map_err(|error| error.to_string())
}

fn delimiter(text: &str) -> Read<char> {
    let text = if matches!(text, "tab" | "\\t") { "\t" } else { text };
    text.parse().map_err(|_| "it must be one character".into())
}

single! {
    bool: Switch, |text| text.parse().map_err(|_| "it must be true or false".into()), |&on| on.into();
    u64: Integer, |text| text.parse().map_err(|_| format!("{text:?} is no whole number of at least 0")), |&n| n.into();
    f64: Number, checked, |&number| number.into();
    String: Text, |text| Ok(text.to_owned()), |text| text.clone().into();
    char: Text, delimiter, |mark| mark.to_string().into();
    Role: Text, parsed, |role| role.name().into();
    AssetClass: Text, parsed, |class| class.to_string().into();
    Date: Text, parsed, |date| date.to_string().into();
    YearEnd: Text, parsed, |day| day.to_string().into();
    Expression: Text, parsed, |expression| expression.to_string().into();
    Probability: Number, checked, |number| number.get().into();
    Correlation: Number, checked, |number| number.get().into();
    Autocorrelation: Number, checked, |number| number.get().into();
    Confidence: Number, checked, |number| number.get().into();
}

/// Implements [`Typed`] for enums, by the words of their variants.
macro_rules! choices {
    ($($type:ident { $($word:literal => $variant:ident),* })*) => {$(
        impl Typed for $type {
            const SHAPE: Shape = Shape::Choice(&[$($word),*]);

            fn read(value: &Value) -> Read<Self> {
                match text(value)?.replace('_', "-").as_str() {
                    $($word => Ok(Self::$variant),)*
                    other => Err(format!("{other:?} is none of {}", [$($word),*].join(", "))),
                }
            }

            fn write(&self) -> Value {
                [$(($word, Self::$variant)),*].iter().find(|choice| choice.1 == *self).map(|choice| choice.0).into()
            }
        }
    )*};
}

choices! {
    Decimal { "point" => Point, "comma" => Comma }
    DateOrder { "dmy" => DayFirst, "mdy" => MonthFirst }
    Totals { "drop" => Drop, "keep" => Keep }
    Verdict { "amber" => Amber, "red" => Red }
    Direction { "higher-is-riskier" => HigherIsRiskier, "higher-is-safer" => HigherIsSafer }
    Parameter { "lgd" => Lgd, "ccf" => Ccf, "ead" => Ead, "elbe" => Elbe }
    DateNumbers { "excel" => Excel, "sas" => Sas }
    Frequency { "yearly" => Yearly, "quarterly" => Quarterly, "monthly" => Monthly }
    WeightKind { "sampling" => Sampling, "frequency" => Frequency }
    Records { "snapshots" => Snapshots, "changes" => Changes }
    PdFloor { "none" => None, "basel2" => Basel2, "basel3" => Basel3 }
    Scaling { "none" => None, "basel2" => Basel2 }
    Merging { "isotonic" => Isotonic, "significant" => Significant }
}

impl Typed for PathBuf {
    const SHAPE: Shape = Shape::Path;

    fn read(value: &Value) -> Read<Self> {
        value
            .as_str()
            .filter(|path| !path.is_empty())
            .map(Self::from)
            .ok_or_else(|| "it must be a path".into())
    }

    fn write(&self) -> Value {
        self.to_string_lossy().into()
    }

    fn path(&mut self) -> Option<&mut PathBuf> {
        Some(self)
    }
}

/// The path of a table, or the name of one in memory.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Data(pub PathBuf);

impl Typed for Data {
    const SHAPE: Shape = Shape::Data;

    fn read(value: &Value) -> Read<Self> {
        PathBuf::read(value).map(Self)
    }

    fn write(&self) -> Value {
        self.0.write()
    }

    fn path(&mut self) -> Option<&mut PathBuf> {
        Some(&mut self.0)
    }
}

impl Typed for GradeOrder {
    const SHAPE: Shape = Shape::Sequence;

    fn read(value: &Value) -> Read<Self> {
        match value {
            Value::Array(names) => names.iter().map(text).collect::<Read<_>>().map(Self::Listed),
            word => parsed(&text(word)?),
        }
    }

    fn write(&self) -> Value {
        if let Self::Listed(names) = self { names.clone().into() } else { self.to_string().into() }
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
