//! What to tell the user about a header, with the flags to paste.

use std::cmp::Reverse;

use cv_core::table::{Form, Role};

use super::headers::Headers;
use super::names::resembles;
use crate::cell::is_among;
use crate::error::{Error, quote};

/// A column that a form without outcomes would pass over, though it may hold them.
pub(super) fn possible_outcome(headers: &Headers, form: &Form) -> Option<usize> {
    let outcomes = || Role::ALL.iter().copied().filter(|&role| headers.is_outcome(role));
    headers.unused(form).into_iter().find(|&i| outcomes().any(|role| resembles(role, &headers.cells[i])))
}

/// The error for a header that fits none of the forms. It would fit one without outcomes but for `suspect`.
pub(super) fn no_form(headers: &Headers, forms: &[&Form], suspect: Option<usize>) -> Error {
    let nearest = forms.iter().map(|form| Proposal::new(headers, form)).min_by_key(Proposal::distance);
    let Some((proposal, role)) =
        nearest.and_then(|near| near.lacks.first().copied().map(|role| (near, role)))
    else {
        let cause = if forms.is_empty() {
            "the roles given with --column or --derive do not fit"
        } else {
            "there is no column to validate"
        };
        return Error::new(format!("{cause}: {}; {}", needs(headers), headers.listing()));
    };
    let mut reason = format!(
        "no column for `{role}`; name it with --column {role}=NAME. Here {}; {}",
        needs(headers),
        headers.listing()
    );
    if !proposal.flags.is_empty() {
        reason += &format!(". If the headers mean what they seem to, add {}", proposal.flags.join(" "));
    }
    if let Some(header) = proposal.flag_column {
        let inverted = derive_flag(Role::Default, header, "= 0");
        reason +=
            &format!(". That takes 1 for a default; for another coding use a condition, such as {inverted}");
    }
    if let Some((i, outcome)) = suspect.zip(headers.schema.outcome) {
        let header = quote(&headers.cells[i]);
        reason += &format!(". If {header} holds no outcome, --column {outcome}= runs without outcomes");
    }
    Error::new(reason)
}

/// The flags that would make a header fit a form.
struct Proposal<'a> {
    form: &'a Form,
    lacks: Vec<Role>,
    flags: Vec<String>,
    /// The column proposed for the default flag.
    flag_column: Option<&'a str>,
}

impl<'a> Proposal<'a> {
    fn new(headers: &Headers<'a>, form: &'a Form) -> Self {
        let is_lacking = |&role: &Role| !headers.is_derived(role) && headers.second(role, form).is_empty();
        let lacks: Vec<Role> = form.required.iter().copied().filter(is_lacking).collect();
        let mut unused = headers.unused(form);
        let mut take = |role| {
            let alike = unused.iter().enumerate().filter(|&(_, &i)| resembles(role, &headers.cells[i]));
            // "status" is the weakest sign of an outcome, as many risk factors are called so.
            let (at, _) = alike.min_by_key(|&(_, &i)| headers.keys[i].contains("status"))?;
            Some(headers.cells[unused.remove(at)].as_str())
        };
        let mut obligors = headers.second(Role::Obligors, form).first().map(|&i| headers.cells[i].as_str());
        let (mut flags, mut flag_column) = (Vec::new(), None);
        for &role in &lacks {
            if let Some(header) = take(role) {
                flags.push(column_flag(role, header));
                obligors = obligors.or((role == Role::Obligors).then_some(header));
                flag_column = flag_column.or((role == Role::Default).then_some(header));
            } else if role == Role::Defaults
                && let Some((obligors, rate)) = obligors.zip(take(Role::DefaultRate))
            {
                let scale = if super::names::is_percent(rate) { " / 100" } else { "" };
                let product =
                    format!("defaults=ROUND({} * {}{scale})", identifier(rate), identifier(obligors));
                flags.push(format!("--derive {}", argument(&product)));
            }
        }
        Self { form, lacks, flags, flag_column }
    }

    /// The roles left open come first, then how much of the file the form explains.
    fn distance(&self) -> impl Ord + use<> {
        let (open, required) = (self.lacks.len() - self.flags.len(), self.form.required.len());
        (open, Reverse(if open == 0 { required } else { 0 }), self.lacks.len(), self.lacks.len() == required)
    }
}

fn needs(headers: &Headers) -> String {
    let names = |form: &Form| form.required.iter().map(|role| role.name()).collect::<Vec<_>>().join(" + ");
    let forms = headers.schema.forms.iter().filter(|form| !form.required.is_empty());
    let (without, with): (Vec<&Form>, Vec<&Form>) = forms.partition(|form| headers.lacks_outcome(form));
    let [without, with] =
        [without, with].map(|forms| forms.into_iter().map(names).collect::<Vec<_>>().join(", or "));
    match (with.is_empty(), without.is_empty()) {
        (false, false) => format!("a file needs {with} (without outcomes: {without})"),
        (true, true) => "a file needs a risk factor".to_owned(),
        _ => format!("a file needs {with}{without}"),
    }
}

/// A warning for each optional role that is not read, though an unused column looks like it.
pub(super) fn unused_columns(headers: &Headers, form: &Form, taken: &[Role]) -> Vec<String> {
    let (schema, mut unused) = (headers.schema, headers.unused(form));
    // A column that a filter reads, or that is named as a risk factor, has its purpose.
    let filtered = headers.settings.filters.iter().flat_map(|filter| filter.headers());
    let filtered: Vec<usize> =
        filtered.chain(&schema.named_factors).flat_map(|name| headers.called(name)).collect();
    unused.retain(|i| !filtered.contains(i));
    let warning = |&role: &Role| {
        let is_on_request = schema.on_request.contains(&role);
        let is_quiet =
            role == Role::Group || schema.incidental.contains(&role) || schema.factors && !is_on_request;
        (!is_quiet && !taken.contains(&role) && !headers.is_stated(role)).then_some(())?;
        let header = &headers.cells[*unused.iter().find(|&&i| resembles(role, &headers.cells[i]))?];
        let fate = if schema.factors { "is read as a risk factor" } else { "is not used" };
        let flag = column_flag(role, header);
        Some(format!("column {} {fate}; if it holds the role `{role}`, add {flag}", quote(header)))
    };
    form.optional.iter().filter_map(warning).collect()
}

fn column_flag(role: Role, header: &str) -> String {
    format!("--column {}", argument(&format!("{role}={header}")))
}

/// The flag that derives a role from a condition on a column.
pub(crate) fn derive_flag(role: Role, header: &str, condition: &str) -> String {
    format!("--derive {}", argument(&format!("{role}={} {condition}", identifier(header))))
}

/// A header as SQL names it.
fn identifier(header: &str) -> String {
    let keywords = [
        "and", "between", "case", "date", "default", "else", "end", "false", "in", "interval", "is", "like",
        "not", "null", "or", "then", "true", "user", "when",
    ];
    let is_plain = header.starts_with(|c: char| c.is_ascii_alphabetic())
        && header.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !is_among(header.as_bytes(), &keywords);
    if is_plain { header.to_owned() } else { format!("\"{}\"", header.replace('"', "\"\"")) }
}

/// Text as one argument of a shell.
fn argument(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "_=.-".contains(c)) {
        return text.to_owned();
    }
    let text = text.replace(char::is_control, " ");
    format!(
        "\"{}\"",
        ["\\", "\"", "$", "`"].iter().fold(text, |text, mark| text.replace(mark, &format!("\\{mark}")))
    )
}
