//! Concordant and discordant pairs, and the measures of association built on them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Order;
use super::standings::{self, RowStanding};
use crate::{Confidence, Counts, Error, Estimate, Result, check, moments, threads};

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
    /// Of two columns, or else of a table.
    rows: Vec<RowStanding>,
    cells: Vec<Standing>,
    /// The number of observations, and the weighted sums of the other fields.
    total: Standing,
}

impl Concordance {
    /// Counts the pairs of two columns, in O(n log n).
    ///
    /// # Errors
    /// If the columns differ in length, have fewer than two rows or more than 2³¹ − 1, or hold a
    /// value that is not finite.
    pub fn new(x: &[f64], y: &[f64]) -> Result<Self> {
        check::same_length("x", x, "y", y)?;
        check::at_most("rows", x.len(), i32::MAX as u64)?;
        let (by_x, by_y) = rayon::join(|| Order::new("x", x), || Order::new("y", y));
        let (by_x, by_y, n) = (by_x?, by_y?, x.len() as i64);
        check::at_least("observations", n, 2)?;
        let rows = standings::of_rows(&by_x, &by_y);
        let add = |[net, x, y]: [i64; 3], row: &RowStanding| {
            [net + i64::from(row.net), x + i64::from(row.tied_x), y + i64::from(row.tied_y)]
        };
        let [net, tied_x, tied_y] = rows.iter().fold([0; 3], add);
        let total = Standing {
            weight: n as f64,
            net: net as f64,
            untied_x: (n * n - tied_x) as f64,
            untied_y: (n * n - tied_y) as f64,
        };
        Ok(Self { rows, cells: Vec::new(), total })
    }

    /// Counts the pairs of a table whose rows are the classes of x and whose columns are those
    /// of y, both ascending.
    ///
    /// # Errors
    /// If the rows differ in length, or the table holds fewer than two or more than 10¹² observations.
    pub fn from_table(table: &[impl AsRef<[u64]>]) -> Result<Self> {
        let table: Vec<&[u64]> = table.iter().map(AsRef::as_ref).collect();
        table.iter().try_for_each(|row| check::same_length("the first row", table[0], "a later row", row))?;
        let n = table.iter().copied().flatten().fold(0, |sum: u64, &count| sum.saturating_add(count));
        check::at_most("observations", n, Counts::MAX_OBLIGORS)?;
        check::at_least("observations", n, 2)?;
        let columns: Vec<u64> = (0..table[0].len()).map(|j| table.iter().map(|row| row[j]).sum()).collect();
        let mut cells = Vec::new();
        for (row, nets) in table.iter().zip(standings::of_cells(&table)) {
            let untied_x = (n - row.iter().sum::<u64>()) as f64;
            cells.extend(row.iter().zip(nets).zip(&columns).map(|((&count, net), column)| Standing {
                weight: count as f64,
                net: net as f64,
                untied_x,
                untied_y: (n - column) as f64,
            }));
        }
        let sum = |field: fn(&Standing) -> f64| moments::sum(cells.iter().map(|s| s.weight * field(s)));
        let total = Standing {
            weight: n as f64,
            net: sum(|s| s.net),
            untied_x: sum(|s| s.untied_x),
            untied_y: sum(|s| s.untied_y),
        };
        Ok(Self { rows: Vec::new(), cells, total })
    }

    fn standing(&self, row: &RowStanding) -> Standing {
        let n = self.total.weight;
        Standing {
            weight: 1.0,
            net: row.net.into(),
            untied_x: n - f64::from(row.tied_x),
            untied_y: n - f64::from(row.tied_y),
        }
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
        let influence = self.influence(measure)?;
        let square = |s: Standing| s.weight * influence(s).powi(2);
        let block = |rows: &[RowStanding]| moments::sum(rows.iter().map(|row| square(self.standing(row))));
        let blocks = threads::map(self.rows.chunks(standings::SHARE), block);
        let squares = moments::sum(blocks.into_iter().chain(self.cells.iter().copied().map(square)));
        let (name, error) = (measure.to_string(), squares.sqrt());
        Ok(Estimate::normal(&name, self.value(measure)?, error, confidence, "delta method")?
            .within(-1.0, 1.0))
    }

    /// The derivative of a measure in each row's weight, from which covariances follow.
    ///
    /// # Errors
    /// As [`Self::value`].
    #[doc(hidden)]
    pub fn influences(&self, measure: Association) -> Result<impl Iterator<Item = f64>> {
        let (influence, mut by_row) = (self.influence(measure)?, vec![0.0; self.rows.len()]);
        self.rows.iter().for_each(|row| by_row[row.row as usize] = influence(self.standing(row)));
        Ok(by_row.into_iter())
    }

    fn influence(&self, measure: Association) -> Result<impl Fn(Standing) -> f64> {
        let (pairs, value, total) = (self.ordered_pairs(measure)?, self.value(measure)?, self.total);
        Ok(move |s: Standing| {
            let share_of_pairs = match measure {
                Association::KendallTauA => 1.0 / total.weight,
                Association::KendallTauB => (s.untied_x / total.untied_x + s.untied_y / total.untied_y) / 2.0,
                Association::SomersOverPairsUntiedInX => s.untied_x / total.untied_x,
                Association::SomersOverPairsUntiedInY => s.untied_y / total.untied_y,
            };
            2.0 * (s.net / pairs - value * share_of_pairs)
        })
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
