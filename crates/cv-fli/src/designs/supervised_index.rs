//! The supervised macroeconomic index.

use std::fmt;

use cv_core::Result;
use cv_core::regression::Design;
use serde::{Deserialize, Serialize};

use super::{AverageFit, ModelAverage};
use crate::{Fit, Regression, columns};

/// A model on a supervised macroeconomic index.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IndexFit {
    /// The index: its weights on the indicators, and its values as `fitted`.
    pub index: AverageFit,
    /// The regression on the column [`Self::INDEX`] and the other predictors. The index was fitted
    /// to the same target, so its t-ratio and R² overstate the evidence.
    pub fit: Fit,
}

impl ModelAverage<'_> {
    /// Takes the average prediction as an index of the economy, and regresses the target on it and
    /// on `others`: columns of the design for events that the indicators miss.
    ///
    /// The source is Djurovic, *IFRS9 Forward-Looking Modeling: Supervised Macroeconomic Index*,
    /// which uses [`ModelRows::Own`](crate::ModelRows::Own).
    ///
    /// ```
    /// use cv_fli::{Design, IndexFit, ModelAverage, Sign};
    ///
    /// let design = Design::with_intercept(8)
    ///     .column("gdp", [2.1, 1.4, -0.8, -2.5, 0.3, 1.9, 2.6, 1.2])?
    ///     .column("new_policy", [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0])?;
    /// let rates = [0.019, 0.023, 0.034, 0.046, 0.031, 0.015, 0.010, 0.016];
    /// let average = ModelAverage::new(&design, &rates).indicator("gdp", Sign::Negative, 1);
    /// let model = average.supervised_index(&["new_policy"])?;
    /// assert_eq!(model.fit.coefficients.names, ["intercept", IndexFit::INDEX, "new_policy"]);
    /// assert!(model.fit.r_squared > 0.9);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If one of `others` is missing or repeated, and as [`Self::fit`].
    pub fn supervised_index(&self, others: &[&str]) -> Result<IndexFit> {
        let index = self.fit()?;
        let mut design = with_index(index.fitted.clone())?;
        for &name in others {
            design = design.column(name, &columns::named(self.design, name)?[index.first_row..])?;
        }
        Ok(IndexFit { fit: Regression::new(&design, &self.target[index.first_row..]).fit()?, index })
    }
}

impl IndexFit {
    /// The name of the index's column.
    pub const INDEX: &str = "macro_index";

    /// The target in the periods of `scenario`, which directly follow those of the fit.
    ///
    /// # Errors
    /// If `scenario` lacks an indicator or another predictor, or the forecast overflows.
    pub fn forecast(&self, scenario: &Design) -> Result<Vec<f64>> {
        let mut design = with_index(self.index.forecast(scenario)?)?;
        for name in self.fit.coefficients.names.iter().skip(2) {
            design = design.column(name, columns::named(scenario, name)?)?;
        }
        self.fit.predict(&design)
    }
}

fn with_index(index: Vec<f64>) -> Result<Design> {
    Design::with_intercept(index.len()).column(IndexFit::INDEX, index)
}

impl fmt::Display for IndexFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "The index\n{}\nThe model\n{}", self.index, self.fit)
    }
}
