//! Beta regression with a logit link (Van Essche 2025).

use std::fmt;

use cv_core::dist::special::{digamma, ln_beta};
use cv_core::regression::{Coefficients, Design, LeastSquares, LinearFit, logistic, logit};
use cv_core::{Error, Result, check, moments, show};
use serde::{Deserialize, Serialize};

use cv_core::worded_enum;

const NAME: &str = "the beta regression";
const MAX_STEPS: u64 = 500;
/// Beyond this, rounding swamps the score of the precision.
const MAX_PRECISION: f64 = 1e7;

worded_enum! {
    /// What a [`BetaRegression`] does with values that the beta distribution cannot take.
    #[derive(Default)]
    Boundary {
        /// A value that is not above 0 and below 1 is an error.
        #[default]
        Reject => "values as given",
        /// Cuts every value to [0, 1], then moves it to (y·(n − 1) + ½)/n. With heaps at 0 or 1,
        /// the estimates depend on this arbitrary distance from the ends.
        Squeeze => "values cut to [0, 1] and squeezed",
    }
}

/// The model y ~ Beta(μφ, (1 − μ)φ) with logit μ = xβ, fitted by maximum likelihood.
///
/// The mean of y is μ, and its variance μ(1 − μ)/(1 + φ). Rows are taken as independent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BetaRegression {
    /// β, with its covariance from the expected information.
    pub coefficients: Coefficients,
    /// φ.
    pub precision: f64,
    /// The standard error of φ.
    pub precision_std_error: f64,
    /// The maximised log-likelihood.
    pub ln_likelihood: f64,
    /// How values at and beyond the ends were treated.
    pub boundary: Boundary,
    /// How many values were at or beyond 0 or 1.
    pub boundary_values: u64,
}

impl BetaRegression {
    /// Fits the model by Fisher scoring.
    ///
    /// # Errors
    /// If the lengths differ, a value is not finite or `boundary` rejects it, the columns are
    /// collinear or no fewer than the rows, or the fit is perfect or does not converge.
    ///
    /// ```
    /// use cv_core::regression::Design;
    /// use cv_lgd::{BetaRegression, Boundary};
    ///
    /// let design = Design::with_intercept(6).column("ltv", [0.4, 0.5, 0.7, 0.8, 1.0, 1.2])?;
    /// let lgd = [0.0, 0.2, 0.1, 0.5, 0.6, 1.0];
    /// assert!(BetaRegression::fit(&design, &lgd, Boundary::Reject).is_err());
    /// let fit = BetaRegression::fit(&design, &lgd, Boundary::Squeeze)?;
    /// assert!(fit.predict(&design)?.is_sorted());
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn fit(design: &Design, realised: &[f64], boundary: Boundary) -> Result<Self> {
        check::all_finite("realised", realised)?;
        let (inside, n) = (|y: f64| y > 0.0 && y < 1.0, realised.len() as f64);
        let target = match boundary {
            Boundary::Reject => {
                check::all("realised", realised, inside, "above 0 and below 1, unless it is squeezed")?;
                realised.to_vec()
            }
            Boundary::Squeeze => realised.iter().map(|y| (y.clamp(0.0, 1.0) * (n - 1.0) + 0.5) / n).collect(),
        };
        let logits: Vec<f64> = target.iter().map(|&y| logit(y)).collect();
        let mut start = LeastSquares::new(design, &logits).fit()?.coefficients.values;
        start.push(0.0);
        let (mut values, mut covariance, ln_likelihood) = Likelihood { design, target }.maximise(start)?;

        let k = design.columns().len();
        let precision = values[k].exp();
        let precision_std_error = check::computed(NAME, precision * covariance[k][k].sqrt())?;
        values.truncate(k);
        covariance.truncate(k);
        covariance.iter_mut().for_each(|row| row.truncate(k));
        Ok(Self {
            coefficients: Coefficients::new(design.names().to_vec(), values, covariance, None)?,
            precision,
            precision_std_error,
            ln_likelihood,
            boundary,
            boundary_values: realised.iter().filter(|&&y| !inside(y)).count() as u64,
        })
    }

    /// The mean μ for each row of `design`.
    ///
    /// # Errors
    /// If its columns are not those of the fit.
    pub fn predict(&self, design: &Design) -> Result<Vec<f64>> {
        Ok(self.coefficients.linear_predictor(design)?.into_iter().map(logistic).collect())
    }
}

impl fmt::Display for BetaRegression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [precision, error] = [self.precision, self.precision_std_error].map(show::number);
        write!(f, "{}\nprecision {precision}, standard error {error} ({})", self.coefficients, self.boundary)
    }
}

/// The likelihood as a function of β followed by ln φ.
struct Likelihood<'a> {
    design: &'a Design,
    target: Vec<f64>,
}

impl Likelihood<'_> {
    /// The parameters, their covariance and the log-likelihood at the maximum.
    fn maximise(&self, mut at: Vec<f64>) -> Result<(Vec<f64>, Vec<Vec<f64>>, f64)> {
        let mut height = check::computed(NAME, self.value(&at))?;
        for _ in 0..MAX_STEPS {
            let precision = at[at.len() - 1].exp();
            if precision > MAX_PRECISION {
                return Err(Error::undefined(NAME, "the fit is perfect, so the precision is infinite"));
            }
            let scoring = self.scoring(&at)?;
            let (step, covariance) = (scoring.coefficients.values, scoring.unscaled_covariance);
            // Rounding in the score and the likelihood grows with the precision.
            let noise = 1e-13 * (10.0 + precision);
            if step.iter().enumerate().all(|(j, s)| s.abs() <= noise.max(1e-9) * covariance[j][j].sqrt()) {
                return Ok((at, covariance, height));
            }
            let lowest = height - noise * self.target.len() as f64;
            let trials = (0..40).map(|halvings| {
                let trial: Vec<f64> =
                    at.iter().zip(&step).map(|(a, s)| a + s / 2_f64.powi(halvings)).collect();
                let value = self.value(&trial);
                (trial, value)
            });
            let Some(better) = trials.into_iter().find(|(_, value)| value.is_finite() && *value >= lowest)
            else {
                break;
            };
            (at, height) = better;
        }
        Err(Error::NotConverged { method: NAME, iterations: MAX_STEPS })
    }

    /// Each row's value and two shapes.
    fn rows(&self, at: &[f64]) -> impl Iterator<Item = (f64, f64, f64)> {
        let precision = at[at.len() - 1].exp();
        self.target.iter().enumerate().map(move |(i, &y)| {
            let eta: f64 = self.design.columns().iter().zip(at).map(|(column, beta)| column[i] * beta).sum();
            (y, precision * logistic(eta), precision * logistic(-eta))
        })
    }

    fn value(&self, at: &[f64]) -> f64 {
        moments::sum(self.rows(at).map(|(y, a, b)| {
            if !(a.min(b) > 1e-100 && a + b < 1e100) {
                return f64::NAN;
            }
            (a - 1.0) * y.ln() + (b - 1.0) * (-y).ln_1p() - ln_beta(a, b)
        }))
    }

    /// The scoring step as a least-squares problem whose X′X is the information and X′y the score.
    ///
    /// Each row's 2 × 2 information in (xβ, ln φ) has a Cholesky factor of two rows. The second
    /// rows touch ln φ alone, so one last row stands for all of them.
    fn scoring(&self, at: &[f64]) -> Result<LinearFit> {
        let precision = at[at.len() - 1].exp();
        let (digamma_all, trigamma_all) = (digamma(precision), trigamma(precision));
        let (mut scales, mut last_column, mut target) = (Vec::new(), Vec::new(), Vec::new());
        let (mut information_left, mut score_left) = (moments::Sum::default(), moments::Sum::default());
        for (y, a, b) in self.rows(at) {
            let (score_a, score_b) = (y.ln() - digamma(a), (-y).ln_1p() - digamma(b));
            let (curve_a, curve_b) = (trigamma(a), trigamma(b));
            let root = (curve_a + curve_b).sqrt();
            let (cross, response) = ((a * curve_a - b * curve_b) / root, (score_a - score_b) / root);
            scales.push(a * b / precision * root);
            last_column.push(cross);
            target.push(response);
            information_left
                .add(precision.powi(2) * (curve_a * curve_b / (curve_a + curve_b) - trigamma_all));
            score_left.add(a * score_a + b * score_b + precision * digamma_all - cross * response);
        }
        let root = information_left.total().sqrt();
        // A spare row of zeros gives least squares the residual degree of freedom that it asks for.
        last_column.extend([root, 0.0]);
        target.extend([check::computed(NAME, score_left.total() / root)?, 0.0]);
        let mut design = Design::without_intercept(target.len());
        for (name, column) in self.design.names().iter().zip(self.design.columns()) {
            let scaled: Vec<f64> = column.iter().zip(&scales).map(|(x, s)| x * s).chain([0.0; 2]).collect();
            design = design.column(format!("mean: {name}"), scaled)?;
        }
        LeastSquares::new(&design.column("precision", last_column)?, &target).fit()
    }
}

/// ψ′(x) for x > 0: the recurrence up to 20, then the asymptotic series.
fn trigamma(mut x: f64) -> f64 {
    let mut sum = 0.0;
    while x < 20.0 {
        sum += (x * x).recip();
        x += 1.0;
    }
    let bernoulli = [5.0 / 66.0, -1.0 / 30.0, 1.0 / 42.0, -1.0 / 30.0, 1.0 / 6.0];
    let series = bernoulli.iter().fold(0.0, |series, term| (series + term) / (x * x));
    sum + (1.0 + 0.5 / x + series) / x
}
