//! The augmented Dickey-Fuller test, and its power.

use std::fmt;

use cv_core::regression::Design;
use cv_core::simulate::{Simulation, Stream};
use cv_core::{Alternative, Autocorrelation, Error, Result, Significance, Simulated, TestResult, check};
use serde::{Deserialize, Serialize};

use super::{MAX_PERIODS, UnitRootTable};
use crate::{Criterion, Fit, Regression, columns};

const NAME: &str = "Augmented Dickey-Fuller test";

cv_core::worded_enum! {
    /// What the series is stationary around, if it has no unit root.
    Trend {
        /// Zero.
        None => "no constant",
        /// A constant.
        Constant => "constant",
        /// A straight line.
        Linear => "constant and trend",
    }
}

/// How many lagged differences a unit-root regression has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Lags {
    /// This many.
    Fixed(usize),
    /// The best by the criterion from 0 to this many, all compared on the same rows.
    UpTo(usize, Criterion),
    /// The best by the criterion up to ⌈12·(n/100)^¼⌉, or as many as the series allows. This is
    /// statsmodels' rule; in a short series it makes the test reject far too often.
    Automatic(Criterion),
}

/// The outcome of a unit-root test.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UnitRootTest {
    /// The t-ratio of γ and its p-value. A small p-value speaks for stationarity.
    pub test: TestResult,
    /// γ, the coefficient of the lagged level.
    pub coefficient: f64,
    /// The lagged differences used.
    pub lags: usize,
    /// The rows of the regression.
    pub rows: usize,
}

/// The test of γ = 0 against γ < 0 in Δyₜ = α + βt + γ·yₜ₋₁ + Σ δᵢ·Δyₜ₋ᵢ + εₜ (Djurovic 2025, §9.14).
///
/// For the residuals of a regression use [`engle_granger`](crate::engle_granger): these p-values
/// would be too small.
///
/// | Option | Default |
/// |---|---|
/// | [`lags`](Self::lags) | `Lags::Fixed(1)` |
/// | [`table`](Self::table) | [`UnitRootTable::MacKinnon`] |
///
/// ```
/// use cv_fli::{DickeyFuller, Lags, Trend};
///
/// let series = [0.3, -0.5, 0.9, 0.1, -0.8, 0.4, -0.2, 0.7, -0.6, 0.2, 0.5, -0.9];
/// let result = DickeyFuller::new(Trend::Constant).lags(Lags::Fixed(0)).test(&series)?;
/// assert!(result.test.p_value < 0.01, "the series is stationary");
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DickeyFuller {
    trend: Trend,
    lags: Lags,
    table: UnitRootTable,
}

impl DickeyFuller {
    /// The test in one of its three forms.
    pub fn new(trend: Trend) -> Self {
        Self { trend, lags: Lags::Fixed(1), table: UnitRootTable::MacKinnon }
    }

    /// The number of lagged differences, or the way to choose it.
    #[must_use]
    pub fn lags(self, lags: Lags) -> Self {
        Self { lags, ..self }
    }

    /// The source of the p-value.
    #[must_use]
    pub fn table(self, table: UnitRootTable) -> Self {
        Self { table, ..self }
    }

    /// Tests `series` for a unit root.
    ///
    /// # Errors
    /// With fewer than 2·lags + 3 periods, plus one each for a constant and a trend; if a value is
    /// not finite; or if the series is constant or follows the regression exactly.
    pub fn test(self, series: &[f64]) -> Result<UnitRootTest> {
        check::all_finite("series", series)?;
        let most = self.most_lags(series.len())?;
        let changes = columns::differences(series);
        changes.iter().try_for_each(|&change| check::computed(NAME, change).map(drop))?;
        // The changes carry the rounding error of the levels, which must not be tested.
        let rounding = 8.0 * f64::EPSILON * series.iter().fold(0.0_f64, |most, y| most.max(y.abs()));
        if changes.iter().all(|change| (change - changes[0]).abs() <= rounding) {
            return Err(Error::undefined(NAME, "the series is constant or a straight line"));
        }
        let (lags, choice) = match self.lags {
            Lags::Fixed(lags) => (lags, String::new()),
            Lags::UpTo(_, criterion) | Lags::Automatic(criterion) => {
                let mut best = (0, f64::INFINITY);
                for lags in 0..=most {
                    let score = self.regress(series, &changes, lags, most)?.criterion(criterion)?;
                    best = if score < best.1 { (lags, score) } else { best };
                }
                (best.0, format!(" by {criterion} of at most {most}"))
            }
        };
        let fit = self.regress(series, &changes, lags, lags)?;
        let level = self.deterministic_terms();
        let coefficient = fit.coefficients.values[level];
        let statistic = check::computed(NAME, coefficient / fit.coefficients.std_errors()[level])?;
        let p_value = self.table.p_value(statistic, self.trend, series.len());
        let method = format!("{}, lag order {lags}{choice}, {}", self.trend, self.table);
        let test = TestResult::new(NAME, statistic, p_value, Alternative::Less)?
            .described("the series has a unit root", method);
        Ok(UnitRootTest { test, coefficient, lags, rows: fit.residuals.len() })
    }

    /// How often the test rejects on a stationary normal AR(1) series with mean 0.
    ///
    /// ```
    /// use cv_core::{Autocorrelation, Significance, simulate::Simulation};
    /// use cv_fli::{DickeyFuller, Trend};
    ///
    /// let (test, level) = (DickeyFuller::new(Trend::Linear), Significance::default());
    /// let power = test.power(40, Autocorrelation::new(0.75)?, level, Simulation::new(500, 1)?)?;
    /// assert!(power.value < 0.3, "ten years of quarters seldom show stationarity");
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// With too few periods for [`Self::test`] or more than 100,000, or with Fuller's table at a
    /// level below 0.01 or from 0.99.
    pub fn power(
        self,
        periods: usize,
        phi: Autocorrelation,
        significance: Significance,
        simulation: Simulation,
    ) -> Result<Simulated> {
        self.rejection_rate(periods, significance, simulation, |stream, path| {
            stream.autoregressive(phi, path)
        })
    }

    /// How often the test rejects on a normal random walk from 0: its true level, lag choice included.
    ///
    /// ```
    /// use cv_core::{Significance, simulate::Simulation};
    /// use cv_fli::{Criterion, DickeyFuller, Lags, Trend};
    ///
    /// let test = DickeyFuller::new(Trend::Linear).lags(Lags::Automatic(Criterion::Aic));
    /// assert!(test.size(20, Significance::default(), Simulation::new(500, 1)?)?.value > 0.15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::power`].
    pub fn size(
        self,
        periods: usize,
        significance: Significance,
        simulation: Simulation,
    ) -> Result<Simulated> {
        self.rejection_rate(periods, significance, simulation, |stream, path| {
            let mut level = 0.0;
            path.fill_with(|| {
                level += stream.normal();
                level
            });
        })
    }

    fn rejection_rate(
        self,
        periods: usize,
        significance: Significance,
        simulation: Simulation,
        draw: impl Fn(&mut Stream, &mut [f64]) + Sync,
    ) -> Result<Simulated> {
        check::at_most("periods", periods, MAX_PERIODS)?;
        self.most_lags(periods)?;
        let tabulated = self.table != UnitRootTable::Fuller || (0.01..0.99).contains(&significance.get());
        check::that("significance", significance.get(), tabulated, "within Fuller's table, 0.01 to 0.99")?;
        let rejections = simulation.run_with(
            || vec![0.0; periods],
            |path, stream| {
                draw(stream, path);
                Ok(self.test(path)?.test.rejects(significance))
            },
        );
        simulation.share(rejections.into_iter().collect::<Result<Vec<bool>>>()?)
    }

    fn deterministic_terms(self) -> usize {
        match self.trend {
            Trend::None => 0,
            Trend::Constant => 1,
            Trend::Linear => 2,
        }
    }

    /// The most lags that are tried, once the series is known to be long enough for them.
    fn most_lags(self, periods: usize) -> Result<usize> {
        let terms = self.deterministic_terms();
        let most = match self.lags {
            Lags::Fixed(lags) | Lags::UpTo(lags, _) => lags,
            Lags::Automatic(_) => {
                let schwert = (12.0 * (periods as f64 / 100.0).powf(0.25)).ceil() as usize;
                schwert.min((periods / 2).saturating_sub(terms + 1)).min(periods.saturating_sub(3) / 2)
            }
        };
        check::at_least("periods", periods, most.saturating_mul(2).saturating_add(terms + 3) as u64)?;
        Ok(most)
    }

    /// The regression with `lags` lagged differences, on the changes from the `first`.
    fn regress(self, series: &[f64], changes: &[f64], lags: usize, first: usize) -> Result<Fit> {
        let (end, rows) = (changes.len(), changes.len() - first);
        let mut design = match self.trend {
            Trend::None => Design::without_intercept(rows),
            Trend::Constant => Design::with_intercept(rows),
            Trend::Linear => {
                Design::with_intercept(rows).column("trend", Vec::from_iter((0..rows).map(|t| t as f64)))?
            }
        };
        design = design.column("the lagged level", &series[first..end])?;
        for lag in 1..=lags {
            design = design.column(format!("the change at lag {lag}"), &changes[first - lag..end - lag])?;
        }
        let fit = Regression::new(&design, &changes[first..]).fit()?;
        if fit.residual_sum_of_squares == 0.0 {
            return Err(Error::undefined(NAME, "the series follows the regression exactly"));
        }
        Ok(fit)
    }
}

impl fmt::Display for Lags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Fixed(lags) => write!(f, "lag order {lags}"),
            Self::UpTo(most, criterion) => write!(f, "lag order by {criterion}, at most {most}"),
            Self::Automatic(criterion) => write!(f, "lag order by {criterion}"),
        }
    }
}

impl fmt::Display for UnitRootTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.test.fmt(f)
    }
}
