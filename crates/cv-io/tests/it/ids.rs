use cv_core::table::{Role, Schema};
use cv_io::Reader;

use crate::{column, read, read_as, read_with, texts, warns};

fn ids(cells: &[&str]) -> Vec<u64> {
    read(column("id", cells)).unwrap().integers(Role::Id).unwrap().to_vec()
}

#[test]
fn a_whole_number_is_one_id_however_a_program_wrote_it() {
    assert_eq!(ids(&["100000.0", "100000,00", "1e+05"]), ids(&["100000"; 3]));
    let mut distinct = ids(&[
        "123",
        "0123",
        "123.5",
        "123.000",
        "1230",
        "A123",
        "a123",
        "9007199254740993",
        "9007199254740992",
    ]);
    distinct.sort_unstable();
    distinct.dedup();
    assert_eq!(distinct.len(), 9);
}

#[test]
fn the_text_of_an_id_is_kept_on_request() {
    let cells = ["007", "L-1", "Müller", "1234567890123456789012"];
    let table = read_with(&Reader::default().keep_id_texts(), column("id", &cells)).unwrap();
    let kept: Vec<_> =
        table.integers(Role::Id).unwrap().iter().map(|&id| table.id_text(id).unwrap()).collect();
    assert_eq!(kept, cells);
    assert_eq!(read(column("id", &cells)).unwrap().id_text(ids(&cells)[1]), None);
}

#[test]
fn ids_that_a_spreadsheet_rounded_are_pointed_out() {
    warns(&read(column("id", &["7", "1,23457E+11"])).unwrap(), "the id \"1,23457E+11\" at line 3");
}

#[test]
fn roles_with_gaps_keep_their_rows() {
    let roles = [Role::Id, Role::Period, Role::Grade, Role::Pd];
    let schema = Schema::default().form(&[Role::Default], &roles).with_gaps(&roles);
    let rows = "7,2024,A,0.5,0\n,,,,1\nNA,NA,NA,NA,1\n".repeat(20);
    let table = read_as(&schema, format!("id,period,grade,pd,default\n{rows}")).unwrap();
    for (role, first) in roles.into_iter().zip(["17", "2024", "A", "0.5"]) {
        let column = table.column(role).unwrap();
        assert_eq!(texts(column)[57], first);
        assert!((0..60).all(|row| column.is_gap(row, role.kind()) == (row % 3 > 0)), "{role}");
    }
}

#[test]
fn an_incidental_role_never_stops_a_run() {
    let schema = Schema::default().form(&[Role::Default], &[Role::Id]).with_incidental(&[Role::Id]);
    assert_eq!(read_as(&schema, "id,default\n,0\n7,1\n").unwrap().rows(), 2);
    let table = read_as(&schema, "loan_id,customer_id,default\n1,2,0\n").unwrap();
    assert_eq!(table.column(Role::Id), None);
    warns(&table, "could be `id`, so neither is used");
}
