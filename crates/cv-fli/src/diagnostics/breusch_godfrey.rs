//! The Breusch-Godfrey test of serial correlation.

use cv_core::dist::ChiSquared;
use cv_core::regression::Design;
use cv_core::{Alternative, Result, TestResult, check};

use crate::{Regression, columns};

impl Regression<'_> {
    /// Tests whether the errors are correlated at any lag up to `lags`.
    ///
    /// Regresses the residuals on the design and on their own lags, taken as 0 before the first
    /// row, and reads n·R² against χ². It stays valid with a lag of the target among the predictors.
    ///
    /// ```
    /// use cv_fli::{Design, Regression};
    ///
    /// let wave: Vec<f64> = (0..40).map(|t| (f64::from(t) / 4.0).sin()).collect();
    /// assert!(Regression::new(&Design::with_intercept(40), &wave).breusch_godfrey(1)?.p_value < 0.001);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Unless `lags` is from 1 to rows − columns − 1, if the fit is perfect, and as [`Self::fit`].
    pub fn breusch_godfrey(self, lags: usize) -> Result<TestResult> {
        const NAME: &str = "Breusch-Godfrey test";
        let residuals = self.standardised_residuals(NAME)?;
        let n = residuals.len();
        check::at_least("lags", lags, 1)?;
        check::at_most("lags", lags, (n - self.design.columns().len() - 1) as u64)?;
        let mut design = Design::without_intercept(n);
        for (name, values) in self.design.names().iter().zip(self.design.columns()) {
            design = design.column(name, self.weighted(values))?;
        }
        for lag in 1..=lags {
            let earlier = [&vec![0.0; lag], &residuals[..n - lag]].concat();
            design = design.column(format!("the residual at lag {lag}"), earlier)?;
        }
        let unexplained = Regression::new(&design, &residuals).solve()?.residual_sum_of_squares;
        let statistic = n as f64 * (1.0 - unexplained / columns::sum_of_squares(&residuals)).max(0.0);
        let result =
            TestResult::against(NAME, statistic, &ChiSquared::new(lags as f64)?, Alternative::Greater)?;
        Ok(result.described(format!("the errors are uncorrelated up to lag {lags}"), "Lagrange multiplier"))
    }
}
