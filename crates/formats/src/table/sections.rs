//! Finds the headers in a file. A log may hold one table after another, each under its own.

use super::{AXES, Line, is_number};
use crate::columns::{column_named, titles};
use crate::fields::{cells, content};

/// A table is known by a column of results beside a column that says what they belong to.
const RESULTS: [&str; 4] = ["cer", "ber", "alpha", "threshold_db"];
const ARGUMENTS: [&str; 3] = ["half_iteration", "list_size", "curve"];

/// One table of a file.
pub(super) struct Section<'a> {
    /// The lines between the table before and this one's header, with comments.
    pub(super) above: &'a [Line<'a>],
    pub(super) names: Vec<String>,
    /// Absent if it is spaces.
    pub(super) separator: Option<u8>,
    /// Whether it has an axis, and then a column for each curve.
    pub(super) is_wide: bool,
    pub(super) rows: &'a [Line<'a>],
}

struct Header {
    line: usize,
    names: Vec<String>,
    separator: Option<u8>,
}

/// The lines of a file.
pub(super) struct Lines<'a> {
    all: Vec<Line<'a>>,
    /// Those that are no comment, and no rule between rows.
    pub(super) filled: Vec<Line<'a>>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let all: Vec<Line> = (1..).zip(text.lines()).collect();
        let is_rule = |line: &str| line.chars().all(|c| "-=|+:;, \t".contains(c));
        let filled = all.iter().copied().filter(|(_, line)| !is_rule(content(line))).collect();
        Self { all, filled }
    }

    /// The tables that have a header, in order.
    pub(super) fn sections(&self) -> Vec<Section<'_>> {
        let mut headers = self.headers_of_results();
        if headers.is_empty() {
            headers = self.commented_headers(names_results);
        }
        let is_wide = headers.is_empty();
        if is_wide {
            headers = self.headers_of_curves();
        }
        if headers.is_empty() {
            headers = self.commented_headers(names_curves);
        }
        let ends: Vec<Option<usize>> =
            headers.iter().skip(1).map(|next| Some(next.line)).chain([None]).collect();
        let mut sections = Vec::new();
        let mut lines_used = 0;
        for (header, end) in headers.into_iter().zip(ends) {
            let mut rows = self.below(header.line);
            rows = &rows[..rows.partition_point(|row| end.is_none_or(|end| row.0 < end))];
            while let [earlier @ .., (_, last)] = rows
                && header.is_prose(last, end.is_some())
            {
                rows = earlier;
            }
            let Some(&(last_row, _)) = rows.last() else {
                // Of the headers above the same rows the last counts. One that ends the file has none.
                if end.is_some() || !sections.is_empty() {
                    continue;
                }
                let Header { names, separator, .. } = header;
                return vec![Section { above: &[], names, separator, is_wide, rows }];
            };
            let Header { line, names, separator } = header;
            sections.push(Section {
                above: &self.all[lines_used..line - 1],
                names,
                separator,
                is_wide,
                rows,
            });
            lines_used = last_row;
        }
        sections
    }

    fn below(&self, number: usize) -> &[Line<'a>] {
        &self.filled[self.filled.partition_point(|line| line.0 <= number)..]
    }

    fn headers_of_results(&self) -> Vec<Header> {
        let mut headers: Vec<Header> = Vec::new();
        for &(number, line) in &self.filled {
            let separator = separator_of(line);
            // The text in a row may happen to name columns.
            if !headers.is_empty() && split(line, separator).iter().any(|cell| is_number(cell)) {
                continue;
            }
            let width = self.below(number).first().map(|row| split(row.1, separator).len());
            let names = header(line, width);
            if names_results(&names) {
                headers.push(Header { line: number, names, separator });
            }
        }
        headers
    }

    /// A comment may be prose, so it is a header only if the first row fits it.
    fn commented_headers(&self, is_header: fn(&[String]) -> bool) -> Vec<Header> {
        let mut headers = Vec::new();
        for &(number, line) in self.all.iter().filter(|(_, line)| content(line).is_empty()) {
            let Some(&(_, first_row)) = self.below(number).first() else { break };
            let separator = separator_of(first_row);
            let width = split(first_row, separator).len();
            let names = header(line.trim_start_matches(['#', '%', '/', ' ']), Some(width));
            if names.len() == width && is_header(&names) {
                headers.push(Header { line: number, names, separator });
            }
        }
        headers
    }

    /// A title may begin like such a header, but has no numbers right below it.
    fn headers_of_curves(&self) -> Vec<Header> {
        let mut headers = Vec::new();
        for &(number, line) in &self.filled {
            let separator = separator_of(line);
            let begins_with_number =
                |cells: &Vec<String>| cells.first().is_some_and(|cell| is_number(cell));
            if begins_with_number(&split(line, separator)) {
                continue;
            }
            let rows = self.below(number).iter().map(|row| split(row.1, separator));
            let width = rows.take_while(begins_with_number).map(|cells| cells.len()).max();
            let names = header(line, width);
            if width.is_some() && names_curves(&names) {
                headers.push(Header { line: number, names, separator });
            }
        }
        headers
    }
}

/// Whether most words of a line are numbers, whatever separates them.
fn is_mostly_numbers(line: &str) -> bool {
    let words = || {
        line.split(|c: char| c.is_whitespace() || ",;|".contains(c)).filter(|word| !word.is_empty())
    };
    2 * words().filter(|word| is_number(word)).count() > words().count()
}

impl Header {
    /// Whether a line at the end of this table cannot be one of its rows. A simulator may end a table
    /// with a sentence, and a title may stand there if a table follows.
    fn is_prose(&self, line: &str, is_before_a_table: bool) -> bool {
        if !line.contains(char::is_alphabetic) || is_mostly_numbers(line) {
            return false;
        }
        let cells = split(line, self.separator);
        let numbers = cells.iter().filter(|cell| is_number(cell)).count();
        let fits = cells.len() == self.names.len() && line.contains(char::is_numeric);
        match self.separator {
            Some(_) => numbers == 0 && !fits,
            None if is_before_a_table => numbers < 2,
            None => numbers < 2 && !fits && !is_number(&cells[0]),
        }
    }
}

impl Section<'_> {
    /// The nearest line above its header that is no comment, or else the nearest comment.
    fn title_line(&self) -> Option<Line<'_>> {
        let with_letters =
            || self.above.iter().rev().filter(|(_, line)| line.contains(char::is_alphabetic));
        let plain = with_letters().find(|(_, line)| !content(line).is_empty());
        plain.or_else(|| with_letters().next()).copied()
    }

    pub(super) fn title(&self) -> Option<&str> {
        let (_, line) = self.title_line()?;
        Some(line.trim_matches(|c: char| c.is_whitespace() || "#%/-=*:;,\"".contains(c)))
    }

    /// The first line above its header that could be a row: it is mostly numbers, or it follows another
    /// table, has a number and a cell for each column, and does not serve as the title.
    pub(super) fn stray_row(&self, is_titled: bool) -> Option<usize> {
        let follows_a_table = self.above.first().is_some_and(|&(number, _)| number > 1);
        let is_row = |&&(number, line): &&Line| {
            let cells = split(content(line), self.separator);
            let is_title = is_titled && self.title_line().is_some_and(|(title, _)| title == number);
            let fits = cells.len() == self.names.len() && cells.iter().any(|cell| is_number(cell));
            cells.len() > 1 && is_mostly_numbers(content(line))
                || follows_a_table && fits && !is_title
        };
        self.above.iter().find(is_row).map(|&(number, _)| number)
    }

    /// Whether the text above its header names an erasure channel, as AFF3CT's does.
    pub(super) fn names_erasure_channel(&self) -> bool {
        self.above.iter().any(|(_, line)| {
            line.split(|c: char| !c.is_alphanumeric()).any(|word| word.eq_ignore_ascii_case("bec"))
                || line.to_lowercase().contains("erasure channel")
        })
    }
}

/// The titles on a line, above rows of `width` values.
fn header(line: &str, width: Option<usize>) -> Vec<String> {
    let (separator, mut names) = (separator_of(line), split(line, separator_of(line)));
    // Between spaces, the unit in `Eb/N0 (dB)` would be a column of its own.
    names.retain(|name| !["(db)", "[db]"].contains(&name.to_lowercase().as_str()));
    if separator.is_some() || Some(names.len()) == width {
        return names;
    }
    let between_runs = line
        .trim()
        .split("  ")
        .map(str::trim)
        .filter(|title| !title.is_empty())
        .map(Into::into)
        .collect();
    let quoted = cells(&line.split_whitespace().collect::<Vec<_>>().join(" "), b' ');
    let readings: [Vec<String>; 3] = [between_runs, quoted, titles(&names)];
    readings
        .into_iter()
        .find(|titles| Some(titles.len()) == width)
        .unwrap_or_else(|| titles(&names))
}

fn has_any(names: &[String], wanted: &[&str]) -> bool {
    names.iter().filter_map(|name| column_named(name)).any(|column| wanted.contains(&column))
}

fn names_results(names: &[String]) -> bool {
    has_any(names, &RESULTS) && (has_any(names, &AXES) || has_any(names, &ARGUMENTS))
}

/// Whether these are an axis and then the names of curves.
fn names_curves(names: &[String]) -> bool {
    let is_curve = |name: &String| column_named(name).is_none_or(|column| AXES.contains(&column));
    names.len() > 1 && has_any(&names[..1], &AXES) && names[1..].iter().all(is_curve)
}

pub(super) fn separator_of(line: &str) -> Option<u8> {
    let line = line.trim();
    let bars = line.contains(" | ") || line.matches('|').count() > 1;
    let others = [b'\t', b';', b','].into_iter().find(|&byte| line.contains(char::from(byte)));
    if bars && !line.contains('"') { Some(b'|') } else { others }
}

/// The cells of a line, without the empty ones at its end.
pub(super) fn split(line: &str, separator: Option<u8>) -> Vec<String> {
    let mut cells = match separator {
        None => line.split_whitespace().map(|cell| cell.trim_matches('"').to_owned()).collect(),
        Some(b'|') => cells(&line.trim().trim_matches('|').replace("||", "|"), b'|'),
        Some(separator) => cells(line, separator),
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}
