//! Where a table came from, and how the rows read became its rows.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Role;

/// Where a table came from, as a report records it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Source {
    /// The file's path as the user gave it, or a name.
    pub path: String,
    /// The SHA-256 of its bytes, in hexadecimal; empty if it is no file.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub sha256: String,
    /// The sheet, if it is a workbook.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The rows in the table.
    pub rows: u64,
    /// The rows that were left out on request.
    pub excluded: u64,
    /// The name of the column that took each role, or the expression that gave it.
    pub columns: BTreeMap<Role, String>,
    /// The roles whose cells were divided by 100, as percentages without their sign.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub in_percent: Vec<Role>,
    /// The roles that an expression gave.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub derived: Vec<Role>,
    /// How the rows read became the sample.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub steps: Vec<Step>,
    /// What the file is for, unless it is the one under review: `reference` or `default events`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub purpose: Option<String>,
}

/// One step from the rows read to the sample.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// What was done, in words.
    pub step: String,
    /// The rows left after it.
    pub rows: u64,
}

impl Source {
    /// Records a step, and the rows left after it.
    pub fn step(&mut self, step: impl Into<String>, rows: u64) {
        self.steps.push(Step { step: step.into(), rows });
    }
}
