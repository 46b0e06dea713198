//! Forward-looking (IFRS 9) regressions and time series: fitting, diagnostics and designs.
//!
//! Rows are consecutive periods, oldest first. Predictors come as a [`Design`].
//!
//! | To | See |
//! |---|---|
//! | fit least squares, weighted or with robust errors | [`Regression`], [`Covariance`] |
//! | test its assumptions | [`jarque_bera`], [`Regression::breusch_pagan`], [`Regression::durbin_watson`], [`Regression::breusch_godfrey`], [`variance_inflation`] |
//! | see what a violated assumption costs | [`Study`] |
//! | measure persistence | [`autocorrelations`], [`ljung_box`], [`autoregression`], [`autoregression_study`] |
//! | test for a unit root or cointegration | [`DickeyFuller`], [`engle_granger`] |
//! | weigh the predictors, or check their signs | [`importance`], [`Equation::check_signs`] |
//! | add lags, an autoregressive term, or a logit or probit target | [`Dynamic`], [`lagged`], [`Link`] |
//! | impose expert views | [`Constrained`], [`Threshold`] |
//! | separate the long run from the short | [`error_correction`] |
//! | use many indicators on few periods | [`component_regression`], [`ModelAverage`], [`ModelAverage::supervised_index`], [`blockwise`] |
//! | test forecasts | [`Dynamic::out_of_time`], [`forecast_accuracy`] |
//!
//! ```
//! use cv_core::Alternative;
//! use cv_fli::{Covariance, Design, Regression};
//!
//! let gdp = [2.1, 1.4, -0.8, -2.5, 0.3, 1.9, 2.6, 1.2];
//! let default_rate = [0.019, 0.023, 0.034, 0.046, 0.031, 0.022, 0.017, 0.022];
//! let design = Design::with_intercept(8).column("gdp", gdp)?;
//! let fit = Regression::new(&design, &default_rate).covariance(Covariance::Hc3).fit()?;
//! assert!(fit.coefficients.test("gdp", 0.0, Alternative::Less)?.p_value < 0.001);
//! # Ok::<(), cv_core::Error>(())
//! ```

mod columns;
mod designs;
mod diagnostics;
mod equation;
mod importance;
mod regression;
mod series;
mod study;

#[doc(no_inline)]
pub use cv_core::regression::{BlockDesign, Coefficients, Design};
pub use designs::{
    AverageFit, BlockwiseFit, ComponentFit, Constrained, ConstrainedFit, Dynamic, DynamicFit,
    ErrorCorrectionFit, Forecast, ForecastAccuracy, IndexFit, Link, ModelAverage, ModelRows, ModelWeights,
    OutOfTime, Threshold, ThresholdFit, blockwise, component_regression, error_correction, forecast_accuracy,
    lagged,
};
pub use diagnostics::{BreuschPagan, jarque_bera, variance_inflation};
pub use equation::{Equation, Sign, SignCheck};
pub use importance::{Importance, importance};
pub use regression::{Covariance, Criterion, Fit, Regression};
pub use series::{
    ArEstimator, ArFit, ArPerformance, DickeyFuller, Lags, Trend, UnitRootTable, UnitRootTest,
    autocorrelations, autoregression, autoregression_study, engle_granger, ljung_box,
};
pub use study::{Errors, Imprecision, Outcome, Procedure, Sampling, Study};
