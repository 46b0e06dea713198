//! The rank test for a U-shaped relation.

use std::fmt;

use cv_core::dist::Normal;
use cv_core::{Alternative, Error, Result, TestResult, moments, threads};
use serde::{Deserialize, Serialize};

use super::cells::{self, Cell};
use super::tally::{Moments, Tally};
use super::{Binning, Trend, Values};

const NAME: &str = "U-shape test";
/// The search tries the points that part the rows into this many equal shares.
const SHARES: u64 = 20;

/// The evidence that a target changes direction as a factor rises.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UShape {
    /// The first value of the second arm.
    pub turning_point: f64,
    /// The trend statistic z of each arm, positive where the target rises.
    pub arms: [f64; 2],
    /// How many turning points were tried.
    pub candidates: usize,
    /// The test. Its statistic is the z of the weaker arm, positive if it runs as the shape says.
    pub test: TestResult,
}

impl Binning {
    /// Tests for the [`Trend::UShaped`] or [`Trend::InvertedU`] that these options state, by rank
    /// trends; [`Self::spline_test`] is the test of Djurovic 2025, §9.18. The target is `bool` or `f64`; missing and
    /// special values take no part.
    ///
    /// On each side of the turning point z = r·√n, where r correlates the target with the factor's
    /// mid-ranks: for defaults, the Cochran-Armitage test. Both sides must slope as stated, so the
    /// p-value is the larger of their two. Without a stated point, the one with the least p-value
    /// is taken from those at every 5% of the rows, and the p-value is multiplied by their number.
    ///
    /// # Errors
    /// If the trend is no U, or no point leaves each side a bin's least size, two distinct values
    /// and a target that varies. Otherwise as [`Self::fit_continuous`].
    ///
    /// ```
    /// use cv_scorecard::{Binning, Trend};
    ///
    /// let age: Vec<f64> = (0..500).map(|i| f64::from(20 + i / 100 * 10)).collect();
    /// let defaulted: Vec<bool> = (0..500).map(|i| i % 100 < [40, 10, 5, 15, 35][i / 100]).collect();
    /// let shape = Binning::default().trend(Trend::UShaped).u_shape_test(&age, &defaulted)?;
    /// assert_eq!(shape.turning_point, 40.0);
    /// assert!(shape.test.p_value < 0.001);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn u_shape_test(&self, values: &[f64], target: &[impl Copy + Into<f64> + Sync]) -> Result<UShape> {
        self.check(Values::Numbers(values), "target", target)?;
        self.check_turns()?;
        super::fit::check_target(target)?;
        let mut cells = cells::of_moments(values, target);
        cells.retain(|cell| cell.low != cells::MISSING && !self.special_values.contains(&cell.low));
        let splits = match self.turning_point {
            Some(point) => vec![cells.partition_point(|cell| cell.low < point)],
            None => even_splits(&cells),
        };
        let min_rows = self.size.of(values.len() as u64);
        let arms = |&at: &usize| Some((at, [slope(&cells[..at], min_rows)?, slope(&cells[at..], min_rows)?]));
        let tried: Vec<_> = threads::map(&splits, arms).into_iter().flatten().collect();
        let sign = if self.trend == Trend::UShaped { 1.0 } else { -1.0 };
        let weaker = |arms: [f64; 2]| (-sign * arms[0]).min(sign * arms[1]);
        let Some(&(at, arms)) = tried.iter().max_by(|a, b| weaker(a.1).total_cmp(&weaker(b.1))) else {
            let reason = format!("no point has on each side {min_rows} rows in which factor and target vary");
            return Err(Error::undefined(NAME, reason));
        };
        let candidates = tried.len();
        let method = format!("rank trend on each side, Bonferroni's bound over {candidates} turning points");
        let mut test = TestResult::against(NAME, weaker(arms), &Normal, Alternative::Greater)?
            .described("the target is monotonic in the factor", method);
        test.p_value = (test.p_value * candidates as f64).min(1.0);
        Ok(UShape { turning_point: self.turning_point.unwrap_or(cells[at].low), arms, candidates, test })
    }

    pub(super) fn check_turns(&self) -> Result<()> {
        if matches!(self.trend, Trend::UShaped | Trend::InvertedU) {
            return Ok(());
        }
        Err(Error::invalid("trend", format!("it is {}, which has no turning point", self.trend)))
    }
}

/// The cells before which another share of the rows is complete.
fn even_splits(cells: &[Cell<Moments>]) -> Vec<usize> {
    let rows: u64 = cells.iter().map(|cell| cell.tally.rows).sum();
    let mut below = 0;
    let completes = |&at: &usize| {
        let before = below * SHARES / rows;
        below += cells[at - 1].tally.rows;
        below * SHARES / rows > before
    };
    (1..cells.len()).filter(completes).collect()
}

/// The trend statistic of one arm, if it has one.
fn slope(cells: &[Cell<Moments>], min_rows: u64) -> Option<f64> {
    let all = cells.iter().map(|cell| cell.tally).fold(Moments::default(), Moments::pool);
    let (mut products, mut squares) = (moments::Sum::default(), moments::Sum::default());
    for (rank, cell) in cells::centred_ranks(cells) {
        products.add(cell.rows as f64 * rank * (cell.mean - all.mean));
        squares.add(cell.rows as f64 * rank * rank);
    }
    let z = products.total() / (squares.total() * all.squares / all.rows as f64).sqrt();
    (all.rows >= min_rows && z.is_finite()).then_some(z)
}

impl fmt::Display for UShape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n  turning point: {}", self.test, self.turning_point)
    }
}
