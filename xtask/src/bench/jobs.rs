//! The library's side of each benchmark, with its data. `peers/peers.py` has the other side.

use cv_core::ranks::{Association, Concordance};
use cv_core::regression::{Design, Logistic, logistic};
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::simulate::{Simulation, Stream};
use cv_core::{
    Alternative, Autocorrelation, Confidence, Correlation, Counts, Direction, Probability, Result,
};
use cv_discrim::{AucVariance, Roc, WeightedRoc};
use cv_lgd::{Metric, Sample, Workbench};
use cv_scorecard::{Binning, Values};

const RISKIER: Direction = Direction::HigherIsRiskier;
const MILLION: usize = 1_000_000;

type Columns = Vec<Vec<f64>>;
/// The timed work, which gives the answers to compare.
pub type Work<'a> = Box<dyn Fn() -> Result<Vec<f64>> + 'a>;

pub struct Job {
    pub key: &'static str,
    pub title: &'static str,
    pub peer: &'static str,
    pub target: f64,
    pub data: fn(&mut Stream) -> Columns,
    /// Puts the data into the library's types, which is not timed.
    pub prepare: fn(&Columns) -> Result<Work<'_>>,
    /// Whether our answers agree with the peer's.
    pub agree: fn(&[f64], &[f64]) -> bool,
}

fn within(ours: &[f64], theirs: &[f64], tolerance: f64) -> bool {
    !theirs.is_empty()
        && ours.len() >= theirs.len()
        && ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() <= tolerance)
}

fn normals(stream: &mut Stream, rows: usize) -> Vec<f64> {
    (0..rows).map(|_| stream.normal()).collect()
}

/// Scores without ties, and defaults at about 2%.
fn scored(stream: &mut Stream, rows: usize) -> Columns {
    let scores = normals(stream, rows);
    let defaults = scores.iter().map(|score| f64::from(stream.uniform() < logistic(score - 4.4))).collect();
    vec![scores, defaults]
}

/// One more column: the first, with noise.
fn with_noisy(mut columns: Columns, stream: &mut Stream) -> Columns {
    columns.push(columns[0].iter().map(|value| value + stream.normal()).collect());
    columns
}

fn flags(column: &[f64]) -> Vec<bool> {
    column.iter().map(|&flag| flag == 1.0).collect()
}

const BOOTSTRAPPED: std::ops::Range<usize> = 4..12;

pub const JOBS: &[Job] = &[
    Job {
        key: "auc",
        title: "AUC with DeLong interval, 10M scores",
        peer: "scikit-learn's AUC alone",
        target: 25.0,
        data: |stream| scored(stream, 10 * MILLION),
        prepare: |data| {
            let defaults = flags(&data[1]);
            Ok(Box::new(move || {
                let roc = Roc::from_scores(&data[0], &defaults, RISKIER)?;
                Ok(vec![roc.auc_estimate(Confidence::default(), AucVariance::DeLong)?.value])
            }))
        },
        agree: |ours, theirs| within(ours, theirs, 1e-12),
    },
    Job {
        key: "weighted_auc",
        title: "Weighted AUC with its interval, 10M scores",
        peer: "scikit-learn's weighted AUC alone",
        target: 25.0,
        data: |stream| {
            [scored(stream, 10 * MILLION), vec![(0..10 * MILLION).map(|_| 0.5 + stream.uniform()).collect()]]
                .concat()
        },
        prepare: |data| {
            let defaults = flags(&data[1]);
            Ok(Box::new(move || {
                let sampling =
                    Sampling::independent(defaults.len()).weighted(&data[2], WeightKind::Sampling)?;
                let roc = WeightedRoc::new(&data[0], &defaults, RISKIER, &sampling)?;
                Ok(vec![roc.robust_auc().estimate(Confidence::default())?.value])
            }))
        },
        agree: |ours, theirs| within(ours, theirs, 1e-10),
    },
    Job {
        key: "delong",
        title: "Paired DeLong, 1M",
        peer: "pROC",
        target: 40.0,
        data: |stream| with_noisy(scored(stream, MILLION), stream),
        prepare: |data| {
            let (defaults, side, level) = (flags(&data[1]), Alternative::TwoSided, Confidence::default());
            Ok(Box::new(move || {
                let difference = cv_discrim::delong_paired(
                    (&data[0], RISKIER),
                    (&data[2], RISKIER),
                    &defaults,
                    side,
                    level,
                )?;
                Ok(vec![difference.test.statistic])
            }))
        },
        agree: |ours, theirs| within(ours, theirs, 1e-9),
    },
    Job {
        key: "kendall",
        title: "Kendall's τ and Somers' D with errors, 1M",
        peer: "SciPy's τ alone",
        target: 4.0,
        data: |stream| with_noisy(vec![normals(stream, MILLION)], stream),
        prepare: |data| {
            Ok(Box::new(|| {
                let pairs = Concordance::new(&data[0], &data[1])?;
                let measures = [Association::KendallTauB, Association::SomersOverPairsUntiedInX];
                measures
                    .iter()
                    .map(|&measure| Ok(pairs.estimate(measure, Confidence::default())?.value))
                    .collect()
            }))
        },
        agree: |ours, theirs| within(ours, theirs, 1e-12),
    },
    Job {
        key: "bootstrap",
        title: "LGD bootstrap, all metrics, 2 × 10,000 rows × 1,000",
        peer: "SciPy loop",
        target: 40.0,
        data: |stream| {
            let mut sample = || {
                let predicted: Vec<f64> = (0..10_000).map(|_| stream.uniform()).collect();
                let realised =
                    predicted.iter().map(|lgd| (lgd + 0.3 * stream.normal()).clamp(0.0, 1.0)).collect();
                [predicted, realised]
            };
            [sample(), sample()].concat()
        },
        prepare: |data| {
            Ok(Box::new(|| {
                let workbench = Workbench::new().reference(Sample::new(&data[2], &data[3])?).power(None);
                let backtest = workbench
                    .simulation(Simulation::new(1000, 1)?)
                    .run([("", Sample::new(&data[0], &data[1])?)]);
                let assessments = Metric::ALL[BOOTSTRAPPED]
                    .iter()
                    .filter_map(|&metric| backtest.periods[0].assessment(metric));
                let p_values =
                    assessments.clone().filter_map(|assessment| Some(assessment.test.clone()?.ok()?.p_value));
                Ok(assessments
                    .filter_map(|assessment| assessment.value.clone().ok())
                    .chain(p_values)
                    .collect())
            }))
        },
        // The p-values to four standard errors of a difference of two shares of 1,000.
        agree: |ours, theirs| within(ours, &theirs[..8], 1e-12) && within(ours, theirs, 0.09),
    },
    Job {
        key: "pluto_tasche",
        title: "Multi-year Pluto-Tasche, 7 grades, to 1e-6",
        peer: "NumPy, 100,000 paths",
        target: 100.0,
        data: |_| {
            vec![vec![26.0, 122.0, 182.0, 123.0, 24.0, 14.0, 9.0], vec![0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 2.0]]
        },
        prepare: |data| {
            Ok(Box::new(|| {
                let grades = data[0]
                    .iter()
                    .zip(&data[1])
                    .map(|(&n, &defaults)| Counts::new(n as u64, defaults as u64));
                let cohort = cv_ldp::Cohort::new(&grades.collect::<Result<Vec<_>>>()?, 5)?;
                let dependence = cv_ldp::Dependence::new(Correlation::new(0.12)?, Autocorrelation::new(0.3)?);
                Ok(cv_ldp::pluto_tasche(&cohort, dependence, Confidence::new(0.75)?)?.bounds)
            }))
        },
        agree: |ours, theirs| within(ours, theirs, 4e-4),
    },
    Job {
        key: "tail_loss",
        title: "99.9% loss, 1,107 names, equal standard error",
        peer: "NumPy, 100,000 draws",
        target: 100.0,
        data: |stream| {
            // About as concentrated and as risky as the portfolio of Djurovic 2025, §5.1.
            let pds = (0..1107).map(|_| 0.045 * (0.7 * stream.normal()).exp()).collect();
            vec![pds, (0..1107).map(|_| (10.2 + 1.55 * stream.normal().abs()).exp()).collect()]
        },
        prepare: |data| {
            Ok(Box::new(|| {
                let loans = cv_vasicek::Loans::new(&data[0], &data[1], &[0.3; 1107], &[0.05; 1107])?;
                let loss = loans.tail_risk(Confidence::new(0.999)?, Simulation::new(10_000, 1)?)?.quantile;
                Ok(vec![loss.value, loss.mc_error])
            }))
        },
        agree: |ours, theirs| {
            ours[1] <= theirs[1] && within(ours, &theirs[..1], 4.0 * ours[1].hypot(theirs[1]))
        },
    },
    Job {
        key: "logistic",
        title: "Logistic regression, 1M × 12",
        peer: "statsmodels",
        target: 8.0,
        data: |stream| {
            let mut columns: Columns = (0..12).map(|_| normals(stream, MILLION)).collect();
            let log_odds = |row: usize| {
                columns.iter().zip(1..).map(|(x, j)| 0.04 * f64::from(j) * x[row]).sum::<f64>() - 4.0
            };
            let defaults =
                (0..MILLION).map(|row| f64::from(stream.uniform() < logistic(log_odds(row)))).collect();
            columns.push(defaults);
            columns
        },
        prepare: |data| {
            let mut columns = data[..12].iter().enumerate();
            let design = columns.try_fold(Design::with_intercept(MILLION), |design, (j, x)| {
                design.column(format!("x{j}"), x.clone())
            })?;
            Ok(Box::new(move || {
                let fit = Logistic::new(&design, &data[12]).fit()?.coefficients;
                Ok([fit.std_errors(), fit.values].concat())
            }))
        },
        agree: |ours, theirs| within(ours, theirs, 1e-9),
    },
    Job {
        key: "binning",
        title: "Monotonic binning, 1M",
        peer: "optbinning",
        target: 20.0,
        data: |stream| scored(stream, MILLION),
        prepare: |data| {
            let defaults = flags(&data[1]);
            Ok(Box::new(move || {
                let binning = Binning::default().min_default_share(Probability::new(0.0)?).max_bins(20);
                Ok(vec![binning.fit(Values::Numbers(&data[0]), &defaults)?.information_value()])
            }))
        },
        // The two search different cuts for bins of at least 5%, so they agree only roughly.
        agree: |ours, theirs| within(ours, theirs, 0.03 * theirs[0]),
    },
];
