//! Risk-based pricing, and the return lost to adverse selection.

use std::fmt;

use cv_core::dist::special::normal_pdf;
use cv_core::{Error, Grade, Probability, Result, check, moments, show, solve, threads};
use serde::{Deserialize, Serialize};

/// A bank that prices expected loss, and customers who leave when overcharged (Djurovic 2025, §7.4).
///
/// The bank sees the log-odds of each true PD with a normal error, and quotes the [spread](Self::spread)
/// for what it sees. A customer overcharged by m stays with probability e^(−elasticity·m), and
/// one who is undercharged always stays. Returns are the large-portfolio limit, by quadrature.
///
/// ```
/// let pricing = cv_mrm::Pricing::new(0.03, 0.45, 500.0)?;
/// let exact = pricing.expected_return(&[0.01, 0.05], &[60.0, 40.0], &[0.0, 0.0])?;
/// let noisy = pricing.expected_return(&[0.01, 0.05], &[60.0, 40.0], &[0.5, 0.5])?;
/// assert!((exact.value - 0.03).abs() < 1e-15 && noisy.value < 0.029 && noisy.retained < 0.8);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pricing {
    rate: f64,
    lgd: f64,
    elasticity: f64,
}

/// What a portfolio earns after adverse selection.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PortfolioReturn {
    /// The mean return on the customers who stay.
    pub value: f64,
    /// The share of customers who stay.
    pub retained: f64,
}

impl Pricing {
    /// A bank that needs the return `rate` after credit losses.
    ///
    /// # Errors
    /// Unless `rate` is above −1 and at most 10, `lgd` at least 0 and below 1, and `elasticity`
    /// from 0 to 10⁹.
    pub fn new(rate: f64, lgd: f64, elasticity: f64) -> Result<Self> {
        check::that("rate", rate, rate > -1.0 && rate <= 10.0, "above -1 and at most 10")?;
        check::that("lgd", lgd, (0.0..1.0).contains(&lgd), "at least 0 and below 1")?;
        check::that("elasticity", elasticity, (0.0..=1e9).contains(&elasticity), "from 0 to 1e9")?;
        Ok(Self { rate, lgd, elasticity })
    }

    /// The spread (1 + rate)·PD·LGD/(1 − PD·LGD), which covers the expected loss.
    ///
    /// ```
    /// let spread = cv_mrm::Pricing::new(0.0, 0.5, 0.0)?.spread(cv_core::Probability::new(0.4)?);
    /// assert_eq!(spread, 0.25);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn spread(&self, pd: Probability) -> f64 {
        let loss = pd.get() * self.lgd;
        (1.0 + self.rate) * loss / (1.0 - loss)
    }

    /// The return on groups of customers with true `pds`, sizes `weights`, and `score_errors` as
    /// the standard deviations of the bank's error in the log-odds.
    ///
    /// # Errors
    /// If the columns differ in length, a PD is outside 0 to 1, a score error outside 0 to 10, a
    /// weight is negative or not finite, or no weight is above 0.
    pub fn expected_return(
        &self,
        pds: &[f64],
        weights: &[f64],
        score_errors: &[f64],
    ) -> Result<PortfolioReturn> {
        check::same_length("pds", pds, "weights", weights)?;
        check::all_probabilities("pds", pds)?;
        check::all_non_negative("weights", weights)?;
        self.portfolio(pds, pds, weights, score_errors)
    }

    /// As [`Self::expected_return`], but with the defaults that each grade had (Djurovic 2025, §7.6).
    ///
    /// # Errors
    /// If the lengths differ, a score error is outside 0 to 10, or there are no obligors.
    ///
    /// ```
    /// let grades = cv_core::Grade::from_columns(&[100], &[60], &[0.4])?;
    /// let earned = cv_mrm::Pricing::new(0.0, 0.5, 500.0)?.realised_return(&grades, &[0.0])?;
    /// assert!((earned.value - (1.25 * 0.7 - 1.0)).abs() < 1e-15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn realised_return(&self, grades: &[Grade], score_errors: &[f64]) -> Result<PortfolioReturn> {
        let column = |of: fn(&Grade) -> f64| grades.iter().map(of).collect::<Vec<_>>();
        let rates = column(|grade| grade.counts.rate().unwrap_or(0.0));
        let obligors = column(|grade| grade.counts.obligors() as f64);
        self.portfolio(&column(|grade| grade.pd.get()), &rates, &obligors, score_errors)
    }

    fn portfolio(
        &self,
        pds: &[f64],
        rates: &[f64],
        weights: &[f64],
        errors: &[f64],
    ) -> Result<PortfolioReturn> {
        const NAME: &str = "the portfolio return";
        check::same_length("the portfolio", pds, "score_errors", errors)?;
        check::all("score_errors", errors, |error| (0.0..=10.0).contains(&error), "from 0 to 10")?;
        let total = check::computed(NAME, moments::sum(weights.iter().copied()))?;
        if total == 0.0 {
            return Err(Error::undefined(NAME, "there are no customers"));
        }
        let group = |i: usize| {
            let (staying, overcharge) = self.selection(pds[i], errors[i])?;
            let charged = staying * (self.rate + self.spread(Probability::new(pds[i])?)) + overcharge;
            let earned = charged - (staying + charged) * rates[i] * self.lgd;
            Ok([staying, earned].map(|value| value * (weights[i] / total)))
        };
        let groups = threads::map_many(pds.len(), group).into_iter().collect::<Result<Vec<_>>>()?;
        let [retained, earned] = [0, 1].map(|part| moments::sum(groups.iter().map(|group| group[part])));
        Ok(PortfolioReturn { value: check::computed(NAME, earned / retained)?, retained: retained.min(1.0) })
    }

    /// E\[stays\] and E\[stays × overcharge\] over the bank's error.
    fn selection(&self, pd: f64, error: f64) -> Result<(f64, f64)> {
        // Below this the overcharge is lost in rounding, and would underflow in the integral.
        if error * pd * (1.0 - pd) * self.lgd < 1e-100 {
            return Ok((1.0, 0.0));
        }
        // The difference of the two spreads, arranged so that nothing cancels.
        let scale = (1.0 + self.rate) * self.lgd * pd * (1.0 - pd) / (1.0 - pd * self.lgd);
        let overcharge = |z: f64| {
            let grown = (error * z).exp_m1();
            scale * grown / (1.0 - pd + pd * (1.0 - self.lgd) * (error * z).exp())
        };
        let staying = |z: f64| normal_pdf(z) * (-self.elasticity * overcharge(z).max(0.0)).exp();
        // Elastic customers leave within a narrow band above 0, so the panels shrink towards it.
        let band = (1.0 - pd * self.lgd) / (self.elasticity * scale * error);
        let mut points = vec![-10.0, -3.0, 0.0];
        let widening = std::iter::successors(Some(band.min(1.0) / 4.0), |z| Some(z * 4.0));
        points.extend(widening.take_while(|&z| z < 10.0).chain([10.0]));
        Ok((solve::integrate(staying, &points)?, solve::integrate(|z| staying(z) * overcharge(z), &points)?))
    }
}

impl fmt::Display for PortfolioReturn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "a return of {} on the {} who stay",
            show::percent(self.value),
            show::percent(self.retained)
        )
    }
}
