//! `credit_validation.core`: what the other modules share.

use credit_validation::classical::{self, Continuity, RankMethod};
use credit_validation::ranks::Association;
use credit_validation::regression::{BlockDesign, Coefficients, Dispersion, Logistic, LogisticFit};
use credit_validation::sampling::{Mean, WeightKind};
use credit_validation::woe::EmptyBins;
use credit_validation::{
    Alternative, Confidence, Counts, Curve, Direction, Estimate, Significance, TestResult, Weighting,
};

use super::sampling;
use crate::call::{Columns, Ids, Numbers, methods, results, words};

words!(
    Alternative,
    Association,
    BlockDesign,
    Continuity,
    Direction,
    Dispersion,
    EmptyBins,
    RankMethod,
    Weighting
);
words!(WeightKind);
results!(Coefficients, Counts, Curve, LogisticFit, Mean, TestResult);

methods! {
    /// Whether the p-value is at most `significance`.
    quick TestResult.rejects(this: TestResult, significance: Significance = 0.05) -> bool {
        this.rejects(significance)
    }
    /// The default rate.
    quick Counts.rate(this: Counts) -> f64 { this.rate()? }
    /// The area under the curve.
    fn Curve.area(this: Curve) -> f64 { this.area() }
    /// The curve with at most so many points, for a chart.
    fn Curve.thinned(this: Curve, points: usize) -> Curve { this.thinned(points) }

    /// The standard error of each coefficient.
    quick Coefficients.std_errors(this: Coefficients) -> Vec<f64> { this.std_errors() }
    /// One coefficient, with its standard error and interval.
    quick Coefficients.estimate(this: Coefficients, name: String, confidence: Confidence = 0.95) -> Estimate {
        this.estimate(&name, confidence)?
    }
    /// Tests that one coefficient equals `null`.
    quick Coefficients.test(
        this: Coefficients, name: String, null: f64 = 0.0, alternative: Alternative = "two_sided",
    ) -> TestResult {
        this.test(&name, null, alternative)?
    }

    /// Student's test that `values` have the given mean.
    fn t_test(values: Numbers, mean: f64, alternative: Alternative = "two_sided") -> TestResult {
        classical::t_test(&values, mean, alternative)?
    }
    /// Welch's test that two samples have the same mean. "greater" means that the first is larger.
    fn welch(first: Numbers, second: Numbers, alternative: Alternative = "two_sided") -> TestResult {
        classical::welch(&first, &second, alternative)?
    }
    /// The Mann-Whitney test of two samples. "greater" means that the first is larger.
    fn mann_whitney(
        first: Numbers, second: Numbers, alternative: Alternative = "two_sided", method: RankMethod = "auto",
    ) -> TestResult {
        classical::mann_whitney(&first, &second, alternative, method)?
    }
    /// Tests that two groups, each given as (obligors, defaults), have the same default rate.
    quick two_proportions(
        first: (u64, u64), second: (u64, u64), alternative: Alternative = "two_sided",
        continuity: Continuity = "uncorrected",
    ) -> TestResult {
        let (first, second) = (Counts::new(first.0, first.1)?, Counts::new(second.0, second.1)?);
        classical::two_proportions(first, second, alternative, continuity)?
    }

    /// Fits a logistic regression to a target of 0 and 1, or of fractions.
    fn logistic_regression(
        predictors: Columns, target: Numbers, intercept: bool = True, weights: Option<Numbers> = None,
        offset: Option<Numbers> = None, dispersion: Dispersion = "binomial",
    ) -> LogisticFit {
        let design = predictors.design(intercept, target.len())?;
        let model = Logistic::new(&design, &target).dispersion(dispersion);
        let model = weights.as_deref().into_iter().fold(model, Logistic::weights);
        offset.as_deref().into_iter().fold(model, Logistic::offset).fit()?
    }
    /// The probability for each row, without any offset.
    fn LogisticFit.predict(this: LogisticFit, predictors: Columns) -> Vec<f64> {
        this.predict(&predictors.matching(&this.coefficients)?)?
    }

    /// The weighted mean, with its standard error by obligor. `ids` says which rows belong to one obligor.
    fn mean(
        values: Numbers,
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> Mean {
        sampling(values.len(), &weights, weight_kind, &ids)?.mean(&values)?
    }
    /// This figure less that of an independent sample.
    quick Mean.minus(this: Mean, other: Mean) -> Mean { this.minus(&other) }
    /// The figure with Student's interval.
    quick Mean.estimate(this: Mean, confidence: Confidence = 0.95) -> Estimate {
        this.estimate("mean", confidence)?
    }
    /// Student's test that the figure is `null`.
    quick Mean.test(this: Mean, null: f64 = 0.0, alternative: Alternative = "two_sided") -> TestResult {
        this.test("the mean", null, alternative)?
    }
}
