//! The files on which whole commands are timed.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use cv_core::regression::logistic;
use cv_core::simulate::Stream;

use crate::{Result, root};

fn write(path: &Path, header: &str, rows: u64, mut line: impl FnMut(u64) -> Result<String>) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "{header}")?;
    (0..rows).try_for_each(|row| Ok(writeln!(file, "{}", line(row)?)?) as Result<()>)?;
    Ok(file.into_inner()?.sync_all()?)
}

/// Five years of continuous LGDs, many of which are realised at 0 or 1.
pub fn workouts(path: &Path, rows: u64, seed: u64) -> Result<()> {
    let mut stream = Stream::new(seed, 0);
    write(path, "period,predicted,realised", rows, |row| {
        let predicted = stream.uniform();
        Ok(format!(
            "{},{predicted:.6},{:.6}",
            2020 + row % 5,
            (predicted + 0.3 * stream.normal()).clamp(0.0, 1.0)
        ))
    })
}

/// Continuous factors, of which the first ten bear on default.
pub fn factors(path: &Path, rows: u64, columns: usize) -> Result<()> {
    spelt_factors(path, rows, columns, |value| format!("{value:.4}"))
}

/// The same, with each number as `spell` writes it.
pub fn spelt_factors(path: &Path, rows: u64, columns: usize, spell: fn(f64) -> String) -> Result<()> {
    let (mut stream, header) =
        (Stream::new(1, 0), (0..columns).map(|i| format!("x{i},")).collect::<String>());
    write(path, &(header + "default"), rows, |_| {
        let values: Vec<f64> = (0..columns).map(|_| stream.normal()).collect();
        let default = stream.uniform() < logistic(0.3 * values[..10].iter().sum::<f64>() - 3.3);
        Ok(values.iter().map(|&value| spell(value) + ",").collect::<String>()
            + if default { "1" } else { "0" })
    })
}

pub fn segments(path: &Path, rows: u64, segments: usize) -> Result<()> {
    let mut stream = Stream::new(1, 0);
    write(path, "segment,grade,pd,default", rows, |_| {
        let risk = stream.normal();
        let (grade, pd) = ((7.0 + 2.0 * risk).clamp(1.0, 12.0) as u8, logistic(risk - 4.4));
        Ok(format!("S{},R{grade:02},{pd:.8},{}", stream.index(segments), u8::from(stream.uniform() < pd)))
    })
}

/// Seven grades of equal size, with so many defaults for every thousand obligors.
pub fn cohort(path: &Path, obligors: u64, per_mille: u64) -> Result<()> {
    write(path, "grade,obligors,defaults", 7, |grade| {
        Ok(format!(
            "G{grade},{},{}",
            obligors / 7,
            per_mille * obligors * [0, 1, 3, 6, 10, 20, 30][grade as usize] / 70_000
        ))
    })
}

pub fn economy(path: &Path, periods: u64) -> Result<()> {
    let mut stream = Stream::new(1, 0);
    write(path, "period,gdp,unemployment,default_rate,obligors,defaults", periods, |period| {
        let (gdp, unemployment) = (0.02 * stream.normal(), 0.06 + 0.01 * stream.normal());
        let defaults =
            (1e4 * logistic(14.0 * unemployment - 12.0 * gdp - 4.4 + 0.1 * stream.normal())).round();
        Ok(format!(
            "{}Q{},{gdp:.5},{unemployment:.5},{},10000,{defaults}",
            1901 + period / 4,
            1 + period % 4,
            defaults / 1e4
        ))
    })
}

/// Copies of an example file, each with ids of its own, until they have about so many rows.
pub fn tiled(name: &str, path: &Path, rows: u64) -> Result<()> {
    let text = fs::read_to_string(root().join("testdata/examples").join(name))?;
    let lines: Vec<&str> = text.lines().collect();
    let (has_id, size) =
        (lines[0].split(',').next().is_some_and(|first| first.ends_with("id")), lines.len() as u64 - 1);
    write(path, lines[0], rows.div_ceil(size) * size, |row| {
        let line = lines[1 + (row % size) as usize];
        Ok(if has_id { format!("{}-{line}", row / size) } else { line.to_owned() })
    })
}
