//! Keeps worker threads out of an interpreter that is exiting.
//!
//! A stopped run leaves its last step to end by itself. If that thread is inside a user's decoder
//! when Python finalises, the process aborts.

use std::sync::RwLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use pyo3::prelude::*;

const POLL_INTERVAL: Duration = Duration::from_millis(2);

static IS_EXITING: AtomicBool = AtomicBool::new(false);
/// Each worker that is inside Python holds this for reading.
static WORKERS: RwLock<()> = RwLock::new(());

/// Runs Python code from a worker thread, unless Python is exiting.
pub(crate) fn attach_worker<T>(work: impl FnOnce(Python<'_>) -> T) -> Option<T> {
    let _inside = WORKERS.read();
    if IS_EXITING.load(Ordering::SeqCst) { None } else { Python::try_attach(work) }
}

/// For `atexit`. Ctrl-C ends the wait.
#[pyfunction]
pub(crate) fn wait_for_workers(py: Python<'_>) -> PyResult<()> {
    IS_EXITING.store(true, Ordering::SeqCst);
    while WORKERS.try_write().is_err() {
        py.detach(|| std::thread::sleep(POLL_INTERVAL));
        py.check_signals()?;
    }
    Ok(())
}
