//! The asset classes and their regulatory correlations.

use std::fmt;
use std::str::FromStr;

use cv_core::{Correlation, Error, Probability, Result, check};
use serde::{Deserialize, Serialize};

/// An IRB asset class. Below, w(k) = (1 − e^(−k·PD))/(1 − e^(−k)).
///
/// It parses from what it displays, in any letter case and with spaces or hyphens for
/// underscores, and from `institution`, `hvcre`, `mortgage` and `qrre`.
///
/// ```
/// use cv_vasicek::AssetClass;
///
/// assert_eq!("Residential Mortgage".parse::<AssetClass>()?, AssetClass::ResidentialMortgage);
/// assert_eq!("sme:12.5".parse::<AssetClass>()?, AssetClass::Sme(12.5));
/// assert!("sme".parse::<AssetClass>().is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum AssetClass {
    /// R = 0.12·w(50) + 0.24·(1 − w(50)).
    Corporate,
    /// As a corporate, without a PD floor.
    Sovereign,
    /// As a corporate.
    Bank,
    /// A large or an unregulated financial institution: the corporate R × 1.25.
    LargeFinancial,
    /// A firm with these annual sales S in € million, held within 5 to 50:
    /// the corporate R − 0.04·(1 − (S − 5)/45).
    Sme(f64),
    /// High-volatility commercial real estate: R = 0.12·w(50) + 0.30·(1 − w(50)).
    HighVolatilityRealEstate,
    /// R = 0.15.
    ResidentialMortgage,
    /// Qualifying revolving retail, to a revolver: R = 0.04.
    QualifyingRevolving,
    /// Qualifying revolving retail, to a transactor: the same with a lower PD floor.
    QualifyingTransactor,
    /// R = 0.03·w(35) + 0.16·(1 − w(35)).
    OtherRetail,
}

const PLAIN_CLASSES: [AssetClass; 9] = [
    AssetClass::Corporate,
    AssetClass::Sovereign,
    AssetClass::Bank,
    AssetClass::LargeFinancial,
    AssetClass::HighVolatilityRealEstate,
    AssetClass::ResidentialMortgage,
    AssetClass::QualifyingRevolving,
    AssetClass::QualifyingTransactor,
    AssetClass::OtherRetail,
];

impl AssetClass {
    /// The regulatory asset correlation R at this PD.
    ///
    /// # Errors
    /// If an SME's sales are negative or not finite.
    pub fn correlation(self, pd: Probability) -> Result<Correlation> {
        let blend = |pace: f64, at_one: f64, at_zero: f64| {
            at_zero + (at_one - at_zero) * (-pace * pd.get()).exp_m1() / (-pace).exp_m1()
        };
        let corporate = || blend(50.0, 0.12, 0.24);
        Correlation::new(match self {
            Self::Corporate | Self::Sovereign | Self::Bank => corporate(),
            Self::LargeFinancial => 1.25 * corporate(),
            Self::Sme(sales) => {
                corporate() - 0.04 * (50.0 - check::non_negative("sales", sales)?.clamp(5.0, 50.0)) / 45.0
            }
            Self::HighVolatilityRealEstate => blend(50.0, 0.12, 0.30),
            Self::ResidentialMortgage => 0.15,
            Self::QualifyingRevolving | Self::QualifyingTransactor => 0.04,
            Self::OtherRetail => blend(35.0, 0.03, 0.16),
        })
    }

    /// The class's name, without an SME's sales.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Corporate => "corporate",
            Self::Sovereign => "sovereign",
            Self::Bank => "bank",
            Self::LargeFinancial => "large_financial",
            Self::Sme(_) => "sme",
            Self::HighVolatilityRealEstate => "high_volatility_real_estate",
            Self::ResidentialMortgage => "residential_mortgage",
            Self::QualifyingRevolving => "qualifying_revolving",
            Self::QualifyingTransactor => "qualifying_transactor",
            Self::OtherRetail => "other_retail",
        }
    }

    pub(super) const fn is_retail(self) -> bool {
        matches!(
            self,
            Self::ResidentialMortgage
                | Self::QualifyingRevolving
                | Self::QualifyingTransactor
                | Self::OtherRetail
        )
    }
}

impl FromStr for AssetClass {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let invalid = |reason: String| Error::invalid("asset class", format!("{text:?} {reason}"));
        let lower = text.trim().to_lowercase();
        if let Some(sales) = lower.strip_prefix("sme:").and_then(|sales| sales.trim().parse().ok()) {
            return Ok(Self::Sme(check::non_negative("sales", sales)?));
        }
        match lower.replace([' ', '-'], "_").as_str() {
            "sme" => Err(invalid("needs the annual sales in € million, as in sme:25".to_owned())),
            "institution" => Ok(Self::Bank),
            "hvcre" => Ok(Self::HighVolatilityRealEstate),
            "mortgage" => Ok(Self::ResidentialMortgage),
            "qrre" => Ok(Self::QualifyingRevolving),
            name => PLAIN_CLASSES.into_iter().find(|class| class.name() == name).ok_or_else(|| {
                invalid(format!("is none of {}, sme:SALES", PLAIN_CLASSES.map(Self::name).join(", ")))
            }),
        }
    }
}

impl fmt::Display for AssetClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sme(sales) => f.pad(&format!("sme:{sales}")),
            class => f.pad(class.name()),
        }
    }
}
