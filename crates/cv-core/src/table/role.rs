//! What a column is for, and so what it may hold.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Counts, Error, Result};

/// What the cells of a role may hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Any finite number.
    Number,
    /// A finite number of at least 0.
    NonNegative,
    /// A number from 0 to 1.
    Probability,
    /// A whole number from 0 to 10¹².
    Count,
    /// Yes or no.
    Flag,
    /// One of a few names.
    Label,
    /// One of a few names, which are listed from the earliest.
    Period,
    /// A number that stands for an obligor or a loan.
    Id,
    /// A day.
    Date,
}

impl Kind {
    /// Whether a number is of this kind.
    #[doc(hidden)]
    #[inline]
    pub fn admits(self, value: f64) -> bool {
        match self {
            Self::NonNegative => (0.0..=f64::MAX).contains(&value),
            Self::Probability => (0.0..=1.0).contains(&value),
            Self::Count => (0.0..=Counts::MAX_OBLIGORS as f64).contains(&value) && value.fract() == 0.0,
            _ => value.is_finite(),
        }
    }

    /// The first of `values` that the kind does not admit.
    #[doc(hidden)]
    pub fn first_refused(self, values: &[f64]) -> Option<usize> {
        // Without an early exit, the scan compiles to vector instructions.
        let all = |kind: Self| values.iter().fold(true, |all, &value| all & kind.admits(value));
        let is_clean = match self {
            Self::Number => all(Self::Number),
            Self::NonNegative => all(Self::NonNegative),
            Self::Probability => all(Self::Probability),
            _ => false,
        };
        if is_clean { None } else { values.iter().position(|&value| !self.admits(value)) }
    }

    /// The kind in words.
    #[doc(hidden)]
    pub fn expected(self) -> &'static str {
        match self {
            Self::Number => "a finite number",
            Self::NonNegative => "a number of at least 0",
            Self::Probability => "a probability from 0 to 1",
            Self::Count => "a whole number from 0 to 10^12",
            Self::Flag => "a flag (0 or 1, true or false, yes or no)",
            Self::Label => "a label",
            Self::Period => "a year, a quarter, a month or a date",
            Self::Id => "an id",
            Self::Date => "a date",
        }
    }
}

macro_rules! roles {
    ($($role:ident $name:literal $kind:ident $doc:literal,)*) => {
        /// What a column is for.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Role {
            $(#[doc = $doc] #[serde(rename = $name)] $role,)*
        }

        impl Role {
            /// Every role.
            pub const ALL: &[Self] = &[$(Self::$role),*];

            /// Its name in headers, flags and JSON.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$role => $name,)* }
            }

            /// What its cells may hold.
            pub const fn kind(self) -> Kind {
                match self { $(Self::$role => Kind::$kind,)* }
            }
        }
    };
}

roles! {
    Id "id" Id "The obligor or loan, the same in each period.",
    Period "period" Period "When the row was observed.",
    Segment "segment" Label "A part of the portfolio.",
    Grade "grade" Label "The rating grade.",
    Pool "pool" Label "The pool of an LGD or CCF model.",
    AssetClass "asset_class" Label "The regulatory asset class.",
    Pd "pd" Probability "The forecast probability of default.",
    Score "score" Number "A score that ranks risk, in a stated direction.",
    Challenger "challenger" Number "Another model's PD or score.",
    Default "default" Flag "Whether the loan defaulted.",
    Obligors "obligors" Count "The number of obligors in a group.",
    Defaults "defaults" Count "The number of them that defaulted.",
    DefaultRate "default_rate" Probability "The share of them that defaulted.",
    Predicted "predicted" Number "The estimated LGD, CCF, EAD or ELBE.",
    Realised "realised" Number "Its realised value.",
    Exposure "exposure" NonNegative "The exposure at default.",
    Lgd "lgd" NonNegative "The loss given default, as a share of the exposure.",
    Maturity "maturity" NonNegative "The effective maturity in years.",
    Weight "weight" NonNegative "How many loans of the population, or how many equal rows, the row stands for.",
    InDefault "in_default" Flag "Whether the obligor is in default at the date of the record.",
    DefaultDate "default_date" Date "The day on which a default began.",
    CureDate "cure_date" Date "The day on which it ended.",
    Elbe "elbe" NonNegative "The best estimate of the loss on a defaulted exposure, as a share of it.",
    Group "group" Label "The group of people whose treatment is compared with the others'.",
    From "from" Label "The grade that a move starts in.",
    To "to" Label "The grade that it ends in.",
    Outdated "outdated" Flag "Whether the rating, or the statements behind it, were too old.",
    Transferred "transferred" Flag "Whether the rating was taken over from a third party.",
    Deficient "deficient" Flag "Whether a fault of the process left it without an estimate of its own.",
    Overridden "overridden" Flag "Whether a person changed the rating by judgement.",
    TechnicalDefault "technical_default" Flag "Whether it was past due only through an error or the bank's delay.",
    Outlier "outlier" Flag "Whether it is left out of the backtest as an outlier.",
    Floored "floored" Flag "Whether its realised value was raised to a floor.",
    DirectEad "direct_ead" Flag "Whether its EAD is estimated directly, without a CCF.",
    MissingEstimate "missing_estimate" Flag "Whether its estimate is missing, or was forced to a fallback, a cap or a floor.",
    OtherMethod "other_method" Flag "Whether it moved to another model or method during the period.",
    WithoutDownturn "without_downturn" Number "The estimated LGD without its downturn component.",
    Usage "usage" NonNegative "The share of the limit that is drawn.",
    Drawn "drawn" NonNegative "The amount that is drawn.",
    Undrawn "undrawn" NonNegative "The amount that is committed but not drawn.",
    Counterpart "counterpart" Number "Beside an ELBE the LGD in default, and the other way round.",
    YearsInDefault "years_in_default" Count "The years from the default to the estimate.",
    Collateralisation "collateralisation" NonNegative "Collateral and guarantees, as a share of the amount on the balance sheet.",
    ExpectedLoss "expected_loss" Probability "The expected loss, as a share of the exposure.",
    Internal "internal" Label "The bank's own grade.",
    External "external" Label "An agency's or a peer's grade.",
    Rater "rater" Label "The bank or agency that gave the rating.",
    Scenario "scenario" Label "A macroeconomic scenario.",
    Date "date" Date "The day of a cash flow or a record.",
    CashFlow "cash_flow" Number "A recovery, or as a negative amount a cost or a drawing.",
    Closed "closed" Flag "Whether the workout has ended.",
    Spread "spread" Number "The credit spread over the risk-free rate.",
    Age "age" Count "The periods since the loan began.",
    Entry "entry" Count "The loan's age when it was first seen.",
    Status "status" Label "How the loan ended: default, prepaid or open.",
    Vintage "vintage" Period "When the loan began.",
    Stage "stage" Count "The IFRS 9 stage: 1, 2 or 3.",
    ArrearsOnly "arrears_only" Flag "Whether arrears alone put it in Stage 2.",
    Ecl "ecl" NonNegative "The expected credit loss that was booked.",
    Loss "loss" Number "The loss that was realised, as an amount.",
    Eir "eir" Number "The effective interest rate a year.",
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Role {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let wanted = name.trim().to_lowercase().replace('-', "_").replace("realized", "realised");
        Self::ALL.iter().copied().find(|role| role.name() == wanted).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|role| role.name()).collect();
            Error::invalid("role", format!("{name:?} is none of {}", names.join(", ")))
        })
    }
}
