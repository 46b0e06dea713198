//! The types of options, each read from and written as the values that every door can make.

use std::path::PathBuf;

use cv_core::table::Role;
use cv_core::{Autocorrelation, Confidence, Correlation, Date, Direction, Probability};
use cv_io::{DateNumbers, DateOrder, Decimal, Totals};
use cv_report::Verdict;
use cv_sample::{Expression, Frequency, RecordKind, YearEnd};
use cv_suite::{
    AfterDefault, AssetClass, BlockDesign, Censoring, Coding, Criterion, GradeOrder, Link, Matching, Merging,
    Parameter, PdFloor, PdKind, Prepayment, Regularisation, Repayment, Rounding, Scaling, Sign, Timing,
    Transfer, Unseen, WeightKind, Withdrawals,
};
use serde_json::Value;

use super::spec::Shape;

pub(super) type Read<T> = Result<T, String>;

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
pub(super) fn text(value: &Value) -> Read<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        // R has no integers unless asked, so its 5 arrives as 5.0.
        Value::Number(number) if number.is_f64() => Ok(number.as_f64().unwrap_or_default().to_string()),
        Value::Number(_) | Value::Bool(_) => Ok(value.to_string()),
        _ => Err("it must be a single value".into()),
    }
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

pub(super) fn parsed<T: std::str::FromStr<Err: ToString>>(text: &str) -> Read<T> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

pub(super) fn checked<T: TryFrom<f64, Error: ToString>>(text: &str) -> Read<T> {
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
    Transfer: Text, parsed, |to| format!("{}:{}:{}:{}", to.factor, to.from, to.to, to.growth).into();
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
    Parameter { "lgd" => Lgd, "ccf" => Ccf, "ead" => Ead, "elbe" => Elbe, "lgd-in-default" => LgdInDefault }
    DateNumbers { "excel" => Excel, "sas" => Sas }
    Frequency { "yearly" => Yearly, "quarterly" => Quarterly, "monthly" => Monthly }
    WeightKind { "sampling" => Sampling, "frequency" => Frequency }
    RecordKind { "snapshots" => Snapshots, "changes" => Changes }
    PdFloor { "none" => None, "basel2" => Basel2, "basel3" => Basel3 }
    Scaling { "none" => None, "basel2" => Basel2 }
    Merging { "isotonic" => Isotonic, "significant" => Significant }
    Matching { "nearest-log-pd" => NearestLogPd, "nearest-pd" => NearestPd, "round-up" => RoundUp }
    Censoring { "none" => None, "at-zero" => AtZero, "at-zero-and-one" => AtZeroAndOne }
    Link { "identity" => Identity, "logit" => Logit, "probit" => Probit }
    Sign { "positive" => Positive, "negative" => Negative, "either" => Either }
    BlockDesign { "staged" => Staged, "embedded" => Embedded, "ensemble" => Ensemble }
    Criterion { "marginal-information" => MarginalInformation, "likelihood-ratio" => LikelihoodRatio, "wald" => Wald }
    Coding { "woe" => Woe, "dummy" => Dummy, "nested-dummy" => NestedDummy }
    Rounding { "whole" => Whole, "exact" => Exact }
    Withdrawals { "censored" => Censored, "state" => State }
    AfterDefault { "new-history" => NewHistory, "ignored" => Ignored }
    Regularisation { "weighted" => Weighted, "diagonal" => Diagonal }
    PdKind { "conditional" => Conditional, "marginal" => Marginal, "cumulative" => Cumulative, "incidence" => Incidence }
    Prepayment { "competing" => Competing, "censored" => Censored }
    Timing { "end" => End, "middle" => Middle }
    Repayment { "bullet" => Bullet, "linear" => Linear, "annuity" => Annuity }
    Unseen { "neutral" => Neutral, "riskiest" => Riskiest, "refuse" => Refuse }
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
