//! `credit_validation.vasicek`.

use credit_validation::simulate::Simulation;
use credit_validation::vasicek::{self, *};
use credit_validation::{
    Autocorrelation, Confidence, Correlation, Error, Probability, Result, Significance, Simulated, check,
};
use pyo3::prelude::*;

use super::counts;
use crate::call::{Held, Numbers, argument, methods, results, words};
use crate::error::of_method;

words!(Bucket, Estimator, MaturityFloor, PdFloor, Scaling);
results!(Irb, Vasicek);
argument!(AssetClass, "str", |name, value| String::read(name, value)?.parse().map_err(of_method));

/// One model for all periods, or a list with one for each.
pub struct Model(Box<dyn PortfolioModel + Send>);

argument!(Model, "AssetValueModel | Iterable[AssetValueModel]", |name, value| {
    let owned = |model: Held<AssetValueModel>| AssetValueModel::clone(&model);
    if value.try_iter().is_err() {
        return Ok(Self(Box::new(owned(Held::read(name, value)?))));
    }
    let models = Vec::read(name, value)?.into_iter().map(owned).collect();
    Ok(Self(Box::new(ByPeriod::new(models).map_err(of_method)?)))
});

fn optimal<'a>(
    (hypothesis, alternative): (&'a Model, &'a Model),
    portfolio: &Portfolio,
    significance: Significance,
    (draws, seed): (Option<u64>, u64),
) -> Result<OptimalTest<'a>> {
    let (hypothesis, alternative) = (&*hypothesis.0, &*alternative.0);
    match draws.map(|draws| Simulation::new(draws, seed)).transpose()? {
        Some(simulation) => {
            OptimalTest::simulated(hypothesis, alternative, portfolio, significance, simulation)
        }
        None => OptimalTest::new(hypothesis, alternative, portfolio, significance),
    }
}

fn series(migrations: &[Held<Migration>]) -> Vec<Migration> {
    migrations.iter().map(|period| Migration::clone(period)).collect()
}

/// The exposures that the IRB formulas take.
pub struct Exposures(Vec<Exposure>);

methods! {
    /// The classical distribution of an infinite portfolio's default rate.
    quick Vasicek.normal(pd: Probability, rho: Correlation) -> Vasicek { Vasicek::normal(pd, rho) }
    /// The distribution under a logistic factor (Djurovic 2025, §1.3).
    quick Vasicek.logistic(pd: Probability, rho: Correlation) -> Vasicek { Vasicek::logistic(pd, rho) }
    /// The density at `rate`.
    quick Vasicek.density(this: Vasicek, rate: Probability) -> f64 { this.density(rate)? }
    /// P(R ≤ rate).
    quick Vasicek.cdf(this: Vasicek, rate: Probability) -> f64 { this.cdf(rate) }
    /// P(R > rate).
    quick Vasicek.sf(this: Vasicek, rate: Probability) -> f64 { this.sf(rate) }
    /// The rate that is not exceeded with probability `p`.
    quick Vasicek.quantile(this: Vasicek, p: Probability) -> f64 { this.quantile(p) }
    /// The mean rate.
    fn Vasicek.mean(this: Vasicek) -> f64 { this.mean()? }
    /// The variance of the rate.
    fn Vasicek.variance(this: Vasicek) -> f64 { this.variance()? }
    /// A moment of the rate, which is the chance that `order` given obligors all default.
    fn Vasicek.moment(this: Vasicek, order: u32) -> f64 { this.moment(order)? }
    /// The rate at a value of the systemic factor. A negative factor is a bad year.
    quick Vasicek.conditional_pd(this: Vasicek, factor: f64) -> f64 { this.conditional_pd(factor)? }
    /// The systemic factor behind each rate.
    fn Vasicek.implied_factors(this: Vasicek, rates: Numbers) -> Vec<f64> { this.implied_factors(&rates)? }
    /// Independent rates, one for each draw.
    fn Vasicek.sample(this: Vasicek, draws: u64, seed: u64 = 1) -> Vec<f64> {
        this.sample(Simulation::new(draws, seed)?)
    }
    /// For each draw, a path of rates under an AR(1) factor with the autocorrelation `theta`.
    fn Vasicek.paths(
        this: Vasicek, periods: usize, draws: u64, theta: Autocorrelation = 0.0, seed: u64 = 1,
    ) -> Vec<Vec<f64>> {
        this.paths(periods, theta, Simulation::new(draws, seed)?)?
    }

    /// The distribution of the number of defaults among `obligors`.
    fn DefaultCount.new(obligors: u64, rate: Vasicek) -> Held<DefaultCount> {
        DefaultCount::new(obligors, rate)?.into()
    }
    /// P(D = defaults).
    fn DefaultCount.pmf(this: Held<DefaultCount>, defaults: u64) -> f64 { this.pmf(defaults)? }
    /// P(D ≤ defaults).
    fn DefaultCount.cdf(this: Held<DefaultCount>, defaults: u64) -> f64 { this.cdf(defaults)? }
    /// P(D > defaults).
    fn DefaultCount.sf(this: Held<DefaultCount>, defaults: u64) -> f64 { this.sf(defaults)? }
    /// The smallest k with P(D ≤ k) ≥ p.
    fn DefaultCount.quantile(this: Held<DefaultCount>, p: Probability) -> u64 { this.quantile(p)? }
    /// The mean count.
    fn DefaultCount.mean(this: Held<DefaultCount>) -> f64 { this.mean()? }
    /// The variance of the count.
    fn DefaultCount.variance(this: Held<DefaultCount>) -> f64 { this.variance()? }

    /// Fits a distribution to one default rate for each period (Djurovic 2025, §1.1).
    fn fit_rates(rates: Numbers, estimator: Estimator = "likelihood") -> Vasicek {
        vasicek::fit_rates(&rates, estimator)?
    }
    /// Fits the PD and ρ to each period's counts by maximum likelihood. A period may have no default.
    fn fit_counts(obligors: Vec<u64>, defaults: Vec<u64>, confidence: Confidence = 0.95) -> MixtureFit {
        vasicek::fit_counts(&counts(&obligors, &defaults)?, confidence)?
    }
    /// Applies each estimator to the same simulated paths of `truth` (Djurovic 2025, §1.2 and §1.4).
    fn compare_estimators(
        truth: Vasicek, periods: usize, estimators: Vec<Estimator>, theta: Autocorrelation = 0.0,
        draws: u64 = 10000, seed: u64 = 1,
    ) -> Vec<Performance> {
        vasicek::compare_estimators(truth, periods, theta, &estimators, Simulation::new(draws, seed)?)?
    }
    /// The true ρ at which the indirect-moments estimator has the mean `estimate` (Djurovic 2025, §1.5).
    fn correct_bias(estimate: Correlation, periods: usize, theta: Autocorrelation = 0.0) -> f64 {
        vasicek::correct_bias(estimate, periods, theta)?.get()
    }
    /// As `correct_bias`, for the estimator that gave `fitted`.
    fn correct_bias_by_simulation(
        fitted: Vasicek, periods: usize, estimator: Estimator, theta: Autocorrelation = 0.0,
        draws: u64 = 10000, seed: u64 = 1,
    ) -> Simulated {
        vasicek::correct_bias_by_simulation(fitted, periods, theta, estimator, Simulation::new(draws, seed)?)?
    }
    /// The PDs in a period with this systemic factor. A negative factor is a bad year.
    fn point_in_time(pds: Numbers, rho: Correlation, factor: f64) -> Vec<f64> {
        vasicek::point_in_time(&pds, rho, factor)?
    }
    /// The inverse of `point_in_time`.
    fn through_the_cycle(pds: Numbers, rho: Correlation, factor: f64) -> Vec<f64> {
        vasicek::through_the_cycle(&pds, rho, factor)?
    }

    /// The model of rating dynamics in Basel Committee 2005, section II, with the economy's weight `beta`.
    /// `stress` is negative for an adverse scenario. A bucket is {"point_in_time": PD} or
    /// {"through_the_cycle": PD}.
    quick RatingDynamics.new(beta: f64, rho: Correlation, stress: f64) -> Held<RatingDynamics> {
        RatingDynamics::new(beta, rho, stress)?.into()
    }
    /// The pooled PD given the economy.
    quick RatingDynamics.unstressed_pd(this: Held<RatingDynamics>, bucket: Bucket, economy: f64) -> f64 {
        this.unstressed_pd(bucket, economy)?
    }
    /// The pooled PD in the stress scenario.
    quick RatingDynamics.stressed_pd(this: Held<RatingDynamics>, bucket: Bucket, economy: f64) -> f64 {
        this.stressed_pd(bucket, economy)?
    }
    /// The default rate of a large bucket after a shock.
    quick RatingDynamics.default_frequency(
        this: Held<RatingDynamics>, bucket: Bucket, economy: f64, shock: f64,
    ) -> f64 {
        this.default_frequency(bucket, economy, shock)?
    }
    /// The mean default rate over all economies and shocks.
    quick RatingDynamics.long_run_frequency(this: Held<RatingDynamics>, bucket: Bucket) -> f64 {
        this.long_run_frequency(bucket)
    }

    /// K rows of K + 1 probabilities, with default last. Each row is scaled to sum to 1.
    fn TransitionMatrix.new(rows: Vec<Vec<f64>>) -> Held<TransitionMatrix> {
        TransitionMatrix::new(&rows)?.into()
    }
    /// The K rows of K + 1 probabilities.
    fn TransitionMatrix.rows(this: Held<TransitionMatrix>) -> Vec<Vec<f64>> { this.rows().to_vec() }
    /// The matrix of a period with this systemic factor.
    fn TransitionMatrix.shift(
        this: Held<TransitionMatrix>, rho: Correlation, factor: f64,
    ) -> Held<TransitionMatrix> {
        this.shift(rho, factor)?.into()
    }
    /// The factor at which this matrix best fits one period's moves (Djurovic 2025, §1.6).
    fn TransitionMatrix.fit_factor(
        this: Held<TransitionMatrix>, observed: Held<Migration>, rho: Correlation,
    ) -> FactorFit {
        this.fit_factor(&observed, rho)?
    }
    /// `fit_factor` for each period.
    fn TransitionMatrix.fit_factors(
        this: Held<TransitionMatrix>, periods: Vec<Held<Migration>>, rho: Correlation,
    ) -> Vec<FactorFit> {
        this.fit_factors(&series(&periods), rho)?
    }
    /// `fit_factors` at the ρ that gives the factors a variance of 1.
    fn TransitionMatrix.fit_cycle(this: Held<TransitionMatrix>, periods: Vec<Held<Migration>>) -> CycleFit {
        this.fit_cycle(&series(&periods))?
    }
    /// Each grade's PDs over `periods`, under the path `factors` and then under the matrix itself.
    fn TransitionMatrix.lifetime_pds(
        this: Held<TransitionMatrix>, factors: Numbers, rho: Correlation, periods: usize,
    ) -> Vec<LifetimePd> {
        this.lifetime_pds(&factors, rho, periods)?
    }
    /// One period's moves, from the number of obligors that made each.
    fn Migration.from_counts(rows: Vec<Vec<u64>>) -> Held<Migration> {
        Migration::from_counts(&rows)?.into()
    }
    /// One period's moves, from each grade's obligors at the start and the shares that made each move.
    fn Migration.from_rates(obligors: Vec<u64>, rows: Vec<Vec<f64>>) -> Held<Migration> {
        Migration::from_rates(&obligors, &rows)?.into()
    }

    /// The classical one-factor model, with one PD for each grade.
    fn AssetValueModel.gaussian(pds: Vec<Probability>, rho: Correlation) -> Held<AssetValueModel> {
        AssetValueModel::gaussian(&pds, rho)?.into()
    }
    /// The model with long tails (Wehrspohn 2004, §4). A smaller `shape` gives longer ones.
    fn AssetValueModel.normal_inverse_gaussian(
        pds: Vec<Probability>, rho: Correlation, shape: f64,
    ) -> Held<AssetValueModel> {
        AssetValueModel::normal_inverse_gaussian(&pds, rho, shape)?.into()
    }
    /// One grade with the same size in every period.
    fn Portfolio.constant(obligors: u64, periods: usize) -> Held<Portfolio> {
        Portfolio::constant(obligors, periods)?.into()
    }
    /// One grade with a size for each period.
    fn Portfolio.by_period(obligors: Vec<u64>) -> Held<Portfolio> { Portfolio::by_period(&obligors)?.into() }
    /// For each period, the size of each grade.
    fn Portfolio.graded(obligors: Vec<Vec<u64>>) -> Held<Portfolio> { Portfolio::graded(&obligors)?.into() }
    /// One grade so large that its default rate is the conditional PD.
    fn Portfolio.infinite(periods: usize) -> Held<Portfolio> { Portfolio::infinite(periods)?.into() }
    /// The same obligors as one period, whose grades are those of each period in turn. Under an
    /// `AssetValueModel` with a PD for each, all periods then share one factor.
    fn Portfolio.joint(this: Held<Portfolio>) -> Held<Portfolio> { this.joint()?.into() }
    /// The rule and the power of Wehrspohn's optimal test. It is simulated only if `draws` is given.
    fn optimal_rule(
        hypothesis: Model, alternative: Model, portfolio: Held<Portfolio>,
        significance: Significance = 0.05, draws: Option<u64> = None, seed: u64 = 1,
    ) -> Rule {
        optimal((&hypothesis, &alternative), &portfolio, significance, (draws, seed))?.rule()
    }
    /// Wehrspohn's optimal test of the defaults, listed period by period and within a period by grade.
    /// If the PDs differ by period, `hypothesis` and `alternative` are lists with a model for each.
    fn optimal_test(
        hypothesis: Model, alternative: Model, portfolio: Held<Portfolio>,
        defaults: Vec<u64>, significance: Significance = 0.05, draws: Option<u64> = None, seed: u64 = 1,
    ) -> Decision {
        optimal((&hypothesis, &alternative), &portfolio, significance, (draws, seed))?.on_defaults(&defaults)?
    }
    /// Wehrspohn's optimal test of the default rates of an infinite portfolio, one for each period.
    fn optimal_test_of_rates(
        hypothesis: Model, alternative: Model, rates: Numbers,
        significance: Significance = 0.05,
    ) -> Decision {
        OptimalTest::new(&*hypothesis.0, &*alternative.0, &Portfolio::infinite(rates.len())?, significance)?
            .on_rates(&rates)?
    }

    /// The regulatory asset correlation of a class such as "corporate", "mortgage" or "sme:25".
    quick asset_correlation(asset_class: AssetClass, pd: Probability) -> f64 {
        asset_class.correlation(pd)?.get()
    }
    /// Exposures for the IRB formulas. Maturities are 2.5 years unless given. An exposure with a best
    /// estimate of its expected loss, not None, in `elbes` is in default.
    fn Exposures.new(
        asset_classes: Vec<AssetClass>, pds: Numbers, lgds: Numbers, amounts: Numbers,
        maturities: Option<Numbers> = None, elbes: Option<Vec<Option<f64>>> = None,
    ) -> Held<Exposures> {
        check::all_probabilities("pds", &pds)?;
        check::same_length("asset_classes", &asset_classes, "pds", &pds)?;
        check::same_length("lgds", &lgds, "pds", &pds)?;
        check::same_length("amounts", &amounts, "pds", &pds)?;
        maturities.iter().try_for_each(|years| check::same_length("maturities", years, "pds", &pds))?;
        elbes.iter().try_for_each(|elbes| check::same_length("elbes", elbes, "pds", &pds))?;
        let row = |i: usize| {
            let exposure = Exposure::new(asset_classes[i], Probability::new(pds[i])?, lgds[i], amounts[i])?;
            let exposure = maturities.iter().map(|years| years[i]).try_fold(exposure, Exposure::maturity)?;
            elbes.iter().filter_map(|elbes| elbes[i]).try_fold(exposure, Exposure::defaulted)
        };
        let located = |i| {
            row(i).map_err(|error| Error::invalid("exposures", format!("at index {i}, {error}")))
        };
        Exposures((0..pds.len()).map(located).collect::<Result<_>>()?).into()
    }
    /// The IRB formulas under a set of options.
    quick Irb.new(
        pd_floor: PdFloor = "none", scaling: Scaling = "none", maturity_floor: MaturityFloor = "one_year",
    ) -> Irb {
        Irb::new().pd_floor(pd_floor).scaling(scaling).maturity_floor(maturity_floor)
    }
    /// The risk weight of one exposure as a fraction, so that 1 is 100%.
    quick Irb.risk_weight(
        this: Irb, asset_class: AssetClass, pd: Probability, lgd: f64, maturity: f64 = 2.5,
    ) -> f64 {
        this.risk_weight(&Exposure::new(asset_class, pd, lgd, 1.0)?.maturity(maturity)?)?
    }
    /// The risk-weighted assets, in all and by class.
    fn Irb.rwa(this: Irb, exposures: Held<Exposures>) -> Rwa { this.rwa(&exposures.0)? }
    /// The risk-weighted assets under each multiplier of the performing PDs (Djurovic 2025, §9.11).
    fn Irb.rwa_by_multiplier(this: Irb, exposures: Held<Exposures>, multipliers: Numbers) -> Vec<RwaChange> {
        this.rwa_by_multiplier(&exposures.0, &multipliers)?
    }
    /// The first multiplier of the PDs at which the risk-weighted assets have risen by the share `change`.
    fn Irb.multiplier_for_change(this: Irb, exposures: Held<Exposures>, change: f64) -> f64 {
        this.multiplier_for_change(&exposures.0, change)?
    }

    /// A portfolio with one PD, exposure, LGD and asset correlation for each name.
    fn Loans.new(pds: Numbers, exposures: Numbers, lgds: Numbers, rhos: Numbers) -> Held<Loans> {
        Loans::new(&pds, &exposures, &lgds, &rhos)?.into()
    }
    /// Σ PD × LGD × exposure.
    quick Loans.expected_loss(this: Held<Loans>) -> f64 { this.expected_loss() }
    /// The loss quantile if every name were split into infinitely many, as the IRB formula assumes.
    fn Loans.granular_quantile(this: Held<Loans>, confidence: Confidence = 0.999) -> f64 {
        this.granular_quantile(confidence)
    }
    /// The mean of the granular loss beyond that quantile.
    fn Loans.granular_shortfall(this: Held<Loans>, confidence: Confidence = 0.999) -> f64 {
        this.granular_shortfall(confidence)?
    }
    /// The tail of the loss with every name simulated.
    fn Loans.tail_risk(
        this: Held<Loans>, confidence: Confidence = 0.999, draws: u64 = 100000, seed: u64 = 1,
    ) -> TailRisk {
        this.tail_risk(confidence, Simulation::new(draws, seed)?)?
    }
    /// As `tail_risk`, simulating only the names with at least the share `threshold` of the exposure
    /// (Djurovic 2025, §5.1).
    fn Loans.partial_tail_risk(
        this: Held<Loans>, threshold: Probability, confidence: Confidence = 0.999, draws: u64 = 100000,
        seed: u64 = 1,
    ) -> TailRisk {
        this.partial_tail_risk(threshold, confidence, Simulation::new(draws, seed)?)?
    }
    /// `partial_tail_risk` at each threshold, from one set of draws.
    fn Loans.threshold_sweep(
        this: Held<Loans>, thresholds: Numbers, confidence: Confidence = 0.999, draws: u64 = 100000,
        seed: u64 = 1,
    ) -> Vec<TailRisk> {
        this.threshold_sweep(&thresholds, confidence, Simulation::new(draws, seed)?)?
    }
}
