use cv_core::{Autocorrelation, Confidence, Counts};
use cv_testkit::{all_close, close, fails, printed, relative};
use cv_vasicek::Estimator::{DirectMoments, IndirectMoments, Likelihood, LogisticLikelihood, Quantiles};
use cv_vasicek::{
    Vasicek, compare_estimators, correct_bias, correct_bias_by_simulation, fit_counts, fit_rates,
};

use crate::{draws, oracle, p, rho};

/// Djurovic 2025, §2.2.
const RATES: [f64; 20] = [
    0.1024, 0.1130, 0.0546, 0.0295, 0.0508, 0.0236, 0.0350, 0.0285, 0.0118, 0.0260, 0.0298, 0.0251, 0.0802,
    0.0124, 0.0272, 0.0493, 0.0301, 0.1204, 0.0093, 0.0291,
];

#[test]
fn the_estimates_of_djurovic_2_2() {
    let model = fit_rates(&RATES, Likelihood).unwrap();
    printed(model.pd.get(), "0.044405");
    printed(model.rho.get(), "0.0964472");
    printed(model.implied_factors(&RATES).unwrap()[0], "-1.598443");
    printed(fit_rates(&RATES, IndirectMoments).unwrap().rho.get(), "0.1004611");
    printed(fit_rates(&RATES, DirectMoments).unwrap().rho.get(), "0.1092361");
}

#[test]
fn the_logistic_and_quantile_estimates_match_scipy() {
    let case = oracle().at("estimators");
    let rates = case.numbers("rates");
    close(fit_rates(&rates, LogisticLikelihood).unwrap().rho.get(), case.number("logistic"), 1e-8);
    let model = fit_rates(&rates, Quantiles(p(0.5), p(0.75))).unwrap();
    all_close(&[model.pd.get(), model.rho.get()], &case.numbers("quantiles"), 1e-13);
}

#[test]
fn estimators_on_rates_refuse_a_year_without_defaults_and_find_no_correlation_in_a_constant() {
    for estimator in
        [DirectMoments, IndirectMoments, Likelihood, LogisticLikelihood, Quantiles(p(0.2), p(0.8))]
    {
        fails(fit_rates(&[0.01, 0.0, 0.02], estimator), "binomial-mixture");
        assert_eq!(fit_rates(&[0.03; 4], estimator).unwrap().rho.get(), 0.0);
    }
}

#[test]
fn the_mixture_fit_matches_scipy() {
    for case in oracle().cases("mixtures") {
        let rows = case.numbers("obligors").into_iter().zip(case.numbers("defaults"));
        let periods: Vec<Counts> = rows.map(|(n, k)| Counts::new(n as u64, k as u64).unwrap()).collect();
        let fit = fit_counts(&periods, Confidence::default()).unwrap();
        close(fit.ln_likelihood, case.number("ln_likelihood"), 1e-9);
        all_close(
            &[fit.model.pd.get(), fit.pd_interval.lower, fit.pd_interval.upper],
            &case.numbers("pd"),
            1e-8,
        );
        all_close(
            &[fit.model.rho.get(), fit.rho_interval.lower, fit.rho_interval.upper],
            &case.numbers("rho"),
            1e-7,
        );
    }
}

#[test]
fn on_a_huge_portfolio_the_mixture_fit_is_that_of_the_rates() {
    let periods = RATES.map(|rate| Counts::new(1_000_000_000, (rate * 1e9).round() as u64).unwrap());
    // In the limit the probits are normal, and their most likely variance divides by T.
    let moments = fit_rates(&RATES, IndirectMoments).unwrap().rho.get();
    let variance = moments / (1.0 - moments) * 19.0 / 20.0;
    close(
        fit_counts(&periods, Confidence::default()).unwrap().model.rho.get(),
        variance / (1.0 + variance),
        1e-6,
    );
}

#[test]
fn the_bias_table_of_djurovic_1_5() {
    let observed = [0.186_559_0, 0.189_002_5, 0.190_959_5, 0.191_502_5, 0.193_115_8, 0.192_929_0];
    let corrected = [0.200_597_0, 0.201_530_3, 0.200_648_3, 0.200_130_9, 0.200_978_6, 0.199_280_2];
    for (periods, (observed, corrected)) in (5..).zip(observed.into_iter().zip(corrected)) {
        let truth = Vasicek::normal(p(0.05), rho(0.2));
        let mean =
            compare_estimators(truth, periods, Autocorrelation::ZERO, &[IndirectMoments], draws(10_000))
                .unwrap()[0]
                .mean;
        // The table rests on 10,000 draws too.
        close(mean.value, observed, 4.0 * 2_f64.sqrt() * mean.mc_error);
        close(
            correct_bias(rho(observed), periods, Autocorrelation::ZERO).unwrap().get(),
            corrected,
            4.0 * mean.mc_error,
        );
    }
}

#[test]
fn the_exact_correction_inverts_the_chi_squared_mean() {
    for case in oracle().cases("mean_estimates") {
        let found =
            correct_bias(rho(case.number("mean")), case.count("periods") as usize, Autocorrelation::ZERO);
        relative(found.unwrap().get(), case.number("rho"), 1e-8);
    }
    assert_eq!(correct_bias(rho(0.0), 5, Autocorrelation::ZERO).unwrap().get(), 0.0);
}

#[test]
fn the_exact_and_the_simulated_correction_agree_under_autocorrelation() {
    for theta in [-0.5, 0.7].map(|theta| Autocorrelation::new(theta).unwrap()) {
        let fitted = Vasicek::normal(p(0.05), rho(0.1));
        let simulated = correct_bias_by_simulation(fitted, 6, theta, IndirectMoments, draws(20_000)).unwrap();
        close(simulated.value, correct_bias(fitted.rho, 6, theta).unwrap().get(), 4.0 * simulated.mc_error);
        assert!(simulated.mc_error < 0.002);
    }
}

#[test]
fn every_estimator_is_consistent() {
    let normal = [DirectMoments, IndirectMoments, Likelihood, Quantiles(p(0.25), p(0.75))];
    let cases = [
        (Vasicek::normal(p(0.05), rho(0.1)), &normal[..]),
        (Vasicek::logistic(p(0.05), rho(0.1)), &[LogisticLikelihood]),
    ];
    for (truth, estimators) in cases {
        for found in compare_estimators(truth, 1000, Autocorrelation::ZERO, estimators, draws(100)).unwrap() {
            close(found.bias, 0.0, 4.0 * found.mean.mc_error);
            relative(found.rmse.powi(2), found.bias.powi(2) + 0.99 * found.std_dev.powi(2), 1e-12);
        }
    }
}
