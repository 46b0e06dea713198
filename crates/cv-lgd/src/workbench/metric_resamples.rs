//! The eight bootstrapped metrics of a resample, in one sweep over rows that are sorted once.

use cv_core::Result;
use cv_core::ranks::{Order, to_key};
use rayon::slice::ParallelSliceMut;

use super::rank_tally::RankTally;
use crate::rounding::{ROUNDING, exceeds};
use crate::straight_line::Line;
use crate::{Metric, Sample};

/// The metrics that [`MetricPool::metrics`] returns, each with the sign that makes higher worse.
pub(super) const BOOTSTRAPPED: [(Metric, f64); 8] = [
    (Metric::Rmse, 1.0),
    (Metric::Mae, 1.0),
    (Metric::Auroc, -1.0),
    (Metric::Aorec, 1.0),
    (Metric::RSquared, -1.0),
    (Metric::Pearson, -1.0),
    (Metric::Spearman, -1.0),
    (Metric::Kendall, -1.0),
];

#[derive(Debug, Clone, Copy)]
struct Row {
    x: f64,
    y: f64,
    error: f64,
    /// The number of distinct values below this row's.
    x_level: u32,
    y_level: u32,
}

/// Rows to resample, ascending by prediction x and then by outcome y.
#[derive(Debug)]
pub(super) struct MetricPool {
    rows: Vec<Row>,
    x_levels: usize,
    y_levels: usize,
    /// The levels of y that are not above the AUROC's cut.
    low_levels: usize,
}

/// Working memory for one pool.
#[derive(Debug)]
pub(super) struct MetricScratch {
    x_ranks: Vec<i32>,
    y_ranks: Vec<i32>,
    tally: RankTally,
}

impl MetricPool {
    pub fn new(samples: &[Sample<'_>], cut: f64) -> Result<Self> {
        let column =
            |of: fn(Sample<'_>) -> &[f64]| samples.iter().map(|&s| of(s)).collect::<Vec<_>>().concat();
        let (x, y) = (column(|sample| sample.predicted()), column(|sample| sample.realised()));
        let (by_x, by_y) = (Order::new("predicted", &x)?, Order::new("realised", &y)?);
        let (x_levels, y_levels) = (by_x.dense_ranks(), by_y.dense_ranks());
        let errors = samples.iter().flat_map(|sample| sample.errors()).enumerate();
        let mut rows: Vec<Row> = errors
            .map(|(i, e)| Row {
                x: x[i],
                y: y[i],
                error: e.value,
                x_level: x_levels[i],
                y_level: y_levels[i],
            })
            .collect();
        rows.par_sort_unstable_by_key(|row| (row.x_level, row.y_level, to_key(row.error)));
        let low_levels = by_y.groups().filter(|tied| !exceeds(y[tied[0] as usize], cut)).count();
        Ok(Self { rows, x_levels: by_x.groups().len(), y_levels: by_y.groups().len(), low_levels })
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn scratch(&self) -> MetricScratch {
        let (x_ranks, y_ranks) = (vec![0; self.x_levels], vec![0; self.y_levels]);
        MetricScratch { x_ranks, y_ranks, tally: RankTally::new(self.y_levels) }
    }

    /// The [`BOOTSTRAPPED`] metrics of the ascending rows `drawn`, each with its count. One that
    /// is undefined is not finite.
    pub fn metrics(&self, drawn: &[[u32; 2]], scratch: &mut MetricScratch) -> [f64; 8] {
        metrics(self, drawn, scratch)
    }
}

#[inline(always)]
fn add_products(line: &mut Line, count: u32, x: f64, y: f64) {
    let weight = f64::from(count);
    line.xx += weight * x * x;
    line.xy += weight * x * y;
    line.yy += weight * y * y;
}

/// Turns counts by level into doubled mid-ranks about their mean, and returns Σ count².
#[inline(always)]
fn into_ranks(counts: &mut [i32], size: i32) -> i64 {
    let (mut below, mut ties) = (0, 0);
    for slot in counts {
        let count = *slot;
        *slot = below - (size - below - count);
        below += count;
        ties += i64::from(count).pow(2);
    }
    ties
}

#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512dq+avx512bw+bmi1+bmi2",
    "x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"
))]
fn metrics(pool: &MetricPool, drawn: &[[u32; 2]], scratch: &mut MetricScratch) -> [f64; 8] {
    let MetricScratch { x_ranks, y_ranks, tally } = scratch;
    let rows = || drawn.iter().map(|&[row, count]| (&pool.rows[row as usize], count));
    x_ranks.fill(0);
    y_ranks.fill(0);
    let (mut size, mut sum_x, mut sum_y, mut squared, mut absolute) = (0, 0.0, 0.0, 0.0, 0.0);
    // Sums about a drawn row make the mean of equal values exact.
    let origin = pool.rows[drawn[0][0] as usize];
    for (row, count) in rows() {
        let weight = f64::from(count);
        size += count as i32;
        sum_x += weight * (row.x - origin.x);
        sum_y += weight * (row.y - origin.y);
        squared += weight * row.error * row.error;
        absolute += weight * row.error.abs();
        x_ranks[row.x_level as usize] += count as i32;
        y_ranks[row.y_level as usize] += count as i32;
    }
    let n = f64::from(size);
    let low = f64::from(y_ranks[..pool.low_levels].iter().sum::<i32>());
    let (x_ties, y_ties) = (into_ranks(x_ranks, size), into_ranks(y_ranks, size));

    let (mean_x, mean_y) = (origin.x + sum_x / n, origin.y + sum_y / n);
    let mut line = Line { mean_x, mean_y, xx: 0.0, xy: 0.0, yy: 0.0 };
    let (mut ranks, mut ranks_of_high) = (Line { mean_x: 0.0, mean_y: 0.0, ..line }, 0);
    for (row, count) in rows() {
        let (x_rank, y_rank) = (x_ranks[row.x_level as usize], y_ranks[row.y_level as usize]);
        add_products(&mut line, count, row.x - mean_x, row.y - mean_y);
        add_products(&mut ranks, count, x_rank.into(), y_rank.into());
        let high = i64::from(row.y_level as usize >= pool.low_levels);
        ranks_of_high += high * i64::from(count) * i64::from(x_rank);
    }

    // Rows of equal x come in ascending y, so every earlier row of higher y is discordant.
    tally.clear();
    let (mut discordant, mut joint_ties, mut run, mut last) = (0, 0, 0, None);
    for (row, count) in rows() {
        discordant += i64::from(count) * i64::from(tally.add(row.y_level as usize, count));
        let cell = Some(u64::from(row.x_level) << 32 | u64::from(row.y_level));
        run *= i64::from(std::mem::replace(&mut last, cell) == cell);
        joint_ties += i64::from(count) * (2 * run + i64::from(count));
        run += i64::from(count);
    }
    let pairs = i64::from(size).pow(2);
    let net = pairs - x_ties - y_ties + joint_ties - 4 * discordant;

    let varies = |squares: f64, mean: f64| squares > n * (ROUNDING * mean).powi(2);
    let (x_varies, y_varies) = (varies(line.xx, mean_x), varies(line.yy, mean_y));
    let correlation = |value: f64| if x_varies && y_varies { value } else { f64::NAN };
    [
        (squared / n).sqrt(),
        absolute / n,
        0.5 + ranks_of_high as f64 / (2.0 * low * (n - low)),
        squared / n,
        if y_varies { 1.0 - squared / line.yy } else { f64::NAN },
        correlation(line.correlation()),
        correlation(ranks.correlation()),
        correlation(net as f64 / ((pairs - x_ties) as f64 * (pairs - y_ties) as f64).sqrt()),
    ]
}
