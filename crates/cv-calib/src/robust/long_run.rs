//! The plain mean of the periods' default rates, where their windows may overlap.

use cv_core::sampling::{Mean, Row, Sampling, WeightKind, by_row};
use cv_core::{Result, check, moments};

use super::level::{Level, check_rows, terms};

/// Each cell's weight, and its weighted defaults. A cell is a group's period.
fn cells(
    defaults: &[bool],
    sampling: &Sampling,
    periods: &[u16],
    groups: usize,
    group: &(impl Fn(usize) -> usize + Sync),
) -> Result<(usize, Vec<[f64; 2]>)> {
    sampling.check_rows("periods", periods)?;
    let count = periods.iter().copied().max().map_or(0, |last| usize::from(last) + 1);
    check::at_most("groups × periods", groups * count, 10_000_000)?;
    let cell = |row: usize| group(row).min(groups) * count + usize::from(periods[row]);
    Ok((
        count,
        sampling.totals(groups * count, cell, |row| {
            [1.0, defaults[row].into()].map(|term| term * sampling.weight(row))
        }),
    ))
}

impl Level {
    /// Each group's long-run level: the plain mean of its periods' default rates (EBA/GL/2017/16 §81) against
    /// that of their mean PDs. A row's weight is divided by that of its period, and the variance is by obligor,
    /// so it allows for windows that overlap. It does not allow for a factor that obligors share.
    ///
    /// # Errors
    /// As [`Self::by_group`], or unless there is one period a row.
    ///
    /// ```
    /// let sampling = cv_core::sampling::Sampling::independent(6).by_obligor(&[1, 2, 1, 2, 3, 4])?;
    /// let defaults = [true, false, true, false, false, false];
    /// let levels = cv_calib::Level::long_run(Some(&[0.2; 6]), &defaults, &sampling, &[0, 0, 1, 1, 1, 1], 1, |_| 0)?;
    /// assert_eq!(levels[0].clone()?.default_rate, (0.5 + 0.25) / 2.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn long_run(
        pds: Option<&[f64]>,
        defaults: &[bool],
        sampling: &Sampling,
        periods: &[u16],
        groups: usize,
        group: impl Fn(usize) -> usize + Sync,
    ) -> Result<Vec<Result<Self>>> {
        check_rows(pds, defaults, sampling, groups)?;
        let weights: Vec<f64> =
            cells(defaults, sampling, periods, groups, &group)?.1.iter().map(|cell| cell[0]).collect();
        Self::pooled_and_long_run(pds, defaults, sampling, (periods, &weights), groups, group)
            .map(|[_, long_run]| long_run)
    }

    /// [`Self::by_group`] and [`Self::long_run`] from one pass, given the weight of each group in each period.
    ///
    /// # Errors
    /// As those.
    #[doc(hidden)]
    pub fn pooled_and_long_run(
        pds: Option<&[f64]>,
        defaults: &[bool],
        sampling: &Sampling,
        (periods, weights): (&[u16], &[f64]),
        groups: usize,
        group: impl Fn(usize) -> usize + Sync,
    ) -> Result<[Vec<Result<Self>>; 2]> {
        check_rows(pds, defaults, sampling, groups)?;
        sampling.check_rows("periods", periods)?;
        let scales: Vec<f64> = weights.iter().map(|weight| weight.recip()).collect();
        let (scales, count) = (&scales[..], weights.len() / groups.max(1));
        let is_sampled = sampling.kind() == Some(WeightKind::Sampling);
        let read = by_row(move |row| (pds.map_or(0.0, |pds| pds[row]), defaults[row], periods[row]));
        let both = move |Row { value: (pd, defaulted, period), weight, group }: Row<(f64, bool, u16)>| {
            let ([a, b, c, d], scale) =
                (terms((pd, defaulted), weight, is_sampled), scales[group * count + usize::from(period)]);
            [a, b, c, d, a * scale, b * scale, c * scale, d * scale * scale]
        };
        let sums = sampling.sums(groups, &group, read, both);
        Ok([0, 1].map(|half| {
            Self::of_groups(sums.iter().map(|sums| sums.halves()[half]), defaults, sampling, &group)
        }))
    }

    /// The same from the periods' levels alone, where no id shows who recurs.
    ///
    /// `overlap(t, s)` is the share w of their windows that an earlier and a later period have in common. The
    /// smaller of two such cohorts is taken to lie within the larger, and the hazard to be constant, so that
    /// their rates have the covariance (1 − (1 − p)ʷ)(1 − p)/max(nₜ, nₛ) at the mean PD p.
    ///
    /// # Errors
    /// With no period or more than 10,000, or if a share is not from 0 to 1.
    pub fn mean_of(periods: &[Self], overlap: impl Fn(usize, usize) -> f64) -> Result<Self> {
        check::at_least("periods", periods.len(), 1)?;
        check::at_most("periods", periods.len(), 10_000)?;
        let count = periods.len() as f64;
        let mean = |of: fn(&Self) -> f64| (moments::sum(periods.iter().map(of)) / count).min(1.0);
        let (rate, pd) = (mean(|period| period.default_rate), mean(|period| period.mean_pd));
        // The variance of the sum of the rates, over p(1 − p).
        let mut variance = moments::Sum::default();
        for (s, later) in periods.iter().enumerate() {
            variance.add(later.effective_obligors.recip());
            for (t, earlier) in periods[..s].iter().enumerate() {
                let share = check::probability("overlap", overlap(t, s))?;
                let correlation =
                    if pd > 0.0 && share > 0.0 { -(share * (-pd).ln_1p()).exp_m1() / pd } else { share };
                variance.add(2.0 * correlation / later.effective_obligors.max(earlier.effective_obligors));
            }
        }
        Ok(Self::worth(rate, pd, count * count / variance.total()))
    }
}

/// The plain mean of all periods' default rates less that of the `chosen` ones, such as the year ends, with its
/// variance by obligor. The ECB's guide prefers overlapping windows where the two differ significantly.
///
/// # Errors
/// Unless there is one outcome and period a row, and a chosen period has rows.
///
/// ```
/// let sampling = cv_core::sampling::Sampling::independent(4).by_obligor(&[1, 2, 1, 2])?;
/// let gap = cv_calib::overlap_difference(&[true, false, false, false], &sampling, &[0, 0, 1, 1], &[1])?;
/// assert_eq!(gap.value, 0.25);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn overlap_difference(
    defaults: &[bool],
    sampling: &Sampling,
    periods: &[u16],
    chosen: &[usize],
) -> Result<Mean> {
    check_rows(None, defaults, sampling, 1)?;
    let (count, cells) = cells(defaults, sampling, periods, 1, &|_| 0)?;
    let filled: Vec<usize> = (0..count).filter(|&period| cells[period][0] > 0.0).collect();
    let some = filled.iter().filter(|period| chosen.contains(period)).count();
    check::at_least("chosen periods with rows", some, 1)?;
    let share = |period: usize| 1.0 / filled.len() as f64 - f64::from(chosen.contains(&period)) / some as f64;
    // For each period: what one unit of its defaults adds to the difference, and its default rate.
    let parts: Vec<[f64; 2]> = (0..count)
        .map(|period| [share(period), cells[period][1]].map(|term| term / cells[period][0]))
        .collect();
    let terms = |Row { value: (period, defaulted), .. }: Row<(u16, bool)>| {
        let ([lever, rate], defaulted) = (parts[usize::from(period)], f64::from(defaulted));
        [lever * (defaulted - rate), defaulted]
    };
    let sums = sampling.sums(1, |_| 0, by_row(move |row| (periods[row], defaults[row])), terms)[0];
    let error =
        (sums.obligors > 1.0).then(|| (sums.squares[0] * sums.obligors / (sums.obligors - 1.0)).sqrt());
    Ok(Mean::new(
        moments::sum(filled.iter().map(|&period| share(period) * parts[period][1])),
        error,
        sums.effective(1) - 1.0,
    ))
}
