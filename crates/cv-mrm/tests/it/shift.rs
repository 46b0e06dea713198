//! Model shift.

use cv_core::regression::Factor;
use cv_mrm::ShiftMethod::{FirstOrder, QuasiBinomial, Refit};
use cv_mrm::*;
use cv_testkit::{Csv, all_close, close, fails, paper_data, printed, relative, seeded};
use proptest::prelude::*;

use crate::oracle;

/// Defaults and non-defaults by account balance and maturity (Djurovic 2025, §7.1).
const CELLS: [[(usize, usize); 5]; 4] = [
    [(4, 18), (33, 53), (63, 55), (19, 10), (16, 3)],
    [(4, 13), (29, 61), (38, 64), (14, 14), (20, 12)],
    [(0, 8), (7, 21), (6, 15), (1, 5), (0, 0)],
    [(1, 39), (11, 129), (22, 136), (8, 29), (4, 15)],
];

fn from_cells() -> ModelShift {
    let (mut balance, mut maturity, mut defaulted) = (vec![], vec![], vec![]);
    for (i, row) in CELLS.iter().enumerate() {
        for (j, &(bad, good)) in row.iter().enumerate() {
            balance.extend(vec![format!("0{}", i + 1); bad + good]);
            maturity.extend(vec![format!("0{}", j + 1); bad + good]);
            defaulted.extend((0..bad + good).map(|row| row < bad));
        }
    }
    let factors =
        [Factor::from_labels("Account_Balance", &balance), Factor::from_labels("Maturity", &maturity)];
    ModelShift::logistic(&factors, &defaulted).unwrap()
}

fn check_section_7_1(model: &ModelShift) {
    let fitted = [-1.3234, -0.5064, -1.0873, -2.0194, 0.9783, 1.4282, 1.8817, 2.4041];
    all_close(&model.coefficients().values, &fitted, 5e-5);
    let scenario = model.scenario().transfer("Account_Balance", "04", "01", 0.4).unwrap();
    all_close(&scenario.rows("Account_Balance").unwrap(), &[383.6, 269.0, 63.0, 284.4], 1e-12);
    let refit = [-0.0157966, -0.0055888, 0.0052486, -0.0042209, 0.0048428, 0.0165172, 0.0150324, 0.0923093];
    let first = [-0.0177420, -0.0057283, 0.0055068, -0.0041574, 0.0060242, 0.0188199, 0.0172704, 0.0958778];
    for (method, expected) in [(Refit, refit), (QuasiBinomial, refit), (FirstOrder, first)] {
        let shift = scenario.shift(method).unwrap();
        all_close(&shift.changes, &expected, 5e-8);
        printed(shift.old_mean, "0.300000000000");
    }
}

#[test]
fn shifts_match_section_7_1() {
    check_section_7_1(&from_cells());
}

#[test]
#[ignore = "reads CV_DATA"]
fn shifts_match_section_7_1_from_its_data() {
    let file = Csv::read(paper_data("german_model_shift.csv"));
    let factors = ["Account_Balance", "Maturity"].map(|name| Factor::from_labels(name, &file.text(name)));
    check_section_7_1(&ModelShift::logistic(&factors, &file.flags("Creditability")).unwrap());
}

/// The oracle's logistic and least-squares models, with their keys.
fn oracle_models() -> [(ModelShift, &'static str); 2] {
    let data = oracle().at("shift");
    let labels = |name| data.numbers(name).iter().map(f64::to_string).collect::<Vec<_>>();
    let factors = ["a", "b"].map(|name| Factor::from_labels(name, &labels(name)));
    let defaulted: Vec<bool> = data.numbers("default").iter().map(|&flag| flag == 1.0).collect();
    [
        (ModelShift::logistic(&factors, &defaulted).unwrap(), "default_fit"),
        (ModelShift::least_squares(&factors, &data.numbers("lgd")).unwrap(), "lgd_fit"),
    ]
}

#[test]
fn shifts_match_statsmodels_on_the_rows() {
    let data = oracle().at("shift");
    for (model, key) in oracle_models() {
        let (scenario, case) = (model.scenario().transfer("a", "2", "0", 0.3).unwrap(), data.at(key));
        let shift = scenario.shift(Refit).unwrap();
        all_close(&shift.changes, &case.numbers("changes"), 1e-10);
        all_close(&[shift.old_mean, shift.unrefitted_mean, shift.new_mean], &case.numbers("means"), 1e-12);
        all_close(&shift.refit.unwrap().std_errors(), &case.numbers("errors"), 1e-8);
        all_close(&scenario.shift(FirstOrder).unwrap().changes, &case.numbers("first_order"), 1e-8);
        match scenario.shift(QuasiBinomial) {
            Ok(quasi) => all_close(&quasi.refit.unwrap().std_errors(), &data.numbers("quasi_errors"), 1e-8),
            Err(_) => assert_eq!(key, "lgd_fit"),
        }
    }
}

#[test]
fn the_worst_shift_of_size_one_over_n_is_a_robust_standard_error() {
    for (model, key) in oracle_models() {
        let errors = oracle().at("shift").at(key).numbers("robust_errors");
        for (j, name) in model.coefficients().names.iter().enumerate() {
            let worst = model.most_sensitive(name, -1.0 / 150.0, Drift::PopulationAndOutcomes).unwrap();
            relative(worst.shift(FirstOrder).unwrap().changes[j], -errors[j], 1e-8);
            close(worst.rows("a").unwrap().iter().sum(), 150.0, 1e-9);
        }
    }
}

#[test]
fn impossible_scenarios_are_refused() {
    let model = from_cells();
    fails(model.scenario().transfer("Account_Balance", "03", "01", 0.4), "needs 109.6 rows, and 03 has 63");
    fails(model.scenario().scale("Maturity", "09", 2.0), "none called 09");
    fails(model.scenario().scale_defaults("Maturity", "05", 1.5), "would exceed 1");
    fails(model.most_sensitive("intercept", 50.0, Drift::Population), "empties a cell");
    let saturated = ModelShift::logistic(
        &[Factor::from_labels("a", &["x", "x", "x", "y", "y"])],
        &[true, false, false, true, false],
    );
    fails(saturated.unwrap().most_sensitive("a=y", 0.01, Drift::Population), "none moves a=y");
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn no_transfer_beats_the_most_sensitive_shift(from in 0..5_usize, step in 1..5_usize, growth in 0.001..0.02) {
        let (model, to) = (from_cells(), (from + step) % 5);
        let level = |i: usize| format!("0{}", i + 1);
        let scenario = model.scenario().transfer("Maturity", &level(from), &level(to), growth).unwrap();
        let (old, new) = (model.scenario().rows("Maturity").unwrap(), scenario.rows("Maturity").unwrap());
        let size = old.iter().zip(new).map(|(old, new)| (new - old).powi(2) / old / 1000.0).sum();
        let changes = scenario.shift(FirstOrder).unwrap().changes;
        for (j, name) in model.coefficients().names.iter().enumerate() {
            let worst = |drift| model.most_sensitive(name, size, drift).unwrap().shift(FirstOrder).unwrap().changes[j];
            prop_assert!(changes[j].abs() < worst(Drift::Population));
            prop_assert!(worst(Drift::Population) < worst(Drift::PopulationAndOutcomes));
        }
    }

    #[test]
    fn first_order_errs_by_the_square_of_the_shift(rise in 1e-4..0.02_f64) {
        let model = from_cells();
        let scenario = model.scenario().scale_defaults("Maturity", "02", 1.0 + rise).unwrap();
        let [first, exact] = [FirstOrder, Refit].map(|method| scenario.shift(method).unwrap());
        all_close(&first.changes, &exact.changes, rise * rise);
        close(exact.new_mean, 0.3 + 0.08 * rise, 1e-13);
    }
}
