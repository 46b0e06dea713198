//! A default rate against its PD, on the effective number of obligors.

use std::cell::LazyCell;
use std::fmt;

use cv_core::dist::special::beta_tails;
use cv_core::dist::{Beta, Continuous};
use cv_core::sampling::{Sampling, Sums, WeightKind, by_row};
use cv_core::{
    Alternative, Confidence, Correlation, Counts, Error, Estimate, Grade, Interval, Probability, Result,
    TestResult, check, show,
};
use serde::{Deserialize, Serialize};

use crate::independent::null;

/// From this many expected defaults on, the Jeffreys test rejects at most 6.2% of the time at a level of 5%.
const ENOUGH_FOR_JEFFREYS: f64 = 20.0;

/// The default rate and the mean PD of some rows, with the number of independent obligors that they are worth.
///
/// With T an obligor's weighted defaults and E its weighted PDs, the variance of the excess defaults is
/// I/(I − 1)·Σ(T − r·E)² over the I obligors, r being ΣT/ΣE. The effective number is that of a binomial
/// sample with the same rate and relative variance (Korn and Graubard's approach). It never exceeds what the
/// rows would be worth if they were independent. Under sampling weights, a group with one outcome only is worth
/// at most its total weight over the typical weight, Σw²/Σw, of the whole sample's rows with the other outcome.
///
/// ```
/// use cv_core::sampling::Sampling;
///
/// // Fifty obligors with four facilities each, of which five default.
/// let ids: Vec<u64> = (0..200).map(|row| row / 4).collect();
/// let defaults: Vec<bool> = ids.iter().map(|&id| id < 5).collect();
/// let level = cv_calib::Level::new(&[0.05; 200], &defaults, &Sampling::independent(200).by_obligor(&ids)?)?;
/// assert!((level.effective_obligors - 49.0).abs() < 1e-9);
/// assert!(level.test(cv_core::Alternative::Greater)?.p_value > 0.05);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Level {
    /// The weighted share that defaulted.
    pub default_rate: f64,
    /// The weighted mean of the PDs.
    pub mean_pd: f64,
    /// The standard error of the default rate less the mean PD, at their ratio; none with a single obligor.
    pub std_error: Option<f64>,
    /// The independent obligors of equal weight that would test the PDs as well.
    pub effective_obligors: f64,
    /// Those that would measure the default rate as well.
    pub effective_for_rate: f64,
}

impl Level {
    /// From a PD and an outcome for each row.
    ///
    /// # Errors
    /// If the columns are empty or differ in length, or a PD is not from 0 to 1.
    pub fn new(pds: &[f64], defaults: &[bool], sampling: &Sampling) -> Result<Self> {
        Self::by_group(Some(pds), defaults, sampling, 1, |_| 0)?.swap_remove(0)
    }

    /// The same for each of some groups. A row whose group is not below `groups` is passed over. Without PDs,
    /// only the default rate and its interval mean anything.
    ///
    /// # Errors
    /// As [`Self::new`]; an empty group has an error of its own.
    pub fn by_group(
        pds: Option<&[f64]>,
        defaults: &[bool],
        sampling: &Sampling,
        groups: usize,
        group: impl Fn(usize) -> usize + Sync,
    ) -> Result<Vec<Result<Self>>> {
        check_rows(pds, defaults, sampling, groups)?;
        Ok(Self::unchecked(pds, defaults, sampling, groups, &group))
    }

    /// The same on rows that have been checked.
    pub(super) fn unchecked(
        pds: Option<&[f64]>,
        defaults: &[bool],
        sampling: &Sampling,
        groups: usize,
        group: impl Fn(usize) -> usize + Sync + Copy,
    ) -> Vec<Result<Self>> {
        let read = by_row(move |row| (pds.map_or(0.0, |pds| pds[row]), defaults[row]));
        let is_sampled = sampling.kind() == Some(WeightKind::Sampling);
        let sums = sampling.sums(groups, group, read, move |row| terms(row.value, row.weight, is_sampled));
        Self::of_groups(sums.into_iter(), defaults, sampling, group)
    }

    /// From each group's sums of [`terms`].
    pub(super) fn of_groups(
        sums: impl Iterator<Item = Sums<4>>,
        defaults: &[bool],
        sampling: &Sampling,
        group: impl Fn(usize) -> usize + Sync + Copy,
    ) -> Vec<Result<Self>> {
        let mut levels: Vec<_> = sums.map(|sums| Self::from_sums(&sums)).collect();
        let (groups, is_sampled) = (levels.len(), sampling.kind() == Some(WeightKind::Sampling));
        // The chance of being drawn goes by the weights alone, so these sums leave out a long run's scale.
        let powers = |row: usize| [sampling.weight(row), sampling.weight(row).powi(2)];
        let by_outcome = LazyCell::new(|| sampling.totals(2, |row| defaults[row].into(), powers));
        let by_group = LazyCell::new(|| sampling.totals(groups, group, powers));
        for (i, level) in levels.iter_mut().enumerate().filter(|_| is_sampled) {
            // Where only one in ten of an outcome was kept, its absence from a group says a tenth as much.
            if let Ok(level @ Self { default_rate: 0.0 | 1.0, .. }) = level
                && let [sum, squares] = by_outcome[usize::from(level.default_rate == 0.0)]
                && squares > 0.0
            {
                level.effective_obligors = level.effective_obligors.min(by_group[i][0] * sum / squares);
                level.effective_for_rate = level.effective_obligors;
            }
        }
        levels
    }

    fn from_sums(sums: &Sums<4>) -> Result<Self> {
        check::at_least("obligors", sums.obligors as u64, 1)?;
        let [defaults, expected, weight, squares] = sums.totals;
        let default_rate = (defaults / weight).min(1.0);
        let effective = |variance: Option<f64>| match variance {
            Some(variance) if variance > 0.0 && default_rate > 0.0 && default_rate < 1.0 => {
                defaults * weight * ((1.0 - default_rate) / variance).min(1.0 / squares)
            }
            _ => sums.effective(2),
        };
        let of_rate = sums.residual_variance(2);
        let of_excess = sums.residual_variance(1).or(of_rate);
        Ok(Self {
            default_rate,
            mean_pd: (expected / weight).min(1.0),
            std_error: of_excess.map(|variance| variance.sqrt() / weight),
            effective_obligors: effective(of_excess),
            effective_for_rate: effective(of_rate),
        })
    }

    /// From independent obligors of equal weight.
    ///
    /// # Errors
    /// If there are none.
    pub fn from_grade(grade: Grade) -> Result<Self> {
        Ok(Self::worth(grade.counts.rate()?, grade.pd.get(), grade.counts.obligors() as f64))
    }

    pub(super) fn worth(default_rate: f64, mean_pd: f64, obligors: f64) -> Self {
        let std_error = (obligors > 1.0).then(|| (default_rate * (1.0 - default_rate) / obligors).sqrt());
        Self { default_rate, mean_pd, std_error, effective_obligors: obligors, effective_for_rate: obligors }
    }

    /// The same rows with every PD multiplied by a factor, and the mean held to 1.
    ///
    /// # Errors
    /// If the factor is negative or not finite.
    pub fn with_pds_times(self, factor: f64) -> Result<Self> {
        Ok(Self { mean_pd: (self.mean_pd * check::non_negative("factor", factor)?).min(1.0), ..self })
    }

    /// The effective obligors and defaults as whole numbers, for tests that take counts. The rate is kept
    /// as nearly as whole numbers allow.
    ///
    /// # Errors
    /// If there would be more than 10¹² obligors.
    pub fn effective_counts(&self) -> Result<Counts> {
        let defaults = (self.effective_obligors * self.default_rate).round();
        let obligors = if defaults > 0.0 { defaults / self.default_rate } else { self.effective_obligors };
        Counts::new(obligors.round().max(1.0) as u64, defaults as u64)
    }

    /// Tests the default rate against the mean PD: by the exact binomial test on the effective numbers, or by
    /// the Jeffreys test where at least 20 defaults and 20 non-defaults are expected among them.
    ///
    /// # Errors
    /// If a field has been set to a value that no sample has.
    pub fn test(&self, alternative: Alternative) -> Result<TestResult> {
        let is_large = self.effective_obligors * self.mean_pd.min(1.0 - self.mean_pd) >= ENOUGH_FOR_JEFFREYS;
        self.test_with(if is_large { 0.5 } else { 0.0 }, alternative)
    }

    /// The exact binomial test on the effective numbers, which also holds far in the tail, as when many groups
    /// are tested.
    ///
    /// # Errors
    /// As [`Self::test`].
    pub fn exact_test(&self, alternative: Alternative) -> Result<TestResult> {
        self.test_with(0.0, alternative)
    }

    fn test_with(&self, prior: f64, alternative: Alternative) -> Result<TestResult> {
        let (n, pd) = (
            check::positive("effective_obligors", self.effective_obligors)?,
            Probability::new(self.mean_pd)?,
        );
        let (bad, p) = (n * check::probability("default_rate", self.default_rate)?, pd.get());
        let at_least = |events: f64, others: f64, p: f64, q: f64| match (events + prior, p, q) {
            (0.0, ..) | (_, _, 0.0) => 1.0,
            (_, 0.0, _) => 0.0,
            (shape, ..) => beta_tails(shape, others + 1.0 - prior, p, q).0,
        };
        let tails = (at_least(n - bad, bad, 1.0 - p, p), at_least(bad, n - bad, p, 1.0 - p));
        let method = format!("{} on {}", if prior > 0.0 { "Jeffreys" } else { "binomial" }, self.basis(n));
        Ok(TestResult::new(
            "Robust calibration test",
            self.default_rate,
            alternative.p_value(tails),
            alternative,
        )?
        .described(null(pd, alternative), method))
    }

    /// The same where the obligors also share a factor: [`correlated_binomial`](crate::correlated_binomial) on
    /// the [effective counts](Self::effective_counts) at the mean PD.
    ///
    /// # Errors
    /// As that test.
    pub fn correlated_test(&self, rho: Correlation, alternative: Alternative) -> Result<TestResult> {
        let counts = self.effective_counts()?;
        let mut test = crate::correlated_binomial(counts, Probability::new(self.mean_pd)?, rho, alternative)?;
        test.method = format!("correlated binomial on {}", self.basis(counts.obligors() as f64));
        Ok(test)
    }

    fn basis(&self, obligors: f64) -> String {
        show::counted(obligors.round().max(1.0) as u64, "effective obligor")
    }

    /// The default rate, with the Clopper-Pearson interval on the effective numbers.
    ///
    /// # Errors
    /// As [`Self::test`].
    pub fn rate_estimate(&self, confidence: Confidence) -> Result<Estimate> {
        let (n, rate) = (check::positive("effective_for_rate", self.effective_for_rate)?, self.default_rate);
        let (bad, good, tail) = (n * rate, n * (1.0 - rate), confidence.tail());
        let lower = if bad == 0.0 { 0.0 } else { Beta::new(bad, good + 1.0)?.quantile(tail)? };
        let upper = if good == 0.0 { 1.0 } else { Beta::new(bad + 1.0, good)?.upper_quantile(tail)? };
        let (interval, method) =
            (Interval::new(lower, upper, confidence)?, format!("Clopper-Pearson on {}", self.basis(n)));
        Estimate::new("Default rate", rate, (rate * (1.0 - rate) / n).sqrt(), interval, &method)
    }

    /// The defaults over the number that the PDs expect.
    ///
    /// # Errors
    /// [`Error::Undefined`] if the PDs are 0.
    pub fn observed_to_expected(&self) -> Result<f64> {
        (self.mean_pd > 0.0)
            .then(|| self.default_rate / self.mean_pd)
            .ok_or_else(|| Error::undefined("the ratio", "the PD is 0"))
    }
}

/// What is summed of a row: its outcome, its PD, 1, and its outcome times any sampling weight.
#[inline(always)]
pub(super) fn terms((pd, defaulted): (f64, bool), weight: f64, is_sampled: bool) -> [f64; 4] {
    let defaulted = f64::from(defaulted);
    [defaulted, pd, 1.0, defaulted * if is_sampled { weight } else { 1.0 }]
}

pub(super) fn check_rows(
    pds: Option<&[f64]>,
    defaults: &[bool],
    sampling: &Sampling,
    groups: usize,
) -> Result<()> {
    pds.iter().try_for_each(|pds| crate::loans::check_loans("pds", pds, defaults))?;
    check::at_most("groups", groups, 1_000_000)?;
    sampling.check_rows("defaults", defaults)
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rate, pd] = [self.default_rate, self.mean_pd].map(show::percent);
        write!(f, "default rate {rate} against a mean PD of {pd}, on {}", self.basis(self.effective_obligors))
    }
}
