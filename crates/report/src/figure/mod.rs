//! A figure as data, drawn three times: as SVG, PNG and pgfplots.

mod axis;
mod draw;
mod panels;
mod results;
mod tex;

use pppc_analysis::clopper_pearson;
use pppc_experiment::Error;

use self::axis::Axis;
pub(crate) use self::panels::wrong_bits;
pub(crate) use self::results::figure_of;
use crate::RateCurve;
use crate::files::File;

/// Okabe and Ito's colours, which readers with any colour vision can tell apart.
const COLOURS: [[u8; 3]; 7] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [40, 40, 40],
];
const GREY: [u8; 3] = [110, 110, 110];

pub(crate) struct Figure {
    x_label: Label,
    y_label: Label,
    is_logarithmic: bool,
    /// A warning across the top, such as that the run is partial.
    pub(crate) banner: Option<String>,
    pub(crate) series: Vec<Series>,
}

#[derive(Clone, Copy)]
struct Label {
    plain: &'static str,
    tex: &'static str,
}

#[derive(Default)]
pub(crate) struct Series {
    /// The text in the legend, if it is listed there.
    label: Option<String>,
    colour: [u8; 3],
    line: Line,
    marker: Option<Marker>,
    points: Vec<(f64, f64)>,
    /// x with the ends of an interval.
    intervals: Vec<(f64, f64, f64)>,
    upper_bounds: Vec<(f64, f64)>,
    /// Where a vertical line rises from the foot of the plot.
    vertical: Option<f64>,
    /// Whether the vertical axis is chosen without it.
    is_backdrop: bool,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) enum Line {
    #[default]
    Solid,
    Dashed,
    Dotted,
    /// Wide and pale, behind all others: published data.
    Faint,
    Absent,
}

#[derive(Clone, Copy, PartialEq)]
enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Hollow,
    UpperBound,
}

impl Series {
    /// An empty series in the style with this number.
    fn styled(style: usize, label: Option<String>, line: Line) -> Self {
        let marker = [Marker::Circle, Marker::Square, Marker::Triangle, Marker::Diamond][style % 4];
        Self {
            label,
            colour: COLOURS[style % COLOURS.len()],
            line,
            marker: (line != Line::Faint).then_some(marker),
            ..Self::default()
        }
    }

    /// An entry of the legend that explains a style.
    fn key(label: &str, line: Line, marker: Option<Marker>) -> Self {
        Self { label: Some(label.into()), colour: GREY, line, marker, ..Self::default() }
    }

    /// The same, moved to the right.
    fn shifted(mut self, by: f64) -> Self {
        let xs = self.points.iter_mut().chain(&mut self.upper_bounds).map(|point| &mut point.0);
        xs.chain(self.intervals.iter_mut().map(|interval| &mut interval.0))
            .chain(&mut self.vertical)
            .for_each(|x| *x += by);
        self
    }

    /// The colour as it is drawn.
    fn shade(&self) -> [u8; 3] {
        self.colour.map(|part| if self.line == Line::Faint { 255 - (255 - part) / 4 } else { part })
    }

    pub(crate) fn rates(
        curve: &RateCurve,
        style: usize,
        label: Option<String>,
        line: Line,
    ) -> Self {
        let mut series = Self::styled(style, label, line);
        for point in &curve.points {
            let interval = point
                .counts
                .filter(|_| line != Line::Faint)
                .map(|(errors, frames)| clopper_pearson(errors, frames));
            if point.cer > 0.0 {
                series.points.push((point.ebn0_db, point.cer));
                series.intervals.extend(interval.map(|(low, high)| (point.ebn0_db, low, high)));
            } else {
                series.upper_bounds.extend(interval.map(|(_, high)| (point.ebn0_db, high)));
            }
        }
        series
    }
}

impl Figure {
    pub(crate) fn of_rates() -> Self {
        let x_label = Label { plain: "Eb/N0 in dB", tex: "$E_\\mathrm{b}/N_0$ in dB" };
        Self::new(x_label, Label { plain: "Codeword error rate", tex: "Codeword error rate" }, true)
    }

    fn new(x_label: Label, y_label: Label, is_logarithmic: bool) -> Self {
        Self { x_label, y_label, is_logarithmic, banner: None, series: Vec::new() }
    }

    /// Keeps the main series and the published ones, and marks the main as one side of a comparison.
    pub(crate) fn marked(mut self, letter: &str, line: Line) -> Self {
        self.series.retain(|series| matches!(series.line, Line::Solid | Line::Faint));
        for series in self.series.iter_mut().filter(|series| series.line == Line::Solid) {
            (series.label, series.line) =
                (series.label.as_ref().map(|label| format!("{letter}: {label}")), line);
        }
        self
    }

    pub(crate) fn joined(mut self, other: Self) -> Self {
        self.series.extend(other.series);
        self
    }

    /// `figure.svg`, `figure.png` and `figure.tex`.
    pub(crate) fn files(mut self) -> Result<[File; 3], Error> {
        if self.series.iter().any(|series| !series.upper_bounds.is_empty()) {
            self.series.push(Series::key(
                "no errors: upper bound",
                Line::Absent,
                Some(Marker::UpperBound),
            ));
        }
        let axes = self.axes();
        draw::warn_of_losses(&self);
        let failure = |error| Error::Failure(format!("cannot draw the figure: {error}"));
        Ok([
            ("figure.svg", draw::svg(&self, &axes).map_err(failure)?.into()),
            ("figure.png", draw::png(&self, &axes).map_err(failure)?),
            ("figure.tex", tex::pgfplots(&self, &axes).into()),
        ])
    }

    fn axes(&self) -> [Axis; 2] {
        let points = || {
            self.series.iter().flat_map(|series| series.points.iter().chain(&series.upper_bounds))
        };
        let xs = points()
            .map(|point| point.0)
            .chain(self.series.iter().filter_map(|series| series.vertical));
        let shown = self.series.iter().filter(|series| !series.is_backdrop);
        let ys = shown
            .flat_map(|series| series.points.iter().chain(&series.upper_bounds))
            .map(|point| point.1);
        [
            Axis::linear(xs),
            if self.is_logarithmic { Axis::logarithmic(ys) } else { Axis::linear(ys) },
        ]
    }

    /// The series in the order of drawing.
    fn back_to_front(&self) -> impl Iterator<Item = &Series> {
        let faint = |is_faint| {
            self.series.iter().filter(move |series| (series.line == Line::Faint) == is_faint)
        };
        faint(true).chain(faint(false))
    }
}
