//! A figure as data, laid out once and drawn three times: as SVG, PNG and pgfplots.

mod axis;
mod bit_panels;
mod canvas;
mod families;
mod label;
mod layout;
mod parameters;
mod rates;
mod results;
mod series;
mod tex;
mod wiring;
mod wrong_bits;

use pppc_experiment::{Error, FigureOptions};

use self::label::Label;
pub(crate) use self::layout::text_width;
use self::layout::{Layout, Shapes};
pub(crate) use self::parameters::of_parameter;
pub(crate) use self::rates::{Drawn, of_curves};
pub(crate) use self::results::{figure_of, usual_figure_of};
use self::series::Marker;
pub(crate) use self::series::{Line, Series};
pub use self::wiring::wiring_picture;
pub(crate) use self::wrong_bits::wrong_bits;
use crate::csv::File;
use crate::tex::Maths;

pub(crate) struct Figure {
    x_label: Label,
    /// Whether the horizontal axis is an error rate, which may span decades.
    x_is_rate: bool,
    /// One above the other.
    pub(crate) panels: Vec<Panel>,
    options: FigureOptions,
    /// A warning across the top, such as that the run is partial.
    pub(crate) banner: Option<String>,
    pub(crate) maths: Maths,
}

pub(crate) struct Panel {
    label: Label,
    is_logarithmic: bool,
    pub(crate) series: Vec<Series>,
}

impl Figure {
    /// Each panel has a label, and is logarithmic or not.
    fn new(x_label: Label, panels: impl IntoIterator<Item = (Label, bool)>) -> Self {
        let panels = panels
            .into_iter()
            .map(|(label, is_logarithmic)| Panel { label, is_logarithmic, series: Vec::new() })
            .collect();
        Self {
            x_label,
            x_is_rate: false,
            panels,
            options: FigureOptions::default(),
            banner: None,
            maths: Maths::default(),
        }
    }

    /// Keeps the main series and the published ones, and marks the main as one side of a comparison.
    pub(crate) fn marked(mut self, letter: &str, line: Line) -> Self {
        let all = &mut self.panels[0].series;
        all.retain(|series| matches!(series.line, Line::Solid | Line::Faint));
        for series in all.iter_mut().filter(|series| series.line == Line::Solid) {
            (series.label, series.line) =
                (series.label.as_ref().map(|label| format!("{letter}: {label}")), line);
        }
        self
    }

    pub(crate) fn joined(mut self, mut other: Self) -> Self {
        self.panels[0].series.append(&mut other.panels[0].series);
        self
    }

    /// Whether it has no data but for its bounds.
    pub(crate) fn is_empty(&self) -> bool {
        let mut all = self.panels.iter().flat_map(|panel| &panel.series);
        !all.any(|series| !series.is_backdrop && series.has_data())
    }

    /// A sentence on why no curve shows, if none does.
    pub(crate) fn why_blank(&self) -> Option<&'static str> {
        if self.is_empty() {
            return Some("The figure is empty, since no curve has a point to draw on its axes");
        }
        let layout = Layout::new(self);
        let shows = |shapes: &Shapes| !shapes.series.is_backdrop && shapes.is_visible();
        let is_blank = !layout.panels.iter().flat_map(|panel| &panel.shapes).any(shows);
        is_blank
            .then_some("The figure is empty, since all points lie outside `x_range` and `y_range`")
    }

    /// A sentence about the bounds that were asked for, but lie outside the axes.
    pub(crate) fn bounds_outside(&self) -> Option<String> {
        let layout = Layout::new(self);
        let all = || {
            layout
                .panels
                .iter()
                .flat_map(|panel| &panel.shapes)
                .filter(|shapes| shapes.series.is_backdrop)
        };
        let is_hidden = |label: &&str| {
            all()
                .all(|shapes| shapes.series.label.as_deref() != Some(label) || !shapes.is_visible())
        };
        let with_data = all().filter(|shapes| shapes.series.has_data());
        let hidden: std::collections::BTreeSet<&str> = with_data
            .filter_map(|shapes| shapes.series.label.as_deref())
            .filter(is_hidden)
            .collect();
        (!hidden.is_empty()).then(|| {
            format!(
                "Outside the figure's axes, which `x_range` and `y_range` can widen: {}",
                Vec::from_iter(hidden).join("; ")
            )
        })
    }

    /// `figure.svg`, `figure.png` and `figure.tex`.
    pub(crate) fn files(mut self) -> Result<[File; 3], Error> {
        if let Some(label) = &self.options.x_label {
            self.x_label = Label::given(label);
        }
        for (panel, label) in self.panels.iter_mut().zip(&self.options.y_label) {
            panel.label = Label::given(label);
        }
        for Panel { series, .. } in &mut self.panels {
            for (number, mark) in self.options.marks.iter().enumerate() {
                let key = Series::key(
                    &mark.label,
                    [Line::DashDotted, Line::LongDashed, Line::Dotted][number % 3],
                    None,
                );
                series.push(Series { vertical: Some((mark.x, 1.0)), is_key: false, ..key });
            }
            if series.iter().any(|series| series.line == Line::Faint && series.has_data()) {
                series.push(Series::key("published", Line::Faint, None));
            }
            if series.iter().any(|series| !series.upper_bounds.is_empty()) {
                series.push(Series::key(
                    "no errors: upper bound",
                    Line::Absent,
                    Some(Marker::UpperBound),
                ));
            }
        }
        let layout = Layout::new(&self);
        let failure = |error| Error::Failure(format!("cannot draw the figure: {error}"));
        Ok([
            ("figure.svg", canvas::svg(&layout).map_err(failure)?.into()),
            ("figure.png", canvas::png(&layout).map_err(failure)?),
            ("figure.tex", tex::pgfplots(&layout).into()),
        ])
    }
}
