//! Long-run average LGDs.

use cv_core::simulate::Simulation;
use cv_core::{Confidence, Error, Estimate, Result, Weighting, check, moments};

use crate::sample::check_moderate;
use cv_core::worded_enum;

worded_enum! {
    /// What the bootstrap of a long-run average draws.
    Resampling {
        /// Facilities within each period: the uncertainty given the periods that were observed.
        Facilities => "facilities within periods",
        /// Whole periods, taken as independent. This includes the cycle, and needs many periods.
        Periods => "whole periods",
    }
}

/// The average of each period's realised LGDs (Basel Committee 2005, §IV).
///
/// # Errors
/// If there are no periods, one has no defaults, or a value is not from −10⁵⁰ to 10⁵⁰.
///
/// ```
/// use {cv_core::Weighting, cv_lgd::cash_flows::long_run_average};
///
/// let years = [vec![0.25], vec![0.5, 0.75, 1.0]];
/// assert_eq!(long_run_average(&years, Weighting::Observations)?, 0.625);
/// assert_eq!(long_run_average(&years, Weighting::Periods)?, 0.5);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn long_run_average(periods: &[impl AsRef<[f64]>], weighting: Weighting) -> Result<f64> {
    Ok(average(&summarise(periods, weighting)?))
}

/// [`long_run_average`] with a percentile bootstrap interval.
///
/// # Errors
/// As [`long_run_average`], and if there is only one of what is resampled.
///
/// ```
/// use cv_core::{Confidence, simulate::Simulation};
/// use cv_core::Weighting;
/// use cv_lgd::cash_flows::{Resampling, long_run_estimate};
///
/// let years = [[0.0, 0.1, 0.6], [0.2, 0.9, 1.0]];
/// let (confidence, simulation) = (Confidence::default(), Simulation::new(1000, 1)?);
/// let lgd = long_run_estimate(&years, Weighting::Observations, confidence, Resampling::Facilities, simulation)?;
/// assert!(lgd.interval.contains(lgd.value));
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn long_run_estimate(
    periods: &[impl AsRef<[f64]>],
    weighting: Weighting,
    confidence: Confidence,
    resampling: Resampling,
    simulation: Simulation,
) -> Result<Estimate> {
    let summaries = summarise(periods, weighting)?;
    let periods: Vec<&[f64]> = periods.iter().map(AsRef::as_ref).collect();
    match resampling {
        Resampling::Periods => check::at_least("periods", periods.len(), 2)?,
        Resampling::Facilities => {
            let most = periods.iter().map(|lgds| lgds.len()).max().unwrap_or(0);
            check::at_least("facilities in the largest period", most, 2)?;
        }
    }
    let replicates = simulation.run(|stream| {
        let drawn = periods.iter().zip(&summaries).map(|(lgds, &(weight, _))| match resampling {
            Resampling::Periods => summaries[stream.index(summaries.len())],
            Resampling::Facilities => (
                weight,
                moments::sum(lgds.iter().map(|_| lgds[stream.index(lgds.len())])) / lgds.len() as f64,
            ),
        });
        average(&drawn.collect::<Vec<_>>())
    });
    let name = format!("{weighting} long-run average");
    let mut estimate = simulation.percentile_estimate(&name, average(&summaries), &replicates, confidence)?;
    estimate.method += &format!("; resampling {resampling}");
    Ok(estimate)
}

/// Each period's weight and mean.
fn summarise(periods: &[impl AsRef<[f64]>], weighting: Weighting) -> Result<Vec<(f64, f64)>> {
    check::at_least("periods", periods.len(), 1)?;
    let summary = |(i, lgds): (usize, &[f64])| {
        let checked = check::at_least("defaults", lgds.len(), 1).and(check_moderate("lgds", lgds));
        checked.map_err(|error| Error::invalid("periods", format!("in periods[{i}], {error}")))?;
        Ok((if weighting == Weighting::Observations { lgds.len() as f64 } else { 1.0 }, moments::mean(lgds)))
    };
    periods.iter().map(AsRef::as_ref).enumerate().map(summary).collect()
}

fn average(summaries: &[(f64, f64)]) -> f64 {
    let weight = moments::sum(summaries.iter().map(|&(weight, _)| weight));
    moments::sum(summaries.iter().map(|(weight, mean)| weight * mean)) / weight
}
