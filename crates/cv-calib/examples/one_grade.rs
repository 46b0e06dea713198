//! One grade under four tests, each with the smallest true PD that it would detect.

use cv_calib::{GradeTest, Power};
use cv_core::{Alternative, Correlation, Counts, Probability, Result};

fn main() -> Result<()> {
    let (counts, pd) = (Counts::new(2000, 31)?, Probability::new(0.01)?);
    let correlated = GradeTest::CorrelatedBinomial(Correlation::new(0.05)?);
    for test in [GradeTest::Binomial, GradeTest::ZScore, GradeTest::Jeffreys, correlated] {
        let detectable = Power::new(test, pd).detectable_pd(counts.obligors(), Probability::new(0.8)?)?;
        println!("{}\n  detects a true PD of {detectable}\n", test.run(counts, pd, Alternative::Greater)?);
    }
    Ok(())
}
