//! `pppc.tune`.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

use pppc_experiment::{Error, Experiment, TuneOptions, internal};
use pyo3::prelude::*;

use crate::call::{Call, document};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Request {
    json: String,
    path: Option<PathBuf>,
    out: Option<PathBuf>,
    curve: String,
    ebn0_db: f64,
    vary: Vec<String>,
    max_time: f64,
    max_frames: Option<u64>,
    profile: Option<String>,
    threads: Option<usize>,
    progress: Option<Py<PyAny>>,
}

/// The manifest, the report, and whether the winner is better. Ctrl-C ends the search, and is not raised.
#[pyfunction]
pub(crate) fn tune(py: Python<'_>, request: Request) -> PyResult<(String, String, Option<bool>)> {
    let call = Call::new();
    let registry = call.registry(py)?;
    call.run(py, || {
        let experiment = match &request.path {
            Some(path) => Experiment::load(path, &registry, request.profile.as_deref(), None)?,
            None => internal::experiment(
                document("the manifest", &request.json)?,
                &registry,
                request.profile.as_deref(),
                None,
            )?,
        };
        if let Some(out) = &request.out {
            internal::check_is_writable(out)?;
        }
        let mut options = TuneOptions::new(&request.curve, request.ebn0_db);
        (options.vary, options.threads) = (request.vary, request.threads);
        options.max_time = Duration::try_from_secs_f64(request.max_time)
            .map_err(|_| Error::Input("max_time must be a number of seconds".into()))?;
        options.max_frames = request.max_frames;
        let tuned = pppc_experiment::tune(&experiment, &options, |progress, is_news| {
            let tell = |py: Python<'_>| {
                request
                    .progress
                    .iter()
                    .filter(|_| is_news)
                    .try_for_each(|tell| tell.call1(py, (progress,)).map(drop))
            };
            call.visit(tell).map_or(ControlFlow::Break(()), ControlFlow::Continue)
        });
        call.abandon();
        let tuned = tuned?;
        call.forget();
        if let Some(out) = &request.out {
            tuned.save(out)?;
        }
        Ok((tuned.manifest.clone(), tuned.to_string(), tuned.is_better))
    })
}
