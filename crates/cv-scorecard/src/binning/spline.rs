//! The B-spline test for a U-shaped relation.

use std::fmt;

use cv_core::regression::{Design, Logistic};
use cv_core::{Alternative, Error, Result, moments, show};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Binning, Values};

const NAME: &str = "B-spline test";
const KNOTS: u32 = 20;
/// The share of the rows at each end in which no knot lies.
const EDGE: f64 = 0.05;

/// The knots that [`Binning::spline_test`] tried.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SplineTest {
    /// From the lowest. One at which the regression has no solution is left out.
    pub knots: Vec<Knot>,
    /// The accepted knot with the least deviance, if there is one.
    pub turning_point: Option<f64>,
}

/// The logistic regression on the two linear B-splines of one knot.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Knot {
    /// The factor's value there.
    pub value: f64,
    /// The log-odds at the knot and at the factor's greatest value, each less those at its least.
    pub coefficients: [f64; 2],
    /// Their two-sided Wald p-values.
    pub p_values: [f64; 2],
    /// The deviance.
    pub deviance: f64,
    /// Whether the coefficients have opposite signs, and both are significant.
    pub is_accepted: bool,
}

impl Binning {
    /// Looks for a turning point with B-splines (Djurovic 2025, §9.18, and `ush.test` of his PDtoolkit).
    ///
    /// At each knot the defaults are regressed on the linear B-splines that peak at the knot and at the
    /// greatest value. The knots are the stated turning point, or else 20 evenly spaced quantiles of the
    /// values between the 5% and the 95% quantile, each with the least defaults of a bin on both sides.
    /// Missing and special values take no part.
    ///
    /// The rule accepts a knot only if the far end overshoots the near one, so it misses a symmetric U, and
    /// its p-values do not allow for the search. [`Self::u_shape_test`] has neither limit.
    ///
    /// ```
    /// let age: Vec<f64> = (0..2000).map(|i| f64::from(20 + i / 400 * 10)).collect();
    /// let defaulted: Vec<bool> = (0..2000).map(|i| i % 100 < [20, 5, 12, 26, 50][i / 400]).collect();
    /// assert_eq!(cv_scorecard::Binning::default().spline_test(&age, &defaulted)?.turning_point, Some(30.0));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// If lengths differ, a value is infinite, or no knot has a regression with a solution.
    pub fn spline_test(&self, values: &[f64], defaulted: &[bool]) -> Result<SplineTest> {
        self.check(Values::Numbers(values), "defaulted", defaulted)?;
        let is_plain = |row: &(f64, bool)| !row.0.is_nan() && !self.special_values.contains(&row.0);
        let mut rows: Vec<(f64, bool)> =
            values.iter().copied().zip(defaulted.iter().copied()).filter(is_plain).collect();
        rows.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (sorted, target): (Vec<f64>, Vec<f64>) = rows.iter().map(|&(x, bad)| (x, f64::from(bad))).unzip();
        let places =
            self.turning_point.map_or_else(|| self.candidates(&sorted, &target), |point| vec![point]);
        let knots: Vec<Knot> =
            places.iter().filter_map(|&knot| self.regress(&sorted, &target, knot).ok()).collect();
        if knots.is_empty() {
            return Err(Error::undefined(NAME, "no knot has varied values and outcomes on both sides"));
        }
        let best =
            knots.iter().filter(|knot| knot.is_accepted).min_by(|a, b| a.deviance.total_cmp(&b.deviance));
        Ok(SplineTest { turning_point: best.map(|knot| knot.value), knots })
    }

    fn regress(&self, sorted: &[f64], target: &[f64], knot: f64) -> Result<Knot> {
        let ends = sorted.first().zip(sorted.last()).filter(|(low, high)| **low < knot && knot < **high);
        let (low, high) = ends.ok_or_else(|| Error::undefined(NAME, "the knot lies outside the values"))?;
        let ramp: Vec<f64> = sorted.iter().map(|x| ((x - knot) / (high - knot)).max(0.0)).collect();
        let hat: Vec<f64> =
            sorted.iter().zip(&ramp).map(|(x, ramp)| ((x - low) / (knot - low)).min(1.0) - ramp).collect();
        let design = Design::with_intercept(sorted.len()).column("knot", hat)?.column("end", ramp)?;
        let fit = Logistic::new(&design, target).fit()?;
        let test = |name| fit.coefficients.test(name, 0.0, Alternative::TwoSided);
        let (tests, coefficients) =
            ([test("knot")?, test("end")?], [1, 2].map(|i| fit.coefficients.values[i]));
        let is_accepted = coefficients[0] * coefficients[1] < 0.0
            && tests.iter().all(|test| test.rejects(self.significance));
        Ok(Knot {
            value: knot,
            coefficients,
            p_values: tests.map(|test| test.p_value),
            deviance: -2.0 * fit.ln_likelihood,
            is_accepted,
        })
    }

    fn candidates(&self, sorted: &[f64], target: &[f64]) -> Vec<f64> {
        if sorted.is_empty() {
            return Vec::new();
        }
        let [low, high] = [EDGE, 1.0 - EDGE].map(|share| moments::quantile_of_sorted(sorted, share));
        let inner: Vec<f64> = sorted.iter().copied().filter(|&x| low < x && x < high).collect();
        let quantile = |i| moments::quantile_of_sorted(&inner, f64::from(i) / f64::from(KNOTS - 1));
        let mut knots: Vec<f64> = (0..if inner.is_empty() { 0 } else { KNOTS }).map(quantile).collect();
        knots.dedup();
        let defaults = |rows: &[f64]| rows.iter().sum::<f64>() as u64;
        let least = self.defaults.of(defaults(target));
        knots.retain(|&knot| {
            let (up_to, from) =
                (sorted.partition_point(|&x| x <= knot), sorted.partition_point(|&x| x < knot));
            defaults(&target[..up_to]).min(defaults(&target[from..])) >= least
        });
        knots
    }
}

impl fmt::Display for SplineTest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let point = self
            .turning_point
            .map_or("no turning point".to_owned(), |x| format!("turning point {}", show::number(x)));
        write!(f, "{NAME} on {} knots: {point}", self.knots.len())
    }
}

impl fmt::Display for Knot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [value, first, second] =
            [self.value, self.coefficients[0], self.coefficients[1]].map(show::number);
        write!(
            f,
            "knot {value}: coefficients {first} and {second}, {}",
            if self.is_accepted { "accepted" } else { "not accepted" }
        )
    }
}
