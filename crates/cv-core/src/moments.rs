//! Sums, means and quantiles of values that the caller has checked.

/// A running sum with Neumaier's compensation, whose error does not grow with the count.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sum {
    sum: f64,
    lost: f64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, value: f64) {
        let sum = self.sum + value;
        let part = sum - self.sum;
        self.lost += (self.sum - (sum - part)) + (value - part);
        self.sum = sum;
    }

    #[inline]
    pub fn total(self) -> f64 {
        if self.sum.is_finite() { self.sum + self.lost } else { self.sum }
    }
}

pub fn sum(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = Sum::default();
    values.into_iter().for_each(|v| sum.add(v));
    sum.total()
}

/// The mean of at least one value. Equal values give exactly that value.
pub fn mean(values: &[f64]) -> f64 {
    let n = values.len() as f64;
    let rough = sum(values.iter().copied()) / n;
    rough + sum(values.iter().map(|v| v - rough)) / n
}

/// The mean, and the variance over n − 1, of at least two values.
pub fn mean_and_variance(values: &[f64]) -> (f64, f64) {
    let mean = mean(values);
    (mean, sum(values.iter().map(|v| (v - mean).powi(2))) / (values.len() as f64 - 1.0))
}

/// The quantile of at least one sorted value, interpolated as R's type 7 and NumPy's default.
pub fn quantile_of_sorted(sorted: &[f64], p: f64) -> f64 {
    let position = p * (sorted.len() - 1) as f64;
    let (low, high) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    low + position.fract() * (high - low)
}

/// The squared errors of a PD, summed over some obligors of which `defaults` defaulted.
#[doc(hidden)]
#[inline]
pub fn brier_sum(pd: f64, obligors: f64, defaults: f64) -> f64 {
    defaults * (1.0 - pd) * (1.0 - pd) + (obligors - defaults) * pd * pd
}
