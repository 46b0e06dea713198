//! What is kept of the outcomes in a group of rows.

use std::cmp::Ordering;

use cv_core::classical::{Continuity, two_proportions};
use cv_core::dist::{Continuous, StudentT};
use cv_core::{Alternative, Counts, Result};

/// A summary of outcomes that can be pooled with another.
pub(super) trait Tally: Copy + Default + Send {
    fn rows(self) -> u64;
    /// The weight of the rows.
    fn size(self) -> f64 {
        self.rows() as f64
    }
    fn sum(self) -> f64;
    fn pool(self, other: Self) -> Self;
    /// The order of the two means.
    fn compare(self, other: Self) -> Ordering;
    /// Whether this mean is below the other by more than rounding.
    fn is_below(self, other: Self) -> bool;
    /// The one-sided p-value of the difference in means, and the size of its statistic.
    fn difference(self, other: Self) -> Result<(f64, f64)>;
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Defaults {
    pub rows: u64,
    pub defaults: u64,
}

impl Defaults {
    pub fn one(defaulted: bool) -> Self {
        Self { rows: 1, defaults: defaulted.into() }
    }

    pub fn counts(self) -> Result<Counts> {
        Counts::new(self.rows, self.defaults)
    }
}

impl Tally for Defaults {
    fn rows(self) -> u64 {
        self.rows
    }

    fn sum(self) -> f64 {
        self.defaults as f64
    }

    fn pool(self, other: Self) -> Self {
        Self { rows: self.rows + other.rows, defaults: self.defaults + other.defaults }
    }

    fn compare(self, other: Self) -> Ordering {
        // A fit has fewer than 2³² rows, so the products are exact.
        (self.defaults * other.rows).cmp(&(other.defaults * self.rows))
    }

    fn is_below(self, other: Self) -> bool {
        self.compare(other).is_lt()
    }

    fn difference(self, other: Self) -> Result<(f64, f64)> {
        if self.compare(other).is_eq() {
            return Ok((0.5, 0.0));
        }
        let test =
            two_proportions(self.counts()?, other.counts()?, Alternative::TwoSided, Continuity::Uncorrected)?;
        Ok((test.p_value / 2.0, test.statistic.abs()))
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Moments {
    pub rows: u64,
    pub mean: f64,
    /// The sum of squares about the mean.
    pub squares: f64,
}

impl Moments {
    pub fn one(value: f64) -> Self {
        Self { rows: 1, mean: value, squares: 0.0 }
    }
}

impl Tally for Moments {
    fn rows(self) -> u64 {
        self.rows
    }

    fn sum(self) -> f64 {
        self.mean * self.rows as f64
    }

    fn pool(self, other: Self) -> Self {
        if other.rows == 0 {
            return self;
        }
        let rows = self.rows + other.rows;
        let (gap, share) = (other.mean - self.mean, other.rows as f64 / rows as f64);
        let squares = self.squares + other.squares + gap * gap * share * self.rows as f64;
        Self { rows, mean: self.mean + gap * share, squares }
    }

    fn compare(self, other: Self) -> Ordering {
        (self.mean + 0.0).total_cmp(&(other.mean + 0.0))
    }

    fn is_below(self, other: Self) -> bool {
        // Equal means that were pooled in another order differ in their last digits.
        other.mean - self.mean > 1e-13 * self.mean.abs().max(other.mean.abs())
    }

    fn difference(self, other: Self) -> Result<(f64, f64)> {
        // A single row has no variance, so nothing shows that it differs.
        if self.rows.min(other.rows) < 2 || self.mean == other.mean {
            return Ok((0.5, 0.0));
        }
        let [(a, a_df), (b, b_df)] = [self, other].map(|side| {
            let n = side.rows as f64;
            (side.squares / (n * (n - 1.0)), n - 1.0)
        });
        let t = (self.mean - other.mean).abs() / (a + b).sqrt();
        if t.is_infinite() {
            return Ok((0.0, t));
        }
        let df = ((a / (a + b)).powi(2) / a_df + (b / (a + b)).powi(2) / b_df).recip();
        Ok((StudentT::new(df)?.sf(t)?, t))
    }
}
