//! One call from Python: the exceptions and the warnings that arise on any thread during it.

use std::ffi::CString;
use std::fmt::Display;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pppc_experiment::Error;
use pppc_formats::internal::Node;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

/// How often a long loop looks for Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Locks a mutex, even if a thread has panicked while it held it.
pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Parses a dict that came as JSON. Errors call it `name`, and the paths in it are relative to the
/// working folder.
pub(crate) fn document(name: &str, json: &str) -> Result<Node, Error> {
    Node::from_json(name, json)
}

/// An error that Python raises as a `ValueError`.
pub(crate) fn input_error(error: impl Display) -> Error {
    Error::Input(error.to_string())
}

/// Collects the warnings of all threads, until a thread that holds the GIL raises them.
struct Warnings(Mutex<Vec<String>>);

static WARNINGS: Warnings = Warnings(Mutex::new(Vec::new()));

impl log::Log for Warnings {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("pppc")
    }

    fn log(&self, record: &log::Record) {
        let text = record.args().to_string();
        let mut pending = locked(&self.0);
        if self.enabled(record.metadata()) && !pending.contains(&text) {
            pending.push(text);
        }
    }

    fn flush(&self) {}
}

/// Raises the collected warnings as `UserWarning`s.
pub(crate) fn raise_warnings(py: Python<'_>) -> PyResult<()> {
    // They point at the line that called the package.
    let stack_level = 2;
    let pending = std::mem::take(&mut *locked(&WARNINGS.0));
    for text in pending {
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(text)?, stack_level)?;
    }
    Ok(())
}

/// A call from Python. Each thread that works for it holds a clone.
#[derive(Clone, Default)]
pub(crate) struct Call(Arc<Shared>);

#[derive(Default)]
struct Shared {
    /// The first exception of the user's code.
    exception: Mutex<Option<PyErr>>,
    is_abandoned: AtomicBool,
}

impl Call {
    /// A call whose warnings are raised in Python.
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
    pub(crate) fn keep_exception(&self, py: Python<'_>, exception: PyErr) -> String {
        let traceback = exception.traceback(py).and_then(|traceback| traceback.format().ok());
        let text = format!("{exception}\n{}", traceback.unwrap_or_default());
        locked(&self.0.exception).get_or_insert(exception);
        text.trim_end().into()
    }

    /// Drops the exception that was kept.
    pub(crate) fn forget_exception(&self) {
        locked(&self.0.exception).take();
    }

    /// Whether the exception that was kept is that of Ctrl-C.
    pub(crate) fn was_interrupted(&self) -> bool {
        Python::attach(|py| {
            let exception = locked(&self.0.exception);
            exception.as_ref().is_some_and(|error| error.is_instance_of::<PyKeyboardInterrupt>(py))
        })
    }

    /// Tells threads that are still in a slow frame to leave Python alone.
    pub(crate) fn abandon(&self) {
        self.0.is_abandoned.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_abandoned(&self) -> bool {
        self.0.is_abandoned.load(Ordering::Relaxed)
    }

    /// Runs `work` without the GIL. If the user's code raised an exception meanwhile, that is
    /// raised, whatever `work` returned.
    pub(crate) fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let outcome = py.detach(work);

        let exception = locked(&self.0.exception).take();
        let warned = raise_warnings(py);
        if let Some(exception) = exception {
            return Err(exception);
        }
        // A warning is an exception if the user's filter says so.
        warned?;

        outcome.map_err(|error| match error {
            Error::Input(cause) => PyValueError::new_err(cause),
            other => PyRuntimeError::new_err(other.to_string()),
        })
    }

    /// Runs Python code from inside [`run`](Self::run). It fails if Ctrl-C was pressed.
    pub(crate) fn with_gil(
        &self,
        work: impl FnOnce(Python<'_>) -> PyResult<()>,
    ) -> Result<(), Error> {
        Python::attach(|py| {
            let outcome = py.check_signals().and_then(|()| work(py));
            outcome.map_err(|error| Error::Failure(self.keep_exception(py, error)))
        })
    }

    /// Fails if Ctrl-C was pressed.
    pub(crate) fn check_signals(&self) -> Result<(), Error> {
        self.with_gil(|_| Ok(()))
    }
}

/// Looks for Ctrl-C in a long loop, but only now and then, since that takes the GIL.
pub(crate) struct SignalPoller<'a> {
    call: &'a Call,
    last_check: Instant,
}

impl<'a> SignalPoller<'a> {
    pub(crate) fn new(call: &'a Call) -> Self {
        Self { call, last_check: Instant::now() }
    }

    pub(crate) fn poll(&mut self) -> Result<(), Error> {
        if self.last_check.elapsed() < SIGNAL_INTERVAL {
            return Ok(());
        }
        self.last_check = Instant::now();
        self.call.check_signals()
    }
}
