//! The values in one row of a table.

use std::fmt::Display;

use super::Table;
use crate::Error;
use crate::fields::{parse_number, with_thousands};
use crate::hints::excerpt;

pub(crate) struct Row<'a> {
    pub(super) table: &'a Table,
    pub(super) line: usize,
    pub(super) cells: &'a [String],
}

impl Row<'_> {
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        Error::at_line(&self.table.path, self.line, cause)
    }

    pub(crate) fn is_filled(&self, column: &str) -> bool {
        self.text(column).is_ok()
    }

    pub(crate) fn text(&self, column: &str) -> Result<&str, Error> {
        let index = self.table.columns.iter().position(|&name| name == Some(column));
        let index = index
            .ok_or_else(|| Error::in_file(&self.table.path, format!("has no column `{column}`")))?;
        let cell = self.cells.get(index).filter(|cell| !cell.is_empty());
        cell.map(String::as_str).ok_or_else(|| self.error(format!("has no value for `{column}`")))
    }

    /// A number in a range. These are all below 1000, so a comma can only be a decimal comma.
    pub(crate) fn number(&self, column: &str, least: f64, most: f64) -> Result<f64, Error> {
        let text = self.text(column)?;
        let number = parse_number(&text.replacen(',', ".", 1))
            .filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| {
            let range = if least == f64::MIN_POSITIVE {
                format!("above 0 and up to {most}")
            } else {
                format!("from {least} to {most}")
            };
            self.error(format!("`{column}` is `{}`, not a number {range}", excerpt(text)))
        })
    }

    /// The whole numbers that a cell can mean: `100.000` is a hundred, or a hundred thousand.
    pub(crate) fn counts(&self, column: &str) -> Result<Vec<u64>, Error> {
        let text = self.text(column)?;
        let plain = parse_number(&text.replacen(',', ".", 1));
        let plain = plain.filter(|count| (0.0..=1e15).contains(count) && count.fract() == 0.0);
        let grouped = with_thousands(text).filter(|&count| count as f64 <= 1e15);
        let readings: Vec<u64> =
            plain.map(|count| count as u64).into_iter().chain(grouped).collect();
        if readings.is_empty() {
            return Err(
                self.error(format!("`{column}` is `{}`, not a whole number", excerpt(text)))
            );
        }
        Ok(readings)
    }

    /// A whole number that is too small to have thousands.
    pub(crate) fn small_count(&self, column: &str) -> Result<u64, Error> {
        Ok(self.counts(column)?[0])
    }
}
