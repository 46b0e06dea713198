//! The choices that settle what a file leaves open.

/// The decimal mark. The other of the two may group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read a date such as `03/04/2024`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// 3 April.
    DayFirst,
    /// 4 March.
    MonthFirst,
}

/// What to do with a row that has an empty or `NA` cell in a column that is read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Missing {
    /// Stop, and name the first such cell and the number of such rows.
    #[default]
    Refuse,
    /// Leave the rows out, and count them.
    Drop,
}

/// What to do with a row labelled "Total".
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Totals {
    /// Stop, as it may count the other rows again.
    #[default]
    Refuse,
    /// Leave it out, and count it.
    Drop,
    /// Read it as any other row.
    Keep,
}

/// What a plain number means in a column of periods or dates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateNumbers {
    /// Days as Excel counts them: 44926 is 2022-12-31.
    Excel,
    /// Days since 1960-01-01, as SAS and Stata count them: 23010 is 2022-12-31.
    Sas,
}
