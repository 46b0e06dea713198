//! Degenerate input gives an error that names the cause, or a finite answer.

use cv_calib::*;
use cv_core::one_factor::OneFactor;
use cv_core::simulate::Simulation;
use cv_core::{Alternative, Autocorrelation, Confidence, Counts, Grade};
use cv_testkit::{awkward_columns, fails, finite_or_error};

use crate::{counts, level, pd, rho};

const SIDE: Alternative = Alternative::TwoSided;

#[test]
fn errors_name_the_cause() {
    fails(binomial(counts(0, 0), pd(0.1), SIDE), "too few obligors");
    fails(z_score(counts(10, 1), pd(0.0), SIDE), "PD of 0%");
    fails(Brier::from_loans(&[0.1, 1.5], &[true, false]), "pds[1] is 1.5");
    fails(hosmer_lemeshow(&[Grade::new(counts(10, 1), pd(0.0))], SampleRole::Validation), "impossible");
    fails(rescale(&[0.01, 0.6], &[9.0, 1.0], pd(0.5), Rescaling::Linear), "at most 1");
    fails(TrafficLights::default().chances([0.5, 0.3, 0.1, 0.05]), "sum to 1");
}

#[test]
fn no_grade_panics() {
    let most = Counts::MAX_OBLIGORS;
    for counts in [(0, 0), (1, 0), (1, 1), (50, 3), (most, 0), (most, most / 100), (most, most)]
        .map(|(n, d)| counts(n, d))
    {
        use IntervalMethod as M;
        [M::ClopperPearson, M::Jeffreys, M::Wilson, M::Normal]
            .into_iter()
            .for_each(|m| finite_or_error(rate_estimate(counts, Confidence::default(), m)));
        for p in [0.0, 5e-324, 0.01, 1.0 - 1e-16, 1.0].map(pd) {
            use GradeTest::*;
            let correlated = [0.0, 0.999]
                .map(rho)
                .map(|r| [CorrelatedBinomial(r), VasicekAsymptotic(r), MomentMatched(r)]);
            for test in [Binomial, ZScore, Jeffreys].into_iter().chain(correlated.into_iter().flatten()) {
                finite_or_error(test.run(counts, p, SIDE));
                if counts.defaults() == 0 {
                    finite_or_error(test.critical_defaults(counts.obligors(), p, level(0.05)));
                    finite_or_error(Power::new(test, p).size(counts.obligors()));
                    finite_or_error(Power::new(test, p).detectable_pd(counts.obligors(), pd(0.8)));
                }
            }
            finite_or_error(approximate_true_size(counts.obligors(), p, rho(0.1), level(0.05)));
            let tendency = CentralTendency::new(p, rho(0.5), counts.obligors());
            finite_or_error(tendency.std_error());
            finite_or_error(tendency.margin_of_conservatism(Confidence::default()));
            finite_or_error(default_correlation(p, rho(0.1)));
            finite_or_error(binomial_two_sided(counts, p, TwoSided::Doubling));
            finite_or_error(long_run_rate(&[counts], cv_core::Weighting::Periods));
            for grades in [
                &[][..],
                &[Grade::new(counts, p)],
                &[Grade::new(counts, p), Grade::new(crate::counts(0, 0), pd(0.5))],
            ] {
                finite_or_error(hosmer_lemeshow(grades, SampleRole::Validation));
                finite_or_error(underestimation_hosmer_lemeshow(grades, NullDistribution::Adjusted));
                finite_or_error(underestimation_z(grades, NullDistribution::Adjusted));
                finite_or_error(brier_decomposition(grades));
                finite_or_error(portfolio(grades));
                finite_or_error(correlated_portfolio(grades, rho(0.1), SIDE));
                finite_or_error(CalibrationLine::from_grades(grades, Confidence::default()));
                finite_or_error(normal_test(grades, SIDE, NormalTestForm::StudentT));
                finite_or_error(TrafficLights::default().test(grades));
            }
        }
    }
}

#[test]
fn no_size_panics() {
    for n in [0, 1, 5, Counts::MAX_OBLIGORS, u64::MAX] {
        finite_or_error(TrafficLights::default().critical_counts(n, level(0.05)));
        for (p, r) in [0.0, 5e-324, 0.01, 1.0].into_iter().flat_map(|p| [0.0, 0.999].map(|r| (pd(p), rho(r))))
        {
            finite_or_error(approximate_critical_defaults(n, p, r, level(0.05)));
            let mut scenario = Scenario::new(Autocorrelation::ZERO);
            for _ in 0..3 {
                for test in
                    [PeriodTest::Normal(NormalTestForm::Basel), PeriodTest::TrafficLights(Default::default())]
                {
                    finite_or_error(scenario.rejections(
                        test,
                        &[level(0.05)],
                        Simulation::new(2, 1).unwrap(),
                    ));
                }
                scenario = scenario.period(n, p, OneFactor::new(p, r));
            }
        }
    }
}

#[test]
fn no_column_panics() {
    for a in awkward_columns() {
        let defaults: Vec<bool> = (0..a.len()).map(|i| i % 2 == 0).collect();
        finite_or_error(
            Brier::from_loans(&a, &defaults)
                .and_then(|brier| Ok((brier.skill()?, brier.spiegelhalter(SIDE)?))),
        );
        finite_or_error(quantile_groups(&a, &defaults, 10));
        finite_or_error(CalibrationLine::from_loans(&a, &defaults, Confidence::default()));
        finite_or_error(holm(&a));
        finite_or_error(Brier::by_group(&a, &defaults, &vec![1; a.len()]));
        finite_or_error(quantile_interval(&a, Confidence::default()));
        for b in awkward_columns() {
            finite_or_error(redelmeier(&a, &b, &defaults, SIDE));
            [Rescaling::Linear, Rescaling::LogOddsShift]
                .into_iter()
                .for_each(|method| finite_or_error(rescale(&a, &b, pd(0.1), method)));
        }
    }
}
