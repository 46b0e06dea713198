//! The options of a backtest, and the order of its work.

use cv_core::classical::RankMethod;
use cv_core::dist::{Continuous, FisherF, Normal, StudentT};
use cv_core::simulate::Simulation;
use cv_core::{Alternative, Result, Significance, TestResult};

use super::bootstrap::{Replicates, deterioration, error_replicates, metric_replicates};
use super::error_resamples::ErrorPool;
use super::metric_resamples::{BOOTSTRAPPED, MetricPool};
use super::{Assessment, Backtest, Outcome, Period};
use crate::{AnsariMethod, Centring, Metric, Sample, ansari_bradley, f_test, t_test, wilcoxon};
use cv_core::worded_enum;

/// The metrics of the classical tests, in the order of [`error_replicates`].
const CLASSICAL: [Metric; 4] =
    [Metric::MeanError, Metric::WilcoxonRatio, Metric::ErrorVariance, Metric::AnsariBradleyRatio];

worded_enum! {
    /// Where the power of the four classical tests takes its critical values from.
    #[derive(Default)]
    CriticalValues {
        /// The t, normal and F distributions, so that the power is that of the test reported.
        #[default]
        Classical => "classical critical values",
        /// Resamples of both samples pooled, to the letter of Loterman et al. (2014, §4.4). For
        /// the two tests of level, this asks whether the bias exceeds the reference's rather than 0.
        /// Without a reference the critical values are classical.
        Pooled => "pooled bootstrap critical values",
    }
}

/// The backtest of Loterman et al. (2014): metrics, tests and their power, period by period.
///
/// Four metrics have a classical test: [`t_test`], [`wilcoxon`], [`f_test`] and [`ansari_bradley`].
/// Eight more are tested for deterioration by a bootstrap that draws both samples from their pooled
/// rows. Power is Beran's: the share of rejections when each sample is drawn from its own rows.
/// Facilities are taken as independent.
///
/// | Option | Default | Without it |
/// |---|---|---|
/// | [`reference`](Self::reference) | none | only the two tests of level, and the metrics that need no reference |
/// | [`simulation`](Self::simulation) | none | no bootstrap tests and no power |
/// | [`power`](Self::power) | at 5% | `None` skips the resamples that only power needs |
/// | [`alternative`](Self::alternative) | `Greater` | |
/// | [`critical_values`](Self::critical_values) | `Classical` | |
///
/// ```
/// use cv_core::simulate::Simulation;
/// use cv_lgd::{Metric, Sample, Workbench};
///
/// let predicted = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
/// let reference = Sample::new(&predicted, &[0.0, 0.3, 0.2, 0.5, 0.4, 0.7, 0.6, 0.9])?;
/// let current = Sample::new(&predicted, &[1.0, 0.9, 1.0, 0.8, 1.0, 0.9, 1.1, 1.0])?;
/// let workbench = Workbench::new().reference(reference).simulation(Simulation::new(1000, 1)?);
/// let backtest = workbench.run([("2024", current)]);
///
/// let rmse = backtest.periods[0].assessment(Metric::Rmse).unwrap();
/// assert!(matches!(&rmse.test, Some(Ok(test)) if test.p_value < 0.05));
/// // Every loss is above the reference mean, which leaves only the AUROC undefined.
/// assert!(backtest.periods[0].assessment(Metric::Auroc).unwrap().value.is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct Workbench<'a> {
    reference: Option<Sample<'a>>,
    simulation: Option<Simulation>,
    power: Option<Significance>,
    alternative: Alternative,
    critical_values: CriticalValues,
}

impl Default for Workbench<'_> {
    fn default() -> Self {
        Self {
            reference: None,
            simulation: None,
            power: Some(Significance::default()),
            alternative: Alternative::Greater,
            critical_values: CriticalValues::default(),
        }
    }
}

impl<'a> Workbench<'a> {
    /// The workbench with every default.
    pub fn new() -> Self {
        Self::default()
    }

    /// The development sample, or an earlier period, that performance is held against.
    pub fn reference(self, reference: Sample<'a>) -> Self {
        Self { reference: Some(reference), ..self }
    }

    /// The replicates of each bootstrap. A period's results do not depend on the other periods.
    pub fn simulation(self, simulation: Simulation) -> Self {
        Self { simulation: Some(simulation), ..self }
    }

    /// The level at which to find each test's power, or `None` for no power.
    pub fn power(self, significance: Option<Significance>) -> Self {
        Self { power: significance, ..self }
    }

    /// The side of the t and Wilcoxon tests. The other tests always look for deterioration.
    pub fn alternative(self, alternative: Alternative) -> Self {
        Self { alternative, ..self }
    }

    /// The critical values for the power of the classical tests.
    pub fn critical_values(self, critical_values: CriticalValues) -> Self {
        Self { critical_values, ..self }
    }

    /// Backtests each labelled sample. A statistic that is undefined gives its reason in its place.
    pub fn run<'s>(self, periods: impl IntoIterator<Item = (impl Into<String>, Sample<'s>)>) -> Backtest {
        let baseline = self.reference.map(|reference| self.measure("reference".to_owned(), reference));
        let periods = periods.into_iter().map(|(label, sample)| {
            let mut period = self.measure(label.into(), sample);
            self.test_classically(&mut period, sample);
            if let Some(simulation) = self.simulation {
                if let Some(significance) = self.power {
                    self.find_classical_power(&mut period, sample, significance, simulation);
                }
                if let Some((reference, baseline)) = self.reference.zip(baseline.as_ref()) {
                    self.bootstrap(&mut period, baseline, [sample, reference], simulation);
                }
            }
            period
        });
        Backtest {
            periods: periods.collect(),
            reference: baseline,
            significance: self.simulation.and(self.power),
            critical_values: self.reference.map_or(CriticalValues::Classical, |_| self.critical_values),
        }
    }

    fn measure(self, label: String, sample: Sample<'_>) -> Period {
        let metrics =
            Metric::ALL.iter().filter(|metric| self.reference.is_some() || !metric.needs_reference());
        let assessments = metrics.map(|&metric| Assessment {
            metric,
            value: outcome(metric.value(sample, self.reference)),
            test: None,
            power: None,
            undefined_null_replicates: 0,
            undefined_power_replicates: 0,
        });
        let n = sample.len() as f64;
        Period {
            label,
            observations: sample.observations(),
            neutral_ansari_bradley_ratio: self.reference.map(|reference| n / (n + reference.len() as f64)),
            assessments: assessments.collect(),
        }
    }

    fn test_classically(self, period: &mut Period, sample: Sample<'_>) {
        let wider = Alternative::Greater;
        for assessment in &mut period.assessments {
            let test = match (assessment.metric, self.reference) {
                (Metric::MeanError, _) => t_test(sample, self.alternative),
                (Metric::WilcoxonRatio, _) => wilcoxon(sample, self.alternative, RankMethod::Auto),
                (Metric::ErrorVariance, Some(reference)) => f_test(sample, reference, wider),
                (Metric::AnsariBradleyRatio, Some(reference)) => {
                    ansari_bradley(sample, reference, wider, Centring::Median, AnsariMethod::Auto)
                }
                _ => continue,
            };
            assessment.test = Some(outcome(test));
        }
    }

    fn find_classical_power(
        self,
        period: &mut Period,
        sample: Sample<'_>,
        level: Significance,
        simulation: Simulation,
    ) {
        let (n, other) =
            (sample.len(), self.reference.map(|reference| (ErrorPool::new(&[reference]), reference.len())));
        let other = other.as_ref().map(|(pool, size)| (pool, *size));
        let own = error_replicates((&ErrorPool::new(&[sample]), n), other, simulation.fork(2));
        let pooled =
            self.reference.filter(|_| self.critical_values == CriticalValues::Pooled).map(|reference| {
                let pool = ErrorPool::new(&[sample, reference]);
                error_replicates((&pool, n), Some((&pool, reference.len())), simulation.fork(3))
            });
        for (i, metric) in CLASSICAL.into_iter().enumerate() {
            let Some(assessment) = period.assessment_mut(metric) else { continue };
            let Some(test) = &assessment.test else { continue };
            assessment.power = Some(match test {
                Err(reason) => Err(reason.clone()),
                Ok(test) => {
                    let column = |all: &[[f64; 4]]| {
                        Replicates::new(all.iter().map(|replicate| toward(test.alternative, replicate[i])))
                    };
                    let (own, null) = (column(&own), pooled.as_deref().map(column));
                    assessment.undefined_power_replicates = own.undefined;
                    assessment.undefined_null_replicates = null.as_ref().map_or(0, |null| null.undefined);
                    outcome(match null {
                        Some(null) => own.power_against(&null, level, simulation),
                        None => critical_value(test, level)
                            .and_then(|critical| own.power_at(critical, simulation)),
                    })
                }
            });
        }
    }

    fn bootstrap(
        self,
        period: &mut Period,
        baseline: &Period,
        samples: [Sample<'_>; 2],
        simulation: Simulation,
    ) {
        let (cut, [n, m]) = (samples[1].mean_realised(), samples.map(Sample::len));
        let replicates = || -> Result<_> {
            let pool = MetricPool::new(&samples, cut)?;
            let null = metric_replicates([(&pool, n), (&pool, m)], simulation.fork(0));
            let Some(significance) = self.power else { return Ok((null, None)) };
            let (own, other) = (MetricPool::new(&samples[..1], cut)?, MetricPool::new(&samples[1..], cut)?);
            Ok((null, Some((significance, metric_replicates([(&own, n), (&other, m)], simulation.fork(1))))))
        };
        let replicates = outcome(replicates());
        for (i, (metric, sign)) in BOOTSTRAPPED.into_iter().enumerate() {
            let (Some(assessment), Some(before)) =
                (period.assessment_mut(metric), baseline.assessment(metric))
            else {
                continue;
            };
            let before = before.value.clone().map_err(|reason| format!("in the reference, {reason}"));
            let observed = assessment.value.clone().and_then(|now| Ok(deterioration(now, before?, sign)));
            let (observed, (null, own)) = match observed.and_then(|gap| Ok((gap, replicates.as_ref()?))) {
                Ok(ready) => ready,
                Err(reason) => {
                    assessment.power = self.power.map(|_| Err(reason.clone()));
                    assessment.test = Some(Err(reason));
                    continue;
                }
            };
            let column = |all: &[[f64; 8]]| Replicates::new(all.iter().map(|replicate| replicate[i]));
            let null = column(null);
            assessment.undefined_null_replicates = null.undefined;
            assessment.test = Some(outcome(bootstrap_test(metric, observed, &null, simulation)));
            if let Some((significance, own)) = own {
                let own = column(own);
                assessment.undefined_power_replicates = own.undefined;
                assessment.power = Some(outcome(own.power_against(&null, *significance, simulation)));
            }
        }
    }
}

fn outcome<T>(result: Result<T>) -> Outcome<T> {
    result.map_err(|error| error.to_string())
}

/// `statistic`, turned so that a high value speaks for `alternative`.
fn toward(alternative: Alternative, statistic: f64) -> f64 {
    match alternative {
        Alternative::Greater => statistic,
        Alternative::Less => -statistic,
        _ => statistic.abs(),
    }
}

/// The value above which a classical test rejects, with rank tests taken as normal.
fn critical_value(test: &TestResult, significance: Significance) -> Result<f64> {
    use cv_core::DegreesOfFreedom::{One, Two};
    let tail = significance.get() / if test.alternative == Alternative::TwoSided { 2.0 } else { 1.0 };
    match test.df {
        Some(One(df)) => StudentT::new(df)?.upper_quantile(tail),
        Some(Two(numerator, denominator)) => FisherF::new(numerator, denominator)?.upper_quantile(tail),
        _ => Normal.upper_quantile(tail),
    }
}

fn bootstrap_test(
    metric: Metric,
    observed: f64,
    null: &Replicates,
    simulation: Simulation,
) -> Result<TestResult> {
    let mut method = format!("pooled bootstrap, {simulation}");
    if null.undefined > 0 {
        method += &format!("; undefined on {}, which are left out", null.undefined);
    }
    let test = simulation.test(
        &format!("Bootstrap test of {metric}"),
        observed,
        &null.values,
        Alternative::Greater,
    )?;
    Ok(test.described(format!("{metric} is no worse than in the reference"), method))
}
