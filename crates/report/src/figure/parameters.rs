//! Figures whose horizontal axis is a setting, or the cost of decoding.

use pppc_experiment::{
    CurveResult, FigureOptions, Metric, PointResult, Quantity, Reference, Target,
};
use pppc_formats::internal::same_name;

use super::families::{Family, SweptCurve, families};
use super::geometry::Point;
use super::label::Label;
use super::series::{ErrorBar, Line, Series};
use super::subject::Subject;
use super::thresholds::{published_thresholds, thresholds_panel};
use super::{Figure, Panel, Spacing};
use crate::cost::{Cost, kernels};
use crate::interval::Interval;
use crate::rates::{RateCurve, RatePoint};
use crate::reading::Reading;
use crate::table::rounded_db;

/// The figure over `options.x_parameter`. Of error rates it shows a quantity at a target if the
/// options name one, and otherwise the rates `options.y`.
pub(crate) fn parameter_figure(
    subject: Subject,
    curves: &[SweptCurve],
    reference: &Reference,
    options: &FigureOptions,
) -> Figure {
    let key = options.x_parameter.as_deref().unwrap_or_default();
    // A user's decoder may have a setting with the name of a cost.
    let is_setting = curves.iter().any(|swept| swept.value.is_some());
    let cost = if is_setting { None } else { Cost::named(key) };
    let curves = if cost.is_some() { curves.to_vec() } else { curves_with_a_value(curves, key) };
    let families = families(&curves, key);

    let mut panels = Vec::new();
    if subject == Subject::Thresholds {
        let mut panel = thresholds_panel(&families);
        if same_name(key, "list_size") {
            panel.series.push(published_thresholds(reference));
        }
        panels.push(panel);
    } else if let (Some(quantity), Some(target)) = (options.y_quantity, options.at) {
        panels.push(quantity_panel(&families, cost, quantity, target));
    } else {
        for &metric in &options.y {
            let lines = match cost {
                Some(cost) => {
                    curves.iter().map(|swept| rates_over_cost(swept.curve, cost, metric)).collect()
                }
                None => rates_over_setting(&families, metric),
            };
            panels.push(rate_panel(lines, metric));
        }
    }

    let x_label = match cost {
        Some(Cost::Decodings) => Label::verbatim("Decodings of a word"),
        Some(Cost::Seconds) => {
            let kernels = kernels(curves.iter().map(|swept| swept.curve));
            Label::escaped(&format!("Seconds a frame on one core ({kernels})"))
        }
        None => Label::of_setting(key),
    };
    Figure {
        options: options.clone(),
        x_spacing: if cost == Some(Cost::Seconds) { Spacing::Logarithmic } else { Spacing::Linear },
        ..Figure::new(x_label, panels)
    }
}

/// Leaves out the curves that have no value on the axis, with a warning for each.
fn curves_with_a_value<'a>(curves: &[SweptCurve<'a>], key: &str) -> Vec<SweptCurve<'a>> {
    let mut kept = Vec::new();
    for &swept in curves {
        if swept.value.is_some() {
            kept.push(swept);
        } else {
            let name = &swept.curve.name;
            log::warn!("`{name}` is not drawn, since its `{key}` is not a single number");
        }
    }
    kept
}

/// The Eb/N0 or the net coding gain at a target, with a line for each family.
fn quantity_panel(
    families: &[Family],
    cost: Option<Cost>,
    quantity: Quantity,
    target: Target,
) -> Panel {
    let mut panel = Panel::linear(quantity_label(quantity, target));
    for (style, family) in families.iter().enumerate() {
        let label = Some(family.label.clone());
        let mut series = Series::of_curve(&family.first_curve().style, style, label, Line::Solid);
        for &member in &family.members {
            add_reading(&mut series, member, cost, quantity, target);
        }
        series.points.sort_by(|a, b| a.x.total_cmp(&b.x));
        panel.series.push(series);
    }
    panel
}

fn quantity_label(quantity: Quantity, target: Target) -> Label {
    let name = if quantity == Quantity::Ebn0Db {
        Label::new("Eb/N0", "$E_\\mathrm{b}/N_0$")
    } else {
        Label::verbatim("Net coding gain")
    };
    let at_target = format!(" in dB at a {} of {:e}", target.metric(), target.rate());
    Label { plain: name.plain + &at_target, tex: name.tex + &at_target }
}

/// Adds the point of one curve with its error bar, or warns that the curve has none.
fn add_reading(
    series: &mut Series,
    swept: SweptCurve,
    cost: Option<Cost>,
    quantity: Quantity,
    target: Target,
) {
    let reading = Reading::measured(swept.curve, target);
    let x = swept.value.or_else(|| reading.cost(cost?));
    let (Some(x), Some(y)) = (x, reading.decibels(quantity)) else {
        log::warn!(
            "`{}` is not drawn: it needs measured points on both sides of the target; on the axes \
             `decodings` and `seconds`, they must also have been stored with that cost",
            swept.curve.name
        );
        return;
    };

    series.points.push(Point::new(x, y.db));
    if y.margin.is_finite() {
        let interval = Interval { low: y.db - y.margin, high: y.db + y.margin };
        series.error_bars.push(ErrorBar { x, y: interval });
    }
}

/// A line of error rates. The name of `rates` is its label.
struct RateLine<'a> {
    /// The line takes the style of this curve.
    curve: &'a CurveResult,
    rates: RateCurve,
}

fn rate_panel(lines: Vec<RateLine>, metric: Metric) -> Panel {
    let mut panel = Panel::logarithmic(Label::of_metric(metric));
    for (style, RateLine { curve, rates }) in lines.into_iter().enumerate() {
        let series = Series::of_curve(&curve.style, style, Some(rates.name.clone()), Line::Solid);
        panel.series.push(series.with_rates(&rates));
    }
    panel
}

/// A curve's error rates against their cost. The points stay in the order of their Eb/N0.
fn rates_over_cost(curve: &CurveResult, cost: Cost, metric: Metric) -> RateLine<'_> {
    let over_cost = |point: &PointResult| {
        Some(RatePoint { x: cost.at(curve, point)?, ..RatePoint::simulated(curve, point, metric)? })
    };
    let points: Vec<RatePoint> = curve.points.iter().filter_map(over_cost).collect();
    if points.is_empty() {
        log::warn!("`{}` is not drawn, since its counts lack the {}", curve.name, cost.name());
    }
    RateLine { curve, rates: RateCurve { name: curve.label.clone(), metric, points } }
}

/// An error rate at a value of the setting, with the Eb/N0 at which it was measured.
struct SweptPoint {
    ebn0_db: f64,
    rate: RatePoint,
}

/// The error rates against the setting, with a line for each family and each Eb/N0.
fn rates_over_setting<'a>(families: &[Family<'a>], metric: Metric) -> Vec<RateLine<'a>> {
    let mut lines = Vec::new();
    for family in families {
        let mut points = swept_points(family, metric);
        points.sort_by(|a, b| a.ebn0_db.total_cmp(&b.ebn0_db));

        for same_ebn0 in points.chunk_by(|a, b| a.ebn0_db == b.ebn0_db) {
            let label = format!("{}, {} dB", family.label, rounded_db(same_ebn0[0].ebn0_db));
            let points = same_ebn0.iter().map(|point| point.rate).collect();
            let rates = RateCurve::of_metric(&label, metric, points);
            lines.push(RateLine { curve: family.first_curve(), rates });
        }
    }
    lines
}

fn swept_points(family: &Family, metric: Metric) -> Vec<SweptPoint> {
    let mut points = Vec::new();
    for &SweptCurve { curve, value } in &family.members {
        let Some(value) = value else { continue };
        for point in &curve.points {
            let Some(rate) = RatePoint::simulated(curve, point, metric) else { continue };
            points
                .push(SweptPoint { ebn0_db: point.ebn0_db, rate: RatePoint { x: value, ..rate } });
        }
    }
    points
}
