//! The figure of a comparison. The lines of side A are solid, and those of side B dashed.

use pppc_experiment::{Axis, FigureOptions, Metric, Reference, Style};

use super::points::CurvePair;
use super::side::Side;
use crate::figure::Figure;
use crate::figure::results::usual_figure;
use crate::figure::series::{Line, Series};
use crate::rates::RateCurve;

const LINE_OF_A: Line = Line::Solid;
const LINE_OF_B: Line = Line::Dashed;

/// The paired error rates. Where there are none, it joins the figures of the two sides.
pub(super) fn overlay(a: &Side, b: &Side, pairs: &[CurvePair], metric: Metric) -> Figure {
    let mut figure = Figure::of_rates(Axis::Ebn0Db, &[metric]);
    if pairs.is_empty() {
        let figure_of_a = figure_of_side(a, LINE_OF_A, &b.source.published, metric);
        let figure_of_b = figure_of_side(b, LINE_OF_B, &a.source.published, metric);
        let figures = [figure_of_a, figure_of_b].into_iter().flatten();
        return figures.reduce(Figure::joined).unwrap_or(figure);
    }

    for (style, pair) in pairs.iter().enumerate() {
        figure.push(Series::styled(style, Some(label(a, pair.a)), LINE_OF_A).with_rates(pair.a));
        figure.push(Series::styled(style, Some(label(b, pair.b)), LINE_OF_B).with_rates(pair.b));
    }
    figure
}

/// The figure of a result folder, with the published data of the other side behind it. A table has
/// no figure of its own.
fn figure_of_side(
    side: &Side,
    line: Line,
    published: &Reference,
    metric: Metric,
) -> Option<Figure> {
    let mut results = side.source.folder.as_ref()?.results.clone();
    results.reference = published.clone();
    results.figure = FigureOptions::default();
    results.figure.x = Some(Axis::Ebn0Db);
    results.figure.y = vec![metric];
    // The line must tell the side, so the curves lose the styles that the user gave them.
    for curve in &mut results.curves {
        curve.style = Style::default();
    }
    Some(usual_figure(&results).into_side(side.letter, line))
}

fn label(side: &Side, curve: &RateCurve) -> String {
    let label = format!("{}: {}", side.letter, curve.name);
    if let Some(result) = side.result_named(&curve.name) {
        result.marked(&label)
    } else if curve.points.iter().all(|point| point.counts.is_none()) {
        format!("{label}, published")
    } else {
        label
    }
}
