//! `pppc run` and `pppc check`.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use pppc_experiment::{
    Destination, Error, Experiment, Progress, Registry, Run, RunOptions, Start, Status,
};

use pppc_formats::internal::counted;
use pppc_report::write_report_unless_stopped;

use super::progress::ProgressDisplay;
use super::results::{announce, announce_stored};
use super::stop::Signals;
use crate::console::{note, print};
use crate::{arguments, exit};

pub(super) fn check(
    manifest: &Path,
    profile: Option<&str>,
    resolved: bool,
    registry: &Registry,
) -> Result<(), Error> {
    let experiment = Experiment::load(manifest, registry, profile, None)?;
    let outline = experiment.outline();
    let (curves, points, thresholds) =
        (outline.curves.len(), outline.points().count(), outline.thresholds().count());
    let walks = match outline.curves.iter().filter(|curve| curve.walk.is_some()).count() {
        0 => String::new(),
        count => format!("; pppc will find the points of {}", counted(count, "curve")),
    };
    match resolved {
        true => print(experiment.resolved_manifest())?,
        false => print(format!(
            "{} is valid: {}, {}, {}{walks}\n",
            manifest.display(),
            counted(curves, "curve"),
            counted(points, "point"),
            counted(thresholds, "threshold")
        ))?,
    };
    Ok(())
}

pub(super) fn run(arguments: arguments::Run, registry: &Registry) -> Result<u8, Error> {
    let (start, signals) = (Instant::now(), Signals::catch()?);
    let experiment = Experiment::load(
        &arguments.manifest,
        registry,
        arguments.profile.as_deref(),
        arguments.seed,
    )?;
    if arguments.dry_run {
        arguments.shard.map_or(Ok(()), |shard| experiment.check_shard(shard))?;
        return print(experiment.resolved_manifest_with_profile()).map(|_| exit::DONE);
    }
    if let Some(effort) = experiment.effort_of_profile() {
        note(effort);
    }
    let mut options = RunOptions::default();
    (options.fresh, options.shard, options.commit) =
        (arguments.fresh, arguments.shard, option_env!("PPPC_COMMIT").map(Into::into));
    options.threads = arguments.threads.map(usize::from);
    let destination =
        arguments.out.map_or(Destination::Versions(arguments.root.results), Destination::Folder);

    let mut run = match Run::start(experiment, &destination, &options)? {
        Start::Ready(run) => run,
        Start::Unchanged(folder) => {
            print(
                "Nothing to do: the manifest and the build are unchanged, and the results are up to date.\n",
            )?;
            return announce_stored(&folder).map(|()| exit::DONE);
        }
    };
    signals.defer();
    let mut display = ProgressDisplay::new();
    let mut observe = |progress: &Progress| {
        display.show(progress);
        let is_late = arguments.max_time.is_some_and(|limit| start.elapsed() >= limit);
        if is_late || signals.status().is_some() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let verified = match arguments.reuse_verified {
        true => format!(
            ", {} of them verified from another build",
            run.reuse_verified(registry, &mut observe)?
        ),
        false => String::new(),
    };
    let (reused, all) = run.jobs();
    note(format!(
        "{}: {} of {all} jobs to compute, {reused} reused{verified}",
        run.path().display(),
        all - reused
    ));
    run.compute(observe)?;
    drop(display);
    let finished =
        run.finish(|folder| write_report_unless_stopped(folder, || signals.status().is_some()));
    let folder = match (finished, signals.status()) {
        (Err(error), Some(status)) => {
            note(error);
            return Ok(status);
        }
        (finished, _) => finished?,
    };
    if folder.info.status != Status::Complete {
        print("Stopped early: the results are partial. The same command resumes the run.\n")?;
    }
    // A run that has verified an earlier version ends with that folder, which may be outdated.
    if folder.predates_a_correction() {
        announce_stored(&folder)?;
    } else {
        announce(&folder)?;
    }
    Ok(signals.status().unwrap_or(exit::DONE))
}
