//! From rows to bins.

use cv_core::woe::EmptyBins;
use cv_core::{Error, Result, check, moments};

use super::cells::{self, Cell};
use super::partition::{Rule, range_label};
use super::steps::Steps;
use super::tally::{Defaults, Moments, Tally};
use super::{Binning, Bins, MeanBins, Merging, Partition, Trend, Values, merge};
use crate::sample::check_outcomes;

impl Binning {
    /// Bins a factor against defaults.
    ///
    /// # Errors
    /// If lengths differ, a number is infinite, a code names no category, an option is out of
    /// range, a stated range is empty, or all outcomes are the same. If a bin that cannot be merged
    /// has one outcome only, unless [`Self::empty_bins`] allows it. For a U without a turning point,
    /// as [`Self::u_shape_test`].
    ///
    /// ```
    /// use cv_scorecard::{Binning, Values};
    ///
    /// let arrears: Vec<f64> = (0..300).map(|i| f64::from(i / 100)).collect();
    /// let defaulted: Vec<bool> = (0..300).map(|i| i % 100 < [10, 5, 30][i / 100]).collect();
    /// let bins = Binning::default().fit(Values::Numbers(&arrears), &defaulted)?;
    /// assert_eq!(bins.partition().cuts(), [2.0], "0 and 1 break the trend, and are pooled");
    /// assert_eq!(bins.bins()[1].counts.defaults(), 30);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit(&self, values: Values, defaulted: &[bool]) -> Result<Bins> {
        self.check(values, "defaulted", defaulted)?;
        let least = self.defaults.of(check_outcomes("the weight of evidence", defaulted)?);
        // Merging away a bin of defaults alone would hide a factor that gives the outcome away.
        let smooths = self.empty_bins != EmptyBins::Refuse;
        let enough = |bin: Defaults| bin.defaults >= least && (smooths || bin.defaults < bin.rows);
        let fit = self.on(defaulted.len(), &enough);
        let Fitted { partition, tallies, method } = match values {
            Values::Numbers(numbers) => {
                let turn = self.turn(numbers, defaulted)?;
                let apart = [&self.special_values, turn.as_slice(), self.cuts.as_deref().unwrap_or_default()]
                    .concat();
                fit.numbers(Steps::<1>::new(numbers, defaulted, |_| 0, &apart, &mut []).cells(None), turn)?
            }
            Values::Categories(names, codes) => {
                fit.categories(names, codes, |row| Defaults::one(defaulted[row]))?
            }
        };
        let counts: Vec<_> = tallies.into_iter().map(Defaults::counts).collect::<Result<_>>()?;
        Bins::new(method, partition, &counts, self.empty_bins)
    }

    /// Bins a factor against a continuous target, such as LGD. The limits on defaults do not apply.
    ///
    /// # Errors
    /// If lengths differ, there are no rows, a number is infinite, a code names no category, an
    /// option is out of range, a stated range is empty, or a target is NaN or beyond ±10¹⁰⁰. For a
    /// U without a turning point, as [`Self::u_shape_test`].
    ///
    /// ```
    /// use cv_scorecard::{Binning, Values};
    ///
    /// let (cover, lgd) = ([0.0, 0.2, 0.5, 0.9], [0.6, 0.8, 0.1, 0.3]);
    /// let bins = Binning::default().min_rows(2).fit_continuous(Values::Numbers(&cover), &lgd)?;
    /// assert_eq!(bins.partition().cuts(), [0.5]);
    /// assert!((bins.bins()[0].mean - 0.7).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit_continuous(&self, values: Values, target: &[f64]) -> Result<MeanBins> {
        self.check(values, "target", target)?;
        check_target(target)?;
        let fit = self.on(target.len(), &|_| true);
        let Fitted { partition, tallies, method } = match values {
            Values::Numbers(numbers) => {
                fit.numbers(cells::of_moments(numbers, target), self.turn(numbers, target)?)?
            }
            Values::Categories(names, codes) => {
                fit.categories(names, codes, |row| Moments::one(target[row]))?
            }
        };
        Ok(MeanBins::new(method, partition, &tallies))
    }

    pub(super) fn check<T>(&self, values: Values, argument: &'static str, outcomes: &[T]) -> Result<()> {
        values.check_with(argument, outcomes)?;
        check::at_least("rows", outcomes.len(), 1)?;
        check::at_most("rows", outcomes.len(), u32::MAX.into())?;
        check::that("max_bins", self.max_bins as f64, self.max_bins > 0, "at least 1")?;
        check::all_finite("special_values", &self.special_values)?;
        if let Some(cuts) = &self.cuts {
            check::all_finite("cuts", cuts)?;
            if !cuts.is_sorted_by(|a, b| a < b) {
                return Err(Error::invalid("cuts", "they must rise, without repeats"));
            }
            if matches!(values, Values::Categories(..)) {
                return Err(Error::invalid("cuts", "categories cannot be cut"));
            }
        }
        if let Some(value) = self.turning_point {
            check::finite("turning_point", value)?;
            self.check_turns()?;
        }
        Ok(())
    }

    fn turn(&self, numbers: &[f64], target: &[impl Copy + Into<f64> + Sync]) -> Result<Option<f64>> {
        if self.turning_point.is_some() || self.cuts.is_some() || self.check_turns().is_err() {
            return Ok(self.turning_point);
        }
        Ok(Some(self.u_shape_test(numbers, target)?.turning_point))
    }

    pub(super) fn on<'a, T>(&'a self, rows: usize, enough_outcomes: &'a dyn Fn(T) -> bool) -> Fit<'a, T> {
        Fit { options: self, min_rows: self.size.of(rows as u64), enough_outcomes }
    }
}

/// Refuses a target whose sums of squares could overflow.
pub(super) fn check_target(target: &[impl Copy + Into<f64>]) -> Result<()> {
    let numbers = target.iter().map(|&y| y.into());
    numbers.enumerate().find(|(_, y)| !(-1e100..=1e100).contains(y)).map_or(Ok(()), |(row, value)| {
        Err(Error::OutOfRange { argument: "target", index: Some(row), value, expected: "within ±1e100" })
    })
}

/// The options, with the limits that they set on one sample.
pub(super) struct Fit<'a, T> {
    options: &'a Binning,
    min_rows: u64,
    enough_outcomes: &'a dyn Fn(T) -> bool,
}

pub(super) struct Fitted<T> {
    pub partition: Partition,
    pub tallies: Vec<T>,
    pub method: String,
}

impl<T: Tally> Fit<'_, T> {
    pub(super) fn numbers(&self, mut cells: Vec<Cell<T>>, turn: Option<f64>) -> Result<Fitted<T>> {
        let missing = cells::take(&mut cells, cells::MISSING);
        let mut codes: Vec<f64> = self.options.special_values.iter().map(|code| code + 0.0).collect();
        codes.sort_by(f64::total_cmp);
        codes.dedup();
        let mut apart = Vec::new();
        let (special, unseen_special) =
            codes.iter().partition(|&&code| cells::take(&mut cells, code).map(|t| apart.push(t)).is_some());

        let (bins, method) = match &self.options.cuts {
            Some(cuts) => (at_cuts(&cells, cuts)?, "stated cuts".to_owned()),
            None => self.search(&cells, turn)?,
        };

        let cuts = bins.split_first().map(|(_, later)| later.iter().map(|bin| bin.low).collect());
        let partition =
            Partition::new(Rule::Numbers { cuts, special, unseen_special, missing: missing.is_some() })?;
        let tallies = bins.iter().map(|bin| bin.tally).chain(apart).chain(missing).collect();
        Ok(Fitted { partition, tallies, method })
    }

    /// The ranges, and how they were found.
    fn search(&self, cells: &[Cell<T>], turn: Option<f64>) -> Result<(Vec<Cell<T>>, String)> {
        let covariance = || moments::sum(cells::centred_ranks(cells).map(|(rank, tally)| rank * tally.sum()));
        let trend = match self.options.trend {
            Trend::Monotonic if covariance() >= 0.0 => Trend::Increasing,
            Trend::Monotonic => Trend::Decreasing,
            stated => stated,
        };
        let rises = matches!(trend, Trend::Increasing | Trend::InvertedU);
        let (first, second) = cells.split_at(cells.partition_point(|cell| turn.is_none_or(|x| cell.low < x)));
        let mut bins = [self.arm(first, rises), self.arm(second, !rises)].concat();
        // A whole arm may be too small. No merge of neighbours adds a turn.
        self.enlarge(&mut bins);
        Ok((self.simplify(bins)?, self.method(trend)))
    }

    fn method(&self, order: impl std::fmt::Display) -> String {
        match self.options.merging {
            Merging::Isotonic => format!("{order}, {}", self.options.merging),
            Merging::Significant => {
                format!("{order}, {} at {}", self.options.merging, self.options.significance)
            }
        }
    }

    pub(super) fn categories(
        &self,
        names: &[String],
        codes: &[u16],
        outcome: impl Fn(usize) -> T,
    ) -> Result<Fitted<T>> {
        let mut tallies = vec![T::default(); names.len()];
        for (row, &code) in codes.iter().enumerate() {
            let tally = &mut tallies[usize::from(code)];
            *tally = tally.pool(outcome(row));
        }
        let seen = names.iter().zip(tallies).filter(|(_, tally)| tally.rows() > 0);
        let (missing, mut ranked): (Vec<_>, Vec<_>) = seen.partition(|(name, _)| name.is_empty());
        ranked.sort_by(|a, b| a.1.compare(b.1).then(a.0.cmp(b.0)));

        let cell = |(rank, &(_, tally))| Cell { low: rank as f64, tally };
        let mut bins = ranked.iter().enumerate().map(cell).collect();
        self.enlarge(&mut bins);
        let bins = self.simplify(bins)?;

        let starts: Vec<usize> = bins.iter().map(|bin| bin.low as usize).chain([ranked.len()]).collect();
        let group = |ends: &[usize]| {
            let mut group: Vec<String> = ranked[ends[0]..ends[1]].iter().map(|c| c.0.clone()).collect();
            group.sort();
            group
        };
        let groups = starts.windows(2).map(group).collect();
        let partition = Partition::new(Rule::Categories { groups, missing: !missing.is_empty() })?;
        let tallies = bins.iter().map(|bin| bin.tally).chain(missing.iter().map(|m| m.1)).collect();
        Ok(Fitted { partition, tallies, method: self.method("ordered by mean target") })
    }

    /// Monotonic bins, in the factor's order.
    fn arm(&self, cells: &[Cell<T>], rises: bool) -> Vec<Cell<T>> {
        let mut bins =
            if rises { merge::isotonic(cells.iter()) } else { merge::isotonic(cells.iter().rev()) };
        self.enlarge(&mut bins);
        if !rises {
            bins.reverse();
        }
        bins
    }

    fn enlarge(&self, bins: &mut Vec<Cell<T>>) {
        merge::until_enough(bins, |bin| bin.rows() >= self.min_rows);
        merge::until_enough(bins, self.enough_outcomes);
    }

    fn simplify(&self, bins: Vec<Cell<T>>) -> Result<Vec<Cell<T>>> {
        let level = match self.options.merging {
            Merging::Isotonic => 1.0,
            Merging::Significant => self.options.significance.get(),
        };
        merge::most_alike(bins, self.options.max_bins, level)
    }
}

/// A bin for each stated range.
fn at_cuts<T: Tally>(cells: &[Cell<T>], cuts: &[f64]) -> Result<Vec<Cell<T>>> {
    let lows = [f64::MIN].into_iter().chain(cuts.iter().copied());
    let mut bins: Vec<_> = lows.map(|low| Cell { low, tally: T::default() }).collect();
    for &cell in cells {
        let bin = &mut bins[cuts.partition_point(|&cut| cut <= cell.low)];
        *bin = bin.pool(cell);
    }
    match bins.iter().position(|bin| bin.tally.rows() == 0) {
        Some(empty) => {
            Err(Error::invalid("cuts", format!("the range {} has no rows", range_label(cuts, empty))))
        }
        None => Ok(bins),
    }
}
