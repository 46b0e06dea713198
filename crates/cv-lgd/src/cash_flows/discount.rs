//! Discount rates and present values.

use cv_core::{Error, Result, check, moments};

/// A flat discount rate, or a curve of zero-coupon rates.
#[derive(Debug, Clone, PartialEq)]
pub struct Discount {
    times: Vec<f64>,
    rates: Vec<f64>,
}

impl Discount {
    /// One rate for all times. It may be 0 or negative.
    ///
    /// # Errors
    /// Unless `rate` is finite and above −1.
    pub fn flat(rate: f64) -> Result<Self> {
        Ok(Self { times: vec![0.0], rates: vec![check_rate(rate)?] })
    }

    /// Zero-coupon rates, linear between the `times` and flat beyond them.
    ///
    /// # Errors
    /// Unless there is a point, the times rise from 0 or more, and each has a finite rate above −1.
    ///
    /// ```
    /// let curve = cv_lgd::cash_flows::Discount::curve(&[1.0, 3.0], &[0.2, 0.3])?;
    /// assert!((curve.factor(2.0)? - 0.64).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn curve(times: &[f64], rates: &[f64]) -> Result<Self> {
        check::same_length("times", times, "rates", rates)?;
        check::at_least("points on the curve", times.len(), 1)?;
        check::all_non_negative("times", times)?;
        check::all("rates", rates, is_rate, RATE)?;
        if let Some(i) = times.windows(2).position(|pair| pair[0] >= pair[1]) {
            return Err(Error::invalid("times", format!("times[{}] is not after the one before it", i + 1)));
        }
        Ok(Self { times: times.to_vec(), rates: rates.to_vec() })
    }

    /// What 1 at `time` is worth at time 0.
    ///
    /// # Errors
    /// Unless `time` is finite and at least 0, and the factor finite.
    pub fn factor(&self, time: f64) -> Result<f64> {
        check::non_negative("time", time)?;
        let next = self.times.partition_point(|&knot| knot <= time);
        let (from, to) = (next.saturating_sub(1), next.min(self.times.len() - 1));
        let along =
            if from == to { 0.0 } else { (time - self.times[from]) / (self.times[to] - self.times[from]) };
        let rate = self.rates[from] + along * (self.rates[to] - self.rates[from]);
        check::computed("the discount factor", (-time * rate.ln_1p()).exp())
    }
}

/// The sum of the `amounts`, each discounted from its time to time 0.
///
/// # Errors
/// Unless there is one finite amount for each time, and the times are finite and at least 0.
///
/// ```
/// use cv_lgd::cash_flows::{Discount, net_present_value};
///
/// let value = net_present_value(&[0.0, 2.0], &[-100.0, 242.0], &Discount::flat(0.1)?)?;
/// assert!((value - 100.0).abs() < 1e-12);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn net_present_value(times: &[f64], amounts: &[f64], discount: &Discount) -> Result<f64> {
    check_flows(times, amounts)?;
    let values = times.iter().zip(amounts).map(|(&time, amount)| Ok(amount * discount.factor(time)?));
    check::computed("the net present value", moments::sum(values.collect::<Result<Vec<_>>>()?))
}

pub(super) fn check_flows(times: &[f64], amounts: &[f64]) -> Result<()> {
    check::same_length("times", times, "amounts", amounts)?;
    check::all_non_negative("times", times)?;
    check::all_finite("amounts", amounts)
}

const RATE: &str = "finite and above -1";

fn is_rate(rate: f64) -> bool {
    rate > -1.0 && rate.is_finite()
}

pub(super) fn check_rate(rate: f64) -> Result<f64> {
    check::that("rate", rate, is_rate(rate), RATE)
}
