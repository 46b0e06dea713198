//! Bad input gives an error that names its cause, and never a panic or a NaN.

use cv_core::Alternative::TwoSided;
use cv_core::{Autocorrelation, Significance};
use cv_fli::*;
use cv_testkit::{awkward_columns, fails, finite_or_error};

use crate::{INDICATORS, PERIODS, design_of, draws, economy, scenario};

const X: [f64; 6] = [1.0, 2.0, 4.0, 3.0, 6.0, 5.0];

fn every_series_method(series: &[f64], lags: usize) {
    finite_or_error(jarque_bera(series));
    finite_or_error(autocorrelations(series, lags));
    finite_or_error(ljung_box(series, lags, 0));
    finite_or_error(autoregression(series, lags, ArEstimator::LeastSquares));
    finite_or_error(autoregression(series, lags, ArEstimator::YuleWalker));
    for trend in [Trend::None, Trend::Constant, Trend::Linear] {
        for lags in [Lags::Fixed(lags), Lags::UpTo(lags, Criterion::Bic), Lags::Automatic(Criterion::Aic)] {
            finite_or_error(DickeyFuller::new(trend).lags(lags).table(UnitRootTable::Fuller).test(series));
        }
    }
    for link in [Link::Identity, Link::Logit, Link::Probit] {
        finite_or_error(link.apply(series));
        finite_or_error(link.invert(series));
    }
    finite_or_error(forecast_accuracy(series, &X, 1.0));
}

fn every_regression(design: &Design, target: &[f64], other: &[f64], lags: usize) {
    let plain = Regression::new(design, target);
    for regression in [plain, plain.weights(other)] {
        for covariance in [Covariance::Classical, Covariance::Hc3, Covariance::NeweyWest { lags }] {
            let fit = regression.covariance(covariance).fit();
            finite_or_error(fit.map(|fit| (fit.f_test().ok(), fit.criterion(Criterion::Bic).ok(), fit)));
        }
        finite_or_error(regression.fit().and_then(|fit| fit.forecast_intervals(design, Default::default())));
        finite_or_error(regression.breusch_pagan(BreuschPagan::Koenker));
        finite_or_error(regression.breusch_godfrey(lags));
        finite_or_error(regression.durbin_watson(TwoSided));
    }
    finite_or_error(variance_inflation(design));
    finite_or_error(importance(design, target));
    finite_or_error(engle_granger(design, target, Lags::Fixed(lags)));
    let study = Study::new(design, &target[..target.len().min(2)]).procedure(Procedure::WeightedByResiduals);
    finite_or_error(study.heteroscedasticity(other, draws(2)));
    finite_or_error(study.multicollinearity());
}

fn every_design(design: &Design, target: &[f64], other: &[f64], lags: usize) {
    finite_or_error(lagged(design, &[("x", lags)]));
    let dynamic = Dynamic::new(design, target).term("x", 0);
    finite_or_error(dynamic.out_of_time(lags));
    finite_or_error(dynamic.autoregressive(lags).fit().and_then(|fit| fit.forecast(design)));
    finite_or_error(error_correction(design, target, Covariance::Hc0).and_then(|fit| fit.forecast(design)));
    finite_or_error(Constrained::new(design, target).sign("x", Sign::Negative).weights(other).fit());
    finite_or_error(Threshold::new(design, target, other).fit());
    finite_or_error(Threshold::new(design, target, other).test(draws(2)));
    finite_or_error(component_regression(design, target, lags));
    finite_or_error(blockwise(design, target, &[&["x"]], BlockDesign::Ensemble));
    let average =
        ModelAverage::new(design, target).indicator("x", Sign::Either, lags).weights(ModelWeights::Bic);
    finite_or_error(average.supervised_index(&[]));
    finite_or_error(average.max_terms(lags).fit());
}

#[test]
fn awkward_columns_give_finite_numbers_or_errors() {
    let mut columns = awkward_columns();
    columns.extend([1.0, 1e-160, 1e150].map(|unit| X.map(|x| x * unit).to_vec()));
    for lags in [0, 1, 5, usize::MAX] {
        for target in &columns {
            every_series_method(target, lags);
            let rows = target.len();
            let bare = [Design::with_intercept(rows), Design::without_intercept(rows)];
            let filled =
                columns.iter().flat_map(|x| bare.iter().flat_map(|bare| bare.clone().column("x", x.clone())));
            for design in filled.chain(bare.clone()) {
                for (target, other) in [(&target[..], &X[..]), (&X, target)] {
                    every_regression(&design, target, other, lags);
                    every_design(&design, target, other, lags);
                }
            }
        }
    }
}

#[test]
fn collinear_columns_and_too_few_rows_are_named() {
    let target = [1.0, 3.0, 2.0, 5.0, 4.0, 7.0];
    let design = design_of(&[X.to_vec(), vec![0.0, 1.0, 0.0, 0.0, 1.0, 1.0], X.map(|x| 2.0 * x).to_vec()]);
    let words = "collinear columns: x1, x3";
    fails(Regression::new(&design, &target).fit(), words);
    fails(variance_inflation(&design), words);
    fails(Constrained::new(&design, &target).fit(), words);
    fails(Study::new(&design, &[0.0; 4]).non_normality(Errors::Normal, draws(2)), words);
    let average = ModelAverage::new(&design, &target).indicator("x1", Sign::Either, 0);
    fails(average.indicator("x3", Sign::Either, 0).fit(), words);
    fails(component_regression(&design, &target, 3), "too many components: 3, where the limit is 2");
    fails(component_regression(&design_of(&[vec![0.1; 6]]), &target, 1), "collinear columns: intercept, x1");
    fails(
        Dynamic::new(&design, &target).term("x1", 4).fit(),
        "2 rows are too few for the columns intercept, x1_lag4",
    );
}

#[test]
fn rounding_error_is_not_tested() {
    let (design, exact) = (design_of(&[X.to_vec()]), X.map(|x| 0.1 + 0.3 * x));
    let regression = Regression::new(&design, &exact);
    let fit = regression.covariance(Covariance::Hc3).fit().unwrap();
    fails(fit.f_test(), "perfect");
    fails(fit.criterion(Criterion::Aic), "perfect");
    fails(fit.coefficients.test("x1", 0.0, TwoSided), "perfect");
    fails(jarque_bera(&fit.residuals), "all equal");
    fails(regression.durbin_watson(TwoSided), "perfect");
    fails(regression.breusch_godfrey(1), "perfect");
    fails(regression.breusch_pagan(BreuschPagan::Original), "perfect");
    fails(engle_granger(&design, &exact, Lags::Fixed(0)), "perfect");
    fails(error_correction(&design, &exact, Covariance::Classical), "perfect");
    fails(Threshold::new(&design, &exact, &X).test(draws(2)), "perfect");
    fails(Dynamic::new(&design, &exact).term("x1", 0).out_of_time(1), "perfect");
    let long = Vec::from_iter((0..100_000).map(|t| f64::from(t % 7)));
    let line = Vec::from_iter(long.iter().map(|x| 13.7 + 0.3 * x));
    fails(Regression::new(&design_of(&[long]), &line).breusch_godfrey(1), "perfect");
    fails(Regression::new(&design, &X.map(|x| x * x * 1e-160)).fit(), "too small");
    let test = DickeyFuller::new(Trend::Constant).lags(Lags::Fixed(0));
    fails(test.test(&Vec::from_iter((0..9).map(|t| 0.9_f64.powi(t)))), "exactly");
    fails(test.test(&Vec::from_iter((0..30).map(|t| 1000.0 + 0.1 * f64::from(t)))), "straight line");
}

#[test]
fn regressions_name_the_fault() {
    let (design, rate) = economy();
    let regression = Regression::new(&design, &rate);
    fails(regression.weights(&[0.0; PERIODS]).fit(), "weights[0] is 0.0");
    fails(regression.covariance(Covariance::NeweyWest { lags: 48 }).fit(), "too many lags");
    fails(regression.breusch_godfrey(44), "the limit is 43");
    fails(Regression::new(&design, &[0.1; PERIODS]).fit(), "the target is constant");
    fails(regression.fit().unwrap().predict(&Design::with_intercept(1)), "no column is called gdp");
    let dummy = design_of(&[vec![0.0, 0.0, 1.0, 0.0, 0.0, 0.0]]);
    fails(Regression::new(&dummy, &X).covariance(Covariance::Hc2).fit(), "row 2 has leverage 1");
    let equation = Equation::from(&regression.fit().unwrap().coefficients);
    fails(equation.check_signs(&[("oil", Sign::Positive)]), "no column is called oil");
    fails(importance(&Design::without_intercept(6).column("x", X).unwrap(), &X), "needs an intercept");
}

#[test]
fn series_and_studies_name_the_fault() {
    let (phi, level) = (Autocorrelation::ZERO, Significance::default());
    fails(ljung_box(&X, 2, 2), "too many fitted coefficients");
    fails(autoregression(&[1.0, 2.0, f64::NAN, 3.0], 1, ArEstimator::YuleWalker), "series[2] is NaN");
    fails(autoregression_study(3, phi, level, ArEstimator::YuleWalker, draws(2)), "too few periods");
    let test = DickeyFuller::new(Trend::Linear).table(UnitRootTable::Fuller);
    fails(test.test(&X), "too few periods: 6, where at least 7");
    fails(test.power(usize::MAX, phi, level, draws(2)), "too many periods");
    fails(test.size(20, Significance::new(0.001).unwrap(), draws(2)), "Fuller's table");
    fails(engle_granger(&design_of(&vec![X.to_vec(); 6]), &X, Lags::Fixed(0)), "too many predictors");

    let (design, _) = economy();
    let study = Study::new(&design, &[0.0; 4]);
    fails(Study::new(&design, &[0.0; 3]).autocorrelation(phi, draws(2)), "coefficients has 3 values");
    fails(study.error_scale(0.0).multicollinearity(), "error_scale is 0.0");
    fails(study.non_normality(Errors::StudentT(f64::NAN), draws(2)), "df is NaN");
    fails(study.non_normality(Errors::Gamma(0.0), draws(2)), "shape is 0.0");
    fails(study.non_normality(Errors::Normal, draws(100_000_000)), "too many estimates");
    fails(study.heteroscedasticity(&[-1.0; PERIODS], draws(2)), "std_devs[0] is -1.0");
}

#[test]
fn designs_name_the_fault() {
    let (design, mut rate) = economy();
    let constrained = || Constrained::new(&design, &rate);
    fails(constrained().bounds("gdp", f64::NAN, 1.0).fit(), "no coefficient of gdp");
    fails(constrained().bounds("gdp", 1.0, 2.0).sign("gdp", Sign::Negative).fit(), "no coefficient of gdp");
    fails(constrained().sign("oil", Sign::Negative).fit(), "no column is called oil");

    let threshold = || Threshold::new(&design, &rate, &design.columns()[1]);
    fails(threshold().trim(0.6).fit(), "trim is 0.6");
    fails(threshold().at(99.0).fit(), "within the range of the state");
    fails(threshold().switching(&["oil"]).fit(), "no column is called oil");
    fails(threshold().fit().unwrap().predict(&scenario(), &[1.0]), "state has 1 values");
    fails(Threshold::new(&design, &rate, &[1.0; PERIODS]).fit(), "enough rows in each regime");

    fails(
        blockwise(&design, &rate, &[&["gdp"], &["wage"]], BlockDesign::Staged),
        "unemployment is listed 0 times",
    );
    fails(blockwise(&design, &rate, &[&INDICATORS, &[]], BlockDesign::Staged), "predictors in a block");
    let square = design_of(&[vec![1.0, 1.0, -1.0, -1.0], vec![1.0, -1.0, 1.0, -1.0]]);
    fails(component_regression(&square, &X[..4], 1), "components 1 and 2 have equal variance");

    let average = || ModelAverage::new(&design, &rate).indicator("gdp", Sign::Positive, 0);
    fails(average().fit(), "no model has the expected signs");
    fails(average().rows(ModelRows::Own).weights(ModelWeights::Aic).fit(), "need common periods");
    fails(average().exclusive(&["wage"]).fit(), "wage is not an indicator");
    fails(average().indicator("gdp", Sign::Negative, 1).fit(), "column gdp: the name is taken");

    let dynamic = Dynamic::new(&design, &rate).term("gdp", 1);
    fails(dynamic.out_of_time(45), "too many held-out periods: 45, where the limit is 44");
    fails(dynamic.fit().unwrap().forecast(&Design::with_intercept(2)), "no column is called gdp");
    fails(forecast_accuracy(&X, &X, f64::NAN), "last_known is NaN");
    rate[7] = 0.0;
    fails(Dynamic::new(&design, &rate).link(Link::Probit).fit(), "target[7] is 0.0");
}

#[test]
fn awkward_scenarios_give_intervals_or_errors() {
    let design = Design::with_intercept(6).column("x", X).unwrap();
    let rates = [0.02, 0.05, 0.03, 0.06, 0.04, 0.08];
    for link in [Link::Identity, Link::Logit] {
        let fit = Dynamic::new(&design, &rates).term("x", 0).autoregressive(1).link(link).fit().unwrap();
        for x in awkward_columns() {
            let scenario = Design::with_intercept(x.len()).column("x", x);
            finite_or_error(scenario.and_then(|rows| fit.forecast_intervals(&rows, Default::default())));
        }
    }
}
