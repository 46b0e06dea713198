//! Decodes stretches of rows side by side, and adds each piece to the table as soon as its turn has come.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use cv_core::table::Table;

use super::part::Part;
use crate::error::{Error, Result, guarded};
use crate::plan::Plan;
use crate::rows::{Grid, Rows};

/// Some rows of one row group.
pub(super) struct Stretch<'a> {
    pub part: &'a Part<'a>,
    pub group: usize,
    pub rows: Range<u64>,
    /// The rows of the file or folder before the first of them.
    pub before: u64,
}

/// Cuts a large row group, so that threads can share it. Each cut has to read the group's dictionaries and
/// pass over its earlier pages, so they are few.
pub(super) fn cuts(rows: u64) -> impl Iterator<Item = Range<u64>> {
    let count = rows.div_ceil(1 << 20).min(16);
    (0..count).map(move |i| rows * i / count..rows * (i + 1) / count)
}

/// A piece, and the number of rows up to its end.
type Piece<'a> = Result<(Rows<'a>, u64)>;

struct Queue<'a> {
    /// The pieces that wait, by the number of rows before them.
    waiting: Mutex<BTreeMap<u64, Piece<'a>>>,
    /// All pieces so far as one, or the first error.
    joined: Mutex<Piece<'a>>,
    has_failed: AtomicBool,
}

pub(super) fn read<'a>(plan: &'a Plan<'a>, stretches: &[Stretch]) -> Result<Table> {
    let joined = Mutex::new(Ok((Rows::new(plan), 0)));
    let (queue, next) =
        (Queue { waiting: Mutex::default(), joined, has_failed: false.into() }, AtomicUsize::new(0));
    let work = || {
        // Stretches are begun in order and always finished, so the error that counts is the first in the file.
        while !queue.has_failed.load(Ordering::Relaxed) {
            let Some(stretch) = stretches.get(next.fetch_add(1, Ordering::Relaxed)) else { break };
            let mut before = stretch.before;
            if let Err(error) = guarded(|| stretch.read(plan, &queue, &mut before)) {
                queue.has_failed.store(true, Ordering::Relaxed);
                queue.add(before, Err(error));
            }
        }
    };
    rayon::scope(|scope| (0..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| work())));
    queue.join();
    let (rows, _) = queue.joined.into_inner().map_err(Error::new)?.map_err(|error| plan.locate(error))?;
    rows.finish()
}

impl Stretch<'_> {
    fn read<'a>(&self, plan: &'a Plan<'a>, queue: &Queue<'a>, before: &mut u64) -> Result<()> {
        let (mut batches, end) =
            (self.part.batches(self.group, &self.rows)?, self.before + self.rows.end - self.rows.start);
        while *before < end {
            let batch = batches
                .next()
                .transpose()?
                .filter(|batch| (1..=end - *before).contains(&(batch.rows() as u64)));
            let batch = batch.ok_or_else(|| {
                Error::new("the file is damaged: it lacks rows that its footer counts")
                    .in_file(&self.part.name)
            })?;
            let (rows, after) =
                (batch.read(plan).map_err(|error| error.after(*before))?, *before + batch.rows() as u64);
            queue.add(*before, Ok((rows, after)));
            *before = after;
        }
        Ok(())
    }
}

impl<'a> Queue<'a> {
    fn add(&self, before: u64, piece: Piece<'a>) {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner).insert(before, piece);
        self.join();
    }

    /// Joins the pieces whose turn has come, unless another thread is doing so.
    fn join(&self) {
        let Ok(mut joined) = self.joined.try_lock() else { return };
        while let Ok((rows, done)) = &mut *joined {
            let Some(piece) = self.waiting.lock().unwrap_or_else(PoisonError::into_inner).remove(done) else {
                return;
            };
            match piece.and_then(|(piece, after)| rows.append(piece, *done).map(|()| after)) {
                Ok(after) => *done = after,
                Err(error) => *joined = Err(error),
            }
        }
        self.has_failed.store(true, Ordering::Relaxed);
    }
}
