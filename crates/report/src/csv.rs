//! The CSV tables of a result folder, through polars.

use std::collections::BTreeSet;
use std::path::Path;

use polars_core::prelude::*;
use pppc_analysis::MAX_FALLBACKS;
use pppc_experiment::{Bounds, CurveResult, Error, Kind, Metric, Results};

use crate::curve_facts::{
    channel_ber, counted_points, polishes, stall_patterns, threshold_crossover, union_term,
};
use crate::extrapolation::Extrapolated;
use crate::files::File;
use crate::interval::Interval;

/// A data frame with a row for each item, and a column for each expression in it.
macro_rules! frame {
    ($row:pat in $rows:expr; $($name:expr => $value:expr),* $(,)?) => {{
        let rows: Vec<_> = $rows.collect();
        #[allow(unused_variables)]
        let columns = vec![$(
            Column::new($name.into(), rows.iter().map(|$row| $value).collect::<Vec<_>>())
        ),*];
        DataFrame::new(rows.len(), columns)
    }};
}
pub(crate) use frame;

/// A data frame as a CSV file.
pub(crate) fn file(name: &'static str, frame: PolarsResult<DataFrame>) -> Result<File, Error> {
    let contents = to_csv(frame).map_err(|error| Error::writing(Path::new(name), error))?;
    Ok(File { name, contents })
}

/// The CSV writer of polars is not used, since it would bring in a third of the crates of polars.
fn to_csv(frame: PolarsResult<DataFrame>) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let frame = frame?;
    let mut writer = ::csv::Writer::from_writer(Vec::new());

    writer.write_record(frame.get_column_names().iter().map(|name| name.as_str()))?;
    for row in 0..frame.height() {
        let values = frame.get(row).unwrap_or_default();
        writer.write_record(values.into_iter().map(cell_text))?;
    }
    Ok(writer.into_inner()?)
}

fn cell_text(value: AnyValue<'_>) -> String {
    match value {
        AnyValue::Null => String::new(),
        AnyValue::Float64(number) if number.is_finite() => {
            zmij::Buffer::new().format(number).into()
        }
        AnyValue::Float32(number) if number.is_finite() => {
            zmij::Buffer::new().format(number).into()
        }
        _ => value.str_value().into(),
    }
}

/// A user's text, with an apostrophe before it if a spreadsheet would run it as a formula.
pub(crate) fn text(name: &str) -> String {
    let looks_like_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
    if looks_like_formula { format!("'{name}") } else { name.into() }
}

/// The name and contents of each CSV table.
pub fn tables(results: &Results) -> Result<Vec<(&'static str, Vec<u8>)>, Error> {
    let files = csv_files(results)?;
    Ok(files.into_iter().map(|file| (file.name, file.contents)).collect())
}

/// The CSV tables that these results call for.
pub(crate) fn csv_files(results: &Results) -> Result<Vec<File>, Error> {
    let curves = &results.curves;
    let mut files = Vec::new();
    if !matches!(results.kind, Kind::Scaling | Kind::Threshold) {
        files.push(file("points.csv", points(results))?);
    }
    if matches!(results.kind, Kind::Scaling | Kind::ErrorRate) {
        files.push(file("scaling.csv", factors(results))?);
    }
    if results.thresholds().next().is_some() {
        files.push(file("thresholds.csv", thresholds(results))?);
        files.push(file("trajectories.csv", trajectories(results))?);
    }
    if curves.iter().any(|curve| curve.fallbacks > 0) {
        files.push(file("attempts.csv", attempts(results))?);
    }
    if curves.iter().any(has_limits) {
        files.push(file("bounds.csv", bounds(results))?);
    }
    if results.points().any(|(_, point)| point.union_cer.is_some()) {
        files.push(file("union.csv", union(results))?);
    }
    if curves.iter().any(|curve| stall_patterns(curve).is_some()) {
        files.push(file("stall.csv", stall(results))?);
    }
    if curves.iter().any(|curve| curve.extrapolate.is_some()) {
        files.push(file("extrapolated.csv", extrapolations(results))?);
    }
    Ok(files)
}

fn points(results: &Results) -> PolarsResult<DataFrame> {
    let is_component = results.kind == Kind::Component;
    let rows = counted_points(results).map(|(curve, point, counts)| {
        let cer_interval = Interval::from(counts.cer_interval());
        let ber_interval = curve.interval(counts, Metric::Ber).map(Interval::from);
        (curve, point, counts, cer_interval, ber_interval)
    });

    let mut frame = frame! {
        (curve, point, counts, cer_interval, ber_interval) in rows;
        "curve" => text(&curve.name),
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

fn factors(results: &Results) -> PolarsResult<DataFrame> {
    let mut rows = Vec::new();
    for (curve, point) in results.points() {
        for (half_iteration, factor) in (1_u64..).zip(point.factors()) {
            rows.push((curve, point, half_iteration, factor));
        }
    }

    frame! {
        (curve, point, half_iteration, factor) in rows.into_iter();
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "half_iteration" => *half_iteration,
        "alpha" => factor.alpha,
        "gmi" => factor.gmi.map(|gmi| gmi as f32),
        "frames" => factor.frames,
        "held" => factor.held,
        "alpha_sign_only" => factor.alpha_sign_only,
    }
}

fn thresholds(results: &Results) -> PolarsResult<DataFrame> {
    frame! {
        (curve, result) in results.thresholds();
        "curve" => text(&curve.name),
        "threshold_db" => result.threshold_db(),
        "low_db" => result.search.state.threshold().fails_db,
        "high_db" => result.search.state.threshold().converges_db,
        "complete" => result.search.done,
        "crossover" => threshold_crossover(result),
        "margin_db" => result.margin_db(),
    }
}

fn trajectories(results: &Results) -> PolarsResult<DataFrame> {
    let mut rows = Vec::new();
    for (curve, result) in results.thresholds() {
        for trajectory in result.search.state.trajectories() {
            for (half_iteration, step) in (1_u64..).zip(&trajectory.steps) {
                rows.push((curve, trajectory, half_iteration, step));
            }
        }
    }

    frame! {
        (curve, trajectory, half_iteration, step) in rows.into_iter();
        "curve" => text(&curve.name),
        "ebn0_db" => trajectory.ebn0_db,
        "half_iteration" => *half_iteration,
        "error_probability" => step.error_probability,
        "alpha" => trajectory.hard.is_none().then_some(step.alpha),
        "gmi" => trajectory.hard.is_none().then_some(step.gmi as f32),
    }
}

fn attempts(results: &Results) -> PolarsResult<DataFrame> {
    let mut rows = Vec::new();
    for (curve, point, counts) in counted_points(results) {
        for attempt in 0..=curve.fallbacks.min(MAX_FALLBACKS) {
            let (frames, half_iterations) = counts.attempt(attempt);
            rows.push((curve, point, counts, attempt, frames, half_iterations));
        }
    }

    frame! {
        (curve, point, counts, attempt, frames, half_iterations) in rows.into_iter();
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "attempt" => *attempt as u64 + 1,
        "frames" => *frames,
        "share" => *frames as f64 / counts.frames as f64,
        "half_iterations" => *half_iterations,
    }
}

fn has_limits(curve: &CurveResult) -> bool {
    let Some(bounds) = &curve.bounds else { return false };
    bounds.capacity_db.is_some() || !bounds.normal_approximation.is_empty()
}

/// A capacity limit, or a point of the normal approximation.
struct Limit {
    name: &'static str,
    ebn0_db: f64,
    /// Absent for a capacity limit.
    cer: Option<f64>,
}

fn limits(bounds: &Bounds) -> Vec<Limit> {
    let mut limits = Vec::new();
    if let Some(ebn0_db) = bounds.capacity_db {
        let name = if bounds.is_for_signs { "hard-decision-capacity" } else { "capacity" };
        limits.push(Limit { name, ebn0_db, cer: None });
    }
    if let Some(ebn0_db) = bounds.bitwise_capacity_db {
        limits.push(Limit { name: "bitwise-capacity", ebn0_db, cer: None });
    }
    for &(ebn0_db, cer) in &bounds.normal_approximation {
        limits.push(Limit { name: "normal-approximation", ebn0_db, cer: Some(cer) });
    }
    limits
}

fn bounds(results: &Results) -> PolarsResult<DataFrame> {
    let mut rows = Vec::new();
    for curve in &results.curves {
        let Some(bounds) = &curve.bounds else { continue };
        for limit in limits(bounds) {
            rows.push((curve, limit));
        }
    }

    frame! {
        (curve, limit) in rows.into_iter();
        "curve" => text(&curve.name),
        "bound" => limit.name,
        "ebn0_db" => limit.ebn0_db,
        "cer" => limit.cer,
    }
}

fn union(results: &Results) -> PolarsResult<DataFrame> {
    let rows = results.points().filter(|(_, point)| point.union_cer.is_some());
    frame! {
        (curve, point) in rows;
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "cer" => union_term(curve, point, Metric::Cer),
        "ber" => union_term(curve, point, Metric::Ber),
    }
}

fn stall(results: &Results) -> PolarsResult<DataFrame> {
    let rows = results.points().filter(|(curve, _)| stall_patterns(curve).is_some());
    frame! {
        (curve, point) in rows;
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "cer" => curve.stall_estimate(point, Metric::Cer),
        "ber" => curve.stall_estimate(point, Metric::Ber),
    }
}

fn extrapolations(results: &Results) -> PolarsResult<DataFrame> {
    let rows = results.curves.iter().filter_map(|curve| Some((curve, Extrapolated::of(curve)?)));
    frame! {
        (curve, extrapolated) in rows;
        "curve" => text(&curve.name),
        "ber" => extrapolated.target_ber,
        "ebn0_db" => extrapolated.crossing().map(|crossing| crossing.db),
        "channel_ber" => extrapolated.channel_ber(curve),
        "net_coding_gain_db" => extrapolated.net_coding_gain(curve).map(|gain| gain.db),
        "from_ber" => extrapolated.from_ber,
        "floor_ber" => extrapolated.floor_ber,
        "margin_db" => extrapolated.crossing().map(|crossing| crossing.margin),
        "note" => extrapolated.note(),
    }
}
