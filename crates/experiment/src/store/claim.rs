//! Chooses the folder of a run and locks it.

use std::fs;
use std::path::{Path, PathBuf};

use pppc_analysis::Shard;
use pppc_formats::Error;

use super::files::{Lock, is_taken, write_atomically};
use super::folder::Folder;
use super::info::{RunInfo, Status, read_info, write_info};
use super::names::{OUTPUTS, RESULTS, RUN};
use super::reusable::read_results;
use super::versions::{
    children, next_version, numbered_folders, remove_leftovers, version_folders, version_number,
};
use crate::results::Results;

/// Where an explicit folder keeps the runs that it held before.
const PREVIOUS: &str = "previous";

/// Where a run writes.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Destination {
    /// A numbered version under `ROOT/<experiment>/`. Any result under the root may be reused.
    Versions(PathBuf),
    /// This very folder. A different run that it holds moves to `previous/vNNN` inside it.
    Folder(PathBuf),
}

/// Tells whether the results in a folder are still what their decoders give.
type IsCurrent<'a> = &'a mut dyn FnMut(&Path, &Results) -> Result<bool, Error>;

/// A folder that a run may write to.
pub(crate) struct Claim {
    _lock: Lock,
    /// The folders whose results it may reuse.
    pub(crate) sources: Vec<PathBuf>,
}

impl Claim {
    /// Of the `candidates`, the other result folders become its sources, unless the run is fresh.
    fn new(lock: Lock, run: &Folder, candidates: Vec<PathBuf>) -> Self {
        let mut sources = if run.info.fresh { Vec::new() } else { candidates };
        sources.retain(|path| *path != run.path && matches!(read_info(path), Ok(Some(_))));
        sources.sort();
        Self { _lock: lock, sources }
    }
}

/// Finds or makes the folder of a run, sets `run.path` to it, and finds the folders that the run
/// may reuse. If the folder is complete already, there is no claim, and `run` becomes that folder.
pub(crate) fn claim(
    run: &mut Folder,
    destination: &Destination,
    is_current: IsCurrent<'_>,
) -> Result<Option<Claim>, Error> {
    let shard = run.results.shard;
    match destination {
        Destination::Folder(path) => claim_explicit_folder(run, path, is_current),
        Destination::Versions(root) if shard == Shard::WHOLE => {
            claim_version(run, root, is_current)
        }
        Destination::Versions(root) => {
            let name = format!("shard-{}-of-{}", shard.number(), shard.count());
            let path = root.join(&run.results.name).join(name);
            claim_explicit_folder(run, &path, is_current)
        }
    }
}

fn claim_explicit_folder(
    run: &mut Folder,
    path: &Path,
    is_current: IsCurrent<'_>,
) -> Result<Option<Claim>, Error> {
    run.path = path.into();
    let lock = claim_folder(run, is_current)?;
    let earlier_runs = version_folders(&path.join(PREVIOUS));
    Ok(lock.map(|lock| Claim::new(lock, run, earlier_runs)))
}

fn claim_version(
    run: &mut Folder,
    root: &Path,
    is_current: IsCurrent<'_>,
) -> Result<Option<Claim>, Error> {
    let experiment = root.join(&run.results.name);
    // This is held until run.json exists, so that two runs never pick the same new version.
    let experiment_lock = Lock::wait_for(&experiment)?;
    remove_leftovers(&experiment)?;
    run.path = choose_version(&run.info, &experiment, is_current)?;
    let lock = claim_folder(run, is_current)?;
    let all_versions = children(root).flat_map(|experiment| version_folders(&experiment)).collect();
    drop(experiment_lock);

    Ok(lock.map(|lock| Claim::new(lock, run, all_versions)))
}

/// Whether a run belongs in the folder that has the `stored` `run.json`. An interrupted fresh run
/// is resumed by the same command, but a finished one is done again.
fn continues(run: &RunInfo, stored: &RunInfo) -> bool {
    let is_same_run = stored.identity == run.identity
        || stored.verified_by.as_ref().is_some_and(|verifier| verifier.identity == run.identity);
    let is_interrupted_fresh_run = stored.fresh && stored.status != Status::Complete;
    is_same_run && (!run.fresh || is_interrupted_fresh_run)
}

/// The newest version that the run continues, or else a new one.
fn choose_version(
    run: &RunInfo,
    experiment: &Path,
    is_current: IsCurrent<'_>,
) -> Result<PathBuf, Error> {
    let versions = numbered_folders(experiment);
    for path in versions.iter().rev() {
        if !continues_version(run, path) {
            continue;
        }
        // A version that has saved no results yet has none that could be stale.
        let Ok(results) = read_results(path) else { return Ok(path.clone()) };
        if is_current(path, &results)? {
            return Ok(path.clone());
        }
    }

    match versions.last() {
        Some(last) if last.is_dir() && first_output_in(last).is_none() => Ok(last.clone()),
        _ => Ok(next_version(experiment)),
    }
}

/// Whether a version holds this run, and is not damaged. It warns of damage.
fn continues_version(run: &RunInfo, path: &Path) -> bool {
    let Ok(Some(stored)) = read_info(path) else { return false };
    if !continues(run, &stored) {
        return false;
    }

    let Err(error) = Folder::open(path) else { return true };
    let has_saved_nothing = stored.status == Status::Running && !path.join(RESULTS).exists();
    if !has_saved_nothing {
        log::warn!("not reused: {error}");
    }
    has_saved_nothing
}

/// The first name in a folder that a run would write to.
fn first_output_in(folder: &Path) -> Option<&'static str> {
    OUTPUTS.into_iter().find(|name| is_taken(&folder.join(name)))
}

/// Locks the folder at `run.path`. Another run in it is set aside, and so is this one unless it
/// `is_current`. If it holds this run complete, there is no lock, and `run` becomes that folder.
pub(crate) fn claim_folder(
    run: &mut Folder,
    is_current: IsCurrent<'_>,
) -> Result<Option<Lock>, Error> {
    let path = run.path.clone();
    check_may_write(&path)?;
    let lock = Lock::acquire(&path)?;

    if let Some(stored) = read_info(&path)? {
        let stored_results = path.join(RESULTS).exists().then(|| read_results(&path));
        let is_continued = match &stored_results {
            _ if !continues(&run.info, &stored) => false,
            Some(Ok(results)) => results.shard == run.results.shard && is_current(&path, results)?,
            None | Some(Err(_)) => is_current(&path, &run.results)?,
        };

        if !is_continued {
            set_aside(&path, stored)?;
        } else if stored.status == Status::Complete {
            // Large results should not be in memory twice.
            drop(stored_results);
            *run = Folder::open(&path)?;
            return Ok(None);
        } else if let Some(Err(damage)) = stored_results {
            return Err(damage);
        } else {
            run.info.fresh = stored.fresh;
            run.info.note = stored.note;
            run.info.started = stored.started;
            run.info.seconds = stored.seconds;
        }
    }

    run.save_info()?;
    Ok(Some(lock))
}

/// Refuses a path at which a run would destroy something, before anything is written there.
fn check_may_write(path: &Path) -> Result<(), Error> {
    if path.exists() && !path.is_dir() {
        return Err(Error::in_file(path, "is a file, not a folder"));
    }
    if let Some(name) = first_output_in(path)
        && !path.join(RUN).exists()
    {
        let cause = format!("is not a result folder, and its {name} would be overwritten");
        return Err(Error::in_file(path, cause));
    }

    // This refuses a newer format.
    read_info(path)?;
    Ok(())
}

/// Moves the run in a folder to `previous/`. At every step a crash leaves one whole copy.
fn set_aside(path: &Path, stored: RunInfo) -> Result<(), Error> {
    if version_number(path).is_some() && stored.status == Status::Complete {
        let cause =
            "is a finished version of another run, which is never altered; choose another folder";
        return Err(Error::in_file(path, cause));
    }

    let archive = next_version(&path.join(PREVIOUS));
    fs::create_dir_all(&archive).map_err(|error| Error::writing(&archive, error))?;
    let names: Vec<_> = OUTPUTS.into_iter().filter(|name| path.join(name).exists()).collect();
    for name in &names {
        let contents =
            fs::read(path.join(name)).map_err(|error| Error::writing(&archive, error))?;
        write_atomically(&archive.join(name), contents)?;
    }

    // The folder must not count as finished while its files are being removed.
    write_info(path, &RunInfo { status: Status::Running, ..stored })?;
    for name in &names {
        fs::remove_file(path.join(name)).map_err(|error| Error::writing(path, error))?;
    }
    Ok(())
}
