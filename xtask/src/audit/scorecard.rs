//! The tests of `cv-scorecard`.

use cv_core::regression::{Factor, logistic};
use cv_core::woe::EmptyBins;
use cv_core::{Error, Result, Significance};
use cv_scorecard::{Binning, Criterion, Specification, Stepwise, Trend, Unseen, marginal_information};

use super::study::Claim::{Approximate, Limit};
use super::study::{Audit, normals};

const ROWS: usize = 2000;

pub fn studies(audit: &mut Audit) -> Result<()> {
    audit
        .costly_study("2,000 rows whose risk is flat, then rises; it first falls.", |stream, truth| {
            let x = normals(stream, ROWS, 0.0);
            let risk = |x: f64| logistic(-2.5 + 0.8 * x.max(0.0) - truth.pick(0.0, 0.8) * x.min(0.0));
            Ok((x.iter().map(|&x| stream.uniform() < risk(x)).collect::<Vec<_>>(), x))
        })
        .run(&[("`Binning::u_shape_test`", Approximate, &|(defaulted, x)| {
            Ok(Binning::default().trend(Trend::UShaped).u_shape_test(x, defaulted)?.test)
        })])?;

    // At this level a candidate all but always enters, which shows the test that decides.
    let lenient = Significance::new(0.9999)?;
    let entry = |(factors, defaulted): &([Factor; 2], Vec<bool>), criterion| {
        let selection =
            Stepwise::default().criterion(criterion).significance(lenient).select(factors, defaulted)?;
        let step = selection.steps.into_iter().find(|step| step.factor == "candidate");
        step.map(|step| step.test).ok_or_else(|| Error::undefined("the entry", "the candidate is left out"))
    };
    audit
        .costly_study(
            "2,000 rows, a strong factor and a candidate of five levels that is noise; it is not.",
            |stream, truth| {
                let codes = [(); 2].map(|()| (0..ROWS).map(|_| stream.index(5)).collect::<Vec<_>>());
                let log_odds =
                    |row: usize| 0.5 * codes[0][row] as f64 + truth.pick(0.0, 0.15) * codes[1][row] as f64;
                let defaulted: Vec<bool> =
                    (0..ROWS).map(|row| stream.uniform() < logistic(log_odds(row) - 3.0)).collect();
                let factor = |name: &str, codes| {
                    Factor::new(name, (0..5).map(|level| level.to_string()).collect(), codes)
                };
                let [strong, candidate] = codes;
                Ok(([factor("strong", strong)?, factor("candidate", candidate)?], defaulted))
            },
        )
        .run(&[
            ("`marginal_information`", Approximate, &|(factors, defaulted)| {
                let pds = Specification::default()
                    .fit(&factors[..1], defaulted)?
                    .pds(&factors[..1], Unseen::Refuse)?;
                Ok(marginal_information(&factors[1], &pds, defaulted, EmptyBins::Add(0.5))?.test)
            }),
            ("`Stepwise`, likelihood ratio", Approximate, &|data| entry(data, Criterion::LikelihoodRatio)),
            ("`Stepwise`, Wald", Limit("counts one degree of freedom for a WoE factor"), &|data| {
                entry(data, Criterion::Wald)
            }),
        ])
}
