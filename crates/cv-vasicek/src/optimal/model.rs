//! What a portfolio model must supply to be tested.

use cv_core::simulate::Stream;
use cv_core::{Counts, Error, Result, check};

/// The distribution of one period's defaults.
///
/// One method suffices for exact tests on finite portfolios. [`ByPeriod`] gives each period a model of its
/// own. Periods are independent, unless [`Portfolio::joint`](crate::Portfolio::joint) shows the model all of
/// them at once.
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

    /// The model of each period, from the first, if they differ. By default there are none, and this model
    /// holds in every period.
    fn periods(&self) -> Vec<&dyn PortfolioModel> {
        Vec::new()
    }
}

/// One model for each period, as when the PDs change from year to year (Wehrspohn 2004, theorem 1).
///
/// ```
/// use cv_core::{Correlation, Probability, Result, Significance};
/// use cv_vasicek::{AssetValueModel, ByPeriod, OptimalTest, Portfolio};
///
/// let model = |pd| AssetValueModel::gaussian(&[Probability::new(pd)?], Correlation::new(0.1)?);
/// let years = |pds: [f64; 2]| ByPeriod::new(pds.into_iter().map(model).collect::<Result<_>>()?);
/// let (hypothesis, alternative) = (years([0.01, 0.03])?, years([0.02, 0.06])?);
/// let test = OptimalTest::new(&hypothesis, &alternative, &Portfolio::by_period(&[300, 200])?, Significance::default())?;
/// assert!(test.on_defaults(&[14, 25])?.test.p_value < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct ByPeriod<M>(Vec<M>);

impl<M: PortfolioModel> ByPeriod<M> {
    /// The models, from the first period's.
    ///
    /// # Errors
    /// If there is none.
    pub fn new(models: Vec<M>) -> Result<Self> {
        check::at_least("periods", models.len(), 1).map(|()| Self(models))
    }
}

impl<M: PortfolioModel> PortfolioModel for ByPeriod<M> {
    fn ln_probability(&self, _period: &[Counts]) -> Result<f64> {
        Err(Error::invalid("model", "it differs by period, so ask the model of one of its periods"))
    }

    fn periods(&self) -> Vec<&dyn PortfolioModel> {
        self.0.iter().map(|model| model as &dyn PortfolioModel).collect()
    }
}
