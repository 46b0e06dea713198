//! Validates a rating scale from counts, under a stricter policy.

use cv_core::table::{Column, Labels, Role, Table};
use cv_report::{Detail, Style};
use cv_suite::{PdValidation, Policy, Validation};

fn main() -> cv_core::Result<()> {
    let table = Table::new("rating scale")
        .with(Role::Grade, Column::Labels(Labels::from_values(&["A", "B", "C"])?))?
        .with(Role::Obligors, Column::Integers(vec![2000, 1500, 400]))?
        .with(Role::Defaults, Column::Integers(vec![5, 29, 22]))?
        .with(Role::Pd, Column::Numbers(vec![0.003, 0.012, 0.06]))?;
    let mut policy = Policy::default();
    policy.p_amber = 0.1;
    let report = PdValidation::default().run(&table, None, &policy)?;
    print!("{}", report.to_terminal(Detail::Summary, Style::Plain));
    Ok(())
}
