//! Predictions paired with their outcomes.

use cv_core::{Result, check, moments};

use crate::rounding::{ROUNDING, Rounded};

/// The predicted and realised LGD, CCF or EAD of some defaulted facilities.
///
/// Values below 0, above 1 and heaped at either are ordinary data. Two errors count as equal when
/// they differ by no more than a change in the 15th digit of their inputs could cause.
///
/// ```
/// use cv_lgd::Sample;
///
/// assert_eq!(Sample::new(&[0.2, 0.6], &[-0.05, 1.1])?.observations(), 2);
/// let error = Sample::new(&[0.2, 0.6], &[0.0, f64::NAN]).unwrap_err();
/// assert!(error.to_string().starts_with("realised[1] is NaN"));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sample<'a> {
    predicted: &'a [f64],
    realised: &'a [f64],
    /// The least size that rounding is measured against: a small LGD is often 1 − a recovery rate.
    unit: f64,
}

impl<'a> Sample<'a> {
    /// Checks the two columns.
    ///
    /// # Errors
    /// If they differ in length, have no rows or more than 2³⁰, or hold a value that is not from
    /// −10⁵⁰ to 10⁵⁰.
    pub fn new(predicted: &'a [f64], realised: &'a [f64]) -> Result<Self> {
        check::same_length("predicted", predicted, "realised", realised)?;
        check::at_least("observations", predicted.len(), 1)?;
        check::at_most("observations", predicted.len(), 1 << 30)?;
        check_moderate("predicted", predicted)?;
        check_moderate("realised", realised)?;
        let largest = predicted.iter().chain(realised).fold(0.0, |most: f64, value| most.max(value.abs()));
        Ok(Self { predicted, realised, unit: largest.min(1.0) })
    }

    /// The predictions.
    pub fn predicted(self) -> &'a [f64] {
        self.predicted
    }

    /// The outcomes.
    pub fn realised(self) -> &'a [f64] {
        self.realised
    }

    /// The number of facilities.
    pub fn observations(self) -> u64 {
        self.len() as u64
    }

    /// The mean prediction.
    pub fn mean_predicted(self) -> f64 {
        moments::mean(self.predicted)
    }

    /// The mean outcome.
    pub fn mean_realised(self) -> f64 {
        moments::mean(self.realised)
    }

    pub(crate) fn len(self) -> usize {
        self.predicted.len()
    }

    /// Each row's prediction and outcome.
    pub(crate) fn rows(self) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.predicted.iter().copied().zip(self.realised.iter().copied())
    }

    /// Realised minus predicted. An error within rounding of 0 is 0.
    pub(crate) fn errors(self) -> impl Iterator<Item = Rounded> + Clone {
        self.rows().map(move |(predicted, realised)| {
            let slack = ROUNDING * predicted.abs().max(realised.abs()).max(self.unit);
            let error = realised - predicted;
            Rounded { value: if error.abs() <= slack { 0.0 } else { error }, slack }
        })
    }

    pub(crate) fn error_values(self) -> Vec<f64> {
        self.errors().map(|error| error.value).collect()
    }

    /// Checks a column of exposures, and returns their sum.
    pub(crate) fn total_exposure(self, exposures: &[f64]) -> Result<f64> {
        check::same_length("predicted", self.predicted, "exposures", exposures)?;
        check::all_non_negative("exposures", exposures)?;
        check_moderate("exposures", exposures)?;
        check::positive("the sum of the exposures", moments::sum(exposures.iter().copied()))
    }
}

/// Checks that no product of four values can overflow.
pub(crate) fn check_moderate(argument: &'static str, values: &[f64]) -> Result<()> {
    check::all(argument, values, |value| value.abs() <= 1e50, "finite and from -1e50 to 1e50")
}
