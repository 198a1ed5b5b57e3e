//! One result folder.

use std::path::{Path, PathBuf};

use pppc_formats::internal::{Node, parse_yaml, read_text, read_yaml};
use serde::{Serialize, de::DeserializeOwned};

use super::files::{Lock, write_atomically};
use super::info::FORMAT_VERSION;
use super::setup::Setup;
use crate::{Error, Kind, Results, RunInfo, Status};

pub(super) const RUN: &str = "run.json";
pub(super) const RESULTS: &str = "results.json";
pub(crate) const MANIFEST: &str = "manifest.yaml";

/// A result folder, read into memory.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Folder {
    /// Where it is.
    pub path: PathBuf,
    /// Its status and provenance.
    pub info: RunInfo,
    /// What has been computed.
    pub results: Results,
    /// The resolved manifest.
    pub manifest: String,
}

impl Folder {
    /// Reads a result folder of this or any earlier format.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let folder = Self::open_unchecked(path)?;
        check(path, &folder.results).map(|()| folder)
    }

    /// Like `open`, but takes counts that are impossible too.
    pub(crate) fn open_unchecked(path: &Path) -> Result<Self, Error> {
        let Some(info) = read_info(path)? else {
            return Err(Error::in_file(path, format!("is not a result folder: it has no {RUN}")));
        };
        let manifest = read_text(&path.join(MANIFEST)).map_err(advise)?;
        let mut results = read_mended(path)?;
        add_setups(&mut results, &manifest);
        Ok(Self { path: path.into(), info, results, manifest })
    }

    /// The status in a word. A run that died is `interrupted`, or `unfinished` on a file system
    /// without locks, which cannot tell.
    pub fn condition(&self) -> String {
        match (self.info.status, Lock::is_held(&self.path)) {
            (Status::Running, Some(false)) => "interrupted".into(),
            (Status::Running, None) => "unfinished".into(),
            (status, _) => status.to_string(),
        }
    }

    /// Reads a folder and calls `write` with it, while no run can write there.
    pub fn redraw(
        path: &Path,
        write: impl FnOnce(&Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let folder = Self::open(path)?;
        let _lock = (folder.info.status != Status::Complete)
            .then(|| Lock::acquire(path, false))
            .transpose()?;
        write(&folder)?;
        Ok(folder)
    }

    /// Each setting of the resolved manifest as a dotted key and its value. Curves go by name, and
    /// published data is left out.
    pub fn settings(&self) -> Result<Vec<(String, String)>, Error> {
        fn flatten(prefix: &str, value: &serde_json::Value, settings: &mut Vec<(String, String)>) {
            for (key, value) in
                value.as_object().into_iter().flatten().filter(|(key, _)| *key != "reference")
            {
                match value {
                    serde_json::Value::Array(curves) if key == "curves" => {
                        curves.iter().for_each(|curve| {
                            flatten(
                                &format!("{}: ", curve["name"].as_str().unwrap_or("")),
                                curve,
                                settings,
                            )
                        });
                    }
                    serde_json::Value::Object(_) if key != "dynamic" => {
                        flatten(&format!("{prefix}{key}."), value, settings)
                    }
                    _ => settings.push((
                        format!("{prefix}{key}"),
                        value.as_str().map_or_else(|| value.to_string(), Into::into),
                    )),
                }
            }
        }
        let mut settings = Vec::new();
        flatten("", &read_yaml(&self.path.join(MANIFEST))?.parse()?, &mut settings);
        Ok(settings)
    }

    /// `run.json` comes first, so that a folder with any of these files is known as ours.
    pub(crate) fn create(&self) -> Result<(), Error> {
        self.save_info()?;
        if !self.path.join(MANIFEST).exists() {
            write_atomically(&self.path.join(MANIFEST), &self.manifest)?;
        }
        self.save_results()
    }

    pub(crate) fn save_info(&self) -> Result<(), Error> {
        write_info(&self.path, &self.info)
    }

    pub(crate) fn save_results(&self) -> Result<(), Error> {
        write_json(&self.path.join(RESULTS), &self.results, false)
    }

    /// Marks the folder complete only once its report is written, so that a failure is retried.
    pub(crate) fn close(
        mut self,
        is_complete: bool,
        write_report: impl FnOnce(&Self) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        self.info.taken_over_from = self.results.taken_over();
        self.info.taken_over_from.sort();
        self.info.taken_over_from.dedup();
        match is_complete {
            true => self.info.complete(),
            false => self.info.status = Status::Partial,
        }
        write_report(&self)?;
        self.save_info()?;
        Ok(self)
    }
}

/// Older results lack the setups of their curves.
fn add_setups(results: &mut Results, manifest: &str) {
    let is_needed = results.curves.iter().any(|curve| curve.setup.is_none());
    let Some(Ok(top)) = is_needed.then(|| parse_yaml(Path::new(MANIFEST), manifest, false)) else {
        return;
    };
    for (curve, keys) in
        results.curves.iter_mut().zip(top.get("curves").map_or(&[][..], Node::items))
    {
        let of_manifest =
            || Setup::of_manifest(&top, keys, curve.message_bits, results.kind == Kind::Component);
        curve.setup = curve.setup.take().or_else(of_manifest);
    }
}

pub(super) fn write_info(folder: &Path, info: &RunInfo) -> Result<(), Error> {
    write_json(&folder.join(RUN), info, true)
}

/// The folder's `run.json`, if it has one.
pub(super) fn read_info(folder: &Path) -> Result<Option<RunInfo>, Error> {
    let path = folder.join(RUN);
    if !path.exists() {
        return Ok(None);
    }
    let advise = |error| Error::Input(format!("{error}; restore that file, or use another folder"));
    let format = read_json::<serde_json::Value>(&path).map_err(advise)?["format_version"].as_u64();
    match format {
        Some(FORMAT_VERSION) => read_json(&path).map(Some).map_err(advise),
        Some(newer) if newer > FORMAT_VERSION => Err(Error::in_file(
            &path,
            format!(
                "has format version {newer}, which is newer than the {FORMAT_VERSION} that this pppc reads; upgrade pppc"
            ),
        )),
        _ => Err(advise(Error::in_file(&path, "has no valid `format_version`"))),
    }
}

pub(super) fn read_results(folder: &Path) -> Result<Results, Error> {
    let results = read_mended(folder)?;
    check(folder, &results).map(|()| results)
}

/// The results in a folder, without the wrong marks that an older release has left.
fn read_mended(folder: &Path) -> Result<Results, Error> {
    let mut results: Results = read_json(&folder.join(RESULTS)).map_err(advise)?;
    for curve in &mut results.curves {
        for point in &mut curve.points {
            let is_sum = !point.record.is_empty()
                && point.record.tail().is_none()
                && point.record.marks().next().is_none();
            if let Some((stop, job)) = &mut point.simulation
                && is_sum
                && !job.is_merged()
                && job.state.frames == stop.max_frames
                && stop.frame_errors.is_some_and(|target| {
                    job.state.frame_errors >= target + u64::from(job.state.ends_in_error)
                })
            {
                job.mark_as_merged();
            }
        }
        let last = curve.points.last().and_then(|point| point.counts());
        if let Some(walk) = &mut curve.walk
            && walk.ending == Some(crate::WalkEnding::Reached)
            && walk.metric == crate::Metric::Ber
            && last.is_some_and(|counts| counts.bit_errors == 0)
        {
            walk.ending = Some(crate::WalkEnding::OutOfFrames);
        }
    }
    Ok(results)
}

fn check(folder: &Path, results: &Results) -> Result<(), Error> {
    let damaged =
        |fault| advise(Error::in_file(&folder.join(RESULTS), format!("is damaged: {fault}")));
    super::fault(results).map(damaged).map_or(Ok(()), Err)
}

fn advise(error: Error) -> Error {
    Error::Input(format!("{error}; restore that file, or compute anew with `pppc run --fresh`"))
}

fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    let bytes = std::fs::read(path).map_err(|error| Error::reading(path, error))?;
    serde_json::from_slice(&bytes)
        .map_err(|error| Error::in_file(path, format!("is damaged: {error}")))
}

fn write_json(path: &Path, value: &impl Serialize, is_pretty: bool) -> Result<(), Error> {
    let text =
        if is_pretty { serde_json::to_string_pretty(value) } else { serde_json::to_string(value) };
    write_atomically(path, text.map_err(|error| Error::writing(path, error))? + "\n")
}
