//! Tables of text, as Markdown or LaTeX. Every cell is escaped, so labels stay text.

use pppc_formats::internal::without_controls;

use crate::font::text_width;
use crate::tex::{MathLabels, tex};

/// The width of a TeX table in points: 8.8 cm, which is one column of a journal's two.
const WIDTH: f64 = 250.0;
/// The room on each side of a cell, in points.
const PADDING: f64 = 2.5;

/// What a cell holds when there is nothing to say.
pub(crate) const NOTHING: &str = "–";

pub(crate) struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(header: &[&str]) -> Self {
        Self { header: header.iter().map(|&title| title.into()).collect(), rows: Vec::new() }
    }

    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// Adds a row that begins with these cells, and has [`NOTHING`] in all its other columns.
    pub(crate) fn push_partial(&mut self, cells: impl IntoIterator<Item = String>) {
        let mut row: Vec<String> = cells.into_iter().collect();
        row.resize(self.header.len(), NOTHING.into());
        self.rows.push(row);
    }

    /// Removes each column that has one of these titles, and [`NOTHING`] in every row.
    pub(crate) fn drop_empty_columns(&mut self, titles: &[&str]) {
        for column in (0..self.header.len()).rev() {
            let is_optional = titles.contains(&self.header[column].as_str());
            if is_optional && self.rows.iter().all(|row| row[column] == NOTHING) {
                self.header.remove(column);
                for row in &mut self.rows {
                    row.remove(column);
                }
            }
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// A section of a Markdown document. It is empty if the table has no rows.
    pub(crate) fn section(&self, heading: &str, note: &str) -> String {
        if self.is_empty() {
            return String::new();
        }

        let mut text = format!("\n## {heading}\n\n");
        if !note.is_empty() {
            text += note;
            text += "\n\n";
        }
        text + &self.to_markdown()
    }

    /// The columns are padded, so that the table reads well in a terminal too.
    fn to_markdown(&self) -> String {
        let mut lines = vec![self.header.clone()];
        for row in &self.rows {
            lines.push(row.iter().map(|cell| markdown(cell)).collect());
        }

        let width_of = |column: usize| {
            let longest = lines.iter().map(|line| line[column].chars().count()).max();
            longest.unwrap_or(0).clamp(3, 60)
        };
        let widths: Vec<usize> = (0..self.header.len()).map(width_of).collect();
        let rule = widths.iter().map(|&width| "-".repeat(width)).collect();
        lines.insert(1, rule);

        let mut text = String::new();
        for line in lines {
            for (cell, &width) in line.iter().zip(&widths) {
                text += &format!("| {cell:width$} ");
            }
            text += "|\n";
        }
        text
    }

    /// A `tabular` that fits [`WIDTH`] and needs no package. Titles break at their spaces, and the
    /// first column takes the room that is left. The `note` is TeX already, and stands below.
    pub(crate) fn to_tex(&self, math_labels: &MathLabels, note: &str) -> String {
        let font_size = self.font_size();
        let line_height = font_size + 2.0;
        let values_width = self.values_width(font_size);
        let label_width = self.column_width(0, font_size).min(WIDTH - values_width).max(20.0);
        let columns = self.header.len().max(2);
        let alignments = "r".repeat(columns - 1);

        let mut text = format!(
            "{{\\fontsize{{{font_size}}}{{{line_height}}}\\selectfont\
             \\setlength{{\\tabcolsep}}{{{PADDING}pt}}%\n\
             \\sbox0{{\\begin{{tabular}}{{@{{}}p{{{label_width:.0}pt}}{alignments}@{{}}}}\n"
        );
        text += "\\hline\n";
        text += &tex_row(&tex(&self.header[0]), &self.header[1..], stacked_tex);
        text += "\\hline\n";
        for row in &self.rows {
            text += &tex_row(&math_labels.tex(&row[0]), &row[1..], tex);
        }
        text += "\\hline\n";

        if !note.is_empty() {
            let note_width = label_width + 0.85 * values_width;
            text += &format!(
                "\\multicolumn{{{columns}}}{{@{{}}l@{{}}}}\
                 {{\\parbox[t]{{{note_width:.0}pt}}{{\\raggedright {note}}}}}\n"
            );
        }

        // The widths above are estimates, so TeX shrinks what its own font still makes too wide.
        text += &format!(
            "\\end{{tabular}}}}%\n\
             \\ifdim\\wd0>{WIDTH}pt\\ifdefined\\resizebox\
             \\sbox0{{\\resizebox{{{WIDTH}pt}}{{!}}{{\\usebox0}}}}\\fi\\fi\\usebox0}}%\n"
        );
        text
    }

    /// The largest font at which the TeX table fits. Labels can wrap, so they need 55 points at
    /// most.
    fn font_size(&self) -> f64 {
        let fits = |&font_size: &f64| {
            self.values_width(font_size) + self.column_width(0, font_size).min(55.0) <= WIDTH
        };
        [8.0, 7.0, 6.0].into_iter().find(fits).unwrap_or(5.0)
    }

    /// The width in points of all columns but the first, with their padding.
    fn values_width(&self, font_size: f64) -> f64 {
        let padded_width = |column| self.column_width(column, font_size) + 2.0 * PADDING;
        (1..self.header.len()).map(padded_width).sum()
    }

    /// The width in points of the widest cell of a column, or of the widest word of its title.
    fn column_width(&self, column: usize, font_size: f64) -> f64 {
        let title_words = self.header[column].split(' ');
        let cells = self.rows.iter().map(|row| row[column].as_str());
        title_words.chain(cells).map(|text| text_width(text, font_size)).fold(0.0, f64::max)
    }
}

/// A row of a `tabular`. The `label` is TeX already, and `to_tex` sets each of the other cells.
fn tex_row(label: &str, cells: &[String], to_tex: fn(&str) -> String) -> String {
    let cells: Vec<String> = cells.iter().map(|cell| to_tex(cell)).collect();
    format!("\\raggedright\\hspace{{0pt}}{label} & {} \\\\\n", cells.join(" & "))
}

/// A title with each word on a line of its own.
fn stacked_tex(title: &str) -> String {
    let lines: Vec<String> =
        title.split(' ').map(|word| format!("\\strut {}", tex(word))).collect();
    format!("\\shortstack[r]{{{}}}", lines.join("\\\\[-3pt]"))
}

/// A cell with the value, or with [`NOTHING`].
pub(crate) fn or_nothing(value: Option<impl ToString>) -> String {
    value.map_or(NOTHING.into(), |value| value.to_string())
}

/// A cell such as `1.25`, or with [`NOTHING`].
pub(crate) fn fixed(value: Option<f64>, decimals: usize) -> String {
    or_nothing(value.map(|value| format!("{value:.decimals$}")))
}

/// A cell such as `+1.25`, or with [`NOTHING`].
pub(crate) fn signed(value: Option<f64>, decimals: usize) -> String {
    or_nothing(value.map(|value| format!("{value:+.decimals$}")))
}

/// A cell such as `1.25e-3`, or with [`NOTHING`].
pub(crate) fn scientific(value: Option<f64>, decimals: usize) -> String {
    or_nothing(value.map(|value| format!("{value:.decimals$e}")))
}

/// A value in dB with at most four decimals. An Eb/N0 that follows from another axis has more
/// digits than anyone wants to read.
pub(crate) fn rounded_db(db: f64) -> String {
    let rounded = (db * 1e4).round() / 1e4;
    // Adding zero turns −0 into 0.
    (rounded + 0.0).to_string()
}

/// A user's text, escaped so that Markdown shows it as it is.
pub(crate) fn markdown(text: &str) -> String {
    let characters: Vec<char> = without_controls(text).chars().collect();
    let is_alphanumeric = |index: usize| characters.get(index).is_some_and(|c| c.is_alphanumeric());
    let is_inside_word =
        |index: usize| index > 0 && is_alphanumeric(index - 1) && is_alphanumeric(index + 1);

    let mut escaped = String::new();
    for (index, &c) in characters.iter().enumerate() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '_' if is_inside_word(index) => escaped.push(c),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '~' | '#' => {
                escaped.push('\\');
                escaped.push(c);
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
