//! Figures and lists within sentences.

use cv_report::{Finding, Unit, Verdict};

pub(crate) fn percent(share: f64) -> String {
    Unit::Percent.format(share)
}

pub(crate) fn number(value: f64) -> String {
    Unit::Number.format(value)
}

pub(crate) fn amount(value: f64) -> String {
    Unit::Amount.format(value)
}

/// "p = 0.0312" or "p < 0.0001".
pub(crate) fn p_is(p: f64) -> String {
    let figure = Unit::PValue.format(p);
    figure.strip_prefix('<').map_or_else(|| format!("p = {figure}"), |bound| format!("p < {bound}"))
}

/// "1 grade" or "3 grades".
pub(crate) fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", amount(count as f64), if count == 1 { "" } else { "s" })
}

/// " (0.265 to 0.509)", or nothing if the result has no interval.
fn interval(finding: &Finding, unit: Unit) -> String {
    let ends = finding.lower.zip(finding.upper);
    ends.map_or(String::new(), |(lower, upper)| {
        format!(" ({} to {})", unit.format(lower), unit.format(upper))
    })
}

/// A result's value and then its interval.
pub(crate) fn figure(finding: &Finding, unit: Unit) -> Option<String> {
    Some(unit.format(finding.value?) + &interval(finding, unit))
}

/// The form of a verb that agrees with so many subjects.
pub(crate) fn agreeing<'a>(subjects: usize, one: &'a str, several: &'a str) -> &'a str {
    if subjects == 1 { one } else { several }
}

/// "a, b and c", or the first three and how many more.
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [first @ .., last] if items.len() <= 4 => format!("{} and {last}", first.join(", ")),
        _ => format!("{} and {} more", items[..3].join(", "), items.len() - 3),
    }
}

/// The named test of a measure against the reference's.
pub(crate) fn fall(finding: &Finding, test: &str) -> Option<String> {
    let words = if finding.verdict > Verdict::Green { "a significant fall" } else { "no significant fall" };
    Some(format!(
        "{:+.3} against the reference: {words} ({test}, {}).",
        finding.value?,
        p_is(finding.p_value?)
    ))
}

/// "grade A" or "grades A and B".
pub(crate) fn named(noun: &str, names: &[String]) -> String {
    format!("{noun}{} {}", if names.len() > 1 { "s" } else { "" }, listed(names))
}
