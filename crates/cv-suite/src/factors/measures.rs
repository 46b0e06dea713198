//! One factor's bins and measures.

use std::borrow::Cow;

use cv_core::table::{Column, Labels};
use cv_core::woe::EmptyBins;
use cv_core::{Confidence, Counts, Direction, Error, Estimate, Probability, Result, Significance};
use cv_discrim::{AucVariance, Roc, information_value};
use cv_mrm::Psi;
use cv_report::{Finding, Scope};
use cv_scorecard::{Binning, Bins, Merging, Values};

use super::Recorded;
use crate::draft::{Draft, divergence, part};
use crate::stability;
use crate::words::{amount, number};

pub(super) const SMOOTHING: EmptyBins = EmptyBins::AddInProportion(0.5);

/// With fewer rows a category than this, grouping them by outcome mostly fits noise.
const ROWS_A_CATEGORY: usize = 20;
/// The information value from which practice reads a factor as useful.
const TELLING: f64 = 0.1;

/// A factor's column in one file.
pub(super) struct Sample<'a> {
    pub name: &'a str,
    pub column: &'a Column,
    pub defaulted: &'a [bool],
}

impl Sample<'_> {
    pub fn is_called(&self, name: &str) -> bool {
        self.name.to_lowercase() == name.to_lowercase()
    }

    fn missing_share(&self) -> f64 {
        let missing = match self.column {
            Column::Numbers(numbers) => numbers.iter().filter(|number| number.is_nan()).count(),
            Column::Labels(labels) => {
                labels.codes().iter().filter(|&&code| labels.names()[usize::from(code)].is_empty()).count()
            }
            _ => 0,
        };
        missing as f64 / self.defaulted.len() as f64
    }

    /// The numbers that are neither missing nor special, with their outcomes.
    fn quantities(&self, special: &[f64]) -> Option<(Vec<f64>, Vec<bool>)> {
        let Column::Numbers(numbers) = self.column else { return None };
        let rows = numbers.iter().copied().zip(self.defaulted.iter().copied());
        Some(rows.filter(|(number, _)| !number.is_nan() && !special.contains(number)).unzip())
    }

    /// The column as the kind that `fitted` is. Categories may all look like numbers in one file.
    fn like(&self, fitted: &Column) -> Result<Cow<'_, Column>> {
        match (self.column, fitted) {
            (Column::Numbers(numbers), Column::Labels(known)) => {
                let known = known.names().iter().filter_map(|name| Some((name.parse::<f64>().ok()?, name)));
                let known: std::collections::HashMap<_, _> =
                    known.map(|(x, name)| (x.to_bits(), name)).collect();
                let name = |number: &f64| match known.get(&number.to_bits()) {
                    _ if number.is_nan() => String::new(),
                    Some(&name) => name.clone(),
                    None => number.to_string(),
                };
                let names: Vec<String> = numbers.iter().map(name).collect();
                Ok(Cow::Owned(Column::Labels(Labels::from_values(&names)?)))
            }
            (Column::Labels(_), Column::Numbers(_)) => {
                Err(Error::undefined("the bins", "the reference holds numbers, and the file text"))
            }
            _ => Ok(Cow::Borrowed(self.column)),
        }
    }
}

fn values(column: &Column) -> Result<Values<'_>> {
    match column {
        Column::Numbers(numbers) => Ok(Values::Numbers(numbers)),
        Column::Labels(labels) => Ok(Values::Categories(labels.names(), labels.codes())),
        _ => Err(Error::invalid("factor", "it holds neither numbers nor labels")),
    }
}

/// A sample's rows in a bin.
struct Filled {
    label: String,
    counts: Counts,
    /// The weight of evidence that the bin was fitted with; 0 for a value that the fit never saw.
    fitted_woe: f64,
}

/// What one sample shows of a factor.
struct Side {
    rows: u64,
    missing_share: f64,
    bins: Result<Vec<Filled>>,
    auc_by_value: Option<Result<Estimate>>,
}

pub(super) struct Measures {
    name: String,
    /// The categories that were binned, if they are too many for the rows.
    thin: Option<usize>,
    /// The information value with smaller bins, if the least size of a bin hides most of it.
    hidden: Option<f64>,
    current: Side,
    base: Option<Side>,
    psi_by_decile: Option<Result<Psi>>,
}

impl Measures {
    pub fn new(
        current: &Sample,
        base: Option<&Sample>,
        binning: &Binning,
        special: &[f64],
        confidence: Confidence,
    ) -> Self {
        let fitted = base.unwrap_or(current);
        let bins = values(fitted.column).and_then(|values| binning.fit(values, fitted.defaulted));
        let side = |sample: &Sample| {
            let quantities = sample.quantities(special);
            let auc_by_value = quantities.as_ref().map(|(numbers, defaulted)| {
                if numbers.is_empty() {
                    return Err(Error::undefined("the AUC", "every value is missing or special"));
                }
                auc(&Roc::from_scores(numbers, defaulted, Direction::HigherIsRiskier)?, confidence)
            });
            let bins = part(&bins, |bins| fill(bins, &*sample.like(fitted.column)?, sample.defaulted));
            let (rows, missing_share) = (sample.defaulted.len() as u64, sample.missing_share());
            (Side { rows, missing_share, bins, auc_by_value }, quantities.map(|(numbers, _)| numbers))
        };
        let ((current_side, numbers), (base, base_numbers)) = (side(current), base.map(side).unzip());
        let pair = numbers.zip(base_numbers.flatten());
        let categories = if let Column::Labels(labels) = fitted.column { labels.names().len() } else { 0 };
        let thin =
            (categories > 10 && categories * ROWS_A_CATEGORY > fitted.defaulted.len()).then_some(categories);
        let found = bins.as_ref().map_or(f64::INFINITY, Bins::information_value);
        let finer = (thin.is_none() && found < TELLING).then(|| with_small_bins(fitted, binning).ok());
        Self {
            name: current.name.to_owned(),
            thin,
            hidden: finer.flatten().filter(|finer| finer - found > TELLING),
            current: current_side,
            base,
            psi_by_decile: pair.map(|(current, base)| stability::of_values(&current, &base)),
        }
    }

    pub fn record(self, draft: &mut Draft) -> Recorded {
        let scope = Scope::default().with("factor", &self.name);
        if let Some(categories) = self.thin {
            let (name, categories) = (&self.name, amount(categories as f64));
            draft.warn(format!(
                "{name} has {categories} categories with few rows each, so its bins overstate it"
            ));
        }
        if let Some(value) = self.hidden {
            draft.warn(format!(
                "{} sets apart a group too small for a bin, with which its information value would be {}",
                self.name,
                number(value)
            ));
        }
        for bin in self.current.bins.iter().flatten() {
            let (name, label, rows) = (&self.name, &bin.label, bin.counts.obligors());
            if rows >= ROWS_A_CATEGORY as u64 && bin.counts.non_defaults() == 0 {
                draft.warn(format!(
                    "all {rows} rows of {name} in the bin {label} defaulted: is it known only after default?"
                ));
            }
        }
        self.current.record(draft, &scope);
        if let Some(base) = &self.base {
            base.record(draft, &scope.with("sample", "reference"));
            let psi = part(&self.current.bins, |current| {
                part(&base.bins, |base| stability::of_counts(&sizes(current), &sizes(base)))
            });
            stability::record(draft, &scope, self.current.rows, "bin", psi);
        }
        if let Some(psi) = self.psi_by_decile {
            stability::record_index(draft, "psi_by_decile", &scope, self.current.rows, psi);
        }
        let bins = self.current.bins.iter().flatten();
        let bins = bins.map(|bin| (bin.label.clone(), scope.with("bin", &bin.label))).collect();
        Recorded { name: self.name, scope, bins }
    }
}

impl Side {
    fn record(&self, draft: &mut Draft, scope: &Scope) {
        let confidence = draft.levels.confidence;
        let occupied: Vec<&Filled> =
            self.bins.iter().flatten().filter(|bin| bin.counts.obligors() > 0).collect();
        let evidence = part(&self.bins, |_| {
            information_value(&occupied.iter().map(|bin| bin.counts).collect::<Vec<_>>(), SMOOTHING)
        });
        for (i, bin) in occupied.iter().enumerate() {
            let mut at = draft.at(&scope.with("bin", &bin.label), bin.counts.obligors());
            at.value("default_rate", bin.counts.rate());
            at.add("woe", part(&evidence, |evidence| Ok(evidence.bins[i])), |id, scope, n, bin| {
                let mut finding = Finding::value(id, scope, n, bin.woe);
                finding.method = bin.smoothed.then(|| SMOOTHING.to_string());
                finding
            });
        }
        let mut at = draft.at(scope, self.rows);
        at.add("information_value", evidence, divergence);
        at.estimate("auc", part(&self.bins, |_| auc(&ranked(occupied)?, confidence)));
        if let Some(auc) = &self.auc_by_value {
            at.estimate("auc_by_value", auc.clone());
        }
        at.value("missing_share", Ok(self.missing_share));
    }
}

/// The information value if bins may be small, but must differ beyond doubt.
fn with_small_bins(sample: &Sample, binning: &Binning) -> Result<f64> {
    let small = binning.clone().min_share(Probability::new(0.0)?).min_rows(10);
    let certain = small.merging(Merging::Significant).significance(Significance::new(1e-9)?);
    Ok(certain.fit(values(sample.column)?, sample.defaulted)?.information_value())
}

fn fill(bins: &Bins, column: &Column, defaulted: &[bool]) -> Result<Vec<Filled>> {
    let occupancy = bins.partition().count_defaults(values(column)?, defaulted)?;
    let weights = bins.bins().iter().map(|bin| bin.woe).chain(std::iter::repeat(0.0));
    let filled = occupancy.labels.into_iter().zip(occupancy.counts).zip(weights);
    Ok(filled.map(|((label, counts), fitted_woe)| Filled { label, counts, fitted_woe }).collect())
}

fn sizes(bins: &[Filled]) -> Vec<(String, u64)> {
    bins.iter().map(|bin| (bin.label.clone(), bin.counts.obligors())).collect()
}

/// The bins as grades, from the safest as fitted. Bins of one weight tie.
fn ranked(mut bins: Vec<&Filled>) -> Result<Roc> {
    bins.sort_by(|a, b| b.fitted_woe.total_cmp(&a.fitted_woe));
    let ties = bins.chunk_by(|a, b| (a.fitted_woe - b.fitted_woe).abs() < 1e-12);
    let grades = ties.map(|tied| Counts::total(tied.iter().map(|bin| bin.counts)));
    Roc::from_grades(&grades.collect::<Result<Vec<_>>>()?, Direction::HigherIsRiskier)
}

fn auc(roc: &Roc, confidence: Confidence) -> Result<Estimate> {
    roc.auc_estimate(confidence, AucVariance::DeLong)
}
