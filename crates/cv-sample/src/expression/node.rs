//! The tree of an expression. A chain of equal precedence is one node, so only brackets add depth.

use std::cmp::Ordering;

use cv_core::Date;

use super::like::Pattern;
use super::literal::Literal;

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Node {
    Null,
    Flag(bool),
    Number(f64),
    Date(Date),
    Interval(Interval),
    Text(Literal),
    /// By its place among the expression's headers.
    Cell(usize),
    Not(Box<Node>),
    All(Vec<Node>),
    Any(Vec<Node>),
    Compare(Box<Node>, Comparison, Box<Node>),
    In(Box<Node>, Vec<Node>),
    Between(Box<[Node; 3]>),
    Like(Box<Node>, Pattern),
    /// `IS NULL`, `IS TRUE` or `IS FALSE`.
    Is(Box<Node>, Option<bool>),
    Chain(Box<Node>, Vec<(Operator, Node)>),
    Case {
        subject: Option<Box<Node>>,
        branches: Vec<(Node, Node)>,
        otherwise: Box<Node>,
    },
    Call(Function, Vec<Node>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Interval {
    Days(i32),
    Months(i32),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub fn needs_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Join,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Function {
    Coalesce,
    NullIf,
    Least,
    Greatest,
    Abs,
    Round,
    Floor,
    Ceil,
    Exp,
    Ln,
    Log10,
    Sqrt,
    Power,
    Lower,
    Upper,
    Trim,
    Length,
    Left,
    Right,
    Substring,
    Replace,
    Year,
    Quarter,
    Month,
    Day,
    LastDay,
    AsNumber,
    AsText,
    AsDate,
    AsFlag,
}

/// The functions by name, with their fewest and most arguments.
pub(super) const FUNCTIONS: &[(&str, Function, usize, usize)] = &[
    ("ABS", Function::Abs, 1, 1),
    ("CEIL", Function::Ceil, 1, 1),
    ("COALESCE", Function::Coalesce, 1, usize::MAX),
    ("DAY", Function::Day, 1, 1),
    ("EXP", Function::Exp, 1, 1),
    ("FLOOR", Function::Floor, 1, 1),
    ("GREATEST", Function::Greatest, 1, usize::MAX),
    ("LAST_DAY", Function::LastDay, 1, 1),
    ("LEAST", Function::Least, 1, usize::MAX),
    ("LEFT", Function::Left, 2, 2),
    ("LENGTH", Function::Length, 1, 1),
    ("LN", Function::Ln, 1, 1),
    ("LOG10", Function::Log10, 1, 1),
    ("LOWER", Function::Lower, 1, 1),
    ("MONTH", Function::Month, 1, 1),
    ("NULLIF", Function::NullIf, 2, 2),
    ("POWER", Function::Power, 2, 2),
    ("QUARTER", Function::Quarter, 1, 1),
    ("REPLACE", Function::Replace, 3, 3),
    ("RIGHT", Function::Right, 2, 2),
    ("ROUND", Function::Round, 1, 2),
    ("SQRT", Function::Sqrt, 1, 1),
    ("SUBSTR", Function::Substring, 2, 3),
    ("SUBSTRING", Function::Substring, 2, 3),
    ("TRIM", Function::Trim, 1, 1),
    ("UPPER", Function::Upper, 1, 1),
    ("YEAR", Function::Year, 1, 1),
];
