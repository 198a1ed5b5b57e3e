//! Puts what is drawn from a folder's results into the folder.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use pppc_experiment::internal::run_aside;
use pppc_experiment::{Error, Folder, write_atomically};

use crate::csv::{File, tables};
use crate::report::documents;

const GRACE: Duration = Duration::from_secs(2);

fn write_all(folder: &Path, files: impl IntoIterator<Item = File>) -> Result<(), Error> {
    files
        .into_iter()
        .try_for_each(|(name, contents)| write_atomically(&folder.join(name), contents))
}

/// Writes the files of `what` into any folder, replacing only those of an earlier one. `openings`
/// are how some of them begin; the first is of the first file, and marks the folder.
pub(crate) fn write_over_own(
    folder: &Path,
    what: &str,
    files: Vec<File>,
    openings: &[(&str, &str)],
) -> Result<(), Error> {
    if folder.join("run.json").exists() {
        return Err(Error::in_file(
            folder,
            "is a result folder, which stays as it is; choose another --out",
        ));
    }
    if folder.exists() && !folder.is_dir() {
        return Err(Error::in_file(folder, "is a file, not a folder"));
    }
    let opens_so = |&(name, opening): &(&str, &str)| {
        fs::read(folder.join(name)).is_ok_and(|old| old.starts_with(opening.as_bytes()))
    };
    let is_own = |name: &str| {
        opens_so(&openings[0]) && openings.iter().filter(|known| known.0 == name).all(opens_so)
    };
    if let Some((name, _)) =
        files.iter().find(|(name, _)| folder.join(name).symlink_metadata().is_ok() && !is_own(name))
    {
        let cause = format!(
            "its {name} is not from a {what}, and would be overwritten; choose another --out"
        );
        return Err(Error::in_file(folder, cause));
    }
    fs::create_dir_all(folder).map_err(|error| Error::writing(folder, error))?;
    write_all(folder, files)
}

fn drawn(folder: &Folder) -> Result<Vec<File>, Error> {
    Ok([tables(&folder.results)?, documents(folder)?].concat())
}

/// Writes the CSV tables, figures and report of a result folder, from its results alone.
pub fn write_report(folder: &Folder) -> Result<(), Error> {
    write_all(&folder.path, drawn(folder)?)
}

/// Like [`write_report`], but fails if the files are not drawn two seconds after `is_stopped`
/// first says so. It is asked ten times a second.
#[doc(hidden)]
pub fn write_report_unless_stopped(
    folder: &Folder,
    mut is_stopped: impl FnMut() -> bool,
) -> Result<(), Error> {
    let copy = folder.clone();
    let tick = || if is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
    // The other thread only draws, so it does no harm if it is left to end by itself.
    match run_aside(move || drawn(&copy), GRACE, tick) {
        ControlFlow::Continue(files) | ControlFlow::Break(Some(files)) => {
            write_all(&folder.path, files?)
        }
        ControlFlow::Break(None) => {
            let cause = "stopped before the report was written; the counts are saved, and the same command goes on";
            Err(Error::Failure(cause.into()))
        }
    }
}

/// Like [`write_report`], but only for files that are missing or cut short, whose names are
/// returned. A file that the user has edited stays.
pub fn restore_report(folder: &Folder) -> Result<Vec<&'static str>, Error> {
    if folder.is_as_written() {
        return Ok(Vec::new());
    }
    let is_lost = |(name, whole): &File| match fs::read(folder.path.join(name)) {
        Ok(stored) => stored.len() < whole.len() && whole.starts_with(&stored),
        Err(error) => error.kind() == std::io::ErrorKind::NotFound,
    };
    let lost: Vec<File> = drawn(folder)?.into_iter().filter(is_lost).collect();
    let names = lost.iter().map(|file| file.0).collect();
    write_all(&folder.path, lost).map(|()| names)
}
