use cv_core::simulate::Simulation;
use cv_core::{Confidence, moments};
use cv_testkit::{Csv, Oracle, close, fails, on_threads, paper_data, printed, relative};
use cv_vasicek::{DefaultCount, Loans, Vasicek};

use crate::{draws, oracle, p, rho};

fn level() -> Confidence {
    Confidence::new(0.999).unwrap()
}

fn loans(case: &Oracle) -> Loans {
    Loans::new(&case.numbers("pds"), &case.numbers("exposures"), &[0.5; 120], &case.numbers("rhos")).unwrap()
}

#[test]
fn estimates_centre_on_the_exact_tail_and_scatter_as_their_errors_say() {
    for case in oracle().cases("losses") {
        let (loans, threshold) = (loans(&case), p(case.number("threshold")));
        let run =
            |seed| loans.partial_tail_risk(threshold, level(), Simulation::new(5000, seed).unwrap()).unwrap();
        let runs: Vec<_> = (0..100).map(run).map(|risk| [risk.quantile, risk.expected_shortfall]).collect();
        for (i, key) in ["quantile", "shortfall"].into_iter().enumerate() {
            let (mean, variance) =
                moments::mean_and_variance(&runs.iter().map(|run| run[i].value).collect::<Vec<_>>());
            close(mean, case.number(key), 4.0 * (variance / 100.0).sqrt());
            // A standard deviation from 100 runs has a relative error of 7%.
            relative(runs.iter().map(|run| run[i].mc_error).sum::<f64>() / 100.0, variance.sqrt(), 0.28);
        }
    }
}

#[test]
fn like_names_lose_as_the_default_count_says() {
    for r in [0.0, 0.2, 0.9] {
        let loans = Loans::new(&[0.03; 200], &[1.0; 200], &[1.0; 200], &[r; 200]).unwrap();
        let risk = loans.tail_risk(level(), draws(100_000)).unwrap();
        let count = DefaultCount::new(200, Vasicek::normal(p(0.03), rho(r))).unwrap();
        close(risk.quantile.value, count.quantile(p(0.999)).unwrap() as f64, 1.0);
        for point in &risk.distribution {
            close(point.exceedance, count.sf(point.loss as u64).unwrap(), 0.007);
        }
        let last = risk.distribution.last().unwrap().exceedance;
        close(risk.distribution.iter().map(|point| point.probability).sum(), 1.0 - last, 1e-12);
    }
}

#[test]
fn a_simulated_granular_loss_is_the_exact_one() {
    for r in [0.05, 0.95] {
        // The one simulated name cannot default, so the loss is wholly granular.
        let loans = Loans::new(&[0.0, 1e-4, 0.002], &[1e3, 3.0, 1.0], &[1.0; 3], &[r; 3]).unwrap();
        let sweep = loans.threshold_sweep(&[0.5, 1.0], level(), draws(100_000)).unwrap();
        assert_eq!(
            (sweep[0].names_simulated, sweep[1].quantile.value),
            (1, loans.granular_quantile(level()))
        );
        close(sweep[0].quantile.value, sweep[1].quantile.value, 4.0 * sweep[0].quantile.mc_error);
        relative(sweep[0].quantile.value, sweep[1].quantile.value, 1e-3);
        let shortfall = sweep[0].expected_shortfall;
        close(shortfall.value, sweep[1].expected_shortfall.value, 4.0 * shortfall.mc_error);
        assert!(shortfall.mc_error < 1e-5 * shortfall.value);
    }
}

#[test]
fn results_ignore_threads_and_row_order() {
    let case = &oracle().cases("losses")[0];
    let reversed = |key| case.numbers(key).into_iter().rev().collect::<Vec<_>>();
    let other = Loans::new(&reversed("pds"), &reversed("exposures"), &[0.5; 120], &reversed("rhos")).unwrap();
    let sweep =
        on_threads(3, || loans(case).threshold_sweep(&[0.02, 0.0, 0.01], level(), draws(3000)).unwrap());
    assert_eq!(sweep[1], on_threads(1, || other.tail_risk(level(), draws(3000)).unwrap()));
    assert_eq!(
        sweep,
        on_threads(1, || other.threshold_sweep(&[0.02, 0.0, 0.01], level(), draws(3000)).unwrap())
    );
}

#[test]
fn certain_losses_are_exact_and_too_few_draws_an_error() {
    let certain = Loans::new(&[1.0, 0.0], &[10.0, 99.0], &[0.5; 2], &[0.2; 2]).unwrap();
    let risk = certain.tail_risk(level(), draws(20_000)).unwrap();
    assert_eq!((risk.quantile.value, risk.credit_var.value, risk.quantile.mc_error), (5.0, 0.0, 0.0));
    fails(certain.tail_risk(level(), draws(100)), "draw more");
}

#[test]
#[ignore = "reads the papers' data"]
fn the_portfolio_of_djurovic_5_1() {
    let file = Csv::read(paper_data("concentration_portfolio.csv"));
    let loans = Loans::new(&file.numbers("pd"), &file.numbers("ead"), &[0.3; 1107], &[0.05; 1107]).unwrap();
    printed(loans.expected_loss(), "3244841.21");
    printed(loans.granular_quantile(level()), "9269063.76");
    let sweep = loans.threshold_sweep(&[0.0, 0.005, 0.015, 0.1], level(), draws(100_000)).unwrap();
    close(sweep[0].quantile.value, 10.23e6, 4.0 * sweep[0].quantile.mc_error.hypot(0.07e6));
    assert!(sweep.is_sorted_by(|a, b| a.quantile.value > b.quantile.value));
    assert_eq!(sweep[3].concentration_add_on.value, 0.0);
    // 100,000 plain draws have a standard error of 0.07 million; a tenth as many must do here.
    let error =
        |seed| loans.tail_risk(level(), Simulation::new(10_000, seed).unwrap()).unwrap().quantile.mc_error;
    assert!((0..20).map(error).sum::<f64>() / 20.0 < 0.07e6);
}

#[test]
fn the_small_add_on_of_a_large_portfolio_is_unbiased() {
    let column = |value: f64| vec![value; 10_000];
    let loans = Loans::new(&column(0.01), &column(1.0), &column(1.0), &column(0.15)).unwrap();
    let run = |seed| loans.tail_risk(level(), Simulation::new(2000, seed).unwrap()).unwrap().quantile.value;
    let (mean, variance) = moments::mean_and_variance(&(0..30).map(run).collect::<Vec<_>>());
    let exact =
        DefaultCount::new(10_000, Vasicek::normal(p(0.01), rho(0.15))).unwrap().quantile(p(0.999)).unwrap();
    // Each run rounds to a whole loss, which can move the mean by half of one.
    close(mean, exact as f64, 0.5 + 4.0 * (variance / 30.0).sqrt());
}

#[test]
fn the_granular_shortfall_matches_scipys_quadrature() {
    let loans = Loans::new(&[0.03], &[100.0], &[0.45], &[0.1]).unwrap();
    relative(loans.granular_shortfall(level()).unwrap(), 8.807366192624716, 1e-10);
}
