//! An unweighted numeric factor that is sorted once, and can then be binned many times.

use cv_core::ranks::{from_key, map_sorted};
use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Error, Result, check};

use super::cells::{self, Cell};
use super::fit::Fitted;
use super::tally::{Defaults, Tally};
use super::{Binning, HeldOut, Values, WeightedBins};

/// The most folds.
const FOLDS: usize = 5;

/// The values of a numeric factor, sorted within each outcome and each of up to five folds.
///
/// ```
/// use cv_scorecard::{Binning, SortedFactor};
///
/// let (binning, values) = (Binning::default().min_rows(1), [1.0, 1.0, 1.0, 2.0, 2.0, 2.0]);
/// let factor = SortedFactor::new(&binning, &values, &[false, false, true, false, true, true], &[0; 6])?;
/// assert!((factor.fit(&binning)?.evidence.bins[0].woe - 2_f64.ln()).abs() < 1e-15);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SortedFactor {
    /// Ranges of values, ascending.
    ranges: Vec<Range>,
    /// The values that no cell may straddle.
    apart: Vec<f64>,
    all: Vec<Cell<Defaults>>,
}

#[derive(Debug, Clone)]
struct Range {
    /// Each fold's non-defaulters.
    good: [Vec<u64>; FOLDS],
    /// The defaulters, each with its fold.
    bad: Vec<(u64, usize)>,
}

fn apart(binning: &Binning) -> Vec<f64> {
    binning
        .special_values
        .iter()
        .chain(&binning.turning_point)
        .chain(binning.cuts.iter().flatten())
        .copied()
        .collect()
}

impl SortedFactor {
    /// Sorts the values for a binning's special values and cuts.
    ///
    /// # Errors
    /// As [`Binning::fit_weighted`], or unless there is one fold a row, from 0 to 4.
    pub fn new(binning: &Binning, values: &[f64], defaulted: &[bool], folds: &[u8]) -> Result<Self> {
        binning.check(Values::Numbers(values), "defaulted", defaulted)?;
        binning.check_stated_turn()?;
        check::same_length("values", values, "folds", folds)?;
        check::at_most("folds", usize::from(folds.iter().copied().fold(0, u8::max)) + 1, FOLDS as u64)?;
        let item = |row: usize| {
            (0, usize::from(folds[row]) + FOLDS * usize::from(defaulted[row]), cells::key(values[row]))
        };
        let range = |lanes: [&[u64]; 2 * FOLDS]| {
            let mut bad: Vec<_> = lanes[FOLDS..]
                .iter()
                .zip(0..)
                .flat_map(|(keys, fold)| keys.iter().map(move |&key| (key, fold)))
                .collect();
            bad.sort();
            Range { good: std::array::from_fn(|fold| lanes[fold].to_vec()), bad }
        };
        let mut factor = Self {
            ranges: map_sorted(values.len(), 1, item, range).swap_remove(0),
            apart: apart(binning),
            all: Vec::new(),
        };
        factor.all = factor.cells(FOLDS);
        Ok(factor)
    }

    /// The cells of all rows but one fold's. Each value with a default is a cell, and so is each run between two such.
    fn cells(&self, left_out: usize) -> Vec<Cell<Defaults>> {
        let (ends, mut cells) = (cells::ends(&self.apart), Vec::with_capacity(self.all.len()));
        for range in &self.ranges {
            let mut good: [&[u64]; FOLDS] =
                std::array::from_fn(|fold| if fold == left_out { &[] } else { &range.good[fold][..] });
            let bad: Vec<u64> = range.bad.iter().filter(|row| row.1 != left_out).map(|row| row.0).collect();
            cells::gather(&mut good, &bad, &ends, &mut cells);
        }
        cells
    }

    /// The rows that are neither missing nor special, ascending, in groups that give the same ROC curve as the values.
    ///
    /// # Errors
    /// If there are more than [`Counts::MAX_OBLIGORS`].
    pub fn quantities(&self, special_values: &[f64]) -> Result<Vec<Counts>> {
        let cells =
            self.all.iter().filter(|cell| cell.low != cells::MISSING && !special_values.contains(&cell.low));
        cells.map(|cell| cell.tally.counts()).collect()
    }

    /// The bins of all rows.
    ///
    /// # Errors
    /// As [`Binning::fit_weighted`], or if the special values or cuts are not those that it was sorted for.
    pub fn fit(&self, binning: &Binning) -> Result<WeightedBins> {
        self.fit_cells(binning, self.all.clone())
    }

    fn fit_cells(&self, binning: &Binning, cells: Vec<Cell<Defaults>>) -> Result<WeightedBins> {
        if apart(binning) != self.apart {
            return Err(Error::invalid(
                "binning",
                "its special values or cuts are not those that the factor was sorted for",
            ));
        }
        let all = cells.iter().fold(Defaults::default(), |all, cell| all.pool(cell.tally));
        super::weighted::check_both_outcomes(all.rows, all.defaults)?;
        let (least, smooths) = (binning.defaults.of(all.defaults), binning.empty_bins != EmptyBins::Refuse);
        let enough = |bin: Defaults| bin.defaults >= least && (smooths || bin.defaults < bin.rows);
        let Fitted { partition, tallies, .. } =
            binning.on(all.rows as usize, &enough).numbers(cells, binning.turning_point)?;
        let (good, bad): (Vec<f64>, Vec<f64>) =
            tallies.iter().map(|bin| ((bin.rows - bin.defaults) as f64, bin.defaults as f64)).unzip();
        let counts = tallies.into_iter().map(Defaults::counts).collect::<Result<_>>()?;
        Ok(WeightedBins { partition, counts, evidence: Evidence::new(&good, &bad, binning.empty_bins)? })
    }

    /// The factor's strength when each fold is judged by bins fitted to the others.
    ///
    /// # Errors
    /// [`Error::Undefined`] unless two folds have both outcomes.
    pub fn held_out(&self, binning: &Binning) -> Result<HeldOut> {
        let of_fold = |fold: usize| {
            let bins = self.fit_cells(binning, self.cells(fold))?;
            // Between two of these values, all rows fall in one bin.
            let mut starts = [
                vec![cells::key(f64::MIN)],
                cells::ends(&self.apart),
                bins.partition.cuts().iter().map(|&cut| cells::key(cut)).collect(),
            ]
            .concat();
            starts.retain(|&key| key <= cells::key(cells::MISSING));
            starts.sort_unstable();
            let values: Vec<f64> = starts
                .iter()
                .map(|&key| Some(from_key(key)).filter(|&value| value != cells::MISSING).unwrap_or(f64::NAN))
                .collect();
            let (fitted, bin_of) = (bins.counts.len(), bins.partition.locator(Values::Numbers(&values))?.1);
            // What the fit never saw is one more bin, with a neutral weight.
            let mut found: Vec<(f64, [f64; 2])> = bins
                .evidence
                .bins
                .iter()
                .map(|bin| bin.woe)
                .chain([0.0])
                .map(|woe| (woe, [0.0; 2]))
                .collect();
            for range in &self.ranges {
                let bad: Vec<u64> = range.bad.iter().filter(|row| row.1 == fold).map(|row| row.0).collect();
                for (class, mut keys) in [&range.good[fold][..], &bad].into_iter().enumerate() {
                    while let Some(&key) = keys.first() {
                        let next = starts.partition_point(|&start| start <= key);
                        let rows = starts
                            .get(next)
                            .map_or(keys.len(), |&end| keys.partition_point(|&key| key < end));
                        found[bin_of(next - 1).min(fitted)].1[class] += rows as f64;
                        keys = &keys[rows..];
                    }
                }
            }
            HeldOut::new(&found)
        };
        HeldOut::mean(&(0..FOLDS).flat_map(of_fold).collect::<Vec<_>>())
    }
}
