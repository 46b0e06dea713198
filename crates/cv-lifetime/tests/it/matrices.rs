//! Matrices, their logarithms and their powers.

use cv_lifetime::Regularisation::Weighted;
use cv_lifetime::{Generator, GeneratorFit, Migration, Scale, TransitionMatrix, Withdrawals};
use cv_testkit::{all_close, close, fails, relative, seeded};
use proptest::prelude::*;

use crate::{check_embedding, oracle, same_matrix, scale};

#[test]
fn a_matrix_with_complex_eigenvalues_matches_expm() {
    let expected = oracle().at("cyclic");
    check_embedding(&TransitionMatrix::new(&expected.matrix("matrix"), scale(4)).unwrap(), &expected);
}

#[test]
fn a_tiny_pd_keeps_its_digits() {
    // Three steps of intensity 1 take a gamma time, whose distribution starts as t³/6·(1 − 3t/4).
    let rows = [[-1.0, 1.0, 0.0, 0.0], [0.0, -1.0, 1.0, 0.0], [0.0, 0.0, -1.0, 1.0], [0.0; 4]];
    let generator = Generator::new(&rows, scale(3)).unwrap();
    relative(generator.matrix(1e-8).unwrap().rows()[0][3], 1e-24 / 6.0 * (1.0 - 0.75e-8), 1e-14);
    relative(generator.matrix(40.0).unwrap().rows()[0][0], (-40.0_f64).exp(), 1e-13);
    // The matrix has one eigenvalue three times and cannot be diagonalised.
    let fit = generator.matrix(1.0).unwrap().generator(1.0, Weighted).unwrap();
    same_matrix(fit.generator.rows(), generator.rows(), 1e-14);
    assert_eq!(fit.negative_cells, 0);
}

#[test]
fn rounded_rows_are_rescaled_and_reported() {
    let matrix = TransitionMatrix::new(&[[0.7, 0.2, 0.1], [0.333, 0.333, 0.333]], scale(2)).unwrap();
    assert_eq!(matrix.rescaled().len(), 1);
    close(matrix.rescaled()[0].1, 0.999, 1e-15);
    all_close(&matrix.rows()[1], &[1.0 / 3.0; 3], 1e-16);
    fails(TransitionMatrix::new(&[[0.9, 0.09]], scale(1)), "row 0 sums to 0.99");
}

#[test]
fn a_withdrawn_column_is_spread_or_kept() {
    let rows = [[0.6, 0.2, 0.2]];
    same_matrix(
        TransitionMatrix::new(&rows, scale(1)).unwrap().rows(),
        &[vec![0.75, 0.25], vec![0.0, 1.0]],
        1e-15,
    );
    let kept = TransitionMatrix::new(&rows, Scale::new(1, Withdrawals::State).unwrap()).unwrap();
    all_close(&kept.term_structures(2).unwrap()[0].pds.cumulative, &[0.2, 0.32], 1e-15);
}

#[test]
fn a_matrix_without_a_real_logarithm_is_refused_with_the_cause() {
    let fit = |rows: [[f64; 3]; 2]| TransitionMatrix::new(&rows, scale(2)).unwrap().generator(1.0, Weighted);
    fails(
        fit([[0.2, 0.7, 0.1], [0.7, 0.2, 0.1]]),
        "negative eigenvalue -0.5000, so it has no real logarithm",
    );
    fails(fit([[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]), "no real logarithm");
    fails(fit([[0.6, 0.3, 0.1], [0.6, 0.3, 0.1]]), "singular");
    fails(fit([[0.9, 0.1, 0.0], [0.0, 0.0, 1.0]]), "singular");
    fails(fit([[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]), "singular");
}

#[test]
fn a_grade_without_data_gets_no_pd_and_marks_those_that_reach_it() {
    let matrix = Migration::from_counts(&[[8, 1, 1], [0, 0, 0]], scale(2)).unwrap().matrix().unwrap();
    let grades = matrix.term_structures(3).unwrap();
    assert_eq!((matrix.unobserved(), grades.len()), (&[1][..], 1));
    all_close(&grades[0].unresolved, &[0.0, 0.1, 0.18], 1e-15);
    assert_eq!(matrix.generator(1.0, Weighted).unwrap().generator.matrix(2.0).unwrap().unobserved(), [1]);
}

#[test]
fn counts_are_recovered_from_rounded_shares() {
    let moves = Migration::from_shares(&[143, 0], &[[0.9021, 0.0909, 0.007], [0.0; 3]], scale(2)).unwrap();
    assert_eq!(moves.rated_rows(), [[129, 13, 1], [0, 0, 0]]);
    assert_eq!(serde_json::from_str::<Migration>(&serde_json::to_string(&moves).unwrap()).unwrap(), moves);
}

#[test]
fn stored_values_come_back_and_are_checked() {
    let matrix = TransitionMatrix::new(&[[0.9, 0.1, 0.0], [0.1, 0.8, 0.101]], scale(2)).unwrap();
    let fit = matrix.generator(1.0, Weighted).unwrap();
    assert_eq!(serde_json::from_str::<GeneratorFit>(&serde_json::to_string(&fit).unwrap()).unwrap(), fit);
    let text = serde_json::to_string(&matrix).unwrap();
    assert_eq!(serde_json::from_str::<TransitionMatrix>(&text).unwrap(), matrix);
    fails(serde_json::from_str::<TransitionMatrix>(&text.replace("0.9", "0.5")), "sums to");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_logarithm_undoes_the_exponential(
        grades in 1..8_usize,
        rates in prop::collection::vec(prop_oneof![Just(0.0), 0.0..0.15], 64),
        years in 0.05..2.5,
    ) {
        let row = |i: usize| {
            let mut row: Vec<f64> = (0..=grades).map(|j| if i == grades || i == j { 0.0 } else { rates[8 * i + j] }).collect();
            row[i] -= row.iter().sum::<f64>();
            row
        };
        let generator = Generator::new(&(0..=grades).map(row).collect::<Vec<_>>(), scale(grades)).unwrap();
        let matrix = generator.matrix(years).unwrap();
        let fit = matrix.generator(years, Weighted).unwrap();
        same_matrix(fit.generator.rows(), generator.rows(), 1e-13);
        prop_assert!(fit.negative_cells == 0 && fit.distance < 1e-13);
        same_matrix(matrix.power(7).rows(), generator.matrix(7.0 * years).unwrap().rows(), 1e-14);
    }

    #[test]
    fn any_small_cohort_gives_a_generator_or_a_reason(counts in prop::collection::vec(0..3_u64, 20)) {
        let rows: Vec<&[u64]> = counts.chunks(5).collect();
        let matrix = Migration::from_counts(&rows, scale(4)).unwrap().matrix().unwrap();
        match matrix.generator(1.0, Weighted) {
            Ok(fit) => fit.logarithm.iter().for_each(|row| close(row.iter().sum(), 0.0, 1e-10)),
            Err(error) => prop_assert!(error.to_string().contains("no real logarithm"), "{error}"),
        }
    }
}
