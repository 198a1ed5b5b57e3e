//! Words of LLRs or of bits, one to a line.

use std::fmt::Display;
use std::io::{BufRead, Cursor, Read};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::fields::{bits, fields, parse_number};
use crate::hints::excerpt;
use crate::text::{MAX_FILE_BYTES, from_bytes, numbers_as_text, read_to_limit, utf16_order};

/// A shorter word of consecutive numbers is more likely an example than a header.
const SHORTEST_NUMBERED_HEADER: usize = 4;

/// The lines of an input of any size that hold values, less a header of column names.
struct Lines<'a> {
    name: PathBuf,
    input: Box<dyn BufRead + 'a>,
    number: usize,
    has_begun: bool,
}

impl<'a> Lines<'a> {
    fn new(name: &Path, mut input: impl BufRead + 'a) -> Result<Self, Error> {
        let start = input.fill_buf().map_err(|error| Error::reading(name, error))?;
        let ends_lines_with_return =
            !start.contains(&b'\n') && start.trim_ascii_end().contains(&b'\r');
        let input: Box<dyn BufRead> = match utf16_order(start).is_some()
            || ends_lines_with_return
            || crate::arrays::kind_of(start).is_some()
        {
            true => Box::new(Cursor::new(numbers_as_text(name, &read_to_limit(name, input)?)?)),
            false => Box::new(input),
        };
        Ok(Self { name: name.into(), input, number: 0, has_begun: false })
    }

    fn error(&self, cause: impl Display) -> Error {
        Error::at_line(&self.name, self.number, cause)
    }

    /// The next line with its values. A header has `columns` cells.
    fn next(&mut self, columns: usize) -> Result<Option<(String, Vec<String>)>, Error> {
        loop {
            self.number += 1;
            let mut bytes = Vec::new();
            let read = self.input.by_ref().take(MAX_FILE_BYTES).read_until(b'\n', &mut bytes);
            if read.map_err(|error| self.error(format!("cannot be read: {error}")))? == 0 {
                return Ok(None);
            }
            let line = from_bytes(&self.name, self.number, bytes).replace('\u{1a}', "");
            let values = fields(&line).map_err(|cause| self.error(cause))?;
            if values.is_empty() {
                continue;
            }
            if std::mem::replace(&mut self.has_begun, true) || !self.is_header(&values, columns) {
                return Ok(Some((line, values)));
            }
            let cause = "was skipped as a header of column names or numbers; \
                         if it is a word, write one of its values with a decimal point";
            log::warn!("{}", self.error(cause));
        }
    }

    fn is_header(&mut self, values: &[String], columns: usize) -> bool {
        let counts_from =
            |first: usize| (first..).zip(values).all(|(n, value)| *value == n.to_string());
        let is_name = |value: &String| {
            value.starts_with(char::is_alphabetic)
                && parse_number(value).is_none()
                && bits(value).is_err()
        };
        let is_numbered = columns >= SHORTEST_NUMBERED_HEADER && (counts_from(0) || counts_from(1));
        values.len() == columns
            && (is_numbered || values.iter().all(is_name))
            && self.input.fill_buf().is_ok_and(|rest| !rest.is_empty())
    }
}

/// Reads words of LLRs. UTF-8 input is streamed, so it may be of any size.
///
/// Values are separated by spaces, tabs, commas or semicolons. Blank lines, comments and a header
/// are skipped. Infinities are taken and NaN is refused.
pub struct LlrReader<'a> {
    lines: Lines<'a>,
    length: usize,
}

impl<'a> LlrReader<'a> {
    /// A reader of words of this length. Errors call the input `name`.
    pub fn new(name: &Path, input: impl BufRead + 'a, length: usize) -> Result<Self, Error> {
        Ok(Self { lines: Lines::new(name, input)?, length })
    }

    /// Appends the next word to `llrs`. Returns false at the end of the input.
    pub fn read_word(&mut self, llrs: &mut Vec<f32>) -> Result<bool, Error> {
        let Some((line, values)) = self.lines.next(self.length)? else { return Ok(false) };
        let parse = |(number, value): (usize, &String)| match parse_number(value) {
            Some(llr) if llr.is_nan() => Err(format!("value {number} is NaN")),
            Some(llr) => Ok(llr as f32),
            None => Err(format!("value {number}, `{}`, is not a number", excerpt(value))),
        };
        let word: Result<Vec<f32>, _> = (1..).zip(&values).map(parse).collect();
        let word = word.map_err(|cause| self.lines.error(cause))?;
        if word.len() != self.length {
            let (found, length) = (word.len(), self.length);
            let hint = match !line.contains('.') && line.contains(',') {
                true => {
                    "; commas are ambiguous: only between semicolons or tabs are they decimal commas"
                }
                false => "",
            };
            let cause = format!(
                "found {found} LLRs, but the code has length {length}{hint}{}",
                hint_of_rows(found, length)
            );
            return Err(self.lines.error(cause));
        }
        llrs.extend(word);
        Ok(true)
    }
}

/// A line that is too short may be one row of a block.
fn hint_of_rows(found: usize, wanted: usize) -> &'static str {
    let is_row = found < wanted && wanted.is_multiple_of(found);
    if is_row { "; a whole word or block must stand on one line, row after row" } else { "" }
}

/// Reads messages or words of bits, with or without separators.
pub struct BitReader<'a> {
    lines: Lines<'a>,
    length: usize,
    /// What the code calls that number.
    measure: &'static str,
}

impl<'a> BitReader<'a> {
    /// A reader of messages of this length. Errors call the input `name`.
    pub fn new(name: &Path, input: impl BufRead + 'a, length: usize) -> Result<Self, Error> {
        Ok(Self { lines: Lines::new(name, input)?, length, measure: "dimension" })
    }

    /// The same reader, whose errors speak of whole words.
    pub fn of_words(self) -> Self {
        Self { measure: "length", ..self }
    }

    /// The next message, unless the input has ended.
    pub fn read_message(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let Some((line, _)) = self.lines.next(self.length)? else { return Ok(None) };
        let message = bits(&line).map_err(|cause| self.lines.error(cause))?;
        if message.len() != self.length {
            let (found, Self { length, measure, .. }) = (message.len(), &self);
            let cause = format!(
                "found {found} bits, but the code has {measure} {length}{}",
                hint_of_rows(found, *length)
            );
            return Err(self.lines.error(cause));
        }
        Ok(Some(message))
    }
}
