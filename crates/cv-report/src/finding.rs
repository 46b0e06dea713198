//! One result: what was computed, on which rows, and the verdict on it.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use cv_core::{Alternative, DegreesOfFreedom, Estimate, Simulated, TestResult};
use serde::{Deserialize, Serialize, Serializer};

/// A judgement. They rank from `Undefined` up to `Red`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The statistic cannot be computed on these rows.
    Undefined,
    /// A figure that no threshold judges.
    Info,
    /// No evidence of a weakness.
    Green,
    /// Some evidence of one.
    Amber,
    /// Strong evidence of one.
    Red,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["undefined", "info", "green", "amber", "red"][*self as usize])
    }
}

/// The rows that a result is about, such as a period and a grade. Empty, it is the whole file.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(from = "Entries")]
pub struct Scope(
    // By key. A dozen results share each scope.
    Arc<Vec<(String, String)>>,
);

#[derive(Deserialize)]
#[serde(transparent)]
struct Entries(BTreeMap<String, String>);

impl From<Entries> for Scope {
    fn from(entries: Entries) -> Self {
        Self(Arc::new(entries.0.into_iter().collect()))
    }
}

impl Serialize for Scope {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter())
    }
}

impl Scope {
    /// The whole of the reference file.
    pub fn reference() -> Self {
        Self::default().with("sample", "reference")
    }

    /// This scope, narrowed by one more key.
    #[must_use]
    pub fn with(&self, key: &str, value: impl ToString) -> Self {
        let mut entries: Vec<_> = self.0.iter().filter(|entry| entry.0 != key).cloned().collect();
        entries.insert(
            entries.partition_point(|entry| entry.0.as_str() < key),
            (key.to_owned(), value.to_string()),
        );
        Self(Arc::new(entries))
    }

    /// The value of a key.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    /// The keys and their values, by key.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts: Vec<String> = self.iter().map(|(key, value)| format!("{key} {value}")).collect();
        f.pad(&if parts.is_empty() { "all rows".to_owned() } else { parts.join(", ") })
    }
}

macro_rules! finding {
    ($($field:ident: $type:ty = $doc:literal,)*) => {
        /// One result. In JSON, absent fields are left out.
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub struct Finding {
            /// What was computed. With the scope, it is unique in a report.
            pub id: String,
            /// On which rows.
            pub scope: Scope,
            /// The number of observations.
            pub n: u64,
            $(#[doc = $doc] #[serde(default, skip_serializing_if = "Option::is_none")] pub $field: Option<$type>,)*
            /// The judgement.
            pub verdict: Verdict,
            /// Why it is undefined, or why the verdict is not the one that its p-value suggests.
            #[serde(default, skip_serializing_if = "Option::is_none")]
            pub reason: Option<String>,
        }

        impl Finding {
            fn empty(id: &str, scope: Scope, n: u64) -> Self {
                Self { id: id.to_owned(), scope, n, $($field: None,)* verdict: Verdict::Info, reason: None }
            }
        }
    };
}

finding! {
    value: f64 = "The figure.",
    std_error: f64 = "Its standard error.",
    lower: f64 = "The lower end of its interval.",
    upper: f64 = "The upper end of its interval.",
    statistic: f64 = "The test statistic.",
    df: f64 = "Its degrees of freedom; of an F statistic, the numerator's.",
    df2: f64 = "The denominator's degrees of freedom.",
    p_value: f64 = "The p-value.",
    alternative: Alternative = "The side on which the test rejects.",
    power: f64 = "The chance that the test rejects, if the sample shows the truth.",
    mc_error: f64 = "The Monte Carlo error of the p-value, or else of the value.",
    method: String = "How it was computed.",
}

impl Finding {
    /// A plain figure; undefined if it is not finite, which JSON could not hold.
    pub fn value(id: &str, scope: Scope, n: u64, value: f64) -> Self {
        if !value.is_finite() {
            return Self::undefined(id, scope, n, "the figure is not finite");
        }
        Self { value: Some(value), ..Self::empty(id, scope, n) }
    }

    /// A figure with its standard error and interval.
    pub fn estimate(id: &str, scope: Scope, n: u64, estimate: &Estimate) -> Self {
        Self {
            std_error: Some(estimate.std_error),
            lower: Some(estimate.interval.lower),
            upper: Some(estimate.interval.upper),
            method: Some(estimate.method.clone()),
            ..Self::value(id, scope, n, estimate.value)
        }
    }

    /// A simulated figure.
    pub fn simulated(id: &str, scope: Scope, n: u64, simulated: &Simulated) -> Self {
        let method = Some(format!("{} draws", simulated.draws));
        Self { mc_error: Some(simulated.mc_error), method, ..Self::value(id, scope, n, simulated.value) }
    }

    /// A test, not yet judged.
    pub fn test(id: &str, scope: Scope, n: u64, test: &TestResult) -> Self {
        let (df, df2) = match test.df {
            Some(DegreesOfFreedom::One(df)) => (Some(df), None),
            Some(DegreesOfFreedom::Two(df, df2)) => (Some(df), Some(df2)),
            _ => (None, None),
        };
        Self {
            statistic: Some(test.statistic),
            df,
            df2,
            p_value: Some(test.p_value),
            alternative: Some(test.alternative),
            mc_error: test.mc_error,
            method: Some(test.method.clone()),
            ..Self::empty(id, scope, n)
        }
    }

    /// A statistic that cannot be computed.
    pub fn undefined(id: &str, scope: Scope, n: u64, reason: impl Into<String>) -> Self {
        Self { verdict: Verdict::Undefined, reason: Some(reason.into()), ..Self::empty(id, scope, n) }
    }
}
