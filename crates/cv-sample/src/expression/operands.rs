//! Parses what stands between operators: values, headers, brackets, calls and `CASE`.

use super::fault::Fault;
use super::literal::{Literal, Reading};
use super::node::{FUNCTIONS, Function, Interval, Node, Operator};
use super::parser::{Parse, Parser};
use super::tokens::{Token, is_reserved};

const PARTS: [(&str, Function); 4] = [
    ("YEAR", Function::Year),
    ("QUARTER", Function::Quarter),
    ("MONTH", Function::Month),
    ("DAY", Function::Day),
];
const TYPES: [(&str, Function); 10] = [
    ("DOUBLE", Function::AsNumber),
    ("FLOAT", Function::AsNumber),
    ("NUMERIC", Function::AsNumber),
    ("INTEGER", Function::Round),
    ("INT", Function::Round),
    ("BIGINT", Function::Round),
    ("VARCHAR", Function::AsText),
    ("TEXT", Function::AsText),
    ("DATE", Function::AsDate),
    ("BOOLEAN", Function::AsFlag),
];

impl Parser {
    pub fn operand(&mut self) -> Parse {
        let at = self.place();
        match self.advance() {
            Token::Number(number) => Ok(Node::Number(number)),
            Token::Text(text) => Ok(Node::Text(Literal::new(text))),
            Token::Name(header) => Ok(self.cell(header, at)),
            Token::Word(word) => self.word(word, at),
            Token::Sign("(") => self.expression().and_then(|inner| self.require(")").map(|()| inner)),
            Token::Sign("+") => self.nested(Self::operand),
            Token::Sign("-") => Ok(match self.nested(Self::operand)? {
                Node::Number(number) => Node::Number(-number),
                other => Node::Chain(Node::Number(-1.0).into(), vec![(Operator::Multiply, other)]),
            }),
            Token::Sign(_) | Token::End => Err(Fault::new(at, "a value or a header is missing")),
        }
    }

    fn word(&mut self, word: String, at: usize) -> Parse {
        match (word.to_ascii_uppercase().as_str(), self.peek()) {
            ("NULL", _) => Ok(Node::Null),
            ("TRUE", _) => Ok(Node::Flag(true)),
            ("FALSE", _) => Ok(Node::Flag(false)),
            ("CASE", _) => self.case(),
            ("DATE", Token::Text(text)) => match Reading::of(text) {
                Reading::Span(first, last) if first == last => Ok((self.advance(), Node::Date(first)).1),
                _ => Err(self.fault("this is no date such as '2024-03-31'")),
            },
            ("INTERVAL", Token::Text(_) | Token::Number(_)) => self.interval(),
            _ if is_reserved(&word) => Err(Fault::new(
                at,
                format!("a value is missing; if {word} is a header, it needs double quotes"),
            )),
            (name, Token::Sign("(")) => self.call(name, at),
            _ => Ok(self.cell(word, at)),
        }
    }

    fn case(&mut self) -> Parse {
        let mut subject = None;
        if !self.accept("WHEN") {
            subject = Some(self.expression()?.into());
            self.require("WHEN")?;
        }
        let mut branches = Vec::new();
        while branches.is_empty() || self.accept("WHEN") {
            let condition = self.expression()?;
            self.require("THEN")?;
            branches.push((condition, self.expression()?));
        }
        let otherwise = if self.accept("ELSE") { self.expression()? } else { Node::Null }.into();
        self.require("END").map(|()| Node::Case { subject, branches, otherwise })
    }

    /// `INTERVAL 3 MONTH`, `INTERVAL '3' MONTH` or `INTERVAL '3 months'`.
    fn interval(&mut self) -> Parse {
        let fault = self.fault("write a whole number of days, months or years, as INTERVAL 12 MONTH");
        let mut text = match self.advance() {
            Token::Number(count) => count.to_string(),
            Token::Text(text) => text,
            _ => return Err(fault),
        };
        if !text.contains(' ')
            && let Token::Word(unit) = self.advance()
        {
            text = format!("{text} {unit}");
        }
        let interval = text.split_once(' ').and_then(|(count, unit)| {
            let count: i32 = count.parse().ok()?;
            match unit.to_ascii_lowercase().trim_end_matches('s') {
                "day" => Some(Interval::Days(count)),
                "month" => Some(Interval::Months(count)),
                "year" => count.checked_mul(12).map(Interval::Months),
                _ => None,
            }
        });
        interval.map(Node::Interval).ok_or(fault)
    }

    fn call(&mut self, name: &str, at: usize) -> Parse {
        self.require("(")?;
        let (function, argument) = match name {
            "CAST" => {
                let argument = self.expression()?;
                self.require("AS")?;
                let function = self.choose(&TYPES);
                (
                    function.ok_or_else(|| {
                        self.fault("the types are DOUBLE, INTEGER, VARCHAR, DATE and BOOLEAN")
                    })?,
                    argument,
                )
            }
            "EXTRACT" => {
                let part = self
                    .choose(&PARTS)
                    .ok_or_else(|| self.fault("the parts are YEAR, QUARTER, MONTH and DAY"))?;
                self.require("FROM")?;
                (part, self.expression()?)
            }
            _ => return self.function(name, at),
        };
        self.require(")").map(|()| Node::Call(function, vec![argument]))
    }

    fn function(&mut self, name: &str, at: usize) -> Parse {
        let Some(&(_, function, fewest, most)) = FUNCTIONS.iter().find(|known| known.0 == name) else {
            let names: Vec<&str> = FUNCTIONS.iter().map(|known| known.0).collect();
            let reason = format!("{name} is no function, and a header with brackets needs double quotes");
            return Err(Fault::new(at, format!("{reason}; the functions are {}", names.join(", "))));
        };
        let arguments = self.list()?;
        if (fewest..=most).contains(&arguments.len()) {
            return Ok(Node::Call(function, arguments));
        }
        let wanted = if fewest == most { most.to_string() } else { format!("{fewest} or {most}") };
        Err(Fault::new(at, format!("{name} takes {wanted} in its brackets, but has {}", arguments.len())))
    }
}
