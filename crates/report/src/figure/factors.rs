//! The figure of trained factors.

use pppc_experiment::{CurveResult, Reference};

use super::geometry::Point;
use super::label::Label;
use super::series::{Line, Marker, Series};
use super::{Figure, Panel};
use crate::curve_facts::trained_points;

/// The factors of each point against the half iteration, with a ring around those that are held.
pub(super) fn factors_figure(curves: &[CurveResult], reference: &Reference) -> Figure {
    let y_label = Label::new("Scaling factor α", "Scaling factor $\\alpha$");
    let mut figure = Figure::new(Label::verbatim("Half iteration"), vec![Panel::linear(y_label)]);

    let mut any_is_held = false;
    for (style, (curve, point)) in trained_points(curves).enumerate() {
        let label = format!("{}, {} dB", curve.label, point.training_db());
        let mut all = Series::of_curve(&curve.style, style, Some(label), Line::Solid);
        let mut held = Series::of_curve(&curve.style, style, None, Line::Absent);
        held.marker = Some(Marker::Ring);

        for (half_iteration, factor) in (1..).zip(point.factors()) {
            let point = Point::new(f64::from(half_iteration), factor.alpha.into());
            all.points.push(point);
            if factor.held {
                held.points.push(point);
                any_is_held = true;
            }
        }
        figure.push(all);
        figure.push(held);
    }
    if any_is_held {
        figure.push(Series::key("held: too few frames to fit", Line::Absent, Some(Marker::Ring)));
    }

    let mut published = Series::styled(0, None, Line::Faint);
    for factor in &reference.scaling {
        published.points.push(Point::new(factor.half_iteration as f64, factor.alpha));
    }
    figure.push(published);
    figure
}
