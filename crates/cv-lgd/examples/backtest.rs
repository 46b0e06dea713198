//! Backtests an LGD model on synthetic losses: a normal year, a downturn, and a year of lost ranking.
//!
//! `cargo run --release -p cv-lgd --example backtest [FACILITIES]`

use cv_core::simulate::{Simulation, Stream};
use cv_lgd::ecb::Segmentation;
use cv_lgd::{Sample, Workbench};

/// Predictions, and outcomes that follow them with this slope and shift, heaped at 0 and 1.
fn losses(facilities: usize, seed: u64, slope: f64, shift: f64) -> (Vec<f64>, Vec<f64>) {
    let mut stream = Stream::new(seed, 0);
    let facility = |_| {
        let predicted = 0.1 + 0.8 * stream.uniform();
        let realised = 0.5 + slope * (predicted - 0.5) + shift + 0.25 * stream.normal();
        (predicted, realised.clamp(0.0, 1.0))
    };
    (0..facilities).map(facility).unzip()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let facilities = std::env::args().nth(1).map_or(Ok(300), |text| text.parse())?;
    let (predicted, realised) = losses(facilities, 0, 1.1, 0.0);
    let reference = Sample::new(&predicted, &realised)?;
    let years = [
        ("normal", losses(facilities, 1, 1.1, 0.0)),
        ("downturn", losses(facilities, 2, 1.1, 0.1)),
        ("unranked", losses(facilities, 3, 0.5, 0.0)),
    ];
    let mut periods = Vec::new();
    for (label, (predicted, realised)) in &years {
        periods.push((*label, Sample::new(predicted, realised)?));
    }

    let workbench = Workbench::new().reference(reference).simulation(Simulation::new(1000, 1)?);
    println!("{}\n", workbench.run(periods.iter().copied()));
    for (label, sample) in periods {
        println!("{label}: {}", Segmentation::standard(sample).gauc(Default::default())?);
    }
    Ok(())
}
