//! The measures of the best single cut-off: Kolmogorov-Smirnov, Pietra, Bayesian error rate.

use std::f64::consts::SQRT_2;

use cv_core::dist::special::kolmogorov_tail;
use cv_core::{Alternative, Probability, Result, TestResult};

use crate::Roc;
use crate::steps::{EXACT_LIMIT, Step, caught, gap, gap_range};

impl Roc {
    /// The Kolmogorov-Smirnov statistic, max |hit rate − false alarm rate|, from 0 to 1.
    ///
    /// It is as large for an inverted model as for the right one.
    ///
    /// ```
    /// # use cv_core::{Alternative, Counts, Direction};
    /// let grades = [Counts::new(100, 0)?, Counts::new(110, 10)?];
    /// let roc = cv_discrim::Roc::from_grades(&grades, Direction::HigherIsRiskier)?;
    /// assert_eq!(roc.ks(), 0.5);
    /// assert!(roc.ks_test(Alternative::Greater)?.p_value < 0.01);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn ks(&self) -> f64 {
        distance(gap_range(&self.steps, self.total), Alternative::TwoSided) as f64 / self.pairs()
    }

    /// The Pietra index, √2/4 times [`Self::ks`] (Basel Committee 2005, section III).
    pub fn pietra_index(&self) -> f64 {
        SQRT_2 / 4.0 * self.ks()
    }

    /// The smallest share of wrong decisions that a cut-off can reach:
    /// min p·(1 − hit rate) + (1 − p)·false alarm rate, where p is the population's default rate.
    ///
    /// Source: Basel Committee 2005, section III.
    ///
    /// ```
    /// # use cv_core::{Counts, Direction, Probability};
    /// let grades = [Counts::new(100, 0)?, Counts::new(110, 10)?];
    /// let roc = cv_discrim::Roc::from_grades(&grades, Direction::HigherIsRiskier)?;
    /// assert_eq!(roc.bayesian_error_rate(Probability::new(0.5)?), (1.0 - roc.ks()) / 2.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn bayesian_error_rate(&self, default_rate: Probability) -> f64 {
        let (p, total) = (default_rate.get(), self.total);
        let error = |so_far: Step| {
            p * (total.defaults - so_far.defaults) as f64 / total.defaults as f64
                + (1.0 - p) * so_far.others as f64 / total.others as f64
        };
        caught(&self.steps).map(error).fold(p, f64::min)
    }

    /// The two-sample Kolmogorov-Smirnov test; `Greater` means that defaulters rank as riskier.
    ///
    /// Up to 1,000 obligors the p-value is exact, given the ties. Beyond, it is Smirnov's limit,
    /// which is conservative on tied scores and on grades. The result records which.
    ///
    /// # Errors
    /// Never on a valid [`Roc`]; the signature is that of every test.
    pub fn ks_test(&self, alternative: Alternative) -> Result<TestResult> {
        let observed = distance(gap_range(&self.steps, self.total), alternative);
        let (statistic, n) = (observed as f64 / self.pairs(), self.counts().obligors());
        let (p_value, method) = if n <= EXACT_LIMIT {
            (self.exact_tail(observed, alternative), "exact, given the ties")
        } else {
            (limit_tail(statistic * (self.pairs() / n as f64).sqrt(), alternative), "asymptotic")
        };
        Ok(TestResult::new("Kolmogorov-Smirnov test", statistic, p_value, alternative)?
            .described("defaulters and non-defaulters have one distribution of scores", method))
    }

    /// Deals the outcomes at random down the ranking, and collects the paths that reach `observed`.
    fn exact_tail(&self, observed: i128, alternative: Alternative) -> f64 {
        let (m, n) = (self.total.defaults as usize, self.counts().obligors() as usize);
        let mut chance = vec![0.0; m + 2];
        chance[0] = 1.0;
        let (mut dealt, mut reached) = (0, 0.0);
        for step in &self.steps {
            for _ in 0..step.defaults + step.others {
                for defaults in (0..=m.min(dealt)).rev() {
                    let moved = chance[defaults] * ((m - defaults) as f64 / (n - dealt) as f64).min(1.0);
                    chance[defaults] -= moved;
                    chance[defaults + 1] += moved;
                }
                dealt += 1;
            }
            for (defaults, chance) in chance.iter_mut().enumerate().take(m.min(dealt) + 1) {
                let gap =
                    gap(Step { defaults: defaults as u64, others: (dealt - defaults) as u64 }, self.total);
                if distance((gap, gap), alternative) >= observed {
                    reached += std::mem::take(chance);
                }
            }
        }
        reached
    }
}

pub(crate) fn distance((low, high): (i128, i128), alternative: Alternative) -> i128 {
    match alternative {
        Alternative::Greater => high,
        Alternative::Less => -low,
        _ => high.max(-low),
    }
}

/// The chance that a Brownian bridge reaches `x`.
fn limit_tail(x: f64, alternative: Alternative) -> f64 {
    if alternative == Alternative::TwoSided { kolmogorov_tail(x) } else { (-2.0 * x * x).exp() }
}
