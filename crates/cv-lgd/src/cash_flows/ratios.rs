//! LGDs and CCFs that are one ratio each.

use cv_core::{Error, Probability, Result, check};

/// Market LGD: 1 − price/par, from the price soon after default (Basel Committee 2005, §IV).
///
/// # Errors
/// Unless `price` is at least 0 and `par` above 0, both finite.
///
/// ```
/// assert_eq!(cv_lgd::cash_flows::market_lgd(37.5, 100.0)?, 0.625);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn market_lgd(price: f64, par: f64) -> Result<f64> {
    let (price, par) = (check::non_negative("price", price)?, check::positive("par", par)?);
    check::computed("the market LGD", (par - price) / par)
}

/// Implied historical LGD: a portfolio's loss rate over its PD (Basel Committee 2005, §IV).
///
/// It is only as good as the PD, which should be weighted by exposure as the loss rate is.
///
/// # Errors
/// Unless `loss_rate` is finite and `pd` above 0.
///
/// ```
/// let pd = cv_core::Probability::new(0.04)?;
/// assert_eq!(cv_lgd::cash_flows::implied_historical_lgd(0.01, pd)?, 0.25);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn implied_historical_lgd(loss_rate: f64, pd: Probability) -> Result<f64> {
    let lgd = check::finite("loss_rate", loss_rate)? / check::positive("pd", pd.get())?;
    check::computed("the implied historical LGD", lgd)
}

/// The share of the undrawn amount that was drawn between the reference date and default:
/// (drawn at default − drawn)/(limit − drawn) (Basel Committee 2005, §V).
///
/// It is neither floored nor capped, and it is unstable for a line that was nearly drawn.
///
/// # Errors
/// If an amount is negative or not finite, or nothing was undrawn.
///
/// ```
/// use cv_lgd::cash_flows::realised_ccf;
///
/// assert_eq!(realised_ccf(1000.0, 600.0, 900.0)?, 0.75);
/// assert!(realised_ccf(1000.0, 1000.0, 1050.0).is_err());
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn realised_ccf(limit: f64, drawn: f64, drawn_at_default: f64) -> Result<f64> {
    const NAME: &str = "the realised CCF";
    check::non_negative("drawn_at_default", drawn_at_default)?;
    if !crate::rounding::exceeds(check::non_negative("limit", limit)?, check::non_negative("drawn", drawn)?) {
        return Err(Error::undefined(NAME, "nothing was undrawn, so the EAD must be tested directly"));
    }
    check::computed(NAME, (drawn_at_default - drawn) / (limit - drawn))
}
