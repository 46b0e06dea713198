//! The tests of `cv-ldp`.

use cv_core::Alternative::Greater;
use cv_core::simulate::Stream;
use cv_core::{Autocorrelation, Confidence, Direction, Result};
use cv_ldp::{GradeDynamics, RatingPairs, TendencyTest, compare_dynamics};

use super::study::Claim::{Approximate, Exact, Limit};
use super::study::{Audit, Truth};

fn dynamics(stream: &mut Stream, truth: Truth, theta: f64) -> Result<GradeDynamics> {
    let mut errors = [0.0; 20];
    stream.autoregressive(Autocorrelation::new(theta)?, &mut errors);
    let counterfactual: Vec<_> = (0..20).map(|t| vec![0.1 + 0.005 * f64::from(t)]).collect();
    let (intercept, slope) = truth.pick((0.0, 1.0), (0.03, 0.8));
    let actual =
        counterfactual.iter().zip(errors).map(|(x, error)| vec![intercept + slope * x[0] + 0.01 * error]);
    compare_dynamics(&counterfactual, &actual.collect::<Vec<_>>(), Confidence::default())?.remove(0)
}

pub fn studies(audit: &mut Audit) -> Result<()> {
    audit
        .study(
            "200 obligors, of which 30% are rated better than externally and 30% worse; it is 38% and 22%.",
            |stream, truth| {
                let mut rating = |_| match stream.uniform() {
                    u if u < truth.pick(0.3, 0.38) => 4,
                    u if u < 0.6 => 6,
                    _ => 5,
                };
                let internal: Vec<u32> = (0..200).map(&mut rating).collect();
                RatingPairs::new(&internal, &[5; 200], Direction::HigherIsRiskier)
            },
        )
        .run(&[
            ("`tendency_test`, sign", Exact, &|pairs| pairs.tendency_test(Greater, TendencyTest::Sign)),
            ("`tendency_test`, normal", Approximate, &|pairs| {
                pairs.tendency_test(Greater, TendencyTest::Normal)
            }),
            (
                "`tendency_test`, two proportions",
                Limit("as published: takes two shares of one sample as independent"),
                &|pairs| pairs.tendency_test(Greater, TendencyTest::TwoProportions),
            ),
        ])?;
    audit.study(
        "A grade's share over 20 periods, with independent errors; the intercept is 0.03 and the slope 0.8.",
        |stream, truth| dynamics(stream, truth, 0.0)).run(&[
            ("`compare_dynamics`, intercept", Exact, &|fit| Ok(fit.intercept_test.clone())),
            ("`compare_dynamics`, slope", Exact, &|fit| Ok(fit.slope_test.clone())),
            ("`compare_dynamics`, both", Exact, &|fit| Ok(fit.joint_test.clone())),
        ],
    )?;
    audit
        .study("The same with errors whose autocorrelation is 0.6.", |stream, truth| {
            dynamics(stream, truth, 0.6)
        })
        .run(&[("`compare_dynamics`, both", Limit("assumes independent errors"), &|fit| {
            Ok(fit.joint_test.clone())
        })])
}
