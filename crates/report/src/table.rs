//! Tables of text, as Markdown or LaTeX. Every cell is escaped, so labels stay text.

use pppc_formats::internal::without_controls;

use crate::figure::text_width;
use crate::tex::{Maths, tex};

/// One column of a journal's two, 8.8 cm, and the room on each side of a cell. Both are in points.
const WIDTH: f64 = 250.0;
const PADDING: f64 = 2.5;

/// What a cell holds when there is nothing to say.
pub(crate) const NOTHING: &str = "–";

pub(crate) struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(header: &[&str]) -> Self {
        Self { header: header.iter().map(|&name| name.into()).collect(), rows: Vec::new() }
    }

    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// The table without those of these columns that say nothing.
    pub(crate) fn without_unused(mut self, optional: &[&str]) -> Self {
        for column in (0..self.header.len()).rev() {
            if optional.contains(&self.header[column].as_str())
                && self.rows.iter().all(|row| row[column] == NOTHING)
            {
                self.rows
                    .iter_mut()
                    .chain([&mut self.header])
                    .for_each(|row| _ = row.remove(column));
            }
        }
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// A section of a Markdown document, with columns padded to read well in a terminal too.
    /// Nothing if the table has no rows.
    pub(crate) fn section(&self, heading: &str, note: &str) -> String {
        if self.is_empty() {
            return String::new();
        }
        let escape = |row: &Vec<String>| row.iter().map(|cell| markdown(cell)).collect::<Vec<_>>();
        let mut lines: Vec<Vec<String>> =
            [self.header.clone()].into_iter().chain(self.rows.iter().map(escape)).collect();
        let width = |column: usize| {
            lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0).clamp(3, 60)
        };
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
        let mut text =
            format!("\n## {heading}\n\n{note}{}", if note.is_empty() { "" } else { "\n\n" });
        for line in lines {
            text.extend(line.iter().zip(&widths).map(|(cell, &width)| format!("| {cell:width$} ")));
            text.push_str("|\n");
        }
        text
    }

    /// A `tabular` that fits [`WIDTH`] and needs no package. Titles break at their spaces, and the first
    /// column takes what room is left. The `note` is TeX already, and stands below.
    pub(crate) fn to_tex(&self, maths: &Maths, note: &str) -> String {
        let width = |column: usize, size: f64| {
            let texts = self.header[column]
                .split(' ')
                .chain(self.rows.iter().map(|row| row[column].as_str()));
            texts.map(|text| text_width(text, size)).fold(0.0, f64::max)
        };
        let others = |size: f64| {
            (1..self.header.len()).map(|column| width(column, size) + 2.0 * PADDING).sum::<f64>()
        };
        let size = [8.0, 7.0, 6.0]
            .into_iter()
            .find(|&size| others(size) + width(0, size).min(55.0) <= WIDTH)
            .unwrap_or(5.0);
        let first = width(0, size).min(WIDTH - others(size)).max(20.0);
        let stacked = |title: &String| {
            format!(
                "\\shortstack[r]{{{}}}",
                Vec::from_iter(title.split(' ').map(|word| format!("\\strut {}", tex(word))))
                    .join("\\\\[-3pt]")
            )
        };
        let line = |label: String, cells: Vec<String>| {
            format!("\\raggedright\\hspace{{0pt}}{label} & {} \\\\\n", cells.join(" & "))
        };
        let mut text = format!(
            "{{\\fontsize{{{size}}}{{{}}}\\selectfont\\setlength{{\\tabcolsep}}{{{PADDING}pt}}%\n\\sbox0{{\\begin{{tabular}}{{@{{}}p{{{first:.0}pt}}{}@{{}}}}\n\\hline\n{}\\hline\n",
            size + 2.0,
            "r".repeat(self.header.len().max(2) - 1),
            line(tex(&self.header[0]), self.header[1..].iter().map(stacked).collect()),
        );
        text.extend(
            self.rows.iter().map(|row| {
                line(maths.tex(&row[0]), row[1..].iter().map(|cell| tex(cell)).collect())
            }),
        );
        text += "\\hline\n";
        if !note.is_empty() {
            let (columns, room) = (self.header.len().max(2), first + 0.85 * others(size));
            text += &format!(
                "\\multicolumn{{{columns}}}{{@{{}}l@{{}}}}{{\\parbox[t]{{{room:.0}pt}}{{\\raggedright {note}}}}}\n"
            );
        }
        // The widths above are estimates, so TeX shrinks what its own font still makes too wide.
        text + &format!(
            "\\end{{tabular}}}}%\n\\ifdim\\wd0>{WIDTH}pt\\ifdefined\\resizebox\\sbox0{{\\resizebox{{{WIDTH}pt}}{{!}}{{\\usebox0}}}}\\fi\\fi\\usebox0}}%\n"
        )
    }
}

pub(crate) fn or_nothing(value: Option<impl ToString>) -> String {
    value.map_or(NOTHING.into(), |value| value.to_string())
}

pub(crate) fn markdown(text: &str) -> String {
    let characters: Vec<char> = without_controls(text).chars().collect();
    let is_inside_word = |index: usize| {
        index > 0
            && [index - 1, index + 1]
                .iter()
                .all(|&i| characters.get(i).is_some_and(|c| c.is_alphanumeric()))
    };
    let escape = |(index, &c): (usize, &char)| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        '_' if is_inside_word(index) => "_".into(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '~' | '#' => format!("\\{c}"),
        _ => c.to_string(),
    };
    characters.iter().enumerate().map(escape).collect()
}
