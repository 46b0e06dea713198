//! The result of comparing two models.

use std::fmt;

use cv_core::{Estimate, TestResult};
use serde::{Deserialize, Serialize};

/// A measure of the first model minus that of the second, and the test that they are equal.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The difference, with a two-sided interval.
    pub estimate: Estimate,
    /// The test; `Greater` means that the first model's measure is the greater.
    pub test: TestResult,
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.estimate, self.test)
    }
}
