//! Migration matrices, against the formulas as ECB 2019, §2.5.5, prints them.

use std::collections::BTreeMap;

use cv_core::dist::{Continuous, Normal};
use cv_mrm::Migration;
use cv_testkit::{close, fails, seeded};
use proptest::prelude::*;

#[test]
fn a_worked_matrix() {
    let migration = Migration::from_counts(&[[50, 10, 20], [6, 30, 0], [0, 0, 9]]).unwrap();
    let migration = migration.with_exits(&[5, 4, 0], &[15, 0, 0]).unwrap();
    assert_eq!(migration.upper_bandwidth().unwrap(), (10.0 + 2.0 * 20.0) / (2.0 * 30.0));
    assert_eq!(migration.lower_bandwidth().unwrap(), 1.0);
    close(migration.z_test(0, 2).unwrap().statistic, -0.1 / 0.0029_f64.sqrt(), 1e-14);
    fails(migration.z_test(2, 0), "both cells are empty");
    fails(migration.z_test(2, 1), "whole row");
    fails(migration.z_test(1, 1), "diagonal");
    fails(Migration::from_counts(&[[1, 0], [1, 1]]).unwrap().upper_bandwidth(), "no downgrades");
    let json = serde_json::to_string(&migration).unwrap();
    assert_eq!(serde_json::from_str::<Migration>(&json).unwrap(), migration);
    assert!(serde_json::from_str::<Migration>(&json.replace("[6,30,0]", "[6]")).is_err());
}

#[test]
fn faulty_histories_are_named() {
    let panel = |ids: &[u8], periods: &[u8], grades: &[u8]| {
        Migration::from_histories(ids, periods, grades, &[false; 3], 2)
    };
    fails(panel(&[1, 2, 1], &[0, 1, 0], &[0, 0, 0]), "index 0 and 2");
    fails(panel(&[1, 2, 3], &[0, 0, 0], &[0, 0, 0]), "too few periods");
    fails(panel(&[1, 2, 3], &[0, 1, 0], &[0, 2, 0]), "2 at index 1");
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn measures_follow_the_printed_formulas(cells in prop::array::uniform5(prop::array::uniform7(1..500_u64))) {
        let migration = Migration::from_counts(&cells.map(|row| row[..5].to_vec())).unwrap();
        let migration = migration.with_exits(&cells.map(|row| row[5]), &cells.map(|row| row[6])).unwrap();
        // The instructions number the grades from 1.
        let n = |i: usize| cells[i - 1].iter().sum::<u64>() as f64;
        let p = |i: usize, j: usize| cells[i - 1][j - 1] as f64 / n(i);
        let mut sums = [[0.0; 2]; 2];
        for (i, j) in (1..=5_usize).flat_map(|i| (1..=5).map(move |j| (i, j))).filter(|(i, j)| i != j) {
            let side = &mut sums[usize::from(j > i)];
            side[0] += i.abs_diff(j) as f64 * n(i) * p(i, j);
            side[1] += i.abs_diff(5).max(i.abs_diff(1)) as f64 * n(i) * p(i, j);
            let (a, b) = (p(i, j), if j < i { p(i, j + 1) } else { p(i, j - 1) });
            let z = (b - a) / (a * (1.0 - a) / n(i) + b * (1.0 - b) / n(i) + 2.0 * a * b / n(i)).sqrt();
            let test = migration.z_test(i - 1, j - 1).unwrap();
            close(test.statistic, z, 1e-12);
            close(test.p_value, Normal.cdf(z).unwrap(), 1e-13);
        }
        close(migration.lower_bandwidth().unwrap(), sums[0][0] / sums[0][1], 1e-14);
        close(migration.upper_bandwidth().unwrap(), sums[1][0] / sums[1][1], 1e-14);
    }

    #[test]
    fn histories_agree_with_looking_each_row_up(
        rows in prop::collection::btree_map((0..15_u8, 0..4_u8), (0..3_usize, any::<bool>()), 20..50),
    ) {
        let mut panel: BTreeMap<_, _> = rows;
        panel.extend((0..4).map(|period| ((99, period), (0, false))));
        let (mut moves, mut exits) = ([[0; 3]; 3], [[0; 3]; 2]);
        for (&(id, period), &(grade, defaulted)) in panel.iter().filter(|(key, _)| key.1 < 3) {
            match panel.get(&(id, period + 1)) {
                Some(end) if !defaulted => moves[grade][end.0] += 1,
                _ => exits[usize::from(!defaulted)][grade] += 1,
            }
        }
        let (ids, periods): (Vec<u8>, Vec<u8>) = panel.keys().rev().copied().unzip();
        let (grades, defaulted): (Vec<usize>, Vec<bool>) = panel.values().rev().copied().unzip();
        let expected = Migration::from_counts(&moves).unwrap().with_exits(&exits[0], &exits[1]);
        prop_assert_eq!(Migration::from_histories(&ids, &periods, &grades, &defaulted, 3), expected);
    }
}
