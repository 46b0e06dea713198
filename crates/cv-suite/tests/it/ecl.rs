use cv_core::Result;
use cv_core::table::{Column, Table};
use cv_report::Report;
use cv_report::Verdict::{Amber, Green, Info, Red, Undefined};
use cv_suite::{EclValidation, PdKind, Policy, Repayment, Timing, Validation};
use cv_testkit::{Oracle, close, fails, relative};

use crate::common::*;

fn plain() -> EclValidation {
    options!(EclValidation { pd_kind: Some(PdKind::Marginal) })
}

fn tables(loans: &str, terms: &str) -> Table {
    related(
        read(loans, &plain().schema()),
        EclValidation::TERM_STRUCTURE,
        read(terms, &EclValidation::term_structure_schema()),
    )
}

fn with_terms(loans: &str, terms: &str) -> Result<Report> {
    run_on(&plain(), &tables(loans, terms))
}

/// So many loans in Stage 1 and in Stage 2, with so many defaults.
fn outcomes(counts: [(usize, usize); 2]) -> String {
    let rows = counts.into_iter().zip(1..).flat_map(|((loans, defaults), stage)| {
        (0..loans).map(move |i| format!("{stage},{}\n", u8::from(i < defaults)))
    });
    format!("stage,default\n{}", rows.collect::<String>())
}

#[test]
fn the_ratio_of_default_rates_and_its_test_match_r() {
    let report = run(&plain(), &outcomes([(1200, 9), (150, 5)])).unwrap();
    relative(p_value(&report, "stage_test", &[]), Oracle::load("lifetime").number("stages"), 1e-12);
    let (ratio, error) =
        (find(&report, "stage_ratio", &[]), (1.0_f64 / 5.0 - 1.0 / 150.0 + 1.0 / 9.0 - 1.0 / 1200.0).sqrt());
    close(ratio.lower.unwrap(), 40.0 / 9.0 * (-1.959963984540054 * error).exp(), 1e-12);
    says(&report, "staging", Green, "as it should");
    says(&run(&plain(), &outcomes([(100, 2), (20, 1)])).unwrap(), "staging", Amber, "do not show");
    says(&run(&plain(), &outcomes([(500, 50), (500, 5)])).unwrap(), "staging", Red, "defaults less often");
}

fn panel(paths: &[&str]) -> String {
    let dates = ["2022-12-31", "2023-06-30", "2023-12-31", "2024-06-30"];
    let rows = paths.iter().zip(1..).flat_map(|(path, id)| {
        path.chars()
            .zip(dates)
            .map(move |(stage, date)| format!("{id},{date},{stage},{}\n", u8::from(id == 4)))
    });
    format!("id,date,stage,arrears_only\n{}", rows.collect::<String>())
}

#[test]
fn a_panel_gives_rates_warnings_and_moves() {
    let report = run(&plain(), &panel(&["1223", "1133", "23", "2122", "1112", "11"])).unwrap();
    // Only the first date is pooled, as the second one's window overlaps it.
    assert_eq!(
        [1, 2].map(|stage| value(&report, "default_rate", &[("stage", &stage.to_string())])),
        [0.25, 0.5]
    );
    assert_eq!(value(&report, "default_rate", &[("stage", "2"), ("period", "2023-06-30")]), 1.0);
    close(value(&report, "straight_from_stage_1", &[]), 1.0 / 3.0, 1e-15);
    assert_eq!(value(&report, "median_warning", &[]), 9.0);
    close(value(&report, "stage_move", &[("from", "1"), ("to", "2")]), 3.0 / 9.0, 1e-15);
    close(value(&report, "stage_exit", &[("stage", "1")]), 1.0 / 9.0, 1e-15);
    says(&report, "warning", Info, "a median of at least 9 months");
    says(&report, "arrears", Info, "Of 2 loans in Stage 2 at 2024-06-30, 50");
    says(
        &run(&options!(EclValidation { horizon: 3 }), &panel(&["1223"])).unwrap(),
        "staging",
        Undefined,
        "6 months apart",
    );
}

#[test]
fn numbered_periods_are_as_long_as_their_header_says() {
    for (header, months) in [("period", 2.0), ("quarter", 6.0)] {
        let report = run(&plain(), &format!("id,{header},stage\n1,1,1\n1,2,2\n1,3,2\n1,4,3\n")).unwrap();
        assert_eq!(value(&report, "median_warning", &[]), months);
        warns(&report, "the periods are numbered");
    }
}

/// At 10%, a unit of LGD times exposure loses 0.02 + 0.03 in the base case, and twice that in the bad one.
const TERMS: &str =
    "scenario,weight,age,pd\nbase,0.75,1,0.022\nbase,0.75,2,0.0363\nbad,0.25,1,0.044\nbad,0.25,2,0.0726\n";

fn loans(booked: [f64; 3]) -> String {
    let rows = ["a", "b", "c"]
        .iter()
        .zip(1..)
        .zip(booked)
        .map(|((id, stage), ecl)| format!("{id},{stage},1000,0.5,0.1,2,{ecl}\n"));
    format!("id,stage,exposure,lgd,eir,maturity,ecl\n{}", rows.collect::<String>())
}

#[test]
fn the_ecl_is_recomputed_by_stage_and_scenario() {
    let table = tables(&loans([12.5, 12.5, 500.0]), TERMS);
    let report = run_on(&plain(), &table).unwrap();
    for (id, ecl) in [("a", 12.5), ("b", 31.25), ("c", 500.0)] {
        close(value(&report, "recomputed_ecl", &[("id", id)]), ecl, 1e-12);
    }
    close(value(&report, "recomputed_ecl", &[("scenario", "bad")]), 570.0, 1e-12);
    close(value(&report, "ecl_difference", &[]), 18.75, 1e-12);
    says(&report, "recomputation", Red, "for the loan b");
    let sample = plain().produce(&table, None, &Policy::default()).unwrap().sample.unwrap();
    assert!(matches!(&sample.factors()[0].1, Column::Numbers(amounts) if (amounts[1] - 31.25).abs() < 1e-12));
    says(&with_terms(&loans([12.5, 31.25, 500.0]), TERMS).unwrap(), "recomputation", Green, "agrees");
    says(&with_terms(&loans([31.25, 12.5, 500.0]), TERMS).unwrap(), "recomputation", Amber, "errors cancel");
    says(
        &with_terms(&loans([10.0, 31.25, 500.0]), TERMS).unwrap(),
        "recomputation",
        Amber,
        "but Stage 1 has 10",
    );
}

#[test]
fn the_conventions_change_the_recomputed_loss() {
    let table = tables(&loans([0.0; 3]), TERMS);
    let of_b = |change: fn(&mut EclValidation), table: &Table| {
        let mut validation = plain();
        change(&mut validation);
        value(&run_on(&validation, table).unwrap(), "recomputed_ecl", &[("id", "b")])
    };
    close(of_b(|v| v.repayment = Repayment::Linear, &table), 12.5 + 18.75 / 2.0, 1e-12);
    close(of_b(|v| v.timing = Timing::Middle, &table), 31.25 * 1.1_f64.sqrt(), 1e-12);
    close(of_b(|v| v.discount_rate = Some(0.0), &table), 625.0 * (0.022 + 0.0363), 1e-12);
    let one_year = tables(&loans([0.0; 3]).replace(",2,0\n", ",1,0\n"), TERMS);
    close(of_b(|_| (), &one_year), 12.5, 1e-12);
    close(of_b(|v| v.periods_per_year = Some(2), &one_year), 625.0 * (0.022 / 1.1_f64.sqrt() + 0.033), 1e-12);
}

#[test]
fn a_file_may_hold_its_own_term_structures() {
    let text = "id,stage,eir,age,pd,lgd,exposure\nb,2,0.1,2,0.0363,0.4,600\nb,2,0.1,1,0.022,0.5,1000\n";
    close(value(&run(&plain(), text).unwrap(), "recomputed_ecl", &[]), 10.0 + 0.03 * 240.0, 1e-12);
    fails(run(&plain(), &text.replace("b,2,0.1,2", "b,1,0.1,2")), "the loan b has another value");
}

#[test]
fn faulty_inputs_are_refused_with_their_cause() {
    let good = loans([0.0; 3]);
    for (loans, terms, cause) in [
        (good.clone(), TERMS.replace("0.25", "0.2"), "sum to 0.95"),
        (good.clone(), TERMS.replace("weight", "other"), "several scenarios needs this column"),
        (
            good.replace(",2,0\n", ",24,0\n"),
            TERMS.into(),
            "has 2 periods, but the loan in data row 2 has 24 periods left",
        ),
        (good.replace("0.1,", "10,"), TERMS.into(), "--percent eir"),
        (good.replace("lgd", "other"), TERMS.into(), "lgd: recomputing the ECL needs this column"),
        (good.replace("c,3", "c,4"), TERMS.into(), "data row 3 has 4"),
        (good.replace("c,3", "a,3"), TERMS.into(), "several rows at one date"),
        (good.clone(), "id,age,pd\na,1,0.1\n".into(), "lacks the curve of the loan b"),
        (
            good.clone(),
            format!("age,pd\n{}", (1..=24).map(|age| format!("{age},0.001\n")).collect::<String>()),
            "--periods-per-year",
        ),
    ] {
        fails(with_terms(&loans, &terms), cause);
    }
    fails(run(&plain(), &(panel(&["12"]) + "1,2023-06-30,1,0\n")), "the loan 1 has two rows in one month");
    fails(run(&plain(), "ecl,loss\n1,0\n1,\n"), "write 0 for no loss");
    fails(run(&plain(), "ecl,loss\n1,0\n1,-5\n"), "data row 2 has -5");
}

#[test]
fn booked_loss_is_tested_against_realised() {
    // A thousand loans are each booked at 1, and some lose 50.
    let losing = |count: usize| {
        format!("ecl,exposure,loss\n{}{}", "1,100,50\n".repeat(count), "1,100,0\n".repeat(1000 - count))
    };
    let report = run(&plain(), &losing(60)).unwrap();
    assert_eq!(value(&report, "loss_ratio", &[]), 3.0);
    close(
        find(&report, "loss_ratio", &[]).std_error.unwrap(),
        (60.0 * 49.0 * 49.0 + 940.0_f64).sqrt() / 1000.0,
        1e-14,
    );
    says(&report, "losses", Red, "was too low");
    says(&run(&plain(), &losing(20)).unwrap(), "losses", Green, "no evidence");
    says(&run(&plain(), &losing(0)).unwrap(), "losses", Amber, "too high");
}

#[test]
fn losses_are_tested_at_the_latest_date_whose_horizon_has_ended() {
    let text = "id,date,stage,ecl,loss\n1,2023-12-31,1,5,20\n2,2023-12-31,1,5,0\n3,2023-12-31,2,50,\n1,2024-12-31,3,9,0\n2,2024-12-31,1,5,0\n";
    let report = run(&plain(), text).unwrap();
    assert_eq!(value(&report, "loss_ratio", &[("stage", "1")]), 2.0);
    warns(&report, "only the loans of 2023-12-31");
}

#[test]
fn the_example_books_too_little_in_stage_2() {
    let validation = options!(EclValidation { pd_kind: Some(PdKind::Cumulative) });
    let report = run_on(&validation, &tables(&example("stages.csv"), &example("scenario_pds.csv"))).unwrap();
    says(&report, "staging", Green, "as it should");
    says(&report, "recomputation", Red, "Stage 2 differs most");
    says(&report, "losses", Green, "of Stage 1 at 2023-12-31");
    // The generator computes the other allowances by its own formula, to the cent.
    let stage_1 = find(&report, "gross_difference", &[("stage", "1")]);
    assert!(stage_1.value.unwrap() < 0.005 * stage_1.n as f64);
}
