//! Base matrices of quasi-cyclic codes: bare, or in a `.qc` file of AFF3CT.
//!
//! A shift s stands for a block whose row i has its one in column i + s, modulo the lifting size.

use super::SparseMatrix;
use super::sparse::{MAX_ONES, MAX_SIDE};
use crate::Error;
use crate::document::Node;
use crate::fields::{content, fields};
use crate::rows::{Cell, Places, read_rows};
use crate::text::read_text;

/// What people write for a block of zeros, beside −1 and NaN.
const NO_SHIFT: [&str; 3] = ["-", "–", "−"];

/// The lines of a file, or the rows of a list.
struct Shifts {
    rows: Vec<Vec<Option<usize>>>,
    places: Places,
}

impl Shifts {
    fn read(node: &Node, variable: Option<&str>) -> Result<Self, Error> {
        let shift = |cell: &Cell| match cell {
            Cell::Number(value) if value.is_nan() => Ok(None),
            _ if cell.is_mark(&NO_SHIFT) => Ok(None),
            _ => match cell.whole(-1.0..=1e9) {
                Some(value) => Ok(usize::try_from(value).ok()),
                None => Err(format!("`{cell}` is not a whole number from -1 up")),
            },
        };
        let mut rows = Vec::new();
        let places = read_rows(node, variable, &NO_SHIFT, |cells| {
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
    let has_header = file
        .as_ref()
        .is_some_and(|path| read_text(path).is_ok_and(|text| begins_with_header(&text)));
    let is_named_qc = file
        .is_some_and(|path| path.extension().is_some_and(|name| name.eq_ignore_ascii_case("qc")));
    if lifting.is_none() && !has_header && !is_named_qc {
        return Ok(None);
    }
    let shifts = Shifts::read(node, variable)?;
    let header = shifts.header().filter(|_| has_header || is_named_qc);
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
        shifts.check_width(0, shifts.rows[0].len())?;
        return shifts.lifted(0..shifts.rows.len(), size).map(Some);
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

/// Whether a node would be read if it had a lifting size, and holds more than 0 and 1.
pub(super) fn is_base_matrix(node: &Node, variable: Option<&str>) -> bool {
    Shifts::read(node, variable).is_ok_and(|shifts| {
        let columns = shifts.rows[0].len();
        let is_shift = |shift: &Option<usize>| !matches!(shift, Some(0 | 1));
        columns > 2
            && shifts.check_width(0, columns).is_ok()
            && shifts.rows.iter().flatten().any(is_shift)
    })
}
