//! Numbers of up to eight bytes after their sign, read side by side with vector instructions.

use crate::window::{BATCH, ONES, Run, Window, non_digits};

/// What stands for a cell that is not that short and plain.
const OTHER: u64 = u64::MAX;

/// Appends [`Window::unscaled`] of each cell, and `empty` for an empty one, up to the first other cell.
pub(crate) fn read(mut run: Run, values: &mut Vec<f64>, empty: Option<f64>, mark: Option<u8>) {
    let (lattice, rows) = (run.lattice, run.lattice.rows());
    values.reserve(rows - run.first);
    // Each other cell leads to a new call, which must not pay for a whole batch. So batches start small.
    let (mut size, mut are_short) = (8, run.first < rows && lattice.span(run.index, run.first).1 <= 9);
    while are_short && run.first < rows {
        let (found, mut others) = (&mut [0; BATCH][..size.min(rows - run.first)], 0);
        if read_into(run, found, empty.map_or(OTHER, f64::to_bits), mark.unwrap_or(b'0')) {
            for (i, bits) in found.iter_mut().enumerate().filter(|(_, bits)| **bits == OTHER) {
                let (start, len) = lattice.span(run.index, run.first + i);
                let number = Window::new(lattice.text, start, len).and_then(|cell| cell.unscaled(mark));
                let Some(number) = number else {
                    return values.extend(found[..i].iter().map(|&bits| f64::from_bits(bits)));
                };
                (*bits, others) = (number.to_bits(), others + 1);
            }
        }
        values.extend(found.iter().map(|&bits| f64::from_bits(bits)));
        run.first += found.len();
        (are_short, size) = (others <= BATCH / 4, BATCH.min(4 * size));
    }
    // Longer numbers are quicker one at a time.
    run.read(
        values,
        empty,
        #[inline(always)]
        move |cell| cell.unscaled(mark),
    );
}

/// Fills `found`, and says whether it holds an [`OTHER`].
#[multiversion::multiversion(targets("x86_64+avx512f+avx512dq+bmi2", "x86_64+avx2+bmi2"))]
fn read_into(run: Run, found: &mut [u64], empty: u64, mark: u8) -> bool {
    // Each cell's first eight bytes after any sign, and their number with the sign above it.
    let (text, mut cells) = (run.lattice.text, [[0_u64; 2]; BATCH]);
    run.lattice.fill(
        (run.index, run.first),
        &mut cells[..found.len()],
        #[inline(always)]
        |start, len| {
            let Some(bytes) = text.get(start..start + 9) else { return Some([0, 9]) };
            let sign = usize::from(bytes[0] == b'-') & usize::from(len > 1);
            let word = bytes[sign..].first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
            Some([word, (len - sign) as u64 | (sign as u64) << 63])
        },
    );
    let (marks, mut has_other) = (ONES * u64::from(mark ^ b'0'), false);
    for (found, &[word, size]) in found.iter_mut().zip(&cells) {
        let (len, sign) = (size & !(1 << 63), size & 1 << 63);
        // The cell ends in the highest byte, and zeros come before it.
        let shift = 64_u64.wrapping_sub(8 * len) & 63;
        let values = (word ^ (ONES * 0x30)) << shift;
        let flags = non_digits(values);
        // The lowest bit of the first byte that is no digit, and the bytes before and after it.
        let unit = (flags & flags.wrapping_neg()) >> 7;
        let (before, own) = (unit.wrapping_sub(1), (unit << 8).wrapping_sub(unit));
        let after = !(before | own);
        let digits = if unit == 0 { values } else { (values & before) << 8 | values & after };
        let is_plain = (len.wrapping_sub(1) < 8)
            & (non_digits(digits) == 0)
            & ((values ^ marks) & own == 0)
            & (unit != 1 << shift)
            & (unit != 1 << 56);
        let pairs = digits.wrapping_mul(10).wrapping_add(digits >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = pairs.wrapping_mul(100).wrapping_add(pairs >> 16) & 0x0000_ffff_0000_ffff;
        let number = (fours & 0xffff_ffff) * 10_000 + (fours >> 32);
        let decimals = (after & ONES).wrapping_mul(ONES) >> 56;
        let otherwise = if len == 0 { empty } else { OTHER };
        *found = if is_plain { number | decimals << 52 | sign } else { otherwise };
        has_other |= *found == OTHER;
    }
    has_other
}

#[cfg(test)]
#[allow(clippy::unwrap_used)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::lattice::Lattice;
    use crate::window::{UNSCALED_GAP, scale};

    proptest! {
        #![proptest_config(cv_testkit::seeded(500))]

        #[test]
        fn numbers_are_those_of_the_standard_library_up_to_the_first_odd_cell(
            plain in prop::collection::vec("(-?[0-9]{1,5}(\\.[0-9]{1,4})?)?", 0..300),
            odd in "-|[0-9]{0,3}[-,/:eé ][0-9]{0,3}[.:]|-?\\.[0-9]{0,4}|[0-9]{1,7}\\.|[0-9][-,/:é][0-9]|1\\.2\\.3",
        ) {
            let text: String = plain.iter().chain([&odd]).map(|cell| format!("{cell};{:48}\n", "")).collect();
            let (lattice, mut values) = (Lattice::new(text.as_bytes(), b';', 2).unwrap(), Vec::new());
            read(Run { lattice: &lattice, index: 0, first: 0 }, &mut values, Some(UNSCALED_GAP), Some(b'.'));
            scale(&mut values);
            let expected: Vec<Option<f64>> = plain.iter().map(|cell| cell.parse().ok()).collect();
            prop_assert_eq!(Vec::from_iter(values.iter().map(|&value| Some(value).filter(|value| !value.is_nan()))), expected);
        }
    }
}
