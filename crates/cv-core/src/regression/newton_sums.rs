//! One pass over the rows of a logistic regression: its likelihood, gradient and information.

use nalgebra::{DMatrix, DVector};

use super::{ByLevel, Coded, Design, series};
use crate::blocks::{BLOCK, Block, dots, lower_products};
use crate::{Error, Result, check, moments, threads};

/// Rows that one task takes. It is fixed, so that sums do not depend on the number of threads.
const TASK: usize = 32 * BLOCK;

/// The data of a fit. Each column is centred and scaled as it is read.
pub(super) struct Rows<'a> {
    pub design: &'a Design,
    /// The columns that follow the design's.
    pub coded: &'a [Coded<'a>],
    pub target: &'a [f64],
    pub weights: Option<&'a [f64]>,
    pub offset: Option<&'a [f64]>,
    /// Each column's centre, and the reciprocal of its spread.
    pub standardise: Vec<(f64, f64)>,
    /// Above 1, only every so-many-th block of rows counts.
    pub stride: usize,
}

/// Each column's centre and reciprocal spread. They only condition the problem, so need no care.
pub(super) fn standardise(design: &Design, coded: &[Coded], header: &Design) -> Result<Vec<(f64, f64)>> {
    let n = design.rows() as f64;
    let scale = |j: usize| {
        // A coded column's values each stand for their level's rows.
        let (values, sizes) = match design.columns().get(j) {
            Some(column) => (column, Vec::new()),
            None => {
                let column = &coded[j - design.columns().len()];
                (&column.by_level, column.factor.sizes())
            }
        };
        let each =
            || values.iter().enumerate().map(|(i, x)| (sizes.get(i).map_or(1.0, |&size| size as f64), x));
        let centre = if design.has_intercept() && j > 0 {
            each().map(|(size, x)| size * x).sum::<f64>() / n
        } else {
            0.0
        };
        let spread = (each().map(|(size, x)| size * (x - centre).powi(2)).sum::<f64>() / n).sqrt();
        if check::computed("the regression", spread)? <= 1e-10 * centre.abs() {
            let with = design.has_intercept().then(|| Design::INTERCEPT.to_owned());
            return Err(Error::Collinear {
                columns: with.into_iter().chain([header.names()[j].clone()]).collect(),
            });
        }
        Ok((centre, spread.recip()))
    };
    threads::map(0..header.names().len(), scale).into_iter().collect()
}

pub(super) struct Sums {
    pub ln_likelihood: f64,
    pub gradient: DVector<f64>,
    /// The lower triangle of X′WX.
    pub information: DMatrix<f64>,
}

impl Rows<'_> {
    pub fn sums(&self, beta: &DVector<f64>) -> Sums {
        let starts = (0..self.target.len()).step_by(TASK * self.stride);
        let parts = threads::map(starts, |start| task_sums(self, start, beta));
        let k = beta.len();
        Sums {
            ln_likelihood: moments::sum(parts.iter().map(|part| part.ln_likelihood)),
            gradient: parts.iter().fold(DVector::zeros(k), |sum, part| sum + &part.gradient),
            information: parts.iter().fold(DMatrix::zeros(k, k), |sum, part| sum + &part.information),
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn task_sums(data: &Rows, start: usize, beta: &DVector<f64>) -> Sums {
    let (k, end) = (beta.len(), (start + TASK * data.stride).min(data.target.len()));
    let mut sums =
        Sums { ln_likelihood: 0.0, gradient: DVector::zeros(k), information: DMatrix::zeros(k, k) };
    let (plain, coded) = data.standardise.split_at(data.design.columns().len());
    let standardised = |(column, &(centre, scale)): (&Coded, &(f64, f64))| {
        ByLevel::new(column.by_level.iter().map(|value| (value - centre) * scale).collect())
    };
    let by_level: Vec<_> = data.coded.iter().zip(coded).map(standardised).collect();
    let mut x = vec![Block::ZERO; k.next_multiple_of(2)];
    for from in (start..end).step_by(BLOCK * data.stride) {
        let rows = from..(from + BLOCK).min(end);
        for ((x, column), &(centre, scale)) in x.iter_mut().zip(data.design.columns()).zip(plain) {
            x.iter_mut().zip(&column[rows.clone()]).for_each(|(x, raw)| *x = (raw - centre) * scale);
        }
        for ((x, column), by_level) in x[plain.len()..].iter_mut().zip(data.coded).zip(&by_level) {
            column.factor.look_up(from, by_level, x, |x, value| *x = value);
        }
        // Past the end of a short block the weights are 0, which blanks what `x` still holds there.
        let mut eta = Block::of(data.offset.map_or(&[], |offset| &offset[rows.clone()]));
        let weights =
            Block::of(data.weights.map_or(&[1.0; BLOCK][..rows.len()], |weights| &weights[rows.clone()]));
        for (x, &beta) in x.iter().zip(beta.as_slice()) {
            eta.iter_mut().zip(x.iter()).for_each(|(eta, x)| *eta += beta * x);
        }
        let target = Block::of(&data.target[rows.clone()]);
        let [mut loss, mut residual, mut variance] = [Block::ZERO; 3];
        let used = rows.len().min(BLOCK);
        for i in 0..used {
            let odds = series::decay(eta[i].abs());
            let rarer = odds / (1.0 + odds);
            // The share of the row in the outcome that the model thinks the rarer.
            let (share, sign) = if eta[i] < 0.0 { (target[i], 1.0) } else { (1.0 - target[i], -1.0) };
            loss[i] = share * eta[i].abs() + series::ln_1p(odds);
            residual[i] = weights[i] * sign * (share - rarer);
            variance[i] = weights[i] * rarer * (1.0 - rarer);
        }
        sums.ln_likelihood -= dots([&loss], [&weights], used)[0][0];
        for (a, pair) in x.as_chunks::<2>().0.iter().enumerate() {
            let [gradient] = dots([&residual], pair.each_ref(), used);
            (2 * a..k).zip(gradient).for_each(|(a, sum)| sums.gradient[a] += sum);
        }
        // With the root of the variance in each column, the information is their plain products.
        variance.iter_mut().for_each(|variance| *variance = variance.sqrt());
        for x in &mut x {
            x.iter_mut().zip(variance.iter()).for_each(|(x, root)| *x *= root);
        }
        lower_products(&x, used, |a, b, sum| {
            if a < k {
                sums.information[(a, b)] += sum;
            }
        });
    }
    sums
}
