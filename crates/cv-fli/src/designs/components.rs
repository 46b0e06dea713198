//! Principal-component regression.

use std::fmt;

use cv_core::regression::Design;
use cv_core::{Error, Result, check, moments, show};
use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use crate::{Equation, Fit, Regression, columns};

const NAME: &str = "the principal components";
const MAX_SWEEPS: u64 = 100_000;
/// A loading, or a gap between singular values relative to the first, that is rounding error.
const NEGLIGIBLE: f64 = 1e-9;

/// A regression on principal components.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ComponentFit {
    /// For each component used, the loading of each predictor. The first that is not 0 is positive.
    pub loadings: Vec<Vec<f64>>,
    /// The share of the standardised predictors' variance in each component used.
    pub variance_shares: Vec<f64>,
    /// The regression on the components, which are called `pc1`, `pc2` and so on.
    pub fit: Fit,
    /// The same model in the predictors' own units: for predictions and the check of signs.
    pub equation: Equation,
}

/// Regresses `target` on the first principal components of the standardised predictors
/// (Djurovic 2025, §9.13).
///
/// The components ignore the target, so a predictor can get a sign that makes no economic sense:
/// check the result's `equation`. Predictors may be collinear, and may outnumber the rows.
///
/// ```
/// use cv_fli::{Design, Sign, component_regression};
///
/// let design = Design::with_intercept(5)
///     .column("gdp", [2.0, 1.0, -1.0, 0.0, 3.0])?
///     .column("unemployment", [5.0, 6.0, 8.0, 8.0, 4.0])?;
/// let fit = component_regression(&design, &[0.02, 0.03, 0.05, 0.04, 0.02], 1)?;
/// let checks = fit.equation.check_signs(&[("gdp", Sign::Negative), ("unemployment", Sign::Positive)])?;
/// assert!(checks.iter().all(|check| check.agrees));
/// # Ok::<(), cv_core::Error>(())
/// ```
///
/// # Errors
/// Without an intercept; if a predictor is constant; if `components` is 0 or above the predictors'
/// rank, or the last one used ties with the next; and as [`Regression::fit`].
pub fn component_regression(design: &Design, target: &[f64], components: usize) -> Result<ComponentFit> {
    columns::check_intercept_and_predictor(design)?;
    check::at_least("rows", design.rows(), 3)?;
    check::at_least("components", components, 1)?;
    let scales = columns::predictors(design).map(mean_and_std_dev).collect::<Result<Vec<_>>>()?;
    let standardised = DMatrix::from_fn(design.rows(), scales.len(), |i, j| {
        (design.columns()[j + 1][i] - scales[j].0) / scales[j].1
    });
    let (loadings, variance_shares) = decompose(&standardised, components)?;

    let mut scores = Design::with_intercept(design.rows());
    for (c, loading) in loadings.iter().enumerate() {
        let score = |i: usize| standardised.row(i).iter().zip(loading).map(|(z, l)| z * l).sum();
        scores = scores.column(format!("pc{}", c + 1), Vec::from_iter((0..design.rows()).map(score)))?;
    }
    let fit = Regression::new(&scores, target).fit()?;
    let gammas = &fit.coefficients.values;
    let mut values = vec![gammas[0]];
    for (j, (mean, std_dev)) in scales.iter().enumerate() {
        let beta = loadings.iter().zip(&gammas[1..]).map(|(l, gamma)| l[j] * gamma).sum::<f64>() / std_dev;
        values[0] -= beta * mean;
        values.push(beta);
    }
    Ok(ComponentFit { loadings, variance_shares, equation: Equation::new(design.names(), values)?, fit })
}

fn mean_and_std_dev((name, values): (&str, &[f64])) -> Result<(f64, f64)> {
    let (mean, variance) = moments::mean_and_variance(values);
    if check::computed(NAME, variance)? == 0.0 {
        return Err(Error::Collinear { columns: vec![Design::INTERCEPT.to_owned(), name.to_owned()] });
    }
    Ok((mean, variance.sqrt()))
}

/// The loadings and variance shares of the first components.
fn decompose(standardised: &DMatrix<f64>, components: usize) -> Result<(Vec<Vec<f64>>, Vec<f64>)> {
    let svd = standardised.clone().try_svd(false, true, 5.0 * f64::EPSILON, MAX_SWEEPS as usize);
    let (sizes, axes) = svd
        .and_then(|svd| Some((svd.singular_values, svd.v_t?)))
        .ok_or(Error::NotConverged { method: NAME, iterations: MAX_SWEEPS })?;
    let negligible = NEGLIGIBLE * sizes[0];
    check::at_most("components", components, sizes.iter().filter(|&&size| size > negligible).count() as u64)?;
    if sizes.get(components).is_some_and(|next| sizes[components - 1] - next <= negligible) {
        let reason = format!("components {components} and {} have equal variance", components + 1);
        return Err(Error::undefined("the component regression", reason));
    }
    let loading = |c: usize| {
        let sign = axes.row(c).iter().find(|l| l.abs() > NEGLIGIBLE).map_or(1.0, |l| l.signum());
        axes.row(c).iter().map(|l| sign * l).collect()
    };
    let shares = sizes.iter().take(components).map(|size| size * size / sizes.norm_squared());
    Ok(((0..components).map(loading).collect(), shares.collect()))
}

impl fmt::Display for ComponentFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let share = show::percent(self.variance_shares.iter().sum());
        write!(f, "{}\nThe components hold {share} of the predictors' variance\n{}", self.fit, self.equation)
    }
}
