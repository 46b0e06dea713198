//! The distribution of the factor, which also maps asset values to PDs.

use std::fmt;

use cv_core::dist::special::{normal_ln_pdf, normal_quantile, normal_tails};
use serde::{Deserialize, Serialize};

/// π/√3, the standard deviation of the logistic distribution with scale 1.
const LOGISTIC_SD: f64 = 1.813_799_364_234_217_8;

/// The distribution F of the systemic and the obligor's own factor, with mean 0 and variance 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Link {
    /// Vasicek's model.
    Normal,
    /// Witzany's variant, with heavier tails (Djurovic 2025, §1.3).
    Logistic,
}

impl Link {
    /// F(x) and 1 − F(x).
    pub(crate) fn tails(self, x: f64) -> (f64, f64) {
        match self {
            Self::Normal => normal_tails(x),
            Self::Logistic => {
                let cdf = |x: f64| 1.0 / (1.0 + (-LOGISTIC_SD * x).exp());
                (cdf(x), cdf(-x))
            }
        }
    }

    pub(crate) fn cdf(self, x: f64) -> f64 {
        self.tails(x).0
    }

    pub(crate) fn quantile(self, p: f64) -> f64 {
        match self {
            Self::Normal => normal_quantile(p),
            Self::Logistic => (p.ln() - (-p).ln_1p()) / LOGISTIC_SD,
        }
    }

    pub(crate) fn ln_density(self, x: f64) -> f64 {
        match self {
            Self::Normal => normal_ln_pdf(x),
            Self::Logistic => {
                let size = LOGISTIC_SD * x.abs();
                LOGISTIC_SD.ln() - size - 2.0 * (-size).exp().ln_1p()
            }
        }
    }

    /// The derivative of [`Self::ln_density`].
    pub(crate) fn score(self, x: f64) -> f64 {
        match self {
            Self::Normal => -x,
            Self::Logistic => -LOGISTIC_SD * (LOGISTIC_SD * x / 2.0).tanh(),
        }
    }

    /// The value with the same rank as the standard normal `z`.
    pub(crate) fn at_rank_of(self, z: f64) -> f64 {
        match self {
            Self::Normal => z,
            Self::Logistic => self.quantile(normal_tails(-z.abs()).0).copysign(z),
        }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Normal => "normal",
            Self::Logistic => "logistic",
        })
    }
}
