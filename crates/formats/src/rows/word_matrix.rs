//! The matrix of a stream's words: whole numbers of either sign, and `z` for a bit that is always zero.

use super::{Cell, MAX_ENTRIES, Places, RowFormat, read_rows};
use crate::Error;
use crate::document::Node;

const ZERO: i32 = i32::MIN;
const FORMAT: RowFormat = RowFormat { marks: &["z"], max_array_entries: MAX_ENTRIES };

/// The rows of the matrix, with where they were written.
pub struct WordMatrix {
    /// The entries, row after row. `z` is −2³¹.
    pub entries: Vec<i32>,
    /// The entries in a row.
    pub columns: usize,
    places: Places,
}

fn entry(column: usize, cell: &Cell) -> Result<i32, String> {
    match cell.whole(i32::MIN.into()..=i32::MAX.into()) {
        Some(value) => Ok(value as i32),
        None if cell.is_mark(FORMAT.marks) => Ok(ZERO),
        None => Err(format!(
            "column {}: `{cell}` is neither `z` nor a whole number within ±2³¹",
            column + 1
        )),
    }
}

impl WordMatrix {
    /// Reads the file that a node names, or its list of rows. Each row is a list or a line of text.
    pub fn read(node: &Node) -> Result<Self, Error> {
        let mut entries = Vec::new();
        let mut columns = 0;
        let places = read_rows(node, None, &FORMAT, |cells| {
            if cells.is_empty() || cells.len() != columns && !entries.is_empty() {
                return Err(format!(
                    "has {} entries, but the first row has {columns}",
                    cells.len()
                ));
            }
            columns = cells.len();
            for (column, cell) in cells.iter().enumerate() {
                entries.push(entry(column, cell)?);
            }
            Ok(())
        })?;
        if entries.is_empty() {
            return Err(places.error(None, "holds no rows"));
        }
        Ok(Self { entries, columns, places })
    }

    /// Each row as a line of text, which is far shorter in a manifest than a list.
    pub fn lines(&self) -> Vec<String> {
        let cell = |&entry: &i32| if entry == ZERO { "z".into() } else { entry.to_string() };
        self.entries
            .chunks(self.columns)
            .map(|row| Vec::from_iter(row.iter().map(cell)).join(" "))
            .collect()
    }

    /// An error at a row, counted from 0, or else at the matrix as a whole.
    pub fn error(&self, row: Option<usize>, cause: impl std::fmt::Display) -> Error {
        match (row, &self.places) {
            // Neither a line nor an item tells the number of its row at a glance.
            (Some(index), Places::List(_) | Places::Text(..)) => {
                self.places.error(row, format!("row {}, {cause}", index + 1))
            }
            _ => self.places.error(row, cause),
        }
    }
}
