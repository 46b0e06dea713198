//! Formulas written in Rust, so that the reader is tested apart from any language of expressions.

use std::fmt;
use std::sync::Arc;

use cv_core::table::{Cells, Formula, Value};

type Outcome = Result<Value<'static>, String>;
type Body = dyn Fn(&dyn Cells) -> Outcome + Send + Sync;

struct Rule {
    text: String,
    headers: Vec<String>,
    body: Box<Body>,
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Formula for Rule {
    fn text(&self) -> &str {
        &self.text
    }

    fn headers(&self) -> &[String] {
        &self.headers
    }

    fn unknown(&self, header: usize, nearest: Option<&str>) -> String {
        format!("no {}, but {nearest:?}", self.headers[header])
    }

    fn evaluate<'a>(&'a self, row: &'a dyn Cells) -> Result<Value<'a>, String> {
        (self.body)(row)
    }

    fn holds(&self, row: &dyn Cells) -> Result<Option<bool>, String> {
        Ok(if let Value::Flag(flag) = self.evaluate(row)? { Some(flag) } else { None })
    }
}

pub fn rule(
    text: &str,
    headers: &[&str],
    body: impl Fn(&dyn Cells) -> Outcome + Send + Sync + 'static,
) -> Arc<dyn Formula> {
    let headers = headers.iter().map(|&header| header.to_owned()).collect();
    Arc::new(Rule { text: text.to_owned(), headers, body: Box::new(body) })
}

/// A rule on one cell, which is NULL where that is missing.
fn strict(
    text: &str,
    header: &str,
    body: impl Fn(&dyn Cells) -> Outcome + Send + Sync + 'static,
) -> Arc<dyn Formula> {
    rule(text, &[header], move |row| if row.is_missing(0) { Ok(Value::Null) } else { body(row) })
}

pub fn above(header: &str, bound: f64) -> Arc<dyn Formula> {
    let body = move |row: &dyn Cells| Ok(Value::Flag(row.number(0)?.ok_or("no number")? > bound));
    strict(&format!("{header} > {bound}"), header, body)
}

pub fn is(header: &str, word: &'static str) -> Arc<dyn Formula> {
    strict(&format!("{header} = '{word}'"), header, move |row| Ok(Value::Flag(row.text(0) == word)))
}

pub fn after(header: &str, day: &str) -> Arc<dyn Formula> {
    let bound = day.parse().unwrap();
    let body = move |row: &dyn Cells| Ok(Value::Flag(row.date(0)?.ok_or("no date")? > bound));
    strict(&format!("{header} > '{day}'"), header, body)
}

pub fn divided(header: &str, by: f64) -> Arc<dyn Formula> {
    let body = move |row: &dyn Cells| Ok(Value::Number(row.number(0)?.ok_or("no number")? / by));
    strict(&format!("{header} / {by}"), header, body)
}

pub fn copy(header: &str) -> Arc<dyn Formula> {
    strict(header, header, |_| Ok(Value::Cell(0)))
}
