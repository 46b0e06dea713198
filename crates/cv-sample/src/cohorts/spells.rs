//! When an obligor was in default.

use cv_core::table::{Role, Table};
use cv_core::{Date, Error, Result};

/// Warehouses write a far day, such as 9999-12-31, for "never".
pub(super) fn real(date: Option<Date>) -> Option<Date> {
    date.filter(|date| date.year() < 9000)
}

/// The table of default events, by id.
pub(super) struct Events(pub Vec<(u64, Option<Date>, Option<Date>)>);

impl Events {
    pub fn new(table: Option<&Table>) -> Result<Self> {
        let Some(table) = table else { return Ok(Self(Vec::new())) };
        let (ids, starts) = (table.integers(Role::Id).zip(table.dates(Role::DefaultDate)))
            .ok_or_else(|| Error::invalid("default events", "they need an id and a default_date"))?;
        let cure = |row: usize| real(table.dates(Role::CureDate)?[row]);
        let mut events: Vec<_> = (0..ids.len()).map(|row| (ids[row], real(starts[row]), cure(row))).collect();
        events.sort_unstable();
        Ok(Self(events))
    }

    pub fn of(&self, id: u64) -> &[(u64, Option<Date>, Option<Date>)] {
        let rest = &self.0[self.0.partition_point(|event| event.0 < id)..];
        &rest[..rest.iter().take_while(|event| event.0 == id).count()]
    }
}

/// A default from its first day to the day of its cure, on which it has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Spell {
    pub start: Date,
    pub cure: Option<Date>,
    /// Whether a default date gave it, and not a record's state.
    pub is_dated: bool,
}

impl Spell {
    pub fn lasts_past(self, day: Date) -> bool {
        self.cure.is_none_or(|cure| cure > day)
    }
}

/// Gathers one obligor's signs of default and cure. It is reused, so that it seldom allocates.
#[derive(Default)]
pub(super) struct Spells {
    spells: Vec<Spell>,
    cures: Vec<Date>,
    /// Whether a cure date lay before the default date beside it.
    pub has_early_cure: bool,
}

impl Spells {
    pub fn clear(&mut self) {
        self.spells.clear();
        self.cures.clear();
        self.has_early_cure = false;
    }

    /// Adds what a record says of the obligor's state on its day.
    #[inline]
    pub fn add_state(&mut self, day: Date, is_in_default: bool) {
        if is_in_default {
            self.spells.push(Spell { start: day, cure: None, is_dated: false });
        } else {
            self.cures.push(day);
        }
    }

    /// Adds a default date and the cure date beside it. A cure that cannot be its own ends an earlier default.
    #[inline]
    pub fn add_dates(&mut self, start: Option<Date>, cure: Option<Date>) {
        let own = cure.filter(|&cure| start.is_some_and(|start| start <= cure));
        self.spells.extend(start.map(|start| Spell { start, cure: own, is_dated: true }));
        if own.is_none() {
            self.has_early_cure |= start.and(cure).is_some();
            self.cures.extend(cure);
        }
    }

    /// The spells by their first day, each ended by its own cure date or the first sign of a cure after it.
    pub fn settle(&mut self) -> &[Spell] {
        if self.spells.is_empty() {
            return &[];
        }
        self.spells.sort_unstable();
        // Snapshots repeat a default date, and only the later ones know its cure.
        self.spells.dedup_by(|later, kept| {
            let is_same = later.start == kept.start;
            if is_same {
                (kept.cure, kept.is_dated) = (later.cure.max(kept.cure), later.is_dated || kept.is_dated);
            }
            is_same
        });
        self.cures.sort_unstable();
        for spell in &mut self.spells {
            let sign = self.cures.get(self.cures.partition_point(|&cure| cure <= spell.start));
            spell.cure = spell.cure.into_iter().chain(sign.copied()).min();
        }
        &self.spells
    }
}
