//! How often each test tells apart two pools of equal mean and unequal spread (Djurovic 2025, §7.8).

use cv_core::simulate::Simulation;
use cv_core::{Alternative, Result, Significance};
use cv_mrm::{PoolTest, pool_heterogeneity};

fn main() -> Result<()> {
    let (simulation, level) = (Simulation::new(100_000, 1)?, Significance::new(0.1)?);
    for method in [PoolTest::Welch, PoolTest::MannWhitney] {
        let rejections = simulation.run(|stream| {
            let mut pool = |size, a, b| (0..size).map(|_| stream.beta(a, b)).collect::<Result<Vec<_>>>();
            let pools = [pool(50, 2.0, 3.0)?, pool(150, 8.0, 12.0)?];
            Ok(pool_heterogeneity(&pools, Alternative::TwoSided, method).remove(0)?.rejects(level))
        });
        let size = simulation.share(rejections.into_iter().collect::<Result<Vec<_>>>()?)?;
        println!("{method} at {level} rejects with chance {size}");
    }
    Ok(())
}
