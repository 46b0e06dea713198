//! A sample in which rows with the same levels are counted together.

use cv_core::ranks::map_sorted;
use cv_core::regression::{Design, Factor, Logistic, LogisticFit};
use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Counts, Error, Result, check, pages};
use rayon::prelude::*;

use crate::lookup::check_factors;

/// The distinct patterns of levels, in an order that does not depend on that of the rows.
pub(crate) struct Sample {
    /// Each pattern's levels. Levels without rows are gone.
    pub factors: Vec<Factor>,
    /// Each pattern's rows, and the defaults among them.
    pub tallies: Vec<[u64; 2]>,
}

impl Sample {
    pub fn new<'a>(factors: impl IntoIterator<Item = &'a Factor>, defaulted: &[bool]) -> Result<Self> {
        let factors: Vec<&Factor> = factors.into_iter().collect();
        check::at_least("factors", factors.len(), 1)?;
        check_factors(factors.iter().copied(), defaulted.len())?;
        check::at_most("rows", defaulted.len(), u32::MAX.into())?;
        check_outcomes("the regression", defaulted)?;
        Self::gather(&factors, defaulted.len(), |row| [1, defaulted[row].into()])
    }

    /// The sample of some of the factors, which has fewer patterns.
    pub fn of(&self, chosen: &[usize]) -> Result<Self> {
        let factors: Vec<&Factor> = chosen.iter().map(|&i| &self.factors[i]).collect();
        Self::gather(&factors, self.tallies.len(), |pattern| self.tallies[pattern])
    }

    fn gather(factors: &[&Factor], rows: usize, tally: impl Fn(usize) -> [u64; 2]) -> Result<Self> {
        // A row's key has one digit a factor, and is renumbered before it can overflow.
        let (mut keys, mut span) = (vec![0; rows], 1_u64);
        for factor in factors {
            let base = factor.levels().len() as u64;
            if span.checked_mul(base).is_none() {
                span = renumber(&mut keys) as u64;
            }
            keys.iter_mut().zip(factor.codes()).for_each(|(key, &code)| *key = *key * base + code as u64);
            span *= base;
        }
        let patterns = renumber(&mut keys);
        let (mut examples, mut tallies) = (vec![0; patterns], vec![[0; 2]; patterns]);
        for (row, &key) in keys.iter().enumerate() {
            examples[key as usize] = row;
            add(&mut tallies[key as usize], tally(row));
        }
        let factors = factors.par_iter().map(|factor| subset(factor, &examples)).collect::<Result<_>>()?;
        Ok(Self { factors, tallies })
    }

    /// The rows and defaults at each level of one of this sample's factors.
    pub fn counts(&self, factor: &Factor) -> Result<Vec<Counts>> {
        let mut levels = vec![[0; 2]; factor.levels().len()];
        factor.codes().iter().zip(&self.tallies).for_each(|(&code, &tally)| add(&mut levels[code], tally));
        levels.into_iter().map(|[rows, defaults]| Counts::new(rows, defaults)).collect()
    }

    /// The logistic regression on a design with one row a pattern.
    pub fn regress(&self, design: &Design, offset: &[f64]) -> Result<LogisticFit> {
        let (weights, rates): (Vec<f64>, Vec<f64>) =
            self.tallies.iter().map(|&[rows, defaults]| (rows as f64, defaults as f64 / rows as f64)).unzip();
        if design.rows() >= design.columns().len() {
            return Logistic::new(design, &rates).weights(&weights).offset(offset).fit();
        }
        // This cannot be fitted. With patterns repeated, the error tells too few rows from collinearity.
        let rows = design.columns().len().min(weights.iter().sum::<f64>() as usize);
        let repeat = |column: &[f64]| column.iter().copied().cycle().take(rows).collect::<Vec<_>>();
        let mut columns = design.names().iter().zip(design.columns()).skip(1);
        let repeated =
            columns.try_fold(Design::with_intercept(rows), |d, (name, x)| d.column(name, repeat(x)))?;
        Logistic::new(&repeated, &vec![0.5; rows]).fit()
    }
}

fn add(sum: &mut [u64; 2], [rows, defaults]: [u64; 2]) {
    *sum = [sum[0] + rows, sum[1] + defaults];
}

/// Replaces each key by its rank among the distinct keys, and counts those.
fn renumber(keys: &mut [u64]) -> usize {
    let sorted = map_sorted(keys.len(), 1, |row| (0, 0, (keys[row], row as u32)), |[part]| part.to_vec());
    let mut count = 0;
    for equal in sorted.iter().flatten().flat_map(|part| part.chunk_by(|a, b| a.0 == b.0)) {
        equal.iter().for_each(|&(_, row)| keys[row as usize] = count as u64);
        count += 1;
    }
    count
}

/// Some rows of a factor, with only the levels that they hold.
pub(crate) fn subset(factor: &Factor, rows: &[usize]) -> Result<Factor> {
    let mut used = vec![false; factor.levels().len()];
    let mut codes = pages::with_capacity(rows.len());
    codes.extend(rows.iter().map(|&row| factor.codes()[row]));
    codes.iter().for_each(|&code| used[code] = true);
    let (mut levels, mut new_codes) = (Vec::new(), Vec::new());
    for (level, used) in factor.levels().iter().zip(used) {
        new_codes.push(levels.len());
        levels.extend(used.then(|| level.clone()));
    }
    if levels.len() < new_codes.len() {
        codes.iter_mut().for_each(|code| *code = new_codes[*code]);
    }
    Factor::new(factor.name(), levels, codes)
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
