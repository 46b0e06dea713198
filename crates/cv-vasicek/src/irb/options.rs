//! The choices in which regulatory regimes differ.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::AssetClass;

/// The IRB formulas under a set of options.
///
/// | Option | Default | Purpose |
/// |---|---|---|
/// | [`pd_floor`](Self::pd_floor) | none | raises low PDs to the regulatory minimum |
/// | [`scaling`](Self::scaling) | none | applies Basel II's factor of 1.06 |
/// | [`maturity_floor`](Self::maturity_floor) | one year | admits exempt short-term exposures |
///
/// ```
/// use cv_core::Probability;
/// use cv_vasicek::{AssetClass, Exposure, Irb, PdFloor};
///
/// let loan = Exposure::new(AssetClass::Corporate, Probability::new(3e-6)?, 0.45, 100.0)?;
/// assert!(Irb::new().risk_weight(&loan).is_err(), "the maturity adjustment has its pole here");
/// let weight = Irb::new().pd_floor(PdFloor::Basel3).risk_weight(&loan)?;
/// assert!((weight - 0.1965).abs() < 1e-4);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Irb {
    pub(super) pd_floor: PdFloor,
    pub(super) scaling: Scaling,
    pub(super) maturity_floor: MaturityFloor,
}

impl Irb {
    /// The formulas with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the PD floor.
    #[must_use]
    pub const fn pd_floor(self, pd_floor: PdFloor) -> Self {
        Self { pd_floor, ..self }
    }

    /// Sets the scaling factor.
    #[must_use]
    pub const fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    /// Sets the shortest maturity. The longest is always five years.
    #[must_use]
    pub const fn maturity_floor(self, maturity_floor: MaturityFloor) -> Self {
        Self { maturity_floor, ..self }
    }
}

/// The lowest PD that enters the formula.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PdFloor {
    /// PDs are taken as given.
    #[default]
    None,
    /// 0.05%; 0.10% for revolvers; none for sovereigns.
    Basel3,
    /// 0.03%, as in the CRR before 2025; none for sovereigns.
    Basel2,
}

impl PdFloor {
    pub(super) fn of(self, class: AssetClass) -> f64 {
        match (self, class) {
            (Self::None, _) | (_, AssetClass::Sovereign) => 0.0,
            (Self::Basel3, AssetClass::QualifyingRevolving) => 0.001,
            (Self::Basel3, _) => 0.0005,
            (Self::Basel2, _) => 0.0003,
        }
    }
}

/// The factor on the risk weights of performing exposures.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Scaling {
    /// 1.
    #[default]
    None,
    /// 1.06.
    Basel2,
}

impl Scaling {
    pub(super) const fn factor(self) -> f64 {
        match self {
            Self::None => 1.0,
            Self::Basel2 => 1.06,
        }
    }
}

/// The shortest maturity that enters the formula.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum MaturityFloor {
    /// The general rule.
    #[default]
    OneYear,
    /// The rule for exempt short-term exposures.
    OneDay,
}

impl MaturityFloor {
    pub(super) const fn years(self) -> f64 {
        match self {
            Self::OneYear => 1.0,
            Self::OneDay => 1.0 / 365.0,
        }
    }
}

impl fmt::Display for PdFloor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::None => "no PD floor",
            Self::Basel3 => "Basel III PD floors",
            Self::Basel2 => "Basel II PD floor",
        })
    }
}

impl fmt::Display for Scaling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("scaling factor {}", self.factor()))
    }
}

impl fmt::Display for MaturityFloor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::OneYear => "maturity of at least one year",
            Self::OneDay => "maturity of at least one day",
        })
    }
}

impl fmt::Display for Irb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}, {}", self.pd_floor, self.scaling, self.maturity_floor)
    }
}
