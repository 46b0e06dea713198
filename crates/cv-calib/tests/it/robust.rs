//! Weights, repeated obligors and PD curves, against R's survey, scikit-learn and riskvalidation.

use cv_calib::{
    Level, SubgroupSearch, binomial, jeffreys, quantile_cuts, quantile_groups, quasi_moment_matching,
    van_der_burgt, weighted_brier,
};
use cv_core::Alternative::{Greater, Less};
use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::Column;
use cv_core::{Confidence, Counts, Grade, Probability, Significance};
use cv_testkit::{Oracle, Sampled, all_close, close, fails, picked, relative};

#[test]
fn the_level_has_the_errors_of_a_survey() {
    let loans = Sampled::load();
    let (r, sampling) = (loans.oracle.at("r"), loans.sampling());
    let level = Level::new(&loans.pds, &loans.defaults, &sampling).unwrap();
    let long =
        Level::long_run(Some(&loans.pds), &loans.defaults, &sampling, &loans.codes("period"), 1, |_| 0)
            .unwrap()
            .remove(0)
            .unwrap();
    for (level, name) in [(level, "ratio"), (long, "long_ratio")] {
        relative(level.observed_to_expected().unwrap(), r.number(name), 1e-12);
        relative(level.std_error.unwrap() / level.mean_pd, r.number(&format!("{name}_se")), 1e-12);
    }
    let rate = level.rate_estimate(Confidence::default()).unwrap();
    all_close(&[rate.value, rate.std_error], &[r.number("rate"), r.number("rate_se")], 1e-13);
    close(
        weighted_brier(&loans.pds, &loans.defaults, &sampling).unwrap(),
        loans.oracle.number("brier"),
        1e-15,
    );
}

#[test]
fn independent_obligors_get_the_classical_tests() {
    for (obligors, defaults, pd) in
        [(200, 7, 0.02), (200, 0, 0.02), (5, 5, 0.5), (5000, 120, 0.02), (9, 1, 0.0), (9, 8, 1.0)]
    {
        let (counts, pd) = (Counts::new(obligors, defaults).unwrap(), Probability::new(pd).unwrap());
        for side in [Greater, Less] {
            let classical =
                if obligors > 1000 { jeffreys(counts, pd, side) } else { binomial(counts, pd, side) };
            close(
                Level::from_grade(Grade::new(counts, pd)).unwrap().test(side).unwrap().p_value,
                classical.unwrap().p_value,
                1e-13,
            );
        }
    }
}

#[test]
fn overlapping_cohorts_have_the_variance_of_their_formula() {
    // 2,000 obligors at a PD of 2% in 20 quarterly cohorts: Σ over the pairs gives 1.832e-6.
    let period =
        Level::from_grade(Grade::new(Counts::new(2000, 40).unwrap(), Probability::new(0.02).unwrap()))
            .unwrap();
    let mean = Level::mean_of(&[period; 20], |t, s| (1.0 - (s - t) as f64 / 4.0).max(0.0)).unwrap();
    let pairs: f64 = (1..4)
        .map(|lag| f64::from(20 - lag) * (1.0 - 0.98_f64.powf(1.0 - f64::from(lag) / 4.0)) * 0.98)
        .sum();
    relative(mean.std_error.unwrap().powi(2), (20.0 * 0.02 * 0.98 + 2.0 * pairs) / 2000.0 / 400.0, 1e-12);
}

#[test]
fn frequency_weights_cut_as_the_repeated_rows_do() {
    let loans = Sampled::load();
    let (copies, rows) = loans.repeated();
    let sampling = Sampling::independent(copies.len()).weighted(&copies, WeightKind::Frequency).unwrap();
    let (cuts, pds) = (quantile_cuts(&loans.pds, &sampling, 10).unwrap(), picked(&loans.pds, &rows));
    let sizes: Vec<u64> = (0..=cuts.len())
        .map(|band| pds.iter().filter(|&&pd| cuts.partition_point(|&cut| cut < pd) == band).count() as u64)
        .collect();
    let groups = quantile_groups(&pds, &picked(&loans.defaults, &rows), 10).unwrap();
    assert_eq!(sizes, groups.iter().map(|group| group.counts.obligors()).collect::<Vec<_>>());
}

#[test]
fn a_weakness_in_two_columns_is_found_and_named_once() {
    let (age, size): (Vec<f64>, Vec<f64>) =
        (0..10_000).map(|row| (f64::from(row % 5), f64::from(row / 5 % 2))).unzip();
    let defaults: Vec<bool> =
        (0..10_000).map(|row| row / 10 % 100 < if row % 10 == 9 { 10 } else { 2 }).collect();
    let columns = [("age", &Column::Numbers(age)), ("size", &Column::Numbers(size))];
    let search = SubgroupSearch::new(
        &[0.02; 10_000],
        &defaults,
        &Sampling::independent(10_000),
        &columns,
        Significance::default(),
    )
    .unwrap();
    let found: Vec<_> = search
        .found
        .iter()
        .map(|found| (found.condition.as_str(), found.rows, found.level.default_rate))
        .collect();
    assert_eq!(found, [("age > 3 and size > 0", 1000, 0.1)]);
}

#[test]
fn pd_curves_agree_with_other_tools() {
    let case = Oracle::load("sampled").at("curves");
    let (sizes, rate, ratio) =
        (case.numbers("sizes"), Probability::new(case.number("rate")).unwrap(), case.number("ratio"));
    all_close(
        &quasi_moment_matching(&sizes, &case.numbers("survivors"), rate, ratio).unwrap().pds,
        &case.numbers("qmm"),
        1e-10,
    );
    all_close(&van_der_burgt(&sizes, rate, ratio).unwrap().pds, &case.numbers("van_der_burgt"), 1e-13);
    fails(quasi_moment_matching(&[1.0, 1.0], &[1.0, 1.0], rate, 0.9), "reach an accuracy ratio of at most");
    fails(van_der_burgt(&sizes, rate, -0.2), "accuracy_ratio is -0.2");
}

#[test]
fn a_few_defaulters_alone_prove_little_where_the_others_were_thinned() {
    // Three defaulters make up a group. Of its other obligors, each would have been kept one time in ten.
    let (defaults, weights) = ([true, true, true, false, false], [1.0, 1.0, 1.0, 10.0, 10.0]);
    let sampling = Sampling::independent(5).weighted(&weights, WeightKind::Sampling).unwrap();
    let levels =
        Level::by_group(Some(&[0.04; 5]), &defaults, &sampling, 2, |row| usize::from(row > 2)).unwrap();
    let [alone, others] = [0, 1].map(|group| *levels[group].as_ref().unwrap());
    close(alone.exact_test(Greater).unwrap().p_value, 0.04_f64.powf(0.3), 1e-12);
    close(others.effective_obligors, 2.0, 1e-12);
    // One period is its own long run, whether the other rows are a group or are passed over.
    for groups in [1, 2] {
        let levels = Level::long_run(Some(&[0.04; 5]), &defaults, &sampling, &[0; 5], groups, |row| {
            usize::from(row > 2)
        });
        close(levels.unwrap()[0].as_ref().unwrap().effective_obligors, 0.3, 1e-12);
    }
}
