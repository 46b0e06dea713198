//! The tests of `cv-calib`.

use cv_calib::NormalTestForm::{Basel, StudentT, VarianceOverPeriods};
use cv_calib::NullDistribution::{Adjusted, Unadjusted};
use cv_calib::{self as calib, Brier, CalibrationLine, SampleRole, TrafficLights};
use cv_core::Alternative::{Greater, TwoSided};
use cv_core::one_factor::OneFactor;
use cv_core::simulate::Stream;
use cv_core::{Confidence, Correlation, Grade, Probability, Result};

use super::study::Claim::{Approximate, Exact, Limit};
use super::study::{Audit, counts};

const PDS: [f64; 7] = [0.005, 0.01, 0.02, 0.03, 0.05, 0.08, 0.15];

/// A grade whose true PD is `multiplier` times its `pd`, in the state `factor` of the economy.
fn grade(
    stream: &mut Stream,
    obligors: u64,
    pd: f64,
    multiplier: f64,
    rho: f64,
    factor: f64,
) -> Result<Grade> {
    let truth = OneFactor::new(Probability::new(pd * multiplier)?, Correlation::new(rho)?);
    Ok(Grade::new(counts(stream, obligors, truth.conditional_pd(factor)?)?, Probability::new(pd)?))
}

fn scale(stream: &mut Stream, multiplier: f64, rho: f64) -> Result<Vec<Grade>> {
    let factor = stream.normal();
    PDS.iter().map(|&pd| grade(stream, 1000, pd, multiplier, rho, factor)).collect()
}

fn history(stream: &mut Stream, multiplier: f64, rho: f64) -> Result<Vec<Grade>> {
    let year = |_| {
        let factor = stream.normal();
        grade(stream, 1000, 0.02, multiplier, rho, factor)
    };
    (0..5).map(year).collect()
}

pub fn studies(audit: &mut Audit) -> Result<()> {
    one_grade(audit)?;
    many_grades(audit)?;
    many_periods(audit)
}

fn one_grade(audit: &mut Audit) -> Result<()> {
    audit
        .study("1,000 independent obligors with a PD of 2%; it is 3%.", |stream, truth| {
            grade(stream, 1000, 0.02, truth.pick(1.0, 1.5), 0.0, 0.0)
        })
        .run(&[
            ("`binomial`", Exact, &|g| calib::binomial(g.counts, g.pd, Greater)),
            ("`binomial_two_sided`, least likelihood", Exact, &|g| {
                calib::binomial_two_sided(g.counts, g.pd, calib::TwoSided::LeastLikelihood)
            }),
            ("`binomial_two_sided`, doubling", Exact, &|g| {
                calib::binomial_two_sided(g.counts, g.pd, calib::TwoSided::Doubling)
            }),
            ("`z_score`", Approximate, &|g| calib::z_score(g.counts, g.pd, Greater)),
            ("`jeffreys`", Approximate, &|g| calib::jeffreys(g.counts, g.pd, Greater)),
        ])?;
    let few = Limit("needs several expected defaults");
    audit
        .study("100 independent obligors with a PD of 0.1%; it is 1%.", |stream, truth| {
            grade(stream, 100, 0.001, truth.pick(1.0, 10.0), 0.0, 0.0)
        })
        .run(&[
            ("`binomial`", Exact, &|g| calib::binomial(g.counts, g.pd, Greater)),
            ("`z_score`", few, &|g| calib::z_score(g.counts, g.pd, Greater)),
            ("`jeffreys`", few, &|g| calib::jeffreys(g.counts, g.pd, Greater)),
        ])?;
    let (rho, independence) = (Correlation::new(0.12)?, Limit("assumes independent defaults"));
    audit
        .study(
            "1,000 obligors with an asset correlation of 12% and a PD of 2%; it is 6%.",
            |stream, truth| {
                let factor = stream.normal();
                grade(stream, 1000, 0.02, truth.pick(1.0, 3.0), 0.12, factor)
            },
        )
        .run(&[
            ("`correlated_binomial`", Exact, &|g| calib::correlated_binomial(g.counts, g.pd, rho, Greater)),
            ("`moment_matched`", Approximate, &|g| calib::moment_matched(g.counts, g.pd, rho, Greater)),
            ("`vasicek_asymptotic`", Approximate, &|g| {
                calib::vasicek_asymptotic(g.counts, g.pd, rho, Greater)
            }),
            ("`binomial`", independence, &|g| calib::binomial(g.counts, g.pd, Greater)),
            ("`jeffreys`", independence, &|g| calib::jeffreys(g.counts, g.pd, Greater)),
        ])
}

fn many_grades(audit: &mut Audit) -> Result<()> {
    let line = |grades: &[Grade]| CalibrationLine::from_grades(grades, Confidence::default());
    let unadjusted = Limit("as published: ignores that only some grades count");
    audit
        .study(
            "Seven grades of 1,000 independent obligors, with PDs from 0.5% to 15%; all are 1.15 times that.",
            |stream, truth| scale(stream, truth.pick(1.0, 1.15), 0.0),
        )
        .run(&[
            ("`hosmer_lemeshow`", Approximate, &|g| calib::hosmer_lemeshow(g, SampleRole::Validation)),
            ("`Brier::spiegelhalter`", Approximate, &|g| Brier::from_grades(g)?.spiegelhalter(TwoSided)),
            ("`CalibrationLine`, intercept", Approximate, &|g| Ok(line(g)?.intercept_test)),
            ("`underestimation_z`", Exact, &|g| calib::underestimation_z(g, Adjusted)),
            ("`underestimation_z`, unadjusted", unadjusted, &|g| calib::underestimation_z(g, Unadjusted)),
            ("`underestimation_hosmer_lemeshow`", Exact, &|g| {
                calib::underestimation_hosmer_lemeshow(g, Adjusted)
            }),
            ("`underestimation_hosmer_lemeshow`, unadjusted", unadjusted, &|g| {
                calib::underestimation_hosmer_lemeshow(g, Unadjusted)
            }),
        ])?;
    audit
        .study("The same grades; each true PD is moved a fifth of the way to 5%.", |stream, truth| {
            let flatter = |pd: f64| truth.pick(1.0, 0.8 + 0.01 / pd);
            PDS.iter().map(|&pd| grade(stream, 1000, pd, flatter(pd), 0.0, 0.0)).collect::<Result<Vec<_>>>()
        })
        .run(&[("`CalibrationLine`, slope", Approximate, &|g| Ok(line(g)?.slope_test))])?;
    let rho = Correlation::new(0.12)?;
    audit
        .study("The same grades with an asset correlation of 12%; all PDs are doubled.", |stream, truth| {
            scale(stream, truth.pick(1.0, 2.0), 0.12)
        })
        .run(&[
            ("`correlated_portfolio`", Exact, &|g| calib::correlated_portfolio(g, rho, Greater)),
            ("`hosmer_lemeshow`", Limit("assumes independent defaults"), &|g| {
                calib::hosmer_lemeshow(g, SampleRole::Validation)
            }),
        ])?;
    audit
        .study(
            "Two models of 1,000 loans that err by 40% in opposite directions; the second is right.",
            |stream, truth| {
                let pds: Vec<f64> = (0..1000).map(|i| PDS[i % 7]).collect();
                let defaults: Vec<bool> = pds.iter().map(|&pd| stream.uniform() < pd).collect();
                let model = |error: f64| -> Vec<f64> {
                    pds.iter()
                        .zip([error, -error].iter().cycle())
                        .map(|(pd, error)| pd * (1.0 + error))
                        .collect()
                };
                Ok((model(0.4), model(truth.pick(-0.4, 0.0)), defaults))
            },
        )
        .run(&[("`redelmeier`", Approximate, &|(a, b, defaults)| calib::redelmeier(a, b, defaults, Greater))])
}

fn many_periods(audit: &mut Audit) -> Result<()> {
    let few = Limit("takes the variance of five years as known");
    audit
        .study("Five years of 1,000 independent obligors with a PD of 2%; it is 2.5%.", |stream, truth| {
            history(stream, truth.pick(1.0, 1.25), 0.0)
        })
        .run(&[
            ("`normal_test`, Student's t", Approximate, &|g| calib::normal_test(g, Greater, StudentT)),
            ("`normal_test`, Basel", few, &|g| calib::normal_test(g, Greater, Basel)),
            ("`normal_test`, variance over T", few, &|g| calib::normal_test(g, Greater, VarianceOverPeriods)),
            ("`TrafficLights`", Limit("the colours' chances are those of a normal count"), &|g| {
                TrafficLights::default().test(g)
            }),
        ])?;
    audit
        .study("The same with an asset correlation of 12%; the PD is 4%.", |stream, truth| {
            history(stream, truth.pick(1.0, 2.0), 0.12)
        })
        .run(&[
            ("`normal_test`, Student's t", Approximate, &|g| calib::normal_test(g, Greater, StudentT)),
            ("`TrafficLights`", Limit("assumes independent defaults"), &|g| TrafficLights::default().test(g)),
        ])
}
