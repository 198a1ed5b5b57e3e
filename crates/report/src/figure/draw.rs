//! SVG and PNG, through plotters with an embedded font.

use std::error::Error;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Axis, Figure, Line, Marker, Series};

pub(super) type Outcome<T = ()> = Result<T, Box<dyn Error>>;
type Point = (f64, f64);

/// The plot's frame in points. Plotters draws in whole pixels, so each point is several.
const LEFT: f64 = 66.0;
const TOP: f64 = 26.0;
const WIDTH: f64 = 500.0;
const HEIGHT: f64 = 380.0;
const PIXELS_PER_POINT: f64 = 3.0;
const LEGEND_ROW: f64 = 19.0;
const LEGEND_TEXT: f64 = LEFT + WIDTH + 52.0;
const LONGEST_LABEL: usize = 80;
const FONT: &str = "sans-serif";

pub(super) fn svg(figure: &Figure, axes: &[Axis; 2]) -> Outcome<String> {
    let (mut text, (width, height)) = (String::new(), size(figure)?);
    Canvas {
        area: SVGBackend::with_string(&mut text, (width, height)).into_drawing_area(),
        axes,
        text_drop: 0.0,
    }
    .figure(figure)?;
    // The view box keeps the fine grid, and the picture gets its size in points.
    let in_points = format!(
        "width=\"{}\" height=\"{}\"",
        width / PIXELS_PER_POINT as u32,
        height / PIXELS_PER_POINT as u32
    );
    Ok(text
        .replacen(&format!("width=\"{width}\" height=\"{height}\""), &in_points, 1)
        .replace(FONT, "DejaVu Sans, sans-serif"))
}

pub(super) fn png(figure: &Figure, axes: &[Axis; 2]) -> Outcome<Vec<u8>> {
    let (width, height) = size(figure)?;
    let mut pixels = vec![0; (width * height * 3) as usize];
    Canvas {
        area: BitMapBackend::with_buffer(&mut pixels, (width, height)).into_drawing_area(),
        axes,
        text_drop: 2.5,
    }
    .figure(figure)?;
    encode_png(&pixels, width, height)
}

pub(super) fn encode_png(pixels: &[u8], width: u32, height: u32) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.write_header()?.write_image_data(pixels)?;
    Ok(bytes)
}

pub(super) fn register_font() -> Outcome {
    plotters::style::register_font(FONT, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| "the embedded font is not valid".into())
}

pub(super) fn font(size: f64) -> FontDesc<'static> {
    (FONT, size * PIXELS_PER_POINT).into_font()
}

fn legend(figure: &Figure) -> impl Iterator<Item = (&Series, String)> {
    let shorten = |label: &String| match label.chars().count() > LONGEST_LABEL {
        true => label.chars().take(LONGEST_LABEL - 1).chain(['…']).collect(),
        false => label.clone(),
    };
    figure.series.iter().filter_map(move |series| Some((series, shorten(series.label.as_ref()?))))
}

/// Warns of labels that are cut, and of characters that the embedded font lacks.
pub(super) fn warn_of_losses(figure: &Figure) {
    let face = ttf_parser::Face::parse(dejavu::sans::regular(), 0).ok();
    for (series, shown) in legend(figure) {
        if series.label.as_ref() != Some(&shown) {
            log::warn!(
                "figure.png and figure.svg cut the label `{shown}` at {LONGEST_LABEL} characters"
            );
        }
        let is_lacking =
            |c: &char| face.as_ref().is_some_and(|face| face.glyph_index(*c).is_none());
        let lacking: String = shown.chars().filter(is_lacking).collect();
        if !lacking.is_empty() {
            log::warn!("the font of figure.png cannot draw `{lacking}`, and shows boxes");
        }
    }
}

fn size(figure: &Figure) -> Outcome<(u32, u32)> {
    register_font()?;
    let mut widest = 0;
    for (_, label) in legend(figure) {
        widest = widest.max(font(14.0).box_size(&label)?.0);
    }
    let height = (HEIGHT + 52.0).max(LEGEND_ROW * (legend(figure).count() + 1) as f64) + TOP;
    Ok((
        ((LEGEND_TEXT + 16.0) * PIXELS_PER_POINT) as u32 + widest,
        (height * PIXELS_PER_POINT) as u32,
    ))
}

struct Canvas<'a, B: DrawingBackend> {
    area: DrawingArea<B, Shift>,
    axes: &'a [Axis; 2],
    /// The bitmap backend sets centred text this many points too high.
    text_drop: f64,
}

fn pixel((x, y): Point) -> (i32, i32) {
    ((x * PIXELS_PER_POINT).round() as i32, (y * PIXELS_PER_POINT).round() as i32)
}

impl<B: DrawingBackend<ErrorType: 'static>> Canvas<'_, B> {
    fn figure(self, figure: &Figure) -> Outcome {
        self.area.fill(&WHITE)?;
        self.grid(figure)?;
        figure.back_to_front().try_for_each(|series| self.series(series))?;
        for (row, (series, label)) in legend(figure).enumerate() {
            let y = TOP + LEGEND_ROW * (row as f64 + 0.5);
            self.curve(series, &[(LEGEND_TEXT - 38.0, y), (LEGEND_TEXT - 8.0, y)])?;
            series
                .marker
                .map_or(Ok(()), |marker| self.marker(marker, series, (LEGEND_TEXT - 23.0, y)))?;
            self.text(&label, font(14.0).into(), HPos::Left, (LEGEND_TEXT, y))?;
        }
        if let Some(banner) = &figure.banner {
            self.text(
                banner,
                font(15.0).color(&RGBColor(200, 0, 0)),
                HPos::Center,
                (LEFT + WIDTH / 2.0, TOP / 2.0),
            )?;
        }
        Ok(self.area.present()?)
    }

    fn place(&self, (x, y): Point) -> Point {
        (LEFT + WIDTH * self.axes[0].fraction(x), TOP + HEIGHT * (1.0 - self.axes[1].fraction(y)))
    }

    fn grid(&self, figure: &Figure) -> Outcome {
        let (right, bottom) = (LEFT + WIDTH, TOP + HEIGHT);
        // Minor lines belong to the vertical axis, and go underneath.
        for (index, axis) in self.axes.iter().enumerate().rev() {
            for (value, text) in &axis.ticks {
                let (x, y) = self.place((*value, *value));
                let (ends, anchor, at) = match index {
                    0 => ([(x, TOP), (x, bottom)], HPos::Center, (x, bottom + 13.0)),
                    _ => ([(LEFT, y), (right, y)], HPos::Right, (LEFT - 6.0, y)),
                };
                let shade = if text.is_some() { 205 } else { 236 };
                self.stroke(&ends, RGBColor(shade, shade, shade), 0.67)?;
                text.as_ref()
                    .map_or(Ok(()), |text| self.text(text, font(15.0).into(), anchor, at))?;
            }
        }
        self.stroke(
            &[(LEFT, TOP), (right, TOP), (right, bottom), (LEFT, bottom), (LEFT, TOP)],
            BLACK,
            1.0,
        )?;
        self.text(
            figure.x_label.plain,
            font(17.0).into(),
            HPos::Center,
            (LEFT + WIDTH / 2.0, bottom + 36.0),
        )?;
        self.text(
            figure.y_label.plain,
            font(17.0).transform(FontTransform::Rotate270).into(),
            HPos::Center,
            (16.0, TOP + HEIGHT / 2.0),
        )
    }

    fn series(&self, series: &Series) -> Outcome {
        let points: Vec<Point> = series.points.iter().map(|&point| self.place(point)).collect();
        self.curve(series, &points)?;
        if let Some(x) = series.vertical {
            self.curve(
                series,
                &[
                    self.place((x, self.axes[1].low)),
                    self.place((x, self.axes[1].top_of_verticals())),
                ],
            )?;
        }
        for &(x, low, high) in &series.intervals {
            let ((x, low), (_, high)) = (self.place((x, low)), self.place((x, high)));
            for ends in [
                [(x, low), (x, high)],
                [(x - 3.0, low), (x + 3.0, low)],
                [(x - 3.0, high), (x + 3.0, high)],
            ] {
                self.stroke(&ends, colour(series), 1.0)?;
            }
        }
        let marked = points.iter().filter_map(|&point| Some((series.marker?, point)));
        let bounds =
            series.upper_bounds.iter().map(|&bound| (Marker::UpperBound, self.place(bound)));
        marked.chain(bounds).try_for_each(|(marker, point)| self.marker(marker, series, point))
    }

    fn curve(&self, series: &Series, points: &[Point]) -> Outcome {
        match series.line {
            Line::Solid => self.stroke(points, colour(series), 1.67),
            Line::Faint => {
                points.iter().try_for_each(|&point| {
                    self.area.draw(&Circle::new(
                        pixel(point),
                        4.5 * PIXELS_PER_POINT,
                        colour(series).filled(),
                    ))
                })?;
                self.stroke(points, colour(series), 5.0)
            }
            Line::Dashed | Line::Dotted => {
                let (dash, gap) = if series.line == Line::Dashed { (7.0, 4.0) } else { (2.0, 2.5) };
                let style = colour(series).stroke_width((1.67 * PIXELS_PER_POINT) as u32);
                let path = points.iter().copied().map(pixel);
                Ok(self.area.draw(&plotters::element::DashedPathElement::new(
                    path,
                    dash * PIXELS_PER_POINT,
                    gap * PIXELS_PER_POINT,
                    style,
                ))?)
            }
            Line::Absent => Ok(()),
        }
    }

    fn marker(&self, marker: Marker, series: &Series, (x, y): Point) -> Outcome {
        let disc = |radius: f64, colour: RGBColor| {
            self.area.draw(&Circle::new(pixel((x, y)), radius * PIXELS_PER_POINT, colour.filled()))
        };
        let corners: &[Point] = match marker {
            Marker::Circle => return Ok(disc(3.3, colour(series))?),
            Marker::Hollow => return Ok(disc(4.7, colour(series)).and_then(|()| disc(3.3, WHITE))?),
            Marker::Square => &[(-3.0, -3.0), (3.0, -3.0), (3.0, 3.0), (-3.0, 3.0)],
            Marker::Triangle => &[(0.0, -4.3), (4.0, 3.0), (-4.0, 3.0)],
            Marker::Diamond => &[(0.0, -4.3), (4.0, 0.0), (0.0, 4.3), (-4.0, 0.0)],
            Marker::UpperBound => {
                self.stroke(&[(x - 5.0, y), (x + 5.0, y)], colour(series), 1.67)?;
                &[
                    (-0.7, 0.0),
                    (0.7, 0.0),
                    (0.7, 4.0),
                    (3.3, 4.0),
                    (0.0, 10.0),
                    (-3.3, 4.0),
                    (-0.7, 4.0),
                ]
            }
        };
        let corners: Vec<_> =
            corners.iter().map(|(right, down)| pixel((x + right, y + down))).collect();
        Ok(self.area.draw(&Polygon::new(corners, colour(series).filled()))?)
    }

    fn stroke(&self, points: &[Point], colour: RGBColor, width: f64) -> Outcome {
        let style = colour.stroke_width((width * PIXELS_PER_POINT) as u32);
        Ok(self.area.draw(&PathElement::new(
            points.iter().copied().map(pixel).collect::<Vec<_>>(),
            style,
        ))?)
    }

    fn text(&self, text: &str, style: TextStyle, anchor: HPos, (x, y): Point) -> Outcome {
        let style = style.pos(Pos::new(anchor, VPos::Center));
        Ok(self.area.draw_text(text, &style, pixel((x, y + self.text_drop)))?)
    }
}

fn colour(series: &Series) -> RGBColor {
    let [red, green, blue] = series.shade();
    RGBColor(red, green, blue)
}
