//! Concordant and discordant pairs, and the measures of association built on them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Order;
use crate::{Confidence, Counts, Error, Estimate, Result, check, moments};

/// A measure of the form (concordant − discordant pairs)/(a number of pairs).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Association {
    /// Kendall's τ-a: over all pairs.
    KendallTauA,
    /// Kendall's τ-b: over the geometric mean of the pairs that differ in x and in y.
    KendallTauB,
    /// Somers' D over the pairs that differ in x. With a prediction as x, it is 2·gAUC − 1.
    SomersOverPairsUntiedInX,
    /// Somers' D over the pairs that differ in y. With defaults as y, it is the accuracy ratio.
    SomersOverPairsUntiedInY,
}

impl fmt::Display for Association {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::KendallTauA => "Kendall's tau-a",
            Self::KendallTauB => "Kendall's tau-b",
            Self::SomersOverPairsUntiedInX => "Somers' D over pairs untied in x",
            Self::SomersOverPairsUntiedInY => "Somers' D over pairs untied in y",
        })
    }
}

/// How one observation, or each one in a cell of a table, stands to all the others.
#[derive(Debug, Clone, Copy, Default)]
struct Standing {
    weight: f64,
    /// Concordant minus discordant partners.
    net: f64,
    untied_x: f64,
    untied_y: f64,
}

/// The pairs of a sample of (x, y), counted once for every measure of [`Association`].
///
/// ```
/// use cv_core::ranks::{Association, Concordance};
///
/// let pairs = Concordance::new(&[1.0, 2.0, 3.0, 4.0], &[1.0, 3.0, 2.0, 4.0])?;
/// assert_eq!(pairs.value(Association::KendallTauA)?, (5.0 - 1.0) / 6.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Concordance {
    standings: Vec<Standing>,
    /// The number of observations, and the weighted sums of the other fields.
    total: Standing,
}

impl Concordance {
    /// Counts the pairs of two columns, in O(n log n).
    ///
    /// # Errors
    /// If the columns differ in length, have fewer than two rows, or hold a value that is not finite.
    pub fn new(x: &[f64], y: &[f64]) -> Result<Self> {
        check::same_length("x", x, "y", y)?;
        let (by_x, by_y) = rayon::join(|| Order::new("x", x), || Order::new("y", y));
        Self::count(&by_x?, &by_y?, |_| 1)
    }

    /// Counts the pairs of a table whose rows are the classes of x and whose columns are those
    /// of y, both ascending.
    ///
    /// # Errors
    /// If the rows differ in length, or the table holds fewer than two or more than 10¹² observations.
    pub fn from_table(table: &[impl AsRef<[u64]>]) -> Result<Self> {
        let (mut x, mut y, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for (i, row) in table.iter().enumerate() {
            check::same_length("the first row", table[0].as_ref(), "a later row", row.as_ref())?;
            for (j, &count) in row.as_ref().iter().enumerate() {
                x.push(i as f64);
                y.push(j as f64);
                weights.push(count);
            }
        }
        let total = weights.iter().fold(0, |sum: u64, &count| sum.saturating_add(count));
        check::at_most("observations", total, Counts::MAX_OBLIGORS)?;
        Self::count(&Order::new("x", &x)?, &Order::new("y", &y)?, |cell| weights[cell as usize] as i64)
    }

    /// Sweeps up x, with the y seen so far in a Fenwick tree.
    fn count(by_x: &Order, by_y: &Order, weight: impl Fn(u32) -> i64) -> Result<Self> {
        let weigh = |rows: &[u32]| rows.iter().map(|&row| weight(row)).sum::<i64>();
        let n = weigh(by_x.rows());
        check::at_least("observations", n, 2)?;
        let y_rank = by_y.dense_ranks();
        let mut y_below = vec![0];
        y_below.extend(by_y.groups().scan(0, |below, group| {
            *below += weigh(group);
            Some(*below)
        }));

        let mut standings = vec![Standing::default(); y_rank.len()];
        let mut seen = Fenwick::new(by_y.groups().len());
        for group in by_x.groups() {
            // With b(S) = those of S below in y minus those above,
            // net = b(lower x) − b(higher x) = b(lower x) + b(lower or equal x) − b(all).
            let ranked = || group.iter().map(|&row| (row, y_rank[row as usize] as usize));
            ranked().for_each(|(row, y)| standings[row as usize].net = seen.balance(y) as f64);
            ranked().for_each(|(row, y)| seen.add(y, weight(row)));
            let untied_x = (n - weigh(group)) as f64;
            for (row, y) in ranked() {
                let (below, above) = (y_below[y], n - y_below[y + 1]);
                let standing = &mut standings[row as usize];
                let net = standing.net + (seen.balance(y) - (below - above)) as f64;
                *standing =
                    Standing { weight: weight(row) as f64, net, untied_x, untied_y: (below + above) as f64 };
            }
        }
        let sum = |field: fn(&Standing) -> f64| moments::sum(standings.iter().map(|s| s.weight * field(s)));
        let total = Standing {
            weight: n as f64,
            net: sum(|s| s.net),
            untied_x: sum(|s| s.untied_x),
            untied_y: sum(|s| s.untied_y),
        };
        Ok(Self { standings, total })
    }

    /// The number of observations.
    pub fn observations(&self) -> u64 {
        self.total.weight as u64
    }

    /// The value of a measure.
    ///
    /// # Errors
    /// If its denominator has no pairs, because x or y is constant.
    pub fn value(&self, measure: Association) -> Result<f64> {
        Ok((self.total.net / self.ordered_pairs(measure)?).clamp(-1.0, 1.0))
    }

    /// A measure with its asymptotic standard error (Goodman and Kruskal 1972), which does not
    /// assume independence of x and y, and a normal interval cut to [−1, 1].
    ///
    /// # Errors
    /// As [`Self::value`].
    pub fn estimate(&self, measure: Association, confidence: Confidence) -> Result<Estimate> {
        let squares = self.influences(measure)?.zip(&self.standings).map(|(i, s)| s.weight * i * i);
        let (name, error) = (measure.to_string(), moments::sum(squares).sqrt());
        Ok(Estimate::normal(&name, self.value(measure)?, error, confidence, "delta method")?
            .within(-1.0, 1.0))
    }

    /// The derivative of a measure in each row's weight, from which covariances follow.
    ///
    /// # Errors
    /// As [`Self::value`].
    #[doc(hidden)]
    pub fn influences(&self, measure: Association) -> Result<impl Iterator<Item = f64>> {
        let (pairs, value, total) = (self.ordered_pairs(measure)?, self.value(measure)?, self.total);
        Ok(self.standings.iter().map(move |s| {
            let share_of_pairs = match measure {
                Association::KendallTauA => 1.0 / total.weight,
                Association::KendallTauB => (s.untied_x / total.untied_x + s.untied_y / total.untied_y) / 2.0,
                Association::SomersOverPairsUntiedInX => s.untied_x / total.untied_x,
                Association::SomersOverPairsUntiedInY => s.untied_y / total.untied_y,
            };
            2.0 * (s.net / pairs - value * share_of_pairs)
        }))
    }

    /// The denominator, with each pair counted from both ends as in `net`.
    fn ordered_pairs(&self, measure: Association) -> Result<f64> {
        let Standing { weight: n, untied_x, untied_y, .. } = self.total;
        let pairs = match measure {
            Association::KendallTauA => n * (n - 1.0),
            Association::KendallTauB => (untied_x * untied_y).sqrt(),
            Association::SomersOverPairsUntiedInX => untied_x,
            Association::SomersOverPairsUntiedInY => untied_y,
        };
        if pairs > 0.0 {
            return Ok(pairs);
        }
        Err(Error::undefined(measure.to_string(), "one of the two variables is constant"))
    }
}

/// Weights by rank, with prefix sums in O(log n).
struct Fenwick {
    tree: Vec<i64>,
    at: Vec<i64>,
    total: i64,
}

impl Fenwick {
    fn new(ranks: usize) -> Self {
        Self { tree: vec![0; ranks], at: vec![0; ranks], total: 0 }
    }

    fn add(&mut self, rank: usize, weight: i64) {
        self.at[rank] += weight;
        self.total += weight;
        let mut node = rank;
        while node < self.tree.len() {
            self.tree[node] += weight;
            node |= node + 1;
        }
    }

    /// The weight below `rank` minus the weight above it.
    fn balance(&self, rank: usize) -> i64 {
        let (mut below, mut end) = (0, rank);
        while end > 0 {
            below += self.tree[end - 1];
            end &= end - 1;
        }
        2 * below + self.at[rank] - self.total
    }
}
