//! Walks the tree on one row, by SQL's three-valued logic.

use super::datum::{Datum, Outcome, Row};
use super::node::{Comparison, Node};

impl<'a> Row<'a> {
    #[inline]
    pub fn evaluate(self, node: &'a Node) -> Outcome<Datum<'a>> {
        Ok(match node {
            Node::Null => Datum::Null,
            Node::Number(number) => Datum::Number(*number),
            Node::Text(literal) => Datum::Literal(literal),
            Node::Cell(cell) if self.cells.is_missing(*cell) => Datum::Null,
            Node::Cell(cell) => Datum::Cell(*cell),
            _ => return self.compute(node),
        })
    }

    fn compute(self, node: &'a Node) -> Outcome<Datum<'a>> {
        match node {
            Node::Date(date) => Ok(Datum::Date(*date)),
            Node::Interval(interval) => Ok(Datum::Interval(*interval)),
            Node::Chain(first, rest) => {
                rest.iter().try_fold(self.evaluate(first)?, |so_far, (operator, next)| {
                    self.operate(&so_far, *operator, &self.evaluate(next)?)
                })
            }
            Node::Case { subject, branches, otherwise } => {
                let subject = subject.as_ref().map(|subject| self.evaluate(subject)).transpose()?;
                for (condition, value) in branches {
                    let holds = match &subject {
                        Some(subject) => {
                            self.compare(subject, Comparison::Equal, &self.evaluate(condition)?)?
                        }
                        None => self.truth(condition)?,
                    };
                    if holds == Some(true) {
                        return self.evaluate(value);
                    }
                }
                self.evaluate(otherwise)
            }
            Node::Call(function, arguments) => self.call(*function, arguments),
            condition => Ok(self.truth(condition)?.map_or(Datum::Null, Datum::Flag)),
        }
    }

    /// Whether a condition holds; none if that is unknown.
    pub fn truth(self, node: &'a Node) -> Outcome<Option<bool>> {
        let against = |subject: &Datum<'a>, comparison, other| {
            self.compare(subject, comparison, &self.evaluate(other)?)
        };
        match node {
            Node::Flag(flag) => Ok(Some(*flag)),
            Node::Not(inner) => Ok(self.truth(inner)?.map(|holds| !holds)),
            Node::All(parts) => until(false, parts.iter().map(|part| self.truth(part))),
            Node::Any(parts) => until(true, parts.iter().map(|part| self.truth(part))),
            Node::Compare(subject, comparison, other) => {
                against(&self.evaluate(subject)?, *comparison, other)
            }
            Node::In(subject, items) => {
                let subject = self.evaluate(subject)?;
                until(true, items.iter().map(|item| against(&subject, Comparison::Equal, item)))
            }
            Node::Between(parts) => {
                let (subject, ends) = (self.evaluate(&parts[0])?, [Comparison::AtLeast, Comparison::AtMost]);
                until(
                    false,
                    ends.into_iter()
                        .zip(&parts[1..])
                        .map(|(comparison, end)| against(&subject, comparison, end)),
                )
            }
            Node::Like(subject, pattern) => {
                let subject = self.evaluate(subject)?;
                Ok((!subject.is_null()).then(|| pattern.matches(&self.text(&subject))))
            }
            Node::Is(subject, None) => Ok(Some(self.evaluate(subject)?.is_null())),
            Node::Is(subject, state) => Ok(Some(self.truth(subject)? == *state)),
            value => match self.evaluate(value)? {
                Datum::Null => Ok(None),
                datum => self.flag(&datum).map(Some),
            },
        }
    }
}

/// `AND` stops at the first false and `OR` at the first true. Without one, any unknown makes it unknown.
fn until(decisive: bool, parts: impl Iterator<Item = Outcome<Option<bool>>>) -> Outcome<Option<bool>> {
    let mut result = Some(!decisive);
    for part in parts {
        match part? {
            Some(holds) if holds == decisive => return Ok(Some(decisive)),
            Some(_) => {}
            None => result = None,
        }
    }
    Ok(result)
}
