//! `credit_validation.discrim`.

use credit_validation::classical::RankMethod;
use credit_validation::discrim::{self, *};
use credit_validation::sampling::WeightKind;
use credit_validation::simulate::Simulation;
use credit_validation::woe::{EmptyBins, Evidence};
use credit_validation::{
    Alternative, Confidence, Counts, Curve, Direction, Estimate, Probability, TestResult,
};

use super::sampling;
use super::{count_table, counts};
use crate::call::{Flags, Held, Ids, Numbers, methods, results, words};

words!(AucVariance, Density, Measure);
results!(Confusion);

methods! {
    /// The AUC with its standard error and interval: the chance that a defaulter ranks as riskier than a
    /// non-defaulter, a tie counting half. The direction is never inferred from the outcomes.
    fn auc(
        scores: Numbers, defaulted: Flags, direction: Direction = "higher_is_riskier",
        confidence: Confidence = 0.95, variance: AucVariance = "delong",
    ) -> Estimate {
        Roc::from_scores(&scores, &defaulted, direction)?.auc_estimate(confidence, variance)?
    }

    /// Ranks obligors by a PD or a score. Every statistic of the ranking then needs no further sort.
    fn Roc.new(scores: Numbers, defaulted: Flags, direction: Direction = "higher_is_riskier") -> Held<Roc> {
        Roc::from_scores(&scores, &defaulted, direction)?.into()
    }
    /// Ranks by grade. `direction` says whether later grades are riskier or safer.
    fn Roc.from_grades(
        obligors: Vec<u64>, defaults: Vec<u64>, direction: Direction = "higher_is_riskier",
    ) -> Held<Roc> {
        Roc::from_grades(&counts(&obligors, &defaults)?, direction)?.into()
    }
    /// Pools periods as the ECB does (2019, Annex 1). Both tables have a row for each period.
    fn Roc.from_periods(
        obligors: Vec<Vec<u64>>, defaults: Vec<Vec<u64>>, direction: Direction = "higher_is_riskier",
    ) -> Held<Roc> {
        Roc::from_periods(&count_table(&obligors, &defaults)?, direction)?.into()
    }
    /// The size of the sample.
    quick Roc.counts(this: Held<Roc>) -> Counts { this.counts() }
    /// The AUC as a plain number.
    fn Roc.auc(this: Held<Roc>) -> f64 { this.auc() }
    /// The accuracy ratio or Gini coefficient, 2·AUC − 1.
    fn Roc.accuracy_ratio(this: Held<Roc>) -> f64 { this.accuracy_ratio() }
    /// The AUC with its standard error and a normal interval.
    fn Roc.auc_estimate(
        this: Held<Roc>, confidence: Confidence = 0.95, variance: AucVariance = "delong",
    ) -> Estimate {
        this.auc_estimate(confidence, variance)?
    }
    /// The accuracy ratio with its standard error and a normal interval.
    fn Roc.accuracy_ratio_estimate(
        this: Held<Roc>, confidence: Confidence = 0.95, variance: AucVariance = "delong",
    ) -> Estimate {
        this.accuracy_ratio_estimate(confidence, variance)?
    }
    /// The ECB's test that the AUC has not fallen below its initial value (2019, §2.5.4).
    fn Roc.ecb_test(this: Held<Roc>, initial: Probability) -> TestResult { this.ecb_test(initial)? }
    /// The Mann-Whitney test of AUC = ½. "greater" means that defaulters rank as riskier.
    fn Roc.mann_whitney(
        this: Held<Roc>, alternative: Alternative = "greater", method: RankMethod = "auto",
    ) -> TestResult {
        this.mann_whitney(alternative, method)?
    }
    /// The Kolmogorov-Smirnov statistic, max |hit rate − false alarm rate|.
    fn Roc.ks(this: Held<Roc>) -> f64 { this.ks() }
    /// The two-sample Kolmogorov-Smirnov test. "greater" means that defaulters rank as riskier.
    fn Roc.ks_test(this: Held<Roc>, alternative: Alternative = "greater") -> TestResult {
        this.ks_test(alternative)?
    }
    /// The Pietra index, √2/4 times the Kolmogorov-Smirnov statistic (Basel Committee 2005, section III).
    fn Roc.pietra_index(this: Held<Roc>) -> f64 { this.pietra_index() }
    /// The smallest share of wrong decisions that a cut-off can reach at the population's default rate.
    fn Roc.bayesian_error_rate(this: Held<Roc>, default_rate: Probability) -> f64 {
        this.bayesian_error_rate(default_rate)
    }
    /// The hit rate against the false alarm rate.
    fn Roc.roc_curve(this: Held<Roc>) -> Curve { this.roc_curve() }
    /// The cumulative accuracy profile: the hit rate against the share of all obligors.
    fn Roc.cap_curve(this: Held<Roc>) -> Curve { this.cap_curve() }
    /// A measure with its percentile bootstrap interval.
    fn Roc.bootstrap_estimate(
        this: Held<Roc>, measure: Measure = "auc", confidence: Confidence = 0.95, draws: u64 = 10000,
        seed: u64 = 1,
    ) -> Estimate {
        this.bootstrap_estimate(measure, confidence, Simulation::new(draws, seed)?)?
    }
    /// The bootstrap test that a measure equals `null` (Djurovic 2025, §9.17).
    fn Roc.bootstrap_test(
        this: Held<Roc>, null: f64, measure: Measure = "auc", alternative: Alternative = "two_sided",
        draws: u64 = 10000, seed: u64 = 1,
    ) -> TestResult {
        this.bootstrap_test(measure, null, alternative, Simulation::new(draws, seed)?)?
    }

    /// The AUC with an interval that allows for weights, repeated obligors and few defaults. `ids` says which
    /// rows belong to one obligor.
    fn robust_auc(
        scores: Numbers, defaulted: Flags, direction: Direction = "higher_is_riskier",
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
        confidence: Confidence = 0.95,
    ) -> Estimate {
        let rows = sampling(scores.len(), &weights, weight_kind, &ids)?;
        WeightedRoc::new(&scores, &defaulted, direction, &rows)?.robust_auc().estimate(confidence)?
    }
    /// The ranking of rows that have weights, or obligors that repeat.
    fn WeightedRoc.new(
        scores: Numbers, defaulted: Flags, direction: Direction = "higher_is_riskier",
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> Held<WeightedRoc> {
        let rows = sampling(scores.len(), &weights, weight_kind, &ids)?;
        WeightedRoc::new(&scores, &defaulted, direction, &rows)?.into()
    }
    /// The AUC as a plain number.
    fn WeightedRoc.auc(this: Held<WeightedRoc>) -> f64 { this.auc() }
    /// The AUC with its standard error by obligor, and its interval.
    fn WeightedRoc.auc_estimate(this: Held<WeightedRoc>, confidence: Confidence = 0.95) -> Estimate {
        this.robust_auc().estimate(confidence)?
    }
    /// Tests the AUC against a stated value; ½ is chance.
    fn WeightedRoc.auc_test(
        this: Held<WeightedRoc>, null: f64 = 0.5, alternative: Alternative = "greater",
    ) -> TestResult {
        this.robust_auc().test(null, alternative)?
    }
    /// Tests that the AUC equals that of an independent sample.
    fn WeightedRoc.compare(
        this: Held<WeightedRoc>, other: Held<WeightedRoc>, alternative: Alternative = "two_sided",
    ) -> TestResult {
        this.robust_auc().compare(&other.robust_auc(), alternative)?
    }
    /// The weighted Kolmogorov-Smirnov statistic.
    fn WeightedRoc.ks(this: Held<WeightedRoc>) -> f64 { this.ks() }
    /// The hit rate against the false alarm rate.
    fn WeightedRoc.roc_curve(this: Held<WeightedRoc>) -> Curve { this.roc_curve() }
    /// The hit rate against the share of everyone.
    fn WeightedRoc.cap_curve(this: Held<WeightedRoc>) -> Curve { this.cap_curve() }
    /// Tests that the AUCs of successive, independent samples have no trend.
    fn auc_trend(samples: Vec<Held<WeightedRoc>>, alternative: Alternative = "two_sided") -> TestResult {
        RobustAuc::trend(&samples.iter().map(|sample| sample.robust_auc()).collect::<Vec<_>>(), alternative)?
    }
    /// As `delong_paired`, allowing for weights and repeated obligors.
    fn delong_robust(
        first: Numbers, second: Numbers, defaulted: Flags, first_direction: Direction = "higher_is_riskier",
        second_direction: Direction = "higher_is_riskier",
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
        alternative: Alternative = "two_sided", confidence: Confidence = 0.95,
    ) -> Difference {
        let rows = sampling(first.len(), &weights, weight_kind, &ids)?;
        let (first, second) = ((&*first, first_direction), (&*second, second_direction));
        discrim::delong_robust(first, second, &defaulted, &rows, alternative, confidence)?
    }

    /// The Bayesian error rate at the population's `default_rate`, from a normal or kernel estimate of each
    /// class's scores (Basel Committee 2005, section III). It depends on their scale: give PDs as log-odds.
    fn smoothed_error_rate(
        scores: Numbers, defaulted: Flags, default_rate: Probability, density: Density,
        direction: Direction = "higher_is_riskier",
    ) -> f64 {
        discrim::smoothed_error_rate(&scores, &defaulted, direction, default_rate, density)?
    }
    /// Bamber's bound on the width of the AUC's normal interval, whatever the scores' distribution.
    quick auc_interval_width_bound(
        obligors: u64, defaults: u64, auc: Probability, confidence: Confidence = 0.95,
    ) -> f64 {
        discrim::auc_interval_width_bound(Counts::new(obligors, defaults)?, auc, confidence)?
    }
    /// DeLong's comparison of two models that score the same obligors: the first's AUC minus the second's.
    fn delong_paired(
        first: Numbers, second: Numbers, defaulted: Flags, first_direction: Direction = "higher_is_riskier",
        second_direction: Direction = "higher_is_riskier", alternative: Alternative = "two_sided",
        confidence: Confidence = 0.95,
    ) -> Difference {
        let (first, second) = ((&*first, first_direction), (&*second, second_direction));
        discrim::delong_paired(first, second, &defaulted, alternative, confidence)?
    }
    /// DeLong's comparison of two samples that share no obligor: the first's AUC minus the second's.
    fn delong_independent(
        first: Held<Roc>, second: Held<Roc>, alternative: Alternative = "two_sided",
        confidence: Confidence = 0.95,
    ) -> Difference {
        discrim::delong_independent(&first, &second, alternative, confidence)?
    }

    /// The entropy measures of a rating table (Basel Committee 2005, section III).
    fn entropy(obligors: Vec<u64>, defaults: Vec<u64>) -> Entropy {
        discrim::entropy(&counts(&obligors, &defaults)?)?
    }
    /// The information value, as the result's `divergence`, with each grade's weight of evidence.
    fn information_value(
        obligors: Vec<u64>, defaults: Vec<u64>, empty_bins: EmptyBins = "refuse",
    ) -> Evidence {
        discrim::information_value(&counts(&obligors, &defaults)?, empty_bins)?
    }
    /// Each grade's conditional PD and likelihood ratio, and whether it breaks the order (Van Essche 2025).
    fn grade_profile(
        obligors: Vec<u64>, defaults: Vec<u64>, direction: Direction = "higher_is_riskier",
    ) -> Vec<GradeRisk> {
        discrim::grade_profile(&counts(&obligors, &defaults)?, direction)?
    }

    /// Flags the obligors whose score equals `cutoff` or is riskier.
    fn Confusion.new(
        scores: Numbers, defaulted: Flags, cutoff: f64, direction: Direction = "higher_is_riskier",
    ) -> Confusion {
        Confusion::from_scores(&scores, &defaulted, direction, cutoff)?
    }
    /// From the (obligors, defaults) on either side of a cut-off.
    quick Confusion.from_counts(flagged: (u64, u64), passed: (u64, u64)) -> Confusion {
        Confusion::new(Counts::new(flagged.0, flagged.1)?, Counts::new(passed.0, passed.1)?)
    }
    /// The share of defaulters that are flagged: sensitivity, or recall.
    quick Confusion.hit_rate(this: Confusion) -> f64 { this.hit_rate()? }
    /// The share of non-defaulters that are flagged.
    quick Confusion.false_alarm_rate(this: Confusion) -> f64 { this.false_alarm_rate()? }
    /// The share of the flagged that default.
    quick Confusion.precision(this: Confusion) -> f64 { this.precision()? }
    /// The share of the passed that do not default.
    quick Confusion.negative_predictive_value(this: Confusion) -> f64 { this.negative_predictive_value()? }
    /// The share of right decisions.
    quick Confusion.accuracy(this: Confusion) -> f64 { this.accuracy()? }
    /// The harmonic mean of precision and hit rate.
    quick Confusion.f1(this: Confusion) -> f64 { this.f1()? }

    /// Counts the concordant and discordant pairs of two columns, for Kendall's τ and Somers' D.
    fn Concordance.new(x: Numbers, y: Numbers) -> Held<Concordance> { Concordance::new(&x, &y)?.into() }
    /// From counts with a row for each value of x and a column for each of y, both ascending.
    fn Concordance.from_table(table: Vec<Vec<u64>>) -> Held<Concordance> {
        Concordance::from_table(&table)?.into()
    }
    /// A measure of association as a plain number.
    fn Concordance.value(this: Held<Concordance>, measure: Association) -> f64 { this.value(measure)? }
    /// A measure of association with its standard error and interval.
    fn Concordance.estimate(
        this: Held<Concordance>, measure: Association, confidence: Confidence = 0.95,
    ) -> Estimate {
        this.estimate(measure, confidence)?
    }
    /// The association of `first` with `reference` minus that of `second`, on the same obligors.
    fn shadow_rating_difference(
        first: Numbers, second: Numbers, reference: Numbers, measure: Association,
        alternative: Alternative = "two_sided", confidence: Confidence = 0.95,
    ) -> Difference {
        discrim::shadow_rating_difference(&first, &second, &reference, measure, alternative, confidence)?
    }
}
