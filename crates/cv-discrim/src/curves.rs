//! The ROC and CAP curves as points.

use cv_core::Curve;

use crate::Roc;
use crate::steps::{Step, caught};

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
        Curve::new([(0.0, 0.0)].into_iter().chain(points).collect())
    }
}
