//! The tests of `cv-core`.

use cv_core::Alternative::{Greater, TwoSided};
use cv_core::Result;
use cv_core::classical::{Continuity, RankMethod, mann_whitney, t_test, two_proportions, welch};
use cv_core::regression::{Design, LeastSquares, Logistic, logistic};

use super::study::Claim::{Approximate, Exact};
use super::study::{Audit, counts, normals};

pub fn studies(audit: &mut Audit) -> Result<()> {
    audit
        .study(
            "Normal samples of 15 and 25; the first mean is higher by 0.7 standard deviations.",
            |stream, truth| Ok((normals(stream, 15, truth.pick(0.0, 0.7)), normals(stream, 25, 0.0))),
        )
        .run(&[
            ("`t_test`", Exact, &|(a, _)| t_test(a, 0.0, Greater)),
            ("`welch`", Approximate, &|(a, b)| welch(a, b, Greater)),
            ("`mann_whitney`, exact", Exact, &|(a, b)| mann_whitney(a, b, Greater, RankMethod::Exact)),
            ("`mann_whitney`, normal", Approximate, &|(a, b)| {
                mann_whitney(a, b, Greater, RankMethod::Normal)
            }),
        ])?;
    audit
        .study("Two groups of 1,000 with a PD of 3%; the first has 5%.", |stream, truth| {
            Ok((counts(stream, 1000, truth.pick(0.03, 0.05))?, counts(stream, 1000, 0.03)?))
        })
        .run(&[
            ("`two_proportions`", Approximate, &|&(a, b)| {
                two_proportions(a, b, Greater, Continuity::Uncorrected)
            }),
            ("`two_proportions`, corrected", Approximate, &|&(a, b)| {
                two_proportions(a, b, Greater, Continuity::Corrected)
            }),
        ])?;
    audit
        .study(
            "300 rows and a normal regressor without effect; its slope is 0.15, or 0.4 in the log-odds.",
            |stream, truth| {
                let x = normals(stream, 300, 0.0);
                let slope = truth.pick(0.0, 1.0);
                let linear: Vec<f64> = x.iter().map(|x| 0.15 * slope * x + stream.normal()).collect();
                let defaults =
                    x.iter().map(|x| f64::from(stream.uniform() < logistic(0.4 * slope * x - 1.5)));
                let defaults: Vec<f64> = defaults.collect();
                Ok((Design::with_intercept(300).column("x", x)?, linear, defaults))
            },
        )
        .run(&[
            ("`Coefficients::test`, least squares", Exact, &|(design, y, _)| {
                LeastSquares::new(design, y).fit()?.coefficients.test("x", 0.0, TwoSided)
            }),
            ("`Coefficients::test`, logistic", Approximate, &|(design, _, y)| {
                Logistic::new(design, y).fit()?.coefficients.test("x", 0.0, TwoSided)
            }),
        ])
}
