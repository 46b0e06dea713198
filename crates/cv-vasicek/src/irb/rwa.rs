//! A portfolio's risk-weighted assets, and how they answer to higher PDs.

use std::collections::BTreeMap;
use std::fmt;

use cv_core::moments::{self, Sum};
use cv_core::{Error, Probability, Result, check, show, solve};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Exposure, Irb};

/// A portfolio's risk-weighted assets.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rwa {
    /// Σ risk weight × exposure.
    pub rwa: f64,
    /// Σ exposure.
    pub exposure: f64,
    /// Σ floored PD × LGD × exposure, with the ELBE for exposures in default.
    pub expected_loss: f64,
    /// The same by class, in order of name.
    pub by_class: Vec<ClassRwa>,
    /// How many PDs the floor raised.
    pub pds_floored: u64,
    /// How many maturities were raised to the floor or cut to five years.
    pub maturities_bounded: u64,
    /// The options used.
    pub options: Irb,
}

/// One asset class's part of an [`Rwa`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ClassRwa {
    /// The class's [name](crate::AssetClass::name).
    pub class: String,
    /// Its number of exposures.
    pub count: u64,
    /// Their risk-weighted assets.
    pub rwa: f64,
    /// Their sum.
    pub exposure: f64,
    /// Their expected loss.
    pub expected_loss: f64,
}

/// The risk-weighted assets when every PD is multiplied.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RwaChange {
    /// The multiplier.
    pub multiplier: f64,
    /// The risk-weighted assets under it.
    pub rwa: f64,
    /// Their relative change: 0.05 is a rise of 5%.
    pub change: f64,
}

impl Irb {
    /// The risk-weighted assets of a portfolio, in all and by class.
    ///
    /// # Errors
    /// If there are no exposures, or one fails [`Self::risk_weight`]; the error gives its index.
    ///
    /// ```
    /// use cv_vasicek::{AssetClass, Exposure, Irb};
    ///
    /// let home = Exposure::new(AssetClass::ResidentialMortgage, cv_core::Probability::new(0.01)?, 0.45, 100.0)?;
    /// assert!((Irb::new().rwa(&[home, home])?.rwa - 112.80).abs() < 0.01);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn rwa(&self, exposures: &[Exposure]) -> Result<Rwa> {
        let mut classes = BTreeMap::<&str, (u64, [Sum; 3])>::new();
        for (exposure, weighted) in exposures.iter().zip(self.weighted(exposures, 1.0)?) {
            let loss_rate = exposure.elbe.unwrap_or(self.pd_of(exposure) * exposure.lgd);
            let (count, [rwa, amount, loss]) = classes.entry(exposure.class.name()).or_default();
            *count += 1;
            rwa.add(weighted);
            amount.add(exposure.amount);
            loss.add(loss_rate * exposure.amount);
        }
        let by_class: Vec<ClassRwa> = classes
            .into_iter()
            .map(|(class, (count, sums))| {
                let [rwa, exposure, expected_loss] = sums.map(Sum::total);
                ClassRwa { class: class.to_owned(), count, rwa, exposure, expected_loss }
            })
            .collect();
        let total =
            |part: fn(&ClassRwa) -> f64| check::computed("the RWA", moments::sum(by_class.iter().map(part)));
        Ok(Rwa {
            rwa: total(|class| class.rwa)?,
            exposure: total(|class| class.exposure)?,
            expected_loss: total(|class| class.expected_loss)?,
            pds_floored: exposures.iter().filter(|e| self.pd_of(e) != e.pd.get()).count() as u64,
            maturities_bounded: exposures.iter().filter(|e| self.maturity_of(e) != e.maturity).count() as u64,
            options: *self,
            by_class,
        })
    }

    /// The risk-weighted assets under each multiplier of the performing PDs (Djurovic 2025, §9.11).
    ///
    /// A multiplied PD stops at 1. The curve can fall: above a PD of about 30%, expected loss
    /// takes the place of unexpected loss.
    ///
    /// # Errors
    /// As [`Self::rwa`], if a multiplier is not finite and above 0, or if the RWA start at 0.
    ///
    /// ```
    /// use cv_vasicek::{AssetClass, Exposure, Irb};
    ///
    /// let book = [Exposure::new(AssetClass::ResidentialMortgage, cv_core::Probability::new(0.01)?, 0.45, 100.0)?];
    /// let doubled = Irb::new().rwa_by_multiplier(&book, &[2.0])?[0];
    /// assert!((doubled.change - 0.559).abs() < 0.001);
    /// assert!((Irb::new().multiplier_for_change(&book, doubled.change)? - 2.0).abs() < 1e-9);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn rwa_by_multiplier(&self, exposures: &[Exposure], multipliers: &[f64]) -> Result<Vec<RwaChange>> {
        check::all("multipliers", multipliers, |m| m > 0.0 && m.is_finite(), "finite and above 0")?;
        let initial = self.initial(exposures)?;
        let point = |&multiplier: &f64| {
            let rwa = self.total(exposures, multiplier)?;
            Ok(RwaChange { multiplier, rwa, change: check::computed("the change", rwa / initial - 1.0)? })
        };
        multipliers.iter().map(point).collect()
    }

    /// The first multiplier of the PDs at which the risk-weighted assets have risen by `change`.
    ///
    /// # Errors
    /// As [`Self::rwa_by_multiplier`], if `change` is not above 0, or if no multiplier up to 1,000
    /// reaches it.
    pub fn multiplier_for_change(&self, exposures: &[Exposure], change: f64) -> Result<f64> {
        const STEP: f64 = 1.05;
        let target = self.initial(exposures)? * (1.0 + check::positive("change", change)?);
        let gap = |multiplier: f64| Ok(self.total(exposures, multiplier)? - target);
        let mut low = 1.0;
        while low < 1000.0 {
            if gap(low * STEP)? >= 0.0 {
                return solve::root(gap, low, low * STEP, 1e-12);
            }
            low *= STEP;
        }
        Err(Error::undefined("the PD multiplier", "none up to 1,000 raises the RWA that far"))
    }

    fn initial(&self, exposures: &[Exposure]) -> Result<f64> {
        let rwa = self.total(exposures, 1.0)?;
        if rwa > 0.0 { Ok(rwa) } else { Err(Error::undefined("the change in RWA", "they start at 0")) }
    }

    fn total(&self, exposures: &[Exposure], multiplier: f64) -> Result<f64> {
        check::computed("the RWA", moments::sum(self.weighted(exposures, multiplier)?))
    }

    fn weighted(&self, exposures: &[Exposure], multiplier: f64) -> Result<Vec<f64>> {
        check::at_least("exposures", exposures.len(), 1)?;
        let weigh = |exposure: &Exposure| {
            let pd = exposure.pd.get();
            let pd = Probability::new(if pd < 1.0 { (pd * multiplier).min(1.0) } else { pd })?;
            Ok(self.risk_weight(&Exposure { pd, ..*exposure })? * exposure.amount)
        };
        let weighted: Vec<f64> =
            exposures.par_iter().with_min_len(1024).map(|e| weigh(e).unwrap_or(f64::NAN)).collect();
        // Weighing the first failure again names the same row on any number of threads.
        if let Some(i) = weighted.iter().position(|rwa| rwa.is_nan()) {
            weigh(&exposures[i]).map_err(|error| match error {
                Error::OutOfRange { argument, value, expected, .. } => {
                    Error::OutOfRange { argument, index: Some(i), value, expected }
                }
                error => error,
            })?;
        }
        Ok(weighted)
    }
}

impl fmt::Display for Rwa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "RWA {} on an exposure of {} ({})",
            show::number(self.rwa),
            show::number(self.exposure),
            self.options
        )?;
        self.by_class.iter().try_for_each(|class| write!(f, "\n  {class}"))
    }
}

impl fmt::Display for ClassRwa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: RWA {} on {}", self.class, show::number(self.rwa), show::number(self.exposure))
    }
}

impl fmt::Display for RwaChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (multiplier, rwa) = (show::number(self.multiplier), show::number(self.rwa));
        write!(f, "PDs × {multiplier}: RWA {rwa}, a change of {}", show::percent(self.change))
    }
}
