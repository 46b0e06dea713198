//! `credit_validation.mrm`.

use credit_validation::mrm::{self, *};
use credit_validation::regression::{Coefficients, Factor};
use credit_validation::sampling::WeightKind;
use credit_validation::simulate::Simulation;
use credit_validation::vasicek::{AssetClass, Exposure, Irb};
use credit_validation::woe::EmptyBins;
use credit_validation::{Alternative, Grade, Probability, Result, Significance, TestResult};

use super::sampling;
use super::{Each, counts, each};
use crate::call::{Factors, Flags, Groups, Held, Labels, Numbers, methods, results, words};

words!(Bootstrap, Coding, Corrections, Drift, HeterogeneityTest, PoolTest, PowerMethod, Resampling);
words!(SegmentTest, ShiftMethod);
results!(Fairness, Migration, Psi, RwaImpact, WoeTable);

fn risk_weight(
    irb: Option<Irb>,
    class: AssetClass,
    lgd: f64,
    maturity: f64,
) -> impl Fn(usize, Probability) -> Result<f64> {
    move |_, pd| irb.unwrap_or_default().risk_weight(&Exposure::new(class, pd, lgd, 1.0)?.maturity(maturity)?)
}

methods! {
    /// The population stability index of two samples' counts by bin. An empty bin is refused unless
    /// `empty_bins` names a rule, such as {"add": 0.5}.
    fn psi(current: Vec<u64>, reference: Vec<u64>, empty_bins: EmptyBins = "refuse") -> Psi {
        mrm::psi(&current, &reference, empty_bins)?
    }
    /// The `psi` of two columns of categories.
    fn psi_categorical(current: Labels, reference: Labels, empty_bins: EmptyBins = "refuse") -> Psi {
        mrm::psi_categorical(&current, &reference, empty_bins)?
    }
    /// The `psi` of two columns of numbers, between `cuts` or else in `bins` equal shares of the reference.
    fn psi_numeric(
        current: Numbers, reference: Numbers, bins: usize = 10, cuts: Option<Numbers> = None,
        empty_bins: EmptyBins = "refuse",
    ) -> Psi {
        let cuts = cuts.as_deref().map_or_else(|| Cuts::quantiles(&reference, bins), Cuts::new)?;
        mrm::psi_numeric(&current, &reference, &cuts, empty_bins)?
    }
    /// The `psi` of weighted samples, each given as (rows, total weight) by bin.
    fn psi_weighted(
        current: (Vec<u64>, Numbers), reference: (Vec<u64>, Numbers), empty_bins: EmptyBins = "refuse",
    ) -> Psi {
        mrm::psi_weighted((&current.0, &current.1), (&reference.0, &reference.1), empty_bins)?
    }
    /// Pearson's χ² test that both samples come from one population, given their effective sizes.
    fn Psi.homogeneity_test(this: Psi, current: f64, reference: f64) -> TestResult {
        this.homogeneity_test([current, reference])?
    }
    /// Yurdakul and Naranjo's test of the index itself, given the samples' effective sizes.
    fn Psi.chi_squared_test(this: Psi, current: f64, reference: f64) -> TestResult {
        this.chi_squared_test([current, reference])?
    }
    /// The Kolmogorov-Smirnov and Wasserstein distances of two samples. Missing values are passed over.
    fn distance(
        current: Numbers, reference: Numbers, weights: Option<Numbers> = None,
        reference_weights: Option<Numbers> = None,
    ) -> Distance {
        let now = sampling(current.len(), &weights, WeightKind::Sampling, &None)?;
        let then = sampling(reference.len(), &reference_weights, WeightKind::Sampling, &None)?;
        Distance::new((&current, &now), (&reference, &then))?
    }
    /// The share of values more than three interquartile ranges outside the quartiles.
    fn outlier_share(values: Numbers) -> f64 { mrm::outlier_share(&values)? }
    /// The bootstrap test of the `psi` against a threshold (Djurovic 2025, §9.17).
    fn psi_test(
        current: Vec<u64>, reference: Vec<u64>, threshold: f64, alternative: Alternative = "greater",
        empty_bins: EmptyBins = "refuse", resampling: Resampling = "both", method: Bootstrap = "centred",
        draws: u64 = 10000, seed: u64 = 1,
    ) -> TestResult {
        let draws = Simulation::new(draws, seed)?;
        mrm::psi_test(&current, &reference, threshold, alternative, empty_bins, resampling, method, draws)?
    }
    /// The Herfindahl-Hirschman index, Σ share², of obligors or exposure by grade.
    fn hhi(amounts: Numbers) -> f64 { mrm::hhi(&amounts)? }
    /// The bootstrap test of the `hhi` of obligors against a threshold (Djurovic 2025, §9.17).
    fn hhi_test(
        obligors: Vec<u64>, threshold: f64, alternative: Alternative = "greater",
        method: Bootstrap = "centred",
        draws: u64 = 10000, seed: u64 = 1,
    ) -> TestResult {
        mrm::hhi_test(&obligors, threshold, alternative, method, Simulation::new(draws, seed)?)?
    }
    /// The ECB's Herfindahl index: 0 for equal grades, and 1 when one holds everything (2019, §2.5.5.3).
    fn ecb_herfindahl(amounts: Numbers) -> f64 { mrm::ecb_herfindahl(&amounts)? }
    /// The ECB's test that concentration has not risen since the initial validation.
    fn ecb_herfindahl_test(current: Numbers, reference: Numbers) -> TestResult {
        mrm::ecb_herfindahl_test(&current, &reference)?
    }
    /// Tests that concentration has not risen, by multinomial resampling (Djurovic 2025, §5.2).
    fn concentration_test(
        current: Vec<u64>, reference: Vec<u64>, resampling: Resampling = "both", draws: u64 = 10000,
        seed: u64 = 1,
    ) -> TestResult {
        mrm::concentration_test(&current, &reference, resampling, Simulation::new(draws, seed)?)?
    }

    /// A K × K matrix of moves between grades, with the numbers of each grade that defaulted and that left.
    fn Migration.new(
        counts: Vec<Vec<u64>>, defaulted: Option<Vec<u64>> = None, left: Option<Vec<u64>> = None,
    ) -> Migration {
        let none = || vec![0; counts.len()];
        let (defaulted, left) = (defaulted.unwrap_or_else(none), left.unwrap_or_else(none));
        Migration::from_counts(&counts)?.with_exits(&defaulted, &left)?
    }
    /// The one-period moves in a panel, pooled over its periods. Periods are whole numbers, such as years,
    /// and grades are positions from 0 and below `scale`.
    fn Migration.from_histories(
        ids: Labels, periods: Vec<u64>, grades: Vec<usize>, defaulted: Flags, scale: usize,
    ) -> Migration {
        Migration::from_histories(&super::strs(&ids), &periods, &grades, &defaulted, scale)?
    }
    /// All who started in each grade.
    fn Migration.obligors(this: Migration) -> Vec<u64> { this.obligors() }
    /// The shares of grade `start` that ended in each grade, then in default, then left.
    fn Migration.shares(this: Migration, start: usize) -> Vec<f64> { this.shares(start)? }
    /// The matrix weighted bandwidth of the downgrades (ECB 2019, §2.5.5.1).
    fn Migration.upper_bandwidth(this: Migration) -> f64 { this.upper_bandwidth()? }
    /// The matrix weighted bandwidth of the upgrades.
    fn Migration.lower_bandwidth(this: Migration) -> f64 { this.lower_bandwidth()? }
    /// Tests that a move is no likelier than that to the grade one step nearer (ECB 2019, §2.5.5.2).
    fn Migration.z_test(this: Migration, start: usize, end: usize) -> TestResult { this.z_test(start, end)? }

    /// Compares each grade's default rate with that of the grade before it (Djurovic 2025, §7.7). With
    /// "greater", a small p-value is the good outcome: it shows that the later grade is riskier.
    fn heterogeneity(
        obligors: Vec<u64>, defaults: Vec<u64>, alternative: Alternative = "greater",
        method: HeterogeneityTest = "two_proportions",
    ) -> Each<TestResult> {
        each(mrm::heterogeneity(&counts(&obligors, &defaults)?, alternative, method))?
    }
    /// Compares each pool's realised LGDs or CCFs with those of the pool before it.
    fn pool_heterogeneity(
        pools: Vec<Numbers>, alternative: Alternative = "greater", method: PoolTest = "welch",
    ) -> Each<TestResult> {
        each(mrm::pool_heterogeneity(&pools, alternative, method))?
    }
    /// Tests that all segments of one grade have the same default rate.
    fn homogeneity(obligors: Vec<u64>, defaults: Vec<u64>, method: SegmentTest = "auto") -> TestResult {
        mrm::homogeneity(&counts(&obligors, &defaults)?, method)?
    }
    /// Tests that all segments of one pool have the same mean realised value.
    fn pool_homogeneity(segments: Vec<Numbers>) -> TestResult { mrm::pool_homogeneity(&segments)? }
    /// Where the default rate falls from one grade to the next.
    fn reversals(obligors: Vec<u64>, defaults: Vec<u64>) -> Vec<Reversal> {
        mrm::reversals(&counts(&obligors, &defaults)?)?
    }
    /// Where the mean realised value falls from one pool to the next.
    fn pool_reversals(pools: Vec<Numbers>) -> Vec<Reversal> { mrm::pool_reversals(&pools)? }
    /// Merges neighbours until every pair passes the one-sided two-proportion test (Djurovic 2025, §7.5).
    fn merge_grades(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, significance: Significance = 0.05,
    ) -> MergedScale {
        mrm::merge_grades(&Grade::from_columns(&obligors, &defaults, &pds)?, significance)?
    }
    /// The chance that the test tells each grade from the one before it, if the PDs are true.
    fn heterogeneity_power(
        obligors: Vec<u64>, pds: Numbers, significance: Significance = 0.05, method: PowerMethod = "exact",
    ) -> Each<f64> {
        let grades = Grade::from_columns(&obligors, &vec![0; obligors.len()], &pds)?;
        each(mrm::heterogeneity_power(&grades, significance, method))?
    }
    /// The chance that 0, 1, …, K − 1 pairs fail the test of heterogeneity, if the PDs are true.
    fn failing_pairs(obligors: Vec<u64>, pds: Numbers, significance: Significance = 0.05) -> Vec<f64> {
        mrm::failing_pairs(&Grade::from_columns(&obligors, &vec![0; obligors.len()], &pds)?, significance)?
    }
    /// The chance of 0, 1, …, K − 1 reversals, if the PDs are true.
    fn reversed_pairs(obligors: Vec<u64>, pds: Numbers) -> Vec<f64> {
        mrm::reversed_pairs(&Grade::from_columns(&obligors, &vec![0; obligors.len()], &pds)?)?
    }

    /// The risk-weighted assets of some grades at two sets of PDs.
    fn rwa_impact(
        pds: Numbers, adjusted_pds: Numbers, exposures: Numbers, asset_class: AssetClass, lgd: f64,
        maturity: f64 = 2.5, irb: Option<Irb> = None,
    ) -> RwaImpact {
        mrm::rwa_impact(&pds, &adjusted_pds, &exposures, risk_weight(irb, asset_class, lgd, maturity))?
    }
    /// The `rwa_impact` of raising each PD that is below its grade's default rate to that rate.
    fn underestimation_impact(
        obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, exposures: Numbers, asset_class: AssetClass,
        lgd: f64, maturity: f64 = 2.5, irb: Option<Irb> = None,
    ) -> RwaImpact {
        let grades = Grade::from_columns(&obligors, &defaults, &pds)?;
        mrm::underestimation_impact(&grades, &exposures, risk_weight(irb, asset_class, lgd, maturity))?
    }
    /// The `rwa_impact` if a `share` of the misranked moved to their perfect grade (Djurovic 2025, §7.3).
    fn ranking_impact(
        obligors: Vec<u64>, defaults: Vec<u64>, exposures: Numbers, share: Probability,
        asset_class: AssetClass, lgd: f64, maturity: f64 = 2.5, irb: Option<Irb> = None,
        corrections: Corrections = "nearest_first",
    ) -> RwaImpact {
        let weight = risk_weight(irb, asset_class, lgd, maturity);
        mrm::ranking_impact(&counts(&obligors, &defaults)?, &exposures, share, corrections, weight)?
    }
    /// (adjusted − initial)/initial.
    fn RwaImpact.relative_change(this: RwaImpact) -> f64 { this.relative_change()? }
    /// A bank that needs the return `rate` after credit losses, and whose customers leave with this
    /// `elasticity` when they are overcharged (Djurovic 2025, §7.4).
    quick Pricing.new(rate: f64, lgd: f64, elasticity: f64) -> Held<Pricing> {
        Pricing::new(rate, lgd, elasticity)?.into()
    }
    /// The spread that covers the expected loss.
    quick Pricing.spread(this: Held<Pricing>, pd: Probability) -> f64 { this.spread(pd) }
    /// The return on groups with true `pds`. `score_errors` are standard deviations in the log-odds.
    fn Pricing.expected_return(
        this: Held<Pricing>, pds: Numbers, weights: Numbers, score_errors: Numbers,
    ) -> PortfolioReturn {
        this.expected_return(&pds, &weights, &score_errors)?
    }
    /// As `expected_return`, with the defaults that each grade had (Djurovic 2025, §7.6).
    fn Pricing.realised_return(
        this: Held<Pricing>, obligors: Vec<u64>, defaults: Vec<u64>, pds: Numbers, score_errors: Numbers,
    ) -> PortfolioReturn {
        this.realised_return(&Grade::from_columns(&obligors, &defaults, &pds)?, &score_errors)?
    }

    /// The weights of evidence and the information value of a column of labels, against a target of 0 and 1
    /// or of fractions.
    fn WoeTable.new(
        labels: Labels, target: Numbers, name: String = "factor", empty_bins: EmptyBins = "refuse",
    ) -> WoeTable {
        WoeTable::new(&Factor::from_labels(name, &labels), &target, empty_bins)?
    }
    /// Each row's weight of evidence, for the same factor in any sample.
    fn WoeTable.encode(this: WoeTable, labels: Labels) -> Vec<f64> {
        this.encode(&Factor::from_labels(&this.factor, &labels))?
    }
    /// Fits a logistic model, then rebuilds it, each time on the last one's predictions (Djurovic 2025,
    /// §7.2).
    fn replicate(factors: Factors, target: Numbers, rebuilds: usize, coding: Coding = "dummy") -> Vec<Build> {
        mrm::replicate(&factors, &target, rebuilds, coding)?
    }
    /// The logistic model of default on categorical factors, to see how it shifts (Djurovic 2025, §7.1).
    fn ModelShift.logistic(factors: Factors, defaulted: Flags) -> Held<ModelShift> {
        ModelShift::logistic(&factors, &defaulted)?.into()
    }
    /// The least-squares model of a realised LGD or CCF.
    fn ModelShift.least_squares(factors: Factors, realised: Numbers) -> Held<ModelShift> {
        ModelShift::least_squares(&factors, &realised)?.into()
    }
    /// The coefficients on the data as given.
    fn ModelShift.coefficients(this: Held<ModelShift>) -> Coefficients { this.coefficients().clone() }
    /// The model's change when the data change, in this order. `scale` multiplies the rows of (factor, level,
    /// multiplier). `transfer` is (factor, from, to, growth of to). `scale_defaults` multiplies the default
    /// rates of (factor, level, multiplier).
    fn ModelShift.shift(
        this: Held<ModelShift>, scale: Vec<(String, String, f64)> = (),
        transfer: Vec<(String, String, String, f64)> = (), scale_defaults: Vec<(String, String, f64)> = (),
        method: ShiftMethod = "refit",
    ) -> Shift {
        let mut scenario = this.scenario();
        for (factor, level, multiplier) in scale {
            scenario = scenario.scale(&factor, &level, multiplier)?;
        }
        for (factor, from, to, growth) in transfer {
            scenario = scenario.transfer(&factor, &from, &to, growth)?;
        }
        for (factor, level, multiplier) in scale_defaults {
            scenario = scenario.scale_defaults(&factor, &level, multiplier)?;
        }
        scenario.shift(method)?
    }
    /// The model's change under the data shift of a given `size` that raises `coefficient` most.
    fn ModelShift.most_sensitive(
        this: Held<ModelShift>, coefficient: String, size: f64, drift: Drift = "population",
        method: ShiftMethod = "refit",
    ) -> Shift {
        this.most_sensitive(&coefficient, size, drift)?.shift(method)?
    }

    /// The approval rates of groups of people, in the order of their labels.
    fn Fairness.new(
        approved: Flags, defaulted: Flags, groups: Groups, weights: Option<Numbers> = None,
    ) -> Fairness {
        let rows = sampling(approved.len(), &weights, WeightKind::Sampling, &None)?;
        Fairness::new(&approved, &defaulted, &groups.codes, &rows)?
    }
    /// The gap in approval rates, or demographic parity.
    fn Fairness.approval_gap(this: Fairness) -> f64 { this.approval_gap()? }
    /// The lowest approval rate over the highest. The four-fifths rule flags a ratio below 0.8.
    fn Fairness.approval_ratio(this: Fairness) -> f64 { this.approval_ratio()? }
    /// The gap in approval rates among those who did not default.
    fn Fairness.equal_opportunity_gap(this: Fairness) -> f64 { this.equal_opportunity_gap()? }
    /// The larger of that gap and the one among those who defaulted.
    fn Fairness.equalised_odds_gap(this: Fairness) -> f64 { this.equalised_odds_gap()? }
}
