//! Finds the result that a name on the command line stands for.

use std::path::{Path, PathBuf};

use pppc_experiment::{Error, version_folders};

/// The folders under the root that hold versions of an experiment, in the order of their names.
pub(super) fn experiment_folders(root: &Path) -> Vec<PathBuf> {
    let Ok(entries) = std::fs::read_dir(root) else { return Vec::new() };
    let mut folders: Vec<PathBuf> = entries
        .filter_map(Result::ok)
        .map(|entry| entry.path())
        .filter(|path| has_versions(path))
        .collect();
    folders.sort();
    folders
}

/// Looks for a path as it stands, then under the root. One that `is_meant` goes before one that
/// only exists, such as a folder of source code with the experiment's name.
fn first_existing(name: &Path, root: &Path, is_meant: fn(&Path) -> bool) -> Option<PathBuf> {
    let candidates = [name.to_owned(), root.join(name)];
    let meant = candidates.iter().find(|path| is_meant(path));
    meant.or_else(|| candidates.iter().find(|path| path.exists())).cloned()
}

fn has_versions(path: &Path) -> bool {
    !version_folders(path).is_empty()
}

fn holds_results(path: &Path) -> bool {
    path.join("run.json").exists() || has_versions(path)
}

/// An experiment stands for its latest version.
fn latest_version(path: PathBuf) -> PathBuf {
    version_folders(&path).pop().unwrap_or(path)
}

/// The result or the table that a name stands for.
pub(super) fn locate(name: &Path, root: &Path) -> Option<PathBuf> {
    first_existing(name, root, |path| path.is_file() || holds_results(path)).map(latest_version)
}

/// The result that a name stands for.
pub(super) fn find(name: &Path, root: &Path) -> Result<PathBuf, Error> {
    let path = first_existing(name, root, holds_results).ok_or_else(|| not_found(name, root))?;
    Ok(latest_version(path))
}

/// The folder with the versions of the experiment that a name stands for.
pub(super) fn find_experiment(name: &Path, root: &Path) -> Result<PathBuf, Error> {
    first_existing(name, root, has_versions).ok_or_else(|| not_found(name, root))
}

pub(super) fn not_found(name: &Path, root: &Path) -> Error {
    let cause = format!(
        "there is no such file or folder, and no such result in {}; `pppc list` shows the results",
        root.display()
    );
    Error::in_file(name, cause)
}
