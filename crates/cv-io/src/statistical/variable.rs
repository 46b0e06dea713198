//! A column of a statistical package, where a format says what a number means.

use cv_core::Date;

use crate::cell::Cell;
use crate::error::Result;
use crate::options::DateNumbers;
use crate::period;

/// Takes a row, and returns whether to go on.
pub(super) type Visit<'a> = dyn FnMut(&[Cell]) -> Result<bool> + 'a;

pub(super) trait Dataset {
    fn variables(&self) -> &[Variable];

    /// The rows that the file says it has.
    fn rows(&self) -> u64;

    /// Visits the rows from the first. Cells outside the columns `needed` are [`UNREAD`].
    fn scan(&self, needed: &[usize], visit: &mut Visit) -> Result<()>;

    /// What the user should know of how these columns are read.
    fn warning(&self, _needed: &[usize]) -> Option<String> {
        None
    }
}

pub(super) const UNREAD: Cell = Cell::Absent("");

/// What a number counts. All times count from the start of 1960.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unit {
    Plain,
    /// A fraction that is shown as a percentage.
    Share,
    /// So many to a day.
    Time(f64),
    /// So many to a year: half-years, quarters, months or weeks.
    Parts(i64),
}

pub(super) struct Variable {
    pub name: String,
    unit: Unit,
    /// In order of their codes.
    labels: Vec<(f64, String)>,
}

impl Variable {
    pub fn new(name: &str, unit: Unit, labels: impl IntoIterator<Item = (f64, String)>) -> Self {
        let labels = labels.into_iter().map(|(code, label)| (code + 0.0, label.trim().to_owned()));
        let mut labels: Vec<(f64, String)> = labels.filter(|(_, label)| !label.is_empty()).collect();
        labels.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { name: name.trim().to_owned(), unit, labels }
    }

    pub fn has_labels(&self) -> bool {
        !self.labels.is_empty()
    }

    #[inline]
    pub fn cell(&self, number: f64) -> Cell<'_> {
        let no_date = || Cell::owned(format!("{number} in a format of dates"));
        match self.unit {
            Unit::Plain => match self.labels.binary_search_by(|label| label.0.total_cmp(&(number + 0.0))) {
                Ok(at) => Cell::Coded(&self.labels[at]),
                Err(_) => Cell::Number(number),
            },
            Unit::Share => Cell::Share(number),
            Unit::Time(per_day) => {
                period::serial(number / per_day, DateNumbers::Sas).map_or_else(no_date, Cell::Date)
            }
            Unit::Parts(parts) => part(number.floor() as i64, parts).unwrap_or_else(no_date),
        }
    }
}

/// A week is its first day.
fn part(count: i64, parts: i64) -> Option<Cell<'static>> {
    let (year, n) =
        (u32::try_from(count.div_euclid(parts).checked_add(1960)?).ok()?, count.rem_euclid(parts) + 1);
    let start = Date::new(year, 1, 1).ok()?;
    Some(match parts {
        2 => Cell::owned(format!("{year:04}H{n}")),
        4 => Cell::owned(format!("{year:04}Q{n}")),
        12 => Cell::owned(format!("{year:04}-{n:02}")),
        _ => Cell::Date(Date::from_unix_days(start.unix_days() + 7 * (n - 1)).ok()?),
    })
}

/// A string's cell. These packages mark a missing string by leaving it blank.
pub(super) fn text(cell: Cell<'_>) -> Cell<'_> {
    if cell.is_empty() { Cell::Absent("") } else { cell }
}

/// The name of the missing value with a letter, in either case, or any other mark.
pub(super) fn missing(mark: u8) -> Cell<'static> {
    const NAMES: &str = ".A.B.C.D.E.F.G.H.I.J.K.L.M.N.O.P.Q.R.S.T.U.V.W.X.Y.Z";
    Cell::Absent(match mark.to_ascii_uppercase() {
        letter @ b'A'..=b'Z' => &NAMES[2 * usize::from(letter - b'A')..][..2],
        b'_' => "._",
        _ => ".",
    })
}
