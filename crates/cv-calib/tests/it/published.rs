//! The figures of Djurovic 2025. Digits beyond the printed ones were recomputed with SciPy.

use cv_calib::*;
use cv_core::{Alternative, Autocorrelation, Grade};
use cv_testkit::{Csv, close, paper_data, printed};

use crate::{counts, pd, rho};

#[test]
fn section_9_20() {
    let pds = [0.0307, 0.1161, 0.2907, 0.5514, 0.7648];
    let grades = Grade::from_columns(&[47, 95, 68, 53, 37], &[3, 20, 17, 24, 28], &pds).unwrap();
    let whole = portfolio(&grades).unwrap();
    printed(hosmer_lemeshow(&grades, SampleRole::Validation).unwrap().p_value, "0.02711344");
    printed(z_score(whole.counts, whole.pd, Alternative::Greater).unwrap().p_value, "0.38889485");
    printed(
        underestimation_hosmer_lemeshow(&grades, NullDistribution::Unadjusted).unwrap().p_value,
        "0.07558319",
    );
    printed(underestimation_z(&grades, NullDistribution::Unadjusted).unwrap().p_value, "0.08588020");
}

#[test]
fn section_9_21() {
    let figures = [
        (GradeTest::Binomial, "0.0529990390", "0.43167985"),
        (GradeTest::ZScore, "0.0320633465", "0.54286959"),
        (GradeTest::Jeffreys, "0.0387246326", "0.54286959"),
    ];
    for (test, p_value, power) in figures {
        printed(test.run(counts(99, 15), pd(0.09656014), Alternative::Greater).unwrap().p_value, p_value);
        printed(Power::new(test, pd(0.09656014)).at(99, pd(15.0 / 99.0)).unwrap(), power);
    }
}

#[test]
fn section_9_6() {
    let error = |theta, periods| {
        let mean = CentralTendency::new(pd(0.05), rho(0.1), periods);
        mean.autocorrelation(Autocorrelation::new(theta).unwrap()).std_error().unwrap()
    };
    [(0.0, "0.0110127"), (0.5, "0.0173193"), (0.9, "0.0292685")]
        .into_iter()
        .for_each(|(theta, exact)| printed(error(theta, 10), exact));
    // 1.2815516 of the exact standard deviation, 0.0110127.
    let margin = CentralTendency::new(pd(0.05), rho(0.1), 10)
        .margin_of_conservatism(cv_core::Confidence::new(0.9).unwrap());
    printed(margin.unwrap(), "0.014113");
    let table = [
        (0.0, [0.0111, 0.0090, 0.0078, 0.0070, 0.0063]),
        (0.5, [0.0172, 0.0146, 0.0127, 0.0114, 0.0105]),
        (0.7, [0.0219, 0.0187, 0.0166, 0.0152, 0.0140]),
        (0.9, [0.0291, 0.0270, 0.0257, 0.0240, 0.0223]),
    ];
    for (theta, row) in table {
        for (periods, figure) in [10, 15, 20, 25, 30].into_iter().zip(row) {
            // Four standard errors of a standard deviation from 10,000 normal draws, and the rounding.
            close(error(theta, periods), figure, 4.0 * figure / 20_000_f64.sqrt() + 5e-5);
        }
    }
}

/// The printed form of §9.20's z test has a size of 15% here; the adjusted one holds 5%.
#[test]
#[ignore = "reads CV_DATA"]
fn the_adjusted_underestimation_tests_hold_their_size() {
    let file = Csv::read(paper_data("rating_scale.csv"));
    let (obligors, pds) = (file.counts("no"), file.numbers("pd"));
    let simulation = cv_core::simulate::Simulation::new(1500, 1).unwrap();
    let p_values = simulation.run(|stream| {
        let defaults: Vec<u64> =
            obligors.iter().zip(&pds).map(|(&n, &p)| stream.binomial(n, pd(p)).unwrap()).collect();
        let grades = Grade::from_columns(&obligors, &defaults, &pds).unwrap();
        [NullDistribution::Unadjusted, NullDistribution::Adjusted]
            .map(|null| underestimation_z(&grades, null).unwrap().p_value)
    });
    for (form, expected) in [0.15, 0.05].into_iter().enumerate() {
        let size = simulation.share(p_values.iter().map(|p| p[form] <= 0.05)).unwrap();
        close(size.value, expected, 4.0 * size.mc_error);
    }
}
