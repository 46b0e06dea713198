//! Follows each obligor through its records, and finds the cohorts that it belongs to.

use std::sync::atomic::{AtomicU64, Ordering};

use cv_core::ranks::{Visit, fold_by_id};
use cv_core::{Date, Result, check, threads};
use rayon::prelude::*;

use super::calendar::Calendar;
use super::columns::{Columns, Rating};
use super::rules::Cohorts;
use super::spells::{Events, Spell, Spells, real};

/// A cohort's members in the order of the records: twice the row, plus 1 if the obligor defaulted.
pub(super) type Members = Vec<u32>;

macro_rules! tally {
    ($($(#[$doc:meta])* $field:ident,)*) => {
        /// What was met on the way.
        #[derive(Debug, Clone, Default)]
        pub(super) struct Tally {
            $($(#[$doc])* pub $field: u64,)*
            /// The roles in which a member lacks a value, as [`Columns::gaps`] gives them.
            pub gaps: u128,
        }

        impl Tally {
            fn add(&mut self, other: &Self) {
                $(self.$field += other.$field;)*
                self.gaps |= other.gaps;
            }
        }
    };
}

tally! {
    /// Records that a later row of the same obligor and day replaces.
    duplicates,
    /// Records in force at a cohort's date, each counted once for each such cohort.
    in_force,
    /// Those of them that are left out, by the first reason that applies.
    in_default,
    withdrawn,
    unrated,
    incomplete,
    /// The unrated whose window has closed, and those of them that defaulted in it.
    unrated_closed,
    unrated_defaults,
    /// Times that an obligor has records before and after a cohort's date, but none in force at it.
    skipped,
    events_found,
    /// Obligors with a default before their first rating.
    early_defaults,
    /// Obligors with a cure date before the default date beside it.
    early_cures,
    /// Default dates that fall within an earlier default which is never cured.
    uncured,
}

/// The members of each cohort.
pub(super) fn follow(
    columns: &Columns,
    events: &Events,
    calendar: &Calendar,
) -> Result<(Vec<Members>, Tally)> {
    let rows = AtomicU64::new(0);
    let empty = || Follower {
        columns,
        calendar,
        members: vec![Vec::new(); calendar.windows.len()],
        tally: Tally::default(),
        records: Vec::new(),
        unreported: 0,
    };
    let visit = |(follower, spells): &mut (Follower, Spells), visits: &[Visit]| {
        // The count is shared, so that a sample beyond the limit is refused before it fills the memory.
        if follower.unreported > 1 << 16 {
            if rows.fetch_add(follower.unreported, Ordering::Relaxed) > Cohorts::MAX_ROWS {
                return;
            }
            follower.unreported = 0;
        }
        follower.follow(visits, events, spells);
    };
    let batches = fold_by_id(columns.ids, |row| row as u32, || (empty(), Spells::default()), visit);
    let mut tally = Tally::default();
    batches.iter().for_each(|(batch, _)| tally.add(&batch.tally));
    check::at_most("rows in the cohorts", tally.in_force, Cohorts::MAX_ROWS)?;
    let cohort = |cohort: usize| {
        let mut members =
            batches.iter().map(|(batch, _)| &batch.members[cohort][..]).collect::<Vec<_>>().concat();
        members.par_sort_unstable();
        members
    };
    Ok((threads::map(0..calendar.windows.len(), cohort), tally))
}

struct Follower<'a> {
    columns: &'a Columns<'a>,
    calendar: &'a Calendar,
    members: Vec<Members>,
    tally: Tally,
    /// The obligor's records, as period and row.
    records: Vec<(u16, u32)>,
    unreported: u64,
}

impl Follower<'_> {
    fn follow(&mut self, visits: &[Visit], events: &Events, spells: &mut Spells) {
        let columns = self.columns;
        spells.clear();
        self.records.clear();
        self.records.extend(visits.iter().map(|&(_, row)| (columns.periods[row as usize], row)));
        if columns.default_dates.is_some() || columns.cure_dates.is_some() {
            for &(_, row) in visits {
                let date = |dates: Option<&[Option<Date>]>| real(dates?[row as usize]);
                spells.add_dates(date(columns.default_dates), date(columns.cure_dates));
            }
        }
        if !self.records.is_sorted_by(|a, b| a.0 < b.0) {
            self.records.sort_unstable_by_key(|&(period, row)| (period, !row));
            self.records.dedup_by_key(|record| record.0);
            self.tally.duplicates += (visits.len() - self.records.len()) as u64;
        }
        for &(period, row) in &self.records {
            if let Some(is_in_default) = columns.shows_default(row as usize) {
                spells.add_state(columns.days[usize::from(period)], is_in_default);
            }
        }
        for &(_, start, cure) in events.of(columns.ids[visits[0].1 as usize]) {
            self.tally.events_found += 1;
            spells.add_dates(start, cure);
        }
        self.tally.early_cures += u64::from(spells.has_early_cure);
        let spells = spells.settle();
        self.note_defaults(spells);
        self.join_cohorts(spells);
    }

    fn note_defaults(&mut self, spells: &[Spell]) {
        let Some(first) = spells.first() else { return };
        let rated = self.records.iter().find(|record| self.columns.rating(record.1 as usize) == Rating::Live);
        let is_early = rated.is_none_or(|record| first.start < self.columns.days[usize::from(record.0)]);
        self.tally.early_defaults += u64::from(is_early);
        let later = spells.iter().skip_while(|spell| spell.cure.is_some() || !spell.is_dated).skip(1);
        self.tally.uncured += later.filter(|spell| spell.is_dated).count() as u64;
    }

    fn join_cohorts(&mut self, spells: &[Spell]) {
        let Calendar { windows, served, closed, .. } = self.calendar;
        let (mut coming, mut longest) = (spells, None::<Spell>);
        for (place, &(period, row)) in self.records.iter().enumerate() {
            let mut cohorts = served[usize::from(period)].clone();
            if let Some(next) = self.records.get(place + 1) {
                let replaced = served[usize::from(next.0)].start;
                self.tally.skipped += replaced.saturating_sub(cohorts.end) as u64;
                cohorts.end = cohorts.end.min(replaced);
            }
            for cohort in cohorts {
                let (date, window_end) = windows[cohort];
                while let [spell, rest @ ..] = coming
                    && spell.start <= date
                {
                    if longest.is_none_or(|longest| longest.cure.is_some_and(|cure| spell.lasts_past(cure))) {
                        longest = Some(*spell);
                    }
                    coming = rest;
                }
                let defaulted = coming.first().is_some_and(|spell| spell.start <= window_end);
                let (rating, gaps, tally) =
                    (self.columns.rating(row as usize), self.columns.gaps(row as usize), &mut self.tally);
                tally.in_force += 1;
                self.unreported += 1;
                match rating {
                    _ if longest.is_some_and(|spell| spell.lasts_past(date)) => tally.in_default += 1,
                    // The default grade stays on the record of one that a cure date has cured.
                    Rating::Default | Rating::Absent => {
                        tally.unrated += 1;
                        tally.unrated_closed += u64::from(cohort < *closed);
                        tally.unrated_defaults += u64::from(cohort < *closed && defaulted);
                    }
                    Rating::Withdrawn => tally.withdrawn += 1,
                    Rating::Live if gaps != 0 => {
                        (tally.incomplete, tally.gaps) = (tally.incomplete + 1, tally.gaps | gaps)
                    }
                    Rating::Live => self.members[cohort].push(row << 1 | u32::from(defaulted)),
                }
            }
        }
    }
}
