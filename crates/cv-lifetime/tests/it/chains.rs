//! Estimates and tests from rating records.

use cv_core::DegreesOfFreedom;
use cv_lifetime::{
    AfterDefault, Grouping, Histories, Migration, NullDistribution, RatingRecords, RecordKind, Scale,
    Withdrawals, homogeneity_test,
};
use cv_testkit::{all_close, close, on_threads, picked, relative, seeded};
use proptest::prelude::*;

use crate::{level, oracle, same_matrix, scale};

const DATES: [f64; 6] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0];

/// The oracle's records, `copies` times over and in reverse order.
fn histories(withdrawals: Withdrawals, copies: u64) -> Histories {
    let records = oracle().at("records");
    let (ids, times, states) = (records.numbers("id"), records.numbers("time"), records.numbers("state"));
    let rows: Vec<usize> = (0..copies).flat_map(|_| (0..ids.len()).rev()).collect();
    let ids: Vec<u64> =
        rows.iter().enumerate().map(|(i, &row)| ids[row] as u64 + 1000 * (i / ids.len()) as u64).collect();
    let (times, states) =
        (picked(&times, &rows), rows.iter().map(|&row| states[row] as u16 - 1).collect::<Vec<_>>());
    RatingRecords::new(&ids, &times, &states, Scale::new(3, withdrawals).unwrap())
        .observed_until(5.0)
        .histories()
        .unwrap()
}

#[test]
fn generators_match_msm_and_products_match_etm() {
    for (key, withdrawals) in [("censored", Withdrawals::Censored), ("kept", Withdrawals::State)] {
        let (histories, expected) = (histories(withdrawals, 1), oracle().at(key));
        let durations = histories.durations(0.0, 5.0).unwrap();
        let generator = durations.generator().unwrap();
        same_matrix(generator.rows(), &expected.matrix("generator"), 1e-14);
        same_matrix(generator.matrix(5.0).unwrap().rows(), &expected.matrix("five_years"), 1e-14);
        same_matrix(histories.aalen_johansen(0.0, 5.0).unwrap().rows(), &expected.matrix("whole"), 1e-14);
        same_matrix(histories.aalen_johansen(1.0, 3.5).unwrap().rows(), &expected.matrix("part"), 1e-14);
        let interval = durations.intensity(1, 3, level()).unwrap().interval;
        all_close(&[interval.lower, interval.upper], &expected.numbers("interval"), 1e-14);
        let diagonal = durations.intensity(1, 1, level()).unwrap();
        close(diagonal.value, expected.matrix("generator")[1][1], 1e-14);
        assert!(diagonal.interval.contains(diagonal.value));
    }
}

#[test]
fn many_copies_give_the_same_product_on_any_number_of_threads() {
    let product = |threads| {
        on_threads(threads, || histories(Withdrawals::Censored, 200).aalen_johansen(0.0, 5.0).unwrap())
    };
    same_matrix(product(1).rows(), &oracle().at("censored").matrix("whole"), 1e-14);
    assert_eq!(product(1), product(3));
}

#[test]
fn cohorts_match_r() {
    let expected = oracle().at("cohorts");
    let mut counts: Vec<Vec<Vec<u64>>> = serde_json::from_value(expected.at("counts").0).unwrap();
    counts.iter_mut().for_each(|year| year[3].fill(0));
    for withdrawals in [Withdrawals::State, Withdrawals::Censored] {
        let years = histories(withdrawals, 1).cohorts(&DATES).unwrap();
        assert_eq!(years.len(), counts.len());
        years
            .iter()
            .zip(&counts)
            .for_each(|(year, counts)| assert_eq!(year.rows(), &counts[..year.scale().states()]));
    }
    let pooled = Migration::pooled(&histories(Withdrawals::Censored, 1).cohorts(&DATES).unwrap()).unwrap();
    let interval = pooled.estimate(0, 3, level()).unwrap().interval;
    all_close(&[interval.lower, interval.upper], &expected.numbers("interval"), 1e-14);
}

#[test]
fn the_tests_of_the_chain_match_r() {
    let histories = histories(Withdrawals::Censored, 1);
    for (key, grouping) in [("states", Grouping::States), ("directions", Grouping::Directions)] {
        let homogeneity =
            homogeneity_test(&histories.cohorts(&DATES).unwrap(), grouping, NullDistribution::Asymptotic);
        let markov = histories.markov_test(&DATES, grouping, NullDistribution::Asymptotic);
        for (name, test) in [("homogeneity", homogeneity.unwrap()), ("markov", markov.unwrap())] {
            let expected = oracle().at("cohorts").at(key).at(name);
            let statistics: Vec<f64> = test.grades.iter().flatten().map(|test| test.statistic).collect();
            all_close(&statistics, &expected.numbers("statistics"), 1e-12);
            assert_eq!(test.overall.df, Some(DegreesOfFreedom::One(expected.number("df"))));
            relative(test.overall.p_value, expected.number("p"), 1e-12);
        }
    }
}

#[test]
fn the_exact_moments_are_those_of_all_arrangements() {
    // Nine obligors in periods of 2, 3 and 4, of whom 5 stay, 3 move down a grade and 1 defaults.
    let mut tests = Vec::new();
    for code in 0..3_usize.pow(9) {
        let mut rows = [[0; 3]; 3];
        (0..9).for_each(|i| rows[[0, 0, 1, 1, 1, 2, 2, 2, 2][i]][code / 3_usize.pow(i as u32) % 3] += 1);
        if [0, 1, 2].map(|to| rows.iter().map(|row| row[to]).sum::<u64>()) == [5, 3, 1] {
            let periods = rows.map(|row| Migration::from_counts(&[row, [0; 3]], scale(2)).unwrap());
            tests.push(
                homogeneity_test(&periods, Grouping::States, NullDistribution::ExactMoments).unwrap().overall,
            );
        }
    }
    let moment = |power| tests.iter().map(|test| test.statistic.powi(power)).sum::<f64>() / 504.0;
    let (mean, variance) = (moment(1), moment(2) - moment(1).powi(2));
    let Some(DegreesOfFreedom::One(df)) = tests[0].df else { panic!("no degrees of freedom") };
    relative(df, 2.0 * mean * mean / variance, 1e-12);
    let tail = cv_core::dist::special::gamma_tails(df / 2.0, tests[0].statistic * mean / variance).1;
    relative(tests[0].p_value, tail, 1e-11);
}

#[test]
fn records_are_set_aside_and_cures_start_anew_if_asked() {
    let (times, states) = ([0.0, 0.0, 0.25, 0.5, 0.75, 1.5, 9.0], [1, 0, 2, 2, 1, 1, 0]);
    let records = RatingRecords::new(&[1; 7], &times, &states, scale(2)).observed_until(2.0);
    let absorbed = records.histories().unwrap();
    let aside = absorbed.set_aside();
    assert_eq!((aside.superseded, aside.after_default, aside.after_end, absorbed.obligors()), (1, 3, 1, 1));
    assert_eq!(absorbed.durations(0.0, 2.0).unwrap().years(), [0.25, 0.0, 0.0]);
    assert_eq!(absorbed.aalen_johansen(0.0, 2.0).unwrap().unobserved(), [1]);

    let cured = records.after_default(AfterDefault::NewHistory).histories().unwrap();
    assert_eq!(cured.durations(0.0, 2.0).unwrap().years(), [0.25, 1.25, 0.0]);
    let years = cured.cohorts(&DATES[..3]).unwrap();
    assert_eq!(years[0].rated_rows(), [[0, 0, 1], [0, 0, 0]]);
    assert_eq!(years[1].rated_rows(), [[0, 0, 0], [0, 1, 0]]);
}

#[test]
fn an_obligor_missing_from_a_snapshot_is_withdrawn() {
    let (ids, times) = ([1, 1, 1, 2, 2, 3, 3, 4], [0.0, 1.0, 2.0, 0.0, 2.0, 0.0, 1.0, 0.0]);
    let histories = |withdrawals| {
        let scale = Scale::new(2, withdrawals).unwrap();
        RatingRecords::new(&ids, &times, &[0, 0, 2, 0, 0, 0, 3, 1], scale)
            .kind(RecordKind::Snapshots)
            .histories()
            .unwrap()
    };
    let censored = histories(Withdrawals::Censored);
    assert_eq!(censored.cohorts(&DATES[..3]).unwrap()[0].rows()[..2], [[1, 0, 0, 2], [0, 0, 0, 1]]);
    assert_eq!(censored.durations(0.0, 2.0).unwrap().years(), [2.0, 0.0, 0.0]);
    assert_eq!(histories(Withdrawals::State).durations(0.0, 2.0).unwrap().years(), [4.0, 1.0, 0.0, 3.0]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn on_snapshots_the_product_is_that_of_the_cohort_matrices(
        mut records in prop::collection::vec((0..25_u64, 0..3_u8, 0..5_u16), 20..150),
    ) {
        // This obligor makes sure that all three snapshots exist.
        records.extend([0, 1, 2].map(|time| (99, time, 0)));
        let ids: Vec<u64> = records.iter().map(|record| record.0).collect();
        let times: Vec<f64> = records.iter().map(|record| record.1.into()).collect();
        let states: Vec<u16> = records.iter().map(|record| record.2).collect();
        let histories = RatingRecords::new(&ids, &times, &states, scale(3)).kind(RecordKind::Snapshots).histories().unwrap();
        let years: Vec<_> = histories.cohorts(&DATES[..3]).unwrap().iter().map(|year| year.matrix().unwrap()).collect();
        let cell = |i: usize, j: usize| (0..4).map(|k| years[0].rows()[i][k] * years[1].rows()[k][j]).sum();
        let product: Vec<Vec<f64>> = (0..4).map(|i| (0..4).map(|j| cell(i, j)).collect()).collect();
        same_matrix(histories.aalen_johansen(0.0, 2.0).unwrap().rows(), &product, 1e-15);
    }
}
