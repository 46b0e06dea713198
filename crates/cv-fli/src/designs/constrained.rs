//! Least squares with bounds on the coefficients.

use std::fmt;

use cv_core::regression::Design;
use cv_core::{Error, Result, check};
use serde::{Deserialize, Serialize};

use crate::{Equation, Regression, Sign, columns};

const MAX_STEPS: u64 = 10_000;

/// Least squares with each coefficient held to a sign or a range (Djurovic 2025, §9.16).
///
/// An active-set search finds the exact minimum, and a coefficient on a bound equals it exactly.
/// There are no standard errors: the usual ones do not hold at or near a bound.
///
/// | Option | Default |
/// |---|---|
/// | [`sign`](Self::sign), [`bounds`](Self::bounds) | none; several on one column all apply |
/// | [`weights`](Self::weights) | equal |
///
/// ```
/// use cv_fli::{Constrained, Design, Sign};
///
/// let design = Design::with_intercept(4).column("gdp", [1.0, 2.0, 3.0, 4.0])?;
/// let fit = Constrained::new(&design, &[1.0, 3.0, 2.0, 4.0]).sign("gdp", Sign::Negative).fit()?;
/// assert_eq!(fit.equation.value("gdp")?, 0.0);
/// assert_eq!(fit.binding, ["gdp"]);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Constrained<'a> {
    design: &'a Design,
    target: &'a [f64],
    weights: Option<&'a [f64]>,
    bounds: Vec<(String, f64, f64)>,
}

/// A fitted [`Constrained`] regression.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConstrainedFit {
    /// The coefficients.
    pub equation: Equation,
    /// The columns whose coefficient lies on a bound.
    pub binding: Vec<String>,
    /// Target minus fitted value, unweighted.
    pub residuals: Vec<f64>,
    /// The weighted sum of squared residuals.
    pub residual_sum_of_squares: f64,
    /// That of the fit without bounds, which shows what they cost.
    pub unconstrained_sum_of_squares: f64,
}

/// Coefficients within their bounds, of which some are held on one.
#[derive(Clone)]
struct Point {
    values: Vec<f64>,
    held: Vec<bool>,
}

impl<'a> Constrained<'a> {
    /// The regression of `target` on `design`.
    pub fn new(design: &'a Design, target: &'a [f64]) -> Self {
        Self { design, target, weights: None, bounds: Vec::new() }
    }

    /// Holds a coefficient to a sign, or 0.
    #[must_use]
    pub fn sign(self, column: &str, sign: Sign) -> Self {
        let lower = if sign == Sign::Positive { 0.0 } else { f64::NEG_INFINITY };
        let upper = if sign == Sign::Negative { 0.0 } else { f64::INFINITY };
        self.bounds(column, lower, upper)
    }

    /// Holds a coefficient to a range. An end may be infinite, and equal ends fix it.
    #[must_use]
    pub fn bounds(mut self, column: &str, lower: f64, upper: f64) -> Self {
        self.bounds.push((column.to_owned(), lower, upper));
        self
    }

    /// Positive weights, in inverse proportion to each row's variance.
    #[must_use]
    pub fn weights(self, weights: &'a [f64]) -> Self {
        Self { weights: Some(weights), ..self }
    }

    /// Fits the model.
    ///
    /// # Errors
    /// If a column is missing or its bounds admit no value, and as [`Regression::fit`].
    pub fn fit(&self) -> Result<ConstrainedFit> {
        let ranges = self.ranges()?;
        let unconstrained = self.regression(self.design, self.target).solve()?;
        let free = &unconstrained.coefficients.values;
        let values: Vec<f64> =
            free.iter().zip(&ranges).map(|(b, &(lower, upper))| b.clamp(lower, upper)).collect();
        let held = values.iter().zip(free).map(|(clamped, b)| clamped != b).collect();
        let (point, residual_sum_of_squares) = self.search(Point { values, held }, &ranges)?;

        let names = self.design.names();
        let on_bound = |&j: &usize| point.values[j] == ranges[j].0 || point.values[j] == ranges[j].1;
        Ok(ConstrainedFit {
            binding: (0..names.len()).filter(on_bound).map(|j| names[j].clone()).collect(),
            residuals: self.remainder(&point.values)?,
            equation: Equation::new(names, point.values)?,
            residual_sum_of_squares,
            unconstrained_sum_of_squares: unconstrained.residual_sum_of_squares,
        })
    }

    fn ranges(&self) -> Result<Vec<(f64, f64)>> {
        let mut ranges = vec![(f64::NEG_INFINITY, f64::INFINITY); self.design.names().len()];
        for (name, lower, upper) in &self.bounds {
            let range = &mut ranges[columns::position(self.design, name)?];
            *range = (range.0.max(*lower), range.1.min(*upper));
            if !(lower <= upper
                && range.0 <= range.1
                && range.0 < f64::INFINITY
                && range.1 > f64::NEG_INFINITY)
            {
                return Err(Error::invalid("bounds", format!("no coefficient of {name} satisfies them")));
            }
        }
        Ok(ranges)
    }

    /// Releases one held coefficient at a time while that lowers the sum of squares. The problem is
    /// convex, so the point at which none does is the minimum.
    fn search(&self, start: Point, ranges: &[(f64, f64)]) -> Result<(Point, f64)> {
        let mut best = self.descend(start, ranges)?;
        'steps: for _ in 0..MAX_STEPS {
            for j in (0..ranges.len()).filter(|&j| best.0.held[j]) {
                let mut released = best.0.clone();
                released.held[j] = false;
                let trial = self.descend(released, ranges)?;
                if trial.1 < best.1 {
                    best = trial;
                    continue 'steps;
                }
            }
            return Ok(best);
        }
        Err(Error::NotConverged { method: "constrained least squares", iterations: MAX_STEPS })
    }

    /// Moves towards the best free coefficients, holding each one that meets a bound on the way.
    fn descend(&self, mut point: Point, ranges: &[(f64, f64)]) -> Result<(Point, f64)> {
        loop {
            let (goal, sum_of_squares) = self.solve_free(&point)?;
            let stop = |j: usize| goal[j].clamp(ranges[j].0, ranges[j].1);
            let share = |j: usize| (stop(j) - point.values[j]) / (goal[j] - point.values[j]);
            let blocked = (0..goal.len()).filter(|&j| stop(j) != goal[j]).map(|j| (j, share(j)));
            let Some((first, step)) = blocked.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                return Ok((Point { values: goal, ..point }, sum_of_squares));
            };
            for ((value, goal), range) in point.values.iter_mut().zip(&goal).zip(ranges) {
                *value = (*value + step * (goal - *value)).clamp(range.0, range.1);
            }
            (point.values[first], point.held[first]) = (stop(first), true);
        }
    }

    /// The coefficients that are best with the held ones where they are, and their sum of squares.
    fn solve_free(&self, point: &Point) -> Result<(Vec<f64>, f64)> {
        let free: Vec<usize> = (0..point.held.len()).filter(|&j| !point.held[j]).collect();
        let mut values = point.values.clone();
        let mut design = Design::without_intercept(self.design.rows());
        for &j in &free {
            values[j] = 0.0;
            design = design.column(&self.design.names()[j], self.design.columns()[j].as_slice())?;
        }
        let remainder = self.remainder(&values)?;
        let regression = self.regression(&design, &remainder);
        if free.is_empty() {
            let sum_of_squares = columns::sum_of_squares(&regression.weighted(&remainder));
            return Ok((values, check::computed("the regression", sum_of_squares)?));
        }
        let fit = regression.solve()?;
        free.iter().zip(&fit.coefficients.values).for_each(|(&j, &beta)| values[j] = beta);
        Ok((values, fit.residual_sum_of_squares))
    }

    /// The target minus the prediction from these coefficients.
    fn remainder(&self, values: &[f64]) -> Result<Vec<f64>> {
        let fitted = Equation::new(self.design.names(), values.to_vec())?.predict(self.design)?;
        self.target
            .iter()
            .zip(fitted)
            .map(|(y, fitted)| check::computed("the regression", y - fitted))
            .collect()
    }

    fn regression<'b>(&'b self, design: &'b Design, target: &'b [f64]) -> Regression<'b> {
        let regression = Regression::new(design, target);
        self.weights.map_or(regression, |weights| regression.weights(weights))
    }
}

impl fmt::Display for ConstrainedFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let binding = if self.binding.is_empty() { "none".to_owned() } else { self.binding.join(", ") };
        write!(f, "{}\non a bound: {binding}", self.equation)
    }
}
