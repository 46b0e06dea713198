//! The duration estimator of the generator.

use std::fmt;

use cv_core::moments::Sum;
use cv_core::{Confidence, Error, Estimate, Interval, Result, check, show};
use serde::Serialize;

use super::{Generator, Histories, Scale};
use crate::intervals::Gamma;

/// The moves between the states, and the years spent in each, from [`Histories::durations`].
///
/// The maximum-likelihood intensity is qᵢⱼ = Nᵢⱼ/Rᵢ, the moves from i to j over the time spent in i (Lando and
/// Skødeberg 2002). It assumes a homogeneous Markov chain whose every move is seen when it happens.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Durations {
    scale: Scale,
    moves: Vec<Vec<u64>>,
    years: Vec<f64>,
}

impl Histories {
    /// The moves in (`start`, `end`], and the time at risk of them. [`Self::window`] gives the widest window.
    ///
    /// # Errors
    /// Unless `start` is within ±10¹², and `end` is after it and does not pass the end of the observation.
    ///
    /// ```
    /// use cv_lifetime::{RatingRecords, Scale, Withdrawals};
    ///
    /// let scale = Scale::new(2, Withdrawals::Censored)?;
    /// let records = RatingRecords::new(&[7, 7, 7, 8], &[0.0, 0.5, 1.25, 0.0], &[0, 1, 2, 0], scale);
    /// let generator = records.observed_until(2.0).histories()?.durations(0.0, 2.0)?.generator()?;
    /// assert_eq!(generator.rows()[0], [-0.4, 0.4, 0.0]);
    /// // No obligor defaulted from grade 0, but it can do so by way of grade 1.
    /// assert!(generator.matrix(1.0)?.rows()[0][2] > 0.15);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn durations(&self, start: f64, end: f64) -> Result<Durations> {
        let states = self.scale().states();
        let (mut moves, mut years) = (vec![vec![0; states]; states], vec![Sum::default(); states]);
        // A censored spell of a single snapshot ends at the next float, and is no time at risk.
        let is_seen = |spell: &super::Spell| spell.to.is_some() || spell.end > spell.start.next_up();
        self.spells_within(start, end)?.filter(is_seen).for_each(|spell| {
            years[spell.state].add(spell.end - spell.start);
            if let Some(to) = spell.to {
                moves[spell.state][to] += 1;
            }
        });
        Ok(Durations { scale: self.scale(), moves, years: years.into_iter().map(Sum::total).collect() })
    }
}

impl Durations {
    /// The moves Nᵢⱼ, with a row and a column for each state.
    pub fn moves(&self) -> &[Vec<u64>] {
        &self.moves
    }

    /// The years Rᵢ spent in each state.
    pub fn years(&self) -> &[f64] {
        &self.years
    }

    /// The generator, in moves a year.
    ///
    /// # Errors
    /// [`Error::Undefined`] if no time was spent in any state, or an intensity overflows.
    pub fn generator(&self) -> Result<Generator> {
        const NAME: &str = "The generator";
        if self.years.iter().all(|&years| years == 0.0) {
            return Err(Error::undefined(NAME, "no obligor is observed for any length of time"));
        }
        let rate = |count: u64, years: f64| if count == 0 { 0.0 } else { count as f64 / years };
        let row = |(row, &years): (&Vec<u64>, &f64)| row.iter().map(|&count| rate(count, years)).collect();
        let unobserved = (0..self.scale.grades()).filter(|&grade| self.years[grade] == 0.0).collect();
        Generator::balanced(self.moves.iter().zip(&self.years).map(row).collect(), self.scale, unobserved)
    }

    /// One yearly intensity, with the standard error √N/R and Garwood's interval for a Poisson count.
    /// On the diagonal it is minus the intensity of leaving the state.
    ///
    /// # Errors
    /// If the cell is outside the matrix or in the row of default. [`Error::Undefined`] if no time was spent in `from`.
    pub fn intensity(&self, from: usize, to: usize, confidence: Confidence) -> Result<Estimate> {
        const NAME: &str = "Yearly intensity";
        self.scale.check_cell(from, to)?;
        let years = self.years[from];
        if years == 0.0 {
            return Err(Error::undefined(NAME, "no time was spent in the state"));
        }
        let count = if from == to { self.moves[from].iter().sum() } else { self.moves[from][to] } as f64;
        let poisson = |mean| Gamma { mean, variance: mean };
        let Interval { lower, upper, .. } = poisson(count).interval_to(poisson(count + 1.0), confidence)?;
        let (value, lower, upper) =
            if from == to { (0.0 - count, -upper, 0.0 - lower) } else { (count, lower, upper) };
        let interval = Interval::new(lower / years, check::computed(NAME, upper / years)?, confidence)?;
        Estimate::new(
            NAME,
            value / years,
            count.sqrt() / years,
            interval,
            "Poisson count, Garwood's interval",
        )
    }
}

impl fmt::Display for Durations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let moves = show::counted(self.moves.iter().flatten().sum(), "move");
        write!(f, "{moves} in {} years at risk", show::number(self.years.iter().sum()))
    }
}
