//! SVG and PNG, through plotters with an embedded font.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use pppc_experiment::Legend;

use super::layout::{Layout, PANEL_GAP, PanelLayout, SAMPLE, Shapes};
use super::series::{Line, Marker, Point, Series, Shape};

pub(super) type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Plotters draws in whole pixels, so a point is several.
const SVG_UNITS: f64 = 20.0;
const PNG_WIDTH: f64 = 2000.0;
const FONT: &str = "sans-serif";
/// The size that each backend must be told, for a font of size 1.
const SVG_EM: f64 = 1.24;
const PNG_EM: f64 = 1.164;

fn pixels(layout: &Layout, scale: f64) -> (u32, u32) {
    ((layout.size.0 * scale).ceil() as u32, (layout.size.1 * scale).ceil() as u32)
}

pub(super) fn svg(layout: &Layout) -> Outcome<String> {
    register_font()?;
    let (mut text, (width, height)) = (String::new(), pixels(layout, SVG_UNITS));
    let area = SVGBackend::with_string(&mut text, (width, height)).into_drawing_area();
    Canvas { area, layout, scale: SVG_UNITS, em: SVG_EM, text_drop: 0.06 }.figure()?;
    // The view box keeps the fine grid, and the picture gets its size in print.
    let in_points =
        format!("width=\"{}pt\" height=\"{:.1}pt\"", layout.size.0, f64::from(height) / SVG_UNITS);
    Ok(text
        .replacen(&format!("width=\"{width}\" height=\"{height}\""), &in_points, 1)
        .replace(&format!("font-family=\"{FONT}\""), "font-family=\"DejaVu Sans, sans-serif\""))
}

pub(super) fn png(layout: &Layout) -> Outcome<Vec<u8>> {
    register_font()?;
    let scale = PNG_WIDTH / layout.size.0;
    let (width, height) = pixels(layout, scale);
    let mut bytes = vec![0; (width * height * 3) as usize];
    let area = BitMapBackend::with_buffer(&mut bytes, (width, height)).into_drawing_area();
    Canvas { area, layout, scale, em: PNG_EM, text_drop: 0.2 }.figure()?;
    encode_png(&bytes, (width, height), scale)
}

/// `scale` is the pixels in a point.
pub(super) fn encode_png(
    pixels: &[u8],
    (width, height): (u32, u32),
    scale: f64,
) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    let in_a_metre = (scale * 72.0 / 0.0254) as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: in_a_metre,
        yppu: in_a_metre,
        unit: png::Unit::Meter,
    }));
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(pixels)?;
    Ok(bytes)
}

pub(super) fn register_font() -> Outcome {
    plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| "the embedded font is not valid".into())
}

pub(super) fn font(pixels: f64) -> FontDesc<'static> {
    (FONT, pixels).into_font()
}

struct Canvas<'a, B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    layout: &'a Layout<'a>,
    /// The pixels in a point.
    scale: f64,
    em: f64,
    /// The backend sets centred text too high by this part of its size.
    text_drop: f64,
}

/// The drawn parts of a line with a pattern of dashes.
fn dashed(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let (mut parts, mut turn) = (vec![points[..1].to_vec()], 0);
    let mut left = pattern.first().copied().unwrap_or(f64::INFINITY);
    for &[mut start, end] in points.array_windows() {
        while let length = (end.0 - start.0).hypot(end.1 - start.1)
            && length > left
        {
            start = (
                start.0 + (end.0 - start.0) * left / length,
                start.1 + (end.1 - start.1) * left / length,
            );
            parts[turn].push(start);
            parts.push(vec![start]);
            turn += 1;
            left = pattern[turn % pattern.len()];
        }
        left -= (end.0 - start.0).hypot(end.1 - start.1);
        parts[turn].push(end);
    }
    parts.into_iter().step_by(2).collect()
}

impl<B: DrawingBackend<ErrorType: 'static>> Canvas<'_, B> {
    fn figure(self) -> Outcome {
        let Layout { figure, origin, plot, small, large, panels, .. } = self.layout;
        self.area.fill(&WHITE)?;
        let (middle, mut top) = (origin.0 + plot.0 / 2.0, origin.1);
        for panel in panels {
            self.panel(panel, top)?;
            top += plot.1 + PANEL_GAP;
        }
        let bottom = top - PANEL_GAP;
        for (value, tick) in
            self.layout.x.ticks.iter().filter_map(|(value, tick)| Some((value, tick.as_ref()?)))
        {
            let at =
                (origin.0 + plot.0 * self.layout.x.fraction(*value), bottom + 3.0 + 0.65 * small);
            self.text(&tick.plain, *small, HPos::Center, at, BLACK)?;
        }
        self.text(
            &figure.x_label.plain,
            *large,
            HPos::Center,
            (middle, bottom + 5.0 + 1.3 * small + 0.65 * large),
            BLACK,
        )?;
        if let Some(banner) = &figure.banner {
            self.text(banner, *small, HPos::Center, (middle, origin.1 / 2.0), RGBColor(200, 0, 0))?;
        }
        self.legend()?;
        Ok(self.area.present()?)
    }

    fn panel(&self, panel: &PanelLayout, top: f64) -> Outcome {
        let Layout { origin, plot, small, large, x, .. } = self.layout;
        let place = |(across, up): Point| (origin.0 + plot.0 * across, top + plot.1 * (1.0 - up));
        for (is_major, shade) in [(false, 234), (true, 200)] {
            let lines = |scale: &super::axis::Scale| -> Vec<f64> {
                scale
                    .ticks
                    .iter()
                    .filter(|tick| tick.1.is_some() == is_major)
                    .map(|tick| scale.fraction(tick.0))
                    .collect()
            };
            let upright = lines(x).into_iter().map(|at| [(at, 0.0), (at, 1.0)]);
            for ends in upright.chain(lines(&panel.y).into_iter().map(|at| [(0.0, at), (1.0, at)]))
            {
                self.stroke(&ends.map(place), RGBColor(shade, shade, shade), 0.3)?;
            }
        }
        for (value, tick) in
            panel.y.ticks.iter().filter_map(|(value, tick)| Some((value, tick.as_ref()?)))
        {
            self.text(
                &tick.plain,
                *small,
                HPos::Right,
                (origin.0 - 3.0, place((0.0, panel.y.fraction(*value))).1),
                BLACK,
            )?;
        }
        self.frame((origin.0, top), *plot, BLACK)?;
        let style = font(large * self.em * self.scale).transform(FontTransform::Rotate270);
        let at = self.pixel(((0.65 + self.text_drop) * large, top + plot.1 / 2.0));
        self.area.draw_text(
            &panel.label.plain,
            &TextStyle::from(style).pos(Pos::new(HPos::Center, VPos::Center)),
            at,
        )?;

        for Shapes { series, lines, bars, markers } in &panel.shapes {
            lines.iter().try_for_each(|line| {
                self.curve(series, &line.iter().copied().map(place).collect::<Vec<_>>())
            })?;
            for bar in bars {
                self.stroke(&bar.map(|end| place(end.0)), colour(series), 0.5)?;
                for (x, y) in bar.iter().filter(|end| end.1).map(|end| place(end.0)) {
                    self.stroke(&[(x - 1.6, y), (x + 1.6, y)], colour(series), 0.5)?;
                }
            }
            markers
                .iter()
                .try_for_each(|&(marker, point)| self.marker(marker, series, place(point)))?;
        }
        Ok(())
    }

    fn legend(&self) -> Outcome {
        let (legend, height) = (&self.layout.legend, self.layout.line_height());
        let (left, top) = legend.corner;
        if !matches!(legend.place, Legend::Below | Legend::None) {
            let corners = [
                self.pixel(legend.corner),
                self.pixel((left + legend.size.0, top + legend.size.1)),
            ];
            self.area.draw(&Rectangle::new(corners, WHITE.filled()))?;
            self.frame(legend.corner, legend.size, RGBColor(150, 150, 150))?;
        }
        for (series, lines, (right, down)) in &legend.entries {
            let (x, y) = (left + right, top + down + height / 2.0);
            if series.line != Line::Absent {
                self.curve(series, &[(x, y), (x + SAMPLE - 4.0, y)])?;
            }
            series.marker.map_or(Ok(()), |marker| {
                self.marker(marker, series, (x + SAMPLE / 2.0 - 2.0, y))
            })?;
            for (number, line) in lines.iter().enumerate() {
                self.text(
                    line,
                    self.layout.small,
                    HPos::Left,
                    (x + SAMPLE, y + number as f64 * height),
                    BLACK,
                )?;
            }
        }
        Ok(())
    }

    fn frame(&self, (left, top): Point, (width, height): Point, colour: RGBColor) -> Outcome {
        let corners = [
            (left, top),
            (left + width, top),
            (left + width, top + height),
            (left, top + height),
            (left, top),
        ];
        corners.windows(2).try_for_each(|side| self.stroke(side, colour, 0.5))
    }

    fn curve(&self, series: &Series, points: &[Point]) -> Outcome {
        dashed(points, series.line.dashes())
            .iter()
            .try_for_each(|part| self.stroke(part, colour(series), series.line.width()))
    }

    fn marker(&self, marker: Marker, series: &Series, (x, y): Point) -> Outcome {
        let fill = |corners: &[Point], colour: RGBColor| {
            let corners: Vec<_> =
                corners.iter().map(|(right, down)| self.pixel((x + right, y + down))).collect();
            self.area.draw(&Polygon::new(corners, colour.filled()))
        };
        let (shape, is_open, size) = match marker {
            Marker::Filled(shape) => (shape, false, 1.0),
            Marker::Open(shape) => (shape, true, 1.05),
            Marker::Ring => (Shape::Circle, true, 1.5),
            Marker::UpperBound => {
                self.stroke(&[(x - 2.6, y), (x + 2.6, y)], colour(series), 0.8)?;
                let arrow = [
                    (-0.35, 0.0),
                    (0.35, 0.0),
                    (0.35, 2.0),
                    (1.7, 2.0),
                    (0.0, 5.0),
                    (-1.7, 2.0),
                    (-0.35, 2.0),
                ];
                return Ok(fill(&arrow, colour(series))?);
            }
        };
        // A regular polygon: its corners, the turn of the first from the top, and its radius.
        let (count, turn, radius) = match shape {
            Shape::Circle => (20, 0.0, 2.1),
            Shape::Square => (4, 0.5, 2.7),
            Shape::Triangle => (3, 0.0, 3.1),
            Shape::Diamond => (4, 0.0, 2.8),
            Shape::Nabla => (3, 0.5, 3.1),
            Shape::Pentagon => (5, 0.0, 2.5),
        };
        let step = std::f64::consts::TAU / f64::from(count);
        let polygon = |radius: f64| -> Vec<Point> {
            (0..count)
                .map(|corner| (f64::from(corner) + turn) * step)
                .map(|angle| (radius * angle.sin(), -radius * angle.cos()))
                .collect()
        };
        fill(&polygon(size * radius), colour(series))?;
        if is_open {
            fill(&polygon(size * radius - 0.65 / (step / 2.0).cos()), WHITE)?;
        }
        Ok(())
    }

    fn pixel(&self, (x, y): Point) -> (i32, i32) {
        ((x * self.scale).round() as i32, (y * self.scale).round() as i32)
    }

    fn stroke(&self, points: &[Point], colour: RGBColor, width: f64) -> Outcome {
        let mut path: Vec<_> = points.iter().map(|&point| self.pixel(point)).collect();
        path.dedup();
        Ok(self.area.draw(&PathElement::new(
            path,
            colour.stroke_width((width * self.scale).round() as u32),
        ))?)
    }

    fn text(
        &self,
        text: &str,
        size: f64,
        anchor: HPos,
        (x, y): Point,
        colour: RGBColor,
    ) -> Outcome {
        let style =
            font(size * self.em * self.scale).color(&colour).pos(Pos::new(anchor, VPos::Center));
        Ok(self.area.draw_text(text, &style, self.pixel((x, y + self.text_drop * size)))?)
    }
}

fn colour(series: &Series) -> RGBColor {
    let [red, green, blue] = series.shade();
    RGBColor(red, green, blue)
}
