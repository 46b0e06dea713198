//! The factor that best explains a period's migrations.

use std::fmt;

use cv_core::{Correlation, Error, Result, check, moments, show, solve};
use serde::{Deserialize, Serialize};

use super::TransitionMatrix;
use super::matrix::{check_shape, normalised, shifted};

/// The scan moves the thresholds by up to 6 standard deviations, in steps of 0.1.
const STEPS: i32 = 60;

/// One period's observed migrations, laid out as a [`TransitionMatrix`]. A grade may be empty.
#[derive(Debug, Clone, PartialEq)]
pub struct Migration {
    obligors: Vec<f64>,
    rates: Vec<Vec<f64>>,
}

/// The former name of [`Migration`].
#[deprecated(since = "1.1.0", note = "it is now called `Migration`, as in the other crates")]
pub type Migrations = Migration;

impl Migration {
    /// From the number of obligors that made each move.
    ///
    /// # Errors
    /// Unless there are K rows of K + 1 counts, not all 0.
    pub fn from_counts(rows: &[impl AsRef<[u64]>]) -> Result<Self> {
        check_shape(rows)?;
        let total = |row: &[u64]| row.iter().map(|&count| count as f64).sum::<f64>();
        let obligors: Vec<f64> = rows.iter().map(|row| total(row.as_ref())).collect();
        let shares = |row: &[u64], n: f64| row.iter().map(|&count| count as f64 / n.max(1.0)).collect();
        let rates = rows.iter().zip(&obligors).map(|(row, &n)| shares(row.as_ref(), n)).collect();
        Self::populated(obligors, rates)
    }

    /// From each grade's obligors at the start, and the shares of them that made each move.
    ///
    /// # Errors
    /// If the lengths differ, there are no obligors, or a row with obligors fails
    /// [`TransitionMatrix::new`].
    pub fn from_rates(obligors: &[u64], rows: &[impl AsRef<[f64]>]) -> Result<Self> {
        check_shape(rows)?;
        check::same_length("rows", rows, "obligors", obligors)?;
        let row = |i: usize| if obligors[i] == 0 { Ok(Vec::new()) } else { normalised(i, rows[i].as_ref()) };
        let rates = (0..rows.len()).map(row).collect::<Result<_>>()?;
        Self::populated(obligors.iter().map(|&n| n as f64).collect(), rates)
    }

    fn populated(obligors: Vec<f64>, rates: Vec<Vec<f64>>) -> Result<Self> {
        check::at_least("obligors", obligors.iter().sum::<f64>() as u64, 1)?;
        Ok(Self { obligors, rates })
    }
}

/// The factor of one period.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FactorFit {
    /// The factor; negative in a bad year.
    pub factor: f64,
    /// The weighted sum of squares at that factor.
    pub objective: f64,
    /// Obligors whose move has probability 0 in the average matrix. No factor explains them, so
    /// their cells are left out.
    pub unexplained: f64,
}

/// The factors of a series of periods, with the ρ that gives them variance 1.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CycleFit {
    /// The asset correlation.
    pub rho: Correlation,
    /// Each period's fit.
    pub periods: Vec<FactorFit>,
}

impl TransitionMatrix {
    /// The z that minimises Σ n·(observed − p(z))²/(p(z)·(1 − p(z))) over all cells, where p(z) is
    /// this matrix shifted by z and n the obligors of the row (Djurovic 2025, §1.6).
    ///
    /// # Errors
    /// If the numbers of grades differ. [`Error::Undefined`] if ρ is 0 or no finite z is best, as
    /// when every obligor defaults.
    ///
    /// ```
    /// use cv_vasicek::{Migration, TransitionMatrix};
    ///
    /// let average = TransitionMatrix::new(&[[0.90, 0.09, 0.01], [0.10, 0.80, 0.10]])?;
    /// let year = Migration::from_counts(&[[160, 34, 6], [4, 74, 22]])?;
    /// assert!(average.fit_factor(&year, cv_core::Correlation::new(0.1)?)?.factor < -1.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit_factor(&self, observed: &Migration, rho: Correlation) -> Result<FactorFit> {
        self.fit_scanned(observed, rho, &self.scan(rho))
    }

    /// The shifted matrix at each step of the scan, which is the same for every period.
    fn scan(&self, rho: Correlation) -> Vec<Vec<Vec<f64>>> {
        let thresholds = self.thresholds();
        let steps = (-STEPS..=STEPS).filter(|_| rho.get() > 0.0);
        steps.map(|step| shifted_rows(&thresholds, rho, factor_at(step, rho))).collect()
    }

    fn fit_scanned(
        &self,
        observed: &Migration,
        rho: Correlation,
        scan: &[Vec<Vec<f64>>],
    ) -> Result<FactorFit> {
        check::same_length("the matrix", self.rows(), "observed", &observed.obligors)?;
        if rho.get() == 0.0 {
            return Err(Error::undefined("the factor", "it has no effect at a correlation of 0"));
        }
        let thresholds = self.thresholds();
        let distance = |fitted: &[Vec<f64>]| {
            let row = |i: usize| {
                let cells = fitted[i].iter().zip(&observed.rates[i]).zip(&self.rows()[i]);
                cells
                    .filter(|&(_, &average)| average > 0.0 && average < 1.0)
                    .map(|((p, rate), _)| {
                        observed.obligors[i] * (rate - p).powi(2) / (p * (1.0 - p)).max(1e-200)
                    })
                    .sum::<f64>()
            };
            (0..thresholds.len()).map(row).sum::<f64>()
        };
        let objective = |z: f64| distance(&shifted_rows(&thresholds, rho, z));
        let at = |step: i32| factor_at(step, rho);
        let scan = (-STEPS..).zip(scan).map(|(step, fitted)| (step, distance(fitted)));
        let (best, least) = scan.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        if objective(at(-STEPS)).min(objective(at(STEPS))) <= least {
            return Err(Error::undefined("the factor", "no finite value fits these migrations best"));
        }
        let (factor, objective) = solve::minimise(|z| Ok(objective(z)), at(best - 1), at(best + 1), 1e-10)?;
        let unexplained =
            self.rows().iter().zip(&observed.rates).zip(&observed.obligors).flat_map(|((row, rates), n)| {
                row.iter().zip(rates).filter(|&(&average, _)| average == 0.0).map(move |(_, rate)| n * rate)
            });
        Ok(FactorFit { factor, objective, unexplained: moments::sum(unexplained) })
    }

    /// [`Self::fit_factor`] for each period.
    ///
    /// # Errors
    /// As [`Self::fit_factor`], naming the period.
    pub fn fit_factors(&self, series: &[Migration], rho: Correlation) -> Result<Vec<FactorFit>> {
        let in_period = |t: usize, error: Error| match error {
            Error::Undefined { reason, .. } => Error::undefined(format!("the factor at index {t}"), reason),
            error => Error::invalid("series", format!("at index {t}, {error}")),
        };
        let scan = self.scan(rho);
        series
            .iter()
            .enumerate()
            .map(|(t, period)| self.fit_scanned(period, rho, &scan).map_err(|e| in_period(t, e)))
            .collect()
    }

    /// [`Self::fit_factors`] at the ρ that gives the factors a variance (over T − 1) of 1
    /// (Belkin, Suchower and Forest 1998).
    ///
    /// # Errors
    /// As [`Self::fit_factors`], with fewer than two periods, or if no ρ from 10⁻⁸ to 0.8 does so.
    ///
    /// ```
    /// use cv_vasicek::{Migration, TransitionMatrix};
    ///
    /// let average = TransitionMatrix::new(&[[0.98, 0.02]])?;
    /// let years = [10, 35, 15].map(|defaults| Migration::from_counts(&[[1000 - defaults, defaults]]).unwrap());
    /// let cycle = average.fit_cycle(&years)?;
    /// assert!(cycle.periods[1].factor < -1.0 && cycle.rho.get() < 0.1);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit_cycle(&self, series: &[Migration]) -> Result<CycleFit> {
        const LOWEST: f64 = 1e-8;
        const HIGHEST: f64 = 0.8;
        check::at_least("periods", series.len(), 2)?;
        let ln_variance = |ln_rho: f64| {
            let fits = self.fit_factors(series, Correlation::new(ln_rho.exp())?)?;
            Ok::<_, Error>(
                moments::mean_and_variance(&fits.iter().map(|fit| fit.factor).collect::<Vec<_>>()).1.ln(),
            )
        };
        if ln_variance(LOWEST.ln())? < 0.0 || ln_variance(HIGHEST.ln())? > 0.0 {
            return Err(Error::undefined(
                "the asset correlation",
                "none from 1e-8 to 0.8 gives the factors variance 1",
            ));
        }
        let rho = Correlation::new(solve::root(ln_variance, LOWEST.ln(), HIGHEST.ln(), 1e-8)?.exp())?;
        Ok(CycleFit { rho, periods: self.fit_factors(series, rho)? })
    }
}

fn factor_at(step: i32, rho: Correlation) -> f64 {
    0.1 * f64::from(step) / rho.get().sqrt()
}

fn shifted_rows(thresholds: &[Vec<f64>], rho: Correlation, factor: f64) -> Vec<Vec<f64>> {
    thresholds.iter().map(|row| shifted(row, rho, factor).collect()).collect()
}

impl fmt::Display for FactorFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "factor {}, objective {}", show::number(self.factor), show::number(self.objective))
    }
}

impl fmt::Display for CycleFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let factors: Vec<String> = self.periods.iter().map(|fit| show::number(fit.factor)).collect();
        write!(f, "asset correlation {}, factors {}", self.rho, factors.join(", "))
    }
}
