//! Bootstrap intervals and tests of the measures of discrimination.

use std::fmt;

use cv_core::simulate::Simulation;
use cv_core::{Alternative, Confidence, Estimate, Result, TestResult, check, show};
use serde::{Deserialize, Serialize};

use crate::Roc;
use crate::auc::two_of_each;
use crate::kolmogorov_smirnov::distance;
use crate::steps::{Step, gap_range, twice_u};

/// A measure of discrimination to resample.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Measure {
    /// [`Roc::auc`].
    Auc,
    /// [`Roc::accuracy_ratio`].
    AccuracyRatio,
    /// [`Roc::ks`], whose replicates lean upward because it is a maximum.
    Ks,
}

impl Measure {
    fn of(self, steps: &[Step], total: Step) -> f64 {
        let pairs = total.defaults as f64 * total.others as f64;
        match self {
            Self::Auc => twice_u(steps) as f64 / (2.0 * pairs),
            Self::AccuracyRatio => twice_u(steps) as f64 / pairs - 1.0,
            Self::Ks => distance(gap_range(steps, total), Alternative::TwoSided) as f64 / pairs,
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auc => "AUC",
            Self::AccuracyRatio => "Accuracy ratio",
            Self::Ks => "Kolmogorov-Smirnov statistic",
        })
    }
}

impl Roc {
    /// A measure with its percentile interval. Defaulters and non-defaulters are resampled
    /// apart, so every replicate has both; nothing is sorted again.
    ///
    /// # Errors
    /// With only one defaulter or one non-defaulter.
    ///
    /// ```
    /// # use cv_core::{simulate::Simulation, Alternative, Confidence, Counts, Direction};
    /// # use cv_discrim::{Measure, Roc};
    /// let roc = Roc::from_grades(&[Counts::new(500, 5)?, Counts::new(500, 45)?], Direction::HigherIsRiskier)?;
    /// let simulation = Simulation::new(2000, 1)?;
    /// assert!(roc.bootstrap_estimate(Measure::Auc, Confidence::default(), simulation)?.interval.contains(0.7));
    /// assert!(roc.bootstrap_test(Measure::Auc, 0.8, Alternative::Less, simulation)?.p_value < 0.01);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn bootstrap_estimate(
        &self,
        measure: Measure,
        confidence: Confidence,
        simulation: Simulation,
    ) -> Result<Estimate> {
        let (value, replicates) =
            (measure.of(&self.steps, self.total), self.replicates(measure, simulation)?);
        simulation.percentile_estimate(&measure.to_string(), value, &replicates, confidence)
    }

    /// Tests that a measure equals `null`, against replicates that are moved to centre on it
    /// (Djurovic 2025, §9.17). The two-sided p-value is twice the smaller tail.
    ///
    /// # Errors
    /// As [`Self::bootstrap_estimate`], and unless `null` is from −1 to 1.
    pub fn bootstrap_test(
        &self,
        measure: Measure,
        null: f64,
        alternative: Alternative,
        simulation: Simulation,
    ) -> Result<TestResult> {
        check::that("null", null, null.abs() <= 1.0, "from -1 to 1")?;
        let value = measure.of(&self.steps, self.total);
        let centred: Vec<f64> =
            self.replicates(measure, simulation)?.iter().map(|r| r - value + null).collect();
        Ok(simulation.test("Bootstrap test", value, &centred, alternative)?.described(
            alternative.null(&measure.to_string(), show::number(null)),
            format!("centred stratified bootstrap, {simulation}"),
        ))
    }

    fn replicates(&self, measure: Measure, simulation: Simulation) -> Result<Vec<f64>> {
        two_of_each(self.counts())?;
        let (bad, good): (Vec<f64>, Vec<f64>) =
            self.steps.iter().map(|s| (s.defaults as f64, s.others as f64)).unzip();
        let scratch = || (vec![0; bad.len()], vec![0; bad.len()], Vec::new());
        let replicates = simulation.run_with(scratch, |(defaults, others, steps), stream| {
            stream.multinomial(self.total.defaults, &bad, defaults)?;
            stream.multinomial(self.total.others, &good, others)?;
            steps.clear();
            steps.extend(
                defaults.iter().zip(others).map(|(&defaults, &mut others)| Step { defaults, others }),
            );
            Ok(measure.of(steps, self.total))
        });
        replicates.into_iter().collect()
    }
}
