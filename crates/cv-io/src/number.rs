//! Numbers as people write them.

use crate::Decimal;
use crate::cell::decode;

/// A number, and what its spelling shows of the decimal mark.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    /// It reads the same under either mark.
    Plain(f64),
    /// It reads under this mark only.
    Shows(f64, Decimal),
    /// Like `1,234`: the first value if this mark is the decimal one, else the second.
    Either(f64, Decimal, f64),
}

/// Reads a number. A percentage moves the decimal exponent, so `2.5%` is the float of `0.025`.
pub(crate) fn parse(text: &[u8], percent: bool) -> Option<Spelling> {
    let text = decode(text);
    let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let text = bare(bracketed.unwrap_or(&text));
    let signed = text.strip_prefix(['-', '\u{2212}']).or_else(|| text.strip_suffix('-'));
    let sign = match (bracketed, signed) {
        (Some(_), Some(_)) => return None,
        (None, None) => "",
        _ => "-",
    };
    let text = bare(signed.or_else(|| text.strip_prefix('+')).unwrap_or(text));
    let (text, marked) = text.strip_suffix('%').map_or((text, false), |rest| (rest.trim_end(), true));
    let (digits, exponent) = match text.split_once(['e', 'E']) {
        Some((digits, exponent)) => (digits, Some(exponent.parse::<i16>().ok()?)),
        None => (text, None),
    };
    let shift = i32::from(exponent.unwrap_or(0)) - if percent || marked { 2 } else { 0 };
    let read = |mark: char, group: char| {
        let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
        let whole = ungrouped(whole, group).filter(|plain| plain == whole || exponent.is_none())?;
        let all_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
        let value: f64 = format!("{sign}{whole}.{fraction}e{shift}").parse().ok()?;
        (all_digits && value.is_finite()).then_some(value)
    };
    match (read('.', ','), read(',', '.')) {
        (Some(point), Some(comma)) if point == comma => Some(Spelling::Plain(point)),
        (Some(point), Some(comma)) if digits.contains('.') => {
            Some(Spelling::Either(point, Decimal::Point, comma))
        }
        (Some(point), Some(comma)) => Some(Spelling::Either(comma, Decimal::Comma, point)),
        (Some(point), None) => Some(Spelling::Shows(point, Decimal::Point)),
        (None, comma) => comma.map(|comma| Spelling::Shows(comma, Decimal::Comma)),
    }
}

fn bare(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '€' | '$' | '£' | '¥'))
}

/// The digits of a whole number whose thousands may be set apart by `group`, spaces or apostrophes.
fn ungrouped(whole: &str, group: char) -> Option<String> {
    let parts: Vec<&str> =
        whole.split([group, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}']).collect();
    let [first, rest @ ..] = &parts[..] else { return None };
    let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
    (rest.is_empty() || (leads && rest.iter().all(|part| part.len() == 3))).then(|| parts.concat())
}

/// The float of a percentage that a format stores as a number.
pub(crate) fn hundredth(value: f64) -> f64 {
    format!("{value}e-2").parse().unwrap_or(value)
}
