//! The normal, beta, χ², t and F distributions.

use super::continuous::sealed::Family;
use super::special;
use crate::{DegreesOfFreedom, Result, check};

/// The range in which the incomplete beta and gamma functions can be relied on.
fn parameter(argument: &'static str, value: f64) -> Result<f64> {
    check::that(argument, value, (1e-10..=1e13).contains(&value), "from 1e-10 to 1e13")
}

/// The standard normal distribution.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Normal;

impl Family for Normal {
    const SUPPORT: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

    fn inner_tails(&self, x: f64) -> (f64, f64) {
        special::normal_tails(x)
    }

    fn invert(&self, lower: f64, upper: f64) -> f64 {
        if lower <= upper { special::normal_quantile(lower) } else { -special::normal_quantile(upper) }
    }
}

/// The beta distribution, with density ∝ x^(a − 1)·(1 − x)^(b − 1).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Beta {
    a: f64,
    b: f64,
}

impl Beta {
    /// The distribution with shapes `a` and `b`.
    ///
    /// # Errors
    /// Unless both are from 10⁻¹⁰ to 10¹³.
    pub fn new(a: f64, b: f64) -> Result<Self> {
        Ok(Self { a: parameter("shape a", a)?, b: parameter("shape b", b)? })
    }
}

impl Family for Beta {
    const SUPPORT: (f64, f64) = (0.0, 1.0);

    fn inner_tails(&self, x: f64) -> (f64, f64) {
        special::beta_tails(self.a, self.b, x, 1.0 - x)
    }

    /// The logarithm of a tail is concave in the logit, so Newton's method finds it from the mean.
    fn quick_invert(&self, lower: f64, upper: f64) -> Option<f64> {
        let (mut x, ln_beta) = (self.a / (self.a + self.b), special::ln_beta(self.a, self.b));
        for _ in 0..20 {
            let tails = self.inner_tails(x);
            let (tail, wanted, sign) =
                if lower <= upper { (tails.0, lower, 1.0) } else { (tails.1, upper, -1.0) };
            let (gap, slope) =
                ((wanted / tail).ln(), (self.a * x.ln() + self.b * (-x).ln_1p() - ln_beta).exp() / tail);
            let growth = (sign * gap / slope).exp_m1();
            x += x * (1.0 - x) * growth / (1.0 + x * growth);
            if !(1e-200..0.999).contains(&x) || self.a + self.b > 1e8 {
                return None;
            }
            if gap.abs() < 1e-9 {
                return Some(x);
            }
        }
        None
    }
}

/// The χ² distribution.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ChiSquared {
    df: f64,
}

impl ChiSquared {
    /// The distribution with `df` degrees of freedom.
    ///
    /// # Errors
    /// Unless `df` is from 10⁻¹⁰ to 10¹³.
    pub fn new(df: f64) -> Result<Self> {
        Ok(Self { df: parameter("degrees of freedom", df)? })
    }
}

impl Family for ChiSquared {
    const SUPPORT: (f64, f64) = (0.0, f64::INFINITY);

    fn inner_tails(&self, x: f64) -> (f64, f64) {
        special::gamma_tails(self.df / 2.0, x / 2.0)
    }

    fn degrees_of_freedom(&self) -> Option<DegreesOfFreedom> {
        Some(DegreesOfFreedom::One(self.df))
    }
}

/// Student's t distribution.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StudentT {
    df: f64,
}

impl StudentT {
    /// The distribution with `df` degrees of freedom.
    ///
    /// # Errors
    /// Unless `df` is from 10⁻¹⁰ to 10¹³.
    pub fn new(df: f64) -> Result<Self> {
        Ok(Self { df: parameter("degrees of freedom", df)? })
    }
}

impl Family for StudentT {
    const SUPPORT: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

    fn inner_tails(&self, t: f64) -> (f64, f64) {
        let half = self.df / 2.0;
        let (outside, inside) = if t.abs() > 1e100 {
            // t² could overflow, and the first term of the series is exact here.
            let ln_x = self.df.ln() - 2.0 * t.abs().ln();
            let outside = (half * ln_x - half.ln() - special::ln_beta(half, 0.5)).exp();
            (outside, 1.0 - outside)
        } else {
            beta_tails_at_odds(half, 0.5, self.df, t * t)
        };
        let (far, near) = (outside / 2.0, 0.5 + inside / 2.0);
        if t < 0.0 { (far, near) } else { (near, far) }
    }

    fn degrees_of_freedom(&self) -> Option<DegreesOfFreedom> {
        Some(DegreesOfFreedom::One(self.df))
    }
}

/// Fisher's F distribution.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FisherF {
    numerator: f64,
    denominator: f64,
}

impl FisherF {
    /// The distribution with these degrees of freedom.
    ///
    /// # Errors
    /// Unless both are from 10⁻¹⁰ to 10¹³.
    pub fn new(numerator: f64, denominator: f64) -> Result<Self> {
        Ok(Self {
            numerator: parameter("numerator degrees of freedom", numerator)?,
            denominator: parameter("denominator degrees of freedom", denominator)?,
        })
    }
}

impl Family for FisherF {
    const SUPPORT: (f64, f64) = (0.0, f64::INFINITY);

    fn inner_tails(&self, x: f64) -> (f64, f64) {
        let (a, b) = (self.numerator / 2.0, self.denominator / 2.0);
        beta_tails_at_odds(a, b, x, b / a)
    }

    fn degrees_of_freedom(&self) -> Option<DegreesOfFreedom> {
        Some(DegreesOfFreedom::Two(self.numerator, self.denominator))
    }
}

/// The beta tails at u/(u + v), with the complement free of cancellation.
fn beta_tails_at_odds(a: f64, b: f64, u: f64, v: f64) -> (f64, f64) {
    special::beta_tails(a, b, u / (u + v), v / (u + v))
}
