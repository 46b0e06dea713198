//! Performance on rows that a fit has not seen.

use std::fmt;

use cv_core::ranks::{Association, Concordance};
use cv_core::regression::Factor;
use cv_core::simulate::Stream;
use cv_core::{Counts, Error, Result, check, moments, show, threads};
use serde::{Deserialize, Serialize};

use crate::lookup::check_factors;
use crate::sample::{check_outcomes, subset};
use crate::{Specification, Unseen};

const NAME: &str = "cross-validation";

/// A sample's outcomes, parted into folds that each hold a default and a non-default.
#[derive(Debug, Clone, PartialEq)]
pub struct Folds {
    defaulted: Vec<bool>,
    of_row: Vec<usize>,
    count: usize,
    seed: Option<u64>,
}

/// The performance of a model on each fold, when fitted to the others.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CrossValidation {
    /// Each fold's performance.
    pub folds: Vec<Performance>,
    /// All rows. The AUC is the folds' mean, so no pair compares the PDs of two fits.
    pub overall: Performance,
    /// Each row's PD from the fit that left it out.
    pub pds: Vec<f64>,
    /// The seed of random folds.
    pub seed: Option<u64>,
}

/// How well PDs foretold the defaults of some rows.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Performance {
    /// The rows and their defaults.
    pub counts: Counts,
    /// The chance that a default has a higher PD than a non-default; ties count ½.
    pub auc: f64,
    /// The mean of (PD − outcome)².
    pub brier: f64,
    /// The mean of −ln(the chance given to the outcome); none if such a chance was 0.
    pub log_loss: Option<f64>,
}

impl Folds {
    /// Random folds whose rows, and whose defaults, differ in number by one at most.
    ///
    /// # Errors
    /// With fewer than two folds, or fewer defaults or non-defaults than folds.
    pub fn stratified(defaulted: &[bool], folds: usize, seed: u64) -> Result<Self> {
        check::at_least("folds", folds, 2)?;
        let defaults = check_outcomes(NAME, defaulted)?;
        check::at_least("defaults for the folds", defaults, folds as u64)?;
        check::at_least("non-defaults for the folds", defaulted.len() as u64 - defaults, folds as u64)?;
        let mut rows: Vec<usize> = (0..defaulted.len()).collect();
        Stream::new(seed, 0).shuffle(&mut rows);
        rows.sort_by_key(|&row| defaulted[row]);
        let mut of_row = vec![0; rows.len()];
        rows.iter().enumerate().for_each(|(turn, &row)| of_row[row] = turn % folds);
        Ok(Self { defaulted: defaulted.to_vec(), of_row, count: folds, seed: Some(seed) })
    }

    /// Folds as stated for each row, numbered from 0: to leave out a period at a time, or to keep
    /// an obligor's rows together.
    ///
    /// # Errors
    /// If lengths differ, there is one fold only, or a fold lacks defaults or non-defaults.
    pub fn stated(defaulted: &[bool], folds: &[usize]) -> Result<Self> {
        check::same_length("defaulted", defaulted, "folds", folds)?;
        let count = folds.iter().max().map_or(0, |last| last.saturating_add(1));
        check::at_least("folds", count, 2)?;
        check::at_most("folds", count, folds.len() as u64)?;
        let mut seen = vec![[false; 2]; count];
        folds.iter().zip(defaulted).for_each(|(&fold, &flag)| seen[fold][usize::from(flag)] = true);
        if let Some(fold) = seen.iter().position(|outcomes| outcomes.contains(&false)) {
            let lacking = if seen[fold][1] { "non-defaults" } else { "defaults" };
            return Err(Error::undefined(NAME, format!("fold {fold} has no {lacking}")));
        }
        Ok(Self { defaulted: defaulted.to_vec(), of_row: folds.to_vec(), count, seed: None })
    }

    /// Cross-validates a model of given factors, with weights of evidence and coefficients
    /// estimated anew in each fold. Bins or factors that were chosen on all rows flatter the
    /// result; [`Self::validate_with`] can choose them anew too.
    ///
    /// # Errors
    /// As [`Specification::fit`] and [`Model::pds`](crate::Model::pds), with the fold named.
    ///
    /// ```
    /// use cv_core::regression::Factor;
    /// use cv_scorecard::{Folds, Specification, Unseen};
    ///
    /// let arrears = Factor::new("arrears", vec!["no".into(), "yes".into()], (0..400).map(|i| i / 200).collect())?;
    /// let defaulted: Vec<bool> = (0..400).map(|i| i % 200 < [20, 80][i / 200]).collect();
    /// let folds = Folds::stratified(&defaulted, 5, 1)?;
    /// let result = folds.validate(&[arrears], Specification::default(), Unseen::Refuse)?;
    /// assert!((result.overall.auc - 0.7).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn validate(
        &self,
        factors: &[Factor],
        specification: Specification,
        unseen: Unseen,
    ) -> Result<CrossValidation> {
        check::at_least("factors", factors.len(), 1)?;
        check_factors(factors, self.defaulted.len())?;
        let part = |rows: &[usize]| factors.iter().map(|factor| subset(factor, rows)).collect::<Vec<_>>();
        self.validate_with(|fitted, left_out| {
            specification.fit(&part(fitted), &self.outcomes(fitted))?.pds(&part(left_out), unseen)
        })
    }

    /// Cross-validates any procedure. `predict` is given the positions of the rows to fit and of
    /// the rows left out, both ascending, and returns the PDs of the latter.
    ///
    /// # Errors
    /// [`Error::Undefined`], with the fold and the cause, if `predict` fails or does not return one
    /// probability for each row left out.
    ///
    /// ```
    /// use cv_scorecard::Folds;
    ///
    /// let folds = Folds::stated(&[true, false, true, false], &[0, 0, 1, 1])?;
    /// let guess = folds.validate_with(|_, left_out| Ok(vec![0.5; left_out.len()]))?;
    /// assert_eq!((guess.overall.auc, guess.overall.brier), (0.5, 0.25));
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn validate_with(
        &self,
        predict: impl Fn(&[usize], &[usize]) -> Result<Vec<f64>> + Sync,
    ) -> Result<CrossValidation> {
        let run = |fold: usize| -> Result<_> {
            let (left_out, fitted): (Vec<usize>, Vec<usize>) =
                (0..self.of_row.len()).partition(|&row| self.of_row[row] == fold);
            let pds = predict(&fitted, &left_out)?;
            check::same_length("the fold", &left_out, "pds", &pds)?;
            check::all_probabilities("pds", &pds)?;
            let outcomes = self.outcomes(&left_out);
            Ok((Performance::new(&pds, &outcomes, auc(&pds, &outcomes)?)?, left_out, pds))
        };
        let runs = threads::map(0..self.count, run);
        let (mut folds, mut all) = (Vec::new(), vec![0.0; self.of_row.len()]);
        for (fold, run) in runs.into_iter().enumerate() {
            let (performance, rows, pds) =
                run.map_err(|error| Error::undefined(NAME, format!("with fold {fold} left out, {error}")))?;
            rows.into_iter().zip(pds).for_each(|(row, pd)| all[row] = pd);
            folds.push(performance);
        }
        let mean_auc = moments::sum(folds.iter().map(|fold| fold.auc)) / self.count as f64;
        let overall = Performance::new(&all, &self.defaulted, mean_auc)?;
        Ok(CrossValidation { folds, overall, pds: all, seed: self.seed })
    }

    fn outcomes(&self, rows: &[usize]) -> Vec<bool> {
        rows.iter().map(|&row| self.defaulted[row]).collect()
    }
}

/// Somers' D of the PDs on the outcomes is the accuracy ratio.
fn auc(pds: &[f64], defaulted: &[bool]) -> Result<f64> {
    let outcomes: Vec<f64> = defaulted.iter().map(|&flag| f64::from(flag)).collect();
    Ok(Concordance::new(&outcomes, pds)?.value(Association::SomersOverPairsUntiedInX)?.midpoint(1.0))
}

impl Performance {
    fn new(pds: &[f64], defaulted: &[bool], auc: f64) -> Result<Self> {
        let mean = |loss: fn(f64, bool) -> f64| {
            moments::sum(pds.iter().zip(defaulted).map(|(&pd, &flag)| loss(pd, flag))) / pds.len() as f64
        };
        let log_loss = mean(|pd, flag| if flag { -pd.ln() } else { -(-pd).ln_1p() });
        Ok(Self {
            counts: Counts::new(pds.len() as u64, check_outcomes(NAME, defaulted)?)?,
            auc,
            brier: mean(|pd, flag| moments::brier_sum(pd, 1.0, flag.into())),
            log_loss: log_loss.is_finite().then_some(log_loss),
        })
    }
}

impl fmt::Display for Performance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let log_loss = self.log_loss.map_or("infinite".to_owned(), show::number);
        write!(
            f,
            "AUC {}, Brier score {}, log loss {log_loss}",
            show::number(self.auc),
            show::number(self.brier)
        )
    }
}

impl fmt::Display for CrossValidation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (fold, performance) in self.folds.iter().enumerate() {
            writeln!(f, "fold {fold}: {performance}")?;
        }
        write!(f, "overall: {}", self.overall)?;
        self.seed.map_or(Ok(()), |seed| write!(f, " (seed {seed})"))
    }
}
