//! The figure as pgfplots source.

use super::{Axis, Figure, Line, Marker, Series};
use crate::tex::tex;

/// With pgfplots loaded, the file is a picture to `\input`. Without, it is a whole document.
const OPENING: &str = r"% \input this file where pgfplots is loaded, or run pdflatex on it alone.
\ifdefined\pgfplotsset
  \def\pppcend{}
\else
  \documentclass{article}
  \usepackage[landscape, margin=2cm]{geometry}
  \usepackage{pgfplots}
  \pgfplotsset{compat=1.16}
  \pagestyle{empty}
  \def\pppcend{\end{document}}
  \begin{document}
\fi
\begin{tikzpicture}
";

pub(super) fn pgfplots(figure: &Figure, [x, y]: &[Axis; 2]) -> String {
    let mut text = format!(
        "{OPENING}\\begin{{axis}}[\n  width=11cm, height=8.5cm, grid=both, minor grid style={{black!6}}, ymode={},\n  \
         xmin={:.6}, xmax={:.6}, ymin={:e}, ymax={:e},\n  xlabel={{{}}}, ylabel={{{}}}, title={{{}}},\n  \
         legend pos=outer north east, legend cell align=left, legend style={{font=\\footnotesize}},\n{}{}]\n",
        if figure.is_logarithmic { "log" } else { "normal" },
        x.low,
        x.high,
        y.low,
        y.high,
        figure.x_label.tex,
        figure.y_label.tex,
        tex(figure.banner.as_deref().unwrap_or("")),
        ticks('x', x),
        if figure.is_logarithmic { String::new() } else { ticks('y', y) },
    );
    let mut plot = |options: String, points: &[(f64, f64)]| {
        if !points.is_empty() {
            let coordinates: Vec<String> =
                points.iter().map(|(x, y)| format!("({x},{y:.6e})")).collect();
            text += &format!(
                "\\addplot[{options}, forget plot] coordinates {{{}}};\n",
                coordinates.join(" ")
            );
        }
    };
    for series in figure.back_to_front() {
        plot(style(series, series.line, series.marker), &series.points);
        plot(style(series, Line::Absent, Some(Marker::UpperBound)), &series.upper_bounds);
        for &(at, low, high) in &series.intervals {
            plot(format!("{}, mark=-", colour(series)), &[(at, low.max(y.low)), (at, high)]);
        }
        if let Some(at) = series.vertical {
            plot(style(series, series.line, None), &[(at, y.low), (at, y.top_of_verticals())]);
        }
    }
    for series in &figure.series {
        if let Some(label) = &series.label {
            text += &format!(
                "\\addlegendimage{{{}}}\n\\addlegendentry{{{{{}}}}}\n",
                style(series, series.line, series.marker),
                tex(label)
            );
        }
    }
    text + "\\end{axis}\n\\end{tikzpicture}\n\\pppcend\n"
}

/// The ticks of a linear axis. Left to itself, pgfplots rounds their labels to two decimals.
fn ticks(letter: char, axis: &Axis) -> String {
    let labels: Vec<&str> = axis.ticks.iter().filter_map(|(_, text)| text.as_deref()).collect();
    let size = if labels.iter().map(|label| label.len()).sum::<usize>() > 40 {
        "scriptsize"
    } else {
        "normalsize"
    };
    format!(
        "  {letter}tick={{{}}}, {letter}ticklabels={{${}$}},\n  scaled {letter} ticks=false, {letter}ticklabel style={{font=\\{size}}},\n",
        labels.join(","),
        labels.join("$,$"),
    )
}

fn colour(series: &Series) -> String {
    let [red, green, blue] = series.shade();
    format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn style(series: &Series, line: Line, marker: Option<Marker>) -> String {
    let line = match line {
        Line::Solid => "thick",
        Line::Dashed => "thick, dashed",
        Line::Dotted => "thick, densely dotted",
        Line::Faint => "line width=3pt",
        Line::Absent => "only marks",
    };
    let marker = match marker {
        None => "none",
        Some(Marker::Circle) => "*",
        Some(Marker::Square) => "square*",
        Some(Marker::Triangle) => "triangle*",
        Some(Marker::Diamond) => "diamond*",
        Some(Marker::Hollow) => "*, mark options={fill=white}, mark size=2.5pt",
        Some(Marker::UpperBound) => {
            "text, text mark as node, text mark={$\\overline{\\downarrow}$}, text mark style={anchor=north, inner sep=0pt}"
        }
    };
    format!("{}, {line}, mark size=1.5pt, mark options={{solid}}, mark={marker}", colour(series))
}
