//! Rebuilding a model on its own predictions.

use std::fmt;

use cv_core::regression::{Coefficients, Design, Factor, Logistic};
use cv_core::woe::EmptyBins;
use cv_core::{Result, check};
use serde::{Deserialize, Serialize};

use super::WoeTable;
use super::cells::{collapse, dummies, select, sums};

cv_core::worded_enum! {
    /// How factors enter a logistic model.
    #[derive(Default)]
    Coding {
        /// A column for each level but the first.
        #[default]
        Dummy => "dummy",
        /// A column of weights of evidence for each factor, recomputed at every build.
        Woe => "weight of evidence",
    }
}

/// One model of [`replicate`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Build {
    /// Its coefficients, on the log-odds of default.
    pub coefficients: Coefficients,
    /// Each factor's weights of evidence on the target that it was fitted to.
    pub tables: Vec<WoeTable>,
}

/// Fits a logistic model, then rebuilds it `rebuilds` times, each time on the last one's
/// predictions (Djurovic 2025, §7.2). The first item is the original.
///
/// A stable method finds the same model in outcomes that match it perfectly. Dummy coding does.
/// WoE coding of several factors does not, and the drift of its weights measures the instability.
/// To see how that depends on the number of factors, pass the first two, three, and so on.
///
/// # Errors
/// With more than 10,000 rebuilds, a target outside 0 to 1, a level that lacks defaults or
/// non-defaults, and as [`ModelShift::logistic`](crate::ModelShift::logistic).
///
/// ```
/// use cv_core::regression::Factor;
/// use cv_mrm::{Coding, replicate};
///
/// let home = Factor::from_labels("home", &["own", "own", "own", "rent", "rent", "rent"]);
/// let age = Factor::from_labels("age", &["a", "b", "c", "a", "a", "c"]);
/// let builds = replicate(&[home, age], &[0.3, 0.1, 0.2, 0.6, 0.8, 0.3], 1, Coding::Woe)?;
/// assert!((builds[1].tables[1].levels[1].woe - builds[0].tables[1].levels[1].woe).abs() > 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn replicate(factors: &[Factor], target: &[f64], rebuilds: usize, coding: Coding) -> Result<Vec<Build>> {
    check::at_most("rebuilds", rebuilds, 10_000)?;
    let (cells, first_rows) = collapse(factors, target)?;
    let (by_cell, count) = (select(factors, &first_rows), first_rows.len());
    let sizes = sums(&cells, count, std::iter::repeat(1.0));
    let mut target = target.to_vec();
    let build = |_| {
        let table = |factor| WoeTable::new(factor, &target, EmptyBins::Refuse);
        let tables = factors.iter().map(table).collect::<Result<Vec<_>>>()?;
        let design = match coding {
            Coding::Dummy => dummies(&by_cell, count)?,
            Coding::Woe => by_cell
                .iter()
                .zip(&tables)
                .try_fold(Design::with_intercept(count), |design, (f, table)| {
                    design.column(f.name(), table.encode(f)?)
                })?,
        };
        let totals = sums(&cells, count, target.iter().copied());
        let rates: Vec<f64> = totals.iter().zip(&sizes).map(|(total, size)| total / size).collect();
        let fit = Logistic::new(&design, &rates).weights(&sizes).fit()?;
        let predictions = fit.predict(&design)?;
        target = cells.iter().map(|&cell| predictions[cell]).collect();
        Ok(Build { coefficients: fit.coefficients, tables })
    };
    (0..=rebuilds).map(build).collect()
}

impl fmt::Display for Build {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.coefficients)?;
        self.tables.iter().try_for_each(|table| write!(f, "\n{table}"))
    }
}
