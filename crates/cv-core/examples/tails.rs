//! How far correlation widens the tail of a portfolio's defaults.

use cv_core::dist::Binomial;
use cv_core::one_factor::OneFactor;
use cv_core::{Correlation, Counts, Probability, Result};

fn main() -> Result<()> {
    let (obligors, pd) = (100_000, Probability::new(0.01)?);
    let (independent, correlated) =
        (Binomial::new(obligors, pd)?, OneFactor::new(pd, Correlation::new(0.12)?));
    for defaults in [1000, 1100, 2000, 5000] {
        let (alone, together) =
            (independent.at_least(defaults), correlated.at_least(Counts::new(obligors, defaults)?)?);
        println!("P(at least {defaults} defaults): {alone:.2e} if independent, {together:.2e} if correlated");
    }
    Ok(())
}
