//! Least squares on one variable, from centred sums.

use cv_core::moments;

/// The means of x and y, and their sums of squares and products about those means.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Line {
    pub mean_x: f64,
    pub mean_y: f64,
    pub xx: f64,
    pub xy: f64,
    pub yy: f64,
}

impl Line {
    /// The sums of two checked columns of one length.
    pub fn through(x: &[f64], y: &[f64]) -> Self {
        let (mean_x, mean_y) = (moments::mean(x), moments::mean(y));
        let products = |a: &[f64], mean_a: f64, b: &[f64], mean_b: f64| {
            moments::sum(a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b)))
        };
        let (xx, yy) = (products(x, mean_x, x, mean_x), products(y, mean_y, y, mean_y));
        Self { mean_x, mean_y, xx, xy: products(x, mean_x, y, mean_y), yy }
    }

    pub fn slope(self) -> f64 {
        self.xy / self.xx
    }

    pub fn at(self, x: f64) -> f64 {
        self.mean_y + self.slope() * (x - self.mean_x)
    }

    /// Pearson's r; NaN if the squares have underflowed.
    pub fn correlation(self) -> f64 {
        let scale = (self.xx * self.yy).sqrt();
        if scale > 1e-150 { (self.xy / scale).clamp(-1.0, 1.0) } else { f64::NAN }
    }

    /// The residual sum of squares, summed anew because yy − xy²/xx cancels in a close fit.
    pub fn residual_squares(self, x: &[f64], y: &[f64]) -> f64 {
        moments::sum(x.iter().zip(y).map(|(&x, y)| (y - self.at(x)).powi(2)))
    }
}
