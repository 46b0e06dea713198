//! The published tables of tests under correlation.

use cv_calib::*;
use cv_core::one_factor::OneFactor;
use cv_core::simulate::Simulation;
use cv_core::{Alternative::Greater, Grade};
use cv_testkit::{close, relative};

use crate::{counts, level, pd, rho};

/// Basel Committee 2005, Examples 1 to 5; Djurovic 2025, §9.9 repeats the third and fourth.
#[test]
fn critical_values() {
    let one_percent = [0.0, 0.41, 0.94, 1.60, 2.41];
    let examples = [
        (0.01, 100, one_percent, [5, 6, 7, 8, 10], [2, 4, 5, 7, 8]),
        // The first is printed as 11, but P(D ≥ 11) is 0.013469.
        (0.005, 1000, [0.0, 0.25, 0.58, 1.03, 1.60], [12, 20, 29, 37, 45], [6, 18, 27, 35, 44]),
        (0.01, 1000, one_percent, [19, 35, 49, 63, 77], [11, 32, 47, 62, 76]),
        (0.05, 1000, [0.0, 1.20, 2.55, 4.08, 5.78], [68, 128, 172, 212, 252], [51, 125, 169, 210, 250]),
        (0.01, 10000, one_percent, [125, 322, 470, 613, 755], [101, 320, 468, 611, 753]),
    ];
    for (p, n, deltas, exact, approximate) in examples {
        for (i, r) in [0.0, 0.05, 0.1, 0.15, 0.2].map(rho).into_iter().enumerate() {
            close(100.0 * default_correlation(pd(p), r).unwrap(), deltas[i], 0.005);
            let critical = GradeTest::CorrelatedBinomial(r).critical_defaults(n, pd(p), level(0.01));
            assert_eq!(critical.unwrap(), Some(exact[i]));
            assert_eq!(approximate_critical_defaults(n, pd(p), r, level(0.01)).unwrap(), approximate[i]);
        }
        assert_eq!(GradeTest::Binomial.critical_defaults(n, pd(p), level(0.01)).unwrap(), Some(exact[0]));
    }
}

/// Its Vasicek and moment-matching columns reject one default later than its stated rule.
#[test]
fn van_essche_table_4() {
    let table = [
        (0.05, 0.005, [0.48, 0.48, 0.07, 1.53, 0.71, 0.33, 2.58, 0.36, 0.28]),
        (0.05, 0.010, [2.40, 2.40, 0.55, 9.61, 5.77, 3.44, 17.78, 5.08, 4.35]),
        (0.05, 0.015, [5.72, 5.72, 1.68, 22.36, 15.36, 10.45, 38.80, 16.21, 14.45]),
        (0.05, 0.020, [10.06, 10.06, 3.58, 36.36, 27.42, 20.36, 57.61, 30.95, 28.40]),
        (0.05, 0.025, [15.05, 15.05, 6.08, 49.29, 39.56, 31.26, 71.83, 45.85, 42.98]),
        (0.2, 0.005, [1.63, 1.63, 0.65, 5.00, 1.30, 1.04, 7.70, 1.36, 1.07]),
        (0.2, 0.010, [4.79, 4.79, 2.29, 13.15, 4.57, 3.79, 19.15, 4.97, 4.08]),
        (0.2, 0.015, [8.54, 8.54, 4.52, 21.56, 8.84, 7.55, 29.84, 9.66, 8.18]),
        (0.2, 0.020, [12.54, 12.54, 7.15, 29.34, 13.57, 11.81, 39.05, 14.78, 12.78]),
        (0.2, 0.025, [16.51, 16.51, 9.92, 36.54, 18.50, 16.33, 47.13, 20.08, 17.63]),
    ];
    for (r, true_pd, row) in table {
        let tests = [
            (GradeTest::Binomial, 0),
            (GradeTest::VasicekAsymptotic(rho(r)), 1),
            (GradeTest::MomentMatched(rho(r)), 1),
        ];
        for (column, percent) in row.into_iter().enumerate() {
            let (n, (test, later)) = ([50, 250, 1000][column / 3], tests[column % 3]);
            let critical = test.critical_defaults(n, pd(0.01), level(0.05)).unwrap().unwrap() + later;
            let exact = OneFactor::new(pd(true_pd), rho(r)).at_least(counts(n, critical)).unwrap();
            // The number of draws is not stated; 100,000 explain the scatter.
            close(exact, percent / 100.0, 4.0 * (exact * (1.0 - exact) / 1e5).sqrt() + 5e-5);
        }
    }
    cv_testkit::printed(
        Power::new(GradeTest::VasicekAsymptotic(rho(0.05)), pd(0.01)).size(50).unwrap(),
        "0.1005",
    );
}

#[test]
fn the_approximate_size_is_the_limit_of_the_exact_one() {
    let exact = Power::new(GradeTest::ZScore, pd(0.01)).true_correlation(rho(0.12)).size(10_000_000).unwrap();
    relative(approximate_true_size(10_000_000, pd(0.01), rho(0.12), level(0.05)).unwrap(), exact, 1e-4);
}

#[test]
fn the_portfolio_test_is_exact_for_one_pd_and_close_for_two() {
    let test = |grades: &[_]| correlated_portfolio(grades, rho(0.12), Greater).unwrap().p_value;
    for (n, defaults) in [(50, 2), (5_000_000, 200_000)] {
        let exact = correlated_binomial(counts(2 * n, 2 * defaults), pd(0.01), rho(0.12), Greater).unwrap();
        relative(test(&[Grade::new(counts(n, defaults), pd(0.01)); 2]), exact.p_value, 1e-9);
    }
    let grades = Grade::from_columns(&[2000, 500], &[15, 55], &[0.002, 0.05]).unwrap();
    let simulation = Simulation::new(100_000, 1).unwrap();
    let reached = simulation.run(|stream| {
        let factor = stream.normal();
        let given = |g: &Grade| pd(OneFactor::new(g.pd, rho(0.12)).conditional_pd(factor).unwrap());
        grades.iter().map(|g| stream.binomial(g.counts.obligors(), given(g)).unwrap()).sum::<u64>() >= 70
    });
    let share = simulation.share(reached).unwrap();
    close(test(&grades), share.value, 4.0 * share.mc_error);
}
