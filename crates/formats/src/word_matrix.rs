//! The matrix of a stream's words: whole numbers of either sign, and `z` for a bit that is always zero.

use std::path::PathBuf;

use crate::document::{Node, Value};
use crate::fields::{fields, parse_number};
use crate::hints::excerpt;
use crate::text::{read_bytes, text_of};
use crate::{Error, arrays};

const ZERO: i32 = i32::MIN;
const MAX_ENTRIES: usize = 1 << 24;

/// The rows of the matrix, with where they were written.
pub struct WordMatrix {
    /// The entries, row after row. `z` is −2³¹.
    pub entries: Vec<i32>,
    /// The entries in a row.
    pub columns: usize,
    node: Node,
    /// The file, with the line of each row if it is text.
    file: Option<(PathBuf, Vec<usize>)>,
}

fn whole(value: f64) -> Option<i32> {
    (value.fract() == 0.0 && (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&value))
        .then_some(value as i32)
}

fn no_place(column: usize, text: &str) -> String {
    format!(
        "column {}: `{}` is neither `z` nor a whole number within ±2³¹",
        column + 1,
        excerpt(text)
    )
}

fn row_of(cells: Vec<String>) -> Result<Vec<i32>, String> {
    let entry = |(column, cell): (usize, &String)| match cell.trim_matches('\'') {
        "z" | "Z" => Ok(ZERO),
        _ => parse_number(cell).and_then(whole).ok_or_else(|| no_place(column, cell)),
    };
    cells.iter().enumerate().map(entry).collect()
}

impl WordMatrix {
    /// Reads the file that a node names, or its list of rows. Each row is a list or a line of text.
    pub fn read(node: &Node) -> Result<Self, Error> {
        let mut matrix = Self { entries: Vec::new(), columns: 0, node: node.clone(), file: None };
        match node.file()? {
            Some(path) => matrix.read_file(path)?,
            None => {
                for row in node.items() {
                    let cells = if let Value::List(_) = row.value {
                        Ok(row.parse()?)
                    } else {
                        fields(&row.parse::<String>()?)
                    };
                    cells
                        .and_then(row_of)
                        .and_then(|entries| matrix.push(entries))
                        .map_err(|cause| row.error(cause))?;
                }
            }
        }
        if matrix.entries.is_empty() {
            Err(matrix.error(None, "holds no rows"))
        } else {
            Ok(matrix)
        }
    }

    fn push(&mut self, row: Vec<i32>) -> Result<(), String> {
        if row.len() != self.columns && !self.entries.is_empty() || row.is_empty() {
            return Err(format!(
                "has {} entries, but the first row has {}",
                row.len(),
                self.columns
            ));
        }
        if self.entries.len() + row.len() > MAX_ENTRIES {
            return Err(format!("is beyond the limit of {MAX_ENTRIES} entries"));
        }
        self.columns = row.len();
        self.entries.extend(row);
        Ok(())
    }

    fn read_file(&mut self, path: PathBuf) -> Result<(), Error> {
        let (bytes, mut lines) = (read_bytes(&path)?, Vec::new());
        if let Some(array) = arrays::read(&path, &bytes, None)? {
            if array.rows * array.columns > MAX_ENTRIES {
                return Err(Error::in_file(
                    &path,
                    format!("is beyond the limit of {MAX_ENTRIES} entries"),
                ));
            }
            (self.entries, self.columns) = (vec![0; array.rows * array.columns], array.columns);
            for (row, column, value) in array.entries {
                let refusal = || {
                    Error::in_file(
                        &path,
                        format!(
                            "row {}, {}",
                            row + 1,
                            no_place(column as usize, &value.to_string())
                        ),
                    )
                };
                self.entries[row as usize * array.columns + column as usize] =
                    whole(value).ok_or_else(refusal)?;
            }
        } else {
            for (number, line) in (1..).zip(text_of(&path, &bytes)?.lines()) {
                let cells = fields(line);
                let is_name =
                    |cell: &String| parse_number(cell).is_none() && !cell.eq_ignore_ascii_case("z");
                let is_heading = lines.is_empty()
                    && cells.as_ref().is_ok_and(|cells| {
                        2 * cells.iter().filter(|cell| is_name(cell)).count() > cells.len()
                    });
                if !is_heading && cells != Ok(Vec::new()) {
                    cells
                        .and_then(row_of)
                        .and_then(|row| self.push(row))
                        .map_err(|cause| Error::at_line(&path, number, cause))?;
                    lines.push(number);
                }
            }
        }
        self.file = Some((path, lines));
        Ok(())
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
        let cause =
            row.map_or_else(|| cause.to_string(), |row| format!("row {}, {cause}", row + 1));
        match (&self.file, row) {
            (Some((path, lines)), Some(row)) if row < lines.len() => {
                Error::at_line(path, lines[row], cause)
            }
            (Some((path, _)), _) => Error::in_file(path, cause),
            (None, Some(row)) => self.node.items()[row].error(cause),
            (None, None) => self.node.error(cause),
        }
    }
}
