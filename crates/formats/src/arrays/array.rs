//! A matrix of numbers, dense or sparse.

use super::numbers::Numbers;
use super::{Parsed, damaged};

/// The most rows or columns. A sparse matrix of any size takes no room in its file.
const MAX_SIDE: usize = 1 << 28;
/// The most entries that a sparse matrix lists, each of which takes 16 bytes here.
const MAX_LISTED: usize = 1 << 24;

/// The numbers of rows and of columns.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Shape {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
}

impl Shape {
    /// The shape that a file states.
    pub(super) fn stated(rows: f64, columns: f64) -> Parsed<Self> {
        let is_size = |size: f64| size >= 0.0 && size.fract() == 0.0;
        if !is_size(rows) || !is_size(columns) {
            return Err(damaged("a size is no whole number"));
        }
        Ok(Self { rows: rows as usize, columns: columns as usize })
    }

    pub(crate) fn entries(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    /// The refusal of this shape, where the limit is given in words.
    pub(crate) fn beyond(self, limit: impl std::fmt::Display) -> String {
        format!("has {} × {} entries, beyond the limit of {limit}", self.rows, self.columns)
    }
}

/// Fails if a sparse matrix lists too many entries.
pub(super) fn check_listed(count: usize) -> Parsed<()> {
    if count > MAX_LISTED {
        return Err(format!("lists {count} entries, beyond the limit of {MAX_LISTED}"));
    }
    Ok(())
}

pub(crate) struct Array {
    pub(crate) shape: Shape,
    values: Values,
}

enum Values {
    ByRow(Numbers),
    ByColumn(Numbers),
    /// The row, column and value of the entries that need not be zero, row after row.
    Sparse(Vec<(u32, u32, f64)>),
}

impl Array {
    /// The matrix of these values, which run down the columns if `by_column`.
    pub(super) fn dense(shape: Shape, values: Numbers, by_column: bool) -> Parsed<Self> {
        if values.len() == 0 || shape.entries() != values.len() {
            let Shape { rows, columns } = shape;
            return Err(format!(
                "holds {} values for a matrix of {rows} × {columns}",
                values.len()
            ));
        }
        let values = if by_column { Values::ByColumn(values) } else { Values::ByRow(values) };
        Ok(Self { shape, values })
    }

    /// The matrix of these rows, columns and values. Rows and columns count from `first`.
    pub(super) fn sparse(
        shape: Shape,
        first: f64,
        triples: impl Iterator<Item = [f64; 3]>,
    ) -> Parsed<Self> {
        if shape.rows.max(shape.columns) >= MAX_SIDE {
            return Err(shape.beyond(format!("{MAX_SIDE} rows or columns")));
        }
        if shape.entries() == 0 {
            return Err(damaged("a sparse matrix is empty"));
        }
        let index = |value: f64, size: usize| {
            let is_inside = (0.0..size as f64).contains(&value) && value.fract() == 0.0;
            is_inside.then_some(value as u32).ok_or_else(|| damaged("an index is out of range"))
        };
        // Every reader lists from what it holds in memory, so the iterator has an upper bound.
        let (_, upper_bound) = triples.size_hint();
        let most_entries = upper_bound.unwrap_or(0);
        check_listed(most_entries)?;
        let mut entries = Vec::with_capacity(most_entries);
        for [row, column, value] in triples {
            entries.push((
                index(row - first, shape.rows)?,
                index(column - first, shape.columns)?,
                value,
            ));
        }
        let place = |&(row, column, _): &(u32, u32, f64)| (row, column);
        entries.sort_unstable_by_key(place);
        if let Some([(row, column, _), _]) =
            entries.array_windows().find(|[a, b]| place(a) == place(b))
        {
            return Err(format!(
                "row {}, column {}: the entry is listed twice",
                row + 1,
                column + 1
            ));
        }
        Ok(Self { shape, values: Values::Sparse(entries) })
    }

    /// The sparse matrix that lists its entries row after row, or column after column if `by_column`.
    /// Those of each begin at its place in `starts`, and `indices` holds their other coordinate.
    pub(super) fn compressed(
        shape: Shape,
        by_column: bool,
        [starts, indices, values]: [Numbers; 3],
    ) -> Parsed<Self> {
        let lines = if by_column { shape.columns } else { shape.rows };
        let is_start =
            |start: f64| start.fract() == 0.0 && start <= indices.len().min(values.len()) as f64;
        if starts.len().checked_sub(1) != Some(lines)
            || starts.get(0) != 0.0
            || !starts.iter().is_sorted()
            || !starts.iter().all(is_start)
        {
            return Err(damaged("a sparse matrix lacks entries"));
        }
        let mut line = 0;
        let triples = (0..starts.get(lines) as usize).map(|entry| {
            while starts.get(line + 1) as usize <= entry {
                line += 1;
            }
            if by_column {
                [indices.get(entry), line as f64, values.get(entry)]
            } else {
                [line as f64, indices.get(entry), values.get(entry)]
            }
        });
        Self::sparse(shape, 0.0, triples)
    }

    /// The values of a row.
    pub(crate) fn row(&self, row: usize) -> Vec<f64> {
        let Shape { rows, columns } = self.shape;
        match &self.values {
            Values::ByRow(values) => {
                (0..columns).map(|column| values.get(row * columns + column)).collect()
            }
            Values::ByColumn(values) => {
                (0..columns).map(|column| values.get(column * rows + row)).collect()
            }
            Values::Sparse(entries) => {
                let mut values = vec![0.0; columns];
                let start = entries.partition_point(|entry| (entry.0 as usize) < row);
                for &(_, column, value) in
                    entries[start..].iter().take_while(|entry| entry.0 as usize == row)
                {
                    values[column as usize] = value;
                }
                values
            }
        }
    }

    /// The columns of the ones in each row, of which all rows together may have `limit`.
    pub(crate) fn rows_of_ones(&self, limit: usize) -> Parsed<Vec<Vec<u32>>> {
        let mut rows = vec![Vec::new(); self.shape.rows];
        let mut ones = 0;
        self.for_each_one(|row, column| {
            ones += 1;
            if ones > limit {
                return Err(format!("has more ones than the limit of {limit}"));
            }
            rows[row].push(column as u32);
            Ok(())
        })?;
        Ok(rows)
    }

    /// Calls `take` with the row and column of each one. Within a row the columns ascend. Fails
    /// unless all other entries are zero.
    pub(crate) fn for_each_one(
        &self,
        mut take: impl FnMut(usize, usize) -> Parsed<()>,
    ) -> Parsed<()> {
        let Shape { rows, columns } = self.shape;
        let mut visit = |row: usize, column: usize, value: f64| {
            if value == 0.0 {
                Ok(())
            } else if value == 1.0 {
                take(row, column)
            } else {
                Err(format!("row {}, column {}: {value} is not 0 or 1", row + 1, column + 1))
            }
        };
        match &self.values {
            Values::ByRow(values) => (values.iter().enumerate())
                .try_for_each(|(index, value)| visit(index / columns, index % columns, value)),
            Values::ByColumn(values) => (values.iter().enumerate())
                .try_for_each(|(index, value)| visit(index % rows, index / rows, value)),
            Values::Sparse(entries) => (entries.iter())
                .try_for_each(|&(row, column, value)| visit(row as usize, column as usize, value)),
        }
    }
}
