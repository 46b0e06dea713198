//! `credit_validation.ldp`.

use std::collections::BTreeMap;

use credit_validation::ldp::{self, *};
use credit_validation::simulate::Simulation;
use credit_validation::{
    Alternative, Autocorrelation, Confidence, Correlation, Counts, Direction, Estimate, Interval,
    Probability, TestResult,
};

use super::{Each, count_table, counts, each};
use crate::call::{Groups, Held, Ids, Numbers, methods, results, words};

words!(Deviation, Matching, Pooling, Resampling, TendencyTest);
results!(Mapping, PlutoTasche);

methods! {
    /// Each grade's obligors at the start and their defaults within `years`, the best grade first.
    fn Cohort.new(obligors: Vec<u64>, defaults: Vec<u64>, years: u64 = 1) -> Held<Cohort> {
        Cohort::new(&counts(&obligors, &defaults)?, years)?.into()
    }
    /// Each grade together with all worse ones: what its most prudent bound rests on.
    fn Cohort.pools(this: Held<Cohort>) -> Vec<Counts> { this.pools() }
    /// The counts of consecutive years, with a row for each grade, the best first.
    fn Panel.new(obligors: Vec<Vec<u64>>, defaults: Vec<Vec<u64>>) -> Held<Panel> {
        Panel::new(&count_table(&obligors, &defaults)?)?.into()
    }
    /// The cohort that stands in for the panel: its obligor-years over its years, with all its defaults.
    fn Panel.to_cohort(this: Held<Panel>) -> Held<Cohort> { this.to_cohort().into() }

    /// Bounds each grade's PD by pooling it with all worse grades (Pluto and Tasche 2011). `rho` is the asset
    /// correlation, and `theta` the factor's autocorrelation.
    fn pluto_tasche(
        cohort: Held<Cohort>, confidence: Confidence, rho: Correlation, theta: Autocorrelation = 0.0,
    ) -> PlutoTasche {
        ldp::pluto_tasche(&cohort, Dependence::new(rho, theta), confidence)?
    }
    /// The bounds times the factor that makes their weighted mean `central_tendency`.
    fn PlutoTasche.scaled_to(this: PlutoTasche, central_tendency: Probability) -> Scaled {
        this.scaled_to(central_tendency)?
    }
    /// The bounds scaled so that their weighted mean is the portfolio's bound.
    fn PlutoTasche.scaled_to_portfolio_bound(this: PlutoTasche) -> Scaled {
        this.scaled_to_portfolio_bound()?
    }
    /// The highest one-year PD at which so few defaults still have probability 1 − confidence.
    fn portfolio_bound(
        cohort: Held<Cohort>, confidence: Confidence, rho: Correlation, theta: Autocorrelation = 0.0,
    ) -> f64 {
        ldp::portfolio_bound(&cohort, Dependence::new(rho, theta), confidence)?
    }
    /// Scales the grades' PDs up until their mean reaches the portfolio's bound, and never down.
    fn benjamin_cathcart_ryan(
        cohort: Held<Cohort>, pds: Numbers, confidence: Confidence, rho: Correlation,
        theta: Autocorrelation = 0.0,
    ) -> Bcr {
        ldp::benjamin_cathcart_ryan(&cohort, &pds, Dependence::new(rho, theta), confidence)?
    }

    /// Forrest's likelihood of the PD of all of a panel's grades together (Djurovic 2025, §4.1).
    fn Forrest.of_panel(panel: Held<Panel>, rho: Correlation, theta: Autocorrelation = 0.0) -> Held<Forrest> {
        Forrest::of_panel(&panel, Dependence::new(rho, theta))?.into()
    }
    /// Forrest's likelihood of the PD of all of a cohort's grades together.
    fn Forrest.of_cohort(
        cohort: Held<Cohort>, rho: Correlation, theta: Autocorrelation = 0.0,
    ) -> Held<Forrest> {
        Forrest::of_cohort(&cohort, Dependence::new(rho, theta))?.into()
    }
    /// The most likely one-year PD.
    fn Forrest.estimate(this: Held<Forrest>) -> f64 { this.estimate() }
    /// The logarithm of the likelihood at the estimate, without binomial coefficients.
    fn Forrest.ln_likelihood(this: Held<Forrest>) -> f64 { this.ln_likelihood() }
    /// The greatest deviance inside the interval.
    fn Forrest.cut_point(this: Held<Forrest>, confidence: Confidence) -> f64 { this.cut_point(confidence)? }
    /// The PDs whose deviance is within the cut point. The upper end is Forrest's bound.
    fn Forrest.interval(this: Held<Forrest>, confidence: Confidence) -> Interval {
        this.interval(confidence)?
    }
    /// The interval of each grade, the best first.
    fn Forrest.intervals_by_grade(
        this: Held<Forrest>, confidence: Confidence, pooling: Pooling,
    ) -> Each<Interval> {
        each(this.by_grade(pooling).into_iter().map(|grade| grade?.interval(confidence)).collect())?
    }
    /// The likelihood at each of `pds`.
    fn Forrest.curve(this: Held<Forrest>, pds: Numbers) -> Vec<CurvePoint> { this.curve(&pds)? }

    /// Each obligor's internal and external rating, as notches on one scale.
    fn RatingPairs.new(
        internal: Vec<u32>, external: Vec<u32>, direction: Direction = "higher_is_riskier",
    ) -> Held<RatingPairs> {
        RatingPairs::new(&internal, &external, direction)?.into()
    }
    /// Each deviation that occurs, ascending, with its number of obligors.
    fn RatingPairs.deviations(this: Held<RatingPairs>) -> Vec<(i64, u64)> { this.deviations() }
    /// The optimistic, neutral and pessimistic shares, with simultaneous intervals (Djurovic 2025, §4.4).
    fn RatingPairs.tendency(this: Held<RatingPairs>, confidence: Confidence = 0.95) -> Tendency {
        this.tendency(confidence)?
    }
    /// Tests the optimistic share against the pessimistic one. "greater" looks for optimism.
    fn RatingPairs.tendency_test(
        this: Held<RatingPairs>, alternative: Alternative = "greater", method: TendencyTest = "sign",
    ) -> TestResult {
        this.tendency_test(alternative, method)?
    }
    /// The mean deviation in notches, with the convolution interval (Djurovic 2025, §4.5).
    fn RatingPairs.mean_deviation(
        this: Held<RatingPairs>, deviation: Deviation = "signed", confidence: Confidence = 0.95,
    ) -> Estimate {
        this.mean_deviation(deviation, confidence)?
    }
    /// The mean deviation with a percentile bootstrap interval.
    fn RatingPairs.bootstrap_deviation(
        this: Held<RatingPairs>, deviation: Deviation = "signed", confidence: Confidence = 0.95,
        resampling: Resampling = "obligors", draws: u64 = 10000, seed: u64 = 1,
    ) -> Estimate {
        this.bootstrap_deviation(deviation, confidence, resampling, Simulation::new(draws, seed)?)?
    }
    /// Maps grades to the master grades with `master_pds` (Basel Committee 2005, section VI).
    fn map_to_master(pds: Numbers, obligors: Vec<u64>, master_pds: Numbers, matching: Matching) -> Mapping {
        ldp::map_to_master(&pds, &obligors, &master_pds, matching)?
    }
    /// The share of the information that the mapping loses.
    quick Mapping.share_lost(this: Mapping) -> f64 { this.share_lost()? }
    /// Compares each rater with the median of the others, on the obligors that they share (Basel Committee
    /// 2005, section VI). A row is one rater's estimate for one obligor, in notches or log-odds.
    fn peer_group(
        raters: Groups, ids: Ids, estimates: Numbers, confidence: Confidence = 0.95,
    ) -> BTreeMap<String, Peer> {
        let peers = ldp::peer_group(&raters.codes, &ids, &estimates, confidence)?;
        peers.into_iter().map(|peer| (raters.levels[usize::from(peer.rater)].clone(), peer)).collect()
    }

    /// A portfolio that moves only by a square `transition` matrix and steady new business, seen through its
    /// average risk weight (Basel Committee 2005, section VI, appendix 2).
    fn DynamicBenchmark.new(
        transition: Vec<Vec<f64>>, risk_weights: Numbers, initial: Numbers, inflow: Option<Numbers> = None,
        initial_variance: f64 = 0.0,
    ) -> Held<DynamicBenchmark> {
        let model = DynamicBenchmark::new(&transition, &risk_weights, &initial)?;
        let model = inflow.as_deref().into_iter().try_fold(model, DynamicBenchmark::inflow)?;
        model.initial_variance(initial_variance)?.into()
    }
    /// The model in which each period has its own transition matrix, which leads into it, and risk weights.
    fn DynamicBenchmark.varying(
        this: Held<DynamicBenchmark>, transitions: Vec<Vec<Vec<f64>>>, risk_weights: Vec<Vec<f64>>,
    ) -> Held<DynamicBenchmark> {
        DynamicBenchmark::clone(&this).varying(&transitions, &risk_weights)?.into()
    }
    /// Runs the Kalman filter on each period's average risk weight, at the given variances.
    fn DynamicBenchmark.filter(
        this: Held<DynamicBenchmark>, constraints: Numbers, measurement: f64, transition: f64,
    ) -> Counterfactual {
        this.filter(&constraints, Variances::new(measurement, transition)?)?
    }
    /// For each period, the composition given all the constraints, later ones too: the Kalman smoother.
    fn DynamicBenchmark.smooth(
        this: Held<DynamicBenchmark>, constraints: Numbers, measurement: f64, transition: f64,
    ) -> Vec<Vec<f64>> {
        this.smooth(&constraints, Variances::new(measurement, transition)?)?
    }
    /// The filter at the variances that make the constraints most likely.
    fn DynamicBenchmark.fit(this: Held<DynamicBenchmark>, constraints: Numbers) -> Counterfactual {
        this.fit(&constraints)?
    }
    /// Tests, grade by grade, that actual = α + β·counterfactual has α = 0 and β = 1. Both tables have a row
    /// for each period.
    fn compare_dynamics(
        counterfactual: Vec<Vec<f64>>, actual: Vec<Vec<f64>>, confidence: Confidence = 0.95,
    ) -> Each<GradeDynamics> {
        each(ldp::compare_dynamics(&counterfactual, &actual, confidence)?)?
    }
}
