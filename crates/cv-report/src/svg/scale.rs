//! From an axis's figures to pixels, with round ticks.

use crate::text::shortened;
use crate::{Axis, Unit};

pub(super) struct Scale<'a> {
    axis: &'a Axis,
    /// The ends, as powers of ten on a logarithmic axis.
    low: f64,
    high: f64,
    step: f64,
    /// Whether a logarithmic axis has one more tick at its foot, for figures of 0.
    has_zero: bool,
    pub from: f64,
    pub to: f64,
}

impl<'a> Scale<'a> {
    pub fn new(axis: &'a Axis, values: impl Iterator<Item = f64>, from: f64, to: f64) -> Self {
        let is_log = matches!(axis, Axis::Logarithmic(..));
        let mut has_zero = false;
        let values = values
            .inspect(|&value| has_zero |= is_log && value == 0.0)
            .map(|value| if is_log { value.log10() } else { value })
            .filter(|value| value.abs() < 1e300);
        let (low, high) = values
            .fold(None, |ends, v| {
                Some(ends.map_or((v, v), |(low, high): (f64, f64)| (low.min(v), high.max(v))))
            })
            .unwrap_or((0.0, 1.0));
        let pad =
            if high - low > 1e-9 * high.abs().max(1e-290) { 0.0 } else { (high.abs() / 10.0).max(0.01) };
        let (low, high) = (low - pad, high + pad);
        let (low, high, step) = match axis {
            Axis::Categories(_, names) => {
                (-0.5, names.len().max(1) as f64 - 0.5, names.len().div_ceil(24).max(1) as f64)
            }
            _ => {
                let rough = (high - low) / 6.0;
                let power = 10_f64.powf(rough.log10().floor());
                let round = [1.0, 2.0, 5.0]
                    .into_iter()
                    .map(|m| m * power)
                    .find(|&step| step >= rough)
                    .unwrap_or(10.0 * power);
                let step = if is_log { round.max(1.0) } else { round };
                ((low / step + 1e-9).floor() * step, (high / step - 1e-9).ceil() * step, step)
            }
        };
        Self { axis, low: if has_zero { low - step } else { low }, high, step, has_zero, from, to }
    }

    pub fn title(&self) -> &str {
        let (Axis::Linear(title, _) | Axis::Logarithmic(title, _) | Axis::Categories(title, _)) = self.axis;
        title
    }

    pub fn pixel(&self, value: f64) -> f64 {
        let value = if matches!(self.axis, Axis::Logarithmic(..)) { value.max(0.0).log10() } else { value };
        self.from + ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0) * (self.to - self.from)
    }

    /// A figure as a hover title gives it.
    pub fn name(&self, value: f64) -> String {
        match self.axis {
            Axis::Categories(_, names) => {
                names.get(value.round() as usize).map_or(String::new(), |name| shortened(name, 60))
            }
            Axis::Linear(_, unit) | Axis::Logarithmic(_, unit) => unit.format(value),
        }
    }

    /// Each tick's pixel and label.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let first = (self.low / self.step - 1e-6).ceil();
        let places = (0..30)
            .map(|i| (first + f64::from(i)) * self.step)
            .take_while(|&at| at <= self.high + self.step * 1e-6);
        let tick = |at: f64| match self.axis {
            Axis::Categories(..) => (self.pixel(at), shortened(&self.name(at), 20)),
            Axis::Linear(_, unit) => (self.pixel(at), label(at, *unit)),
            Axis::Logarithmic(_, unit) if self.has_zero && at < self.low + 0.5 => {
                (self.from, label(0.0, *unit))
            }
            Axis::Logarithmic(_, unit) => (self.pixel(10_f64.powf(at)), label(10_f64.powf(at), *unit)),
        };
        places.map(tick).collect()
    }
}

/// A round figure in few characters.
fn label(value: f64, unit: Unit) -> String {
    let (value, suffix) = match value.abs() {
        _ if unit == Unit::Percent => (100.0 * value, "%"),
        1e9..1e15 => (value / 1e9, "bn"),
        1e6..1e9 => (value / 1e6, "m"),
        1e4..1e6 => (value / 1e3, "k"),
        _ => (value, ""),
    };
    // The last tick of a logarithmic axis can lie beyond the largest float.
    if !value.is_finite() {
        return String::new();
    }
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-5..1e7).contains(&rounded.abs()) {
        format!("{}{suffix}", rounded + 0.0)
    } else {
        format!("{rounded:e}{suffix}")
    }
}
