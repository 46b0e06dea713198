//! What every validation offers.

use std::collections::BTreeMap;

use cv_core::table::{Schema, Table};
use cv_core::{Error, Result};
use cv_report::{Report, Unit};

use crate::{EcbTables, Policy};

/// A validation with its options.
pub trait Validation {
    /// The columns that it asks of the file under review.
    fn schema(&self) -> Schema;

    /// The columns that it asks of a reference file; none if it takes no reference.
    fn reference_schema(&self) -> Option<Schema> {
        None
    }

    /// Every result that it can give.
    fn terms(&self) -> &'static [Term];

    /// Runs it. A statistic that cannot be computed is `undefined` in the report, with its reason.
    ///
    /// # Errors
    /// If a table lacks a column or is inconsistent, an option that the data need is not set, or
    /// the policy's thresholds are out of order.
    fn run(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Report>;

    /// Runs it, and also gives what it makes beside the report.
    ///
    /// # Errors
    /// As [`Self::run`].
    fn produce(&self, table: &Table, reference: Option<&Table>, policy: &Policy) -> Result<Product> {
        self.run(table, reference, policy).map(Product::from)
    }

    /// Whether its report names obligors or loans, so that a reader should keep the text of their ids.
    fn names_ids(&self) -> bool {
        false
    }
}

/// A report, and what a validation made beside it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Product {
    /// The report.
    pub report: Report,
    /// The rows that it computed, such as realised LGDs or scores, for another validation to read.
    pub sample: Option<Table>,
    /// The texts that it wrote, such as a scorecard's SQL, by the names that the validation documents.
    pub texts: BTreeMap<&'static str, String>,
    /// The tables of the ECB's instructions, if they were asked for.
    pub ecb: Option<EcbTables>,
}

impl From<Report> for Product {
    fn from(report: Report) -> Self {
        Self { report, sample: None, texts: BTreeMap::new(), ecb: None }
    }
}

/// What a result's id stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// The id in JSON.
    pub id: &'static str,
    /// The name in tables.
    pub name: &'static str,
    /// The unit of its value.
    pub unit: Unit,
    /// Its meaning, in one sentence.
    pub meaning: &'static str,
}

/// A table of terms, each line `id, name, unit: meaning;`.
macro_rules! terms {
    ($($id:literal, $name:literal, $unit:ident: $meaning:literal;)*) => {
        &[$($crate::Term { id: $id, name: $name, unit: cv_report::Unit::$unit, meaning: $meaning }),*]
    };
}
pub(crate) use terms;

/// The check of a validation that takes no reference.
pub(crate) fn refuse(reference: Option<&Table>) -> Result<()> {
    reference.map_or(Ok(()), |_| Err(Error::invalid("reference", "this validation takes none")))
}
