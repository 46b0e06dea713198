//! The published null distributions of the Dickey-Fuller statistic.

use cv_core::dist::special::normal_cdf;

use super::Trend;

cv_core::worded_enum! {
    /// The source of a Dickey-Fuller p-value.
    #[derive(Default)]
    UnitRootTable {
        /// MacKinnon's (1994) curves, as in statsmodels. They ignore the length of the series, so
        /// the test rejects too often in a short one.
        #[default]
        MacKinnon => "MacKinnon's asymptotic p-value",
        /// Fuller's (1976) table, interpolated in length and statistic as in R's `tseries`. It gives
        /// p-values from 0.01 to 0.99, and those between 0.1 and 0.9 are rough.
        Fuller => "Fuller's table, interpolated, limited to 0.01 to 0.99",
    }
}

/// MacKinnon's approximation: Φ⁻¹(p) is a quadratic in the left tail and a cubic elsewhere.
pub struct Curve {
    /// The statistics below and above which p is taken as 0 and 1.
    range: (f64, f64),
    /// The statistic up to which the quadratic holds.
    join: f64,
    quadratic: [f64; 3],
    cubic: [f64; 4],
}

const fn curve(range: (f64, f64), join: f64, quadratic: [f64; 3], cubic: [f64; 4]) -> Curve {
    Curve { range, join, quadratic, cubic }
}

const WITHOUT_CONSTANT: Curve =
    curve((-19.04, f64::INFINITY), -1.04, [0.6344, 1.2378, 0.032496], [0.4797, 0.93557, -0.06999, 0.033066]);
const WITH_TREND: Curve =
    curve((-16.18, 0.7), -2.89, [3.2512, 1.6047, 0.049588], [2.5261, 0.61654, -0.37956, -0.060285]);
/// By the number of predictors in the cointegrating regression, from 0.
pub const WITH_CONSTANT: [Curve; 6] = [
    curve((-18.83, 2.74), -1.61, [2.1659, 1.4412, 0.038269], [1.7339, 0.93202, -0.12745, -0.010368]),
    curve((-18.86, 0.92), -2.62, [2.92, 1.5012, 0.039796], [2.1945, 0.64695, -0.29198, -0.042377]),
    curve((-23.48, 0.55), -3.13, [3.4699, 1.4856, 0.03164], [2.5893, 0.45168, -0.36529, -0.050074]),
    curve((-28.07, 0.61), -3.47, [3.9673, 1.4777, 0.026315], [3.0387, 0.45452, -0.33666, -0.041921]),
    curve((-25.96, 0.79), -3.78, [4.5509, 1.5338, 0.029545], [3.5049, 0.52098, -0.29158, -0.033468]),
    curve((-23.27, 1.0), -3.93, [5.1399, 1.6036, 0.034445], [3.9489, 0.58933, -0.25359, -0.02721]),
];

impl Curve {
    pub fn p_value(&self, statistic: f64) -> f64 {
        if statistic < self.range.0 {
            return 0.0;
        }
        if statistic > self.range.1 {
            return 1.0;
        }
        let coefficients: &[f64] = if statistic <= self.join { &self.quadratic } else { &self.cubic };
        normal_cdf(coefficients.iter().rfold(0.0, |sum, c| sum * statistic + c))
    }
}

/// Fuller's quantiles have a row for each of these lengths, the last standing for infinity.
const LENGTHS: [f64; 6] = [25.0, 50.0, 100.0, 250.0, 500.0, 1e5];
const LEVELS: [f64; 8] = [0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99];
const FULLER_WITHOUT_CONSTANT: [[f64; 8]; 6] = [
    [-2.66, -2.26, -1.95, -1.60, 0.92, 1.33, 1.70, 2.16],
    [-2.62, -2.25, -1.95, -1.61, 0.91, 1.31, 1.66, 2.08],
    [-2.60, -2.24, -1.95, -1.61, 0.90, 1.29, 1.64, 2.03],
    [-2.58, -2.23, -1.95, -1.62, 0.89, 1.29, 1.63, 2.01],
    [-2.58, -2.23, -1.95, -1.62, 0.89, 1.28, 1.62, 2.00],
    [-2.58, -2.23, -1.95, -1.62, 0.89, 1.28, 1.62, 2.00],
];
#[expect(clippy::approx_constant, reason = "−3.14 is a quantile")]
const FULLER_WITH_CONSTANT: [[f64; 8]; 6] = [
    [-3.75, -3.33, -3.00, -2.63, -0.37, 0.00, 0.34, 0.72],
    [-3.58, -3.22, -2.93, -2.60, -0.40, -0.03, 0.29, 0.66],
    [-3.51, -3.17, -2.89, -2.58, -0.42, -0.05, 0.26, 0.63],
    [-3.46, -3.14, -2.88, -2.57, -0.42, -0.06, 0.24, 0.62],
    [-3.44, -3.13, -2.87, -2.57, -0.43, -0.07, 0.24, 0.61],
    [-3.43, -3.12, -2.86, -2.57, -0.44, -0.07, 0.23, 0.60],
];
const FULLER_WITH_TREND: [[f64; 8]; 6] = [
    [-4.38, -3.95, -3.60, -3.24, -1.14, -0.80, -0.50, -0.15],
    [-4.15, -3.80, -3.50, -3.18, -1.19, -0.87, -0.58, -0.24],
    [-4.04, -3.73, -3.45, -3.15, -1.22, -0.90, -0.62, -0.28],
    [-3.99, -3.69, -3.43, -3.13, -1.23, -0.92, -0.64, -0.31],
    [-3.98, -3.68, -3.42, -3.13, -1.24, -0.93, -0.65, -0.32],
    [-3.96, -3.66, -3.41, -3.12, -1.25, -0.94, -0.66, -0.33],
];

impl UnitRootTable {
    /// The p-value of a statistic from a series of `periods` values.
    pub(super) fn p_value(self, statistic: f64, trend: Trend, periods: usize) -> f64 {
        let (curve, table) = match trend {
            Trend::None => (&WITHOUT_CONSTANT, &FULLER_WITHOUT_CONSTANT),
            Trend::Constant => (&WITH_CONSTANT[0], &FULLER_WITH_CONSTANT),
            Trend::Linear => (&WITH_TREND, &FULLER_WITH_TREND),
        };
        match self {
            Self::MacKinnon => curve.p_value(statistic),
            Self::Fuller => {
                let quantile =
                    |level| interpolate(&LENGTHS, &table.map(|row| row[level]), (periods - 1) as f64);
                interpolate(&std::array::from_fn(quantile), &LEVELS, statistic)
            }
        }
    }
}

/// Linear between the ascending `xs`, and flat beyond them.
fn interpolate<const N: usize>(xs: &[f64; N], ys: &[f64; N], x: f64) -> f64 {
    match xs.partition_point(|&knot| knot <= x) {
        0 => ys[0],
        i if i == N => ys[N - 1],
        i => ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1]),
    }
}

#[cfg(test)]
mod tests {
    use cv_testkit::{Oracle, close, relative};

    use super::*;

    #[test]
    fn every_curve_matches_statsmodels() {
        let curves = [&WITHOUT_CONSTANT, &WITH_TREND].into_iter().chain(&WITH_CONSTANT);
        for (curve, case) in curves.zip(Oracle::load("fli").cases("mackinnon")) {
            for (statistic, p_value) in case.numbers("statistics").into_iter().zip(case.numbers("p_values")) {
                relative(curve.p_value(statistic), p_value, 1e-11);
            }
        }
    }

    #[test]
    fn fuller_is_interpolated_in_length_and_statistic() {
        let p_value = |statistic, periods| UnitRootTable::Fuller.p_value(statistic, Trend::Linear, periods);
        close(p_value(-3.60, 20), 0.05, 1e-15);
        // With 75 changes the 5% and 10% points are −3.475 and −3.165.
        close(p_value(-3.32, 76), 0.075, 1e-15);
        assert_eq!([p_value(-9.0, 76), p_value(1.0, 76)], [0.01, 0.99]);
    }

    #[test]
    fn the_two_sources_agree_in_a_long_series() {
        let tables = [FULLER_WITHOUT_CONSTANT, FULLER_WITH_CONSTANT, FULLER_WITH_TREND];
        for (table, curve) in tables.iter().zip([&WITHOUT_CONSTANT, &WITH_CONSTANT[0], &WITH_TREND]) {
            for (&quantile, level) in table[5].iter().zip(LEVELS) {
                close(curve.p_value(quantile), level, 0.005);
            }
        }
    }
}
