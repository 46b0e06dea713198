//! Autoregression and unit roots against statsmodels, R and Djurovic 2025.

use cv_core::{Autocorrelation, Significance};
use cv_fli::{
    ArEstimator, Criterion, DickeyFuller, Lags, Trend, UnitRootTable, autocorrelations, autoregression,
    autoregression_study, engle_granger, ljung_box,
};
use cv_testkit::{all_close, close};

use crate::{ORACLE, PERIODS, agrees, all_relative, design_of, draws, same_test, share_agrees};

#[test]
fn autoregressions_match_statsmodels_and_r() {
    let (series, expected) = (&ORACLE.numbers("gdp")[..PERIODS], ORACLE.at("autoregressions"));
    all_relative(&autocorrelations(series, 5).unwrap(), &expected.numbers("acf"), 1e-11);
    same_test(&ljung_box(series, 6, 2).unwrap(), &expected.numbers("ljung_box"));
    for (estimator, key) in
        [(ArEstimator::LeastSquares, "least_squares"), (ArEstimator::YuleWalker, "yule_walker")]
    {
        let fit = autoregression(series, 2, estimator).unwrap();
        let (phi, errors) = (&fit.coefficients.values, fit.coefficients.std_errors());
        let numbers = [fit.intercept, phi[0], phi[1], errors[0], errors[1], fit.innovation_variance];
        all_relative(&numbers, &expected.numbers(key), 1e-10);
        let innovations = series.windows(3).map(|x| x[2] - fit.intercept - phi[0] * x[1] - phi[1] * x[0]);
        all_close(&fit.residuals, &Vec::from_iter(innovations), 1e-12);
    }
}

/// Djurovic 2025, §9.7.
#[test]
fn bias_and_power_match_the_published_table() {
    let phi = Autocorrelation::new(0.5).unwrap();
    for (periods, least_squares, yule_walker) in [
        (10, (-0.2560, 0.0712), (-0.2957, 0.1018)),
        (15, (-0.1737, 0.2129), (-0.2010, 0.2613)),
        (20, (-0.1281, 0.3775), (-0.1506, 0.4167)),
        (25, (-0.1013, 0.5219), (-0.1197, 0.5550)),
        (30, (-0.0830, 0.6415), (-0.0986, 0.6662)),
        (100, (-0.0255, 0.9968), (-0.0304, 0.9969)),
    ] {
        for (estimator, (bias, power)) in
            [(ArEstimator::LeastSquares, least_squares), (ArEstimator::YuleWalker, yule_walker)]
        {
            let study = autoregression_study(periods, phi, Significance::default(), estimator, draws(10_000))
                .unwrap();
            agrees(study.bias, bias, 1e4);
            share_agrees(study.power, power, 1e4);
        }
    }
}

#[test]
fn dickey_fuller_matches_statsmodels() {
    for case in ORACLE.cases("unit_roots") {
        for setting in case.cases("results") {
            let trend = match setting.text("trend").as_str() {
                "n" => Trend::None,
                "c" => Trend::Constant,
                _ => Trend::Linear,
            };
            let named = |name| if name == "AIC" { Criterion::Aic } else { Criterion::Bic };
            let lags = match (setting.0["most"].as_u64(), setting.0["criterion"].as_str().map(named)) {
                (Some(lags), None) => Lags::Fixed(lags as usize),
                (Some(most), Some(criterion)) => Lags::UpTo(most as usize, criterion),
                (None, criterion) => Lags::Automatic(criterion.unwrap()),
            };
            let result = DickeyFuller::new(trend).lags(lags).test(&case.numbers("series")).unwrap();
            let expected = setting.numbers("result");
            assert_eq!([result.lags as f64, result.rows as f64], expected[2..], "{trend}, {lags}");
            same_test(&result.test, &expected[..2]);
        }
    }
}

#[test]
fn engle_granger_matches_statsmodels() {
    for case in ORACLE.cases("cointegration") {
        let design = design_of(&ORACLE.matrix("walks")[..case.count("predictors") as usize]);
        let result = engle_granger(&design, &case.numbers("target"), Lags::Fixed(0)).unwrap();
        same_test(&result.test, &case.numbers("result"));
    }
}

/// Djurovic 2025, §9.14.
#[test]
fn dickey_fuller_power_matches_the_published_tables() {
    let (phi, level) = (Autocorrelation::new(0.75).unwrap(), Significance::default());
    let lengths = [20, 25, 30, 35, 40, 45, 50, 55, 60, 100, 250];
    for (trend, percentages) in [
        (Trend::Linear, [9.02, 9.78, 11.05, 12.58, 15.81, 19.37, 23.14, 26.43, 33.06, 74.77, 100.0]),
        (Trend::None, [32.10, 40.63, 50.82, 60.46, 71.13, 77.97, 83.70, 88.84, 92.81, 99.92, 100.0]),
    ] {
        let test = DickeyFuller::new(trend).table(UnitRootTable::Fuller);
        for (periods, percent) in lengths.into_iter().zip(percentages) {
            share_agrees(test.power(periods, phi, level, draws(5000)).unwrap(), percent / 100.0, 1e4);
        }
    }
    // Recomputed with statsmodels, to the nearest percent.
    let asymptotic = DickeyFuller::new(Trend::Linear).power(20, phi, level, draws(10_000)).unwrap();
    close(asymptotic.value, 0.12, 0.005 + 4.0 * asymptotic.mc_error);
}

#[test]
fn fullers_table_gives_the_nominal_size() {
    for trend in [Trend::None, Trend::Constant, Trend::Linear] {
        let test = DickeyFuller::new(trend).lags(Lags::Fixed(0)).table(UnitRootTable::Fuller);
        for (periods, level) in [(26, 0.025), (51, 0.05), (101, 0.9)] {
            let size = test.size(periods, Significance::new(level).unwrap(), draws(5000)).unwrap();
            close(size.value, level, 4.0 * size.mc_error);
        }
    }
}
