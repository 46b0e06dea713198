//! The dynamic benchmark against statsmodels.

use cv_ldp::*;
use cv_testkit::{Oracle, all_close, close, fails};

use crate::{level, oracle};

fn benchmark(case: &Oracle) -> DynamicBenchmark {
    DynamicBenchmark::new(&case.matrix("transition"), &case.numbers("weights"), &case.numbers("start"))
        .and_then(|model| model.inflow(&case.numbers("inflow")))
        .and_then(|model| model.initial_variance(case.numbers("variances")[2]))
        .unwrap()
}

#[test]
fn the_filter_matches() {
    for case in oracle().cases("dynamic") {
        let variances = Variances::new(case.numbers("variances")[0], case.numbers("variances")[1]).unwrap();
        let found = benchmark(&case).filter(&case.numbers("y"), variances).unwrap();
        all_close(&found.filtered.concat(), &case.matrix("filtered").concat(), 1e-12);
        all_close(&found.predicted.concat(), &case.matrix("predicted").concat(), 1e-12);
        all_close(&found.errors, &case.numbers("errors"), 1e-12);
        all_close(&found.error_variances, &case.numbers("error_variances"), 1e-15);
        close(found.ln_likelihood, case.number("ln_likelihood"), 1e-10);
    }
}

#[test]
fn the_fit_matches() {
    for case in oracle().cases("dynamic") {
        let (found, expected) = (benchmark(&case).fit(&case.numbers("y")).unwrap(), case.numbers("fitted"));
        all_close(&[found.variances.measurement, found.variances.transition], &expected[..2], 1e-9);
        close(found.ln_likelihood, expected[2], 1e-8);
    }
}

#[test]
fn the_regressions_match() {
    for case in oracle().cases("dynamic") {
        let grades = compare_dynamics(&case.matrix("filtered"), &case.matrix("actual"), level(0.95)).unwrap();
        assert_eq!(grades.len(), 3);
        for (grade, expected) in grades.into_iter().map(Result::unwrap).zip(case.matrix("regressions")) {
            let coefficients = [grade.intercept.value, grade.slope.value];
            let tests = [grade.intercept_test.p_value, grade.slope_test.p_value];
            let joint = [grade.joint_test.statistic, grade.joint_test.p_value, grade.r_squared];
            all_close(&[&coefficients[..], &tests, &joint].concat(), &expected, 1e-9);
        }
    }
}

#[test]
fn an_undefined_grade_leaves_the_others() {
    let counterfactual = [vec![0.5, 0.1, 0.1], vec![0.5, 0.2, 0.2], vec![0.5, 0.3, 0.3]];
    let actual = [vec![0.4, 0.1, 0.1], vec![0.5, 0.2, 0.3], vec![0.7, 0.3, 0.2]];
    let grades = compare_dynamics(&counterfactual, &actual, level(0.95)).unwrap();
    fails(grades[0].clone(), "constant");
    fails(grades[1].clone(), "perfect");
    close(grades[2].as_ref().unwrap().slope.value, 0.5, 1e-12);
}

#[test]
fn constraints_without_noise_have_no_fit() {
    let model = DynamicBenchmark::new(&[vec![1.0]], &[1.0], &[1.0]).unwrap();
    fails(model.fit(&[1.0; 5]), "exactly");
    fails(model.filter(&[1.0], Variances::new(0.0, 0.0).unwrap()), "no variance");
    // An uncertain start explains a constant gap, and the likelihood then has no maximum.
    assert!(model.initial_variance(0.1).unwrap().fit(&[1.2; 5]).is_err());
}
