//! Lists of positions, such as the columns of each check.

use std::fmt::Display;

use super::{Cell, MAX_ONES, Places, RowFormat, read_rows};
use crate::Error;
use crate::document::Node;

const FORMAT: RowFormat = RowFormat { marks: &[], max_array_entries: MAX_ONES };

/// Lines of whole numbers from 0 up, with where they were written.
pub struct NumberLines {
    /// The numbers on each line.
    pub lines: Vec<Vec<usize>>,
    pub(crate) places: Places,
}

impl NumberLines {
    /// Reads the file that a node names, or its list. Each item is a list or a line of text. In a file,
    /// a title or a header may stand above the numbers.
    pub fn read(node: &Node) -> Result<Self, Error> {
        let whole = |cell: &Cell| match cell.whole(0.0..=1e15) {
            Some(value) => Ok(value as usize),
            None => Err(format!("`{cell}` is not a whole number from 0 up")),
        };
        let mut lines = Vec::new();
        let places = read_rows(node, None, &FORMAT, |cells| {
            lines.push(cells.iter().map(whole).collect::<Result<_, _>>()?);
            Ok(())
        })?;
        Ok(Self { lines, places })
    }

    /// Warns if each line seems to begin with its own length, as the tables in C sources often do.
    pub fn warn_of_counts(&self) {
        let is_counted = |line: &Vec<usize>| match line.split_first() {
            Some((&count, rest)) => {
                count > 0
                    && rest
                        .get(count..)
                        .is_some_and(|padding| padding.iter().all(|&value| value == 0))
            }
            None => false,
        };
        if self.lines.len() > 1 && self.lines.iter().all(is_counted) {
            let cause = "every line begins with the number of values that follow, but that number is read as one \
                         of the values; if it is a count, delete the first number of each line, and any zeros that pad it";
            log::warn!("{}", self.error(None, cause));
        }
    }

    /// An error at a line of numbers, counted from 0, or else at all of them.
    pub fn error(&self, line: Option<usize>, cause: impl Display) -> Error {
        self.places.error(line, cause)
    }
}
