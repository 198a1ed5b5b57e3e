//! A sparse matrix as a line for each one, with its row and its column.

use std::collections::HashSet;
use std::path::Path;

use super::SparseMatrix;
use crate::Error;
use crate::fields::{bits, content, fields, integer_lines, parse_number};

/// Whether every line holds two whole numbers that are not all bits. An alist has longer lines.
pub(super) fn is_list(text: &str) -> bool {
    let is_pair = |line: &str| {
        fields(line).is_ok_and(|pair| {
            pair.len() == 2
                && pair
                    .iter()
                    .all(|field| parse_number(field).is_some_and(|value| value.fract() == 0.0))
        })
    };
    let lines = || text.lines().map(content).filter(|line| !line.is_empty());
    // The first two lines of an alist are pairs too, so a file that ends there is taken for one.
    lines().all(is_pair) && lines().nth(2).is_some() && lines().any(|line| bits(line).is_err())
}

/// Rows and columns count from 0 if a 0 is among them, and otherwise from 1.
pub(super) fn parse(
    path: &Path,
    text: &str,
    (most_rows, most_columns): (usize, usize),
) -> Result<SparseMatrix, Error> {
    let pairs = integer_lines(path, text)?;
    let (first_line, first_pair) = &pairs[0];
    if pairs.iter().all(|(_, pair)| pair[0] <= first_pair[0] && pair[1] <= first_pair[1]) {
        let cause = "in a list of pairs, with the row and the column of each one, this looks like the sizes; \
                     delete the line, or move it to the end if it is a one";
        return Err(Error::at_line(path, *first_line, cause));
    }
    let first = usize::from(!pairs.iter().any(|(_, pair)| pair.contains(&0)));
    let mut matrix = SparseMatrix::default();
    let mut seen = HashSet::new();
    for (line, pair) in pairs {
        let (row, column) = (pair[0] - first, pair[1] - first);
        let refuse = |cause: String| {
            Err(Error::at_line(
                path,
                line,
                format!("as the row and column of a one in a list of pairs, this {cause}"),
            ))
        };
        if row >= most_rows || column >= most_columns {
            return refuse(format!(
                "is beyond the limits of {most_rows} rows and {most_columns} columns"
            ));
        }
        if !seen.insert((row, column)) {
            return refuse("is listed twice".into());
        }
        if matrix.rows.len() <= row {
            matrix.rows.resize(row + 1, Vec::new());
        }
        matrix.rows[row].push(column as u32);
        matrix.columns = matrix.columns.max(column + 1);
    }
    // Nothing else would show that the rows count otherwise than the columns.
    let mut is_used = vec![false; matrix.columns];
    for &column in matrix.rows.iter().flatten() {
        is_used[column as usize] = true;
    }
    if is_used.contains(&false) || matrix.rows.iter().any(Vec::is_empty) {
        let cause = "is read as a list of pairs, with the row and the column of each one, but a row or a column has \
                     none; count both from 0 or both from 1";
        return Err(Error::in_file(path, cause));
    }
    let (rows, columns) = (matrix.rows.len(), matrix.columns);
    let cause = format!(
        "is read as a list of pairs, with the row and the column of each one, counted from {first}; \
         it states no size, and its largest entries make it {rows} × {columns}"
    );
    log::warn!("{}", Error::in_file(path, cause));
    for row in &mut matrix.rows {
        row.sort_unstable();
    }
    Ok(matrix)
}
