//! Every public function gives an error or finite numbers, whatever it is fed.

use std::fmt::Debug;

use cv_core::{Autocorrelation, Confidence, Correlation, Counts, Probability, Result, Significance};
use cv_vasicek::*;

use crate::{draws, p, rho};

const VALUES: [f64; 11] =
    [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, -1.0, 0.0, 5e-324, 1e-12, 0.3, 1.0 - 1e-16, 1.0];

#[track_caller]
fn sound<T: Debug>(result: Result<T>) {
    let text = result.map(|value| format!("{value:?}")).unwrap_or_default();
    assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
}

/// Empty, single, constant and mixed columns.
fn columns() -> impl Iterator<Item = Vec<f64>> {
    VALUES.into_iter().flat_map(|v| [vec![v], vec![v; 3], vec![0.02, v, 0.05]]).chain([vec![]])
}

fn probabilities() -> impl Iterator<Item = Probability> {
    VALUES.into_iter().flat_map(Probability::new)
}

fn correlations() -> impl Iterator<Item = Correlation> {
    VALUES.into_iter().flat_map(Correlation::new)
}

#[test]
fn distributions() {
    for model in probabilities()
        .flat_map(|pd| correlations().flat_map(move |r| [Vasicek::normal(pd, r), Vasicek::logistic(pd, r)]))
    {
        for x in probabilities() {
            sound(model.density(x));
            sound(Ok([model.cdf(x), model.sf(x), model.quantile(x)]));
        }
        [model.mean(), model.variance(), model.moment(0), model.moment(u32::MAX)].into_iter().for_each(sound);
        VALUES.into_iter().for_each(|z| sound(model.conditional_pd(z)));
        columns().for_each(|rates| sound(model.implied_factors(&rates)));
        sound(Ok(model.sample(draws(2))));
        [0, 1, usize::MAX]
            .into_iter()
            .for_each(|periods| sound(model.paths(periods, Autocorrelation::ZERO, draws(2))));
        for count in
            [0, 1, Counts::MAX_OBLIGORS, u64::MAX].into_iter().flat_map(|n| DefaultCount::new(n, model))
        {
            [count.pmf(1), count.cdf(0), count.sf(1), count.mean(), count.variance()]
                .into_iter()
                .for_each(sound);
        }
        sound(DefaultCount::new(3, model).unwrap().quantile(p(0.5)));
    }
}

#[test]
fn estimators_and_the_cycle() {
    use Estimator::*;
    let all = [
        DirectMoments,
        IndirectMoments,
        Likelihood,
        LogisticLikelihood,
        Quantiles(p(0.1), p(0.9)),
        Quantiles(p(0.5), p(0.5)),
    ];
    for column in columns() {
        all.into_iter().for_each(|estimator| sound(fit_rates(&column, estimator)));
        for (z, r) in VALUES.into_iter().flat_map(|z| correlations().map(move |r| (z, r))) {
            sound(point_in_time(&column, r, z));
            sound(through_the_cycle(&column, r, z));
        }
    }
    for (r, periods) in correlations().flat_map(|r| [0, 1, 2, usize::MAX].map(|periods| (r, periods))) {
        for theta in [-0.999_999, 0.0, 1.0 - 1e-16].into_iter().flat_map(Autocorrelation::new) {
            let model = Vasicek::normal(p(0.05), r);
            sound(correct_bias(r, periods, theta));
            sound(compare_estimators(model, periods, theta, &all[..5], draws(4)));
            sound(correct_bias_by_simulation(model, periods, theta, Likelihood, draws(4)));
        }
    }
    let most = Counts::MAX_OBLIGORS;
    let series: [&[(u64, u64)]; 7] = [
        &[],
        &[(9, 1)],
        &[(0, 0), (9, 1)],
        &[(9, 0); 2],
        &[(9, 0), (9, 9), (2, 1)],
        &[(most, 1), (most, 0)],
        &[(most, most / 2); 2],
    ];
    for rows in series {
        let periods: Vec<Counts> = rows.iter().map(|&(n, k)| Counts::new(n, k).unwrap()).collect();
        sound(fit_counts(&periods, Confidence::default()));
    }
}

#[test]
fn transition_matrices() {
    sound(TransitionMatrix::new(&[[0.0; 0]; 0]));
    sound(Migration::from_counts(&[[0, 0]]));
    assert!(serde_json::from_str::<TransitionMatrix>("[[0.5, 0.7]]").is_err());
    for column in columns() {
        sound(TransitionMatrix::new(&[&column, &column]));
        sound(Migration::from_rates(&[0, 5], &[&column, &column]));
    }
    let years = [[u64::MAX, u64::MAX], [1, 0], [7, 3]].map(|row| Migration::from_counts(&[row]).unwrap());
    for matrix in probabilities().map(|pd| TransitionMatrix::new(&[[1.0 - pd.get(), pd.get()]]).unwrap()) {
        for r in correlations() {
            VALUES.into_iter().for_each(|z| sound(matrix.shift(r, z)));
            years.iter().for_each(|year| sound(matrix.fit_factor(year, r)));
            (0..=3).for_each(|len| sound(matrix.fit_factors(&years[..len], r)));
            columns().for_each(|path| {
                [0, 3, usize::MAX].into_iter().for_each(|n| sound(matrix.lifetime_pds(&path, r, n)))
            });
        }
        (0..=3).for_each(|len| sound(matrix.fit_cycle(&years[..len])));
        sound(matrix.fit_cycle(&[years[2].clone(), years[2].clone()]));
    }
}

#[test]
fn optimal_tests() {
    let null = AssetValueModel::gaussian(&[p(0.01)], rho(0.1)).unwrap();
    sound(AssetValueModel::gaussian(&[], rho(0.1)));
    let mut models: Vec<_> = VALUES
        .into_iter()
        .chain([0.2, 1e4])
        .flat_map(|v| AssetValueModel::normal_inverse_gaussian(&[p(1e-12)], rho(0.3), v))
        .collect();
    models.extend(probabilities().flat_map(|pd| {
        correlations().chain([rho(0.999)]).flat_map(move |r| AssetValueModel::gaussian(&[pd], r))
    }));
    let sizes = [(0, 1), (1, 0), (2, 2), (u64::MAX, 1), (Counts::MAX_OBLIGORS, 1), (1, usize::MAX)];
    for model in &models {
        VALUES.into_iter().for_each(|x| sound(model.ln_probit_density(x)));
        sound(model.ln_probability(&[]));
        sound(model.ln_probability(&[Counts::new(Counts::MAX_OBLIGORS, 5).unwrap()]));
        for portfolio in sizes.into_iter().flat_map(|(n, periods)| Portfolio::constant(n, periods)) {
            let Ok(test) = OptimalTest::new(&null, model, &portfolio, Significance::default()) else {
                continue;
            };
            sound(Ok((test.rule(), test.rule().k())));
            [&[][..], &[0], &[2, 2], &[u64::MAX]]
                .into_iter()
                .for_each(|defaults| sound(test.on_defaults(defaults)));
            sound(test.on_rates(&[0.1]));
        }
    }
    let other = AssetValueModel::gaussian(&[p(0.9)], rho(0.5)).unwrap();
    for obligors in [&[][..], &[0], &[1, 1], &[Counts::MAX_OBLIGORS], &[u64::MAX]] {
        sound(other.draw(obligors, &mut cv_core::simulate::Stream::new(1, 0)));
    }
    let (finite, endless) = (Portfolio::constant(9, 3).unwrap(), Portfolio::infinite(3).unwrap());
    for alpha in VALUES.into_iter().flat_map(Significance::new) {
        sound(OptimalTest::new(&null, &other, &finite, alpha));
        sound(OptimalTest::simulated(&null, &other, &finite, alpha, draws(10)));
        sound(OptimalTest::simulated(&null, &other, &endless, alpha, draws(10)));
    }
    let test = OptimalTest::new(&null, &other, &endless, Significance::default()).unwrap();
    columns().for_each(|rates| sound(test.on_rates(&rates)));
    sound(test.on_defaults(&[0; 3]));
    assert!(Portfolio::graded(&[vec![1], vec![]]).is_err() && Portfolio::by_period(&[]).is_err());
}

#[test]
fn rating_dynamics() {
    for (v, r) in VALUES.into_iter().flat_map(|v| correlations().map(move |r| (v, r))) {
        for model in [RatingDynamics::new(v, r, -1.0), RatingDynamics::new(0.3, r, v)].into_iter().flatten() {
            for bucket in
                probabilities().flat_map(|pd| [Bucket::PointInTime(pd), Bucket::ThroughTheCycle(pd)])
            {
                sound(Ok(model.long_run_frequency(bucket)));
                for y in VALUES {
                    [
                        model.stressed_pd(bucket, y),
                        model.unstressed_pd(bucket, y),
                        model.default_frequency(bucket, 0.0, y),
                    ]
                    .into_iter()
                    .for_each(sound);
                }
            }
        }
    }
}

#[test]
fn capital() {
    let irb = Irb::new().maturity_floor(MaturityFloor::OneDay);
    sound(irb.rwa(&[]));
    for (v, pd) in VALUES.into_iter().flat_map(|v| probabilities().map(move |pd| (v, pd))) {
        sound(format!("sme:{v}").parse::<AssetClass>());
        let plain = Exposure::new(AssetClass::Bank, pd, 0.5, 1.0).unwrap();
        let odd = [
            Exposure::new(AssetClass::Sme(v), pd, 0.5, 1.0),
            Exposure::new(AssetClass::OtherRetail, pd, v, v),
            plain.maturity(v),
            plain.defaulted(v),
        ];
        for loan in odd.into_iter().flatten() {
            sound(irb.risk_weight(&loan));
            sound(irb.rwa(&[loan; 2]));
            sound(irb.rwa_by_multiplier(&[loan], &[v]));
            sound(irb.multiplier_for_change(&[loan], v));
        }
    }
    for column in columns().chain([vec![1e100; 3]]) {
        for position in 0..4 {
            let usual = vec![0.1; column.len()];
            let [pds, exposures, lgds, rhos] =
                [0, 1, 2, 3].map(|i| if i == position { &column } else { &usual });
            let Ok(loans) = Loans::new(pds, exposures, lgds, rhos) else { continue };
            for level in VALUES.into_iter().flat_map(Confidence::new) {
                sound(Ok([loans.expected_loss(), loans.granular_quantile(level)]));
                sound(loans.granular_shortfall(level));
                sound(loans.tail_risk(level, draws(2)));
                sound(loans.threshold_sweep(&[0.0, 0.4, 1.0], level, draws(100)));
                sound(loans.threshold_sweep(&column, level, draws(100)));
            }
        }
    }
}
