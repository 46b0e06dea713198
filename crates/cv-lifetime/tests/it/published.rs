//! The public data sets, which are read from `CV_DATA`.

use cv_core::DegreesOfFreedom;
use cv_lifetime::{Grouping, Migration, NullDistribution, TransitionMatrix, homogeneity_test};
use cv_testkit::{Csv, all_close, paper_data, relative};

use crate::{check_embedding, oracle, same_matrix, scale};

fn rows(file: &Csv, columns: &[String]) -> Vec<Vec<f64>> {
    let columns: Vec<Vec<f64>> = columns.iter().map(|name| file.numbers(name)).collect();
    (0..columns[0].len()).map(|i| columns.iter().map(|column| column[i]).collect()).collect()
}

#[test]
#[ignore = "needs CV_DATA"]
fn the_generators_of_jarrow_lando_and_turnbulls_matrix_match_expm() {
    let file = Csv::read(paper_data("jlt_matrix.csv"));
    let matrix = TransitionMatrix::new(&rows(&file, &file.header), scale(7)).unwrap();
    assert_eq!(matrix.rescaled().iter().map(|row| row.0).collect::<Vec<_>>(), [2, 3, 4, 5, 6]);
    check_embedding(&matrix, &oracle().at("jlt"));
}

#[test]
#[ignore = "needs CV_DATA"]
fn twenty_periods_of_a_cycle_are_not_homogeneous() {
    let (file, expected) = (Csv::read(paper_data("transition_matrices.csv")), oracle().at("published"));
    let obligors: Vec<u64> = file.numbers("Obs").iter().map(|&n| n as u64).collect();
    let shares = rows(&file, &file.header[3..]);
    let period = |(obligors, rows)| Migration::from_shares(obligors, rows, scale(7)).unwrap();
    let periods: Vec<Migration> = obligors.chunks(7).zip(shares.chunks(7)).take(20).map(period).collect();
    let test = homogeneity_test(&periods, Grouping::States, NullDistribution::Asymptotic).unwrap();
    let statistics: Vec<f64> = test.grades.iter().flatten().map(|test| test.statistic).collect();
    all_close(&statistics, &expected.numbers("statistics"), 1e-11);
    assert_eq!(test.overall.df, Some(DegreesOfFreedom::One(expected.number("df"))));
    relative(test.overall.p_value, expected.number("p"), 1e-11);
}

#[test]
#[ignore = "needs CV_DATA"]
fn the_cohort_matrix_of_melioras_pairs_matches_r() {
    let file = Csv::read(paper_data("meliora_moves.csv"));
    let [from, to] = [0, 1]
        .map(|i| file.counts(&file.header[i]).iter().map(|&grade| grade as u16 - 1).collect::<Vec<_>>());
    let matrix = Migration::from_pairs(&from, &to, scale(8)).unwrap().matrix().unwrap();
    let between_grades: Vec<Vec<f64>> = matrix.rows()[..8].iter().map(|row| row[..8].to_vec()).collect();
    same_matrix(&between_grades, &oracle().matrix("meliora"), 1e-15);
}
