//! Times the heavy methods on synthetic losses.
//!
//! `cargo run --release -p cv-lgd --example timings`

use std::hint::black_box;
use std::time::Instant;

use cv_core::simulate::{Simulation, Stream};
use cv_lgd::ecb::Segmentation;
use cv_lgd::{Sample, Workbench, concentration};

/// Columns without ties, which is the slowest case.
fn losses(facilities: usize, seed: u64) -> (Vec<f64>, Vec<f64>) {
    let mut stream = Stream::new(seed, 0);
    let predicted: Vec<f64> = (0..facilities).map(|_| stream.uniform()).collect();
    let realised = predicted.iter().map(|mean| mean + 0.25 * stream.normal()).collect();
    (predicted, realised)
}

fn time<T>(task: &str, work: impl Fn() -> T) {
    let seconds = (0..5).map(|_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    });
    println!("{:7.3} s  {task}", seconds.fold(f64::INFINITY, f64::min));
}

fn main() -> cv_core::Result<()> {
    let (now, then) = (losses(1_000_000, 1), losses(1_000_000, 2));
    let first = |rows| -> cv_core::Result<_> {
        let reference = Sample::new(&then.0[..rows], &then.1[..rows])?;
        Ok((Sample::new(&now.0[..rows], &now.1[..rows])?, Workbench::new().reference(reference)))
    };

    let (sample, workbench) = first(10_000)?;
    let workbench = workbench.simulation(Simulation::new(1000, 1)?);
    time("2 × 10,000 rows, 1,000 replicates, all tests", || workbench.power(None).run([("", sample)]));
    time("the same with power", || workbench.run([("", sample)]));

    let (sample, workbench) = first(1_000_000)?;
    time("2 × 1,000,000 rows, all metrics and classical tests", || workbench.run([("", sample)]));
    time("1,000,000 rows, concentration curves", || concentration(sample, None));
    time("1,000,000 rows, gAUC", || Segmentation::standard(sample).gauc(Default::default()));
    Ok(())
}
