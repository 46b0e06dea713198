//! Could two samples come from one population?

use std::fmt;

use cv_core::dist::special::kolmogorov_tail;
use cv_core::dist::{ChiSquared, Continuous};
use cv_core::sampling::Sampling;
use cv_core::{Alternative, DegreesOfFreedom, Error, Result, TestResult, check, moments, show};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::Psi;

const NULL: &str = "both samples come from one population";

impl Psi {
    /// The two tests below need at least this many expected in a bin, on either side.
    const FEWEST: f64 = 5.0;

    /// The bins' shares in both samples, with those that are too small pooled.
    fn testable(&self, name: &str, sizes: [f64; 2]) -> Result<Vec<[f64; 2]>> {
        sizes.iter().try_for_each(|&size| check::positive("sizes", size).map(drop))?;
        let is_small = |shares: &[f64; 2]| {
            (shares[0] * sizes[0] + shares[1] * sizes[1]) / (sizes[0] + sizes[1]) * sizes[0].min(sizes[1])
                < Self::FEWEST
        };
        let own = |count: u64, share: f64| if count == 0 { 0.0 } else { share };
        let shares = self
            .bins
            .iter()
            .map(|bin| [own(bin.current, bin.current_share), own(bin.reference, bin.reference_share)]);
        let mut bins: Vec<[f64; 2]> = Vec::new();
        for shares in shares {
            match bins.last_mut().filter(|open| is_small(open)) {
                Some(open) => *open = [open[0] + shares[0], open[1] + shares[1]],
                None => bins.push(shares),
            }
        }
        if let (Some(last), Some(before)) = (bins.pop_if(|last| is_small(last)), bins.last_mut()) {
            *before = [before[0] + last[0], before[1] + last[1]];
        }
        if bins.len() < 2 {
            return Err(Error::undefined(name, "too few rows to fill two bins"));
        }
        Ok(bins)
    }

    fn chi_squared(name: &str, statistic: f64, bins: usize, method: &str) -> Result<TestResult> {
        let distribution = ChiSquared::new(bins as f64 - 1.0)?;
        let mut test = TestResult::new(name, statistic, distribution.sf(statistic)?, Alternative::TwoSided)?;
        test.df = Some(DegreesOfFreedom::One(bins as f64 - 1.0));
        Ok(test.described(NULL, method))
    }

    /// Pearson's χ² test of homogeneity on the index's bins. `sizes` are the effective numbers of obligors in
    /// the current sample and the reference. A bin that expects fewer than five joins its neighbour.
    ///
    /// # Errors
    /// Unless the sizes are positive; [`Error::Undefined`] if fewer than two bins remain.
    ///
    /// ```
    /// let psi = cv_mrm::psi(&[75, 25], &[50, 50], cv_core::woe::EmptyBins::Refuse)?;
    /// assert!((psi.homogeneity_test([100.0, 100.0])?.statistic - 40.0 / 3.0).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn homogeneity_test(&self, sizes: [f64; 2]) -> Result<TestResult> {
        const NAME: &str = "χ² test of homogeneity";
        let (bins, [n, m]) = (self.testable(NAME, sizes)?, sizes);
        let statistic = moments::sum(bins.iter().map(|[p, q]| n * m * (p - q).powi(2) / (n * p + m * q)));
        Self::chi_squared(NAME, statistic, bins.len(), "Pearson's χ²")
    }

    /// Yurdakul and Naranjo's test, by which PSI/(1/n + 1/m) is about χ² with one degree of freedom fewer than
    /// there are bins.
    ///
    /// # Errors
    /// As [`Self::homogeneity_test`], or if a bin is too small, as the approximation then fails.
    pub fn chi_squared_test(&self, sizes: [f64; 2]) -> Result<TestResult> {
        const NAME: &str = "χ² test of the PSI";
        let bins = self.testable(NAME, sizes)?.len();
        if bins < self.bins.iter().filter(|bin| bin.current + bin.reference > 0).count() {
            return Err(Error::undefined(NAME, "a bin expects fewer than five rows"));
        }
        Self::chi_squared(
            NAME,
            self.value / (sizes[0].recip() + sizes[1].recip()),
            bins,
            "Yurdakul and Naranjo",
        )
    }
}

/// How far apart two weighted samples of numbers lie.
///
/// ```
/// use cv_core::sampling::Sampling;
///
/// let apart = cv_mrm::Distance::new((&[2.0, 3.0], &Sampling::independent(2)), (&[1.0, 2.0], &Sampling::independent(2)))?;
/// assert_eq!((apart.kolmogorov_smirnov, apart.wasserstein), (0.5, 1.0));
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Distance {
    /// The widest gap between the two distribution functions.
    pub kolmogorov_smirnov: f64,
    /// The area between them, in the values' unit: how far the average row must move.
    pub wasserstein: f64,
}

impl Distance {
    /// From each sample's values, of which NaN are passed over.
    ///
    /// # Errors
    /// Unless each sample has one value a row, none infinite, and some with weight.
    pub fn new(current: (&[f64], &Sampling), reference: (&[f64], &Sampling)) -> Result<Self> {
        let sorted = |name: &'static str, (values, sampling): (&[f64], &Sampling)| {
            sampling.check_rows(name, values)?;
            check::all(name, values, |value| !value.is_infinite(), "finite, or NaN if missing")?;
            let rows = values.iter().enumerate().map(|(row, &value)| (value + 0.0, sampling.weight(row)));
            let mut rows: Vec<(f64, f64)> = rows.filter(|row| !row.0.is_nan() && row.1 > 0.0).collect();
            check::at_least("values", rows.len(), 1)?;
            rows.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
            Ok::<_, Error>(rows)
        };
        let samples = [sorted("current", current)?, sorted("reference", reference)?];
        let totals = samples.each_ref().map(|rows| moments::sum(rows.iter().map(|row| row.1)));
        let (mut rest, mut below) = (samples.each_ref().map(Vec::as_slice), [moments::Sum::default(); 2]);
        let next =
            |rest: &[&[(f64, f64)]; 2]| rest.iter().filter_map(|rows| Some(rows.first()?.0)).reduce(f64::min);
        let (mut widest, mut area) = (0.0_f64, moments::Sum::default());
        while let Some(value) = next(&rest) {
            for (rows, below) in rest.iter_mut().zip(&mut below) {
                while let [first, later @ ..] = *rows
                    && first.0 == value
                {
                    below.add(first.1);
                    *rows = later;
                }
            }
            let gap = (below[0].total() / totals[0] - below[1].total() / totals[1]).abs();
            widest = widest.max(gap);
            area.add(next(&rest).map_or(0.0, |next| gap * (next - value)));
        }
        Ok(Self {
            kolmogorov_smirnov: widest,
            wasserstein: check::computed("the Wasserstein distance", area.total())?,
        })
    }

    /// The asymptotic Kolmogorov-Smirnov test at the samples' effective sizes. Ties make it conservative.
    ///
    /// # Errors
    /// Unless the sizes are positive.
    pub fn test(&self, sizes: [f64; 2]) -> Result<TestResult> {
        let size = (check::positive("sizes", sizes[0])?.recip()
            + check::positive("sizes", sizes[1])?.recip())
        .recip();
        let p_value = kolmogorov_tail(self.kolmogorov_smirnov * size.sqrt());
        Ok(TestResult::new(
            "Kolmogorov-Smirnov test",
            self.kolmogorov_smirnov,
            p_value,
            Alternative::TwoSided,
        )?
        .described(NULL, "asymptotic"))
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [gap, area] = [self.kolmogorov_smirnov, self.wasserstein].map(show::number);
        write!(f, "Kolmogorov-Smirnov {gap}, Wasserstein {area}")
    }
}
