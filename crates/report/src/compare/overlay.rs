//! The figure of a comparison.

use pppc_experiment::{Axis, Metric};

use super::side::Side;
use crate::RateCurve;
use crate::figure::{Figure, Line, Series, usual_figure_of};

const STYLES: [(&str, Line); 2] = [("A", Line::Solid), ("B", Line::Dashed)];

/// The paired error rates; where there are none, the two folders' own figures in one.
pub(super) fn overlay(sides: &[Side; 2], pairs: &[[&RateCurve; 2]], metric: Metric) -> Figure {
    let own_figures = sides.iter().zip(STYLES).filter(|_| pairs.is_empty()).filter_map(
        |(side, (letter, line))| {
            let mut results = side.folder.as_ref()?.results.clone();
            results.reference = sides
                .iter()
                .find(|side| side.folder.is_none())
                .map(|side| side.published.clone())
                .unwrap_or_default();
            results.figure = Default::default();
            // Here the line tells the side.
            for curve in &mut results.curves {
                curve.style = Default::default();
            }
            (results.figure.x, results.figure.y) = (Some(Axis::Ebn0Db), vec![metric]);
            Some(usual_figure_of(&results).marked(letter, line))
        },
    );
    let mut figure = own_figures
        .reduce(Figure::joined)
        .unwrap_or_else(|| Figure::of_rates(Axis::Ebn0Db, &[metric]));
    for (style, pair) in pairs.iter().enumerate() {
        for ((curve, side), (letter, line)) in pair.iter().zip(sides).zip(STYLES) {
            let is_published =
                side.folder.is_none() && curve.points.iter().all(|point| point.counts.is_none());
            let label = format!(
                "{letter}: {}{}",
                curve.name,
                if is_published { ", published" } else { "" }
            );
            let mut simulated = side.folder.iter().flat_map(|folder| &folder.results.curves);
            let label = match simulated.find(|known| known.name == curve.name) {
                Some(simulated) => simulated.marked(&label),
                None => label,
            };
            figure.panels[0]
                .series
                .push(Series::styled(style, Some(label), line).with_rates(curve));
        }
    }
    figure
}
