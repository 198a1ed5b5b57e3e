//! Adds up the shards of a run.

use std::path::{Path, PathBuf};

use pppc_analysis::{Counts, Record, Shard};
use pppc_formats::Error;

use crate::results::{FrameTime, PointResult, Results};
use crate::store::{Folder, Status, claim_folder};

/// An error lists at most this many missing shards.
const MAX_LISTED_SHARDS: usize = 100;

/// Merges all the finished shards of one run into the folder `out`, calling `write_report` before
/// it is marked complete. With a fixed number of frames the counts are those of an unsplit run.
pub fn merge(
    shards: &[PathBuf],
    out: &Path,
    write_report: impl FnOnce(&Folder) -> Result<(), Error>,
) -> Result<Folder, Error> {
    let mut shards = shards.iter().map(|path| Folder::open(path)).collect::<Result<Vec<_>, _>>()?;
    shards.sort_by_key(|shard| shard.results.shard.number());
    check_shards(&shards, out)?;

    let mut merged = shards[0].clone();
    merged.path = out.into();
    merged.info.status = Status::Running;
    merged.info.fresh = false;
    merged.info.note = shards.iter().find_map(|shard| shard.info.note.clone());
    merged.info.seconds = shards.iter().map(|shard| shard.info.seconds).sum();
    add_up(&mut merged.results, &shards);

    if let Ok(stored) = Folder::open(out)
        && stored.info.status == Status::Complete
        && stored.info.identity == merged.info.identity
        && stored.results == merged.results
    {
        return Ok(stored);
    }

    // Whatever else the folder holds is set aside.
    let mut is_current = |_: &Path, _: &Results| Ok(false);
    let _lock = claim_folder(&mut merged, &mut is_current)?;
    merged.create()?;
    merged.close(Status::Complete, write_report)
}

/// Turns a copy of one shard's results into those of all `shards`, which are in order.
fn add_up(merged: &mut Results, shards: &[Folder]) {
    merged.shard = Shard::WHOLE;
    for (curve_index, curve) in merged.curves.iter_mut().enumerate() {
        for (point_index, point) in curve.points.iter_mut().enumerate() {
            let parts: Vec<&PointResult> = shards
                .iter()
                .map(|shard| &shard.results.curves[curve_index].points[point_index])
                .collect();
            add_up_point(point, &parts);
        }
    }

    // Each training and each threshold is whole in some shard.
    for shard in shards {
        merged.adopt(&shard.results);
    }
}

fn add_up_point(merged: &mut PointResult, parts: &[&PointResult]) {
    merged.record = Record::of_shards(parts.iter().map(|part| &part.record));
    merged.time = FrameTime::default();
    for part in parts {
        merged.time.add(&part.time);
    }

    let Some((stop, sum)) = &mut merged.simulation else { return };
    let jobs: Vec<_> =
        parts.iter().filter_map(|part| part.simulation.as_ref()).map(|(_, job)| job).collect();
    let shard_count = jobs.len() as u64;

    sum.seconds = jobs.iter().map(|job| job.seconds).sum();
    sum.state = Counts::default();
    for job in &jobs {
        sum.state.append(&job.state);
    }

    let has_all_frames = sum.state.frames == stop.max_frames;
    if has_all_frames {
        // The shards take the frames in turn.
        let last_frame = stop.max_frames.saturating_sub(1);
        let job_of_last_frame = jobs[(last_frame % shard_count) as usize];
        sum.state.ends_in_error = job_of_last_frame.state.ends_in_error;
    }

    // Each shard has its own share of the errors, so their sum can pass the target.
    if !has_all_frames || !stop.passes_through(&sum.state) {
        sum.mark_as_merged();
        merged.merged_shards = Some(shard_count);
    }
}

/// Checks that the `shards`, which are in order, are all the finished shards of one run.
fn check_shards(shards: &[Folder], out: &Path) -> Result<(), Error> {
    let Some(first) = shards.first() else {
        return Err(Error::Input("there are no shards to merge".into()));
    };

    let mut previous = None;
    for folder in shards {
        let refuse = |cause: String| Error::in_file(&folder.path, cause);
        check_same_run(folder, first).map_err(refuse)?;
        check_place_in_split(folder, first, previous).map_err(refuse)?;
        check_same_frames(folder, first).map_err(refuse)?;
        if folder.path.canonicalize().ok() == out.canonicalize().ok() {
            return Err(refuse("is a shard, so it cannot take the merged result".into()));
        }
        previous = Some(folder);
    }

    let count = first.results.shard.count();
    let is_given = |number| shards.iter().any(|folder| folder.results.shard.number() == number);
    let missing: Vec<String> = (1..=count)
        .filter(|&number| !is_given(number))
        .take(MAX_LISTED_SHARDS)
        .map(|number| format!("{number}/{count}"))
        .collect();
    if !missing.is_empty() {
        return Err(Error::Input(format!("missing shards: {}", missing.join(", "))));
    }
    Ok(())
}

fn mismatch(first: &Folder, cause: &str) -> String {
    format!("does not match {}: {cause}", first.path.display())
}

/// Checks that a shard comes from the same manifest and build as the `first`.
fn check_same_run(folder: &Folder, first: &Folder) -> Result<(), String> {
    let points_per_curve = |folder: &Folder| -> Vec<usize> {
        folder.results.curves.iter().map(|curve| curve.points.len()).collect()
    };
    if folder.manifest != first.manifest || points_per_curve(folder) != points_per_curve(first) {
        return Err(mismatch(first, "the manifest, profile or seed differs"));
    }
    if folder.info.identity != first.info.identity {
        let cause = "it comes from another build, or a kernel that rounds differently";
        return Err(mismatch(first, cause));
    }
    Ok(())
}

/// Checks that a shard is finished, belongs to the same split as the `first`, and is not the same
/// shard as the `previous` one.
fn check_place_in_split(
    folder: &Folder,
    first: &Folder,
    previous: Option<&Folder>,
) -> Result<(), String> {
    let shard = folder.results.shard;
    let name = format!("shard {}/{}", shard.number(), shard.count());

    let count = first.results.shard.count();
    if shard.count() != count {
        let first = first.path.display();
        return Err(format!("is {name}, which overlaps the split into {count} of {first}"));
    }
    if let Some(previous) = previous
        && previous.results.shard == shard
    {
        return Err(format!("overlaps {}: both are {name}", previous.path.display()));
    }
    if folder.info.status != Status::Complete {
        return Err(format!("{name} is not finished; run its command again to resume it"));
    }
    Ok(())
}

/// Checks that a shard has drawn and decoded its frames in the same way as the `first`.
fn check_same_frames(folder: &Folder, first: &Folder) -> Result<(), String> {
    let pairs = || folder.results.points().zip(first.results.points());

    for ((_, point), (_, first_point)) in pairs() {
        if point.simulation.is_some() && applied_factors(point) != applied_factors(first_point) {
            return Err(mismatch(first, "its trained factors differ"));
        }
    }
    for ((_, point), (_, first_point)) in pairs() {
        if point.draws_every_bit != first_point.draws_every_bit {
            let cause = "one of them goes on with the frames of an older release; \
                         run that one with --fresh";
            return Err(mismatch(first, cause));
        }
    }
    Ok(())
}

/// The factors alone. The GMI beside them is a diagnostic, whose last digit depends on the maths
/// library.
fn applied_factors(point: &PointResult) -> Vec<(f32, Option<f32>)> {
    point.factors().iter().map(|factor| (factor.alpha, factor.alpha_sign_only)).collect()
}
