//! Runs long work on other threads, so that Python's threads go on and Ctrl-C is seen.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{InternalError, guarded};

const SIGNAL_CHECK: Duration = Duration::from_millis(20);
/// As much as a main thread has, which is where the command does this work.
const STACK_BYTES: usize = 8 << 20;

/// Set once nobody waits for the work.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    pub fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The idle pool, with the process that has its threads. Rayon's global pool would hang in a forked
/// child, and would make new work wait for work that was abandoned.
fn idle() -> MutexGuard<'static, Option<(u32, ThreadPool)>> {
    static IDLE: Mutex<Option<(u32, ThreadPool)>> = Mutex::new(None);
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn pool() -> PyResult<ThreadPool> {
    match idle().take() {
        Some((process, pool)) if process == std::process::id() => return Ok(pool),
        // Dropping it would signal threads that this process does not have.
        inherited => std::mem::forget(inherited),
    }
    let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    pool.map_err(|error| InternalError::new_err(format!("no thread could be started: {error}")))
}

/// Waits for `work` without the GIL. A signal's exception ends the wait at once and sets `stop`.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    stop: &Stop,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let (pool, (sender, mut receiver)) = (pool()?, mpsc::channel());
    pool.spawn(move || drop(sender.send(guarded(work))));
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(SIGNAL_CHECK)) {
            Ok(result) => {
                *idle() = Some((std::process::id(), pool));
                return result;
            }
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| stop.0.store(true, Ordering::Relaxed))?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                return Err(InternalError::new_err("internal fault, please report it: the work was lost"));
            }
        }
    }
}
