//! The randomised likelihood-ratio test.

use std::fmt;

use cv_core::dist::special::normal_quantile;
use cv_core::simulate::{Simulation, Stream};
use cv_core::{Alternative, Counts, Error, Result, Significance, TestResult, check, show};
use serde::{Deserialize, Serialize};

use super::lattice::convolve;
use super::outcomes::{Models, capped_ratio};
use super::portfolio::distinct;
use super::statistic::{Atom, FINEST_STEP, Statistic, key};
use super::{Portfolio, PortfolioModel, Rule};

/// The most powerful test of one portfolio model against another (Wehrspohn 2004, theorem 1).
///
/// It rejects if the likelihood ratio P(data | alternative)/P(data | hypothesis) exceeds k, and
/// with chance γ if it equals k. The models may differ in PDs, correlation and form at once.
///
/// The statistic is the sum of the periods' log-ratios, each held within ±30 and rounded to a fine
/// lattice. For a finite portfolio the size, the p-value and the power of that statistic are exact,
/// and [`Rule::power_lost`] bounds what the rounding costs.
///
/// ```
/// use cv_core::{Correlation, Probability, Significance};
/// use cv_vasicek::{AssetValueModel, OptimalTest, Portfolio};
///
/// let model = |pd| AssetValueModel::gaussian(&[Probability::new(pd)?], Correlation::new(0.1)?);
/// let (hypothesis, alternative) = (model(0.01)?, model(0.02)?);
/// let test = OptimalTest::new(&hypothesis, &alternative, &Portfolio::constant(500, 5)?, Significance::default())?;
/// assert!((test.rule().power - 0.540).abs() < 0.003);
/// assert_eq!(test.on_defaults(&[9, 14, 6, 21, 11])?.rejection, 1.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Clone)]
pub struct OptimalTest<'a> {
    /// Those of each period, or one pair for all.
    models: Vec<Models<'a>>,
    portfolio: Portfolio,
    statistic: Statistic,
    critical: i64,
    rule: Rule,
    simulation: Option<Simulation>,
}

/// What an [`OptimalTest`] makes of the data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Decision {
    /// The log-likelihood ratio as its statistic, and the chance under the hypothesis of one at
    /// least as high. A period that one model rules out adds ±30.
    pub test: TestResult,
    /// The chance with which to reject: 0, γ or 1.
    pub rejection: f64,
}

impl Decision {
    /// The likelihood ratio, or the largest float if it is beyond that.
    pub fn likelihood_ratio(&self) -> f64 {
        self.test.statistic.exp().min(f64::MAX)
    }
}

impl<'a> OptimalTest<'a> {
    /// Finds the rule without simulation.
    ///
    /// # Errors
    /// If a model fails or its probabilities do not sum to 1; if a period has more than 2,000,000
    /// outcomes, Π (obligors + 1); or if the models agree on an infinite portfolio.
    pub fn new(
        hypothesis: &'a dyn PortfolioModel,
        alternative: &'a dyn PortfolioModel,
        portfolio: &Portfolio,
        significance: Significance,
    ) -> Result<Self> {
        let models = Models([hypothesis, alternative]).by_period(portfolio.periods)?;
        let repeats = portfolio.periods / models.len();
        let periods: Result<Vec<_>> = match (&portfolio.obligors, &models[..]) {
            (Some(rows), [all]) => {
                distinct(rows).into_iter().map(|(row, repeats)| Ok((all.enumerate(row)?, repeats))).collect()
            }
            (Some(rows), _) => {
                models.iter().zip(rows).map(|(models, row)| Ok((models.enumerate(row)?, 1))).collect()
            }
            (None, _) => models.iter().map(|models| Ok((models.discretise()?, repeats))).collect(),
        };
        let statistic = convolve(&periods?, if portfolio.obligors.is_some() { 5e7 } else { 2e8 });
        let (critical, mut rule) = statistic.rule(portfolio.periods, significance)?;
        if portfolio.obligors.is_none() {
            if statistic.is_constant() {
                return Err(Error::undefined(
                    "the optimal test",
                    "both models give the rate the same distribution",
                ));
            }
            // The ratio is continuous, so a cut within the critical cell replaces the randomisation.
            (rule.ln_k, rule.gamma) = ((critical as f64 + 0.5 - rule.gamma) * statistic.step, 0.0);
        }
        Ok(Self { models, portfolio: portfolio.clone(), statistic, critical, rule, simulation: None })
    }

    /// Finds the rule from draws of each model, for portfolios with too many outcomes to list.
    /// The size is then α up to Monte Carlo error.
    ///
    /// # Errors
    /// If a model fails, the portfolio is infinite, or there are fewer than 1/α draws.
    ///
    /// ```
    /// use cv_core::{Correlation, Probability, Significance, simulate::Simulation};
    /// use cv_vasicek::{AssetValueModel, OptimalTest, Portfolio};
    ///
    /// let rho = Correlation::new(0.1)?;
    /// let model = |pds: [f64; 3]| AssetValueModel::gaussian(&pds.map(|pd| Probability::new(pd).unwrap()), rho);
    /// let (steep, flat) = (model([0.002, 0.01, 0.05])?, model([0.005, 0.01, 0.02])?);
    /// let portfolio = Portfolio::graded(&[[3000, 2000, 500], [3200, 1900, 450]])?;
    /// let test = OptimalTest::simulated(&steep, &flat, &portfolio, Significance::default(), Simulation::new(500, 1)?)?;
    /// assert!(test.rule().power > 0.9);
    /// assert_eq!(test.on_defaults(&[5, 19, 26, 8, 22, 21])?.rejection, 0.0);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn simulated(
        hypothesis: &'a dyn PortfolioModel,
        alternative: &'a dyn PortfolioModel,
        portfolio: &Portfolio,
        significance: Significance,
        simulation: Simulation,
    ) -> Result<Self> {
        let models = Models([hypothesis, alternative]).by_period(portfolio.periods)?;
        let rows = portfolio
            .obligors
            .as_ref()
            .ok_or_else(|| Error::invalid("portfolio", "an infinite one needs no simulation"))?;
        check::at_least("draws", simulation.draws(), significance.get().recip().ceil() as u64)?;
        let n = simulation.draws() as f64;
        // Under the hypothesis the data are one more draw, which keeps the p-value above 0.
        let share = (n + 1.0).recip();
        let mut atoms = Vec::new();
        for (model, chances) in [(0, [share, 0.0]), (1, [0.0, n.recip()])] {
            let history = |stream: &mut Stream| {
                let period = |(row, models): (&Vec<u64>, &Models)| {
                    models.ln_probabilities(&models.0[model].draw(row, stream)?)
                };
                rows.iter()
                    .zip(models.iter().cycle())
                    .map(period)
                    .map(|ln| Ok(key(capped_ratio(ln?), FINEST_STEP)))
                    .sum::<Result<i64>>()
            };
            for key in simulation.fork(model as u64).run(history) {
                atoms.push(Atom { key: key?, chances });
            }
        }
        let statistic = Statistic::new(atoms, FINEST_STEP, share);
        let (critical, mut rule) = statistic.rule(portfolio.periods, significance)?;
        // An error in the size moves the power k times as far.
        let variance = |p: f64| p * (1.0 - p) / n;
        rule.mc_error =
            Some(variance(rule.power).sqrt().hypot(rule.k() * variance(significance.get()).sqrt()).min(0.5));
        Ok(Self {
            models,
            portfolio: portfolio.clone(),
            statistic,
            critical,
            rule,
            simulation: Some(simulation),
        })
    }

    /// k, γ and the power.
    pub const fn rule(&self) -> Rule {
        self.rule
    }

    /// Tests the `defaults` of a finite portfolio: period by period, and within a period by grade.
    ///
    /// # Errors
    /// If the portfolio is infinite, `defaults` does not fit it, or both models rule out a period.
    pub fn on_defaults(&self, defaults: &[u64]) -> Result<Decision> {
        let rows = self
            .portfolio
            .obligors
            .as_ref()
            .ok_or_else(|| Error::invalid("defaults", "an infinite portfolio has rates"))?;
        check::same_length("the portfolio", &rows.concat(), "defaults", defaults)?;
        let period = |((row, defaults), models): ((&Vec<u64>, &[u64]), &Models)| {
            let grades = row.iter().zip(defaults).map(|(&n, &k)| Counts::new(n, k));
            models.ln_probabilities(&grades.collect::<Result<Vec<_>>>()?)
        };
        let lns = rows
            .iter()
            .zip(defaults.chunks(rows[0].len()))
            .zip(self.models.iter().cycle())
            .map(period)
            .collect::<Result<Vec<_>>>()?;
        let at: i64 = lns.iter().map(|&ln| key(capped_ratio(ln), self.statistic.step)).sum();
        let rejection = if at == self.critical { self.rule.gamma } else { f64::from(at > self.critical) };
        self.decision(&lns, self.statistic.tail(at, 1.0), rejection)
    }

    /// Tests the default `rates` of an infinite portfolio, one for each period.
    ///
    /// # Errors
    /// If the portfolio is finite, the number of rates differs from its periods, a rate is not above
    /// 0 and below 1, or both models rule one out.
    pub fn on_rates(&self, rates: &[f64]) -> Result<Decision> {
        if self.portfolio.obligors.is_some() {
            return Err(Error::invalid("rates", "a finite portfolio has numbers of defaults"));
        }
        check::same_length("the portfolio", &vec![(); self.portfolio.periods], "rates", rates)?;
        check::all("rates", rates, |rate| rate > 0.0 && rate < 1.0, "above 0 and below 1")?;
        let lns = rates
            .iter()
            .zip(self.models.iter().cycle())
            .map(|(&rate, models)| models.ln_densities(normal_quantile(rate)))
            .collect::<Result<Vec<_>>>()?;
        let (sum, step) = (lns.iter().map(|&ln| capped_ratio(ln)).sum::<f64>(), self.statistic.step);
        let at = key(sum, step);
        self.decision(
            &lns,
            self.statistic.tail(at, at as f64 + 0.5 - sum / step),
            f64::from(sum > self.rule.ln_k),
        )
    }

    fn decision(&self, lns: &[[f64; 2]], p_value: f64, rejection: f64) -> Result<Decision> {
        if let Some(t) = lns.iter().position(|ln| *ln == [f64::NEG_INFINITY; 2]) {
            return Err(Error::undefined(
                "the likelihood ratio",
                format!("both models rule out the period at index {t}"),
            ));
        }
        let ratio =
            |&ln: &[f64; 2]| if (ln[1] - ln[0]).is_finite() { ln[1] - ln[0] } else { capped_ratio(ln) };
        let method = match self.simulation {
            Some(simulation) => format!("log-likelihood ratio, {simulation}"),
            None => {
                format!("log-likelihood ratio, convolved in steps of {}", show::number(self.statistic.step))
            }
        };
        let mut test = TestResult::new(
            "Optimal simultaneous test",
            lns.iter().map(ratio).sum(),
            p_value,
            Alternative::Greater,
        )?
        .described("defaults follow the hypothesised model", method);
        let p = test.p_value;
        test.mc_error = self.simulation.map(|simulation| (p * (1.0 - p) / simulation.draws() as f64).sqrt());
        Ok(Decision { test, rejection })
    }
}

impl fmt::Debug for OptimalTest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OptimalTest")
            .field("portfolio", &self.portfolio)
            .field("rule", &self.rule)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n  reject with chance {}", self.test, show::number(self.rejection))
    }
}
