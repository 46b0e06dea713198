//! How far the population and the model have moved, or would move (Djurovic 2025, §7.1 and §7.2).

use std::fmt;
use std::str::FromStr;

use cv_core::regression::Factor;
use cv_core::sampling::Sampling;
use cv_core::table::Role;
use cv_core::{Error, Result, check};
use cv_mrm::{ModelShift, ShiftMethod, replicate};
use cv_report::Scope;
use cv_scorecard::{Bins, Values};

use super::card::Card;
use super::performance::Scored;
use super::refit::Refit;
use super::samples::Samples;
use super::{ScorecardValidation, build};
use crate::draft::{Draft, part};
use crate::groups::of_factor;
use crate::{pending, stability};

const FLAG: &str = "--transfer";
const MAX_REBUILDS: u64 = 100;

/// A change of the population: one bin of a factor grows, at the cost of another.
///
/// It is written `FACTOR:FROM:TO:GROWTH`, where a bin is named by any value in it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Transfer {
    /// The factor.
    pub factor: String,
    /// A value in the bin that loses rows.
    pub from: String,
    /// A value in the bin that gains them.
    pub to: String,
    /// The share by which that bin grows.
    pub growth: f64,
}

impl FromStr for Transfer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || {
            Error::invalid(
                FLAG,
                format!("{text:?} is not FACTOR:FROM:TO:GROWTH, such as housing:own:rent:0.4"),
            )
        };
        let [factor, from, to, growth] = text.split(':').map(str::trim).collect::<Vec<_>>()[..] else {
            return Err(malformed());
        };
        Ok(Self {
            factor: factor.into(),
            from: from.into(),
            to: to.into(),
            growth: growth.parse().map_err(|_| malformed())?,
        })
    }
}

impl fmt::Display for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}:{}", self.factor, self.from, self.to, self.growth)
    }
}

/// The scopes that have results.
#[derive(Default)]
pub(super) struct Shifts {
    pub score_bins: Vec<(String, Scope)>,
    pub dummies: Vec<(String, Scope)>,
}

pub(super) fn record(
    draft: &mut Draft,
    card: &Card,
    (samples, earlier, later): (&Samples, Option<&[f64]>, Option<&Scored>),
    refit: Option<Refit>,
    options: &ScorecardValidation,
) -> Result<Shifts> {
    let mut shifts = Shifts::default();
    if let Some((table, later)) = samples.test.as_deref().zip(later).filter(|_| samples.is_later) {
        let everyone =
            table.pending.as_ref().map(|_| Scored::new(card, &*pending::everyone(table)?, options.unseen));
        shifts.score_bins = population(draft, card, everyone.transpose()?.as_ref().unwrap_or(later), earlier);
    }
    refit.iter().for_each(|refit| refit.record(draft));
    if options.transfer.is_none() && options.rebuilds == 0 {
        return Ok(shifts);
    }
    let mut tables = [&samples.development, &samples.test].into_iter().flatten();
    let (table, defaults) =
        tables.find_map(|table| Some((table, table.flags(Role::Default)?))).ok_or_else(|| {
            Error::invalid("default", "--transfer and --rebuilds refit the model, and so need outcomes")
        })?;
    let factors = build::for_regression(card, card.factors(table)?, options);
    if let Some(transfer) = &options.transfer {
        shifts.dummies = transferred(draft, card, &factors, defaults, transfer)?;
    }
    if options.rebuilds > 0 {
        rebuilt(draft, &factors, defaults, options.rebuilds)?;
    }
    Ok(shifts)
}

/// Each factor against the counts that its bins were fitted to, and the score against the reference's.
fn population(
    draft: &mut Draft,
    card: &Card,
    Scored { factors, scores }: &Scored,
    earlier: Option<&[f64]>,
) -> Vec<(String, Scope)> {
    let (n, sampling) = (scores.len() as u64, Sampling::independent(scores.len()));
    for (factor, (name, bins)) in factors.iter().zip(card.bins()) {
        let sizes = factor.levels().iter().zip(factor.sizes());
        let current: Vec<_> = sizes.map(|(label, rows)| (label.clone(), rows, rows as f64)).collect();
        let fitted = bins
            .bins()
            .iter()
            .map(|bin| (bin.label.clone(), bin.counts.obligors(), bin.counts.obligors() as f64));
        stability::record_index(
            draft,
            "psi",
            &of_factor(name),
            n,
            stability::of_sizes(&current, &Vec::from_iter(fitted)),
        );
    }
    let Some(earlier) = earlier else { return Vec::new() };
    let psi = stability::of_values((scores, &sampling), (earlier, &Sampling::independent(earlier.len())));
    stability::record(draft, &Scope::default(), n, "score", psi)
}

fn transferred(
    draft: &mut Draft,
    card: &Card,
    factors: &[Factor],
    defaults: &[bool],
    transfer: &Transfer,
) -> Result<Vec<(String, Scope)>> {
    let (name, bins) =
        card.bins().iter().find(|own| own.0.to_lowercase() == transfer.factor.to_lowercase()).ok_or_else(
            || {
                Error::invalid(
                    FLAG,
                    format!(
                        "{:?} is none of the scorecard's factors {}",
                        transfer.factor,
                        card.factor_names().join(", ")
                    ),
                )
            },
        )?;
    let refused = |error: Error| Error::invalid(FLAG, error.to_string());
    let model = ModelShift::logistic(factors, defaults).map_err(refused)?;
    let (from, to) = (bin_of(bins, &transfer.from)?, bin_of(bins, &transfer.to)?);
    let scenario = model.scenario().transfer(name, &from, &to, transfer.growth).map_err(refused)?;
    let [refit, first_order] =
        [ShiftMethod::Refit, ShiftMethod::FirstOrder].map(|method| scenario.shift(method));
    draft.set("transfer", Some(transfer.to_string()));
    let record = |(i, name): (usize, &String)| {
        let mut at = draft.at(&of_factor(name), defaults.len() as u64);
        at.value("dummy_coefficient", Ok(model.coefficients().values[i]));
        at.value("coefficient_shift", part(&refit, |shift| Ok(shift.changes[i])));
        at.value("coefficient_shift_first_order", part(&first_order, |shift| Ok(shift.changes[i])));
        (name.clone(), of_factor(name))
    };
    Ok(model.coefficients().names.iter().enumerate().map(record).collect())
}

/// The label of the bin that holds a value.
fn bin_of(bins: &Bins, value: &str) -> Result<String> {
    let unknown = || {
        Error::invalid(
            FLAG,
            format!("{value:?} lies in none of the bins {}", bins.partition().labels().join("; ")),
        )
    };
    let factor = match bins.partition().groups() {
        [] => bins.partition().factor("", Values::Numbers(&[value.parse().map_err(|_| unknown())?])),
        _ => bins.partition().factor("", Values::Categories(&[value.to_owned()], &[0])),
    };
    bins.bins().get(factor?.codes()[0]).map(|bin| bin.label.clone()).ok_or_else(unknown)
}

fn rebuilt(draft: &mut Draft, factors: &[Factor], defaults: &[bool], rebuilds: usize) -> Result<()> {
    check::at_most("--rebuilds", rebuilds, MAX_REBUILDS)?;
    draft.set("rebuilds", Some(rebuilds as u64));
    let target: Vec<f64> = defaults.iter().map(|&default| default.into()).collect();
    let builds = replicate(factors, &target, rebuilds, cv_mrm::Coding::Woe);
    for (i, factor) in factors.iter().enumerate() {
        let drift = part(&builds, |builds| {
            let levels = builds[0].tables[i].levels.iter().zip(&builds[rebuilds].tables[i].levels);
            Ok(levels.map(|(first, last)| (last.woe - first.woe).abs()).fold(0.0, f64::max))
        });
        draft.at(&of_factor(factor.name()), defaults.len() as u64).value("woe_drift", drift);
    }
    Ok(())
}
