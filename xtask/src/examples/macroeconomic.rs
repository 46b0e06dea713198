//! A default rate with the economy behind it, and scenarios for that economy.

use std::fmt::Write;

use cv_core::Autocorrelation;
use cv_core::regression::logistic;
use cv_core::simulate::Stream;

use crate::Result;

const QUARTERS: usize = 80;

pub fn files() -> Result<Vec<(&'static str, String)>> {
    Ok(vec![("economy.csv", economy()?), ("scenarios.csv", scenarios()?)])
}

/// The logit of the default rate is −4.4 − 12 × last quarter's growth + 14 × unemployment, with independent errors.
/// Inflation has no effect.
fn economy() -> Result<String> {
    let (mut text, mut stream) =
        ("quarter,default_rate,gdp,unemployment,inflation\n".to_owned(), Stream::new(24, 1));
    let mut paths = [[0.0; QUARTERS + 1]; 3];
    for path in &mut paths {
        stream.autoregressive(Autocorrelation::new(0.6)?, path);
    }
    let growth = |t: usize| 0.015 + 0.018 * paths[0][t];
    for (t, (jobless, prices)) in paths[1].iter().zip(paths[2]).enumerate().skip(1) {
        let (unemployment, inflation) = (0.065 + 0.01 * jobless, 0.02 + 0.008 * prices);
        let rate = logistic(-4.4 - 12.0 * growth(t - 1) + 14.0 * unemployment + 0.1 * stream.normal());
        let quarter = format!("{}Q{}", 2005 + (t - 1) / 4, 1 + (t - 1) % 4);
        writeln!(text, "{quarter},{rate:.5},{:.4},{unemployment:.4},{inflation:.4}", growth(t))?;
    }
    Ok(text)
}

/// Three paths of eight quarters, with their weights.
fn scenarios() -> Result<String> {
    let mut text = "scenario,weight,quarter,gdp,unemployment,inflation\n".to_owned();
    for (name, weight, shock) in [("Baseline", 0.5, 0.0), ("Downturn", 0.3, 1.0), ("Upturn", 0.2, -0.4)] {
        for (t, depth) in [0.3, 0.6, 0.9, 1.0, 1.0, 0.9, 0.7, 0.5].into_iter().enumerate() {
            let (gdp, unemployment) = (0.015 - 0.035 * shock * depth, 0.065 + 0.018 * shock * depth);
            writeln!(text, "{name},{weight},{}Q{},{gdp:.4},{unemployment:.4},0.02", 2025 + t / 4, 1 + t % 4)?;
        }
    }
    Ok(text)
}
