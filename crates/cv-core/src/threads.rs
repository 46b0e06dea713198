//! Work on all threads, with the results in the order of the work.
//!
//! Each of rayon's iterators compiles a scheduler of its own for each closure. These functions share one, which keeps
//! the build short.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// Enough for a thread that is done early to find work.
const STRETCHES_A_THREAD: usize = 16;

/// The result of `task` on each item. An item costs a lock and a call, so it should be a block of rows and not one row.
pub fn map<I: Send, T: Send>(items: impl IntoIterator<Item = I>, task: impl Fn(I) -> T + Sync) -> Vec<T> {
    let mut slots = Vec::new();
    for item in items {
        slots.push(Mutex::new((Some(item), None)));
    }
    // Only its own task locks a slot.
    schedule(slots.len(), &|place| {
        let mut slot = slots[place].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(&task);
    });
    let mut results = Vec::with_capacity(slots.len());
    for slot in slots {
        results.extend(slot.into_inner().unwrap_or_else(PoisonError::into_inner).1);
    }
    results
}

/// The result of `task` on each number below `count`, for tasks that are many and small.
pub fn map_many<T: Send>(count: usize, task: impl Fn(usize) -> T + Sync) -> Vec<T> {
    map_many_with(count, || (), |(), place| task(place))
}

/// As [`map_many`], with working memory that tasks reuse. Which tasks share it depends on the number of threads.
pub fn map_many_with<S, T: Send>(
    count: usize,
    scratch: impl Fn() -> S + Sync,
    task: impl Fn(&mut S, usize) -> T + Sync,
) -> Vec<T> {
    let stretch = count.div_ceil(STRETCHES_A_THREAD * rayon::current_num_threads()).max(1);
    let of_stretch = |first: usize| -> Vec<T> {
        let mut scratch = scratch();
        (first..count.min(first + stretch)).map(|place| task(&mut scratch, place)).collect()
    };
    let mut results = Vec::with_capacity(count);
    for mut part in map((0..count).step_by(stretch), of_stretch) {
        results.append(&mut part);
    }
    results
}

fn schedule(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_on_any_number_of_threads() {
        for threads in [1, 2, 5] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            for count in [0, 1, 31, 32, 33, 1000] {
                let squares: Vec<usize> = (0..count).map(|i| i * i).collect();
                assert_eq!(pool.install(|| map(0..count, |i| i * i)), squares);
                assert_eq!(pool.install(|| map_many(count, |i| i * i)), squares);
            }
        }
    }

    #[test]
    fn tasks_may_change_their_items_and_start_tasks_of_their_own() {
        let mut totals = vec![0; 200];
        map(totals.iter_mut().zip(0..), |(total, n)| *total = map(0..=n, |i: usize| i).iter().sum());
        assert_eq!(totals, Vec::from_iter((0..200_usize).map(|n| n * (n + 1) / 2)));
    }
}
