//! The Durbin-Watson test, with its exact p-value.

use std::f64::consts::PI;

use cv_core::{Alternative, Error, Result, TestResult, check, solve};
use nalgebra::DMatrix;

use crate::regression::Projection;
use crate::{Regression, columns};

const NAME: &str = "Durbin-Watson test";
/// The eigenvalues take time in proportion to the cube of the rows.
const MAX_ROWS: u64 = 1000;

impl Regression<'_> {
    /// Tests for correlation between consecutive errors: d = Σ(eₜ − eₜ₋₁)²/Σeₜ².
    ///
    /// [`Alternative::Greater`] is positive correlation, which makes d small. The p-value is exact
    /// for this design under normal errors, so there is no inconclusive region. No predictor may be
    /// a lag of the target: use [`Self::breusch_godfrey`] then.
    ///
    /// ```
    /// use cv_core::Alternative;
    /// use cv_fli::{Design, Regression};
    ///
    /// let design = Design::with_intercept(6);
    /// let step = [1.0, 1.0, 1.0, 3.0, 3.0, 3.0];
    /// let test = Regression::new(&design, &step).durbin_watson(Alternative::Greater)?;
    /// assert!((test.statistic - 4.0 / 6.0).abs() < 1e-12 && test.p_value < 0.05);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// With more than 1,000 rows or fewer than columns + 2, if the fit is perfect, and as [`Self::fit`].
    pub fn durbin_watson(self, alternative: Alternative) -> Result<TestResult> {
        let residuals = self.standardised_residuals(NAME)?;
        check::at_least("rows", residuals.len(), self.design.columns().len() as u64 + 2)?;
        check::at_most("rows", residuals.len(), MAX_ROWS)?;
        let d =
            columns::sum_of_squares(&columns::differences(&residuals)) / columns::sum_of_squares(&residuals);

        // d exceeds its observed value when Σ(λ − d)·z² is positive, for independent normal z.
        let above: Vec<f64> = eigenvalues(&self.projection()).iter().map(|value| value - d).collect();
        if above.iter().all(|gap| gap.abs() < 1e-10) {
            return Err(Error::undefined(NAME, "this design gives the same statistic for every target"));
        }
        let below: Vec<f64> = above.iter().map(|gap| -gap).collect();
        let p_value = alternative.p_value((chance_positive(&above)?, chance_positive(&below)?));
        let null = alternative.null("the correlation of consecutive errors", 0);
        Ok(TestResult::new(NAME, d, p_value, alternative)?.described(null, "exact for normal errors"))
    }
}

/// The eigenvalues λ of the statistic's numerator on the space of the residuals.
fn eigenvalues(projection: &Projection) -> Vec<f64> {
    let (n, k) = projection.basis.shape();
    let residual_maker = DMatrix::identity(n, n) - &projection.basis * projection.basis.transpose();
    let steps = residual_maker.rows(1, n - 1) - residual_maker.rows(0, n - 1);
    let mut values: Vec<f64> = (steps.transpose() * steps).symmetric_eigenvalues().iter().copied().collect();
    values.sort_unstable_by(f64::total_cmp);
    // The design's own k directions give zeros.
    values.split_off(k)
}

/// P(Σ weight·z² > 0), by inverting the moment generating function M.
///
/// The path of integration passes through the saddle point s of M(s)/s. Nothing cancels there, so
/// a far tail keeps its relative precision, which it loses in Imhof's formula.
fn chance_positive(weights: &[f64]) -> Result<f64> {
    let largest = weights.iter().copied().fold(0.0, f64::max);
    if largest == 0.0 {
        return Ok(0.0);
    }
    let tilted = |s: f64| weights.iter().map(move |w| 2.0 * s * w / (1.0 - 2.0 * s * w));
    let saddle = solve::first_float(0.0, 0.5 / largest, |s| tilted(s).sum::<f64>() >= 2.0);
    let slopes: Vec<f64> = tilted(saddle).collect();
    let ln_peak = -0.5 * weights.iter().map(|w| (-2.0 * saddle * w).ln_1p()).sum::<f64>();
    let integrand = |ln_height: f64| {
        let u = ln_height.exp();
        let ln_size = -0.25 * slopes.iter().map(|b| (u * b).powi(2).ln_1p()).sum::<f64>();
        let angle = 0.5 * slopes.iter().map(|b| (u * b).atan()).sum::<f64>() - u.atan();
        u / u.hypot(1.0) * ln_size.exp() * angle.cos()
    };
    let points = [-40.0, -20.0, -10.0, -5.0, -2.0, 0.0, 2.0, 5.0, 10.0, 20.0, 40.0, 80.0];
    Ok(ln_peak.exp() * solve::integrate(integrand, &points)? / PI)
}
