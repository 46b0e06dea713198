//! Every public function gives an error or a finite answer, whatever it is fed.

use cv_core::Alternative::TwoSided;
use cv_core::Weighting;
use cv_core::classical::RankMethod;
use cv_core::one_factor::OneFactor;
use cv_core::regression::Design;
use cv_core::simulate::Simulation;
use cv_core::{Confidence, Correlation, Result};
use cv_lgd::cash_flows::*;
use cv_lgd::downturn::*;
use cv_lgd::ecb::{Parameter, Segmentation};
use cv_lgd::*;
use cv_testkit::{fails, finite_or_error as finite};

use crate::probability;

const NUMBERS: [f64; 12] = [
    0.0,
    -1.0,
    0.3,
    1.0,
    5e-324,
    1e-170,
    1e50,
    f64::MAX,
    f64::MIN,
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
];
const SHARES: [f64; 5] = [0.0, 5e-324, 0.3, 1.0 - f64::EPSILON, 1.0];

fn columns() -> Vec<Vec<f64>> {
    let mut columns = vec![vec![], vec![0.4], vec![0.2, 0.7], vec![0.9, 0.2, 0.5, 0.4]];
    for x in NUMBERS {
        columns.extend([vec![x; 4], vec![0.1, x, 0.6, 0.3], vec![x, -x, 0.0, x / 2.0]]);
    }
    columns
}

fn each_pair(mut check: impl FnMut(&[f64], &[f64])) {
    let columns = columns();
    columns.iter().for_each(|a| columns.iter().for_each(|b| check(a, b)));
}

fn simulation() -> Simulation {
    Simulation::new(20, 1).unwrap()
}

#[test]
fn backtests() {
    let plain = Sample::new(&[0.1, 0.5, 0.8], &[0.0, 0.7, 0.6]).unwrap();
    each_pair(|a, b| {
        finite(distribution_curve(a).map(|curve| (curve.area(), curve.thinned(4))));
        let Ok(sample) = Sample::new(a, b) else { return };
        for (sample, reference) in [(sample, plain), (plain, sample), (sample, sample)] {
            for critical in [CriticalValues::Classical, CriticalValues::Pooled] {
                let workbench = Workbench::new().reference(reference).simulation(simulation());
                finite(Result::<_>::Ok(workbench.critical_values(critical).run([("", sample)])));
            }
            finite(squared_error_test(sample, reference, TwoSided));
            for method in [AnsariMethod::Normal, AnsariMethod::NormalUntiedMean] {
                finite(ansari_bradley(sample, reference, TwoSided, Centring::None, method));
            }
        }
        finite(wilcoxon(sample, TwoSided, RankMethod::Normal));
        finite(sign_test(sample, TwoSided));
        finite(regression_test(sample));
        finite(spearman_test(sample, TwoSided, SpearmanMethod::Exact));
        finite(spearman_test(sample, TwoSided, SpearmanMethod::StudentT));
        finite(cumulative_accuracy(sample));
        finite(concentration(sample, None));
        finite(Result::<_>::Ok(rec_curve(sample, ErrorScale::Squared)));
        for exposures in columns() {
            finite(concentration(sample, Some(&exposures)));
            finite(weighted_errors(sample, &exposures));
            finite(loss_shortfall(sample, &exposures));
        }
        finite(Segmentation::by_pool(sample, &[""; 4]).and_then(|groups| groups.table()));
        for pools in [None, Some(&["a", "b", "a", "c"][..])] {
            let Ok(groups) = Segmentation::prescribed(sample, pools) else { continue };
            finite(groups.t_tests(Parameter::Elbe));
            finite(groups.gauc(Confidence::default()));
            finite(groups.gauc_test(probability(0.7)));
        }
    });
}

#[test]
fn fits_and_flows() {
    each_pair(|a, b| {
        for boundary in [Boundary::Reject, Boundary::Squeeze] {
            let Ok(design) = Design::with_intercept(a.len()).column("x", a) else { continue };
            finite(
                BetaRegression::fit(&design, b, boundary).and_then(|fit| Ok((fit.predict(&design)?, fit))),
            );
        }
        finite(Discount::curve(a, b).and_then(|curve| net_present_value(a, b, &curve)));
        finite(net_present_value(a, b, &Discount::flat(-0.5).unwrap()));
        finite(effective_interest_rate(a, b));
        finite(long_run_average(&[a, b], Weighting::Periods));
        for resampling in [Resampling::Facilities, Resampling::Periods] {
            finite(long_run_estimate(
                &[a, b],
                Weighting::Observations,
                Confidence::default(),
                resampling,
                simulation(),
            ));
        }
        finite(tail_lgd(a, b, probability(0.999)));
        finite(VasicekLgd::fit(a, b));
        finite(VasicekLgd::fit(a, b).and_then(|fit| fit.bias_corrected(a)));
    });
}

#[test]
fn scalars() {
    let defaults = OneFactor::new(probability(0.03), Correlation::new(0.1).unwrap());
    for (a, b, c) in
        NUMBERS.into_iter().flat_map(|a| NUMBERS.into_iter().flat_map(move |b| NUMBERS.map(|c| (a, b, c))))
    {
        finite(Discount::flat(a).and_then(|discount| discount.factor(b)));
        for periods in [0, 1, 12, u64::MAX] {
            finite(Annuity::new(a, b, 12).and_then(|loan| loan.instalment(periods)));
            finite(Annuity::new(a, b, periods).map(|loan| (loan.payment(), loan.plan())));
            finite(Annuity::new(a, b, periods).and_then(|loan| loan.effective_interest_rate(c)));
            finite(
                LinearEconomy::new(defaults, a, b)
                    .lgd_std_dev(c)
                    .periods(periods)
                    .compare(probability(0.9), simulation()),
            );
        }
        let incomplete = Incomplete::ExpectedRecovery { share: probability(0.5), delay: c };
        let rules = WorkoutRules::new(Discount::flat(-0.1).unwrap()).incomplete(incomplete);
        let workout = Workout::new(a).non_cash_recovery(b, c, probability(1.0)).cost(0.0, b);
        finite(rules.lgd(&workout));
        finite(rules.lgd(&Workout::new(a).recovery(b, c)));
        finite(rules.lgd(&workout.open_at(b)));
        finite(realised_ccf(a, b, c));
        finite(market_lgd(a, b));
        finite(VasicekLgd::new(a, b, defaults.rho).and_then(|model| model.conditional_lgd(c)));
        finite(
            VasicekLgd::new(a, b, defaults.rho)
                .and_then(|m| m.parameter_distribution(defaults, 3, simulation())),
        );
    }
}

#[test]
fn probabilities() {
    for (pd, rho) in SHARES.into_iter().flat_map(|pd| SHARES[..4].iter().map(move |&rho| (pd, rho))) {
        let defaults = OneFactor::new(probability(pd), Correlation::new(rho).unwrap());
        let model = VasicekLgd::new(0.6, 0.1, defaults.rho).unwrap();
        finite(model.parameter_distribution(defaults, 5, simulation()));
        for column in columns() {
            finite(implied_factors(&column, defaults));
            finite(model.expected_sensitivity(&column));
        }
        for share in SHARES.map(probability) {
            NUMBERS.into_iter().for_each(|loss| finite(implied_historical_lgd(loss, share)));
            SHARES
                .into_iter()
                .for_each(|p| finite(FryeJacobs::new(defaults, share).lgd_quantile(probability(p))));
            for obligors in [0, 1, u64::MAX] {
                finite(
                    LinearEconomy::new(defaults, 0.5, 1.0).obligors(obligors).compare(share, simulation()),
                );
            }
        }
    }
}

#[test]
fn exact_tests_refuse_large_samples() {
    let (predicted, realised): (Vec<f64>, Vec<f64>) =
        (1..2000).map(|i| (f64::from(i), f64::from(i * i))).unzip();
    let sample = Sample::new(&predicted, &realised).unwrap();
    fails(wilcoxon(sample, TwoSided, RankMethod::Exact), "too many");
    fails(spearman_test(sample, TwoSided, SpearmanMethod::Exact), "too many");
    fails(ansari_bradley(sample, sample, TwoSided, Centring::Median, AnsariMethod::Exact), "too many");
}

#[test]
fn implied_high_loss_and_selected_lgds() {
    each_pair(|a, b| {
        finite(high_loss_lgd(&a.chunks(1).collect::<Vec<_>>(), b, 1));
        finite(high_loss_lgd(&[a, b], &[0.1, 0.2], 1));
        let candidates = Design::with_intercept(a.len()).column("a", a.to_vec());
        finite(candidates.and_then(|candidates| forward_selection(&candidates, b, 4)));
    });
    for (spread, years) in NUMBERS.into_iter().flat_map(|spread| NUMBERS.map(|years| (spread, years))) {
        SHARES.into_iter().for_each(|pd| finite(implied_market_lgd(spread, probability(pd), years)));
    }
}
