//! What a portfolio model must supply to be tested.

use cv_core::simulate::Stream;
use cv_core::{Counts, Error, Result};

/// The distribution of one period's defaults. Periods are independent.
///
/// One method suffices for exact tests on finite portfolios.
///
/// ```
/// use cv_core::{Correlation, Counts, Probability, Result, Significance};
/// use cv_vasicek::{AssetValueModel, OptimalTest, Portfolio, PortfolioModel};
///
/// /// Every number of defaults is equally likely.
/// struct Uniform;
///
/// impl PortfolioModel for Uniform {
///     fn ln_probability(&self, period: &[Counts]) -> Result<f64> {
///         Ok(period.iter().map(|grade| -(grade.obligors() as f64).ln_1p()).sum())
///     }
/// }
///
/// let hypothesis = AssetValueModel::gaussian(&[Probability::new(0.01)?], Correlation::new(0.1)?)?;
/// let test = OptimalTest::new(&hypothesis, &Uniform, &Portfolio::constant(100, 3)?, Significance::default())?;
/// assert!(test.rule().power > 0.99);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub trait PortfolioModel: Sync {
    /// ln P(these numbers of defaults), with one entry for each grade; −∞ if they are impossible.
    /// Over all numbers of defaults the probabilities must sum to 1.
    ///
    /// # Errors
    /// If the model does not describe such a portfolio.
    fn ln_probability(&self, period: &[Counts]) -> Result<f64>;

    /// The log-density of Φ⁻¹(default rate) in an infinite portfolio. Only tests on
    /// [`Portfolio::infinite`](crate::Portfolio::infinite) call it, from −100 to 100.
    ///
    /// # Errors
    /// By default, always.
    fn ln_probit_density(&self, _probit: f64) -> Result<f64> {
        Err(Error::invalid("model", "it does not describe an infinite portfolio"))
    }

    /// Draws the defaults among each grade's `obligors`. Only
    /// [`OptimalTest::simulated`](crate::OptimalTest::simulated) calls it.
    ///
    /// # Errors
    /// By default, always.
    fn draw(&self, _obligors: &[u64], _stream: &mut Stream) -> Result<Vec<Counts>> {
        Err(Error::invalid("model", "it cannot be simulated"))
    }
}
