//! One overall answer to whether two samples differ.

use cv_core::Result;
use cv_core::sampling::Sampling;
use cv_core::woe::EmptyBins;

use super::psi::{PsiBin, psi_weighted};

/// A classifier that tries to tell a current sample from its reference, one binned factor at a time.
///
/// A row's score is the sum over the factors of the log ratio of its bin's shares in the two samples. The ratios
/// are fitted on half of each sample's obligors, and the other half is scored, so an AUC above ½ on those scores
/// shows that the samples differ. A change in how factors move together is seen only through their own shares.
#[derive(Debug, Clone)]
pub struct SampleClassifier<'a> {
    samples: [Sampling<'a>; 2],
    is_held_out: [Vec<bool>; 2],
    scores: [Vec<f64>; 2],
}

impl<'a> SampleClassifier<'a> {
    /// A classifier without factors. `halves` says for each row of the two samples whether it is held out.
    ///
    /// # Errors
    /// Unless there is one flag a row.
    pub fn new(samples: [&Sampling<'a>; 2], halves: [Vec<bool>; 2]) -> Result<Self> {
        samples.iter().zip(&halves).try_for_each(|(sampling, half)| sampling.check_rows("halves", half))?;
        Ok(Self {
            scores: samples.map(|sampling| vec![0.0; sampling.rows()]),
            samples: samples.map(Sampling::clone),
            is_held_out: halves,
        })
    }

    /// Adds a factor as each row's bin in the two samples. One whose fitted halves do not differ at the 20% level
    /// adds little but noise, so it serves only to break ties.
    ///
    /// # Errors
    /// Unless there is one bin a row.
    pub fn add(&mut self, bins: [&[u8]; 2]) -> Result<()> {
        let mut totals = Vec::new();
        for ((sampling, bins), is_held_out) in self.samples.iter().zip(bins).zip(&self.is_held_out) {
            sampling.check_rows("bins", bins)?;
            let bin = |row: usize| if is_held_out[row] { 256 } else { bins[row].into() };
            totals.push(sampling.totals(256, bin, |row| [sampling.copies(row), sampling.weight(row)]));
        }
        let [counts, weights] = [0, 1].map(|term| {
            [0, 1].map(|side| totals[side].iter().map(|total| total[term]).collect::<Vec<f64>>())
        });
        let sizes = counts.each_ref().map(|counts| counts.iter().sum::<f64>());
        let counts = counts.map(|counts| counts.iter().map(|&count| count as u64).collect::<Vec<_>>());
        let Ok(psi) = psi_weighted((&counts[0], &weights[0]), (&counts[1], &weights[1]), EmptyBins::Add(0.5))
        else {
            return Ok(());
        };
        let weight =
            if psi.homogeneity_test(sizes).is_ok_and(|test| test.p_value < 0.2) { 1.0 } else { 1e-6 };
        let ratio = |bin: &PsiBin| {
            if bin.contribution > 0.0 { weight * (bin.current_share / bin.reference_share).ln() } else { 0.0 }
        };
        let ratios: Vec<f64> = psi.bins.iter().map(ratio).collect();
        for (scores, bins) in self.scores.iter_mut().zip(bins) {
            scores.iter_mut().zip(bins).for_each(|(score, &bin)| *score += ratios[usize::from(bin)]);
        }
        Ok(())
    }

    /// The held-out rows of the current sample and of the reference, each with its score. A high score is like
    /// the current sample.
    pub fn held_out(&self) -> [Vec<(usize, f64)>; 2] {
        [0, 1].map(|side| {
            self.scores[side]
                .iter()
                .copied()
                .enumerate()
                .filter(|row| self.is_held_out[side][row.0])
                .collect()
        })
    }
}
