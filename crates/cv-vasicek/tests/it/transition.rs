use cv_core::dist::special::normal_pdf;
use cv_testkit::{Csv, all_close, close, fails, paper_data, printed, seeded};
use cv_vasicek::{Migration, TransitionMatrix, point_in_time};
use proptest::prelude::*;

use crate::{oracle, rho};

/// The matrices of Djurovic 2025, §1.6, in percent.
const AVERAGE: [[f64; 8]; 7] = [
    [91.13, 8.00, 0.70, 0.10, 0.05, 0.01, 0.01, 0.01],
    [0.70, 91.03, 7.47, 0.60, 0.10, 0.07, 0.02, 0.01],
    [0.10, 2.34, 91.54, 5.08, 0.61, 0.26, 0.01, 0.05],
    [0.02, 0.30, 5.65, 87.98, 4.75, 1.05, 0.10, 0.15],
    [0.01, 0.11, 0.55, 7.77, 81.77, 7.95, 0.85, 1.00],
    [0.00, 0.05, 0.25, 0.45, 7.00, 83.50, 3.75, 5.00],
    [0.00, 0.01, 0.10, 0.30, 2.59, 12.00, 65.00, 20.00],
];
const OBSERVED: [[f64; 8]; 7] = [
    [92.94, 4.71, 2.35, 0.00, 0.00, 0.00, 0.00, 0.00],
    [0.46, 92.52, 6.08, 0.47, 0.47, 0.00, 0.00, 0.00],
    [0.00, 4.45, 84.95, 9.54, 0.64, 0.00, 0.00, 0.42],
    [0.37, 0.37, 3.26, 85.52, 9.78, 0.37, 0.00, 0.34],
    [0.00, 0.68, 0.00, 2.68, 82.42, 10.05, 0.00, 4.17],
    [0.00, 0.00, 0.72, 0.72, 2.89, 87.50, 5.06, 3.11],
    [0.00, 0.00, 0.00, 0.00, 0.00, 7.39, 73.86, 18.75],
];
const OBLIGORS: [u64; 7] = [85, 220, 480, 298, 168, 161, 16];

fn shares(percent: [[f64; 8]; 7]) -> [[f64; 8]; 7] {
    percent.map(|row| row.map(|cell| cell / 100.0))
}

fn average() -> TransitionMatrix {
    TransitionMatrix::new(&shares(AVERAGE)).unwrap()
}

fn year(r: f64, factor: f64) -> Migration {
    Migration::from_rates(&OBLIGORS, average().shift(rho(r), factor).unwrap().rows()).unwrap()
}

#[test]
fn the_factor_of_djurovic_1_6() {
    let observed = Migration::from_rates(&OBLIGORS, &shares(OBSERVED)).unwrap();
    printed(average().fit_factor(&observed, rho(0.0163)).unwrap().factor, "-0.8273");
}

#[test]
fn the_printed_fitted_matrix_is_the_shift_by_minus_0_87() {
    let shifted = average().shift(rho(0.0163), -0.87).unwrap();
    // The factor's two decimals leave 0.02 percentage points open, and the cells' another 0.005.
    all_close(&shifted.rows()[3], &[0.0001, 0.0020, 0.0442, 0.8804, 0.0568, 0.0132, 0.0013, 0.0020], 2.5e-4);
    all_close(&shifted.rows()[6], &[0.0, 0.0001, 0.0006, 0.0021, 0.0196, 0.1014, 0.6457, 0.2306], 2.5e-4);
}

#[test]
fn the_mean_shifted_matrix_is_the_average() {
    let mut mean = vec![0.0; 56];
    for z in (-100..=100).map(|i| f64::from(i) / 10.0) {
        let cells = average().shift(rho(0.2), z).unwrap().rows().concat();
        mean.iter_mut().zip(cells).for_each(|(sum, cell)| *sum += 0.1 * normal_pdf(z) * cell);
    }
    all_close(&mean, &average().rows().concat(), 1e-13);
}

#[test]
fn a_cycle_with_variance_1_is_recovered() {
    let cycle = average().fit_cycle(&[-1.0, 0.0, 1.0].map(|z| year(0.03, z))).unwrap();
    close(cycle.rho.get(), 0.03, 1e-7);
    all_close(&cycle.periods.iter().map(|fit| fit.factor).collect::<Vec<_>>(), &[-1.0, 0.0, 1.0], 1e-6);
}

#[test]
fn impossible_moves_are_counted_and_empty_grades_ignored() {
    let matrix = TransitionMatrix::new(&[[0.9, 0.1, 0.0], [0.1, 0.8, 0.1]]).unwrap();
    let fit =
        matrix.fit_factor(&Migration::from_counts(&[[80, 17, 3], [0, 0, 0]]).unwrap(), rho(0.1)).unwrap();
    close(fit.unexplained, 3.0, 1e-12);
    let ruin = Migration::from_counts(&[[0, 0, 0], [0, 0, 9]]).unwrap();
    fails(matrix.fit_factors(&[ruin], rho(0.1)), "index 0 is undefined: no finite value");
}

#[test]
fn lifetime_pds_follow_the_chain() {
    let matrix = TransitionMatrix::new(&[[0.9, 0.09, 0.01], [0.1, 0.8, 0.1]]).unwrap();
    let first = point_in_time(&[0.01, 0.1], rho(0.12), -2.0).unwrap();
    let second = (1.0 - first[1]) * 0.01 + (first[1] - first[0]) * 0.1;
    let curve = &matrix.lifetime_pds(&[-2.0], rho(0.12), 2000).unwrap()[0];
    all_close(&curve.marginal[..2], &[first[0], second], 1e-15);
    all_close(&[curve.cumulative[1], curve.cumulative[1999]], &[first[0] + second, 1.0], 1e-13);
}

#[test]
#[ignore = "reads the papers' data"]
fn twenty_periods_of_matrices_give_the_cycle_that_scipy_finds() {
    let file = Csv::read(paper_data("transition_matrices.csv"));
    let columns: Vec<Vec<f64>> = file.header[3..].iter().map(|name| file.numbers(name)).collect();
    let rows: Vec<Vec<f64>> = (0..147).map(|i| columns.iter().map(|column| column[i]).collect()).collect();
    let obligors: Vec<u64> = file.numbers("Obs").iter().map(|&n| n as u64).collect();
    let period =
        |t: usize| Migration::from_rates(&obligors[7 * t..7 * t + 7], &rows[7 * t..7 * t + 7]).unwrap();
    let cycle = TransitionMatrix::new(&rows[140..])
        .unwrap()
        .fit_cycle(&(0..20).map(period).collect::<Vec<_>>())
        .unwrap();
    let (mean, variance) =
        cv_core::moments::mean_and_variance(&cycle.periods.iter().map(|fit| fit.factor).collect::<Vec<_>>());
    close(variance, 1.0, 1e-6);
    let expected = oracle().at("cycle");
    close(cycle.rho.get(), expected.number("rho"), 1e-8);
    close(mean, expected.number("mean_factor"), 1e-6);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn fitting_undoes_shifting(r in 0.005..0.4, z in -3.0..3.0) {
        close(average().fit_factor(&year(r, z), rho(r)).unwrap().factor, z, 1e-6);
    }
}

#[test]
#[allow(deprecated)]
fn the_former_name_of_a_migration_still_works() {
    assert_eq!(cv_vasicek::Migrations::from_counts(&[[9, 1]]), Migration::from_counts(&[[9, 1]]));
}
