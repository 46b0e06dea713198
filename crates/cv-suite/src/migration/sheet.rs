//! The columns of a file of matrices: its states, and the period, the starting state and the obligors of each row.

use cv_core::table::{Column, Role, Table};
use cv_core::{Error, Result};

use crate::draft::Draft;

const PERIODS: [&str; 6] = ["period", "year", "date", "quarter", "month", "cohort"];
const OBLIGORS: [&str; 7] = ["obs", "observations", "obligors", "n", "count", "issuers", "customers"];
const STARTS: [&str; 4] = ["state", "start", "fromto", "ratings"];
const TOTALS: [&str; 2] = ["total", "sum"];

pub(super) struct Sheet<'a> {
    /// The states' names, and their columns.
    pub names: Vec<String>,
    pub cells: Vec<&'a [f64]>,
    /// Each period's name and rows, in the order of the file. Without periods, all rows under no name.
    pub periods: Vec<(String, Vec<usize>)>,
    /// Each row's starting state, as an index of `names`.
    pub starts: Vec<usize>,
    pub obligors: Option<&'a [f64]>,
}

impl<'a> Sheet<'a> {
    pub fn new(draft: &mut Draft, table: &'a Table) -> Result<Self> {
        let named = table.column(Role::From).or(table.column(Role::Grade));
        let mut starts = named.map(|column| texts(table, "", column));
        let (mut names, mut cells, mut labels, mut obligors) = (Vec::new(), Vec::new(), None, None);
        for (i, (header, column)) in table.factors().iter().enumerate() {
            let key: String = header.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
            let is = |list: &[&str]| list.contains(&key.as_str());
            match column {
                _ if is(&PERIODS) && labels.is_none() => labels = Some(texts(table, header, column)),
                _ if starts.is_none()
                    && (is(&STARTS) || names.is_empty() && i < 3 && matches!(column, Column::Labels(_))) =>
                {
                    starts = Some(texts(table, header, column));
                }
                Column::Numbers(values) if is(&OBLIGORS) && obligors.is_none() => {
                    obligors = Some(&values[..])
                }
                _ if is(&TOTALS) => draft.warn(format!("the column {header:?} is no state, and is left out")),
                Column::Numbers(values) => {
                    names.push(header.clone());
                    cells.push(&values[..]);
                }
                _ => return Err(no_form(table, &format!("the column {header:?} does not hold numbers"))),
            }
        }
        if names.len() < 2 {
            return Err(no_form(table, "it has fewer than two columns of numbers"));
        }
        let mut periods: Vec<(String, Vec<usize>)> = Vec::new();
        for row in 0..table.rows() {
            let name = labels.as_ref().map_or("", |labels| labels[row].as_str());
            if name.is_empty() && labels.is_some() {
                return Err(Error::invalid("period", format!("data row {} has none", row + 1)));
            }
            let place = periods.iter().rposition(|period| period.0 == name).unwrap_or(periods.len());
            if place == periods.len() {
                periods.push((name.to_owned(), Vec::new()));
            }
            periods[place].1.push(row);
            if periods[place].1.len() > names.len() {
                return Err(no_form(
                    table,
                    &format!("it has more rows{} than its {} columns of numbers", of(name), names.len()),
                ));
            }
        }
        let mut places = vec![0; table.rows()];
        for (place, &row) in periods.iter().flat_map(|period| period.1.iter().enumerate()) {
            let find = |start: &String| {
                let unknown = || {
                    no_form(
                        table,
                        &format!("data row {} starts in {start:?}, which no column is called", row + 1),
                    )
                };
                names.iter().position(|name| name == start).ok_or_else(unknown)
            };
            places[row] = starts.as_ref().map_or(Ok(place), |starts| find(&starts[row]))?;
        }
        if starts.is_none() {
            draft.warn(
                "no column names the rows' starting states, so they are taken to run as the columns do",
            );
        }
        Ok(Self { names, cells, periods, starts: places, obligors })
    }

    /// The row in words, such as "the row of BB in the period 2020".
    pub fn row_name(&self, row: usize, period: &str) -> String {
        format!("the row of {}{}", self.names[self.starts[row]], of(period))
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = f64> {
        self.cells.iter().map(move |column| column[row])
    }
}

pub(super) fn of(period: &str) -> String {
    if period.is_empty() { String::new() } else { format!(" in the period {period}") }
}

/// A column's cells as the file spelt them.
fn texts(table: &Table, header: &str, column: &Column) -> Vec<String> {
    let word =
        |row: usize| table.words(header).map(|words| words.names()[usize::from(words.codes()[row])].clone());
    let text = |row: usize| match column {
        Column::Labels(labels) => labels.names()[usize::from(labels.codes()[row])].clone(),
        Column::Numbers(values) if !values[row].is_nan() => values[row].to_string(),
        _ => word(row).unwrap_or_default(),
    };
    (0..table.rows()).map(text).collect()
}

/// Any file that is neither records nor pairs arrives here, so the error names those forms too.
fn no_form(table: &Table, cause: &str) -> Error {
    let reason = format!(
        "{} is no matrix, as {cause}. Rating records need the columns id, period and grade, and pairs need from and to; name them with --column ROLE=NAME",
        table.source.path
    );
    Error::invalid("columns", reason)
}
