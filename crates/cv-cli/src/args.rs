//! The arguments that every validation takes.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use cv_core::table::Role;
use cv_io::{DateOrder, Decimal, Totals};
use cv_report::Verdict;

pub const DECIMALS: &[(&str, Decimal)] = &[("point", Decimal::Point), ("comma", Decimal::Comma)];
pub const DATE_ORDERS: &[(&str, DateOrder)] = &[("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)];
pub const TOTALS: &[(&str, Totals)] = &[("drop", Totals::Drop), ("keep", Totals::Keep)];

#[derive(Debug, Args)]
pub struct Common {
    /// CSV or TSV (gzipped too), xlsx, xls, ods, a Parquet file or folder, or - for standard input
    pub file: PathBuf,
    /// The development or an earlier sample, to compare with (pd, lgd, factors)
    #[arg(long, value_name = "FILE")]
    pub reference: Option<PathBuf>,
    /// A TOML file of columns, grade order and thresholds; `credit-validation config` prints one
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// The seed of anything simulated [default: 1]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,

    /// Give a role to a column; an empty NAME leaves the role unused
    #[arg(long, value_name = "ROLE=NAME", value_parser = assignment, help_heading = "Input")]
    pub column: Vec<(Role, String)>,
    /// The same, where the reference differs
    #[arg(long, value_name = "ROLE=NAME", value_parser = assignment, requires = "reference", help_heading = "Input")]
    pub reference_column: Vec<(Role, String)>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub sheet: Option<String>,
    /// The sheet of the reference
    #[arg(long, value_name = "NAME", requires = "reference", help_heading = "Input")]
    pub reference_sheet: Option<String>,
    /// Leave out rows with an empty or NA cell, and count them
    #[arg(long, help_heading = "Input")]
    pub drop_missing: bool,
    /// This role's column holds percentages without a % sign
    #[arg(long, value_name = "ROLE", help_heading = "Input")]
    pub percent: Vec<Role>,
    /// The decimal mark, where 1,234 leaves it open
    #[arg(long, value_name = "MARK", value_parser = one_of(DECIMALS), help_heading = "Input")]
    pub decimal: Option<Decimal>,
    /// Day or month first, where 03/04/2024 leaves it open
    #[arg(long, value_name = "ORDER", value_parser = one_of(DATE_ORDERS), help_heading = "Input")]
    pub date_order: Option<DateOrder>,
    /// What to do with a row labelled "Total"
    #[arg(long, value_name = "ACTION", value_parser = one_of(TOTALS), help_heading = "Input")]
    pub totals: Option<Totals>,
    /// The character between cells, if it is none of , ; | and tab
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = "Input")]
    pub delimiter: Option<char>,
    /// The code page, if it is none of UTF-8, UTF-16 and Windows-1252
    #[arg(long, value_name = "LABEL", help_heading = "Input")]
    pub encoding: Option<String>,

    /// Write the report as one self-contained HTML file
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub html: Option<PathBuf>,
    /// Write the report as a workbook
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub xlsx: Option<PathBuf>,
    /// Write every result as JSON; with -, print only that
    #[arg(long, value_name = "FILE|-", help_heading = "Output")]
    pub json: Option<PathBuf>,
    /// Print every table
    #[arg(long, short, help_heading = "Output")]
    pub verbose: bool,
    /// Exit with status 1 if a line of the summary is this bad
    #[arg(long, value_name = "VERDICT", value_parser = one_of(&[("amber", Verdict::Amber), ("red", Verdict::Red)]), help_heading = "Output")]
    pub fail_on: Option<Verdict>,
}

/// A parser of named choices, which help and completions list.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0))
        .try_map(move |name| choice(choices, &name))
}

pub fn choice<T: Copy>(choices: &[(&str, T)], name: &str) -> Result<T, String> {
    let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
    let found = choices.iter().find(|choice| choice.0 == name);
    found.map(|choice| choice.1).ok_or_else(|| format!("{name:?} is none of {}", names.join(", ")))
}

/// A parser of a checked number, which may be written as a percentage.
pub fn checked<T: TryFrom<f64, Error: ToString>>(text: &str) -> Result<T, String> {
    let number = text.strip_suffix('%').map_or(text.to_owned(), |percent| format!("{percent}e-2"));
    T::try_from(number.parse().map_err(|_| "it is no number")?).map_err(|error| error.to_string())
}

fn assignment(text: &str) -> Result<(Role, String), String> {
    let (role, name) = text.split_once('=').ok_or("write it as ROLE=NAME, such as default=bad")?;
    Ok((role.parse().map_err(|error: cv_core::Error| error.to_string())?, name.to_owned()))
}

fn delimiter(text: &str) -> Result<char, String> {
    if matches!(text, "tab" | "\\t") {
        Ok('\t')
    } else {
        text.parse().map_err(|_| "it must be one character".into())
    }
}
