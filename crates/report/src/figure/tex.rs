//! The figure as pgfplots source.

use pppc_experiment::Legend;

use super::axis::Scale;
use super::layout::{COLUMN_GAP, Layout, PADDING, PANEL_GAP, PanelLayout, SAMPLE, Shapes};
use super::series::{Line, Marker, Point, Series, Shape};
use crate::tex::tex;

/// With pgfplots loaded, the file is a picture to `\input`. Without, it is a whole document.
const OPENING: &str = r"% \input this file where pgfplots is loaded, or run pdflatex on it alone.
\ifdefined\pgfplotsset
  \def\pppcend{}
\else
  \documentclass{article}
  \usepackage[margin=2cm]{geometry}
  \usepackage{pgfplots}
  \pgfplotsset{compat=1.16}
  \pagestyle{empty}
  \def\pppcend{\end{document}}
  \begin{document}
\fi
\begin{tikzpicture}
";

fn font(size: f64) -> String {
    format!("font=\\fontsize{{{size}}}{{{}}}\\selectfont", size + 1.0)
}

pub(super) fn pgfplots(layout: &Layout) -> String {
    let (mut text, last) = (String::from(OPENING), layout.panels.len() - 1);
    for (index, panel) in layout.panels.iter().enumerate() {
        let has_legend = index == if layout.legend.place == Legend::Below { last } else { 0 };
        let options = [
            format!(
                "scale only axis, width={:.1}pt, height={:.1}pt, at={{(0pt,{:.1}pt)}}, clip=false",
                layout.plot.0,
                layout.plot.1,
                (last - index) as f64 * (layout.plot.1 + PANEL_GAP)
            ),
            "grid=both, major grid style={black!22}, minor grid style={black!8}, tick style={draw=none}".into(),
            format!("tick label style={{{}}}, label style={{{}}}", font(layout.small), font(layout.large)),
            axis('x', &layout.x, (index == last).then_some(&layout.figure.x_label.tex)),
            axis('y', &panel.y, Some(&panel.label.tex)),
            match layout.figure.banner.as_deref().filter(|_| index == 0) {
                Some(banner) => format!("title={{{}}}, title style={{red, {}}}", tex(banner), font(layout.small)),
                None => String::new(),
            },
            if has_legend { legend_options(layout) } else { String::new() },
        ];
        text += "\\begin{axis}[\n";
        text.extend(
            options.iter().filter(|line| !line.is_empty()).map(|line| format!("  {line},\n")),
        );
        text += "]\n";
        text.extend(panel.shapes.iter().map(|shapes| plots(shapes, &layout.x, panel)));
        for (series, ..) in layout.legend.entries.iter().filter(|_| has_legend) {
            let (image, label) = (
                style(series, series.line, series.marker),
                layout.figure.maths.tex(series.label.as_deref().unwrap_or("")),
            );
            text += &format!("\\addlegendimage{{{image}}}\n\\addlegendentry{{{{{label}}}}}\n");
        }
        text += "\\end{axis}\n";
    }
    text + "\\end{tikzpicture}%\n\\pppcend\n"
}

/// Ticks are listed, since pgfplots would choose others and round their labels to two decimals.
/// Without a `label`, they have no text.
fn axis(letter: char, scale: &Scale, label: Option<&str>) -> String {
    let values = |is_major: bool| {
        let ticks = scale.ticks.iter().filter(|tick| tick.1.is_some() == is_major);
        ticks.map(|tick| number(tick.0)).collect::<Vec<_>>().join(",")
    };
    let texts: Vec<_> =
        scale.ticks.iter().flat_map(|tick| &tick.1).map(|tick| format!("${}$", tick.tex)).collect();
    let texts = if label.is_some() { format!("{{{}}}", texts.join(",")) } else { "\\empty".into() };
    let minor = Some(values(false))
        .filter(|all| !all.is_empty())
        .map_or(String::new(), |all| format!(",\n  minor {letter}tick={{{all}}}"));
    format!(
        "{letter}mode={}, {letter}min={}, {letter}max={}, scaled {letter} ticks=false,\n  \
         {letter}label={{{}}}, {letter}label near ticks, {letter}label shift=-3pt,\n  {letter}tick={{{}}},\n  {letter}ticklabels={texts}{minor}",
        if scale.is_logarithmic { "log" } else { "normal" },
        number(scale.low),
        number(scale.high),
        label.unwrap_or(""),
        values(true),
    )
}

/// To seven digits, as short as that goes.
fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if rounded.abs() < 1e-3 && rounded != 0.0 {
        format!("{rounded:e}")
    } else {
        (rounded + 0.0).to_string()
    }
}

fn legend_options(layout: &Layout) -> String {
    let legend = &layout.legend;
    let place = match legend.place {
        Legend::SouthWest => "legend pos=south west".into(),
        Legend::NorthEast => "legend pos=north east".into(),
        Legend::SouthEast => "legend pos=south east".into(),
        Legend::NorthWest => "legend pos=north west".into(),
        _ => format!(
            "legend columns={}, legend style={{draw=none, anchor=north, at={{({:.3},0)}}, yshift=-{:.0}pt,\n    \
             /tikz/every even column/.append style={{column sep={COLUMN_GAP}pt}}}}",
            legend.columns,
            (legend.corner.0 + legend.size.0 / 2.0 - layout.origin.0) / layout.plot.0,
            1.3 * (layout.small + layout.large) + 7.0
        ),
    };
    let is_wrapped = legend.entries.iter().any(|entry| entry.1.len() > 1);
    let width = if is_wrapped {
        format!(", align=left, text width={:.0}pt", legend.entry_width - SAMPLE - 2.0 * PADDING)
    } else {
        String::new()
    };
    format!(
        "legend cell align=left, legend style={{{}, draw=black!40, inner sep=2pt, nodes={{inner sep=1.2pt{width}}}}},\n  {place}",
        font(layout.small)
    )
}

fn plots(
    Shapes { series, lines, bars, markers }: &Shapes,
    x: &Scale,
    panel: &PanelLayout,
) -> String {
    let mut text = String::new();
    let mut plot = |options: String, points: &[Point]| {
        let coordinate = |&(across, up): &Point| {
            format!("({},{})", number(x.value(across)), number(panel.y.value(up)))
        };
        if !points.is_empty() {
            let coordinates: Vec<_> = points.iter().map(coordinate).collect();
            text += &format!(
                "\\addplot[{options}, forget plot] coordinates {{{}}};\n",
                coordinates.join(" ")
            );
        }
    };
    lines.iter().for_each(|line| plot(style(series, series.line, None), line));
    for bar in bars {
        let caps: Vec<_> =
            (1..).zip(bar).filter(|(_, end)| end.1).map(|(number, _)| number.to_string()).collect();
        let marks = if caps.is_empty() {
            "none".into()
        } else {
            format!("-, mark size=1.6pt, mark indices={{{}}}", caps.join(","))
        };
        plot(format!("{}, line width=0.5pt, mark={marks}", colour(series)), &bar.map(|end| end.0));
    }
    for alike in markers.chunk_by(|a, b| a.0 == b.0) {
        plot(
            style(series, Line::Absent, Some(alike[0].0)),
            &alike.iter().map(|marker| marker.1).collect::<Vec<_>>(),
        );
    }
    text
}

fn colour(series: &Series) -> String {
    let [red, green, blue] = series.shade();
    format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}")
}

fn style(series: &Series, line: Line, marker: Option<Marker>) -> String {
    let pattern: Vec<_> =
        line.dashes().chunks(2).map(|pair| format!("on {}pt off {}pt", pair[0], pair[1])).collect();
    let line = match line {
        Line::Absent => "only marks".into(),
        _ if pattern.is_empty() => format!("line width={}pt", line.width()),
        _ => format!("line width={}pt, dash pattern={}", line.width(), pattern.join(" ")),
    };
    let mark = |shape, options: &str| {
        let (name, size, turn) = match shape {
            Shape::Circle => ("*", 1.8, 0),
            Shape::Square => ("square*", 1.6, 0),
            Shape::Triangle => ("triangle*", 2.5, 0),
            Shape::Diamond => ("square*", 1.7, 45),
            Shape::Nabla => ("triangle*", 2.5, 180),
            Shape::Pentagon => ("pentagon*", 2.1, 0),
        };
        format!(
            "{name}, mark size={size}pt, mark options={{solid, line width=0.6pt, rotate={turn}{options}}}"
        )
    };
    let marker = match marker {
        None => "none".into(),
        Some(Marker::Filled(shape)) => mark(shape, ""),
        Some(Marker::Open(shape)) => mark(shape, ", fill=white"),
        Some(Marker::Ring) => mark(Shape::Circle, ", fill=white, scale=1.5"),
        Some(Marker::UpperBound) => {
            "text, text mark as node, text mark={\\scriptsize$\\overline{\\downarrow}$}, text mark style={anchor=north, inner sep=0pt}".into()
        }
    };
    format!("{}, {line}, mark={marker}", colour(series))
}
