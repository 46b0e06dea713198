//! Forecasts with their prediction intervals.

use std::fmt;

use cv_core::dist::{Continuous, StudentT};
use cv_core::regression::Design;
use cv_core::{Confidence, Interval, Result, show};
use serde::{Deserialize, Serialize};

use super::{DynamicFit, Link};
use crate::{Fit, columns};

/// A forecast, and the interval in which the outcome should fall if the indicators turn out as given.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The forecast, on the target's scale.
    pub value: f64,
    /// The prediction interval, on the same scale.
    pub interval: Interval,
}

impl Fit {
    /// The prediction for each row x of `design`, within t·√(s² + x′Vx) for the coefficients' covariance V.
    ///
    /// It is exact for independent normal errors of equal variance. After a weighted fit it is that of a row
    /// of weight 1.
    ///
    /// ```
    /// use cv_fli::{Design, Regression};
    ///
    /// let design = Design::with_intercept(4).column("x", [1.0, 2.0, 3.0, 4.0])?;
    /// let fit = Regression::new(&design, &[1.0, 3.0, 2.0, 4.0]).fit()?;
    /// let next = fit.forecast_intervals(&Design::with_intercept(1).column("x", [5.0])?, Default::default())?;
    /// assert!((next[0].interval.upper - (4.5 + 4.302653 * 1.5)).abs() < 1e-5);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::predict`].
    pub fn forecast_intervals(&self, design: &Design, confidence: Confidence) -> Result<Vec<Forecast>> {
        let names = self.coefficients.names.iter();
        let columns = names.map(|name| columns::named(design, name)).collect::<Result<Vec<_>>>()?;
        let forecast = |(row, value)| {
            let gradient: Vec<f64> = columns.iter().map(|column| column[row]).collect();
            self.around(value, 1.0, &gradient, Link::Identity, confidence)
        };
        self.predict(design)?.into_iter().enumerate().map(forecast).collect()
    }

    /// The interval of a score that has `shocks` error variances and this gradient in the coefficients.
    fn around(
        &self,
        score: f64,
        shocks: f64,
        gradient: &[f64],
        link: Link,
        confidence: Confidence,
    ) -> Result<Forecast> {
        let rows = self.coefficients.covariance.iter().zip(gradient);
        let estimation: f64 =
            rows.map(|(row, g)| g * row.iter().zip(gradient).map(|(v, h)| v * h).sum::<f64>()).sum();
        let error = (shocks * self.residual_std_error.powi(2) + estimation.max(0.0)).sqrt();
        let half_width = StudentT::new(self.residual_df as f64)?.upper_quantile(confidence.tail())? * error;
        let ends = link.invert(&[score, score - half_width, score + half_width])?;
        Ok(Forecast { value: ends[0], interval: Interval::new(ends[1], ends[2], confidence)? })
    }
}

impl DynamicFit {
    /// [`Self::forecast`] with prediction intervals, which are found on the link's scale.
    ///
    /// At horizon h the variance is s²·Σψⱼ² + g′Vg: the errors that the autoregression carries forward with
    /// weights ψ₀ to ψₕ₋₁, and those of the coefficients, g being the forecast's gradient in them. Without
    /// autoregressive terms it is [`Fit::forecast_intervals`]. The scenario itself is taken as certain.
    ///
    /// ```
    /// use cv_fli::{Design, Dynamic, Link};
    ///
    /// let gdp = Design::with_intercept(8).column("gdp", [1.4, -0.8, -2.5, 0.3, 1.9, 2.6, 1.2, 0.5])?;
    /// let rates = [0.019, 0.023, 0.034, 0.046, 0.031, 0.022, 0.017, 0.022];
    /// let fit = Dynamic::new(&gdp, &rates).term("gdp", 1).autoregressive(1).link(Link::Logit).fit()?;
    /// let path = fit.forecast_intervals(&Design::with_intercept(2).column("gdp", [-3.0, -1.0])?, Default::default())?;
    /// assert!(path.iter().all(|step| step.interval.lower > 0.0 && step.interval.contains(step.value)));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::forecast`].
    pub fn forecast_intervals(&self, scenario: &Design, confidence: Confidence) -> Result<Vec<Forecast>> {
        let (design, path) = self.path(scenario)?;
        let (order, names) = (path.len() - design.rows(), &self.fit.coefficients.names);
        let exogenous = names.len().saturating_sub(order);
        let columns = names[..exogenous]
            .iter()
            .map(|name| columns::named(&design, name))
            .collect::<Result<Vec<_>>>()?;
        let phis = &self.fit.coefficients.values[exogenous..];
        let (mut psis, mut gradients) = (Vec::<f64>::new(), Vec::<Vec<f64>>::new());
        let (mut shocks, mut forecasts) = (0.0, Vec::new());
        for step in 0..design.rows() {
            let lags = path[step..step + order].iter().rev().copied();
            let mut gradient: Vec<f64> = columns.iter().map(|column| column[step]).chain(lags).collect();
            for (phi, earlier) in phis.iter().zip(gradients.iter().rev()) {
                gradient.iter_mut().zip(earlier).for_each(|(own, earlier)| *own += phi * earlier);
            }
            let psi = f64::from(step == 0)
                + phis.iter().zip(psis.iter().rev()).map(|(phi, psi)| phi * psi).sum::<f64>();
            shocks += psi * psi;
            forecasts.push(self.fit.around(path[order + step], shocks, &gradient, self.link, confidence)?);
            psis.push(psi);
            gradients.push(gradient);
        }
        Ok(forecasts)
    }
}

impl fmt::Display for Forecast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", show::number(self.value), self.interval)
    }
}
