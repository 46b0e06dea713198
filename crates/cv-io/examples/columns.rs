//! Reads a loan file, and says which column took which role.
//!
//! `cargo run -p cv-io --example columns -- testdata/examples/loans.csv`

use cv_core::table::{Role, Schema};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("give the path of a loan file")?;
    let schema = Schema::default().form(&[Role::Pd, Role::Default], &[Role::Grade, Role::Period]);
    let table = cv_io::Reader::default().open(path, &schema)?;
    println!("{} rows", table.rows());
    table.source.columns.iter().for_each(|(role, header)| println!("{role}: {header}"));
    Ok(())
}
