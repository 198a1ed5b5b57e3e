//! `run.json`: the format, status and provenance of a result folder.

use std::path::Path;
use std::time::SystemTime;

use pppc_formats::Error;
use serde::{Deserialize, Serialize};

use super::files::{parse_json, read_bytes, write_json};
use super::names::RUN;
use super::revision::Revision;
use crate::fingerprint;

/// The format of result folders that this release writes.
const FORMAT_VERSION: u64 = 1;

/// How far a run has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// It is running, or it was killed. Tables and figures may be missing or behind.
    Running,
    /// It stopped early, and its report shows what there is.
    Partial,
    /// It is finished, and will not be altered.
    Complete,
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The contents of `run.json`.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunInfo {
    /// The format of the folder.
    pub format_version: u64,
    /// The corrections that the folder was written with.
    #[serde(default)]
    pub(crate) revision: Revision,
    /// How far the run has come.
    pub status: Status,
    /// The profile, if one was chosen.
    pub profile: Option<String>,
    /// The line of text that the user has kept with it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// A hash of the resolved manifest and of the keys of all jobs.
    pub identity: String,
    /// Whether the run ignores earlier results.
    pub fresh: bool,
    /// The version of pppc.
    pub pppc_version: String,
    /// A hash of all code that computes.
    pub build_fingerprint: String,
    /// The commit that pppc was built from, if known.
    pub commit: Option<String>,
    /// The vector kernel.
    pub kernel: String,
    /// The CPU.
    pub cpu: String,
    /// When the run began, in UTC.
    pub started: String,
    /// When it finished, in UTC.
    pub finished: Option<String>,
    /// The wall time that it spent computing, without the jobs that it reused.
    pub seconds: f64,
    /// The other builds whose jobs it verified and took over.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub taken_over_from: Vec<String>,
    /// The last other build that has verified all its jobs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) verified_by: Option<Verifier>,
    /// A hash of all other files, as they were when the run ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) files_hash: Option<String>,
}

/// A build that has verified all jobs of a folder, and so may use it as its own.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Verifier {
    pub(super) build_fingerprint: String,
    commit: Option<String>,
    /// The identity that the run has in that build.
    pub(super) identity: String,
    /// The keys that the jobs have in that build, in the order of `Results::jobs`, between spaces.
    keys: String,
}

impl Verifier {
    /// The build that made this `run`, whose jobs have these `keys`.
    pub(super) fn new<'a>(run: RunInfo, keys: impl Iterator<Item = &'a str>) -> Self {
        Self {
            build_fingerprint: run.build_fingerprint,
            commit: run.commit,
            identity: run.identity,
            keys: keys.collect::<Vec<_>>().join(" "),
        }
    }

    pub(super) fn job_keys(&self) -> impl Iterator<Item = &str> {
        self.keys.split(' ')
    }
}

impl RunInfo {
    pub(crate) fn begin(
        identity: String,
        profile: Option<String>,
        fresh: bool,
        commit: Option<String>,
    ) -> Result<Self, Error> {
        Ok(Self {
            format_version: FORMAT_VERSION,
            revision: Revision::CURRENT,
            status: Status::Running,
            profile,
            note: None,
            identity,
            fresh,
            pppc_version: env!("CARGO_PKG_VERSION").into(),
            build_fingerprint: fingerprint::build()?,
            commit,
            kernel: fingerprint::kernel()?.name().into(),
            cpu: cpu(),
            started: now(),
            finished: None,
            seconds: 0.0,
            taken_over_from: Vec::new(),
            verified_by: None,
            files_hash: None,
        })
    }

    /// Only a complete run gets a finishing time.
    pub(super) fn end(&mut self, status: Status) {
        self.status = status;
        if status == Status::Complete {
            self.finished = Some(now());
        }
    }
}

pub(super) fn write_info(folder: &Path, info: &RunInfo) -> Result<(), Error> {
    write_json(&folder.join(RUN), serde_json::to_string_pretty(info))
}

/// The folder's `run.json`, if it has one.
pub(super) fn read_info(folder: &Path) -> Result<Option<RunInfo>, Error> {
    let path = folder.join(RUN);
    if !path.exists() {
        return Ok(None);
    }
    let with_advice =
        |error| Error::Input(format!("{error}; restore that file, or use another folder"));
    let json = read_bytes(&path).map_err(with_advice)?;

    // Another format may have other fields, so the version is read first.
    let keys: serde_json::Value = parse_json(&path, &json).map_err(with_advice)?;
    match keys["format_version"].as_u64() {
        Some(FORMAT_VERSION) => {}
        Some(newer) if newer > FORMAT_VERSION => {
            let cause = format!(
                "has format version {newer}, which is newer than the {FORMAT_VERSION} that this \
                 pppc reads; upgrade pppc"
            );
            return Err(Error::in_file(&path, cause));
        }
        _ => return Err(with_advice(Error::in_file(&path, "has no valid `format_version`"))),
    }

    let mut info: RunInfo = parse_json(&path, &json).map_err(with_advice)?;
    if keys.get("revision").is_none() {
        info.revision = Revision::of_flags(&keys);
    }
    Ok(Some(info))
}

/// The `run.json` of a folder that must have one.
pub(super) fn require_info(folder: &Path) -> Result<RunInfo, Error> {
    match read_info(folder)? {
        Some(info) => Ok(info),
        None => Err(Error::in_file(folder, format!("is not a result folder: it has no {RUN}"))),
    }
}

fn now() -> String {
    humantime::format_rfc3339_seconds(SystemTime::now()).to_string()
}

/// The model of the CPU, or its architecture where the system does not tell.
fn cpu() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).into()
}
