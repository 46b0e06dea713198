use cv_core::{Direction, Result};
use cv_report::Report;
use cv_report::Verdict::{Green, Info, Red, Undefined};
use cv_suite::{LifetimeValidation, PdKind, Prepayment, Validation};
use cv_testkit::{Oracle, close, fails};

use crate::common::*;

fn plain() -> LifetimeValidation {
    LifetimeValidation::default()
}

fn of_kind(kind: PdKind) -> LifetimeValidation {
    options!(LifetimeValidation { pd_kind: Some(kind) })
}

fn with_terms(validation: &LifetimeValidation, loans: &str, terms: &str) -> Result<Report> {
    let terms = read(terms, &LifetimeValidation::term_structure_schema());
    run_on(validation, &related(read(loans, &validation.schema()), LifetimeValidation::TERM_STRUCTURE, terms))
}

/// The oracle's loans, each written from its place, entry, age, status and PD.
fn loans(header: &str, write: impl Fn(usize, u32, u32, &str, f64) -> String) -> String {
    let loans = Oracle::load("lifetime").at("loans");
    let [entries, ages, exits, pds] = ["entry", "age", "exit", "pd"].map(|key| loans.numbers(key));
    let loan = |i: usize| {
        write(i, entries[i] as u32, ages[i] as u32, ["Open", "Default", "Prepaid"][exits[i] as usize], pds[i])
    };
    format!("{header}\n{}", (0..ages.len()).map(loan).collect::<String>())
}

#[track_caller]
fn same_curve(report: &Report, values: &str, errors: &str) {
    let curves = Oracle::load("lifetime").at("curves");
    for ((expected, error), age) in curves.numbers(values).into_iter().zip(curves.numbers(errors)).zip(1..) {
        let point = find(report, "cumulative_default", &[("age", &format!("{age}"))]);
        close(point.value.unwrap(), expected, 1e-13);
        close(point.std_error.unwrap(), error, 1e-13);
    }
}

#[test]
fn the_curve_matches_survfit_and_cuminc() {
    let report =
        run(&plain(), &loans("age,status", |_, _, age, status, _| format!("{age},{status}\n"))).unwrap();
    same_curve(&report, "default", "std_error");
    same_curve(&report, "cuminc", "std_error");
    says(&report, "level", Undefined, "--term-structure");
}

#[test]
fn late_entry_matches_etm_from_either_form_of_file() {
    let text = loans("entry,age,status", |_, entry, age, status, _| format!("{entry},{age},{status}\n"));
    same_curve(&run(&plain(), &text).unwrap(), "late", "late_error");
    let censored = options!(LifetimeValidation { prepayment: Prepayment::Censored });
    same_curve(&run(&censored, &text).unwrap(), "kaplan_meier", "greenwood");
    let panel = loans("id,age,status", |id, entry, last, status, _| {
        (entry + 1..=last)
            .rev()
            .map(|age| format!("{id},{age},{}\n", if age == last { status } else { "open" }))
            .collect()
    });
    same_curve(&run(&plain(), &panel).unwrap(), "late", "late_error");
}

#[test]
fn the_auc_and_the_brier_score_match_risk_regression() {
    let text = loans("age,status,pd,score", |_, _, age, status, pd| format!("{age},{status},{pd},{}\n", -pd));
    for case in Oracle::load("lifetime").cases("scores") {
        let (age, mut validation) = (case.count("horizon").to_string(), of_kind(PdKind::Incidence));
        validation.at_ages = vec![age.parse().unwrap()];
        let report = run(&validation, &text).unwrap();
        for (id, key) in [("time_auc", "auc"), ("time_brier", "brier"), ("reference_brier", "reference")] {
            close(value(&report, id, &[("age", &age)]), case.number(key), 1e-12);
        }
    }
    let reversed =
        options!(LifetimeValidation { score_direction: Some(Direction::HigherIsRiskier), at_ages: vec![8] });
    let report = run(&reversed, &text).unwrap();
    says(&report, "ranking", Red, "ranked as the safer ones");
    assert!(report.find("time_brier", &[("age", "8")]).is_none());
}

/// Of four loans at risk at age 1, one defaults and one is prepaid. Of the two at age 2, one defaults.
const FOUR: &str = "age,status\n1,default\n1,prepaid\n2,default\n2,open\n";

#[test]
fn each_kind_of_pd_gives_the_same_test() {
    // Conditional PDs of 10% and 20%. As an incidence, 65% reach age 2: all but the 10% and the quarter that prepaid.
    for (kind, second) in [
        (PdKind::Conditional, 0.2),
        (PdKind::Marginal, 0.18),
        (PdKind::Cumulative, 0.28),
        (PdKind::Incidence, 0.23),
    ] {
        let report = with_terms(&of_kind(kind), FOUR, &format!("age,pd\n0,0\n1,0.1\n2,{second}\n")).unwrap();
        close(value(&report, "expected_defaults", &[]), 0.8, 1e-14);
        close(value(&report, "level_test", &[]), 2.5, 1e-14);
        close(p_value(&report, "level_test", &[("age", "2")]), 2.0 * (1.0 - 0.8 * 0.8), 1e-14);
        // A third of those that do not default at age 1 prepay.
        close(value(&report, "predicted_default", &[("age", "2")]), 0.1 + 0.9 * 2.0 / 3.0 * 0.2, 1e-14);
    }
}

#[test]
fn a_pd_on_each_row_is_conditional() {
    let text = "id,age,status,pd,grade\n1,0,open,0.9,A\n1,1,default,0.1,A\n1,2,default,1,A\n2,1,open,0.2,B\n2,2,open,0.3,A\n";
    let report = run(&plain(), text).unwrap();
    close(value(&report, "expected_defaults", &[]), 0.6, 1e-15);
    close(value(&report, "expected_defaults", &[("grade", "B")]), 0.5, 1e-15);
    close(p_value(&report, "level_test", &[("age", "1")]), 2.0 * (1.0 - 0.9 * 0.8), 1e-14);
    warns(&report, "1 row of age 0");
    warns(&report, "1 row after a loan's default");
    fails(run(&of_kind(PdKind::Cumulative), text), "must be conditional");
    let report =
        run(&plain(), "id,period,status\n1,2020,open\n1,2021,default\n2,2021,open\n2,2022,open\n").unwrap();
    assert_eq!(value(&report, "cumulative_default", &[("age", "2")]), 0.5);
}

#[test]
fn ages_beyond_the_term_structure_are_left_out_aloud() {
    let report = with_terms(&of_kind(PdKind::Conditional), FOUR, "age,pd\n1,0.1\n").unwrap();
    assert_eq!(
        (value(&report, "tested_defaults", &[]), report.find("predicted_default", &[("age", "2")])),
        (1.0, None)
    );
    warns(&report, "2 loan-periods beyond the end");
}

#[test]
fn a_curve_says_so_if_every_loan_enters_late() {
    let report = run(&plain(), "entry,age,status\n2,3,default\n2,3,open\n").unwrap();
    says(&report, "cumulative default", Info, "for a loan that is open at age 2");
}

#[test]
fn faulty_loans_are_refused_with_their_cause() {
    for (text, cause) in [
        ("entry,age,status\n0,3,open\n5,3,default\n", "data row 2 exits at age 3, before it enters at age 5"),
        ("age,status\n0,default\n", "no period at risk"),
        ("age,status\n0,open\n", "no loan has a period at risk"),
        ("age,status\n1,late\n", "\"late\" is none of default, prepaid and open"),
        ("age,status\n99999,open\n", "the limit is 40000"),
        ("id,age,status\nK7,1,open\nK7,3,open\n", "the loan K7 skips from age 1 to age 3"),
        ("id,age,status\nK7,1,open\nK7,1,open\n", "the loan K7 has two rows of age 1"),
        ("age,status,score\n1,open,3\n", "--score-direction"),
    ] {
        fails(run(&plain(), text), cause);
    }
    let graded = "grade,age,status\nA,2,open\nB,1,default\n";
    for (loans, terms, cause) in [
        (FOUR, "age,pd\n1,0.2\n2,0.1\n", "falls from 0.2 to 0.1"),
        (FOUR, "age,pd\n1,0.1\n3,0.2\n", "lacks the age 2"),
        (FOUR, "age,pd\n1,0.1\n1,0.2\n", "has the age 1 twice"),
        (FOUR, "grade,age,pd\nA,1,0.1\n", "the file needs it too"),
        (graded, "grade,age,pd\nA,1,0.1\n", "lacks the curve of grade B"),
    ] {
        fails(with_terms(&of_kind(PdKind::Cumulative), loans, terms), cause);
    }
    fails(with_terms(&plain(), FOUR, "age,pd\n1,0.1\n"), "--pd-kind");
}

#[test]
fn the_example_underestimates_one_grade() {
    let report =
        with_terms(&of_kind(PdKind::Cumulative), &example("loan_lives.csv"), &example("lifetime_pds.csv"))
            .unwrap();
    says(&report, "level by group", Red, "The PDs are too low in grade B");
    says(&report, "ranking", Green, "better than chance");
    assert_eq!(["A", "C"].map(|grade| find(&report, "holm", &[("grade", grade)]).verdict), [Green; 2]);
}
