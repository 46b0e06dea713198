//! `credit_validation.scorecard`. Its estimators for scikit-learn call these functions.

use credit_validation::regression::Factor;
use credit_validation::sampling::WeightKind;
use credit_validation::scorecard::{self, *};
use credit_validation::woe::EmptyBins;
use credit_validation::{Direction, Probability, Significance};

use super::sampling;
use crate::call::{Factors, Flags, Held, Ids, Named, Numbers, RawValues, methods, results, words};

words!(Coding, Criterion, Merging, Rounding, Stronger, Trend, Unseen);
results!(Bins, MeanBins, Model, Partition, Scale, Scorecard, ThirdPartySupport);

/// The crate's `Binning`, whose name Python gives to the estimator.
pub struct BinningRules(Binning);

fn specification(coding: Coding, empty_bins: EmptyBins) -> Specification {
    Specification::default().coding(coding).empty_bins(empty_bins)
}

methods! {
    /// The rules for binning one risk factor (Djurovic 2025, §9.18 and §9.19). `significance` applies to
    /// merging="significant", and `turning_point` to a U shape. With `cuts`, nothing is merged. Each of the
    /// `special_values` gets a bin of its own, and so do missing values.
    fn BinningRules.new(
        merging: Merging = "isotonic", significance: Significance = 0.05, trend: Trend = "monotonic",
        turning_point: Option<f64> = None, min_share: Probability = 0.05, min_rows: u64 = 30,
        min_default_share: Probability = 0.01, min_defaults: u64 = 1, max_bins: usize = 10,
        cuts: Option<Numbers> = None, special_values: Numbers = (), empty_bins: EmptyBins = "refuse",
    ) -> Held<BinningRules> {
        let rules = Binning::default().merging(merging).significance(significance).trend(trend);
        let rules = rules.min_share(min_share).min_rows(min_rows).max_bins(max_bins).empty_bins(empty_bins);
        let rules = rules.min_default_share(min_default_share).min_defaults(min_defaults);
        let rules = rules.special_values(&special_values);
        let rules = turning_point.into_iter().fold(rules, Binning::turning_point);
        BinningRules(cuts.as_deref().into_iter().fold(rules, Binning::cuts)).into()
    }
    /// Bins numbers or categories against defaults.
    fn BinningRules.fit(this: Held<BinningRules>, values: RawValues, defaulted: Flags) -> Bins {
        this.0.fit(values.get(), &defaulted)?
    }
    /// As `fit`, on weighted rows.
    fn BinningRules.fit_weighted(
        this: Held<BinningRules>, values: RawValues, defaulted: Flags, weights: Numbers,
        weight_kind: WeightKind = "sampling",
    ) -> WeightedBins {
        let weights = Some(weights);
        let rows = sampling(defaulted.len(), &weights, weight_kind, &None)?;
        this.0.fit_weighted(values.get(), &defaulted, &rows)?
    }
    /// A factor's AUC and information value when each of so many folds is judged by bins fitted to the
    /// others.
    fn BinningRules.hold_out(
        this: Held<BinningRules>, values: RawValues, defaulted: Flags, folds: u8 = 5,
        weights: Option<Numbers> = None, weight_kind: WeightKind = "sampling", ids: Option<Ids> = None,
    ) -> HeldOut {
        let rows = sampling(defaulted.len(), &weights, weight_kind, &ids)?;
        this.0.fit_and_hold_out(values.get(), &defaulted, &rows, &rows.folds(folds, &defaulted)?)?.1?
    }
    /// Bins numbers or categories against a continuous target, such as LGD.
    fn BinningRules.fit_continuous(this: Held<BinningRules>, values: RawValues, target: Numbers) -> MeanBins {
        this.0.fit_continuous(values.get(), &target)?
    }
    /// Looks for a turning point with B-splines (Djurovic 2025, §9.18).
    fn BinningRules.spline_test(this: Held<BinningRules>, values: Numbers, defaulted: Flags) -> SplineTest {
        this.0.spline_test(&values, &defaulted)?
    }
    /// Tests for the U shape that `trend` states, by a rank trend on each side of the turning point.
    fn BinningRules.u_shape_test(this: Held<BinningRules>, values: Numbers, target: Numbers) -> UShape {
        this.0.u_shape_test(&values, &target)?
    }
    /// The fitted weight of evidence of each row of a sample.
    fn Bins.woe(this: Bins, values: RawValues, unseen: Unseen = "refuse") -> Vec<f64> {
        this.woe(values.get(), unseen)?
    }
    /// The bins as JSON, from which every number reads back exactly.
    fn Bins.to_json(this: Bins) -> String { this.to_json()? }
    /// Opens what `to_json` wrote.
    fn Bins.from_json(json: String) -> Bins { Bins::from_json(&json)? }
    /// The fitted mean of each row of a sample.
    fn MeanBins.means(this: MeanBins, values: RawValues, unseen: Unseen = "refuse") -> Vec<f64> {
        this.means(values.get(), unseen)?
    }
    /// The bins as JSON, from which every number reads back exactly.
    fn MeanBins.to_json(this: MeanBins) -> String { this.to_json()? }
    /// Opens what `to_json` wrote.
    fn MeanBins.from_json(json: String) -> MeanBins { MeanBins::from_json(&json)? }
    /// The rows of a sample in each bin, and with each unseen value.
    fn Partition.count(this: Partition, values: RawValues) -> Occupancy<u64> { this.count(values.get())? }
    /// Each row's bin. It stands for a column wherever a function takes factors.
    fn Partition.factor(this: Partition, values: RawValues) -> Held<Factor> {
        this.factor("factor", values.get())?.into()
    }
    /// Each row's label.
    fn Factor.labels(this: Held<Factor>) -> Vec<String> {
        this.codes().iter().map(|&code| this.levels()[code].clone()).collect()
    }

    /// Fits a logistic model to binned or categorical factors.
    fn fit_model(
        factors: Factors, defaulted: Flags, coding: Coding = "woe", empty_bins: EmptyBins = "refuse",
    ) -> Model {
        specification(coding, empty_bins).fit(&factors, &defaulted)?
    }
    /// Each row's log-odds of default. Factors are found by name, and levels by label.
    fn Model.log_odds(this: Model, factors: Factors, unseen: Unseen = "refuse") -> Vec<f64> {
        this.log_odds(&factors, unseen)?
    }
    /// Each row's PD.
    fn Model.pds(this: Model, factors: Factors, unseen: Unseen = "refuse") -> Vec<f64> {
        this.pds(&factors, unseen)?
    }
    /// Fits blocks of factors in the order given (Djurovic 2025, §8).
    fn fit_blocks(
        blocks: Vec<Factors>, defaulted: Flags, design: BlockDesign, coding: Coding = "woe",
        empty_bins: EmptyBins = "refuse",
    ) -> BlockModel {
        specification(coding, empty_bins).fit_blocks(&blocks, &defaulted, design)?
    }
    /// Selects factors step by step (Djurovic 2025, §9.23).
    fn stepwise(
        candidates: Factors, defaulted: Flags, criterion: Criterion = "marginal_information",
        min_information: f64 = 0.02, significance: Significance = 0.05, max_factors: Option<usize> = None,
        coding: Coding = "woe", empty_bins: EmptyBins = "refuse",
    ) -> Selection {
        let search = Stepwise::default().criterion(criterion).min_information(min_information);
        let search = search.significance(significance).specification(specification(coding, empty_bins));
        max_factors.into_iter().fold(search, Stepwise::max_factors).select(&candidates, &defaulted)?
    }
    /// For each factor, the information that a model's PDs miss (Djurovic 2025, §9.23).
    fn marginal_information(
        factors: Factors, pds: Numbers, defaulted: Flags, empty_bins: EmptyBins = "refuse",
    ) -> Vec<MarginalInformation> {
        let measure = |factor| scorecard::marginal_information(factor, &pds, &defaulted, empty_bins);
        factors.iter().map(measure).collect::<Result<_, _>>()?
    }
    /// Cross-validates a model of given factors, in so many stratified folds or in those that `fold_of_row`
    /// numbers from 0. Bins that were chosen on all rows flatter the result.
    fn cross_validate(
        factors: Factors, defaulted: Flags, folds: usize = 5, seed: u64 = 1,
        fold_of_row: Option<Vec<usize>> = None, coding: Coding = "woe", empty_bins: EmptyBins = "refuse",
        unseen: Unseen = "refuse",
    ) -> CrossValidation {
        let folds = match fold_of_row {
            Some(stated) => Folds::stated(&defaulted, &stated)?,
            None => Folds::stratified(&defaulted, folds, seed)?,
        };
        folds.validate(&factors, specification(coding, empty_bins), unseen)?
    }

    /// The scale with the score `offset` at even odds, and `factor` points for each unit of log-odds.
    quick Scale.new(offset: f64, factor: f64) -> Scale { Scale::new(offset, factor)? }
    /// The scale that gives `score` at `odds` non-defaults to one default (Djurovic 2025, §9.24).
    quick Scale.doubling(score: f64, odds: f64, points_to_double: f64) -> Scale {
        Scale::doubling(score, odds, points_to_double)?
    }
    /// The score of a PD.
    quick Scale.score(this: Scale, pd: Probability) -> f64 { this.score(pd)? }
    /// The PD of a score.
    quick Scale.pd(this: Scale, score: f64) -> f64 { this.pd(score)?.get() }
    /// Turns a model into points.
    fn Scorecard.new(model: Model, scale: Scale, rounding: Rounding = "exact") -> Scorecard {
        Scorecard::new(&model, scale, rounding)?
    }
    /// Each row's sum of points.
    fn Scorecard.scores(this: Scorecard, factors: Factors, unseen: Unseen = "refuse") -> Vec<f64> {
        this.scores(&factors, unseen)?
    }
    /// A SQL expression for the score. `partitions` maps each factor's name to the `partition` of its bins.
    /// With unseen="refuse", a value that the fit never saw makes the score NULL.
    fn Scorecard.to_sql(this: Scorecard, partitions: Named<Partition>, unseen: Unseen = "refuse") -> String {
        let partitions: Vec<_> = partitions.0.iter().map(|(name, bins)| (name.as_str(), bins)).collect();
        this.to_sql(&partitions, unseen)?
    }
    /// The scorecard as JSON. It knows levels by their labels, so save the bins beside it.
    fn Scorecard.to_json(this: Scorecard) -> String { this.to_json()? }
    /// Opens what `to_json` wrote.
    fn Scorecard.from_json(json: String) -> Scorecard { Scorecard::from_json(&json)? }

    /// Fits how far a third party's score supports or drags an obligor's own (Djurovic 2025, §9.12).
    fn ThirdPartySupport.fit(
        own: Numbers, third_party: Numbers, defaulted: Flags, direction: Direction, stronger: Stronger,
    ) -> ThirdPartySupport {
        ThirdPartySupport::fit(&own, &third_party, &defaulted, direction, stronger)?
    }
    /// Each obligor's PD with its third party's effect.
    fn ThirdPartySupport.pds(this: ThirdPartySupport, own: Numbers, third_party: Numbers) -> Vec<f64> {
        this.pds(&own, &third_party)?
    }
}
