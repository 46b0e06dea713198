//! Bins fitted to weighted rows, and their strength on rows that they were not fitted to.

use std::cmp::Ordering;
use std::fmt;

use cv_core::dist::{Continuous, Normal};
use cv_core::ranks::{from_key, map_sorted};
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Error, Result, check, moments, show};
use serde::{Deserialize, Serialize};

use super::cells::{self, Cell};
use super::fit::Fitted;
use super::tally::{Defaults, Tally};
use super::{Binning, Partition, Values};

/// Bins with the weights of their non-defaulters and defaulters. Under sampling weights those are scaled to
/// a mean of 1 a row, so that smoothing adds half a row.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct WeightedBins {
    /// The rule that puts a value in a bin.
    pub partition: Partition,
    /// Each bin's rows and defaults, a row with a frequency weight counting that many times.
    pub counts: Vec<Counts>,
    /// Each bin's weight of evidence, and the information value.
    pub evidence: Evidence,
}

/// A factor's strength on held-out rows, as the mean over the folds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HeldOut {
    /// The AUC of the held-out rows, ranked by the fitted weights of evidence.
    pub auc: f64,
    /// Σ (p − q)·WoE, with the held-out shares p of non-defaulters and q of defaulters and the fitted weights of
    /// evidence. Noise has a mean of 0, so it may be negative.
    pub information_value: f64,
}

impl HeldOut {
    /// From each bin's fitted weight of evidence, and its held-out non-defaulters and defaulters.
    ///
    /// # Errors
    /// If a figure is not finite or a count negative; [`Error::Undefined`] unless both outcomes occur.
    pub fn new(bins: &[(f64, [f64; 2])]) -> Result<Self> {
        for &(woe, weights) in bins {
            check::finite("woe", woe)?;
            check::all_non_negative("bins", &weights)?;
        }
        let [good, bad] = [0, 1].map(|class| moments::sum(bins.iter().map(|bin| bin.1[class])));
        if good == 0.0 || bad == 0.0 {
            return Err(Error::undefined(
                "the held-out strength",
                if bad == 0.0 { "no defaults" } else { "no non-defaults" },
            ));
        }
        let mut bins: Vec<(f64, f64, f64)> =
            bins.iter().map(|(woe, [p, q])| (*woe, p / good, q / bad)).collect();
        bins.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut safer, mut auc) = (0.0, 0.0);
        for tied in bins.chunk_by(|a, b| a.0 - b.0 < 1e-12) {
            let (p, q) = tied.iter().fold((0.0, 0.0), |sums, bin| (sums.0 + bin.1, sums.1 + bin.2));
            (auc, safer) = (auc + q * (safer + p / 2.0), safer + p);
        }
        Ok(Self {
            auc: auc.min(1.0),
            information_value: moments::sum(bins.iter().map(|(woe, p, q)| (p - q) * woe)),
        })
    }
}

/// The rows and defaults, and for each outcome the weight and the sum of the squared weights.
#[derive(Debug, Clone, Copy, Default)]
struct Weighed {
    counts: Defaults,
    weights: [f64; 2],
    squares: [f64; 2],
}

impl Tally for Weighed {
    fn rows(self) -> u64 {
        self.counts.rows
    }

    fn size(self) -> f64 {
        self.weights[0] + self.weights[1]
    }

    fn sum(self) -> f64 {
        self.weights[1]
    }

    #[inline]
    fn pool(self, other: Self) -> Self {
        let plus = |a: [f64; 2], b: [f64; 2]| [a[0] + b[0], a[1] + b[1]];
        Self {
            counts: self.counts.pool(other.counts),
            weights: plus(self.weights, other.weights),
            squares: plus(self.squares, other.squares),
        }
    }

    fn compare(self, other: Self) -> Ordering {
        (self.sum() / self.size()).total_cmp(&(other.sum() / other.size()))
    }

    fn is_below(self, other: Self) -> bool {
        self.sum() * other.size() < other.sum() * self.size()
    }

    fn difference(self, other: Self) -> Result<(f64, f64)> {
        if [self, other].iter().all(|side| side.squares == side.weights && side.size() == side.rows() as f64)
        {
            return self.counts.difference(other.counts);
        }
        let rate = self.pool(other).sum() / self.pool(other).size();
        let variance = |side: Self| {
            (side.squares[0] * rate.powi(2) + side.squares[1] * (1.0 - rate).powi(2)) / side.size().powi(2)
        };
        let z = (self.sum() / self.size() - other.sum() / other.size()).abs()
            / (variance(self) + variance(other)).sqrt();
        if z.is_nan() { Ok((0.5, 0.0)) } else { Ok((Normal.sf(z)?, z)) }
    }
}

/// A factor that has been sorted once, to be fitted on any subset of its rows.
struct Prepared<'a> {
    options: &'a Binning,
    values: Values<'a>,
    defaulted: &'a [bool],
    sampling: &'a Sampling<'a>,
    /// The weight of an average row, if weights are no counts.
    unit: Option<f64>,
    sorted: Vec<Vec<(u64, u32)>>,
}

impl<'a> Prepared<'a> {
    fn new(
        options: &'a Binning,
        values: Values<'a>,
        defaulted: &'a [bool],
        sampling: &'a Sampling,
    ) -> Result<Self> {
        options.check(values, "defaulted", defaulted)?;
        sampling.check_rows("defaulted", defaulted)?;
        options.check_stated_turn()?;
        let [rows, weight] = sampling.totals(1, |_| 0, |row| [sampling.copies(row), sampling.weight(row)])[0];
        check::at_most("rows", rows as u64, u32::MAX.into())?;
        let sorted = match values {
            Values::Numbers(numbers) => {
                let item = |row: usize| (0, 0, (cells::key(numbers[row]), row as u32));
                map_sorted(numbers.len(), 1, item, |[rows]| rows.to_vec()).swap_remove(0)
            }
            Values::Categories(..) => Vec::new(),
        };
        let unit = (sampling.kind() == Some(WeightKind::Sampling)).then_some(weight / rows);
        Ok(Self { options, values, defaulted, sampling, unit, sorted })
    }

    #[inline]
    fn one(&self, row: usize) -> Weighed {
        let (copies, defaulted) = (self.sampling.copies(row), self.defaulted[row]);
        let weight = self.unit.map_or(copies, |unit| self.sampling.weight(row) / unit);
        let of_class = |value: f64| if defaulted { [0.0, value] } else { [value, 0.0] };
        let counts = Defaults { rows: copies as u64, defaults: copies as u64 * u64::from(defaulted) };
        Weighed {
            counts,
            weights: of_class(weight),
            squares: of_class(self.unit.map_or(copies, |_| weight * weight)),
        }
    }

    /// The cells of some rows. Values without a default between them share one, as no cut can fall there.
    fn cells(&self, keep: impl Fn(usize) -> bool) -> Vec<Cell<Weighed>> {
        let Binning { special_values, turning_point, cuts, .. } = self.options;
        let ends = cells::ends(
            &[special_values, turning_point.as_slice(), cuts.as_deref().unwrap_or_default()].concat(),
        );
        let (mut cells, mut end) = (Vec::<Cell<Weighed>>::new(), 0);
        for tied in self.sorted.iter().flat_map(|rows| rows.chunk_by(|a, b| a.0 == b.0)) {
            let rows = tied.iter().map(|row| row.1 as usize).filter(|&row| keep(row));
            let (key, tally) = (tied[0].0, rows.fold(Weighed::default(), |sum, row| sum.pool(self.one(row))));
            match cells.last_mut() {
                _ if tally.rows() == 0 => {}
                Some(open) if key < end && tally.counts.defaults == 0 => open.tally = open.tally.pool(tally),
                _ => {
                    cells.push(Cell { low: from_key(key), tally });
                    let next = ends.get(ends.partition_point(|&end| end <= key));
                    end = if tally.counts.defaults > 0 { 0 } else { next.copied().unwrap_or(u64::MAX) };
                }
            }
        }
        cells
    }

    fn fit(&self, keep: impl Fn(usize) -> bool + Sync) -> Result<WeightedBins> {
        let terms =
            |row: usize| [1.0, self.defaulted[row].into()].map(|term| term * self.sampling.copies(row));
        let [rows, defaults] =
            self.sampling.totals(1, |row| usize::from(!keep(row)), terms)[0].map(|total| total as u64);
        check_both_outcomes(rows, defaults)?;
        let (least, smooths) =
            (self.options.defaults.of(defaults), self.options.empty_bins != EmptyBins::Refuse);
        let enough =
            |bin: Weighed| bin.counts.defaults >= least && (smooths || bin.counts.defaults < bin.counts.rows);
        let fit = self.options.on(rows as usize, &enough);
        let Fitted { partition, tallies, .. } = match self.values {
            Values::Numbers(_) => fit.numbers(self.cells(keep), self.options.turning_point)?,
            Values::Categories(names, codes) => fit
                .categories(names, codes, |row| if keep(row) { self.one(row) } else { Weighed::default() })?,
        };
        let [good, bad] =
            [0, 1].map(|class| tallies.iter().map(|tally| tally.weights[class]).collect::<Vec<f64>>());
        let counts = tallies.iter().map(|tally| tally.counts.counts()).collect::<Result<_>>()?;
        Ok(WeightedBins { partition, counts, evidence: Evidence::new(&good, &bad, self.options.empty_bins)? })
    }

    fn held_out(&self, folds: &[u8]) -> Result<HeldOut> {
        self.sampling.check_rows("folds", folds)?;
        let mut found = Vec::new();
        for fold in 0..=folds.iter().copied().max().unwrap_or(0) {
            let Ok(bins) = self.fit(|row| folds[row] != fold) else { continue };
            let (fitted, bin_of) = (bins.counts.len(), bins.partition.locator(self.values)?.1);
            // What the fit never saw is one more bin, with a neutral weight.
            let bin = |row: usize| if folds[row] == fold { bin_of(row).min(fitted) } else { usize::MAX };
            let weights = self.sampling.totals(fitted + 1, bin, |row| self.one(row).weights);
            let woes = bins.evidence.bins.iter().map(|bin| bin.woe).chain([0.0]);
            found.extend(HeldOut::new(&woes.zip(weights).collect::<Vec<_>>()));
        }
        HeldOut::mean(&found)
    }
}

pub(super) fn check_both_outcomes(rows: u64, defaults: u64) -> Result<()> {
    let lack = if defaults == 0 { "no defaults" } else { "no non-defaults" };
    if defaults == 0 || defaults == rows {
        Err(Error::undefined("the weight of evidence", lack))
    } else {
        Ok(())
    }
}

impl HeldOut {
    pub(super) fn mean(folds: &[Self]) -> Result<Self> {
        if folds.len() < 2 {
            return Err(Error::undefined("the held-out strength", "fewer than two folds have both outcomes"));
        }
        let mean = |of: fn(&Self) -> f64| moments::sum(folds.iter().map(of)) / folds.len() as f64;
        Ok(Self { auc: mean(|fold| fold.auc), information_value: mean(|fold| fold.information_value) })
    }
}

impl Binning {
    pub(super) fn check_stated_turn(&self) -> Result<()> {
        if self.turning_point.is_none() && self.cuts.is_none() && self.check_turns().is_ok() {
            return Err(Error::invalid(
                "trend",
                "on weighted or held-out rows, a U shape needs its turning point stated",
            ));
        }
        Ok(())
    }

    /// [`Self::fit`] on weighted rows. Default rates and weights of evidence are weighted, and a bin's least
    /// size counts rows. Frequency weights give the bins of the repeated rows.
    ///
    /// # Errors
    /// As [`Self::fit`], unless there is one weight a row, or if a U shape has no stated turning point.
    ///
    /// ```
    /// use cv_core::sampling::{Sampling, WeightKind};
    /// use cv_scorecard::{Binning, Values};
    ///
    /// let sampling = Sampling::independent(4).weighted(&[80.0, 10.0, 20.0, 20.0], WeightKind::Frequency)?;
    /// let bins = Binning::default().fit_weighted(Values::Numbers(&[1.0, 1.0, 2.0, 2.0]), &[false, true, false, true], &sampling)?;
    /// assert!((bins.evidence.bins[0].woe - (0.8_f64 * 3.0).ln()).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit_weighted(
        &self,
        values: Values,
        defaulted: &[bool],
        sampling: &Sampling,
    ) -> Result<WeightedBins> {
        Prepared::new(self, values, defaulted, sampling)?.fit(|_| true)
    }

    /// The bins of all rows, and the factor's strength when each fold is judged by bins fitted to the others.
    /// [`Sampling::folds`] deals the rows. A fold that lacks an outcome is passed over.
    ///
    /// # Errors
    /// As [`Self::fit_weighted`]. The strength is undefined unless two folds have both outcomes.
    pub fn fit_and_hold_out(
        &self,
        values: Values,
        defaulted: &[bool],
        sampling: &Sampling,
        folds: &[u8],
    ) -> Result<(WeightedBins, Result<HeldOut>)> {
        let prepared = Prepared::new(self, values, defaulted, sampling)?;
        Ok((prepared.fit(|_| true)?, prepared.held_out(folds)))
    }
}

impl fmt::Display for WeightedBins {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for ((label, counts), bin) in
            self.partition.labels().iter().zip(&self.counts).zip(&self.evidence.bins)
        {
            writeln!(f, "{label}: {counts}, WoE {}", show::number(bin.woe))?;
        }
        write!(f, "information value {}", self.evidence)
    }
}

impl fmt::Display for HeldOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "held out: AUC {}, information value {}",
            show::number(self.auc),
            show::number(self.information_value)
        )
    }
}
