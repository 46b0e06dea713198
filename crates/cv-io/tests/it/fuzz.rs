//! Seeded fuzzing. `CV_FUZZ_CASES` runs more cases.

use cv_core::table::{Role, Schema};
use cv_io::{Missing, Reader, Totals};
use proptest::prelude::*;

use crate::{column, read, read_with};

fn cases() -> u32 {
    std::env::var("CV_FUZZ_CASES").map_or(1500, |cases| cases.parse().unwrap())
}

fn samples() -> Vec<Vec<u8>> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_row(0, 0, ["pd", "default"]).unwrap().write_row(1, 0, [0.1, 1.0]).unwrap();
    let text = "sep=;\r\nid;Date;\"PD (%)\";grade;EAD;default\r\n7;31/12/2023;2,5;\"A\"\"b\";1.234,5;yes\r\nx;1 Jan 24;NA;é;1.234;0\r\nTotal;;;;5;1\r\n";
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    vec![text.into(), text.into(), text.into(), utf16, book.save_to_buffer().unwrap()]
}

proptest! {
    #![proptest_config(cv_testkit::seeded(cases()))]

    #[test]
    fn a_damaged_file_gives_an_error_or_whole_columns(
        mut file in prop::sample::select(samples()),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3, any::<u8>(), any::<bool>()), 1..6),
    ) {
        for (at, edit, byte, is_special) in edits {
            let special = b"\";,.\r\n%-e0 ";
            let (at, byte) = (at.index(file.len()), if is_special { special[usize::from(byte) % special.len()] } else { byte });
            match edit {
                0 => file[at] = byte,
                1 => file.insert(at, byte),
                _ => drop(file.remove(at)),
            }
        }
        let reader = Reader::default().missing(Missing::Drop).totals(Totals::Drop);
        let factors = Schema::default().form(&[Role::Default], &[]).with_factors();
        for table in [read_with(&reader, &file), reader.read("f.csv", &file[..], &factors)] {
            match table {
                Ok(table) => prop_assert_eq!(table.flags(Role::Default).unwrap().len(), table.rows()),
                Err(error) => prop_assert!(error.path == "f.csv" && !error.reason.is_empty()),
            }
        }
    }

    #[test]
    fn any_cell_is_a_finite_number_or_an_error(cell in "[-+(€]?[0-9.,' eE%)é]{1,12}") {
        match read(column("score", &[&cell])) {
            Ok(table) => prop_assert!(table.numbers(Role::Score).unwrap()[0].is_finite()),
            Err(error) => prop_assert_eq!(error.line, Some(2)),
        }
    }

    #[test]
    fn any_cell_is_a_period_or_an_error(cell in "([0-9]{1,11}|[-/.: ]|Q|T|Mar|FY|é){1,6}") {
        match read(column("period", &[&cell])) {
            Ok(table) => prop_assert_eq!(table.labels(Role::Period).unwrap().names().len(), 1),
            Err(error) => prop_assert_eq!(error.line, Some(2)),
        }
    }
}
