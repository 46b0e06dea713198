//! Drawing replicates, and reading power off them (Loterman et al. 2014, §3.3 and §4.4).

use cv_core::simulate::{Simulation, Stream};
use cv_core::{Error, Result, Significance, Simulated};

use super::error_resamples::{ErrorPool, ErrorResample};
use super::metric_resamples::{BOOTSTRAPPED, MetricPool};

/// Draws with replacement, as counts over the rows of a pool.
#[derive(Debug, Default)]
struct Draw {
    counts: Vec<u32>,
    drawn: Vec<[u32; 2]>,
}

impl Draw {
    /// The distinct rows among `size` draws from `rows`, ascending, each with its count.
    fn resample(&mut self, rows: usize, size: usize, stream: &mut Stream) -> &[[u32; 2]] {
        self.counts.resize(rows, 0);
        self.drawn.resize(self.drawn.len().max(rows), [0, 0]);
        (0..size).for_each(|_| self.counts[stream.index(rows)] += 1);
        let mut kept = 0;
        for (row, count) in self.counts.iter_mut().enumerate() {
            // Writing always and advancing only on a hit needs no branch.
            self.drawn[kept] = [row as u32, *count];
            kept += usize::from(std::mem::take(count) > 0);
        }
        &self.drawn[..kept]
    }
}

/// How much worse `current` is than `reference`, where `sign` makes higher worse.
pub(super) fn deterioration(current: f64, reference: f64, sign: f64) -> f64 {
    let gap = sign * (current - reference);
    // Correlations and the like carry rounding on the scale of 1, even near 0.
    let scale = current.abs().max(if sign < 0.0 { 1.0 } else { 0.0 });
    if gap.is_finite() && gap.abs() <= 1e-13 * scale { 0.0 } else { gap }
}

/// Each replicate's [`deterioration`] in the eight metrics, between resamples of a pool and size
/// for the sample and of another for the reference.
pub(super) fn metric_replicates(sides: [(&MetricPool, usize); 2], simulation: Simulation) -> Vec<[f64; 8]> {
    simulation.run_with(
        || (Draw::default(), sides.map(|(pool, _)| pool.scratch())),
        |(draw, scratch), stream| {
            let [current, reference] = [0, 1].map(|side| {
                let (pool, size) = sides[side];
                pool.metrics(draw.resample(pool.len(), size, stream), &mut scratch[side])
            });
            std::array::from_fn(|i| deterioration(current[i], reference[i], BOOTSTRAPPED[i].1))
        },
    )
}

/// Each replicate's t, Wilcoxon z, F and Ansari-Bradley z, all high where the errors are.
pub(super) fn error_replicates(
    (pool, size): (&ErrorPool, usize),
    reference: Option<(&ErrorPool, usize)>,
    simulation: Simulation,
) -> Vec<[f64; 4]> {
    simulation.run_with(<(Draw, ErrorResample, ErrorResample)>::default, |(draw, own, other), stream| {
        let drawn = draw.resample(pool.len(), size, stream);
        pool.gather(drawn, own);
        let signed_rank = pool.signed_rank(drawn, own);
        let other = reference.map(|(pool, size)| {
            pool.gather(draw.resample(pool.len(), size, stream), other);
            &*other
        });
        let [t, f, ansari_bradley] = own.statistics(other);
        [t, signed_rank, f, ansari_bradley]
    })
}

/// One statistic's replicates.
#[derive(Debug)]
pub(super) struct Replicates {
    /// Those on which it is defined, descending.
    pub values: Vec<f64>,
    pub undefined: u64,
}

impl Replicates {
    pub fn new(all: impl ExactSizeIterator<Item = f64>) -> Self {
        let draws = all.len();
        let mut values: Vec<f64> = all.filter(|value| value.is_finite()).collect();
        values.sort_unstable_by(|a, b| b.total_cmp(a));
        Self { undefined: (draws - values.len()) as u64, values }
    }

    /// The share of replicates above `critical` by more than rounding.
    pub fn power_at(&self, critical: f64, simulation: Simulation) -> Result<Simulated> {
        simulation.share(self.values.iter().map(|value| value - critical > 1e-12 * value.abs()))
    }

    /// The share of replicates whose p-value against `null` is at most `significance`.
    pub fn power_against(
        &self,
        null: &Self,
        significance: Significance,
        simulation: Simulation,
    ) -> Result<Simulated> {
        let (alpha, draws) = (significance.get(), null.values.len());
        let rank = ((alpha * (draws + 1) as f64 + 1e-9) as usize).min(draws);
        if rank == 0 {
            let reason = format!("{draws} replicates are too few to reject at {significance}");
            return Err(Error::undefined("the power", reason));
        }
        let at = |rank: usize| self.power_at(null.values[rank.clamp(1, draws) - 1], simulation);
        // The critical value is itself simulated: its rank is out by a binomial standard error.
        let step = (draws as f64 * alpha * (1.0 - alpha)).sqrt().round() as usize;
        let from_critical = (at(rank + step)?.value - at(rank.saturating_sub(step))?.value) / 2.0;
        let power = at(rank)?;
        Simulated::new(power.value, power.mc_error.hypot(from_critical), power.draws, power.seed)
    }
}

#[cfg(test)]
mod tests {
    use cv_core::Alternative::Greater;
    use cv_core::classical::RankMethod;
    use cv_core::dist::special::normal_cdf;
    use cv_testkit::close;

    use super::*;
    use crate::{AnsariMethod, Centring, Sample, ansari_bradley, f_test, t_test, wilcoxon};

    /// Columns on a grid of `steps`, so that a coarse one gives ties and constant resamples.
    fn columns(rows: usize, steps: usize, stream: &mut Stream) -> Vec<(f64, f64)> {
        let mut value = || stream.index(steps) as f64 / 10.0;
        (0..rows).map(|_| (value(), value())).collect()
    }

    fn expand(rows: &[(f64, f64)], drawn: &[[u32; 2]]) -> (Vec<f64>, Vec<f64>) {
        drawn.iter().flat_map(|&[row, count]| (0..count).map(move |_| rows[row as usize])).unzip()
    }

    #[track_caller]
    fn agree(fast: f64, plain: Result<f64>) {
        match plain {
            Ok(plain) => close(fast, plain, 1e-11 * plain.abs().max(1.0)),
            Err(error) => assert!(!fast.is_finite(), "{fast}, but {error}"),
        }
    }

    const SHAPES: [(usize, usize); 5] = [(2, 2), (4, 3), (30, 5), (300, 40), (700, 100_000)];

    #[test]
    fn counted_metrics_equal_those_of_the_rows_written_out() {
        for (seed, &(size, steps)) in SHAPES.iter().cycle().take(200).enumerate() {
            let (mut stream, mut draw) = (Stream::new(1, seed as u64), Draw::default());
            let mut rows = columns(2 * size, steps, &mut stream);
            rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
            let (x, y): (Vec<f64>, Vec<f64>) = rows.iter().copied().unzip();
            let all = Sample::new(&x, &y).unwrap();
            let pool = MetricPool::new(&[all], all.mean_realised()).unwrap();
            let drawn = draw.resample(pool.len(), size, &mut stream);
            let (x, y) = expand(&rows, drawn);
            assert_eq!(x.len(), size);
            for (fast, (metric, _)) in pool.metrics(drawn, &mut pool.scratch()).into_iter().zip(BOOTSTRAPPED)
            {
                agree(fast, metric.value(Sample::new(&x, &y).unwrap(), Some(all)));
            }
        }
    }

    #[test]
    fn counted_statistics_equal_those_of_the_rows_written_out() {
        for (seed, &(size, steps)) in SHAPES.iter().cycle().take(200).enumerate() {
            let (mut stream, mut draw) = (Stream::new(2, seed as u64), Draw::default());
            let mut rows = columns(2 * size, steps, &mut stream);
            rows.sort_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
            let (x, y): (Vec<f64>, Vec<f64>) = rows.iter().copied().unzip();
            let pool = ErrorPool::new(&[Sample::new(&x, &y).unwrap()]);
            let [(own, z, (x, y)), (other, _, (u, v))] = [size, size + 1].map(|size| {
                let (drawn, mut resample) =
                    (draw.resample(pool.len(), size, &mut stream), ErrorResample::default());
                pool.gather(drawn, &mut resample);
                let z = pool.signed_rank(drawn, &mut resample);
                (resample, z, expand(&rows, drawn))
            });
            let (sample, reference) = (Sample::new(&x, &y).unwrap(), Sample::new(&u, &v).unwrap());
            let [t, f, wider] = own.statistics(Some(&other));
            let upper_tail = |z: f64| if z.is_finite() { normal_cdf(-z) } else { z };
            agree(t, t_test(sample, Greater).map(|test| test.statistic));
            agree(f, f_test(sample, reference, Greater).map(|test| test.statistic));
            agree(
                upper_tail(z),
                wilcoxon(sample, Greater, RankMethod::NormalUncorrected).map(|test| test.p_value),
            );
            let test = ansari_bradley(sample, reference, Greater, Centring::Median, AnsariMethod::Normal);
            agree(upper_tail(wider), test.map(|test| test.p_value));
        }
    }
}
