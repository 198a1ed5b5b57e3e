//! The curves of a sweep, from the best to the worst.

use pppc_experiment::{CurveResult, Kind, Metric, Results, ThresholdResult};

use super::fits::threshold_digits;
use super::rates::decibels;
use crate::rates::{metrics_of, targets};
use crate::significance::{holm, p_value};
use crate::table::Table;
use crate::{RateCurve, RatePoint};

const LEVEL: f64 = 0.05;

/// For each curve from the best on: its name, its value, and whether it is surely worse.
type Ranking = Vec<(String, String, bool)>;

const COLUMNS: [&str; 6] = ["sweep", "ranked by", "rank", "curve", "value", "beside the best"];

pub(super) fn section(results: &Results) -> String {
    const TITLE: &str = "Ranking of sweeps";
    match results.kind {
        // Factors alone are neither better nor worse.
        Kind::Scaling => String::new(),
        Kind::Threshold => by_thresholds(results).section(
            TITLE,
            "The lowest threshold is the best. The differences are not tested, and under soft decoding \
             each threshold has the noise of its samples, which another seed shows.",
        ),
        _ => by_error_rates(results).section(
            TITLE,
            "A curve is called worse if it differs from the best at the 5 % level. The others may be as good; more \
             errors would tell. The best of many is partly lucky, so measure it again with another seed.",
        ),
    }
}

/// Each group with its curves, in the manifest's order.
fn groups(results: &Results) -> Vec<(&String, Vec<&CurveResult>)> {
    let mut groups: Vec<(&String, Vec<&CurveResult>)> = Vec::new();
    for curve in &results.curves {
        let Some(group) = &curve.group else { continue };
        match groups.iter_mut().find(|(known, _)| *known == group) {
            Some((_, members)) => members.push(curve),
            None => groups.push((group, vec![curve])),
        }
    }
    groups
}

/// The Eb/N0 that a search is ranked by, and its value in words. Outside the range it is infinite.
fn threshold_value(result: &ThresholdResult) -> (f64, String) {
    let bracket = result.search.state.threshold();
    let digits = threshold_digits(result);
    match (bracket.fails_db, bracket.converges_db) {
        (Some(_), Some(db)) if result.search.done => (db, format!("{db:.digits$} dB")),
        (None, Some(db)) if result.search.done => (f64::NEG_INFINITY, format!("below {db:.2} dB")),
        (Some(db), None) if result.search.done => (f64::INFINITY, format!("above {db:.2} dB")),
        _ => (f64::NAN, "unfinished".into()),
    }
}

fn by_thresholds(results: &Results) -> Table {
    let mut table = Table::new(&COLUMNS);
    for (group, members) in groups(results) {
        let mut values: Vec<(&String, (f64, String))> = members
            .iter()
            .filter_map(|curve| Some((&curve.name, threshold_value(curve.threshold.as_ref()?))))
            .collect();
        values.sort_by(|(_, (a, _)), (_, (b, _))| a.total_cmp(b));
        let Some(&(_, (best, _))) = values.first() else { continue };
        for (rank, (name, (db, value))) in (1..).zip(values) {
            let excess = db - best;
            let verdict = if db.is_nan() || best == f64::INFINITY {
                "–".into()
            } else if rank == 1 {
                "the best".into()
            } else if excess.is_nan() || excess == 0.0 {
                "cannot be told from the best".into()
            } else if excess.is_finite() {
                format!("higher by {} dB", decibels(excess))
            } else {
                "higher".into()
            };
            let measure = "threshold".into();
            table.push([group.clone(), measure, rank.to_string(), name.clone(), value, verdict]);
        }
    }
    table
}

fn by_error_rates(results: &Results) -> Table {
    let mut table = Table::new(&COLUMNS);
    let metric = metrics_of(results)[0];
    for (group, members) in groups(results) {
        let curves: Vec<_> =
            members.iter().map(|curve| RateCurve::measured(curve, metric)).collect();
        // Walks end at points of their own, but all pass their target.
        let by_target = || by_crossing(&curves, metric, &targets(metric, &results.curves));
        let ranked = match members[0].walk {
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
