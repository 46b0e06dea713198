//! Numbers as `Display` implementations print them.

/// `value` to four significant digits, in scientific notation only when it is extreme.
pub fn number(value: f64) -> String {
    let size = value.abs();
    if value.fract() == 0.0 && size < 1e15 {
        format!("{}", value + 0.0)
    } else if (1e-4..1e15).contains(&size) {
        let decimals = (3 - size.log10().floor() as i32).max(0) as usize;
        format!("{value:.decimals$}")
    } else {
        format!("{value:.3e}")
    }
}

/// `share` as a percentage to four significant digits, without trailing zeros.
pub fn percent(share: f64) -> String {
    let text = number(share * 100.0);
    if text.contains('.') && !text.contains('e') {
        format!("{}%", text.trim_end_matches('0').trim_end_matches('.'))
    } else {
        format!("{text}%")
    }
}

/// A count with its thousands grouped.
pub fn count(count: u64) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", self::count(count / 1000), count % 1000)
    }
}

/// "1 grade" or "1,200 grades".
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", count(number), if number == 1 { "" } else { "s" })
}
