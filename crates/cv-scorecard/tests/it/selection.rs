//! Marginal information and stepwise selection.

use cv_core::regression::Factor;
use cv_core::simulate::Stream;
use cv_core::woe::EmptyBins;
use cv_core::{DegreesOfFreedom, Significance};
use cv_scorecard::Values::Numbers;
use cv_scorecard::*;
use cv_testkit::{Csv, close, paper_data, printed, relative};

use crate::{all_printed, coded, expand, factor, loans, option, oracle, same_fit};

const CRITERIA: [Criterion; 3] =
    [Criterion::MarginalInformation, Criterion::LikelihoodRatio, Criterion::Wald];

/// From each level's non-defaults, defaults and expected defaults.
fn from_table(table: &[(usize, usize, f64)]) -> MarginalInformation {
    let group = |(level, &(good, bad, expected)): (usize, &(usize, usize, f64))| {
        ((level, expected / (good + bad) as f64), good + bad, bad)
    };
    let (rows, y) = expand(&table.iter().enumerate().map(group).collect::<Vec<_>>());
    let (codes, pds): (Vec<usize>, Vec<f64>) = rows.into_iter().unzip();
    marginal_information(&factor("x", codes), &pds, &y, EmptyBins::Refuse).unwrap()
}

fn names(selection: &Selection) -> Vec<&str> {
    selection.model.terms.iter().map(|term| &*term.name).collect()
}

#[test]
fn the_printed_table_of_djurovic_9_23() {
    let marginal = from_table(&[(78, 9, 24.71), (264, 80, 103.80), (328, 171, 150.40), (30, 40, 21.09)]);
    printed(marginal.value, "0.26110");
    all_printed(&marginal.bins.iter().map(|bin| bin.woe).collect::<Vec<_>>(), "1.31 0.35 -0.20 -1.13");
    all_printed(
        &marginal.bins.iter().map(|bin| bin.expected_woe).collect::<Vec<_>>(),
        "0.08 -0.01 -0.01 -0.01",
    );
}

#[test]
#[ignore = "needs CV_DATA"]
fn maturity_after_age_as_in_djurovic_9_23() {
    let data = Csv::read(paper_data("german_numeric.csv"));
    let (y, age, maturity) = (data.flags("default"), data.numbers("age"), data.numbers("maturity"));
    let bin = |x: &[f64], cuts: &[f64]| {
        let bins = Binning::default().cuts(cuts).fit(Numbers(x), &y).unwrap();
        bins.partition().factor("x", Numbers(x)).unwrap()
    };
    let (age, maturity) = ([bin(&age, &[26.0, 35.0])], bin(&maturity, &[8.0, 16.0, 43.0]));
    let pds = Specification::default().fit(&age, &y).unwrap().pds(&age, Unseen::Refuse).unwrap();
    let marginal = marginal_information(&maturity, &pds, &y, EmptyBins::Refuse).unwrap();
    let expected: Vec<f64> = marginal.bins.iter().map(|bin| bin.expected_defaults).collect();
    all_printed(&expected, "24.71 103.80 150.40 21.09");
    printed(marginal.value, "0.2611226");
}

/// Scallan 2011, "Class(ic) Scorecards", slide 21.
#[test]
fn the_marginal_test_of_scallan() {
    let marginal = from_table(&[
        (436, 174, 122.3),
        (178, 38, 31.4),
        (84, 17, 14.8),
        (263, 46, 45.9),
        (6240, 618, 678.6),
    ]);
    printed(marginal.value, "0.086");
    // The expected counts are printed to one decimal, which alone can move the statistic this far.
    close(marginal.test.statistic, 33.06, 0.09);
    printed(marginal.test.p_value, "1.2e-6");
    assert_eq!(marginal.test.df, Some(DegreesOfFreedom::One(4.0)));
}

#[test]
fn marginal_information_agrees_with_scipy() {
    let (factors, y) = loans();
    let pds =
        Specification::default().fit(&factors[1..2], &y).unwrap().pds(&factors, Unseen::Refuse).unwrap();
    for (case, i) in oracle().cases("marginal").iter().zip([0, 3, 5]) {
        let marginal = marginal_information(&factors[i], &pds, &y, EmptyBins::Refuse).unwrap();
        close(marginal.value, case.number("miv"), 1e-11);
        relative(marginal.test.statistic, case.number("statistic"), 1e-10);
        relative(marginal.test.p_value, case.number("p"), 1e-9);
    }
    close(marginal_information(&factors[1], &pds, &y, EmptyBins::Refuse).unwrap().value, 0.0, 1e-12);
}

#[test]
fn every_step_agrees_with_statsmodels() {
    let (factors, y) = loans();
    for case in oracle().cases("stepwise") {
        let search = Stepwise::default().criterion(option(&case, "criterion"));
        let selection = search.specification(coded(option(&case, "coding"))).select(&factors, &y).unwrap();
        assert_eq!(selection.steps.len(), case.cases("steps").len(), "{selection}");
        for (step, expected) in selection.steps.iter().zip(case.cases("steps")) {
            assert_eq!(step.factor, expected.count("factor").to_string());
            assert_eq!(step.action, option(&expected, "action"));
            close(step.test.statistic, expected.number("statistic"), 1e-7);
            relative(step.test.p_value, expected.number("p"), 1e-7);
            assert_eq!(step.marginal_information.is_some(), expected.0.get("miv").is_some());
            step.marginal_information.inspect(|&value| close(value, expected.number("miv"), 1e-10));
        }
        same_fit(&selection.model.fit, &case);
        assert_eq!(selection.left_out.len() + selection.model.terms.len(), factors.len());
        assert!(selection.left_out.iter().all(|left| !left.reason.is_empty()));
    }
}

#[test]
fn the_likelihood_ratio_removes_a_factor_that_others_explain() {
    // Risk is exactly additive in a and b, and their sum explains the most alone.
    let cells = [((0, 0), 1000, 100), ((0, 1), 1000, 500), ((1, 0), 1000, 250), ((1, 1), 1000, 750)];
    let (rows, y) = expand(&cells);
    let noisy = |(i, &(a, b)): (usize, &(usize, usize))| if i % 50 == 0 { 1 } else { a + b };
    let (a, b) = (factor("a", rows.iter().map(|row| row.0)), factor("b", rows.iter().map(|row| row.1)));
    let candidates = [a, b, factor("sum", rows.iter().enumerate().map(noisy))];
    let search =
        Stepwise::default().criterion(Criterion::LikelihoodRatio).specification(coded(Coding::Dummy));
    let selection = search.select(&candidates, &y).unwrap();
    assert_eq!(selection.steps[0].factor, "sum", "{selection}");
    assert!(selection.left_out[0].reason.starts_with("removed"), "{selection}");
    assert_eq!(selection.model.terms.len(), 2);
}

#[test]
fn limits_stop_the_search_and_every_other_candidate_has_a_reason() {
    let (mut factors, y) = loans();
    let copy = Factor::new("copy", factors[2].levels().to_vec(), factors[2].codes().to_vec()).unwrap();
    factors.extend([
        copy,
        factor("constant", vec![0; 900]),
        factor("leak", y.iter().map(|&flag| flag.into())),
    ]);
    let selection = Stepwise::default().criterion(Criterion::LikelihoodRatio).select(&factors, &y).unwrap();
    let reasons: Vec<&str> = selection.left_out.iter().rev().map(|left| &*left.reason).collect();
    assert!(reasons[0].contains("level 0 of leak has no defaults"));
    assert!(reasons[1].contains("constant has only one level"));
    assert_eq!(reasons[2], "collinear columns: 2, copy");

    assert_eq!(names(&Stepwise::default().max_factors(2).select(&factors, &y).unwrap()), ["2", "1"]);
    let strict = Significance::new(1e-100).unwrap();
    for search in [Stepwise::default().min_information(5.0), Stepwise::default().significance(strict)] {
        let model = search.select(&factors, &y).unwrap().model;
        let rate = y.iter().filter(|&&flag| flag).count() as f64 / 900.0;
        assert!(model.terms.is_empty());
        close(model.pds(&factors, Unseen::Refuse).unwrap()[899], rate, 1e-14);
    }
}

#[test]
fn the_stronger_factor_enters_first_when_p_values_underflow() {
    let (rows, y) = expand(&[
        ((0, 0), 20_000, 1000),
        ((1, 0), 20_000, 5000),
        ((0, 1), 20_000, 8000),
        ((1, 1), 20_000, 16_000),
    ]);
    let candidates =
        [factor("weak", rows.iter().map(|row| row.0)), factor("strong", rows.iter().map(|row| row.1))];
    for criterion in CRITERIA {
        let selection = Stepwise::default().criterion(criterion).select(&candidates, &y).unwrap();
        assert_eq!(names(&selection), ["strong", "weak"]);
        assert_eq!(selection.steps[1].test.p_value, 0.0);
    }
}

/// Under WoE coding the Wald statistic of ten levels of noise is χ² with 9 degrees of freedom, which
/// passes the 5% point of χ² with 1 with probability 0.92.
#[test]
fn only_the_wald_criterion_admits_noise_too_often() {
    let noise = [factor("noise", (0..1000).map(|row| row % 10))];
    for (criterion, size) in CRITERIA.into_iter().zip([0.05, 0.05, 0.92]) {
        let admits = |&seed: &u64| {
            let mut stream = Stream::new(seed, 0);
            let y: Vec<bool> = (0..1000).map(|_| stream.uniform() < 0.3).collect();
            !Stepwise::default().criterion(criterion).select(&noise, &y).unwrap().steps.is_empty()
        };
        let error = (size * (1.0 - size) / 500.0_f64).sqrt();
        close((0..500).filter(admits).count() as f64 / 500.0, size, 4.0 * error);
    }
}
