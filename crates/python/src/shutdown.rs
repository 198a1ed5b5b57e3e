//! Keeps worker threads out of an interpreter that is exiting.
//!
//! A stopped run leaves its last step to end by itself. If that thread is inside a user's decoder
//! when Python finalises, the process aborts.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::time::Duration;

use pyo3::prelude::*;

const POLL_INTERVAL: Duration = Duration::from_millis(2);

static IS_EXITING: AtomicBool = AtomicBool::new(false);
/// The workers that are inside Python.
static WORKERS: AtomicIsize = AtomicIsize::new(0);

struct Inside;

impl Drop for Inside {
    fn drop(&mut self) {
        WORKERS.fetch_sub(1, SeqCst);
    }
}

/// Runs Python code from a worker thread, unless Python is exiting.
pub(crate) fn attach_worker<T>(work: impl FnOnce(Python<'_>) -> T) -> Option<T> {
    WORKERS.fetch_add(1, SeqCst);
    let _inside = Inside;
    if IS_EXITING.load(SeqCst) { None } else { Python::try_attach(work) }
}

/// For `atexit`. Ctrl-C ends the wait.
#[pyfunction]
pub(crate) fn wait_for_workers(py: Python<'_>) -> PyResult<()> {
    IS_EXITING.store(true, SeqCst);
    while WORKERS.load(SeqCst) > 0 {
        py.detach(|| std::thread::sleep(POLL_INTERVAL));
        py.check_signals()?;
    }
    Ok(())
}

/// For the child of a fork, which has none of its parent's threads.
#[pyfunction]
pub(crate) fn forget_workers() {
    WORKERS.store(0, SeqCst);
}
