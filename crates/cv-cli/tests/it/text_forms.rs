//! Delimited text as banks save it gives the results of a clean file, in every command.

use std::io::Write;

use crate::samples::{self, Rows, text};
use crate::{Desk, report};

/// The rows with each cell changed, given its column's name.
fn each_cell(rows: &Rows, change: impl Fn(&str, &str) -> String) -> Rows {
    let changed =
        |row: &Vec<String>| rows[0].iter().zip(row).map(|(name, cell)| change(name, cell)).collect();
    rows.iter().take(1).cloned().chain(rows[1..].iter().map(changed)).collect()
}

fn each_header(rows: &Rows, change: impl Fn(&str) -> String) -> Rows {
    [vec![rows[0].iter().map(|name| change(name)).collect()], rows[1..].to_vec()].concat()
}

fn is_share(name: &str) -> bool {
    ["pd", "lgd", "predicted", "realised"].contains(&name)
}

fn hundredfold(cell: &str) -> String {
    format!("{:.4}", 100.0 * cell.parse::<f64>().unwrap())
}

fn grouped(rows: &Rows, group: &str, mark: &str) -> Rows {
    each_cell(rows, |name, cell| match name {
        "exposure" | "obligors" => {
            let groups = cell.as_bytes().rchunks(3).rev().map(|part| str::from_utf8(part).unwrap());
            format!("\"{}{mark}00\"", groups.collect::<Vec<_>>().join(group))
        }
        _ => cell.replace('.', mark),
    })
}

fn forms(rows: &Rows) -> Vec<(&'static str, Vec<u8>)> {
    let clean = text(rows, ",");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        (mark.to_owned() + &text(rows, "\t")).encode_utf16().flat_map(bytes).collect()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text(rows, "\t").as_bytes()).unwrap();
    let flags = |no: &str, yes: &str| {
        let flag = |name: &str, cell: &str| match (name, cell) {
            ("default", "0") => no.to_owned(),
            ("default", _) => yes.to_owned(),
            _ => cell.to_owned(),
        };
        text(&each_cell(rows, flag), ",")
    };
    let shares = |sign: &str| {
        each_cell(rows, |name, cell| if is_share(name) { hundredfold(cell) + sign } else { cell.into() })
    };
    let marked =
        each_header(&shares(""), |name| if is_share(name) { format!("{name} (%)") } else { name.into() });
    let shouted = each_header(rows, |name| {
        format!(
            " {} ",
            if name.len() > 9 || rows[0][0] == "age" && name != "default" {
                name.into()
            } else {
                name.to_uppercase()
            }
        )
    });
    let texts = [
        ("a byte-order mark", format!("\u{feff}{clean}")),
        ("semicolons", text(rows, ";")),
        ("pipes", text(rows, "|")),
        ("sep=", format!("sep=;\r\n{}", text(rows, ";"))),
        ("CRLF", clean.replace('\n', "\r\n")),
        ("CR", clean.replace('\n', "\r")),
        ("no last line end", clean.trim_end().to_owned()),
        ("quotes and spaces", text(&each_cell(rows, |_, cell| format!("\"{cell}\"")), ", ")),
        ("decimal commas", text(&grouped(rows, ".", ","), ";")),
        ("thousands", text(&grouped(rows, ",", "."), ",")),
        ("% cells", text(&shares("%"), ",")),
        ("% headers", text(&marked, ",")),
        ("title rows", format!("Portfolio report, final\nAs of 31.12.2024\n\n{clean}")),
        ("empty rows and columns", clean.lines().map(|line| format!(",{line},,\n,,\n\n")).collect()),
        ("upper case", text(&shouted, ",")),
        ("1.0", flags("0.0", "1.0")),
        ("true", flags("FALSE", "TRUE")),
        ("yes", flags("no", "yes")),
        ("Y", flags("N", "Y")),
    ];
    let bytes = [
        ("UTF-16 LE", utf16("\u{feff}", u16::to_le_bytes)),
        ("UTF-16 BE", utf16("\u{feff}", u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16("", u16::to_le_bytes)),
        ("Windows-1252", [b"Donn\xe9es en \x80\n", clean.as_bytes()].concat()),
        ("gzipped TSV", gzip.finish().unwrap()),
    ];
    texts.map(|(form, text)| (form, text.into_bytes())).into_iter().chain(bytes).collect()
}

#[test]
fn every_command_reads_every_form() {
    for sample in samples::all() {
        for (form, bytes) in forms(&sample.rows) {
            sample.is_same(form, &Desk::with("file", bytes), "file");
        }
        let piped = report(Desk::new().command(sample.command).arg("-").write_stdin(text(&sample.rows, ",")));
        assert!(piped.results == sample.results());
    }
}

#[test]
fn every_command_orders_dates_and_quarters_by_time() {
    for sample in samples::all().iter().filter(|sample| sample.rows[0].contains(&"period".into())) {
        // As text, each of these spellings sorts otherwise than by time.
        for spell in
            [|year| format!("Q{} {year}", 4 - year % 4), |year: u32| format!("{}/12/{year}", 31 - year % 4)]
        {
            let respell = |name: &str, cell: &str| {
                if name == "period" { spell(2000 + cell.parse::<u32>().unwrap() % 100) } else { cell.into() }
            };
            let desk = Desk::with("file", text(&each_cell(&sample.rows, respell), ","));
            let figures = |results: &[cv_report::Finding]| -> Vec<_> {
                results.iter().map(|result| (result.id.clone(), result.value, result.p_value)).collect()
            };
            assert!(
                figures(&desk.report(&format!("{} file", sample.command)).results)
                    == figures(sample.results())
            );
        }
    }
}

#[test]
fn every_command_refuses_or_counts_a_missing_cell_and_a_total() {
    for sample in samples::all() {
        let (command, mut gap) = (sample.command, sample.rows[1].clone());
        let mut total = gap.clone();
        total[0] = "Total".into();
        *gap.last_mut().unwrap() = "NA".into();
        for (row, flag) in [(gap, "--drop-missing"), (total, "--totals drop")] {
            let desk = Desk::with("file", text(&[sample.rows.clone(), vec![row]].concat(), ","));
            desk.refuses(&format!("{command} file"), &format!("file, line {}", sample.rows.len() + 1));
            desk.refuses(&format!("{command} file"), flag);
            let report = desk.report(&format!("{command} file {flag}"));
            assert!(report.results == sample.results() && report.inputs[0].excluded == 1);
        }
    }
}

#[test]
fn flags_settle_what_is_ambiguous() {
    for (file, flag) in [
        ("pd;exposure;default\n0;1,234;0\n", "--decimal comma"),
        ("pd,date,default\n0.1,03/04/2024,0\n", "--date-order dmy"),
        ("pd,default\n2.5,0\n", "--percent pd"),
        ("score,default\n600,0\n", "--score-direction higher-is-safer"),
        ("grade,default\nA,0\n", "--grade-order ascending"),
    ] {
        let desk = Desk::with("file", file);
        desk.refuses("pd file", flag.split(' ').next().unwrap());
        assert_eq!(desk.report(&format!("pd file {flag}")).inputs[0].rows, 1);
    }
}
