//! Outcomes in words, and outcomes that are not known yet.

use cv_core::table::{Role, Schema};
use cv_io::{Missing, Reader};
use cv_testkit::fails;

use crate::{factor, factor_names, labels, read, read_as, steps, texts, warns};

fn monitored() -> Schema {
    let optional = [Role::Period, Role::Grade];
    Schema::default()
        .form(&[Role::Pd, Role::Default], &optional)
        .form(&[Role::Pd], &optional)
        .with_outcome(Role::Default)
}

#[test]
fn two_words_may_say_the_outcome() {
    let table = read("default\ngood\nBad\nperforming\nDEFAULTED\nnon-default\ndefault\n").unwrap();
    assert_eq!(table.flags(Role::Default).unwrap(), [false, true].repeat(3));
}

#[test]
fn other_words_are_listed_with_the_flag_to_paste() {
    let reader = Reader::default().column(Role::Default, "loan status");
    let file = "loan status\nCurrent\nFully Paid\nCharged Off\nDefault\nCurrent\n";
    let error = crate::read_with(&reader, file).unwrap_err().to_string();
    assert!(error.contains("line 2, column \"loan status\""), "{error}");
    assert!(error.contains(r#""Charged Off", "Current", "Default", "Fully Paid""#), "{error}");
    assert!(
        error.ends_with(r#"--derive "default=\"loan status\" IN ('Charged Off', 'Default')""#),
        "{error}"
    );
    fails(read("default\n1\n2\n"), r#"--derive "default=\"default\" IN (2)""#);
}

#[test]
fn an_unknown_word_is_not_dropped_with_its_row() {
    let reader = Reader::default().missing(Missing::Drop);
    fails(crate::read_with(&reader, "pd,default\n0.1,0\n,cured\n"), "\"cured\" is not a flag");
}

#[test]
fn the_latest_periods_may_lack_their_outcomes() {
    let file = "period,grade,pd,default\n2025,C,0.4,\n2023,A,0.1,0\n2024,A,0.3,NA\n2023,B,0.2,1\n";
    let table = read_as(&monitored(), file).unwrap();
    assert_eq!(
        (table.numbers(Role::Pd).unwrap(), table.flags(Role::Default).unwrap()),
        (&[0.1, 0.2][..], &[false, true][..])
    );
    assert_eq!(table.labels(Role::Grade).unwrap().names(), ["A", "B"]);
    assert_eq!(steps(&table), [("Rows read", 4), ("Latest periods without outcomes set aside", 2)]);
    let pending = table.pending.unwrap();
    assert_eq!((pending.numbers(Role::Pd).unwrap(), pending.column(Role::Default)), (&[0.4, 0.3][..], None));
    assert_eq!(labels(&pending, Role::Period), ["2025", "2024"]);
}

#[test]
fn any_other_missing_outcome_is_a_missing_value() {
    for (file, kept) in [
        ("period,pd,default\n2023,0.1,0\n2024,0.2,\n2024,0.3,1\n", [0.1, 0.3]),
        ("period,pd,default\n2023,0.1,0\n2022,0.2,\n2024,0.3,1\n", [0.1, 0.3]),
        ("pd,default\n0.1,0\n0.2,\n0.3,1\n", [0.1, 0.3]),
    ] {
        fails(read_as(&monitored(), file), "line 3, column \"default\": \"\" is a missing value; 1 row has");
        let table =
            Reader::default().missing(Missing::Drop).read("f", file.as_bytes(), &monitored()).unwrap();
        assert_eq!((table.numbers(Role::Pd).unwrap(), table.source.excluded), (&kept[..], 1));
        assert!(table.pending.is_none());
    }
}

#[test]
fn dropped_and_pending_rows_leave_every_column_in_step() {
    let schema =
        Schema::default().form(&[Role::Default], &[Role::Period]).with_factors().with_outcome(Role::Default);
    // Row i is in the year 2022 + i % 3. The last year has no outcomes, and neither has each tenth row.
    let amount = |i: usize| if i % 100 == 1 { "unknown".to_owned() } else { i.to_string() };
    let flag = |i: usize| if i % 3 == 2 || i.is_multiple_of(10) { "" } else { ["0", "1"][i % 2] };
    let rows = (0..60_000).map(|i| format!("{},{},{}\n", 2022 + i % 3, amount(i), flag(i)));
    let file = "period,amount,default\n".to_owned() + &rows.collect::<String>();
    let table = Reader::default().missing(Missing::Drop).read("f", file.as_bytes(), &schema).unwrap();
    let known: Vec<usize> = (0..60_000).filter(|&i| !flag(i).is_empty()).collect();
    assert_eq!(
        texts(table.column(Role::Default).unwrap()),
        known.iter().map(|&i| flag(i)).collect::<Vec<_>>()
    );
    for (part, rows) in [(&table, known), (table.pending.as_ref().unwrap(), (2..60_000).step_by(3).collect())]
    {
        let (numbers, words) = (texts(factor(part, "amount")), part.words("amount").unwrap());
        let cells = numbers
            .into_iter()
            .zip(words.codes())
            .map(|(number, &code)| number + &words.names()[usize::from(code)]);
        assert_eq!(cells.collect::<Vec<_>>(), rows.into_iter().map(amount).collect::<Vec<_>>());
    }
}

#[test]
fn only_one_outcome_may_be_pending() {
    let schema = Schema::default()
        .form(&[Role::Period, Role::Defaults, Role::DefaultRate], &[])
        .with_outcome(Role::Default);
    let file = "period,defaults,default_rate\n2022,1,0.1\n2023,2,\n2024,,0.3\n";
    fails(read_as(&schema, file), "line 3, column \"default_rate\"");
}

#[test]
fn a_file_may_have_no_outcomes_at_all() {
    assert_eq!(read_as(&monitored(), "pd,region\n0.1,a\n").unwrap().numbers(Role::Pd).unwrap(), [0.1]);
    let table = read_as(&monitored(), "pd,default\n0.1,\n0.2,NA\n").unwrap();
    assert_eq!((table.rows(), table.column(Role::Default)), (2, None));
    warns(&table, "column \"default\" is missing on every row");

    let factors = Schema::default()
        .form(&[Role::Default], &[])
        .form(&[], &[])
        .with_factors()
        .with_outcome(Role::Default);
    assert_eq!(
        factor_names(&read_as(&factors, "Title\n\nage,home\n31,own\n45,rent\n").unwrap()),
        ["age", "home"]
    );
    fails(read_as(&factors, "BAD,age\n1,31\n"), "add --column default=BAD");
}

#[test]
fn a_column_that_looks_like_an_outcome_is_not_passed_over() {
    for header in ["BAD", "target", "loan_status", "default_12m", "SeriousDlqin2yrs"] {
        let file = format!("pd,{header}\n0.1,1\n");
        fails(read_as(&monitored(), &file), &format!("add --column default={header}"));
        fails(read_as(&monitored(), &file), "--column default= runs without outcomes");
        let waived = Reader::default().column(Role::Default, "").read("f", file.as_bytes(), &monitored());
        assert_eq!(waived.unwrap().column(Role::Default), None);
    }
}
