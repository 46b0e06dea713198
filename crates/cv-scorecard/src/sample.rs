//! A sample in which rows with the same levels are counted together.

use cv_core::ranks::map_sorted;
use cv_core::regression::{Coded, Design, Factor, Logistic, LogisticFit};
use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Error, Result, check, pages, threads};

use crate::lookup::check_factors;

/// The distinct patterns of levels, in an order that does not depend on that of the rows.
pub(crate) struct Sample {
    /// Each pattern's levels. Levels without rows are gone.
    pub factors: Vec<Factor>,
    /// Each pattern's rows, and the defaults among them.
    pub tallies: Vec<[u32; 2]>,
}

impl Sample {
    pub fn new<'a>(factors: impl IntoIterator<Item = &'a Factor>, defaulted: &[bool]) -> Result<Self> {
        let factors: Vec<&Factor> = factors.into_iter().collect();
        check::at_least("factors", factors.len(), 1)?;
        check_factors(factors.iter().copied(), defaulted.len())?;
        check::at_most("rows", defaulted.len(), u32::MAX.into())?;
        check_outcomes("the regression", defaulted)?;
        Ok(Self::gather(&factors, defaulted.len(), |row| [1, defaulted[row].into()]))
    }

    /// The sample of some of the factors, which has fewer patterns.
    pub fn of(&self, chosen: &[usize]) -> Self {
        let factors: Vec<&Factor> = chosen.iter().map(|&i| &self.factors[i]).collect();
        Self::gather(&factors, self.tallies.len(), |pattern| self.tallies[pattern])
    }

    fn gather(factors: &[&Factor], rows: usize, tally: impl Fn(usize) -> [u32; 2] + Sync) -> Self {
        let keys = keys(factors, rows);
        let patterns = |[sorted]: [&[(u64, u32)]; 1]| -> (Vec<usize>, Vec<[u32; 2]>) {
            let pattern = |equal: &[(u64, u32)]| {
                let mut sum = [0; 2];
                equal.iter().for_each(|&(_, row)| add(&mut sum, tally(row as usize)));
                (equal[0].1 as usize, sum)
            };
            sorted.chunk_by(|a, b| a.0 == b.0).map(pattern).unzip()
        };
        let parts = map_sorted(rows, 1, |row| (0, 0, (keys[row], row as u32)), patterns).swap_remove(0);
        let (examples, tallies): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let examples = examples.concat();
        let (factors, tallies) =
            rayon::join(|| threads::map(factors, |factor| subset(factor, &examples)), || tallies.concat());
        Self { factors, tallies }
    }

    /// The rows and defaults at each level of one of this sample's factors.
    pub fn counts(&self, factor: &Factor) -> Result<Vec<Counts>> {
        // Neighbours count apart, so that none waits for the last.
        let mut levels = vec![[[0; 2]; 4]; factor.levels().len()];
        factor.zip(0, self.tallies.iter().enumerate(), |(i, &tally), code| {
            add(&mut levels[code][i % 4], tally)
        });
        let total = |parts: &[[u32; 2]; 4], of: usize| parts.iter().map(|part| u64::from(part[of])).sum();
        levels.iter().map(|parts| Counts::new(total(parts, 0), total(parts, 1))).collect()
    }

    /// The logistic regression on a design and some more columns, with one row a pattern.
    pub fn regress(&self, design: Design, coded: &[Coded], offset: Option<&[f64]>) -> Result<LogisticFit> {
        let [mut weights, mut rates] = [(); 2].map(|()| pages::with_capacity(self.tallies.len()));
        weights.extend(self.tallies.iter().map(|&[rows, _]| f64::from(rows)));
        rates.extend(
            self.tallies.iter().zip(&weights).map(|(&[_, defaults], rows)| f64::from(defaults) / rows),
        );
        if design.rows() >= design.columns().len() + coded.len() {
            let model = Logistic::new(&design, &rates).weights(&weights);
            return offset.map_or(model, |offset| model.offset(offset)).fit_with(coded);
        }
        let design = coded.iter().try_fold(design, Design::coded)?;
        // This cannot be fitted. With patterns repeated, the error tells too few rows from collinearity.
        let rows = design.columns().len().min(weights.iter().sum::<f64>() as usize);
        let repeat = |column: &[f64]| column.iter().copied().cycle().take(rows).collect::<Vec<_>>();
        let mut columns = design.names().iter().zip(design.columns()).skip(1);
        let repeated =
            columns.try_fold(Design::with_intercept(rows), |d, (name, x)| d.column(name, repeat(x)))?;
        Logistic::new(&repeated, &vec![0.5; rows]).fit()
    }
}

fn add(sum: &mut [u32; 2], [rows, defaults]: [u32; 2]) {
    *sum = [sum[0] + rows, sum[1] + defaults];
}

/// Keys that order the rows by their levels. They have one digit a factor, and are renumbered before they overflow.
fn keys(mut factors: &[&Factor], rows: usize) -> Vec<u64> {
    const BLOCK: usize = 4096;
    let (mut keys, mut span) = (pages::zeroed::<u64>(rows), 1_u64);
    loop {
        let fits = |factor: &&&Factor| {
            span.checked_mul(factor.levels().len() as u64).map(|wider| span = wider).is_some()
        };
        let digits;
        (digits, factors) = factors.split_at(factors.iter().take_while(fits).count());
        threads::map(keys.chunks_mut(BLOCK).enumerate(), |(block, keys)| {
            for factor in digits {
                let base = factor.levels().len() as u64;
                factor.zip(block * BLOCK, &mut *keys, |key, code| *key = *key * base + code as u64);
            }
        });
        if factors.is_empty() {
            return keys;
        }
        let sorted = map_sorted(rows, 1, |row| (0, 0, (keys[row], row as u32)), |[part]| part.to_vec());
        span = 0;
        for equal in sorted.iter().flatten().flat_map(|part| part.chunk_by(|a, b| a.0 == b.0)) {
            equal.iter().for_each(|&(_, row)| keys[row as usize] = span);
            span += 1;
        }
    }
}

/// Some rows of a factor, with only the levels that they hold.
pub(crate) fn subset(factor: &Factor, rows: &[usize]) -> Factor {
    let factor = factor.select(rows);
    let used = factor.used(0);
    let levels = used.iter().map(|&level| factor.levels()[level].clone()).collect();
    factor.recoded(levels, |level| used.partition_point(|&other| other < level))
}

/// The weights of evidence of a factor's levels.
pub(crate) fn evidence(factor: &Factor, counts: &[Counts], empty_bins: EmptyBins) -> Result<Evidence> {
    if let (Some(i), EmptyBins::Refuse) = (one_sided(counts), empty_bins) {
        let lacking = if counts[i].defaults() == 0 { "defaults" } else { "non-defaults" };
        let reason = format!("level {} of {} has no {lacking}", factor.levels()[i], factor.name());
        return Err(Error::undefined("the weight of evidence", reason));
    }
    let (good, bad): (Vec<f64>, Vec<f64>) =
        counts.iter().map(|c| (c.non_defaults() as f64, c.defaults() as f64)).unzip();
    Evidence::new(&good, &bad, empty_bins)
}

/// The first level with only one outcome.
pub(crate) fn one_sided(counts: &[Counts]) -> Option<usize> {
    counts.iter().position(|c| c.defaults().min(c.non_defaults()) == 0)
}

/// Checks that both outcomes occur, and counts the defaults.
pub(crate) fn check_outcomes(statistic: &str, defaulted: &[bool]) -> Result<u64> {
    check::at_least("rows", defaulted.len(), 1)?;
    match defaulted.iter().filter(|&&flag| flag).count() {
        0 => Err(Error::undefined(statistic, "no defaults")),
        all if all == defaulted.len() => Err(Error::undefined(statistic, "no non-defaults")),
        defaults => Ok(defaults as u64),
    }
}

/// Refuses a factor that cannot tell rows apart.
pub(crate) fn check_varies(statistic: &str, factor: &Factor) -> Result<()> {
    if factor.levels().len() > 1 {
        return Ok(());
    }
    Err(Error::undefined(statistic, format!("{} has only one level with rows", factor.name())))
}
