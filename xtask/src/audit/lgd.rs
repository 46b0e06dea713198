//! The tests of `cv-lgd`.

use cv_core::Alternative::Greater;
use cv_core::classical::RankMethod;
use cv_core::simulate::Stream;
use cv_core::{Confidence, Error, Probability, Result};
use cv_lgd::ecb::Segmentation;
use cv_lgd::{self as lgd, AnsariMethod, Backtest, Centring, Metric, Sample, SpearmanMethod, Workbench};

use super::study::Claim::{Approximate, Exact, Limit};
use super::study::{Audit, Test, bootstrap};

struct Losses(Vec<f64>, Vec<f64>);

impl Losses {
    /// Predictions are uniform from 0.3 to 0.7.
    fn draw(stream: &mut Stream, n: usize, outcome: impl Fn(&mut Stream, f64) -> f64) -> Self {
        let facility = |_| {
            let predicted = 0.3 + 0.4 * stream.uniform();
            (predicted, outcome(stream, predicted))
        };
        let (predicted, realised) = (0..n).map(facility).unzip();
        Self(predicted, realised)
    }

    fn normal(stream: &mut Stream, n: usize, bias: f64, spread: f64) -> Self {
        Self::draw(stream, n, |stream, predicted| predicted + bias + spread * stream.normal())
    }

    fn sample(&self) -> Result<Sample<'_>> {
        Sample::new(&self.0, &self.1)
    }
}

pub fn studies(audit: &mut Audit) -> Result<()> {
    level(audit)?;
    dispersion(audit)?;
    ranking(audit)?;
    workbench(audit)
}

fn level(audit: &mut Audit) -> Result<()> {
    let regression = |losses: &Losses| lgd::regression_test(losses.sample()?);
    audit
        .study(
            "100 facilities with normal errors of 0.15; losses are 0.04 higher than predicted.",
            |stream, truth| Ok(Losses::normal(stream, 100, truth.pick(0.0, 0.04), 0.15)),
        )
        .run(&[
            ("`t_test`, also the ECB's", Exact, &|l| lgd::t_test(l.sample()?, Greater)),
            ("`wilcoxon`", Approximate, &|l| lgd::wilcoxon(l.sample()?, Greater, RankMethod::Normal)),
            ("`sign_test`", Exact, &|l| lgd::sign_test(l.sample()?, Greater)),
            ("`regression_test`, F", Exact, &|l| Ok(regression(l)?.f)),
            ("`regression_test`, Wald", Approximate, &|l| Ok(regression(l)?.wald)),
            ("`regression_test`, likelihood ratio", Approximate, &|l| Ok(regression(l)?.likelihood_ratio)),
            ("`regression_test`, Lagrange multiplier", Approximate, &|l| {
                Ok(regression(l)?.lagrange_multiplier)
            }),
        ])?;
    audit
        .study("15 facilities with normal errors of 0.15; losses are 0.1 higher.", |stream, truth| {
            Ok(Losses::normal(stream, 15, truth.pick(0.0, 0.1), 0.15))
        })
        .run(&[("`wilcoxon`, exact", Exact, &|l| lgd::wilcoxon(l.sample()?, Greater, RankMethod::Exact))])?;
    let median = Limit("tests the errors' centre of symmetry or median, not their mean");
    audit.study(
        "100 facilities that lose all or nothing, rightly predicted at 0.6 to 0.8; the mean is 0.1 higher.",
        |stream, truth| {
            let mut losses = Losses::draw(stream, 100, |stream, x| {
                f64::from(stream.uniform() < 0.45 + x / 2.0 + truth.pick(0.0, 0.1))
            });
            losses.0.iter_mut().for_each(|x| *x = 0.45 + *x / 2.0);
            Ok(losses)
        }).run(&[
            ("`t_test`", Limit("skewed errors need more rows"), &|l| lgd::t_test(l.sample()?, Greater)),
            ("`wilcoxon`", median, &|l| lgd::wilcoxon(l.sample()?, Greater, RankMethod::Auto)),
            ("`sign_test`", median, &|l| lgd::sign_test(l.sample()?, Greater)),
        ],
    )
}

fn dispersion(audit: &mut Audit) -> Result<()> {
    type Pair = (Losses, Losses);
    let f = |(a, b): &Pair| lgd::f_test(a.sample()?, b.sample()?, Greater);
    let ansari = |(a, b): &Pair, centring| {
        lgd::ansari_bradley(a.sample()?, b.sample()?, Greater, centring, AnsariMethod::Auto)
    };
    audit
        .study(
            "20 facilities against 30, with normal errors; the current ones are 1.7 times as wide.",
            |stream, truth| {
                Ok((
                    Losses::normal(stream, 20, 0.0, truth.pick(0.1, 0.17)),
                    Losses::normal(stream, 30, 0.0, 0.1),
                ))
            },
        )
        .run(&[
            ("`f_test`", Exact, &f),
            ("`ansari_bradley`, not centred", Exact, &|pair| ansari(pair, Centring::None)),
            ("`ansari_bradley`", Approximate, &|pair| ansari(pair, Centring::Median)),
        ])?;
    audit
        .study(
            "100 facilities against 500, with Laplace errors; the current ones are 1.3 times as wide.",
            |stream, truth| {
                let mut draw = |n, spread: f64| {
                    Losses::draw(stream, n, |stream, x| {
                        x + spread * (stream.exponential() - stream.exponential())
                    })
                };
                Ok((draw(100, truth.pick(0.1, 0.13)), draw(500, 0.1)))
            },
        )
        .run(&[
            ("`squared_error_test`", Approximate, &|(a, b)| {
                lgd::squared_error_test(a.sample()?, b.sample()?, Greater)
            }),
            ("`f_test`", Limit("assumes normal errors"), &f),
            ("`ansari_bradley`", Approximate, &|pair| ansari(pair, Centring::Median)),
        ])?;
    audit.study(
        "100 facilities against 500, that lose all or nothing; the current losses are 1.1 times as far apart.",
        |stream, truth| {
            let mut draw = |n, spread: f64| {
                Losses::draw(stream, n, |stream, x| x + spread * (f64::from(stream.uniform() < x) - x))
            };
            Ok((draw(100, truth.pick(1.0, 1.1)), draw(500, 1.0)))
        }).run(&[
            ("`f_test`", Limit("assumes normal errors"), &f),
            ("`ansari_bradley`, not centred", Approximate, &|pair| ansari(pair, Centring::None)),
            ("`ansari_bradley`", Limit("the median of errors with two modes is unstable"), &|pair| {
                ansari(pair, Centring::Median)
            }),
        ],
    )
}

fn ranking(audit: &mut Audit) -> Result<()> {
    for (n, method, claim, noise) in
        [(8, SpearmanMethod::Exact, Exact, 0.1), (100, SpearmanMethod::StudentT, Approximate, 0.4)]
    {
        audit
            .study(
                &format!("{n} facilities whose losses are unrelated to the predictions; they follow them."),
                |stream, truth| {
                    Ok(Losses::draw(stream, n, |stream, x| truth.pick(0.5, x) + noise * stream.normal()))
                },
            )
            .run(&[(&format!("`spearman_test`, {method}"), claim, &|l| {
                lgd::spearman_test(l.sample()?, Greater, method)
            })])?;
    }
    let gauc = |losses: &Losses| Segmentation::standard(losses.sample()?).gauc(Confidence::default());
    let population =
        Probability::new(gauc(&Losses::normal(&mut Stream::new(0, 0), 2_000_000, 0.0, 0.15))?.value)?;
    audit
        .study(
            "Two samples of 300 facilities with errors of 0.15; the current ones are 0.2.",
            |stream, truth| {
                let current = Losses::normal(stream, 300, 0.0, truth.pick(0.15, 0.2));
                Ok((
                    Segmentation::standard(current.sample()?),
                    gauc(&Losses::normal(stream, 300, 0.0, 0.15))?.value,
                ))
            },
        )
        .run(&[
            ("`gauc_test`, against the population's gAUC", Approximate, &|(now, _)| {
                now.gauc_test(population)
            }),
            (
                "`gauc_test`, against the reference's",
                Limit("takes the initial gAUC as free of error"),
                &|(now, initial)| now.gauc_test(Probability::new(*initial)?),
            ),
        ])
}

fn workbench(audit: &mut Audit) -> Result<()> {
    let bootstrapped = Metric::ALL[4..12].iter().map(|&metric| {
        let test = move |backtest: &Backtest| {
            let test = backtest.periods[0].assessment(metric).and_then(|assessment| assessment.test.clone());
            let test = test.ok_or_else(|| Error::invalid("metric", format!("{metric} was not tested")))?;
            test.map_err(|reason| Error::undefined(metric.to_string(), reason))
        };
        (format!("`Workbench`, {metric}"), test)
    });
    let bootstrapped: Vec<_> = bootstrapped.collect();
    let tests = bootstrapped.iter().map(|(name, test)| -> Test<Backtest> { (name, Approximate, test) });
    audit
        .costly_study(
            "100 facilities against 300, with errors of 0.15; the current ones are 0.2.",
            |stream, truth| {
                let current = Losses::normal(stream, 100, 0.0, truth.pick(0.15, 0.2));
                let reference = Losses::normal(stream, 300, 0.0, 0.15);
                let workbench =
                    Workbench::new().reference(reference.sample()?).simulation(bootstrap(stream)?);
                Ok(workbench.power(None).run([("current", current.sample()?)]))
            },
        )
        .run(&tests.collect::<Vec<_>>())
}
