//! The Engle-Granger test of cointegration.

use cv_core::regression::Design;
use cv_core::{Alternative, Result, TestResult, check};

use super::unit_root_tables::WITH_CONSTANT;
use super::{DickeyFuller, Lags, Trend, UnitRootTable, UnitRootTest};
use crate::{Regression, columns};

/// Tests whether the residuals of a regression in levels have a unit root.
///
/// The statistic is Dickey and Fuller's without a constant. Its p-value is MacKinnon's (1994) for
/// this number of predictors, since least squares makes residuals look stationary. The target and
/// every predictor have a unit root and no drift. A small p-value speaks for cointegration.
///
/// ```
/// use cv_fli::{Design, Lags, engle_granger};
///
/// let x = [1.0, 2.0, 4.0, 3.0, 5.0, 8.0, 7.0, 9.0, 12.0, 11.0];
/// let y = [1.2, 1.9, 4.1, 2.7, 5.2, 8.0, 6.8, 9.3, 11.9, 11.1];
/// let design = Design::with_intercept(10).column("x", x)?;
/// assert!(engle_granger(&design, &y, Lags::Fixed(0))?.test.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Unless the design has an intercept and one to five predictors, if the fit is perfect, and as
/// [`Regression::fit`] and [`DickeyFuller::test`].
pub fn engle_granger(design: &Design, target: &[f64], lags: Lags) -> Result<UnitRootTest> {
    const NAME: &str = "Engle-Granger test";
    columns::check_intercept_and_predictor(design)?;
    let predictors = columns::predictors(design).count();
    check::at_most("predictors", predictors, WITH_CONSTANT.len() as u64 - 1)?;
    let residuals = Regression::new(design, target).standardised_residuals(NAME)?;
    let result = DickeyFuller::new(Trend::None).lags(lags).test(&residuals)?;
    let statistic = result.test.statistic;
    let method =
        format!("lag order {}, {} for {} series", result.lags, UnitRootTable::MacKinnon, predictors + 1);
    let test =
        TestResult::new(NAME, statistic, WITH_CONSTANT[predictors].p_value(statistic), Alternative::Less)?
            .described("the series are not cointegrated", method);
    Ok(UnitRootTest { test, ..result })
}
