//! The random streams against their known moments.

use cv_core::simulate::{Simulation, Stream};
use cv_core::{Autocorrelation, Probability};
use cv_testkit::{close, on_threads};

#[test]
fn draws_have_their_means() {
    let simulation = Simulation::new(40_000, 3).unwrap();
    let has_mean = |draw: fn(&mut Stream) -> f64, expected| {
        let mean = simulation.mean(&simulation.run(draw)).unwrap();
        close(mean.value, expected, 4.0 * mean.mc_error);
    };
    has_mean(Stream::uniform, 0.5);
    has_mean(|s| s.normal().powi(2), 1.0);
    has_mean(|s| s.index(7) as f64, 3.0);
    has_mean(|s| s.beta(0.5, 2.0).unwrap(), 0.2);
    has_mean(|s| s.binomial(1_000_000, Probability::new(0.01).unwrap()).unwrap() as f64, 10_000.0);
    has_mean(
        |s| {
            let mut counts = [0; 4];
            s.multinomial(20, &[1.0, 0.0, 3.0, 6.0], &mut counts).unwrap();
            (counts[0] * counts[2] + counts[1]) as f64
        },
        20.0 * 19.0 * 0.1 * 0.3,
    );
    has_mean(
        |s| {
            let mut path = [0.0; 3];
            s.autoregressive(Autocorrelation::new(0.6).unwrap(), &mut path);
            path[0] * path[2]
        },
        0.36,
    );
    let median =
        simulation.quantile(&simulation.run(Stream::exponential), Probability::new(0.5).unwrap()).unwrap();
    close(median.value, 2_f64.ln(), 4.0 * median.mc_error);
}

#[test]
fn the_seed_alone_decides() {
    let run = |seed| move || Simulation::new(5000, seed).unwrap().run(Stream::bits);
    assert_eq!(on_threads(1, run(1)), on_threads(4, run(1)));
    assert!(!run(1)().contains(&run(2)()[0]));
}
