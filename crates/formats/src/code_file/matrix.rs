//! Codes from a generator or parity-check matrix.

use std::fmt::Display;
use std::path::Path;

use pppc_codes::{BitMatrix, Code, EbchCode};

use super::keys::Linear;
use super::polar::is_far_better;
use super::{MAX_ROWS, quasi_cyclic, sparse};
use crate::Error;
use crate::arrays::{self, Shape};
use crate::document::{Node, Value};
use crate::fields::{bits, content};
use crate::rows::assignment;
use crate::text::{read_bytes, text_of};

pub(super) fn linear(node: &Node, is_direct: bool) -> Result<Code, Error> {
    let Linear { generator, parity_check, transpose, length, bit_reversed, variable } =
        node.parse()?;
    if generator.is_some() == parity_check.is_some() {
        return Err(node.error("a linear code needs either `generator` or `parity_check`"));
    }
    let source = node.require(if generator.is_some() { "generator" } else { "parity_check" })?;
    let mut matrix = match source.file()? {
        Some(path) => read(&path, variable.as_deref())
            .map_err(|error| quasi_cyclic::with_hint(error, source, variable.as_deref()))?,
        None => inline(source)?,
    };
    match length {
        Some(length) if matrix.rows().min(matrix.columns()) == 1 => {
            matrix = folded(&matrix, length, transpose == Some(true))
                .map_err(|cause| node.error_at("length", cause))?;
        }
        None if matrix.rows() == 1 && matrix.support(0).count() < matrix.columns() => {
            let hint = "if it is a whole matrix on one line, give the code's `length`";
            source.warn(format!("is a single row of {} bits; {hint}", matrix.columns()));
        }
        _ => {}
    }
    if transpose == Some(true) {
        matrix = BitMatrix::from_fn(matrix.columns(), matrix.rows(), |row, column| {
            matrix.get(column, row)
        });
    }
    if let Some(length) = length.filter(|&length| length != matrix.columns()) {
        let cause = format!(
            "is {length}, but the matrix has {} columns; see `transpose`",
            matrix.columns()
        );
        return Err(node.error_at("length", cause));
    }
    let is_as_meant = transpose.is_some() || length.is_some();
    let mut code = code_of(&matrix, generator.is_some(), is_as_meant, |cause| source.error(cause))?;
    match bit_reversed {
        Some(true) => {
            code = code
                .in_bit_reversed_order()
                .map_err(|error| node.error_at("bit_reversed", error))?
        }
        Some(false) => {}
        None => warn_of_order(&code, |cause| source.error(cause)),
    }
    match is_direct {
        false => Ok(code),
        true if generator.is_none() => {
            Err(source.error("`encoder: direct` needs a `generator` to multiply by"))
        }
        true => code
            .with_encoder(matrix)
            .map_err(|error| source.error(format!("`encoder: direct` {error}"))),
    }
}

/// List decoders take the columns as they stand, although another order may suit them far better.
pub(super) fn warn_of_order(code: &Code, place: impl Fn(&dyn Display) -> Error) {
    let Some(given) = code.polar_form() else { return };
    let suits_better = |other: &Code| {
        other.polar_form().is_some_and(|form| is_far_better(form.polar(), given.polar()))
    };
    let same_ebch = EbchCode::new(code.length(), code.dimension()).into_iter().flat_map(|ebch| {
        [
            (Code::from(ebch.clone()), ""),
            (ebch.with_highest_power_first().into(), ", bit_order: highest-first"),
        ]
    });
    let mut same_ebch =
        same_ebch.filter(|(ebch, _)| ebch.generator_matrix() == code.generator_matrix());
    let advice = match same_ebch.find(|(ebch, _)| suits_better(ebch)) {
        Some((_, order)) => format!(
            "in the order that they choose for the same code as `{{type: ebch, length: {}, dimension: {}{order}}}`",
            code.length(),
            code.dimension()
        ),
        None if code.in_bit_reversed_order().is_ok_and(|reversed| suits_better(&reversed)) => {
            "with the columns in bit-reversed order, which `bit_reversed: true` on `type: linear` gives them".into()
        }
        None => return,
    };
    let cause = format!(
        "list decoders would fail far less often {advice}; `bit_reversed: false` keeps this order"
    );
    log::warn!("{}", place(&cause));
}

/// Unless the matrix `is_as_meant`, more rows than columns suggest that it is transposed.
pub(super) fn code_of(
    matrix: &BitMatrix,
    is_generator: bool,
    is_as_meant: bool,
    place: impl Fn(&dyn Display) -> Error,
) -> Result<Code, Error> {
    let code =
        if is_generator { Code::from_generator(matrix) } else { Code::from_parity_check(matrix) };
    let (rows, columns) = (matrix.rows(), matrix.columns());
    if rows > columns && !is_as_meant {
        let doubt = place(&format!(
            "has {rows} rows but only {columns} columns, so it may be transposed or flattened; in \
             `{{type: linear, …}}` say `transpose: true` if each column is a word or a check, \
             `transpose: false` if each row is, or give the `length` of a flat list"
        ));
        match &code {
            Ok(code) if code.dimension() < columns => log::warn!("{doubt}"),
            _ => return Err(doubt),
        }
    }
    code.map_err(|error| place(&error))
}

/// A flat list of bits as rows of `length`, or as `length` rows.
fn folded(flat: &BitMatrix, length: usize, is_transposed: bool) -> Result<BitMatrix, String> {
    let total = flat.rows() * flat.columns();
    if length == 0 || !total.is_multiple_of(length) || total / length > MAX_ROWS {
        return Err(format!("{total} bits are not 1 to {MAX_ROWS} rows of length {length}"));
    }
    let width = if is_transposed { total / length } else { length };
    let bit = |index: usize| flat.get(index / flat.columns(), index % flat.columns());
    Ok(BitMatrix::from_fn(total / width, width, |row, column| bit(row * width + column)))
}

pub(super) fn read(path: &Path, variable: Option<&str>) -> Result<BitMatrix, Error> {
    let (bytes, in_file) = (read_bytes(path)?, |cause| Error::in_file(path, cause));
    let check = |shape: Shape| {
        // A flat list may be a whole matrix.
        let is_flat = shape.rows.min(shape.columns) == 1;
        if !is_flat && shape.rows.max(shape.columns) > MAX_ROWS
            || shape.entries() > MAX_ROWS * MAX_ROWS
        {
            return Err(shape.beyond(format!("{MAX_ROWS} rows or columns")));
        }
        Ok(())
    };
    if let Some(array) = arrays::read(path, &bytes, variable, &check)? {
        let mut matrix = BitMatrix::zeros(array.shape.rows, array.shape.columns);
        let set = |row, column| {
            matrix.set(row, column, true);
            Ok(())
        };
        array.for_each_one(set).map_err(in_file)?;
        return Ok(matrix);
    }
    let text = assignment(&text_of(path, &bytes)?, variable).map_err(in_file)?;
    if let Some(sparse) = sparse::listed(path, &text, (MAX_ROWS, pppc_codes::MAX_LENGTH))? {
        let mut matrix = BitMatrix::zeros(sparse.rows.len(), sparse.columns);
        sparse.rows.iter().enumerate().for_each(|(row, ones)| {
            ones.iter().for_each(|&column| matrix.set(row, column as usize, true))
        });
        return Ok(matrix);
    }
    let is_one_line = text.lines().filter(|line| !content(line).is_empty()).count() == 1;
    let mut rows: Vec<Vec<u8>> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let refuse = |cause| Error::at_line(path, number, cause);
        for row in rows_on(line, is_one_line).map_err(refuse)? {
            if let Some(first) = rows.first().filter(|first| first.len() != row.len()) {
                let (found, first) = (row.len(), first.len());
                return Err(refuse(format!("has {found} bits, but the first row has {first}")));
            }
            if rows.len() >= MAX_ROWS && row.len() > 1 {
                return Err(refuse(format!("is beyond the limit of {MAX_ROWS} rows")));
            }
            rows.push(row);
        }
    }
    if rows.is_empty() {
        return Err(Error::in_file(path, "holds no rows"));
    }
    BitMatrix::from_rows(&rows).map_err(|error| Error::in_file(path, error))
}

/// The rows on a line: mostly one, but several in `[[1, 0], [0, 1]]`. If the line `is_whole`
/// matrix, also in `[1 0; 0 1]` and `10;01`.
fn rows_on(line: &str, is_whole: bool) -> Result<Vec<Vec<u8>>, String> {
    let line = content(line);
    let line =
        line.split_once('=').filter(|(name, _)| *name != "sep").map_or(line, |(_, rest)| rest);
    let pieces = |separators: &[char]| -> Result<Vec<_>, String> {
        let pieces =
            line.split(separators).map(|piece| bits(piece.trim_matches([' ', ',', '[', ']'])));
        pieces.filter(|row| !row.as_ref().is_ok_and(Vec::is_empty)).collect()
    };
    let is_matrix = |rows: &Vec<Vec<u8>>| {
        // `1,0;0,0` is a spreadsheet's 1.0 and 0.0.
        let is_decimal = line.contains(',') && rows.iter().all(|row| !row[1..].contains(&1));
        rows.len() > 1 && rows.iter().all(|row| row.len() > 1) && !is_decimal
    };
    match pieces(&[';', ']']).ok().filter(|rows| is_whole && is_matrix(rows)) {
        Some(rows) => Ok(rows),
        None => pieces(&[']']),
    }
}

pub(super) fn inline(node: &Node) -> Result<BitMatrix, Error> {
    let mut rows: Vec<Vec<u8>> = Vec::new();
    for row in node.items() {
        match row.value {
            Value::List(_) => {
                let bit =
                    |item: &Node| item.parse::<bool>().map(u8::from).or_else(|_| item.parse());
                rows.push(row.items().iter().map(bit).collect::<Result<_, _>>()?)
            }
            _ => rows.extend(
                rows_on(&row.parse::<String>()?, node.items().len() == 1)
                    .map_err(|cause| row.error(cause))?,
            ),
        }
    }
    if rows.is_empty() {
        return Err(node.error("is an empty list; a matrix needs at least one row"));
    }
    BitMatrix::from_rows(&rows).map_err(|error| node.error(error))
}
