//! Matrices of numbers in the files of numpy, MATLAB and Octave.

mod mat;
mod npy;
mod octave;

use std::path::Path;

use crate::Error;
use crate::hints::{excerpt, unknown};

/// Enough for a square matrix of the longest code in doubles. It holds for unpacked data too.
pub(crate) const MAX_BYTES: usize = 129 << 20;
/// The most rows or columns. A sparse matrix of any size takes no room in its file.
const MAX_SIDE: usize = 1 << 28;

const HDF5: &str = "is in the HDF5 form of MATLAB 7.3; save it with `save(FILE, 'H', '-v7')`";

type Parsed<T> = Result<T, String>;
/// The matrices of a file with their names. One that cannot be read matters only if it is wanted.
type Variables = Vec<(String, Parsed<Array>)>;

#[derive(Debug, PartialEq)]
pub(crate) struct Array {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// The row, column and value of each entry other than zero, row after row.
    pub(crate) entries: Vec<(u32, u32, f64)>,
}

impl Array {
    /// The matrix of these values, which run down the columns if `by_column`.
    fn dense((rows, columns): (usize, usize), values: &[f64], by_column: bool) -> Parsed<Self> {
        if values.is_empty() || rows.checked_mul(columns) != Some(values.len()) {
            return Err(format!(
                "holds {} values for a matrix of {rows} × {columns}",
                values.len()
            ));
        }
        let entry = |index: usize| {
            let (row, column) = (index / columns, index % columns);
            let value = values[if by_column { column * rows + row } else { index }];
            (value != 0.0 || value.is_sign_negative()).then_some((row as u32, column as u32, value))
        };
        Ok(Self { rows, columns, entries: (0..values.len()).filter_map(entry).collect() })
    }

    /// The matrix of these rows, columns and values. Rows and columns count from `first`.
    fn sparse(
        [rows, columns]: [f64; 2],
        first: f64,
        triples: impl Iterator<Item = [f64; 3]>,
    ) -> Parsed<Self> {
        let index = |value: f64, size: f64| {
            let is_inside = (0.0..size).contains(&value) && value.fract() == 0.0;
            is_inside.then_some(value as u32).ok_or_else(|| damaged("an index is out of range"))
        };
        let (height, width) = (index(rows, MAX_SIDE as f64)?, index(columns, MAX_SIDE as f64)?);
        let entry = |[row, column, value]: [f64; 3]| {
            Ok((index(row - first, rows)?, index(column - first, columns)?, value))
        };
        let mut entries = triples.map(entry).collect::<Parsed<Vec<_>>>()?;
        entries.sort_by_key(|entry| (entry.0, entry.1));
        if height == 0
            || width == 0
            || entries.array_windows().any(|[a, b]| (a.0, a.1) == (b.0, b.1))
        {
            return Err(damaged("a sparse matrix is empty, or repeats an entry"));
        }
        Ok(Self { rows: height as usize, columns: width as usize, entries })
    }

    /// The row and column of each one, if all other entries are zero.
    pub(crate) fn ones(&self) -> Parsed<impl Iterator<Item = (usize, usize)>> {
        if let Some((row, column, value)) =
            self.entries.iter().find(|entry| entry.2 != 0.0 && entry.2 != 1.0)
        {
            return Err(format!("row {}, column {}: {value} is not 0 or 1", row + 1, column + 1));
        }
        Ok(self
            .entries
            .iter()
            .filter(|entry| entry.2 == 1.0)
            .map(|entry| (entry.0 as usize, entry.1 as usize)))
    }

    /// The matrix as a text file would hold it, with a line for each row.
    pub(crate) fn to_text(&self) -> Parsed<String> {
        if self.rows * self.columns > MAX_BYTES {
            return Err(too_large());
        }
        let (mut text, mut entries) = (String::new(), self.entries.iter().peekable());
        for row in 0..self.rows as u32 {
            for column in 0..self.columns as u32 {
                // With a decimal point, no row passes for a header of column numbers.
                match entries.next_if(|entry| (entry.0, entry.1) == (row, column)) {
                    Some(entry) => text += &format!("{:?} ", entry.2),
                    None => text += "0.0 ",
                }
            }
            text.push('\n');
        }
        Ok(text)
    }
}

fn too_large() -> String {
    format!("holds more than the limit of {} MiB", MAX_BYTES >> 20)
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("is damaged or cut short: {}", excerpt(&cause.to_string()))
}

/// What a file that begins with these bytes is, if it is no plain text.
pub(crate) fn kind_of(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => NUMPY,
        [0x89, b'H', b'D', b'F', ..] => "an HDF5 file",
        [b'P', b'K', 3, 4, ..] => "a zip archive, such as .npz or .xlsx",
        [0x1f, 0x8b, ..] => "a gzip archive",
        _ if start.starts_with(b"Octave-1-") => "a binary file of Octave",
        _ if mat::is_version_5(start) || mat::is_version_4(start) => MATLAB,
        _ => return None,
    })
}

const NUMPY: &str = "an array of numpy";
const MATLAB: &str = "a file of MATLAB";

/// The matrix in the bytes of a file, unless they are plain text. `variable` chooses among several.
pub(crate) fn read(
    path: &Path,
    bytes: &[u8],
    variable: Option<&str>,
) -> Result<Option<Array>, Error> {
    let array = match kind_of(bytes) {
        None if !octave::is_saved_text(bytes) => return Ok(None),
        _ if bytes.len() > MAX_BYTES => Err(too_large()),
        None => chosen(octave::variables(&String::from_utf8_lossy(bytes)), variable),
        Some(NUMPY) if variable.is_some() => {
            Err("holds one array without a name, so `variable` does not apply".into())
        }
        Some(NUMPY) => npy::array(bytes),
        Some(MATLAB) => mat::variables(bytes).and_then(|variables| chosen(variables, variable)),
        Some(_) if bytes[0] == 0x89 => Err(HDF5.into()),
        Some(kind) => Err(format!(
            "is {kind}; save the one matrix with `numpy.save`, with `save -v7`, or as CSV"
        )),
    };
    array.map(Some).map_err(|cause| Error::in_file(path, cause))
}

/// The variable that is wanted, or the only one.
pub(crate) fn chosen<T>(
    mut variables: Vec<(String, Parsed<T>)>,
    wanted: Option<&str>,
) -> Parsed<T> {
    let names: Vec<&str> = variables.iter().map(|variable| variable.0.as_str()).collect();
    let index = match wanted {
        Some(name) => names
            .iter()
            .position(|known| *known == name)
            .ok_or_else(|| unknown("variable", name, names.clone()))?,
        None if names.len() > 1 => {
            return Err(format!(
                "holds several matrices ({}); add `variable: NAME` beside the file's name",
                excerpt(&names.join(", "))
            ));
        }
        None if names.is_empty() => return Err("holds no matrix of numbers".into()),
        None => 0,
    };
    variables.swap_remove(index).1
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn truncated_and_altered_files_are_read_or_refused() {
        let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cli/tests/cases");
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        for name in [
            "mat-v4-sparse/v4.mat",
            "mat-v4-sparse/sparse_l.mat",
            "mat-objects/h.mat",
            "mat-octave-text/h.mat",
            "binary-files/graph.npy",
            "binary-files/sparse.mat",
        ] {
            let whole = std::fs::read(cases.join(name)).unwrap();
            let read = |bytes: &[u8]| {
                read(&cases, bytes, name.contains("/h.").then_some("H")).ok().flatten()
            };
            let intact = read(&whole).unwrap();
            assert!(
                (0..whole.len()).filter_map(|end| read(&whole[..end])).all(|array| array == intact),
                "{name}"
            );
            for _ in 0..2000 {
                let mut bytes = whole.clone();
                (0..2).for_each(|_| bytes[random.random_range(0..whole.len())] = random.random());
                let is_inside = |array: Array| {
                    array.entries.iter().all(|entry| {
                        (entry.0 as usize) < array.rows && (entry.1 as usize) < array.columns
                    })
                };
                assert!(read(&bytes).is_none_or(is_inside));
            }
        }
    }
}
