//! Running manifests, and result folders. `pppc/_results.py`, `pppc/_history.py` and
//! `pppc/_pictures.py` are the other side.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use pppc_analysis::Shard;
use pppc_experiment::internal::{Document, plot_options};
use pppc_experiment::{
    Destination, Effort, Error, Experiment, Folder, Progress, Registry, Run, RunOptions, Start,
    version_folders,
};
use pppc_formats::internal::Node;
use pppc_report::{
    CompareOptions, Comparison, History, HistoryOptions, PlotOptions, restore_report,
    verify_with_tables, write_replay, write_report, write_report_unless_stopped,
};
use pyo3::prelude::*;

use crate::call::{Call, document, raise_warnings};
use crate::scripted;

/// The arguments of `pppc.run`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Request {
    json: String,
    path: Option<PathBuf>,
    out: Option<PathBuf>,
    results: PathBuf,
    profile: Option<String>,
    seed: Option<u64>,
    threads: Option<usize>,
    shard: Option<(u64, u64)>,
    note: Option<String>,
    fresh: bool,
    reuse_verified: bool,
    max_time: Option<f64>,
    progress: Option<Py<PyAny>>,
}

impl Request {
    fn options(&self) -> Result<RunOptions, Error> {
        let mut options = RunOptions::default();
        options.fresh = self.fresh;
        options.threads = self.threads;
        options.note = self.note.clone();
        if let Some((number, count)) = self.shard {
            let shard = Shard::new(number, count)
                .ok_or_else(|| Error::Input("a shard is (I, N) with I from 1 to N".into()))?;
            options.shard = Some(shard);
        }
        Ok(options)
    }

    fn destination(&self) -> Destination {
        match &self.out {
            Some(folder) => Destination::Folder(folder.clone()),
            None => Destination::Versions(self.results.clone()),
        }
    }

    /// Raises the warnings so far, and passes the progress on to the user's function.
    fn show_progress(&self, py: Python<'_>, progress: &Progress) -> PyResult<()> {
        raise_warnings(py)?;
        if let Some(show) = &self.progress {
            let Progress { job, detail, done, jobs, .. } = progress;
            show.call1(py, (job, detail, done, jobs))?;
        }
        Ok(())
    }

    fn is_out_of_time(&self, start: Instant) -> bool {
        self.max_time.is_some_and(|limit| start.elapsed().as_secs_f64() >= limit)
    }
}

/// Reads the manifest at `path`. Without a path, the manifest is a dict that came as `json`.
pub(crate) fn read_experiment(
    path: Option<&Path>,
    json: &str,
    registry: &Registry,
    profile: Option<&str>,
    seed: Option<u64>,
) -> Result<Experiment, Error> {
    match path {
        Some(path) => Experiment::load(path, registry, profile, seed),
        None => Document::new(document("the manifest", json)?, registry).experiment(profile, seed),
    }
}

/// An experiment's folder stands for its latest version.
fn latest(path: PathBuf) -> PathBuf {
    version_folders(&path).pop().unwrap_or(path)
}

#[pyfunction]
pub(crate) fn run(py: Python<'_>, request: Request) -> PyResult<PathBuf> {
    let call = Call::new();
    let registry = scripted::registry(py, &call)?;
    call.run(py, || {
        let folder = compute(&request, &registry, &call);
        call.abandon();
        folder
    })
}

fn compute(request: &Request, registry: &Registry, call: &Call) -> Result<PathBuf, Error> {
    let start = Instant::now();
    let path = request.path.as_deref();
    let profile = request.profile.as_deref();
    let experiment = read_experiment(path, &request.json, registry, profile, request.seed)?;

    let mut run = match Run::start(experiment, &request.destination(), &request.options()?)? {
        Start::Ready(run) => run,
        Start::Unchanged(folder) => {
            restore_report(&folder)?;
            return Ok(folder.path);
        }
    };
    if call.was_interrupted() {
        return Err(Error::Failure("stopped while a decoder was tested".into()));
    }
    // A decoder or a rule may have raised an exception while it was tested. The warning of that
    // test has reported it, or the run will.
    call.forget_exception();

    let mut is_interrupted = false;
    let mut observe = |progress: &Progress| {
        is_interrupted |= call.with_gil(|py| request.show_progress(py, progress)).is_err();
        if is_interrupted || request.is_out_of_time(start) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    if request.reuse_verified {
        run.reuse_verified(registry, &mut observe)?;
    }
    let computed = run.compute(observe);

    // What was counted before a failure is reported too.
    let is_stopped = || is_interrupted || call.check_signals().is_err();
    let finished = run.finish(|folder| write_report_unless_stopped(folder, is_stopped));
    computed?;
    Ok(finished?.path)
}

#[pyfunction]
pub(crate) fn merge(py: Python<'_>, shards: Vec<PathBuf>, out: PathBuf) -> PyResult<PathBuf> {
    Call::new().run(py, || Ok(pppc_experiment::merge(&shards, &out, write_report)?.path))
}

/// A folder's path; its name, status, resolved manifest and note; and its CSV tables by file name.
type Loaded = (PathBuf, [String; 4], HashMap<&'static str, String>);

#[pyfunction]
pub(crate) fn load(py: Python<'_>, path: PathBuf) -> PyResult<Loaded> {
    Call::new().run(py, || {
        let folder = Folder::open(&latest(path))?;
        let tables = pppc_report::tables(&folder.results)?
            .into_iter()
            .map(|(name, bytes)| (name, String::from_utf8_lossy(&bytes).into()))
            .collect();
        let status = folder.condition();
        let note = folder.info.note.unwrap_or_default();
        Ok((folder.path, [folder.results.name, status, folder.manifest, note], tables))
    })
}

/// Writes the comparison into `out`. Returns its Markdown, whether it is significant, and whether
/// it is untested.
#[pyfunction]
pub(crate) fn compare(
    py: Python<'_>,
    sides: (PathBuf, PathBuf),
    metric: Option<&str>,
    curves: Vec<(String, String)>,
    significance: f64,
    experiment: Option<String>,
    out: PathBuf,
) -> PyResult<(String, bool, bool)> {
    let (first, second) = sides;
    let mut options = CompareOptions::default();
    options.curves = curves;
    options.significance = significance;
    options.experiment = experiment;

    Call::new().run(py, || {
        if let Some(name) = metric {
            // As a key of a document, a wrong name gets the same error as in a manifest.
            let keys = Node::from_pairs("compare", &[("metric", name)]);
            options.metric = Some(keys.require("metric")?.parse()?);
        }

        let comparison = Comparison::new(&latest(first), &latest(second), &options)?;
        let verdict =
            (comparison.markdown().into(), comparison.is_significant(), comparison.is_untested());
        comparison.write(&out)?;
        Ok(verdict)
    })
}

/// Writes the history of the first of two `candidates` that has versions into `out`, and returns
/// its Markdown. `json` holds the key `at`.
#[pyfunction]
pub(crate) fn history(
    py: Python<'_>,
    candidates: [PathBuf; 2],
    json: &str,
    curves: Vec<String>,
    out: PathBuf,
) -> PyResult<String> {
    Call::new().run(py, || {
        let (_, table) = plot_options(&document("history", "{}")?, &document("history", json)?)?;
        let mut options = HistoryOptions::default();
        options.at = table.at;
        options.curves = curves;

        let with_versions = candidates.iter().find(|path| !version_folders(path).is_empty());
        let history = History::new(with_versions.unwrap_or(&candidates[0]), &options)?;
        let markdown = history.markdown().into();
        history.write(&out)?;
        Ok(markdown)
    })
}

/// Returns the text of the verification, and whether it found the same counts.
#[pyfunction]
pub(crate) fn verify(py: Python<'_>, path: PathBuf, max_time: f64) -> PyResult<(String, bool)> {
    let call = Call::new();
    let registry = scripted::registry(py, &call)?;
    call.run(py, || {
        let time = Duration::try_from_secs_f64(max_time)
            .map_err(|error| Error::Input(format!("max_time: {error}")))?;
        let verification = verify_with_tables(&latest(path), &registry, Effort::Within(time));
        call.abandon();
        let verification = verification?;
        Ok((verification.to_string(), verification.is_same()))
    })
}

/// `json` holds the keys of a manifest's `figure`, and those of its `table`.
#[pyfunction]
pub(crate) fn plot(
    py: Python<'_>,
    sources: Vec<PathBuf>,
    curves: Vec<String>,
    json: [String; 2],
    experiment: Option<String>,
    out: PathBuf,
) -> PyResult<()> {
    let [figure, table] = json;
    Call::new().run(py, || {
        let mut options = PlotOptions::default();
        options.curves = curves;
        options.experiment = experiment;
        let figure = document("the figure", &figure)?;
        let table = document("the table", &table)?;
        (options.figure, options.table) = plot_options(&figure, &table)?;
        pppc_report::plot(&sources, &options, &out)
    })
}

/// Writes the files of a replay into `out`. Returns its frame, its ending and its text.
#[pyfunction]
pub(crate) fn replay(
    py: Python<'_>,
    path: PathBuf,
    curve: &str,
    ebn0_db: f64,
    frame: Option<u64>,
    out: PathBuf,
) -> PyResult<(u64, String, String)> {
    let call = Call::new();
    let registry = scripted::registry(py, &call)?;
    call.run(py, || {
        let folder = Folder::open(&latest(path))?;
        let replay = pppc_experiment::replay(&folder, &registry, curve, ebn0_db, frame)?;

        let place = format!("{}: {curve} at Eb/N0 = {ebn0_db} dB", folder.path.display());
        let ending = format!("{:?}", replay.ending());
        let text = write_replay(&replay, &place, &out)?;
        Ok((replay.frame, ending, text))
    })
}
