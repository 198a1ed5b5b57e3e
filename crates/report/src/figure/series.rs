//! One curve of a figure, and the styles that tell curves apart.

use pppc_experiment::internal::{LineName, MarkerName, Style};

use crate::RateCurve;

pub(super) type Point = (f64, f64);

/// The named colours that curves take in turn. Yellow is too pale, and grey is for keys.
const AUTOMATIC_COLOURS: usize = 7;
const GREY: [u8; 3] = [110, 110, 110];
const SHAPES: [Shape; 6] =
    [Shape::Circle, Shape::Square, Shape::Triangle, Shape::Diamond, Shape::Nabla, Shape::Pentagon];
/// Each shape is filled or open, and after those the lines change, so no two styles need colour.
const LINES: [Line; 3] = [Line::Solid, Line::DashDotted, Line::LongDashed];
pub(super) const STYLES: usize = 2 * SHAPES.len() * LINES.len();

#[derive(Default, Clone)]
pub(crate) struct Series {
    /// The text in the legend, if it is listed there.
    pub(super) label: Option<String>,
    pub(super) colour: [u8; 3],
    pub(super) line: Line,
    pub(super) marker: Option<Marker>,
    pub(super) points: Vec<Point>,
    /// x with the ends of an interval.
    pub(super) intervals: Vec<(f64, f64, f64)>,
    pub(super) upper_bounds: Vec<Point>,
    /// Where a vertical line rises from the foot of the plot, and to which part of its height.
    pub(super) vertical: Option<Point>,
    /// Whether the axes are chosen without it.
    pub(super) is_backdrop: bool,
    /// Whether it only explains a style in the legend.
    pub(super) is_key: bool,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) enum Line {
    #[default]
    Solid,
    Dashed,
    Dotted,
    DashDotted,
    LongDashed,
    ShortDashed,
    DashDotDotted,
    /// Wide and pale, behind all others: published data beside our curve of the same name.
    Faint,
    Absent,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Circle,
    Square,
    Triangle,
    Diamond,
    Nabla,
    Pentagon,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Marker {
    Filled(Shape),
    Open(Shape),
    /// A large open circle, over another marker.
    Ring,
    UpperBound,
}

impl Marker {
    fn named(name: MarkerName) -> Option<Self> {
        Some(match name {
            MarkerName::Circle => Self::Filled(Shape::Circle),
            MarkerName::Square => Self::Filled(Shape::Square),
            MarkerName::Triangle => Self::Filled(Shape::Triangle),
            MarkerName::Diamond => Self::Filled(Shape::Diamond),
            MarkerName::DownTriangle => Self::Filled(Shape::Nabla),
            MarkerName::Pentagon => Self::Filled(Shape::Pentagon),
            MarkerName::OpenCircle => Self::Open(Shape::Circle),
            MarkerName::OpenSquare => Self::Open(Shape::Square),
            MarkerName::OpenTriangle => Self::Open(Shape::Triangle),
            MarkerName::OpenDiamond => Self::Open(Shape::Diamond),
            MarkerName::OpenDownTriangle => Self::Open(Shape::Nabla),
            MarkerName::OpenPentagon => Self::Open(Shape::Pentagon),
            MarkerName::None => return None,
        })
    }
}

impl Line {
    fn named(name: LineName) -> Self {
        match name {
            LineName::Solid => Self::Solid,
            LineName::Dashed => Self::Dashed,
            LineName::Dotted => Self::Dotted,
            LineName::DashDotted => Self::DashDotted,
            LineName::LongDashed => Self::LongDashed,
            LineName::None => Self::Absent,
        }
    }

    /// The lengths in points that are drawn and left out in turn.
    pub(super) fn dashes(self) -> &'static [f64] {
        match self {
            Self::Dashed => &[3.5, 2.0],
            Self::Dotted => &[0.9, 1.4],
            Self::DashDotted => &[4.0, 1.5, 0.9, 1.5],
            Self::LongDashed => &[7.0, 2.0],
            Self::ShortDashed => &[2.0, 3.0],
            Self::DashDotDotted => &[4.0, 1.5, 0.9, 1.5, 0.9, 1.5],
            _ => &[],
        }
    }

    pub(super) fn width(self) -> f64 {
        if self == Self::Faint { 3.0 } else { 0.8 }
    }
}

impl Series {
    /// An empty series in the style with this number.
    pub(crate) fn styled(style: usize, label: Option<String>, line: Line) -> Self {
        let (shape, round) = (SHAPES[style % SHAPES.len()], style / SHAPES.len());
        let marker = if (style + round).is_multiple_of(2) {
            Marker::Filled(shape)
        } else {
            Marker::Open(shape)
        };
        Self {
            label,
            colour: Style::COLOURS[style % AUTOMATIC_COLOURS].1,
            line: if line == Line::Solid { LINES[round / 2 % LINES.len()] } else { line },
            marker: (line != Line::Faint).then_some(marker),
            ..Self::default()
        }
    }

    /// The same for a curve that may have a style of its own. That holds for all its series, but
    /// for the line of those that are not solid.
    pub(super) fn of_curve(own: &Style, number: usize, label: Option<String>, line: Line) -> Self {
        let mut series = Self::styled(number, label, line);
        series.colour = own.rgb().unwrap_or(series.colour);
        if series.marker.is_some()
            && let Some(name) = own.marker
        {
            series.marker = Marker::named(name);
        }
        if line == Line::Solid
            && let Some(name) = own.line
        {
            series.line = Line::named(name);
        }
        series
    }

    /// The same for a published curve, whose lines no simulated one has.
    pub(super) fn published(style: usize, label: String) -> Self {
        let lines = [Line::Dashed, Line::DashDotDotted, Line::ShortDashed];
        Self::styled(style, Some(label), lines[style / (2 * SHAPES.len()) % lines.len()])
    }

    /// An entry of the legend that explains a style.
    pub(super) fn key(label: &str, line: Line, marker: Option<Marker>) -> Self {
        Self {
            label: Some(label.into()),
            colour: GREY,
            line,
            marker,
            is_key: true,
            ..Self::default()
        }
    }

    /// Whether it has a point or a vertical line, inside the axes or not.
    pub(super) fn has_data(&self) -> bool {
        !self.points.is_empty() || !self.upper_bounds.is_empty() || self.vertical.is_some()
    }

    /// The colour as it is drawn.
    pub(super) fn shade(&self) -> [u8; 3] {
        self.colour.map(|part| if self.line == Line::Faint { 255 - (255 - part) / 4 } else { part })
    }

    /// A point without errors shows as the upper bound of its CER. That of its BER would say little.
    pub(crate) fn with_rates(mut self, curve: &RateCurve) -> Self {
        for point in &curve.points {
            let interval = point.interval.filter(|_| self.line != Line::Faint);
            if point.rate > 0.0 {
                self.points.push((point.x, point.rate));
                self.intervals.extend(interval.map(|(low, high)| (point.x, low, high)));
            } else if curve.metric == pppc_experiment::Metric::Cer {
                self.upper_bounds.extend(interval.map(|(_, high)| (point.x, high)));
            }
        }
        self
    }
}
