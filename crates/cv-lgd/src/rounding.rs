//! Values that are equal but for floating-point rounding, such as 0.3 − 0.2 and 0.4 − 0.3.

use cv_core::ranks::to_key;
use rayon::slice::ParallelSliceMut;

/// The relative doubt in an input: half a unit in the last of the 15 digits that files keep.
pub(crate) const ROUNDING: f64 = 5e-15;

/// Whether `value` is above `cut` by more than rounding.
pub(crate) fn exceeds(value: f64, cut: f64) -> bool {
    value - cut > ROUNDING * value.abs().max(cut.abs())
}

/// A difference, with the most that rounding can have moved it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Rounded {
    pub value: f64,
    pub slack: f64,
}

impl Rounded {
    pub fn ties(self, other: Self) -> bool {
        (self.value - other.value).abs() <= self.slack + other.slack
    }

    pub fn minus(self, other: Self) -> Self {
        Self { value: self.value - other.value, slack: self.slack + other.slack }
    }

    pub fn abs(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }

    /// A sort key. It includes the slack, so that ties do not depend on the order of rows.
    pub fn key(self) -> (u64, u64) {
        (to_key(self.value), self.slack.to_bits())
    }
}

/// The values in ascending order.
pub(crate) fn sorted(values: impl Iterator<Item = Rounded>) -> Vec<Rounded> {
    let mut values: Vec<Rounded> = values.collect();
    values.par_sort_unstable_by_key(|value| value.key());
    values
}

/// Whether no single number is within rounding of all the values.
pub(crate) fn vary(values: impl Iterator<Item = Rounded>) -> bool {
    let (mut floor, mut ceiling) = (f64::NEG_INFINITY, f64::INFINITY);
    values.into_iter().any(|Rounded { value, slack }| {
        (floor, ceiling) = (floor.max(value - slack), ceiling.min(value + slack));
        floor > ceiling
    })
}

/// Whether plain values differ by more than rounding.
pub(crate) fn values_vary(values: &[f64]) -> bool {
    vary(values.iter().map(|&value| Rounded { value, slack: ROUNDING * value.abs() }))
}
