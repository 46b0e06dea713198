//! From tokens to a tree, by SQL's precedence. It never goes back, so its time is linear.

use super::fault::Fault;
use super::like::Pattern;
use super::node::{Comparison, Node, Operator};
use super::tokens::{self, Token};

pub(super) const MAX_DEPTH: usize = 64;

/// The operators of each level, from the loosest.
const LEVELS: [&[(&str, Operator)]; 3] = [
    &[("||", Operator::Join)],
    &[("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("/", Operator::Divide), ("%", Operator::Remainder)],
];
const COMPARISONS: [(&str, Comparison); 8] = [
    ("=", Comparison::Equal),
    ("==", Comparison::Equal),
    ("<>", Comparison::Unequal),
    ("!=", Comparison::Unequal),
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    (">", Comparison::Greater),
    (">=", Comparison::AtLeast),
];

pub(super) type Parse<T = Node> = Result<T, Fault>;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Parsed {
    pub root: Node,
    pub headers: Vec<String>,
    /// The byte at which each header first stands.
    pub places: Vec<usize>,
}

pub(super) struct Parser {
    /// In reverse, so that the next is the last.
    tokens: Vec<(usize, Token)>,
    depth: usize,
    headers: Vec<String>,
    places: Vec<usize>,
}

pub(super) fn parse(text: &str) -> Parse<Parsed> {
    let tokens = tokens::split(text)?.into_iter().rev().collect();
    let mut parser = Parser { tokens, depth: 0, headers: Vec::new(), places: Vec::new() };
    let root = parser.expression()?;
    match parser.peek() {
        Token::End => Ok(Parsed { root, headers: parser.headers, places: parser.places }),
        Token::Word(_) => {
            Err(parser.fault("an operator is missing; a header with spaces needs double quotes"))
        }
        Token::Sign(")") => Err(parser.fault("this bracket was never opened")),
        Token::Sign(",") => Err(parser.fault("a comma stands only in a list; write a number with a point")),
        Token::Sign(_) => Err(parser.fault("comparisons cannot be chained; join them with AND")),
        _ => Err(parser.fault("an operator is missing")),
    }
}

impl Parser {
    pub fn peek(&self) -> &Token {
        self.tokens.last().map_or(&Token::End, |next| &next.1)
    }

    /// The byte at which the next token starts.
    pub fn place(&self) -> usize {
        self.tokens.last().map_or(0, |next| next.0)
    }

    pub fn advance(&mut self) -> Token {
        self.tokens.pop_if(|next| next.1 != Token::End).map_or(Token::End, |next| next.1)
    }

    pub fn fault(&self, reason: impl Into<String>) -> Fault {
        Fault::new(self.place(), reason)
    }

    /// Passes a keyword or a sign, if it is next.
    pub fn accept(&mut self, wanted: &str) -> bool {
        let is_next = match self.peek() {
            Token::Word(word) => word.eq_ignore_ascii_case(wanted),
            Token::Sign(sign) => *sign == wanted,
            _ => false,
        };
        is_next && self.advance() != Token::End
    }

    pub fn require(&mut self, wanted: &str) -> Parse<()> {
        if self.accept(wanted) { Ok(()) } else { Err(self.fault(format!("`{wanted}` is missing"))) }
    }

    /// The meaning of the next keyword or sign, if it is one of these.
    pub fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|choice| self.accept(choice.0)).map(|choice| choice.1)
    }

    pub fn cell(&mut self, header: String, at: usize) -> Node {
        Node::Cell(self.headers.iter().position(|known| *known == header).unwrap_or_else(|| {
            self.headers.push(header);
            self.places.push(at);
            self.headers.len() - 1
        }))
    }

    pub fn nested(&mut self, part: fn(&mut Self) -> Parse) -> Parse {
        if self.depth > MAX_DEPTH {
            return Err(self.fault(format!("it is nested more than the limit of {MAX_DEPTH} levels deep")));
        }
        self.depth += 1;
        let node = part(self);
        self.depth -= 1;
        node
    }

    pub fn expression(&mut self) -> Parse {
        self.nested(|parser| {
            parser.joined("OR", Node::Any, |parser| parser.joined("AND", Node::All, Self::negation))
        })
    }

    /// Expressions between commas, up to the closing bracket.
    pub fn list(&mut self) -> Parse<Vec<Node>> {
        let mut items = vec![self.expression()?];
        while self.accept(",") {
            items.push(self.expression()?);
        }
        self.require(")").map(|()| items)
    }

    fn joined(&mut self, word: &str, join: fn(Vec<Node>) -> Node, part: fn(&mut Self) -> Parse) -> Parse {
        let mut parts = vec![part(self)?];
        while self.accept(word) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn negation(&mut self) -> Parse {
        if self.accept("NOT") {
            return Ok(Node::Not(self.nested(Self::negation)?.into()));
        }
        let subject = self.predicate()?;
        if !self.accept("IS") {
            return Ok(subject);
        }
        let is_negated = self.accept("NOT");
        let state = self.choose(&[("NULL", None), ("TRUE", Some(true)), ("FALSE", Some(false))]);
        let node = Node::Is(subject.into(), state.ok_or_else(|| self.fault("IS needs NULL, TRUE or FALSE"))?);
        Ok(if is_negated { Node::Not(node.into()) } else { node })
    }

    fn predicate(&mut self) -> Parse {
        let (subject, at) = (self.chain(0)?, self.place());
        if let Some(comparison) = self.choose(&COMPARISONS) {
            return match self.chain(0)? {
                Node::Null => {
                    Err(Fault::new(at, "a comparison with NULL is never true; write IS NULL or IS NOT NULL"))
                }
                other => Ok(Node::Compare(subject.into(), comparison, other.into())),
            };
        }
        let is_negated = self.accept("NOT");
        let node = if self.accept("IN") {
            self.require("(")?;
            Node::In(subject.into(), self.list()?)
        } else if self.accept("BETWEEN") {
            let low = self.chain(0)?;
            self.require("AND")?;
            Node::Between([subject, low, self.chain(0)?].into())
        } else if self.accept("LIKE") {
            Node::Like(subject.into(), self.pattern()?)
        } else if self.accept("ILIKE") {
            Node::Like(subject.into(), self.pattern()?.ignoring_case())
        } else if is_negated {
            return Err(self.fault("IN, BETWEEN or LIKE is missing"));
        } else {
            subject
        };
        Ok(if is_negated { Node::Not(node.into()) } else { node })
    }

    fn pattern(&mut self) -> Parse<Pattern> {
        let text = self.text("LIKE needs a pattern in single quotes")?;
        if !self.accept("ESCAPE") {
            return Ok(Pattern::new(&text, None));
        }
        let (at, reason) = (self.place(), "ESCAPE needs one character in single quotes");
        let escape = self.text(reason)?.parse().map_err(|_| Fault::new(at, reason))?;
        Ok(Pattern::new(&text, Some(escape)))
    }

    fn text(&mut self, reason: &str) -> Parse<String> {
        let fault = self.fault(reason);
        if let Token::Text(text) = self.advance() { Ok(text) } else { Err(fault) }
    }

    fn chain(&mut self, level: usize) -> Parse {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let (first, mut rest) = (self.chain(level + 1)?, Vec::new());
        while let Some(operator) = self.choose(operators) {
            rest.push((operator, self.chain(level + 1)?));
        }
        Ok(if rest.is_empty() { first } else { Node::Chain(first.into(), rest) })
    }
}
