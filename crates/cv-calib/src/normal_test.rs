//! The normal test across periods.

use std::fmt;

use cv_core::dist::{Normal, StudentT};
use cv_core::{Alternative, Error, Grade, Result, TestResult, check, moments};
use serde::{Deserialize, Serialize};

use crate::Level;

/// The variance and the distribution of the normal test over T periods.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NormalTestForm {
    /// Variance over T − 1, normal distribution (Basel Committee 2005). On five periods its size
    /// is up to 8% at a nominal 5%.
    #[default]
    Basel,
    /// Variance over T, normal distribution (Van Essche 2025), which rejects more often still.
    VarianceOverPeriods,
    /// Variance over T − 1, Student's t with T − 1 degrees of freedom, which suits few periods.
    StudentT,
    /// The variance τ₀² = Σ (rate − PD)²/(T − 1) about 0, normal distribution (Basel Committee 2005). A
    /// wrong PD inflates it, so the statistic never exceeds √(T − 1) and the test has little power.
    Uncentred,
}

impl fmt::Display for NormalTestForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Basel => "normal, variance over T - 1",
            Self::VarianceOverPeriods => "normal, variance over T",
            Self::StudentT => "Student's t, variance over T - 1",
            Self::Uncentred => "normal, variance about 0 over T - 1",
        })
    }
}

/// Tests a grade across periods: Σ (rate − PD)/(√T·τ), where τ² is the variance of rate − PD.
///
/// Defaults may be correlated within a period; the periods must be independent.
/// Source: Basel Committee 2005, section III and its appendix.
///
/// # Errors
/// If there are fewer than two periods, one has no obligors, or rate − PD does not vary.
///
/// ```
/// let years = cv_core::Grade::from_columns(&[1000; 3], &[11, 12, 13], &[0.01; 3])?;
/// let test = cv_calib::normal_test(&years, cv_core::Alternative::Greater, Default::default())?;
/// assert!((test.statistic - 2.0 * 3_f64.sqrt()).abs() < 1e-9);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn normal_test(periods: &[Grade], alternative: Alternative, form: NormalTestForm) -> Result<TestResult> {
    check::at_least("periods", periods.len(), 2)?;
    normal_test_of_levels(
        &periods.iter().copied().map(Level::from_grade).collect::<Result<Vec<_>>>()?,
        alternative,
        form,
    )
}

/// The [`normal_test`] of periods whose rows have weights.
///
/// # Errors
/// As [`normal_test`].
pub fn normal_test_of_levels(
    periods: &[Level],
    alternative: Alternative,
    form: NormalTestForm,
) -> Result<TestResult> {
    const NAME: &str = "Normal test";
    check::at_least("periods", periods.len(), 2)?;
    let misses: Vec<f64> = periods.iter().map(|period| period.default_rate - period.mean_pd).collect();
    let ((mean, variance), t) = (moments::mean_and_variance(&misses), periods.len() as f64);
    let variance =
        variance + if form == NormalTestForm::Uncentred { mean * mean * t / (t - 1.0) } else { 0.0 };
    let largest = periods.iter().fold(mean.abs(), |most, period| most.max(period.mean_pd));
    if variance.sqrt() <= 10.0 * f64::EPSILON * largest {
        return Err(Error::undefined(
            NAME,
            "the default rate misses the PD by the same amount in every period",
        ));
    }
    let shrink = if form == NormalTestForm::VarianceOverPeriods { (t - 1.0) / t } else { 1.0 };
    let statistic = mean / (variance * shrink / t).sqrt();
    let test = match form {
        NormalTestForm::StudentT => {
            TestResult::against(NAME, statistic, &StudentT::new(t - 1.0)?, alternative)
        }
        _ => TestResult::against(NAME, statistic, &Normal, alternative),
    };
    Ok(test?.described(alternative.null("each period's true PD", "its forecast"), form.to_string()))
}
