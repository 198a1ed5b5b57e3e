//! Columns of a matrix as a user names them, such as those that are not sent.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::Error;
use crate::document::{Node, Value};
use crate::fields::mask;
use crate::rows::NumberLines;
use crate::text::read_text;

/// Columns: a list of numbers and ranges, one range, or a file with their numbers or a mask.
#[derive(JsonSchema)]
#[serde(untagged)]
pub enum ColumnSet {
    /// The path of the file.
    Path(String),
    /// A range.
    Range(ColumnRange),
    /// A list.
    List(Vec<ColumnOrRange>),
}

#[derive(JsonSchema)]
#[serde(untagged)]
pub enum ColumnOrRange {
    Column(usize),
    Range(ColumnRange),
}

/// Columns at even steps, with both ends.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ColumnRange {
    from: usize,
    to: usize,
    /// 1 by default.
    step: Option<usize>,
}

/// The columns of a matrix, as the user numbers them.
#[derive(Clone, Copy)]
pub struct Columns {
    /// How many there are.
    pub count: usize,
    /// The number of the first: 0 or 1.
    pub base: usize,
}

impl Columns {
    /// The index from 0 of a column that the user has named.
    pub fn index(self, column: usize) -> Result<usize, String> {
        let Self { count, base } = self;
        column.checked_sub(base).filter(|&index| index < count).ok_or_else(|| {
            let hint = match base {
                0 if column == count => "; if the lists count from 1, say `index_base: 1`",
                1 if column == 0 => ", since `index_base` is 1",
                _ => "",
            };
            let last = count.saturating_sub(1).saturating_add(base);
            format!(
                "column {column} is out of range: the matrix has the columns {base} to {last}{hint}"
            )
        })
    }

    /// The indices of the columns that a node names, each once.
    pub fn read(self, node: &Node) -> Result<Vec<usize>, Error> {
        let mut indices = Vec::new();
        let mut is_named = vec![false; self.count];
        let mut add = |column: usize| {
            let index = self.index(column)?;
            if std::mem::replace(&mut is_named[index], true) {
                return Err(format!("column {column} is listed twice"));
            }
            indices.push(index);
            Ok(())
        };
        if matches!(node.value, Value::Text(_)) && node.parse::<usize>().is_err() {
            let marked =
                |mask: &[usize]| (0..self.count).filter(|&index| mask[index] == 1).collect();
            if let Some(mask) =
                read_text(&node.path()?).ok().and_then(|text| mask(&text, self.count))
            {
                return Ok(marked(&mask));
            }
            let file = NumberLines::read(node)?;
            let values = file.lines.concat();
            if values.is_empty() {
                log::warn!("{}", file.error(None, "is empty: it lists no column"));
            }
            if values.len() == self.count && values.iter().all(|&value| value <= 1) {
                return Ok(marked(&values));
            }
            for (line, columns) in file.lines.iter().enumerate() {
                for &column in columns {
                    add(column).map_err(|cause| file.error(Some(line), cause))?;
                }
            }
        } else {
            for item in node.items() {
                for column in columns_of(item)? {
                    add(column).map_err(|cause| item.error(cause))?;
                }
            }
        }
        Ok(indices)
    }
}

fn columns_of(item: &Node) -> Result<impl Iterator<Item = usize>, Error> {
    let ColumnRange { from, to, step } = match item.value {
        Value::Map(_) => item.parse()?,
        _ => item.parse().map(|column| ColumnRange { from: column, to: column, step: None })?,
    };
    if to < from || step == Some(0) {
        return Err(item.error("a range needs `from` at or below `to`, and a `step` above 0"));
    }
    Ok((from..=to).step_by(step.unwrap_or(1)))
}
