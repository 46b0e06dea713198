//! Builds a scorecard from synthetic applications: bins, selection, cross-validation and points.

use cv_core::Result;
use cv_core::regression::{Factor, logistic};
use cv_core::simulate::Stream;
use cv_scorecard::{
    Binning, Folds, Merging, Partition, Rounding, Scale, Scorecard, Selection, Stepwise, Unseen, Values,
};

const NAMES: [&str; 3] = ["age", "utilisation", "shoe_size"];

fn main() -> Result<()> {
    let mut stream = Stream::new(1, 0);
    let columns = [(20.0, 50.0), (0.0, 100.0), (36.0, 10.0)]
        .map(|(low, span)| (0..5000).map(|_| (low + span * stream.uniform()).floor()).collect::<Vec<_>>());
    let pd = |row: usize| logistic(-2.0 - 0.03 * columns[0][row] + 0.02 * columns[1][row]);
    let defaulted: Vec<bool> = (0..5000).map(|row| stream.uniform() < pd(row)).collect();

    let values =
        |column: usize, rows: &[usize]| rows.iter().map(|&row| columns[column][row]).collect::<Vec<_>>();
    let factors = |partitions: &[Partition], rows: &[usize]| -> Result<Vec<Factor>> {
        (0..NAMES.len()).map(|i| partitions[i].factor(NAMES[i], Values::Numbers(&values(i, rows)))).collect()
    };
    let develop = |rows: &[usize]| -> Result<(Vec<Partition>, Selection)> {
        let outcomes: Vec<bool> = rows.iter().map(|&row| defaulted[row]).collect();
        let binning = Binning::default().merging(Merging::Significant);
        let bin = |i| Ok(binning.fit(Values::Numbers(&values(i, rows)), &outcomes)?.partition().clone());
        let partitions = (0..NAMES.len()).map(bin).collect::<Result<Vec<_>>>()?;
        let selection = Stepwise::default().select(&factors(&partitions, rows)?, &outcomes)?;
        Ok((partitions, selection))
    };

    let (_, selection) = develop(&(0..defaulted.len()).collect::<Vec<_>>())?;
    let card = Scorecard::new(&selection.model, Scale::doubling(600.0, 50.0, 20.0)?, Rounding::Whole)?;
    println!("{selection}\n\n{card}\n");

    // Each fold repeats the binning and the selection, so neither flatters the result.
    let performance = Folds::stratified(&defaulted, 5, 1)?.validate_with(|fitted, left_out| {
        let (partitions, selection) = develop(fitted)?;
        selection.model.pds(&factors(&partitions, left_out)?, Unseen::Neutral)
    })?;
    println!("{performance}");
    Ok(())
}
