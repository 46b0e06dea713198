//! Does a rating scale rank risk, and is each grade's PD high enough?

use credit_validation::{Alternative, Confidence, Direction, Grade, Result, calib, discrim};

fn main() -> Result<()> {
    let grades = Grade::from_columns(&[4000, 2500, 800], &[9, 41, 44], &[0.002, 0.01, 0.05])?;

    let counts: Vec<_> = grades.iter().map(|grade| grade.counts).collect();
    let roc = discrim::Roc::from_grades(&counts, Direction::HigherIsRiskier)?;
    println!("{}", roc.auc_estimate(Confidence::default(), discrim::AucVariance::DeLong)?);

    for grade in grades {
        println!("{}", calib::jeffreys(grade.counts, grade.pd, Alternative::Greater)?);
    }
    Ok(())
}
