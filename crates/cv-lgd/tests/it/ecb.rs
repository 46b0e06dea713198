use cv_core::Confidence;
use cv_core::dist::{Continuous, Normal};
use cv_lgd::Sample;
use cv_lgd::ecb::{Parameter, Segmentation};
use cv_testkit::{Oracle, all_close, close, fails};

use crate::{Columns, probability};

#[track_caller]
fn check_gauc(segmentation: &Segmentation, expected: &[f64]) {
    let gauc = segmentation.gauc(Confidence::default()).unwrap();
    all_close(&[gauc.value, gauc.std_error], expected, 1e-14);
    let test = segmentation.gauc_test(probability(0.85)).unwrap();
    close(test.p_value, Normal.sf((0.85 - expected[0]) / expected[1]).unwrap(), 1e-12);
}

#[test]
fn twelve_segments_match_the_annex() {
    let case = Oracle::load("lgd").at("ecb");
    let columns = Columns(case.numbers("predicted"), case.numbers("realised"));
    check_gauc(&Segmentation::standard(columns.sample()), &case.numbers("standard"));
}

#[test]
fn pools_match_the_annex_and_scipy() {
    let case = Oracle::load("lgd").at("ecb");
    let columns = Columns(case.numbers("pooled"), case.numbers("realised"));
    // The labels sort against the estimates, which alone must order the pools.
    let labels: Vec<String> = columns.0.iter().map(|estimate| format!("{:.2}", 1.0 - estimate)).collect();
    let pools = Segmentation::prescribed(columns.sample(), Some(&labels)).unwrap();
    check_gauc(&pools, &case.numbers("by_pool"));
    for (parameter, key) in
        [(Parameter::Lgd, "greater"), (Parameter::Ead, "greater"), (Parameter::Elbe, "two_sided")]
    {
        let tests = pools.t_tests(parameter).unwrap();
        let p_values: Vec<f64> = tests.into_iter().map(|pool| pool.test.unwrap().p_value).collect();
        all_close(&p_values, &case.numbers(key), 1e-12);
    }
}

#[test]
fn segments_are_closed_on_the_left_despite_rounding() {
    let values = [-0.2, 0.049_999, 0.05, 1.0 - 0.9, 0.1 * 3.0, 0.999_999, 1.0, 2.5];
    let segments = Segmentation::standard(Sample::new(&values, &values).unwrap());
    let table = segments.table().unwrap();
    assert_eq!((0..12).map(|i| table[i][i]).collect::<Vec<_>>(), [2, 1, 1, 0, 1, 0, 0, 0, 0, 0, 1, 2]);
    let tests = segments.t_tests(Parameter::Lgd).unwrap();
    assert_eq!([&tests[0].label, &tests[5].label], ["below 5%", "100% and above"]);
    fails(segments.t_tests(Parameter::Ead), "EAD is an amount");
    fails(segments.gauc_test(probability(0.7)), "standard error of 0");
}

#[test]
fn more_than_twenty_pools_give_way_to_segments() {
    for (pools, by_pool) in [(20, true), (21, false)] {
        let values: Vec<f64> = (0..pools).map(|i| f64::from(i) / 20.0).collect();
        let labels: Vec<String> = values.iter().map(f64::to_string).collect();
        let chosen = Segmentation::prescribed(Sample::new(&values, &values).unwrap(), Some(&labels));
        assert_eq!(chosen.unwrap().is_by_pool(), by_pool);
    }
}

#[test]
fn pools_with_one_estimate_are_one_class() {
    let sample = Sample::new(&[0.3, 0.1 + 0.2], &[0.0, 1.0]).unwrap();
    let pools = Segmentation::by_pool(sample, &["A", "B"]).unwrap();
    assert_eq!(pools.table().unwrap(), [[1, 1]]);
    fails(pools.gauc(Confidence::default()), "one class");
}
