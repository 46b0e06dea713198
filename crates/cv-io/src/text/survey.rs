//! Looks ahead for risk factors with more distinct numbers than categories may have. Reading would find them too,
//! but only after it had kept each of their first cells as a label, which is slow.

use std::io::{Cursor, Read};
use std::sync::atomic::Ordering;

use cv_core::threads;

use super::cut;
use crate::columns::{NO_KEY, key_of};
use crate::error::{Error, Result};
use crate::lattice::Lattice;
use crate::limits;
use crate::options::Missing;
use crate::plan::Plan;
use crate::stream::Content;

const ROWS: usize = limits::LABELS * 3 / 2;
const MAX_BYTES: usize = 16 << 20;
/// The bits of a hash. So many places keep nearly all of those rows apart.
const BITS: u32 = 18;

/// Notes such factors in the plan. `head` is the text from the first row on, and what is read beyond it is put back.
pub(super) fn survey<'a>(
    plan: &Plan,
    delimiter: u8,
    head: &[u8],
    mut content: Content<'a>,
) -> Result<Content<'a>> {
    let slots = plan.layout.slots.iter().zip(&plan.is_continuous);
    let factors: Vec<_> = slots
        .filter(|(slot, _)| slot.kind().is_none())
        .filter_map(|(slot, flag)| Some((slot.index()?, flag)))
        .collect();
    // The cells of rows that are left out must not count, nor those that stand for a missing value.
    let all_count = plan.layout.filters.is_empty()
        && plan.settings.missing != Missing::Drop
        && !plan.markers.has_numbers();
    let Some(first) = cut(head).first().copied().filter(|_| all_count && !factors.is_empty()) else {
        return Ok(content);
    };
    let wanted = first.len() * ROWS / first.iter().filter(|&&byte| byte == b'\n').count().max(1);
    if wanted > MAX_BYTES {
        return Ok(content);
    }
    let mut text = head[..head.len().min(wanted)].to_vec();
    content.by_ref().take((wanted - text.len()) as u64).read_to_end(&mut text).map_err(Error::new)?;
    let lattices: Vec<Lattice> =
        threads::map(cut(&text), |piece| Lattice::new(piece, delimiter, plan.layout.width))
            .into_iter()
            .flatten()
            .collect();
    threads::map(factors, |(column, flag)| {
        flag.store(distinct(&lattices, column) > limits::LABELS, Ordering::Relaxed)
    });
    Ok(Box::new(Cursor::new(text.split_off(head.len().min(wanted))).chain(content)))
}

/// A lower bound on the distinct cells of a column that look like numbers.
fn distinct(lattices: &[Lattice], column: usize) -> usize {
    let mut seen = vec![0_u64; 1 << BITS >> 6];
    for lattice in lattices {
        for row in 0..lattice.rows() {
            let ((start, len), key) = (lattice.span(column, row), key_of(lattice, column, row));
            if key != NO_KEY
                && matches!(lattice.text[start..start + len], [b'-' | b'0'..=b'9', .., b'0'..=b'9'])
            {
                let folded = (key >> 64) as u64;
                let hash =
                    (folded ^ folded >> 32 ^ key as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - BITS);
                seen[hash as usize / 64] |= 1 << (hash % 64);
            }
        }
    }
    seen.iter().map(|word| word.count_ones() as usize).sum()
}
