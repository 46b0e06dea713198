//! Splits an expression into words, names, numbers, texts and signs.

use super::fault::Fault;

/// The words that a header cannot be without quotes.
const RESERVED: [&str; 16] = [
    "AND", "BETWEEN", "CASE", "ELSE", "END", "FALSE", "ILIKE", "IN", "IS", "LIKE", "NOT", "NULL", "OR",
    "THEN", "TRUE", "WHEN",
];
/// Longer signs come before those that they start with.
const SIGNS: [&str; 17] =
    ["<=", ">=", "<>", "!=", "==", "||", "=", "<", ">", "+", "-", "*", "/", "%", "(", ")", ","];

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Token {
    /// A keyword, a function or a header.
    Word(String),
    /// A header in quotes.
    Name(String),
    Text(String),
    Number(f64),
    Sign(&'static str),
    End,
}

pub(super) fn is_reserved(word: &str) -> bool {
    RESERVED.iter().any(|reserved| reserved.eq_ignore_ascii_case(word))
}

/// A header as an expression must write it.
pub(super) fn spelled(header: &str) -> String {
    let is_bare =
        header.starts_with(starts_word) && header.chars().all(continues_word) && !is_reserved(header);
    if is_bare { header.to_owned() } else { format!("\"{}\"", header.replace('"', "\"\"")) }
}

fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// R writes a point where a header had a space.
fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

/// The tokens with the byte at which each starts. The last is [`Token::End`].
pub(super) fn split(text: &str) -> Result<Vec<(usize, Token)>, Fault> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let at = text.len() - rest.len();
        let (token, length) = next(first, rest).map_err(|reason| Fault::new(at, reason))?;
        tokens.push((at, token));
        rest = rest[length..].trim_start();
    }
    tokens.push((text.len(), Token::End));
    Ok(tokens)
}

/// The token at the start of `rest`, and its bytes.
fn next(first: char, rest: &str) -> Result<(Token, usize), String> {
    match first {
        '\'' => quoted(rest, first).map(|(text, length)| (Token::Text(text), length)),
        '"' | '`' => quoted(rest, first).map(|(name, length)| (Token::Name(name), length)),
        '0'..='9' | '.' => number(rest),
        _ if starts_word(first) => {
            let length = rest.find(|c| !continues_word(c)).unwrap_or(rest.len());
            Ok((Token::Word(rest[..length].to_owned()), length))
        }
        _ if rest.starts_with("--") => {
            Err("an expression has no comments; write two minus signs apart".into())
        }
        _ => match SIGNS.iter().find(|&sign| rest.starts_with(sign)) {
            Some(sign) => Ok((Token::Sign(sign), sign.len())),
            None => Err(match first {
                '&' => "write AND".into(),
                '|' => "write OR".into(),
                '!' | '~' => "write NOT".into(),
                '[' => "write a list in round brackets, and a header in double quotes".into(),
                '‘' | '’' | '“' | '”' => "this is a typographic quote; write a plain one".into(),
                _ => format!("{first:?} has no meaning here; a header that has it needs double quotes"),
            }),
        },
    }
}

/// A doubled quote stands for itself.
fn quoted(rest: &str, quote: char) -> Result<(String, usize), String> {
    let (mut text, mut from) = (String::new(), 1);
    loop {
        let end = from + rest[from..].find(quote).ok_or("this quote is never closed")?;
        text += &rest[from..end];
        if !rest[end + 1..].starts_with(quote) {
            return Ok((text, end + 1));
        }
        text.push(quote);
        from = end + 2;
    }
}

fn number(rest: &str) -> Result<(Token, usize), String> {
    let is_past = |&(at, c): &(usize, char)| {
        !(continues_word(c) || matches!(c, '+' | '-') && rest[..at].ends_with(['e', 'E']))
    };
    let length = rest.char_indices().find(is_past).map_or(rest.len(), |(at, _)| at);
    let digits = &rest[..length];
    // SQL would subtract, and the filter would silently keep the wrong rows.
    let parts: Vec<&str> = rest
        .split(|c: char| !c.is_ascii_digit() && !"-/".contains(c))
        .take(1)
        .flat_map(|run| run.split(['-', '/']))
        .collect();
    let lengths: Vec<usize> = parts.iter().map(|part| part.len()).collect();
    let is_date = matches!(lengths[..], [4, 1 | 2, 1 | 2] | [1 | 2, 1 | 2, 4])
        || lengths == [4, 2] && rest[4..].starts_with('-');
    if is_date || digits.matches('.').count() == 2 {
        return Err("write a date in single quotes, as '2024-03-31'".into());
    }
    match digits.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok((Token::Number(value), length)),
        Ok(_) => Err("this number is too large".into()),
        Err(_) => Err(format!("{digits} is no number; text needs single quotes, and a header double quotes")),
    }
}
