//! How well one factor's bins set defaults apart.

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Column, Role};
use cv_core::woe::{EmptyBins, Evidence};
use cv_core::{Confidence, Counts, Direction, Error, Estimate, Probability, Result, Significance};
use cv_discrim::{AucVariance, Roc, WeightedRoc};
use cv_mrm::Psi;
use cv_report::{Finding, Scope};
use cv_scorecard::{Binning, HeldOut, Merging, SortedFactor, WeightedBins};

use super::factor::{Factor, Sample, check_alike};
use crate::draft::{Draft, divergence, part};
use crate::groups::{Rows, codes, names, values};
use crate::stability;
use crate::weights::Drawn;
use crate::words::{amount, number};

pub(super) const SMOOTHING: EmptyBins = EmptyBins::AddInProportion(0.5);

/// With fewer rows a category than this, grouping them by outcome mostly fits noise.
const ROWS_A_CATEGORY: usize = 20;
/// The information value from which practice reads a factor as useful.
const TELLING: f64 = 0.1;
const RISKIER: Direction = Direction::HigherIsRiskier;

/// Some rows in a bin.
#[derive(Clone)]
struct Filled {
    label: String,
    counts: Counts,
    /// Of the non-defaulters and the defaulters, scaled to a mean of 1 a row.
    weights: [f64; 2],
    /// The weight of evidence that the bin was fitted with; 0 for a value that the fit never saw.
    fitted_woe: f64,
}

/// What one sample shows of a factor.
struct Side {
    rows: u64,
    bins: Result<Vec<Filled>>,
    periods: Vec<(String, Vec<Filled>)>,
    auc: Result<Estimate>,
    auc_by_value: Option<Result<Estimate>>,
}

pub(super) struct Strength {
    pub bins: Option<WeightedBins>,
    held_out: Option<Result<HeldOut>>,
    is_held_by_reference: bool,
    /// The categories that were binned, if they are too many for the rows.
    thin: Option<usize>,
    /// The information value with smaller bins, if the least size of a bin hides most of it.
    hidden: Option<f64>,
    current: Option<Side>,
    base: Option<Side>,
}

impl Strength {
    /// The bins are fitted to the reference if it has the factor and outcomes, and otherwise to the file.
    pub fn new<'a>(
        factor: &Factor<'a>,
        current: &Sample<'a>,
        base: Option<&Sample<'a>>,
        binning: &Binning,
        confidence: Confidence,
    ) -> Self {
        let with_outcomes = |sample: &Sample<'a>| sample.defaults.zip(factor.of(sample));
        let (own, initial) = (with_outcomes(current), base.and_then(with_outcomes));
        let mut strength = Self {
            bins: None,
            held_out: None,
            is_held_by_reference: initial.is_some(),
            thin: None,
            hidden: None,
            current: None,
            base: None,
        };
        let (Some(own), Some((fitted, (defaults, column)))) =
            (&own, base.zip(initial.as_ref()).or(own.as_ref().map(|own| (current, own))))
        else {
            return strength;
        };
        let binning = binning.clone().special_values(&factor.codes);
        // Without weights, one sort serves every fit and the AUC before binning.
        let sorted = match (column.as_deref(), fitted.sampling.weights()) {
            (Ok(Column::Numbers(numbers)), None) => {
                SortedFactor::new(&binning, numbers, defaults, &fitted.folds).ok()
            }
            _ => None,
        };
        let fit = part(column, |column| match (&sorted, strength.is_held_by_reference) {
            (Some(sorted), is_held) => {
                Ok((sorted.fit(&binning)?, (!is_held).then(|| sorted.held_out(&binning))))
            }
            (None, true) => Ok((binning.fit_weighted(values(column)?, defaults, &fitted.sampling)?, None)),
            (None, false) => binning
                .fit_and_hold_out(values(column)?, defaults, &fitted.sampling, &fitted.folds)
                .map(|(bins, held)| (bins, Some(held))),
        });
        let bins = part(&fit, |fit| Ok(fit.0.clone()));
        let side = |sample: &Sample, (defaults, own): &(&[bool], Result<_>)| {
            let alike =
                part(own, |own: &std::borrow::Cow<Column>| part(column, |column| check_alike(own, column)));
            Side::new(
                factor,
                sample,
                defaults,
                own.as_deref().ok(),
                (
                    alike.and(bins.as_ref().map_err(Error::clone)),
                    sorted.as_ref().filter(|_| std::ptr::eq(sample.table, fitted.table)),
                ),
                confidence,
            )
        };
        let (now, before) =
            (side(current, own), base.zip(initial.as_ref()).map(|(base, initial)| side(base, initial)));
        let by_reference = || {
            part(&now.bins, |bins| {
                HeldOut::new(&bins.iter().map(|bin| (bin.fitted_woe, bin.weights)).collect::<Vec<_>>())
            })
        };
        strength.held_out = Some(part(&fit, |fit| fit.1.clone().unwrap_or_else(by_reference)));

        let categories =
            if let Ok(Column::Labels(labels)) = column.as_deref() { labels.names().len() } else { 0 };
        strength.thin =
            (categories > 10 && categories * ROWS_A_CATEGORY > defaults.len()).then_some(categories);
        let found = bins.as_ref().map_or(f64::INFINITY, |bins| bins.evidence.divergence);
        let finer = (strength.thin.is_none() && found < TELLING).then(|| {
            part(column, |column| {
                with_small_bins((column, sorted.as_ref()), defaults, &fitted.sampling, &binning)
            })
            .ok()
        });
        Self {
            hidden: finer.flatten().filter(|finer| finer - found > TELLING),
            bins: bins.ok(),
            current: Some(now),
            base: before,
            ..strength
        }
    }

    /// Whether the bins rest on enough rows to stand for the factor.
    pub fn is_trusted(&self) -> bool {
        self.thin.is_none()
    }

    /// The stability index over the bins, if both samples have them.
    pub fn psi(&self) -> Option<Result<Psi>> {
        let sizes = |bins: &[Filled]| -> Vec<stability::Size> {
            bins.iter()
                .map(|bin| (bin.label.clone(), bin.counts.obligors(), bin.weights[0] + bin.weights[1]))
                .collect()
        };
        let (current, base) = self.current.as_ref().zip(self.base.as_ref())?;
        Some(part(&current.bins, |current| {
            part(&base.bins, |base| stability::of_sizes(&sizes(current), &sizes(base)))
        }))
    }

    /// Returns the bins' scopes, if the file has outcomes.
    pub fn record(&self, draft: &mut Draft, name: &str, scope: &Scope) -> Option<Vec<(String, Scope)>> {
        let current = self.current.as_ref()?;
        if let Some(categories) = self.thin.map(|categories| amount(categories as f64)) {
            draft.warn(format!("{name} has {categories} categories with few rows each, so its bins overstate it; read its held-out figures"));
        }
        if let Some(value) = self.hidden.map(number) {
            draft.warn(format!("{name} sets apart a group too small for a bin, with which its information value would be {value}"));
        }
        for Filled { label, counts, .. } in current.bins.iter().flatten() {
            if counts.obligors() >= ROWS_A_CATEGORY as u64 && counts.non_defaults() == 0 {
                let rows = counts.obligors();
                draft.warn(format!(
                    "all {rows} rows of {name} in the bin {label} defaulted: is it known only after default?"
                ));
            }
        }
        current.record(draft, scope);
        self.base.iter().for_each(|base| base.record(draft, &scope.with("sample", "reference")));
        let method =
            if self.is_held_by_reference { "bins fitted to the reference" } else { "the mean of 5 folds" };
        for held_out in self.held_out.iter() {
            let mut at = draft.at(scope, current.rows);
            for (id, value) in [
                ("auc_cv", part(held_out, |held| Ok(held.auc))),
                ("information_value_cv", part(held_out, |held| Ok(held.information_value))),
            ] {
                let finding = at.value(id, value);
                finding.method = finding.value.map(|_| method.to_owned());
            }
        }
        for (period, bins) in &current.periods {
            let mut at = draft.at(
                &scope.with(Role::Period.name(), period),
                bins.iter().map(|bin| bin.counts.obligors()).sum(),
            );
            at.value(
                "auc",
                HeldOut::new(&bins.iter().map(|bin| (bin.fitted_woe, bin.weights)).collect::<Vec<_>>())
                    .map(|found| found.auc),
            );
            at.add("information_value", evidence(bins), divergence);
        }
        Some(
            current
                .bins
                .iter()
                .flatten()
                .map(|bin| (bin.label.clone(), scope.with("bin", &bin.label)))
                .collect(),
        )
    }
}

impl Side {
    /// `sorted` is there if the bins were fitted to this sample's unweighted numbers.
    fn new(
        factor: &Factor,
        sample: &Sample,
        defaults: &[bool],
        column: Option<&Column>,
        (fitted, sorted): (Result<&WeightedBins>, Option<&SortedFactor>),
        confidence: Confidence,
    ) -> Self {
        let auc_by_value = column.and_then(|column| {
            if let Column::Numbers(numbers) = column {
                let groups = sorted
                    .filter(|_| sample.sampling.is_simple())
                    .and_then(|sorted| sorted.quantities(&factor.codes).ok());
                Some(match groups.filter(|groups| !groups.is_empty()) {
                    Some(groups) => Roc::from_grades(&groups, RISKIER)
                        .and_then(|roc| roc.auc_estimate(confidence, AucVariance::DeLong)),
                    None => by_value(factor, sample, numbers, defaults, confidence),
                })
            } else {
                None
            }
        });
        let mut side = Self {
            rows: defaults.len() as u64,
            bins: Ok(Vec::new()),
            periods: Vec::new(),
            auc: Err(Error::undefined("the AUC", "no bins")),
            auc_by_value,
        };
        if let Err(error) = fitted.and_then(|fitted| {
            column.map_or(Ok(()), |column| {
                side.fill(factor, sample, defaults, column, (fitted, sorted.is_some()), confidence)
            })
        }) {
            (side.bins, side.auc) = (Err(error.clone()), Err(error));
        }
        side
    }

    fn fill(
        &mut self,
        factor: &Factor,
        sample: &Sample,
        defaults: &[bool],
        column: &Column,
        (fitted, is_own): (&WeightedBins, bool),
        confidence: Confidence,
    ) -> Result<()> {
        let ((labels, bin), sampling) = (fitted.partition.locator(values(column)?)?, &sample.sampling);
        let (periods, period) = (names(sample.table, Role::Period), codes(sample.table, Role::Period));
        let periods =
            if periods.len() > 1 && periods.len() * labels.len() <= 1_000_000 { periods } else { &[] };
        let cell = |row: usize| bin(row) + if periods.is_empty() { 0 } else { period(row) * labels.len() };
        let terms = |row: usize| {
            let (defaulted, weight) = (f64::from(defaults[row]), sampling.weight(row));
            [1.0, defaulted, weight * (1.0 - defaulted), weight * defaulted]
        };
        let known = |bin: usize| {
            fitted
                .counts
                .get(bin)
                .map_or([0; 4], |bin| [bin.obligors(), bin.defaults(), bin.non_defaults(), bin.defaults()])
                .map(|count| count as f64)
        };
        let cells = match is_own && periods.is_empty() {
            true => (0..labels.len()).map(known).collect(),
            false => sampling.totals(periods.len().max(1) * labels.len(), cell, terms),
        };
        let woe = |bin: usize| fitted.evidence.bins.get(bin).map_or(0.0, |bin| bin.woe);
        let filled = |cells: &[[f64; 4]]| -> Result<Vec<Filled>> {
            let scale = cells.iter().map(|cell| cell[0]).sum::<f64>()
                / cells.iter().map(|cell| cell[2] + cell[3]).sum::<f64>();
            let seen = (0..labels.len()).filter(|&bin| bin < fitted.counts.len() || cells[bin][0] > 0.0);
            let one = |bin: usize| {
                let (counts, weights) = (
                    Counts::new(cells[bin][0] as u64, cells[bin][1] as u64)?,
                    [2, 3].map(|term| cells[bin][term] * scale),
                );
                Ok(Filled {
                    label: factor.worded(labels[bin].clone()),
                    counts,
                    weights,
                    fitted_woe: woe(bin),
                })
            };
            seen.map(one).collect()
        };
        let pooled = |bin: usize| {
            std::array::from_fn(|term| {
                cells.iter().skip(bin).step_by(labels.len()).map(|cell| cell[term]).sum()
            })
        };
        let bins = filled(&(0..labels.len()).map(pooled).collect::<Vec<_>>())?;
        self.periods = periods
            .iter()
            .zip(cells.chunks(labels.len()))
            .map(|(name, cells)| Ok((name.clone(), filled(cells)?)))
            .collect::<Result<_>>()?;
        self.auc = if sampling.is_simple() {
            ranked(&bins).and_then(|roc| roc.auc_estimate(confidence, AucVariance::DeLong))
        } else {
            // Bins of one weight of evidence tie, whatever its last digits.
            let risks: Vec<f64> = (0..defaults.len()).map(|row| -(woe(bin(row)) * 1e12).round()).collect();
            robust(&risks, defaults, sampling, confidence)
        };
        self.bins = Ok(bins);
        Ok(())
    }

    fn record(&self, draft: &mut Draft, scope: &Scope) {
        let occupied: Vec<Filled> =
            self.bins.iter().flatten().filter(|bin| bin.counts.obligors() > 0).cloned().collect();
        let evidence = part(&self.bins, |_| evidence(&occupied));
        for (i, bin) in occupied.iter().enumerate() {
            let mut at = draft.at(&scope.with("bin", &bin.label), bin.counts.obligors());
            at.value("default_rate", Ok(bin.weights[1] / (bin.weights[0] + bin.weights[1])));
            at.add("woe", part(&evidence, |evidence| Ok(evidence.bins[i])), |id, scope, n, bin| {
                let mut finding = Finding::value(id, scope, n, bin.woe);
                finding.method = bin.smoothed.then(|| SMOOTHING.to_string());
                finding
            });
        }
        let mut at = draft.at(scope, self.rows);
        at.add("information_value", evidence, divergence);
        at.estimate("auc", self.auc.clone());
        if let Some(auc) = &self.auc_by_value {
            at.estimate("auc_by_value", auc.clone());
        }
    }
}

fn evidence(bins: &[Filled]) -> Result<Evidence> {
    let [good, bad] = [0, 1].map(|class| bins.iter().map(|bin| bin.weights[class]).collect::<Vec<f64>>());
    match [&good, &bad].map(|side| side.iter().all(|&weight| weight == 0.0)) {
        [_, true] => Err(Error::undefined("the information value", "no defaults")),
        [true, _] => Err(Error::undefined("the information value", "no non-defaults")),
        _ => Evidence::new(&good, &bad, SMOOTHING),
    }
}

/// The AUC of the numbers that are neither missing nor special.
fn by_value(
    factor: &Factor,
    sample: &Sample,
    numbers: &[f64],
    defaults: &[bool],
    confidence: Confidence,
) -> Result<Estimate> {
    let is_whole = numbers.iter().all(|&number| factor.is_quantity(number));
    let rows = if is_whole {
        Rows::ALL
    } else {
        Rows::such_that(numbers.len(), |row| factor.is_quantity(numbers[row]))
    };
    match (rows.of(numbers), rows.of(defaults)) {
        (numbers, _) if numbers.is_empty() => {
            Err(Error::undefined("the AUC", "every value is missing or special"))
        }
        (numbers, defaults) if sample.sampling.is_simple() => {
            Roc::from_scores(&numbers, &defaults, RISKIER)?.auc_estimate(confidence, AucVariance::DeLong)
        }
        (numbers, defaults) if is_whole => robust(&numbers, &defaults, &sample.sampling, confidence),
        (numbers, defaults) => robust(
            &numbers,
            &defaults,
            &Drawn::new(sample.table, WeightKind::Sampling, &rows).sampling()?,
            confidence,
        ),
    }
}

/// A single bin has no robust interval, and is shown with none of any width, as on simple rows.
fn robust(risks: &[f64], defaults: &[bool], sampling: &Sampling, confidence: Confidence) -> Result<Estimate> {
    let auc = WeightedRoc::new(risks, defaults, RISKIER, sampling)?.robust_auc();
    match auc.mean().std_error {
        Some(0.0) => Estimate::normal("AUC", auc.mean().value, 0.0, confidence, "variance by obligor"),
        _ => auc.estimate(confidence),
    }
}

/// The information value if bins may be small, but must differ beyond doubt.
fn with_small_bins(
    (column, sorted): (&Column, Option<&SortedFactor>),
    defaults: &[bool],
    sampling: &Sampling,
    binning: &Binning,
) -> Result<f64> {
    let small = binning.clone().min_share(Probability::new(0.0)?).min_rows(10);
    let certain = small.merging(Merging::Significant).significance(Significance::new(1e-9)?);
    Ok(match (sorted, sampling.weights()) {
        (Some(sorted), _) => sorted.fit(&certain)?.evidence.divergence,
        (None, None) => certain.fit(values(column)?, defaults)?.information_value(),
        (None, Some(_)) => certain.fit_weighted(values(column)?, defaults, sampling)?.evidence.divergence,
    })
}

/// The bins as grades, from the safest as fitted. Bins of one weight tie.
fn ranked(bins: &[Filled]) -> Result<Roc> {
    let mut bins: Vec<&Filled> = bins.iter().filter(|bin| bin.counts.obligors() > 0).collect();
    bins.sort_by(|a, b| b.fitted_woe.total_cmp(&a.fitted_woe));
    let ties = bins.chunk_by(|a, b| (a.fitted_woe - b.fitted_woe).abs() < 1e-12);
    let grades = ties.map(|tied| Counts::total(tied.iter().map(|bin| bin.counts)));
    Roc::from_grades(&grades.collect::<Result<Vec<_>>>()?, RISKIER)
}
