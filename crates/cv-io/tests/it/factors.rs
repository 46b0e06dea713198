use cv_core::table::{Column, Role, Schema, Table};
use cv_io::{SampleFormat, write_table};
use cv_testkit::fails;

use crate::{factor, factor_names, read_as, texts, warns};

fn table_of(cells: &[String]) -> Table {
    let rows: String = cells.iter().map(|cell| format!("{cell};1;0\n")).collect();
    read_as(&Schema::default().form(&[Role::Default], &[]).with_factors(), format!("x;y;default\n{rows}"))
        .unwrap()
}

/// The second count passes the most labels that a column may have.
#[test]
fn a_word_among_numbers_is_kept_apart() {
    for (rows, at) in [(2000, 700), (50_000, 0), (50_000, 49_999)] {
        let mut cells: Vec<String> = (0..rows).map(|i| format!("{i}.5")).collect();
        (cells[at], cells[5]) = ("unknown".into(), String::new());
        let table = table_of(&cells);
        let words = table.words("x").unwrap();
        assert_eq!(words.names(), ["", "unknown"]);
        assert!(words.codes().iter().enumerate().all(|(row, &code)| (code == 1) == (row == at)));
        cells[at].clear();
        assert!(matches!(factor(&table, "x"), Column::Numbers(_)) && texts(factor(&table, "x")) == cells);
        warns(&table, "column \"x\" counts as numbers, and its words in 1 row are kept apart: \"unknown\"");
        assert_eq!(table.words("y"), None);
    }
}

#[test]
fn codes_among_categories_keep_their_spelling() {
    let cells: Vec<String> = (0..900).map(|i| ["01", "1", "own"][i % 3].to_owned()).collect();
    let table = table_of(&cells);
    assert!(matches!(factor(&table, "x"), Column::Labels(_)) && texts(factor(&table, "x")) == cells);
}

#[test]
fn the_last_row_may_show_a_factor_s_decimal_mark() {
    for rows in [50, 40_000] {
        let numbers = (1000..1000 + rows).map(|i| (i, format!("{}.{:03}", i / 1000, i % 1000)));
        let (expected, cells): (Vec<usize>, Vec<String>) = numbers.collect();
        let table = table_of(&[cells, vec!["0,5".to_owned()]].concat());
        assert_eq!(
            texts(factor(&table, "x"))[..rows],
            expected.iter().map(usize::to_string).collect::<Vec<_>>()
        );
    }
}

#[test]
fn free_text_is_left_out_with_a_warning() {
    let table = table_of(&(0..20_000).map(|i| format!("note {i}")).collect::<Vec<_>>());
    assert_eq!(factor_names(&table), ["y"]);
    warns(&table, "column \"x\" was left out");
}

fn naming(names: &[&str]) -> Schema {
    let mut schema = crate::loans().with_outcome(Role::Default);
    schema.named_factors = names.iter().map(|&name| name.to_owned()).collect();
    schema
}

#[test]
fn a_named_factor_is_read_whatever_role_it_has() {
    let file = "period,exposure,Home,note,default\n2023,5,own,x,0\n2023,7,,x,1\n2024,9,rent,x,\n";
    let table = read_as(&naming(&["home", "exposure", "Home"]), file).unwrap();
    assert_eq!(factor_names(&table), ["Home", "exposure"]);
    assert_eq!(Some(factor(&table, "exposure")), table.column(Role::Exposure));
    assert_eq!(texts(factor(table.pending.as_ref().unwrap(), "Home")), ["rent"]);
    let mut saved = Vec::new();
    write_table(&table, SampleFormat::Csv, &mut saved).unwrap();
    assert_eq!(
        saved,
        b"period,default,exposure,Home,exposure_factor\n2023,0,5,own,5\n2023,1,7,,7\n2024,,9,rent,9\n"
    );
    let all = read_as(&naming(&["home", "exposure"]).with_factors(), file).unwrap();
    assert_eq!(factor_names(&all), ["Home", "note", "exposure"]);
}

#[test]
fn a_named_factor_that_cannot_be_read_is_an_error() {
    fails(
        read_as(&naming(&["regoin"]), "region,default\na,0\n"),
        "no column is called \"regoin\"; did you mean \"region\"?",
    );
    fails(read_as(&naming(&["region"]), "default,region\n0,a\n1,Total\n"), "may be a sum");
    let notes: String = (0..20_000).map(|i| format!("note {i},0\n")).collect();
    fails(
        read_as(&naming(&["note"]), format!("note,default\n{notes}")),
        "column \"note\": more than the limit of 10000 categories",
    );
}

/// A file of several blocks is surveyed for factors that cannot be categories. The wide one is surveyed beyond its first block.
#[test]
fn looking_ahead_changes_no_factor() {
    for padding in [100, 200] {
        let codes: Vec<String> = (0..25_000)
            .map(|i| if i < 24_800 { format!("{:05}", i % 9000) } else { format!("EC{i}") })
            .collect();
        let amounts: Vec<String> = (0..25_000).map(|i| format!("{i}.5")).collect();
        let note = "n".repeat(padding);
        let rows: String =
            codes.iter().zip(&amounts).map(|(code, amount)| format!("{code},{amount},{note},0\n")).collect();
        let schema = Schema::default().form(&[Role::Default], &[]).with_factors();
        let table = read_as(&schema, format!("code,amount,note,default\n{rows}")).unwrap();
        assert!(
            matches!(factor(&table, "code"), Column::Labels(_)) && texts(factor(&table, "code")) == codes
        );
        assert!(
            matches!(factor(&table, "amount"), Column::Numbers(_))
                && texts(factor(&table, "amount")) == amounts
        );
    }
}
