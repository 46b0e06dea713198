//! The bias of the estimated sensitivity q, by quadrature.

use cv_core::dist::special::{normal_cdf, normal_pdf};
use cv_core::{Correlation, Error, Result, check, moments, solve};

use super::VasicekLgd;
use super::vasicek_lgd::check_factors;

/// The highest q that the correction considers.
const HIGHEST: f64 = 1.0 - 1e-9;

impl VasicekLgd {
    /// The exact mean of the q that [`Self::fit`] gives when LGDs follow this model at `factors`.
    ///
    /// It depends only on q, the number of periods T, and S = Σ(z − z̄)². The estimate is
    /// u²/(u² + W·S/T) if u > 0 and else 0, with u ~ N(√(q·S/(1 − q)), 1) and W ~ χ²(T − 2).
    ///
    /// # Errors
    /// Unless there are three factors or more, with a variance from 10⁻⁶ to 10⁶.
    ///
    /// ```
    /// use cv_core::Correlation;
    /// use cv_lgd::downturn::VasicekLgd;
    ///
    /// // With q = 0 and S = T, the estimate is half the time 0 and else Beta(½, 1), of mean ⅓.
    /// let model = VasicekLgd::new(0.6, 0.1, Correlation::ZERO)?;
    /// assert!((model.expected_sensitivity(&[-1.0, -1.0, 1.0, 1.0])? - 1.0 / 6.0).abs() < 1e-12);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn expected_sensitivity(&self, factors: &[f64]) -> Result<f64> {
        History::of(factors)?.mean_estimate(self.q.get())
    }

    /// This fit, with q replaced by the value whose [mean estimate](Self::expected_sensitivity) at
    /// `factors` is the fitted q (Djurovic 2025, §2.4).
    ///
    /// A fitted q below the mean estimate for q = 0 becomes 0.
    ///
    /// # Errors
    /// As [`Self::expected_sensitivity`], and if no q up to 1 − 10⁻⁹ has so high a mean estimate.
    ///
    /// ```
    /// let factors = [-1.0, -1.0, 1.0, 1.0];
    /// let fit = cv_lgd::downturn::VasicekLgd::fit(&factors, &[0.7, 0.3, 0.5, 0.1])?;
    /// let corrected = fit.bias_corrected(&factors)?;
    /// assert!(corrected.q < fit.q && (corrected.expected_sensitivity(&factors)? - 0.2).abs() < 1e-10);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn bias_corrected(&self, factors: &[f64]) -> Result<Self> {
        let history = History::of(factors)?;
        // The mean estimate is smooth in √q, and not in q.
        let excess = |root: f64| Ok(history.mean_estimate(root * root)? - self.q.get());
        if excess(HIGHEST.sqrt())? < 0.0 {
            return Err(Error::undefined("the bias correction", "the fitted q is too close to 1"));
        }
        let root = if excess(0.0)? >= 0.0 { 0.0 } else { solve::root(excess, 0.0, HIGHEST.sqrt(), 1e-13)? };
        Ok(Self { q: Correlation::new(root * root)?, ..*self })
    }
}

/// All that the distribution of the estimate needs of the factors.
struct History {
    periods: f64,
    squares: f64,
}

impl History {
    fn of(factors: &[f64]) -> Result<Self> {
        check_factors(factors)?;
        let (periods, variance) = (factors.len() as f64, moments::mean_and_variance(factors).1);
        check::that(
            "the variance of factors",
            variance,
            (1e-6..=1e6).contains(&variance),
            "from 1e-6 to 1e6",
        )?;
        Ok(Self { periods, squares: variance * (periods - 1.0) })
    }

    /// With 1/x = ∫ exp(−s·x) ds, the means over u and W have closed forms, which leaves one integral.
    fn mean_estimate(&self, q: f64) -> Result<f64> {
        let shift = (q * self.squares / (1.0 - q)).sqrt();
        let integrand = |ln_s: f64| {
            let s = ln_s.exp();
            let narrowing = 1.0 + 2.0 * s;
            let m = shift / narrowing.sqrt();
            let over_u = (-m * m * s).exp() * ((m * m + 1.0) * normal_cdf(m) + m * normal_pdf(m));
            let over_w =
                (-(self.periods / 2.0 - 1.0) * (2.0 * s * self.squares / self.periods).ln_1p()).exp();
            s * over_u * over_w / narrowing.powf(1.5)
        };
        let points: Vec<f64> = (-25..=15).map(|step| f64::from(4 * step)).collect();
        solve::integrate(integrand, &points)
    }
}
