//! The constrained threshold model of support by a third party.

use std::fmt;

use cv_core::regression::{Design, Logistic, LogisticFit, logistic};
use cv_core::{Direction, Error, Result, check, moments, show, solve};
use serde::{Deserialize, Serialize};

use crate::sample::check_outcomes;

const NAME: &str = "the third party's effect";
const OWN: &str = "own";
const THIRD_PARTY: &str = "third_party";

cv_core::worded_enum! {
    /// What decides whether the third party is stronger than the obligor.
    Stronger {
        /// The scores, as in Djurovic 2025, §9.12. Each score has its own regression, so the log-odds
        /// can be in the other order, and then the result does not lie between them.
        ByScore => "by score",
        /// The log-odds. The result always lies between them, and the scores need not share a scale.
        ByLogOdds => "by log-odds",
    }
}

/// How far a parent or guarantor moves an obligor's log-odds of default (Djurovic 2025, §9.12).
///
/// Each score is turned into log-odds by its own logistic regression. With d the distance between
/// the two, the result is the obligor's log-odds plus β·d, where β is `support` if the third party
/// is stronger and `drag` otherwise.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ThirdPartySupport {
    /// The regression of defaults on the obligor's own score.
    pub own: LogisticFit,
    /// That on the third party's score.
    pub third_party: LogisticFit,
    /// β₁, from −1 (full transfer) to 0 (no support); none if no third party was stronger.
    pub support: Option<f64>,
    /// β₂, from 0 (no drag) to 1 (full transfer); none if no third party was weaker.
    pub drag: Option<f64>,
    /// The fitted rows whose result does not lie between their two log-odds.
    pub outside: u64,
    /// The risky end of both scores.
    pub direction: Direction,
    /// What decided which party is stronger.
    pub stronger: Stronger,
}

/// One obligor's log-odds and its third party's.
struct Pair {
    own: f64,
    gap: f64,
    supported: bool,
}

impl ThirdPartySupport {
    /// Fits the model. No row has both coefficients, so each is the exact maximum of a concave
    /// likelihood on its interval.
    ///
    /// # Errors
    /// If lengths differ, a score is not finite, all outcomes are the same, or a score is constant,
    /// separates the outcomes or runs against `direction`.
    ///
    /// ```
    /// use cv_core::Direction;
    /// use cv_scorecard::{Stronger, ThirdPartySupport};
    ///
    /// // Only the parent's score matters, and the obligor's mostly agrees with it.
    /// let parent: Vec<f64> = (0..600).map(|i| [400.0, 600.0][i / 300]).collect();
    /// let own: Vec<f64> = (0..600).map(|i| [400.0, 400.0, 600.0, 400.0, 600.0, 600.0][i / 100]).collect();
    /// let defaulted: Vec<bool> = (0..600).map(|i| i % 100 < [40, 10][i / 300]).collect();
    /// let model = ThirdPartySupport::fit(&own, &parent, &defaulted, Direction::HigherIsSafer, Stronger::ByLogOdds)?;
    /// assert!((model.pds(&[400.0], &[600.0])?[0] - 0.1).abs() < 1e-9);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit(
        own: &[f64],
        third_party: &[f64],
        defaulted: &[bool],
        direction: Direction,
        stronger: Stronger,
    ) -> Result<Self> {
        check_scores(own, third_party)?;
        check::same_length(OWN, own, "defaulted", defaulted)?;
        check_outcomes(NAME, defaulted)?;
        let target: Vec<f64> = defaulted.iter().map(|&flag| flag.into()).collect();
        let calibrate = |name: &str, scores: &[f64]| {
            let fit = Logistic::new(&design(name, scores)?, &target).fit()?;
            if direction.risk(fit.coefficients.values[1]) > 0.0 {
                return Ok(fit);
            }
            Err(Error::undefined(
                NAME,
                format!("the defaults contradict that {direction} in the score {name}"),
            ))
        };
        let mut model = Self {
            own: calibrate(OWN, own)?,
            third_party: calibrate(THIRD_PARTY, third_party)?,
            support: None,
            drag: None,
            outside: 0,
            direction,
            stronger,
        };
        let pairs = model.pairs(own, third_party)?;
        let side = |supported: bool| -> Vec<_> {
            let rows = pairs.iter().zip(target.iter().copied());
            rows.filter(|(pair, _)| pair.supported == supported && pair.gap != 0.0).collect()
        };
        model.support = maximise(&side(true), -1.0, 0.0)?;
        model.drag = maximise(&side(false), 0.0, 1.0)?;
        let away = |pair: &&Pair| model.coefficient(pair).is_some_and(|beta| beta * pair.gap < 0.0);
        model.outside = pairs.iter().filter(away).count() as u64;
        Ok(model)
    }

    /// Each obligor's PD with its third party's effect.
    ///
    /// # Errors
    /// If lengths differ, a score is not finite, or a row needs a coefficient that the fit lacks.
    pub fn pds(&self, own: &[f64], third_party: &[f64]) -> Result<Vec<f64>> {
        check_scores(own, third_party)?;
        let pd = |(row, pair): (usize, &Pair)| match self.coefficient(pair) {
            Some(beta) => check::computed(NAME, pair.own + beta * pair.gap.abs()).map(logistic),
            None => {
                let kind = if pair.supported { "stronger" } else { "weaker" };
                Err(Error::undefined(NAME, format!("it is {kind} at index {row}, and none was in the fit")))
            }
        };
        self.pairs(own, third_party)?.iter().enumerate().map(pd).collect()
    }

    fn coefficient(&self, pair: &Pair) -> Option<f64> {
        let fitted = if pair.supported { self.support } else { self.drag };
        fitted.or((pair.gap == 0.0).then_some(0.0))
    }

    fn pairs(&self, own: &[f64], third_party: &[f64]) -> Result<Vec<Pair>> {
        let ours = self.own.coefficients.linear_predictor(&design(OWN, own)?)?;
        let theirs = self.third_party.coefficients.linear_predictor(&design(THIRD_PARTY, third_party)?)?;
        let pair = |row: usize| {
            let supported = match self.stronger {
                Stronger::ByScore => self.direction.risk(third_party[row]) < self.direction.risk(own[row]),
                Stronger::ByLogOdds => theirs[row] < ours[row],
            };
            Pair { own: ours[row], gap: theirs[row] - ours[row], supported }
        };
        Ok((0..own.len()).map(pair).collect())
    }
}

fn check_scores(own: &[f64], third_party: &[f64]) -> Result<()> {
    check::same_length(OWN, own, THIRD_PARTY, third_party)?;
    check::all_finite(OWN, own)?;
    check::all_finite(THIRD_PARTY, third_party)
}

fn design(name: &str, scores: &[f64]) -> Result<Design> {
    Design::with_intercept(scores.len()).column(name, scores)
}

/// The most likely coefficient from `low` to `high`, if there are rows.
fn maximise(rows: &[(&Pair, f64)], low: f64, high: f64) -> Result<Option<f64>> {
    let slope = |beta: f64| {
        let term =
            |(pair, y): &(&Pair, f64)| pair.gap.abs() * (y - logistic(pair.own + beta * pair.gap.abs()));
        check::computed(NAME, moments::sum(rows.iter().map(term)))
    };
    Ok(match rows {
        [] => None,
        _ if slope(low)? <= 0.0 => Some(low),
        _ if slope(high)? >= 0.0 => Some(high),
        _ => Some(solve::root(slope, low, high, 1e-15)?),
    })
}

impl fmt::Display for ThirdPartySupport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [support, drag] =
            [self.support, self.drag].map(|beta| beta.map_or("unknown".to_owned(), show::number));
        let Self { stronger, outside, .. } = self;
        write!(
            f,
            "support {support}, drag {drag} (strength {stronger}); {outside} rows lie outside their two log-odds"
        )
    }
}
