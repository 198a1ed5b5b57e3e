//! Generated files, and how they are written without replacing anyone else's.

use std::fs;
use std::path::Path;

use pppc_experiment::{Error, write_atomically};

/// A generated file, before it is written.
pub(crate) struct File {
    pub(crate) name: &'static str,
    pub(crate) contents: Vec<u8>,
}

impl File {
    pub(crate) fn new(name: &'static str, contents: impl Into<Vec<u8>>) -> Self {
        Self { name, contents: contents.into() }
    }
}

pub(crate) fn write_all(folder: &Path, files: Vec<File>) -> Result<(), Error> {
    for file in files {
        write_atomically(&folder.join(file.name), file.contents)?;
    }
    Ok(())
}

/// How a generated file begins. That tells it from a user's file of the same name.
pub(crate) struct Signature {
    pub(crate) file: &'static str,
    pub(crate) opening: &'static str,
}

impl Signature {
    pub(crate) const FIGURE_SVG: Self = Self { file: "figure.svg", opening: "<svg width" };
    pub(crate) const FIGURE_TEX: Self = Self { file: "figure.tex", opening: "% \\input this file" };

    fn is_in(&self, folder: &Path) -> bool {
        let stored = fs::read(folder.join(self.file));
        stored.is_ok_and(|stored| stored.starts_with(self.opening.as_bytes()))
    }
}

/// The files that a command writes into a folder of the user's choice.
pub(crate) struct Output {
    /// What an error message calls them, such as "plot".
    pub(crate) name: &'static str,
    /// The signature that marks a folder as holding an earlier output of this kind.
    pub(crate) marker: Signature,
    /// Those of the other files that have one.
    pub(crate) signatures: &'static [Signature],
}

impl Output {
    /// Writes the files, unless that would replace one that is not from an earlier such output.
    pub(crate) fn write(&self, folder: &Path, files: Vec<File>) -> Result<(), Error> {
        if folder.join("run.json").exists() {
            let cause = "is a result folder, which stays as it is; choose another --out";
            return Err(Error::in_file(folder, cause));
        }
        if folder.exists() && !folder.is_dir() {
            return Err(Error::in_file(folder, "is a file, not a folder"));
        }
        for File { name, .. } in &files {
            let exists = folder.join(name).symlink_metadata().is_ok();
            if exists && !self.has_written(folder, name) {
                let cause = format!(
                    "its {name} is not from a {}, and would be overwritten; choose another --out",
                    self.name
                );
                return Err(Error::in_file(folder, cause));
            }
        }

        fs::create_dir_all(folder).map_err(|error| Error::writing(folder, error))?;
        write_all(folder, files)
    }

    /// Whether the file of this name is from an earlier output of this kind.
    fn has_written(&self, folder: &Path, name: &str) -> bool {
        let signature = self.signatures.iter().find(|signature| signature.file == name);
        self.marker.is_in(folder) && signature.is_none_or(|signature| signature.is_in(folder))
    }
}
