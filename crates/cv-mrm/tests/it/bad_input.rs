//! Every public function gives an error or finite numbers, whatever it is fed.

use std::fmt::{Debug, Display};

use cv_core::Alternative::{Greater, TwoSided};
use cv_core::regression::Factor;
use cv_core::woe::EmptyBins;
use cv_core::{Counts, Grade, Probability, Result, Significance};
use cv_mrm::*;
use cv_testkit::{awkward_columns, fails, finite_or_error};

use crate::{draws, observed};

const NUMBERS: [f64; 9] = [f64::NAN, f64::INFINITY, f64::MAX, -1.0, 0.0, 5e-324, 0.3, 1.0 - 1e-16, 1.0];
const RULES: [EmptyBins; 4] =
    [EmptyBins::Refuse, EmptyBins::Add(0.5), EmptyBins::Add(f64::NAN), EmptyBins::Add(5e-324)];

/// Checks the result, and that it displays.
#[track_caller]
fn sound<T: Debug + Display>(result: Result<T>) {
    finite_or_error(result.map(|value| (value.to_string(), value)));
}

fn column_pairs() -> impl Iterator<Item = (Vec<f64>, Vec<f64>)> {
    awkward_columns().into_iter().flat_map(|a| awkward_columns().into_iter().map(move |b| (a.clone(), b)))
}

fn tallies() -> Vec<Vec<u64>> {
    vec![vec![], vec![1], vec![0, 0], vec![1, 0], vec![5, 5], vec![400_000_000_000, 1], vec![u64::MAX; 2]]
}

/// No grades, and every scale of one, two or three grades from a set of extremes.
fn scales() -> Vec<Vec<Grade>> {
    let pds = [0.5, 0.0, 1.0, 5e-324, 1.0 - 1e-16, 1e-9, 0.3];
    let grades =
        Grade::from_columns(&[0, 1, 1, 9, 9, Counts::MAX_OBLIGORS, 50], &[0, 0, 1, 9, 0, 7, 20], &pds)
            .unwrap();
    let mut scales = vec![vec![]];
    for &a in &grades {
        scales.push(vec![a]);
        scales.extend(grades.iter().flat_map(|&b| [vec![a, b], vec![a, b, a]]));
    }
    scales
}

fn weight(_: usize, pd: Probability) -> Result<f64> {
    Ok(12.5 * pd.get())
}

#[test]
fn stability_of_columns() {
    for (a, b) in column_pairs() {
        [hhi(&a), ecb_herfindahl(&a)].into_iter().for_each(sound);
        sound(ecb_herfindahl_test(&a, &b));
        for bins in
            [0, 2, 100, usize::MAX].into_iter().flat_map(|n| Cuts::quantiles(&b, n)).chain(Cuts::new(&b))
        {
            finite_or_error(bins.count(&a));
            RULES.into_iter().for_each(|rule| sound(psi_numeric(&a, &b, &bins, rule)));
            sound(Ok(bins));
        }
        let labels =
            |column: &[f64]| column.iter().map(|value| value.to_bits().to_string()).collect::<Vec<_>>();
        RULES.into_iter().for_each(|rule| sound(psi_categorical(&labels(&a), &labels(&b), rule)));
    }
}

#[test]
fn stability_of_counts() {
    for (a, b) in tallies().iter().flat_map(|a| tallies().into_iter().map(move |b| (a, b))) {
        sound(concentration_test(a, &b, Resampling::Both, draws(4)));
        for (rule, threshold) in RULES.into_iter().flat_map(|rule| NUMBERS.map(|number| (rule, number))) {
            sound(psi(a, &b, rule));
            sound(psi_test(a, &b, threshold, TwoSided, rule, Resampling::Both, Bootstrap::Centred, draws(4)));
            sound(hhi_test(a, threshold, TwoSided, Bootstrap::Percentile, draws(4)));
        }
        let grades: Vec<usize> = b.iter().map(|&n| n as usize).collect();
        let panels =
            [0, 2, usize::MAX].map(|k| Migration::from_histories(a, &b, &grades, &vec![true; a.len()], k));
        let matrices = [Migration::from_counts(&[a, &b]), Migration::from_counts(&vec![a; a.len()])];
        for migration in matrices.into_iter().chain(panels).flatten() {
            [migration.upper_bandwidth(), migration.lower_bandwidth()].into_iter().for_each(sound);
            for from in [0, 1, usize::MAX] {
                finite_or_error(migration.shares(from));
                [0, 1, usize::MAX].into_iter().for_each(|to| sound(migration.z_test(from, to)));
            }
            sound(migration.with_exits(a, &b));
        }
    }
}

#[test]
fn grades() {
    for grades in scales() {
        let (counts, exposures) = (observed(&grades), vec![1.0; grades.len()]);
        for method in
            [HeterogeneityTest::TwoProportions, HeterogeneityTest::NestedDummy, HeterogeneityTest::Fisher]
        {
            heterogeneity(&counts, Greater, method).into_iter().for_each(sound);
        }
        [SegmentTest::Auto, SegmentTest::ChiSquared, SegmentTest::Fisher]
            .into_iter()
            .for_each(|m| sound(homogeneity(&counts, m)));
        reversals(&counts).into_iter().flatten().for_each(|reversal| sound(Ok(reversal)));
        finite_or_error(reversed_pairs(&grades));
        for significance in NUMBERS.into_iter().flat_map(Significance::new) {
            for method in [PowerMethod::Exact, PowerMethod::Normal] {
                heterogeneity_power(&grades, significance, method).into_iter().for_each(sound);
            }
            finite_or_error(failing_pairs(&grades, significance));
            sound(merge_grades(&grades, significance));
        }
        for share in NUMBERS.into_iter().flat_map(Probability::new) {
            sound(ranking_impact(&counts, &exposures, share, Corrections::NearestFirst, weight));
        }
        for number in NUMBERS {
            let column = vec![number; grades.len()];
            sound(underestimation_impact(&grades, &column, weight));
            sound(ranking_impact(
                &counts,
                &column,
                Probability::new(0.5).unwrap(),
                Corrections::Proportional,
                weight,
            ));
            sound(Pricing::new(0.03, 0.45, 500.0).unwrap().realised_return(&grades, &column));
        }
    }
}

#[test]
fn a_scale_too_large_to_enumerate_is_refused() {
    let grades = Grade::from_columns(&[1_000_000; 400], &[0; 400], &[0.5; 400]).unwrap();
    fails(reversed_pairs(&grades), "too many states");
}

#[test]
fn pools() {
    for (a, b) in column_pairs() {
        for pools in [vec![], vec![&a], vec![&a, &b], vec![&a, &b, &a]] {
            for method in [PoolTest::Welch, PoolTest::MannWhitney] {
                pool_heterogeneity(&pools, Greater, method).into_iter().for_each(sound);
            }
            sound(pool_homogeneity(&pools));
            finite_or_error(pool_reversals(&pools));
        }
    }
}

#[test]
fn impact() {
    let pricing = Pricing::new(0.03, 0.45, 500.0).unwrap();
    for (a, b) in column_pairs() {
        sound(pricing.expected_return(&a, &b, &a));
        sound(pricing.expected_return(&a, &a, &b));
        for impact in [rwa_impact(&a, &a, &b, weight), rwa_impact(&a, &b, &a, weight)].into_iter().flatten() {
            sound(impact.relative_change());
            impact.grades.iter().for_each(|&grade| sound(Ok(grade)));
            sound(Ok(impact));
        }
    }
    for (x, y) in NUMBERS.into_iter().flat_map(|x| NUMBERS.map(|y| (x, y))) {
        for pricing in
            [0.0, 1e-300, 1e9, f64::NAN].into_iter().flat_map(|elasticity| Pricing::new(x, y, elasticity))
        {
            for pd in NUMBERS.into_iter().flat_map(Probability::new) {
                sound(Ok(pricing.spread(pd)));
                sound(pricing.expected_return(&[pd.get()], &[1.0], &[10.0]));
            }
        }
    }
}

#[test]
fn models() {
    let factor =
        |name, labels: &str| Factor::from_labels(name, &labels.split_terminator(' ').collect::<Vec<_>>());
    let (a, b) = (factor("a", "x x x y y y"), factor("b", "x y x y x y"));
    let unused_level = Factor::new("a", vec!["x".into(), "y".into()], vec![0; 6]).unwrap();
    let designs = [
        vec![],
        vec![factor("a", "")],
        vec![factor("a", "x")],
        vec![factor("a", "x x x x x x")],
        vec![unused_level],
        vec![a.clone(), a.clone()],
        vec![a.clone()],
        vec![a, b],
    ];
    for (factors, target) in
        designs.iter().flat_map(|factors| awkward_columns().into_iter().map(move |y| (factors, y)))
    {
        for (factor, rule) in factors.iter().flat_map(|factor| RULES.map(|rule| (factor, rule))) {
            let table = WoeTable::new(factor, &target, rule);
            finite_or_error(table.clone().and_then(|table| table.encode(&designs[7][1])));
            sound(table);
        }
        for (rebuilds, coding) in [(0, Coding::Dummy), (2, Coding::Woe), (usize::MAX, Coding::Woe)] {
            replicate(factors, &target, rebuilds, coding)
                .into_iter()
                .flatten()
                .for_each(|build| sound(Ok(build)));
        }
        let defaulted: Vec<bool> = target.iter().map(|&y| y > 0.25).collect();
        for model in ModelShift::logistic(factors, &defaulted)
            .into_iter()
            .chain(ModelShift::least_squares(factors, &target))
        {
            sound(Ok(model.coefficients()));
            let scenarios = NUMBERS.map(|x| {
                [
                    model.scenario().scale("a", "x", x),
                    model.scenario().transfer("a", "y", "x", x),
                    model.scenario().scale_defaults("a", "x", x),
                    model.most_sensitive("intercept", x, Drift::Population),
                    model.most_sensitive("intercept", x, Drift::PopulationAndOutcomes),
                ]
            });
            for scenario in scenarios.into_iter().flatten().flatten() {
                finite_or_error(scenario.rows("a"));
                let methods = [ShiftMethod::FirstOrder, ShiftMethod::Refit, ShiftMethod::QuasiBinomial];
                methods.into_iter().for_each(|method| sound(scenario.shift(method)));
            }
        }
    }
}
