//! Published figures that rest on the authors' data sets.

use cv_core::Alternative;
use cv_fli::{Design, ModelAverage, ModelRows, Regression, Sign, component_regression, importance};
use cv_testkit::{Csv, paper_data, printed};

use crate::all_relative;

fn read(file: &str, target: &str, predictors: &[&str]) -> (Design, Vec<f64>) {
    let csv = Csv::read(paper_data(file));
    let target = csv.numbers(target);
    let add = |design: Design, &name: &&str| design.column(name, csv.numbers(name)).unwrap();
    (predictors.iter().fold(Design::with_intercept(target.len()), add), target)
}

/// Asserts each value against figures that are separated by spaces.
#[track_caller]
fn all_printed(values: &[f64], figures: &str) {
    assert_eq!(values.len(), figures.split_whitespace().count());
    values.iter().zip(figures.split_whitespace()).for_each(|(&value, figure)| printed(value, figure));
}

#[test]
#[ignore = "reads the papers' data"]
fn longley_holds_to_ten_digits() {
    let (design, target) = read("longley.csv", "y", &["x1", "x2", "x3", "x4", "x5", "x6"]);
    let certified = Csv::read(paper_data("longley_certified.csv"));
    let fit = Regression::new(&design, &target).fit().unwrap();
    all_relative(&fit.coefficients.values, &certified.numbers("estimate"), 1e-10);
    all_relative(&fit.coefficients.std_errors(), &certified.numbers("std_error"), 1e-10);
}

/// Djurovic 2025, §9.13, where R gives the first component the opposite sign.
#[test]
#[ignore = "reads the papers' data"]
fn the_first_component_gives_unemployment_the_wrong_sign() {
    let (design, rate) = read("macro_pca.csv", "odr", &["gdp", "unemployment", "wage"]);
    let all = component_regression(&design, &rate, 3).unwrap().loadings;
    all_printed(&all[0], "0.60578043 0.41131073 0.68106795");
    all_printed(&all[1], "0.4989745 -0.86314827 0.07745652");
    all_printed(&all[2], "0.61972132 0.2929139 -0.7281119");
    let fit = component_regression(&design, &rate, 1).unwrap();
    all_printed(&fit.fit.coefficients.values, "-0.020262 -0.196038");
    let expected = [("gdp", Sign::Negative), ("unemployment", Sign::Positive), ("wage", Sign::Negative)];
    let checks = fit.equation.check_signs(&expected).unwrap();
    assert_eq!(Vec::from_iter(checks.iter().map(|check| check.agrees)), [true, false, true]);
}

/// Djurovic 2025, §9.15.
#[test]
#[ignore = "reads the papers' data"]
fn importance_matches_the_published_figures() {
    let (design, rate) = read("macro_importance.csv", "odr", &["gdp", "unemployment"]);
    let measures = importance(&design, &rate).unwrap();
    let figures = ["-0.2586861 -0.0037307972 -0.8344894", "0.1682093 0.0002566554 0.2612825"];
    for (ours, figures) in measures.iter().zip(figures) {
        all_printed(&[ours.theoretical, ours.level, ours.dispersion], figures);
    }
}

/// Djurovic, "IFRS9 Forward-Looking Modeling: Supervised Macroeconomic Index", slide 10.
#[test]
#[ignore = "reads the papers' data"]
fn the_supervised_index_matches_the_published_model() {
    let (design, rate) = read("macro_quarterly.csv", "ODR", &["EURIBOR", "GDP", "UNEMP", "WAGE", "DUMMY"]);
    let model = ModelAverage::new(&design, &rate)
        .indicator("EURIBOR", Sign::Positive, 4)
        .indicator("GDP", Sign::Negative, 4)
        .indicator("UNEMP", Sign::Positive, 4)
        .indicator("WAGE", Sign::Negative, 4)
        .rows(ModelRows::Own)
        .supervised_index(&["DUMMY"])
        .unwrap();
    all_printed(
        &model.index.equation.values,
        "0.0356  0.2380 0.2852 0.3051 0.2503 0.1819  -0.0107 -0.0162 -0.0153 -0.0115 -0.0072
         0.0000 0.0061 0.0249 0.0482 0.0943  -0.0179 -0.0221 -0.0213 -0.0142 -0.0076",
    );
    let coefficients = &model.fit.coefficients;
    all_printed(&coefficients.values, "-0.0034 1.1126 -0.0131");
    all_printed(&coefficients.std_errors(), "0.0061 0.0790 0.0022");
    let ratio = |name: &String| coefficients.test(name, 0.0, Alternative::TwoSided).unwrap().statistic;
    all_printed(&Vec::from_iter(coefficients.names.iter().map(ratio)), "-0.5535 14.0773 -5.9376");
}
