//! Identities that hold for any data.

use cv_core::simulate::Stream;
use cv_core::{Alternative, moments};
use cv_fli::{Constrained, Covariance, Design, Regression, Sign, component_regression, importance};
use cv_testkit::{all_close, close, relative, seeded};
use proptest::prelude::*;

use crate::{all_relative, design_of};

/// Correlated predictors, and a target that depends on them.
fn problem() -> impl Strategy<Value = (Design, Vec<f64>)> {
    (any::<u64>(), 10..40_usize, 1..7_usize).prop_map(|(seed, rows, predictors)| {
        let mut stream = Stream::new(seed, 0);
        let common = Vec::from_iter((0..rows).map(|_| 1.0 + 2.0 * stream.normal()));
        let mut column = || Vec::from_iter(common.iter().map(|c| c + stream.normal()));
        (design_of(&Vec::from_iter((0..predictors).map(|_| column()))), column())
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn all_components_give_least_squares((design, target) in problem()) {
        let fit = component_regression(&design, &target, design.names().len() - 1).unwrap();
        let direct = Regression::new(&design, &target).fit().unwrap();
        all_close(&fit.equation.values, &direct.coefficients.values, 1e-11);
        close(fit.variance_shares.iter().sum(), 1.0, 1e-13);
        // Only the true axes give uncorrelated scores.
        let covariance = &fit.fit.coefficients.covariance;
        for (i, row) in covariance.iter().enumerate() {
            for j in 0..i {
                close(row[j] / (row[i] * covariance[j][j]).sqrt(), 0.0, 1e-11);
            }
        }
    }

    #[test]
    fn a_constrained_fit_meets_the_kuhn_tucker_conditions((design, target) in problem(), negative: u8) {
        let side = |j: usize| [(Sign::Positive, 1.0), (Sign::Negative, -1.0)][usize::from(negative) >> j & 1];
        let columns = design.names().iter().enumerate();
        let free = Constrained::new(&design, &target);
        let fit = columns.fold(free, |model, (j, name)| model.sign(name, side(j).0)).fit().unwrap();
        for (j, (column, beta)) in design.columns().iter().zip(&fit.equation.values).enumerate() {
            let pull = side(j).1 * moments::sum(column.iter().zip(&fit.residuals).map(|(x, e)| x * e));
            let optimal = if *beta == 0.0 { pull < 1e-9 } else { side(j).1 * beta > 0.0 && pull.abs() < 1e-9 };
            prop_assert!(optimal, "coefficient {beta}, pull {pull}");
        }
    }

    #[test]
    fn level_importance_and_the_intercept_sum_to_the_mean((design, target) in problem()) {
        let levels: f64 = importance(&design, &target).unwrap().iter().map(|measure| measure.level).sum();
        let intercept = Regression::new(&design, &target).fit().unwrap().coefficients.values[0];
        close(intercept + levels, moments::mean(&target), 1e-12);
    }

    #[test]
    fn newey_west_without_lags_is_white((design, target) in problem()) {
        let errors = |covariance| {
            Regression::new(&design, &target).covariance(covariance).fit().unwrap().coefficients.std_errors()
        };
        all_relative(&errors(Covariance::NeweyWest { lags: 0 }), &errors(Covariance::Hc0), 1e-14);
    }

    #[test]
    fn durbin_watson_tails_sum_to_one_in_any_unit((design, target) in problem(), power in -30..30) {
        let scaled = Vec::from_iter(target.iter().map(|y| y * 10_f64.powi(power)));
        let lower = Regression::new(&design, &target).durbin_watson(Alternative::Greater).unwrap();
        let upper = Regression::new(&design, &scaled).durbin_watson(Alternative::Less).unwrap();
        relative(lower.statistic, upper.statistic, 1e-12);
        close(lower.p_value + upper.p_value, 1.0, 1e-10);
    }
}
