//! A model as points.

use std::fmt;

use cv_core::regression::Factor;
use cv_core::{Error, Result, check};
use serde::{Deserialize, Serialize};

use crate::lookup::{self, Lookup};
use crate::saved::{self, Version};
use crate::unseen::{Stand, check_distinct};
use crate::{Model, Scale, Term, Unseen};

cv_core::worded_enum! {
    /// Whether a scorecard's points are rounded.
    Rounding {
        /// They are not, and sum to the model's score.
        Exact => "exact points",
        /// To whole numbers, halves away from 0. A sum may be off by half a point for each factor.
        Whole => "whole points",
    }
}

/// Points for each level of each factor, which sum to the model's score (Djurovic 2025, §9.24).
///
/// With n factors and the intercept α, a level has offset/n − (effect + α/n)·factor points. Its
/// effect is WoE·β, or its dummy's coefficient.
///
/// ```
/// use cv_core::regression::Factor;
/// use cv_scorecard::{Rounding, Scale, Scorecard, Specification, Unseen};
///
/// let home = Factor::from_labels("home", &["own", "own", "own", "rent", "rent"]);
/// let model = Specification::default().fit(&[home], &[true, false, false, true, false])?;
/// let card = Scorecard::new(&model, Scale::doubling(500.0, 1.0, 20.0)?, Rounding::Whole)?;
/// let reopened = Scorecard::from_json(&card.to_json()?)?;
/// let applicants = [Factor::from_labels("home", &["own", "rent", "boat"])];
/// assert_eq!(reopened.scores(&applicants, Unseen::Riskiest)?, [520.0, 500.0, 500.0]);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Fields")]
pub struct Scorecard(Fields);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Fields {
    version: Version,
    scale: Scale,
    rounding: Rounding,
    characteristics: Vec<Characteristic>,
}

/// One factor of a [`Scorecard`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Characteristic {
    /// The factor's name.
    pub name: String,
    /// Its levels.
    pub attributes: Vec<Attribute>,
    /// The points of an unseen level under [`Unseen::Neutral`].
    pub neutral: f64,
}

/// One level of a [`Characteristic`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attribute {
    /// Its label.
    pub label: String,
    /// Its points. More are safer.
    pub points: f64,
}

impl Scorecard {
    /// Scales a model.
    ///
    /// # Errors
    /// If the model has no factors, or points overflow.
    pub fn new(model: &Model, scale: Scale, rounding: Rounding) -> Result<Self> {
        let base = (scale.offset() - scale.factor() * model.intercept) / model.terms.len() as f64;
        let points = |effect: f64| match rounding {
            Rounding::Exact => base - scale.factor() * effect,
            Rounding::Whole => (base - scale.factor() * effect).round() + 0.0,
        };
        let characteristic = |Term { name, levels, neutral }: &Term| Characteristic {
            name: name.clone(),
            attributes: levels
                .iter()
                .map(|l| Attribute { label: l.label.clone(), points: points(l.effect) })
                .collect(),
            neutral: points(*neutral),
        };
        let characteristics = model.terms.iter().map(characteristic).collect();
        Fields { version: Version, scale, rounding, characteristics }.try_into()
    }

    /// The scale, which turns scores back into PDs.
    pub fn scale(&self) -> Scale {
        self.0.scale
    }

    /// Whether the points are rounded.
    pub fn rounding(&self) -> Rounding {
        self.0.rounding
    }

    /// The factors and their points.
    pub fn characteristics(&self) -> &[Characteristic] {
        &self.0.characteristics
    }

    /// Each row's sum of points.
    ///
    /// # Errors
    /// As [`Model::log_odds`].
    pub fn scores(&self, factors: &[Factor], unseen: Unseen) -> Result<Vec<f64>> {
        lookup::totals(0.0, self.characteristics().iter().map(Characteristic::lookup), factors, unseen)
    }

    /// The scorecard as JSON with a `version` field. Every number reads back exactly. It knows
    /// levels by their labels, so save the [`Bins`](crate::Bins) beside it.
    ///
    /// # Errors
    /// If the JSON writer fails.
    pub fn to_json(&self) -> Result<String> {
        saved::write(self)
    }

    /// Opens what [`Self::to_json`] wrote, or a scorecard typed in that form.
    ///
    /// # Errors
    /// If the version is not 1, a field is absent or malformed, a list is empty, a name or label
    /// occurs twice, or points that are said to be whole are not.
    pub fn from_json(json: &str) -> Result<Self> {
        saved::read(json)
    }
}

impl Characteristic {
    pub(crate) fn lookup(&self) -> Lookup<'_> {
        let riskiest = self.attributes.iter().map(|attribute| attribute.points).fold(f64::INFINITY, f64::min);
        Lookup {
            name: &self.name,
            numbers: self.attributes.iter().map(|attribute| (&*attribute.label, attribute.points)).collect(),
            stand: Stand { neutral: self.neutral, riskiest },
        }
    }
}

impl TryFrom<Fields> for Scorecard {
    type Error = Error;

    fn try_from(fields: Fields) -> Result<Self> {
        check::at_least("factors", fields.characteristics.len(), 1)?;
        check_distinct("factors", fields.characteristics.iter().map(|c| &*c.name))?;
        for Characteristic { name, attributes, neutral } in &fields.characteristics {
            if attributes.is_empty() {
                return Err(Error::invalid("attributes", format!("{name} has none")));
            }
            check_distinct("attributes", attributes.iter().map(|attribute| &*attribute.label))?;
            for points in attributes.iter().map(|attribute| attribute.points).chain([*neutral]) {
                check::computed("the scorecard", points)?;
                let whole = fields.rounding == Rounding::Exact || points.fract() == 0.0;
                check::that("points", points, whole, "whole, as the rounding says")?;
            }
        }
        Ok(Self(fields))
    }
}

impl fmt::Display for Scorecard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.scale(), self.rounding())?;
        let decimals = if self.rounding() == Rounding::Whole { 0 } else { 2 };
        for Characteristic { name, attributes, .. } in self.characteristics() {
            write!(f, "\n{name}")?;
            for Attribute { label, points } in attributes {
                write!(f, "\n{points:>10.decimals$}  {label}")?;
            }
        }
        Ok(())
    }
}
