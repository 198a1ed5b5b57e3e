//! The factors of one point in a table such as a result's `scaling.csv`.

use std::collections::BTreeMap;
use std::path::Path;

use crate::document::same_name;
use crate::error::Error;
use crate::hints::{excerpt, unknown};
use crate::table::{Column, Row, Table};

/// An Eb/N0 that is rounded to three decimals, as tables show it, still finds its point.
pub const EBN0_TOLERANCE_DB: f64 = 6e-4;
/// An error lists at most this many choices.
const MAX_LISTED: usize = 20;

/// The scaling factors of each half iteration, from the first on.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct FactorLists {
    /// The factors of messages that are LLRs.
    pub alpha: Vec<f64>,
    /// The factors of messages that are only signs. Where the table has none, it is `alpha`.
    pub alpha_sign_only: Vec<f64>,
}

impl FactorLists {
    /// Reads the columns `half_iteration`, `alpha` and `alpha_sign_only`. If the table has several
    /// curves or points, `curve` and `ebn0_db` must choose one.
    pub fn read(path: &Path, curve: Option<&str>, ebn0_db: Option<f64>) -> Result<Self, Error> {
        let tables = Table::read_all(path, None)?;
        let of_factors = tables.iter().filter(|table| table.has(Column::Alpha));
        let rows: Vec<Row> = of_factors.flat_map(Table::rows).collect();
        if rows.is_empty() {
            let cause = "holds no factors; those of `scaling: gmi` are in a result's scaling.csv, \
                         under `half_iteration` and `alpha`";
            return Err(Error::in_file(path, cause));
        }

        let rows = rows_of_curve(path, rows, curve)?;
        let rows = rows_of_point(path, rows, ebn0_db)?;
        Self::of_rows(path, &rows)
    }

    /// The rows may stand in any order, but each half iteration must have exactly one.
    fn of_rows(path: &Path, rows: &[Row]) -> Result<Self, Error> {
        let mut by_half_iteration = BTreeMap::new();
        for row in rows {
            let half_iteration = row.small_count(Column::HalfIteration)?;
            if half_iteration == 0 {
                return Err(row.error("`half_iteration` is 0, but counts from 1"));
            }
            if by_half_iteration.insert(half_iteration, row).is_some() {
                return Err(row.error(format!("repeats half iteration {half_iteration}")));
            }
        }

        let mut lists = Self::default();
        for (expected, (half_iteration, row)) in (1..).zip(by_half_iteration) {
            if half_iteration != expected {
                let cause = format!("has no factor for half iteration {expected}");
                return Err(Error::in_file(path, cause));
            }
            let has_own_factor = row.is_filled(Column::AlphaSignOnly);
            let of_signs = if has_own_factor { Column::AlphaSignOnly } else { Column::Alpha };
            lists.alpha.push(row.number(Column::Alpha, 0.0..=999.0)?);
            lists.alpha_sign_only.push(row.number(of_signs, 0.0..=999.0)?);
        }
        Ok(lists)
    }
}

fn rows_of_curve<'a>(
    path: &Path,
    mut rows: Vec<Row<'a>>,
    wanted: Option<&str>,
) -> Result<Vec<Row<'a>>, Error> {
    if wanted.is_none() && !rows.iter().any(|row| row.is_filled(Column::Curve)) {
        return Ok(rows);
    }
    let mut names = Vec::new();
    for row in &rows {
        names.push(row.text(Column::Curve)?.to_owned());
    }
    names.sort();
    names.dedup();

    let Some(wanted) = wanted else {
        if names.len() == 1 {
            return Ok(rows);
        }
        let cause = format!("has several curves, so `curve` must name one of {}", listed(&names));
        return Err(Error::in_file(path, cause));
    };
    rows.retain(|row| row.text(Column::Curve).is_ok_and(|name| same_name(name, wanted)));
    if rows.is_empty() {
        let cause = unknown("trained curve", wanted, names.iter().map(String::as_str));
        return Err(Error::in_file(path, cause));
    }
    Ok(rows)
}

fn rows_of_point<'a>(
    path: &Path,
    rows: Vec<Row<'a>>,
    wanted_db: Option<f64>,
) -> Result<Vec<Row<'a>>, Error> {
    if wanted_db.is_none() && !rows.iter().any(|row| row.is_filled(Column::Ebn0Db)) {
        return Ok(rows);
    }
    let mut points = Vec::new();
    let mut chosen = Vec::new();
    for row in rows {
        let db = row.number(Column::Ebn0Db, -100.0..=100.0)?;
        points.push(db);
        if wanted_db.is_none_or(|wanted| (db - wanted).abs() < EBN0_TOLERANCE_DB) {
            chosen.push(row);
        }
    }
    points.sort_by(f64::total_cmp);
    points.dedup();

    let choices = listed(&points);
    let cause = match wanted_db {
        Some(db) if chosen.is_empty() => format!("has no factors at {db} dB, only at {choices} dB"),
        None if points.len() > 1 => {
            format!("has several points, so `ebn0_db` must name one of {choices}")
        }
        _ => return Ok(chosen),
    };
    Err(Error::in_file(path, cause))
}

fn listed(choices: &[impl ToString]) -> String {
    let mut texts: Vec<String> =
        choices.iter().take(MAX_LISTED).map(|choice| excerpt(&choice.to_string())).collect();
    if choices.len() > MAX_LISTED {
        texts.push("…".into());
    }
    texts.join(", ")
}
