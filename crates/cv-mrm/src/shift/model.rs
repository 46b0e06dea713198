//! A fitted model with each cell's influence on its coefficients.

use cv_core::regression::{Coefficients, Design, Factor, LeastSquares, Logistic, logistic};
use cv_core::{Error, Result, check, moments};

use super::Scenario;
use super::cells::{collapse, dummies, select, sums};

cv_core::worded_enum! {
    /// What a data shift may change.
    #[derive(Default)]
    Drift {
        /// Only the mix of the cells; the outcomes within each stay as they are.
        #[default]
        Population => "population only",
        /// The mix of the cells and the outcomes within them.
        PopulationAndOutcomes => "population and outcomes",
    }
}

/// A model on dummy-coded factors, ready to say how its coefficients follow the data (Djurovic 2025, §7.1).
///
/// The rows are collapsed into cells, one for each combination of levels, and the model is fitted
/// once. A first-order shift is then one matrix product, whatever the number of rows.
///
/// ```
/// use cv_core::regression::Factor;
/// use cv_mrm::{ModelShift, ShiftMethod};
///
/// let arrears = Factor::from_labels("arrears", &["no", "no", "no", "no", "yes", "yes"]);
/// let model = ModelShift::logistic(&[arrears], &[false, false, false, true, false, true])?;
/// let shift = model.scenario().transfer("arrears", "no", "yes", 0.5)?.shift(ShiftMethod::Refit)?;
/// assert!((shift.new_mean - 0.375).abs() < 1e-12, "half now default at 25% and half at 50%");
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ModelShift {
    pub(super) family: Family,
    /// The factors, with two consecutive points for each cell, as in all the fields below.
    pub(super) factors: Vec<Factor>,
    pub(super) design: Design,
    /// 1 and 0 for defaults; else the cell's mean ± its standard deviation, which give least
    /// squares the same sums as the rows do.
    pub(super) target: Vec<f64>,
    /// The rows that each point stands for.
    pub(super) weights: Vec<f64>,
    pub(super) fitted: Vec<f64>,
    /// For each coefficient, its derivative in each point's weight.
    pub(super) influence: Vec<Vec<f64>>,
    coefficients: Coefficients,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Logistic,
    Linear,
}

impl ModelShift {
    /// The logistic model of default.
    ///
    /// # Errors
    /// With no factors or rows, lengths that differ, a repeated name, more than 1,000 levels or
    /// 10⁸ cells × levels, or levels that are collinear or separate the outcomes.
    pub fn logistic(factors: &[Factor], defaulted: &[bool]) -> Result<Self> {
        let target: Vec<f64> = defaulted.iter().map(|&flag| f64::from(flag)).collect();
        Self::new(Family::Logistic, factors, &target)
    }

    /// The least-squares model of a realised LGD or CCF.
    ///
    /// # Errors
    /// As [`Self::logistic`]; also if a value is not finite, or there are no more rows than coefficients.
    ///
    /// ```
    /// let secured = cv_core::regression::Factor::from_labels("secured", &["no", "no", "yes", "yes"]);
    /// let model = cv_mrm::ModelShift::least_squares(&[secured], &[0.5, 0.7, 0.1, 0.3])?;
    /// assert!((model.coefficients().values[1] + 0.4).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn least_squares(factors: &[Factor], realised: &[f64]) -> Result<Self> {
        check::all_finite("realised", realised)?;
        Self::new(Family::Linear, factors, realised)
    }

    /// The coefficients on the data as given.
    pub fn coefficients(&self) -> &Coefficients {
        &self.coefficients
    }

    /// The scenario in which nothing changes, to build on.
    pub fn scenario(&self) -> Scenario<'_> {
        Scenario { model: self, weights: self.weights.clone() }
    }

    /// The data shift of a given `size` that raises `coefficient` most, to first order.
    ///
    /// Size is Σ (new share − old share)²/old share, which is the PSI of a small shift. A negative
    /// size gives the shift that lowers the coefficient most. The number of rows stays the same.
    ///
    /// # Errors
    /// If no coefficient has the name, no such shift moves it, or the shift would take more from a
    /// cell than it holds; the error then gives the largest size that fits.
    ///
    /// ```
    /// use cv_core::regression::Factor;
    /// use cv_mrm::{Drift, ModelShift, ShiftMethod};
    ///
    /// let arrears = Factor::from_labels("arrears", &["no", "no", "no", "no", "yes", "yes"]);
    /// let model = ModelShift::logistic(&[arrears], &[false, false, false, true, false, true])?;
    /// let worst = model.most_sensitive("arrears=yes", 0.01, Drift::PopulationAndOutcomes)?;
    /// assert!(worst.shift(ShiftMethod::Refit)?.changes[1] > 0.4);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn most_sensitive(&self, coefficient: &str, size: f64, drift: Drift) -> Result<Scenario<'_>> {
        check::finite("size", size)?;
        let position = self.design.names().iter().position(|name| name == coefficient);
        let missing = || Error::invalid("coefficient", format!("none is called {coefficient}"));
        let mut slopes = self.influence[position.ok_or_else(missing)?].clone();
        let rows = moments::sum(self.weights.iter().copied());
        let norm = |slopes: &[f64]| {
            (moments::sum(slopes.iter().zip(&self.weights).map(|(slope, w)| w * slope * slope)) / rows).sqrt()
        };
        let whole = check::computed("the most sensitive shift", norm(&slopes))?;
        if drift == Drift::Population {
            for (slope, w) in slopes.chunks_mut(2).zip(self.weights.chunks(2)) {
                slope.fill((w[0] * slope[0] + w[1] * slope[1]) / (w[0] + w[1]));
            }
        }
        let length = norm(&slopes);
        // What is left of a perfect fit is rounding.
        let largest = self.target.iter().fold(0.0_f64, |most, y| most.max(y.abs()));
        if length <= (1e-8 * whole).max(1e-13 * largest / rows) {
            return Err(Error::undefined("the most sensitive shift", format!("none moves {coefficient}")));
        }
        // The likelihood equations make Σ weight × slope vanish, so the total is kept.
        let directions = slopes.iter().map(|slope| size.signum() * slope / length);
        let held = directions.clone().zip(&self.weights).filter(|&(_, &weight)| weight > 0.0);
        let limit = held.fold(0.0_f64, |most, (direction, _)| most.max(-direction)).powi(-2);
        if size.abs() > limit {
            return Err(Error::invalid("size", format!("beyond {limit:.3e} the shift empties a cell")));
        }
        let weights = directions.zip(&self.weights).map(|(d, w)| w * (1.0 + size.abs().sqrt() * d).max(0.0));
        Ok(Scenario { model: self, weights: weights.collect() })
    }

    fn new(family: Family, factors: &[Factor], values: &[f64]) -> Result<Self> {
        let (cells, first_rows) = collapse(factors, values)?;
        let (target, weights) = points(family, &cells, first_rows.len(), values);
        let rows: Vec<usize> = first_rows.iter().flat_map(|&row| [row, row]).collect();
        let factors = select(factors, &rows);
        let design = dummies(&factors, rows.len())?;
        let (coefficients, inverse) = family.fit(&design, &target, &weights)?;
        let fitted = family.predict(&design, &coefficients)?;

        // ∂β/∂weight = (X′WX)⁻¹·x·(y − fitted).
        let slopes = |row: Vec<f64>| {
            let mut direction = coefficients.clone();
            direction.values = row;
            let leverage = direction.linear_predictor(&design)?;
            Ok((0..rows.len()).map(|i| leverage[i] * (target[i] - fitted[i])).collect())
        };
        let influence = inverse.into_iter().map(slopes).collect::<Result<_>>()?;
        Ok(Self { family, factors, design, target, weights, fitted, influence, coefficients })
    }
}

impl Family {
    /// The coefficients, and the inverse of the information at unit dispersion.
    pub(super) fn fit(
        self,
        design: &Design,
        target: &[f64],
        weights: &[f64],
    ) -> Result<(Coefficients, Vec<Vec<f64>>)> {
        if self == Self::Logistic {
            let coefficients = Logistic::new(design, target).weights(weights).fit()?.coefficients;
            let inverse = coefficients.covariance.clone();
            return Ok((coefficients, inverse));
        }
        let fit = LeastSquares::new(design, target).weights(weights).fit()?;
        // The degrees of freedom are those of the rows, not of the points that stand for them.
        let df = moments::sum(weights.iter().copied()) - design.columns().len() as f64;
        if df <= 0.0 {
            return Err(Error::undefined("the regression", "there are no more rows than coefficients"));
        }
        let scaled = |row: &Vec<f64>| row.iter().map(|v| v * fit.residual_sum_of_squares / df).collect();
        let covariance = fit.unscaled_covariance.iter().map(scaled).collect();
        let coefficients =
            Coefficients::new(design.names().to_vec(), fit.coefficients.values, covariance, Some(df))?;
        Ok((coefficients, fit.unscaled_covariance))
    }

    pub(super) fn predict(self, design: &Design, coefficients: &Coefficients) -> Result<Vec<f64>> {
        let mut predictions = coefficients.linear_predictor(design)?;
        if self == Self::Logistic {
            predictions.iter_mut().for_each(|value| *value = logistic(*value));
        }
        Ok(predictions)
    }
}

/// The target and the weight of each cell's two points.
fn points(family: Family, cells: &[usize], count: usize, values: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let sizes = sums(cells, count, std::iter::repeat(1.0));
    let totals = sums(cells, count, values.iter().copied());
    if family == Family::Logistic {
        return (0..count).flat_map(|c| [(1.0, totals[c]), (0.0, sizes[c] - totals[c])]).unzip();
    }
    let mean = |cell: usize| totals[cell] / sizes[cell];
    let squares = sums(cells, count, cells.iter().zip(values).map(|(&cell, y)| (y - mean(cell)).powi(2)));
    let pair =
        |c: usize| [1.0, -1.0].map(|sign| (mean(c) + sign * (squares[c] / sizes[c]).sqrt(), sizes[c] / 2.0));
    (0..count).flat_map(pair).unzip()
}
