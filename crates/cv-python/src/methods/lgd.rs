//! `credit_validation.lgd`, with the crate's `cash_flows`, `downturn` and `ecb`.

use credit_validation::classical::RankMethod;
use credit_validation::lgd::cash_flows::{self, *};
use credit_validation::lgd::downturn::{self, *};
use credit_validation::lgd::ecb::*;
use credit_validation::lgd::{self, *};
use credit_validation::one_factor::OneFactor;
use credit_validation::sampling::{Mean, WeightKind};
use credit_validation::simulate::Simulation;
use credit_validation::{
    Alternative, Confidence, Correlation, Curve, Estimate, Probability, Result, Significance, TestResult,
    Weighting,
};

use super::sampling;
use crate::call::{Columns, Held, Ids, Labels, Named, Numbers, methods, results, words};

words!(AnsariMethod, Boundary, Censoring, Centring, CriticalValues, ErrorScale, Incomplete, Metric);
words!(Parameter, Resampling, SpearmanMethod);
results!(BetaRegression, FryeJacobs, VasicekLgd);

/// Predictions and outcomes.
type Pair = (Numbers, Numbers);

fn sample(pair: &Pair) -> Result<Sample<'_>> {
    Sample::new(&pair.0, &pair.1)
}

methods! {
    /// Tests that the mean error, realised − predicted, is 0. "greater" looks for underestimation.
    fn t_test(predicted: Numbers, realised: Numbers, alternative: Alternative = "greater") -> TestResult {
        lgd::t_test(Sample::new(&predicted, &realised)?, alternative)?
    }
    /// Tests that the errors are symmetric about 0. "greater" looks for underestimation.
    fn wilcoxon(
        predicted: Numbers, realised: Numbers, alternative: Alternative = "greater",
        method: RankMethod = "auto",
    ) -> TestResult {
        lgd::wilcoxon(Sample::new(&predicted, &realised)?, alternative, method)?
    }
    /// Tests that the median error is 0. "greater" looks for underestimation.
    fn sign_test(predicted: Numbers, realised: Numbers, alternative: Alternative = "greater") -> TestResult {
        lgd::sign_test(Sample::new(&predicted, &realised)?, alternative)?
    }
    /// Regresses outcomes on predictions, and tests for intercept 0 and slope 1 (Van Essche 2025).
    fn regression_test(predicted: Numbers, realised: Numbers) -> RegressionTest {
        lgd::regression_test(Sample::new(&predicted, &realised)?)?
    }
    /// Tests that predictions and outcomes are independent. With "greater", a small p-value is good news.
    fn spearman_test(
        predicted: Numbers, realised: Numbers, alternative: Alternative = "greater",
        method: SpearmanMethod = "auto",
    ) -> TestResult {
        lgd::spearman_test(Sample::new(&predicted, &realised)?, alternative, method)?
    }
    /// Tests that the errors have the variance of the `reference`, which is (predicted, realised).
    /// "greater" looks for more.
    fn f_test(
        predicted: Numbers, realised: Numbers, reference: Pair, alternative: Alternative = "greater",
    ) -> TestResult {
        lgd::f_test(Sample::new(&predicted, &realised)?, sample(&reference)?, alternative)?
    }
    /// Tests that the errors are as dispersed as those of the `reference`, which is (predicted, realised).
    /// "greater" looks for more.
    fn ansari_bradley(
        predicted: Numbers, realised: Numbers, reference: Pair, alternative: Alternative = "greater",
        centring: Centring = "median", method: AnsariMethod = "auto",
    ) -> TestResult {
        let current = Sample::new(&predicted, &realised)?;
        lgd::ansari_bradley(current, sample(&reference)?, alternative, centring, method)?
    }
    /// Tests that the mean squared error is that of the `reference`, which is (predicted, realised).
    /// "greater" looks for more.
    fn squared_error_test(
        predicted: Numbers, realised: Numbers, reference: Pair, alternative: Alternative = "greater",
    ) -> TestResult {
        lgd::squared_error_test(Sample::new(&predicted, &realised)?, sample(&reference)?, alternative)?
    }
    /// A performance metric of Loterman et al. 2014, §2. Some need a `reference` of (predicted, realised).
    fn metric(predicted: Numbers, realised: Numbers, metric: Metric, reference: Option<Pair> = None) -> f64 {
        metric.value(Sample::new(&predicted, &realised)?, reference.as_ref().map(sample).transpose()?)?
    }
    /// The backtest of Loterman et al. 2014: metrics, tests and their power for each period. `periods` maps a
    /// label to (predicted, realised). The bootstraps run only if `draws` is given. `power` is the level at
    /// which to find each test's power, or None.
    fn workbench(
        periods: Named<Pair>, reference: Option<Pair> = None, alternative: Alternative = "greater",
        power: Option<Significance> = 0.05, critical_values: CriticalValues = "classical",
        draws: Option<u64> = None, seed: u64 = 1,
    ) -> Backtest {
        let bench = Workbench::new().alternative(alternative).power(power).critical_values(critical_values);
        let bench = reference.as_ref().map(sample).transpose()?.into_iter().fold(bench, Workbench::reference);
        let simulation = draws.map(|draws| Simulation::new(draws, seed)).transpose()?;
        let periods = periods.0.iter().map(|(label, pair)| Ok((label, sample(pair)?)));
        simulation.into_iter().fold(bench, Workbench::simulation).run(periods.collect::<Result<Vec<_>>>()?)
    }
    /// The mean error, allowing for weights and repeated obligors. Its `test` generalises `t_test`.
    fn robust_mean_error(
        predicted: Numbers, realised: Numbers,
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> Mean {
        let rows = sampling(predicted.len(), &weights, weight_kind, &ids)?;
        lgd::robust_mean_error(Sample::new(&predicted, &realised)?, &rows)?
    }
    /// The mean squared error, likewise. Its `minus` compares it with a reference's.
    fn robust_squared_error(
        predicted: Numbers, realised: Numbers,
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> Mean {
        let rows = sampling(predicted.len(), &weights, weight_kind, &ids)?;
        lgd::robust_squared_error(Sample::new(&predicted, &realised)?, &rows)?
    }
    /// Spearman's correlation, likewise. Its standard error holds where the model ranks no better than
    /// chance.
    fn robust_spearman(
        predicted: Numbers, realised: Numbers,
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> Mean {
        let rows = sampling(predicted.len(), &weights, weight_kind, &ids)?;
        lgd::robust_spearman(Sample::new(&predicted, &realised)?, &rows)?
    }
    /// The exposure-weighted means of the predictions, outcomes and errors.
    fn weighted_errors(predicted: Numbers, realised: Numbers, exposures: Numbers) -> WeightedErrors {
        lgd::weighted_errors(Sample::new(&predicted, &realised)?, &exposures)?
    }
    /// The share of the realised loss that was not predicted.
    fn loss_shortfall(predicted: Numbers, realised: Numbers, exposures: Numbers) -> f64 {
        lgd::loss_shortfall(Sample::new(&predicted, &realised)?, &exposures)?
    }
    /// The concentration curves of the model and of a perfect one, and their ratio (Van Essche 2025).
    fn concentration(
        predicted: Numbers, realised: Numbers, exposures: Option<Numbers> = None,
    ) -> Concentration {
        lgd::concentration(Sample::new(&predicted, &realised)?, exposures.as_deref())?
    }
    /// How far the facilities with the highest predictions are those with the highest outcomes.
    fn cumulative_accuracy(predicted: Numbers, realised: Numbers) -> CumulativeAccuracy {
        lgd::cumulative_accuracy(Sample::new(&predicted, &realised)?)?
    }
    /// The regression error characteristic: the share of errors within each tolerance.
    fn rec_curve(predicted: Numbers, realised: Numbers, scale: ErrorScale = "absolute") -> Curve {
        lgd::rec_curve(Sample::new(&predicted, &realised)?, scale)
    }
    /// The share of values at or below each value.
    fn distribution_curve(values: Numbers) -> Curve { lgd::distribution_curve(&values)? }

    /// Adds to a linear model the candidate that most lowers its cross-validated squared error, until none
    /// does (Loterman et al. 2014, §4.2). Row i is held out in fold i mod `folds`.
    fn forward_selection(candidates: Columns, realised: Numbers, folds: usize = 10) -> Selection {
        lgd::forward_selection(&candidates.design(true, realised.len())?, &realised, folds)?
    }
    /// Fits a beta regression. `boundary` says what to do with outcomes of 0 and 1.
    fn BetaRegression.fit(
        predictors: Columns, realised: Numbers, intercept: bool = True, boundary: Boundary = "reject",
    ) -> BetaRegression {
        BetaRegression::fit(&predictors.design(intercept, realised.len())?, &realised, boundary)?
    }
    /// The mean for each row.
    fn BetaRegression.predict(this: BetaRegression, predictors: Columns) -> Vec<f64> {
        this.predict(&predictors.matching(&this.coefficients)?)?
    }

    /// The ECB's groups: the `pools` if there are any and at most 20, else twelve segments of the prediction.
    fn Segmentation.new(
        predicted: Numbers, realised: Numbers, pools: Option<Labels> = None,
    ) -> Held<Segmentation> {
        Segmentation::prescribed(Sample::new(&predicted, &realised)?, pools.as_deref())?.into()
    }
    /// The counts by predicted class (rows) and realised class (columns), both ascending.
    fn Segmentation.table(this: Held<Segmentation>) -> Vec<Vec<u64>> { this.table()? }
    /// The generalised AUC with its standard error (ECB 2019, Annex 2).
    fn Segmentation.gauc(this: Held<Segmentation>, confidence: Confidence = 0.95) -> Estimate {
        this.gauc(confidence)?
    }
    /// Tests that the generalised AUC has not fallen below its initial value (ECB 2019, §2.6.3.1).
    fn Segmentation.gauc_test(this: Held<Segmentation>, initial: Probability) -> TestResult {
        this.gauc_test(initial)?
    }
    /// The t-test of each group that has facilities.
    fn Segmentation.t_tests(this: Held<Segmentation>, parameter: Parameter = "lgd") -> Vec<SegmentTest> {
        this.t_tests(parameter)?
    }

    /// One rate for all times.
    quick Discount.flat(rate: f64) -> Held<Discount> { Discount::flat(rate)?.into() }
    /// Zero-coupon rates, linear between the times and flat beyond them.
    fn Discount.curve(times: Numbers, rates: Numbers) -> Held<Discount> {
        Discount::curve(&times, &rates)?.into()
    }
    /// What 1 at `time` is worth at time 0.
    quick Discount.factor(this: Held<Discount>, time: f64) -> f64 { this.factor(time)? }
    /// The sum of the amounts, each discounted from its time to time 0.
    fn net_present_value(times: Numbers, amounts: Numbers, discount: Held<Discount>) -> f64 {
        cash_flows::net_present_value(&times, &amounts, &discount)?
    }
    /// The rate per period at which the flows have a net present value of 0 (Djurovic 2025, §6.2).
    fn effective_interest_rate(times: Numbers, amounts: Numbers) -> f64 {
        cash_flows::effective_interest_rate(&times, &amounts)?
    }
    /// The LGD of one workout (Basel Committee 2005, §IV). Recoveries and costs are (time, amount), and
    /// assets taken over are (time, book value, haircut). `open_at` marks a workout as still running then.
    fn workout_lgd(
        exposure: f64, recoveries: Vec<(f64, f64)>, discount: Held<Discount>, costs: Vec<(f64, f64)> = (),
        non_cash_recoveries: Vec<(f64, f64, Probability)> = (), open_at: Option<f64> = None,
        censoring: Censoring = "none", incomplete: Incomplete = "undefined",
    ) -> f64 {
        let mut workout = open_at.into_iter().fold(Workout::new(exposure), Workout::open_at);
        workout = recoveries.iter().fold(workout, |so_far, &(time, amount)| so_far.recovery(time, amount));
        workout = costs.iter().fold(workout, |so_far, &(time, amount)| so_far.cost(time, amount));
        for (time, book_value, haircut) in non_cash_recoveries {
            workout = workout.non_cash_recovery(time, book_value, haircut);
        }
        let rules = WorkoutRules::new(Discount::clone(&discount));
        rules.censoring(censoring).incomplete(incomplete).lgd(&workout)?
    }
    /// Market LGD: 1 − price/par, from the price soon after default.
    quick market_lgd(price: f64, par: f64) -> f64 { cash_flows::market_lgd(price, par)? }
    /// Implied historical LGD: a portfolio's loss rate over its PD.
    quick implied_historical_lgd(loss_rate: f64, pd: Probability) -> f64 {
        cash_flows::implied_historical_lgd(loss_rate, pd)?
    }
    /// Implied market LGD: the loss that the continuous `spread` of a zero-coupon bond of so many `years`
    /// prices in, at a yearly risk-neutral PD (Basel Committee 2005, §IV).
    quick implied_market_lgd(spread: f64, pd: Probability, years: f64) -> f64 {
        cash_flows::implied_market_lgd(spread, pd, years)?
    }
    /// The share of the undrawn amount that was drawn between the reference date and default.
    quick realised_ccf(limit: f64, drawn: f64, drawn_at_default: f64) -> f64 {
        cash_flows::realised_ccf(limit, drawn, drawn_at_default)?
    }
    /// The average of each period's realised LGDs.
    fn long_run_average(periods: Vec<Numbers>, weighting: Weighting) -> f64 {
        cash_flows::long_run_average(&periods, weighting)?
    }
    /// `long_run_average` with a percentile bootstrap interval.
    fn long_run_estimate(
        periods: Vec<Numbers>, weighting: Weighting, resampling: Resampling, confidence: Confidence = 0.95,
        draws: u64 = 10000, seed: u64 = 1,
    ) -> Estimate {
        let simulation = Simulation::new(draws, seed)?;
        cash_flows::long_run_estimate(&periods, weighting, confidence, resampling, simulation)?
    }
    /// A loan that is repaid in equal payments, at `rate` per period (Djurovic 2025, §6.1).
    quick Annuity.new(principal: f64, rate: f64, periods: u64) -> Held<Annuity> {
        Annuity::new(principal, rate, periods)?.into()
    }
    /// The payment of each period.
    quick Annuity.payment(this: Held<Annuity>) -> f64 { this.payment() }
    /// Every instalment, in order.
    fn Annuity.plan(this: Held<Annuity>) -> Vec<Instalment> { this.plan() }
    /// The effective interest rate per period when `cost` is withheld from the amount paid out.
    fn Annuity.effective_interest_rate(this: Held<Annuity>, cost: f64) -> f64 {
        this.effective_interest_rate(cost)?
    }

    /// The downturn LGD as the mean of the realised LGDs in the `worst` periods by `credit_losses`, and at
    /// least that of all periods (Basel Committee 2005, §IV).
    fn high_loss_lgd(periods: Vec<Numbers>, credit_losses: Numbers, worst: usize) -> HighLoss {
        downturn::high_loss_lgd(&periods, &credit_losses, worst)?
    }
    /// The LGD function of Frye and Jacobs (Djurovic 2025, §2.1).
    quick FryeJacobs.new(pd: Probability, rho: Correlation, expected_lgd: Probability) -> FryeJacobs {
        FryeJacobs::new(OneFactor::new(pd, rho), expected_lgd)
    }
    /// Fits the function to each period's default rate and mean LGD.
    fn FryeJacobs.fit(default_rates: Numbers, lgds: Numbers) -> FryeJacobs {
        FryeJacobs::fit(&default_rates, &lgds)?
    }
    /// The risk index k.
    quick FryeJacobs.risk_index(this: FryeJacobs) -> f64 { this.risk_index()? }
    /// The LGD in a period with this default rate.
    quick FryeJacobs.conditional_lgd(this: FryeJacobs, default_rate: Probability) -> f64 {
        this.conditional_lgd(default_rate)?
    }
    /// The LGD at the `p` quantile of the default rate.
    quick FryeJacobs.lgd_quantile(this: FryeJacobs, p: Probability) -> f64 { this.lgd_quantile(p)? }
    /// Fits Frye-Jacobs and a regression to one history, and reads both at the default rate's `p` quantile.
    fn tail_lgd(default_rates: Numbers, lgds: Numbers, p: Probability) -> TailLgd {
        downturn::tail_lgd(&default_rates, &lgds, p)?
    }
    /// Scores `tail_lgd` on simulated histories whose mean LGD is intercept + slope × the conditional PD.
    fn compare_tail_lgds(
        pd: Probability, rho: Correlation, intercept: f64, slope: f64, p: Probability, obligors: u64 = 1000,
        periods: u64 = 10, lgd_std_dev: f64 = 0.2, draws: u64 = 10000, seed: u64 = 1,
    ) -> TailComparison {
        let economy = LinearEconomy::new(OneFactor::new(pd, rho), intercept, slope);
        let economy = economy.obligors(obligors).periods(periods).lgd_std_dev(lgd_std_dev);
        economy.compare(p, Simulation::new(draws, seed)?)?
    }
    /// Each period's systemic factor, from its default rate.
    fn implied_factors(default_rates: Numbers, pd: Probability, rho: Correlation) -> Vec<f64> {
        downturn::implied_factors(&default_rates, OneFactor::new(pd, rho))?
    }
    /// The Vasicek LGD model, whose mean LGD given the factor z is 1 − μ − σ·√q·z (Djurovic 2025, §2.2).
    quick VasicekLgd.new(mu: f64, sigma: f64, q: Correlation) -> VasicekLgd { VasicekLgd::new(mu, sigma, q)? }
    /// The maximum-likelihood estimates from each period's factor and mean LGD.
    fn VasicekLgd.fit(factors: Numbers, lgds: Numbers) -> VasicekLgd { VasicekLgd::fit(&factors, &lgds)? }
    /// The mean LGD given the factor.
    quick VasicekLgd.conditional_lgd(this: VasicekLgd, factor: f64) -> f64 { this.conditional_lgd(factor)? }
    /// The distribution of `fit` over simulated histories (Djurovic 2025, §2.3).
    fn VasicekLgd.parameter_distribution(
        this: VasicekLgd, pd: Probability, rho: Correlation, periods: u64, draws: u64 = 10000, seed: u64 = 1,
    ) -> ParameterDistribution {
        this.parameter_distribution(OneFactor::new(pd, rho), periods, Simulation::new(draws, seed)?)?
    }
    /// The exact mean of the q that `fit` gives when LGDs follow this model at `factors`.
    fn VasicekLgd.expected_sensitivity(this: VasicekLgd, factors: Numbers) -> f64 {
        this.expected_sensitivity(&factors)?
    }
    /// This fit with the bias of q removed (Djurovic 2025, §2.4).
    fn VasicekLgd.bias_corrected(this: VasicekLgd, factors: Numbers) -> VasicekLgd {
        this.bias_corrected(&factors)?
    }
}
