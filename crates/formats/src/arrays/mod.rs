//! Matrices of numbers in the files of numpy, scipy, MATLAB, Octave and others.

mod array;
mod market;
mod mat;
mod npy;
mod npz;
mod numbers;
mod octave;
mod pchk;
mod variables;

use std::path::Path;

pub(crate) use self::array::{Array, Shape};
pub(crate) use self::numbers::Bytes;
pub(crate) use self::variables::{Variable, chosen};
use crate::Error;
use crate::hints::excerpt;

/// Enough for a square matrix of the longest code in doubles. It holds for unpacked data too.
pub(crate) const MAX_BYTES: usize = 129 << 20;

const HDF5: &str = "is in the HDF5 form of MATLAB 7.3; save it with `save(FILE, 'H', '-v7')`";

type Parsed<T> = Result<T, String>;

/// Refuses a shape that the caller has no use for. It is asked before the values are looked at.
pub(crate) type CheckShape<'a> = &'a dyn Fn(Shape) -> Parsed<()>;

fn too_large() -> String {
    format!("holds more than the limit of {} MiB", MAX_BYTES >> 20)
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("is damaged or cut short: {}", excerpt(&cause.to_string()))
}

/// The kinds of file that are no text.
#[derive(Clone, Copy)]
pub(crate) enum Binary {
    Numpy,
    Zip,
    Matlab,
    Pchk,
    Hdf5,
    Gzip,
    Octave,
}

impl Binary {
    /// What a file that begins with these bytes is, if it is no text.
    pub(crate) fn of(start: &[u8]) -> Option<Self> {
        Some(match start {
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Self::Numpy,
            [0x89, b'H', b'D', b'F', ..] => Self::Hdf5,
            [b'P', b'K', 3, 4, ..] => Self::Zip,
            [0x1f, 0x8b, ..] => Self::Gzip,
            _ if start.starts_with(&pchk::MARK) => Self::Pchk,
            _ if start.starts_with(b"Octave-1-") => Self::Octave,
            _ if mat::is_version_5(start) || mat::is_version_4(start) => Self::Matlab,
            _ => return None,
        })
    }
}

impl std::fmt::Display for Binary {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Numpy => "an array of numpy",
            Self::Zip => "a zip archive, such as .npz or .xlsx",
            Self::Matlab => "a file of MATLAB",
            Self::Pchk => "a parity-check matrix of Radford Neal's programs",
            Self::Hdf5 => "an HDF5 file",
            Self::Gzip => "a gzip archive",
            Self::Octave => "a binary file of Octave",
        })
    }
}

/// The matrix in the bytes of a file, unless they are plain text. `variable` chooses among several.
pub(crate) fn read(
    path: &Path,
    bytes: &Bytes,
    variable: Option<&str>,
    check: CheckShape<'_>,
) -> Result<Option<Array>, Error> {
    let has_no_names = || match variable {
        Some(_) => Err("holds one array without a name, so `variable` does not apply".to_owned()),
        None => Ok(()),
    };
    let array = match Binary::of(bytes) {
        None if market::is_one(bytes) => {
            has_no_names().map_err(|cause| Error::in_file(path, cause))?;
            return market::array(path, bytes, check).map(Some);
        }
        None if !octave::is_saved_text(bytes) => return Ok(None),
        Some(Binary::Numpy) => has_no_names().and_then(|()| npy::array(bytes.clone(), check)),
        _ if bytes.len() > MAX_BYTES => Err(too_large()),
        None => octave::array(&String::from_utf8_lossy(bytes), variable, check),
        Some(Binary::Zip) => npz::array(bytes, variable, check),
        Some(Binary::Matlab) => mat::array(bytes, variable, check),
        Some(Binary::Pchk) => has_no_names().and_then(|()| pchk::array(bytes, check)),
        Some(Binary::Hdf5) => Err(HDF5.into()),
        Some(Binary::Gzip) => Err("is a gzip archive; unpack it with `gunzip` first".into()),
        Some(kind @ Binary::Octave) => Err(format!("is {kind}; save the matrix with `save -v7`")),
    };
    array.map(Some).map_err(|cause| Error::in_file(path, cause))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn rows_of(bytes: &[u8], variable: Option<&str>) -> Option<Vec<Vec<f64>>> {
        let is_small =
            |shape: Shape| (shape.entries() < 1 << 16).then_some(()).ok_or_else(too_large);
        let array = read(Path::new("a"), &bytes.to_vec().into(), variable, &is_small).ok()??;
        let inside = |row, column| {
            assert!(row < array.shape.rows && column < array.shape.columns);
            Ok(())
        };
        _ = array.for_each_one(inside);
        Some((0..array.shape.rows).map(|row| array.row(row)).collect())
    }

    #[test]
    fn truncated_and_altered_files_are_read_or_refused() {
        let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cli/tests/cases");
        let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        for (name, variable) in [
            ("mat-v4-sparse/v4.mat", None),
            ("mat-v4-sparse/sparse_l.mat", None),
            ("mat-objects/h.mat", Some("H")),
            ("mat-octave-text/h.mat", Some("H")),
            ("mat-struct/code.mat", Some("code.H")),
            ("mat-struct/nested.mat", Some("a.b.H")),
            ("mat-struct/octave.mat", Some("b.H")),
            ("binary-files/graph.npy", None),
            ("binary-files/sparse.mat", None),
            ("sparse-matrix-files/h.npz", None),
            ("sparse-matrix-files/coo.npz", None),
            ("sparse-matrix-files/named.npz", Some("H")),
            ("sparse-matrix-files/half.npy", None),
            ("sparse-matrix-files/h.mtx", None),
            ("sparse-matrix-files/h.pchk", None),
        ] {
            let whole = std::fs::read(cases.join(name)).unwrap();
            let intact = rows_of(&whole, variable).expect(name);
            for end in 0..whole.len() {
                let rows = rows_of(&whole[..end], variable);
                assert!(rows.is_none_or(|rows| rows == intact), "{name} up to {end}");
            }
            for _ in 0..2000 {
                let mut bytes = whole.clone();
                for _ in 0..2 {
                    bytes[random.random_range(0..whole.len())] = random.random();
                }
                rows_of(&bytes, variable);
            }
        }
    }
}
