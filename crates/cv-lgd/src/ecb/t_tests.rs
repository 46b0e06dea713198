//! The t-tests by pool or segment.

use std::fmt;

use cv_core::{Alternative, Error, Result, TestResult, show};
use serde::{Deserialize, Serialize};

use super::Segmentation;
use crate::classical::error_variance;
use crate::{Outcome, Sample, t_test};
use cv_core::worded_enum;

worded_enum! {
    /// The risk parameter under test.
    Parameter {
        /// Loss given default, of performing or of defaulted facilities.
        Lgd => "LGD",
        /// The credit conversion factor.
        Ccf => "CCF",
        /// Exposure at default, as an amount.
        Ead => "EAD",
        /// The best estimate of expected loss on a defaulted facility.
        Elbe => "ELBE",
        /// Loss given default of a facility that is in default (§2.8).
        LgdInDefault => "LGD in default",
    }
}

impl Parameter {
    /// The side of its t-test: a best estimate must not err either way, the others not fall short.
    pub fn alternative(self) -> Alternative {
        if self == Self::Elbe { Alternative::TwoSided } else { Alternative::Greater }
    }
}

/// What is reported for one pool or segment.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SegmentTest {
    /// The pool's label, or the segment's range.
    pub label: String,
    /// Its number of facilities.
    pub observations: u64,
    /// The mean prediction.
    pub mean_predicted: f64,
    /// The mean outcome.
    pub mean_realised: f64,
    /// The variance of the errors, which one facility does not have.
    pub error_variance: Option<f64>,
    /// The paired [`t_test`].
    pub test: Outcome<TestResult>,
}

impl Segmentation {
    /// The t-test of each group that has facilities (ECB 2019, §2.6.2.1, §2.7.2.1 and §2.9.3).
    ///
    /// # Errors
    /// For [`Parameter::Ead`] on the twelve segments, which are ranges of a ratio.
    ///
    /// ```
    /// use cv_lgd::ecb::{Parameter, Segmentation};
    ///
    /// let sample = cv_lgd::Sample::new(&[0.1, 0.15, 0.9], &[0.3, 0.2, 1.0])?;
    /// let tests = Segmentation::standard(sample).t_tests(Parameter::Ccf)?;
    /// assert_eq!((tests[0].label.as_str(), tests[0].observations), ("10% to 20%", 2));
    /// assert!(tests[0].test.is_ok() && tests[1].test.is_err());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn t_tests(&self, parameter: Parameter) -> Result<Vec<SegmentTest>> {
        if parameter == Parameter::Ead && !self.by_pool {
            return Err(Error::invalid(
                "parameter",
                "the twelve segments are percentages, and EAD is an amount",
            ));
        }
        let filled = self.segments.iter().filter(|segment| !segment.predicted.is_empty());
        filled
            .map(|segment| {
                let sample = Sample::new(&segment.predicted, &segment.realised)?;
                Ok(SegmentTest {
                    label: segment.label.clone(),
                    observations: sample.observations(),
                    mean_predicted: sample.mean_predicted(),
                    mean_realised: sample.mean_realised(),
                    error_variance: error_variance(sample).ok(),
                    test: t_test(sample, parameter.alternative()).map_err(|error| error.to_string()),
                })
            })
            .collect()
    }
}

impl fmt::Display for SegmentTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [predicted, realised] = [self.mean_predicted, self.mean_realised].map(show::number);
        write!(f, "{}: n {}, predicted {predicted}, realised {realised}, ", self.label, self.observations)?;
        match &self.test {
            Ok(test) => write!(f, "p = {}", show::number(test.p_value)),
            Err(reason) => f.write_str(reason),
        }
    }
}
