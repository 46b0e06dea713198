use cv_core::table::{Role, Value};
use cv_io::{DateOrder, Decimal, Missing, Reader, Totals};
use cv_testkit::{fails, on_threads, seeded};
use proptest::prelude::*;

use crate::rules::{above, after, is, rule};
use crate::{column, content, labels, read_with, steps, warns};

#[test]
fn each_step_is_counted() {
    let file = "grade,kind,months,pd,default\nA,loan,9,0.1,0\nB,card,9,0.2,0\nC,loan,2,0.3,1\nD,,9,0.4,0\n\
        E,loan,9,NA,0\nTotal,loan,9,0.5,1\nF,loan,7,0.6,1\n";
    let reader = Reader::default().filter(is("kind", "loan")).filter(above("months", 6.0));
    let table = read_with(&reader.missing(Missing::Drop).totals(Totals::Drop), file).unwrap();
    assert_eq!(labels(&table, Role::Grade), ["A", "F"]);
    let expected = [
        ("Rows read", 7),
        ("Kept where kind = 'loan'", 5),
        ("Kept where months > 6", 4),
        ("Rows of totals left out", 3),
        ("Rows with a missing value left out", 2),
    ];
    assert_eq!((steps(&table), table.source.rows, table.source.excluded), (expected.to_vec(), 2, 5));
    warns(
        &table,
        "1 row left out because a missing value makes --where \"kind = 'loan'\" unknown, the first at line 5",
    );
}

#[test]
fn the_cells_of_a_rejected_row_are_not_judged() {
    let reader = Reader::default().filter(is("kind", "loan"));
    let table = read_with(&reader, "kind,pd,default\ncard,x,maybe\nloan,0.1,1\ncard,,\n").unwrap();
    assert_eq!((table.numbers(Role::Pd).unwrap(), table.warnings.len()), (&[0.1][..], 0));
    fails(
        read_with(&reader, "kind,pd,default\ncard,x,0\ncard,x,0\nloan,y,1\n"),
        "line 4, column \"pd\": \"y\"",
    );
}

#[test]
fn a_filter_that_cannot_run_or_keeps_nothing_is_an_error() {
    let with = |filter, file| read_with(&Reader::default().filter(filter), file);
    fails(with(is("prodcut", "a"), "product,default\na,0\n"), "no prodcut, but Some(\"product\")");
    fails(with(is("a", "x"), "a,a,default\nx,y,0\n"), "rename one");
    fails(with(above("age", 1.0), "age,default\n2,0\nold,0\n"), "line 3: in --where \"age > 1\": no number");
    fails(
        with(above("age", 5.0), "age,default\n2,0\n,0\n"),
        "keeps no row: it was tried on 2 rows, and unknown on 1",
    );
}

#[test]
fn a_name_without_its_percent_sign_is_not_the_column_of_percentages() {
    let file = "PD (%),default\n0.5,0\n2.5,1\n";
    fails(read_with(&Reader::default().filter(above("pd", 0.01)), file), "write \"PD (%)\" in full");
    let table = read_with(&Reader::default().filter(above("PD (%)", 1.0)), file).unwrap();
    assert_eq!(table.numbers(Role::Pd).unwrap(), [0.025]);
}

#[test]
fn a_filter_does_not_guess_a_decimal_mark() {
    let reader = Reader::default().filter(above("limit", 100.0));
    let open = column("limit", &["500", "1,234"]);
    fails(read_with(&reader, &open), "\"1,234\" in column \"limit\" may have a decimal mark");
    for (mark, rows) in [(Decimal::Point, 2), (Decimal::Comma, 1)] {
        assert_eq!(read_with(&reader.clone().decimal(mark), &open).unwrap().rows(), rows);
    }
    for (later, rows) in [("0.5", 2), ("0,5", 1)] {
        assert_eq!(read_with(&reader, column("limit", &["500", "1,234", later])).unwrap().rows(), rows);
    }
}

#[test]
fn a_reading_that_the_end_of_the_file_belies_is_an_error() {
    let file = format!("limit,default\n1.234,0\n{}\"1.234,5\",0\n", "700,0\n".repeat(500_000));
    fails(
        read_with(&Reader::default().filter(above("limit", 100.0)), file),
        "at line 500003 shows the other",
    );
}

#[test]
fn a_filter_does_not_guess_the_order_of_day_and_month() {
    let reader = Reader::default().filter(after("start", "2024-03-31"));
    let open = column("start", &["05/05/2024", "03/04/2024"]);
    fails(read_with(&reader, &open), "--date-order");
    for (order, rows) in [(DateOrder::DayFirst, 2), (DateOrder::MonthFirst, 1)] {
        assert_eq!(read_with(&reader.clone().date_order(order), &open).unwrap().rows(), rows);
    }
    for (later, rows) in [("13/01/2024", 2), ("01/13/2024", 1)] {
        let file = column("start", &["05/05/2024", "03/04/2024", later]);
        assert_eq!(read_with(&reader, file).unwrap().rows(), rows);
    }
}

#[test]
fn a_rejected_row_still_shows_how_to_read_the_others() {
    let file = "kind;date;exposure;default\ncard;01/13/2024;0,5;0\nloan;03/04/2024;1.234;1\n";
    let table = read_with(&Reader::default().filter(is("kind", "loan")), file).unwrap();
    assert_eq!(labels(&table, Role::Period), ["2024-03-04"]);
    assert_eq!(table.numbers(Role::Exposure).unwrap(), [1234.0]);
}

#[test]
fn a_large_file_is_filtered_alike_on_any_number_of_threads() {
    let kind =
        |i: usize| if i % 1000 == 999 { "" } else { ["loan", "card", "a lease of a long name"][i % 3] };
    let rows = (0..300_000).map(|i| format!("{i},{},{},0\n", kind(i), i % 7));
    let file = "score,kind,months,default\n".to_owned() + &rows.collect::<String>();
    let reader = Reader::default().filter(is("kind", "loan")).filter(above("months", 2.0));
    let expected: Vec<f64> =
        (0..300_000).filter(|&i| kind(i) == "loan" && i % 7 > 2).map(|i| i as f64).collect();
    for threads in [1, 3] {
        let table = on_threads(threads, || read_with(&reader, &file)).unwrap();
        assert_eq!(table.numbers(Role::Score).unwrap(), expected);
        assert_eq!(steps(&table)[1].1, 99_900);
        warns(
            &table,
            "300 rows left out because a missing value makes --where \"kind = 'loan'\" unknown, the first at line 1001",
        );
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// A blank line at the end takes a file off the quick path for regular rows.
    #[test]
    fn filtering_equals_deleting_rows_first(
        rows in prop::collection::vec(("a|b|ab|", "a|b|\"a\"", "[0-9]{1,3}(\\.[0-9]{1,2})?", "[A-C]", "0|1|no"), 1..60),
        end in "\n?",
    ) {
        let file = |is_kept: &dyn Fn(&str, &str) -> bool| {
            let rows = rows.iter().filter(|row| is_kept(&row.0, row.1.trim_matches('"')));
            let lines = rows.map(|(x, y, score, grade, flag)| format!("{x},{y},{score},{grade},{flag}\n"));
            format!("x,y,score,grade,default\na,a,1,A,0\n{}{end}", lines.collect::<String>())
        };
        let equal = rule("x = y", &["x", "y"], |row| Ok(Value::Flag(row.text(0) == row.text(1))));
        let filtered = read_with(&Reader::default().filter(equal), file(&|_, _| true)).unwrap();
        prop_assert_eq!(content(&filtered), content(&crate::read(file(&|x, y| x == y)).unwrap()));
    }
}
