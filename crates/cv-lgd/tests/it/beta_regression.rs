use cv_core::regression::Design;
use cv_core::simulate::Stream;
use cv_lgd::{BetaRegression, Boundary};
use cv_testkit::{Oracle, close, fails, relative};

#[test]
fn matches_statsmodels() {
    for case in Oracle::load("lgd").cases("beta_regression") {
        let (x, y) = (case.matrix("x"), case.numbers("y"));
        let design =
            Design::with_intercept(y.len()).column("a", &*x[0]).unwrap().column("b", &*x[1]).unwrap();
        let boundary = serde_json::from_value(case.at("boundary").0).unwrap();
        let fit = BetaRegression::fit(&design, &y, boundary).unwrap();
        let values = fit.coefficients.values.iter().chain([&fit.precision]);
        let errors = fit.coefficients.std_errors().into_iter().chain([fit.precision_std_error]);
        values.zip(case.numbers("values")).for_each(|(&found, expected)| relative(found, expected, 1e-8));
        errors.zip(case.numbers("std_errors")).for_each(|(found, expected)| relative(found, expected, 1e-8));
        close(fit.ln_likelihood, case.number("log_likelihood"), 1e-9);
        assert_eq!(fit.boundary_values > 0, boundary == Boundary::Squeeze);
    }
}

#[test]
fn converges_from_u_shapes_to_narrow_peaks() {
    for (seed, precision) in [0.3, 1.0, 5.0, 100.0, 1e4, 1e6].into_iter().cycle().take(120).enumerate() {
        let (mut stream, n) = (Stream::new(1, seed as u64), [12, 40, 300][seed / 40]);
        let x: Vec<f64> = (0..n).map(|_| stream.normal()).collect();
        let means = x.iter().map(|x| 1.0 / (1.0 + (-x).exp()));
        let draws = means.map(|mean| stream.beta(mean * precision, (1.0 - mean) * precision).unwrap());
        let y: Vec<f64> = draws.map(|y| y.clamp(1e-15, 1.0 - 1e-15)).collect();
        let design = Design::with_intercept(n).column("x", x).unwrap();
        let fit = BetaRegression::fit(&design, &y, Boundary::Reject).unwrap().coefficients;
        close(fit.values[1], 1.0, 6.0 * fit.std_errors()[1]);
    }
}

#[test]
fn names_what_it_cannot_fit() {
    let design = Design::with_intercept(4).column("x", [1.0, 2.0, 3.0, 4.0]).unwrap();
    fails(BetaRegression::fit(&design, &[0.1, 0.2, 1.0, 0.3], Boundary::Reject), "realised[2]");
    fails(BetaRegression::fit(&design, &[0.4; 4], Boundary::Reject), "the fit is perfect");
    let twice = design.column("double", [2.0, 4.0, 6.0, 8.0]).unwrap();
    fails(
        BetaRegression::fit(&twice, &[0.1, 0.2, 0.6, 0.3], Boundary::Reject),
        "collinear columns: x, double",
    );
}

/// The likelihood is symmetric under y → 1 − y, so outcomes that are give a mean of ½.
#[test]
fn symmetric_outcomes_predict_a_half() {
    let design = Design::with_intercept(4);
    let fit = BetaRegression::fit(&design, &[0.1, 0.9, 0.3, 0.7], Boundary::Reject).unwrap();
    cv_testkit::all_close(&fit.predict(&design).unwrap(), &[0.5; 4], 1e-10);
}
