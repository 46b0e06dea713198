//! The test of `cv-vasicek`.

use cv_core::{Correlation, Probability, Result, Significance};
use cv_vasicek::{AssetValueModel, OptimalTest, Portfolio, Vasicek};

use super::study::Claim::Exact;
use super::study::{Audit, counts};

pub fn studies(audit: &mut Audit) -> Result<()> {
    let (pds, rho) = ([Probability::new(0.01)?, Probability::new(0.02)?], Correlation::new(0.12)?);
    let hypothesis = AssetValueModel::gaussian(&pds[..1], rho)?;
    let alternative = AssetValueModel::gaussian(&pds[1..], rho)?;
    let test = |portfolio| OptimalTest::new(&hypothesis, &alternative, &portfolio, Significance::new(0.05)?);
    let (finite, infinite) = (test(Portfolio::constant(500, 5)?)?, test(Portfolio::infinite(5)?)?);
    audit
        .study("Five years with an asset correlation of 12% and a PD of 1%; it is 2%.", |stream, truth| {
            let model = Vasicek::normal(truth.pick(pds[0], pds[1]), rho);
            let rates = (0..5).map(|_| model.conditional_pd(stream.normal())).collect::<Result<Vec<_>>>()?;
            let defaults = rates.iter().map(|&rate| Ok(counts(stream, 500, rate)?.defaults()));
            Ok((defaults.collect::<Result<Vec<_>>>()?, rates))
        })
        .run(&[
            ("`OptimalTest`, 500 obligors", Exact, &|(defaults, _)| Ok(finite.on_defaults(defaults)?.test)),
            ("`OptimalTest`, infinitely many", Exact, &|(_, rates)| Ok(infinite.on_rates(rates)?.test)),
        ])
}
