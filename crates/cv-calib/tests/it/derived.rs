//! Values that follow from a definition, and invariants on random input.

use cv_calib::*;

use cv_core::regression::logit;
use cv_core::{Alternative, Confidence, DegreesOfFreedom, Grade};
use cv_testkit::{close, fails, printed, relative, seeded};
use proptest::prelude::*;

use crate::{counts, pd, rho};

fn loans(grades: &[Grade]) -> (Vec<f64>, Vec<bool>) {
    grades
        .iter()
        .flat_map(|g| (0..g.counts.obligors()).map(|i| (g.pd.get(), i < g.counts.defaults())))
        .unzip()
}

#[test]
fn equal_pds_stay_in_one_group() {
    let (pds, defaults) = loans(&Grade::from_columns(&[100; 3], &[2, 4, 25], &[0.01, 0.05, 0.2]).unwrap());
    let groups = quantile_groups(&pds, &defaults, 10).unwrap();
    for (sample, df) in [(SampleRole::Validation, 3.0), (SampleRole::Development, 1.0)] {
        let test = hosmer_lemeshow(&groups, sample).unwrap();
        printed(test.statistic, "2.78313");
        assert_eq!(test.df, Some(DegreesOfFreedom::One(df)));
    }
}

#[test]
fn large_shapes_and_both_two_sided_methods() {
    close(jeffreys(counts(4_000_000, 2_000_000), pd(0.5), Alternative::Greater).unwrap().p_value, 0.5, 1e-12);
    for (method, figure) in [(TwoSided::LeastLikelihood, "0.03466"), (TwoSided::Doubling, "0.03250")] {
        let test = binomial_two_sided(counts(200, 1), pd(0.03), method).unwrap();
        printed(test.p_value, figure);
        assert!(test.method.contains(&method.to_string()));
    }
}

#[test]
fn the_adjusted_hosmer_lemeshow_test_agrees_with_enumeration() {
    let grades = Grade::from_columns(&[40, 25], &[2, 8], &[0.01, 0.2]).unwrap();
    let square = |defaults: u32, n: f64, pd: f64| {
        (f64::from(defaults) - n * pd).max(0.0).powi(2) / (n * pd * (1.0 - pd))
    };
    let chance = |defaults: u32, n: f64, pd: f64| {
        let ways: f64 = (0..defaults).map(f64::from).map(|i| (n - i) / (i + 1.0)).product();
        ways * pd.powf(defaults.into()) * (1.0 - pd).powf(n - f64::from(defaults))
    };
    let statistic = |(a, b)| square(a, 40.0, 0.01) + square(b, 25.0, 0.2);
    let outcomes = (0..=40).flat_map(|a| (0..=25).map(move |b| (a, b)));
    let tail = outcomes.filter(|&outcome| statistic(outcome) >= statistic((2, 8)));
    let test = underestimation_hosmer_lemeshow(&grades, NullDistribution::Adjusted).unwrap();
    relative(test.statistic, statistic((2, 8)), 1e-14);
    relative(test.p_value, tail.map(|(a, b)| chance(a, 40.0, 0.01) * chance(b, 25.0, 0.2)).sum(), 1e-11);
}

/// The mixture has mean k/2 and variance 5k/4, and is near normal at k = 2,000.
#[test]
fn very_many_grades_take_the_mixture() {
    let defaults: Vec<u64> = (0..2000).map(|i| if i < 1000 { 55 } else { 40 }).collect();
    let grades = Grade::from_columns(&[100; 2000], &defaults, &[0.5; 2000]).unwrap();
    let test = underestimation_hosmer_lemeshow(&grades, NullDistribution::Adjusted).unwrap();
    assert!(test.statistic == 1000.0 && test.method.contains("mixture"));
    // Edgeworth's first term: the third cumulant is 11k/2.
    let skewness = 5.5 * 2000.0 / 2500_f64.powf(1.5);
    close(test.p_value, 0.5 - skewness / (6.0 * std::f64::consts::TAU.sqrt()), 1e-5);
}

#[test]
fn a_finite_portfolio_adds_binomial_noise() {
    let mean = CentralTendency::new(pd(0.02), rho(0.0), 4).obligors(100);
    close(mean.std_error().unwrap(), (0.02 * 0.98 / 400.0_f64).sqrt(), 1e-15);
}

#[test]
fn correlation_caps_the_power() {
    let power = Power::new(GradeTest::CorrelatedBinomial(rho(0.12)), pd(0.01));
    fails(power.sample_size(pd(0.02), pd(0.8)), "no number of obligors");
    let needed = power.sample_size(pd(0.1), pd(0.8)).unwrap();
    assert!((1..=needed).all(|n| (power.at(n, pd(0.1)).unwrap() >= 0.8) == (n == needed)));
}

fn scale() -> impl Strategy<Value = Vec<Grade>> {
    let grade = |(n, share, p): (u64, f64, f64)| Grade::new(counts(n, 1 + (share * n as f64) as u64), pd(p));
    prop::collection::vec((10..200_u64, 0.0..0.5, 0.001..0.45).prop_map(grade), 2..8)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn loans_and_counts_agree(grades in scale()) {
        let (pds, defaults) = loans(&grades);
        let (a, b) = (Brier::from_loans(&pds, &defaults).unwrap(), Brier::from_grades(&grades).unwrap());
        let parts = brier_decomposition(&grades).unwrap();
        close(a.score(), b.score(), 1e-15);
        close(a.score(), parts.reliability - parts.resolution + parts.uncertainty, 1e-15);
        let z = |brier: Brier| brier.spiegelhalter(Alternative::Greater).unwrap().statistic;
        close(z(a), z(b), 1e-12);
        let line = CalibrationLine::from_grades(&grades, Confidence::default()).unwrap();
        relative(CalibrationLine::from_loans(&pds, &defaults, Confidence::default()).unwrap().slope.std_error, line.slope.std_error, 1e-7);
    }

    #[test]
    fn a_shifted_scale_meets_its_target(grades in scale(), target in 0.001..0.9) {
        let (pds, weights): (Vec<f64>, Vec<f64>) = grades.iter().map(|g| (g.pd.get(), g.counts.obligors() as f64)).unzip();
        let moved = rescale(&pds, &weights, pd(target), Rescaling::LogOddsShift).unwrap();
        relative(moved.iter().zip(&weights).map(|(p, w)| p * w).sum::<f64>() / weights.iter().sum::<f64>(), target, 1e-13);
        close(logit(moved[1]) - logit(moved[0]), logit(pds[1]) - logit(pds[0]), 1e-10);
    }

    #[test]
    fn exact_tests_hold_their_size(n in 20..5000_u64, p in 0.001..0.2, r in 0.0..0.3) {
        let power = Power::new(GradeTest::CorrelatedBinomial(rho(r)), pd(p));
        prop_assert!(power.size(n).unwrap() <= 0.05);
        close(power.at(n, power.detectable_pd(n, pd(0.8)).unwrap()).unwrap(), 0.8, 1e-9);
    }
}

#[test]
fn brier_scores_by_group_by_hand() {
    // One long run of a single group, then the two in turn.
    let groups: Vec<u16> = (0..2000).map(|i| u16::from(i >= 1000 && i % 2 == 1)).collect();
    let defaults: Vec<bool> = groups.iter().map(|&group| group == 1).collect();
    let briers = Brier::by_group(&[0.25; 2000], &defaults, &groups).unwrap();
    assert_eq!(briers.into_iter().map(|brier| brier.unwrap().score()).collect::<Vec<_>>(), [0.0625, 0.5625]);
}

#[test]
fn one_red_period_has_the_stated_chance_of_red() {
    let lights = TrafficLights::default().chances([0.4, 0.3, 0.2, 0.1]).unwrap();
    close(lights.test(&[Grade::new(counts(1000, 50), pd(0.01))]).unwrap().p_value, 0.1, 1e-15);
}
