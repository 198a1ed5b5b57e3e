//! `pppc tune`.

use std::ops::ControlFlow;
use std::time::Instant;

use pppc_experiment::internal::check_is_writable;
use pppc_experiment::{Error, Experiment, Registry, TuneOptions, write_atomically};

use super::files::check_is_free;
use super::stop::Signals;
use crate::arguments::Tune;
use crate::console::{note, print};
use crate::exit;

pub(super) fn tune(arguments: Tune, registry: &Registry) -> Result<u8, Error> {
    let Tune { manifest, curve, ebn0_db, vary, max_time, max_frames, out, profile, threads, force } =
        arguments;
    let (start, signals) = (Instant::now(), Signals::catch()?);
    let experiment = Experiment::load(&manifest, registry, profile.as_deref(), None)?;
    check_is_free(&out, force, |old| {
        old.starts_with(b"# From pppc tune") && !same_file(&out, &manifest)
    })?;
    check_is_writable(&out)?;
    let mut options = TuneOptions::new(&curve, ebn0_db);
    (options.vary, options.threads) = (vary, threads.map(usize::from));
    options.max_time = max_time.unwrap_or(options.max_time);
    options.max_frames = max_frames;
    let limit = match max_frames {
        Some(_) => String::new(),
        None => format!(" of {:.0}", options.max_time.as_secs_f64()),
    };
    signals.defer();
    let tuned = pppc_experiment::tune(&experiment, &options, |progress, is_news| {
        if is_news {
            note(format!("[{:.0}{limit} s] {progress}", start.elapsed().as_secs_f64()));
        }
        signals.status().map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
    })?;
    print(tuned.to_string())?;
    let written = if force {
        write_atomically(&out, &tuned.manifest)?;
        out
    } else {
        tuned.save(&out)?
    };
    print(format!("Manifest: {}\n", written.display()))?;
    Ok(signals.status().unwrap_or(exit::DONE))
}

fn same_file(first: &std::path::Path, second: &std::path::Path) -> bool {
    first.canonicalize().ok() == second.canonicalize().ok()
}
