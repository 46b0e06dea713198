//! Finds the loan behind a method's complaint about a panel, so that the error can name it.

/// The first two rows of one id, in the order of `times`, of which `is_faulty` holds.
pub(crate) fn faulty_pair(
    ids: &[u64],
    times: &[u32],
    is_faulty: &dyn Fn(usize, usize) -> bool,
) -> Option<[usize; 2]> {
    let mut rows: Vec<usize> = (0..ids.len()).collect();
    rows.sort_by_key(|&row| (ids[row], times[row]));
    let pairs = rows.windows(2).map(|pair| [pair[0], pair[1]]);
    pairs.filter(|&[a, b]| ids[a] == ids[b] && is_faulty(a, b)).min_by_key(|pair| pair[1])
}
