//! The variance of an AUC, or of a difference of two, by obligor.

use cv_core::sampling::{Mean, Row, Sampling, Sums};

use super::placed::{Gain, Groups};

/// Each group's figure with Obuchowski's variance, from its rows' gains.
pub(super) fn with_errors(
    values: &[f64],
    read: impl Fn(&[u32], &mut [Gain]) + Sync,
    sampling: &Sampling,
    groups: Groups,
) -> Vec<Mean> {
    let terms = |Row { value: (gain, defaulted), .. }: Gain| {
        let [is_default, is_other] = [defaulted, !defaulted].map(f64::from);
        [gain * is_default, gain * is_other, is_default, is_other]
    };
    let mean = |(&value, sums): (&f64, Sums<4>)| {
        let ([.., m, n], [.., with_default, with_other]) = (sums.totals, sums.present);
        let raised = |obligors: f64| obligors / (obligors - 1.0);
        let variance = raised(with_default) * sums.squares[0] / (m * m)
            + raised(with_other) * sums.squares[1] / (n * n)
            + raised(sums.obligors) * 2.0 * sums.with_first[1] / (m * n);
        // Where every gain is 0, rounding leaves about 10⁻¹⁶ of each.
        let error = if variance > 1e-28 { variance.sqrt() } else { 0.0 };
        Mean::new(
            value,
            (with_default.min(with_other) > 1.0).then_some(error),
            sums.effective(2).min(sums.effective(3)) - 1.0,
        )
    };
    values.iter().zip(sampling.sums(groups.count, move |row| groups.of(row), read, terms)).map(mean).collect()
}
