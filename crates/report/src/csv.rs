//! The CSV tables of a result folder, through polars.

use std::path::Path;

use polars_core::prelude::*;
use pppc_analysis::{Counts, MAX_FALLBACKS};
use pppc_experiment::{CurveResult, Error, Kind, Metric, PointResult, Results};

use crate::extrapolation::Extrapolated;

/// A file's name and contents.
pub(crate) type File = (&'static str, Vec<u8>);

/// A data frame with a row for each item, and a column for each expression in it.
macro_rules! frame {
    ($row:pat in $rows:expr; $($name:expr => $value:expr),* $(,)?) => {{
        let rows: Vec<_> = $rows.collect();
        #[allow(unused_variables)]
        let columns = vec![$(Column::new($name.into(), rows.iter().map(|$row| $value).collect::<Vec<_>>())),*];
        DataFrame::new(rows.len(), columns)
    }};
}
pub(crate) use frame;

pub(crate) fn file(name: &'static str, frame: PolarsResult<DataFrame>) -> Result<File, Error> {
    // The writer of polars would bring in a third of its crates.
    let cell = |value: AnyValue<'_>| match value {
        AnyValue::Null => String::new(),
        AnyValue::Float64(number) if number.is_finite() => {
            zmij::Buffer::new().format(number).into()
        }
        AnyValue::Float32(number) if number.is_finite() => {
            zmij::Buffer::new().format(number).into()
        }
        _ => value.str_value().into(),
    };
    let write = || -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let (frame, mut writer) = (frame?, ::csv::Writer::from_writer(Vec::new()));
        writer.write_record(frame.get_column_names().iter().map(|name| name.as_str()))?;
        for row in 0..frame.height() {
            writer.write_record(frame.get(row).into_iter().flatten().map(cell))?;
        }
        Ok(writer.into_inner()?)
    };
    write().map(|bytes| (name, bytes)).map_err(|error| Error::writing(Path::new(name), error))
}

/// A user's text, with an apostrophe before it if a spreadsheet would run it as a formula.
pub(crate) fn text(name: &str) -> String {
    let guard = if name.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{guard}{name}")
}

/// The name and contents of each CSV table.
pub fn tables(results: &Results) -> Result<Vec<File>, Error> {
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
    if results.curves.iter().any(|curve| curve.fallbacks > 0) {
        files.push(file("attempts.csv", attempts(results))?);
    }
    let has_limits = |bounds: &pppc_experiment::Bounds| {
        bounds.capacity_db.is_some() || !bounds.normal_approximation.is_empty()
    };
    if results.curves.iter().flat_map(|curve| &curve.bounds).any(has_limits) {
        files.push(file("bounds.csv", bounds(results))?);
    }
    if results.points().any(|(_, point)| point.union_cer.is_some()) {
        files.push(file("union.csv", union(results))?);
    }
    if results.curves.iter().flat_map(|curve| &curve.bounds).any(|bounds| bounds.stall.is_some()) {
        files.push(file("stall.csv", stall(results))?);
    }
    if results.curves.iter().any(|curve| curve.extrapolate.is_some()) {
        files.push(file("extrapolated.csv", extrapolated(results))?);
    }
    Ok(files)
}

fn stall(results: &Results) -> PolarsResult<DataFrame> {
    frame! { (curve, point) in results.points().filter(|(curve, _)| curve.bounds.as_ref().is_some_and(|bounds| bounds.stall.is_some()));
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "cer" => curve.stall_estimate(point, Metric::Cer),
        "ber" => curve.stall_estimate(point, Metric::Ber),
    }
}

fn extrapolated(results: &Results) -> PolarsResult<DataFrame> {
    frame! { (curve, found) in results.curves.iter().filter_map(|curve| Some((curve, Extrapolated::of(curve)?)));
        "curve" => text(&curve.name),
        "ber" => found.target,
        "ebn0_db" => found.crossing.as_ref().ok().map(|crossing| crossing.db),
        "channel_ber" => found.channel_ber(curve),
        "net_coding_gain_db" => found.net_coding_gain(curve).map(|gain| gain.db),
        "from_ber" => found.from_ber,
        "floor_ber" => found.floor_ber,
        "margin_db" => found.crossing.as_ref().ok().map(|crossing| crossing.margin),
        "note" => found.note(),
    }
}

fn counted(results: &Results) -> impl Iterator<Item = (&CurveResult, &PointResult, &Counts)> {
    results.points().filter_map(|(curve, point)| Some((curve, point, point.counts()?)))
}

pub(crate) fn polishes(curve: &CurveResult) -> bool {
    curve.setup.as_ref().is_some_and(|setup| setup.polishes)
}

fn points(results: &Results) -> PolarsResult<DataFrame> {
    let (is_single, any_polishes) =
        (results.kind == Kind::Component, results.curves.iter().any(polishes));
    let all = frame! {
        (curve, point, counts) in counted(results);
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "frames" => counts.frames,
        "frame_errors" => counts.frame_errors,
        "cer" => counts.cer(),
        "cer_low" => counts.cer_interval().0,
        "cer_high" => counts.cer_interval().1,
        "ber" => curve.rate(counts, Metric::Ber),
        "undetected_errors" => counts.undetected_errors,
        "mean_half_iterations" => counts.half_iterations as f64 / counts.frames as f64,
        "bit_errors" => counts.bit_errors,
        "complete" => point.is_done(),
        "esn0_db" => point.esn0_db,
        "crossover" => point.crossover,
        "ml_errors" => (is_single || polishes(curve)).then_some(counts.ml_errors),
        "ml_share" => counts.ml_share(),
        "ber_low" => curve.interval(counts, Metric::Ber).map(|interval| interval.0),
        "ber_high" => curve.interval(counts, Metric::Ber).map(|interval| interval.1),
        "channel_ber" => curve.setup.as_ref().and_then(|setup| setup.channel_ber(point.ebn0_db)),
        "ml_ties" => counts.is_detailed().then_some(counts.ml_ties),
        "polished" => counts.polished,
        "few_failures" => curve.has_few_failures(counts),
    "decodings" => curve.decodings(counts),
    "is_bound" => curve.is_bound(),
    "inner_ber" => curve.inner_ber(counts),
    };
    let unused = [
        ("esn0_db", results.points().all(|(_, point)| point.esn0_db.is_none())),
        ("crossover", results.points().all(|(_, point)| point.crossover.is_none())),
        ("ml_errors", !is_single && !any_polishes),
        ("ml_share", !is_single),
        ("ml_ties", !is_single),
        ("polished", !any_polishes),
        ("inner_ber", counted(results).all(|(curve, _, counts)| curve.inner_ber(counts).is_none())),
        ("is_bound", !results.curves.iter().any(CurveResult::is_bound)),
        ("few_failures", !results.curves.iter().any(CurveResult::is_stream)),
    ];
    unused.into_iter().filter(|column| column.1).try_fold(all?, |frame, (name, _)| frame.drop(name))
}

fn attempts(results: &Results) -> PolarsResult<DataFrame> {
    let rows = counted(results)
        .flat_map(|row| (0..=row.0.fallbacks.min(MAX_FALLBACKS)).map(move |number| (row, number)));
    frame! {
        ((curve, point, counts), number) in rows;
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "attempt" => *number as u64 + 1,
        "frames" => counts.attempt(*number).0,
        "share" => counts.attempt(*number).0 as f64 / counts.frames as f64,
        "half_iterations" => counts.attempt(*number).1,
    }
}

fn bounds(results: &Results) -> PolarsResult<DataFrame> {
    let mut rows = Vec::new();
    for (curve, bounds) in
        results.curves.iter().filter_map(|curve| Some((curve, curve.bounds.as_ref()?)))
    {
        rows.extend(bounds.capacity_db.map(|db| {
            (
                curve,
                if bounds.is_for_signs { "hard-decision-capacity" } else { "capacity" },
                db,
                None,
            )
        }));
        rows.extend(bounds.bitwise_capacity_db.map(|db| (curve, "bitwise-capacity", db, None)));
        rows.extend(
            bounds
                .normal_approximation
                .iter()
                .map(|&(db, cer)| (curve, "normal-approximation", db, Some(cer))),
        );
    }
    frame! {
        (curve, bound, db, cer) in rows.into_iter();
        "curve" => text(&curve.name),
        "bound" => *bound,
        "ebn0_db" => *db,
        "cer" => *cer,
    }
}

/// The union term at a point. A direct encoder gives it no BER.
pub(crate) fn union_term(curve: &CurveResult, point: &PointResult, metric: Metric) -> Option<f64> {
    let share =
        if metric == Metric::Ber { curve.bounds.as_ref()?.lightest_words?.bit_share? } else { 1.0 };
    Some(point.union_cer? * share)
}

fn union(results: &Results) -> PolarsResult<DataFrame> {
    frame! {
        (curve, point) in results.points().filter(|(_, point)| point.union_cer.is_some());
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "cer" => union_term(curve, point, Metric::Cer),
        "ber" => union_term(curve, point, Metric::Ber),
    }
}

fn factors(results: &Results) -> PolarsResult<DataFrame> {
    let rows = results.points().flat_map(|(curve, point)| {
        (1_u64..).zip(point.factors()).map(move |(number, factor)| (curve, point, number, factor))
    });
    frame! {
        (curve, point, number, factor) in rows;
        "curve" => text(&curve.name),
        "ebn0_db" => point.ebn0_db,
        "half_iteration" => *number,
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
    "crossover" => result.threshold_db().and(result.search.state.crossover()),
    }
}

fn trajectories(results: &Results) -> PolarsResult<DataFrame> {
    let runs = results.thresholds().flat_map(|(curve, result)| {
        result.search.state.trajectories().iter().map(move |run| (curve, run))
    });
    let steps = runs.flat_map(|(curve, run)| {
        (1_u64..).zip(&run.steps).map(move |(number, step)| (curve, run, number, step))
    });
    frame! {
        (curve, run, number, step) in steps;
        "curve" => text(&curve.name),
        "ebn0_db" => run.ebn0_db,
        "half_iteration" => *number,
        "error_probability" => step.error_probability,
        "alpha" => run.hard.is_none().then_some(step.alpha),
    "gmi" => run.hard.is_none().then_some(step.gmi as f32),
    }
}

/// The curve, Eb/N0, frame errors and frames of each row of a `points.csv`.
pub(crate) fn read_points(path: &Path) -> Result<Vec<(String, f64, u64, u64)>, Error> {
    let bytes = std::fs::read(path).map_err(|error| Error::reading(path, error))?;
    let refuse = |cause: String| Error::in_file(path, format!("{cause}; `pppc report` redraws it"));
    let mut reader = ::csv::Reader::from_reader(&bytes[..]);
    let header = reader.headers().map_err(|error| refuse(error.to_string()))?.clone();
    let row = |cells: ::csv::StringRecord| {
        let cell = |name: &str| cells.get(header.iter().position(|title| title == name)?);
        let (ebn0_db, errors, frames): (f64, u64, u64) = (
            cell("ebn0_db")?.parse().ok()?,
            cell("frame_errors")?.parse().ok()?,
            cell("frames")?.parse().ok()?,
        );
        (ebn0_db.abs() < 1e3 && errors <= frames && frames > 0).then_some((
            cell("curve")?.to_owned(),
            ebn0_db,
            errors,
            frames,
        ))
    };
    let numbered = (2..).zip(reader.records());
    numbered
        .map(|(line, cells)| {
            cells
                .ok()
                .and_then(row)
                .ok_or_else(|| refuse(format!("line {line}: a value is missing or impossible")))
        })
        .collect()
}
