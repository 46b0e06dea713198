//! Pooled PDs of point-in-time and through-the-cycle rating buckets.

use std::fmt;

use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::{Correlation, Probability, Result, check};
use serde::{Deserialize, Serialize};

/// A rating bucket, named by what its obligors share.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Bucket {
    /// They share this unstressed PD.
    PointInTime(Probability),
    /// They share this stressed PD.
    ThroughTheCycle(Probability),
}

/// The stylised model of rating dynamics in Basel Committee 2005, appendix to section II.
///
/// An obligor defaults when d + β·Y + ω·V + √(1 − ω²)·E < 0. Its own distance to default d and
/// the state of the economy Y are known when it is rated; the shock V and its luck E are not.
/// Y, V and E are independent standard normals. The stress scenario is β·Y + ω·V = ψ.
///
/// A bucket with γ = Φ⁻¹(its PD) holds the obligors with d = −γ − β·Y (point in time), or with
/// d = −√(1 − ω²)·γ − ψ (through the cycle). Each formula follows from that d.
///
/// ```
/// use cv_core::{Correlation, Probability};
/// use cv_vasicek::{Bucket, RatingDynamics};
///
/// let model = RatingDynamics::new(0.3, Correlation::new(0.16)?, -1.0)?;
/// let bucket = Bucket::ThroughTheCycle(Probability::new(0.1)?);
/// assert!(model.unstressed_pd(bucket, -1.0)? > model.unstressed_pd(bucket, 1.0)?);
/// assert!((model.stressed_pd(bucket, -1.0)? - 0.1).abs() < 1e-15);
/// assert!(model.default_frequency(bucket, -1.0, -2.0)? > model.long_run_frequency(bucket));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RatingDynamics {
    beta: f64,
    omega: f64,
    stress: f64,
}

impl RatingDynamics {
    /// The model with the economy's weight β, the correlation `rho` = ω², and the `stress` ψ,
    /// which is negative for an adverse scenario.
    ///
    /// # Errors
    /// Unless `beta` is from 0 to 100, and `stress` from −100 to 100.
    pub fn new(beta: f64, rho: Correlation, stress: f64) -> Result<Self> {
        check::that("beta", beta, (0.0..=100.0).contains(&beta), "from 0 to 100")?;
        Ok(Self { beta, omega: rho.get().sqrt(), stress: moderate("stress", stress)? })
    }

    /// The pooled PD given the `economy` y: Φ(−d − β·y).
    ///
    /// # Errors
    /// Unless `economy` is from −100 to 100.
    pub fn unstressed_pd(&self, bucket: Bucket, economy: f64) -> Result<f64> {
        Ok(normal_cdf(-self.distance(bucket, economy)? - self.beta * economy))
    }

    /// The pooled PD in the stress scenario: Φ(−(d + ψ)/√(1 − ω²)).
    ///
    /// # Errors
    /// Unless `economy` is from −100 to 100.
    pub fn stressed_pd(&self, bucket: Bucket, economy: f64) -> Result<f64> {
        Ok(normal_cdf(-(self.distance(bucket, economy)? + self.stress) / self.own()))
    }

    /// The default rate of a large bucket after the `shock` v: Φ(−(d + β·y + ω·v)/√(1 − ω²)).
    ///
    /// # Errors
    /// Unless `economy` and `shock` are from −100 to 100.
    pub fn default_frequency(&self, bucket: Bucket, economy: f64, shock: f64) -> Result<f64> {
        let systemic = self.beta * economy + self.omega * moderate("shock", shock)?;
        Ok(normal_cdf(-(self.distance(bucket, economy)? + systemic) / self.own()))
    }

    /// The mean default frequency over all economies and shocks: the bucket's own PD (point in
    /// time), or Φ((√(1 − ω²)·γ + ψ)/√(1 + β²)) (through the cycle).
    pub fn long_run_frequency(&self, bucket: Bucket) -> f64 {
        match bucket {
            Bucket::PointInTime(pd) => pd.get(),
            Bucket::ThroughTheCycle(pd) => {
                normal_cdf((self.own() * normal_quantile(pd.get()) + self.stress) / self.beta.hypot(1.0))
            }
        }
    }

    fn distance(&self, bucket: Bucket, economy: f64) -> Result<f64> {
        moderate("economy", economy)?;
        Ok(match bucket {
            Bucket::PointInTime(pd) => -normal_quantile(pd.get()) - self.beta * economy,
            Bucket::ThroughTheCycle(pd) => -self.own() * normal_quantile(pd.get()) - self.stress,
        })
    }

    fn own(&self) -> f64 {
        (1.0 - self.omega * self.omega).sqrt()
    }
}

/// Far larger values would cancel the bucket's own threshold out of the sums.
fn moderate(argument: &'static str, value: f64) -> Result<f64> {
    check::that(argument, value, value.abs() <= 100.0, "from -100 to 100")
}

impl fmt::Display for Bucket {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PointInTime(pd) => write!(f, "point in time, unstressed PD {pd}"),
            Self::ThroughTheCycle(pd) => write!(f, "through the cycle, stressed PD {pd}"),
        }
    }
}
