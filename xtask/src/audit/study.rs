//! One way of drawing data, the tests that read it, and the verdict on each.

use cv_core::simulate::{Simulation, Stream};
use cv_core::{Alternative, Counts, Error, Estimate, Probability, Result, TestResult};

const LEVEL: f64 = 0.05;

/// What the documentation says of a test's size in a study's setting.
#[derive(Clone, Copy)]
pub enum Claim {
    /// At most the level.
    Exact,
    /// At most a point above the level.
    Approximate,
    /// At most 6.5%, with no allowance for the simulation's noise.
    Robust,
    /// It is a 95% interval, which misses the truth at most 7% of the time.
    Covers,
    /// Nothing, for this reason.
    Limit(&'static str),
}

/// Which hypothesis the data follow.
#[derive(Clone, Copy)]
pub enum Truth {
    Null,
    Alternative,
}

impl Truth {
    pub fn pick<T>(self, null: T, alternative: T) -> T {
        match self {
            Self::Null => null,
            Self::Alternative => alternative,
        }
    }
}

/// A test's name, its claim, and its run on one data set.
pub type Test<'a, D> = (&'a str, Claim, &'a (dyn Fn(&D) -> Result<TestResult> + Sync));

pub struct Audit {
    draws: u64,
    studies: u64,
    pub tables: String,
    pub failures: Vec<String>,
}

impl Audit {
    pub fn new(draws: u64) -> Self {
        Self { draws, studies: 0, tables: String::new(), failures: Vec::new() }
    }

    /// `setting` gives the null, then after a semicolon the alternative.
    pub fn study<'a, D>(
        &'a mut self,
        setting: &str,
        draw: impl Fn(&mut Stream, Truth) -> Result<D> + Sync + 'a,
    ) -> Study<'a, D> {
        Study { draws: self.draws, audit: self, setting: setting.to_owned(), draw: Box::new(draw) }
    }

    /// As [`Self::study`] on a tenth of the data sets, for tests that resample.
    pub fn costly_study<'a, D>(
        &'a mut self,
        setting: &str,
        draw: impl Fn(&mut Stream, Truth) -> Result<D> + Sync + 'a,
    ) -> Study<'a, D> {
        Study { draws: self.draws / 10, ..self.study(setting, draw) }
    }
}

type Draw<'a, D> = Box<dyn Fn(&mut Stream, Truth) -> Result<D> + Sync + 'a>;

pub struct Study<'a, D> {
    audit: &'a mut Audit,
    setting: String,
    draws: u64,
    draw: Draw<'a, D>,
}

impl<D> Study<'_, D> {
    pub fn run(self, tests: &[Test<D>]) -> Result<()> {
        let Self { audit, setting, draws, draw } = self;
        audit.studies += 1;
        let simulation = Simulation::new(draws, audit.studies)?;
        let rejections = |truth: Truth| -> Result<Vec<f64>> {
            let mut counts = vec![0_u64; tests.len()];
            for outcomes in simulation.fork(truth as u64).run(|stream| {
                let data = draw(stream, truth)?;
                tests.iter().map(|(_, _, test)| rejects(test(&data))).collect::<Result<Vec<bool>>>()
            }) {
                counts.iter_mut().zip(outcomes?).for_each(|(count, rejected)| *count += u64::from(rejected));
            }
            Ok(counts.into_iter().map(|count| count as f64 / draws as f64).collect())
        };
        let (sizes, powers) = (rejections(Truth::Null)?, rejections(Truth::Alternative)?);
        let noise = (LEVEL * (1.0 - LEVEL) / draws as f64).sqrt();

        audit.tables += &format!(
            "\n{setting} ({draws} data sets)\n\n| Test | Size | Power | Claim |\n|---|--:|--:|---|\n"
        );
        for ((&(name, claim, _), size), power) in tests.iter().zip(sizes).zip(powers) {
            let (words, bound) = match claim {
                Claim::Exact => ("exact", Some(LEVEL)),
                Claim::Approximate => ("approximate", Some(LEVEL + 0.01)),
                Claim::Robust => ("at most 6.5%", Some(0.065 - 3.0 * noise)),
                Claim::Covers => ("covers at least 93%", Some(0.07 - 3.0 * noise)),
                Claim::Limit(reason) => (reason, None),
            };
            let (figures, power) = match claim {
                Claim::Covers => (format!("{:.1}% missed | ", 100.0 * size), 1.0),
                _ => (format!("{:.1}% | {:.1}%", 100.0 * size, 100.0 * power), power),
            };
            audit.tables += &format!("| {name} | {figures} | {words} |\n");
            if bound.is_some_and(|bound| size > bound + 3.0 * noise || power <= size) {
                audit.failures.push(format!("{name} is called {words}, and has size and power {figures}"));
            }
        }
        Ok(())
    }
}

/// A test that is undefined on a data set does not reject.
fn rejects(outcome: Result<TestResult>) -> Result<bool> {
    match outcome {
        Ok(test) => Ok(test.p_value <= LEVEL),
        Err(Error::Undefined { .. }) => Ok(false),
        Err(other) => Err(other),
    }
}

/// An interval as a test that rejects if it misses the truth.
pub fn misses(estimate: Estimate, truth: f64) -> Result<TestResult> {
    TestResult::new(
        "coverage",
        estimate.value,
        estimate.interval.contains(truth).into(),
        Alternative::TwoSided,
    )
}

pub fn normals(stream: &mut Stream, n: usize, mean: f64) -> Vec<f64> {
    (0..n).map(|_| mean + stream.normal()).collect()
}

pub fn counts(stream: &mut Stream, obligors: u64, pd: f64) -> Result<Counts> {
    Counts::new(obligors, stream.binomial(obligors, Probability::new(pd)?)?)
}

/// The replicates of a bootstrap within one data set.
pub fn bootstrap(stream: &mut Stream) -> Result<Simulation> {
    Simulation::new(199, stream.bits())
}
