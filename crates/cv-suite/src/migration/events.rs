//! Defaults that dates show, in the file or in a second table.

use std::collections::HashSet;

use cv_core::table::{Role, Table};
use cv_core::{Date, Error, Result};

use super::MigrationValidation;
use crate::draft::Draft;
use crate::groups::required;
use crate::words::counted;

/// Each default's id, its first day and the day of its cure, by id.
pub(super) struct Events(pub Vec<(u64, i64, i64)>);

impl Events {
    /// None if no column has default dates.
    pub fn new(draft: &mut Draft, table: &Table) -> Result<Option<Self>> {
        let source = table.related_for(MigrationValidation::DEFAULT_EVENTS).unwrap_or(table);
        let Some(starts) = source.dates(Role::DefaultDate) else { return Ok(None) };
        let (ids, cures) = (required(Role::Id, source.integers(Role::Id))?, source.dates(Role::CureDate));
        // Warehouses write 9999-12-31 for no date.
        let day = |date: Option<Date>| date.filter(|date| date.year() < 9000).map(Date::unix_days);
        let mut events = Vec::new();
        for (row, start) in starts.iter().enumerate().filter_map(|(row, &start)| Some((row, day(start)?))) {
            let cure = cures.and_then(|cures| day(cures[row])).unwrap_or(i64::MAX);
            if cure < start {
                let reason = format!(
                    "in data row {} of {} the cure comes before the default",
                    row + 1,
                    source.source.path
                );
                return Err(Error::invalid("cure_date", reason));
            }
            events.push((ids[row], start, cure));
        }
        // Snapshots repeat a default, and only the later ones know of its cure.
        events.sort_unstable();
        events.dedup_by_key(|event| (event.0, event.1));
        let known: HashSet<u64> = table.integers(Role::Id).unwrap_or_default().iter().copied().collect();
        let all = events.len();
        events.retain(|event| known.contains(&event.0));
        if events.is_empty() && all > 0 {
            return Err(Error::invalid(
                "id",
                "no id of the default events is in the file; check that both spell ids alike",
            ));
        } else if events.len() < all {
            draft.warn(format!(
                "the file has no record for the id of {}",
                counted(all - events.len(), "default event")
            ));
        }
        Ok(Some(Self(events)))
    }

    pub fn is_in_default(&self, id: u64, day: i64) -> bool {
        let own =
            self.0[self.0.partition_point(|event| event.0 < id)..].iter().take_while(|event| event.0 == id);
        own.into_iter().any(|event| (event.1..event.2).contains(&day))
    }
}
