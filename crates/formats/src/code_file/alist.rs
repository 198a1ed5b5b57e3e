//! MacKay's alist format.

use std::collections::HashSet;
use std::path::Path;

use super::{SparseMatrix, has_extension};
use crate::Error;
use crate::fields::{bits, content, fields, integer_lines};

pub(super) fn is_alist(path: &Path) -> bool {
    has_extension(path, "alist")
}

/// An alist of any name begins with its two sizes, which no row of bits does.
pub(super) fn begins_like_one(text: &str) -> bool {
    let is_sizes = |line: &str| {
        let is_size = |field: &String| field.parse::<usize>().is_ok();
        fields(line).is_ok_and(|sizes| sizes.len() == 2 && sizes.iter().all(is_size))
    };
    let mut lines = text.lines().filter(|line| !content(line).is_empty());
    let (first, second) = (lines.next().unwrap_or(""), lines.next().unwrap_or(""));
    is_sizes(first) && is_sizes(second) && (bits(first).is_err() || bits(second).is_err())
}

/// Columns and rows, the largest weights, all weights, then the one-based
/// positions in each column and in each row, perhaps padded with zeros.
pub(super) fn parse(
    path: &Path,
    text: &str,
    (most_rows, most_columns): (usize, usize),
) -> Result<SparseMatrix, Error> {
    let lines = integer_lines(path, text)?;
    let mut numbers =
        lines.iter().flat_map(|(line, values)| values.iter().map(|&value| (*line, value)));
    let ends_early =
        || Error::at_line(path, lines.last().map_or(1, |last| last.0), "the alist file ends early");
    let mut take = |count| {
        let values: Vec<usize> = numbers.by_ref().take(count).map(|(_, value)| value).collect();
        if values.len() == count { Ok(values) } else { Err(ends_early()) }
    };
    let sizes = take(4)?;
    let (columns, rows) = (sizes[0], sizes[1]);
    if columns > most_columns || rows > most_rows {
        let cause = format!(
            "{columns} columns and {rows} rows exceed the limits of {most_columns} and {most_rows}"
        );
        return Err(Error::at_line(path, lines[0].0, cause));
    }
    let weights = take(columns + rows)?;
    let mut positions = numbers.filter(|&(_, value)| value != 0);
    let (mut halves, mut ones) = ([HashSet::new(), HashSet::new()], vec![Vec::new(); rows]);
    let mut last_line = lines[0].0;
    for (list, &weight) in weights.iter().enumerate() {
        for _ in 0..weight {
            let hint = "; its positions count from 1";
            let (line, position) =
                positions.next().ok_or_else(|| Error::Input(format!("{}{hint}", ends_early())))?;
            last_line = line;
            let (half, row, column) = if list < columns {
                (0, position - 1, list)
            } else {
                (1, list - columns, position - 1)
            };
            if row >= rows || column >= columns || !halves[half].insert((row, column)) {
                return Err(Error::at_line(
                    path,
                    line,
                    format!("position {position} is out of range or repeated{hint}"),
                ));
            }
            if half == 1 && !halves[0].contains(&(row, column)) {
                return Err(Error::at_line(
                    path,
                    line,
                    format!("row {} lists column {position}, which does not list it", row + 1),
                ));
            }
            ones[row].extend((half == 0).then_some(column as u32));
        }
    }
    let trailer = lines.iter().filter(|(line, _)| *line > last_line).flat_map(|(_, values)| values);
    let has_trailer = is_information_set(&trailer.copied().collect::<Vec<_>>(), rows, columns);
    if let Some((line, _)) = positions.next().filter(|&(line, _)| line == last_line || !has_trailer)
    {
        return Err(Error::at_line(path, line, "holds more positions than the weights call for"));
    }
    if halves[0].len() == halves[1].len() {
        Ok(SparseMatrix { rows: ones, columns, ..SparseMatrix::default() })
    } else {
        Err(Error::in_file(path, "the row lists and the column lists disagree"))
    }
}

/// AFF3CT ends a generator matrix with its information positions, perhaps after their number.
fn is_information_set(trailer: &[usize], rows: usize, columns: usize) -> bool {
    let (short, long) = (rows.min(columns), rows.max(columns));
    let positions = match trailer {
        [count, positions @ ..] if *count == positions.len() => positions,
        _ if trailer.len() == short || trailer.len() == long - short => trailer,
        _ => return false,
    };
    positions.iter().all(|&position| position <= long)
}
