//! A figure as data, laid out once and drawn three times: as SVG, PNG and pgfplots.
//!
//! `results` and the modules that it calls turn results into a [`Figure`]. `layout` decides where
//! its parts stand, and `canvas` and `tex` draw them. `wiring` and `wrong_bits` are pictures of
//! bits, which have no axes.

mod axis;
mod backend;
mod bit_panels;
mod canvas;
mod factors;
pub(crate) mod families;
mod geometry;
mod label;
mod layout;
mod legend;
mod page;
mod panel_layout;
pub(crate) mod parameters;
pub(crate) mod rates;
pub(crate) mod results;
pub(crate) mod series;
pub(crate) mod subject;
mod tex;
mod thresholds;
pub(crate) mod wiring;
pub(crate) mod wrong_bits;

use std::collections::BTreeSet;

use pppc_experiment::{Axis, Error, FigureMark, FigureOptions, Metric};

use self::label::Label;
use self::layout::Layout;
use self::series::{Line, Marker, Series, Vertical};
use crate::files::File;
use crate::tex::MathLabels;

/// The lines that the user's vertical marks take in turn.
const MARK_LINES: [Line; 3] = [Line::DashDotted, Line::LongDashed, Line::Dotted];

pub(crate) struct Figure {
    x_label: Label,
    x_spacing: Spacing,
    /// The panels stand one above the other, and share the horizontal axis.
    panels: Vec<Panel>,
    options: FigureOptions,
    /// A warning across the top, such as that the run is partial.
    pub(crate) banner: Option<String>,
    pub(crate) math_labels: MathLabels,
}

/// How the values lie on the horizontal axis.
#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Linear,
    /// That of an error rate is logarithmic only if it spans more than a decade.
    OfRate,
    Logarithmic,
}

struct Panel {
    y_label: Label,
    is_logarithmic: bool,
    series: Vec<Series>,
}

impl Panel {
    fn linear(y_label: Label) -> Self {
        Self { y_label, is_logarithmic: false, series: Vec::new() }
    }

    fn logarithmic(y_label: Label) -> Self {
        Self { y_label, is_logarithmic: true, series: Vec::new() }
    }

    /// The series that the axes are chosen to hold.
    fn foreground(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| !series.is_backdrop)
    }

    fn add_marks(&mut self, marks: &[FigureMark]) {
        for (mark, &line) in marks.iter().zip(MARK_LINES.iter().cycle()) {
            self.series.push(Series {
                vertical: Some(Vertical { x: mark.x, height: 1.0 }),
                is_key: false,
                ..Series::key(&mark.label, line, None)
            });
        }
    }

    /// Adds entries to the legend for the pale lines and the arrows, if the panel has any.
    fn add_keys(&mut self) {
        if self.series.iter().any(|series| series.line == Line::Faint && series.has_data()) {
            self.series.push(Series::key("published", Line::Faint, None));
        }
        if self.series.iter().any(|series| !series.upper_bounds.is_empty()) {
            let label = "no errors: upper bound";
            self.series.push(Series::key(label, Line::Absent, Some(Marker::UpperBound)));
        }
    }
}

impl Figure {
    fn new(x_label: Label, panels: Vec<Panel>) -> Self {
        Self {
            x_label,
            x_spacing: Spacing::Linear,
            panels,
            options: FigureOptions::default(),
            banner: None,
            math_labels: MathLabels::default(),
        }
    }

    /// An empty figure with a panel for each of these error rates.
    pub(crate) fn of_rates(axis: Axis, metrics: &[Metric]) -> Self {
        let panels = metrics.iter().map(|&metric| Panel::logarithmic(Label::of_metric(metric)));
        let figure = Self::new(Label::of_axis(axis), panels.collect());
        let x_spacing = if axis == Axis::ChannelBer { Spacing::OfRate } else { Spacing::Linear };
        Self { x_spacing, ..figure }
    }

    /// Adds a series to the first panel.
    pub(crate) fn push(&mut self, series: Series) {
        self.panels[0].series.push(series);
    }

    /// The figure as one side of a comparison. It keeps only its solid series, which get the side's
    /// letter and line, and the published series behind them.
    pub(crate) fn into_side(mut self, letter: &str, line: Line) -> Self {
        let all_series = &mut self.panels[0].series;
        all_series.retain(|series| matches!(series.line, Line::Solid | Line::Faint));

        for series in all_series.iter_mut().filter(|series| series.line == Line::Solid) {
            series.line = line;
            if let Some(label) = &mut series.label {
                *label = format!("{letter}: {label}");
            }
        }
        self
    }

    /// Adds the series in the first panel of another figure.
    pub(crate) fn joined(mut self, mut other: Self) -> Self {
        self.panels[0].series.append(&mut other.panels[0].series);
        self
    }

    /// Whether it has no data except for its bounds.
    pub(crate) fn is_empty(&self) -> bool {
        !self.panels.iter().flat_map(Panel::foreground).any(Series::has_data)
    }

    /// A sentence on why no curve shows, if none does.
    pub(crate) fn why_blank(&self) -> Option<&'static str> {
        if self.is_empty() {
            return Some("The figure is empty, since no curve has a point to draw on its axes");
        }

        let layout = Layout::new(self);
        if layout.shapes().any(|shapes| !shapes.series.is_backdrop && shapes.is_visible()) {
            return None;
        }
        Some("The figure is empty, since all points lie outside `x_range` and `y_range`")
    }

    /// A sentence about the bounds that were asked for, but lie outside the axes of every panel.
    pub(crate) fn bounds_outside(&self) -> Option<String> {
        let layout = Layout::new(self);
        let mut with_data = BTreeSet::new();
        let mut visible = BTreeSet::new();
        for shapes in layout.shapes().filter(|shapes| shapes.series.is_backdrop) {
            let Some(label) = shapes.series.label.as_deref() else { continue };
            if shapes.series.has_data() {
                with_data.insert(label);
            }
            if shapes.is_visible() {
                visible.insert(label);
            }
        }

        let hidden: Vec<&str> = with_data.difference(&visible).copied().collect();
        if hidden.is_empty() {
            return None;
        }
        let labels = hidden.join("; ");
        Some(format!(
            "Outside the figure's axes, which `x_range` and `y_range` can widen: {labels}"
        ))
    }

    /// `figure.svg`, `figure.png` and `figure.tex`, in this order.
    pub(crate) fn files(mut self) -> Result<[File; 3], Error> {
        self.use_given_labels();
        for panel in &mut self.panels {
            panel.add_marks(&self.options.marks);
            panel.add_keys();
        }

        let layout = Layout::new(&self);
        let failure = |error| Error::Failure(format!("cannot draw the figure: {error}"));
        Ok([
            File::new("figure.svg", canvas::svg(&layout).map_err(failure)?),
            File::new("figure.png", canvas::png(&layout).map_err(failure)?),
            File::new("figure.tex", tex::pgfplots(&layout)),
        ])
    }

    /// Replaces the labels of the axes by those that the user has given.
    fn use_given_labels(&mut self) {
        if let Some(label) = &self.options.x_label {
            self.x_label = Label::given(label);
        }
        for (panel, label) in self.panels.iter_mut().zip(&self.options.y_label) {
            panel.y_label = Label::given(label);
        }
    }
}
