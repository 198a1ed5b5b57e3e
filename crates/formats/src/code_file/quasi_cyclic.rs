//! Base matrices of quasi-cyclic codes: bare, or in a `.qc` file of AFF3CT.
//!
//! A shift s stands for a block whose row i has its one in column i + s, modulo the lifting size.

use super::sparse::MAX_SIDE;
use super::{SparseMatrix, has_extension};
use crate::Error;
use crate::document::Node;
use crate::fields::{content, fields};
use crate::rows::{Cell, MAX_ONES, Places, RowFormat, read_rows};
use crate::text::read_text;

/// The marks are what people write for a block of zeros, beside −1 and NaN.
const FORMAT: RowFormat = RowFormat { marks: &["-", "–", "−"], max_array_entries: 1 << 20 };
/// A larger file that was refused is not read again for the sake of a hint.
const MAX_HINTED_BYTES: u64 = 1 << 22;

/// The lines of a file, or the rows of a list.
struct Shifts {
    rows: Vec<Vec<Option<usize>>>,
    places: Places,
}

impl Shifts {
    fn read(node: &Node, variable: Option<&str>) -> Result<Self, Error> {
        let shift = |cell: &Cell| match cell {
            Cell::Number(value) if value.is_nan() => Ok(None),
            _ if cell.is_mark(FORMAT.marks) => Ok(None),
            _ => match cell.whole(-1.0..=1e9) {
                Some(value) => Ok(usize::try_from(value).ok()),
                None => Err(format!("`{cell}` is not a whole number from -1 up")),
            },
        };
        let mut rows = Vec::new();
        let places = read_rows(node, variable, &FORMAT, |cells| {
            rows.push(cells.iter().map(shift).collect::<Result<_, _>>()?);
            Ok(())
        })?;
        if rows.is_empty() {
            return Err(places.error(None, "holds no rows"));
        }
        Ok(Self { rows, places })
    }

    /// What the first line says, if it can be that of a `.qc` file.
    fn header(&self) -> Option<Header> {
        match self.rows[0][..] {
            [Some(columns @ 1..), Some(rows @ 1..), Some(size @ 1..)] => {
                Some(Header { columns, rows, size })
            }
            _ => None,
        }
    }

    /// Fails unless all rows from the `first` on have so many values.
    fn check_width(&self, first: usize, columns: usize) -> Result<(), Error> {
        match (first..self.rows.len()).find(|&row| self.rows[row].len() != columns) {
            Some(row) => {
                let cause = format!(
                    "has {} values, but the base matrix has {columns} columns",
                    self.rows[row].len()
                );
                Err(self.places.error(Some(row), cause))
            }
            None => Ok(()),
        }
    }

    /// The matrix of these rows, with a block of `size` × `size` for each shift.
    fn lifted(&self, rows: std::ops::Range<usize>, size: usize) -> Result<SparseMatrix, Error> {
        let base = &self.rows[rows.clone()];
        let columns = base[0].len();
        let shifts = || base.iter().flatten().flatten();
        if base.len().max(columns) * size > MAX_SIDE || shifts().count() * size > MAX_ONES {
            let cause = format!(
                "with the lifting size {size}, it is beyond the limits of {MAX_SIDE} rows or columns and {MAX_ONES} ones"
            );
            return Err(self.places.error(Some(0), cause));
        }
        let has_large_shift =
            |&row: &usize| self.rows[row].iter().flatten().any(|&shift| shift >= size);
        if let Some(row) = rows.clone().find(has_large_shift) {
            let cause = format!(
                "shifts of {size} and more are taken modulo that lifting size, as in 5G and AFF3CT; \
                 a standard that scales them instead, as WiMAX does, needs the scaled shifts here"
            );
            log::warn!("{}", self.places.error(Some(row), cause));
        }
        let mut matrix = SparseMatrix { columns: columns * size, ..SparseMatrix::default() };
        for shifts in base {
            for index in 0..size {
                let one = |(column, shift): (usize, &Option<usize>)| {
                    shift.map(|shift| (column * size + (index + shift) % size) as u32)
                };
                matrix.rows.push(shifts.iter().enumerate().filter_map(one).collect());
            }
        }
        Ok(matrix)
    }

    fn bare(&self, size: usize) -> Result<SparseMatrix, Error> {
        let first = &self.rows[0];
        self.check_width(0, first.len())?;
        if first.len() > 3 && (0..).zip(first).all(|(column, &shift)| shift == Some(column)) {
            let cause = "is read as a row of shifts; if it only numbers the columns, as pandas does, delete it";
            log::warn!("{}", self.places.error(Some(0), cause));
        }
        self.lifted(0..self.rows.len(), size)
    }

    /// After the header there is a line for each row, and perhaps one with a 1 for each column that is sent.
    fn under_header(&self, Header { columns, rows, size }: Header) -> Result<SparseMatrix, Error> {
        self.check_width(1, columns)?;
        let lines = self.rows.len() - 1;
        if !(rows..=rows + 1).contains(&lines) {
            return Err(self
                .places
                .error(Some(0), format!("announces {rows} rows, but {lines} lines follow")));
        }
        let mut matrix = self.lifted(1..rows + 1, size)?;
        if let Some(pattern) = self.rows.get(rows + 1) {
            if pattern.iter().any(|mark| !matches!(mark, Some(0 | 1))) {
                let cause = format!(
                    "comes after the {rows} rows, so it must mark each column as sent, 1, or punctured, 0"
                );
                return Err(self.places.error(Some(rows + 1), cause));
            }
            matrix.punctured =
                (0..matrix.columns).filter(|column| pattern[column / size] == Some(0)).collect();
        }
        Ok(matrix)
    }
}

/// The first line of a `.qc` file.
#[derive(Clone, Copy)]
struct Header {
    columns: usize,
    rows: usize,
    size: usize,
}

/// Whether a text of any name begins as a `.qc` file does: with three sizes, the first of which is
/// the length of the next line. A bare base matrix of three columns could begin so too.
fn begins_with_header(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !content(line).is_empty()).map(fields);
    let (Some(Ok(sizes)), Some(Ok(row))) = (lines.next(), lines.next()) else { return false };
    sizes.len() == 3 && row.len() > 3 && sizes[0] == row.len().to_string()
}

/// The matrix that a node gives by its shifts, if it has a `lifting` size or names a `.qc` file.
pub(super) fn read(
    node: &Node,
    variable: Option<&str>,
    lifting: Option<&Node>,
) -> Result<Option<SparseMatrix>, Error> {
    let file = node.file()?;
    let text = file.as_ref().and_then(|path| read_text(path).ok()).unwrap_or_default();
    let has_header = begins_with_header(&text);
    let is_named_qc = file.as_ref().is_some_and(|path| has_extension(path, "qc"));
    if lifting.is_none() && !has_header && !is_named_qc {
        return Ok(None);
    }
    let shifts = Shifts::read(node, variable)?;
    let header = if has_header || is_named_qc { shifts.header() } else { None };
    let Some(lifting) = lifting else {
        let cause = "must begin with three numbers: the columns and rows of the base matrix, and the lifting size; \
                     without that line, give the lifting size as `lifting`";
        return shifts
            .under_header(header.ok_or_else(|| shifts.places.error(Some(0), cause))?)
            .map(Some);
    };
    let size: usize = lifting.parse()?;
    if !(1..=MAX_SIDE).contains(&size) {
        return Err(
            lifting.error(format!("is {size}, but must be from 1 to the limit of {MAX_SIDE}"))
        );
    }
    let Some(header) = header else {
        if let (Some(path), Some(line)) = (&file, line_with_empty_cell(&text)) {
            return Err(Error::at_line(
                path,
                line,
                "has an empty cell between tabs; write -1 for a block of zeros",
            ));
        }
        return shifts.bare(size).map(Some);
    };
    if header.size != size {
        let cause = format!(
            "is {size}, but the first line of the file gives the lifting size {}; remove one of the two",
            header.size
        );
        return Err(lifting.error(cause));
    }
    shifts.under_header(header).map(Some)
}

/// The first line of a spreadsheet's text with an empty cell, which would move the later ones to the
/// left. A tab at the start of every line is only an indent.
fn line_with_empty_cell(text: &str) -> Option<usize> {
    let rows = || (1..).zip(text.lines()).filter(|(_, line)| content(line).contains('\t'));
    let is_indented = rows().all(|(_, line)| line.starts_with('\t'));
    let has_gap =
        |line: &str| content(line).contains("\t\t") || line.starts_with('\t') && !is_indented;
    rows().find(|(_, line)| has_gap(line)).map(|(number, _)| number)
}

/// The refusal of a matrix of bits, with the way on if its rows hold other whole numbers.
pub(super) fn with_hint(error: Error, node: &Node, variable: Option<&str>) -> Error {
    let size = node
        .file()
        .ok()
        .flatten()
        .and_then(|path| path.metadata().ok())
        .map_or(0, |file| file.len());
    if size > MAX_HINTED_BYTES {
        return error;
    }
    let Ok(shifts) = Shifts::read(node, variable) else { return error };
    let columns = shifts.rows[0].len();
    let is_bit = |shift: &Option<usize>| matches!(shift, Some(0 | 1));
    if shifts.rows.len() < 2
        || shifts.check_width(0, columns).is_err()
        || shifts.rows.iter().flatten().all(is_bit)
    {
        return error;
    }
    let hint = match columns {
        2 | 3 if error.to_string().contains("is not 0 or 1") => {
            "if this is a list of pairs, with the row and the column of each one, save it as text with only those two numbers on each line"
        }
        4.. => {
            "if this is a base matrix of shifts, give it to `structure: {type: ldpc}` with its lifting size as `lifting`"
        }
        _ => return error,
    };
    Error::Input(format!("{error}; {hint}"))
}
