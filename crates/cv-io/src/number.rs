//! Numbers as people write them.

use std::io::Write;

use crate::cell::decode;
use crate::options::Decimal;

pub(crate) const MARKS: [Decimal; 2] = [Decimal::Point, Decimal::Comma];
pub(crate) const OPEN: &str =
    "may have a decimal mark or a thousands separator; say which with --decimal point or comma";
pub(crate) const UNFIT: &str = "does not fit --decimal";
pub(crate) const OTHER_MARK: &str = "has another decimal mark";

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
    text.iter().any(u8::is_ascii_digit).then_some(())?;
    (!percent).then(|| simple(text)).flatten().or_else(|| spelled(text, percent))
}

/// Up to 15 digits with at most one mark. They and a power of ten are exact, so their quotient is
/// correctly rounded.
fn simple(text: &[u8]) -> Option<Spelling> {
    let (sign, text) = text.strip_prefix(b"-").map_or((1.0, text), |rest| (-1.0, rest));
    let whole = text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len());
    let fraction = text.get(whole + 1..).unwrap_or_default();
    (whole > 0 && whole + fraction.len() <= 15 && fraction.iter().all(u8::is_ascii_digit)).then_some(())?;
    let digits =
        text[..whole].iter().chain(fraction).fold(0, |sum, digit| 10 * sum + i64::from(digit - b'0'));
    let digits = sign * digits as f64;
    let mark = match text.get(whole) {
        None => return Some(Spelling::Plain(digits)),
        Some(b'.') => Decimal::Point,
        Some(b',') => Decimal::Comma,
        Some(_) => return None,
    };
    let value = digits / POWERS[fraction.len()];
    let may_group = fraction.len() == 3 && whole <= 3 && text[0] != b'0';
    Some(if may_group { Spelling::Either(value, mark, digits) } else { Spelling::Shows(value, mark) })
}

fn spelled(text: &[u8], percent: bool) -> Option<Spelling> {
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

/// The powers of ten that a float holds exactly.
const POWERS: [f64; 23] = {
    let (mut powers, mut i) = ([1.0; 23], 1);
    while i < 23 {
        (powers[i], i) = (10.0 * powers[i - 1], i + 1);
    }
    powers
};

/// The float of a percentage that a format stores as a number: its shortest digits, moved two places.
pub(crate) fn hundredth(value: f64) -> f64 {
    let digits = (value * 1e8).round();
    if digits.abs() < 1e15 && digits / 1e8 == value {
        return digits / 1e10;
    }
    let text = format!("{value:e}");
    let moved = text.split_once('e').and_then(|(digits, exponent)| {
        reread(format_args!("{digits}e{}", exponent.parse::<i32>().ok()? - 2))
    });
    moved.unwrap_or(value)
}

/// A single-precision number by its shortest digits, so that 0.025 stays 0.025.
#[cfg(any(feature = "arrow", feature = "statistical"))]
pub(crate) fn widened(single: f32) -> f64 {
    let value = f64::from(single);
    if (1e-10..1e6).contains(&value.abs()) {
        // No two numbers of six digits share a single, so the search may start at or below six.
        let magnitude = (((value.abs().to_bits() >> 52) as i32 - 1022) * 1233) >> 12;
        let first = (5 - magnitude).max(0) as usize;
        for power in &POWERS[first..first + 5] {
            let scaled = value * power;
            // Adding and taking away 1.5 × 2⁵² rounds without a call.
            let digits = scaled + 6_755_399_441_055_744.0 - 6_755_399_441_055_744.0;
            if (scaled - digits).abs() > 0.499_999 {
                break;
            }
            if (digits / power) as f32 == single {
                return digits / power;
            }
        }
    }
    if single == 0.0 { value } else { reread(format_args!("{single:e}")).unwrap_or(value) }
}

/// The float of `digits` × 10^−`scale`.
#[cfg(feature = "arrow")]
pub(crate) fn decimal(digits: i128, scale: i8) -> f64 {
    match usize::try_from(scale).ok().and_then(|scale| POWERS.get(scale)) {
        Some(power) if digits.unsigned_abs() < 1 << 53 => digits as i64 as f64 / power,
        _ => reread(format_args!("{digits}e{}", -i32::from(scale))).unwrap_or(f64::INFINITY),
    }
}

fn reread(number: std::fmt::Arguments) -> Option<f64> {
    let mut text = std::io::Cursor::new([0; 64]);
    text.write_fmt(number).ok()?;
    fast_float2::parse(&text.get_ref()[..text.position() as usize]).ok()
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(cv_testkit::seeded(3000))]

        #[test]
        fn the_short_way_reads_as_the_long_one(text in "-?[0-9]{1,9}([.,][0-9]{0,6})?") {
            prop_assert_eq!(simple(text.as_bytes()), spelled(text.as_bytes(), false));
        }

        #[test]
        fn a_stored_percentage_is_the_float_of_its_digits(text in "-?[0-9]{1,9}\\.[0-9]{1,12}") {
            let value: f64 = text.parse().unwrap();
            prop_assert_eq!(hundredth(value), format!("{value}e-2").parse::<f64>().unwrap());
        }
    }

    #[cfg(feature = "arrow")]
    #[test]
    fn a_single_is_widened_by_the_digits_that_the_standard_library_prints() {
        let powers_of_two = (0..255).map(|exponent| exponent << 23);
        for single in (0..0x7f80_0000).step_by(9973).chain(powers_of_two).map(f32::from_bits) {
            assert_eq!(widened(-single), -single.to_string().parse::<f64>().unwrap(), "{single}");
        }
    }
}
