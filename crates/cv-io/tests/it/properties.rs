use cv_core::table::Role;
use cv_testkit::{fails, on_threads, seeded};
use proptest::prelude::*;

use crate::{labels, read};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn what_the_csv_crate_writes_is_read_back(
        rows in prop::collection::vec(("x[a-z,;|\"\n é]{0,8}x", 0.0..=1.0_f64, any::<bool>()), 1..40),
        delimiter in prop::sample::select(&b",;\t|"[..]),
        line_end in prop::sample::select(&b"\n\r"[..]),
        decimal in prop::sample::select(&[".", ","][..]),
    ) {
        let mut builder = csv::WriterBuilder::new();
        let terminator = if line_end == b'\r' { csv::Terminator::CRLF } else { csv::Terminator::Any(line_end) };
        let mut writer = builder.delimiter(delimiter).terminator(terminator).from_writer(Vec::new());
        writer.write_record(["grade", "pd", "default"]).unwrap();
        for (grade, pd, default) in &rows {
            writer.write_record([grade, &pd.to_string().replace('.', decimal), &default.to_string()]).unwrap();
        }
        let table = read(writer.into_inner().unwrap()).unwrap();
        prop_assert_eq!(labels(&table, Role::Grade), rows.iter().map(|row| &row.0).collect::<Vec<_>>());
        prop_assert_eq!(table.numbers(Role::Pd).unwrap(), rows.iter().map(|row| row.1).collect::<Vec<_>>());
        prop_assert_eq!(table.flags(Role::Default).unwrap(), rows.iter().map(|row| row.2).collect::<Vec<_>>());
    }

    #[test]
    fn decimals_are_rounded_as_the_standard_library_rounds_them(
        cells in prop::collection::vec("-?[0-9]{1,12}(\\.[0-9]{0,22})?", 1..30),
    ) {
        let table = read(cells.iter().fold("score,default\n0.5,0\n".to_owned(), |file, cell| file + cell + ",0\n"));
        let expected: Vec<f64> = cells.iter().map(|cell| cell.parse().unwrap()).collect();
        prop_assert_eq!(table.unwrap().numbers(Role::Score).unwrap()[1..].to_vec(), expected);
    }

    /// A blank line at the end takes a file off the quick path for regular rows.
#[test]
fn regular_rows_read_as_any_others(
    rows in prop::collection::vec(
        (
            "[0-9]{1,19}|x[0-9]",
            "\"?-?[0-9]{1,9}(\\.[0-9]{0,12})?|1e3|-|\\.5| 7|[0-9]{1,7}\\.[0-9]{1,8}|[0-9]{1,7}\\.[0-9]{1,8}",
            "[ab]{1,17}|\"[ab]{1,3}\"| a|é|Total|NA",
            "0|1|0|1|\"1\"|no",
            0..40,
        ),
        1..12,
    ),
    mark in "[.,]",
    line_end in "\r?\n",
) {
    let row = |(id, score, grade, flag, odd): &(String, String, String, String, i32)| {
        // Most rows are valid, so that most files are.
        let score = if *odd == 0 { score } else { score.trim_start_matches('"').trim_end_matches('-') };
        let grade = if *odd > 1 && ["Total", "NA"].contains(&&grade[..]) { "a" } else { grade };
        format!("{id};{};{grade};{flag}{line_end}", if score.is_empty() { "1".into() } else { score.replace('.', &mark) })
    };
    let file = "id;score;grade;default\n".to_owned() + &rows.iter().map(row).collect::<String>().repeat(3);
    let [quick, careful] = [file.clone(), file + "\n"].map(|file| {
        read(file).map(|mut table| {
            table.source.sha256.clear();
            table
        })
    });
    prop_assert_eq!(quick, careful);
}

#[test] fn grouped_amounts_keep_their_value(
        amounts in prop::collection::vec(0..1_000_000_000_u64, 1..20),
        (group, mark) in prop::sample::select(&[(",", "."), (".", ","), (" ", ","), ("'", ".")][..]),
    ) {
        let spelled = |amount: &u64| {
            let digits = amount.to_string();
            let groups: Vec<&str> = digits.as_bytes().rchunks(3).rev().map(|part| str::from_utf8(part).unwrap()).collect();
            groups.join(group) + ";0\n"
        };
        let file = format!("exposure;default\n{}0{mark}5;0\n", amounts.iter().map(spelled).collect::<String>());
        let expected: Vec<f64> = amounts.iter().map(|&amount| amount as f64).chain([0.5]).collect();
        prop_assert_eq!(read(file).unwrap().numbers(Role::Exposure).unwrap().to_vec(), expected);
    }
}

/// Long enough to be cut into many pieces, some of them inside quotes.
#[test]
fn a_large_file_reads_alike_on_any_number_of_threads() {
    let rows = 300_000;
    let row = |i: usize| format!("{i},\"a,0\nb,{}\",G{},{}\n", "-".repeat(i % 9), i % 7, i % 2);
    let file = "score,note,grade,default\n".to_owned() + &(0..rows).map(row).collect::<String>();
    for threads in [1, 3] {
        let table = on_threads(threads, || read(&file)).unwrap();
        assert_eq!(table.numbers(Role::Score).unwrap(), (0..rows).map(|i| i as f64).collect::<Vec<_>>());
        assert!(
            labels(&table, Role::Grade).iter().enumerate().all(|(i, name)| *name == format!("G{}", i % 7))
        );
    }
    fails(read(file + "x,,G1,0\n"), &format!("line {},", 2 * rows + 2));
}
