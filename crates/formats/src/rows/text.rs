//! Finds the rows of numbers in a text: below its titles, or in the brackets of a table in source code.
//!
//! No line that could be a row is dropped in silence.

use std::borrow::Cow;
use std::path::Path;

use super::Cell;
use crate::Error;
use crate::arrays::{Variable, chosen};
use crate::fields::{content, fields};
use crate::hints::excerpt;

/// The number of a line, and a row that stands on it or begins there.
type Row<'a> = (usize, Cow<'a, str>);

/// The number of a line, and its text.
type Line<'a> = (usize, &'a str);

const OPENING: [char; 3] = ['[', '{', '('];
const CLOSING: [char; 3] = [']', '}', ')'];

/// A line with more values than this is no title, whatever else it holds.
const MAX_SIZES: usize = 3;

/// The text of each row. `marks` are the words that may stand for a value.
pub(super) fn data_lines<'a>(
    path: &Path,
    text: &'a str,
    marks: &[&str],
) -> Result<Vec<Row<'a>>, Error> {
    let lines: Vec<Line> =
        (1..).zip(text.lines().map(content)).filter(|(_, line)| !line.is_empty()).collect();
    let mut rest = &lines[..];
    while let [(number, line), later @ ..] = rest {
        let values = words_of(line).filter(|word| is_value(word, marks)).count();
        let is_balanced = line.matches(OPENING).count() == line.matches(CLOSING).count();
        // Such as `size = (3, 8)` above rows that have no brackets.
        let is_aside = values <= MAX_SIZES
            && is_balanced
            && later.first().is_some_and(|(_, next)| !next.starts_with(OPENING));
        if !is_aside && let Some(start) = start_of_table(line, marks) {
            return rows_in_brackets(path, (*number, start), later);
        }
        if !is_title(line, values) {
            break;
        }
        if values > 0 {
            let cause = format!(
                "`{}` was skipped as a title; if it is a row, leave only its numbers, and if not, put # before it",
                excerpt(line)
            );
            log::warn!("{}", Error::at_line(path, *number, cause));
        }
        rest = later;
    }
    Ok(rest.iter().map(|&(number, line)| (number, line.into())).collect())
}

/// Whether a line with so many values among its words is no row.
fn is_title(line: &str, values: usize) -> bool {
    let words = words_of(line).count();
    if words == 0 {
        return true;
    }
    let is_mostly_numbers = |cells: Vec<String>| {
        2 * cells.iter().filter(|cell| is_value(cell, &[])).count() > cells.len()
    };
    let gives_sizes = values <= MAX_SIZES && !fields(line).is_ok_and(is_mostly_numbers);
    line.contains(|c: char| c.is_alphabetic() || c == '(') && (2 * values <= words || gives_sizes)
}

fn is_bracket(c: char) -> bool {
    OPENING.contains(&c) || CLOSING.contains(&c)
}

fn words_of(line: &str) -> impl Iterator<Item = &str> {
    let is_break = |c: char| c.is_whitespace() || ",;:=\"".contains(c) || is_bracket(c);
    line.split(is_break).filter(|word| !word.is_empty())
}

fn is_value(word: &str, marks: &[&str]) -> bool {
    let cell = Cell::of_text(word.into());
    matches!(cell, Cell::Number(_)) || cell.is_mark(marks)
}

/// The part of a line with which a table in brackets begins.
#[derive(Clone, Copy)]
struct TableStart<'a> {
    /// From the first bracket on.
    text: &'a str,
    /// Whether that is the bracket of a call, as in `np.array([`.
    is_call: bool,
}

/// A table begins with a bracket or a call, perhaps after a name, as in `int a[3][4] = {`.
fn start_of_table<'a>(line: &'a str, marks: &[&str]) -> Option<TableStart<'a>> {
    let begins = |value: &'a str| {
        let (function, text) = value.split_at(value.find(OPENING)?);
        let is_call = !function.is_empty();
        let is_function = function.chars().all(|c| c.is_alphanumeric() || "._".contains(c))
            && text.starts_with('(');
        let has_values =
            words_of(&without_comments(text)).next().is_none_or(|word| is_value(word, marks));
        ((!is_call || is_function) && has_values).then_some(TableStart { text, is_call })
    };
    let assigned = line.split_once('=').and_then(|(_, value)| begins(value.trim_start()));
    assigned.or_else(|| begins(line))
}

/// A line of C without its `/* comments */`.
fn without_comments(line: &str) -> String {
    let mut pieces = line.split("/*");
    let start = pieces.next().unwrap_or("");
    pieces.fold(start.into(), |plain, piece| {
        plain + " " + piece.split_once("*/").map_or("", |(_, rest)| rest)
    })
}

/// A row ends at a bracket or a semicolon. Unless each row has brackets of its own, it also ends
/// with its line.
fn rows_in_brackets<'a>(
    path: &Path,
    (first_number, start): (usize, TableStart<'_>),
    later: &[Line<'_>],
) -> Result<Vec<Row<'a>>, Error> {
    let lines = [(first_number, start.text)].into_iter().chain(later.iter().copied());
    let lines: Vec<(usize, String)> =
        lines.map(|(number, line)| (number, without_comments(line))).collect();
    let openings: usize = lines.iter().map(|(_, line)| line.matches(OPENING).count()).sum();
    let has_inner_brackets = openings > 1 + usize::from(start.is_call);
    let ends_row = |c: char| c == ';' || is_bracket(c);
    let mut rows = Vec::new();
    let mut row: Option<(usize, String)> = None;
    let mut depth = 0_usize;
    for (number, line) in lines {
        let refuse = |cause: &str| Err(Error::at_line(path, number, cause));
        // MATLAB continues a row on the next line with three dots.
        let continued = if has_inner_brackets { None } else { line.trim_end().strip_suffix("...") };
        let line = continued.unwrap_or(&line);
        if line.contains("...") {
            return refuse(
                "has `...` in place of values, as a shortened print does; save the whole table",
            );
        }
        for piece in line.split_inclusive(ends_row) {
            let values = piece.trim_end_matches(ends_row);
            let is_argument = start.is_call && depth == 1 && values.contains(char::is_alphabetic);
            if !is_argument && words_of(values).next().is_some() {
                if depth == 0 {
                    return refuse(&format!(
                        "stands outside the brackets of the table that begins on line {first_number}"
                    ));
                }
                if values.replace(char::is_whitespace, "").trim_matches(',').contains(",,") {
                    return refuse("a value between two commas is missing");
                }
                let (_, text) = row.get_or_insert((number, String::new()));
                *text += &format!(" {}", values.replace(',', " "));
            }
            if piece.ends_with(OPENING) {
                depth += 1;
            } else if piece.ends_with(CLOSING) {
                depth = depth.saturating_sub(1);
            }
            if piece.ends_with(ends_row) {
                rows.extend(row.take());
            }
        }
        if !has_inner_brackets && continued.is_none() {
            rows.extend(row.take());
        }
    }
    rows.extend(row);
    let warn = |cause: &str| log::warn!("{}", Error::at_line(path, first_number, cause));
    if depth > 0 {
        warn("opens a bracket that is never closed; is the file cut short?");
    }
    if start.text.starts_with('{') && !has_inner_brackets {
        warn(
            "begins a flat array, of which each line is taken for one row; if that is not so, put each row in braces",
        );
    }
    Ok(rows.into_iter().map(|(number, text)| (number, text.into())).collect())
}

/// Of a text that assigns to names, as in `G = […]` and `H = […]`, the lines of one.
pub(crate) fn assignment(text: &str, variable: Option<&str>) -> Result<String, String> {
    let name = |line| Some(content(line).split_once('=')?.0.trim()).filter(|name| *name != "sep");
    let starts: Vec<(usize, &str)> =
        text.lines().enumerate().filter_map(|(index, line)| Some((index, name(line)?))).collect();
    match (starts.len(), variable) {
        (0 | 1, None) => return Ok(text.into()),
        (0, Some(_)) => {
            return Err("holds one matrix without a name, so `variable` does not apply".into());
        }
        _ => {}
    }
    let ends = starts.iter().skip(1).map(|next| next.0).chain([usize::MAX]);
    let variables =
        starts.iter().zip(ends).map(|(&(start, name), end)| Variable::new(name, start..end));
    let own = chosen(variables.collect(), variable)?;
    // The other lines stay as empty ones, so that errors name the right line.
    Ok(text
        .lines()
        .enumerate()
        .flat_map(|(index, line)| [if own.contains(&index) { line } else { "" }, "\n"])
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Result<Vec<String>, Error> {
        let rows = data_lines(Path::new("t"), text, &[])?;
        Ok(rows.iter().map(|(_, row)| words_of(row).collect::<Vec<_>>().join(" ")).collect())
    }

    #[test]
    fn a_table_in_source_code_keeps_its_first_row() {
        for text in [
            "A = [ 1, 2, 3;\n 4, 5 ];",
            "A = [1 2 3; 4 5]",
            "A = [1 2 ...\n 3\n 4 5];",
            "A=[\n1,2,3\n4,5\n]",
            "a = [[1, 2,\n 3], [4, 5]]",
            "a = np.array([[1, 2, 3],\n [4, 5]], dtype=object)",
            "a = ((1, 2, 3), (4, 5))",
            "static const int a[2][3] = { {1, 2, 3}, // first\n {4, 5} };",
            "{1, 2, 3},\n{4, 5},",
            "[[1, 2, 3], [4, 5]]",
            "[1 2 3;4 5]",
            "array([[1, 2, 3],\n [4, 5]], dtype=int8)",
            "a = np.array(\n[[1, 2, 3], [4, 5]], np.int32)",
            "int a[][3] = { /* 2 rows */\n{1, 2, 3}, /* row 0 */\n{4, 5}};",
            "(1800,1080) code\n1 2 3\n4 5",
            "(8,5)\n1 2 3\n4 5",
            "size = [2, 3]\nA = [1 2 3\n4 5]",
            "Table B.4 (rate = 1/2)\n1 2 3\n4 5",
        ] {
            assert_eq!(rows(text).unwrap(), ["1 2 3", "4 5"], "{text}");
        }
        for (text, says) in [
            ("A = [1, 2, 3, 4]\n4 5", "line 2: stands outside"),
            ("a = [[1, 2],\n ...,\n [3, 4]]", "line 2: has `...`"),
            ("a = [[1 2 ...\n 3]]", "line 1: has `...`"),
            ("a = [1,, 2]", "line 1: a value"),
        ] {
            let error = rows(text).unwrap_err().to_string();
            assert!(error.contains(says), "{error}");
        }
        // A line of many numbers stays, and is then refused.
        assert_eq!(rows("first: 1, 2, 3, 4\n4, 5").unwrap(), ["first 1 2 3 4", "4 5"]);
    }
}
