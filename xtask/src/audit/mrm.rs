//! The tests of `cv-mrm`.

use cv_core::Alternative::Greater;
use cv_core::Result;
use cv_core::simulate::Stream;
use cv_core::woe::EmptyBins;
use cv_mrm::Bootstrap::{Centred, Percentile};
use cv_mrm::{self as mrm, HeterogeneityTest, Migration, PoolTest, Resampling, SegmentTest};

use super::study::Claim::{Approximate, Exact, Limit};
use super::study::{Audit, bootstrap, counts, normals};

/// Per mille of the obligors by grade, in three populations of rising concentration.
const SHARES: [[u64; 5]; 3] = [[100, 200, 400, 200, 100], [60, 150, 480, 220, 90], [40, 130, 530, 220, 80]];

fn amounts(counts: &[u64]) -> Vec<f64> {
    counts.iter().map(|&count| count as f64).collect()
}

fn sample(stream: &mut Stream, obligors: u64, shares: &[u64]) -> Result<Vec<u64>> {
    let mut counts = vec![0; shares.len()];
    stream.multinomial(obligors, &amounts(shares), &mut counts)?;
    Ok(counts)
}

pub fn studies(audit: &mut Audit) -> Result<()> {
    scale(audit)?;
    stability(audit)
}

fn scale(audit: &mut Audit) -> Result<()> {
    audit
        .study(
            "Two grades or segments of 1,000 and 600 with a PD of 3%; the second has 5.5%.",
            |stream, truth| Ok([counts(stream, 1000, 0.03)?, counts(stream, 600, truth.pick(0.03, 0.055))?]),
        )
        .run(&[
            ("`heterogeneity`, two proportions", Approximate, &|grades| {
                mrm::heterogeneity(grades, Greater, HeterogeneityTest::TwoProportions).remove(0)
            }),
            ("`heterogeneity`, nested dummies", Approximate, &|grades| {
                mrm::heterogeneity(grades, Greater, HeterogeneityTest::NestedDummy).remove(0)
            }),
            ("`heterogeneity`, Fisher", Exact, &|grades| {
                mrm::heterogeneity(grades, Greater, HeterogeneityTest::Fisher).remove(0)
            }),
            ("`homogeneity`, χ²", Approximate, &|segments| {
                mrm::homogeneity(segments, SegmentTest::ChiSquared)
            }),
        ])?;
    audit
        .study("Three segments of 80 with a PD of 2%; the last has 12%.", |stream, truth| {
            [0.02, 0.02, truth.pick(0.02, 0.12)]
                .iter()
                .map(|&pd| counts(stream, 80, pd))
                .collect::<Result<Vec<_>>>()
        })
        .run(&[("`homogeneity`", Exact, &|segments| mrm::homogeneity(segments, SegmentTest::Auto))])?;
    audit
        .study(
            "Two pools of 200 with a mean LGD of 0.3, one skewed and one narrow; the second mean is 0.35.",
            |stream, truth| {
                let skewed = (0..200).map(|_| stream.beta(0.3, 0.7)).collect::<Result<Vec<_>>>()?;
                let narrow = normals(stream, 200, truth.pick(3.0, 3.5)).iter().map(|x| x / 10.0).collect();
                Ok([skewed, narrow])
            },
        )
        .run(&[
            ("`pool_heterogeneity`, Welch", Approximate, &|pools| {
                mrm::pool_heterogeneity(pools, Greater, PoolTest::Welch).remove(0)
            }),
            ("`pool_heterogeneity`, Mann-Whitney", Limit("does not test means"), &|pools| {
                mrm::pool_heterogeneity(pools, Greater, PoolTest::MannWhitney).remove(0)
            }),
            ("`pool_homogeneity`", Approximate, &|pools| mrm::pool_homogeneity(pools)),
        ])
}

fn stability(audit: &mut Audit) -> Result<()> {
    let smooth = EmptyBins::Add(0.5);
    let (psi, hhi) = (mrm::psi(&SHARES[1], &SHARES[0], smooth)?.value, mrm::hhi(&amounts(&SHARES[1]))?);
    let biased = Limit("as published: doubles the index's upward bias");
    audit.costly_study(
        "Two samples of 2,000 in five grades, with the true PSI and HHI at the threshold; both are higher.",
        |stream, truth| {
            let current = sample(stream, 2000, &SHARES[truth.pick(1, 2)])?;
            Ok((current, sample(stream, 2000, &SHARES[0])?, bootstrap(stream)?))
        }).run(&[
            ("`psi_test`, centred", Approximate, &|(a, b, draws)| {
                mrm::psi_test(a, b, psi, Greater, smooth, Resampling::Both, Centred, *draws)
            }),
            ("`psi_test`, percentile", biased, &|(a, b, draws)| {
                mrm::psi_test(a, b, psi, Greater, smooth, Resampling::Both, Percentile, *draws)
            }),
            ("`hhi_test`, centred", Approximate, &|(a, _, draws)| mrm::hhi_test(a, hhi, Greater, Centred, *draws)),
            ("`hhi_test`, percentile", biased, &|(a, _, draws)| mrm::hhi_test(a, hhi, Greater, Percentile, *draws)),
        ],
    )?;
    audit
        .costly_study(
            "Two samples of 500 in five grades; the HHI has risen from 0.26 to 0.31.",
            |stream, truth| {
                let current = sample(stream, 500, &SHARES[truth.pick(0, 1)])?;
                Ok((current, sample(stream, 500, &SHARES[0])?, bootstrap(stream)?))
            },
        )
        .run(&[
            ("`concentration_test`, both resampled", Approximate, &|(a, b, draws)| {
                mrm::concentration_test(a, b, Resampling::Both, *draws)
            }),
            (
                "`concentration_test`, the current one",
                Limit("takes the reference as fixed"),
                &|(a, b, draws)| mrm::concentration_test(a, b, Resampling::Current, *draws),
            ),
            ("`ecb_herfindahl_test`", Limit("ignores the number of obligors"), &|(a, b, _)| {
                mrm::ecb_herfindahl_test(&amounts(a), &amounts(b))
            }),
        ])?;
    audit
        .study("500 obligors, of which 10% fall one grade and 10% two; it is 8% and 13%.", |stream, truth| {
            let row = sample(stream, 500, &truth.pick([80, 10, 10], [79, 8, 13]))?;
            Migration::from_counts(&[row, vec![0, 1, 0], vec![0, 0, 1]])
        })
        .run(&[("`Migration::z_test`", Approximate, &|migration| migration.z_test(0, 2))])
}
