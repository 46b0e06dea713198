//! The vectors that columns are made of.

/// Adds a piece to a column that may grow large.
pub(super) fn append<T>(
    column: &mut Vec<T>,
    piece: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
) {
    let piece = piece.into_iter();
    if column.capacity() < column.len() + piece.len() {
        // The allocator copies a small vector when it grows, so that had better be seldom.
        let is_small = size_of_val(&column[..]) < 4 << 20;
        cv_core::pages::reserve(column, piece.len() + if is_small { 3 * column.len() } else { 0 });
    }
    column.extend(piece);
}

/// Keeps the rows for which `is_kept` is true.
pub(super) fn retain<T>(column: &mut Vec<T>, is_kept: &[bool]) {
    let mut is_kept = is_kept.iter();
    column.retain(|_| is_kept.next() == Some(&true));
}

/// A set of rows, one bit each.
#[derive(Debug, Default)]
pub(super) struct RowSet(Vec<u64>);

impl RowSet {
    #[inline]
    pub fn insert(&mut self, row: usize) {
        self.0.resize(self.0.len().max(row / 64 + 1), 0);
        self.0[row / 64] |= 1 << (row % 64);
    }

    pub fn remove(&mut self, row: usize) {
        self.0.get_mut(row / 64).into_iter().for_each(|word| *word &= !(1 << (row % 64)));
    }

    pub fn contains(&self, row: usize) -> bool {
        self.0.get(row / 64).is_some_and(|word| word >> (row % 64) & 1 == 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (0..64 * self.0.len()).filter(|&row| self.contains(row))
    }

    /// Adds the rows of a piece that follows so many rows.
    pub fn append(&mut self, later: &Self, rows: usize) {
        later.iter().for_each(|row| self.insert(rows + row));
    }

    /// The set after the rows are replaced: each new row is the old one that `rows` gives.
    pub fn gather(&self, rows: impl Iterator<Item = usize>) -> Self {
        let mut gathered = Self::default();
        if !self.0.is_empty() {
            rows.enumerate().filter(|&(_, old)| self.contains(old)).for_each(|(new, _)| gathered.insert(new));
        }
        gathered
    }

    pub fn retain(&mut self, is_kept: &[bool]) {
        *self = self.gather((0..is_kept.len()).filter(|&row| is_kept[row]));
    }
}
