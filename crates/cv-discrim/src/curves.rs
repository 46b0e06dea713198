//! The ROC and CAP curves as points.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Roc;
use crate::steps::{Step, caught};

/// A curve from (0, 0) to (1, 1), straight between its points.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    /// The points (x, y), from the riskiest cut-off.
    pub points: Vec<(f64, f64)>,
}

impl Curve {
    /// The area under the curve.
    pub fn area(&self) -> f64 {
        cv_core::moments::sum(self.points.windows(2).map(|p| (p[1].0 - p[0].0) * (p[0].1 + p[1].1) / 2.0))
    }

    /// At most 2·`cells` + 2 of the points, for a chart. The line through them strays from the
    /// curve by less than 1/`cells`.
    #[must_use]
    pub fn thinned(&self, cells: usize) -> Self {
        // x + y rises along the curve, so a run with one cell number lies in one small square.
        let cell = |&(x, y): &(f64, f64)| ((x + y) * cells as f64 / 2.0).ceil();
        let runs = self.points.chunk_by(|a, b| cell(a) == cell(b));
        let mut points: Vec<_> = runs.flat_map(|run| [run[0], run[run.len() - 1]]).collect();
        points.dedup();
        Self { points }
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} points, area {}", self.points.len(), cv_core::show::number(self.area()))
    }
}

impl Roc {
    /// The receiver operating characteristic: the hit rate against the false alarm rate.
    ///
    /// ```
    /// # use cv_core::{Counts, Direction};
    /// let grades = [Counts::new(100, 0)?, Counts::new(110, 10)?];
    /// let roc = cv_discrim::Roc::from_grades(&grades, Direction::HigherIsRiskier)?;
    /// assert_eq!(roc.roc_curve().points, [(0.0, 0.0), (0.5, 1.0), (1.0, 1.0)]);
    /// assert_eq!(roc.cap_curve().points[1], (110.0 / 210.0, 1.0));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn roc_curve(&self) -> Curve {
        self.hit_rate_against(|step| step.others)
    }

    /// The cumulative accuracy profile: the hit rate against the share of all obligors.
    pub fn cap_curve(&self) -> Curve {
        self.hit_rate_against(|step| step.defaults + step.others)
    }

    fn hit_rate_against(&self, x: fn(Step) -> u64) -> Curve {
        let (width, height) = (x(self.total) as f64, self.total.defaults as f64);
        let points =
            caught(&self.steps).map(|so_far| (x(so_far) as f64 / width, so_far.defaults as f64 / height));
        Curve { points: [(0.0, 0.0)].into_iter().chain(points).collect() }
    }
}
