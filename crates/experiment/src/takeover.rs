//! Takes over the jobs of another build, once they verify.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use pppc_formats::internal::read_yaml;

use crate::jobs::Stepper;
use crate::registry::Script;
use crate::store::MANIFEST;
use crate::verify::{check_curves, mismatch, reload};
use crate::{Effort, Error, Folder, Registry, Results};

/// Adds to `results` what it can use of the folder `source`, curve by curve. Each such curve also
/// goes to `verified`, since a walk may need more of it later.
pub(crate) fn adopt_verified(
    results: &mut Results,
    verified: &mut Vec<(PathBuf, Results)>,
    source: &Path,
    registry: &Registry,
    scripts: &[Script],
    stepper: &Stepper,
    mut tick: impl FnMut(&str) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, Error> {
    // Reading a manifest runs its scripts, so it may have none but those that have run anyway.
    let is_known = |theirs: &Script| {
        scripts.iter().any(|ours| {
            ours.source == theirs.source
                && (theirs.modules.is_empty() || ours.modules == theirs.modules)
        })
    };
    let their_scripts =
        read_yaml(&source.join(MANIFEST)).and_then(|manifest| Script::all_of(&manifest));
    let is_needed = results.jobs().any(|job| !job.is_done)
        && their_scripts.is_ok_and(|all| all.iter().all(is_known));
    let opened = is_needed.then(|| Folder::open(source).ok()).flatten();
    let Some((experiment, folder)) =
        opened.and_then(|folder| Some((reload(&folder, registry).ok()?, folder)))
    else {
        return Ok(ControlFlow::Continue(()));
    };
    if mismatch(&experiment, &folder).is_some() {
        return Ok(ControlFlow::Continue(()));
    }
    for (curve, stored) in experiment.curves.iter().zip(&folder.results.curves) {
        let rekeyed = stored.rekeyed(&curve.outline_like(stored), &folder.info.build_fingerprint);
        let rekeyed = Results { curves: vec![rekeyed], ..folder.results.clone() };
        let mut enriched = results.clone();
        enriched.adopt(&rekeyed);
        if enriched == *results {
            continue;
        }
        let (findings, flow) = check_curves(
            &[(curve, stored)],
            folder.results.shard,
            Effort::Sample,
            stepper,
            &mut tick,
        )?;
        if flow.is_break() {
            return Ok(flow);
        }
        match findings[0].difference() {
            Some(difference) => {
                log::warn!("not taken over from {}: {difference}", source.display())
            }
            None if findings[0].is_checked() => {
                *results = enriched;
                verified.push((source.into(), rekeyed));
            }
            None => {}
        }
    }
    Ok(ControlFlow::Continue(()))
}
