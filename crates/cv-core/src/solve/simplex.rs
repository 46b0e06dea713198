//! Minima of several variables, by argmin's Nelder-Mead.

use argmin::core::{CostFunction, Executor, State, TerminationReason};
use argmin::solver::neldermead::NelderMead;
use argmin_math::{ArgminAdd, ArgminMul, ArgminSub};

use crate::{Error, Result, check};

const MAX_STEPS: u64 = 5000;
const RESTARTS: u64 = 8;

/// The point and value of a local minimum of `f`, from `start` with first steps of `step`.
///
/// `f` may be NaN or infinite where it is not defined, but not at `start`. The search restarts
/// until the value holds to 10⁻¹² relative, since a simplex can collapse short of the minimum.
pub fn minimise_many(f: impl Fn(&[f64]) -> f64, start: &[f64], step: f64) -> Result<(Vec<f64>, f64)> {
    let failed = |iterations| Error::NotConverged { method: "the simplex search", iterations };
    check::at_least("parameters", start.len(), 1)?;
    let mut best = (start.to_vec(), check::computed("the objective at its start", f(start))?);
    for restart in 0..RESTARTS {
        let tolerance = 1e-13 * (1.0 + best.1.abs());
        let mut simplex = vec![Point(best.0.clone()); start.len() + 1];
        for (axis, vertex) in simplex[1..].iter_mut().enumerate() {
            vertex.0[axis] += step / (1 + 9 * restart) as f64;
        }
        let solver = NelderMead::new(simplex).with_sd_tolerance(tolerance).map_err(|_| failed(0))?;
        let search = Executor::new(Objective(&f), solver).configure(|state| state.max_iters(MAX_STEPS));
        let state = search.run().map_err(|_| failed(0))?.state;
        // argmin returns `Ok` when it runs out of steps, too.
        let converged = state.get_termination_reason() == Some(&TerminationReason::SolverConverged);
        let gain = best.1 - state.best_cost;
        if let Some(point) = state.best_param.filter(|_| gain > 0.0) {
            best = (point.0, state.best_cost);
        }
        if converged && restart > 0 && gain <= 10.0 * tolerance {
            return Ok(best);
        }
    }
    Err(failed(RESTARTS * MAX_STEPS))
}

struct Objective<F>(F);

impl<F: Fn(&[f64]) -> f64> CostFunction for Objective<F> {
    type Param = Point;
    type Output = f64;

    fn cost(&self, point: &Point) -> Result<f64, argmin::core::Error> {
        let value = self.0(&point.0);
        Ok(if value.is_finite() { value } else { f64::MAX })
    }
}

/// argmin-math's own vector back ends would bring in a second rand and nalgebra.
#[derive(Clone)]
struct Point(Vec<f64>);

impl ArgminAdd<Point, Point> for Point {
    fn add(&self, other: &Point) -> Point {
        Point(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }
}

impl ArgminSub<Point, Point> for Point {
    fn sub(&self, other: &Point) -> Point {
        Point(self.0.iter().zip(&other.0).map(|(a, b)| a - b).collect())
    }
}

impl ArgminMul<f64, Point> for Point {
    fn mul(&self, factor: &f64) -> Point {
        Point(self.0.iter().map(|a| a * factor).collect())
    }
}
