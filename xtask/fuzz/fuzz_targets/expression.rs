//! Any text is an expression or an error. As a filter it keeps the rows on which it derives `true`, and its
//! negation those on which it derives `false`.
#![no_main]

use std::sync::Arc;

use cv_core::table::{Role, Schema};
use cv_fuzz::{check_steps, stay_on_one_thread};
use cv_io::{Missing, Reader};
use cv_sample::Expression;

const FILE: &str = "score;n;x;s;d;b;my text\n\
    1;0;1.234,5;Charged Off;31.03.2024;yes;é%\n\
    2;-7;0,25;current;29.02.2000;no;_\n\
    3;;;;;;\n\
    4;9007199254740993;1e308;'a';31.12.9999;1;12\n\
    5;0;1.234,5;Charged Off;01.01.0001;0;é%\n";

/// The numbers of the rows that are left, or none after an error.
fn rows(reader: Reader, keeps: impl Fn(bool) -> bool) -> Option<Vec<f64>> {
    let schema = Schema::default().form(&[Role::Score], &[Role::Default]);
    let table = match reader.missing(Missing::Drop).read("f", FILE.as_bytes(), &schema) {
        Err(error) if ["--where", "every row"].iter().any(|start| error.reason.starts_with(start)) => {
            return Some(Vec::new());
        }
        table => table.ok()?,
    };
    check_steps(&table);
    let is_kept = |row: usize| table.flags(Role::Default).is_none_or(|flags| keeps(flags[row]));
    Some(
        (0..table.rows())
            .filter(|&row| is_kept(row))
            .map(|row| table.numbers(Role::Score).unwrap()[row])
            .collect(),
    )
}

libfuzzer_sys::fuzz_target!(init: stay_on_one_thread(), |text: &str| {
    let Ok(expression) = text.parse::<Expression>().map(Arc::new) else { return };
    let role = [Role::Challenger, Role::Grade, Role::DefaultDate, Role::Id, Role::Period][text.len() % 5];
    let schema = Schema::default().form(&[role], &[]).with_gaps(&[role]);
    if let Ok(table) = Reader::default().derive(role, expression.clone()).read("f", FILE.as_bytes(), &schema) {
        assert_eq!(table.rows(), 5);
    }

    let negation = format!("NOT ({text}\n)").parse::<Expression>().map(Arc::new);
    for (filter, wanted) in [(Ok(expression.clone()), true), (negation, false)] {
        let filtered = filter.ok().and_then(|filter| rows(Reader::default().filter(filter), |_| true));
        let derived = rows(Reader::default().derive(Role::Default, expression.clone()), |flag| flag == wanted);
        if let Some((filtered, derived)) = filtered.zip(derived) {
            assert_eq!(filtered, derived);
        }
    }
});
