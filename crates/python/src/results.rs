//! Running manifests, and result folders.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use pppc_analysis::Shard;
use pppc_experiment::{
    Destination, Effort, Error, Experiment, Folder, Progress, Registry, Run, RunOptions, Start,
    internal, version_folders,
};
use pppc_formats::internal::Node;
use pppc_report::{
    CompareOptions, Comparison, PlotOptions, restore_report, verify_with_tables, write_replay,
    write_report, write_report_unless_stopped,
};
use pyo3::prelude::*;

use crate::call::{Call, document, raise_warnings};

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
    fresh: bool,
    reuse_verified: bool,
    max_time: Option<f64>,
    progress: Option<Py<PyAny>>,
}

/// An experiment's folder stands for its latest version.
fn latest(path: PathBuf) -> PathBuf {
    version_folders(&path).pop().unwrap_or(path)
}

#[pyfunction]
pub(crate) fn run(py: Python<'_>, request: Request) -> PyResult<PathBuf> {
    let call = Call::new();
    let registry = call.registry(py)?;
    call.run(py, || {
        let folder = compute(&request, &registry, &call);
        call.abandon();
        folder
    })
}

fn compute(request: &Request, registry: &Registry, call: &Call) -> Result<PathBuf, Error> {
    let (start, profile) = (Instant::now(), request.profile.as_deref());
    let experiment = match &request.path {
        Some(path) => Experiment::load(path, registry, profile, request.seed)?,
        None => internal::experiment(
            document("the manifest", &request.json)?,
            registry,
            profile,
            request.seed,
        )?,
    };
    let shard = |(number, count)| {
        Shard::new(number, count)
            .ok_or_else(|| Error::Input("a shard is (I, N) with I from 1 to N".into()))
    };
    let mut options = RunOptions::default();
    (options.fresh, options.threads, options.shard) =
        (request.fresh, request.threads, request.shard.map(shard).transpose()?);
    let destination = request
        .out
        .clone()
        .map_or_else(|| Destination::Versions(request.results.clone()), Destination::Folder);
    let mut run = match Run::start(experiment, &destination, &options)? {
        Start::Ready(run) => run,
        Start::Unchanged(folder) => return restore_report(&folder).map(|_| folder.path),
    };
    // The test for memory may have made a rule raise, which its warning has reported.
    call.forget();
    let mut is_interrupted = false;
    let mut observe = |progress: &Progress| {
        let Progress { job, detail, done, jobs, .. } = progress;
        let tell = |py: Python<'_>| {
            raise_warnings(py)?;
            request
                .progress
                .iter()
                .try_for_each(|tell| tell.call1(py, (job, detail, done, jobs)).map(drop))
        };
        is_interrupted |= call.visit(tell).is_err();
        let is_late = request.max_time.is_some_and(|limit| start.elapsed().as_secs_f64() >= limit);
        if is_interrupted || is_late { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    if request.reuse_verified {
        run.reuse_verified(registry, &mut observe)?;
    }
    // What was counted before a failure is reported too.
    let computed = run.compute(observe);
    let folder = run.finish(|folder| {
        write_report_unless_stopped(folder, || is_interrupted || call.visit(|_| Ok(())).is_err())
    });
    computed.and(folder).map(|folder| folder.path)
}

#[pyfunction]
pub(crate) fn merge(py: Python<'_>, shards: Vec<PathBuf>, out: PathBuf) -> PyResult<PathBuf> {
    Call::new().run(py, || Ok(pppc_experiment::merge(&shards, &out, write_report)?.path))
}

/// The folder, its name, status and resolved manifest, and its CSV tables by name.
type Loaded = (PathBuf, [String; 3], HashMap<&'static str, String>);

#[pyfunction]
pub(crate) fn load(py: Python<'_>, path: PathBuf) -> PyResult<Loaded> {
    Call::new().run(py, || {
        let folder = Folder::open(&latest(path))?;
        let tables = pppc_report::tables(&folder.results)?.into_iter();
        let tables =
            tables.map(|(name, bytes)| (name, String::from_utf8_lossy(&bytes).into())).collect();
        Ok((
            folder.path.clone(),
            [folder.results.name.clone(), folder.condition(), folder.manifest],
            tables,
        ))
    })
}

/// Writes the comparison into `out`, and tells whether it is significant and whether it is untested.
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
    let mut options = CompareOptions::default();
    (options.curves, options.significance, options.experiment) = (curves, significance, experiment);
    Call::new().run(py, || {
        options.metric = metric
            .map(|name| Node::from_pairs("compare", &[("metric", name)]).require("metric")?.parse())
            .transpose()?;
        let comparison = Comparison::new(&latest(sides.0), &latest(sides.1), &options)?;
        let outcome =
            (comparison.markdown().into(), comparison.is_significant(), comparison.is_untested());
        comparison.write(&out).map(|()| outcome)
    })
}

#[pyfunction]
pub(crate) fn verify(py: Python<'_>, path: PathBuf, max_time: f64) -> PyResult<(String, bool)> {
    let call = Call::new();
    let registry = call.registry(py)?;
    call.run(py, || {
        let time = Duration::try_from_secs_f64(max_time)
            .map_err(|error| Error::Input(format!("max_time: {error}")))?;
        let verification = verify_with_tables(&latest(path), &registry, Effort::Within(time));
        call.abandon();
        verification.map(|verification| (verification.to_string(), verification.is_same()))
    })
}

/// `json` holds the keys of a manifest's `figure`.
#[pyfunction]
pub(crate) fn plot(
    py: Python<'_>,
    sources: Vec<PathBuf>,
    curves: Vec<String>,
    json: [String; 2],
    experiment: Option<String>,
    out: PathBuf,
) -> PyResult<()> {
    Call::new().run(py, || {
        let mut options = PlotOptions::default();
        (options.curves, options.experiment) = (curves, experiment);
        options.figure = internal::figure_options(&document("the figure", &json[0])?)?;
        options.table = internal::table_options(&document("the table", &json[1])?)?;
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
    let registry = call.registry(py)?;
    call.run(py, || {
        let folder = Folder::open(&latest(path))?;
        let replay = pppc_experiment::replay(&folder, &registry, curve, ebn0_db, frame)?;
        let place = format!("{}: {curve} at Eb/N0 = {ebn0_db} dB", folder.path.display());
        Ok((replay.frame, format!("{:?}", replay.ending()), write_replay(&replay, &place, &out)?))
    })
}
