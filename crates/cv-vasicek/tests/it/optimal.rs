use cv_core::dist::special::{normal_cdf, normal_quantile};
use cv_core::{Counts, Result, Significance};
use cv_testkit::{Oracle, close, fails, on_threads, printed, relative};
use cv_vasicek::{AssetValueModel, OptimalTest, Portfolio, PortfolioModel};

use crate::{draws, oracle, p, rho};

/// A `shape` of 0 stands for the Gaussian model.
fn model(pds: &[f64], r: f64, shape: f64) -> AssetValueModel {
    let pds: Vec<_> = pds.iter().map(|&pd| p(pd)).collect();
    if shape == 0.0 {
        AssetValueModel::gaussian(&pds, rho(r))
    } else {
        AssetValueModel::normal_inverse_gaussian(&pds, rho(r), shape)
    }
    .unwrap()
}

fn whole(values: &[f64]) -> Vec<u64> {
    values.iter().map(|&value| value as u64).collect()
}

fn setting(case: &Oracle) -> (Vec<AssetValueModel>, Portfolio) {
    let models = case
        .cases("models")
        .into_iter()
        .map(|m| model(&m.numbers("pds"), m.number("rho"), m.number("shape")));
    let rows: Vec<_> = case.matrix("obligors").iter().map(|row| whole(row)).collect();
    (models.collect(), Portfolio::graded(&rows).unwrap())
}

fn test<'a>(
    null: &'a dyn PortfolioModel,
    alternative: &'a dyn PortfolioModel,
    portfolio: Result<Portfolio>,
) -> OptimalTest<'a> {
    OptimalTest::new(null, alternative, &portfolio.unwrap(), Significance::default()).unwrap()
}

#[test]
fn the_powers_of_wehrspohns_base_case() {
    let null = model(&[0.01], 0.1, 0.0);
    let table = [
        (model(&[0.02], 0.1, 0.0), 0.203, 0.540),
        (model(&[0.005], 0.1, 0.0), 0.117, 0.396),
        (model(&[0.01], 0.2, 0.0), 0.117, 0.288),
        (model(&[0.01], 0.1, 2.0), 0.185, 0.568),
        (model(&[0.01], 0.1, 8.0), 0.062, 0.083),
    ];
    for (alternative, one, five) in table {
        for (periods, power) in [(1, one), (5, five)] {
            let rule = test(&null, &alternative, Portfolio::constant(500, periods)).rule();
            close(rule.power, power, 0.003);
            assert!(rule.power_lost < 1e-4, "{rule:?}");
        }
    }
}

#[test]
fn an_infinite_portfolio_gives_the_z_test() {
    let (null, alternative) = (model(&[0.01], 0.1, 0.0), model(&[0.02], 0.1, 0.0));
    let rates = [0.012, 0.03, 0.008, 0.021, 0.017];
    for periods in [1, 5] {
        let test = test(&null, &alternative, Portfolio::infinite(periods));
        let root = (periods as f64).sqrt();
        let distance = (normal_quantile(0.02) - normal_quantile(0.01)) / 0.1_f64.sqrt() * root;
        close(test.rule().power, normal_cdf(distance + normal_quantile(0.05)), 2e-6);
        close(test.rule().ln_k, distance * (normal_quantile(0.95) - distance / 2.0), 5e-5);
        let score =
            |rate: &f64| (0.9_f64.sqrt() * normal_quantile(*rate) - normal_quantile(0.01)) / 0.1_f64.sqrt();
        let z = rates[..periods].iter().map(score).sum::<f64>() / root;
        let decision = test.on_rates(&rates[..periods]).unwrap();
        close(decision.test.statistic, distance * (z - distance / 2.0), 1e-12);
        close(decision.test.p_value, normal_cdf(-z), 1e-5);
        assert_eq!(decision.rejection, f64::from(z > 1.645));
        if periods == 5 {
            printed(test.rule().power, "0.611301");
        }
    }
}

#[test]
fn a_large_portfolio_nears_the_infinite_one() {
    let (null, alternative) = (model(&[0.1], 0.1, 0.0), model(&[0.1], 0.1, 3.0));
    let [large, infinite] = [Portfolio::constant(3000, 2), Portfolio::infinite(2)]
        .map(|size| test(&null, &alternative, size).rule().power);
    assert!(large < infinite && infinite < large + 0.003, "{large} and {infinite}");
}

#[test]
fn rules_and_p_values_match_a_listing_of_every_history() {
    for case in oracle().cases("optimal") {
        let (models, portfolio) = setting(&case);
        let test = test(&models[0], &models[1], Ok(portfolio));
        let (rule, decision) = (test.rule(), test.on_defaults(&whole(&case.numbers("defaults"))).unwrap());
        close(rule.power, case.number("power"), 1e-9 + rule.power_lost);
        close(rule.ln_k, case.number("ln_k"), 1e-7);
        close(rule.gamma, case.number("gamma"), 1e-5);
        close(decision.likelihood_ratio().ln(), case.number("ln_ratio"), 1e-9);
        relative(decision.test.p_value, case.number("p_value"), 1e-6);
    }
}

#[test]
fn the_decisions_have_the_stated_size_and_power() {
    let (null, alternative) = (model(&[0.05], 0.1, 0.0), model(&[0.08], 0.25, 0.0));
    let test = test(&null, &alternative, Portfolio::by_period(&[15, 20]));
    let rejection_rate = |model: &AssetValueModel| {
        let chance = |n, k| model.ln_probability(&[Counts::new(n, k).unwrap()]).unwrap().exp();
        let histories = (0..=15).flat_map(|j| (0..=20).map(move |k| (j, k)));
        histories
            .map(|(j, k)| chance(15, j) * chance(20, k) * test.on_defaults(&[j, k]).unwrap().rejection)
            .sum()
    };
    close(rejection_rate(&null), 0.05, 1e-13);
    close(rejection_rate(&alternative), test.rule().power, 1e-13);
}

#[test]
fn the_simulated_test_agrees_with_the_listing() {
    let case = oracle().cases("optimal").pop().unwrap();
    let (models, portfolio) = setting(&case);
    let run = |count| {
        OptimalTest::simulated(&models[0], &models[1], &portfolio, Significance::default(), draws(count))
            .unwrap()
    };
    let test = run(600);
    close(test.rule().power, case.number("power"), 4.0 * test.rule().mc_error.unwrap());
    let result = test.on_defaults(&whole(&case.numbers("defaults"))).unwrap().test;
    close(result.p_value, case.number("p_value"), 4.0 * result.mc_error.unwrap());
    assert_eq!(on_threads(1, || run(20).rule()), on_threads(3, || run(20).rule()));
}

#[test]
fn draws_follow_the_probabilities() {
    let model = model(&[0.1], 0.2, 0.7);
    let defaults = draws(100_000).run(|stream| model.draw(&[6], stream).unwrap()[0].defaults());
    for k in 0..=6 {
        let share = draws(2).share(defaults.iter().map(|&drawn| drawn == k)).unwrap();
        close(
            share.value,
            model.ln_probability(&[Counts::new(6, k).unwrap()]).unwrap().exp(),
            4.0 * share.mc_error,
        );
    }
}

#[test]
fn equal_models_leave_only_chance() {
    let null = model(&[0.01], 0.1, 0.0);
    let rule = test(&null, &null, Portfolio::constant(50, 3)).rule();
    close(rule.power, 0.05, 1e-13);
    close(rule.gamma, 0.05, 1e-13);
    fails(
        OptimalTest::new(&null, &null, &Portfolio::infinite(2).unwrap(), Significance::default()),
        "same distribution",
    );
}

/// No default with one chance, and a single default with another.
struct AtMostOne(f64, f64);

impl PortfolioModel for AtMostOne {
    fn ln_probability(&self, period: &[Counts]) -> Result<f64> {
        Ok([self.0, self.1].get(period[0].defaults() as usize).unwrap_or(&0.0).ln())
    }
}

#[test]
fn a_users_model_may_rule_outcomes_out_but_must_sum_to_1() {
    let (never, half) = (AtMostOne(1.0, 0.0), AtMostOne(0.5, 0.5));
    let test = test(&never, &half, Portfolio::constant(5, 2));
    close(test.rule().power, 0.75 + 0.25 * 0.05, 1e-13);
    assert_eq!(test.on_defaults(&[0, 1]).unwrap().rejection, 1.0);
    fails(test.on_defaults(&[0, 2]), "both models rule out");
    let new = |model: &AtMostOne| {
        OptimalTest::new(&never, model, &Portfolio::constant(5, 2)?, Significance::default()).map(drop)
    };
    fails(new(&AtMostOne(0.5, 0.4)), "alternative: its probabilities sum to 0.9");
    fails(new(&AtMostOne(0.5, f64::NAN)), "NaN");
}
