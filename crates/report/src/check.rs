//! Checks that the files in a result folder show its results.

use std::path::Path;

use pppc_experiment::internal::FileCheck;
use pppc_experiment::{Effort, Error, Folder, Registry, Results, Verification};

use crate::csv::{TIMES, csv_files};
use crate::files::File;
use crate::report::texts;

/// Like [`pppc_experiment::verify`], and also checks that the CSV tables show the results.
pub fn verify_with_tables(
    path: &Path,
    registry: &Registry,
    effort: Effort,
) -> Result<Verification, Error> {
    let verification = pppc_experiment::verify(path, registry, effort)?;
    let Some(folder) = verification.folder() else { return Ok(verification) };

    let check = check_files(folder)?;
    Ok(check.add_to(verification))
}

/// For each CSV table of a folder that does not show its results, the first line that differs. Only
/// the columns that it has are compared, and a value that a correction has changed is no
/// difference.
pub fn check_tables(folder: &Folder) -> Result<Vec<String>, Error> {
    Ok(FileCheck::of_tables(folder, draw_tables)?.faults)
}

/// Checks the CSV tables, and in a folder of an earlier revision also the main table and the
/// report.
pub fn check_files(folder: &Folder) -> Result<FileCheck, Error> {
    FileCheck::of_tables(folder, draw_tables)?.with_texts(folder, draw_texts)
}

/// The name and the contents of each of some files.
type Contents = Vec<(&'static str, Vec<u8>)>;

fn draw_tables(results: &Results) -> Result<Contents, Error> {
    let mut files = csv_files(results)?;
    files.retain(|file| file.name != TIMES);
    Ok(contents(files))
}

fn draw_texts(folder: &Folder) -> Result<Contents, Error> {
    Ok(contents(texts(folder)?))
}

fn contents(files: impl IntoIterator<Item = File>) -> Contents {
    files.into_iter().map(|file| (file.name, file.contents)).collect()
}
