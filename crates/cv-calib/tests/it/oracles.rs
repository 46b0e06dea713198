//! Agreement with SciPy and statsmodels.

use cv_calib::*;
use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::{Confidence, Grade};
use cv_testkit::{Oracle, all_close, close, relative};

use crate::{counts, pd};

#[test]
fn one_grade() {
    for case in Oracle::load("calib").cases("grades") {
        let (counts, pd) = (counts(case.count("n"), case.count("d")), pd(case.number("pd")));
        for (test, key) in
            [(GradeTest::Binomial, "binomial"), (GradeTest::ZScore, "z"), (GradeTest::Jeffreys, "jeffreys")]
        {
            for (side, expected) in [Greater, Less, TwoSided].into_iter().zip(case.numbers(key)) {
                relative(test.run(counts, pd, side).unwrap().p_value, expected, 1e-10);
            }
        }
        use IntervalMethod::*;
        for (method, expected) in
            [ClopperPearson, Jeffreys, Wilson, Normal].into_iter().zip(case.matrix("intervals"))
        {
            let interval = rate_estimate(counts, Confidence::new(0.9).unwrap(), method).unwrap().interval;
            all_close(&[interval.lower, interval.upper], &expected, 1e-12);
        }
    }
}

#[test]
fn loans() {
    let case = Oracle::load("calib").at("loans");
    let (pds, y): (_, Vec<bool>) =
        (case.numbers("pd"), case.numbers("y").iter().map(|&y| y == 1.0).collect());
    let brier = Brier::from_loans(&pds, &y).unwrap();
    close(brier.score(), case.number("brier"), 1e-15);
    close(brier.spiegelhalter(Greater).unwrap().statistic, case.number("spiegelhalter"), 1e-12);
    close(
        redelmeier(&pds, &case.numbers("other"), &y, Less).unwrap().statistic,
        case.number("redelmeier"),
        1e-12,
    );
    let CalibrationLine { intercept, slope, .. } =
        CalibrationLine::from_loans(&pds, &y, Confidence::default()).unwrap();
    all_close(
        &[intercept.value, intercept.std_error, slope.value, slope.std_error],
        &case.numbers("line"),
        1e-8,
    );
    let deciles = quantile_groups(&pds, &y, 10).unwrap();
    close(
        hosmer_lemeshow(&deciles, SampleRole::Validation).unwrap().statistic,
        case.number("deciles"),
        1e-11,
    );
}

#[test]
fn the_convolution_agrees_with_enumeration() {
    let case = Oracle::load("calib").at("excess");
    let whole = |key| case.numbers(key).iter().map(|&n| n as u64).collect::<Vec<_>>();
    let grades = Grade::from_columns(&whole("n"), &whole("d"), &case.numbers("pd")).unwrap();
    relative(
        underestimation_z(&grades, NullDistribution::Adjusted).unwrap().p_value,
        case.number("p"),
        1e-10,
    );
}

#[test]
fn sample_sizes_agree_with_trying_each() {
    for case in Oracle::load("calib").cases("sample_sizes") {
        let power = Power::new(GradeTest::Binomial, pd(case.number("pd")));
        assert_eq!(power.sample_size(pd(case.number("true_pd")), pd(0.8)).unwrap(), case.count("n"));
    }
}

#[test]
fn holm_agrees() {
    let case = Oracle::load("calib").matrix("holm");
    all_close(&holm(&case[0]).unwrap(), &case[1], 1e-15);
}
