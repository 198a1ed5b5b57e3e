//! Where everything stands. SVG, PNG and TeX all draw from this, and so show the same.

use pppc_experiment::Legend;

use super::axis::Scale;
use super::geometry::{Point, Size};
use super::legend::LegendLayout;
use super::page::{Format, PANEL_GAP, Page};
use super::panel_layout::{PanelLayout, Shapes};
use super::{Figure, Spacing};
use crate::font::text_width;
use crate::interval::Interval;

pub(super) struct Layout<'a> {
    pub(super) figure: &'a Figure,
    pub(super) page: Page,
    pub(super) x: Scale,
    pub(super) panels: Vec<PanelLayout<'a>>,
    pub(super) legend: LegendLayout<'a>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(figure: &'a Figure) -> Self {
        let options = &figure.options;
        let format = Format::of(options.size.unwrap_or_default());
        let x = x_scale(figure, format);
        let y_range = options.y_range.map(Interval::from);
        let panels: Vec<PanelLayout> =
            figure.panels.iter().map(|panel| PanelLayout::new(panel, &x, y_range)).collect();

        let mut page = page_without_legend(figure, format, &x, &panels);
        let legend = LegendLayout::new(figure, &page, &panels);
        if legend.place == Legend::Below {
            page.size.height += legend.size.height;
        }
        Self { figure, page, x, panels, legend }
    }

    /// What is visible of each series, in all panels.
    pub(super) fn shapes(&self) -> impl Iterator<Item = &Shapes<'a>> {
        self.panels.iter().flat_map(|panel| &panel.shapes)
    }
}

/// The horizontal axis is logarithmic only for error rates that span more than a decade.
fn x_scale(figure: &Figure, format: Format) -> Scale {
    let values = x_values(figure);
    let given_range = figure.options.x_range.map(Interval::from);
    if figure.x_spacing == Spacing::Linear {
        return Scale::linear(&values, given_range, format.max_x_ticks);
    }

    let range = given_range.or(Interval::spanning(values.iter().copied()));
    let is_logarithmic = |range: Interval| {
        let spans_a_decade = range.high > 10.0 * range.low;
        range.low > 0.0 && (spans_a_decade || figure.x_spacing == Spacing::Logarithmic)
    };
    if range.is_some_and(is_logarithmic) {
        Scale::logarithmic(&values, given_range)
    } else {
        // The ticks of an error rate have longer texts, so fewer of them fit.
        Scale::linear(&values, given_range, format.max_x_ticks - 1.5)
    }
}

/// The values that the horizontal axis must hold.
fn x_values(figure: &Figure) -> Vec<f64> {
    let mut values = Vec::new();
    for panel in &figure.panels {
        for series in panel.foreground() {
            values.extend(series.all_points().map(|point| point.x));
            if let Some(vertical) = series.vertical {
                values.push(vertical.x);
            }
        }
    }
    values
}

/// Fits the panels between the ticks and labels of their axes.
fn page_without_legend(figure: &Figure, format: Format, x: &Scale, panels: &[PanelLayout]) -> Page {
    let Format { width, small_font, large_font, .. } = format;
    let widest_tick = |scale: &Scale| {
        let widths = scale.major_ticks.iter().map(|tick| text_width(&tick.plain, small_font));
        widths.fold(0.0, f64::max)
    };
    let widest_y_tick = panels.iter().map(|panel| widest_tick(&panel.y)).fold(0.0, f64::max);

    let left = 1.3 * large_font + 7.0 + widest_y_tick;
    let top = if figure.banner.is_some() { 2.0 * large_font } else { 0.7 * small_font };
    // Half of the last tick's text may stand beyond the panel.
    let right = (widest_tick(x) / 2.0).max(3.0);

    let panel_width = width - left - right - 1.0;
    let aspect_ratio = if panels.len() > 1 { 0.6 } else { 0.78 };
    let panel = Size { width: panel_width, height: panel_width * aspect_ratio };
    let panels_bottom = top + (panel.height + PANEL_GAP) * panels.len() as f64 - PANEL_GAP;
    let height = panels_bottom + 1.3 * (small_font + large_font) + 7.0;

    Page { format, size: Size { width, height }, origin: Point::new(left, top), panel }
}
