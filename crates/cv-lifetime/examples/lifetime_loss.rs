//! From a published migration matrix to a loan's expected credit loss, and a backtest of its grade's PDs.

use cv_core::{Alternative, Confidence, Result};
use cv_lifetime::{
    Discounting, Ecl, Exit, LevelBacktest, LevelMethod, Loans, Prepayment, Regularisation, Repayment, Scale,
    Timing, TransitionMatrix, Withdrawals,
};

fn main() -> Result<()> {
    let rows = [[0.92, 0.07, 0.01, 0.0], [0.05, 0.85, 0.08, 0.02], [0.01, 0.1, 0.77, 0.1199]];
    let yearly = TransitionMatrix::new(&rows, Scale::new(3, Withdrawals::Censored)?)?;
    let fit = yearly.generator(1.0, Regularisation::Weighted)?;
    println!("{fit}\n");

    // A five-year annuity in the middle grade, quarter by quarter.
    let pds = fit.generator.matrix(0.25)?.term_structures(20)?.swap_remove(1).pds;
    let discounting = Discounting::new(0.06, 4, Timing::End)?;
    let exposures = Repayment::Annuity.exposures(100_000.0, 20, discounting)?;
    println!("{}\n", Ecl::new(&pds.marginal, &[0.4], &exposures, discounting)?);

    // What became of 400 such loans.
    let ages: Vec<u32> = (0..400).map(|loan| 1 + loan % 20).collect();
    let exit = |loan| match loan % 11 {
        0 => Exit::Default,
        1..=3 => Exit::Prepaid,
        _ => Exit::Open,
    };
    let table = Loans::new(&ages, &(0..400).map(exit).collect::<Vec<_>>())?.life_table();
    println!("{}", table.curve(Prepayment::Competing)?.estimate(12, Confidence::default())?);
    let backtest = LevelBacktest::from_curves([(&table, &pds)])?;
    println!(
        "{}\n{}",
        backtest.overall(),
        backtest.test(Alternative::Greater, LevelMethod::PoissonBinomial)?
    );
    Ok(())
}
