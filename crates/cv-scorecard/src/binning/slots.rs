//! Finds the bin of each row of a sample.

use std::collections::HashMap;

use cv_core::{Error, Result};

use super::partition::{MISSING, Rule, distinct, range_label, special_label};
use super::{Partition, Values};

/// The fitted bins, and after them a slot for each unseen value that a sample could hold.
pub(super) struct Slots<'a> {
    pub labels: Vec<String>,
    pub fitted: usize,
    rows: Rows<'a>,
}

enum Rows<'a> {
    Numbers(&'a [f64], Ranges<'a>),
    /// Each row's category, and each category's slot.
    Categories(&'a [u16], Vec<usize>),
}

/// The slots of numbers.
struct Ranges<'a> {
    cuts: &'a [f64],
    /// That of the lowest range, and that of NaN.
    first: usize,
    missing: usize,
    special: Vec<(f64, usize)>,
}

impl<'a> Slots<'a> {
    pub fn new(partition: &'a Partition, values: Values<'a>) -> Result<Self> {
        let mut labels = partition.labels();
        let fitted = labels.len();
        let mut unseen = |label: &str| {
            labels.push(label.to_owned());
            labels.len() - 1
        };
        let (Rule::Numbers { missing, .. } | Rule::Categories { missing, .. }) = *partition.rule();
        let missing = if missing { fitted - 1 } else { unseen(MISSING) };
        let rows = match (partition.rule(), values) {
            (Rule::Numbers { cuts, special, unseen_special, .. }, Values::Numbers(numbers)) => {
                let ranges = cuts.as_ref().map_or(0, |cuts| cuts.len() + 1);
                let mut special: Vec<(f64, usize)> = special.iter().copied().zip(ranges..).collect();
                special.extend(unseen_special.iter().map(|code| (*code, unseen(&special_label(code)))));
                let first = if ranges > 0 { 0 } else { unseen(&range_label(&[], 0)) };
                Rows::Numbers(numbers, Ranges { cuts: partition.cuts(), first, missing, special })
            }
            (Rule::Categories { groups, .. }, Values::Categories(names, codes)) => {
                let members =
                    groups.iter().zip(0..).flat_map(|(group, bin)| group.iter().map(move |c| (&**c, bin)));
                let bins: HashMap<&str, usize> = members.chain([("", missing)]).collect();
                let slot = |name: &String| bins.get(name.as_str()).copied().unwrap_or_else(|| unseen(name));
                Rows::Categories(codes, names.iter().map(slot).collect())
            }
            (Rule::Numbers { .. }, _) => {
                return Err(Error::invalid("values", "the bins were fitted to numbers"));
            }
            _ => return Err(Error::invalid("values", "the bins were fitted to categories")),
        };
        Ok(Self { labels, fitted, rows })
    }

    #[inline]
    pub fn of_row(&self, row: usize) -> usize {
        match &self.rows {
            Rows::Numbers(numbers, ranges) => ranges.slot(numbers[row]),
            Rows::Categories(codes, slots) => slots[usize::from(codes[row])],
        }
    }

    /// The slots of the rows from `first` on.
    pub fn fill(&self, first: usize, slots: &mut [usize]) {
        match &self.rows {
            Rows::Numbers(numbers, ranges) if ranges.cuts.len() <= 32 => {
                compare(ranges, &numbers[first..], slots)
            }
            _ => slots.iter_mut().zip(first..).for_each(|(slot, row)| *slot = self.of_row(row)),
        }
    }

    /// The fitted slots and the `used` others, with their labels. Labels can be matched by their
    /// text, so one that a category's name happens to repeat is marked.
    pub fn kept(&self, used: impl Fn(usize) -> bool) -> (Vec<usize>, Vec<String>) {
        let kept: Vec<usize> =
            (0..self.labels.len()).filter(|&slot| slot < self.fitted || used(slot)).collect();
        let labels = distinct(kept.iter().map(|&slot| self.labels[slot].clone()));
        (kept, labels)
    }
}

impl Ranges<'_> {
    #[inline]
    fn slot(&self, number: f64) -> usize {
        match self.special.iter().find(|code| code.0 == number) {
            Some(&(_, slot)) => slot,
            None if number.is_nan() => self.missing,
            None => self.first + self.cuts.partition_point(|&cut| cut <= number),
        }
    }
}

/// [`Ranges::slot`] by comparing many numbers with one cut at a time, which takes no branch.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn compare(ranges: &Ranges, numbers: &[f64], slots: &mut [usize]) {
    let Ranges { cuts, first, missing, ref special } = *ranges;
    for (slot, number) in slots.iter_mut().zip(numbers) {
        *slot = if number.is_nan() { missing } else { first };
    }
    for &cut in cuts {
        slots.iter_mut().zip(numbers).for_each(|(slot, &number)| *slot += usize::from(cut <= number));
    }
    for &(code, own) in special {
        slots
            .iter_mut()
            .zip(numbers)
            .for_each(|(slot, &number)| *slot = if number == code { own } else { *slot });
    }
}
