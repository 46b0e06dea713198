use std::collections::BTreeMap;
use std::fmt::Write;

use cv_core::table::{Role, Schema};
use cv_core::{Correlation, Date};
use cv_report::Report;
use cv_report::Verdict::{Amber, Green, Info, Red, Undefined};
use cv_suite::{AfterDefault, MigrationValidation, RecordKind, Regularisation, Validation, Withdrawals};
use cv_testkit::{Csv, Oracle, close, fails, paper_data, relative};

use crate::common::*;

/// The oracle's five states.
const STATES: [&str; 5] = ["1", "2", "3", "Default", "NR"];

fn plain() -> MigrationValidation {
    MigrationValidation::default()
}

fn moved(report: &Report, from: &str, to: &str) -> f64 {
    value(report, "migration", &[("from", from), ("to", to)])
}

/// Compares the first rows of a matrix with the report's.
#[track_caller]
fn same_matrix(report: &Report, id: &str, names: &[&str], expected: &[Vec<f64>], tolerance: f64) {
    for (from, row) in names.iter().zip(expected) {
        for (to, &cell) in names.iter().zip(row) {
            close(value(report, id, &[("from", from), ("to", to)]), cell, tolerance);
        }
    }
}

/// The oracle's records, whose times are sixteenths of a year.
fn records(period: impl Fn(u32) -> String) -> String {
    let records = Oracle::load("lifetime").at("records");
    let [ids, times, states] = ["id", "time", "state"].map(|key| records.numbers(key));
    let row = |i: usize| {
        format!("{},{},{}\n", ids[i], period((16.0 * times[i]) as u32), STATES[states[i] as usize - 1])
    };
    format!("id,period,grade\n{}", (0..ids.len()).map(row).collect::<String>())
}

/// Days in the order of the sixteenths, with a year end for each whole year.
fn dated_records() -> String {
    records(|k| {
        let year_end = Date::new(2010 + k / 16, 12, 31).unwrap().unix_days();
        Date::from_unix_days(year_end + 22 * i64::from(k % 16)).unwrap().to_string()
    })
}

#[test]
fn cohorts_and_their_tests_match_r() {
    let validation = options!(MigrationValidation { observed_until: "2015-12-31".parse().ok() });
    let (report, oracle) = (run(&validation, &dated_records()).unwrap(), Oracle::load("lifetime"));
    warns(&report, "read as rating changes");
    let cohorts = oracle.at("cohorts");
    let share = find(&report, "migration", &[("from", "1"), ("to", "Default")]);
    cv_testkit::all_close(&[share.lower.unwrap(), share.upper.unwrap()], &cohorts.numbers("interval"), 1e-12);
    for (id, key) in [("homogeneity_test", "homogeneity"), ("markov_test", "markov")] {
        let statistics = cohorts.at("directions").at(key).numbers("statistics");
        close(find(&report, id, &[]).statistic.unwrap(), statistics.iter().sum(), 1e-10);
        close(find(&report, id, &[("grade", "2")]).statistic.unwrap(), statistics[1], 1e-10);
    }
    same_matrix(&report, "aalen_johansen", &STATES, &oracle.at("censored").matrix("whole")[..3], 1e-12);

    let kept = options!(MigrationValidation {
        observed_until: validation.observed_until,
        withdrawals: Withdrawals::State
    });
    same_matrix(
        &run(&kept, &dated_records()).unwrap(),
        "aalen_johansen",
        &STATES,
        &oracle.at("kept").matrix("whole")[..3],
        1e-12,
    );
}

#[test]
fn the_generator_from_durations_matches_msm() {
    // Each sixteenth is read as a year, and a record without effect marks the end of the observation.
    let text = records(|k| k.to_string()) + "9999,80,NR\n";
    let report =
        run(&options!(MigrationValidation { records: Some(RecordKind::Changes), years: 80 }), &text).unwrap();
    let expected = Oracle::load("lifetime").at("censored");
    let slower: Vec<Vec<f64>> =
        expected.matrix("generator").iter().map(|row| row.iter().map(|rate| rate / 16.0).collect()).collect();
    same_matrix(&report, "generator", &STATES, &slower[..3], 1e-13);
    close(
        value(&report, "generator_pd", &[("grade", "1"), ("years", "80")]),
        expected.matrix("five_years")[0][3],
        1e-12,
    );
}

const SNAPSHOTS: &str = "id,date,grade\n1,2021-06-30,A\n2,2021-06-30,A\n3,2021-06-30,A\n4,2021-06-30,BBB\n\
    1,2022-06-30,A\n2,2022-06-30,BBB\n4,2022-06-30,D\n1,2023-06-30,A\n2,2023-06-30,BBB\n4,2023-06-30,BBB\n";

#[test]
fn an_obligor_that_snapshots_lack_is_withdrawn() {
    let report = run(&plain(), SNAPSHOTS).unwrap();
    warns(&report, "read as snapshots");
    close(moved(&report, "A", "A"), 2.0 / 3.0, 1e-15);
    assert_eq!(value(&report, "migration", &[("period", "2021-06-30"), ("from", "BBB"), ("to", "D")]), 1.0);
    assert_eq!(value(&report, "withdrawn_share", &[("grade", "A")]), 0.25);
    assert_eq!(
        moved(
            &run(&options!(MigrationValidation { withdrawals: Withdrawals::State }), SNAPSHOTS).unwrap(),
            "A",
            "Withdrawn"
        ),
        0.25
    );
    // As changes, the third obligor stays in A.
    let changes =
        options!(MigrationValidation { records: Some(RecordKind::Changes), year_end: Some((6, 30)) });
    assert_eq!(moved(&run(&changes, SNAPSHOTS).unwrap(), "A", "A"), 0.8);
    fails(
        run(&options!(MigrationValidation { horizon: 6 }), SNAPSHOTS),
        "none of 6 months has both its dates",
    );
}

#[test]
fn a_cure_starts_a_new_history_unless_told() {
    let text = format!("{SNAPSHOTS}1,2024-06-30,A\n4,2024-06-30,A\n");
    close(moved(&run(&plain(), &text).unwrap(), "BBB", "A"), 1.0 / 3.0, 1e-15);
    let report = run(&options!(MigrationValidation { after_default: AfterDefault::Ignored }), &text).unwrap();
    assert_eq!(moved(&report, "BBB", "A"), 0.0);
    warns(&report, "2 records of obligors that had already defaulted");
}

#[test]
fn overlapping_cohorts_are_not_pooled() {
    let mut text = "id,date,grade\n".to_owned();
    for (quarter, grade) in ["A", "A", "A", "A", "A", "BBB", "BBB"].into_iter().enumerate() {
        let date = Date::new(2021, 12, 31).unwrap().add_months(3 * quarter as i32).unwrap();
        writeln!(text, "1,{date},{grade}\n2,{date},A").unwrap();
    }
    let report = run(&options!(MigrationValidation { cohort_months: Some(3) }), &text).unwrap();
    for (period, share) in [("2021-12-31", 0.0), ("2022-03-31", 0.5), ("2022-06-30", 0.5)] {
        assert_eq!(value(&report, "migration", &[("period", period), ("from", "A"), ("to", "BBB")]), share);
    }
    assert_eq!(find(&report, "migration", &[("from", "A"), ("to", "BBB")]).n, 2);
    warns(&report, "the cohorts overlap");
}

#[test]
fn a_table_of_events_shows_defaults() {
    let schema = Schema::default().form(&[Role::Id, Role::DefaultDate], &[]);
    let with = |events: &str| {
        let table = read(&SNAPSHOTS.replace(",D\n", ",BBB\n"), &plain().schema());
        run_on(&plain(), &related(table, MigrationValidation::DEFAULT_EVENTS, read(events, &schema)))
    };
    let report = with("id,default_date\n3,2021-09-14\n77,2022-01-14\n").unwrap();
    assert_eq!(moved(&report, "A", "Default"), 0.25);
    warns(&report, "no record for the id of 1 default event");
    fails(with("id,default_date\n77,2022-01-14\n"), "no id of the default events is in the file");
}

#[test]
fn counted_pairs_give_a_matrix_and_its_powers() {
    let text = "from,to,obligors\nA,A,90\nA,B,8\nA,X,2\nA,NR,25\nB,A,10\nB,B,80\nB,X,10\nX,X,5\n";
    let report = run(&options!(MigrationValidation { default_grades: strings("X") }), text).unwrap();
    assert_eq!(moved(&report, "A", "B"), 0.08);
    close(
        value(&report, "cumulative_pd", &[("grade", "A"), ("years", "2")]),
        0.02 + 0.9 * 0.02 + 0.08 * 0.1,
        1e-15,
    );
    warns(&report, "1 row that started in default");
    says(&report, "Markov property", Undefined, "needs rating records");
    // Two half years make one.
    let report =
        run(&options!(MigrationValidation { default_grades: strings("X"), horizon: 6 }), text).unwrap();
    close(value(&report, "cumulative_pd", &[("grade", "A"), ("years", "1")]), 0.046, 1e-15);
    says(&run(&plain(), text).unwrap(), "multi-year PDs", Undefined, "--default-grade");
    fails(
        run(&options!(MigrationValidation { default_grades: strings("Z") }), text),
        "no row has the grade Z",
    );
}

#[test]
fn a_grade_that_nobody_was_seen_to_leave_gives_no_pd() {
    let report = run(&plain(), "from,to,obligors\nAA,AA,8\nAA,B,1\nAA,D,1\n").unwrap();
    assert_eq!(value(&report, "cumulative_pd", &[("grade", "AA"), ("years", "1")]), 0.1);
    assert_eq!(find(&report, "cumulative_pd", &[("grade", "AA"), ("years", "2")]).verdict, Undefined);
    says(&report, "matrix", Info, "No obligor was followed from grade B");
}

#[test]
fn momentum_is_found_and_described() {
    let mut text = "id,year,grade\n".to_owned();
    // A third of those that come down into BB move on down, and none of those that stayed there.
    for id in 0..400 {
        let path = match id / 20 {
            0 => ["A", "BB", "B"],
            1 | 2 => ["A", "BB", "BB"],
            3 => ["BB", "B", "B"],
            4..=6 => ["A", "A", "BB"],
            7..=12 => ["BB", "BB", "BB"],
            _ => ["A", "A", "A"],
        };
        (2020..).zip(path).for_each(|(year, grade)| writeln!(text, "{id},{year},{grade}").unwrap());
    }
    let report = run(&plain(), &text).unwrap();
    close(value(&report, "down_after_downgrade", &[("grade", "BB")]), 1.0 / 3.0, 1e-15);
    says(&report, "time homogeneity", Green, "no evidence");
    says(&report, "Markov property", Red, "most in grade BB");
    let crisis: String = (400..600).map(|id| format!("{id},2020,A\n{id},2021,B\n{id},2022,B\n")).collect();
    says(&run(&plain(), &(text + &crisis)).unwrap(), "Markov property", Amber, "The periods also differ");
}

fn check_embedding(text: &str, names: &[&str], expected: &Oracle) {
    let grades = names.len() - 1;
    for (key, regularisation) in
        [("weighted", Regularisation::Weighted), ("diagonal", Regularisation::Diagonal)]
    {
        let report = run(&options!(MigrationValidation { regularisation: regularisation }), text).unwrap();
        same_matrix(&report, "generator", names, &expected.at(key).matrix("generator")[..grades], 1e-12);
        close(value(&report, "generator_distance", &[]), expected.at(key).number("distance"), 1e-12);
        for (grade, pds) in names[..grades].iter().zip(expected.matrix("pds")) {
            close(value(&report, "cumulative_pd", &[("grade", grade), ("years", "10")]), pds[9], 1e-13);
        }
    }
}

#[test]
fn a_matrix_in_percent_matches_expm() {
    let text = "from,K,L,M,N1,Z\nL,1,50,44,3,2\nK,50,45,2,2,1\nM,40,0,50,5,5\nN1,0,1,9,60,30\n";
    check_embedding(text, &["K", "L", "M", "N1", "Z"], &Oracle::load("lifetime").at("cyclic"));
}

#[test]
fn a_matrix_may_be_rounded_counted_or_have_withdrawals() {
    let report = run(&plain(), "rating,A,B,D\nA,0.9,0.08,0.019\nB,0.1,0.8,0.1\n").unwrap();
    close(moved(&report, "A", "A"), 0.9 / 0.999, 1e-15);
    warns(&report, "1 row missed a sum of 100% by up to 0.1");
    let report = run(&plain(), "rating,A,B,D,NR\nA,270,24,6,50\nB,5,40,5,0\n").unwrap();
    assert_eq!(
        (moved(&report, "A", "D"), find(&report, "migration", &[("from", "A"), ("to", "D")]).n),
        (0.02, 300)
    );
    let report = run(&plain(), "year,rating,A,D\n2020,A,0.9,0.1\n2021,A,0.7,0.3\n").unwrap();
    close(moved(&report, "A", "D"), 0.2, 1e-15);
    says(&report, "time homogeneity", Undefined, "obligors of each row");
}

#[test]
fn the_factor_of_one_grade_solves_vasiceks_formula() {
    // Φ((Φ⁻¹(0.5) − √0.5·z)/√0.5) = Φ(1) at z = −1.
    let text =
        "period,rating,obs,A,D\n2020,A,1000,0.158655253931457,0.841344746068543\nTTC,A,987.5,0.5,0.5\n";
    let report = run(&options!(MigrationValidation { rho: Correlation::new(0.5).ok() }), text).unwrap();
    close(value(&report, "systemic_factor", &[("period", "2020")]), -1.0, 1e-6);
}

#[test]
fn a_faulty_matrix_is_refused_with_its_cause() {
    for (text, cause) in [
        ("from,A,B,D\nA,0.9,0.08,0.02\nB,0.1,0.7,0.1\n", "the row of B sums to 0.9"),
        ("from,A,B,D\nA,90,8,2\nB,10,77,10\n", "the row of B sums to 97"),
        ("from,A,B,D\nA,0.9,0.12,-0.02\nB,0.1,0.8,0.1\n", "the row of A has -0.02 in the column D"),
        ("from,A,B,D\nA,0.9,,0.1\nB,0.1,0.8,0.1\n", "has no number in the column B"),
        ("from,A,B,D\nA,0.9,0.08,0.02\n", "the grade B has a column but no row"),
        ("from,A,B,D\nA,0.9,0.08,0.02\nA,0.1,0.8,0.1\n", "the row of A occurs twice"),
        ("from,A,B,D\nA,0.2,0.7,0.1\nB,0.7,0.2,0.1\n", "negative eigenvalue -0.5"),
        ("customer,when,class\n1,a,b\n", "Rating records need the columns id, period and grade"),
    ] {
        fails(run(&plain(), text), cause);
    }
    // A matrix that we estimate may lack a logarithm by chance, which must not stop the run.
    let report = run(&plain(), "from,to,obligors\nA,A,2\nA,B,8\nB,A,8\nB,B,2\n").unwrap();
    says(&report, "generator", Undefined, "negative eigenvalue -0.6");
    let swapping = "from,A,B,D\nA,0.2,0.7,0.1\nB,0.7,0.2,0.1\n";
    let report = run(&options!(MigrationValidation { no_generator: true }), swapping).unwrap();
    close(value(&report, "cumulative_pd", &[("grade", "A"), ("years", "2")]), 0.19, 1e-15);
}

#[test]
fn the_example_has_one_bad_year() {
    let report = run(&plain(), &example("rating_changes.csv")).unwrap();
    says(&report, "time homogeneity", Red, "in the period from 2019-12-31. A credit cycle");
    says(&report, "systemic factor", Info, "in the period from 2019-12-31, the worst");
}

fn public(name: &str) -> String {
    std::fs::read_to_string(paper_data(name)).unwrap()
}

#[test]
#[ignore = "needs CV_DATA"]
fn jarrow_lando_and_turnbulls_matrix_runs_as_stored() {
    let text = public("jlt_matrix.csv");
    check_embedding(&text, &["0", "1", "2", "3", "4", "5", "6", "7"], &Oracle::load("lifetime").at("jlt"));
    warns(&run(&plain(), &text).unwrap(), "5 rows missed a sum of 100%");
}

#[test]
#[ignore = "needs CV_DATA"]
fn twenty_matrices_and_their_average_run_as_stored() {
    let (report, file) = (
        run(&plain(), &public("transition_matrices.csv")).unwrap(),
        Csv::read(paper_data("transition_matrices.csv")),
    );
    let (obligors, shares) = (file.numbers("Obs"), file.numbers("D"));
    let rows = || (6..140).step_by(7);
    let defaults: f64 = rows().map(|row| (obligors[row] * shares[row]).round()).sum();
    close(moved(&report, "CCC", "D"), defaults / rows().map(|row| obligors[row]).sum::<f64>(), 1e-15);
    let factors: Vec<f64> =
        (1..=20).map(|t| value(&report, "systemic_factor", &[("period", &t.to_string())])).collect();
    close(cv_core::moments::mean_and_variance(&factors).1, 1.0, 1e-6);
    says(&report, "time homogeneity", Red, "differ between the periods");
}

#[test]
#[ignore = "needs CV_DATA"]
fn melioras_pairs_match_r() {
    let reader = reader().column(Role::From, "period_1_ratings").column(Role::To, "period_2_ratings");
    let report =
        run_on(&plain(), &reader.open(paper_data("meliora_moves.csv"), &plain().schema()).unwrap()).unwrap();
    same_matrix(
        &report,
        "migration",
        &["1", "2", "3", "4", "5", "6", "7", "8"],
        &Oracle::load("lifetime").matrix("meliora"),
        1e-15,
    );
    // Most of these obligors move, and four eigenvalues have a negative real part.
    says(&report, "generator", Info, "too far for the logarithm to be of use");
}

#[test]
#[ignore = "needs CV_DATA"]
fn a_rating_history_as_stored_matches_a_direct_count() {
    let (report, file) =
        (run(&plain(), &public("rating_history.csv")).unwrap(), Csv::read(paper_data("rating_history.csv")));
    let mut histories: BTreeMap<String, BTreeMap<Vec<u32>, String>> = BTreeMap::new();
    for ((id, date), grade) in
        file.text("CustomerId").into_iter().zip(file.text("Date")).zip(file.text("Rating"))
    {
        histories
            .entry(id)
            .or_default()
            .insert(date.rsplit('-').map(|part| part.parse().unwrap()).collect(), grade);
    }
    let mut counts: BTreeMap<&str, BTreeMap<&str, f64>> = BTreeMap::new();
    // The last record is of 30 December 2005, a day before that year's cohort would end.
    for (history, year) in
        histories.values().flat_map(|history| (1999..2004).map(move |year| (history, year)))
    {
        let at = |year: u32| {
            history.range(..=vec![year, 12, 31]).next_back().map_or("NR", |record| record.1.as_str())
        };
        let has_defaulted = history.iter().any(|(date, grade)| date[0] == year + 1 && grade == "D");
        let (from, to) = (at(year), if has_defaulted { "D" } else { at(year + 1) });
        if !["NR", "D"].contains(&from) && to != "NR" {
            *counts.entry(from).or_default().entry(to).or_default() += 1.0;
        }
    }
    assert_eq!(counts.len(), 7);
    for (from, row) in &counts {
        row.iter().for_each(|(to, count)| {
            relative(moved(&report, from, to), count / row.values().sum::<f64>(), 1e-14)
        });
    }
}
