//! An unweighted numeric factor that is sorted once, and can then be binned many times.

use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Error, Result, check, pages};

use super::cells::{self, Cell};
use super::fit::Fitted;
use super::steps::Steps;
use super::tally::{Defaults, Tally};
use super::{Binning, HeldOut, Values, WeightedBins};

/// The most folds.
const FOLDS: usize = 5;

/// The values of a numeric factor, put in order once for all rows and for each of up to five folds.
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
pub struct SortedFactor<'a> {
    values: &'a [f64],
    folds: &'a [u8],
    steps: Steps<FOLDS>,
    /// Each row's slot in those.
    slots: Vec<u32>,
    /// The values that no cell may straddle.
    apart: Vec<f64>,
    all: Vec<Cell<Defaults>>,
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

impl<'a> SortedFactor<'a> {
    /// Sorts the values for a binning's special values and cuts.
    ///
    /// # Errors
    /// As [`Binning::fit_weighted`], or unless there is one fold a row, from 0 to 4.
    pub fn new(binning: &Binning, values: &'a [f64], defaulted: &[bool], folds: &'a [u8]) -> Result<Self> {
        binning.check(Values::Numbers(values), "defaulted", defaulted)?;
        binning.check_stated_turn()?;
        check::same_length("values", values, "folds", folds)?;
        check::at_most("folds", usize::from(folds.iter().copied().fold(0, u8::max)) + 1, FOLDS as u64)?;
        let (apart, mut slots) = (apart(binning), pages::zeroed(values.len()));
        let steps = Steps::new(values, defaulted, |row| folds[row].into(), &apart, &mut slots);
        Ok(Self { values, folds, all: steps.cells(None), steps, slots, apart })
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
        let fits: [_; FOLDS] =
            std::array::from_fn(|fold| self.fit_cells(binning, self.steps.cells(Some(fold))).ok());
        // A cut may fall within a slot, and then that fold's rows in it are placed one by one.
        let mut is_cut = vec![0_u8; self.steps.slots.len()];
        for (fold, bins) in fits.iter().enumerate() {
            let cuts: Vec<u64> =
                bins.iter().flat_map(|bins| bins.partition.cuts()).map(|&cut| cells::key(cut)).collect();
            let between = self.steps.find(&cuts).into_iter().filter(|slot| slot % 2 == 0);
            between.for_each(|slot| is_cut[slot as usize] |= 1 << fold);
        }
        let mut singles: [Vec<f64>; FOLDS] = Default::default();
        for (row, (&slot, &fold)) in self.slots.iter().zip(self.folds).enumerate() {
            if is_cut[slot as usize] >> fold & 1 == 1 {
                singles[usize::from(fold)].push(self.values[row]);
            }
        }
        let of_fold = |(fold, bins): (usize, &Option<WeightedBins>)| {
            let whole = self
                .steps
                .slots
                .iter()
                .zip(&is_cut)
                .filter(|(counts, is_cut)| counts[fold].rows > 0 && *is_cut >> fold & 1 == 0);
            let whole = whole.map(|(counts, _)| counts[fold]).map(|count| {
                (
                    if count.low() == cells::MISSING { f64::NAN } else { count.low() },
                    [count.rows - count.defaults, count.defaults],
                )
            });
            let (values, sizes): (Vec<f64>, Vec<[u32; 2]>) =
                whole.chain(singles[fold].iter().map(|&value| (value, [1, 0]))).unzip();
            let bins = bins.as_ref()?;
            let (fitted, bin_of) =
                (bins.counts.len(), bins.partition.locator(Values::Numbers(&values)).ok()?.1);
            // What the fit never saw is one more bin, with a neutral weight.
            let woes = bins.evidence.bins.iter().map(|bin| bin.woe).chain([0.0]);
            let mut found: Vec<(f64, [f64; 2])> = woes.map(|woe| (woe, [0.0; 2])).collect();
            for (i, sizes) in sizes.into_iter().enumerate() {
                found[bin_of(i).min(fitted)]
                    .1
                    .iter_mut()
                    .zip(sizes)
                    .for_each(|(sum, size)| *sum += f64::from(size));
            }
            HeldOut::new(&found).ok()
        };
        HeldOut::mean(&fits.iter().enumerate().filter_map(of_fold).collect::<Vec<_>>())
    }
}
