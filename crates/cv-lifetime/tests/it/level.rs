//! Term structures, and the tests of their level.

use cv_core::Alternative::{Greater, Less};
use cv_lifetime::LevelMethod::{Normal, PoissonBinomial};
use cv_lifetime::{Exit, LevelBacktest, Loans, TermStructure};
use cv_testkit::{all_close, close, relative, seeded};
use proptest::prelude::*;

use crate::oracle;

fn tails(pds: &[f64], defaults: usize) -> [f64; 2] {
    let defaulted: Vec<bool> = (0..pds.len()).map(|row| row < defaults).collect();
    let backtest = LevelBacktest::from_rows(&vec![1; pds.len()], pds, &defaulted).unwrap();
    [Less, Greater].map(|side| backtest.test_at(1, side, PoissonBinomial).unwrap().p_value)
}

fn check_tails(key: &str, tolerance: f64) {
    for case in oracle().cases(key) {
        let blocks = case.numbers("pds").into_iter().zip(case.numbers("loans"));
        let pds: Vec<f64> = blocks.flat_map(|(pd, loans)| vec![pd; loans as usize]).collect();
        let mixed: Vec<f64> = (0..2).flat_map(|first| pds.iter().copied().skip(first).step_by(2)).collect();
        for (i, defaults) in case.numbers("defaults").into_iter().enumerate() {
            for [lower, upper] in [tails(&pds, defaults as usize), tails(&mixed, defaults as usize)] {
                relative(lower, case.numbers("lower")[i], tolerance);
                relative(upper, case.numbers("upper")[i], tolerance);
            }
        }
    }
}

#[test]
fn few_defaults_or_few_survivors_get_exact_tails() {
    check_tails("exact", 1e-12);
}

#[test]
fn the_saddlepoint_is_right_to_three_digits_in_both_tails() {
    check_tails("saddlepoint", 1e-3);
}

#[test]
fn certain_outcomes_are_allowed_for() {
    assert_eq!(tails(&[0.0, 0.0], 0), [1.0, 1.0]);
    assert_eq!(tails(&[0.0, 0.5], 2), [1.0, 0.0]);
    assert_eq!(tails(&[1.0, 0.5], 0), [0.0, 1.0]);
    all_close(&tails(&[1.0, 0.0, 0.25], 2), &[1.0, 0.25], 1e-15);
}

#[test]
fn curves_are_tested_over_the_loans_at_risk() {
    let loans =
        Loans::new(&[1, 3, 2, 2], &[Exit::Prepaid, Exit::Default, Exit::Default, Exit::Open]).unwrap();
    let tables = loans.life_tables(&[0, 0, 1, 1], 2).unwrap();
    let curves = [[0.1, 0.2], [0.3, 0.5]].map(|pds| TermStructure::from_conditional(&pds).unwrap());
    let backtest = LevelBacktest::from_curves(tables.iter().zip(&curves)).unwrap();
    assert_eq!((backtest.unpredicted(), backtest.overall().at_risk, backtest.overall().defaults), (1, 7, 1));
    all_close(&backtest.mean_pds(), &[0.2, 0.4], 1e-15);
    close(backtest.overall().ratio().unwrap(), 0.5, 1e-15);
    close(backtest.test(Greater, Normal).unwrap().statistic, -1.0 / 1.26_f64.sqrt(), 1e-15);
    close(backtest.test(Greater, PoissonBinomial).unwrap().p_value, 1.0 - 0.81 * 0.49 * 0.8 * 0.25, 1e-15);
}

#[test]
fn prepayment_raises_the_conditional_pds_of_a_cumulative_curve() {
    all_close(
        &TermStructure::from_incidence(&[0.1, 0.2], &[0.4, 0.5]).unwrap().conditional,
        &[0.1, 0.2],
        1e-15,
    );
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_forms_of_a_term_structure_agree(pds in prop::collection::vec(0.0..0.3, 1..10)) {
        let curve = TermStructure::from_conditional(&pds).unwrap();
        close(curve.cumulative[pds.len() - 1], 1.0 - pds.iter().map(|pd| 1.0 - pd).product::<f64>(), 1e-15);
        all_close(&TermStructure::from_marginal(&curve.marginal).unwrap().conditional, &pds, 1e-14);
        all_close(&TermStructure::from_cumulative(&curve.cumulative).unwrap().conditional, &pds, 1e-14);
        let year_ends: Vec<f64> = curve.subdivided(12).unwrap().cumulative.into_iter().skip(11).step_by(12).collect();
        all_close(&year_ends, &curve.cumulative, 1e-14);
    }

    #[test]
    fn the_tails_are_those_of_all_outcomes(pds in prop::collection::vec(0.0..1.0, 1..9), defaults in 0..9_usize) {
        let defaults = defaults.min(pds.len()) as u32;
        let chance = |set: u32| pds.iter().zip(0..).map(|(pd, i)| if set >> i & 1 == 1 { *pd } else { 1.0 - pd }).product::<f64>();
        let sum = |keep: &dyn Fn(u32) -> bool| (0..1_u32 << pds.len()).filter(|set| keep(set.count_ones())).map(chance).sum();
        all_close(&tails(&pds, defaults as usize), &[sum(&|k| k <= defaults), sum(&|k| k >= defaults)], 1e-14);
    }
}
