//! Every public function gives an error or finite numbers, whatever it is fed.

use cv_core::simulate::Simulation;
use cv_core::{Alternative, Counts, Direction, Probability};
use cv_ldp::*;
use cv_testkit::{awkward_columns, fails, finite_or_error};

use crate::{cohort, counts, level, model, panel};

const HUGE: u64 = Counts::MAX_OBLIGORS;
const LEVELS: [f64; 4] = [5e-324, 0.001, 0.99999, 1.0 - 1e-16];
const PDS: [f64; 6] = [0.0, 5e-324, 1e-12, 0.5, 1.0 - 1e-16, 1.0];

/// Valid data must give ordered numbers, not merely an error.
#[track_caller]
fn works(fit: Forrest) {
    for confidence in [0.001, 0.99999] {
        let interval = fit.interval(level(confidence)).unwrap();
        assert!(interval.contains(fit.estimate()) && interval.lower < interval.upper, "{fit:?} {interval}");
    }
    assert!(fit.ln_likelihood() <= 0.0);
    assert!(fit.curve(&PDS).unwrap().iter().all(|point| (0.0..=1.0).contains(&point.ratio)), "{fit:?}");
}

#[test]
fn histories_are_checked() {
    fails(Cohort::new(&[], 1), "too few obligors");
    fails(Cohort::new(&counts(&[0], &[0]), 1), "too few obligors");
    fails(Cohort::new(&counts(&[5], &[0]), 0), "too few years");
    fails(Cohort::new(&counts(&[5], &[0]), u64::MAX), "too many years");
    fails(Cohort::new(&counts(&[HUGE, 1], &[0, 0]), 1), "too many obligors");
    fails(Panel::new(&[]), "too few grades");
    fails(Panel::new(&[vec![]]), "too few years");
    fails(Panel::new(&[counts(&[1, 2], &[0, 0]), counts(&[1], &[0])]), "a later grade has 1");
    fails(Panel::new(&[counts(&[HUGE, 1], &[0, 0])]), "too many obligors");
}

#[test]
fn limits_are_named() {
    let cohort = cohort(&[100], &[1], 5);
    fails(pluto_tasche(&cohort, model(0.999, 0.0), level(0.9)), "rho is 0.999");
    fails(Forrest::of_cohort(&cohort, model(0.1, 0.999_999)), "theta is 0.999999");
    fails(portfolio_bound(&cohort, Dependence::NONE, level(1.0 - 1e-9)), "confidence");
    fails(benjamin_cathcart_ryan(&cohort, &[], Dependence::NONE, level(0.9)), "pds has 0 values");
}

#[test]
fn extreme_cohorts() {
    for (n, k) in [(1, 0), (1, 1), (2, 1), (HUGE, 0), (HUGE, 3)] {
        for dependence in [Dependence::NONE, model(5e-324, 0.0), model(0.99, -0.5), model(0.12, 0.9999)] {
            let cohort = cohort(&[n], &[k], 3);
            works(Forrest::of_cohort(&cohort, dependence).unwrap());
            let bounds =
                LEVELS.map(|confidence| portfolio_bound(&cohort, dependence, level(confidence)).ok());
            assert!(matches!(bounds, [None, Some(low), Some(high), None] if 0.0 < low && low <= high));
        }
    }
    for (n, k) in [(HUGE, HUGE), (HUGE, HUGE - 1), (HUGE, HUGE / 2)] {
        works(Forrest::of_cohort(&cohort(&[n], &[k], 100), Dependence::NONE).unwrap());
        finite_or_error(portfolio_bound(&cohort(&[n], &[k], 2), model(0.12, 0.3), level(0.9)));
    }
}

#[test]
fn extreme_panels() {
    const THIRD: u64 = HUGE / 3;
    for (n, d) in
        [([1, 0, 0], [0; 3]), ([1; 3], [1; 3]), ([THIRD; 3], [0; 3]), ([THIRD; 3], [THIRD / 2, 0, 7])]
    {
        let panel = panel(&n, &d);
        for dependence in [model(0.01, 0.0), model(0.99, -0.5), model(0.12, 0.99999)] {
            works(Forrest::of_panel(&panel, dependence).unwrap());
        }
        for dependence in [Dependence::NONE, model(5e-324, 0.0), model(1e-12, -0.999)] {
            finite_or_error(Forrest::of_panel(&panel, dependence).and_then(|fit| fit.interval(level(0.9))));
            finite_or_error(pluto_tasche(&panel.to_cohort(), model(0.0, dependence.theta.get()), level(0.9)));
        }
    }
}

#[test]
fn awkward_pds() {
    let cohort = cohort(&[5, 0, 9, 1, 1, 0], &[0, 0, 1, 1, 0, 0], 2);
    let fit = Forrest::of_cohort(&cohort, model(0.12, 0.3)).unwrap();
    let mut bounds = pluto_tasche(&cohort, Dependence::NONE, level(0.9)).unwrap();
    for pooling in [Pooling::GradeAlone, Pooling::WithWorseGrades] {
        fit.by_grade(pooling).into_iter().for_each(finite_or_error);
    }
    for column in awkward_columns() {
        finite_or_error(fit.curve(&column));
        finite_or_error(benjamin_cathcart_ryan(&cohort, &column, Dependence::NONE, level(0.9)));
        for matching in [Matching::NearestPd, Matching::NearestLogPd, Matching::RoundUp] {
            finite_or_error(map_to_master(&[0.1], &[1], &column, matching));
            for obligors in [0, 1, u64::MAX] {
                let mapping =
                    map_to_master(&column, &vec![obligors; column.len()], &[0.0, 0.3, 1.0], matching);
                finite_or_error(mapping.clone().and_then(|mapping| mapping.share_lost()));
                finite_or_error(mapping);
            }
        }
        bounds.bounds = column;
        finite_or_error(bounds.scaled_to_portfolio_bound());
        PDS.into_iter().for_each(|pd| finite_or_error(bounds.scaled_to(Probability::new(pd).unwrap())));
    }
}

#[test]
fn awkward_ratings() {
    let new =
        |internal: &[u32], external: &[u32]| RatingPairs::new(internal, external, Direction::HigherIsRiskier);
    fails(new(&[], &[]), "too few obligors");
    fails(new(&[1], &[1, 2]), "external has 2");
    fails(new(&[1, 1], &[1, u32::MAX]), "external[1]");
    for pairs in [new(&[0], &[0]), new(&[100], &[0]), new(&[0, 100], &[100, 0]), new(&[4; 9], &[3; 9])] {
        let (pairs, simulation) = (pairs.unwrap(), Simulation::new(2, 0).unwrap());
        for method in [TendencyTest::Sign, TendencyTest::Normal, TendencyTest::TwoProportions] {
            finite_or_error(pairs.tendency_test(Alternative::TwoSided, method));
        }
        for confidence in LEVELS.map(level) {
            finite_or_error(pairs.tendency(confidence));
            finite_or_error(pairs.mean_deviation(Deviation::Signed, confidence));
            finite_or_error(pairs.bootstrap_deviation(
                Deviation::Absolute,
                confidence,
                Resampling::Obligors,
                simulation,
            ));
        }
    }
}

#[test]
fn awkward_dynamics() {
    let (moves, plain) = (vec![vec![1.0 / 6.0; 6]; 6], [0.1, 0.4, 0.2, 0.3, 0.2, 0.6]);
    let standard = || DynamicBenchmark::new(&moves, &plain, &plain);
    let table = |column: &[f64]| column.iter().map(|&value| vec![value]).collect::<Vec<_>>();
    fails(DynamicBenchmark::new(&[vec![0.9, 0.2], vec![0.5, 0.5]], &[1.0; 2], &[0.5; 2]), "in row 0");
    for column in awkward_columns() {
        let value = column.get(2).copied().unwrap_or(0.0);
        for model in [
            DynamicBenchmark::new(&vec![column.clone(); column.len()], &plain, &plain),
            DynamicBenchmark::new(&moves, &column, &plain),
            DynamicBenchmark::new(&moves, &plain, &column),
            standard().and_then(|model| model.inflow(&column)),
            standard().and_then(|model| model.initial_variance(value)),
        ] {
            finite_or_error(model.and_then(|model| model.fit(&plain)));
        }
        finite_or_error(standard().and_then(|model| model.fit(&column)));
        finite_or_error(standard().and_then(|model| model.filter(&column, Variances::new(value, value)?)));
        finite_or_error(
            compare_dynamics(&table(&column), &table(&plain), level(0.9)).and_then(|mut all| all.remove(0)),
        );
        finite_or_error(
            compare_dynamics(&table(&plain), &table(&column), level(0.9)).and_then(|mut all| all.remove(0)),
        );
    }
}

#[test]
fn peers_and_the_smoother() {
    let model = DynamicBenchmark::new(&[vec![0.9]], &[1.0], &[1.0]).unwrap();
    let variances = Variances::new(0.1, 0.1).unwrap();
    for a in awkward_columns() {
        let (raters, obligors): (Vec<u16>, Vec<u64>) =
            (0..a.len() as u16).map(|i| (i % 2, u64::from(i / 2))).unzip();
        finite_or_error(peer_group(&raters, &obligors, &a, level(0.95)));
        for b in awkward_columns() {
            let weights: Vec<Vec<f64>> = b.iter().map(|&weight| vec![weight]).collect();
            let varying = model.clone().varying(&vec![vec![vec![0.9]]; b.len()], &weights);
            finite_or_error(varying.and_then(|model| model.smooth(&a, variances)));
        }
    }
}
