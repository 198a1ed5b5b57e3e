//! `pppc verify` and `pppc replay`.

use pppc_experiment::{Effort, Error, Folder, Registry};
use pppc_formats::internal::same_name;
use pppc_report::{verify_with_tables, write_replay};

use super::results::find;
use crate::arguments::{Replay, Verify};
use crate::console::{note, print};
use crate::exit;

pub(super) fn verify(arguments: Verify, registry: &Registry) -> Result<u8, Error> {
    let path = find(&arguments.result, &arguments.root.results)?;
    let effort = if arguments.sample { Effort::Sample } else { Effort::Within(arguments.max_time) };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.threads.map_or(0, usize::from))
        .build();
    let pool =
        pool.map_err(|error| Error::Failure(format!("cannot start the threads: {error}")))?;
    note(format!("Verifying {}", path.display()));
    let verification = pool.install(|| verify_with_tables(&path, registry, effort))?;
    print(&verification)?;
    Ok(if verification.is_same() { exit::DONE } else { exit::DIFFERS })
}

pub(super) fn replay(arguments: Replay, registry: &Registry) -> Result<(), Error> {
    let Replay { result, curve, ebn0_db, esn0_db, frame, out, root } = arguments;
    let folder = Folder::open(&find(&result, &root.results)?)?;
    let by_esn0 = folder
        .results
        .points()
        .find(|(known, point)| same_name(&known.name, &curve) && point.esn0_db == esn0_db);
    let ebn0_db = ebn0_db.or(by_esn0.map(|(_, point)| point.ebn0_db)).ok_or_else(|| {
        Error::in_file(
            &folder.path,
            format!("has no curve `{curve}` with a point given as that Es/N0"),
        )
    })?;
    let replay = pppc_experiment::replay(&folder, registry, &curve, ebn0_db, frame)?;
    let place = format!("{}: {curve} at Eb/N0 = {ebn0_db} dB", folder.path.display());
    print(write_replay(&replay, &place, &out)?)?;
    note(format!("Picture: {}", out.join("wrong-bits.png").display()));
    Ok(())
}
