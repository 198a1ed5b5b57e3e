//! `pppc list`, `report` and `merge`, and the lines that tell where a result is.

use std::path::{Path, PathBuf};

use pppc_experiment::internal::FileCheck;
use pppc_experiment::{Error, Folder, version_folders};
use pppc_formats::internal::one_line;
use pppc_report::{check_files, restore_report, write_report};

use super::locate::{experiment_folders, find};
use crate::console::{note, print};

/// Tells where a result is.
pub(super) fn announce(folder: &Folder) -> Result<(), Error> {
    if let Some(ends) = folder.results.early_ends() {
        note(ends);
    }
    let path = |name| folder.path.join(name).display().to_string();
    print(format!("Figure: {}\nReport: {}\n", path("figure.png"), path("report.md")))
}

/// Tells where a stored result is, after redrawing its missing files and checking the others.
pub(super) fn announce_stored(folder: &Folder) -> Result<(), Error> {
    if FileCheck::is_needless(folder) {
        return announce(folder);
    }

    let restored = restore_report(folder)?;
    if !restored.is_empty() {
        note(format!("Redrew {}.", restored.join(", ")));
    }

    let check = check_files(folder)?;
    for fault in check.faults {
        log::warn!("{fault}");
    }
    for file in check.outdated {
        note(format!("outdated: {file}"));
    }
    announce(folder)
}

pub(super) fn report(name: &Path, root: &Path) -> Result<(), Error> {
    let path = find(name, root)?;
    let folder = Folder::redraw(&path, write_report)?;
    announce(&folder)
}

pub(super) fn merge(shards: &[PathBuf], out: &Path) -> Result<(), Error> {
    let folder = pppc_experiment::merge(shards, out, write_report)?;
    announce_stored(&folder)
}

/// Lists the versions of all experiments, or of `only` one.
pub(super) fn list(root: &Path, only: Option<&str>) -> Result<(), Error> {
    let mut versions = Vec::new();
    for experiment in experiment_folders(root) {
        if only.is_none_or(|name| experiment.ends_with(name)) {
            versions.extend(version_folders(&experiment));
        }
    }
    if versions.is_empty() {
        let searched = root.join(only.unwrap_or(""));
        return print(format!("No results in {}.\n", searched.display()));
    }

    let titles = ["version", "status", "profile", "curves", "started", "build", "title", "note"];
    let mut rows = vec![titles.map(String::from).to_vec()];
    for path in &versions {
        let version = path.strip_prefix(root).unwrap_or(path).display().to_string();
        rows.push([vec![version], describe_version(path)].concat());
    }
    print(aligned(&rows))
}

/// The cells of a result's row, after its version.
fn describe_version(path: &Path) -> Vec<String> {
    let folder = match Folder::open(path) {
        Ok(folder) => folder,
        Err(error) => return vec![format!("unreadable: {error}")],
    };
    let status = folder.condition();
    let Folder { info, results, .. } = folder;
    vec![
        status,
        info.profile.unwrap_or("-".into()),
        results.curves.len().to_string(),
        info.started,
        info.build_fingerprint,
        one_line(&results.title),
        one_line(&info.note.unwrap_or_default()),
    ]
}

/// The rows as lines. The last cell of a row is not padded, and so widens no column.
fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let padded = rows.iter().filter(|row| column + 1 < row.len());
        padded.map(|row| row[column].chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();

    let mut text = String::new();
    for row in rows {
        let cells: Vec<String> =
            row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        text += cells.join("  ").trim_end();
        text.push('\n');
    }
    text
}
