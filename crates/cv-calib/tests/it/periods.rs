//! The tests across periods.

use cv_calib::*;
use cv_core::one_factor::OneFactor;
use cv_core::simulate::Simulation;
use cv_core::{Alternative, Autocorrelation, Grade};
use cv_testkit::{close, on_threads, relative};

use crate::{counts, level, pd, rho};

const LEVELS: [f64; 6] = [0.1, 0.05, 0.025, 0.01, 0.005, 0.001];
const SMALL: [f64; 5] = [0.001, 0.002, 0.003, 0.004, 0.006];
const LARGE: [f64; 5] = [0.01, 0.02, 0.03, 0.04, 0.06];
const VARYING: [f64; 5] = [0.05, 0.06, 0.07, 0.08, 0.09];

/// Basel Committee 2005, Tables 5 and 6.
fn scenario(rhos: [f64; 5], pds: [f64; 5], miss: f64) -> Scenario {
    let theta = Autocorrelation::new(if rhos[0] > 0.0 { 0.2 } else { 0.0 }).unwrap();
    (0..5).fold(Scenario::new(theta), |so_far, t| {
        so_far.period(1000, pd(pds[t]), OneFactor::new(pd(pds[t] + miss), rho(rhos[t])))
    })
}

/// Compares with figures in thousandths from 25,000 runs, within four combined standard errors.
fn agrees(scenario: Scenario, figures: [[u32; 6]; 2], figure_is_acceptance: bool) {
    let tests =
        [PeriodTest::Normal(NormalTestForm::Basel), PeriodTest::TrafficLights(TrafficLights::default())];
    for (test, row) in tests.into_iter().zip(figures) {
        let ours =
            scenario.rejections(test, &LEVELS.map(level), Simulation::new(25_000, 1).unwrap()).unwrap();
        for (rate, figure) in ours.rates.iter().zip(row) {
            let figure = f64::from(if figure_is_acceptance { 1000 - figure } else { figure }) / 1000.0;
            close(rate.value, figure, 4.0 * 2_f64.sqrt() * rate.mc_error + 5e-4);
        }
    }
}

#[test]
fn basel_table_7() {
    let table = [
        ([0.0; 5], [0.003; 5], [[109, 59, 45, 27, 20, 14], [135, 85, 43, 11, 7, 1]]),
        ([0.0; 5], [0.03; 5], [[130, 81, 55, 37, 28, 16], [104, 62, 30, 13, 5, 1]]),
        ([0.05; 5], [0.003; 5], [[92, 49, 30, 17, 13, 7], [124, 76, 29, 18, 16, 8]]),
        ([0.05; 5], [0.03; 5], [[116, 70, 44, 26, 19, 10], [136, 113, 26, 24, 23, 18]]),
        ([0.0; 5], SMALL, [[111, 59, 43, 24, 17, 12], [132, 88, 43, 13, 5, 1]]),
        ([0.0; 5], LARGE, [[128, 77, 51, 32, 24, 14], [96, 60, 29, 12, 4, 1]]),
        (VARYING, SMALL, [[83, 37, 21, 10, 7, 3], [115, 71, 27, 17, 15, 7]]),
        (VARYING, LARGE, [[113, 62, 36, 19, 13, 5], [126, 108, 23, 22, 22, 17]]),
    ];
    table.into_iter().for_each(|(rhos, pds, figures)| agrees(scenario(rhos, pds, 0.0), figures, false));
}

#[test]
fn basel_table_8() {
    let table = [
        ([0.0; 5], SMALL, 0.0005, [[736, 836, 875, 922, 944, 964], [685, 782, 874, 946, 972, 990]]),
        ([0.0; 5], LARGE, 0.005, [[252, 366, 467, 575, 643, 754], [259, 374, 600, 688, 760, 871]]),
        (VARYING, SMALL, 0.0005, [[862, 927, 956, 977, 984, 992], [811, 868, 950, 965, 969, 983]]),
        (VARYING, LARGE, 0.005, [[775, 858, 908, 946, 961, 979], [733, 760, 933, 935, 936, 955]]),
    ];
    table.into_iter().for_each(|(rhos, pds, miss, figures)| agrees(scenario(rhos, pds, miss), figures, true));
}

#[test]
fn the_tie_rule_decides_the_size() {
    let lights = PeriodTest::TrafficLights(TrafficLights::default().ties(TieRule::Better));
    let run = || {
        scenario([0.0; 5], [0.003; 5], 0.0)
            .rejections(lights, &[level(0.1)], Simulation::new(10_000, 2).unwrap())
            .unwrap()
    };
    let size = on_threads(1, run).rates[0];
    assert_eq!(size, on_threads(3, run).rates[0]);
    close(size.value, 0.036, 4.0 * size.mc_error);
    // 100 × 0.07 is just above 7, and 100 × 0.29 just below 29.
    for tie in [Grade::new(counts(100, 7), pd(0.07)), Grade::new(counts(100, 29), pd(0.29))] {
        assert_eq!(TrafficLights::default().colour(tie).unwrap(), Colour::Yellow);
        assert_eq!(TrafficLights::default().ties(TieRule::Better).colour(tie).unwrap(), Colour::Green);
    }
}

#[test]
fn critical_colours() {
    let critical = |periods, alpha| TrafficLights::default().critical_counts(periods, level(alpha)).unwrap();
    assert_eq!(
        LEVELS.map(|alpha| critical(5, alpha).unwrap().statistic()),
        [1211.0, 1121.0, 401.0, 230.0, 212.0, 122.0]
    );
    assert_eq!(critical(1, 0.01), None);
}

#[test]
fn twelve_periods_match_the_listed_multinomial() {
    let defaults = [5, 5, 5, 11, 11, 11, 11, 14, 14, 14, 30, 30];
    let test =
        TrafficLights::default().test(&defaults.map(|d| Grade::new(counts(1000, d), pd(0.01)))).unwrap();
    let term = |chance: f64, k: i32| chance.powi(k) / (1..=k).map(f64::from).product::<f64>();
    let outcomes =
        (0..13 * 13 * 13).map(|i| [i / 169, i / 13 % 13, i % 13]).filter(|c| c.iter().sum::<i32>() <= 12);
    let chance = |[g, y, o]: [i32; 3]| {
        term(0.5, g) * term(0.3, y) * term(0.15, o) * term(0.05, 12 - g - y - o) / term(1.0, 12)
    };
    relative(test.p_value, outcomes.filter(|&c| c <= [3, 4, 3]).map(chance).sum(), 1e-12);
}

#[test]
fn the_forms_of_the_normal_test() {
    let years = Grade::from_columns(&[1000; 3], &[11, 12, 13], &[0.01; 3]).unwrap();
    let test = |form| normal_test(&years, Alternative::Greater, form).unwrap();
    close(test(NormalTestForm::VarianceOverPeriods).statistic, 18_f64.sqrt(), 1e-9);
    // Student's t with two degrees of freedom has the tail (1 − t/√(t² + 2))/2.
    close(test(NormalTestForm::StudentT).p_value, (1.0 - (12.0_f64 / 14.0).sqrt()) / 2.0, 1e-10);
}
