//! The backtest's means where rows have weights, or several belong to one obligor.

use cv_core::ranks::Order;
use cv_core::sampling::{Mean, Sampling};
use cv_core::{Error, Result, moments};

use crate::{Sample, rounding};

/// The weighted mean of realised minus predicted, with its variance by obligor. Its [test](Mean::test) against 0
/// is the ECB's t-test on independent rows of equal weight.
///
/// # Errors
/// Unless the sampling has the sample's rows.
///
/// ```
/// use cv_core::sampling::{Sampling, WeightKind};
///
/// let sample = cv_lgd::Sample::new(&[0.25, 0.5], &[0.5, 0.25])?;
/// let sampling = Sampling::independent(2).weighted(&[3.0, 1.0], WeightKind::Sampling)?;
/// assert_eq!(cv_lgd::robust_mean_error(sample, &sampling)?.value, 0.125);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn robust_mean_error(sample: Sample<'_>, sampling: &Sampling) -> Result<Mean> {
    let mut mean = sampling.mean(&sample.error_values())?;
    if !rounding::vary(sample.errors()) {
        mean.std_error = mean.std_error.map(|_| 0.0);
    }
    Ok(mean)
}

/// The weighted mean of the squared errors, likewise. [`Mean::minus`] compares it with a reference's.
///
/// # Errors
/// As [`robust_mean_error`].
pub fn robust_squared_error(sample: Sample<'_>, sampling: &Sampling) -> Result<Mean> {
    sampling.mean(&sample.error_values().iter().map(|error| error * error).collect::<Vec<_>>())
}

/// Spearman's correlation on weighted mid-ranks, as the mean product of the standardised ranks. Its standard
/// error is by obligor, and holds where the model ranks no better than chance.
///
/// # Errors
/// As [`robust_mean_error`]; [`Error::Undefined`] if the predictions or the outcomes are all equal.
pub fn robust_spearman(sample: Sample<'_>, sampling: &Sampling) -> Result<Mean> {
    sampling.check_rows("predicted", sample.predicted())?;
    let total = moments::sum((0..sampling.rows()).map(|row| sampling.weight(row)));
    let standardised = |name: &'static str, values: &[f64]| {
        let (mut ranks, mut below, mut variance) = (vec![0.0; values.len()], 0.0, 0.0);
        for tied in Order::new(name, values)?.groups() {
            let share = moments::sum(tied.iter().map(|&row| sampling.weight(row as usize))) / total;
            let rank = below + share / 2.0 - 0.5;
            tied.iter().for_each(|&row| ranks[row as usize] = rank);
            (below, variance) = (below + share, variance + share * rank * rank);
        }
        if variance < 1e-24 {
            return Err(Error::undefined(
                "Spearman's correlation",
                format!("the {name} values are all equal"),
            ));
        }
        Ok(ranks.into_iter().map(move |rank| rank / f64::sqrt(variance)))
    };
    let products =
        standardised("predicted", sample.predicted())?.zip(standardised("realised", sample.realised())?);
    let mut mean = sampling.mean(&products.map(|(a, b)| a * b).collect::<Vec<_>>())?;
    // The spread around 0, since that around the estimate rejects too often on few obligors.
    mean.std_error = mean.std_error.map(|error| error.hypot(mean.value / (mean.df + 1.0).sqrt()));
    Ok(mean)
}
