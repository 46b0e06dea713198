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

/// Implied market LGD: the loss that a bond's credit spread prices in, over its chance of default
/// (Basel Committee 2005, §IV, Table 9).
///
/// The paper names no pricing model. This is the plainest: a zero-coupon bond that recovers at maturity, so
/// that 1 − e^(−spread·years) = LGD·(1 − (1 − PD)^years), with a continuous spread and a yearly PD. The PD
/// should be the risk-neutral one. With a historical PD the premia for risk and liquidity count as loss,
/// and the result can exceed 1.
///
/// # Errors
/// Unless `spread` is at least 0, and `pd` and `years` above 0, all finite.
///
/// ```
/// let lgd = cv_lgd::cash_flows::implied_market_lgd(-(0.99_f64.ln()), cv_core::Probability::new(0.025)?, 1.0)?;
/// assert!((lgd - 0.4).abs() < 1e-13);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn implied_market_lgd(spread: f64, pd: Probability, years: f64) -> Result<f64> {
    let (spread, years) = (check::non_negative("spread", spread)?, check::positive("years", years)?);
    let ln_survival = years * (-check::positive("pd", pd.get())?).ln_1p();
    check::computed("the implied market LGD", (-spread * years).exp_m1() / ln_survival.exp_m1())
}

/// The share of the undrawn amount that was drawn between the reference date and default:
/// (drawn at default − drawn)/(limit − drawn).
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
