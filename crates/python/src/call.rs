//! One call from Python: the exceptions and the warnings that arise on any thread during it.

use std::ffi::CString;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pppc_experiment::Error;
use pppc_formats::internal::{Node, parse_yaml};
use pyo3::exceptions::{PyRuntimeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A dict that came as JSON. Errors call it `name`, and its paths count from the working folder.
pub(crate) fn document(name: &str, json: &str) -> Result<Node, Error> {
    parse_yaml(Path::new(name), json, false)
}

/// Holds warnings until a thread that may raise them comes by.
struct Warnings(Mutex<Vec<String>>);

static WARNINGS: Warnings = Warnings(Mutex::new(Vec::new()));

impl log::Log for Warnings {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("pppc")
    }

    fn log(&self, record: &log::Record) {
        let (text, mut pending) = (record.args().to_string(), locked(&self.0));
        if self.enabled(record.metadata()) && !pending.contains(&text) {
            pending.push(text);
        }
    }

    fn flush(&self) {}
}

pub(crate) fn raise_warnings(py: Python<'_>) -> PyResult<()> {
    let pending = std::mem::take(&mut *locked(&WARNINGS.0));
    pending.into_iter().try_for_each(|text| {
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(text)?, 2)
    })
}

#[derive(Clone, Default)]
pub(crate) struct Call(Arc<Shared>);

#[derive(Default)]
struct Shared {
    /// The first exception of the user's code.
    exception: Mutex<Option<PyErr>>,
    is_abandoned: AtomicBool,
}

impl Call {
    pub(crate) fn new() -> Self {
        if log::set_logger(&WARNINGS).is_ok() {
            log::set_max_level(log::LevelFilter::Warn);
        }
        Self::default()
    }

    /// The command line shows warnings itself.
    pub(crate) fn for_command_line() -> Self {
        Self::default()
    }

    /// Keeps an exception to raise it later, and returns it as text with its traceback.
    pub(crate) fn keep(&self, py: Python<'_>, exception: PyErr) -> String {
        let traceback = exception.traceback(py).and_then(|traceback| traceback.format().ok());
        let text = format!("{exception}\n{}", traceback.unwrap_or_default());
        locked(&self.0.exception).get_or_insert(exception);
        text.trim_end().into()
    }

    /// Drops the exception that was kept.
    pub(crate) fn forget(&self) {
        locked(&self.0.exception).take();
    }

    /// Tells threads that are still in a slow frame to leave Python alone.
    pub(crate) fn abandon(&self) {
        self.0.is_abandoned.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        self.0.is_abandoned.load(Ordering::Relaxed)
    }

    /// Runs `work` without the GIL. An exception that was kept meanwhile goes before its result.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let outcome = py.detach(work);
        let exception = locked(&self.0.exception).take();
        let warned = raise_warnings(py);
        exception.map_or(warned, Err)?;
        outcome.map_err(|error| match error {
            Error::Input(cause) => PyValueError::new_err(cause),
            other => PyRuntimeError::new_err(other.to_string()),
        })
    }

    /// Runs Python code from inside [`run`](Self::run), and lets Ctrl-C through.
    pub(crate) fn visit(
        &self,
        visit: impl FnOnce(Python<'_>) -> PyResult<()>,
    ) -> Result<(), Error> {
        Python::attach(|py| {
            py.check_signals()
                .and_then(|()| visit(py))
                .map_err(|error| Error::Failure(self.keep(py, error)))
        })
    }
}
