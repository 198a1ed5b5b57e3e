//! Decodes one frame of a stored result again.

use pppc_analysis::{Counts, Ending, Failure, Record, Replay, Simulation};
use pppc_formats::Error;
use pppc_formats::internal::{EBN0_TOLERANCE_DB, same_name, unknown};
use pppc_iterative::IterativeError;

use crate::jobs::{MAX_FIRST_MARK_FRAMES, simulation};
use crate::registry::Registry;
use crate::results::{CurveResult, PointResult};
use crate::store::Folder;
use crate::verify::{mismatch, reload};

/// Decodes a frame of a curve's point again: the one with this index, or else the first that
/// failed.
pub fn replay(
    folder: &Folder,
    registry: &Registry,
    curve: &str,
    ebn0_db: f64,
    frame: Option<u64>,
) -> Result<Replay, Error> {
    let refuse = |cause: String| Error::in_file(&folder.path, cause);
    let curves = &folder.results.curves;
    let names = || curves.iter().map(|stored| stored.name.as_str());
    let Some(index) = names().position(|name| same_name(name, curve)) else {
        return Err(refuse(unknown("curve", curve, names())));
    };

    let Some(point) = point_at(&curves[index], ebn0_db) else {
        let others: Vec<f64> =
            simulated_points(&curves[index]).map(|point| point.ebn0_db).collect();
        return Err(refuse(format!(
            "`{curve}` has no frames at Eb/N0 = {ebn0_db} dB; it has some at {others:?}"
        )));
    };
    let counts = point.counts().copied().unwrap_or_default();
    if frame.is_none() && counts.frame_errors == 0 {
        return Err(refuse(format!(
            "no frame of `{curve}` failed at {ebn0_db} dB; --frame replays any other"
        )));
    }

    let experiment = reload(folder, registry)?;
    if let Some(cause) = mismatch(&experiment, folder) {
        return Err(refuse(cause));
    }
    let failure = |error| Error::Failure(format!("{curve} at {ebn0_db} dB: {error}"));
    let new_simulation = || simulation(&experiment.curves[index], point).map_err(failure);

    let frame = match frame.or(recorded_first_failure(point)) {
        Some(frame) => frame,
        None => {
            let simulation = new_simulation()?.for_frames(folder.results.shard, counts.frames);
            let Some(frame) = find_first_failure(simulation).map_err(failure)? else {
                let cause = "with this build no stored frame fails; see `pppc verify`";
                return Err(Error::Failure(cause.into()));
            };
            frame
        }
    };

    let replay = new_simulation()?.replay(frame).map_err(failure)?;
    let failures = point.record.failures();
    if failures.iter().any(|stored| stored.frame == frame && !fails_as_stored(&replay, stored)) {
        log::warn!("this build does not decode frame {frame} as it is stored; see `pppc verify`");
    }
    Ok(replay)
}

fn simulated_points(curve: &CurveResult) -> impl Iterator<Item = &PointResult> {
    curve.points.iter().filter(|point| point.counts().is_some())
}

/// The nearest point that has frames, if it is within the tolerance.
fn point_at(curve: &CurveResult, ebn0_db: f64) -> Option<&PointResult> {
    let distance = |point: &PointResult| (point.ebn0_db - ebn0_db).abs();
    let nearest = simulated_points(curve).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    if distance(nearest) < EBN0_TOLERANCE_DB { Some(nearest) } else { None }
}

/// The index of the point's first failing frame, if its record tells.
fn recorded_first_failure(point: &PointResult) -> Option<u64> {
    // A point that the oldest release began has no record of its first frames.
    let first_mark = point.record.marks().next();
    if first_mark.is_some_and(|mark| mark.frames > MAX_FIRST_MARK_FRAMES) {
        return None;
    }
    point.record.failures().first().map(|failure| failure.frame)
}

/// Simulates until a frame fails, and returns its index.
fn find_first_failure(mut simulation: Simulation) -> Result<Option<u64>, IterativeError> {
    let mut counts = Counts::default();
    let mut record = Record::default();
    let mut is_done = false;
    while !is_done && counts.frame_errors == 0 {
        is_done = simulation.step_recording(&mut counts, &mut record)?;
    }
    Ok(record.failures().first().map(|failure| failure.frame))
}

fn fails_as_stored(replay: &Replay, stored: &Failure) -> bool {
    if replay.ending() == Ending::Correct {
        return false;
    }
    // The first step shows the channel's decisions, before any half iteration.
    let half_iterations = replay.steps.iter().filter(|step| !step.is_polishing).count() as u64 - 1;
    let is_codeword = replay.ending() != Ending::Stall;
    stored.half_iterations == half_iterations && stored.is_codeword == is_codeword
}
