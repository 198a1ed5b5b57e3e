//! Sparse parity-check matrices, and the tables that LDPC codes are given by.

use std::path::{Path, PathBuf};

use pppc_codes::BitMatrix;

use super::{alist, matrix};
use crate::document::{Node, Value};
use crate::fields::{content, fields, integer_lines, parse_number};
use crate::hints::excerpt;
use crate::text::{numbers_as_text, read_bytes, text_of};
use crate::{Error, arrays};

const MAX_SIDE: usize = 1 << 18;
const MAX_ONES: usize = 1 << 22;

/// A matrix as the columns of each row's ones.
#[derive(Default)]
pub struct SparseMatrix {
    /// The columns in each row, from 0.
    pub rows: Vec<Vec<u32>>,
    /// The number of columns.
    pub columns: usize,
    /// The columns that the file itself marks as not sent.
    pub punctured: Vec<usize>,
}

impl From<BitMatrix> for SparseMatrix {
    fn from(matrix: BitMatrix) -> Self {
        let rows = (0..matrix.rows())
            .map(|row| matrix.support(row).map(|column| column as u32).collect())
            .collect();
        Self { rows, columns: matrix.columns(), ..Self::default() }
    }
}

impl SparseMatrix {
    /// Reads an alist, a .qc file of AFF3CT or any matrix file that a node names, or its rows of bits.
    pub fn read(node: &Node, variable: Option<&str>) -> Result<Self, Error> {
        let Some(path) = node.file()? else { return matrix::inline(node).map(Self::from) };
        let bytes = read_bytes(&path)?;
        if let Some(array) = arrays::read(&path, &bytes, variable)? {
            if array.rows.max(array.columns) > MAX_SIDE {
                return Err(Error::in_file(
                    &path,
                    format!(
                        "has {} × {} entries, beyond the limit of {MAX_SIDE} rows or columns",
                        array.rows, array.columns
                    ),
                ));
            }
            let mut rows = vec![Vec::new(); array.rows];
            array
                .ones()
                .map_err(|cause| Error::in_file(&path, cause))?
                .for_each(|(row, column)| rows[row].push(column as u32));
            return Ok(Self { rows, columns: array.columns, ..Self::default() });
        }
        let text = text_of(&path, &bytes)?;
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("qc")) {
            quasi_cyclic(&path, &text)
        } else if alist::is_alist(&path) || alist::begins_like_one(&text) {
            alist::parse(&path, &text, (MAX_SIDE, MAX_SIDE))
        } else {
            matrix::read(&path, variable).map(Self::from)
        }
    }

    /// With its rows as columns.
    pub fn transposed(&self) -> Self {
        let mut rows = vec![Vec::new(); self.columns];
        (0..).zip(&self.rows).for_each(|(row, columns)| {
            columns.iter().for_each(|&column| rows[column as usize].push(row))
        });
        Self { rows, columns: self.rows.len(), ..Self::default() }
    }
}

/// The columns, rows and lifting size; a line of shifts for each row, with −1 for none; and perhaps a
/// line with a 1 for each column that is sent.
fn quasi_cyclic(path: &Path, text: &str) -> Result<SparseMatrix, Error> {
    let mut lines = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let whole = |cell: &String| {
            let value = parse_number(cell)
                .filter(|value| (-1.0..1e9).contains(value) && value.fract() == 0.0);
            value
                .map(|value| usize::try_from(value as i64).ok())
                .ok_or_else(|| format!("`{}` is not a whole number from -1 up", excerpt(cell)))
        };
        let values: Result<Vec<_>, _> =
            fields(line).and_then(|cells| cells.iter().map(whole).collect());
        let values = values.map_err(|cause| Error::at_line(path, number, cause))?;
        lines.extend((!values.is_empty()).then_some((number, values)));
    }
    let Some(((first, &[Some(columns @ 1..), Some(rows @ 1..), Some(size @ 1..)]), lines)) =
        lines.split_first().map(|((line, sizes), rest)| ((*line, &sizes[..]), rest))
    else {
        return Err(Error::at_line(
            path,
            lines.first().map_or(1, |first| first.0),
            "must begin with three numbers: the columns and rows of the base matrix, and the lifting size",
        ));
    };
    let ones = lines.iter().take(rows).flat_map(|(_, shifts)| shifts).flatten().count() * size;
    if rows.max(columns) * size > MAX_SIDE || ones > MAX_ONES {
        return Err(Error::at_line(
            path,
            first,
            format!("is beyond the limits of {MAX_SIDE} rows or columns and {MAX_ONES} ones"),
        ));
    }
    if let Some((line, values)) = lines.iter().find(|(_, values)| values.len() != columns) {
        return Err(Error::at_line(
            path,
            *line,
            format!("has {} values, but the base matrix has {columns} columns", values.len()),
        ));
    }
    if !(rows..=rows + 1).contains(&lines.len()) {
        return Err(Error::at_line(
            path,
            first,
            format!("announces {rows} rows, but {} lines follow", lines.len()),
        ));
    }
    let mut matrix = SparseMatrix { columns: columns * size, ..SparseMatrix::default() };
    for (line, shifts) in &lines[..rows] {
        if let Some(shift) = shifts.iter().flatten().find(|&&shift| shift >= size) {
            return Err(Error::at_line(
                path,
                *line,
                format!("the shift {shift} is out of range: the lifting size is {size}"),
            ));
        }
        let row = |index| {
            shifts
                .iter()
                .enumerate()
                .filter_map(|(column, &shift)| {
                    Some((column * size + (index + shift?) % size) as u32)
                })
                .collect()
        };
        matrix.rows.extend((0..size).map(row));
    }
    for (line, pattern) in &lines[rows..] {
        if pattern.iter().any(|mark| !matches!(mark, Some(0 | 1))) {
            return Err(Error::at_line(
                path,
                *line,
                format!(
                    "comes after the {rows} rows, so it must mark each column as sent, 1, or punctured, 0"
                ),
            ));
        }
        matrix.punctured =
            (0..matrix.columns).filter(|column| pattern[column / size] == Some(0)).collect();
    }
    Ok(matrix)
}

/// Lines of whole numbers from 0 up, with where they were written.
pub struct NumberLines {
    /// The numbers on each line.
    pub lines: Vec<Vec<usize>>,
    node: Node,
    file: Option<(PathBuf, Vec<usize>)>,
}

impl NumberLines {
    /// Reads the file that a node names, or its list. Each item is a list or a line of text. In a file,
    /// a title or a header may stand above the numbers.
    pub fn read(node: &Node) -> Result<Self, Error> {
        let Some(path) = node.file()? else {
            let line = |item: &Node| match &item.value {
                Value::List(_) => item.parse(),
                _ => item
                    .parse::<String>()?
                    .split_whitespace()
                    .map(str::parse)
                    .collect::<Result<_, _>>()
                    .map_err(|_| item.error("expected whole numbers from 0 up")),
            };
            return Ok(Self {
                lines: node.items().iter().map(line).collect::<Result<_, _>>()?,
                node: node.clone(),
                file: None,
            });
        };
        let text = numbers_as_text(&path, &read_bytes(&path)?)?;
        let is_heading = |line: &&str| {
            let has_number = |cells: Vec<String>| {
                cells.iter().filter(|cell| parse_number(cell).is_some()).count() * 2 > cells.len()
            };
            !fields(line).map_or_else(|_| !content(line).contains(char::is_alphabetic), has_number)
        };
        let headings = text.lines().take_while(is_heading).count();
        let body: Vec<&str> = text
            .lines()
            .enumerate()
            .map(|(index, line)| if index < headings { "" } else { line })
            .collect();
        let (numbers, lines) = integer_lines(&path, &body.join("\n"))?.into_iter().unzip();
        Ok(Self { lines, node: node.clone(), file: Some((path, numbers)) })
    }

    /// An error at a line of numbers, counted from 0, or else at all of them.
    pub fn error(&self, line: Option<usize>, cause: impl std::fmt::Display) -> Error {
        match (&self.file, line) {
            (Some((path, numbers)), Some(line)) => Error::at_line(path, numbers[line], cause),
            (Some((path, _)), None) => Error::in_file(path, cause),
            (None, Some(line)) => self.node.items()[line].error(cause),
            (None, None) => self.node.error(cause),
        }
    }
}
