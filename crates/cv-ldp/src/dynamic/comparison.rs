//! The regression of an actual portfolio on its counterfactual.

use std::fmt;

use cv_core::dist::{Continuous, FisherF};
use cv_core::regression::{Design, LeastSquares};
use cv_core::{Alternative, Confidence, Error, Estimate, Result, TestResult, check, moments};
use serde::{Deserialize, Serialize};

const SLOPE: &str = "counterfactual";

/// One grade's regression of its actual share on its counterfactual share.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GradeDynamics {
    /// The intercept α.
    pub intercept: Estimate,
    /// The slope β. Above 1, the portfolio overreacts against the benchmark.
    pub slope: Estimate,
    /// The two-sided t-test of α = 0.
    pub intercept_test: TestResult,
    /// The two-sided t-test of β = 1.
    pub slope_test: TestResult,
    /// The F-test of both at once.
    pub joint_test: TestResult,
    /// R².
    pub r_squared: f64,
}

/// Tests, grade by grade, that actual = α + β·counterfactual has α = 0 and β = 1 (Basel Committee
/// 2005, section VI, appendix 2). Both tables have a row for each period and a column for each grade.
///
/// The tests assume independent errors of equal variance. Shares are persistent, so they tend to
/// reject too often.
///
/// # Errors
/// If the tables differ in shape, a value is not finite, or there are fewer than three periods. A
/// grade whose counterfactual share is constant, or fits exactly, is [`Error::Undefined`] by itself.
///
/// ```
/// use cv_core::Confidence;
///
/// let counterfactual = [0.1, 0.2, 0.3, 0.4].map(|share| vec![share]);
/// let actual = [0.01, 0.19, 0.39, 0.61].map(|share| vec![share]);
/// let grade = cv_ldp::compare_dynamics(&counterfactual, &actual, Confidence::default())?.remove(0)?;
/// assert!((grade.slope.value - 2.0).abs() < 1e-12 && grade.joint_test.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn compare_dynamics(
    counterfactual: &[Vec<f64>],
    actual: &[Vec<f64>],
    confidence: Confidence,
) -> Result<Vec<Result<GradeDynamics>>> {
    check::same_length("counterfactual", counterfactual, "actual", actual)?;
    check::at_least("periods", actual.len(), 3)?;
    check::at_least("grades", actual[0].len(), 1)?;
    for (argument, table) in [("counterfactual", counterfactual), ("actual", actual)] {
        for (period, row) in table.iter().enumerate() {
            check::same_length("the first actual row", &actual[0], "the row", row)
                .and_then(|()| check::all_finite("share", row))
                .map_err(|error| Error::invalid(argument, format!("in row {period}, {error}")))?;
        }
    }
    let column = |table: &[Vec<f64>], grade: usize| table.iter().map(|row| row[grade]).collect::<Vec<f64>>();
    let compare = |grade: usize| regress(&column(counterfactual, grade), &column(actual, grade), confidence);
    Ok((0..actual[0].len()).map(compare).collect())
}

fn regress(counterfactual: &[f64], actual: &[f64], confidence: Confidence) -> Result<GradeDynamics> {
    const NAME: &str = "Test of equal dynamics";
    let design = Design::with_intercept(actual.len()).column(SLOPE, counterfactual)?;
    let fit = LeastSquares::new(&design, actual).fit().map_err(|error| match error {
        Error::Collinear { .. } => Error::undefined(NAME, "the counterfactual share is constant"),
        other => other,
    })?;
    let (squares, df) = (fit.residual_sum_of_squares, fit.residual_df as f64);
    if squares <= 1e-26 * moments::sum(actual.iter().map(|share| share * share)) {
        return Err(Error::undefined(NAME, "the fit is perfect"));
    }
    // What the fitted line explains beyond the line of equality.
    let gaps = actual.iter().zip(counterfactual).zip(&fit.residuals).map(|((y, x), e)| (y - x - e).powi(2));
    let statistic = check::computed(NAME, moments::sum(gaps) / 2.0 / (squares / df))?;
    let distribution = FisherF::new(2.0, df)?;
    let mut joint_test =
        TestResult::new(NAME, statistic, distribution.sf(statistic)?, Alternative::TwoSided)?
            .described("the intercept is 0 and the slope is 1", "F");
    joint_test.df = Some(cv_core::DegreesOfFreedom::Two(2.0, df));
    Ok(GradeDynamics {
        intercept: fit.coefficients.estimate(Design::INTERCEPT, confidence)?,
        slope: fit.coefficients.estimate(SLOPE, confidence)?,
        intercept_test: fit.coefficients.test(Design::INTERCEPT, 0.0, Alternative::TwoSided)?,
        slope_test: fit.coefficients.test(SLOPE, 1.0, Alternative::TwoSided)?,
        joint_test,
        r_squared: fit.r_squared()?,
    })
}

impl fmt::Display for GradeDynamics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}\n{}", self.intercept, self.slope, self.joint_test)
    }
}
