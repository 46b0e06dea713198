//! Rating records, put in order as each obligor's path through the states.

use std::fmt;

use cv_core::ranks::{Visit, fold_by_id, from_key, sort_keys, to_key};
use cv_core::{Error, Result, check, show};
use serde::{Deserialize, Serialize};

use super::{Scale, Withdrawals};
use crate::rows;

/// Times beyond this are no years, and their sums could overflow.
const MAX_TIME: f64 = 1e12;

cv_core::worded_enum! {
    /// How long a record holds.
    #[derive(Default)]
    RecordKind {
        /// Until the obligor's next record, or the end of the observation.
        #[default]
        Changes => "rating changes",
        /// Every distinct time is a snapshot of the whole portfolio, and an obligor that is missing from one counts
        /// as withdrawn. A move is dated at the snapshot that first shows it.
        Snapshots => "snapshots",
    }
}

cv_core::worded_enum! {
    /// What becomes of the records that follow an obligor's default.
    #[derive(Default)]
    AfterDefault {
        /// They are set aside.
        #[default]
        Ignored => "records after default ignored",
        /// A grade after default starts a new history, as if of a new obligor.
        NewHistory => "a cure starts a new history",
    }
}

/// Records of obligors' states, in any order, and how to read them.
///
/// Times are in years from any origin. Of an obligor's records at one time, the last row holds.
///
/// | Option | Default |
/// |---|---|
/// | [`kind`](Self::kind) | rating changes |
/// | [`after_default`](Self::after_default) | records after default are ignored |
/// | [`observed_until`](Self::observed_until) | the latest time in the records |
///
/// ```
/// use cv_lifetime::{RatingRecords, Scale, Withdrawals};
///
/// let scale = Scale::new(2, Withdrawals::Censored)?;
/// let records = RatingRecords::new(&[7, 7, 7, 8], &[0.0, 0.5, 1.25, 0.0], &[0, 1, 2, 0], scale);
/// let histories = records.observed_until(2.0).histories()?;
/// assert_eq!(histories.spells().map(|spell| spell.end - spell.start).sum::<f64>(), 3.25);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct RatingRecords<'a> {
    ids: &'a [u64],
    times: &'a [f64],
    states: &'a [u16],
    scale: Scale,
    kind: RecordKind,
    after_default: AfterDefault,
    end: Option<f64>,
}

impl<'a> RatingRecords<'a> {
    /// Records whose states are coded as `scale` says.
    pub fn new(ids: &'a [u64], times: &'a [f64], states: &'a [u16], scale: Scale) -> Self {
        let (kind, after_default) = Default::default();
        Self { ids, times, states, scale, kind, after_default, end: None }
    }

    /// Says how long a record holds.
    pub fn kind(self, kind: RecordKind) -> Self {
        Self { kind, ..self }
    }

    /// Says what becomes of the records after a default.
    pub fn after_default(self, after_default: AfterDefault) -> Self {
        Self { after_default, ..self }
    }

    /// Ends the observation at `time`, or at the last snapshot up to it. Later records are set aside.
    pub fn observed_until(self, time: f64) -> Self {
        Self { end: Some(time), ..self }
    }

    /// Puts the records in order.
    ///
    /// # Errors
    /// If the lengths differ, a time is not within ±10¹², a code is not one of the scale's, or no record lies within
    /// the observation.
    pub fn histories(self) -> Result<Histories> {
        check::same_length("ids", self.ids, "times", self.times)?;
        check::same_length("ids", self.ids, "states", self.states)?;
        rows::check_count("records", self.ids.len())?;
        check::all("times", self.times, |time| time.abs() <= MAX_TIME, "within ±1e12")?;
        self.scale.check_codes("states", self.states)?;
        let (start, latest) =
            self.times.iter().fold((MAX_TIME, -MAX_TIME), |(a, b), &t| (a.min(t), b.max(t)));
        let end = self.end.unwrap_or(latest);
        check::that(
            "observed_until",
            end,
            (start..=MAX_TIME).contains(&end),
            "from the first record to 1e12",
        )?;
        let snapshots = match self.kind {
            RecordKind::Changes => Vec::new(),
            RecordKind::Snapshots => distinct_times(self.times, end),
        };
        let end = snapshots.last().copied().unwrap_or(end);
        let visit = |batch: &mut Batch, visits: &[Visit]| self.follow(batch, visits, &snapshots, end);
        let batches = fold_by_id(self.ids, |row| row as u32, Batch::default, visit);
        Ok(Histories { scale: self.scale, start, end, batches })
    }

    /// Adds one obligor's paths to a batch.
    fn follow(&self, batch: &mut Batch, visits: &[Visit], snapshots: &[f64], end: f64) {
        let (default, withdrawn) = (self.scale.default_state(), self.scale.withdrawn_state());
        let mut records = std::mem::take(&mut batch.scratch);
        records.clear();
        records.extend(visits.iter().map(|&(_, row)| Step {
            time: self.times[row as usize],
            state: self.states[row as usize].into(),
        }));
        // The sort is stable, so the last row of a time stays last.
        records.sort_by_key(|record| to_key(record.time));
        let within = records.partition_point(|record| record.time <= end);
        batch.set_aside.after_end += (records.len() - within) as u64;
        batch.obligors += u64::from(within > 0);

        records.truncate(within);
        records.dedup_by(|later, kept| {
            if later.time == kept.time {
                *kept = *later;
            }
            later.time == kept.time
        });
        batch.set_aside.superseded += (within - records.len()) as u64;

        let (mut current, mut defaulted) = (None, false);
        for (i, &record) in records.iter().enumerate() {
            if defaulted && (self.after_default == AfterDefault::Ignored || record.state >= default) {
                batch.set_aside.after_default += 1;
                continue;
            }
            if current != Some(record.state) {
                batch.steps.push(record);
            }
            (current, defaulted) = (Some(record.state), record.state == default);
            if defaulted {
                batch.close_path();
            } else if record.state != withdrawn
                && let Some(&due) = snapshots.get(snapshots.partition_point(|&time| time <= record.time))
                && records.get(i + 1).is_none_or(|next| next.time != due || next.state == withdrawn)
            {
                // No move after the last sighting could have been seen, so a censored spell must end there.
                let censored = self.scale.withdrawals() == Withdrawals::Censored;
                batch.steps.push(Step {
                    time: if censored { record.time.next_up() } else { due },
                    state: withdrawn,
                });
                current = Some(withdrawn);
            }
        }
        batch.close_path();
        batch.scratch = records;
    }
}

fn distinct_times(times: &[f64], end: f64) -> Vec<f64> {
    let mut keys: Vec<u64> = times.iter().filter(|&&time| time <= end).map(|&time| to_key(time)).collect();
    keys.dedup();
    sort_keys(&mut keys);
    keys.dedup();
    keys.into_iter().map(from_key).collect()
}

/// The entry into a state.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub time: f64,
    pub state: usize,
}

/// The paths of some obligors, one after another.
#[derive(Debug, Clone, Default)]
struct Batch {
    steps: Vec<Step>,
    /// Where each path ends in `steps`.
    ends: Vec<usize>,
    obligors: u64,
    set_aside: SetAside,
    scratch: Vec<Step>,
}

impl Batch {
    fn close_path(&mut self) {
        if self.steps.len() > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(self.steps.len());
        }
    }
}

/// Each obligor's path through the states, from [`RatingRecords::histories`].
#[derive(Debug, Clone)]
pub struct Histories {
    scale: Scale,
    start: f64,
    end: f64,
    batches: Vec<Batch>,
}

impl Histories {
    /// The scale.
    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The time of the first record, and the end of the observation.
    pub fn window(&self) -> (f64, f64) {
        (self.start, self.end)
    }

    /// The distinct ids with a record within the observation.
    pub fn obligors(&self) -> u64 {
        self.batches.iter().map(|batch| batch.obligors).sum()
    }

    /// The records that play no part.
    pub fn set_aside(&self) -> SetAside {
        self.batches.iter().fold(SetAside::default(), |sum, Batch { set_aside, .. }| SetAside {
            superseded: sum.superseded + set_aside.superseded,
            after_default: sum.after_default + set_aside.after_default,
            after_end: sum.after_end + set_aside.after_end,
        })
    }

    /// Every stay in a state other than default. A record that repeats the state does not end a stay.
    pub fn spells(&self) -> impl Iterator<Item = Spell> {
        self.paths().flat_map(move |path| {
            let spell = move |(i, step): (usize, &Step)| {
                let next = path.get(i + 1);
                let to = next.map(|next| next.state).filter(|&state| state < self.scale.states());
                Spell {
                    state: step.state,
                    start: step.time,
                    end: next.map_or(self.end, |next| next.time),
                    to,
                }
            };
            path.iter()
                .enumerate()
                .map(spell)
                .filter(|spell| self.scale.is_live(spell.state) && spell.end > spell.start)
        })
    }

    /// The parts of the spells that lie in (`start`, `end`].
    pub(super) fn spells_within(&self, start: f64, end: f64) -> Result<impl Iterator<Item = Spell>> {
        check::that("start", start, start.abs() <= MAX_TIME, "within ±1e12")?;
        check::that("end", end, end > start, "after the start")?;
        self.check_observed("end", end)?;
        let cut = move |spell: Spell| Spell {
            start: spell.start.max(start),
            end: spell.end.min(end),
            to: spell.to.filter(|_| spell.end <= end),
            ..spell
        };
        Ok(self.spells().map(cut).filter(|spell| spell.end > spell.start))
    }

    pub(super) fn check_observed(&self, argument: &'static str, time: f64) -> Result<()> {
        if time > self.end {
            return Err(Error::invalid(
                argument,
                format!("{time} is after the observation ends, at {}", self.end),
            ));
        }
        Ok(())
    }

    /// The paths, in which withdrawn ratings are always a state, and only the last step can be default.
    pub(super) fn paths(&self) -> impl Iterator<Item = &[Step]> {
        self.batches.iter().flat_map(|batch| {
            batch.ends.iter().scan(0, |start, &end| Some(&batch.steps[std::mem::replace(start, end)..end]))
        })
    }
}

/// One stay in a state.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spell {
    /// The state.
    pub state: usize,
    /// When the stay was first observed.
    pub start: f64,
    /// When it ended, or was last observed.
    pub end: f64,
    /// The next state; none if the stay is censored.
    pub to: Option<usize>,
}

impl fmt::Display for Spell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let next = self.to.map_or("censored".to_owned(), |state| format!("state {state}"));
        write!(f, "state {} from {} to {}, then {next}", self.state, self.start, self.end)
    }
}

/// The numbers of records that play no part in the histories.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SetAside {
    /// Those followed by another row of the same obligor and time.
    pub superseded: u64,
    /// Those that follow a default.
    pub after_default: u64,
    /// Those after the end of the observation.
    pub after_end: u64,
}

impl fmt::Display for SetAside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [superseded, default, end] =
            [self.superseded, self.after_default, self.after_end].map(show::count);
        write!(f, "records set aside: {superseded} superseded, {default} after default, {end} after the end")
    }
}
