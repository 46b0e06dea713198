//! Mapping a rating scale to a master scale by PD.

use std::fmt;

use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

use crate::bounds::mean;

/// Which master grade a PD between two master PDs goes to. A tie goes to the riskier one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Matching {
    /// The nearer by difference.
    NearestPd,
    /// The nearer by ratio, which suits a scale whose PDs grow geometrically.
    NearestLogPd,
    /// The riskier. With the upper ends of PD bands as the master PDs, this is the PD's band.
    RoundUp,
}

/// A rating scale on a master scale, and what the mapping costs.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mapping {
    /// The position, from 0, of each grade's master grade.
    pub master_grades: Vec<usize>,
    /// The obligors' mean PD on their own scale.
    pub mean_pd: f64,
    /// Their mean PD on the master scale.
    pub mapped_mean_pd: f64,
    /// The mutual information of grade and default that the scale's PDs imply, in nats.
    pub information: f64,
    /// The part of it that is lost where grades share a master grade, in nats.
    pub information_lost: f64,
    /// The rule used.
    pub matching: Matching,
}

/// Maps grades with these `pds` and `obligors` to the master grades with `master_pds`
/// (Basel Committee 2005, section VI).
///
/// The information is Σ wᵢ·KL(pᵢ ‖ p̄), with the grades' shares wᵢ and the mean PD p̄; the loss is the
/// same sum with the mean PD of the grade's master grade for p̄. Both scales must share a definition
/// of default and a horizon.
///
/// # Errors
/// If a PD is not from 0 to 1, the columns differ in length, there is no obligor, or the master PDs
/// are missing or do not rise; under [`Matching::RoundUp`], if a PD is above them all.
///
/// ```
/// use cv_ldp::{Matching, map_to_master};
///
/// let mapping = map_to_master(&[0.001, 0.002, 0.04], &[50, 30, 20], &[0.002, 0.05], Matching::NearestLogPd)?;
/// assert_eq!(mapping.master_grades, [0, 0, 1]);
/// assert!(mapping.share_lost()? < 0.01);
/// # Ok::<(), cv_core::Error>(())
/// ```
pub fn map_to_master(
    pds: &[f64],
    obligors: &[u64],
    master_pds: &[f64],
    matching: Matching,
) -> Result<Mapping> {
    check::same_length("pds", pds, "obligors", obligors)?;
    check::at_least("obligors", obligors.iter().copied().max().unwrap_or(0), 1)?;
    check::at_least("master grades", master_pds.len(), 1)?;
    check::all_probabilities("pds", pds)?;
    check::all_probabilities("master_pds", master_pds)?;
    if let Some(i) = master_pds.windows(2).position(|pair| pair[0] >= pair[1]) {
        return Err(Error::invalid("master_pds", format!("they must rise, but do not at index {}", i + 1)));
    }
    let highest = master_pds[master_pds.len() - 1];
    if matching == Matching::RoundUp {
        check::all("pds", pds, |pd| !matching.is_above(pd, highest, 1.0), "at most the highest master PD")?;
    }
    let place =
        |&pd: &f64| master_pds.windows(2).take_while(|pair| matching.is_above(pd, pair[0], pair[1])).count();
    let master_grades: Vec<usize> = pds.iter().map(place).collect();

    // For each master grade: its obligors, and their expected defaults and survivors.
    let mut sums = vec![[0.0; 3]; master_pds.len()];
    for ((&master, &pd), &count) in master_grades.iter().zip(pds).zip(obligors) {
        sums[master].iter_mut().zip([1.0, pd, 1.0 - pd]).for_each(|(sum, x)| *sum += count as f64 * x);
    }
    let all = std::array::from_fn(|i| sums.iter().map(|sum| sum[i]).sum());
    let information_against = |pool: &dyn Fn(usize) -> [f64; 3]| {
        let of_grade =
            |i: usize| if obligors[i] == 0 { 0.0 } else { divergence(pds[i], pool(master_grades[i])) };
        check::computed("the information", mean(&(0..pds.len()).map(of_grade).collect::<Vec<_>>(), obligors))
    };
    let information = information_against(&|_| all)?;
    let information_lost = information_against(&|master| sums[master])?.min(information);
    let mapped: Vec<f64> = master_grades.iter().map(|&master| master_pds[master]).collect();
    let (mean_pd, mapped_mean_pd) = (mean(pds, obligors), mean(&mapped, obligors));
    Ok(Mapping { master_grades, mean_pd, mapped_mean_pd, information, information_lost, matching })
}

/// The Kullback-Leibler divergence of a default indicator with `pd` from that of its pool.
fn divergence(pd: f64, [obligors, defaults, survivors]: [f64; 3]) -> f64 {
    // Adding q − p to each term changes nothing in sum, and makes it second order in the gap.
    let term = |p: f64, q: f64| if p == 0.0 { q } else { p * (p / q).ln() + (q - p) };
    if (pd - defaults / obligors).abs() <= ROUNDING * pd.min(1.0 - pd) {
        return 0.0;
    }
    (term(pd, defaults / obligors) + term(1.0 - pd, survivors / obligors)).max(0.0)
}

/// PDs this near, relatively, are equal: decimal PDs that tie need not do so in binary.
const ROUNDING: f64 = 1e-12;

impl Matching {
    /// Whether `pd` goes beyond the master grade with `lower`, whose neighbour has `upper`.
    fn is_above(self, pd: f64, lower: f64, upper: f64) -> bool {
        match self {
            Self::NearestPd => pd >= (lower + upper) / 2.0 * (1.0 - ROUNDING),
            Self::NearestLogPd => pd > lower && pd >= lower.sqrt() * upper.sqrt() * (1.0 - ROUNDING),
            Self::RoundUp => pd > lower * (1.0 + ROUNDING),
        }
    }
}

impl Mapping {
    /// The share of the information that is lost, from 0 to 1.
    ///
    /// # Errors
    /// [`Error::Undefined`] if all obligors have the same PD.
    pub fn share_lost(&self) -> Result<f64> {
        if self.information > 0.0 {
            return Ok(self.information_lost / self.information);
        }
        Err(Error::undefined("the share of information lost", "all obligors have the same PD"))
    }
}

impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = (show::percent(self.mean_pd), show::percent(self.mapped_mean_pd));
        let (lost, all) = (show::number(self.information_lost), show::number(self.information));
        write!(f, "mean PD {before}, mapped {after}; {lost} of {all} nats lost ({})", self.matching)
    }
}

impl fmt::Display for Matching {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NearestPd => "nearest PD",
            Self::NearestLogPd => "nearest log PD",
            Self::RoundUp => "next higher PD",
        })
    }
}
