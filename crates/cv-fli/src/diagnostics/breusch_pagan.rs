//! The Breusch-Pagan test of equal variance.

use cv_core::dist::ChiSquared;
use cv_core::regression::Design;
use cv_core::{Alternative, Error, Result, TestResult, check};

use crate::{Regression, columns};

cv_core::worded_enum! {
    /// The form of the Breusch-Pagan statistic.
    #[derive(Default)]
    BreuschPagan {
        /// n·R², which does not need normal errors. The default of R and statsmodels.
        #[default]
        Koenker => "Koenker's studentised form",
        /// Half the explained sum of squares. It rejects too often under heavy tails.
        Original => "original form, for normal errors",
    }
}

impl Regression<'_> {
    /// Tests whether the errors' variance moves with the predictors.
    ///
    /// Regresses e²/mean(e²) on a constant and the q predictors, and reads the statistic against
    /// χ² with q degrees of freedom. The errors are independent.
    ///
    /// ```
    /// use cv_fli::{BreuschPagan, Design, Regression};
    ///
    /// let x: Vec<f64> = (1..=30).map(f64::from).collect();
    /// let fanning: Vec<f64> = (1..=30).map(|t| f64::from(t * (-1_i32).pow(t as u32))).collect();
    /// let design = Design::with_intercept(30).column("x", x)?;
    /// assert!(Regression::new(&design, &fanning).breusch_pagan(BreuschPagan::Koenker)?.p_value < 0.001);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// Without a predictor, if the fit is perfect, in Koenker's form if all residuals have one size,
    /// and as [`Self::fit`].
    pub fn breusch_pagan(self, form: BreuschPagan) -> Result<TestResult> {
        const NAME: &str = "Breusch-Pagan test";
        let squares: Vec<f64> = self.standardised_residuals(NAME)?.iter().map(|e| e * e).collect();
        let predictors = columns::predictors(self.design).count();
        check::at_least("predictors", predictors, 1)?;
        let design = columns::predictors(self.design)
            .try_fold(Design::with_intercept(squares.len()), |design, (name, x)| design.column(name, x))?;
        let fit = Regression::new(&design, &squares).solve()?;
        let n = squares.len() as f64;
        let statistic = match form {
            BreuschPagan::Koenker if fit.total_sum_of_squares < 1e-20 * n => {
                return Err(Error::undefined(NAME, "all residuals have the same size"));
            }
            BreuschPagan::Koenker => n * fit.r_squared()?,
            BreuschPagan::Original => (fit.total_sum_of_squares - fit.residual_sum_of_squares).max(0.0) / 2.0,
        };
        let null = ChiSquared::new(predictors as f64)?;
        let result = TestResult::against(NAME, statistic, &null, Alternative::Greater)?;
        Ok(result.described("the errors have equal variance", form.to_string()))
    }
}
