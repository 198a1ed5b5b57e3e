//! The versions of an experiment, each with what it has changed.

use std::path::Path;

use pppc_analysis::Shard;
use pppc_experiment::{Error, Folder, Status, version_folders};

use super::changes::Changes;
use crate::settings::Settings;

pub(super) struct Version {
    /// Such as `v002`.
    pub(super) name: String,
    pub(super) folder: Folder,
    /// The first version has none.
    pub(super) changes: Changes,
}

impl Version {
    /// The versions in an experiment's folder, the oldest first. One that cannot be read is left
    /// out with a warning.
    pub(super) fn all_in(experiment: &Path) -> Result<Vec<Self>, Error> {
        let mut folders = Vec::new();
        for path in version_folders(experiment) {
            folders.extend(unless_damaged(Folder::open(&path)));
        }

        let mut versions = Vec::new();
        let mut previous: Option<(&Folder, Settings)> = None;
        for folder in &folders {
            let Some(settings) = unless_damaged(Settings::of(folder)) else { continue };
            let changes = match &previous {
                Some((old_folder, old)) => Changes::between((old_folder, old), (folder, &settings)),
                None => Changes::default(),
            };
            let name = folder.path.file_name().unwrap_or_default().to_string_lossy().into();
            versions.push(Self { name, folder: folder.clone(), changes });
            previous = Some((folder, settings));
        }

        if versions.is_empty() {
            let cause = "holds no version such as v001 that can be read; `pppc list` shows the \
                         experiments that have one";
            return Err(Error::in_file(experiment, cause));
        }
        Ok(versions)
    }

    pub(super) fn note(&self) -> Option<&str> {
        self.folder.info.note.as_deref()
    }

    /// Whether it is finished, and counts all frames.
    pub(super) fn is_whole(&self) -> bool {
        self.folder.info.status == Status::Complete && self.folder.results.shard == Shard::WHOLE
    }

    /// Its name, which says so if the version is not whole.
    pub(super) fn title(&self) -> String {
        if self.is_whole() { self.name.clone() } else { format!("{} (partial)", self.name) }
    }
}

fn unless_damaged<T>(outcome: Result<T, Error>) -> Option<T> {
    outcome.inspect_err(|error| log::warn!("a version is left out: {error}")).ok()
}
