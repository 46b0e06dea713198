//! Holm's adjustment for testing many grades.

use cv_core::{Result, check};

/// Adjusts p-values so that the chance of any false rejection stays within the level, however
/// the tests depend on each other. The i-th smallest of m is multiplied by m − i + 1, and none
/// falls below an earlier one.
///
/// # Errors
/// Unless each is from 0 to 1.
///
/// ```
/// assert_eq!(cv_calib::holm(&[0.04, 0.01, 0.03])?, [0.06, 0.03, 0.06]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn holm(p_values: &[f64]) -> Result<Vec<f64>> {
    check::all_probabilities("p_values", p_values)?;
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut adjusted, mut floor) = (p_values.to_vec(), 0.0_f64);
    for (rank, &i) in order.iter().enumerate() {
        floor = floor.max((order.len() - rank) as f64 * p_values[i]).min(1.0);
        adjusted[i] = floor;
    }
    Ok(adjusted)
}
