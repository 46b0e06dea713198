use cv_core::simulate::Simulation;
use cv_core::{Alternative, Significance, Simulated};
use cv_lgd::{Assessment, Backtest, CriticalValues, Metric, Period, Sample, Workbench};
use cv_testkit::{Oracle, close, on_threads};

use crate::Columns;

fn columns() -> [Columns; 2] {
    Columns::pair(&Oracle::load("lgd").at("workbench"))
}

fn bench(reference: &Columns, draws: u64) -> Workbench<'_> {
    Workbench::new().reference(reference.sample()).simulation(Simulation::new(draws, 1).unwrap())
}

fn only(workbench: Workbench<'_>, columns: &Columns) -> Period {
    workbench.run([("year", columns.sample())]).periods.remove(0)
}

fn power(assessment: &Assessment) -> Simulated {
    assessment.power.clone().unwrap().unwrap()
}

#[test]
fn p_values_and_power_match_a_row_by_row_bootstrap() {
    let (case, [current, reference]) = (Oracle::load("lgd").at("workbench"), columns());
    // Both sides have the same number of draws, so the same error.
    let (workbench, errors) = (bench(&reference, case.count("draws")), 4.0 * 2_f64.sqrt());
    let pooled = only(workbench.critical_values(CriticalValues::Pooled), &current);
    for (assessment, expected) in pooled.assessments[4..12].iter().zip(case.numbers("p_values")) {
        let test = assessment.test.clone().unwrap().unwrap();
        close(test.p_value, expected, errors * test.mc_error.unwrap());
    }
    for (period, key) in [(&pooled, "pooled_power"), (&only(workbench, &current), "classical_power")] {
        for (assessment, expected) in period.assessments.iter().zip(case.numbers(key)) {
            close(power(assessment).value, expected, errors * power(assessment).mc_error);
        }
    }
    assert_eq!(pooled.neutral_ansari_bradley_ratio, Some(40.0 / 130.0));
}

#[test]
fn a_sample_against_itself_has_the_power_of_its_level() {
    let [_, reference] = columns();
    let period = only(bench(&reference, 4000).power(Significance::new(0.1).ok()), &reference);
    for assessment in &period.assessments[4..12] {
        close(power(assessment).value, 0.1, 4.0 * power(assessment).mc_error);
        assert_eq!(assessment.test.clone().unwrap().unwrap().statistic, 0.0);
    }
}

#[test]
fn results_do_not_depend_on_threads_row_order_or_other_periods() {
    let [current, reference] = columns();
    let workbench = bench(&reference, 300).critical_values(CriticalValues::Pooled);
    let run = || workbench.run([("other", reference.sample()), ("year", current.sample())]);
    let backtest = on_threads(1, run);
    assert_eq!(backtest, on_threads(5, run));
    assert_eq!(backtest.periods[1], only(workbench, &current));
    for (a, b) in backtest.periods[1].assessments.iter().zip(only(workbench, &current.reversed()).assessments)
    {
        assert_eq!(a.power, b.power);
    }
    let json = serde_json::to_string(&backtest).unwrap();
    assert_eq!(serde_json::from_str::<Backtest>(&json).unwrap(), backtest);
}

#[test]
fn undefined_replicates_are_counted() {
    // One of the four pooled rows of each kind is high, so both resamples have both classes with
    // chance (1 − (3/4)⁴ − (1/4)⁴)².
    let columns = Columns(vec![0.1, 0.2, 0.3, 0.4], vec![0.0, 0.1, 0.05, 1.0]);
    let period = only(bench(&columns, 10_000), &columns);
    let auroc = period.assessment(Metric::Auroc).unwrap();
    let expected = 10_000.0 * (1.0 - (174.0_f64 / 256.0).powi(2));
    close(auroc.undefined_null_replicates as f64, expected, 200.0);
    close(auroc.undefined_power_replicates as f64, expected, 200.0);
    assert_eq!(power(auroc).draws + auroc.undefined_power_replicates, 10_000);
    assert!(auroc.test.clone().unwrap().unwrap().method.contains("undefined on"));
    assert_eq!(period.assessment(Metric::Rmse).unwrap().undefined_null_replicates, 0);
}

#[test]
fn an_undefined_statistic_leaves_the_others() {
    let [current, reference] = columns();
    let flat = Columns(vec![0.45; 40], current.1.clone());
    for (current, reference, words) in [(&flat, &reference, "Pearson"), (&current, &flat, "in the reference")]
    {
        let period = only(bench(reference, 100), current);
        let failed = period.assessments.iter().filter(|assessment| matches!(assessment.test, Some(Err(_))));
        let failed: Vec<Metric> = failed.map(|assessment| assessment.metric).collect();
        assert_eq!(failed, [Metric::Pearson, Metric::Spearman, Metric::Kendall]);
        let reason = period.assessment(Metric::Pearson).unwrap().power.clone().unwrap().unwrap_err();
        assert!(reason.starts_with(words) && reason.ends_with("the predictions do not vary"), "{reason}");
    }
}

#[test]
fn what_lacks_an_input_is_absent() {
    let [current, reference] = columns();
    let counts = |workbench| {
        let assessments = only(workbench, &current).assessments;
        let count =
            |has: fn(&Assessment) -> bool| assessments.iter().filter(|assessment| has(assessment)).count();
        (
            assessments.len(),
            count(|assessment| assessment.test.is_some()),
            count(|assessment| assessment.power.is_some()),
        )
    };
    assert_eq!(counts(Workbench::new()), (10, 2, 0));
    assert_eq!(counts(Workbench::new().simulation(Simulation::new(50, 1).unwrap())), (10, 2, 2));
    assert_eq!(counts(Workbench::new().reference(reference.sample())), (14, 4, 0));
    assert_eq!(counts(bench(&reference, 50).power(None)), (14, 12, 0));
    assert_eq!(counts(bench(&reference, 50)), (14, 12, 12));
    let too_few = only(bench(&reference, 10), &current).assessments.remove(4);
    assert!(too_few.power.unwrap().unwrap_err().contains("too few to reject at 5%"));
}

#[test]
fn power_follows_the_alternative() {
    let [current, reference] = columns();
    let mirrored = Columns(current.1.clone(), current.0.clone());
    let found = |columns: &Columns, side, level| {
        let workbench = bench(&reference, 4000).alternative(side).power(Significance::new(level).ok());
        power(&only(workbench, columns).assessments[0])
    };
    let (greater, less) =
        (found(&current, Alternative::Greater, 0.05), found(&mirrored, Alternative::Less, 0.05));
    close(greater.value, less.value, 4.0 * greater.mc_error.hypot(less.mc_error));
    let either = greater.value + found(&current, Alternative::Less, 0.05).value;
    close(found(&current, Alternative::TwoSided, 0.1).value, either, 1e-15);
}

#[test]
fn displays_as_tables() {
    let sample = Sample::new(&[0.5, 0.5, 0.5], &[0.5, 0.75, 1.0]).unwrap();
    let text = Workbench::new().run([("2024", sample)]).to_string();
    let lines: Vec<String> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(lines[..2], ["value 2024", "mean error 0.2500"]);
    assert_eq!(lines[10..13], ["Kendall's tau-b undefined", "", "p-value 2024"]);
    assert_eq!(lines[14..], ["Wilcoxon ratio 0.2500"]);
}
