//! The papers' examples. Seven-digit figures were recomputed from them with SciPy.

use cv_core::{Direction, Probability};
use cv_ldp::*;
use cv_testkit::{Csv, all_close, close, paper_data, printed};

use crate::{cohort, counts, level, model, pairs, panel};

const LEVELS: [f64; 6] = [0.5, 0.75, 0.9, 0.95, 0.99, 0.999];

/// Djurovic 2025, §4.1.
fn notes_panel() -> Panel {
    let rows = [
        counts(&[8, 7, 6, 4, 1], &[0; 5]),
        counts(&[24, 25, 25, 24, 24], &[0; 5]),
        counts(&[37, 37, 36, 37, 35], &[0; 5]),
        counts(&[23, 24, 25, 26, 25], &[0; 5]),
        counts(&[5, 6, 4, 4, 5], &[1, 0, 0, 0, 0]),
        counts(&[1, 3, 3, 2, 5], &[0, 1, 0, 0, 0]),
        counts(&[1, 1, 2, 2, 3], &[0, 0, 0, 1, 1]),
    ];
    Panel::new(&rows).unwrap()
}

/// Pluto and Tasche 2011, (5.4).
fn three_grades(defaults: [u64; 3], years: u64, rho: f64, confidence: f64) -> PlutoTasche {
    pluto_tasche(&cohort(&[100, 400, 300], &defaults, years), model(rho, 0.3), level(confidence)).unwrap()
}

#[test]
fn forrest_on_the_notes_panel() {
    let panel = notes_panel();
    assert_eq!(panel.portfolio(), counts(&[99, 103, 101, 99, 98], &[1, 1, 0, 1, 1]));
    let fit = Forrest::of_panel(&panel, model(0.12, 0.3)).unwrap();
    printed(fit.estimate(), "0.0101526");
    printed(fit.ln_likelihood().exp(), "2.263499e-11");
    let interval = fit.interval(level(0.75)).unwrap();
    printed(interval.lower, "0.0042671");
    printed(interval.upper, "0.0215717");

    // The grid search of §4.1 finds the same to its spacing.
    let grid: Vec<f64> = (0..=300).map(|i| f64::from(i) / 1e4).collect();
    let (curve, cut) = (fit.curve(&grid).unwrap(), fit.cut_point(level(0.75)).unwrap());
    let inside: Vec<f64> =
        curve.iter().filter(|p| p.deviance.is_some_and(|d| d <= cut)).map(|p| p.pd).collect();
    assert_eq!(inside, grid[43..=215]);
    assert_eq!(curve.iter().max_by(|a, b| a.ratio.total_cmp(&b.ratio)).unwrap().pd, 0.0102);
}

/// Djurovic 2025, §4.3, which takes obligor-years for a cohort.
#[test]
fn pluto_tasche_on_the_notes_counts() {
    let cohort = cohort(&[26, 122, 182, 123, 24, 14, 9], &[0, 0, 0, 0, 1, 1, 2], 5);
    let result = pluto_tasche(&cohort, model(0.12, 0.3), level(0.75)).unwrap();
    let expected = [0.0038185, 0.0040104, 0.0052718, 0.0103134, 0.0342800, 0.0550333, 0.1046271];
    all_close(&result.bounds, &expected, 5.1e-8);
}

/// Benjamin, Cathcart and Ryan 2006, Table 3.
#[test]
fn bcr_on_the_same_panel() {
    let cohort = notes_panel().to_cohort();
    assert_eq!(cohort.pools(), counts(&[100, 95, 70, 34, 9, 5, 2], &[4, 4, 4, 4, 4, 3, 2]));
    let pds = [0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3];
    let result = benjamin_cathcart_ryan(&cohort, &pds, model(0.12, 0.3), level(0.75)).unwrap();
    printed(result.bound, "0.0168736");
    printed(result.portfolio_pd, "0.0134516");
    printed(result.scaled.factor, "1.25");
    all_close(&result.scaled.pds, &pds.map(|pd| pd * 0.0168736 / 0.0134516), 2e-6);
}

#[test]
fn pluto_and_tasches_portfolio() {
    for (years, rho, expected) in [
        (1, 0.0, ["0.0045881", "0.0083318", "0.0162255"]),
        (1, 0.12, ["0.0071055", "0.0249096", "0.1007536"]),
        (5, 0.12, ["0.0011534", "0.0032347", "0.0111333"]),
    ] {
        for (confidence, figure) in [0.5, 0.9, 0.999].into_iter().zip(expected) {
            printed(three_grades([0, 2, 1], years, rho, confidence).bounds[0], figure);
        }
    }
}

/// Pluto and Tasche 2011, Tables 5.1 to 5.3 and 5.6.
#[test]
fn pluto_and_tasches_independent_bounds() {
    for (defaults, grade, figures) in [
        ([0, 0, 0], 0, ["0.09", "0.17", "0.29", "0.37", "0.57", "0.86"]),
        ([0, 0, 0], 1, ["0.10", "0.20", "0.33", "0.43", "0.66", "0.98"]),
        ([0, 0, 0], 2, ["0.23", "0.46", "0.76", "0.99", "1.52", "2.28"]),
        ([0, 2, 1], 2, ["0.56", "0.90", "1.29", "1.57", "2.19", "3.04"]),
    ] {
        for (confidence, figure) in LEVELS.into_iter().zip(figures) {
            printed(100.0 * three_grades(defaults, 1, 0.0, confidence).bounds[grade], figure);
        }
    }
}

/// Pluto and Tasche 2011, Tables 5.9 and 5.11, which scale the bounds as Tables 5.4 to 5.6 print them.
#[test]
fn pluto_and_tasches_scaling_factors() {
    let mut result = three_grades([0, 2, 1], 1, 0.0, 0.5);
    for (bounds, to_central_tendency, to_bound) in [
        ([0.46, 0.52, 0.56], "0.71", "0.87"),
        ([0.65, 0.73, 0.90], "0.48", "0.83"),
        ([0.83, 0.95, 1.29], "0.35", "0.78"),
        ([0.97, 1.10, 1.57], "0.30", "0.77"),
        ([1.25, 1.43, 2.19], "0.22", "0.74"),
        ([1.62, 1.85, 3.04], "0.17", "0.71"),
    ] {
        result.bounds = bounds.map(|percent| percent / 100.0).to_vec();
        printed(result.scaled_to(Probability::new(0.00375).unwrap()).unwrap().factor, to_central_tendency);
        printed(result.scaled_to_portfolio_bound().unwrap().factor, to_bound);
    }
}

/// Forrest 2005, §4.2 and §4.7.1: 100 obligors, one year, 95%.
#[test]
fn forrests_single_grade() {
    let interval = |defaults, rho| {
        let fit = Forrest::of_panel(&panel(&[100], &[defaults]), model(rho, 0.0)).unwrap();
        fit.interval(level(0.95)).unwrap()
    };
    printed(interval(0, 0.0).upper, "0.030");
    printed(interval(5, 0.0).upper, "0.104");
    printed(interval(10, 0.0).lower, "0.051");
    printed(interval(10, 0.0).upper, "0.169");
    // Printed as 6.3%; this is SciPy's quadrature.
    printed(interval(0, 0.12).upper, "0.063963");
    printed(interval(10, 0.12).upper, "0.32");
}

/// Djurovic 2025, §4.4 and §4.5.
fn check_the_notes_benchmark(pairs: &RatingPairs) {
    let tendency = pairs.tendency(level(0.95)).unwrap();
    for (share, count, lower, upper) in [
        (tendency.optimistic, 349, "0.3138684", "0.3858525"),
        (tendency.neutral, 173, "0.1462494", "0.2034774"),
        (tendency.pessimistic, 478, "0.4404176", "0.5158332"),
    ] {
        assert_eq!(share.count, count);
        printed(share.interval.lower, lower);
        printed(share.interval.upper, upper);
    }
    let mean = pairs.mean_deviation(Deviation::Signed, level(0.95)).unwrap();
    close(mean.value, 0.387, 1e-15);
    assert_eq!((mean.interval.lower, mean.interval.upper), (0.265, 0.509));
}

#[test]
fn benchmark_from_the_printed_table() {
    check_the_notes_benchmark(&pairs(-4..=6, &[18, 55, 105, 171, 173, 173, 144, 116, 32, 10, 3]));
}

#[test]
#[ignore = "needs CV_DATA"]
fn benchmark_from_the_data() {
    let file = Csv::read(paper_data("internal_external_ratings.csv"));
    let notches =
        |column| file.text(column).iter().map(|label| label[..2].parse().unwrap()).collect::<Vec<u32>>();
    let pairs = RatingPairs::new(&notches("internal"), &notches("external"), Direction::HigherIsRiskier);
    check_the_notes_benchmark(&pairs.unwrap());
}
