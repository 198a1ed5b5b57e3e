//! The tables with a row for each simulated point.

use std::collections::BTreeSet;

use polars_core::prelude::*;
use pppc_experiment::{CurveResult, Kind, Metric, Results};

use super::frame;
use crate::curve_facts::{channel_ber, counted_points, polishes};
use crate::interval::Interval;

/// The points of a result, with the columns of `points.csv`.
pub(crate) fn points_frame(results: &Results) -> PolarsResult<DataFrame> {
    let is_component = results.kind == Kind::Component;
    let rows = counted_points(results).map(|(curve, point, counts)| {
        let cer_interval = Interval::from(counts.cer_interval());
        let ber_interval = curve.interval(counts, Metric::Ber).map(Interval::from);
        (curve, point, counts, cer_interval, ber_interval)
    });

    let mut frame = frame! {
        (curve, point, counts, cer_interval, ber_interval) in rows;
        "curve" => curve.name.as_str(),
        "ebn0_db" => point.ebn0_db,
        "frames" => counts.frames,
        "frame_errors" => counts.frame_errors,
        "cer" => counts.cer(),
        "cer_low" => cer_interval.low,
        "cer_high" => cer_interval.high,
        "ber" => curve.rate(counts, Metric::Ber),
        "undetected_errors" => counts.undetected_errors,
        "mean_half_iterations" => counts.half_iterations as f64 / counts.frames as f64,
        "bit_errors" => counts.bit_errors,
        "complete" => point.is_done(),
        "esn0_db" => point.esn0_db,
        "crossover" => point.crossover,
        "ml_errors" => (is_component || polishes(curve)).then_some(counts.ml_errors),
        "ml_share" => counts.ml_share(),
        "ber_low" => ber_interval.map(|interval| interval.low),
        "ber_high" => ber_interval.map(|interval| interval.high),
        "channel_ber" => channel_ber(curve, point.ebn0_db),
        "ml_ties" => counts.is_detailed().then_some(counts.ml_ties),
        "polished" => counts.polished,
        "few_failures" => curve.has_few_failures(counts),
        "decodings" => curve.decodings(counts),
        "is_bound" => curve.is_bound(),
        "inner_ber" => curve.inner_ber(counts),
    }?;

    for name in unused_point_columns(results) {
        frame = frame.drop(name)?;
    }
    frame.hstack(&named_count_columns(results))
}

/// For each name that a decoder has counted, its mean over the frames of each point that has it.
fn named_count_columns(results: &Results) -> Vec<Column> {
    let all_counts = counted_points(results).flat_map(|(_, point, _)| point.record.named_counts());
    let names: BTreeSet<&str> = all_counts.map(|(name, _)| name).collect();

    let mut columns = Vec::new();
    for name in names {
        let mut means = Vec::new();
        for (_, point, counts) in counted_points(results) {
            let sum = point.record.named_counts().find(|&(other, _)| other == name);
            means.push(sum.map(|(_, sum)| sum as f64 / counts.frames as f64));
        }
        columns.push(Column::new(format!("mean_{name}").into(), means));
    }
    columns
}

/// The columns of `points.csv` that apply to none of the curves.
fn unused_point_columns(results: &Results) -> Vec<&'static str> {
    let is_component = results.kind == Kind::Component;
    let any_polishes = results.curves.iter().any(polishes);

    let mut unused = Vec::new();
    if results.points().all(|(_, point)| point.esn0_db.is_none()) {
        unused.push("esn0_db");
    }
    if results.points().all(|(_, point)| point.crossover.is_none()) {
        unused.push("crossover");
    }
    if !is_component && !any_polishes {
        unused.push("ml_errors");
    }
    if !is_component {
        unused.extend(["ml_share", "ml_ties"]);
    }
    if !any_polishes {
        unused.push("polished");
    }
    if counted_points(results).all(|(curve, _, counts)| curve.inner_ber(counts).is_none()) {
        unused.push("inner_ber");
    }
    if !results.curves.iter().any(CurveResult::is_bound) {
        unused.push("is_bound");
    }
    if !results.curves.iter().any(CurveResult::is_stream) {
        unused.push("few_failures");
    }
    unused
}

pub(super) fn times(results: &Results) -> PolarsResult<DataFrame> {
    frame! {
        (curve, point, _) in counted_points(results);
        "curve" => curve.name.as_str(),
        "ebn0_db" => point.ebn0_db,
        "seconds_per_frame" => point.time.seconds_per_frame().map(|seconds| seconds as f32),
        "kernel" => point.time.kernel(),
    }
}
