//! The tests and intervals of `cv-lifetime`.

use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::Direction::HigherIsRiskier;
use cv_core::dist::special::normal_cdf;
use cv_core::simulate::Stream;
use cv_core::{Confidence, Result};
use cv_lifetime::Grouping::{Directions, States};
use cv_lifetime::NullDistribution::{Asymptotic, ExactMoments};
use cv_lifetime::{
    Exit, Generator, Histories, LevelBacktest, LevelMethod, Loans, LossBacktest, LossMethod, Migration,
    Prepayment, RatingRecords, Scale, Stage, StagePanel, StageRates, Withdrawals, homogeneity_test,
};

use super::study::Claim::{Covers, Exact, Limit, Robust};
use super::study::{Audit, Claim, Truth, counts, misses};

pub fn studies(audit: &mut Audit) -> Result<()> {
    chains(audit)?;
    periods(audit)?;
    curves(audit)?;
    rankings(audit)?;
    stages(audit)?;
    losses(audit)
}

const DATES: [f64; 6] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0];
/// Yearly intensities between five grades and to default.
const INTENSITIES: [[f64; 6]; 6] = [
    [-0.1125, 0.1, 0.01, 0.002, 0.0, 0.0005],
    [0.04, -0.134, 0.08, 0.01, 0.002, 0.002],
    [0.005, 0.06, -0.16, 0.08, 0.01, 0.005],
    [0.001, 0.009, 0.08, -0.2, 0.08, 0.03],
    [0.0, 0.005, 0.015, 0.1, -0.32, 0.2],
    [0.0; 6],
];
const WITHDRAWAL: f64 = 0.05;
const SPARSE: Claim = Limit("needs five expected moves a cell");

/// Under the alternative, an obligor that was downgraded moves down three times as fast.
fn histories(stream: &mut Stream, truth: Truth, obligors: u64, scale: Scale) -> Result<Histories> {
    let (mut ids, mut times, mut states) = (Vec::new(), Vec::new(), Vec::new());
    for id in 0..obligors {
        let (mut time, mut state, mut momentum) = (0.0, id as usize % 5, 1.0);
        while time <= 5.0 {
            ids.push(id);
            times.push(time);
            states.push(state as u16);
            if state >= 5 {
                break;
            }
            let rate = |to: usize| match INTENSITIES[state].get(to) {
                Some(rate) if to > state => rate * momentum,
                Some(rate) => rate.max(0.0),
                None => WITHDRAWAL,
            };
            let total: f64 = (0..7).map(rate).sum();
            let mut rest = total * stream.uniform();
            let next = (0..7).find(|&to| {
                rest -= rate(to);
                rest < 0.0
            });
            let next = next.unwrap_or(6);
            time += stream.exponential() / total;
            (state, momentum) = (next, if next > state { truth.pick(1.0, 3.0) } else { 1.0 });
        }
    }
    RatingRecords::new(&ids, &times, &states, scale).observed_until(5.0).histories()
}

fn chains(audit: &mut Audit) -> Result<()> {
    let (scale, level) = (Scale::new(5, Withdrawals::Censored)?, Confidence::default());
    let year = Generator::new(&INTENSITIES, scale)?.matrix(1.0)?;
    for obligors in [100, 1000] {
        let setting = format!(
            "{obligors} obligors in five grades over five years, with withdrawals; downgrades have momentum."
        );
        let markov = |data: &Histories, grouping, law| Ok(data.markov_test(&DATES, grouping, law)?.overall);
        let cell = |data: &Histories, from: usize, to: usize| {
            misses(data.cohorts(&DATES[..2])?[0].estimate(from, to, level)?, year.rows()[from][to])
        };
        let intensity = |data: &Histories, from: usize, to: usize| {
            misses(data.durations(0.0, 5.0)?.intensity(from, to, level)?, INTENSITIES[from][to])
        };
        audit.study(&setting, |stream, truth| histories(stream, truth, obligors, scale)).run(&[
            ("`markov_test`", Robust, &|data| markov(data, Directions, ExactMoments)),
            ("`markov_test`, asymptotic", SPARSE, &|data| markov(data, Directions, Asymptotic)),
            ("`markov_test`, each state", Robust, &|data| markov(data, States, ExactMoments)),
            ("`markov_test`, each state, asymptotic", SPARSE, &|data| markov(data, States, Asymptotic)),
            ("`Migration::estimate`, a common move", Covers, &|data| cell(data, 4, 5)),
            ("`Migration::estimate`, a rare move", Covers, &|data| cell(data, 2, 5)),
            ("`Durations::intensity`, a common move", Covers, &|data| intensity(data, 4, 5)),
            ("`Durations::intensity`, a rare move", Covers, &|data| intensity(data, 2, 5)),
        ])?;
    }
    Ok(())
}

fn periods(audit: &mut Audit) -> Result<()> {
    let scale = Scale::new(5, Withdrawals::Censored)?;
    let generator = Generator::new(&INTENSITIES, scale)?;
    let (usual, fast) = (generator.matrix(1.0)?, generator.matrix(2.0)?);
    for cohorts in [[20; 5], [5, 10, 40, 100, 200], [500; 5]] {
        let draw = |stream: &mut Stream, truth: Truth| {
            let period = |(year, &obligors): (usize, &u64)| {
                let matrix = if year == 3 { truth.pick(&usual, &fast) } else { &usual };
                let mut rows = [[0; 6]; 5];
                for (row, chances) in rows.iter_mut().zip(matrix.rows()) {
                    stream.multinomial(obligors, chances, row)?;
                }
                Migration::from_counts(&rows, scale)
            };
            cohorts.iter().enumerate().map(period).collect::<Result<Vec<_>>>()
        };
        let test = |years: &[Migration], grouping, law| Ok(homogeneity_test(years, grouping, law)?.overall);
        let setting = format!(
            "Five years with {cohorts:?} obligors in each of five grades; the fourth moves twice as fast."
        );
        audit.study(&setting, draw).run(&[
            ("`homogeneity_test`", Robust, &|years| test(years, Directions, ExactMoments)),
            ("`homogeneity_test`, asymptotic", SPARSE, &|years| test(years, Directions, Asymptotic)),
            ("`homogeneity_test`, each state", Robust, &|years| test(years, States, ExactMoments)),
            ("`homogeneity_test`, each state, asymptotic", SPARSE, &|years| test(years, States, Asymptotic)),
        ])?;
    }
    Ok(())
}

#[derive(Default)]
struct Book {
    entries: Vec<u32>,
    ages: Vec<u32>,
    exits: Vec<Exit>,
    predictions: Vec<f64>,
}

const PREPAYMENT: f64 = 0.03;

impl Book {
    /// Follows a loan that may enter late and is censored at random. One that ends before it enters is never seen.
    fn follow(&mut self, stream: &mut Stream, life: u32, exit: Exit, prediction: f64) {
        let entry = stream.index(12).saturating_sub(7) as u32;
        let seen = entry + 1 + stream.index(16) as u32;
        if life > entry {
            self.entries.push(entry);
            self.ages.push(life.min(seen));
            self.exits.push(if life <= seen { exit } else { Exit::Open });
            self.predictions.push(prediction);
        }
    }

    fn loans(&self) -> Result<Loans<'_>> {
        Loans::new(&self.ages, &self.exits)?.entering(&self.entries)
    }

    fn backtest(&self) -> Result<LevelBacktest> {
        LevelBacktest::from_loans(&self.loans()?, |row, _| self.predictions[row])
    }
}

fn periods_until(stream: &mut Stream, chance: f64) -> u32 {
    (stream.exponential() / -(-chance).ln_1p()).min(1000.0) as u32 + 1
}

fn curves(audit: &mut Audit) -> Result<()> {
    for (loans, pd) in [(100, 0.002), (300, 0.002), (1000, 0.02)] {
        let pds = [0.25 * pd, 0.75 * pd, 2.0 * pd];
        let draw = |stream: &mut Stream, factor: f64| {
            let mut book = Book::default();
            for _ in 0..loans {
                let pd = pds[stream.index(3)];
                let leaving = factor * pd + PREPAYMENT;
                let exit =
                    if stream.uniform() * leaving < factor * pd { Exit::Default } else { Exit::Prepaid };
                let life = periods_until(stream, leaving);
                book.follow(stream, life, exit, pd);
            }
            Ok(book)
        };
        let cumulative = |book: &Book, age: u32| {
            let of = |pd: f64| pd / (pd + PREPAYMENT) * (1.0 - (1.0 - pd - PREPAYMENT).powi(age as i32));
            let curve = book.loans()?.life_table().curve(Prepayment::Competing)?;
            misses(curve.estimate(age, Confidence::default())?, pds.map(of).iter().sum::<f64>() / 3.0)
        };
        let setting = format!(
            "{loans} loans with a mean PD of {pd} a period, prepayment, late entry and censoring; the PDs are twice that."
        );
        let (exact, normal) = (LevelMethod::PoissonBinomial, LevelMethod::Normal);
        let few = Limit("needs about ten expected defaults");
        audit.study(&setting, |stream, truth| draw(stream, truth.pick(1.0, 2.0))).run(&[
            ("`LevelBacktest::test_at`", Exact, &|book| book.backtest()?.test_at(4, Greater, exact)),
            ("`LevelBacktest::test_at`, normal", few, &|book| book.backtest()?.test_at(4, Greater, normal)),
            ("`LevelBacktest::test`", Robust, &|book| book.backtest()?.test(Greater, exact)),
            ("`LevelBacktest::test`, two-sided", Robust, &|book| book.backtest()?.test(TwoSided, exact)),
            ("`LevelBacktest::test`, normal", few, &|book| book.backtest()?.test(Greater, normal)),
            ("`DefaultCurve::estimate` at age 4", Covers, &|book| cumulative(book, 4)),
            ("`DefaultCurve::estimate` at age 16, with few at risk", Covers, &|book| cumulative(book, 16)),
        ])?;
    }
    Ok(())
}

/// The scores of the loans that default within eight periods are normal, and `shift` above the others'.
fn rankings(audit: &mut Audit) -> Result<()> {
    for (loans, rate, shift) in [(300, 0.02, 1.2), (500, 0.04, 1.8), (500, 0.12, 1.8), (1000, 0.2, 1.0)] {
        let draw = |stream: &mut Stream, _| {
            let mut book = Book::default();
            for _ in 0..loans {
                let (life, exit, mean) = if stream.uniform() < rate {
                    (1 + stream.index(8) as u32, Exit::Default, shift)
                } else {
                    (periods_until(stream, PREPAYMENT), Exit::Prepaid, 0.0)
                };
                let score = mean + stream.normal();
                book.follow(stream, life, exit, score);
            }
            Ok(book)
        };
        let auc = normal_cdf(shift / 2_f64.sqrt());
        let setting =
            format!("{loans} loans, of which {rate} default by the horizon, with an AUC of {auc:.2}.");
        audit.study(&setting, draw).run(&[("`Horizon::auc_estimate`", Covers, &|book| {
            let horizon = book.loans()?.horizon(8)?;
            misses(horizon.auc_estimate(&book.predictions, HigherIsRiskier, Confidence::default())?, auc)
        })])?;
    }
    Ok(())
}

/// Two years of quarters. A loan defaults at the same rate in either stage, or three times as fast in Stage 2.
fn stage_panel(stream: &mut Stream, truth: Truth) -> Result<StagePanel> {
    let (mut ids, mut months, mut stages) = (Vec::new(), Vec::new(), Vec::new());
    for id in 0..300 {
        let mut stage = if stream.uniform() < 0.2 { Stage::Two } else { Stage::One };
        for quarter in 0..=8 {
            ids.push(id);
            months.push(3 * quarter);
            stages.push(stage);
            let pd = if stage == Stage::Two { truth.pick(0.01, 0.03) } else { 0.01 };
            stage = match stage {
                Stage::Three => break,
                _ if stream.uniform() < pd => Stage::Three,
                Stage::One if stream.uniform() < 0.05 => Stage::Two,
                Stage::Two if stream.uniform() < 0.2 => Stage::One,
                same => same,
            };
        }
    }
    StagePanel::new(&ids, &months, &stages, None)
}

fn stages(audit: &mut Audit) -> Result<()> {
    let level = Confidence::default();
    let setting =
        "300 loans over eight quarters, with one default rate in both stages; Stage 2's is three times that.";
    audit.study(setting, stage_panel).run(&[
        ("`StageRates::test`", Robust, &|panel| panel.pooled_rates(12)?.1.test(Greater)),
        ("`StageRates::ratio`", Covers, &|panel| misses(panel.pooled_rates(12)?.1.ratio(level)?, 1.0)),
        ("`Warnings::straight_from_stage_1`", Covers, &|panel| {
            misses(panel.warnings().straight_from_stage_1(level)?, 0.8)
        }),
        ("`StageMoves::estimate`", Covers, &|panel| {
            misses(panel.moves()[0].estimate(Stage::Two, Stage::Three, level)?, 0.01)
        }),
    ])?;
    for (first, second, ratio) in [(600, 50, 1.0), (600, 50, 10.0), (20_000, 2000, 10.0)] {
        let setting = format!(
            "{first} loans in Stage 1 with a PD of 0.005, and {second} in Stage 2 with {ratio} times that."
        );
        let draw = |stream: &mut Stream, _| {
            Ok(StageRates::new(counts(stream, first, 0.005)?, counts(stream, second, 0.005 * ratio)?))
        };
        audit
            .study(&setting, draw)
            .run(&[("`StageRates::ratio`", Covers, &|rates| misses(rates.ratio(level)?, ratio))])?;
    }
    Ok(())
}

fn losses(audit: &mut Audit) -> Result<()> {
    let level = Confidence::default();
    for (loans, pd, spread) in [(300, 0.01, 1.0), (1000, 0.02, 1.5), (2000, 0.1, 0.5)] {
        let draw = |stream: &mut Stream, factor: f64| {
            let exposures: Vec<f64> = (0..loans).map(|_| (spread * stream.normal()).exp()).collect();
            let expected: Vec<f64> = exposures.iter().map(|exposure| pd * 0.5 * exposure).collect();
            let loss = |exposure: &f64| {
                if stream.uniform() < factor * pd { exposure * stream.uniform() } else { 0.0 }
            };
            let realised: Vec<f64> = exposures.iter().map(loss).collect();
            Ok([
                LossBacktest::with_exposures(&expected, &realised, &exposures)?,
                LossBacktest::new(&expected, &realised)?,
            ])
        };
        let setting = |change: &str| {
            format!(
                "{loans} loans with a PD of {pd}, and exposures whose logarithms have a spread of {spread}; defaults are {change}."
            )
        };
        let (gamma, normal) = (LossMethod::Gamma, LossMethod::Normal);
        let (skewed, unseen) =
            (Limit("needs many losses of like size"), Limit("cannot see large loans that did not default"));
        audit
            .study(&setting("three times as many"), |stream, truth| draw(stream, truth.pick(1.0, 3.0)))
            .run(&[
                ("`LossBacktest::test`", Robust, &|both| both[0].test(Greater, gamma)),
                ("`LossBacktest::test`, two-sided", Robust, &|both| both[0].test(TwoSided, gamma)),
                ("`LossBacktest::test`, two-sided, without exposures", unseen, &|both| {
                    both[1].test(TwoSided, gamma)
                }),
                ("`LossBacktest::test`, normal", Robust, &|both| both[0].test(Greater, normal)),
                ("`LossBacktest::test`, normal, for too high an allowance", skewed, &|both| {
                    both[0].test(Less, normal)
                }),
                ("`LossBacktest::ratio`", Covers, &|both| misses(both[0].ratio(level, gamma)?, 1.0)),
            ])?;
    }
    Ok(())
}
