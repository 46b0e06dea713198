//! The designs of Djurovic 2025, §9.13 and §9.16, against statsmodels and SciPy.

use cv_fli::{
    BlockDesign, Constrained, Covariance, Dynamic, DynamicFit, Link, ModelAverage, ModelRows, ModelWeights,
    Regression, Sign, Threshold, blockwise, component_regression, error_correction,
};
use cv_testkit::{all_close, relative};

use crate::{INDICATORS, ORACLE, all_relative, design_of, draws, economy, same_test, scenario, share_agrees};

#[test]
fn dynamic_models_match_statsmodels() {
    let ((design, rate), expected) = (economy(), ORACLE.at("dynamic"));
    let model = Dynamic::new(&design, &rate).term("gdp", 0).term("gdp", 2).term("wage", 1).autoregressive(2);
    for link in [Link::Logit, Link::Probit] {
        let (fit, expected) = (model.clone().link(link).fit().unwrap(), expected.at(&link.to_string()));
        let names = ["intercept", "gdp", "gdp_lag2", "wage_lag1", "target_lag1", "target_lag2"];
        assert_eq!(fit.fit.coefficients.names, names);
        all_relative(&fit.fit.coefficients.values, &expected.numbers("values"), 1e-10);
        let saved: DynamicFit = serde_json::from_str(&serde_json::to_string(&fit).unwrap()).unwrap();
        all_relative(&saved.forecast(&scenario()).unwrap(), &expected.numbers("forecast"), 1e-10);
    }

    let (result, expected) = (model.out_of_time(6).unwrap(), expected.at("out_of_time"));
    all_relative(&result.forecast, &expected.numbers("forecast"), 1e-10);
    let errors = result.accuracy;
    all_relative(
        &[errors.mean_error, errors.mae, errors.rmse, errors.naive_rmse],
        &expected.numbers("accuracy"),
        1e-9,
    );
    same_test(&result.test, &expected.numbers("chow"));
}

#[test]
fn error_correction_matches_statsmodels() {
    let ((design, rate), expected) = (economy(), ORACLE.at("error_correction"));
    let fit = error_correction(&design, &rate, Covariance::Hc1).unwrap();
    all_relative(&fit.long_run.values, &expected.numbers("long_run"), 1e-10);
    all_relative(&fit.short_run.coefficients.values, &expected.numbers("short_run"), 1e-10);
    all_relative(&fit.short_run.coefficients.std_errors(), &expected.numbers("std_errors"), 1e-10);
    all_relative(&fit.forecast(&scenario()).unwrap(), &expected.numbers("forecast"), 1e-10);
}

#[test]
fn bounded_least_squares_matches_scipy() {
    let ((design, rate), weights) = (economy(), ORACLE.numbers("weights"));
    for case in ORACLE.cases("constrained") {
        let bounds = design.names().iter().zip(case.numbers("lower")).zip(case.numbers("upper"));
        let start = Constrained::new(&design, &rate).weights(&weights);
        let fit =
            bounds.fold(start, |model, ((name, low), high)| model.bounds(name, low, high)).fit().unwrap();
        all_close(&fit.equation.values, &case.numbers("values"), 1e-13);
        relative(fit.residual_sum_of_squares, case.number("rss"), 1e-11);
    }
}

#[test]
fn fixed_coefficients_leave_nothing_to_fit() {
    let design = design_of(&[vec![1.0, 2.0, 3.0]]);
    let model =
        Constrained::new(&design, &[1.0, 3.0, 2.0]).bounds("intercept", 0.0, 0.0).bounds("x1", 1.0, 1.0);
    let fit = model.fit().unwrap();
    assert_eq!((fit.residuals, fit.residual_sum_of_squares), (vec![0.0, 1.0, -1.0], 2.0));
    assert_eq!(fit.binding, design.names());
    relative(fit.unconstrained_sum_of_squares, 1.5, 1e-14);
}

#[test]
fn threshold_regression_matches_a_grid_search() {
    let ((design, rate), expected) = (economy(), ORACLE.at("threshold"));
    let wage = &design.columns()[3];
    let model = Threshold::new(&design, &rate, wage).switching(&["intercept", "gdp"]);
    let fit = model.fit().unwrap();
    assert_eq!(fit.threshold, expected.number("threshold"));
    all_relative(&fit.fit.coefficients.values, &expected.numbers("values"), 1e-10);
    all_relative(&fit.predict(&design, wage).unwrap(), &fit.fit.fitted, 1e-12);
    let test = model.test(draws(4000)).unwrap();
    relative(test.statistic, expected.number("statistic"), 1e-9);
    share_agrees(
        cv_core::Simulated::new(test.p_value, 0.0, 4000, 1).unwrap(),
        expected.number("p_value"),
        1e5,
    );
    assert_eq!(model.at(fit.threshold).fit().unwrap(), fit);
}

#[test]
fn component_regression_matches_numpy() {
    let ((design, rate), expected) = (economy(), ORACLE.at("components"));
    let fit = component_regression(&design, &rate, 2).unwrap();
    all_close(&fit.loadings.concat(), &expected.numbers("loadings"), 1e-12);
    all_close(&fit.variance_shares, &expected.numbers("shares"), 1e-12);
    all_relative(&fit.fit.coefficients.values, &expected.numbers("values"), 1e-10);
    all_relative(&fit.equation.predict(&scenario()).unwrap(), &expected.numbers("forecast"), 1e-10);
}

#[test]
fn copies_of_a_predictor_share_its_coefficient_even_when_they_outnumber_the_rows() {
    let (x, target) = (vec![1.0, 2.0, 3.0, 4.0], [1.0, 3.0, 2.0, 4.0]);
    let fit = component_regression(&design_of(&vec![x; 8]), &target, 1).unwrap();
    all_close(&fit.equation.values, &[0.5, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1], 1e-13);
}

#[test]
fn block_designs_match_statsmodels() {
    let (design, rate) = economy();
    let (three, two) = (Vec::from_iter(INDICATORS.chunks(1)), vec![&INDICATORS[..1], &INDICATORS[1..]]);
    for (method, blocks) in
        [(BlockDesign::Staged, &three), (BlockDesign::Embedded, &three), (BlockDesign::Ensemble, &two)]
    {
        let fitted = blockwise(&design, &rate, blocks, method).unwrap().equation.predict(&design).unwrap();
        all_relative(&fitted, &ORACLE.at("blockwise").numbers(&method.to_string()), 1e-11);
        let single = blockwise(&design, &rate, &[&INDICATORS], method).unwrap().equation;
        all_relative(
            &single.values,
            &Regression::new(&design, &rate).fit().unwrap().coefficients.values,
            1e-11,
        );
    }
}

#[test]
fn averages_match_constrained_fits_in_scipy() {
    let (design, rate) = economy();
    let model = ModelAverage::new(&design, &rate)
        .indicator("gdp", Sign::Negative, 2)
        .indicator("unemployment", Sign::Positive, 2)
        .indicator("wage", Sign::Negative, 2)
        .max_terms(2);
    for case in ORACLE.cases("averages") {
        let weights = serde_json::from_value::<ModelWeights>(case.at("weights").0).unwrap();
        let rows = if case.0["own_rows"] == true { ModelRows::Own } else { ModelRows::Common };
        let fit = model.clone().weights(weights).rows(rows).supervised_index(&["wage"]).unwrap();
        assert_eq!((fit.index.models_tried, fit.index.models_kept as u64), (9 + 27, case.count("kept")));
        all_relative(&fit.index.equation.values, &case.numbers("values"), 1e-9);
        all_relative(&fit.index.inclusion, &case.numbers("inclusion"), 1e-9);
        all_relative(&fit.forecast(&scenario()).unwrap(), &case.numbers("forecast"), 1e-10);
    }
    assert_eq!(model.exclusive(&["gdp", "wage"]).fit().unwrap().models_tried, 9 + 18);
}
