//! Tests of PSI and concentration that resample the counts.

use cv_core::simulate::{Simulation, Stream};
use cv_core::woe::EmptyBins;
use cv_core::{Alternative, Counts, Result, TestResult, check, show};

use super::psi::{amounts, evidence};
use super::{ecb_herfindahl, hhi, psi};

cv_core::worded_enum! {
    /// Which samples are taken as random.
    #[derive(Default)]
    Resampling {
        /// The current one; the reference is fixed, as in the ECB's tests.
        Current => "the current sample resampled",
        /// Both, each at its own size.
        #[default]
        Both => "both samples resampled",
        /// Both, each at the size of the current one: method 2 of Djurovic 2025, §5.2.
        BothAtCurrentSize => "both samples resampled at the current size",
    }
}

cv_core::worded_enum! {
    /// How replicates θ* of an estimate θ give a p-value against a threshold θ₀. The formulas are
    /// those for [`Alternative::Greater`].
    #[derive(Default)]
    Bootstrap {
        /// P(θ* ≤ θ₀), as in Djurovic 2025, §9.17. It doubles the upward bias of PSI and HHI, so it
        /// finds them above a threshold too readily in a small sample with many bins.
        Percentile => "percentile bootstrap",
        /// P(θ* − θ ≥ θ − θ₀), which corrects that bias.
        #[default]
        Centred => "centred bootstrap",
    }
}

/// The bootstrap test of the [`psi`] against a threshold (Djurovic 2025, §9.17).
///
/// Obligors are taken as independent. The bootstrap fails at a PSI of 0, so the threshold should
/// be well above (bins − 1)/obligors, the PSI that sampling alone gives.
///
/// # Errors
/// As [`psi`], also if `empty_bins` refuses a bin of a replicate; if `threshold` is not above 0,
/// or a sample exceeds 10¹² obligors.
///
/// ```
/// use cv_core::{Alternative, simulate::Simulation, woe::EmptyBins};
/// use cv_mrm::{Bootstrap, Resampling, psi_test};
///
/// let (current, reference) = ([155, 139, 24, 131], [119, 130, 39, 263]);
/// let (side, draws) = (Alternative::Greater, Simulation::new(2000, 1)?);
/// let smooth = EmptyBins::Add(0.5);
/// let test = psi_test(&current, &reference, 0.15, side, smooth, Resampling::Both, Bootstrap::Centred, draws)?;
/// assert!(test.statistic > 0.15 && test.p_value > 0.2);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[expect(
    clippy::too_many_arguments,
    reason = "the three options have types of their own, so cannot be swapped"
)]
pub fn psi_test(
    current: &[u64],
    reference: &[u64],
    threshold: f64,
    alternative: Alternative,
    empty_bins: EmptyBins,
    resampling: Resampling,
    method: Bootstrap,
    simulation: Simulation,
) -> Result<TestResult> {
    check::positive("threshold", threshold)?;
    let value = psi(current, reference, empty_bins)?.value;
    let replicates = resampling.run(current, reference, simulation, |current, reference| {
        Ok(evidence(current, reference, empty_bins)?.divergence)
    })?;
    Ok(method.test("PSI test", value, threshold, replicates, alternative, simulation)?.described(
        alternative.null("the PSI", show::number(threshold)),
        format!("{method}, {resampling}, {empty_bins}, {simulation}"),
    ))
}

/// The bootstrap test of the [`hhi`] of obligors against a threshold (Djurovic 2025, §9.17).
///
/// # Errors
/// If there are no obligors or more than 10¹², or `threshold` is outside 0 to 1.
///
/// ```
/// use cv_core::{Alternative, simulate::Simulation};
/// use cv_mrm::{Bootstrap, hhi_test};
///
/// let test = hhi_test(&[700, 200, 100], 0.4, Alternative::Greater, Bootstrap::Centred, Simulation::new(999, 1)?)?;
/// assert!(test.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn hhi_test(
    counts: &[u64],
    threshold: f64,
    alternative: Alternative,
    method: Bootstrap,
    simulation: Simulation,
) -> Result<TestResult> {
    check::probability("threshold", threshold)?;
    let value = hhi(&amounts(counts))?;
    let replicates = Resampling::Current.run(counts, counts, simulation, |drawn, _| Ok(square_sum(drawn)))?;
    Ok(method
        .test("HHI test", value, threshold, replicates, alternative, simulation)?
        .described(alternative.null("the HHI", show::number(threshold)), format!("{method}, {simulation}")))
}

/// Tests that concentration has not risen, by multinomial resampling (Djurovic 2025, §5.2).
///
/// The statistic is the rise in [`ecb_herfindahl`], and the p-value the share of replicates in
/// which it does not rise. Unlike the ECB's test it gains power with the number of obligors. The
/// paper's method 1 is [`Resampling::Current`], which rejects too often if the reference is itself
/// a sample of no greater size; [`Resampling::Both`] allows for that.
///
/// # Errors
/// If the lengths differ, there are fewer than two grades, or a sample has no obligors or more than 10¹².
///
/// ```
/// use cv_core::simulate::Simulation;
/// use cv_mrm::{Resampling, concentration_test};
///
/// let test = concentration_test(&[900, 50, 50], &[400, 300, 300], Resampling::Both, Simulation::new(999, 1)?)?;
/// assert_eq!(test.p_value, 0.001);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn concentration_test(
    current: &[u64],
    reference: &[u64],
    resampling: Resampling,
    simulation: Simulation,
) -> Result<TestResult> {
    check::same_length("current", current, "reference", reference)?;
    let rise = ecb_herfindahl(&amounts(current))? - ecb_herfindahl(&amounts(reference))?;
    // The index rises with the sum of squared shares, whose ties survive rounding.
    let falls = resampling.run(current, reference, simulation, |a, b| Ok(square_sum(b) - square_sum(a)))?;
    let mut test = simulation.test("Multinomial concentration test", 0.0, &falls, Alternative::Greater)?;
    test.statistic = rise;
    let null = Alternative::Greater.null("the Herfindahl index", "the reference's");
    Ok(test.described(null, format!("{resampling}, {simulation}")))
}

impl Resampling {
    fn run(
        self,
        current: &[u64],
        reference: &[u64],
        simulation: Simulation,
        statistic: impl Fn(&[u64], &[u64]) -> Result<f64> + Sync,
    ) -> Result<Vec<f64>> {
        let (size, own_size) = (total(current)?, total(reference)?);
        let weights = (amounts(current), amounts(reference));
        let replicate = |drawn: &mut (Vec<u64>, Vec<u64>), stream: &mut Stream| {
            stream.multinomial(size, &weights.0, &mut drawn.0)?;
            match self {
                Self::Current => {}
                Self::Both => stream.multinomial(own_size, &weights.1, &mut drawn.1)?,
                Self::BothAtCurrentSize => stream.multinomial(size, &weights.1, &mut drawn.1)?,
            }
            statistic(&drawn.0, &drawn.1)
        };
        simulation.run_with(|| (current.to_vec(), reference.to_vec()), replicate).into_iter().collect()
    }
}

impl Bootstrap {
    fn test(
        self,
        name: &str,
        value: f64,
        threshold: f64,
        mut replicates: Vec<f64>,
        alternative: Alternative,
        simulation: Simulation,
    ) -> Result<TestResult> {
        let sign = if self == Self::Centred { 1.0 } else { -1.0 };
        replicates.iter_mut().for_each(|replicate| *replicate = threshold + sign * (*replicate - value));
        simulation.test(name, value, &replicates, alternative)
    }
}

fn total(counts: &[u64]) -> Result<u64> {
    let total = counts.iter().fold(0, |sum: u64, &count| sum.saturating_add(count));
    check::at_most("obligors", total, Counts::MAX_OBLIGORS).map(|()| total)
}

/// Σ share², from whole numbers.
fn square_sum(counts: &[u64]) -> f64 {
    let squares: u128 = counts.iter().map(|&count| u128::from(count).pow(2)).sum();
    squares as f64 / u128::from(counts.iter().sum::<u64>()).pow(2) as f64
}
