//! Figures whose horizontal axis is a setting, or the work of decoding.

use pppc_experiment::{CurveResult, FigureOptions, Metric, Quantity};

use super::families::{Valued, families};
use super::{Figure, Label, Line, Series};
use crate::summary::Reading;
use crate::{RateCurve, RatePoint};

pub(crate) fn of_parameter(
    curves: &[Valued<'_>],
    metrics: &[Metric],
    options: &FigureOptions,
) -> Figure {
    let (key, is_work) =
        (options.x_parameter.as_deref().unwrap_or_default(), options.is_over_decodings());
    let (drawable, lacking): (Vec<Valued>, Vec<Valued>) =
        curves.iter().partition(|curve| is_work || curve.1.is_some());
    lacking.iter().for_each(|(curve, _)| {
        log::warn!("`{}` is not drawn, since it has no one number for `{key}`", curve.name)
    });
    let mut figure = match options.y_quantity.zip(options.at) {
        Some((quantity, target)) => {
            let (plain, in_tex) = if quantity == Quantity::Ebn0Db {
                ("Eb/N0", "$E_\\mathrm{b}/N_0$")
            } else {
                ("Net coding gain", "Net coding gain")
            };
            let at = format!(" in dB at a {} of {:e}", target.metric(), target.rate());
            let mut figure = Figure::new(
                Label::plain(""),
                [(Label::new(&format!("{plain}{at}"), &format!("{in_tex}{at}")), false)],
            );
            for (style, (label, family)) in families(&drawable, key).into_iter().enumerate() {
                let mut series =
                    Series::of_curve(&family[0].0.style, style, Some(label), Line::Solid);
                for (curve, value) in family {
                    let reading = Reading::measured(curve, target);
                    let Some((x, y)) =
                        value.or_else(|| reading.decodings()).zip(reading.decibels(quantity))
                    else {
                        log::warn!(
                            "`{}` is not drawn: it needs measured points on both sides of the target, and for `decodings` counts that have them",
                            curve.name
                        );
                        continue;
                    };
                    series.points.push((x, y.db));
                    series.intervals.extend(y.margin.is_finite().then_some((
                        x,
                        y.db - y.margin,
                        y.db + y.margin,
                    )));
                }
                series.points.sort_by(|a, b| a.0.total_cmp(&b.0));
                figure.panels[0].series.push(series);
            }
            figure
        }
        None => {
            let mut figure = Figure::of_rates(Default::default(), metrics);
            for (panel, &metric) in figure.panels.iter_mut().zip(metrics) {
                let lines = if is_work {
                    over_work(&drawable, metric)
                } else {
                    over_setting(&drawable, key, metric)
                };
                for (number, (curve, line)) in lines.iter().enumerate() {
                    let series = Series::of_curve(
                        &curve.style,
                        number,
                        Some(line.name.clone()),
                        Line::Solid,
                    );
                    panel.series.push(series.with_rates(line));
                }
            }
            figure
        }
    };
    figure.x_label =
        if is_work { Label::plain("Decodings of a word") } else { Label::of_setting(key) };
    Figure { options: options.clone(), ..figure }
}

/// Each curve's error rates against its decodings.
fn over_work<'a>(curves: &[Valued<'a>], metric: Metric) -> Vec<(&'a CurveResult, RateCurve)> {
    let line = |&(curve, _): &Valued<'a>| {
        let placed = |point| {
            Some(RatePoint {
                x: curve.decodings(pppc_experiment::PointResult::counts(point)?)?,
                ..RatePoint::simulated(curve, point, metric)?
            })
        };
        let points: Vec<_> = curve.points.iter().filter_map(placed).collect();
        if points.is_empty() {
            log::warn!("`{}` is not drawn, since its counts lack the decodings", curve.name);
        }
        (curve, RateCurve { name: curve.label.clone(), metric, points })
    };
    curves.iter().map(line).collect()
}

/// For each family and each Eb/N0, the error rates against the setting, beside the family's first curve.
fn over_setting<'a>(
    curves: &[Valued<'a>],
    key: &str,
    metric: Metric,
) -> Vec<(&'a CurveResult, RateCurve)> {
    let mut lines = Vec::new();
    for (label, family) in families(curves, key) {
        let points = family.iter().flat_map(|&(curve, value)| {
            curve.points.iter().filter_map(move |point| {
                Some((value?, RatePoint::simulated(curve, point, metric)?))
            })
        });
        let mut points: Vec<_> = points.collect();
        points.sort_by(|a, b| a.1.x.total_cmp(&b.1.x));
        for alike in points.chunk_by(|a, b| a.1.x == b.1.x) {
            let name = format!("{label}, {} dB", (alike[0].1.x * 1e4).round() / 1e4);
            let points = alike.iter().map(|&(x, point)| RatePoint { x, ..point }).collect();
            lines.push((family[0].0, RateCurve::of_metric(&name, metric, points)));
        }
    }
    lines
}
