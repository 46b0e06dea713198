//! How a sample's rows were drawn: their weights, and the obligors that they belong to.
//!
//! The methods that take a [`Sampling`] treat obligors as independent, and the rows of one obligor as
//! dependent in any way. That covers several facilities of one obligor and overlapping outcome windows.

mod mean;
mod obligors;
mod sums;

use std::sync::Arc;

pub use self::mean::Mean;
use self::obligors::{Batch, Obligors};
#[doc(hidden)]
pub use self::sums::{Row, Sums, by_row};
use crate::{Counts, Error, Result, check, moments, threads};

crate::worded_enum! {
    /// What a row's weight means.
    #[derive(Default)]
    WeightKind {
        /// The row was drawn to stand for this many of the population. Only the ratios of weights matter.
        #[default]
        Sampling => "sampling",
        /// The row occurs this many times, so results are those of the repeated rows.
        Frequency => "frequency",
    }
}

/// The weights and obligors of some rows.
///
/// ```
/// use cv_core::sampling::{Sampling, WeightKind};
///
/// let sampling = Sampling::independent(3).weighted(&[1.0, 1.0, 2.0], WeightKind::Sampling)?.by_obligor(&[7, 7, 8])?;
/// assert_eq!(sampling.mean(&[0.0, 1.0, 1.0])?.value, 0.75);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Sampling<'a> {
    rows: usize,
    weights: Option<(&'a [f64], WeightKind)>,
    has_ids: bool,
    /// None if no id repeats.
    obligors: Option<Arc<Obligors>>,
}

impl<'a> Sampling<'a> {
    /// Rows of equal weight, each its own obligor.
    pub fn independent(rows: usize) -> Self {
        Self { rows, weights: None, has_ids: false, obligors: None }
    }

    /// Gives each row a weight. A row of weight 0 counts for nothing.
    ///
    /// # Errors
    /// Unless there is one weight a row, each 0 or from 10⁻⁵⁰ to 10⁵⁰, and not all 0. Frequency weights
    /// must be whole numbers that sum to at most 10¹².
    pub fn weighted(self, weights: &'a [f64], kind: WeightKind) -> Result<Self> {
        self.check_rows("weights", weights)?;
        let is_usable = |weight: f64| (weight == 0.0) | (1e-50..=1e50).contains(&weight);
        check::all("weights", weights, is_usable, "0, or a positive number from 1e-50 to 1e50")?;
        if weights.iter().all(|&weight| weight == 0.0) {
            return Err(Error::invalid(
                "weights",
                format!("all {} are 0, from the first row on", weights.len()),
            ));
        }
        if kind == WeightKind::Frequency {
            check::all(
                "weights",
                weights,
                |weight| weight.fract() == 0.0,
                "a whole number, as it counts rows",
            )?;
            check::at_most(
                "rows in all",
                moments::sum(weights.iter().copied()) as u64,
                Counts::MAX_OBLIGORS,
            )?;
        }
        Ok(Self { weights: Some((weights, kind)), ..self })
    }

    /// Says which rows belong to one obligor. The copies of a row with a frequency weight share its id.
    ///
    /// # Errors
    /// Unless there is one id a row, and there are fewer than 2³² rows.
    pub fn by_obligor(self, ids: &[u64]) -> Result<Self> {
        self.check_rows("ids", ids)?;
        Ok(Self { has_ids: true, obligors: Obligors::new(ids).map(Arc::new), ..self })
    }

    /// The same weights, with every row and every copy of one taken as an obligor of its own.
    #[must_use]
    pub fn ignoring_obligors(&self) -> Self {
        Self { has_ids: false, obligors: None, ..*self }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The weights, if there are any.
    #[inline]
    pub fn weights(&self) -> Option<&'a [f64]> {
        self.weights.map(|weights| weights.0)
    }

    /// What the weights mean, if there are any.
    #[inline]
    pub fn kind(&self) -> Option<WeightKind> {
        self.weights.map(|weights| weights.1)
    }

    /// A row's weight; 0 beyond the weights.
    #[inline]
    pub fn weight(&self, row: usize) -> f64 {
        self.weights.map_or(1.0, |(weights, _)| weights.get(row).copied().unwrap_or(0.0))
    }

    /// How many observations a row is: its frequency weight, or else 1 unless its weight is 0.
    #[inline]
    pub fn copies(&self, row: usize) -> f64 {
        match self.kind() {
            Some(WeightKind::Sampling) => f64::from(self.weight(row) > 0.0),
            _ => self.weight(row),
        }
    }

    /// Whether some obligor has several rows, or several copies of one.
    pub fn repeats(&self) -> bool {
        let has_copies = |(weights, kind): (&[f64], _)| {
            kind == WeightKind::Frequency && weights.iter().any(|&copies| copies > 1.0)
        };
        self.obligors.is_some() || self.has_ids && self.weights.is_some_and(has_copies)
    }

    /// Whether the observations are independent and of equal weight, as the classical tests assume.
    pub fn is_simple(&self) -> bool {
        self.kind() != Some(WeightKind::Sampling) && !self.repeats()
    }

    /// Refuses a column that has not one value a row, and more rows than 32 bits can number.
    #[doc(hidden)]
    pub fn check_rows<T>(&self, argument: &'static str, values: &[T]) -> Result<()> {
        if values.len() == self.rows {
            return check::at_most("rows", self.rows, u32::MAX.into());
        }
        Err(Error::LengthMismatch {
            argument,
            len: values.len(),
            other: "the sampling",
            other_len: self.rows,
        })
    }

    /// Each row's fold from 0 to `folds` − 1. An obligor's rows share one, and the obligors with a default are
    /// spread evenly. The deal has no randomness, so a rerun gives the same folds.
    ///
    /// # Errors
    /// Unless there is one outcome a row, and there are two folds or more.
    pub fn folds(&self, folds: u8, defaulted: &[bool]) -> Result<Vec<u8>> {
        self.check_rows("defaulted", defaulted)?;
        check::at_least("folds", folds, 2)?;
        let (mut of_row, mut dealt) = (vec![0; self.rows], [0_usize; 2]);
        let mut deal = |rows: &[u32]| {
            let count = &mut dealt[usize::from(rows.iter().any(|&row| defaulted[row as usize]))];
            // Each round starts at another fold, so that a pattern in the rows' order favours none.
            let (round, folds) = ((*count / usize::from(folds)) as u64, usize::from(folds));
            let fold = (*count + (round.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize) % folds;
            rows.iter().for_each(|&row| of_row[row as usize] = fold as u8);
            *count += 1;
        };
        match &self.obligors {
            Some(obligors) => obligors.batches.iter().flat_map(|batch| batch.each()).for_each(deal),
            None => (0..self.rows as u32).for_each(|row| deal(&[row])),
        }
        Ok(of_row)
    }

    /// Calls `visit` with each obligor's rows, and returns the state of each batch of obligors. Neither the batches
    /// nor their order depend on the number of threads.
    #[doc(hidden)]
    pub fn fold_obligors<R: Copy, T: Send>(
        &self,
        read: impl Fn(usize) -> R + Sync + Copy,
        empty: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, &mut [R]) + Sync,
    ) -> Vec<T> {
        const BLOCK: usize = 1 << 18;
        let of_rows = |block: usize| {
            let mut state = empty();
            (block * BLOCK..self.rows.min((block + 1) * BLOCK))
                .for_each(|row| visit(&mut state, &mut [read(row)]));
            state
        };
        let of_obligors = |batch: &Batch| {
            let (mut state, mut fetched) = (empty(), Vec::new());
            for (rows, sizes) in batch.pieces() {
                fetched.clear();
                fetched.extend(rows.iter().map(move |&row| read(row as usize)));
                let mut rest = &mut fetched[..];
                sizes
                    .iter()
                    .filter_map(|&size| rest.split_off_mut(..size as usize))
                    .for_each(|own| visit(&mut state, own));
            }
            state
        };
        match &self.obligors {
            Some(obligors) => threads::map(&obligors.batches, of_obligors),
            None => threads::map(0..self.rows.div_ceil(BLOCK), of_rows),
        }
    }

    /// Kish's number of equal obligors that the rows are worth, if an obligor's rows say no more than one does.
    pub fn effective_obligors(&self) -> f64 {
        self.sums(1, |_| 0, by_row(|_| ()), |_| [1.0])[0].effective(0)
    }
}
