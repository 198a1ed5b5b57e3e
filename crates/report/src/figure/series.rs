//! One curve of a figure, and the styles that tell curves apart.

use crate::RateCurve;

pub(super) type Point = (f64, f64);

/// Okabe and Ito's colours, which readers with any colour vision can tell apart.
const COLOURS: [[u8; 3]; 7] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [40, 40, 40],
    [230, 159, 0],
    [86, 180, 233],
];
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

impl Line {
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
            colour: COLOURS[style % COLOURS.len()],
            line: if line == Line::Solid { LINES[round / 2 % LINES.len()] } else { line },
            marker: (line != Line::Faint).then_some(marker),
            ..Self::default()
        }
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
