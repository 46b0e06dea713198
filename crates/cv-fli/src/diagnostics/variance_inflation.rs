//! Variance inflation factors.

use cv_core::regression::{Design, LeastSquares};
use cv_core::{Result, check, moments};

use crate::columns;

/// Each predictor's name and 1/(1 − R²), where R² is that of its regression on the other columns:
/// the factor by which their correlation multiplies the variance of its coefficient.
///
/// ```
/// use cv_fli::{Design, variance_inflation};
///
/// let design = Design::with_intercept(4).column("a", [1.0, 2.0, 3.0, 4.0])?;
/// let factors = variance_inflation(&design.column("b", [1.0, 3.0, 2.0, 4.0])?)?;
/// assert!((factors[0].1 - 1.0 / (1.0 - 0.64)).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Without an intercept or a predictor, with no more rows than columns, or if columns are collinear.
pub fn variance_inflation(design: &Design) -> Result<Vec<(String, f64)>> {
    columns::check_intercept_and_predictor(design)?;
    let inverse = LeastSquares::new(design, &vec![0.0; design.rows()]).fit()?.unscaled_covariance;
    let factor = |(j, (name, values)): (usize, (&str, &[f64]))| {
        let spread = moments::mean_and_variance(values).1 * (values.len() - 1) as f64;
        Ok((name.to_owned(), check::computed("the variance inflation", inverse[j][j] * spread)?.max(1.0)))
    };
    (1..).zip(columns::predictors(design)).map(factor).collect()
}
