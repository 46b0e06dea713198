//! `credit_validation.calib`.

use credit_validation::calib::{self, *};
use credit_validation::one_factor::OneFactor;
use credit_validation::sampling::WeightKind;
use credit_validation::simulate::Simulation;
use credit_validation::{
    Alternative, Autocorrelation, Confidence, Correlation, Counts, Estimate, Grade, Interval, Probability,
    Significance, TestResult, Weighting,
};

use super::counts;
use super::sampling;
use crate::call::{Flags, Groups, Held, Ids, Numbers, methods, results, words};

words!(GradeTest, IntervalMethod, NormalTestForm, NullDistribution, Rescaling, SampleRole, TieRule, TwoSided);
results!(Level);

methods! {
    /// The exact binomial test of one grade. "greater" looks for a PD that is too low.
    quick binomial(
        obligors: u64, defaults: u64, pd: Probability, alternative: Alternative = "greater",
    ) -> TestResult {
        calib::binomial(Counts::new(obligors, defaults)?, pd, alternative)?
    }
    /// The two-sided exact binomial test, by a named method.
    quick binomial_two_sided(
        obligors: u64, defaults: u64, pd: Probability, method: TwoSided = "least_likelihood",
    ) -> TestResult {
        calib::binomial_two_sided(Counts::new(obligors, defaults)?, pd, method)?
    }
    /// The normal approximation to the binomial test. "greater" looks for a PD that is too low.
    quick z_score(
        obligors: u64, defaults: u64, pd: Probability, alternative: Alternative = "greater",
    ) -> TestResult {
        calib::z_score(Counts::new(obligors, defaults)?, pd, alternative)?
    }
    /// The Jeffreys test of one grade. For "greater", which looks for a PD that is too low, the p-value is
    /// the Beta(D + ½, N − D + ½) distribution function at the PD.
    quick jeffreys(
        obligors: u64, defaults: u64, pd: Probability, alternative: Alternative = "greater",
    ) -> TestResult {
        calib::jeffreys(Counts::new(obligors, defaults)?, pd, alternative)?
    }
    /// The binomial test in the one-factor model, by exact integration over the factor.
    fn correlated_binomial(
        obligors: u64, defaults: u64, pd: Probability, rho: Correlation, alternative: Alternative = "greater",
    ) -> TestResult {
        calib::correlated_binomial(Counts::new(obligors, defaults)?, pd, rho, alternative)?
    }
    /// The correlated binomial test of the defaults of several grades that share one factor.
    fn correlated_portfolio(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, rho: Correlation,
        alternative: Alternative = "greater",
    ) -> TestResult {
        calib::correlated_portfolio(&Grade::from_columns(&obligors, &defaults, &pds)?, rho, alternative)?
    }
    /// Tests the default rate against Vasicek's distribution for an infinite portfolio.
    quick vasicek_asymptotic(
        obligors: u64, defaults: u64, pd: Probability, rho: Correlation, alternative: Alternative = "greater",
    ) -> TestResult {
        calib::vasicek_asymptotic(Counts::new(obligors, defaults)?, pd, rho, alternative)?
    }
    /// Tests the default rate against the Beta distribution with its mean and variance under correlation.
    quick moment_matched(
        obligors: u64, defaults: u64, pd: Probability, rho: Correlation, alternative: Alternative = "greater",
    ) -> TestResult {
        calib::moment_matched(Counts::new(obligors, defaults)?, pd, rho, alternative)?
    }
    /// The correlation of two default indicators at this asset correlation.
    quick default_correlation(pd: Probability, rho: Correlation) -> f64 {
        calib::default_correlation(pd, rho)?
    }
    /// The fewest defaults at which `test` finds the PD too low; None if even all would not do. A test under
    /// correlation is written with its ρ, as {"correlated_binomial": 0.12}.
    fn critical_defaults(
        obligors: u64, pd: Probability, test: GradeTest = "binomial", significance: Significance = 0.05,
    ) -> Option<u64> {
        test.critical_defaults(obligors, pd, significance)?
    }
    /// The approximate critical count of Basel Committee 2005, Examples 1 to 5.
    quick approximate_critical_defaults(
        obligors: u64, pd: Probability, rho: Correlation, significance: Significance = 0.05,
    ) -> u64 {
        calib::approximate_critical_defaults(obligors, pd, rho, significance)?
    }
    /// The true size of the z-score test under correlation, as Basel Committee 2005 approximates it.
    quick approximate_true_size(
        obligors: u64, pd: Probability, rho: Correlation, significance: Significance = 0.05,
    ) -> f64 {
        calib::approximate_true_size(obligors, pd, rho, significance)?
    }

    /// The size and power of a one-grade test against a PD that is too low. `true_correlation` is that of
    /// the defaults, whatever the test assumes; it is the test's own unless given.
    quick Power.new(
        test: GradeTest, pd: Probability, significance: Significance = 0.05,
        true_correlation: Option<Correlation> = None,
    ) -> Held<Power> {
        let power = Power::new(test, pd).significance(significance);
        true_correlation.into_iter().fold(power, Power::true_correlation).into()
    }
    /// The chance of rejecting a right PD.
    fn Power.size(this: Held<Power>, obligors: u64) -> f64 { this.size(obligors)? }
    /// The chance of rejecting when the PD is in truth `true_pd`.
    fn Power.at(this: Held<Power>, obligors: u64, true_pd: Probability) -> f64 { this.at(obligors, true_pd)? }
    /// The smallest true PD that the test detects with the given power.
    fn Power.detectable_pd(this: Held<Power>, obligors: u64, power: Probability = 0.8) -> f64 {
        this.detectable_pd(obligors, power)?.get()
    }
    /// The fewest obligors with which the test detects `true_pd` with the given power.
    fn Power.sample_size(this: Held<Power>, true_pd: Probability, power: Probability = 0.8) -> u64 {
        this.sample_size(true_pd, power)?
    }

    /// The default rate with its standard error and interval.
    fn rate_estimate(
        obligors: u64, defaults: u64, confidence: Confidence = 0.95,
        method: IntervalMethod = "clopper_pearson",
    ) -> Estimate {
        calib::rate_estimate(Counts::new(obligors, defaults)?, confidence, method)?
    }
    /// The central empirical quantiles of past default rates.
    fn quantile_interval(rates: Numbers, confidence: Confidence = 0.95) -> Interval {
        calib::quantile_interval(&rates, confidence)?
    }
    /// Adjusts p-values so that the chance of any false rejection stays within the level.
    fn holm(p_values: Numbers) -> Vec<f64> { calib::holm(&p_values)? }

    /// Tests all grades at once, with k degrees of freedom on validation data and k − 2 on development data.
    fn hosmer_lemeshow(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, sample: SampleRole = "validation",
    ) -> TestResult {
        calib::hosmer_lemeshow(&Grade::from_columns(&obligors, &defaults, &pds)?, sample)?
    }
    /// Cuts loans at the quantiles of their PDs into at most `groups` grades, each at its mean PD.
    fn quantile_groups(pds: Numbers, defaulted: Flags, groups: usize = 10) -> Vec<Grade> {
        calib::quantile_groups(&pds, &defaulted, groups)?
    }
    /// All grades as one, at their mean PD weighted by obligors.
    fn portfolio(obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers) -> Grade {
        calib::portfolio(&Grade::from_columns(&obligors, &defaults, &pds)?)?
    }
    /// The Hosmer-Lemeshow statistic over the grades with more defaults than expected (Djurovic 2025, §9.20).
    fn underestimation_hosmer_lemeshow(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, null: NullDistribution = "adjusted",
    ) -> TestResult {
        calib::underestimation_hosmer_lemeshow(&Grade::from_columns(&obligors, &defaults, &pds)?, null)?
    }
    /// The portfolio's z-score test with each PD lowered to its grade's default rate, if that is lower.
    fn underestimation_z(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, null: NullDistribution = "adjusted",
    ) -> TestResult {
        calib::underestimation_z(&Grade::from_columns(&obligors, &defaults, &pds)?, null)?
    }

    /// The squared errors of a PD and an outcome for each loan.
    fn Brier.new(pds: Numbers, defaulted: Flags) -> Held<Brier> {
        Brier::from_loans(&pds, &defaulted)?.into()
    }
    /// From counts by grade, each obligor at its grade's PD.
    fn Brier.from_grades(obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers) -> Held<Brier> {
        Brier::from_grades(&Grade::from_columns(&obligors, &defaults, &pds)?)?.into()
    }
    /// The Brier score, the mean of (PD − outcome)².
    quick Brier.score(this: Held<Brier>) -> f64 { this.score() }
    /// The gain over giving everyone the sample's default rate.
    quick Brier.skill(this: Held<Brier>) -> f64 { this.skill()? }
    /// Spiegelhalter's test that every PD is right. "greater" means a score above its expectation.
    quick Brier.spiegelhalter(this: Held<Brier>, alternative: Alternative = "two_sided") -> TestResult {
        this.spiegelhalter(alternative)?
    }
    /// Splits the Brier score of a rating table into reliability, resolution and uncertainty.
    fn brier_decomposition(obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers) -> BrierDecomposition {
        calib::brier_decomposition(&Grade::from_columns(&obligors, &defaults, &pds)?)?
    }
    /// Tests that two models have the same expected Brier score. "greater" means that the first errs more.
    fn redelmeier(
        first: Numbers, second: Numbers, defaulted: Flags, alternative: Alternative = "two_sided",
    ) -> TestResult {
        calib::redelmeier(&first, &second, &defaulted, alternative)?
    }
    /// The calibration intercept and slope on the log-odds scale, from a PD and an outcome for each loan.
    fn CalibrationLine.new(pds: Numbers, defaulted: Flags, confidence: Confidence = 0.95) -> CalibrationLine {
        CalibrationLine::from_loans(&pds, &defaulted, confidence)?
    }
    /// From counts by grade, each obligor at its grade's PD.
    fn CalibrationLine.from_grades(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, confidence: Confidence = 0.95,
    ) -> CalibrationLine {
        CalibrationLine::from_grades(&Grade::from_columns(&obligors, &defaults, &pds)?, confidence)?
    }
    /// The PDs whose mean under `weights`, such as the obligors of each grade, is `central_tendency`.
    fn rescale(pds: Numbers, weights: Numbers, central_tendency: Probability, method: Rescaling) -> Vec<f64> {
        calib::rescale(&pds, &weights, central_tendency, method)?
    }

    /// The long-run default rate of the counts of some periods (Basel Committee 2005, section II).
    fn long_run_rate(obligors: Vec<u64>, defaults: Vec<u64>, weighting: Weighting) -> f64 {
        calib::long_run_rate(&counts(&obligors, &defaults)?, weighting)?
    }
    /// The uncertainty of the mean default rate of so many periods (Djurovic 2025, §9.6). `theta` is the
    /// factor's autocorrelation. The portfolio is infinite unless `obligors` is given.
    quick CentralTendency.new(
        pd: Probability, rho: Correlation, periods: u64, theta: Autocorrelation = 0.0,
        obligors: Option<u64> = None,
    ) -> Held<CentralTendency> {
        let mean = CentralTendency::new(pd, rho, periods).autocorrelation(theta);
        obligors.into_iter().fold(mean, CentralTendency::obligors).into()
    }
    /// The exact standard deviation of the mean.
    fn CentralTendency.std_error(this: Held<CentralTendency>) -> f64 { this.std_error()? }
    /// The one-sided margin for estimation error.
    fn CentralTendency.margin_of_conservatism(this: Held<CentralTendency>, confidence: Confidence) -> f64 {
        this.margin_of_conservatism(confidence)?
    }

    /// The normal test of one grade across periods (Basel Committee 2005, section III).
    fn normal_test(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, alternative: Alternative = "greater",
        form: NormalTestForm = "basel",
    ) -> TestResult {
        calib::normal_test(&Grade::from_columns(&obligors, &defaults, &pds)?, alternative, form)?
    }
    /// The traffic-lights test of Blochwitz, Hohl and Wehn. `chances` are those of green, yellow, orange and
    /// red, and `ties` is the colour of a count on a threshold.
    quick TrafficLights.new(
        chances: (f64, f64, f64, f64) = (0.5, 0.3, 0.15, 0.05), ties: TieRule = "worse",
    ) -> Held<TrafficLights> {
        TrafficLights::default().chances(chances.into())?.ties(ties).into()
    }
    /// The number of periods of each colour.
    fn TrafficLights.counts(
        this: Held<TrafficLights>, obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers,
    ) -> ColourCounts {
        this.counts(&Grade::from_columns(&obligors, &defaults, &pds)?)?
    }
    /// Tests that no period's PD is too low.
    fn TrafficLights.test(
        this: Held<TrafficLights>, obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers,
    ) -> TestResult {
        this.test(&Grade::from_columns(&obligors, &defaults, &pds)?)?
    }
    /// The best colours at which the test rejects; None if even all red would not do.
    fn TrafficLights.critical_counts(
        this: Held<TrafficLights>, periods: u64, significance: Significance = 0.05,
    ) -> Option<ColourCounts> {
        this.critical_counts(periods, significance)?
    }

    /// A history to simulate. Each period is (obligors, forecast PD, true PD, true asset correlation), and
    /// `theta` is the factor's autocorrelation.
    quick Scenario.new(
        periods: Vec<(u64, Probability, Probability, Correlation)>, theta: Autocorrelation = 0.0,
    ) -> Held<Scenario> {
        let add = |so_far: Scenario, (obligors, pd, truth, rho)| {
            so_far.period(obligors, pd, OneFactor::new(truth, rho))
        };
        periods.into_iter().fold(Scenario::new(theta), add).into()
    }
    /// How often the normal test rejects at each of `levels`.
    fn Scenario.normal_rejections(
        this: Held<Scenario>, levels: Vec<Significance>, form: NormalTestForm = "basel", draws: u64 = 10000,
        seed: u64 = 1,
    ) -> Rejections {
        this.rejections(PeriodTest::Normal(form), &levels, Simulation::new(draws, seed)?)?
    }
    /// How often a traffic-lights test rejects at each of `levels`.
    fn Scenario.traffic_light_rejections(
        this: Held<Scenario>, test: Held<TrafficLights>, levels: Vec<Significance>, draws: u64 = 10000,
        seed: u64 = 1,
    ) -> Rejections {
        this.rejections(PeriodTest::TrafficLights(*test), &levels, Simulation::new(draws, seed)?)?
    }

    /// The default rate against the mean PD, allowing for weights and repeated obligors. `ids` says which
    /// rows belong to one obligor.
    fn Level.new(
        pds: Numbers, defaulted: Flags,
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> Level {
        Level::new(&pds, &defaulted, &sampling(pds.len(), &weights, weight_kind, &ids)?)?
    }
    /// The plain mean of the periods' default rates against that of their mean PDs. With `ids` it allows for
    /// windows that overlap.
    fn Level.long_run(
        pds: Numbers, defaulted: Flags, periods: Groups,
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> Level {
        let rows = sampling(pds.len(), &weights, weight_kind, &ids)?;
        Level::long_run(Some(&pds), &defaulted, &rows, &periods.codes, 1, |_| 0)?.remove(0)?
    }
    /// Tests the rate against the mean PD, on the effective numbers. "greater" looks for PDs that are too
    /// low.
    fn Level.test(this: Level, alternative: Alternative = "greater") -> TestResult { this.test(alternative)? }
    /// The same where the obligors also share a factor.
    fn Level.correlated_test(
        this: Level, rho: Correlation, alternative: Alternative = "greater",
    ) -> TestResult {
        this.correlated_test(rho, alternative)?
    }
    /// The default rate, with the Clopper-Pearson interval on the effective numbers.
    fn Level.rate_estimate(this: Level, confidence: Confidence = 0.95) -> Estimate {
        this.rate_estimate(confidence)?
    }
    /// The Brier score under weights.
    fn weighted_brier(pds: Numbers, defaulted: Flags, weights: Numbers) -> f64 {
        let weights = Some(weights);
        calib::weighted_brier(&pds, &defaulted, &sampling(pds.len(), &weights, WeightKind::Sampling, &None)?)?
    }

    /// Tasche's PD curve, which meets a mean PD and an accuracy ratio exactly. `sizes` and `survivors` are by
    /// grade, from the safest. A forecast has no `survivors`, and the sizes stand in.
    fn quasi_moment_matching(
        sizes: Numbers, mean_pd: Probability, accuracy_ratio: f64, survivors: Option<Numbers> = None,
    ) -> PdCurve {
        calib::quasi_moment_matching(&sizes, survivors.as_ref().unwrap_or(&sizes), mean_pd, accuracy_ratio)?
    }
    /// Van der Burgt's PD curve for grades of these sizes, from the safest.
    fn van_der_burgt(sizes: Numbers, mean_pd: Probability, accuracy_ratio: f64) -> PdCurve {
        calib::van_der_burgt(&sizes, mean_pd, accuracy_ratio)?
    }
}
