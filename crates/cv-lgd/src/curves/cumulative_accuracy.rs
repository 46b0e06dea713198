//! The cumulative LGD accuracy ratio.

use std::fmt;

use cv_core::ranks::Order;
use cv_core::{Error, Result, show};
use serde::{Deserialize, Serialize};

use crate::Sample;
use cv_core::Curve;

/// The cumulative LGD accuracy ratio (CLAR) and its curve.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CumulativeAccuracy {
    /// Against k/n, the share of all facilities that are among both the k highest predictions and
    /// the k highest outcomes.
    pub curve: Curve,
    /// Twice the area under the curve.
    pub ratio: f64,
}

/// How far the facilities with the highest predictions are those with the highest outcomes.
///
/// Each distinct prediction is a pool, and outcomes are ranked into pools of the same sizes. Equal
/// outcomes that span a boundary are shared out in proportion, so the order of rows is irrelevant.
/// A perfect ranking gives 1, and **a random one at least ⅔**: more, the fewer the pools.
///
/// # Errors
/// If either column is constant.
///
/// ```
/// let sample = cv_lgd::Sample::new(&[0.2, 0.2, 0.7, 0.7], &[0.0, 0.8, 0.3, 1.0])?;
/// assert_eq!(cv_lgd::cumulative_accuracy(sample)?.ratio, 0.75);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn cumulative_accuracy(sample: Sample<'_>) -> Result<CumulativeAccuracy> {
    let pools = Order::new("predicted", sample.predicted())?;
    let outcomes = Order::new("realised", sample.realised())?;
    if pools.groups().len() < 2 || outcomes.groups().len() < 2 {
        let reason = "the predictions or the realised values do not vary";
        return Err(Error::undefined("the cumulative LGD accuracy ratio", reason));
    }
    let (levels, n) = (outcomes.dense_ranks(), sample.len() as f64);
    let sizes: Vec<usize> = outcomes.groups().map(<[u32]>::len).collect();
    // `edge` is the level of the k-th highest outcome; `above` and `taken_above` count beyond it.
    let (mut k, mut edge, mut above, mut taken_above) = (0, sizes.len() - 1, 0, 0);
    let (mut taken, mut points) = (vec![0; sizes.len()], vec![(0.0, 0.0)]);
    for pool in pools.groups().rev() {
        for level in pool.iter().map(|&row| levels[row as usize] as usize) {
            taken[level] += 1;
            taken_above += usize::from(level > edge);
        }
        k += pool.len();
        while above + sizes[edge] < k {
            (above, taken_above, edge) = (above + sizes[edge], taken_above + taken[edge], edge - 1);
        }
        let shared = taken[edge] as f64 * (k - above) as f64 / sizes[edge] as f64;
        points.push((k as f64 / n, (taken_above as f64 + shared) / n));
    }
    let curve = Curve::new(points);
    Ok(CumulativeAccuracy { ratio: (2.0 * curve.area()).min(1.0), curve })
}

impl fmt::Display for CumulativeAccuracy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cumulative LGD accuracy ratio {}", show::number(self.ratio))
    }
}
