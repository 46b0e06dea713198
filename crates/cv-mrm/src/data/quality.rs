//! Outliers and duplicates.

use cv_core::ranks::{sort_keys, to_key};
use cv_core::table::Column;
use cv_core::{Error, Result, check, moments};
use rayon::prelude::*;

/// The share of values beyond Tukey's outer fences, which lie three interquartile ranges outside the quartiles.
/// The quartiles are R's default ones.
///
/// # Errors
/// If there is no value or one is not finite; [`Error::Undefined`] if the quartiles are equal.
///
/// ```
/// assert_eq!(cv_mrm::outlier_share(&[1.0, 2.0, 3.0, 4.0, 100.0])?, 0.2);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn outlier_share(values: &[f64]) -> Result<f64> {
    check::at_least("values", values.len(), 1)?;
    check::all_finite("values", values)?;
    let [low, high] = [0.25, 0.75].map(|share| quantile(values, share));
    if low >= high {
        return Err(Error::undefined("the share of outliers", "half of the values or more are equal"));
    }
    let inside = low - 3.0 * (high - low)..=high + 3.0 * (high - low);
    Ok(values.iter().filter(|value| !inside.contains(value)).count() as f64 / values.len() as f64)
}

/// The interpolated quantile. A sample brackets it, so that only a few of the values are copied and ordered.
fn quantile(values: &[f64], share: f64) -> f64 {
    let place = share * (values.len() - 1) as f64;
    let mut sample: Vec<f64> = values.iter().copied().step_by((values.len() / 4096) | 1).collect();
    sample.sort_unstable_by(f64::total_cmp);
    let [from, to] = [share - 0.025, share + 0.025].map(|share| moments::quantile_of_sorted(&sample, share));
    let (mut below, mut near) = (0, Vec::new());
    for chunk in values.chunks(64) {
        let (mut held, mut count) = ([0.0; 64], 0);
        for &value in chunk {
            held[count % 64] = value;
            count += usize::from((value >= from) & (value <= to));
            below += usize::from(value < from);
        }
        near.extend_from_slice(&held[..count]);
    }
    if !(below..(below + near.len()).saturating_sub(1)).contains(&(place as usize)) {
        (below, near) = (0, values.to_vec());
    }
    let (_, &mut value, above) = near.select_nth_unstable_by(place as usize - below, f64::total_cmp);
    value * (1.0 - place.fract()) + above.iter().copied().reduce(f64::min).unwrap_or(value) * place.fract()
}

/// The rows that repeat an earlier one in every column. Rows are compared by a 64-bit hash, and missing
/// values are equal.
///
/// # Errors
/// If there is no column, or their lengths differ.
///
/// ```
/// use cv_core::table::Column;
///
/// let columns = [Column::Numbers(vec![1.0, 1.0, 1.0]), Column::Flags(vec![true, false, true])];
/// assert_eq!(cv_mrm::duplicate_rows(&[&columns[0], &columns[1]])?, 1);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn duplicate_rows(columns: &[&Column]) -> Result<u64> {
    fn mix<T: Copy + Sync>(
        hashes: &mut Option<Vec<u64>>,
        values: &[T],
        bits: impl Fn(T) -> u64 + Sync,
    ) -> Result<()> {
        let hashes = hashes.get_or_insert_with(|| vec![1; values.len()]);
        check::same_length("the first column", hashes, "columns", values)?;
        hashes.par_iter_mut().zip(values).with_min_len(1 << 14).for_each(|(hash, &value)| {
            let round = |x: u64| (x ^ x >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
            *hash = round(round(round(*hash).wrapping_add(bits(value))));
        });
        Ok(())
    }
    check::at_least("columns", columns.len(), 1)?;
    let mut hashes = None;
    for column in columns {
        match column {
            Column::Numbers(values) => {
                mix(&mut hashes, values, |value| if value.is_nan() { 0 } else { to_key(value) })
            }
            Column::Flags(values) => mix(&mut hashes, values, u64::from),
            Column::Integers(values) => mix(&mut hashes, values, |value| value),
            Column::Labels(labels) => mix(&mut hashes, labels.codes(), u64::from),
            Column::Dates(values) => {
                mix(&mut hashes, values, |date| date.map_or(1 << 63, |date| date.unix_days() as u64))
            }
            _ => Err(Error::invalid("columns", "one is of an unknown type")),
        }?;
    }
    let mut hashes = hashes.unwrap_or_default();
    sort_keys(&mut hashes);
    Ok(hashes.windows(2).filter(|pair| pair[0] == pair[1]).count() as u64)
}
