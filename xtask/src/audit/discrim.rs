//! The tests of `cv-discrim`.

use cv_core::Alternative::{Greater, Less, TwoSided};
use cv_core::Direction::HigherIsRiskier;
use cv_core::classical::RankMethod;
use cv_core::dist::special::normal_quantile;
use cv_core::ranks::Association;
use cv_core::simulate::Stream;
use cv_core::{Confidence, Probability, Result};
use cv_discrim::{Measure, Roc, delong_independent, delong_paired, shadow_rating_difference};

use super::study::Claim::{Approximate, Exact, Limit};
use super::study::{Audit, bootstrap, normals};

/// Every tenth obligor defaults.
fn defaults(obligors: usize) -> Vec<bool> {
    (0..obligors).map(|i| i % 10 == 0).collect()
}

/// Normal noise, with the defaulters' shifted to give the true `auc`.
fn scores(noise: impl IntoIterator<Item = f64>, auc: f64) -> Vec<f64> {
    let shift = 2_f64.sqrt() * normal_quantile(auc);
    noise.into_iter().enumerate().map(|(i, noise)| noise + if i % 10 == 0 { shift } else { 0.0 }).collect()
}

fn roc(stream: &mut Stream, obligors: usize, auc: f64) -> Result<Roc> {
    Roc::from_scores(&scores(normals(stream, obligors, 0.0), auc), &defaults(obligors), HigherIsRiskier)
}

pub fn studies(audit: &mut Audit) -> Result<()> {
    let confidence = Confidence::default();
    audit
        .study("200 obligors, 20 defaults and a random score; its AUC is 0.65.", |stream, truth| {
            roc(stream, 200, truth.pick(0.5, 0.65))
        })
        .run(&[
            ("`Roc::mann_whitney`", Approximate, &|roc| roc.mann_whitney(Greater, RankMethod::Auto)),
            ("`Roc::ks_test`, exact", Exact, &|roc| roc.ks_test(Greater)),
        ])?;
    audit
        .study("2,000 obligors, 200 defaults and a random score; its AUC is 0.55.", |stream, truth| {
            roc(stream, 2000, truth.pick(0.5, 0.55))
        })
        .run(&[("`Roc::ks_test`, Smirnov's limit", Approximate, &|roc| roc.ks_test(Greater))])?;
    audit
        .study(
            "Two samples of 1,000 obligors and 100 defaults, with an AUC of 0.8; the current one has 0.73.",
            |stream, truth| Ok((roc(stream, 1000, truth.pick(0.8, 0.73))?, roc(stream, 1000, 0.8)?)),
        )
        .run(&[
            ("`delong_independent`", Approximate, &|(current, reference)| {
                Ok(delong_independent(current, reference, Less, confidence)?.test)
            }),
            ("`Roc::ecb_test`, against the true AUC", Approximate, &|(current, _)| {
                current.ecb_test(Probability::new(0.8)?)
            }),
            (
                "`Roc::ecb_test`, against the reference's",
                Limit("takes the initial AUC as free of error"),
                &|(current, reference)| current.ecb_test(Probability::new(reference.auc())?),
            ),
        ])?;
    audit
        .costly_study("1,000 obligors and 100 defaults, with an AUC of 0.8; it is 0.73.", |stream, truth| {
            Ok((roc(stream, 1000, truth.pick(0.8, 0.73))?, bootstrap(stream)?))
        })
        .run(&[("`Roc::bootstrap_test`", Approximate, &|(roc, draws)| {
            roc.bootstrap_test(Measure::Auc, 0.8, Less, *draws)
        })])?;
    let defaulted = defaults(1000);
    audit
        .study(
            "Two scores of 1,000 obligors, with a correlation of 0.64 and an AUC of 0.8; one has 0.75.",
            |stream, truth| {
                let common = normals(stream, 1000, 0.0);
                let mut score = |auc| scores(common.iter().map(|z| 0.8 * z + 0.6 * stream.normal()), auc);
                Ok((score(0.8), score(truth.pick(0.8, 0.75))))
            },
        )
        .run(&[("`delong_paired`", Approximate, &|(a, b)| {
            Ok(delong_paired((a, HigherIsRiskier), (b, HigherIsRiskier), &defaulted, TwoSided, confidence)?
                .test)
        })])?;
    audit
        .study(
            "Two shadow ratings of 200 obligors, equally near the external one; one has 1.4 times the noise.",
            |stream, truth| {
                let risk = normals(stream, 200, 0.0);
                let mut rating = |noise: f64| -> Vec<f64> {
                    risk.iter().map(|risk| (2.0 * risk + noise * stream.normal()).round()).collect()
                };
                Ok((rating(1.0), rating(truth.pick(1.0, 1.4)), rating(0.0)))
            },
        )
        .run(&[("`shadow_rating_difference`", Approximate, &|(a, b, external)| {
            Ok(shadow_rating_difference(a, b, external, Association::KendallTauB, TwoSided, confidence)?.test)
        })])
}
