//! Reviews the rating scale of Djurovic 2025, §7.5: which grades differ, how likely a correct
//! scale is to show that, and what the pair that fails costs in returns.

use cv_core::{Alternative, Grade, Significance};
use cv_mrm::{
    HeterogeneityTest, PowerMethod, Pricing, failing_pairs, heterogeneity, heterogeneity_power, merge_grades,
};

fn main() -> cv_core::Result<()> {
    let grades = Grade::from_columns(
        &[170, 118, 274, 100, 91, 196, 51],
        &[3, 10, 47, 45, 43, 122, 44],
        &[0.0241, 0.0937, 0.1786, 0.3194, 0.4822, 0.6277, 0.8704],
    )?;
    let level = Significance::default();
    let counts: Vec<_> = grades.iter().map(|grade| grade.counts).collect();
    let tests = heterogeneity(&counts, Alternative::Greater, HeterogeneityTest::TwoProportions);
    let powers = heterogeneity_power(&grades, level, PowerMethod::Exact);
    for (i, (test, power)) in tests.into_iter().zip(powers).enumerate() {
        println!("grades {} and {}: p = {:.4}, power {:.3}", i + 1, i + 2, test?.p_value, power?);
    }
    let all_pass = failing_pairs(&grades, level)?[0];
    println!("With correct PDs, every pair passes with chance {all_pass:.3}.\n");

    let merged = merge_grades(&grades, level)?;
    println!("{merged}\n");
    if let Some(errors) = &merged.score_errors {
        let pricing = Pricing::new(0.03, 0.75, 500.0)?;
        let (pds, sizes): (Vec<_>, Vec<_>) =
            grades.iter().map(|g| (g.pd.get(), g.counts.obligors() as f64)).unzip();
        println!("Priced to earn 3%, the scale gives {}.", pricing.expected_return(&pds, &sizes, errors)?);
    }
    Ok(())
}
