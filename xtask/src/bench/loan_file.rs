//! The large loan file on which the `pd` command is timed.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use cv_core::regression::logistic;
use cv_core::simulate::Stream;

use crate::Result;

/// Five years of the same loans, each with a PD of its own to eight decimals.
pub fn write(path: &Path, rows: u64, unused_columns: usize) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    let header: String = (0..unused_columns).map(|i| format!(",note{i}")).collect();
    let notes = ",1234.56".repeat(unused_columns);
    writeln!(file, "id,period,segment,grade,pd,exposure,default{header}")?;
    for year in 2020..2025 {
        let (mut lasting, mut yearly) = (Stream::new(1, 0), Stream::new(1, year));
        for id in 1..=rows / 5 {
            let (segment, exposure) =
                (["Retail", "SME", "Corporate"][lasting.index(3)], (10.0 + lasting.normal()).exp());
            let risk = 0.9 * lasting.normal() + 0.44 * yearly.normal();
            let (grade, pd) = ((7.0 + 2.0 * risk).clamp(1.0, 12.0) as u8, logistic(risk - 4.4));
            let default = u8::from(yearly.uniform() < pd);
            writeln!(file, "{id},{year},{segment},R{grade:02},{pd:.8},{exposure:.2},{default}{notes}")?;
        }
    }
    // Writing back to disk must not compete with what is timed.
    Ok(file.into_inner()?.sync_all()?)
}
