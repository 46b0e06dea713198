//! The downturn LGD as the mean of the periods with the highest losses.

use std::fmt;

use cv_core::{Result, Weighting, check, show};
use serde::{Deserialize, Serialize};

use crate::cash_flows::long_run_average;

/// The LGD of the worst periods, beside that of all.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HighLoss {
    /// The indices of the worst periods, from the worst.
    pub periods: Vec<usize>,
    /// The mean LGD of their defaults.
    pub mean: f64,
    /// The mean LGD of all defaults.
    pub long_run: f64,
    /// The downturn LGD: the higher of the two, as the framework demands.
    pub lgd: f64,
}

/// The mean of the realised LGDs in the `worst` periods by `credit_losses`, such as their loss rates
/// (Basel Committee 2005, §IV). Of two periods with equal losses the earlier comes first.
///
/// # Errors
/// As [`long_run_average`], and unless there is a finite loss for each period and `worst` is from 1 to
/// their number.
///
/// ```
/// let years = [vec![0.25], vec![0.5, 0.75, 1.0], vec![0.0]];
/// let downturn = cv_lgd::downturn::high_loss_lgd(&years, &[0.002, 0.02, 0.0], 1)?;
/// assert_eq!((downturn.lgd, downturn.long_run), (0.75, 0.5));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn high_loss_lgd(periods: &[impl AsRef<[f64]>], credit_losses: &[f64], worst: usize) -> Result<HighLoss> {
    let long_run = long_run_average(periods, Weighting::Observations)?;
    check::same_length("periods", periods, "credit_losses", credit_losses)?;
    check::all_finite("credit_losses", credit_losses)?;
    check::that(
        "worst",
        worst as f64,
        (1..=periods.len()).contains(&worst),
        "from 1 to the number of periods",
    )?;
    let mut order: Vec<usize> = (0..periods.len()).collect();
    order.sort_by(|&a, &b| credit_losses[b].total_cmp(&credit_losses[a]));
    order.truncate(worst);
    let chosen: Vec<&[f64]> = order.iter().map(|&period| periods[period].as_ref()).collect();
    let mean = long_run_average(&chosen, Weighting::Observations)?;
    Ok(HighLoss { periods: order, mean, long_run, lgd: mean.max(long_run) })
}

impl fmt::Display for HighLoss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [lgd, mean, long_run] = [self.lgd, self.mean, self.long_run].map(show::number);
        write!(f, "downturn LGD {lgd}: {mean} in the {} worst periods, {long_run} in all", self.periods.len())
    }
}
