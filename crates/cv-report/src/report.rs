//! The report, and its JSON.

use std::collections::BTreeMap;
use std::fmt;

use cv_core::table::Source;
use serde::{Deserialize, Serialize};

use crate::{Comparison, Deficiency, Error, Finding, Section, Untested, Verdict};

/// A whole validation.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the JSON format.
    pub schema: u64,
    /// The version of the software that made it.
    pub version: String,
    /// The validation that was run.
    pub command: String,
    /// The heading.
    pub title: String,
    /// The file under review, then any reference and any table of default events.
    pub inputs: Vec<Source>,
    /// Every choice that bears on the results.
    pub settings: BTreeMap<String, Setting>,
    /// What the reader should know about the data.
    pub warnings: Vec<String>,
    /// The conclusions.
    pub summary: Vec<SummaryLine>,
    /// The deficiencies, from the most severe; none if the report has not been assessed, as early ones were not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub findings: Option<Vec<Deficiency>>,
    /// The proposed assessment on the ECB's scale of 1 to 4; none if no prediction was tested against outcomes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assessment: Option<u8>,
    /// What was not tested, and why.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub untested: Vec<Untested>,
    /// The previous report beside this one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub previous: Option<Comparison>,
    /// Facts about the model for the cover, such as its `name` and `owner`.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub model: BTreeMap<String, String>,
    /// The validator's comments, under `conclusion`, a finding's id, or a heading of their own.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub comments: BTreeMap<String, String>,
    /// Every result.
    pub results: Vec<Finding>,
    /// The results laid out for people. JSON does not hold them.
    #[serde(skip)]
    pub sections: Vec<Section>,
}

/// One conclusion.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SummaryLine {
    /// What it is about, such as `calibration`.
    pub area: String,
    /// The judgement.
    pub verdict: Verdict,
    /// The conclusion in words.
    pub text: String,
    /// The ids of the results that decide it.
    pub based_on: Vec<String>,
}

impl SummaryLine {
    /// A conclusion.
    pub fn new(area: &str, verdict: Verdict, text: impl Into<String>, based_on: &[&str]) -> Self {
        Self {
            area: area.to_owned(),
            verdict,
            text: text.into(),
            based_on: based_on.iter().map(|&id| id.to_owned()).collect(),
        }
    }
}

/// The value of a setting.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Setting {
    /// A whole number, such as the seed.
    Integer(u64),
    /// Any other number.
    Number(f64),
    /// A word.
    Text(String),
    /// Several.
    List(Vec<String>),
}

macro_rules! setting_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Setting {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

setting_from!(u64 => Integer, f64 => Number, String => Text, &str => Text, Vec<String> => List);

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(value) => value.fmt(f),
            Self::Number(value) => value.fmt(f),
            Self::Text(text) => f.pad(text),
            Self::List(items) => f.pad(&items.join(", ")),
        }
    }
}

impl Report {
    /// The version of the JSON that [`Self::to_json`] writes.
    pub const SCHEMA: u64 = 1;

    /// An empty report.
    pub fn new(command: &str, title: &str) -> Self {
        Self {
            schema: Self::SCHEMA,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            command: command.to_owned(),
            title: title.to_owned(),
            inputs: Vec::new(),
            settings: BTreeMap::new(),
            warnings: Vec::new(),
            summary: Vec::new(),
            findings: None,
            assessment: None,
            untested: Vec::new(),
            previous: None,
            model: BTreeMap::new(),
            comments: BTreeMap::new(),
            results: Vec::new(),
            sections: Vec::new(),
        }
    }

    /// The result with this id and exactly this scope.
    pub fn find(&self, id: &str, scope: &[(&str, &str)]) -> Option<&Finding> {
        let fits = |found: &&Finding| {
            found.scope.iter().len() == scope.len()
                && scope.iter().all(|&(key, value)| found.scope.get(key) == Some(value))
        };
        self.results.iter().filter(|found| found.id == id).find(fits)
    }

    /// The worst verdict of the summary.
    pub fn verdict(&self) -> Verdict {
        self.summary.iter().map(|line| line.verdict).max().unwrap_or(Verdict::Info)
    }

    /// The JSON. The same report gives the same bytes.
    ///
    /// # Errors
    /// If it cannot be serialised, which no report of this crate's types causes.
    pub fn to_json(&self) -> Result<String, Error> {
        let json = serde_json::to_string_pretty(self).map_err(Error::render)?;
        // JSON allows these raw, but a terminal would act on them.
        if json.is_ascii() && !json.contains('\x7f') {
            return Ok(json + "\n");
        }
        let escape = |mut text: String, c: char| {
            if c != '\n' && crate::text::is_active(c) {
                text += &format!("\\u{:04x}", c as u32)
            } else {
                text.push(c)
            }
            text
        };
        Ok(json.chars().fold(String::with_capacity(json.len() + 1), escape) + "\n")
    }

    /// Reads the JSON of this or any earlier version.
    ///
    /// # Errors
    /// If the text is no report, or has a later schema.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Version {
            schema: u64,
        }
        let malformed = |error: serde_json::Error| Error::Malformed(error.to_string());
        match serde_json::from_str::<Version>(json).map_err(malformed)?.schema {
            ..=Self::SCHEMA => serde_json::from_str(json).map_err(malformed),
            later => Err(Error::Schema(later)),
        }
    }
}
