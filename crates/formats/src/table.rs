//! Tables as spreadsheets, simulators, plot digitisers and people write them.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crate::Error;
use crate::columns::{column_named, rate_and_curve, titles};
use crate::fields::{cells, content, parse_number, with_thousands};
use crate::hints::excerpt;
use crate::text::read_text;

/// A table is known by a column of results beside a column that says what they belong to.
const RESULTS: [&str; 4] = ["cer", "ber", "alpha", "threshold_db"];
const ARGUMENTS: [&str; 3] = ["half_iteration", "list_size", "curve"];
/// Of several of these, the first is read.
pub(crate) const AXES: [&str; 4] = ["ebn0_db", "esn0_db", "channel_ber", "snr_db"];

pub(crate) struct Table {
    path: PathBuf,
    /// What each column is, if pppc reads it.
    columns: Vec<Option<&'static str>>,
    rows: Vec<(usize, Vec<String>)>,
}

pub(crate) struct Row<'a> {
    table: &'a Table,
    line: usize,
    cells: &'a [String],
}

type Line<'a> = (usize, &'a str);

impl Table {
    /// Titles may stand above the header, which may be commented out, as numpy and AFF3CT do.
    /// Its separator (bar, tab, semicolon, comma or spaces) holds for all rows. `rate` is the
    /// column, `cer` or `ber`, that error rates belong to if the table does not say.
    pub(crate) fn read(path: &Path, rate: Option<&'static str>) -> Result<Self, Error> {
        let text = read_text(path)?;
        let all: Vec<Line> = (1..).zip(text.lines()).collect();
        let is_rule = |line: &str| line.chars().all(|c| "-=|+:;, \t".contains(c));
        let filled: Vec<Line> =
            all.iter().copied().filter(|(_, line)| !is_rule(content(line))).collect();
        let below = |number: usize| &filled[filled.partition_point(|line| line.0 <= number)..];

        let plain = |is_header: fn(&[String]) -> bool| {
            filled.iter().find_map(|&(number, line)| {
                let (rows, separator) = (below(number), separator_of(line));
                let width = rows.first().map(|row| split(row.1, separator).len());
                Some((header(line, width), separator, rows)).filter(|(names, ..)| is_header(names))
            })
        };
        // A comment may be prose, so it is a header only if the first row fits it.
        let commented = |is_header: fn(&[String]) -> bool| {
            all.iter().rev().filter(|(_, line)| content(line).is_empty()).find_map(
                |&(number, line)| {
                    let rows = below(number);
                    let (first, separator) = (rows.first()?.1, separator_of(rows.first()?.1));
                    let width = split(first, separator).len();
                    let names = header(line.trim_start_matches(['#', '%', '/', ' ']), Some(width));
                    (names.len() == width && is_header(&names)).then_some((names, separator, rows))
                },
            )
        };
        if let Some((names, separator, rows)) =
            plain(names_results).or_else(|| commented(names_results))
        {
            return Self::under_header(path, &names, separator, rows);
        }
        // A title may begin like such a header, but has no numbers right below it.
        let has_numbers = |(_, separator, rows): &(Vec<String>, Option<u8>, &[Line])| {
            rows.first().is_some_and(|row| {
                split(row.1, *separator).first().is_some_and(|cell| is_number(cell))
            })
        };
        let wide = filled.iter().rev().find_map(|&(number, line)| {
            let (rows, separator) = (below(number), separator_of(line));
            let width = || rows.iter().map(|row| split(row.1, separator).len()).max();
            let names =
                (!is_number(split(line, separator).first()?)).then(|| header(line, width()))?;
            Some((names, separator, rows))
                .filter(|found| names_curves(&found.0) && has_numbers(found))
        });
        match wide.or_else(|| commented(names_curves)) {
            Some((names, separator, rows)) => Self::under_header(path, &names, separator, rows)?
                .by_column(&names, separator, rate),
            None => Self::digitised(path, &filled, rate),
        }
    }

    /// This table, which has an axis and then a column for each curve, with a row for each value.
    fn by_column(
        self,
        names: &[String],
        separator: Option<u8>,
        rate: Option<&'static str>,
    ) -> Result<Self, Error> {
        let refuse = |cause: String| Error::in_file(&self.path, cause);
        let axis = AXES.into_iter().find(|axis| self.has(axis));
        let mut curves = Vec::new();
        for (index, name) in names
            .iter()
            .enumerate()
            .filter(|(index, name)| self.columns[*index].is_none() && !name.is_empty())
        {
            let (rate, curve) = rate_and_curve(name).or(rate.map(|rate| (rate, name.clone()))).ok_or_else(|| {
                refuse(format!(
                    "has a column for each curve, but it is ambiguous whether `{}` is a CER or a BER; say which with \
                     `--metric` on compare, `--y` on plot, or `metric` under a manifest's `reference`",
                    excerpt(name)
                ))
            })?;
            if name.contains('%') {
                return Err(refuse(format!(
                    "`{}` is in per cent; give plain error rates",
                    excerpt(name)
                )));
            }
            curves.push((index, rate, curve));
        }
        let mut rows = Vec::new();
        for (row, (number, cells)) in self.rows().zip(&self.rows) {
            if separator.is_none() && cells.len() < names.len() {
                return Err(row.error("lacks a value, and between spaces it is ambiguous whose; write nan in its place"));
            }
            let is_value = |cell: &&String| {
                !["", "nan", "-", "–", "na", "n/a", "#n/a"].contains(&cell.to_lowercase().as_str())
            };
            for (index, rate, curve) in &curves {
                let Some(cell) = cells.get(*index).filter(is_value) else { continue };
                let mut values = [cell.clone(), String::new()];
                values.rotate_left(usize::from(*rate == "ber"));
                rows.push((
                    *number,
                    [row.text(axis.unwrap_or(AXES[0]))?.into(), curve.clone()]
                        .into_iter()
                        .chain(values)
                        .collect(),
                ));
            }
        }
        Ok(Self {
            columns: vec![axis, Some("curve"), Some("cer"), Some("ber")],
            rows,
            path: self.path,
        })
    }

    fn under_header(
        path: &Path,
        names: &[String],
        separator: Option<u8>,
        lines: &[Line],
    ) -> Result<Self, Error> {
        let columns: Vec<_> = names.iter().map(|name| column_named(name)).collect();
        for (index, column) in columns.iter().enumerate() {
            // Beside Eb/N0 and CER, the other axes and rates are extras that need not be read.
            let is_extra = |column| {
                AXES[1..].contains(&column) && columns.contains(&Some(AXES[0]))
                    || column == "ber" && columns.contains(&Some("cer"))
            };
            let is_read = column.is_some_and(|column| !is_extra(column));
            if let Some(first) =
                columns[..index].iter().position(|other| is_read && other == column)
            {
                let [first, second] = [first, index].map(|index| excerpt(&names[index]));
                let cause = format!("has two columns for one thing, `{first}` and `{second}`");
                return Err(Error::in_file(path, cause));
            }
        }
        let mut rows = Vec::new();
        // A simulator may end its table with a sentence, as Sionna does when it stops early.
        let is_sentence = |line: &&Line| {
            separator.is_some()
                && line.1.starts_with(char::is_alphabetic)
                && line.1.trim_end().ends_with('.')
                && split(line.1, separator).len() == 1
        };
        for &(number, line) in
            &lines[..lines.len() - lines.iter().rev().take_while(is_sentence).count()]
        {
            let cells = split(line, separator);
            if cells.len() > names.len() {
                let cause = format!(
                    "has {} values under {} column names, so it is ambiguous; with decimal commas, separate by semicolons",
                    cells.len(),
                    names.len()
                );
                return Err(Error::at_line(path, number, cause));
            }
            rows.extend((!cells.is_empty() && cells != names).then_some((number, cells)));
        }
        Ok(Self { path: path.into(), columns, rows })
    }

    /// Bare pairs of numbers, or pairs of columns `X, Y` under the names of their curves.
    fn digitised(path: &Path, lines: &[Line], rate: Option<&'static str>) -> Result<Self, Error> {
        let refuse = || {
            let cause = "has no header line that pppc knows. It needs an axis (`ebn0_db`, `esn0_db` or `channel_ber`) with \
                         `cer`, `ber` or a column for each curve; or `half_iteration, alpha`; or `list_size, threshold_db`";
            Error::in_file(path, cause)
        };
        let separator = separator_of(lines.last().ok_or_else(refuse)?.1);
        let rows: Vec<_> =
            lines.iter().map(|&(number, line)| (number, split(line, separator))).collect();
        let is_axes = |cells: &[String]| {
            !cells.is_empty()
                && cells.chunks(2).all(|pair| pair.concat().eq_ignore_ascii_case("xy"))
        };
        let (names, width, rows) = match &rows[..] {
            [(_, names), (_, axes), rows @ ..] if is_axes(axes) => (&names[..], axes.len(), rows),
            [(_, axes), rows @ ..] if is_axes(axes) && axes.len() == 2 => (&[][..], 2, rows),
            rows => (&[][..], 2, rows),
        };
        if rows.iter().any(|(_, cells)| cells.len() > width)
            || !rows
                .iter()
                .take(1)
                .all(|row| row.1.iter().all(|cell| cell.is_empty() || is_number(cell)))
        {
            return Err(refuse());
        }
        let mut table = Self {
            path: path.into(),
            columns: vec![Some("ebn0_db"), rate.or(Some("cer"))],
            rows: Vec::new(),
        };
        table.columns.extend((!names.is_empty()).then_some(Some("curve")));
        for (number, cells) in rows {
            for (index, pair) in
                cells.chunks(2).enumerate().filter(|(_, pair)| !pair.concat().is_empty())
            {
                let cell =
                    |cells: &[String], index: usize| cells.get(index).cloned().unwrap_or_default();
                table
                    .rows
                    .push((*number, vec![cell(pair, 0), cell(pair, 1), cell(names, 2 * index)]));
            }
        }
        let rate = rate.unwrap_or("cer").to_uppercase();
        let cause =
            format!("does not name its columns, so they are taken for Eb/N0 in dB and {rate}");
        log::warn!("{}", Error::in_file(path, cause));
        Ok(table)
    }

    pub(crate) fn has(&self, column: &str) -> bool {
        self.columns.contains(&Some(column))
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows.iter().map(|(line, cells)| Row { table: self, line: *line, cells })
    }
}

fn is_number(cell: &str) -> bool {
    parse_number(&cell.replacen(',', ".", 1)).is_some()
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

fn separator_of(line: &str) -> Option<u8> {
    let line = line.trim();
    let bars = line.contains(" | ") || line.matches('|').count() > 1;
    let others = [b'\t', b';', b','].into_iter().find(|&byte| line.contains(char::from(byte)));
    if bars && !line.contains('"') { Some(b'|') } else { others }
}

/// The cells of a line, without the empty ones at its end.
fn split(line: &str, separator: Option<u8>) -> Vec<String> {
    let mut cells = match separator {
        None => line.split_whitespace().map(|cell| cell.trim_matches('"').to_owned()).collect(),
        Some(b'|') => cells(&line.trim().trim_matches('|').replace("||", "|"), b'|'),
        Some(separator) => cells(line, separator),
    };
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}

impl Row<'_> {
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        Error::at_line(&self.table.path, self.line, cause)
    }

    pub(crate) fn is_filled(&self, column: &str) -> bool {
        self.text(column).is_ok()
    }

    pub(crate) fn text(&self, column: &str) -> Result<&str, Error> {
        let index = self.table.columns.iter().position(|&name| name == Some(column));
        let index = index
            .ok_or_else(|| Error::in_file(&self.table.path, format!("has no column `{column}`")))?;
        let cell = self.cells.get(index).filter(|cell| !cell.is_empty());
        cell.map(String::as_str).ok_or_else(|| self.error(format!("has no value for `{column}`")))
    }

    /// A number in a range. These are all below 1000, so a comma can only be a decimal comma.
    pub(crate) fn number(&self, column: &str, least: f64, most: f64) -> Result<f64, Error> {
        let text = self.text(column)?;
        let number = parse_number(&text.replacen(',', ".", 1))
            .filter(|number| (least..=most).contains(number));
        number.ok_or_else(|| {
            self.error(format!(
                "`{column}` is `{}`, not a number from {least} to {most}",
                excerpt(text)
            ))
        })
    }

    /// The whole numbers that a cell can mean: `100.000` is a hundred, or a hundred thousand.
    pub(crate) fn counts(&self, column: &str) -> Result<Vec<u64>, Error> {
        let text = self.text(column)?;
        let plain = parse_number(&text.replacen(',', ".", 1));
        let plain = plain.filter(|count| (0.0..=1e15).contains(count) && count.fract() == 0.0);
        let grouped = with_thousands(text).filter(|&count| count as f64 <= 1e15);
        let readings: Vec<u64> =
            plain.map(|count| count as u64).into_iter().chain(grouped).collect();
        if readings.is_empty() {
            return Err(
                self.error(format!("`{column}` is `{}`, not a whole number", excerpt(text)))
            );
        }
        Ok(readings)
    }

    /// A whole number that is too small to have thousands.
    pub(crate) fn small_count(&self, column: &str) -> Result<u64, Error> {
        Ok(self.counts(column)?[0])
    }
}
