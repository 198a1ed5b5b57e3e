//! Puts what is drawn from a folder's results into the folder, and checks what is there.

use std::fs;
use std::path::Path;

use pppc_experiment::{Effort, Error, Folder, Registry, Status, Verification, write_atomically};

use crate::csv::{File, tables};
use crate::report::documents;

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

/// Like [`write_report`], but only for files that are missing or cut short, whose names are
/// returned. A file that the user has edited stays.
pub fn restore_report(folder: &Folder) -> Result<Vec<&'static str>, Error> {
    let is_lost = |(name, whole): &File| match fs::read(folder.path.join(name)) {
        Ok(stored) => stored.len() < whole.len() && whole.starts_with(&stored),
        Err(error) => error.kind() == std::io::ErrorKind::NotFound,
    };
    let lost: Vec<File> = drawn(folder)?.into_iter().filter(is_lost).collect();
    let names = lost.iter().map(|file| file.0).collect();
    write_all(&folder.path, lost).map(|()| names)
}

/// Like [`pppc_experiment::verify`], and also checks that the CSV tables show the results.
pub fn verify_with_tables(
    path: &Path,
    registry: &Registry,
    effort: Effort,
) -> Result<Verification, Error> {
    let verification = pppc_experiment::verify(path, registry, effort)?;
    let faults = verification.folder().map_or(Ok(Vec::new()), check_tables)?;
    Ok(verification.with_faults(faults))
}

/// For each CSV table of a folder that does not show its results, the first line that differs.
pub fn check_tables(folder: &Folder) -> Result<Vec<String>, Error> {
    let rows = |bytes: &[u8]| -> Vec<::csv::StringRecord> {
        let mut builder = ::csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).from_reader(bytes).records().flatten().collect()
    };
    let is_same_cell = |(a, b): (&str, &str)| match (a.parse::<f64>(), b.parse::<f64>()) {
        // The last digits of an interval depend on the maths library.
        (Ok(x), Ok(y)) if x.fract() != 0.0 => (x - y).abs() <= 1e-6 * x.abs(),
        // Doubles cannot tell large counts apart.
        (Ok(x), Ok(y)) => {
            x == y
                && a.parse::<u64>().ok().zip(b.parse().ok()).is_none_or(|(a, b): (_, u64)| a == b)
        }
        _ => a.eq_ignore_ascii_case(b),
    };
    let fault = |(name, drawn): File| {
        let path = folder.path.join(name);
        let (stored, mut drawn) = (rows(&fs::read(&path).ok()?), rows(&drawn));
        let outdated = drawn[0].iter().position(|title| folder.has_outdated_column(title));
        if let Some(header) =
            stored.first().filter(|header| folder.may_lack_columns_from(drawn[0].get(header.len())))
        {
            drawn.iter_mut().for_each(|row| row.truncate(header.len()));
        }
        let is_same = |index: &usize| match (drawn.get(*index), stored.get(*index)) {
            (Some(a), Some(b)) => {
                a.len() == b.len()
                    && a.iter()
                        .zip(b)
                        .enumerate()
                        .all(|(index, cells)| Some(index) == outdated || is_same_cell(cells))
            }
            _ => false,
        };
        let line = 1 + (0..stored.len().max(drawn.len())).find(|index| !is_same(index))?;
        Some(format!(
            "{}: line {line} differs from results.json; `pppc report` redraws it",
            path.display()
        ))
    };
    // The tables of a run that is still going are behind its checkpoint.
    let tables =
        tables(&folder.results)?.into_iter().filter(|_| folder.info.status != Status::Running);
    Ok(tables.filter_map(fault).collect())
}
