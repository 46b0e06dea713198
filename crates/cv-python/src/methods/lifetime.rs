//! `credit_validation.lifetime`.

use std::collections::BTreeMap;

use credit_validation::lifetime::{self, *};
use credit_validation::{Alternative, Confidence, Counts, Direction, Estimate, Result, TestResult};

use crate::call::{Flags, Groups, Held, Ids, Numbers, argument, methods, results, words};
use crate::error::DataError;

words!(AfterDefault, Exit, Grouping, LevelMethod, LossMethod, NullDistribution, Prepayment, RecordKind);
words!(Regularisation, Repayment, Timing, Withdrawals);
results!(DefaultCurve, Ecl, Generator, Level, LifeTable, LossBacktest, TransitionMatrix, Migration, Scale);
results!(StageMoves, StageRates, TermStructure, Warnings);
argument!(Stage, "int", |name, value| {
    Stage::new(u64::read(name, value)?)
        .map_err(|_| DataError::new_err(format!("{name} is {value}, but must be 1, 2 or 3")))
});

/// Owns the columns that the crate's `Loans` borrows.
pub struct Loans {
    ages: Vec<u32>,
    exits: Vec<Exit>,
    entries: Option<Vec<u32>>,
}

impl Loans {
    fn get(&self) -> Result<lifetime::Loans<'_>> {
        let loans = lifetime::Loans::new(&self.ages, &self.exits)?;
        self.entries.as_deref().into_iter().try_fold(loans, lifetime::Loans::entering)
    }
}

/// Owns the columns that the crate's `LoanPanel` borrows.
pub struct LoanPanel {
    ids: Vec<u64>,
    ages: Vec<u32>,
    exits: Vec<Exit>,
}

impl LoanPanel {
    fn get(&self) -> Result<lifetime::LoanPanel<'_>> {
        lifetime::LoanPanel::new(&self.ids, &self.ages, &self.exits)
    }
}

methods! {
    /// A rating scale of K `grades`. The states 0 to K − 1 are the grades, the best first, K is default, and
    /// K + 1 is a withdrawn rating.
    quick Scale.new(grades: usize, withdrawals: Withdrawals = "censored") -> Scale {
        Scale::new(grades, withdrawals)?
    }
    /// The obligors of a cohort, with a row for each grade at the start and a column for each state at the
    /// end.
    fn Migration.new(rows: Vec<Vec<u64>>, scale: Scale) -> Migration {
        Migration::from_counts(&rows, scale)?
    }
    /// From each obligor's state at the start and at the end.
    fn Migration.from_pairs(start: Vec<u16>, end: Vec<u16>, scale: Scale) -> Migration {
        Migration::from_pairs(&start, &end, scale)?
    }
    /// From each row's obligors and the rounded shares of them that made each move.
    fn Migration.from_shares(obligors: Vec<u64>, rows: Vec<Vec<f64>>, scale: Scale) -> Migration {
        Migration::from_shares(&obligors, &rows, scale)?
    }
    /// The sum of several periods' counts.
    fn Migration.pooled(periods: Vec<Migration>) -> Migration { Migration::pooled(&periods)? }
    /// The cohort matrix.
    fn Migration.matrix(this: Migration) -> TransitionMatrix { this.matrix()? }
    /// The share of one move, with the Clopper-Pearson interval.
    fn Migration.estimate(
        this: Migration, start: usize, end: usize, confidence: Confidence = 0.95,
    ) -> Estimate {
        this.estimate(start, end, confidence)?
    }
    /// Tests that the chances of each move are the same in every period (Anderson and Goodman 1957).
    fn homogeneity_test(
        periods: Vec<Migration>, grouping: Grouping = "directions", null: NullDistribution = "exact_moments",
    ) -> ChainTest {
        lifetime::homogeneity_test(&periods, grouping, null)?
    }
    /// Checks a published matrix, and scales each row to sum to 1. The rows after the grades may be left out.
    fn TransitionMatrix.new(rows: Vec<Vec<f64>>, scale: Scale) -> TransitionMatrix {
        TransitionMatrix::new(&rows, scale)?
    }
    /// The matrix of so many periods, if moves are Markov and homogeneous in time.
    fn TransitionMatrix.power(this: TransitionMatrix, periods: u32) -> TransitionMatrix { this.power(periods) }
    /// The PDs of each observed grade over 1 to `periods` periods.
    fn TransitionMatrix.term_structures(this: TransitionMatrix, periods: usize) -> Vec<LifetimePd> {
        this.term_structures(periods)?
    }
    /// The generator of a matrix whose period lasts `years` (Israel, Rosenthal and Wei 2001).
    fn TransitionMatrix.generator(
        this: TransitionMatrix, years: f64 = 1.0, regularisation: Regularisation = "weighted",
    ) -> GeneratorFit {
        this.generator(years, regularisation)?
    }
    /// Checks a square table of yearly intensities.
    fn Generator.new(rows: Vec<Vec<f64>>, scale: Scale) -> Generator { Generator::new(&rows, scale)? }
    /// The migration matrix of a period of `years`.
    fn Generator.matrix(this: Generator, years: f64) -> TransitionMatrix { this.matrix(years)? }

    /// Each obligor's path through the states, from records in any order. `times` are in years. The
    /// observation ends at the latest of them, unless `observed_until` says otherwise.
    fn Histories.new(
        ids: Ids, times: Numbers, states: Vec<u16>, scale: Scale, kind: RecordKind = "changes",
        after_default: AfterDefault = "ignored", observed_until: Option<f64> = None,
    ) -> Held<Histories> {
        let records = RatingRecords::new(&ids, &times, &states, scale);
        let records = records.kind(kind).after_default(after_default);
        observed_until.into_iter().fold(records, RatingRecords::observed_until).histories()?.into()
    }
    /// The time of the first record, and the end of the observation.
    quick Histories.window(this: Held<Histories>) -> (f64, f64) { this.window() }
    /// The numbers of records that play no part.
    fn Histories.set_aside(this: Held<Histories>) -> SetAside { this.set_aside() }
    /// The moves between each of `dates` and the next.
    fn Histories.cohorts(this: Held<Histories>, dates: Numbers) -> Vec<Migration> { this.cohorts(&dates)? }
    /// The matrix from `start` to `end`, without assuming constant intensities (Aalen and Johansen 1978).
    fn Histories.aalen_johansen(this: Held<Histories>, start: f64, end: f64) -> TransitionMatrix {
        this.aalen_johansen(start, end)?
    }
    /// The moves after `start` and up to `end`, and the time at risk of them.
    fn Histories.durations(this: Held<Histories>, start: f64, end: f64) -> Held<Durations> {
        this.durations(start, end)?.into()
    }
    /// Tests for rating momentum, at evenly spaced `dates` (Anderson and Goodman 1957).
    fn Histories.markov_test(
        this: Held<Histories>, dates: Numbers, grouping: Grouping = "directions",
        null: NullDistribution = "exact_moments",
    ) -> ChainTest {
        this.markov_test(&dates, grouping, null)?
    }
    /// The moves, with a row and a column for each state.
    fn Durations.moves(this: Held<Durations>) -> Vec<Vec<u64>> { this.moves().to_vec() }
    /// The years spent in each state.
    fn Durations.years(this: Held<Durations>) -> Vec<f64> { this.years().to_vec() }
    /// The maximum-likelihood generator, in moves a year (Lando and Skødeberg 2002).
    fn Durations.generator(this: Held<Durations>) -> Generator { this.generator()? }
    /// One yearly intensity, with Garwood's interval.
    fn Durations.intensity(
        this: Held<Durations>, start: usize, end: usize, confidence: Confidence = 0.95,
    ) -> Estimate {
        this.intensity(start, end, confidence)?
    }

    /// From each period's PD for a loan that reaches it.
    fn TermStructure.from_conditional(conditional: Numbers) -> TermStructure {
        TermStructure::from_conditional(&conditional)?
    }
    /// From each period's PD as seen from the start.
    fn TermStructure.from_marginal(marginal: Numbers) -> TermStructure {
        TermStructure::from_marginal(&marginal)?
    }
    /// From cumulative PDs that ignore prepayment.
    fn TermStructure.from_cumulative(cumulative: Numbers) -> TermStructure {
        TermStructure::from_cumulative(&cumulative)?
    }
    /// From the cumulative chances of default and of prepayment, which compete.
    fn TermStructure.from_incidence(defaulted: Numbers, prepaid: Numbers) -> TermStructure {
        TermStructure::from_incidence(&defaulted, &prepaid)?
    }
    /// The same in `parts` times as many periods, with a constant hazard within each old one.
    fn TermStructure.subdivided(this: TermStructure, parts: u32) -> TermStructure { this.subdivided(parts)? }

    /// One row a loan: its age in whole periods when it was last observed, and its exit. `entries` are the
    /// periods that each had behind it when it was first observed.
    fn Loans.new(ages: Vec<u32>, exits: Vec<Exit>, entries: Option<Vec<u32>> = None) -> Held<Loans> {
        let loans = Loans { ages, exits, entries };
        loans.get()?;
        loans.into()
    }
    /// The loans at risk at each age, and their exits.
    fn Loans.life_table(this: Held<Loans>) -> LifeTable { this.get()?.life_table() }
    /// A life table for each label of `groups`, such as the grades or vintages.
    fn Loans.life_tables(this: Held<Loans>, groups: Groups) -> BTreeMap<String, LifeTable> {
        let tables = this.get()?.life_tables(&groups.codes, groups.levels.len())?;
        groups.levels.into_iter().zip(tables).collect()
    }
    /// The AUC for default by the age `horizon`, weighted for censoring (Uno and others 2007).
    fn Loans.auc(
        this: Held<Loans>, scores: Numbers, horizon: u32, direction: Direction = "higher_is_riskier",
        confidence: Confidence = 0.95,
    ) -> Estimate {
        this.get()?.horizon(horizon)?.auc_estimate(&scores, direction, confidence)?
    }
    /// The Brier score of cumulative PDs to the age `horizon`, weighted likewise (Graf and others 1999).
    fn Loans.brier(this: Held<Loans>, pds: Numbers, horizon: u32) -> Brier {
        this.get()?.horizon(horizon)?.brier(&pds)?
    }
    /// One row for each loan and period, in any order. A row's exit is what happened in the period that ends
    /// at its age.
    fn LoanPanel.new(ids: Ids, ages: Vec<u32>, exits: Vec<Exit>) -> Held<LoanPanel> {
        let panel = LoanPanel { ids: ids.to_vec(), ages, exits };
        panel.get()?;
        panel.into()
    }
    /// The loans at risk at each age, and their exits.
    fn LoanPanel.life_table(this: Held<LoanPanel>) -> LifeTable { this.get()?.loans().life_table() }
    /// The number of rows that follow their loan's default or prepayment, and so play no part.
    fn LoanPanel.set_aside(this: Held<LoanPanel>) -> u64 { this.get()?.set_aside() }
    /// The backtest of each row's conditional PD.
    fn LoanPanel.backtest(this: Held<LoanPanel>, conditional: Numbers) -> Held<LevelBacktest> {
        this.get()?.backtest(&conditional)?.into()
    }
    /// Cumulative default by age (Aalen and Johansen 1978). With prepayment="censored" it is one minus
    /// Kaplan-Meier.
    fn LifeTable.curve(this: LifeTable, prepayment: Prepayment = "competing") -> DefaultCurve {
        this.curve(prepayment)?
    }
    /// The periods after `age`, whose curve is that of a loan still open then.
    fn LifeTable.after(this: LifeTable, age: u32) -> LifeTable { this.after(age) }
    /// Cumulative default at `age`, with an interval that holds when defaults are few or none.
    fn DefaultCurve.estimate(this: DefaultCurve, age: u32, confidence: Confidence = 0.95) -> Estimate {
        this.estimate(age, confidence)?
    }
    /// The curve that the conditional PDs of ages 1, 2 and so on imply, to set beside this one.
    fn DefaultCurve.predicted(this: DefaultCurve, conditional: Numbers) -> Vec<f64> {
        this.predicted(&conditional)?
    }
    /// Predicted against observed defaults, from one row for each loan and period at risk.
    fn LevelBacktest.new(ages: Vec<u32>, conditional: Numbers, defaulted: Flags) -> Held<LevelBacktest> {
        LevelBacktest::from_rows(&ages, &conditional, &defaulted)?.into()
    }
    /// From groups of loans, each as (its life table, its predicted term structure).
    fn LevelBacktest.from_curves(groups: Vec<(LifeTable, TermStructure)>) -> Held<LevelBacktest> {
        LevelBacktest::from_curves(groups.iter().map(|(table, pds)| (table, pds)))?.into()
    }
    /// The loan-periods at risk that lie beyond the end of their curve, and are left out.
    quick LevelBacktest.unpredicted(this: Held<LevelBacktest>) -> u64 { this.unpredicted() }
    /// Observed and expected defaults at ages 1, 2 and so on.
    fn LevelBacktest.by_age(this: Held<LevelBacktest>) -> Vec<Level> { this.by_age() }
    /// Observed and expected defaults over all ages.
    fn LevelBacktest.overall(this: Held<LevelBacktest>) -> Level { this.overall() }
    /// Tests the defaults of one `age`, or else of all together. "greater" looks for PDs that are too low.
    fn LevelBacktest.test(
        this: Held<LevelBacktest>, age: Option<u32> = None, alternative: Alternative = "greater",
        method: LevelMethod = "poisson_binomial",
    ) -> TestResult {
        age.map_or_else(|| this.test(alternative, method), |age| this.test_at(age, alternative, method))?
    }
    /// Observed over expected defaults.
    quick Level.ratio(this: Level) -> f64 { this.ratio()? }

    /// One row for each loan and reporting date. `months` count from any origin, and `stages` are 1, 2 or 3.
    /// `in_default` is the state at the row's own date, and no later outcome.
    fn StagePanel.new(
        ids: Ids, months: Vec<u32>, stages: Vec<Stage>, in_default: Option<Flags> = None,
    ) -> Held<StagePanel> {
        StagePanel::new(&ids, &months, &stages, in_default.as_deref())?.into()
    }
    /// The moves from each reporting date to the next.
    fn StagePanel.moves(this: Held<StagePanel>) -> Vec<StageMoves> { this.moves() }
    /// For each reporting month whose window has ended, the defaults of the next `horizon` months by stage.
    fn StagePanel.default_rates(this: Held<StagePanel>, horizon: u32 = 12) -> BTreeMap<u32, StageRates> {
        this.default_rates(horizon)?.into_iter().collect()
    }
    /// The months whose windows do not overlap, and the sum of their `default_rates`.
    fn StagePanel.pooled_rates(this: Held<StagePanel>, horizon: u32 = 12) -> (Vec<u32>, StageRates) {
        this.pooled_rates(horizon)?
    }
    /// The warning that Stage 2 gave of each default.
    fn StagePanel.warnings(this: Held<StagePanel>) -> Warnings { this.warnings() }
    /// The sum of several periods' moves.
    fn StageMoves.pooled(periods: Vec<StageMoves>) -> StageMoves { StageMoves::pooled(&periods) }
    /// The share of one move, with the Clopper-Pearson interval.
    fn StageMoves.estimate(
        this: StageMoves, start: Stage, end: Stage, confidence: Confidence = 0.95,
    ) -> Estimate {
        this.estimate(start, end, confidence)?
    }
    /// From the (loans, defaults) of Stage 1 and of Stage 2.
    quick StageRates.new(stage_1: (u64, u64), stage_2: (u64, u64)) -> StageRates {
        StageRates::new(Counts::new(stage_1.0, stage_1.1)?, Counts::new(stage_2.0, stage_2.1)?)
    }
    /// Stage 2's default rate over Stage 1's, with the interval of Katz and others (1978).
    fn StageRates.ratio(this: StageRates, confidence: Confidence = 0.95) -> Estimate {
        this.ratio(confidence)?
    }
    /// Tests that the stages have the same default rate. "greater" means that Stage 2's is higher.
    fn StageRates.test(this: StageRates, alternative: Alternative = "greater") -> TestResult {
        this.test(alternative)?
    }
    /// The share of the defaults that came straight from Stage 1, with the Clopper-Pearson interval.
    fn Warnings.straight_from_stage_1(this: Warnings, confidence: Confidence = 0.95) -> Estimate {
        this.straight_from_stage_1(confidence)?
    }
    /// The mean months of warning, over the defaults that came from Stage 2.
    fn Warnings.mean_months(this: Warnings) -> f64 { this.mean_months()? }
    /// Their median.
    fn Warnings.median_months(this: Warnings) -> f64 { this.median_months()? }

    /// A yearly effective interest rate, the length of the periods, and when in a period a loss occurs.
    quick Discounting.new(rate: f64, periods_per_year: u32, timing: Timing = "end") -> Held<Discounting> {
        Discounting::new(rate, periods_per_year, timing)?.into()
    }
    /// The balance at the start of each of the remaining `periods`.
    fn exposures(
        balance: f64, periods: u32, discounting: Held<Discounting>, repayment: Repayment = "bullet",
    ) -> Vec<f64> {
        repayment.exposures(balance, periods, *discounting)?
    }
    /// A loan's expected credit loss, the discounted sum of marginal PD × LGD × EAD. `lgd` and `ead` list a
    /// value for each period, or one for all.
    fn Ecl.new(marginal: Numbers, lgd: Numbers, ead: Numbers, discounting: Held<Discounting>) -> Ecl {
        Ecl::new(&marginal, &lgd, &ead, *discounting)?
    }
    /// The sum of the scenarios' losses, weighted by their probabilities.
    fn Ecl.weighted(losses: Vec<Ecl>, weights: Numbers) -> Ecl {
        ScenarioWeights::new(&weights)?.combine(&losses)?
    }
    /// The allowance of a loan in Stage 1, 2 or 3.
    quick Ecl.for_stage(this: Ecl, stage: Stage) -> f64 { this.for_stage(stage) }
    /// Compares each loan's recomputed allowance with the booked one, and lists the largest differences.
    fn reconcile(recomputed: Numbers, booked: Numbers, listed: usize = 10) -> Reconciliation {
        lifetime::reconcile(&recomputed, &booked, listed)?
    }
    /// Each loan's allowance against the loss that followed. Give `exposures` if you can: without them the
    /// interval's upper end is too low where losses are few and uneven.
    fn LossBacktest.new(
        expected: Numbers, realised: Numbers, exposures: Option<Numbers> = None,
    ) -> LossBacktest {
        match exposures {
            Some(exposures) => LossBacktest::with_exposures(&expected, &realised, &exposures)?,
            None => LossBacktest::new(&expected, &realised)?,
        }
    }
    /// The realised loss over the expected one, with its interval.
    fn LossBacktest.ratio(
        this: LossBacktest, confidence: Confidence = 0.95, method: LossMethod = "gamma",
    ) -> Estimate {
        this.ratio(confidence, method)?
    }
    /// Tests that the mean loss is the expected one. "greater" looks for an allowance that was too low.
    fn LossBacktest.test(
        this: LossBacktest, alternative: Alternative = "greater", method: LossMethod = "gamma",
    ) -> TestResult {
        this.test(alternative, method)?
    }
}
