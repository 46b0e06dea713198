//! The two functions of a logistic likelihood as series without branches, which compile to vector instructions.

use std::f64::consts::LOG2_E;

/// e⁻ˣ for x ≥ 0. Beyond 708 it is 0, as floats then lose their digits.
#[inline(always)]
pub(super) fn decay(x: f64) -> f64 {
    // Adding this rounds to a whole number, and leaves it in the last bits.
    const ROUND: f64 = 1.5 * (1_u64 << 52) as f64;
    // ln 2 in two parts, of which the first has so few bits that its multiples are exact.
    const LN_2: [f64; 2] = [0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10];
    const INVERSE_FACTORIALS: [f64; 14] = {
        let (mut terms, mut factorial, mut k) = ([1.0; 14], 1.0, 1);
        while k < 14 {
            factorial *= k as f64;
            (terms[k], k) = (1.0 / factorial, k + 1);
        }
        terms
    };
    let rounded = ROUND - x * LOG2_E;
    let twos = rounded - ROUND;
    let rest = (-x - twos * LN_2[0]) - twos * LN_2[1];
    let power = f64::from_bits(rounded.to_bits().wrapping_add(1023) << 52);
    if x > 708.0 { 0.0 } else { power * polynomial(&INVERSE_FACTORIALS, rest) }
}

/// ln(1 + x) for x from 0 to 1, as 2·artanh(x/(2 + x)).
#[inline(always)]
pub(super) fn ln_1p(x: f64) -> f64 {
    const INVERSE_ODDS: [f64; 17] = {
        let (mut terms, mut k) = ([0.0; 17], 0);
        while k < 17 {
            (terms[k], k) = (2.0 / (2 * k + 1) as f64, k + 1);
        }
        terms
    };
    let ratio = x / (2.0 + x);
    ratio * polynomial(&INVERSE_ODDS, ratio * ratio)
}

#[inline(always)]
fn polynomial<const N: usize>(coefficients: &[f64; N], x: f64) -> f64 {
    let mut sum = coefficients[N - 1];
    for k in (0..N - 1).rev() {
        sum = sum * x + coefficients[k];
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_standard_library_in_all_but_the_last_bits() {
        let is_close = |ours: f64, theirs: f64| ours.to_bits().abs_diff(theirs.to_bits()) <= 3;
        for x in (0..=100_000).map(|i| 708.0 * (f64::from(i) / 1e5).powi(4)) {
            let odds = (-x).exp();
            assert!(is_close(decay(x), odds), "{x}");
            assert!(is_close(ln_1p(odds), odds.ln_1p()), "{odds}");
        }
        assert_eq!([decay(0.0), decay(709.0), decay(f64::INFINITY), ln_1p(0.0)], [1.0, 0.0, 0.0, 0.0]);
    }
}
