//! Why a file could not be read, and where.

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A fault in a file, with as much of its place as is known.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}{}: {reason}", path, place(*line, column.as_deref()))]
#[non_exhaustive]
pub struct Error {
    /// The file.
    pub path: String,
    /// The line of a text file, or the row of a sheet or a Parquet file, from 1.
    pub line: Option<u64>,
    /// The column's header.
    pub column: Option<String>,
    /// What is wrong, with the value and what would settle it.
    pub reason: String,
}

impl Error {
    pub(crate) fn new(reason: impl ToString) -> Self {
        Self { path: String::new(), line: None, column: None, reason: reason.to_string() }
    }

    pub(crate) fn at(self, line: u64) -> Self {
        Self { line: self.line.or(Some(line)), ..self }
    }

    pub(crate) fn in_column(self, header: &str) -> Self {
        Self { column: Some(header.to_owned()), ..self }
    }

    /// Names the file, unless a part of it is named already.
    pub(crate) fn in_file(self, path: &str) -> Self {
        if self.path.is_empty() { Self { path: path.to_owned(), ..self } } else { self }
    }

    /// Moves the line from a piece's own numbering to the file's.
    pub(crate) fn after(self, lines: u64) -> Self {
        Self { line: self.line.map(|line| line + lines), ..self }
    }

    pub(crate) fn too_many(what: &str, limit: impl std::fmt::Display) -> Self {
        Self::new(format!("more than the limit of {limit} {what}"))
    }
}

fn place(line: Option<u64>, column: Option<&str>) -> String {
    let line = line.map(|line| format!(", line {line}")).unwrap_or_default();
    line + &column.map(|column| format!(", column {}", quote(column))).unwrap_or_default()
}

/// A user's text for a message: in quotes, escaped, and cut short.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{:?}…", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// Up to thirty of a user's texts for a message.
pub(crate) fn list(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut texts = texts.into_iter();
    let listed: Vec<String> = texts.by_ref().take(30).map(|text| quote(text.as_ref())).collect();
    match texts.count() {
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}

/// "1 row" or "2 rows".
pub(crate) fn row_count(rows: u64) -> String {
    if rows == 1 { "1 row".to_owned() } else { format!("{rows} rows") }
}

/// Runs another crate's decoder, some of which panic on a damaged file.
pub(crate) fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(decode)).unwrap_or_else(|_| {
        Err(Error::new("the file is damaged, or uses a feature of its format that is not supported"))
    })
}
