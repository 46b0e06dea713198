//! Least squares and its diagnostics against statsmodels and mpmath.

use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_fli::{BreuschPagan, Covariance, Criterion, Design, Regression, jarque_bera, variance_inflation};
use cv_testkit::{close, relative};

use crate::{ORACLE, PERIODS, all_relative, economy, indicators, same_test};

#[test]
fn every_covariance_matches_statsmodels() {
    let (rate, weights) = (ORACLE.numbers("rate"), ORACLE.numbers("weights"));
    for case in ORACLE.cases("regressions") {
        let covariance = match case.text("kind").as_str() {
            "HC0" => Covariance::Hc0,
            "HC1" => Covariance::Hc1,
            "HC2" => Covariance::Hc2,
            "HC3" => Covariance::Hc3,
            "HAC" => Covariance::NeweyWest { lags: 3 },
            _ => Covariance::Classical,
        };
        let start =
            if case.0["intercept"] == true { Design::with_intercept } else { Design::without_intercept };
        let design = indicators(start(PERIODS), 0..PERIODS);
        let regression = Regression::new(&design, &rate).covariance(covariance);
        let fit =
            if case.0["weighted"] == true { regression.weights(&weights) } else { regression }.fit().unwrap();

        all_relative(&fit.coefficients.values, &case.numbers("values"), 1e-10);
        all_relative(&fit.coefficients.covariance.concat(), &case.numbers("covariance"), 1e-9);
        let p_value = |name: &String| fit.coefficients.test(name, 0.0, TwoSided).unwrap().p_value;
        all_relative(&Vec::from_iter(design.names().iter().map(p_value)), &case.numbers("p_values"), 1e-9);
        let [aic, bic] = [Criterion::Aic, Criterion::Bic].map(|criterion| fit.criterion(criterion).unwrap());
        let summary = case.numbers("summary");
        all_relative(&[fit.r_squared, fit.adjusted_r_squared, aic, bic], &summary[..4], 1e-10);
        same_test(&fit.f_test().unwrap(), &summary[4..]);
        all_relative(&fit.predict(&design).unwrap(), &fit.fitted, 1e-12);
    }
}

#[test]
fn diagnostics_match_statsmodels() {
    let ((design, rate), expected) = (economy(), ORACLE.at("diagnostics"));
    let regression = Regression::new(&design, &rate);
    same_test(&jarque_bera(&regression.fit().unwrap().residuals).unwrap(), &expected.numbers("jarque_bera"));
    same_test(&regression.breusch_pagan(BreuschPagan::Koenker).unwrap(), &expected.numbers("koenker"));
    same_test(&regression.breusch_pagan(BreuschPagan::Original).unwrap(), &expected.numbers("original"));
    same_test(&regression.breusch_godfrey(4).unwrap(), &expected.numbers("breusch_godfrey"));
    let (names, factors): (Vec<String>, Vec<f64>) = variance_inflation(&design).unwrap().into_iter().unzip();
    assert_eq!(names, design.names()[1..]);
    all_relative(&factors, &expected.numbers("inflation"), 1e-10);
}

#[test]
fn weighted_diagnostics_read_the_weighted_residuals() {
    let ((design, rate), expected, weights) =
        (economy(), ORACLE.at("diagnostics"), ORACLE.numbers("weights"));
    let regression = Regression::new(&design, &rate).weights(&weights);
    same_test(
        &regression.breusch_pagan(BreuschPagan::Koenker).unwrap(),
        &expected.numbers("weighted_koenker"),
    );
    same_test(&regression.durbin_watson(Greater).unwrap(), &expected.numbers("weighted_durbin_watson"));
    let statistic = regression.breusch_godfrey(2).unwrap().statistic;
    relative(statistic, expected.number("weighted_breusch_godfrey"), 1e-9);
}

#[test]
fn durbin_watson_is_exact_in_far_tails_and_short_samples() {
    let ((design, rate), expected) = (economy(), ORACLE.at("diagnostics"));
    let (constant, walk) = (Design::with_intercept(PERIODS), ORACLE.matrix("walks").remove(0));
    let short = indicators(Design::with_intercept(6), 0..6);
    for (regression, key) in [
        (Regression::new(&design, &rate), "durbin_watson"),
        (Regression::new(&constant, &walk), "far_durbin_watson"),
        (Regression::new(&short, &rate[..6]), "short_durbin_watson"),
    ] {
        let positive = regression.durbin_watson(Greater).unwrap();
        same_test(&positive, &expected.numbers(key));
        let [negative, either] = [Less, TwoSided].map(|side| regression.durbin_watson(side).unwrap().p_value);
        close(negative, 1.0 - positive.p_value, 1e-11);
        assert_eq!(either, 2.0 * negative.min(positive.p_value));
    }
}

#[test]
fn a_nearly_perfect_fit_has_f_equal_to_t_squared() {
    let design = Design::with_intercept(5).column("x", [1.0, 2.0, 3.0, 4.0, 5.0]).unwrap();
    let fit = Regression::new(&design, &[1.0, 2.0 + 1e-7, 3.0, 4.0 - 1e-7, 5.0]).fit().unwrap();
    let t = fit.coefficients.test("x", 0.0, TwoSided).unwrap();
    same_test(&fit.f_test().unwrap(), &[t.statistic.powi(2), t.p_value]);
}
