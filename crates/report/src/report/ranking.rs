//! The section that lists the curves of each sweep, from the best to the worst.

use pppc_experiment::{CurveResult, Kind, Metric, Results, ThresholdResult};

use super::thresholds::SearchOutcome;
use crate::curve_facts::{figure_metrics, targets};
use crate::decibels::Decibels;
use crate::rates::{RateCurve, RatePoint};
use crate::significance::{apply_holm_correction, p_value};
use crate::table::{NOTHING, Table, rounded_db};
use crate::thresholds::{ThresholdGap, threshold_text, with_caveat};

/// The significance level at which a curve is called worse than the best.
const LEVEL: f64 = 0.05;

const HEADING: &str = "Ranking of sweeps";
const COLUMNS: [&str; 6] = ["sweep", "ranked by", "rank", "curve", "value", "beside the best"];

pub(super) fn section(results: &Results) -> String {
    match results.kind {
        // Factors alone are neither better nor worse.
        Kind::Scaling => String::new(),
        Kind::Threshold => {
            let note = "The lowest threshold is the best. One that lies within the margins cannot \
                be told from it. Where a threshold has no margin, the difference is not tested.";
            thresholds_table(results).section(HEADING, note)
        }
        _ => {
            let note = "A curve is called worse if it differs from the best at the 5 % level. The \
                others may be as good; more errors would tell. The best of many is partly lucky, \
                so measure it again with another seed.";
            error_rates_table(results).section(HEADING, note)
        }
    }
}

/// Curves that are ranked against each other, such as those of a sweep.
struct Group<'a> {
    name: &'a str,
    curves: Vec<&'a CurveResult>,
}

/// The groups and their curves, in the manifest's order.
fn groups(results: &Results) -> Vec<Group<'_>> {
    let mut groups: Vec<Group> = Vec::new();
    for curve in &results.curves {
        let Some(name) = &curve.group else { continue };
        match groups.iter_mut().find(|group| group.name == name) {
            Some(group) => group.curves.push(curve),
            None => groups.push(Group { name, curves: vec![curve] }),
        }
    }
    groups
}

/// The threshold of a curve, as it is ranked.
struct RankedThreshold<'a> {
    curve_name: &'a str,
    result: &'a ThresholdResult,
    /// Infinite outside the range of the search. NaN, which sorts last, if it has not finished or
    /// is not valid.
    db: f64,
    /// The same in words.
    text: String,
}

impl<'a> RankedThreshold<'a> {
    fn new(curve_name: &'a str, result: &'a ThresholdResult) -> Self {
        let ranked = |db, text: String| Self {
            curve_name,
            result,
            db: if result.is_valid() { db } else { f64::NAN },
            text: with_caveat(&text, result),
        };
        match SearchOutcome::of(result) {
            SearchOutcome::Bracketed { converges_db, .. } => {
                ranked(converges_db, threshold_text(result).unwrap_or_default() + " dB")
            }
            SearchOutcome::BelowRange { bottom_db } => {
                ranked(f64::NEG_INFINITY, format!("below {bottom_db:.2} dB"))
            }
            SearchOutcome::AboveRange { top_db } => {
                ranked(f64::INFINITY, format!("above {top_db:.2} dB"))
            }
            SearchOutcome::Unfinished => ranked(f64::NAN, "unfinished".into()),
        }
    }
}

fn thresholds_table(results: &Results) -> Table {
    let mut table = Table::new(&COLUMNS);
    for group in groups(results) {
        let mut thresholds: Vec<RankedThreshold> = group
            .curves
            .iter()
            .filter_map(|curve| Some(RankedThreshold::new(&curve.name, curve.threshold.as_ref()?)))
            .collect();
        thresholds.sort_by(|a, b| a.db.total_cmp(&b.db));
        let Some(best) = thresholds.first() else { continue };

        for (rank, threshold) in (1..).zip(&thresholds) {
            table.push([
                group.name.into(),
                "threshold".into(),
                rank.to_string(),
                threshold.curve_name.into(),
                threshold.text.clone(),
                threshold_verdict(rank, threshold, best),
            ]);
        }
    }
    table
}

fn threshold_verdict(rank: usize, threshold: &RankedThreshold, best: &RankedThreshold) -> String {
    let excess_db = threshold.db - best.db;
    let gap = ThresholdGap::between(best.result, threshold.result);
    let is_within_margins = gap.and_then(ThresholdGap::exceeds_margin) == Some(false);
    if threshold.db.is_nan() || best.db == f64::INFINITY {
        NOTHING.into()
    } else if rank == 1 {
        "the best".into()
    } else if excess_db.is_nan() || excess_db == 0.0 || is_within_margins {
        "cannot be told from the best".into()
    } else if excess_db.is_finite() {
        format!("higher by {} dB", rounded_db(excess_db))
    } else {
        "higher".into()
    }
}

/// The curves of a group, by their error rates.
struct Ranking {
    /// What they are ranked by, in words.
    measure: String,
    /// The best comes first.
    curves: Vec<RankedCurve>,
}

struct RankedCurve {
    name: String,
    /// Its value of the measure, as the table prints it.
    value: String,
    is_surely_worse: bool,
}

fn error_rates_table(results: &Results) -> Table {
    let mut table = Table::new(&COLUMNS);
    let metric = figure_metrics(results)[0];
    let targets = targets(metric, &results.curves);

    for group in groups(results) {
        let Some(ranking) = rank_group(&group, metric, &targets) else {
            let measure = "nothing: its curves share no point with errors, and no target";
            table.push_partial([group.name.into(), measure.into()]);
            continue;
        };

        let mut follows_a_worse_curve = false;
        for (rank, curve) in (1..).zip(ranking.curves) {
            let verdict = if rank == 1 {
                "the best"
            } else if curve.is_surely_worse {
                "worse"
            } else if follows_a_worse_curve {
                "looks worse, but its failures are too few to be sure"
            } else {
                "cannot be told from the best"
            };
            follows_a_worse_curve |= curve.is_surely_worse;
            table.push([
                group.name.into(),
                ranking.measure.clone(),
                rank.to_string(),
                curve.name,
                curve.value,
                verdict.into(),
            ]);
        }
    }
    table
}

fn rank_group(group: &Group, metric: Metric, targets: &[f64]) -> Option<Ranking> {
    let curves: Vec<RateCurve> =
        group.curves.iter().map(|curve| RateCurve::measured(curve, metric)).collect();
    let by_crossing = || rank_by_crossing(&curves, metric, targets);
    let by_rate = || rank_by_rate(&curves, metric);

    // Walks end at points of their own, but all pass their target.
    if group.curves[0].walk.is_some() {
        by_crossing().or_else(by_rate)
    } else {
        by_rate().or_else(by_crossing)
    }
}

struct NamedPoint<'a> {
    curve_name: &'a str,
    point: &'a RatePoint,
}

/// The point of every curve at the deepest Eb/N0 that all have, and at which any has errors.
fn deepest_shared_points(curves: &[RateCurve]) -> Option<Vec<NamedPoint<'_>>> {
    for candidate in curves[0].points.iter().rev() {
        let mut shared = Vec::new();
        for curve in curves {
            if let Some(point) = curve.points.iter().find(|point| point.x == candidate.x) {
                shared.push(NamedPoint { curve_name: &curve.name, point });
            }
        }
        if shared.len() == curves.len() && shared.iter().any(|named| named.point.rate > 0.0) {
            return Some(shared);
        }
    }
    None
}

/// Ranks the curves by their error rate at one Eb/N0.
fn rank_by_rate(curves: &[RateCurve], metric: Metric) -> Option<Ranking> {
    let mut points = deepest_shared_points(curves)?;
    points.sort_by(|a, b| a.point.rate.total_cmp(&b.point.rate));
    let best = points[0].point;

    // The first p-value is that of the best against itself, which does not count as a test.
    let mut p_values: Vec<f64> =
        points.iter().map(|named| p_value_against_best(metric, best, named.point)).collect();
    apply_holm_correction(p_values[1..].iter_mut().collect());

    let ranked = points.iter().zip(p_values).map(|(named, p_value)| RankedCurve {
        name: named.curve_name.into(),
        value: format!("{:.2e}", named.point.rate),
        is_surely_worse: p_value < LEVEL,
    });
    let measure = format!("{metric} at {} dB", rounded_db(best.x));
    Some(Ranking { measure, curves: ranked.collect() })
}

/// A few huge bursts leave the test of the BER without power, even where more frames surely fail.
/// So for frames of the same size the CER is tested too, and the smaller p-value is doubled.
fn p_value_against_best(metric: Metric, best: &RatePoint, point: &RatePoint) -> f64 {
    let of_metric = p_value(metric, best, point).unwrap_or(1.0);
    let has_same_frame_size = match (best.bit_counts, point.bit_counts) {
        (Some(best), Some(other)) => best.message_bits == other.message_bits,
        _ => false,
    };
    if !has_same_frame_size {
        return of_metric;
    }

    let fails_more_often = match (best.counts, point.counts) {
        (Some(best), Some(other)) => other.cer() > best.cer(),
        _ => false,
    };
    let of_cer =
        if fails_more_often { p_value(Metric::Cer, best, point).unwrap_or(1.0) } else { 1.0 };
    (2.0 * of_metric.min(of_cer)).min(1.0)
}

/// Ranks the curves by their Eb/N0 at the deepest target that all of them reach.
fn rank_by_crossing(curves: &[RateCurve], metric: Metric, targets: &[f64]) -> Option<Ranking> {
    for &target in targets.iter().rev() {
        let mut crossings: Vec<(&String, Decibels)> = curves
            .iter()
            .filter_map(|curve| Some((&curve.name, curve.crossing(target)?)))
            .collect();
        if crossings.len() < curves.len() {
            continue;
        }
        crossings.sort_by(|(_, a), (_, b)| a.db.total_cmp(&b.db));
        let (_, best) = crossings[0];

        let ranked = crossings.into_iter().map(|(name, crossing)| {
            let gap = crossing - best;
            let is_surely_worse = gap.db > gap.margin;
            RankedCurve { name: name.clone(), value: crossing.to_string(), is_surely_worse }
        });
        let measure = format!("Eb/N0 at {metric} {target:e}");
        return Some(Ranking { measure, curves: ranked.collect() });
    }
    None
}
