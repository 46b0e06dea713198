//! The sorted order of a sample, and its ties.

use super::{map_sorted, to_key};
use crate::{Result, check, pages};

/// A sample's rows in ascending order of value, cut into groups of equal values.
#[derive(Debug, Clone)]
pub struct Order {
    rows: Vec<u32>,
    /// Where each group starts in `rows`, and at the end the number of rows.
    starts: Vec<u32>,
}

impl Order {
    /// Sorts `values`, which errors call `argument`. Equal values keep their order.
    ///
    /// # Errors
    /// If a value is not finite, or there are 2³² or more.
    pub fn new(argument: &'static str, values: &[f64]) -> Result<Self> {
        check::all_finite(argument, values)?;
        check::at_most("rows", values.len(), u32::MAX.into())?;
        let split = |[part]: [&[(u64, u32)]; 1]| {
            let sizes: Vec<u32> = part.chunk_by(|a, b| a.0 == b.0).map(|tied| tied.len() as u32).collect();
            (part.iter().map(|item| item.1).collect::<Vec<u32>>(), sizes)
        };
        let parts = map_sorted(values.len(), 1, |row| (0, 0, (to_key(values[row]), row as u32)), split);
        let (mut rows, mut starts) =
            (pages::with_capacity(values.len()), pages::with_capacity(values.len() + 1));
        starts.push(0);
        for (part, sizes) in parts.into_iter().flatten() {
            let mut end = rows.len() as u32;
            starts.extend(sizes.into_iter().map(|size| {
                end += size;
                end
            }));
            rows.extend(part);
        }
        Ok(Self { rows, starts })
    }

    /// The rows, ascending by value.
    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// The rows of each distinct value, ascending.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = &[u32]> + DoubleEndedIterator + Clone {
        self.starts.windows(2).map(|ends| &self.rows[ends[0] as usize..ends[1] as usize])
    }

    /// For each row, the number of distinct values below its own.
    pub fn dense_ranks(&self) -> Vec<u32> {
        let mut ranks = vec![0; self.rows.len()];
        for (group, rank) in self.groups().zip(0..) {
            group.iter().for_each(|&row| ranks[row as usize] = rank);
        }
        ranks
    }

    /// For each row, its rank from 1, averaged over ties.
    pub fn mid_ranks(&self) -> Vec<f64> {
        let mut ranks = vec![0.0; self.rows.len()];
        for (group, &start) in self.groups().zip(&self.starts) {
            let rank = f64::from(start) + (group.len() as f64 + 1.0) / 2.0;
            group.iter().for_each(|&row| ranks[row as usize] = rank);
        }
        ranks
    }
}

/// Ranks from 1, where tied values share the mean of their ranks.
///
/// # Errors
/// If a value is not finite, or there are 2³² or more.
///
/// ```
/// assert_eq!(cv_core::ranks::mid_ranks(&[0.3, 0.1, 0.3])?, [2.5, 1.0, 2.5]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn mid_ranks(values: &[f64]) -> Result<Vec<f64>> {
    Ok(Order::new("values", values)?.mid_ranks())
}
