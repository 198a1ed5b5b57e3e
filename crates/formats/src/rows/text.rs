//! Finds the rows of numbers in a text: below its titles, or in the brackets of a table in source code.
//!
//! No line that could be a row is dropped in silence.

use std::borrow::Cow;
use std::path::Path;

use super::Cell;
use crate::Error;
use crate::arrays::{Variable, chosen};
use crate::fields::content;
use crate::hints::excerpt;

/// The number of a line, and a row that stands on it or begins there.
type Row<'a> = (usize, Cow<'a, str>);

const OPENING: [char; 3] = ['[', '{', '('];
const CLOSING: [char; 3] = [']', '}', ')'];

/// The text of each row. `marks` are the words that may stand for a value.
pub(super) fn data_lines<'a>(
    path: &Path,
    text: &'a str,
    marks: &[&str],
) -> Result<Vec<Row<'a>>, Error> {
    let mut lines =
        (1..).zip(text.lines().map(content)).filter(|(_, line)| !line.is_empty()).peekable();
    while let Some(&(number, line)) = lines.peek() {
        if let Some(start) = start_of_table(line) {
            lines.next();
            return rows_in_brackets(path, [(number, start)].into_iter().chain(lines).collect());
        }
        let words = words_of(line).count();
        let values = words_of(line).filter(|word| is_value(word, marks)).count();
        let is_title = line.contains(char::is_alphabetic) && 2 * values <= words;
        if !is_title {
            break;
        }
        if values > 0 {
            let cause = format!(
                "`{}` was skipped as a title; if it is a row, leave only its numbers, and if not, put # before it",
                excerpt(line)
            );
            log::warn!("{}", Error::at_line(path, number, cause));
        }
        lines.next();
    }
    Ok(lines.map(|(number, line)| (number, line.into())).collect())
}

fn words_of(line: &str) -> impl Iterator<Item = &str> {
    let is_break = |c: char| {
        c.is_whitespace() || ",;:=\"".contains(c) || OPENING.contains(&c) || CLOSING.contains(&c)
    };
    line.split(is_break).filter(|word| !word.is_empty())
}

fn is_value(word: &str, marks: &[&str]) -> bool {
    let cell = Cell::of_text(word.into());
    matches!(cell, Cell::Number(_)) || cell.is_mark(marks)
}

/// The rest of a line from the bracket that opens a table, as in `A = [`, `int a[3][4] = {`,
/// `a = np.array([` or a bare `{`.
fn start_of_table(line: &str) -> Option<&str> {
    let begins_with_values = |rest: &str| {
        !rest.trim_start_matches(OPENING).trim_start().starts_with(char::is_alphabetic)
    };
    if line.starts_with(['{', '(']) && begins_with_values(line) {
        return Some(line);
    }
    let value = line.split_once('=')?.1.trim_start();
    let start = value.find(OPENING)?;
    let is_call = value[..start].chars().all(|c| c.is_alphanumeric() || "._".contains(c));
    is_call
        .then_some(&value[start..])
        .filter(|rest| rest.starts_with(['[', '{']) || begins_with_values(rest))
}

/// A row ends at a bracket or a semicolon. Unless each row has brackets of its own, it also ends
/// with its line.
fn rows_in_brackets<'a>(path: &Path, lines: Vec<(usize, &str)>) -> Result<Vec<Row<'a>>, Error> {
    let (first_number, first_line) = lines[0];
    // The round bracket of a call, as in `matrix([`, holds no row.
    let is_call = first_line.starts_with("([");
    let openings: usize = lines.iter().map(|(_, line)| line.matches(OPENING).count()).sum();
    let has_inner_brackets = openings > 1 + usize::from(is_call);
    let mut rows = Vec::new();
    let mut row: Option<(usize, String)> = None;
    let mut depth = 0_usize;
    for (number, line) in lines {
        // MATLAB continues a row on the next line with three dots.
        let (line, is_continued) =
            line.split_once("...").map_or((line, false), |(start, _)| (start, true));
        for piece in
            line.split_inclusive(|c| c == ';' || OPENING.contains(&c) || CLOSING.contains(&c))
        {
            let values = piece
                .trim_end_matches(|c| c == ';' || OPENING.contains(&c) || CLOSING.contains(&c));
            let is_argument = is_call && depth == 1 && values.contains('=');
            if !is_argument && words_of(values).next().is_some() {
                if depth == 0 {
                    let cause = format!(
                        "stands outside the brackets of the table that begins on line {first_number}"
                    );
                    return Err(Error::at_line(path, number, cause));
                }
                let (_, text) = row.get_or_insert((number, String::new()));
                *text += &format!(" {}", values.replace(',', " "));
            }
            if piece.ends_with(OPENING) {
                depth += 1;
            } else if piece.ends_with(CLOSING) {
                depth = depth.saturating_sub(1);
            }
            if values.len() < piece.len() {
                rows.extend(row.take());
            }
        }
        if !has_inner_brackets && !is_continued {
            rows.extend(row.take());
        }
    }
    rows.extend(row);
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
            "Table B.4 (rate = 1/2)\n1 2 3\n4 5",
        ] {
            assert_eq!(rows(text).unwrap(), ["1 2 3", "4 5"], "{text}");
        }
        let error = rows("size = [2, 3]\n1 2 3\n4 5").unwrap_err().to_string();
        assert!(error.contains("line 2") && error.contains("line 1"), "{error}");
        // A line of mostly numbers stays, and is then refused.
        assert_eq!(rows("first: 1, 2, 3\n4, 5").unwrap(), ["first 1 2 3", "4 5"]);
    }
}
