//! Where everything stands. SVG, PNG and TeX all draw from this, and so show the same.
//!
//! Lengths are in points. Data are fractions of the axes, cut off at their ends.

use pppc_experiment::{FigureSize, Legend};
use pppc_formats::internal::without_controls;

use super::axis::{Scale, extent};
use super::series::{Line, Marker, Point, Series};
use super::{Figure, Label};

const LONGEST_LABEL: usize = 80;
/// The room for a legend's sample of a curve, around its text, and from it to the frame.
pub(super) const SAMPLE: f64 = 22.0;
pub(super) const PADDING: f64 = 3.0;
pub(super) const INSET: f64 = 4.0;
pub(super) const PANEL_GAP: f64 = 10.0;
/// Between the columns of a legend.
pub(super) const COLUMN_GAP: f64 = 8.0;

pub(super) struct Layout<'a> {
    pub(super) figure: &'a Figure,
    pub(super) size: Point,
    /// The type of ticks and legend, and that of the axes' labels.
    pub(super) small: f64,
    pub(super) large: f64,
    /// The corner of the first panel, and the size of each.
    pub(super) origin: Point,
    pub(super) plot: Point,
    pub(super) x: Scale,
    pub(super) panels: Vec<PanelLayout<'a>>,
    pub(super) legend: LegendLayout<'a>,
}

pub(super) struct PanelLayout<'a> {
    pub(super) label: Label,
    pub(super) y: Scale,
    /// From back to front.
    pub(super) shapes: Vec<Shapes<'a>>,
}

/// What is visible of a series.
pub(super) struct Shapes<'a> {
    pub(super) series: &'a Series,
    pub(super) lines: Vec<Vec<Point>>,
    /// The ends of each error bar, with whether each has a cap. An end that is cut off has none.
    pub(super) bars: Vec<[(Point, bool); 2]>,
    pub(super) markers: Vec<(Marker, Point)>,
}

pub(super) struct LegendLayout<'a> {
    pub(super) place: Legend,
    pub(super) columns: usize,
    /// The width of an entry, and the corner and size of the whole.
    pub(super) entry_width: f64,
    pub(super) corner: Point,
    pub(super) size: Point,
    /// Each with the lines of its text, and its corner within the whole.
    pub(super) entries: Vec<(&'a Series, Vec<String>, Point)>,
}

fn face() -> Option<ttf_parser::Face<'static>> {
    ttf_parser::Face::parse(dejavu::sans::regular(), 0).ok()
}

/// In the embedded font, which is wider than TeX's.
pub(crate) fn text_width(text: &str, size: f64) -> f64 {
    let Some(face) = face() else { return 0.0 };
    let advance =
        |c| face.glyph_hor_advance(face.glyph_index(c).unwrap_or_default()).map_or(0.0, f64::from);
    size * text.chars().map(advance).sum::<f64>() / f64::from(face.units_per_em())
}

/// A label as the pictures show it, with a warning of what is lost.
pub(super) fn shown(label: &str) -> String {
    let mut shown = without_controls(label);
    if shown.chars().count() > LONGEST_LABEL {
        shown = shown.chars().take(LONGEST_LABEL - 1).chain(['…']).collect();
        log::warn!(
            "figure.png and figure.svg cut the label `{shown}` at {LONGEST_LABEL} characters"
        );
    }
    let face = face();
    let lacking: String = shown
        .chars()
        .filter(|&c| face.as_ref().is_some_and(|face| face.glyph_index(c).is_none()))
        .collect();
    if !lacking.is_empty() {
        log::warn!("the font of figure.png cannot draw `{lacking}`, and shows boxes");
    }
    shown
}

fn wrapped(text: &str, size: f64, width: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| text_width(&format!("{line} {word}"), size) <= width) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.into()),
        }
    }
    lines
}

/// The part of a segment within a rectangle (Liang and Barsky).
fn clipped([a, b]: [Point; 2], [low, high]: [Point; 2]) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (start, run, least, most) in
        [(a.0, b.0 - a.0, low.0, high.0), (a.1, b.1 - a.1, low.1, high.1)]
    {
        if run != 0.0 {
            let (first, second) = ((least - start) / run, (most - start) / run);
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        } else if !(least..=most).contains(&start) {
            return None;
        }
    }
    let at = |part: f64| {
        if part == 1.0 { b } else { (a.0 + part * (b.0 - a.0), a.1 + part * (b.1 - a.1)) }
    };
    (enter <= leave).then(|| [at(enter), at(leave)])
}

impl<'a> Shapes<'a> {
    fn new(series: &'a Series, x: &Scale, y: &Scale) -> Self {
        const FRAME: [Point; 2] = [(-1e-6, -1e-6), (1.0 + 1e-6, 1.0 + 1e-6)];
        let place = |&(across, up): &Point| (x.fraction(across), y.fraction(up));
        let mut lines: Vec<Vec<Point>> = Vec::new();
        let points: Vec<Point> = series.points.iter().map(place).collect();
        let vertical =
            series.vertical.map(|(at, height)| [(x.fraction(at), 0.0), (x.fraction(at), height)]);
        let segments =
            points.array_windows().copied().chain(vertical).filter(|_| series.line != Line::Absent);
        for [start, end] in segments.filter_map(|segment| clipped(segment, FRAME)) {
            match lines.last_mut().filter(|line| line.last() == Some(&start)) {
                Some(line) => line.push(end),
                None => lines.push(vec![start, end]),
            }
        }
        let bar = |&(at, low, high): &(f64, f64, f64)| {
            let [bottom, top] = clipped([place(&(at, low)), place(&(at, high))], FRAME)?;
            Some([(bottom, y.holds(low)), (top, y.holds(high))])
        };
        // A pale line of one point would not show without a marker.
        let marker =
            series.marker.or((series.line == Line::Faint)
                .then_some(Marker::Filled(super::series::Shape::Circle)));
        let marked = series.points.iter().filter_map(|point| Some((marker?, point)));
        let marked =
            marked.chain(series.upper_bounds.iter().map(|point| (Marker::UpperBound, point)));
        let markers = marked
            .filter(|(_, point)| x.holds(point.0) && y.holds(point.1))
            .map(|(marker, point)| (marker, place(point)));
        Self {
            series,
            lines,
            bars: series.intervals.iter().filter_map(bar).collect(),
            markers: markers.collect(),
        }
    }

    pub(super) fn is_visible(&self) -> bool {
        !self.lines.is_empty() || !self.markers.is_empty()
    }

    fn touches(&self, area: [Point; 2]) -> bool {
        let lines = self.lines.iter().flat_map(|line| line.array_windows().copied());
        let bars = self.bars.iter().map(|[bottom, top]| [bottom.0, top.0]);
        lines
            .chain(bars)
            .chain(self.markers.iter().map(|&(_, point)| [point; 2]))
            .any(|segment| clipped(segment, area).is_some())
    }
}

impl<'a> Layout<'a> {
    pub(super) fn new(figure: &'a Figure) -> Self {
        let options = &figure.options;
        let (width, small, large, most_ticks) = match options.size.unwrap_or_default() {
            FigureSize::Column => (249.0, 7.0, 8.0, 7.5),
            _ => (425.0, 9.0, 10.0, 10.5),
        };
        let data = |series: &'a [Series]| series.iter().filter(|series| !series.is_backdrop);
        let points = |series: &'a [Series]| {
            data(series).flat_map(|series| series.points.iter().chain(&series.upper_bounds))
        };
        let xs = || {
            let verticals = |series| data(series).filter_map(|series| Some(series.vertical?.0));
            figure.panels.iter().flat_map(move |panel| {
                points(&panel.series).map(|point| point.0).chain(verticals(&panel.series))
            })
        };
        let is_wide = options
            .x_range
            .map(Into::into)
            .or(extent(xs()))
            .is_some_and(|(low, high): Point| high > 10.0 * low);
        let x = match figure.x_is_rate && is_wide {
            true => Scale::logarithmic(xs(), options.x_range),
            false => Scale::linear(
                xs(),
                options.x_range,
                most_ticks - if figure.x_is_rate { 1.5 } else { 0.0 },
            ),
        };
        let panel = |panel: &'a super::Panel| {
            let ys = points(&panel.series).filter(|point| x.holds(point.0)).map(|point| point.1);
            // On a linear axis the margins are often as wide as the differences.
            let ends = data(&panel.series)
                .flat_map(|series| &series.intervals)
                .filter(|_| !panel.is_logarithmic);
            let ys = ys.chain(ends.flat_map(|bar| [bar.1, bar.2]));
            let y = if panel.is_logarithmic {
                Scale::logarithmic(ys, options.y_range)
            } else {
                Scale::linear(ys, options.y_range, 8.0)
            };
            let mut shapes: Vec<_> =
                panel.series.iter().map(|series| Shapes::new(series, &x, &y)).collect();
            shapes.sort_by_key(|shapes| shapes.series.line != Line::Faint);
            PanelLayout { label: panel.label.clone(), y, shapes }
        };
        let panels: Vec<_> = figure.panels.iter().map(panel).collect();

        let tick_width = |scale: &Scale| {
            scale
                .ticks
                .iter()
                .flat_map(|tick| &tick.1)
                .map(|tick| text_width(&tick.plain, small))
                .fold(0.0, f64::max)
        };
        let left =
            1.3 * large + 7.0 + panels.iter().map(|panel| tick_width(&panel.y)).fold(0.0, f64::max);
        let origin = (left, if figure.banner.is_some() { 2.0 * large } else { 0.7 * small });
        let plot_width = width - left - (tick_width(&x) / 2.0).max(3.0) - 1.0;
        let plot = (plot_width, plot_width * if panels.len() > 1 { 0.6 } else { 0.78 });
        let height = origin.1 + (plot.1 + PANEL_GAP) * panels.len() as f64 - PANEL_GAP
            + 1.3 * (small + large)
            + 7.0;
        let legend = LegendLayout {
            place: Legend::None,
            columns: 1,
            entry_width: 0.0,
            corner: (0.0, 0.0),
            size: (0.0, 0.0),
            entries: Vec::new(),
        };
        let mut layout =
            Self { figure, size: (width, height), small, large, origin, plot, x, panels, legend };
        layout.place_legend();
        layout
    }

    /// A series is listed once, and only if something of it shows.
    fn listed(&self) -> Vec<(&'a Series, String)> {
        let is_visible = |series: &Series| {
            self.panels
                .iter()
                .flat_map(|panel| &panel.shapes)
                .any(|shapes| std::ptr::eq(shapes.series, series) && shapes.is_visible())
        };
        let mut listed: Vec<&Series> = Vec::new();
        for series in self.figure.panels.iter().flat_map(|panel| &panel.series) {
            let look =
                |series: &Series| (series.label.clone(), series.colour, series.line, series.marker);
            if (series.is_key || is_visible(series))
                && !listed.iter().any(|known| look(known) == look(series))
            {
                listed.push(series);
            }
        }
        listed.sort_by_key(|series| series.is_key);
        listed
            .into_iter()
            .filter_map(|series| Some((series, shown(series.label.as_ref()?))))
            .collect()
    }

    fn place_legend(&mut self) {
        let (listed, wanted) = (self.listed(), self.figure.options.legend);
        if listed.is_empty() || wanted == Some(Legend::None) {
            return;
        }
        let corners = [Legend::SouthWest, Legend::NorthEast, Legend::SouthEast, Legend::NorthWest];
        let is_free = |legend: &LegendLayout| {
            let fraction = |(x, y): Point| {
                ((x - self.origin.0) / self.plot.0, 1.0 - (y - self.origin.1) / self.plot.1)
            };
            let (left, top) = (legend.corner.0 - PADDING, legend.corner.1 - PADDING);
            let area = [
                fraction((left, top + legend.size.1 + 2.0 * PADDING)),
                fraction((left + legend.size.0 + 2.0 * PADDING, top)),
            ];
            legend.size.1 + 2.0 * INSET < self.plot.1
                && !self.panels[0].shapes.iter().any(|shapes| shapes.touches(area))
        };
        let in_corner = |corner| self.legend_at(corner, &listed);
        let legend = match wanted {
            None => corners.into_iter().map(in_corner).find(is_free),
            Some(place) => Some(in_corner(place)).filter(|legend| {
                let fits = place == Legend::Below || legend.size.1 + 2.0 * INSET < self.plot.1;
                if !fits {
                    log::warn!("the legend is higher than the plot, so it stands below it");
                }
                fits
            }),
        };
        self.legend = legend.unwrap_or_else(|| in_corner(Legend::Below));
        if self.legend.place == Legend::Below {
            self.size.1 += self.legend.size.1;
        }
    }

    fn legend_at(&self, place: Legend, listed: &[(&'a Series, String)]) -> LegendLayout<'a> {
        let room =
            if place == Legend::Below { self.size.0 - 2.0 } else { self.plot.0 - 2.0 * INSET }
                - 2.0 * PADDING;
        let texts: Vec<_> = listed
            .iter()
            .map(|(_, label)| wrapped(label, self.small, room - SAMPLE - PADDING))
            .collect();
        let entry_width = SAMPLE
            + PADDING
            + texts.iter().flatten().map(|line| text_width(line, self.small)).fold(0.0, f64::max);
        let columns = if place == Legend::Below {
            (((room + COLUMN_GAP) / (entry_width + COLUMN_GAP)) as usize).clamp(1, listed.len())
        } else {
            1
        };
        let (mut entries, mut top) = (Vec::new(), PADDING);
        for (row, texts) in listed.chunks(columns).zip(texts.chunks(columns)) {
            for (column, ((series, _), lines)) in row.iter().zip(texts).enumerate() {
                entries.push((
                    *series,
                    lines.clone(),
                    (PADDING + column as f64 * (entry_width + COLUMN_GAP), top),
                ));
            }
            top += self.line_height() * texts.iter().map(Vec::len).max().unwrap_or(1) as f64;
        }
        let width = columns as f64 * (entry_width + COLUMN_GAP) - COLUMN_GAP;
        let size = (width + 2.0 * PADDING, top + PADDING);
        let (west, north) = (self.origin.0 + INSET, self.origin.1 + INSET);
        let (east, south) =
            (west + self.plot.0 - 2.0 * INSET - size.0, north + self.plot.1 - 2.0 * INSET - size.1);
        let corner = match place {
            Legend::SouthWest => (west, south),
            Legend::NorthEast => (east, north),
            Legend::SouthEast => (east, south),
            Legend::NorthWest => (west, north),
            _ => (
                (self.origin.0 + (self.plot.0 - size.0) / 2.0).min(self.size.0 - size.0).max(0.0),
                self.size.1,
            ),
        };
        LegendLayout { place, columns, entry_width, corner, size, entries }
    }

    pub(super) fn line_height(&self) -> f64 {
        1.35 * self.small
    }
}
