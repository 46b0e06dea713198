//! The distribution of a sum of n draws from n counted whole numbers.
//!
//! The n-fold convolution is a power of the characteristic function. The sum stays within a window
//! of width O(√n), and few of that window's frequencies survive the power.

use std::f64::consts::TAU;

use cv_core::solve;
use num_complex::Complex64;

/// A probability this near to a quantile's level, relatively, counts as reaching it.
const ROUNDING: f64 = 1e-9;

pub(super) struct Sum {
    /// The window's first value and its odd length.
    first: i64,
    len: i64,
    /// The frequencies that matter, with their coefficients in the distribution function.
    waves: Vec<(i64, Complex64)>,
}

impl Sum {
    /// From at least one value, ascending, each with its count. Values may be missing in between.
    pub(super) fn new(tally: &[(i64, u64)]) -> Self {
        let n = tally.iter().map(|cell| cell.1).sum::<u64>() as i64;
        let total: i64 = tally.iter().map(|&(value, count)| value * count as i64).sum();
        let (lowest, highest) = (tally[0].0, tally[tally.len() - 1].0);
        // By Hoeffding's inequality, less than 10⁻¹⁷ lies beyond this on each side.
        let reach = (4.5 * (highest - lowest) as f64 * (n as f64).sqrt()) as i64;
        let first = (n * lowest).max(total - reach);
        let len = ((n * highest).min(total + reach) - first + 1) | 1;
        let wave = |frequency: i64| {
            // The characteristic function is 1 + excess, kept apart because the power magnifies rounding.
            let excess: Complex64 = tally
                .iter()
                .map(|&(value, count)| turn_less_one(frequency * value, len) * count as f64)
                .sum();
            let excess = excess / n as f64;
            let ln_size = 0.5 * n as f64 * (2.0 * excess.re + excess.norm_sqr()).max(-1.0).ln_1p();
            (ln_size > -45.0).then(|| {
                let power = Complex64::from_polar(ln_size.exp(), n as f64 * (1.0 + excess).arg());
                let shift = 1.0 + turn_less_one(-frequency * first.rem_euclid(len), len);
                (frequency, power * shift / turn_less_one(-frequency, len))
            })
        };
        Self { first, len, waves: (1..=len / 2).filter_map(wave).collect() }
    }

    /// The smallest sum whose distribution function reaches `level`, given with 1 − `level`.
    pub(super) fn quantile(&self, level: f64, rest: f64) -> i64 {
        let reaches = |offset: u64| {
            let values = offset as i64 + 1;
            let ripple: f64 =
                self.waves.iter().map(|(j, c)| (c * turn_less_one(-j * values, self.len)).re).sum();
            (values as f64 + 2.0 * ripple) / self.len as f64 >= level - ROUNDING * level.min(rest) - 1e-14
        };
        self.first + solve::first_integer(0, self.len as u64 - 1, reaches) as i64
    }
}

/// e^(2πi·steps/len) − 1, without cancellation at small angles.
fn turn_less_one(steps: i64, len: i64) -> Complex64 {
    let steps = (steps + len / 2).rem_euclid(len) - len / 2;
    let (sin, cos) = (TAU / 2.0 * steps as f64 / len as f64).sin_cos();
    Complex64::new(-2.0 * sin * sin, 2.0 * sin * cos)
}
