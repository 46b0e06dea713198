//! The three methods on the table of Djurovic 2025, §4.1, and with `--time` how long they take.

use std::time::Instant;

use cv_core::{Autocorrelation, Confidence, Correlation, Counts, Result};
use cv_ldp::{Cohort, Dependence, Forrest, Panel, benjamin_cathcart_ryan, pluto_tasche, portfolio_bound};

/// Obligors and defaults by grade and year.
const TABLE: [[(u64, u64); 5]; 7] = [
    [(8, 0), (7, 0), (6, 0), (4, 0), (1, 0)],
    [(24, 0), (25, 0), (25, 0), (24, 0), (24, 0)],
    [(37, 0), (37, 0), (36, 0), (37, 0), (35, 0)],
    [(23, 0), (24, 0), (25, 0), (26, 0), (25, 0)],
    [(5, 1), (6, 0), (4, 0), (4, 0), (5, 0)],
    [(1, 0), (3, 1), (3, 0), (2, 0), (5, 0)],
    [(1, 0), (1, 0), (2, 0), (2, 1), (3, 1)],
];
const BANK_PDS: [f64; 7] = [0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3];

fn main() -> Result<()> {
    let row = |years: &[(u64, u64); 5]| years.iter().map(|&(n, d)| Counts::new(n, d)).collect();
    let panel = Panel::new(&TABLE.iter().map(row).collect::<Result<Vec<_>>>()?)?;
    let cohort = panel.to_cohort();
    let dependence = Dependence::new(Correlation::new(0.12)?, Autocorrelation::new(0.3)?);
    let confidence = Confidence::new(0.75)?;

    println!("{panel}, taken as a {cohort}");
    println!("{}", pluto_tasche(&cohort, dependence, confidence)?);
    println!("{}", benjamin_cathcart_ryan(&cohort, &BANK_PDS, dependence, confidence)?);
    let forrest = Forrest::of_panel(&panel, dependence)?;
    println!("{forrest}, {}", forrest.interval(confidence)?);

    if std::env::args().any(|argument| argument == "--time") {
        time("Pluto-Tasche, 7 grades", || pluto_tasche(&cohort, dependence, confidence))?;
        time("Forrest, fit and interval", || Forrest::of_panel(&panel, dependence)?.interval(confidence))?;
        let grid: Vec<f64> = (0..=300).map(|i| f64::from(i) / 1e4).collect();
        time("Forrest, curve of 301 PDs", || forrest.curve(&grid))?;
        for (defaults, years) in [(100, 5), (100, 30), (20_000, 5), (20_000, 30)] {
            let large = Cohort::new(&[Counts::new(1_000_000, defaults)?], years)?;
            time(&format!("bound, {large}"), || portfolio_bound(&large, dependence, confidence))?;
        }
    }
    Ok(())
}

/// Prints the median of five runs.
fn time<T>(task: &str, work: impl Fn() -> Result<T>) -> Result<()> {
    let run = |_| {
        let start = Instant::now();
        work().map(|_| start.elapsed())
    };
    let mut times = (0..5).map(run).collect::<Result<Vec<_>>>()?;
    times.sort();
    println!("{:>10.1?}  {task}", times[2]);
    Ok(())
}
