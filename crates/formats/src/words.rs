//! Words of LLRs or of bits, one to a line of text or to a row of an array.

use std::fmt::Display;
use std::io::{BufRead, Cursor, Read};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::arrays::{self, Array, Binary, Shape};
use crate::fields::{bits, fields, parse_number};
use crate::hints::excerpt;
use crate::text::{MAX_FILE_BYTES, from_bytes, read_to_limit, text_of, utf16_order};

/// A shorter word of consecutive numbers is more likely an example than a header.
const SHORTEST_NUMBERED_HEADER: usize = 4;

/// The lines of an input of any size that hold values, less a header of column names.
struct Lines<'a> {
    name: PathBuf,
    input: Box<dyn BufRead + 'a>,
    number: usize,
    has_begun: bool,
}

/// The rows of an array, each of which is a word.
struct ArrayRows {
    name: PathBuf,
    array: Array,
    /// The rows that have been read.
    count: usize,
}

impl ArrayRows {
    /// The next row, where each value goes through `convert`.
    fn next<T>(&mut self, convert: fn(f64) -> Result<T, String>) -> Result<Option<Vec<T>>, Error> {
        if self.count == self.array.shape.rows {
            return Ok(None);
        }
        let values = self.array.row(self.count);
        self.count += 1;
        let mut word = Vec::with_capacity(values.len());
        for (number, value) in (1..).zip(values) {
            let refuse = |cause| {
                Error::in_file(&self.name, format!("row {}: value {number} {cause}", self.count))
            };
            word.push(convert(value).map_err(refuse)?);
        }
        Ok(Some(word))
    }
}

enum Source<'a> {
    Lines(Lines<'a>),
    Array(ArrayRows),
}

/// What a word must hold.
#[derive(Clone, Copy)]
struct WordSize {
    length: usize,
    /// What its values are, and what the code calls their number.
    values: &'static str,
    measure: &'static str,
}

impl WordSize {
    fn check(self, found: usize) -> Result<(), String> {
        let Self { length, values, measure } = self;
        if found == length {
            return Ok(());
        }
        Err(format!("found {found} {values}, but the code has {measure} {length}"))
    }

    /// A line that is too short may be one row of a block.
    fn hint_of_rows(self, found: usize) -> &'static str {
        let is_row = found < self.length && self.length.is_multiple_of(found);
        if is_row { "; a whole word or block must stand on one line, row after row" } else { "" }
    }

    fn check_shape(self, shape: Shape) -> Result<(), String> {
        if shape.entries() > arrays::MAX_BYTES {
            return Err(shape.beyond(format!("{} entries", arrays::MAX_BYTES)));
        }
        let hint = if shape.rows == self.length {
            "; each word must be a row, so save the array transposed".into()
        } else if shape.entries().is_multiple_of(self.length) {
            format!("; each word must be one row, so reshape the array to rows of {}", self.length)
        } else {
            String::new()
        };
        self.check(shape.columns).map_err(|cause| format!("row 1: {cause}{hint}"))
    }
}

impl<'a> Source<'a> {
    fn open(name: &Path, mut input: impl BufRead + 'a, size: WordSize) -> Result<Self, Error> {
        let start = input.fill_buf().map_err(|error| Error::reading(name, error))?;
        let ends_lines_with_return =
            !start.contains(&b'\n') && start.trim_ascii_end().contains(&b'\r');
        let input: Box<dyn BufRead> = if Binary::of(start).is_some()
            || utf16_order(start).is_some()
            || ends_lines_with_return
        {
            let bytes = read_to_limit(name, input)?;
            if let Some(array) = arrays::read(name, &bytes, None, &|shape| size.check_shape(shape))?
            {
                return Ok(Self::Array(ArrayRows { name: name.into(), array, count: 0 }));
            }
            Box::new(Cursor::new(text_of(name, &bytes)?))
        } else {
            Box::new(input)
        };
        Ok(Self::Lines(Lines { name: name.into(), input, number: 0, has_begun: false }))
    }
}

impl Lines<'_> {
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
    source: Source<'a>,
    size: WordSize,
}

impl<'a> LlrReader<'a> {
    /// A reader of words of this length. Errors call the input `name`.
    pub fn new(name: &Path, input: impl BufRead + 'a, length: usize) -> Result<Self, Error> {
        let size = WordSize { length, values: "LLRs", measure: "length" };
        Ok(Self { source: Source::open(name, input, size)?, size })
    }

    /// Appends the next word to `llrs`. Returns false at the end of the input.
    pub fn read_word(&mut self, llrs: &mut Vec<f32>) -> Result<bool, Error> {
        let word = match &mut self.source {
            Source::Lines(lines) => llrs_of_line(lines, self.size)?,
            Source::Array(rows) => rows.next(llr_of)?,
        };
        let Some(word) = word else { return Ok(false) };
        llrs.extend(word);
        Ok(true)
    }
}

fn llr_of(value: f64) -> Result<f32, String> {
    if value.is_nan() { Err("is NaN".into()) } else { Ok(value as f32) }
}

fn llrs_of_line(lines: &mut Lines<'_>, size: WordSize) -> Result<Option<Vec<f32>>, Error> {
    let Some((line, values)) = lines.next(size.length)? else { return Ok(None) };
    let parse = |(number, value): (usize, &String)| match parse_number(value) {
        Some(value) => llr_of(value).map_err(|cause| format!("value {number} {cause}")),
        None => Err(format!("value {number}, `{}`, is not a number", excerpt(value))),
    };
    let word: Result<Vec<f32>, _> = (1..).zip(&values).map(parse).collect();
    let word = word.map_err(|cause| lines.error(cause))?;
    if let Err(cause) = size.check(word.len()) {
        let hint = if !line.contains('.') && line.contains(',') {
            "; commas are ambiguous: only between semicolons or tabs are they decimal commas"
        } else {
            ""
        };
        return Err(lines.error(format!("{cause}{hint}{}", size.hint_of_rows(word.len()))));
    }
    Ok(Some(word))
}

/// Reads messages or words of bits, with or without separators.
pub struct BitReader<'a> {
    source: Source<'a>,
    size: WordSize,
}

impl<'a> BitReader<'a> {
    /// A reader of messages of this length. Errors call the input `name`.
    pub fn of_messages(
        name: &Path,
        input: impl BufRead + 'a,
        length: usize,
    ) -> Result<Self, Error> {
        Self::new(name, input, WordSize { length, values: "bits", measure: "dimension" })
    }

    /// The same for whole words.
    pub fn of_words(name: &Path, input: impl BufRead + 'a, length: usize) -> Result<Self, Error> {
        Self::new(name, input, WordSize { length, values: "bits", measure: "length" })
    }

    fn new(name: &Path, input: impl BufRead + 'a, size: WordSize) -> Result<Self, Error> {
        Ok(Self { source: Source::open(name, input, size)?, size })
    }

    /// The next message, unless the input has ended.
    pub fn read_message(&mut self) -> Result<Option<Vec<u8>>, Error> {
        let lines = match &mut self.source {
            Source::Lines(lines) => lines,
            Source::Array(rows) => return rows.next(bit_of),
        };
        let Some((line, _)) = lines.next(self.size.length)? else { return Ok(None) };
        let message = bits(&line).map_err(|cause| lines.error(cause))?;
        if let Err(cause) = self.size.check(message.len()) {
            return Err(lines.error(format!("{cause}{}", self.size.hint_of_rows(message.len()))));
        }
        Ok(Some(message))
    }
}

fn bit_of(value: f64) -> Result<u8, String> {
    if value == 0.0 || value == 1.0 {
        Ok(value as u8)
    } else {
        Err(format!("is {value}, not 0 or 1"))
    }
}
