//! The files that commands read and write by name.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, IsTerminal, stdin};
use std::path::{Path, PathBuf};

use pppc_experiment::{Error, write_atomically};

/// A file, or standard input.
pub(super) struct Input {
    pub(super) name: PathBuf,
    pub(super) reader: Box<dyn BufRead>,
    /// Whether a person types it, and waits for each answer.
    pub(super) is_typed: bool,
}

impl Input {
    pub(super) fn open(path: Option<PathBuf>) -> Result<Self, Error> {
        let Some(name) = path.filter(|path| path != "-") else {
            return Ok(Self {
                name: "standard input".into(),
                reader: Box::new(stdin().lock()),
                is_typed: stdin().is_terminal(),
            });
        };
        let file = File::open(&name).map_err(|error| Error::reading(&name, error))?;
        Ok(Self {
            name,
            reader: Box::new(BufReader::with_capacity(1 << 17, file)),
            is_typed: false,
        })
    }
}

/// Refuses a path that holds anything for which `is_ours` is false, unless forced.
pub(super) fn check_is_free(
    path: &Path,
    force: bool,
    is_ours: impl Fn(&[u8]) -> bool,
) -> Result<(), Error> {
    if force
        || path.symlink_metadata().is_err()
        || fs::read(path).is_ok_and(|old| old.is_empty() || is_ours(&old))
    {
        return Ok(());
    }
    Err(Error::in_file(path, "exists already; use --force to replace it"))
}

/// Writes a file, unless it holds something else and is not forced.
pub(super) fn write_new(path: &Path, text: impl AsRef<[u8]>, force: bool) -> Result<(), Error> {
    check_is_free(path, force, |old| old == text.as_ref())?;
    fs::create_dir_all(path.parent().unwrap_or(Path::new("")))
        .map_err(|error| Error::writing(path, error))?;
    write_atomically(path, text)
}
