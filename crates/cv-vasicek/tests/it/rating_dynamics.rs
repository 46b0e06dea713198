//! Each closed form against a simulation of the latent variable of Basel Committee 2005.

use cv_core::dist::special::normal_quantile;
use cv_core::simulate::Stream;
use cv_testkit::close;
use cv_vasicek::{Bucket, RatingDynamics};

use crate::{draws, p, rho};

const BETA: f64 = 0.4;
const OMEGA: f64 = 0.6;
const OWN: f64 = 0.8;
const STRESS: f64 = -0.7;

/// Draws obligors until one has, to within 1% of a standard deviation, the bucket's defining PD.
fn member(bucket: Bucket, economy: f64, stream: &mut Stream) -> f64 {
    loop {
        let distance = 1.6 + 0.5 * stream.normal() + 0.4 * stream.normal();
        let gap = match bucket {
            Bucket::PointInTime(_) => distance + BETA * economy,
            _ => (distance + STRESS) / OWN,
        } + normal_quantile(0.1);
        if gap.abs() < 0.01 {
            return distance;
        }
    }
}

#[test]
fn closed_forms_match_a_simulation_of_the_model() {
    let model = RatingDynamics::new(BETA, rho(OMEGA * OMEGA), STRESS).unwrap();
    let (y, v) = (-0.8, -1.2);
    for bucket in [Bucket::PointInTime(p(0.1)), Bucket::ThroughTheCycle(p(0.1))] {
        let outcomes = draws(30_000).run(|stream| {
            let (known, shock, luck) = (member(bucket, y, stream), stream.normal(), OWN * stream.normal());
            let any_economy = stream.normal();
            [
                known + BETA * y + OMEGA * shock,
                known + STRESS,
                known + BETA * y + OMEGA * v,
                member(bucket, any_economy, stream) + BETA * any_economy + OMEGA * shock,
            ]
            .map(|rest| rest + luck < 0.0)
        });
        let formulas = [
            model.unstressed_pd(bucket, y).unwrap(),
            model.stressed_pd(bucket, y).unwrap(),
            model.default_frequency(bucket, y, v).unwrap(),
            model.long_run_frequency(bucket),
        ];
        for (i, formula) in formulas.into_iter().enumerate() {
            let share = draws(2).share(outcomes.iter().map(|defaults| defaults[i])).unwrap();
            close(formula, share.value, 4.0 * share.mc_error);
        }
    }
}
