//! Any text gives an error or a table whose rows are accounted for, and the quick path equals the careful one.
#![no_main]

use cv_core::table::Role::{Default, DefaultDate, Defaults, Exposure, Grade, Id, Obligors, Pd, Period};
use cv_core::table::Schema;
use cv_fuzz::{check_steps, content, stay_on_one_thread};
use cv_io::{Missing, Reader, SampleFormat, Totals, write_table};

const HEADERS: [&str; 4] =
    ["", "id,period,pd,default\n", "grade;n;defaults;EAD\n", "x;default;default_date;PD (%)\r\n"];

libfuzzer_sys::fuzz_target!(init: stay_on_one_thread(), |input: &[u8]| {
    let [options, rest @ ..] = input else { return };
    let is_set = |bit: u8| options >> bit & 1 == 1;
    let file = [HEADERS[usize::from(options & 3)].as_bytes(), rest].concat();
    let optional = [Id, Period, Grade, Pd, Exposure, DefaultDate];
    let mut schema = Schema::default()
        .form(&[Default], &optional)
        .form(&[Grade, Obligors, Defaults], &[Exposure])
        .form(&[Pd], &optional[..3])
        .with_gaps(if is_set(2) { &optional } else { &[] })
        .with_outcome(Default);
    schema.factors = is_set(3);
    let mut reader = Reader::default().keep_id_texts();
    if is_set(4) {
        reader = reader.missing(Missing::Drop).totals(Totals::Drop);
    }
    if is_set(5) {
        reader = reader.missing_markers(vec!["-9".into(), "x".into()]);
    }

    let quick = reader.read("f", &file[..], &schema);
    if let Ok(table) = &quick {
        check_steps(table);
        write_table(table, SampleFormat::Csv, Vec::new()).unwrap();
    }
    // A blank line takes rows off the quick path. It would also change UTF-16, or a format that is no text.
    let is_packed = file.starts_with(b"\x1f") || file.starts_with(b"(");
    let is_text = !is_packed && file.iter().all(|byte| (b'\t'..0xfd).contains(byte));
    if file.ends_with(b"\n") && is_text {
        let careful = reader.read("f", &[&file[..], b"\n"].concat()[..], &schema);
        assert_eq!(quick.as_ref().map(content).ok(), careful.as_ref().map(content).ok());
    }
});
