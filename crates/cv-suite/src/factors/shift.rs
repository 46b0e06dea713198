//! Has a factor's distribution moved? Its bins here ignore the outcomes, as those fitted to them may be few.

use std::collections::HashMap;

use cv_core::sampling::{Sampling, WeightKind};
use cv_core::table::{Column, Role};
use cv_core::{Alternative, Direction, Error, Result};
use cv_discrim::WeightedRoc;
use cv_mrm::{Cuts, Distance, Psi, SampleClassifier};
use cv_report::{Scope, Verdict};

use super::Recorded;
use super::factor::{Factor, Sample, check_alike};
use crate::draft::{Draft, part};
use crate::groups::{Rows, codes, names};
use crate::stability::{self, Size};

/// The categories that keep a bin of their own, and the codes.
const MAX_CATEGORIES: usize = 20;
const MAX_CODES: usize = 200;
/// The classifier's AUC from which a significant difference is amber, and red.
const MATERIAL: [f64; 2] = [0.55, 0.65];

/// The base's deciles or largest categories, with a bin for each code and one for missing values.
struct Bins {
    labels: Vec<String>,
    cuts: Option<Cuts>,
    /// How many of the first bins are ranges.
    ranges: usize,
}

impl Bins {
    fn new(factor: &Factor, column: &Column, sampling: &Sampling, rows: &Rows) -> Self {
        if let Column::Labels(labels) = column {
            let mut sizes = vec![0.0; labels.names().len()];
            rows.each(sampling.rows(), |row| sizes[usize::from(labels.codes()[row])] += sampling.weight(row));
            let mut order: Vec<usize> = (0..sizes.len())
                .filter(|&code| sizes[code] > 0.0 && !labels.names()[code].is_empty())
                .collect();
            order.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
            let kept = order.iter().take(MAX_CATEGORIES).map(|&code| labels.names()[code].clone());
            return Self {
                labels: kept.chain(["(other)".into(), "(missing)".into()]).collect(),
                cuts: None,
                ranges: 0,
            };
        }
        let (mut values, mut weights) = (Vec::new(), Vec::new());
        if let Column::Numbers(numbers) = column {
            rows.each(numbers.len(), |row| {
                if factor.is_quantity(numbers[row]) {
                    values.push(numbers[row]);
                    weights.extend(sampling.weights().map(|weights| weights[row]));
                }
            });
        }
        // A base that never varies is cut around its one value, so that a move away from it shows.
        let around = |_| values.first().map_or(Cuts::new(&[]), |&only| Cuts::new(&[only, only.next_up()]));
        let cuts = stability::deciles(&values, sampling.weights().map(|_| &weights[..])).or_else(around).ok();
        let ranges = cuts.as_ref().map_or(vec!["any number".to_owned()], Cuts::labels);
        let codes = factor
            .codes
            .iter()
            .take(MAX_CODES)
            .map(|code| factor.worded(format!("= {code:?}").trim_end_matches(".0").to_owned()));
        Self {
            ranges: ranges.len(),
            labels: ranges.into_iter().chain(codes).chain(["(missing)".into()]).collect(),
            cuts,
        }
    }

    fn of(&self, factor: &Factor, column: &Column) -> Vec<u8> {
        let missing = self.labels.len() - 1;
        match column {
            Column::Labels(labels) => {
                let known: HashMap<&String, usize> = self.labels[..missing - 1].iter().zip(0..).collect();
                let bin = |name: &String| if name.is_empty() { missing } else { known.get(name).copied().unwrap_or(missing - 1) } as u8;
                let bins: Vec<u8> = labels.names().iter().map(bin).collect();
                labels.codes().iter().map(|&code| bins[usize::from(code)]).collect()
            }
            Column::Numbers(numbers) => {
                let bin = |&number: &f64| match factor.codes.iter().position(|&code| code == number) {
                    Some(code) => (self.ranges + code).min(missing - 1),
                    None if number.is_nan() => missing,
                    None => self.cuts.as_ref().map_or(0, |cuts| cuts.bin(number)),
                } as u8;
                numbers.iter().map(bin).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The file against the reference.
struct Compared {
    psi: Result<Psi>,
    /// Over the deciles alone, for numbers.
    by_decile: Option<Result<Psi>>,
    distance: Option<Result<Distance>>,
    /// The effective sizes of the file and the reference, and the shares of them that are quantities.
    sizes: [f64; 2],
    known: [f64; 2],
    bins: [Vec<u8>; 2],
}

#[derive(Default)]
pub(super) struct Shift {
    rows: u64,
    compared: Option<Result<Compared>>,
    /// Each period's name, index and effective sizes.
    periods: Vec<(String, Result<Psi>, [f64; 2])>,
}

impl Shift {
    pub fn new<'a>(factor: &Factor<'a>, current: &Sample<'a>, base: Option<&Sample<'a>>) -> Self {
        let (periods, period) = (names(current.table, Role::Period), codes(current.table, Role::Period));
        let initial = base.and_then(|base| Some((base, factor.of(base)?.ok()?)));
        let mut shift = Self { rows: current.table.rows() as u64, ..Self::default() };
        let Some(Ok(column)) = factor.of(current).filter(|_| initial.is_some() || periods.len() > 1) else {
            return shift;
        };
        if let Some(Err(error)) = initial.as_ref().map(|(_, initial)| check_alike(&column, initial)) {
            return Self { compared: Some(Err(error)), ..shift };
        }
        let bins = match &initial {
            Some((base, initial)) => Bins::new(factor, initial, &base.sampling, &Rows::ALL),
            None => Bins::new(factor, &column, &current.sampling, &current.first_period),
        };
        let (own, count) = (bins.of(factor, &column), bins.labels.len());
        let sizes = |sampling: &Sampling, of_row: &[u8]| {
            stability::sizes(bins.labels.clone(), sampling, |row| of_row[row].into())
        };
        let names = periods.iter().flat_map(|_| bins.labels.iter().cloned()).collect();
        let by_period =
            stability::sizes(names, &current.sampling, |row| period(row) * count + usize::from(own[row]));
        let mut yardstick = (
            by_period.get(..count).unwrap_or_default().to_vec(),
            current.period_sizes.first().copied().unwrap_or(0.0),
        );
        if let Some((base, initial)) = &initial {
            let other = bins.of(factor, initial);
            let both: [Vec<Size>; 2] = [sizes(&current.sampling, &own), sizes(&base.sampling, &other)];
            let numbers = if let (Column::Numbers(own), Column::Numbers(other)) = (&*column, &**initial) {
                Some([own, other])
            } else {
                None
            };
            let [now, before] = both.each_ref().map(|sizes| &sizes[..bins.ranges]);
            let share = |sizes: &Vec<Size>| {
                sizes[..bins.ranges].iter().map(|bin| bin.2).sum::<f64>()
                    / sizes.iter().map(|bin| bin.2).sum::<f64>()
            };
            shift.compared = Some(Ok(Compared {
                psi: stability::of_sizes(&both[0], &both[1]),
                by_decile: numbers.map(|_| stability::of_sizes(now, before)),
                distance: numbers.map(|[own, other]| {
                    Distance::new(
                        (&factor.quantities(own), &current.sampling),
                        (&factor.quantities(other), &base.sampling),
                    )
                }),
                sizes: [current.size, base.size],
                known: both.each_ref().map(share),
                bins: [own, other],
            }));
            let [_, other] = both;
            yardstick = (other, base.size);
        }
        let later = periods
            .iter()
            .zip(by_period.chunks(count))
            .zip(&current.period_sizes)
            .skip(usize::from(initial.is_none()));
        shift.periods = later
            .map(|((name, sizes), &size)| {
                (name.clone(), stability::of_sizes(sizes, &yardstick.0), [size, yardstick.1])
            })
            .collect();
        shift
    }

    /// Records the indices, and returns the bins that the factor's section shows. `fitted` is the index over
    /// the bins that were fitted to the outcomes.
    pub fn record(
        &self,
        draft: &mut Draft,
        scope: &Scope,
        by_outcome: Option<Vec<(String, Scope)>>,
        fitted: Option<Result<Psi>>,
    ) -> Vec<(String, Scope)> {
        let mut bins = by_outcome;
        if let Some(compared) = &self.compared {
            match (fitted, &bins) {
                (None, Some(_)) => stability::record_index(
                    draft,
                    "psi",
                    scope,
                    self.rows,
                    part(compared, |compared| compared.psi.clone()),
                ),
                (fitted, _) => {
                    let psi = fitted.unwrap_or_else(|| part(compared, |compared| compared.psi.clone()));
                    bins = bins.or(Some(stability::record(draft, scope, self.rows, "bin", psi)));
                }
            }
        }
        if let Some(Ok(compared)) = &self.compared {
            compared.by_decile.iter().for_each(|psi| {
                stability::record_index(draft, "psi_by_decile", scope, self.rows, psi.clone())
            });
            let mut at = draft.at(scope, self.rows);
            at.test("representativeness", part(&compared.psi, |psi| psi.homogeneity_test(compared.sizes)));
            let finding =
                at.unjudged("psi_test", part(&compared.psi, |psi| psi.chi_squared_test(compared.sizes)));
            finding.value = finding.p_value.and(compared.psi.as_ref().ok()).map(|psi| psi.value);
            if let Some(distance) = &compared.distance {
                let sizes = [0, 1].map(|side| compared.sizes[side] * compared.known[side]);
                at.unjudged("ks", part(distance, |distance| distance.test(sizes))).value =
                    distance.as_ref().ok().map(|distance| distance.kolmogorov_smirnov);
                at.value("wasserstein", part(distance, |distance| Ok(distance.wasserstein)));
            }
        }
        for (period, psi, sizes) in &self.periods {
            let (scope, rows) = (
                scope.with(Role::Period.name(), period),
                psi.iter().flat_map(|psi| &psi.bins).map(|bin| bin.current).sum(),
            );
            let p = part(psi, |psi| psi.homogeneity_test(*sizes)).map_or(1.0, |test| test.p_value);
            stability::record_index(draft, "psi", &scope, rows, psi.clone());
            // Few rows give a large index by chance alone.
            if p >= draft.policy.p_red {
                draft.excuse("psi", &scope, "so few rows could differ this much by chance");
            }
        }
        bins.unwrap_or_default()
    }
}

/// Adjusts the factors' tests for their number, and asks a classifier to tell the file from the reference.
pub(super) fn overall<'s>(
    draft: &mut Draft,
    factors: &[Recorded],
    shifts: impl Iterator<Item = &'s Shift>,
    current: &Sample,
    base: Option<&Sample>,
) -> Result<()> {
    let Some(base) = base else { return Ok(()) };
    draft.holm(factors.iter().map(|factor| ("representativeness", factor.scope.clone())));
    // An obligor that is in both samples falls on one side, or the classifier would learn to spot it.
    let half = |sample: &Sample| {
        let ids = sample.table.integers(Role::Id);
        let mix = |x: u64| (x ^ x >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93);
        (0..sample.table.rows())
            .map(|row| mix(mix(ids.map_or(row as u64, |ids| ids[row]) ^ 0x9e37_79b9)) >> 63 == 1)
            .collect()
    };
    let mut classifier =
        SampleClassifier::new([&current.sampling, &base.sampling], [half(current), half(base)])?;
    for compared in shifts.filter_map(|shift| shift.compared.as_ref()?.as_ref().ok()) {
        classifier.add(compared.bins.each_ref().map(Vec::as_slice))?;
    }
    let (mut scores, mut is_current, mut weights, mut ids) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for ((sample, rows), side) in [current, base].into_iter().zip(classifier.held_out()).zip([true, false]) {
        for (row, score) in rows {
            scores.push(score);
            is_current.push(side);
            weights.push(sample.sampling.weight(row));
            ids.push(sample.table.integers(Role::Id).map_or(!(ids.len() as u64), |ids| ids[row]));
        }
    }
    let sampling = Sampling::independent(scores.len())
        .weighted(&weights, WeightKind::Sampling)
        .and_then(|sampling| sampling.by_obligor(&ids));
    let auc = sampling
        .and_then(|sampling| WeightedRoc::new(&scores, &is_current, Direction::HigherIsRiskier, &sampling));
    let auc = auc
        .map(|roc| roc.robust_auc())
        .map_err(|_| Error::undefined("the classifier", "a sample has too few rows to hold half out"));
    let mut at = draft.at(&Scope::default(), scores.len() as u64);
    let finding = match &auc {
        // Samples whose fitted halves are alike in every bin give all rows one score.
        Ok(auc) if auc.mean().value == 0.5 => at.value("sample_classifier", Ok(0.5)),
        _ => at.test("sample_classifier", part(&auc, |auc| auc.test(0.5, Alternative::Greater))),
    };
    if let (Ok(auc), true) = (auc.map(|auc| auc.mean().value), finding.verdict != Verdict::Undefined) {
        let size = [Verdict::Green, Verdict::Amber, Verdict::Red]
            [MATERIAL.iter().filter(|&&least| auc >= least).count()];
        finding.reason =
            (size < finding.verdict).then(|| "the difference is significant, but small".to_owned());
        (finding.value, finding.verdict) = (Some(auc), finding.verdict.min(size).max(Verdict::Green));
    }
    Ok(())
}
