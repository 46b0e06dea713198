//! What every continuous distribution offers.

use crate::{DegreesOfFreedom, Result, check, solve};

/// A continuous distribution of this module. The trait is sealed.
pub trait Continuous: sealed::Family {
    /// P(X ≤ x) and P(X > x), each to full relative precision.
    ///
    /// # Errors
    /// If `x` is NaN.
    fn tails(&self, x: f64) -> Result<(f64, f64)> {
        check::that("x", x, !x.is_nan(), "a number")?;
        let (lowest, highest) = Self::SUPPORT;
        let (lower, upper) = if x <= lowest {
            (0.0, 1.0)
        } else if x >= highest {
            (1.0, 0.0)
        } else {
            self.inner_tails(x)
        };
        Ok((check::computed("the lower tail", lower)?, check::computed("the upper tail", upper)?))
    }

    /// P(X ≤ x).
    ///
    /// # Errors
    /// If `x` is NaN.
    fn cdf(&self, x: f64) -> Result<f64> {
        Ok(self.tails(x)?.0)
    }

    /// P(X > x).
    ///
    /// # Errors
    /// If `x` is NaN.
    fn sf(&self, x: f64) -> Result<f64> {
        Ok(self.tails(x)?.1)
    }

    /// The x with P(X ≤ x) = `p`.
    ///
    /// # Errors
    /// Unless `p` is from 0 to 1 and the quantile is finite.
    fn quantile(&self, p: f64) -> Result<f64> {
        check::probability("p", p)?;
        check::computed("the quantile", self.invert(p, 1.0 - p))
    }

    /// The x with P(X > x) = `p`, which keeps its precision where 1 − `p` would round to 1.
    ///
    /// # Errors
    /// Unless `p` is from 0 to 1 and the quantile is finite.
    fn upper_quantile(&self, p: f64) -> Result<f64> {
        check::probability("p", p)?;
        check::computed("the quantile", self.invert(1.0 - p, p))
    }
}

impl<T: sealed::Family> Continuous for T {}

pub(crate) mod sealed {
    use super::{DegreesOfFreedom, solve};

    /// What a family supplies.
    pub trait Family {
        const SUPPORT: (f64, f64);

        /// Both tails at an `x` strictly inside the support.
        fn inner_tails(&self, x: f64) -> (f64, f64);

        fn degrees_of_freedom(&self) -> Option<DegreesOfFreedom> {
            None
        }

        /// [`Self::invert`] for tails above 0, where a family has a quicker way than bisection.
        fn quick_invert(&self, _lower: f64, _upper: f64) -> Option<f64> {
            None
        }

        /// The point with these tails, of which the smaller is the exact one.
        fn invert(&self, lower: f64, upper: f64) -> f64 {
            let (lowest, highest) = Self::SUPPORT;
            if lower == 0.0 {
                lowest
            } else if upper == 0.0 {
                highest
            } else if lower == upper && lowest == -highest {
                0.0
            } else if let Some(x) = self.quick_invert(lower, upper) {
                x
            } else if lower <= upper {
                solve::first_float(lowest, highest, |x| self.inner_tails(x).0 >= lower)
            } else {
                solve::first_float(lowest, highest, |x| self.inner_tails(x).1 <= upper)
            }
        }
    }
}
