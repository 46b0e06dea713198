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

#[test]
fn dates_follow_the_calendar_day_by_day() {
    use cv_core::Date;
    // Python: date(2024, 2, 29).toordinal() - date(1970, 1, 1).toordinal()
    assert_eq!("2024-02-29".parse::<Date>().unwrap().unix_days(), 19_782);
    let mut before = Date::new(1, 1, 1).unwrap();
    for days in before.unix_days() + 1..=Date::new(9999, 12, 31).unwrap().unix_days() {
        let date = Date::from_unix_days(days).unwrap();
        assert!(date.unix_days() == days && date > before && (date.day() == 1) == before.is_month_end());
        before = date;
    }
    assert!(
        ["1900-02-29", "2023-13-01", "2023-1-01", "0000-01-01"]
            .iter()
            .all(|text| text.parse::<Date>().is_err())
    );
    assert!(before.add_months(1).is_err() && Date::from_unix_days(i64::MAX).is_err());
}
