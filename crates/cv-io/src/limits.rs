//! The sizes beyond which a file is refused.

/// Bytes in one row of a text file.
pub const LINE_BYTES: usize = 1 << 20;
/// Columns, as many as a worksheet has.
pub const COLUMNS: usize = 16_384;
/// Rows.
pub const ROWS: u64 = 2_000_000_000;
/// Rows that are searched for the header.
pub const ROWS_ABOVE_HEADER: usize = 100;
/// Distinct grades, periods, segments or pools.
pub const LABELS: usize = cv_core::table::Labels::MAX_NAMES;
/// Bytes of a workbook, packed or unpacked, of a zip archive, and of any other file but text that is piped or compressed.
pub const WORKBOOK_BYTES: u64 = 2 << 30;
