//! The Aalen-Johansen curve of cumulative default.

use std::fmt;

use cv_core::{Confidence, Error, Estimate, Result, check, show};
use serde::{Deserialize, Serialize};

use super::{AgeCounts, LifeTable};
use crate::intervals::beta_interval;

const NAME: &str = "Cumulative default";

cv_core::worded_enum! {
    /// What prepayment means for a curve of default.
    #[derive(Default)]
    Prepayment {
        /// A prepaid loan can no longer default. The curve is the share of loans that do default.
        #[default]
        Competing => "prepayment competing",
        /// A prepaid loan is censored. The curve, one minus Kaplan-Meier, is higher, and suits only a predicted
        /// curve that ignores prepayment.
        Censored => "prepayment censored",
    }
}

/// The curve at the end of one period.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The period's age and counts.
    pub counts: AgeCounts,
    /// The chance F of default by this age.
    pub cumulative_default: f64,
    /// Its standard error.
    pub std_error: f64,
    /// The chance of prepayment by this age; 0 if prepayment is censored.
    pub cumulative_prepaid: f64,
    /// The chance S of being open at this age.
    pub survival: f64,
    /// The most that one default up to this age adds to F.
    pub largest_step: f64,
}

/// Cumulative default by age, from [`LifeTable::curve`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DefaultCurve {
    /// What prepayment means.
    pub prepayment: Prepayment,
    /// The curve is that of a loan open at this age. It is 0 unless every loan enters late.
    pub start: u32,
    /// The periods after `start`, for as long as loans are at risk.
    pub points: Vec<CurvePoint>,
    /// The age at which no loan is at risk, if later ones are. The data do not determine the curve from there on.
    pub gap: Option<u32>,
}

impl LifeTable {
    /// The Aalen-Johansen (1978) estimate of cumulative default.
    ///
    /// With n loans at risk, d defaults and e prepayments in period j, Sⱼ = Π(1 − (d + e)/n) and F(t) = Σ Sⱼ₋₁·d/n.
    /// The variance is the delta method's, which extends Greenwood's formula:
    /// Σ [(F(t) − Fⱼ)²·(d + e)/(n(n − d − e)) + Sⱼ₋₁²·d(n − d)/n³ − 2(F(t) − Fⱼ)·Sⱼ₋₁·d/n²].
    ///
    /// # Errors
    /// [`Error::Undefined`] if no loan is ever at risk.
    ///
    /// ```
    /// use cv_core::Confidence;
    /// use cv_lifetime::{Exit, Loans, Prepayment};
    ///
    /// let table = Loans::new(&[1, 1, 2, 2], &[Exit::Default, Exit::Prepaid, Exit::Open, Exit::Default])?.life_table();
    /// let estimate = table.curve(Prepayment::Competing)?.estimate(2, Confidence::default())?;
    /// assert_eq!((estimate.value, estimate.std_error), (0.5, 0.25));
    /// assert_eq!(table.curve(Prepayment::Censored)?.at(2)?.cumulative_default, 0.625);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn curve(&self, prepayment: Prepayment) -> Result<DefaultCurve> {
        self.check()?;
        let observed = self.observed();
        let (Some(first), Some(last)) = (observed.first(), observed.last()) else {
            return Err(Error::undefined(NAME, "no loan is at risk in any period"));
        };
        let (mut default, mut prepaid, mut alive, mut largest_step) = (0.0, 0.0, 1.0, 0.0_f64);
        // Carrying the covariance of F and S along makes the variances of all ages take linear time.
        let (mut var_default, mut covariance, mut var_alive) = (0.0, 0.0, 0.0);
        let point = |&counts: &AgeCounts| {
            let repaid = if prepayment == Prepayment::Competing { counts.prepaid } else { 0 };
            let (n, d, e) = (counts.at_risk as f64, counts.defaults as f64, repaid as f64);
            let (hazard, stay, noise) = (d / n, (n - d - e) / n, alive * alive / n);
            var_default += hazard * (2.0 * covariance + hazard * var_alive + noise * (n - d) / n);
            covariance = stay * (covariance + hazard * (var_alive - noise));
            var_alive = stay * (stay * var_alive + noise * (d + e) / n);
            largest_step = largest_step.max(alive / n);
            (default, prepaid, alive) = (default + alive * hazard, prepaid + alive * e / n, alive * stay);
            if alive == 0.0 && prepaid == 0.0 {
                (default, var_default) = (1.0, 0.0);
            }
            CurvePoint {
                counts,
                cumulative_default: f64::min(default, 1.0),
                std_error: f64::max(var_default, 0.0).sqrt(),
                cumulative_prepaid: f64::min(prepaid, 1.0),
                survival: alive,
                largest_step,
            }
        };
        let points = observed.iter().map(point).collect();
        let gap =
            self.ages.iter().any(|counts| counts.age > last.age && counts.at_risk > 0).then(|| last.age + 1);
        Ok(DefaultCurve { prepayment, start: first.age - 1, points, gap })
    }
}

impl DefaultCurve {
    /// The point at `age`.
    ///
    /// # Errors
    /// [`Error::Undefined`] if the curve does not reach that age.
    pub fn at(&self, age: u32) -> Result<&CurvePoint> {
        let point =
            age.checked_sub(self.start).and_then(|after| self.points.get((after as usize).checked_sub(1)?));
        point.ok_or_else(|| Error::undefined(NAME, format!("the curve does not cover age {age}")))
    }

    /// Cumulative default at `age`, with an interval that holds when defaults are few or none.
    ///
    /// The lower end is Clopper and Pearson's on the effective number of loans, F(1 − F)/Var F. The upper end first
    /// adds one default of the largest weight, as Fay and Feuer (1997) do for a weighted sum of counts, since a
    /// period with few loans at risk and no default adds nothing to the variance. Without censoring or late entry
    /// this is the Clopper-Pearson interval.
    ///
    /// # Errors
    /// As [`Self::at`].
    pub fn estimate(&self, age: u32, confidence: Confidence) -> Result<Estimate> {
        let &CurvePoint { cumulative_default: value, std_error, largest_step: step, .. } = self.at(age)?;
        let (variance, rest) = (std_error * std_error, 1.0 - value);
        let size = if variance > 0.0 && rest > 0.0 { value * rest / variance } else { 1.0 / step };
        let unit = (value / size + step * step) / (value + step);
        let (low, high) = ((size * value, size * rest + 1.0), ((value + step) / unit, rest / unit));
        let method =
            format!("Aalen-Johansen, {}, beta interval on the effective number of loans", self.prepayment);
        Estimate::new(NAME, value, std_error, beta_interval(low, high, confidence)?, &method)
    }

    /// The curve that the conditional PDs of ages 1, 2 and so on imply, to set beside this one at each point that
    /// they reach. If prepayment competes, the loans that do not default prepay at the observed rate.
    ///
    /// # Errors
    /// If a PD is not from 0 to 1.
    pub fn predicted(&self, conditional: &[f64]) -> Result<Vec<f64>> {
        check::all_probabilities("conditional", conditional)?;
        let (mut default, mut alive) = (0.0, 1.0);
        let point = |(CurvePoint { counts, .. }, pd): (&CurvePoint, &f64)| {
            (default, alive) = (default + alive * pd, alive * (1.0 - pd));
            if self.prepayment == Prepayment::Competing && counts.prepaid > 0 {
                alive *= counts.survivors() as f64 / (counts.survivors() + counts.prepaid) as f64;
            }
            f64::min(default, 1.0)
        };
        Ok(self.points.iter().zip(conditional.iter().skip(self.start as usize)).map(point).collect())
    }
}

impl fmt::Display for CurvePoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [value, error] = [self.cumulative_default, self.std_error].map(show::percent);
        write!(f, "{}; cumulative default {value}, standard error {error}", self.counts)
    }
}

impl fmt::Display for DefaultCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{NAME} from age {}, {}", self.start, self.prepayment)?;
        self.points.iter().try_for_each(|point| write!(f, "\n  {point}"))
    }
}
