//! How well five grades rank risk, and whether they do worse than at development.

use cv_core::{Confidence, Counts, Direction, Probability, Result};
use cv_discrim::{AucVariance, Roc};

fn main() -> Result<()> {
    let grades =
        [(900, 2), (1400, 8), (1100, 17), (500, 21), (100, 14)].map(|(n, defaults)| Counts::new(n, defaults));
    let roc = Roc::from_grades(&grades.into_iter().collect::<Result<Vec<_>>>()?, Direction::HigherIsRiskier)?;
    println!("{}", roc.auc_estimate(Confidence::default(), AucVariance::DeLong)?);
    println!("{}", roc.ecb_test(Probability::new(0.82)?)?);
    Ok(())
}
