//! One year's step of the AR(1) factor, between any two sets of nodes.
//!
//! The shock is split into two halves, with an even lattice between them. A node then meets a fixed
//! number of lattice points, however fine its own grid and however near θ is to 1. Every sum is a
//! trapezoid rule on a smooth, fading integrand, whose error falls exponentially with the spacing.

use std::f64::consts::FRAC_1_SQRT_2;

use cv_core::Counts;
use cv_core::dist::special::{normal_pdf, normal_quantile};

/// The factor is beyond this with probability 2·10⁻¹⁷.
pub(super) const REACH: f64 = 8.5;
/// The spacing, in standard deviations, at which the rule errs by 10⁻¹³ on a normal curve.
const RESOLUTION: f64 = 0.8;
/// The lattice points that a node meets: 8.5 standard deviations of a half shock on each side.
const BAND: usize = 32;

/// The spacing of nodes for a year whose log-likelihood bends by at most `curvature`.
pub(super) fn spacing(theta: f64, curvature: f64) -> f64 {
    RESOLUTION / ((1.0 + theta * theta) / (1.0 - theta * theta) + curvature).sqrt()
}

/// A bound on the curvature, in the probit, of a binomial term with about these counts.
pub(super) fn binomial_curvature(counts: Counts) -> f64 {
    let rarer = counts.defaults().min(counts.non_defaults()) as f64;
    let rate = (rarer + 0.5) / (counts.obligors() as f64 + 1.0);
    let slope = normal_pdf(normal_quantile(rate)) / (rate * (1.0 - rate));
    // With few events the term is skewed, and needs the nodes of one with eight more.
    (rarer + 8.0) * slope * slope
}

/// Points within [`REACH`], each with its band of normal weights on the lattice.
struct Bands(Vec<(usize, [f64; BAND])>);

/// The step from masses on one year's nodes to masses on the next year's.
pub(super) struct Step {
    from: Bands,
    to: Bands,
    lattice_len: usize,
}

impl Step {
    /// The step from the nodes `from` to the nodes `to`, which are given with their widths.
    pub(super) fn new(theta: f64, from: &[f64], to: impl Iterator<Item = (f64, f64)>) -> Self {
        let shock = (1.0 - theta * theta).sqrt();
        let (half, cell) = (shock * FRAC_1_SQRT_2, RESOLUTION * shock / 2.0);
        let centre = (REACH / cell) as usize + BAND;
        let (unit, decay) = (cell / half, (-(cell / half).powi(2)).exp());
        let band = |point: f64, width: f64| {
            let first = (point / cell).floor() + 1.0 - (BAND / 2) as f64;
            let x = (first * cell - point) / half;
            // On an even lattice, the ratios of a normal density form a geometric series.
            let (mut weight, mut ratio) = (width * normal_pdf(x) / half, (-unit * (x + unit / 2.0)).exp());
            let weights = std::array::from_fn(|_| {
                let this = weight;
                (weight, ratio) = (weight * ratio, ratio * decay);
                this
            });
            ((centre as f64 + first) as usize, weights)
        };
        Self {
            from: Bands(from.iter().map(|z| band(theta * z, cell)).collect()),
            to: Bands(to.map(|(z, width)| band(z, width)).collect()),
            lattice_len: 2 * centre,
        }
    }

    /// Next year's masses.
    pub(super) fn apply(&self, masses: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut lattice = vec![0.0; self.lattice_len];
        for ((first, weights), mass) in self.from.0.iter().zip(masses) {
            lattice[*first..first + BAND].iter_mut().zip(weights).for_each(|(sum, w)| *sum += mass * w);
        }
        let gather = |(first, weights): &(usize, [f64; BAND])| {
            // Four running sums compile to vector instructions.
            let mut sums = [0.0; 4];
            for (values, weights) in lattice[*first..first + BAND].chunks(4).zip(weights.chunks(4)) {
                (0..4).for_each(|lane| sums[lane] += values[lane] * weights[lane]);
            }
            sums.iter().sum::<f64>()
        };
        self.to.0.iter().map(gather).collect()
    }
}

/// So many sums are taken side by side, which keeps the vector units busy.
pub(super) const LANES: usize = 32;

/// Zeros that start at a line of the cache, so that no vector of a row spans two.
pub(super) fn aligned(store: &mut Vec<f64>, len: usize) -> &mut [f64] {
    *store = vec![0.0; len + 8];
    let start = store.as_ptr().addr().wrapping_neg() % 64 / 8;
    &mut store[start..][..len]
}

/// Σ weight × the lanes that start at `first`, `first` + `stride`, and so on.
#[inline(always)]
pub(super) fn weighted_lanes(weights: &[f64], values: &[f64], first: usize, stride: isize) -> [f64; LANES] {
    let (mut sums, mut start) = ([0.0; LANES], first);
    for weight in weights {
        sums.iter_mut().zip(&values[start..start + LANES]).for_each(|(sum, value)| *sum += weight * value);
        start = start.wrapping_add_signed(stride);
    }
    sums
}

/// A [`Step`] for many distributions at once. Each half is a list of rows: the first input, and the weights from there on.
pub(super) struct Steps([Vec<(usize, Vec<f64>)>; 2]);

impl Steps {
    /// The nodes must be in order, so that those which meet a lattice point are neighbours.
    pub(super) fn new(step: &Step) -> Self {
        let mut lattice = vec![(0, Vec::new()); step.lattice_len];
        for (node, (first, weights)) in step.from.0.iter().enumerate() {
            for ((start, row), &weight) in lattice[*first..].iter_mut().zip(weights) {
                *start = if row.is_empty() { node } else { *start };
                row.push(weight);
            }
        }
        Self([lattice, step.to.0.iter().map(|(first, weights)| (*first, weights.to_vec())).collect()])
    }

    /// Takes `masses` to the next year. It has a row of `width` for each node, and `width` is a multiple of [`LANES`].
    pub(super) fn apply(&self, masses: &mut [f64], width: usize) {
        let mut store = Vec::new();
        let lattice = aligned(&mut store, self.0[0].len() * LANES);
        for lane in (0..width).step_by(LANES) {
            multiply(&self.0[0], (&masses[lane..], width), (lattice, LANES));
            multiply(&self.0[1], (lattice, LANES), (&mut masses[lane..], width));
        }
    }
}

/// The first lanes of each row of the output, from those of the input. Each comes with the width of its rows.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn multiply(rows: &[(usize, Vec<f64>)], input: (&[f64], usize), output: (&mut [f64], usize)) {
    let (input, width) = input;
    for ((first, weights), output) in rows.iter().zip(output.0.chunks_mut(output.1)) {
        output[..LANES].copy_from_slice(&weighted_lanes(weights, input, first * width, width as isize));
    }
}
