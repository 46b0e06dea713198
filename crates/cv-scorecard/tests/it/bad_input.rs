//! Every public function gives an error or finite numbers, whatever it is fed.

use cv_core::Direction::{HigherIsRiskier, HigherIsSafer};
use cv_core::Error;
use cv_core::regression::Factor;
use cv_core::woe::EmptyBins;
use cv_scorecard::Values::{Categories, Numbers};
use cv_scorecard::*;
use cv_testkit::{awkward_columns, fails, finite_or_error};

use crate::{CODINGS, coded, factor, loans, p, unlimited};

const Y: [bool; 6] = [true, false, false, true, false, true];
const X: [f64; 6] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
const VALUES: [f64; 8] = [f64::NAN, f64::INFINITY, f64::MIN, f64::MAX, -1.0, 0.0, 5e-324, 1.0];

#[test]
fn awkward_columns_are_binned_or_refused() {
    let trends = [Trend::Monotonic, Trend::Decreasing, Trend::UShaped, Trend::InvertedU];
    let smoothed = unlimited().empty_bins(EmptyBins::Add(0.5)).special_values(&[0.5]);
    let options = trends.map(|trend| smoothed.clone().trend(trend).merging(Merging::Significant));
    let limits = [0, u64::MAX].map(|count| [unlimited().min_rows(count), unlimited().min_defaults(count)]);
    let others = [Binning::default(), smoothed.max_bins(2), unlimited().cuts(&[0.3])];
    for binning in options.into_iter().chain(others).chain(limits.into_iter().flatten()) {
        for x in awkward_columns() {
            let bins = binning.fit(Numbers(&x), &Y[..x.len()]);
            finite_or_error(bins.as_ref());
            finite_or_error(binning.spline_test(&x, &Y[..x.len()]));
            for other in awkward_columns() {
                let means = binning.fit_continuous(Numbers(&x), &other);
                finite_or_error(means.as_ref());
                finite_or_error(binning.u_shape_test(&x, &other));
                finite_or_error(means.and_then(|means| means.means(Numbers(&other), Unseen::Neutral)));
                finite_or_error(bins.clone().and_then(|bins| bins.woe(Numbers(&other), Unseen::Riskiest)));
            }
        }
    }
    for value in VALUES {
        for binning in [
            unlimited().cuts(&[value]),
            unlimited().special_values(&[value]),
            unlimited().trend(Trend::UShaped).turning_point(value),
            unlimited().special_values(&[1.0]).empty_bins(EmptyBins::Add(value)),
        ] {
            finite_or_error(binning.fit(Numbers(&X), &Y));
            finite_or_error(binning.u_shape_test(&X, &Y));
            finite_or_error(binning.spline_test(&X, &Y));
        }
    }
}

#[test]
fn binning_names_the_cause() {
    let fit = |binning: Binning| binning.fit(Numbers(&X), &Y);
    fails(unlimited().fit(Numbers(&[1.0, f64::INFINITY]), &Y[..2]), "values[1] is inf");
    fails(unlimited().fit(Numbers(&X), &Y[..2]), "defaulted has 2 values, but values has 6");
    fails(unlimited().fit(Numbers(&[]), &[]), "too few rows");
    fails(unlimited().fit(Numbers(&X), &[false; 6]), "no defaults");
    fails(unlimited().fit_continuous(Numbers(&X[..1]), &[f64::NAN]), "target[0] is NaN");
    fails(fit(unlimited().max_bins(0)), "max_bins is 0");
    fails(fit(unlimited().turning_point(3.0)), "has no turning point");
    fails(fit(Binning::default().trend(Trend::UShaped)), "no point has on each side 30 rows");
    fails(fit(unlimited().cuts(&[3.0, 3.0])), "must rise");
    fails(fit(unlimited().cuts(&[3.0, 9.0])), "the range >= 9 has no rows");
    fails(unlimited().u_shape_test(&X, &Y), "has no turning point");

    let (names, twice) = (["a", "b"].map(String::from), ["a", "a"].map(String::from));
    fails(unlimited().fit(Categories(&names, &[0, 2]), &Y[..2]), "2 at index 1 is none of 2 categories");
    fails(unlimited().fit(Categories(&twice, &[0, 1]), &Y[..2]), "\"a\" occurs twice");
    fails(unlimited().cuts(&[1.0]).fit(Categories(&names, &[0, 1]), &Y[..2]), "cannot be cut");
    let bins = fit(unlimited()).unwrap();
    fails(bins.partition().count(Categories(&names, &[0])), "fitted to numbers");
    fails(bins.partition().count_defaults(Numbers(&X), &[]), "defaulted has 0 values");
    fails(bins.partition().factor("x", Numbers(&[f64::INFINITY])), "values[0]");
}

#[test]
fn regressions_name_the_columns() {
    let halves = |name| factor(name, [0, 0, 0, 1, 1, 1]);
    for specification in CODINGS.map(coded) {
        let fit = |factors: &[Factor]| specification.fit(factors, &Y);
        assert!(matches!(
            fit(&[halves("a"), halves("b")]),
            Err(Error::Collinear { columns }) if columns.len() == 2 && columns[1].starts_with('b')
        ));
        fails(
            fit(&["a", "b", "c", "d", "e", "f"].map(halves)),
            "6 rows are too few for the columns intercept, a",
        );
        fails(fit(&[]), "too few factors");
        fails(fit(&[halves("a"), halves("a")]), "\"a\" occurs twice");
        fails(fit(&[factor("a", [0, 1])]), "a has 2 rows, but the sample has 6");
        fails(fit(&[factor("a", [1; 6])]), "a has only one level with rows");
        fails(fit(&[Factor::new("a", vec!["x".into(); 2], vec![0; 6]).unwrap()]), "\"x\" occurs twice");
        fails(specification.fit(&[halves("a")], &[true; 6]), "no non-defaults");
        fails(specification.fit(&[factor("a", [])], &[]), "too few rows");
    }
    let (x, y) = ([factor("x", [1, 1, 1, 0, 0, 0])], [false, false, false, true, false, true]);
    fails(coded(Coding::Dummy).fit(&x, &y), "separated by x=1");
    fails(coded(Coding::Woe).fit(&x, &y), "level 1 of x has no defaults");
    fails(coded(Coding::Woe).empty_bins(EmptyBins::Add(0.5)).fit(&x, &y), "separated by x");
    let y: Vec<bool> = (0..1002).map(|row| row % 2 == 0).collect();
    fails(coded(Coding::Dummy).fit(&[factor("id", (0..1002).map(|row| row / 2))], &y), "the limit is 500");

    let blocks =
        |blocks: &[&[Factor]]| Specification::default().fit_blocks(blocks, &Y, BlockDesign::Ensemble);
    fails(blocks(&[&[halves("a")]]), "too few blocks");
    fails(blocks(&[&[halves("a")], &[]]), "index 1 has no factors");
    fails(blocks(&[&[halves("a")], &[halves("a")]]), "occurs twice");
    fails(blocks(&[&[halves("a")], &[halves("b")]]), "collinear columns: block_1, block_2");
}

#[test]
fn scoring_names_the_cause() {
    let model = Specification::default().fit(&[factor("a", [0, 0, 0, 1, 1, 1])], &Y).unwrap();
    let card = Scorecard::new(&model, Scale::new(0.0, 1.0).unwrap(), Rounding::Exact).unwrap();
    for (factors, words) in [
        (vec![], "too few factors"),
        (vec![factor("b", [0])], "none is called a"),
        (vec![factor("a", [0, 2])], "2, at index 1 of a, was not in the fit"),
        (vec![factor("b", [0]), factor("a", [0, 1])], "a has 2 rows"),
    ] {
        fails(model.pds(&factors, Unseen::Refuse), words);
        fails(model.log_odds(&factors, Unseen::Refuse), words);
        fails(card.scores(&factors, Unseen::Refuse), words);
    }
    fails(card.scale().score(p(0.0)), "pd is 0.0");
    for (a, b) in VALUES.into_iter().flat_map(|a| VALUES.map(|b| (a, b))) {
        let scales = VALUES.map(|c| Scale::doubling(a, b, c)).into_iter().chain([Scale::new(a, b)]);
        for scale in scales.flatten() {
            finite_or_error(scale.score(p(1e-300)));
            finite_or_error(scale.pd(b));
            finite_or_error(Scorecard::new(&model, scale, Rounding::Whole));
        }
    }
    let none = Stepwise::default().select(&[factor("a", [0; 6])], &Y).unwrap().model;
    fails(Scorecard::new(&none, card.scale(), Rounding::Exact), "too few factors");
}

#[test]
fn selection_names_the_cause() {
    let a = [factor("a", [0, 0, 0, 1, 1, 1])];
    for pds in awkward_columns() {
        finite_or_error(marginal_information(&a[0], &pds, &Y, EmptyBins::Refuse));
    }
    fails(marginal_information(&a[0], &[0.0; 6], &Y, EmptyBins::Refuse), "pds[0] is 0.0");
    fails(marginal_information(&a[0], &[0.5; 6], &[false; 6], EmptyBins::Refuse), "no defaults");
    fails(Stepwise::default().select(&[], &Y), "too few factors");
    fails(Stepwise::default().select(&a, &Y[..5]), "a has 6 rows");
    fails(Stepwise::default().min_information(f64::NAN).select(&a, &Y), "min_information is NaN");
    fails(Stepwise::default().max_factors(0).select(&a, &Y), "max_factors is 0");
    let negative = Specification::default().empty_bins(EmptyBins::Add(-1.0));
    fails(Stepwise::default().specification(negative).select(&a, &Y), "added to empty bins");
}

#[test]
fn cross_validation_names_the_fold() {
    fails(Folds::stratified(&Y, 1, 0), "too few folds");
    fails(Folds::stratified(&Y, usize::MAX, 0), "too few defaults");
    fails(Folds::stated(&Y, &[0, 1]), "folds has 2 values");
    fails(Folds::stated(&Y, &[0, 0, 0, 0, 0, usize::MAX]), "too many folds");
    fails(Folds::stated(&Y, &[0, 1, 1, 0, 0, 0]), "fold 1 has no defaults");
    let folds = Folds::stratified(&Y, 2, 0).unwrap();
    fails(folds.validate_with(|_, _| Ok(vec![0.5])), "with fold 0 left out, pds has 1 values");
    fails(folds.validate_with(|_, rows| Ok(vec![f64::NAN; rows.len()])), "pds[0] is NaN");
    fails(folds.validate(&[], Specification::default(), Unseen::Refuse), "too few factors");
    fails(folds.validate(&loans().0, Specification::default(), Unseen::Refuse), "has 900 rows");
}

#[test]
fn third_party_support_names_the_cause() {
    let fit = |own: &[f64], other: &[f64], direction| {
        ThirdPartySupport::fit(own, other, &Y, direction, Stronger::ByScore)
    };
    let model = fit(&X, &[2.0, 1.0, 3.0, 5.0, 4.0, 6.0], HigherIsRiskier).unwrap();
    for (own, other) in
        awkward_columns().iter().flat_map(|a| awkward_columns().into_iter().map(move |b| (a, b)))
    {
        finite_or_error(fit(own, &other, HigherIsSafer));
        finite_or_error(fit(own, &other, HigherIsRiskier));
        finite_or_error(model.pds(own, &other));
    }
    fails(fit(&X, &X, HigherIsSafer), "the defaults contradict that higher is safer in the score own");
    fails(fit(&X, &[1.0; 6], HigherIsRiskier), "collinear columns: intercept, third_party");
    fails(fit(&X, &Y.map(f64::from), HigherIsRiskier), "separated by third_party");
    fails(model.pds(&X, &[1.0]), "third_party has 1 values");
}
