//! Forecasts against periods that the model has not seen.

use std::fmt;

use cv_core::dist::FisherF;
use cv_core::{Alternative, Error, Result, TestResult, check, moments, show};
use serde::{Deserialize, Serialize};

use super::{Dynamic, DynamicFit};
use crate::columns;

/// The errors of a forecast, as realised minus forecast.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ForecastAccuracy {
    /// The mean error: positive if the forecast is too low.
    pub mean_error: f64,
    /// The mean absolute error.
    pub mae: f64,
    /// The root mean squared error.
    pub rmse: f64,
    /// That of the naive forecast, which repeats the last known value.
    pub naive_rmse: f64,
}

/// An out-of-time test of a [`Dynamic`] model.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OutOfTime {
    /// The model, fitted without the held-out periods.
    pub model: DynamicFit,
    /// Its forecast of them, from their realised indicators.
    pub forecast: Vec<f64>,
    /// The forecast's errors, on the target's scale.
    pub accuracy: ForecastAccuracy,
    /// Chow's predictive test, on the link's scale.
    pub test: TestResult,
}

/// Measures any model's forecast against what happened, and against repeating `last_known`.
///
/// ```
/// let accuracy = cv_fli::forecast_accuracy(&[2.0, 3.0], &[3.0, 4.0], 1.0)?;
/// assert_eq!((accuracy.mean_error, accuracy.rmse), (1.0, 1.0));
/// assert_eq!(accuracy.naive_rmse, 6.5_f64.sqrt());
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// If the slices are empty or differ in length, or a value is not finite.
pub fn forecast_accuracy(forecast: &[f64], realised: &[f64], last_known: f64) -> Result<ForecastAccuracy> {
    check::same_length("forecast", forecast, "realised", realised)?;
    check::at_least("periods", forecast.len(), 1)?;
    check::all_finite("forecast", forecast)?;
    check::all_finite("realised", realised)?;
    check::finite("last_known", last_known)?;
    let mean = |loss: &dyn Fn(f64, f64) -> f64| {
        let total = moments::sum(forecast.iter().zip(realised).map(|(&f, &y)| loss(f, y)));
        check::computed("the forecast error", total / forecast.len() as f64)
    };
    Ok(ForecastAccuracy {
        mean_error: mean(&|f, y| y - f)?,
        mae: mean(&|f, y| (y - f).abs())?,
        rmse: mean(&|f, y| (y - f).powi(2))?.sqrt(),
        naive_rmse: mean(&|_, y| (y - last_known).powi(2))?.sqrt(),
    })
}

impl Dynamic<'_> {
    /// Fits the model without the last h = `held_out` periods, and forecasts them.
    ///
    /// Chow's test asks whether they follow the same model: F = ((RSS − RSS₁)/h)/(RSS₁/df₁), where
    /// RSS₁ and df₁ are the shorter fit's. It is exact for independent normal errors of equal
    /// variance and no autoregressive term, and does not use a robust covariance.
    ///
    /// ```
    /// use cv_fli::{Design, Dynamic};
    ///
    /// let x = Design::with_intercept(8).column("x", [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0])?;
    /// let broken = [1.1, 1.9, 3.1, 3.9, 5.1, 5.9, 9.0, 10.0];
    /// let result = Dynamic::new(&x, &broken).term("x", 0).out_of_time(2)?;
    /// assert!(result.accuracy.mean_error > 2.0 && result.test.p_value < 0.001);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `held_out` is 0 or leaves too few periods, if the shorter fit is perfect, and as [`Self::fit`].
    pub fn out_of_time(&self, held_out: usize) -> Result<OutOfTime> {
        const NAME: &str = "Chow forecast test";
        let (whole, periods) = (self.fit()?.fit, self.target.len());
        check::at_least("held-out periods", held_out, 1)?;
        check::at_most("held-out periods", held_out, whole.residual_df - 1)?;
        let end = periods - held_out;
        let model = self.fit_before(end)?;
        let forecast = model.forecast(&columns::rows(self.indicators, end..periods)?)?;
        let accuracy = forecast_accuracy(&forecast, &self.target[end..], self.target[end - 1])?;

        let (before, h, df) =
            (model.fit.residual_sum_of_squares, held_out as f64, model.fit.residual_df as f64);
        if before == 0.0 {
            return Err(Error::undefined(NAME, "the fit is perfect"));
        }
        let statistic = (whole.residual_sum_of_squares - before).max(0.0) / h / (before / df);
        let test = TestResult::against(NAME, statistic, &FisherF::new(h, df)?, Alternative::Greater)?
            .described("the held-out periods follow the same model", "F, for independent normal errors");
        Ok(OutOfTime { model, forecast, accuracy, test })
    }
}

impl fmt::Display for ForecastAccuracy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [mean, mae, rmse, naive] =
            [self.mean_error, self.mae, self.rmse, self.naive_rmse].map(show::number);
        write!(f, "mean error {mean}, MAE {mae}, RMSE {rmse} (naive forecast {naive})")
    }
}

impl fmt::Display for OutOfTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.accuracy, self.test)
    }
}
