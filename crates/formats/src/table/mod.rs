//! Tables as spreadsheets, simulators, plot digitisers and people write them.

mod names;
mod row;
mod sections;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub(crate) use self::names::CurveNames;
pub(crate) use self::row::Row;
use self::sections::{Lines, Section, separator_of, split};
use crate::Error;
use crate::columns::{column_named, rate_and_curve};
use crate::fields::parse_number;
use crate::hints::{excerpt, one_line};
use crate::text::read_text;

/// Of several of these, the first is read.
const AXES: [&str; 4] = ["ebn0_db", "esn0_db", "channel_ber", "snr_db"];

pub(crate) struct Table {
    path: PathBuf,
    /// What each column is, if pppc reads it.
    columns: Vec<Option<&'static str>>,
    rows: Vec<(usize, Vec<String>)>,
    /// The line above it, if its file holds several tables and each has a line of its own.
    pub(crate) title: Option<String>,
}

type Line<'a> = (usize, &'a str);

impl Table {
    /// The tables in a file. Titles may stand above a header, which may be commented out, as numpy and
    /// AFF3CT do. Its separator (bar, tab, semicolon, comma or spaces) holds for all its rows. `rate` is
    /// the column, `cer` or `ber`, that error rates belong to if a table does not say.
    pub(crate) fn read_all(path: &Path, rate: Option<&'static str>) -> Result<Vec<Self>, Error> {
        let text = without_colours(&read_text(path)?);
        let lines = Lines::new(&text);
        let sections = lines.sections();
        if sections.is_empty() {
            return Ok(vec![Self::digitised(path, &lines.filled, rate)?]);
        }
        let titles: HashSet<String> =
            sections.iter().filter_map(Section::title).map(str::to_lowercase).collect();
        let has_titles = sections.len() > 1 && titles.len() == sections.len();
        let mut tables = Vec::new();
        for section in &sections {
            let mut table = Self::under_header(path, section)?;
            if section.is_wide {
                table = table.by_column(&section.names, section.separator, rate)?;
            }
            if has_titles {
                table.title = section.title().map(one_line);
            }
            table.warn_of_lines_above(section);
            tables.push(table);
        }
        Ok(tables)
    }

    fn warn_of_lines_above(&self, section: &Section) {
        if let Some(line) = section.stray_row(self.title.is_some()) {
            let cause = "looks like a row, but is left out, since it stands above a header";
            log::warn!("{}", Error::at_line(&self.path, line, cause));
        }
        if self.axis() == Some("channel_ber") && section.names_erasure_channel() {
            let cause = "is of an erasure channel (BEC), which pppc does not simulate. Its erasure probabilities are \
                         taken for crossover probabilities, so no comparison with it holds; use results on the BSC";
            log::warn!("{}", Error::in_file(&self.path, cause));
        }
    }

    /// The column that its error rates are drawn against.
    pub(crate) fn axis(&self) -> Option<&'static str> {
        AXES.into_iter().find(|axis| self.has(axis))
    }

    /// This table, which has an axis and then a column for each curve, with a row for each value.
    fn by_column(
        self,
        names: &[String],
        separator: Option<u8>,
        rate: Option<&'static str>,
    ) -> Result<Self, Error> {
        let refuse = |cause: String| Error::in_file(&self.path, cause);
        let axis = self.axis();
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
        Ok(Self { columns: vec![axis, Some("curve"), Some("cer"), Some("ber")], rows, ..self })
    }

    fn under_header(path: &Path, section: &Section) -> Result<Self, Error> {
        let Section { names, separator, .. } = section;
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
        for &(number, line) in section.rows {
            let cells = split(line, *separator);
            if cells.len() > names.len() {
                let cause = format!(
                    "has {} values under {} column names, so it is ambiguous; with decimal commas, separate by semicolons",
                    cells.len(),
                    names.len()
                );
                return Err(Error::at_line(path, number, cause));
            }
            rows.extend((!cells.is_empty() && cells != *names).then_some((number, cells)));
        }
        Ok(Self { path: path.into(), columns, rows, title: None })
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
            title: None,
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

/// The text without the colour codes of a terminal, which a saved log may hold.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\u{1b}[");
    let mut plain = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain += rest.strip_prefix('m').unwrap_or(piece);
    }
    plain
}
