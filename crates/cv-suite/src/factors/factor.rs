//! A table as a sample, and one factor's column in it.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

use cv_core::sampling::Sampling;
use cv_core::table::{Column, Labels, Role, Table};
use cv_core::{Error, Result};

use crate::groups::{Rows, codes, column, names};
use crate::weights::Drawn;

const FOLDS: u8 = 5;

pub(super) struct Sample<'a> {
    pub table: &'a Table,
    pub sampling: Sampling<'a>,
    pub defaults: Option<&'a [bool]>,
    /// Each row's fold, if the rows have outcomes.
    pub folds: Vec<u8>,
    /// The effective number of obligors in all rows, and in each period.
    pub size: f64,
    pub period_sizes: Vec<f64>,
    pub first_period: Rows,
}

impl<'a> Sample<'a> {
    pub fn new(table: &'a Table, drawn: &'a Drawn) -> Result<Self> {
        if table.factors().is_empty() {
            return Err(Error::invalid(
                "factors",
                format!("{} has no column without a role", table.source.path),
            ));
        }
        let (sampling, defaults, period) =
            (drawn.sampling()?, table.flags(Role::Default), codes(table, Role::Period));
        let period_sizes: Vec<f64> = sampling
            .sums(names(table, Role::Period).len(), period, cv_core::sampling::by_row(|_| ()), |_| [1.0])
            .iter()
            .map(|sums| sums.effective(0))
            .collect();
        Ok(Self {
            folds: defaults.map(|defaults| sampling.folds(FOLDS, defaults)).transpose()?.unwrap_or_default(),
            size: sampling.effective_obligors(),
            first_period: if period_sizes.len() > 1 {
                Rows::such_that(table.rows(), |row| period(row) == 0)
            } else {
                Rows::ALL
            },
            period_sizes,
            table,
            sampling,
            defaults,
        })
    }
}

/// A factor as both samples have it.
pub(super) struct Factor<'a> {
    pub name: &'a str,
    /// The numbers that are no quantities: the stated codes, then one that stands for each stray word.
    pub codes: Vec<f64>,
    pub words: Vec<&'a str>,
    /// The categories of the reference, which in the file may all look like numbers.
    categories: Option<&'a Labels>,
}

/// The number that stands for a stray word. No data has one so low.
fn stand_in(word: usize) -> f64 {
    f64::from_bits(f64::MIN.to_bits() - word as u64)
}

impl<'a> Factor<'a> {
    pub fn new(name: &'a str, mut codes: Vec<f64>, samples: [Option<&Sample<'a>>; 2]) -> Self {
        let own =
            samples.map(|sample| sample.and_then(|sample| Some((sample.table, column(sample.table, name)?))));
        let words =
            own.iter().flatten().filter_map(|(table, factor)| table.words(&factor.0)).flat_map(Labels::names);
        let words: Vec<&str> = words
            .map(String::as_str)
            .filter(|word| !word.is_empty())
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        codes.extend((0..words.len()).map(stand_in));
        let categories =
            if let Some((_, (_, Column::Labels(labels)))) = own[1] { Some(labels) } else { None };
        Self { name, codes, words, categories }
    }

    /// Its column in a sample, with the stray words as codes; none if the sample lacks it.
    pub fn of(&self, sample: &Sample<'a>) -> Option<Result<Cow<'a, Column>>> {
        let (name, column) = column(sample.table, self.name)?;
        let word = sample
            .table
            .words(name)
            .map(|words| |row: usize| words.names()[usize::from(words.codes()[row])].as_str());
        Some(match (column, self.categories, word) {
            (Column::Numbers(numbers), Some(known), word) => {
                let known: HashMap<u64, &String> = known
                    .names()
                    .iter()
                    .filter_map(|name| Some((name.parse::<f64>().ok()?.to_bits(), name)))
                    .collect();
                let name = |(row, number): (usize, &f64)| match known.get(&number.to_bits()) {
                    _ if number.is_nan() => word.map_or("", |word| word(row)).to_owned(),
                    Some(&name) => name.clone(),
                    None => number.to_string(),
                };
                Labels::from_values(&numbers.iter().enumerate().map(name).collect::<Vec<_>>())
                    .map(|labels| Cow::Owned(Column::Labels(labels)))
            }
            (Column::Numbers(numbers), None, Some(word)) => {
                let coded = |(row, &number): (usize, &f64)| match number.is_nan() {
                    true => self.words.binary_search(&word(row)).map_or(number, stand_in),
                    false => number,
                };
                Ok(Cow::Owned(Column::Numbers(numbers.iter().enumerate().map(coded).collect())))
            }
            _ => Ok(Cow::Borrowed(column)),
        })
    }

    #[inline]
    pub fn is_quantity(&self, number: f64) -> bool {
        !number.is_nan() && !self.codes.contains(&number)
    }

    /// The numbers with NaN for each code.
    pub fn quantities<'n>(&self, numbers: &'n [f64]) -> Cow<'n, [f64]> {
        match self.codes.is_empty() {
            true => numbers.into(),
            false => numbers
                .iter()
                .map(|&number| if self.is_quantity(number) { number } else { f64::NAN })
                .collect(),
        }
    }

    /// A bin's label with a stray word in the place of its code.
    pub fn worded(&self, label: String) -> String {
        let code = label.strip_prefix("= ").and_then(|code| code.parse::<f64>().ok());
        let word = (0..self.words.len()).find(|&word| Some(stand_in(word)) == code);
        word.map_or(label, |word| format!("= {}", self.words[word]))
    }
}

/// Refuses a file's text where the reference has numbers.
pub(super) fn check_alike(column: &Column, base: &Column) -> Result<()> {
    match (column, base) {
        (Column::Labels(_), Column::Numbers(_)) => {
            Err(Error::undefined("the bins", "the reference holds numbers, and the file text"))
        }
        _ => Ok(()),
    }
}
