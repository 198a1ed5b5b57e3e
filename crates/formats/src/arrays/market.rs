//! The Matrix Market's `.mtx` files. The crates for them take no limit, and name no line in errors.

use std::path::Path;

use super::numbers::Numbers;
use super::{Array, CheckShape, Shape};
use crate::Error;
use crate::fields::{content, parse_number};
use crate::hints::excerpt;
use crate::text::text_of;

/// Whether a file begins with the format's banner, in any encoding.
pub(super) fn is_one(bytes: &[u8]) -> bool {
    let letters: Vec<u8> = bytes.iter().take(64).copied().filter(u8::is_ascii_graphic).collect();
    letters.to_ascii_lowercase().starts_with(b"%%matrixmarket")
}

/// What the first line says of the entries.
struct Banner {
    /// Whether each has its row and column before it. If not, all are listed column after column.
    has_places: bool,
    /// Whether each has a value. If not, it is a one.
    has_values: bool,
    /// Whether only those up to the diagonal are listed.
    is_symmetric: bool,
}

impl Banner {
    fn parse(line: &str) -> Option<Self> {
        let line = line.to_lowercase();
        let ["%%matrixmarket", "matrix", layout, field, symmetry] =
            line.split_whitespace().collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let is_known = ["coordinate", "array"].contains(&layout)
            && ["integer", "unsigned-integer", "real", "double", "pattern"].contains(&field)
            && ["general", "symmetric"].contains(&symmetry);
        is_known.then_some(Self {
            has_places: layout == "coordinate",
            has_values: field != "pattern" || layout == "array",
            is_symmetric: symmetry == "symmetric",
        })
    }
}

/// The numbers on a line, of which there must be `count`.
fn numbers_on(line: &str, count: usize) -> Result<Vec<f64>, String> {
    let number =
        |word| parse_number(word).ok_or_else(|| format!("`{}` is not a number", excerpt(word)));
    let numbers = line.split_whitespace().map(number).collect::<Result<Vec<_>, _>>()?;
    if numbers.len() != count {
        return Err(format!(
            "has {} numbers, but this line of a Matrix Market file needs {count}",
            numbers.len()
        ));
    }
    Ok(numbers)
}

pub(super) fn array(path: &Path, bytes: &[u8], check: CheckShape<'_>) -> Result<Array, Error> {
    let text = text_of(path, bytes)?;
    let banner = text.trim_start().lines().next().and_then(Banner::parse).ok_or_else(|| {
        let cause = "of Matrix Market files, pppc reads a `matrix` of real numbers, integers or a pattern, \
                     which is `general` or `symmetric`";
        Error::at_line(path, 1, cause)
    })?;
    let mut lines = (1..).zip(text.lines().map(content)).filter(|(_, line)| !line.is_empty());
    let (first, line) =
        lines.next().ok_or_else(|| Error::in_file(path, "ends before its sizes"))?;
    let at_sizes = |cause| Error::at_line(path, first, cause);
    let sizes = numbers_on(line, if banner.has_places { 3 } else { 2 }).map_err(at_sizes)?;
    let shape = Shape::stated(sizes[0], sizes[1]).map_err(at_sizes)?;
    check(shape).map_err(at_sizes)?;
    if banner.is_symmetric && shape.rows != shape.columns {
        return Err(at_sizes("a symmetric matrix must be square".into()));
    }

    let width = 2 * usize::from(banner.has_places) + usize::from(banner.has_values);
    let is_index = |index: f64, size: f64| (1.0..=size).contains(&index) && index.fract() == 0.0;
    let mut listed = Vec::new();
    for (number, line) in lines {
        let entry = numbers_on(line, width).map_err(|cause| Error::at_line(path, number, cause))?;
        if banner.has_places && !(is_index(entry[0], sizes[0]) && is_index(entry[1], sizes[1])) {
            let cause = format!(
                "lies outside the matrix of {} × {}; rows and columns count from 1",
                sizes[0], sizes[1]
            );
            return Err(Error::at_line(path, number, cause));
        }
        listed.extend(entry);
    }
    let announced = match (banner.has_places, banner.is_symmetric) {
        (true, _) => sizes[2],
        (false, true) => sizes[0] * (sizes[0] + 1.0) / 2.0,
        (false, false) => sizes[0] * sizes[1],
    };
    let found = listed.len() / width;
    if found as f64 != announced {
        return Err(at_sizes(format!("announces {announced} entries, but {found} follow")));
    }
    assemble(&banner, shape, listed, width).map_err(|cause| Error::in_file(path, cause))
}

/// `listed` holds `width` numbers for each entry.
fn assemble(
    banner: &Banner,
    shape: Shape,
    listed: Vec<f64>,
    width: usize,
) -> Result<Array, String> {
    if !banner.has_places && !banner.is_symmetric {
        return Array::dense(shape, Numbers::Parsed(listed), true);
    }
    let mut triples: Vec<[f64; 3]> = if banner.has_places {
        listed
            .chunks(width)
            .map(|entry| [entry[0], entry[1], entry.get(2).copied().unwrap_or(1.0)])
            .collect()
    } else {
        let places =
            (1..=shape.rows).flat_map(|column| (column..=shape.rows).map(move |row| (row, column)));
        places
            .zip(listed)
            .map(|((row, column), value)| [row as f64, column as f64, value])
            .collect()
    };
    if banner.is_symmetric {
        let off_diagonal = triples.iter().filter(|[row, column, _]| row != column);
        let mirrored: Vec<_> =
            off_diagonal.map(|&[row, column, value]| [column, row, value]).collect();
        triples.extend(mirrored);
    }
    Array::sparse(shape, 1.0, triples.into_iter())
}
