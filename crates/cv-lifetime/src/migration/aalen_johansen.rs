//! The Aalen-Johansen estimator of a migration matrix.

use cv_core::ranks::{Labelled, map_sorted, to_key};
use cv_core::{Error, Result};
use nalgebra::DMatrix;

use super::{Histories, TransitionMatrix};

/// Stands for the state before an entry into the observation, and after an exit from it.
const OUTSIDE: u16 = u16::MAX;

impl Histories {
    /// The migration matrix from `start` to `end`, without assuming that intensities are constant in time.
    ///
    /// It is the product, over the times of moves in (`start`, `end`], of I + ΔA, where ΔAᵢⱼ is the share of those
    /// in i just before the time that moved to j (Aalen and Johansen 1978). An obligor that is censored at a time
    /// is at risk at it, and one that enters is not. While nobody is observed in a grade, nobody leaves it.
    ///
    /// # Errors
    /// As [`Self::durations`]. [`Error::Undefined`] if no obligor is observed in the window.
    ///
    /// ```
    /// use cv_lifetime::{RatingRecords, Scale, Withdrawals};
    ///
    /// let scale = Scale::new(2, Withdrawals::Censored)?;
    /// let records = RatingRecords::new(&[7, 7, 7, 8], &[0.0, 0.5, 1.25, 0.0], &[0, 1, 2, 0], scale);
    /// let matrix = records.observed_until(2.0).histories()?.aalen_johansen(0.0, 2.0)?;
    /// assert_eq!(matrix.rows()[0], [0.5, 0.0, 0.5]);
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn aalen_johansen(&self, start: f64, end: f64) -> Result<TransitionMatrix> {
        let states = self.scale().states();
        let (mut at_risk, mut observed, mut events) = (vec![0_u64; states], vec![false; states], Vec::new());
        self.spells_within(start, end)?.for_each(|spell| {
            let state = spell.state as u16;
            observed[spell.state] |= spell.to.is_some() || spell.end > spell.start.next_up();
            if spell.start == start {
                at_risk[spell.state] += 1;
            } else {
                events.push(Labelled { key: to_key(spell.start), labels: [OUTSIDE, state] });
            }
            if spell.end < end || spell.to.is_some() {
                let to = spell.to.map_or(OUTSIDE, |to| to as u16);
                events.push(Labelled { key: to_key(spell.end), labels: [state, to] });
            }
        });
        if !observed.contains(&true) {
            return Err(Error::undefined(
                "The Aalen-Johansen matrix",
                "no obligor is observed in the window",
            ));
        }
        let mut product = Product::new(at_risk);
        if !events.is_empty() {
            let sorted = map_sorted(events.len(), 1, |i| (0, 0, events[i]), |[part]| part.to_vec());
            for part in sorted.iter().flatten() {
                part.chunk_by(|a, b| { a.key } == { b.key }).for_each(|tied| product.step(tied));
            }
        }
        let unobserved: Vec<usize> = (0..self.scale().grades()).filter(|&grade| !observed[grade]).collect();
        let matrix = DMatrix::from_vec(states, states, product.columns);
        Ok(TransitionMatrix::from_dense(&matrix, self.scale(), &unobserved))
    }
}

/// The product so far, which each time changes only in the columns that its moves touch.
struct Product {
    at_risk: Vec<u64>,
    columns: Vec<f64>,
    /// The moves of the current time by cell and by state left, and the cells that have some.
    moves: Vec<u64>,
    leaving: Vec<u64>,
    cells: Vec<(usize, usize)>,
    /// The columns of the states left, as they were before the current time, for each obligor at risk.
    portions: Vec<f64>,
}

impl Product {
    fn new(at_risk: Vec<u64>) -> Self {
        let (states, cells) = (at_risk.len(), at_risk.len().pow(2));
        let columns = (0..cells).map(|cell| f64::from(cell % (states + 1) == 0)).collect();
        let (moves, leaving, portions) = (vec![0; cells], vec![0; states], vec![0.0; cells]);
        Self { at_risk, columns, moves, leaving, cells: Vec::new(), portions }
    }

    fn step(&mut self, tied: &[Labelled]) {
        let states = self.at_risk.len();
        let column = |state: usize| state * states..(state + 1) * states;
        for labels in tied.iter().map(|event| event.labels).filter(|labels| !labels.contains(&OUTSIDE)) {
            let [from, to] = labels.map(usize::from);
            if self.moves[from * states + to] == 0 {
                self.cells.push((from, to));
            }
            self.moves[from * states + to] += 1;
            self.leaving[from] += 1;
        }
        // A fixed order of the sums makes the result independent of the order of tied events.
        self.cells.sort_unstable();
        for &(from, _) in &self.cells {
            let (left, n) = (std::mem::take(&mut self.leaving[from]), self.at_risk[from]);
            if left > 0 {
                for (cell, portion) in
                    self.columns[column(from)].iter_mut().zip(&mut self.portions[column(from)])
                {
                    *portion = *cell / n as f64;
                    *cell = *portion * (n - left) as f64;
                }
            }
        }
        for (from, to) in self.cells.drain(..) {
            let count = std::mem::take(&mut self.moves[from * states + to]) as f64;
            for (cell, portion) in self.columns[column(to)].iter_mut().zip(&self.portions[column(from)]) {
                *cell += count * portion;
            }
        }
        // The state that a move leads to is entered by an event of its own.
        for event in tied {
            match event.labels {
                [OUTSIDE, state] => self.at_risk[usize::from(state)] += 1,
                [state, _] => self.at_risk[usize::from(state)] -= 1,
            }
        }
    }
}
