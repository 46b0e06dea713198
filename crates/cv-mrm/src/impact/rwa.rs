//! The effect of other PDs on risk-weighted assets.

use std::fmt;

use cv_core::{Error, Grade, Probability, Result, check, moments, show};
use serde::{Deserialize, Serialize};

/// Risk-weighted assets before and after a weakness is put right.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RwaImpact {
    /// The RWA as the model stands.
    pub initial: f64,
    /// The RWA after the adjustment.
    pub adjusted: f64,
    /// The same for each grade.
    pub grades: Vec<GradeImpact>,
}

/// One grade of an [`RwaImpact`].
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GradeImpact {
    /// The PD as the model stands.
    pub initial_pd: f64,
    /// The PD after the adjustment.
    pub adjusted_pd: f64,
    /// The RWA as the model stands.
    pub initial: f64,
    /// The RWA after the adjustment.
    pub adjusted: f64,
}

impl RwaImpact {
    /// (adjusted − initial)/initial.
    ///
    /// # Errors
    /// If the initial RWA is 0.
    pub fn relative_change(&self) -> Result<f64> {
        const NAME: &str = "the relative change in RWA";
        if self.initial == 0.0 {
            return Err(Error::undefined(NAME, "the initial RWA is 0"));
        }
        check::computed(NAME, (self.adjusted - self.initial) / self.initial)
    }

    /// Weighs each grade's PD and exposure, before and after. The caller has checked them.
    pub(super) fn weigh(
        grades: impl Iterator<Item = [(f64, f64); 2]>,
        risk_weight: impl Fn(usize, Probability) -> Result<f64>,
    ) -> Result<Self> {
        let rwa = |i: usize, (pd, exposure): (f64, f64)| {
            if exposure == 0.0 {
                return Ok(0.0);
            }
            check::non_negative("the risk weight", risk_weight(i, Probability::new(pd)?)?)
                .map(|w| w * exposure)
        };
        let grade = |(i, [before, after]): (usize, [(f64, f64); 2])| {
            let initial = rwa(i, before)?;
            let adjusted = if after == before { initial } else { rwa(i, after)? };
            Ok(GradeImpact { initial_pd: before.0, adjusted_pd: after.0, initial, adjusted })
        };
        let grades = grades.enumerate().map(grade).collect::<Result<Vec<_>>>()?;
        check::at_least("grades", grades.len(), 1)?;
        let total =
            |rwa: fn(&GradeImpact) -> f64| check::computed("RWA", moments::sum(grades.iter().map(rwa)));
        Ok(Self { initial: total(|grade| grade.initial)?, adjusted: total(|grade| grade.adjusted)?, grades })
    }
}

/// RWA = Σ exposure × risk weight, at two sets of PDs.
///
/// `risk_weight` takes a grade's position, so that LGD and maturity can vary by grade, and a PD.
/// It returns RWA for each unit of exposure, and is not called for a grade without exposure.
///
/// # Errors
/// If the columns are empty or differ in length, a PD is outside 0 to 1, an exposure or a risk
/// weight is negative or not finite, or `risk_weight` fails.
///
/// ```
/// let impact = cv_mrm::rwa_impact(&[0.25], &[0.5], &[100.0], |_, pd| Ok(2.0 * pd.get()))?;
/// assert_eq!((impact.initial, impact.adjusted, impact.relative_change()?), (50.0, 100.0, 1.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn rwa_impact(
    pds: &[f64],
    adjusted_pds: &[f64],
    exposures: &[f64],
    risk_weight: impl Fn(usize, Probability) -> Result<f64>,
) -> Result<RwaImpact> {
    check::same_length("pds", pds, "adjusted_pds", adjusted_pds)?;
    check::same_length("pds", pds, "exposures", exposures)?;
    check::all_probabilities("pds", pds)?;
    check::all_probabilities("adjusted_pds", adjusted_pds)?;
    check::all_non_negative("exposures", exposures)?;
    let grade = |i: usize| [(pds[i], exposures[i]), (adjusted_pds[i], exposures[i])];
    RwaImpact::weigh((0..pds.len()).map(grade), risk_weight)
}

/// The [`rwa_impact`] of raising each PD that is below its grade's default rate to that rate.
///
/// Any excess counts, significant or not. IRB risk weights cover unexpected loss only and fall
/// again at high PDs, so the RWA of a poor grade can go down.
///
/// # Errors
/// As [`rwa_impact`].
///
/// ```
/// let grades = cv_core::Grade::from_columns(&[100, 100], &[4, 4], &[0.02, 0.08])?;
/// let impact = cv_mrm::underestimation_impact(&grades, &[500.0, 500.0], |_, pd| Ok(pd.get().sqrt()))?;
/// assert_eq!((impact.grades[0].adjusted_pd, impact.grades[1].adjusted_pd), (0.04, 0.08));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn underestimation_impact(
    grades: &[Grade],
    exposures: &[f64],
    risk_weight: impl Fn(usize, Probability) -> Result<f64>,
) -> Result<RwaImpact> {
    check::same_length("grades", grades, "exposures", exposures)?;
    let both = |grade: &Grade| (grade.pd.get(), grade.counts.rate().unwrap_or(0.0).max(grade.pd.get()));
    let (pds, raised): (Vec<f64>, Vec<f64>) = grades.iter().map(both).unzip();
    rwa_impact(&pds, &raised, exposures, risk_weight)
}

impl fmt::Display for RwaImpact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RWA from {} to {}", show::number(self.initial), show::number(self.adjusted))?;
        self.relative_change()
            .iter()
            .try_for_each(|&change| write!(f, ", a change of {}", show::percent(change)))
    }
}

impl fmt::Display for GradeImpact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [before, after] = [self.initial_pd, self.adjusted_pd].map(show::percent);
        let [initial, adjusted] = [self.initial, self.adjusted].map(show::number);
        write!(f, "PD from {before} to {after}, RWA from {initial} to {adjusted}")
    }
}
