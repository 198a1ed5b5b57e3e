//! The curves of a sweep, from the best to the worst.

use pppc_experiment::{CurveResult, Metric, Results};

use super::rates::decibels;
use crate::rates::{metrics_of, targets};
use crate::significance::{holm, p_value};
use crate::table::Table;
use crate::{RateCurve, RatePoint};

const LEVEL: f64 = 0.05;

/// For each curve from the best on: its name, its value, and whether it is surely worse.
type Ranking = Vec<(String, String, bool)>;

pub(super) fn rankings(results: &Results) -> Table {
    let mut table =
        Table::new(&["sweep", "ranked by", "rank", "curve", "value", "beside the best"]);
    let metric = metrics_of(results)[0];
    for (index, group) in results
        .curves
        .iter()
        .enumerate()
        .filter_map(|(index, curve)| Some((index, curve.group.as_ref()?)))
    {
        let is_member = |curve: &&CurveResult| curve.group.as_ref() == Some(group);
        if results.curves[..index].iter().any(|curve| is_member(&curve)) {
            continue;
        }
        let curves: Vec<_> = results
            .curves
            .iter()
            .filter(is_member)
            .map(|curve| RateCurve::measured(curve, metric))
            .collect();
        // Walks end at points of their own, but all pass their target.
        let by_target = || by_crossing(&curves, metric, &targets(metric, &results.curves));
        let ranked = match results.curves[index].walk {
            Some(_) => by_target().or_else(|| by_rate(&curves, metric)),
            None => by_rate(&curves, metric).or_else(by_target),
        };
        let Some((measure, ranking)) = ranked else {
            table.push(
                [
                    group,
                    "nothing: its curves share no point with errors, and no target",
                    "–",
                    "–",
                    "–",
                    "–",
                ]
                .map(Into::into),
            );
            continue;
        };
        let first_worse = ranking.iter().position(|row| row.2).unwrap_or(usize::MAX);
        for (rank, (name, value, is_worse)) in (1..).zip(ranking) {
            let verdict = if rank == 1 {
                "the best"
            } else if is_worse {
                "worse"
            } else if rank > first_worse {
                "looks worse, but its failures are too few to be sure"
            } else {
                "cannot be told from the best"
            };
            table.push([
                group.clone(),
                measure.clone(),
                rank.to_string(),
                name,
                value,
                verdict.into(),
            ]);
        }
    }
    table
}

/// At the deepest point that all curves have, and at which any has errors.
fn by_rate(curves: &[RateCurve], metric: Metric) -> Option<(String, Ranking)> {
    let at = |x: f64| -> Option<Vec<(&String, RatePoint)>> {
        curves
            .iter()
            .map(|curve| Some((&curve.name, *curve.points.iter().find(|point| point.x == x)?)))
            .collect()
    };
    let mut shared = curves[0].points.iter().rev().filter_map(|point| at(point.x));
    let mut points = shared.find(|points| points.iter().any(|(_, point)| point.rate > 0.0))?;
    points.sort_by(|a, b| a.1.rate.total_cmp(&b.1.rate));
    // A few huge bursts leave the test of the BER without power, though more frames may surely fail.
    let p_value = |point: &RatePoint| {
        let (best, own) = (&points[0].1, p_value(metric, [&points[0].1, point]).unwrap_or(1.0));
        let share =
            |point: &RatePoint| point.counts.map(|(errors, frames)| errors as f64 / frames as f64);
        let is_alike = best.bursts.zip(point.bursts).is_some_and(|(a, b)| a.1 == b.1);
        let of_frames = p_value(Metric::Cer, [best, point]).filter(|_| share(point) > share(best));
        if is_alike { (2.0 * own.min(of_frames.unwrap_or(1.0))).min(1.0) } else { own }
    };
    let mut p_values: Vec<f64> = points.iter().map(|(_, point)| p_value(point)).collect();
    holm(p_values[1..].iter_mut().collect());
    let row = |((name, point), p): (&(&String, RatePoint), f64)| {
        (name.to_string(), format!("{:.2e}", point.rate), p < LEVEL)
    };
    Some((
        format!("{metric} at {} dB", decibels(points[0].1.x)),
        points.iter().zip(p_values).map(row).collect(),
    ))
}

/// At the deepest target that all curves reach.
fn by_crossing(curves: &[RateCurve], metric: Metric, targets: &[f64]) -> Option<(String, Ranking)> {
    let at = |&target: &f64| {
        Some((
            target,
            curves
                .iter()
                .map(|curve| Some((&curve.name, curve.crossing(target)?)))
                .collect::<Option<Vec<_>>>()?,
        ))
    };
    let (target, mut crossings) = targets.iter().rev().find_map(at)?;
    crossings.sort_by(|a, b| a.1.db.total_cmp(&b.1.db));
    let rows = crossings.iter().map(|&(name, crossing)| {
        let gap = crossing - crossings[0].1;
        (name.clone(), crossing.to_string(), gap.db > gap.margin)
    });
    Some((format!("Eb/N0 at {metric} {target:e}"), rows.collect()))
}
