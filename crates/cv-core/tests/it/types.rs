//! The checked types refuse bad values, from code and from JSON.

use cv_core::{Alternative, Correlation, Counts, Probability, TestResult};
use cv_testkit::fails;

#[test]
fn bad_values_are_refused() {
    fails(Probability::new(f64::NAN), "probability is NaN");
    fails(Correlation::new(1.0), "below 1");
    fails(Counts::new(3, 4), "4 exceed the 3 obligors");
    fails(serde_json::from_str::<Probability>("1.5"), "from 0 to 1");
    fails(serde_json::from_str::<Counts>(r#"{"obligors": 1, "defaults": 2}"#), "exceed");
}

#[test]
fn a_result_reads_well_and_round_trips() {
    let test = cv_core::classical::t_test(&[1.0, 2.0, 3.0], 0.0, Alternative::Greater).unwrap();
    assert!(test.to_string().contains("null hypothesis: the mean is at most 0"));
    assert_eq!(serde_json::from_str::<TestResult>(&serde_json::to_string(&test).unwrap()).unwrap(), test);
}
