//! The Brier score, its parts, and Spiegelhalter's test of it.

use std::fmt;

use cv_core::dist::Normal;
use cv_core::moments::Sum;
use cv_core::{Alternative, Counts, Error, Grade, Result, TestResult, check, moments, show, threads};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::loans::{check_loans, portfolio, sums};

/// The mean squared error of PDs, summed once for the score, its skill and its test.
///
/// ```
/// # use cv_core::Alternative;
/// let brier = cv_calib::Brier::from_loans(&[0.25, 0.25, 0.75, 0.75], &[false, false, true, true])?;
/// assert_eq!((brier.score(), brier.skill()?), (0.0625, 0.75));
/// assert!(brier.spiegelhalter(Alternative::TwoSided)?.p_value > 0.2);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Brier {
    counts: Counts,
    /// Sums of the squared errors, of their excess over the expectation, and of their variance.
    squares: f64,
    excess: f64,
    variance: f64,
}

impl Brier {
    /// From a PD and an outcome for each loan.
    ///
    /// # Errors
    /// If the columns are empty or differ in length, or a PD is not from 0 to 1.
    pub fn from_loans(pds: &[f64], defaults: &[bool]) -> Result<Self> {
        check_loans("pds", pds, defaults)?;
        let stretches: Vec<_> = pds
            .par_chunks(STRETCH)
            .zip(defaults.par_chunks(STRETCH))
            .with_min_len(64)
            .map(|(pds, defaults)| sums_of_loans(pds, defaults))
            .collect();
        Self::from_sums(std::array::from_fn(|i| moments::sum(stretches.iter().map(|sums| sums[i]))))
    }

    /// One for each group, such as a period, in one pass. `groups` numbers each loan's from 0.
    ///
    /// # Errors
    /// As [`Self::from_loans`]; an inner error is that of a group without loans.
    pub fn by_group(pds: &[f64], defaults: &[bool], groups: &[u16]) -> Result<Vec<Result<Self>>> {
        check_loans("pds", pds, defaults)?;
        check::same_length("pds", pds, "groups", groups)?;
        let count = groups.iter().copied().max().map_or(0, |last| usize::from(last) + 1);
        let stretch = (8 * count).max(STRETCH);
        let tally_block = |((pds, defaults), groups): ((&[f64], &[bool]), &[u16])| {
            let mut totals = vec![[Sum::default(); 5]; count];
            let mut sums = vec![[0.0; 5]; count];
            for ((pds, defaults), groups) in
                pds.chunks(stretch).zip(defaults.chunks(stretch)).zip(groups.chunks(stretch))
            {
                if groups.iter().fold(true, |alike, &group| alike & (group == groups[0])) {
                    sums[usize::from(groups[0])] = sums_of_loans(pds, defaults);
                } else {
                    for ((&pd, &default), &group) in pds.iter().zip(defaults).zip(groups) {
                        let sums = &mut sums[usize::from(group)];
                        sums.iter_mut().zip(of_loan(pd, default)).for_each(|(sum, term)| *sum += term);
                    }
                }
                let pairs = totals.as_flattened_mut().iter_mut().zip(sums.as_flattened_mut());
                pairs.for_each(|(total, sum)| total.add(std::mem::take(sum)));
            }
            totals
        };
        let block = 256 * stretch;
        let blocks = threads::map(
            pds.chunks(block).zip(defaults.chunks(block)).zip(groups.chunks(block)),
            tally_block,
        );
        let total = |group: usize| {
            std::array::from_fn(|i| moments::sum(blocks.iter().map(|block| block[group][i].total())))
        };
        Ok((0..count).map(|group| Self::from_sums(total(group))).collect())
    }

    fn from_sums([squares, excess, variance, bad, all]: Sums) -> Result<Self> {
        check::at_least("obligors", all as u64, 1)?;
        Ok(Self { counts: Counts::new(all as u64, bad as u64)?, squares, excess, variance })
    }

    /// From counts by grade, each obligor at its grade's PD.
    ///
    /// # Errors
    /// Unless there are from 1 to 10¹² obligors.
    pub fn from_grades(grades: &[Grade]) -> Result<Self> {
        let counts = portfolio(grades)?.counts;
        let of = |g: Grade| terms(g.pd.get(), g.counts.obligors() as f64, g.counts.defaults() as f64);
        let [squares, excess, variance] = sums(grades.len(), |i| of(grades[i]));
        Ok(Self { counts, squares, excess, variance })
    }

    /// The Brier score, the mean of (PD − outcome)². Source: Basel Committee 2005, section III.
    pub fn score(&self) -> f64 {
        self.squares / self.counts.obligors() as f64
    }

    /// 1 − score/(p·(1 − p)): the gain over giving everyone the sample's default rate p.
    ///
    /// # Errors
    /// If all outcomes are the same.
    pub fn skill(&self) -> Result<f64> {
        match self.counts.rate()? {
            0.0 | 1.0 => Err(Error::undefined("the Brier skill", "all outcomes are the same")),
            rate => Ok(1.0 - self.score() / (rate * (1.0 - rate))),
        }
    }

    /// Spiegelhalter's test that every PD is right: z = Σ (y − p)(1 − 2p)/√Σ p(1 − p)(1 − 2p)².
    ///
    /// `Greater` means a score above its expectation, which for PDs below ½ means too many
    /// defaults. It assumes independent defaults. Source: Van Essche 2025.
    ///
    /// # Errors
    /// If every PD is 0, ½ or 1.
    pub fn spiegelhalter(&self, alternative: Alternative) -> Result<TestResult> {
        const NAME: &str = "Spiegelhalter test";
        if self.variance == 0.0 {
            return Err(Error::undefined(NAME, "every PD is 0, 0.5 or 1"));
        }
        Ok(TestResult::against(NAME, self.excess / self.variance.sqrt(), &Normal, alternative)?
            .described("every PD is right", "normal approximation"))
    }
}

impl fmt::Display for Brier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Brier score {} ({})", show::number(self.score()), self.counts)
    }
}

/// So many loans are summed at a time, and those sums with compensation.
const STRETCH: usize = 512;

/// The three [`terms`], the defaults and the loans.
type Sums = [f64; 5];

#[inline(always)]
fn of_loan(pd: f64, default: bool) -> Sums {
    let default = f64::from(u8::from(default));
    let [squares, excess, variance] = terms(pd, 1.0, default);
    [squares, excess, variance, default, 1.0]
}

/// In lanes, which compile to vector instructions. Compensating once in eight rounds keeps the last digit at a
/// fraction of the cost.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn sums_of_loans(pds: &[f64], defaults: &[bool]) -> Sums {
    const LANES: usize = 4;
    let ((pds, last_pds), (defaults, last_defaults)) =
        (pds.as_chunks::<LANES>(), defaults.as_chunks::<LANES>());
    let mut totals = [Sum::default(); 5];
    for (pds, defaults) in pds.chunks(8).zip(defaults.chunks(8)) {
        let mut lanes = [[0.0; LANES]; 5];
        for (pds, defaults) in pds.iter().zip(defaults) {
            for lane in 0..LANES {
                let terms = of_loan(pds[lane], defaults[lane]);
                (0..5).for_each(|term| lanes[term][lane] += terms[term]);
            }
        }
        // Seeing these sums, the compiler would make its vectors across the terms and not across the lanes.
        let sums = std::hint::black_box(lanes).map(|[a, b, c, d]| (a + b) + (c + d));
        totals.iter_mut().zip(sums).for_each(|(total, sum)| total.add(sum));
    }
    for (&pd, &default) in last_pds.iter().zip(last_defaults) {
        totals.iter_mut().zip(of_loan(pd, default)).for_each(|(total, term)| total.add(term));
    }
    totals.map(Sum::total)
}

#[inline]
fn terms(p: f64, obligors: f64, defaults: f64) -> [f64; 3] {
    let (q, lean) = (1.0 - p, 1.0 - 2.0 * p);
    [
        moments::brier_sum(p, obligors, defaults),
        (defaults - obligors * p) * lean,
        obligors * p * q * lean * lean,
    ]
}

/// Murphy's parts of the Brier score: score = reliability − resolution + uncertainty.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BrierDecomposition {
    /// The mean of (PD − the grade's default rate)²; 0 is perfect calibration.
    pub reliability: f64,
    /// The mean of (the grade's default rate − the portfolio's)²; more is better ranking.
    pub resolution: f64,
    /// p·(1 − p) at the portfolio's default rate: the score of the trivial forecast.
    pub uncertainty: f64,
}

impl fmt::Display for BrierDecomposition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c] = [self.reliability, self.resolution, self.uncertainty].map(show::number);
        write!(f, "reliability {a}, resolution {b}, uncertainty {c}")
    }
}

/// Splits the score of [`Brier::from_grades`] (Murphy 1973).
///
/// # Errors
/// Unless there are from 1 to 10¹² obligors.
///
/// ```
/// let parts = cv_calib::brier_decomposition(&cv_core::Grade::from_columns(&[4, 4], &[1, 3], &[0.25, 0.75])?)?;
/// assert_eq!((parts.reliability, parts.resolution, parts.uncertainty), (0.0, 0.0625, 0.25));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn brier_decomposition(grades: &[Grade]) -> Result<BrierDecomposition> {
    let total = portfolio(grades)?.counts;
    let rate = total.rate()?;
    let mean_square = |from: &dyn Fn(&Grade) -> f64| {
        let square = |g: &Grade| Some(g.counts.obligors() as f64 * (g.counts.rate().ok()? - from(g)).powi(2));
        moments::sum(grades.iter().filter_map(square)) / total.obligors() as f64
    };
    Ok(BrierDecomposition {
        reliability: mean_square(&|grade| grade.pd.get()),
        resolution: mean_square(&|_| rate),
        uncertainty: rate * (1.0 - rate),
    })
}
