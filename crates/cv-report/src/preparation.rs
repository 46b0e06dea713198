//! How the rows read became the sample, as tables.

use cv_core::table::Source;

use crate::{Cell, Grid, Report, Unit};

impl Report {
    /// A table of steps for each input that has any.
    pub(crate) fn preparation(&self) -> Vec<Grid> {
        self.inputs.iter().filter(|input| !input.steps.is_empty()).map(steps).collect()
    }
}

fn steps(input: &Source) -> Grid {
    let title = format!("From {} to the {}", input.path, input.purpose.as_deref().unwrap_or("sample"));
    let mut grid = Grid::new(title, &["Step", "Change", "Rows"]);
    let mut before = None;
    for step in &input.steps {
        let rows = step.rows as f64;
        let change =
            before.replace(rows).map_or(Cell::Empty, |before| Cell::Figure(rows - before, Unit::Amount));
        grid.rows.push(vec![(&step.step).into(), change, Cell::Figure(rows, Unit::Amount)]);
    }
    grid
}
