//! The expression language.

use std::borrow::Cow;

use cv_core::Date;
use cv_core::table::{Cells, Formula, Value};
use cv_sample::Expression;
use cv_testkit::{Oracle, close, fails, seeded};
use proptest::prelude::*;

/// Cells of text, in the order of an expression's headers.
struct Texts<'a>(Vec<&'a str>);

impl Cells for Texts<'_> {
    fn is_missing(&self, cell: usize) -> bool {
        self.0[cell].is_empty()
    }

    fn text(&self, cell: usize) -> Cow<'_, str> {
        self.0[cell].into()
    }

    fn number(&self, cell: usize) -> Result<Option<f64>, String> {
        Ok(self.0[cell].parse().ok())
    }

    fn date(&self, cell: usize) -> Result<Option<Date>, String> {
        Ok(self.0[cell].parse().ok())
    }

    fn flag(&self, cell: usize) -> Option<bool> {
        self.0[cell].parse().ok()
    }
}

fn holds(text: &str, cells: &[&str]) -> Result<Option<bool>, String> {
    text.parse::<Expression>().unwrap().holds(&Texts(cells.to_vec()))
}

#[test]
fn expressions_have_the_values_that_duckdb_gives_them() {
    let oracle = Oracle::load("sample");
    let rows = oracle.text("rows");
    let rows: Vec<Vec<&str>> = rows.lines().map(|line| line.split(',').collect()).collect();
    for case in oracle.cases("expressions") {
        let expression: Expression = case.text("text").parse().unwrap();
        for (row, expected) in rows[1..].iter().zip(case.cases("values")) {
            let cell = |header: &String| row[rows[0].iter().position(|known| known == header).unwrap()];
            let cells = Texts(expression.headers().iter().map(cell).collect());
            let value = match expression.evaluate(&cells).unwrap() {
                Value::Null => None,
                Value::Flag(flag) => Some(flag.into()),
                Value::Number(number) => Some(number),
                Value::Cell(cell) => cells.number(cell).unwrap(),
                other => panic!("{expression} gives {other:?}"),
            };
            assert_eq!(value.is_some(), expected.0.is_number(), "{expression} on {row:?}");
            value.iter().for_each(|&value| close(value, expected.0.as_f64().unwrap(), 1e-12 * value.abs()));
        }
    }
}

#[test]
fn a_date_equals_the_period_that_holds_it() {
    for (text, expected) in [
        ("day = '2024-02'", true),
        ("day = '2024Q1'", true),
        ("day = 2024", true),
        ("day = '2024'", true),
        ("day > '2024-02'", false),
        ("day <= '2024-Q1'", true),
        ("day = '10.02.2024'", true),
        ("day < '13/02/2024'", true),
        ("day BETWEEN 2022 AND 2023", false),
    ] {
        assert_eq!(holds(text, &["2024-02-10"]), Ok(Some(expected)), "{text}");
    }
}

#[test]
fn what_would_mislead_is_refused() {
    fails(holds("day < '03/04/2024'", &["2024-02-10"]), "no clear date");
    fails(holds("day < 'March'", &["2024-02-10"]), "neither more nor less");
    fails(holds("grade < 5", &["NR"]), r#""NR" in column "grade""#);
    fails(holds("amount * 2 > 1", &["ten"]), "is no number");
    fails(holds("status", &["Late"]), "neither true nor false");
    assert_eq!(holds("grade = 5", &["NR"]), Ok(Some(false)));
    assert_eq!(holds("id = '7'", &["007"]), Ok(Some(false)));
    assert_eq!(holds("1 / amount > 0", &["0"]), Ok(None));
}

#[test]
fn a_mistake_is_pointed_at() {
    for (text, words) in [
        ("pd < 0.5 AND", "a value or a header is missing (at character 13: pd < 0.5 AND▶)"),
        ("loan amount > 5", "needs double quotes (at character 6: loan ▶amount > 5)"),
        ("é = 'open", "never closed (at character 5"),
        ("day > 2024-03-31", "write a date in single quotes"),
        ("day > 31.03.2024", "write a date in single quotes"),
        ("a = NULL", "write IS NULL"),
        ("a > 1 && b > 1", "write AND"),
        ("0 < a < 1", "cannot be chained"),
        ("a > 1,5", "write a number with a point"),
        ("MEAN(a) > 1", "MEAN is no function"),
        ("ROUND(a, 1, 2)", "ROUND takes 1 or 2"),
        ("(a > 1", "`)` is missing"),
    ] {
        fails(text.parse::<Expression>(), words);
    }
    let expression: Expression = "x > 1 AND staus = 'A'".parse().unwrap();
    assert!(
        expression
            .unknown(1, Some("loan status"))
            .contains(r#"did you mean "loan status"? (at character 11"#)
    );
}

#[test]
fn length_and_depth_are_limited() {
    let nested = |depth: usize| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(holds(&nested(Expression::MAX_DEPTH), &["true"]), Ok(Some(true)));
    for text in [nested(Expression::MAX_DEPTH + 1), "NOT ".repeat(4000) + "a", "- ".repeat(9000) + "a"] {
        fails(text.parse::<Expression>(), "limit of 64 levels");
    }
    fails("a".repeat(Expression::MAX_LENGTH + 1).parse::<Expression>(), "the limit is 20000");
    assert_eq!(holds(&("a + ".repeat(4000) + "a = 4001"), &["1"]), Ok(Some(true)));
    let growing = format!("{}a{} = ''", "REPLACE(".repeat(30), ", 'x', 'xxxxxxxx')".repeat(30));
    fails(holds(&growing, &["x"]), "grows beyond the limit");
}

fn like(pattern: &[u8], text: &[u8]) -> bool {
    match pattern {
        [] => text.is_empty(),
        [b'%', rest @ ..] => (0..=text.len()).any(|skipped| like(rest, &text[skipped..])),
        [first, rest @ ..] => {
            text.first().is_some_and(|c| [*c, b'_'].contains(first)) && like(rest, &text[1..])
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn like_is_its_recursive_definition(pattern in "[ab%_]{0,6}", text in "[ab]{1,7}") {
        let expected = like(pattern.as_bytes(), text.as_bytes());
        prop_assert_eq!(holds(&format!("x LIKE '{pattern}'"), &[&text]), Ok(Some(expected)));
    }
}
