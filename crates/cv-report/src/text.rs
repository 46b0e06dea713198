//! Figures and users' text as people see them.

/// Text with its control and reordering characters spelt out, so that a terminal or a browser
/// shows them and does not obey them.
///
/// ```
/// assert_eq!(cv_report::printable("\u{1b}[31mA"), "\\u{1b}[31mA");
/// ```
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if is_active(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

pub(crate) fn is_active(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Printable text of at most `limit` characters.
pub(crate) fn shortened(text: &str, limit: usize) -> String {
    let text = printable(text);
    if text.chars().count() <= limit { text } else { text.chars().take(limit - 1).chain(['…']).collect() }
}

pub(crate) fn percent(share: f64) -> String {
    match share.abs() {
        size if size > 1e300 => cv_core::show::number(share),
        size if size == 0.0 || size >= 1e-3 => format!("{:.2}%", 100.0 * share + 0.0),
        size if size >= 1e-5 => format!("{:.3}%", 100.0 * share),
        _ => format!("{:.1e}%", 100.0 * share),
    }
}

pub(crate) fn p_value(p: f64) -> String {
    if p < 1e-4 { "<0.0001".to_owned() } else { format!("{p:.4}") }
}

pub(crate) fn grouped(value: f64) -> String {
    if !(1000.0..1e18).contains(&value.abs()) {
        return cv_core::show::number(value);
    }
    let digits = format!("{:.0}", value.abs());
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    format!("{}{}", if value < 0.0 { "-" } else { "" }, groups.join(","))
}

/// Short printable text for HTML or SVG.
pub(crate) fn escaped(text: &str) -> String {
    xml(&shortened(text, 200))
}

/// Printable text as the content of an element or an attribute.
pub(crate) fn xml(text: &str) -> String {
    let Ok(escaped) = askama::filters::escape(text, askama::filters::Html);
    escaped.to_string()
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().map_or(String::new(), |first| first.to_uppercase().chain(chars).collect())
}

pub(crate) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    // A p-value stays on one line; `printable` has left no NUL to confuse with the glue.
    for word in printable(text).replace("p = ", "p\0=\0").replace("p < ", "p\0<\0").split(' ') {
        let word = word.replace('\0', " ");
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word),
        }
    }
    lines
}
