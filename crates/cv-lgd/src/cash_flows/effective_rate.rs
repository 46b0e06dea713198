//! The effective interest rate.

use cv_core::ranks::Order;
use cv_core::{Error, Result, moments, solve};

use super::discount::check_flows;
use crate::sample::check_moderate;

const NAME: &str = "the effective interest rate";
/// The largest |ln(1 + rate)| that is searched.
const MAX_FORCE: f64 = 30.0;

/// The rate per period at which the flows have a net present value of 0 (Djurovic 2025, §6.2).
///
/// The rate may be 0 or negative. Flows may change sign more than once, as with a second drawdown,
/// provided that the balance at the rate found never does: no other rate then exists.
///
/// # Errors
/// If a time is not from 0 to 10⁵⁰ or an amount not from −10⁵⁰ to 10⁵⁰, the flows do not have one
/// certain rate, or 1 + rate is not between e⁻³⁰ and e³⁰.
///
/// ```
/// use cv_lgd::cash_flows::effective_interest_rate;
///
/// assert!((effective_interest_rate(&[0.0, 2.0], &[-100.0, 81.0])? + 0.1).abs() < 1e-15);
/// // Both 10% and 20% would do.
/// assert!(effective_interest_rate(&[0.0, 1.0, 2.0], &[-100.0, 230.0, -132.0]).is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn effective_interest_rate(times: &[f64], amounts: &[f64]) -> Result<f64> {
    check_flows(times, amounts)?;
    check_moderate("times", times)?;
    check_moderate("amounts", amounts)?;
    let net =
        |rows: &[u32]| (times[rows[0] as usize], moments::sum(rows.iter().map(|&i| amounts[i as usize])));
    let flows: Vec<(f64, f64)> =
        Order::new("times", times)?.groups().map(net).filter(|flow| flow.1 != 0.0).collect();
    let (first, last) = match flows[..] {
        [first, .., last] if first.1.signum() != last.1.signum() => (first, last),
        _ => return Err(Error::undefined(NAME, "the first and last net flows must have opposite signs")),
    };
    // Values at the date that keeps every factor at most 1, signed so that the first is negative.
    let values = |force: f64| {
        let date = if force < 0.0 { last.0 } else { first.0 };
        flows.iter().map(move |&(time, amount)| last.1.signum() * amount * (force * (date - time)).exp())
    };
    let value = |force| moments::sum(values(force));
    let bound = MAX_FORCE.copysign(value(0.0));
    if value(bound) * bound > 0.0 {
        return Err(Error::undefined(NAME, "the rate is too extreme for floating point"));
    }
    let force = solve::root(|force| Ok(value(force)), 0.0, bound, 1e-18)?;

    let (mut balance, turnover) = (0.0, moments::sum(values(force).map(f64::abs)));
    for value in values(force).take(flows.len() - 1) {
        balance += value;
        if balance > 1e-12 * turnover {
            return Err(Error::undefined(NAME, "the balance changes sign, so there may be several rates"));
        }
    }
    Ok(force.exp_m1())
}
