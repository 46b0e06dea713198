//! The default rate and the likelihood ratio of each grade, and where their order breaks.

use std::fmt;

use cv_core::{Counts, Direction, Result, show};
use serde::{Deserialize, Serialize};

use crate::roc::both_outcomes;

/// What a grade says about default.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct GradeRisk {
    /// The grade's default rate; none if it is empty.
    pub conditional_pd: Option<f64>,
    /// The grade's share of non-defaulters over its share of defaulters; none without defaults.
    pub likelihood_ratio: Option<f64>,
    /// Whether it defaults less often than the nearest safer grade that has obligors. The ROC
    /// curve is not concave there.
    pub breaks_order: bool,
}

impl fmt::Display for GradeRisk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rate = self.conditional_pd.map_or("undefined".into(), show::percent);
        let ratio = self.likelihood_ratio.map_or("undefined".into(), show::number);
        let order = if self.breaks_order { ", below a safer grade" } else { "" };
        write!(f, "default rate {rate}{order}, likelihood ratio {ratio}")
    }
}

/// One [`GradeRisk`] for each grade, in the order given. Source: Van Essche 2025, Table 1.
///
/// A break is an observation, not a test: thin grades break by chance.
///
/// # Errors
/// Unless there are both defaulters and non-defaulters, and at most 10¹² in all.
///
/// ```
/// # use cv_core::{Counts, Direction};
/// let profile = cv_discrim::grade_profile(&[Counts::new(100, 5)?, Counts::new(100, 2)?], Direction::HigherIsRiskier)?;
/// assert!(profile[1].breaks_order);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn grade_profile(grades: &[Counts], direction: Direction) -> Result<Vec<GradeRisk>> {
    let total = Counts::total(grades.iter().copied())?;
    both_outcomes("the likelihood ratio", total)?;
    let odds = total.defaults() as f64 / total.non_defaults() as f64;
    let risk = |grade: &Counts| GradeRisk {
        conditional_pd: grade.rate().ok(),
        likelihood_ratio: (grade.defaults() > 0)
            .then(|| odds * grade.non_defaults() as f64 / grade.defaults() as f64),
        breaks_order: false,
    };
    let mut profile: Vec<GradeRisk> = grades.iter().map(risk).collect();
    let mut from_safest: Vec<usize> = (0..grades.len()).filter(|&i| grades[i].obligors() > 0).collect();
    if direction == Direction::HigherIsSafer {
        from_safest.reverse();
    }
    for pair in from_safest.windows(2) {
        profile[pair[1]].breaks_order = profile[pair[1]].conditional_pd < profile[pair[0]].conditional_pd;
    }
    Ok(profile)
}
