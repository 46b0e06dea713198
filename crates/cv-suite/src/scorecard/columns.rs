//! A table's risk factors as the binning takes them.

use std::borrow::Cow;
use std::collections::HashMap;

use cv_core::regression::Factor;
use cv_core::table::{Column, Labels, Table};
use cv_core::{Error, Result};
use cv_scorecard::Bins;

use crate::groups;

pub(super) fn named<'a>(table: &'a Table, name: &str) -> Result<&'a (String, Column)> {
    groups::factor(table, name)
        .ok_or_else(|| Error::invalid("factor", format!("{} has no column {name:?}", table.source.path)))
}

/// Each row's bin. The fitted bins are the first levels, and values that the fit never saw follow.
pub(super) fn binned(table: &Table, name: &str, bins: &Bins) -> Result<Factor> {
    let ((header, column), groups) = (named(table, name)?, bins.partition().groups());
    let column = match column {
        Column::Numbers(numbers) if !groups.is_empty() => {
            Cow::Owned(as_categories(numbers, table.words(header), groups)?)
        }
        Column::Labels(labels) if labels.names() == [""] && groups.is_empty() => {
            Cow::Owned(Column::Numbers(vec![f64::NAN; table.rows()]))
        }
        Column::Labels(_) if groups.is_empty() => {
            let reason =
                format!("the scorecard bins {name:?} as numbers, but {} holds text there", table.source.path);
            return Err(Error::invalid("factor", reason));
        }
        column => Cow::Borrowed(column),
    };
    bins.partition().factor(name, groups::values(&column)?)
}

/// Categories that in this file all look like numbers, or nearly all.
fn as_categories(numbers: &[f64], words: Option<&Labels>, groups: &[Vec<String>]) -> Result<Column> {
    let known =
        groups.iter().flatten().filter_map(|name| Some((name.parse::<f64>().ok()?.to_bits(), name.as_str())));
    let known: HashMap<u64, &str> = known.collect();
    let name = |(row, number): (usize, &f64)| match known.get(&number.to_bits()) {
        _ if number.is_nan() => {
            words.map_or("", |words| &words.names()[usize::from(words.codes()[row])]).into()
        }
        Some(&name) => Cow::Borrowed(name),
        None => number.to_string().into(),
    };
    Labels::from_values(&numbers.iter().enumerate().map(name).collect::<Vec<_>>()).map(Column::Labels)
}

/// The same factor with its levels in the order of their names, which is that of a bank's own bins.
pub(super) fn in_natural_order(factor: Factor) -> Factor {
    let mut levels = factor.levels().to_vec();
    levels.sort_by(|a, b| Labels::natural_order(a, b));
    let place = |level: &String| levels.partition_point(|other| Labels::natural_order(other, level).is_lt());
    let places: Vec<usize> = factor.levels().iter().map(place).collect();
    factor.recoded(levels, |level| places[level])
}
