//! PD curves that meet a target mean PD and accuracy ratio.

use std::fmt;

use cv_core::dist::special::normal_quantile;
use cv_core::regression::logistic;
use cv_core::{Error, Probability, Result, check, moments, show, solve};
use serde::{Deserialize, Serialize};

/// A PD for each grade, from a curve of few parameters.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PdCurve {
    /// The PDs, from the safest grade.
    pub pds: Vec<f64>,
    /// α and β of quasi moment matching, or van der Burgt's k.
    pub parameters: Vec<f64>,
    /// The mean of the PDs over the grades' sizes.
    pub mean_pd: f64,
    /// The accuracy ratio that the grades would have if these PDs were right.
    pub accuracy_ratio: f64,
}

impl PdCurve {
    fn new(shares: &[f64], pds: Vec<f64>, parameters: Vec<f64>) -> Self {
        let mean_pd = moments::sum(shares.iter().zip(&pds).map(|(share, pd)| share * pd));
        // Over the pairs of a defaulter and a survivor: those ranked rightly less those ranked wrongly.
        let (mut safer, mut lead) = ([0.0; 2], 0.0);
        for (share, pd) in shares.iter().zip(&pds) {
            let [survivors, defaulters] = [share * (1.0 - pd), share * pd];
            lead += defaulters * safer[0] - survivors * safer[1];
            safer = [safer[0] + survivors, safer[1] + defaulters];
        }
        Self { accuracy_ratio: lead / (safer[0] * safer[1]), pds, parameters, mean_pd }
    }
}

fn shares(argument: &'static str, sizes: &[f64]) -> Result<Vec<f64>> {
    check::all_non_negative(argument, sizes)?;
    check::at_least("grades with obligors", sizes.iter().filter(|&&size| size > 0.0).count(), 2)?;
    let total = check::positive("the sum of the sizes", moments::sum(sizes.iter().copied()))?;
    Ok(sizes.iter().map(|size| size / total).collect())
}

/// Each grade's share of the riskier grades, plus half its own.
fn midpoints(shares: &[f64]) -> Vec<f64> {
    let midpoint = |riskier: &mut f64, share: &f64| Some((*riskier += share, *riskier - share / 2.0).1);
    let mut midpoints: Vec<f64> = shares.iter().rev().scan(0.0, midpoint).collect();
    midpoints.reverse();
    midpoints
}

/// Tasche's quasi moment matching: PD = 1/(1 + exp(α + β·Φ⁻¹(F))), where F is a grade's midpoint in the
/// distribution of the survivors from the riskiest. α and β meet the target mean PD and accuracy ratio exactly.
///
/// `sizes` and `survivors` are numbers or shares by grade, from the safest. For a forecast, in which the
/// survivors are not known, pass the sizes twice.
///
/// # Errors
/// Unless the lists have one length, two grades have obligors, and the targets lie strictly between 0 and 1;
/// [`Error::Undefined`] if an end grade has obligors but no survivor, or the grades cannot reach the ratio.
///
/// ```
/// let sizes = [500.0, 300.0, 200.0];
/// let curve = cv_calib::quasi_moment_matching(&sizes, &sizes, cv_core::Probability::new(0.02)?, 0.5)?;
/// assert!((curve.mean_pd - 0.02).abs() < 1e-12 && (curve.accuracy_ratio - 0.5).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn quasi_moment_matching(
    sizes: &[f64],
    survivors: &[f64],
    mean_pd: Probability,
    accuracy_ratio: f64,
) -> Result<PdCurve> {
    const NAME: &str = "quasi moment matching";
    const STEEPEST: f64 = 50.0;
    check::same_length("sizes", sizes, "survivors", survivors)?;
    let (target, ratio) = (
        check::open_probability("mean_pd", mean_pd.get())?,
        check::open_probability("accuracy_ratio", accuracy_ratio)?,
    );
    let (places, shares) = (midpoints(&shares("survivors", survivors)?), shares("sizes", sizes)?);
    if places.iter().zip(&shares).any(|(&place, &share)| share > 0.0 && !(place > 0.0 && place < 1.0)) {
        return Err(Error::undefined(NAME, "a grade at an end of the scale has no survivor"));
    }
    let scores: Vec<f64> =
        places.iter().map(|place| normal_quantile(place.clamp(1e-15, 1.0 - 1e-15))).collect();
    let curve = |alpha: f64, beta: f64| {
        PdCurve::new(
            &shares,
            scores.iter().map(|score| logistic(-alpha - beta * score)).collect(),
            vec![alpha, beta],
        )
    };
    let matched = |beta: f64| {
        curve(solve::first_float(-2000.0, 2000.0, |alpha| curve(alpha, beta).mean_pd <= target), beta)
    };
    let highest = matched(STEEPEST).accuracy_ratio;
    if highest.is_nan() || highest < ratio {
        return Err(Error::undefined(
            NAME,
            format!("these grades reach an accuracy ratio of at most {}", show::number(highest)),
        ));
    }
    Ok(matched(solve::first_float(0.0, STEEPEST, |beta| matched(beta).accuracy_ratio >= ratio)))
}

/// Van der Burgt's curve, whose CAP is (1 − e^(−kx))/(1 − e^(−k)). A grade's PD is the mean PD times its slope
/// at the grade's midpoint x, counted from the riskiest. k solves AR = 2·(1/(1 − e^(−k)) − 1/k − ½)/(1 − PD).
///
/// The targets hold for the continuous curve, so on few grades the result's own mean and ratio fall short of them.
///
/// # Errors
/// Unless two grades have obligors and the targets lie strictly between 0 and 1; [`Error::Undefined`] if a PD
/// would exceed 1.
///
/// ```
/// let curve = cv_calib::van_der_burgt(&[1.0; 100], cv_core::Probability::new(0.02)?, 0.5)?;
/// assert!((curve.mean_pd - 0.02).abs() < 1e-5 && curve.pds.is_sorted());
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn van_der_burgt(sizes: &[f64], mean_pd: Probability, accuracy_ratio: f64) -> Result<PdCurve> {
    let (pd, ratio) = (
        check::open_probability("mean_pd", mean_pd.get())?,
        check::open_probability("accuracy_ratio", accuracy_ratio)?,
    );
    let shares = shares("sizes", sizes)?;
    // Near 0 the closed form cancels, and its series does not.
    let gain = |k: f64| {
        if k < 1e-2 {
            k / 6.0 - k.powi(3) / 360.0 + k.powi(5) / 15120.0
        } else {
            -2.0 / (-k).exp_m1() - 2.0 / k - 1.0
        }
    };
    let k = solve::first_float(f64::MIN_POSITIVE, 1e18, |k| gain(k) >= ratio * (1.0 - pd));
    let pds: Vec<f64> = midpoints(&shares).iter().map(|x| -pd * k * (-k * x).exp() / (-k).exp_m1()).collect();
    if pds.iter().any(|&pd| pd > 1.0) || pds.iter().zip(&shares).all(|(pd, share)| pd * share == 0.0) {
        return Err(Error::undefined("van der Burgt's curve", "it is too steep for these grades"));
    }
    Ok(PdCurve::new(&shares, pds, vec![k]))
}

impl fmt::Display for PdCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pds: Vec<String> = self.pds.iter().map(|&pd| show::percent(pd)).collect();
        write!(
            f,
            "PDs {} (mean {}, accuracy ratio {})",
            pds.join(", "),
            show::percent(self.mean_pd),
            show::number(self.accuracy_ratio)
        )
    }
}
