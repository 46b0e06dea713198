//! Which of a PD file's rows may depend on each other.

use cv_core::Date;
use cv_core::sampling::Sampling;
use cv_core::table::{Labels, Role};
use cv_report::Scope;

use super::histories::Histories;
use super::portfolio::Portfolio;

pub(super) struct Dependence<'a> {
    /// The rows' weights and obligors.
    pub sampling: Sampling<'a>,
    /// Whether the rows of one period are independent and of equal weight.
    periods_are_simple: bool,
    /// The periods whose windows do not overlap, if some others' do. It is empty if the periods have no dates.
    pub disjoint: Option<Vec<usize>>,
    days: &'a [Date],
    horizon: u32,
}

impl<'a> Dependence<'a> {
    pub fn new(portfolio: &Portfolio<'a>, sampling: Sampling<'a>, histories: Option<&Histories>) -> Self {
        let (table, periods) = (portfolio.table, portfolio.periods.len());
        let repeated = histories.is_some_and(|found| found.repeated > 0);
        let has_copies = table.column(Role::Id).is_some()
            && portfolio.copies().is_some_and(|copies| copies.iter().any(|&copies| copies > 1.0));
        let (days, horizon) = (
            table.labels(Role::Period).and_then(Labels::days).unwrap_or_default(),
            table.horizon.unwrap_or(12),
        );
        let are_close = days.windows(2).any(|pair| pair[1].month_number() - pair[0].month_number() < horizon);
        let overlap = match histories.filter(|_| table.horizon.is_none()) {
            // Windows that overlap by half show a third or more of the defaults twice. A few second defaults are chance.
            Some(histories) if days.is_empty() => {
                periods > 1 && 4 * histories.recounted > histories.defaulters
            }
            Some(histories) => histories.recounted > 0 && are_close,
            None => are_close,
        };
        Self {
            sampling,
            periods_are_simple: !(portfolio.is_sampled() || repeated || has_copies),
            disjoint: overlap.then(|| disjoint(days, horizon)),
            days,
            horizon,
        }
    }

    /// Whether the rows of a scope are independent and of equal weight, so that the classical tests hold.
    pub fn is_simple(&self, scope: &Scope) -> bool {
        if scope.get(Role::Period.name()).is_some() {
            self.periods_are_simple
        } else {
            self.sampling.is_simple()
        }
    }

    /// The share of their windows that an earlier and a later period have in common.
    pub fn overlap(&self, earlier: usize, later: usize) -> f64 {
        let apart = |_| Some(self.days.get(later)?.month_number() - self.days[earlier].month_number());
        self.disjoint
            .as_ref()
            .and_then(apart)
            .map_or(0.0, |months| (1.0 - f64::from(months) / f64::from(self.horizon)).max(0.0))
    }

    /// The periods that are independent of each other.
    pub fn independent_periods(&self, periods: usize) -> Vec<usize> {
        self.disjoint.clone().unwrap_or_else(|| (0..periods).collect())
    }
}

/// Periods a whole window apart, among them the last year end or else the last period.
fn disjoint(days: &[Date], horizon: u32) -> Vec<usize> {
    let Some(anchor) = days.iter().rev().find(|day| day.month() == 12).or(days.last()) else {
        return Vec::new();
    };
    let is_due = |day: &Date| day.month_number().abs_diff(anchor.month_number()).is_multiple_of(horizon);
    let mut periods: Vec<usize> = (0..days.len()).rev().filter(|&period| is_due(&days[period])).collect();
    periods.dedup_by_key(|period| days[*period].month_number());
    periods.reverse();
    periods
}
