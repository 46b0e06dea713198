//! What a validator writes about a model: its deficiencies, what was not tested, and how it compares with last year.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Unit;

/// One of a report's `findings`: one cause, however many tests see it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Deficiency {
    /// Its cause, such as `pd_too_low`. It is the same from year to year.
    pub id: String,
    /// The area of the validation, such as `calibration`.
    pub area: String,
    /// On the ECB's scale: 2 is minor, 3 major and 4 severe.
    pub severity: u8,
    /// What is wrong, where, by how much, on which evidence, and what to look at next.
    pub text: String,
    /// The ids of the results that show it.
    pub based_on: Vec<String>,
    /// How it stands to the previous report. Without one, it is new.
    pub status: Status,
    /// What is wrong, in a few words.
    pub title: String,
}

impl Deficiency {
    /// A new finding.
    pub fn new(
        id: &str,
        area: &str,
        severity: u8,
        title: impl Into<String>,
        text: impl Into<String>,
        based_on: Vec<String>,
    ) -> Self {
        Self {
            id: id.to_owned(),
            area: area.to_owned(),
            severity,
            text: text.into(),
            based_on,
            status: Status::New,
            title: title.into(),
        }
    }

    /// Whether it still holds.
    pub fn is_open(&self) -> bool {
        self.status != Status::Closed
    }

    /// Its severity in a word.
    pub fn weight(&self) -> &'static str {
        ["minor", "major", "severe"][usize::from(self.severity.clamp(2, 4) - 2)]
    }
}

/// How a finding stands to the previous report.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The previous report did not have it.
    New,
    /// It had, and this one has it too or could not test it.
    Continuing,
    /// It had, and this one has tested it and has it no more.
    Closed,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["new", "continuing", "closed"][*self as usize])
    }
}

/// Something that a validation would cover, and this one did not.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Untested {
    /// What it is.
    pub area: String,
    /// Why, as a sentence.
    pub reason: String,
}

impl Untested {
    /// An area with its reason.
    pub fn new(area: impl Into<String>, reason: impl Into<String>) -> Self {
        Self { area: area.into(), reason: reason.into() }
    }
}

/// The previous report beside this one.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The previous report's assessment, or the one that today's rules give it.
    pub assessment: Option<u8>,
    /// The period that each report's summary is about, the previous one's first.
    pub periods: [Option<String>; 2],
    /// The main figures.
    pub figures: Vec<Compared>,
}

/// A figure in the previous report and in this one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Compared {
    /// The result's id.
    pub id: String,
    /// Its name for people.
    pub name: String,
    /// How it is written.
    pub unit: Unit,
    /// Its value then.
    pub previous: Option<f64>,
    /// Its value now.
    pub current: Option<f64>,
}

impl Compared {
    /// A figure with its values then and now.
    pub fn new(id: &str, name: impl Into<String>, unit: Unit, [previous, current]: [Option<f64>; 2]) -> Self {
        Self { id: id.to_owned(), name: name.into(), unit, previous, current }
    }
}

/// A step of the ECB's scale in its own words.
pub fn assessment_in_words(assessment: u8) -> &'static str {
    [
        "adequate with no deficiencies",
        "adequate with minor deficiencies",
        "major deficiencies identified",
        "severe deficiencies identified",
    ][usize::from(assessment.clamp(1, 4) - 1)]
}
