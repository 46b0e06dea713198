//! The columns of a regression.

use crate::{Error, Result, check};

/// Named columns of equal length, all finite.
#[derive(Debug, Clone, PartialEq)]
pub struct Design {
    rows: usize,
    intercept: bool,
    names: Vec<String>,
    columns: Vec<Vec<f64>>,
}

impl Design {
    /// The name of the constant column.
    pub const INTERCEPT: &str = "intercept";

    /// A design of `rows` rows whose first column is the constant 1.
    pub fn with_intercept(rows: usize) -> Self {
        Self {
            rows,
            intercept: true,
            names: vec![Self::INTERCEPT.to_owned()],
            columns: vec![vec![1.0; rows]],
        }
    }

    /// A design of `rows` rows with no columns yet.
    pub fn without_intercept(rows: usize) -> Self {
        Self { rows, intercept: false, names: Vec::new(), columns: Vec::new() }
    }

    /// Adds a column.
    ///
    /// # Errors
    /// If its name is taken, its length is wrong, or a value is not finite.
    pub fn column(mut self, name: impl Into<String>, values: impl Into<Vec<f64>>) -> Result<Self> {
        let (name, values) = (name.into(), values.into());
        let fault = if self.names.contains(&name) {
            Some("the name is taken".to_owned())
        } else if values.len() != self.rows {
            Some(format!("{} values for {} rows", values.len(), self.rows))
        } else {
            check::all_finite("values", &values).err().map(|error| error.to_string())
        };
        if let Some(fault) = fault {
            return Err(Error::invalid("design", format!("column {name}: {fault}")));
        }
        self.names.push(name);
        self.columns.push(values);
        Ok(self)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Whether the first column is the intercept.
    pub fn has_intercept(&self) -> bool {
        self.intercept
    }

    /// The names of the columns, the intercept included.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The columns, the intercept included.
    pub fn columns(&self) -> &[Vec<f64>] {
        &self.columns
    }

    /// The same columns without rows.
    pub(super) fn header(&self) -> Self {
        Self { rows: 0, names: self.names.clone(), columns: vec![Vec::new(); self.names.len()], ..*self }
    }

    /// Checks what every fit needs, and counts the rows that have weight.
    pub(super) fn check_fit(
        &self,
        target: &[f64],
        weights: Option<&[f64]>,
        spare_rows: usize,
    ) -> Result<usize> {
        check::at_least("columns", self.columns.len(), 1)?;
        check::same_length("the design", &self.columns[0], "target", target)?;
        check::all_finite("target", target)?;
        let mut rows = self.rows;
        if let Some(weights) = weights {
            check::same_length("target", target, "weights", weights)?;
            check::all_non_negative("weights", weights)?;
            rows = weights.iter().filter(|&&weight| weight > 0.0).count();
        }
        if rows < self.columns.len() + spare_rows {
            let reason = format!("{rows} rows are too few for the columns {}", self.names.join(", "));
            return Err(Error::undefined("the regression", reason));
        }
        Ok(rows)
    }

    /// The names of the columns whose entry in `direction` is not negligible.
    pub(super) fn involved(&self, direction: &[f64], negligible: f64) -> Vec<String> {
        let largest = direction.iter().fold(0.0_f64, |most, d| most.max(d.abs()));
        let named = self.names.iter().zip(direction).filter(|(_, d)| d.abs() > negligible * largest);
        named.map(|(name, _)| name.clone()).collect()
    }
}
