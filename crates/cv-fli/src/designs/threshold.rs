//! Regression with two regimes.

use std::fmt;

use cv_core::regression::Design;
use cv_core::simulate::Simulation;
use cv_core::{Alternative, Error, Result, TestResult, check, show};
use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use crate::regression::Projection;
use crate::{Fit, Regression, columns};

/// The search fits one regression for each row, and the test keeps them all.
const MAX_SEARCHED_ROWS: u64 = 1000;

/// A regression whose coefficients change when a state variable passes a threshold
/// (Djurovic 2025, §9.16).
///
/// A row is in the low regime if its state is at most the threshold. A switching column `gdp`
/// becomes `gdp_low` and `gdp_high`, and a switching intercept gains `intercept_shift`, which the
/// high regime adds to it. The threshold is the observed state with the least sum of
/// squares, among those at which the columns are not collinear.
///
/// | Option | Default |
/// |---|---|
/// | [`switching`](Self::switching) | every column, the intercept included |
/// | [`trim`](Self::trim) | 0.15 |
/// | [`at`](Self::at) | estimated |
///
/// ```
/// use cv_core::simulate::Simulation;
/// use cv_fli::{Design, Threshold};
///
/// let gdp = [-4.0, -3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0];
/// let rate = [9.1, 7.9, 7.1, 5.9, 2.1, 1.9, 2.0, 2.1, 1.9, 2.0];
/// let design = Design::with_intercept(10).column("gdp", gdp)?;
/// let model = Threshold::new(&design, &rate, &gdp);
/// assert_eq!(model.fit()?.threshold, -1.0);
/// assert!(model.test(Simulation::new(999, 1)?)?.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Threshold<'a> {
    design: &'a Design,
    target: &'a [f64],
    state: &'a [f64],
    switching: Vec<String>,
    trim: f64,
    given: Option<f64>,
}

/// A fitted [`Threshold`] regression.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ThresholdFit {
    /// The highest state of the low regime.
    pub threshold: f64,
    /// The rows in the low regime.
    pub low_rows: usize,
    /// The regression. Its standard errors take the threshold as known.
    pub fit: Fit,
    /// The columns that switch.
    pub switching: Vec<String>,
}

impl<'a> Threshold<'a> {
    /// The regression of `target` on `design`, in regimes of `state`.
    pub fn new(design: &'a Design, target: &'a [f64], state: &'a [f64]) -> Self {
        Self { design, target, state, switching: design.names().to_vec(), trim: 0.15, given: None }
    }

    /// The columns whose coefficients differ between the regimes.
    #[must_use]
    pub fn switching(self, columns: &[&str]) -> Self {
        Self { switching: columns.iter().map(|&name| name.to_owned()).collect(), ..self }
    }

    /// The least share of the rows that the search leaves in each regime, from 0 to 0.5.
    #[must_use]
    pub fn trim(self, trim: f64) -> Self {
        Self { trim, ..self }
    }

    /// A threshold that is given, not estimated.
    #[must_use]
    pub fn at(self, threshold: f64) -> Self {
        Self { given: Some(threshold), ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// If a switching column is missing or there is none, the trim is out of range, no threshold
    /// leaves enough rows on each side, or more than 1,000 rows are searched; and as [`Regression::fit`].
    pub fn fit(&self) -> Result<ThresholdFit> {
        let threshold = self.candidates()?[0].0;
        Ok(ThresholdFit {
            threshold,
            low_rows: self.state.iter().filter(|&&state| state <= threshold).count(),
            fit: Regression::new(&self.split(threshold)?, self.target).fit()?,
            switching: self.switching.clone(),
        })
    }

    /// Tests one regime against two, by the largest F ratio over the candidate thresholds.
    ///
    /// The search makes F tables too lenient, so it is repeated on simulated normal targets. That is
    /// exact for independent normal errors of equal variance, if neither the design nor the state
    /// holds a lag of the target.
    ///
    /// # Errors
    /// If the fit is perfect, and as [`Self::fit`].
    pub fn test(&self, simulation: Simulation) -> Result<TestResult> {
        const NAME: &str = "Threshold test";
        let candidates = self.candidates()?;
        if candidates[0].1 == 0.0 {
            return Err(Error::undefined(NAME, "the fit is perfect"));
        }
        let project = |&(threshold, _): &(f64, f64)| Ok(Projection::new(&self.split(threshold)?, None));
        let splits = candidates.iter().map(project).collect::<Result<Vec<_>>>()?;
        let (rows, columns) = splits[0].basis.shape();
        let added = columns - self.design.columns().len();
        let ratio =
            |one: f64, two: f64| (one - two).max(0.0) / added as f64 / (two / (rows - columns) as f64);

        let linear = Projection::new(self.design, None);
        let replicates = simulation.run(|stream| {
            let target = DVector::from_fn(rows, |_, _| stream.normal());
            let unexplained = |projection: &Projection| projection.residuals(&target).norm_squared();
            ratio(unexplained(&linear), splits.iter().map(unexplained).fold(f64::INFINITY, f64::min))
        });
        let one_regime = Regression::new(self.design, self.target).solve()?.residual_sum_of_squares;
        let result =
            simulation.test(NAME, ratio(one_regime, candidates[0].1), &replicates, Alternative::Greater)?;
        Ok(result.described("there is one regime", format!("largest F ratio, {simulation}")))
    }

    /// At least one threshold with its sum of squares, best first.
    fn candidates(&self) -> Result<Vec<(f64, f64)>> {
        Regression::new(self.design, self.target).solve()?;
        columns::check_rows(self.design, "state", self.state)?;
        check::at_least("switching columns", self.switching.len(), 1)?;
        let mut candidates = Vec::new();
        let mut obstacle = Error::undefined("the threshold", "none leaves enough rows in each regime");
        for threshold in self.thresholds()? {
            match Regression::new(&self.split(threshold)?, self.target).solve() {
                Ok(fit) => candidates.push((threshold, fit.residual_sum_of_squares)),
                Err(error @ Error::Collinear { .. }) => obstacle = error,
                Err(error) => return Err(error),
            }
        }
        candidates.sort_by(|a, b| a.1.total_cmp(&b.1));
        if candidates.is_empty() { Err(obstacle) } else { Ok(candidates) }
    }

    fn thresholds(&self) -> Result<Vec<f64>> {
        check::that("trim", self.trim, (0.0..=0.5).contains(&self.trim), "from 0 to 0.5")?;
        let rows = self.state.len();
        if let Some(threshold) = self.given {
            check::finite("threshold", threshold)?;
            let low = self.state.iter().filter(|&&state| state <= threshold).count();
            check::that("threshold", threshold, low > 0 && low < rows, "within the range of the state")?;
            return Ok(vec![threshold]);
        }
        check::at_most("rows", rows, MAX_SEARCHED_ROWS)?;
        let mut sorted = self.state.to_vec();
        sorted.sort_unstable_by(f64::total_cmp);
        let enough = |count: usize| count as f64 / rows as f64 >= self.trim;
        let cuts =
            (1..rows).filter(|&low| enough(low) && enough(rows - low) && sorted[low - 1] < sorted[low]);
        Ok(cuts.map(|low| sorted[low - 1]).collect())
    }

    fn split(&self, threshold: f64) -> Result<Design> {
        split(self.design, self.state, &self.switching, threshold)
    }
}

/// `design` with each switching column divided between the regimes.
fn split(design: &Design, state: &[f64], switching: &[String], threshold: f64) -> Result<Design> {
    switching.iter().try_for_each(|name| columns::position(design, name).map(drop))?;
    let mut split = columns::like(design, design.rows());
    for (j, (name, values)) in design.names().iter().zip(design.columns()).enumerate() {
        let part = |low: bool| -> Vec<f64> {
            values
                .iter()
                .zip(state)
                .map(|(&x, &state)| if (state <= threshold) == low { x } else { 0.0 })
                .collect()
        };
        let switches = switching.contains(name);
        split = match (j == 0 && design.has_intercept(), switches) {
            (true, false) => split,
            // The constant stays, so that R² is still measured about the mean.
            (true, true) => split.column(format!("{name}_shift"), part(false))?,
            (false, false) => split.column(name, values.as_slice())?,
            (false, true) => split
                .column(format!("{name}_low"), part(true))?
                .column(format!("{name}_high"), part(false))?,
        };
    }
    Ok(split)
}

impl ThresholdFit {
    /// The prediction for each row of `design`, in the regime of its `state`.
    ///
    /// # Errors
    /// If a column is missing, lengths differ, or a state is not finite.
    pub fn predict(&self, design: &Design, state: &[f64]) -> Result<Vec<f64>> {
        columns::check_rows(design, "state", state)?;
        self.fit.predict(&split(design, state, &self.switching, self.threshold)?)
    }
}

impl fmt::Display for ThresholdFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\nlow regime: {} rows up to {}", self.fit, self.low_rows, show::number(self.threshold))
    }
}
