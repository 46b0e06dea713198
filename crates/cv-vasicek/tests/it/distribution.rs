use cv_core::{Autocorrelation, moments};
use cv_testkit::{all_close, close, on_threads, relative, seeded};
use cv_vasicek::{DefaultCount, Vasicek, point_in_time, through_the_cycle};
use proptest::prelude::*;

use crate::{draws, oracle, p, rho};

const LINKS: [fn(cv_core::Probability, cv_core::Correlation) -> Vasicek; 2] =
    [Vasicek::normal, Vasicek::logistic];

#[test]
fn rates_and_counts_match_scipy() {
    for case in oracle().cases("distributions") {
        let model = LINKS[usize::from(case.text("link") == "logistic")](
            p(case.number("pd")),
            rho(case.number("rho")),
        );
        relative(model.density(p(0.03)).unwrap(), case.number("density"), 1e-11);
        relative(model.cdf(p(0.03)), case.number("cdf"), 1e-11);
        let raw = case.numbers("moments");
        relative(model.mean().unwrap(), raw[0], 1e-10);
        relative(model.variance().unwrap(), raw[1] - raw[0] * raw[0], 1e-9);
        relative(model.moment(3).unwrap(), raw[2], 1e-10);
        let (count, k) = (DefaultCount::new(case.count("n"), model).unwrap(), case.count("k"));
        relative(count.pmf(k).unwrap(), case.number("pmf"), 1e-9);
        relative(count.sf(k).unwrap(), case.number("sf"), 1e-9);
        close(count.cdf(k).unwrap(), 1.0 - case.number("sf"), 1e-10);
    }
}

#[test]
fn a_counts_moments_and_quantiles_follow_from_its_pmf() {
    for link in LINKS {
        let count = DefaultCount::new(60, link(p(0.05), rho(0.2))).unwrap();
        let pmf: Vec<f64> = (0..=60).map(|k| count.pmf(k).unwrap()).collect();
        let moment = |order: i32| (0..).zip(&pmf).map(|(k, p)| f64::from(k).powi(order) * p).sum::<f64>();
        close(moment(0), 1.0, 1e-11);
        relative(count.mean().unwrap(), moment(1), 1e-10);
        relative(count.variance().unwrap(), moment(2) - moment(1).powi(2), 1e-10);
        for level in [0.3, 0.999] {
            let k = count.quantile(p(level)).unwrap() as usize;
            assert!(pmf[..k].iter().sum::<f64>() < level && pmf[..=k].iter().sum::<f64>() >= level);
        }
    }
}

#[test]
fn samples_and_paths_have_the_distribution() {
    for link in LINKS {
        let (model, theta) = (link(p(0.05), rho(0.2)), Autocorrelation::new(0.6).unwrap());
        let paths = model.paths(3, theta, draws(40_000)).unwrap();
        assert_eq!(paths, on_threads(1, || model.paths(3, theta, draws(40_000)).unwrap()));
        for rates in [model.sample(draws(40_000)), paths.iter().map(|path| path[2]).collect()] {
            for level in [0.05, 0.5, 0.99] {
                let share =
                    draws(2).share(rates.iter().map(|&rate| rate <= model.quantile(p(level)))).unwrap();
                close(share.value, level, 4.0 * share.mc_error);
            }
        }
        // Sheppard's formula gives the chance that two periods fall on the same side of the median.
        let median = model.quantile(p(0.5));
        let same: Vec<f64> =
            paths.iter().map(|path| f64::from((path[1] > median) == (path[2] > median))).collect();
        close(moments::mean(&same), 0.5 + 0.6_f64.asin() / std::f64::consts::PI, 0.009);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn inverses_undo_each_other(pd in 1e-4..0.5, r in 0.001..0.5, level in 0.001..0.999, z in -3.0..3.0) {
        for link in LINKS {
            let model = link(p(pd), rho(r));
            close(model.cdf(p(model.quantile(p(level)))), level, 1e-11);
            all_close(&model.implied_factors(&[model.conditional_pd(z).unwrap()]).unwrap(), &[z], 1e-10);
        }
        let now = point_in_time(&[0.0, pd, 1.0], rho(r), z).unwrap();
        relative(now[1], Vasicek::normal(p(pd), rho(r)).conditional_pd(z).unwrap(), 1e-12);
        all_close(&through_the_cycle(&now, rho(r), z).unwrap(), &[0.0, pd, 1.0], 1e-13);
    }
}
