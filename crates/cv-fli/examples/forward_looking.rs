//! Fits a default-rate model to a synthetic economy, validates it, and challenges it.

use cv_core::simulate::{Simulation, Stream};
use cv_core::{Alternative, Autocorrelation, Result, Significance};
use cv_fli::{BreuschPagan, Design, DickeyFuller, Dynamic, Link, ModelAverage, Regression, Sign, Trend};

const QUARTERS: usize = 48;

fn main() -> Result<()> {
    let (economy, rates) = synthetic_economy()?;
    let recession = Design::with_intercept(4)
        .column("gdp", [-1.0, -3.0, -2.0, 0.0])?
        .column("unemployment", [7.5, 8.5, 9.0, 9.0])?;

    let model = Dynamic::new(&economy, &rates).term("gdp", 1).term("unemployment", 0).link(Link::Logit);
    let fit = model.fit()?;
    println!("{fit}\n");

    let (design, scores) = model.data()?;
    let regression = Regression::new(&design, &scores);
    println!("{}", regression.durbin_watson(Alternative::Greater)?);
    println!("{}", regression.breusch_pagan(BreuschPagan::Koenker)?);
    println!("{}\n", model.out_of_time(8)?);

    let unit_root = DickeyFuller::new(Trend::Constant);
    let (phi, simulation) = (Autocorrelation::new(0.8)?, Simulation::new(2000, 1)?);
    println!("{}", unit_root.test(&scores)?);
    println!(
        "  power at 0.8: {}\n",
        unit_root.power(scores.len(), phi, Significance::default(), simulation)?
    );

    let challenger = ModelAverage::new(&economy, &Link::Logit.apply(&rates)?)
        .indicator("gdp", Sign::Negative, 2)
        .indicator("unemployment", Sign::Positive, 2)
        .supervised_index(&[])?;
    println!("Recession, model:      {:.4?}", fit.forecast(&recession)?);
    println!("Recession, challenger: {:.4?}", Link::Logit.invert(&challenger.forecast(&recession)?)?);
    Ok(())
}

/// Default rates that follow unemployment, and growth a quarter late.
fn synthetic_economy() -> Result<(Design, Vec<f64>)> {
    let mut stream = Stream::new(2, 0);
    let (mut cycle, mut labour) = ([0.0; QUARTERS + 1], [0.0; QUARTERS]);
    stream.autoregressive(Autocorrelation::new(0.8)?, &mut cycle);
    stream.autoregressive(Autocorrelation::new(0.9)?, &mut labour);
    let (gdp, unemployment) = (cycle.map(|z| 1.5 + 2.0 * z), labour.map(|z| 7.0 + z));
    let score =
        |(gdp, unemployment): (&f64, f64)| -4.5 - 0.12 * gdp + 0.15 * unemployment + 0.08 * stream.normal();
    let scores: Vec<f64> = gdp.iter().zip(unemployment).map(score).collect();
    let design =
        Design::with_intercept(QUARTERS).column("gdp", &gdp[1..])?.column("unemployment", unemployment)?;
    Ok((design, Link::Logit.invert(&scores)?))
}
