//! Forward selection of an LGD model's variables, by cross-validation.

use std::fmt;

use cv_core::regression::{Coefficients, Design, LeastSquares};
use cv_core::{Error, Result, check, moments, show, threads};
use serde::{Deserialize, Serialize};

/// The variables that [`forward_selection`] chose.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Selection {
    /// The variables, in the order in which they entered.
    pub variables: Vec<String>,
    /// The cross-validated mean squared error of the intercept alone, and then after each variable.
    pub errors: Vec<f64>,
    /// The least-squares fit of those variables to all rows. Its errors do not allow for the selection.
    pub coefficients: Coefficients,
}

/// Adds to a linear model, one at a time, the column of `candidates` that most lowers the squared error on
/// held-out rows, until none lowers it (Loterman et al. 2014, §4.2, with ten folds).
///
/// Row i is held out in fold i mod `folds`, so nothing is random. The model always has an intercept. A
/// column that is collinear with it in any fold, or for which the rows are too few, cannot enter.
///
/// # Errors
/// If lengths differ, a realised value is not finite, or `folds` is not from 2 to the number of rows.
///
/// ```
/// use cv_core::regression::Design;
///
/// let senior: Vec<f64> = (0..40).map(|i| f64::from(i / 20)).collect();
/// let realised: Vec<f64> = (0..40).map(|i| 0.7 - 0.4 * senior[i] + 0.05 * (i % 4) as f64).collect();
/// let candidates = Design::with_intercept(40).column("senior", senior)?.column("constant", [1.0; 40])?;
/// assert_eq!(cv_lgd::forward_selection(&candidates, &realised, 10)?.variables, ["senior"]);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn forward_selection(candidates: &Design, realised: &[f64], folds: usize) -> Result<Selection> {
    let rows = candidates.rows();
    check::same_length("the design", &vec![(); rows], "realised", realised)?;
    check::all_finite("realised", realised)?;
    check::that("folds", folds as f64, (2..=rows).contains(&folds), "from 2 to the number of rows")?;
    let mut model = Design::with_intercept(rows);
    let mut errors = vec![held_out_error(&model, realised, folds)?];
    loop {
        let columns = candidates.names().iter().zip(candidates.columns());
        let mut best: Option<(f64, Design)> = None;
        for (name, column) in columns.filter(|(name, _)| !model.names().contains(name)) {
            let larger = model.clone().column(name, column.clone())?;
            let error = match held_out_error(&larger, realised, folds) {
                Err(Error::Collinear { .. } | Error::TooFew { .. } | Error::Undefined { .. }) => continue,
                error => error?,
            };
            // A gain within rounding is none.
            if error < best.as_ref().map_or(errors[errors.len() - 1] - 1e-12 * errors[0], |best| best.0) {
                best = Some((error, larger));
            }
        }
        let Some((error, larger)) = best else { break };
        errors.push(error);
        model = larger;
    }
    let coefficients = LeastSquares::new(&model, realised).fit()?.coefficients;
    Ok(Selection { variables: model.names()[1..].to_vec(), errors, coefficients })
}

fn held_out_error(design: &Design, realised: &[f64], folds: usize) -> Result<f64> {
    let of_fold = |fold: usize| {
        let weights: Vec<f64> = (0..realised.len()).map(|row| f64::from(row % folds != fold)).collect();
        let predicted = LeastSquares::new(design, realised)
            .weights(&weights)
            .fit()?
            .coefficients
            .linear_predictor(design)?;
        Ok(moments::sum(
            realised.iter().zip(predicted).skip(fold).step_by(folds).map(|(y, fit)| (y - fit).powi(2)),
        ))
    };
    let squares = threads::map(0..folds, of_fold);
    let total = moments::sum(squares.into_iter().collect::<Result<Vec<_>>>()?);
    check::computed("the held-out error", total / realised.len() as f64)
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let error = show::number(self.errors.last().copied().unwrap_or_default());
        write!(f, "{}\ncross-validated mean squared error {error}", self.coefficients)
    }
}
