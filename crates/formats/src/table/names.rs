//! The names of the curves in a file of one or more tables.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::{Row, Table};
use crate::Error;
use crate::hints::one_line;

pub(crate) struct CurveNames {
    /// The name of the file.
    stem: String,
    /// The names in a `curve` column that several tables have for curves of their own.
    shared: HashSet<String>,
}

fn in_column(row: &Row) -> Result<String, Error> {
    Ok(one_line(&row.text("curve")?.replace(char::is_whitespace, " ")))
}

impl CurveNames {
    pub(crate) fn new(path: &Path, tables: &[Table]) -> Self {
        let mut first_tables = HashMap::new();
        let mut shared = HashSet::new();
        for (index, table) in tables.iter().enumerate().filter(|(_, table)| table.has("curve")) {
            for row in table.rows() {
                let Ok(name) = in_column(&row) else { continue };
                // Without titles, a curve that is named goes on in the next table unless a point repeats.
                let point = match (&table.title, table.axis()) {
                    (None, Some(axis)) => {
                        row.number(axis, f64::MIN, f64::MAX).ok().map(f64::to_bits)
                    }
                    _ => None,
                };
                let key = (name.clone(), row.text("experiment").ok().map(str::to_owned), point);
                if *first_tables.entry(key).or_insert(index) != index {
                    shared.insert(name);
                }
            }
        }
        Self { stem: one_line(&path.file_stem().unwrap_or_default().to_string_lossy()), shared }
    }

    /// The curve of a row of the table with this index. Each table starts new curves, which are told
    /// apart by its title or else by its number.
    pub(crate) fn of(&self, index: usize, table: &Table, row: &Row) -> Result<String, Error> {
        let listed = table.has("curve").then(|| in_column(row)).transpose()?;
        Ok(match (listed, &table.title) {
            (Some(name), _) if !self.shared.contains(&name) => name,
            (Some(name), Some(title)) => format!("{title}: {name}"),
            (None, Some(title)) => title.clone(),
            (listed, None) => {
                let name = listed.unwrap_or_else(|| self.stem.clone());
                if index == 0 {
                    return Ok(name);
                }
                let name = format!("{name} {}", index + 1);
                let cause = format!(
                    "a repeated header starts a new curve, `{name}`; without that header the curve before goes on"
                );
                log::warn!("{}", Error::in_file(&table.path, cause));
                name
            }
        })
    }
}
