//! Rows of whole numbers, from a list in a document, a text file or an array.

mod number_lines;
mod text;
mod word_matrix;

use std::fmt::Display;
use std::path::PathBuf;

pub use self::number_lines::NumberLines;
pub(crate) use self::text::assignment;
pub use self::word_matrix::WordMatrix;
use crate::Error;
use crate::arrays::{self, Shape};
use crate::document::{Node, Value};
use crate::fields::{fields, parse_number};
use crate::hints::excerpt;
use crate::text::{read_bytes, text_of};

/// The most ones in the matrix of a code.
pub(crate) const MAX_ONES: usize = 1 << 22;
/// The most values in all rows together.
const MAX_ENTRIES: usize = 1 << 24;
/// The most rows of an array, and the most columns.
const MAX_SIDE: usize = 1 << 21;

/// One value of a row, before it is known what it may be.
pub(crate) enum Cell {
    Number(f64),
    Text(String),
}

impl Cell {
    fn of_text(text: String) -> Self {
        parse_number(&text).map_or(Self::Text(text), Self::Number)
    }

    /// Its value, if that is a whole number in this range.
    pub(crate) fn whole(&self, range: std::ops::RangeInclusive<f64>) -> Option<i64> {
        match self {
            Self::Number(value) if range.contains(value) && value.fract() == 0.0 => {
                Some(*value as i64)
            }
            _ => None,
        }
    }

    /// Whether it is one of these words, in any letter case.
    pub(crate) fn is_mark(&self, marks: &[&str]) -> bool {
        let Self::Text(text) = self else { return false };
        marks.iter().any(|mark| text.trim_matches('\'').eq_ignore_ascii_case(mark))
    }
}

impl Display for Cell {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(value) => formatter.write_str(&excerpt(&value.to_string())),
            Self::Text(text) => formatter.write_str(&excerpt(text)),
        }
    }
}

/// Where some rows were written.
pub(crate) enum Places {
    List(Node),
    /// With the line of each row.
    Text(PathBuf, Vec<usize>),
    Array(PathBuf),
}

impl Places {
    /// An error at a row, counted from 0, or else at all rows.
    pub(crate) fn error(&self, row: Option<usize>, cause: impl Display) -> Error {
        match (self, row) {
            (Self::List(node), Some(row)) => node.items()[row].error(cause),
            (Self::List(node), None) => node.error(cause),
            (Self::Text(path, lines), Some(row)) => Error::at_line(path, lines[row], cause),
            (Self::Array(path), Some(row)) => {
                Error::in_file(path, format!("row {}: {cause}", row + 1))
            }
            (Self::Text(path, _) | Self::Array(path), None) => Error::in_file(path, cause),
        }
    }
}

/// What one kind of rows may hold.
pub(crate) struct RowFormat {
    /// The words that may stand for a value.
    pub(crate) marks: &'static [&'static str],
    /// The most entries of an array, which takes far more room as rows than in its file.
    pub(crate) max_array_entries: usize,
}

/// Gives `take` each row of the file that a node names, or of its list. `variable` chooses among
/// several arrays.
pub(crate) fn read_rows(
    node: &Node,
    variable: Option<&str>,
    &RowFormat { marks, max_array_entries }: &RowFormat,
    mut take: impl FnMut(Vec<Cell>) -> Result<(), String>,
) -> Result<Places, Error> {
    let mut entries = 0;
    let mut take = |cells: Vec<Cell>| {
        entries += cells.len();
        if entries > MAX_ENTRIES {
            return Err(format!("is beyond the limit of {MAX_ENTRIES} entries"));
        }
        take(cells)
    };
    let Some(path) = node.file()? else {
        for row in node.items() {
            take(cells_of_item(row)?).map_err(|cause| row.error(cause))?;
        }
        return Ok(Places::List(node.clone()));
    };
    let bytes = read_bytes(&path)?;
    let check = |shape: Shape| {
        if shape.entries() > max_array_entries || shape.rows.max(shape.columns) > MAX_SIDE {
            return Err(
                shape.beyond(format!("{max_array_entries} entries and {MAX_SIDE} rows or columns"))
            );
        }
        Ok(())
    };
    if let Some(array) = arrays::read(&path, &bytes, variable, &check)? {
        let places = Places::Array(path);
        for row in 0..array.shape.rows {
            let cells = array.row(row).into_iter().map(Cell::Number).collect();
            take(cells).map_err(|cause| places.error(Some(row), cause))?;
        }
        return Ok(places);
    }
    let mut text = text_of(&path, &bytes)?;
    if variable.is_some() {
        text = assignment(&text, variable).map_err(|cause| Error::in_file(&path, cause))?;
    }
    let mut lines = Vec::new();
    for (number, line) in text::data_lines(&path, &text, marks)? {
        let refuse = |cause| Error::at_line(&path, number, cause);
        let cells = cells_of_line(&line).map_err(refuse)?;
        if !cells.is_empty() {
            take(cells).map_err(refuse)?;
            lines.push(number);
        }
    }
    Ok(Places::Text(path, lines))
}

fn cells_of_line(line: &str) -> Result<Vec<Cell>, String> {
    Ok(fields(line)?.into_iter().map(Cell::of_text).collect())
}

/// A row in a document is a list, or a line of text.
fn cells_of_item(row: &Node) -> Result<Vec<Cell>, Error> {
    let Value::List(items) = &row.value else {
        return cells_of_line(&row.parse::<String>()?).map_err(|cause| row.error(cause));
    };
    let cell = |item: &Node| match item.value {
        Value::Integer(value) => Ok(Cell::Number(value as f64)),
        _ => item.parse().map(Cell::of_text),
    };
    items.iter().map(cell).collect()
}
