//! The bounds against dense grids, simulation and closed forms.

use cv_core::dist::special::{binomial_tails, normal_cdf, normal_quantile};
use cv_core::one_factor::OneFactor;
use cv_core::simulate::Simulation;
use cv_core::{Counts, Interval, Probability};
use cv_ldp::*;
use cv_testkit::{Oracle, all_close, close, fails, on_threads, relative, seeded};
use proptest::prelude::*;

use crate::{cohort, counts, level, model, oracle, panel, whole};

fn bound(n: u64, k: u64, years: u64, dependence: Dependence, confidence: f64) -> f64 {
    portfolio_bound(&cohort(&[n], &[k], years), dependence, level(confidence)).unwrap()
}

fn interval(fit: cv_core::Result<Forrest>, confidence: f64) -> Interval {
    fit.unwrap().interval(level(confidence)).unwrap()
}

#[test]
fn bounds_match_dense_grids() {
    for case in oracle().cases("cohorts") {
        let dependence = model(case.number("rho"), case.number("theta"));
        let found =
            bound(case.count("n"), case.count("k"), case.count("years"), dependence, case.number("level"));
        relative(found, case.number("pd"), 1e-8);
    }
}

#[test]
fn likelihoods_match_dense_grids() {
    let check = |fit: cv_core::Result<Forrest>, case: &Oracle| {
        let fit = fit.unwrap();
        close(fit.estimate(), case.number("estimate"), 1e-7);
        close(fit.ln_likelihood(), case.number("ln_likelihood"), 1e-8);
        let found = fit.interval(level(0.9)).unwrap();
        all_close(&[found.lower, found.upper], &case.numbers("ends"), 1e-9);
    };
    for case in oracle().cases("panels") {
        let panel = panel(&whole(case.numbers("n")), &whole(case.numbers("d")));
        check(Forrest::of_panel(&panel, model(case.number("rho"), case.number("theta"))), &case);
    }
    for case in oracle().cases("cohort_profiles") {
        let cohort = cohort(&[case.count("n")], &[case.count("k")], case.count("years"));
        check(Forrest::of_cohort(&cohort, model(0.12, 0.3)), &case);
    }
}

/// Defaults are drawn year by year at the bound. A quarter of the runs must see as few as were seen.
#[test]
fn plain_monte_carlo_agrees() {
    let (dependence, simulation) = (model(0.12, 0.3), Simulation::new(40_000, 1).unwrap());
    for (n, k, years) in [(100, 4, 5), (800, 0, 10), (1_000_000, 20_000, 30)] {
        let pd = Probability::new(bound(n, k, years, dependence, 0.75)).unwrap();
        let one_year = OneFactor::new(pd, dependence.rho);
        let runs = simulation.run(|stream| {
            let mut path = vec![0.0; years as usize];
            stream.autoregressive(dependence.theta, &mut path);
            let survivors = path.iter().fold(n, |left, &z| {
                let pd = Probability::new(one_year.conditional_pd(z).unwrap()).unwrap();
                left - stream.binomial(left, pd).unwrap()
            });
            n - survivors <= k
        });
        let share = simulation.share(runs).unwrap();
        close(share.value, 0.25, 4.0 * share.mc_error);
    }
}

#[test]
fn without_correlation_the_bounds_have_closed_forms() {
    let no_default = 1.0 - 0.1_f64.powf(1.0 / 3e7);
    relative(bound(1_000_000, 0, 30, model(0.0, 0.7), 0.9), no_default, 1e-8);
    let empty_handed = Forrest::of_panel(&panel(&[1_000_000; 30], &[0; 30]), Dependence::NONE);
    relative(interval(empty_handed, 0.9).upper, no_default, 1e-8);

    let cumulative = 1.0 - (1.0 - bound(5000, 300, 4, Dependence::NONE, 0.9)).powi(4);
    close(binomial_tails(5000, 300, cumulative, 1.0 - cumulative).0, 0.1, 1e-9);
    let estimate = Forrest::of_cohort(&cohort(&[5000], &[300], 4), Dependence::NONE).unwrap().estimate();
    close(estimate, 1.0 - 0.94_f64.powf(0.25), 1e-9);
    let estimate = Forrest::of_panel(&panel(&[100, 300], &[3, 1]), Dependence::NONE).unwrap().estimate();
    close(estimate, 0.01, 1e-9);
}

#[test]
fn a_huge_portfolio_has_vasiceks_bound() {
    let expected =
        normal_cdf(0.88_f64.sqrt() * normal_quantile(0.01) + 0.12_f64.sqrt() * normal_quantile(0.9));
    close(bound(1_000_000_000_000, 10_000_000_000, 1, model(0.12, 0.3), 0.9), expected, 1e-8);
}

#[test]
fn without_defaults_all_methods_agree() {
    let dependence = model(0.2, 0.5);
    let expected = bound(300, 0, 6, dependence, 0.75);
    for fit in [
        Forrest::of_cohort(&cohort(&[300], &[0], 6), dependence),
        Forrest::of_panel(&panel(&[300; 6], &[0; 6]), dependence),
    ] {
        assert_eq!(fit.as_ref().unwrap().estimate(), 0.0);
        let found = interval(fit, 0.75);
        all_close(&[found.lower, found.upper], &[0.0, expected], 1e-10);
    }
}

#[test]
fn without_survivors_the_bound_is_one() {
    assert_eq!(bound(7, 7, 3, model(0.12, 0.3), 0.75), 1.0);
    // One obligor survives two independent years with chance (1 − p)², whatever ρ.
    let fit = Forrest::of_cohort(&cohort(&[1], &[1], 2), model(0.12, 0.0)).unwrap();
    let likelihood = (-fit.cut_point(level(0.9)).unwrap() / 2.0).exp();
    let found = fit.interval(level(0.9)).unwrap();
    all_close(
        &[found.lower, fit.estimate(), found.upper],
        &[1.0 - (1.0 - likelihood).sqrt(), 1.0, 1.0],
        1e-9,
    );
    let found = interval(Forrest::of_panel(&panel(&[1, 1], &[1, 1]), model(0.12, 0.0)), 0.9);
    close(found.lower, likelihood.sqrt(), 1e-9);
}

#[test]
fn an_empty_grade_takes_the_bound_of_the_worse_ones() {
    let cohort = cohort(&[50, 0, 20, 0], &[0, 0, 1, 0], 3);
    let result = pluto_tasche(&cohort, model(0.12, 0.3), level(0.75)).unwrap();
    let worse = bound(20, 1, 3, model(0.12, 0.3), 0.75);
    assert_eq!(result.bounds[1..], [worse, worse, 1.0]);
    assert!(result.inversions.is_empty());

    let fit = Forrest::of_cohort(&cohort, Dependence::NONE).unwrap();
    let (alone, pooled) = (fit.by_grade(Pooling::GradeAlone), fit.by_grade(Pooling::WithWorseGrades));
    assert_eq!(alone[0].as_ref().unwrap().estimate(), 0.0);
    fails(alone[1].clone(), "no obligors");
    close(pooled[1].as_ref().unwrap().estimate(), 1.0 - 0.95_f64.cbrt(), 1e-9);
}

#[test]
fn defaults_in_a_good_grade_are_flagged() {
    let result =
        pluto_tasche(&cohort(&[100, 400, 300], &[20, 0, 0], 1), Dependence::NONE, level(0.75)).unwrap();
    assert_eq!(result.inversions, [1, 2]);
    assert!(result.to_string().contains("not monotone"));
}

#[test]
fn a_pool_from_a_panel_can_hold_its_defaults() {
    let rows = [
        counts(&[0, 0, 1, 0, 0], &[0; 5]),
        counts(&[1, 1, 1, 0, 0], &[1, 1, 0, 0, 0]),
        counts(&[1, 0, 0, 0, 0], &[0; 5]),
    ];
    assert_eq!(Panel::new(&rows).unwrap().to_cohort().pools(), counts(&[2, 2, 1], &[2, 2, 0]));
}

#[test]
fn bcr_never_lowers_a_pd_or_raises_it_above_one() {
    let bcr =
        |pds: &[f64]| benjamin_cathcart_ryan(&cohort(&[9, 1], &[0, 0], 1), pds, Dependence::NONE, level(0.9));
    assert_eq!(bcr(&[0.3, 0.5]).unwrap().scaled.pds, [0.3, 0.5]);
    let bound = 1.0 - 0.1_f64.powf(0.1);
    all_close(&bcr(&[0.01, 0.5]).unwrap().scaled.pds, &[(bound - 0.1) / 0.9, 1.0], 1e-9);
    fails(bcr(&[0.0, 0.5]), "PD of 0");
}

#[test]
fn threads_change_no_bit() {
    let run = || bound(5000, 200, 3, model(0.12, 0.3), 0.9);
    assert_eq!(on_threads(1, run), on_threads(3, run));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn one_year_matches_adaptive_quadrature(
        survivors in 1..1_000_000_u64, k in 0..200_u64, rho in 0.001..0.6, confidence in 0.05..0.999,
    ) {
        let (counts, dependence) = (Counts::new(survivors + k, k).unwrap(), model(rho, 0.3));
        let at = |pd| OneFactor::new(Probability::new(pd).unwrap(), dependence.rho);
        let pd = bound(survivors + k, k, 1, dependence, confidence);
        close(at(pd).at_most(counts).unwrap(), 1.0 - confidence, 1e-9);

        let fit = Forrest::of_panel(&panel(&[survivors + k], &[k]), dependence).unwrap();
        let ln = |pd| at(pd).ln_probability(counts).unwrap();
        let upper = fit.interval(level(confidence)).unwrap().upper;
        close(2.0 * (ln(fit.estimate()) - ln(upper)), fit.cut_point(level(confidence)).unwrap(), 1e-7);
    }

    #[test]
    fn bounds_rise_with_defaults_and_confidence(
        n in 30..5000_u64, k in 0..20_u64, years in 1..12_u64, rho in 0.0..0.5, theta in -0.9..0.9,
    ) {
        let dependence = model(rho, theta);
        let base = bound(n, k, years, dependence, 0.75);
        prop_assert!(bound(n, k + 1, years, dependence, 0.75) > base);
        prop_assert!(bound(n, k, years, dependence, 0.76) > base);
        prop_assert!(bound(n + 1, k, years, dependence, 0.75) < base);
        prop_assert!(bound(n, k, years + 1, dependence, 0.75) < base);
    }

    /// A stationary AR(1) series is the same backwards.
    #[test]
    fn a_panel_reads_the_same_backwards(
        mut defaults in prop::collection::vec(0..400_u64, 2..8), rho in 0.0..0.9, theta in -0.999..0.999,
    ) {
        let fit = |defaults: &[u64]| Forrest::of_panel(&panel(&[20_000; 8], defaults), model(rho, theta)).unwrap();
        let forwards = fit(&defaults);
        defaults.reverse();
        let backwards = fit(&defaults);
        close(forwards.estimate(), backwards.estimate(), 1e-8);
        close(forwards.ln_likelihood(), backwards.ln_likelihood(), 1e-8);
    }
}
