//! Points joined by straight lines.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::moments;

/// Points to be joined by straight lines.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Curve {
    /// Each x and y, with x never falling.
    pub points: Vec<(f64, f64)>,
}

impl Curve {
    /// The curve through `points`.
    pub const fn new(points: Vec<(f64, f64)>) -> Self {
        Self { points }
    }

    /// The area between the curve and the x axis.
    pub fn area(&self) -> f64 {
        moments::sum(
            self.points.windows(2).map(|ends| (ends[1].0 - ends[0].0) * ends[0].1.midpoint(ends[1].1)),
        )
    }

    /// At most `points` of the points (but always both ends), for a chart.
    ///
    /// They are spread by distance along the curve, so a long step keeps both its corners. On a
    /// rising curve, a point left out is within 4/(`points` − 2) of a kept one, as a share of each axis.
    ///
    /// ```
    /// let points = (0..10_000).map(f64::from).map(|x| (x, x / 9999.0));
    /// let curve = cv_core::Curve::new(points.collect()).thinned(200);
    /// assert!(curve.points.len() <= 200);
    /// assert_eq!(curve.points.last(), Some(&(9999.0, 1.0)));
    /// ```
    #[must_use]
    pub fn thinned(&self, points: usize) -> Self {
        let all = &self.points;
        if all.len() <= points.max(2) {
            return self.clone();
        }
        let moves =
            || all.windows(2).map(|ends| ((ends[1].0 - ends[0].0).abs(), (ends[1].1 - ends[0].1).abs()));
        let (width, height) = moves().fold((0.0, 0.0), |(x, y), (dx, dy)| (x + dx, y + dy));
        let share = |part: f64, whole: f64| if whole > 0.0 { part / whole } else { 0.0 };
        // The curve is cut into equal stretches, and each keeps its first and its last point.
        let stretches = (points / 2).max(1);
        let (mut kept, mut travelled, mut current) = (vec![0], 0.0, 0);
        for (i, (dx, dy)) in moves().enumerate() {
            travelled += share(dx, width).midpoint(share(dy, height));
            let stretch = ((travelled * stretches as f64) as usize).min(stretches - 1);
            if stretch > current {
                kept.extend([i, i + 1]);
                current = stretch;
            }
        }
        kept.push(all.len() - 1);
        kept.dedup();
        Self { points: kept.into_iter().map(|i| all[i]).collect() }
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a curve of {} points", self.points.len())
    }
}
