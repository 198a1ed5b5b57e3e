//! `pppc run` and `pppc check`.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use pppc_experiment::internal::FileCheck;
use pppc_experiment::{
    Destination, Error, Experiment, Folder, Progress, Registry, Run, RunOptions, Start, Status,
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
    prints_resolved: bool,
    registry: &Registry,
) -> Result<(), Error> {
    let experiment = Experiment::load(manifest, registry, profile, None)?;
    if prints_resolved {
        return print(experiment.resolved_manifest());
    }

    let outline = experiment.outline();
    let curves = counted(outline.curves.len(), "curve");
    let points = counted(outline.points().count(), "point");
    let thresholds = counted(outline.thresholds().count(), "threshold");
    let walks = match outline.curves.iter().filter(|curve| curve.walk.is_some()).count() {
        0 => String::new(),
        count => format!("; pppc will find the points of {}", counted(count, "curve")),
    };
    print(format!("{} is valid: {curves}, {points}, {thresholds}{walks}\n", manifest.display()))
}

pub(super) fn run(arguments: arguments::Run, registry: &Registry) -> Result<u8, Error> {
    let start = Instant::now();
    let signals = Signals::catch()?;
    let profile = arguments.profile.as_deref();
    let experiment = Experiment::load(&arguments.manifest, registry, profile, arguments.seed)?;

    if arguments.dry_run {
        if let Some(shard) = arguments.shard {
            experiment.check_shard(shard)?;
        }
        print(experiment.resolved_manifest_with_profile())?;
        return Ok(exit::DONE);
    }

    let mut run = match start_run(experiment, &arguments)? {
        Start::Ready(run) => run,
        Start::Unchanged(folder) => {
            print(
                "Nothing to do: the manifest and the build are unchanged, and the results are up \
                 to date.\n",
            )?;
            announce_stored(&folder)?;
            return Ok(exit::DONE);
        }
    };

    signals.defer();
    let is_interrupted = || signals.status().is_some();
    let is_out_of_time = || arguments.max_time.is_some_and(|limit| start.elapsed() >= limit);
    compute(&mut run, &arguments, registry, || is_out_of_time() || is_interrupted())?;

    match run.finish(|folder| write_report_unless_stopped(folder, is_interrupted)) {
        Ok(folder) => announce_finished(&folder)?,
        // A signal stops the report with an error, but the exit status is still the signal's.
        Err(error) if is_interrupted() => note(error),
        Err(error) => return Err(error),
    }
    Ok(signals.status().unwrap_or(exit::DONE))
}

fn start_run(experiment: Experiment, arguments: &arguments::Run) -> Result<Start, Error> {
    let mut options = RunOptions::default();
    options.fresh = arguments.fresh;
    options.shard = arguments.shard;
    options.note = arguments.note.clone();
    options.commit = option_env!("PPPC_COMMIT").map(Into::into);
    options.threads = arguments.threads.map(usize::from);

    let destination = match &arguments.out {
        Some(folder) => Destination::Folder(folder.clone()),
        None => Destination::Versions(arguments.root.results.clone()),
    };
    Run::start(experiment, &destination, &options)
}

/// Computes the jobs of a run and shows their progress, until they are done or it `should_stop`.
fn compute(
    run: &mut Run,
    arguments: &arguments::Run,
    registry: &Registry,
    should_stop: impl Fn() -> bool + Sync,
) -> Result<(), Error> {
    let mut display = ProgressDisplay::new();
    let mut observe = |progress: &Progress| {
        display.show(progress);
        if should_stop() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };

    let verified = if arguments.reuse_verified {
        let count = run.reuse_verified(registry, &mut observe)?;
        format!(", {count} of them verified from another build")
    } else {
        String::new()
    };
    let (reused, all) = run.jobs();
    let path = run.path().display();
    note(format!("{path}: {} of {all} jobs to compute, {reused} reused{verified}", all - reused));

    run.compute(observe)?;
    Ok(())
}

fn announce_finished(folder: &Folder) -> Result<(), Error> {
    if folder.info.status != Status::Complete {
        print("Stopped early: the results are partial. The same command resumes the run.\n")?;
    }
    // A run that has verified an earlier version ends with that folder, which may be outdated.
    if FileCheck::may_find_outdated(folder) { announce_stored(folder) } else { announce(folder) }
}
