//! The staircase of a ROC curve.

/// Up to this many obligors every distinct score keeps its own step, as the exact tests need.
pub(crate) const EXACT_LIMIT: u64 = 1000;

/// Obligors that no cut-off of interest separates: they tie, or all have the same outcome.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Step {
    pub defaults: u64,
    pub others: u64,
}

/// The defaulters and non-defaulters caught after each step, from the riskiest.
pub(crate) fn caught(steps: &[Step]) -> impl Iterator<Item = Step> {
    steps.iter().scan(Step::default(), |sum, step| {
        *sum = Step { defaults: sum.defaults + step.defaults, others: sum.others + step.others };
        Some(*sum)
    })
}

/// Twice the number of pairs in which the defaulter is the riskier, a tie counting half.
pub(crate) fn twice_u(steps: &[Step]) -> u128 {
    let pairs = |(step, so_far): (&Step, Step)| {
        u128::from(step.others) * u128::from(2 * so_far.defaults - step.defaults)
    };
    steps.iter().zip(caught(steps)).map(pairs).sum()
}

/// The smallest and the largest hit rate minus false alarm rate, times the number of pairs.
pub(crate) fn gap_range(steps: &[Step], total: Step) -> (i128, i128) {
    caught(steps).fold((0, 0), |(low, high), so_far| {
        let gap = gap(so_far, total);
        (low.min(gap), high.max(gap))
    })
}

pub(crate) fn gap(so_far: Step, total: Step) -> i128 {
    i128::from(so_far.defaults) * i128::from(total.others)
        - i128::from(so_far.others) * i128::from(total.defaults)
}
