//! WoE tables, and the replication of encodings.

use cv_core::regression::Factor;
use cv_core::woe::EmptyBins;
use cv_mrm::*;
use cv_testkit::{Csv, all_close, close, fails, paper_data, printed, seeded};
use proptest::prelude::*;

fn woe(table: &WoeTable) -> Vec<f64> {
    table.levels.iter().map(|level| level.woe).collect()
}

fn german(name: &str) -> (Vec<Factor>, Vec<f64>) {
    let file = Csv::read(paper_data(name));
    let factors = file.header[1..].iter().map(|name| Factor::from_labels(name, &file.text(name)));
    (factors.collect(), file.numbers("Creditability"))
}

#[test]
fn the_table_and_the_encoding_agree() {
    let labels: Vec<&str> = (0..110).map(|row| if row < 90 { "regular" } else { "special" }).collect();
    let target: Vec<f64> = (0..110).map(|row| f64::from((80..100).contains(&row))).collect();
    let table = WoeTable::new(&Factor::from_labels("code", &labels), &target, EmptyBins::Refuse).unwrap();
    printed(table.levels[1].woe, "-1.504077");
    close(table.information_value, 7.0 / 18.0 * 8_f64.ln(), 1e-15);
    assert_eq!(table.encode(&Factor::from_labels("code", &["special"])).unwrap(), [table.levels[1].woe]);
    fails(table.encode(&Factor::from_labels("code", &["special", "new"])), "level new at index 1");
}

#[test]
#[ignore = "reads CV_DATA"]
fn replication_matches_section_7_2() {
    let (factors, target) = german("german_woe_3_factors.csv");
    for build in replicate(&factors, &target, 1, Coding::Dummy).unwrap() {
        let values = [-1.55, 0.67, 0.97, 1.30, 1.57, 2.06, 0.19, 0.58, -0.54, -0.90];
        let errors = [0.38, 0.44, 0.38, 0.37, 0.43, 0.46, 0.21, 0.25, 0.19, 0.19];
        all_close(&build.coefficients.values, &values, 0.005);
        all_close(&build.coefficients.std_errors(), &errors, 0.005);
    }
    let builds = replicate(&factors, &target, 1, Coding::Woe).unwrap();
    all_close(&builds[0].coefficients.values, &[-0.85, -0.83, -0.49, -1.05], 0.005);
    all_close(&woe(&builds[0].tables[0]), &[1.31, 0.58, 0.27, -0.11, -0.52, -1.13], 0.005);
    all_close(&woe(&builds[1].tables[0]), &[1.23, 0.55, 0.29, -0.09, -0.56, -1.17], 0.005);
}

#[test]
#[ignore = "reads CV_DATA"]
fn woe_drifts_with_two_to_thirteen_factors() {
    let (factors, target) = german("german_woe_13_factors.csv");
    for count in 2..=13 {
        let drift = |coding| {
            let builds = replicate(&factors[..count], &target, 3, coding).unwrap();
            woe(&builds[3].tables[0])
                .iter()
                .zip(woe(&builds[0].tables[0]))
                .map(|(a, b)| (a - b).abs())
                .sum::<f64>()
        };
        assert!(drift(Coding::Dummy) < 1e-10 && drift(Coding::Woe) > 1e-3, "{count} factors");
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn dummies_and_a_single_woe_factor_replicate(target in prop::collection::vec(0.05..0.95, 24)) {
        let factor = |name, levels: usize| Factor::from_labels(name, &(0..24).map(|i| (i % levels).to_string()).collect::<Vec<_>>());
        let factors = [factor("a", 3), factor("b", 5)];
        let builds = replicate(&factors, &target, 3, Coding::Dummy).unwrap();
        all_close(&builds[3].coefficients.values, &builds[0].coefficients.values, 1e-10);
        // Alone, a factor's WoE is the portfolio's log-odds less the level's.
        for build in replicate(&factors[..1], &target, 2, Coding::Woe).unwrap() {
            close(build.coefficients.values[1], -1.0, 1e-10);
        }
    }
}
