//! Risk-weighted assets and tail loss of a synthetic corporate portfolio.
//!
//! `cargo run --release -p cv-vasicek --example capital -- [NAMES [DRAWS]]`

use std::error::Error;
use std::time::Instant;

use cv_core::simulate::{Simulation, Stream};
use cv_core::{Confidence, Probability};
use cv_vasicek::{AssetClass, Exposure, Irb, Loans};

fn main() -> Result<(), Box<dyn Error>> {
    let argument =
        |position, default: u64| std::env::args().nth(position).map_or(Ok(default), |text| text.parse());
    let (names, simulation) = (argument(1, 1000)?, Simulation::new(argument(2, 10_000)?, 1)?);

    let mut stream = Stream::new(7, 0);
    let (mut book, mut pds, mut amounts, mut rhos) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for _ in 0..names {
        let pd = Probability::new((0.01 * stream.normal().exp()).clamp(0.0005, 0.5))?;
        let amount = 1e5 * (1.3 * stream.normal()).exp();
        book.push(Exposure::new(AssetClass::Corporate, pd, 0.45, amount)?);
        pds.push(pd.get());
        amounts.push(amount);
        rhos.push(AssetClass::Corporate.correlation(pd)?.get());
    }

    let start = Instant::now();
    println!("{}\n  in {:.1?}", Irb::new().rwa(&book)?, start.elapsed());
    let start = Instant::now();
    let loans = Loans::new(&pds, &amounts, &vec![0.45; pds.len()], &rhos)?;
    println!("{}\n  in {:.1?}", loans.tail_risk(Confidence::new(0.999)?, simulation)?, start.elapsed());
    Ok(())
}
