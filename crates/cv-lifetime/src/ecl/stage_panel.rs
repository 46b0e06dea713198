//! Each loan's stages at the reporting dates.

use cv_core::ranks::{Visit, fold_by_id};
use cv_core::{Error, Result, check};

use crate::rows::{self, FirstFault};

const MAX_SPAN: u64 = 12_000;

cv_core::worded_enum! {
    /// A stage of IFRS 9.
    Stage {
        /// Performing: the allowance is the 12-month loss.
        One => "Stage 1",
        /// Credit risk has increased significantly: the allowance is the lifetime loss.
        Two => "Stage 2",
        /// In default.
        Three => "Stage 3",
    }
}

impl Stage {
    /// The stage with this number.
    ///
    /// # Errors
    /// Unless `number` is 1, 2 or 3.
    pub fn new(number: u64) -> Result<Self> {
        match number {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            3 => Ok(Self::Three),
            _ => Err(Error::OutOfRange {
                argument: "stage",
                index: None,
                value: number as f64,
                expected: "1, 2 or 3",
            }),
        }
    }
}

/// A loan at one reporting date, which is an index into the panel's months.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sighting {
    pub date: u16,
    pub stage: Stage,
}

#[derive(Debug, Clone, Default)]
struct Batch {
    sightings: Vec<Sighting>,
    sizes: Vec<u32>,
}

/// One row a loan and reporting date, in any order.
///
/// Dates are month numbers from any origin, and the reporting dates are those that occur, so quarterly data have
/// months three apart. A loan is in default at a date if it is in Stage 3 or flagged as in default then.
///
/// ```
/// use cv_lifetime::Stage::{One, Three, Two};
/// use cv_lifetime::StagePanel;
///
/// let panel = StagePanel::new(&[7, 7, 7, 8, 8], &[0, 3, 6, 0, 3], &[One, Two, Three, One, One], None)?;
/// assert_eq!(panel.months(), [0, 3, 6]);
/// assert_eq!(panel.warnings().mean_months()?, 3.0);
/// # Ok::<(), cv_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct StagePanel {
    months: Vec<u32>,
    batches: Vec<Batch>,
}

impl StagePanel {
    /// Gathers each loan's rows. `in_default` is the state at the row's own date, and no later outcome.
    ///
    /// # Errors
    /// If the lengths differ, there are no rows, the months span more than 12,000, or a loan has two rows in one
    /// month. The error names the rows, from 0.
    pub fn new(ids: &[u64], months: &[u32], stages: &[Stage], in_default: Option<&[bool]>) -> Result<Self> {
        check::same_length("ids", ids, "months", months)?;
        check::same_length("ids", ids, "stages", stages)?;
        in_default.map_or(Ok(()), |flags| check::same_length("ids", ids, "in_default", flags))?;
        rows::check_count("rows", ids.len())?;
        let (first, last) =
            months.iter().fold((u32::MAX, 0), |(low, high), &month| (low.min(month), high.max(month)));
        check::at_most("months between the first and the last date", last - first, MAX_SPAN)?;
        let mut dates = vec![None; (last - first) as usize + 1];
        months.iter().for_each(|&month| dates[(month - first) as usize] = Some(0));
        dates.iter_mut().flatten().zip(0_u16..).for_each(|(date, index)| *date = index);

        let sighting = |&(_, row): &Visit| {
            let row = row as usize;
            let stage = if in_default.is_some_and(|flags| flags[row]) { Stage::Three } else { stages[row] };
            Sighting { date: dates[(months[row] - first) as usize].unwrap_or(0), stage }
        };
        let visit = |(batch, fault): &mut (Batch, FirstFault), visits: &[Visit]| {
            let start = batch.sightings.len();
            batch.sightings.extend(visits.iter().map(sighting));
            batch.sightings[start..].sort_by_key(|sighting| sighting.date);
            batch.sizes.push(visits.len() as u32);
            if batch.sightings[start..].windows(2).any(|pair| pair[0].date == pair[1].date) {
                note_repeats(fault, visits, months);
            }
        };
        let batches = fold_by_id(ids, |row| row as u32, Default::default, visit);
        FirstFault::check(batches.iter().map(|batch| &batch.1))?;
        let months = (first..=last).filter(|month| dates[(month - first) as usize].is_some()).collect();
        Ok(Self { months, batches: batches.into_iter().map(|batch| batch.0).collect() })
    }

    /// The reporting dates, ascending.
    pub fn months(&self) -> &[u32] {
        &self.months
    }

    /// The number of distinct ids.
    pub fn loans(&self) -> u64 {
        self.batches.iter().map(|batch| batch.sizes.len() as u64).sum()
    }

    /// Each loan's sightings, in order of date.
    pub(super) fn paths(&self) -> impl Iterator<Item = &[Sighting]> {
        self.batches.iter().flat_map(|batch| {
            batch.sizes.iter().scan(&batch.sightings[..], |rest, &size| rest.split_off(..size as usize))
        })
    }

    pub(super) fn month(&self, sighting: &Sighting) -> u32 {
        self.months[usize::from(sighting.date)]
    }
}

fn note_repeats(fault: &mut FirstFault, visits: &[Visit], months: &[u32]) {
    let mut rows: Vec<usize> = visits.iter().map(|visit| visit.1 as usize).collect();
    rows.sort_by_key(|&row| months[row]);
    for pair in rows.windows(2).filter(|pair| months[pair[0]] == months[pair[1]]) {
        let reason = || format!("rows {} and {} are both of one loan in one month", pair[0], pair[1]);
        fault.note(pair[1], || Error::invalid("months", reason()));
    }
}
