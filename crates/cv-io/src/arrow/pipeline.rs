//! Reads pieces side by side, and joins them in order.

use cv_core::table::Table;
use rayon::prelude::*;

use crate::error::{Result, guarded};
use crate::plan::Plan;
use crate::rows::Rows;

/// The rows of a piece, and the number of rows before it.
type Piece<'a> = (Rows<'a>, u64);

/// Makes the table of `tasks`, a few for each thread at a time. While some are read, those before are added to the
/// columns, and the calling thread draws the next.
pub(super) fn gather<'a, T: Send>(
    plan: &'a Plan<'a>,
    mut tasks: impl Iterator<Item = Result<T>>,
    read: impl Fn(T) -> Result<Piece<'a>> + Sync,
) -> Result<Table> {
    let at_once = 8 * rayon::current_num_threads();
    let mut draw = || {
        let mut drawn: Vec<Result<T>> = Vec::new();
        while drawn.len() < at_once && drawn.last().is_none_or(Result::is_ok) {
            let Some(task) = tasks.next() else { break };
            drawn.push(task);
        }
        drawn
    };
    let (mut rows, mut drawn, mut done) = (Rows::new(plan), draw(), Vec::<Result<Piece>>::new());
    while !drawn.is_empty() || !done.is_empty() {
        let (current, earlier, mut added) = (std::mem::take(&mut drawn), std::mem::take(&mut done), Ok(()));
        let has_failed = current.iter().any(Result::is_err) || earlier.iter().any(Result::is_err);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                added = earlier
                    .into_iter()
                    .try_for_each(|piece| piece.and_then(|(piece, before)| rows.append(piece, before)));
            });
            scope.spawn(|_| {
                done = current.into_par_iter().with_max_len(1).map(|task| guarded(|| read(task?))).collect()
            });
            if !has_failed {
                drawn = draw();
            }
        });
        added?;
    }
    rows.finish()
}
