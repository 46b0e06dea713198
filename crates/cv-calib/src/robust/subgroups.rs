//! A search for the parts of a portfolio whose PDs are too low.

use std::fmt;

use cv_core::sampling::Sampling;
use cv_core::table::Column;
use cv_core::{Alternative, Error, Result, Significance, check, show};
use serde::{Deserialize, Serialize};

use super::level::{Level, check_rows};
use super::rows::cuts;

const MAX_COLUMNS: u64 = 20;
/// A numeric column is cut into fifths.
const RANGES: usize = 5;
/// Beyond this many, the smallest categories of a column are searched as one.
const MAX_CATEGORIES: usize = 50;

/// A sub-population with more defaults than its PDs allow.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Subgroup {
    /// Who belongs to it, such as `region = North and age ≤ 30`.
    pub condition: String,
    /// Its rows.
    pub rows: u64,
    /// Its default rate and mean PD.
    pub level: Level,
    /// The p-value of the exact one-sided test, times the number of sub-populations that were tested.
    pub p_value: f64,
}

/// What a search found.
///
/// It tests each category of each column, each run of adjacent fifths of a numeric one, and each pair of a
/// category or fifth of one column with one of another. The candidates do not depend on the outcomes, so
/// Bonferroni's bound holds: if every PD is right, the chance of any find is at most the significance level.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SubgroupSearch {
    /// The number of sub-populations that were tested.
    pub tested: u64,
    /// The smallest adjusted p-value.
    pub p_value: f64,
    /// Up to ten significant ones, from the most significant. Each is significant without the rows of those
    /// before it, so that one weakness is named once.
    pub found: Vec<Subgroup>,
}

/// A column as a few classes.
struct Classes {
    codes: Vec<u8>,
    /// Each condition on it, with the classes that meet it as bits. The first are the classes themselves.
    conditions: Vec<(String, u64)>,
    count: usize,
}

/// Conditions on one column or two, each as its column and its classes.
type Rule = Vec<(usize, u64)>;

impl SubgroupSearch {
    /// Searches named columns of numbers (NaN if missing) or labels.
    ///
    /// # Errors
    /// With no column or more than 20, if the lengths differ, or a PD is not from 0 to 1.
    ///
    /// ```
    /// use cv_core::table::{Column, Labels};
    ///
    /// let regions: Vec<&str> = (0..400).map(|row| if row < 100 { "North" } else { "South" }).collect();
    /// let (region, defaults): (_, Vec<bool>) = (Column::Labels(Labels::from_values(&regions)?), (0..400).map(|row| row < 15).collect());
    /// let sampling = cv_core::sampling::Sampling::independent(400);
    /// let search = cv_calib::SubgroupSearch::new(&[0.04; 400], &defaults, &sampling, &[("region", &region)], Default::default())?;
    /// assert_eq!(search.found[0].condition, "region = North");
    /// # Ok::<(), cv_core::Error>(())
    /// ```
    pub fn new(
        pds: &[f64],
        defaults: &[bool],
        sampling: &Sampling,
        columns: &[(&str, &Column)],
        significance: Significance,
    ) -> Result<Self> {
        check_rows(Some(pds), defaults, sampling, 1)?;
        check::at_least("columns to search", columns.len(), 1)?;
        check::at_most("columns to search", columns.len(), MAX_COLUMNS)?;
        let columns = columns
            .iter()
            .map(|&(name, column)| Classes::new(name, column, sampling))
            .collect::<Result<Vec<_>>>()?;
        let meets = |rule: &Rule, row: usize| {
            rule.iter().all(|&(column, classes)| classes >> columns[column].codes[row] & 1 == 1)
        };
        let levels = |groups: usize, group: &(dyn Fn(usize) -> usize + Sync)| {
            Level::unchecked(Some(pds), defaults, sampling, groups, group)
        };

        let mut candidates: Vec<(Rule, Result<Level>)> = Vec::new();
        for (i, first) in columns.iter().enumerate() {
            let alone = levels(first.count, &|row| first.codes[row].into());
            candidates
                .extend(alone.into_iter().enumerate().map(|(class, level)| (vec![(i, 1 << class)], level)));
            for &(_, classes) in &first.conditions[first.count..] {
                let rule = vec![(i, classes)];
                let level = levels(1, &|row| usize::from(!meets(&rule, row))).swap_remove(0);
                candidates.push((rule, level));
            }
            for (j, second) in columns.iter().enumerate().skip(i + 1) {
                let cell = |row: usize| {
                    usize::from(first.codes[row]) * second.count + usize::from(second.codes[row])
                };
                let rule =
                    |cell: usize| vec![(i, 1 << (cell / second.count)), (j, 1 << (cell % second.count))];
                candidates.extend(
                    levels(first.count * second.count, &cell)
                        .into_iter()
                        .enumerate()
                        .map(|(cell, level)| (rule(cell), level)),
                );
            }
        }
        let p_value = |level: &Level| Ok::<_, Error>(level.exact_test(Alternative::Greater)?.p_value);
        let filled = candidates.into_iter().filter_map(|(rule, level)| Some((rule, level.ok()?)));
        let mut tested =
            filled.map(|(rule, level)| Ok((p_value(&level)?, rule, level))).collect::<Result<Vec<_>>>()?;
        // Far in the tail p-values underflow, and then the excess in standard errors decides.
        let excess = |level: &Level| {
            (level.default_rate - level.mean_pd)
                * (level.effective_obligors / level.mean_pd.max(1e-300)).sqrt()
        };
        tested.sort_by(|a, b| {
            a.0.total_cmp(&b.0).then(excess(&b.2).total_cmp(&excess(&a.2))).then(a.1.len().cmp(&b.1.len()))
        });
        let adjusted = |p: f64| (p * tested.len() as f64).min(1.0);

        let (mut found, mut is_named) = (Vec::new(), vec![false; pds.len()]);
        for (p, rule, level) in
            tested.iter().take_while(|test| adjusted(test.0) < significance.get()).take(200)
        {
            let rest = levels(1, &|row| usize::from(is_named[row] || !meets(rule, row))).swap_remove(0);
            if found.len() == 10
                || !rest.and_then(|rest| p_value(&rest)).is_ok_and(|p| adjusted(p) < significance.get())
            {
                continue;
            }
            let members = (0..pds.len()).filter(|&row| meets(rule, row));
            let rows = members.map(|row| (is_named[row] = true, sampling.copies(row) as u64).1).sum();
            let named = rule.iter().filter_map(|&(column, classes)| {
                columns[column].conditions.iter().find(|known| known.1 == classes)
            });
            let condition = named.map(|condition| condition.0.as_str()).collect::<Vec<_>>().join(" and ");
            found.push(Subgroup { condition, rows, level: *level, p_value: adjusted(*p) });
        }
        Ok(Self {
            tested: tested.len() as u64,
            p_value: tested.first().map_or(1.0, |test| adjusted(test.0)),
            found,
        })
    }
}

impl Classes {
    fn new(name: &str, column: &Column, sampling: &Sampling) -> Result<Self> {
        match column {
            Column::Numbers(values) => {
                sampling.check_rows("columns", values)?;
                Ok(Self::of_numbers(name, values, sampling))
            }
            Column::Labels(labels) => {
                sampling.check_rows("columns", labels.codes())?;
                let (names, codes) = (labels.names(), labels.codes());
                let sizes =
                    sampling.totals(names.len(), |row| codes[row].into(), |row| [sampling.weight(row)]);
                let mut order: Vec<usize> = (0..names.len()).collect();
                order.sort_by(|&a, &b| sizes[b][0].total_cmp(&sizes[a][0]));
                let mut classes = vec![0; names.len()];
                order
                    .iter()
                    .enumerate()
                    .for_each(|(rank, &code)| classes[code] = rank.min(MAX_CATEGORIES) as u8);
                let condition = |(rank, &code): (usize, &usize)| match names[code].as_str() {
                    _ if rank == MAX_CATEGORIES => {
                        (format!("{name} is none of its {MAX_CATEGORIES} largest categories"), 1 << rank)
                    }
                    "" => (format!("{name} is missing"), 1 << rank),
                    label => (format!("{name} = {label}"), 1 << rank),
                };
                let conditions: Vec<_> =
                    order.iter().take(MAX_CATEGORIES + 1).enumerate().map(condition).collect();
                Ok(Self {
                    codes: codes.iter().map(|&code| classes[usize::from(code)]).collect(),
                    count: conditions.len(),
                    conditions,
                })
            }
            _ => Err(Error::invalid("columns", format!("{name} holds neither numbers nor labels"))),
        }
    }

    fn of_numbers(name: &str, values: &[f64], sampling: &Sampling) -> Self {
        let known = values.iter().enumerate().filter(|(_, value)| !value.is_nan());
        let mut cuts =
            cuts(known.map(|(row, &value)| (value, sampling.weight(row))).collect(), sampling, RANGES);
        // Where the largest value is common, it is set apart from those below it.
        let highest = values.iter().copied().fold(f64::MIN, f64::max);
        if cuts.pop_if(|cut| *cut == highest).is_some() {
            cuts.extend(values.iter().copied().filter(|&value| value < highest).reduce(f64::max));
            cuts.dedup();
        }
        let ranges = cuts.len() + 1;
        let run = |first: usize, last: usize| {
            let condition = match (first.checked_sub(1).map(|below| cuts[below]), cuts.get(last)) {
                (Some(low), Some(high)) => format!("{low} < {name} ≤ {high}"),
                (Some(low), None) => format!("{name} > {low}"),
                (None, Some(high)) => format!("{name} ≤ {high}"),
                (None, None) => format!("{name} is known"),
            };
            (condition, (1 << (last + 1)) - (1 << first))
        };
        let mut conditions: Vec<(String, u64)> = (0..ranges).map(|range| run(range, range)).collect();
        conditions.push((format!("{name} is missing"), 1 << ranges));
        let longer = (0..ranges).flat_map(|first| (first + 1..ranges).map(move |last| (first, last)));
        conditions.extend(
            longer.filter(|&(first, last)| last - first + 1 < ranges).map(|(first, last)| run(first, last)),
        );
        let code =
            |value: &f64| if value.is_nan() { ranges } else { cuts.partition_point(|cut| cut < value) } as u8;
        Self { codes: values.iter().map(code).collect(), conditions, count: ranges + 1 }
    }
}

impl fmt::Display for Subgroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}, adjusted p = {}", self.condition, self.level, show::number(self.p_value))
    }
}

impl fmt::Display for SubgroupSearch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} found weak", self.found.len(), show::counted(self.tested, "sub-population"))?;
        self.found.iter().try_for_each(|subgroup| write!(f, "\n  {subgroup}"))
    }
}
