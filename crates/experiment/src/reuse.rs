//! Gives a run what other runs have computed, unless it is stale.
//!
//! A job's key holds a hash of the source of a user's decoder, but no hash sees every edit: a data
//! file or a library can change too. So before such a job is used, a few of its frames are decoded
//! again.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::fingerprint::hash;
use crate::jobs::Stepper;
use crate::manifest::Curve;
use crate::verify::check_curves;
use crate::{CurveResult, Effort, Error, Results};

/// Beyond one check of each curve, all checks together take about this long.
const PATIENCE: Duration = Duration::from_millis(1500);

pub(crate) struct Stock {
    curves: Vec<Arc<Curve>>,
    /// Results with the folders that they are from.
    pub(crate) stored: Vec<(PathBuf, Results)>,
    /// Whether they were current, for the hash of each set of jobs that was checked.
    verdicts: HashMap<String, bool>,
    patience: Duration,
}

impl Stock {
    pub(crate) fn new(curves: &[Arc<Curve>]) -> Self {
        Self {
            curves: curves.into(),
            stored: Vec::new(),
            verdicts: HashMap::new(),
            patience: PATIENCE,
        }
    }

    /// Gives one curve of the results all that is stored for it, with the further points of its
    /// walk that follow from that.
    pub(crate) fn fill(
        &mut self,
        results: &mut Results,
        index: usize,
        stepper: &Stepper,
    ) -> Result<(), Error> {
        let (stored, plan) = (std::mem::take(&mut self.stored), self.curves[index].clone());
        let curve = &mut results.curves[index];
        loop {
            for (path, source) in &stored {
                let mut enriched = curve.clone();
                enriched.adopt(source, results.shard);
                if enriched != *curve && self.is_current(&plan, path, source, stepper)? {
                    *curve = enriched;
                }
            }
            if !plan.walk_on(curve) {
                self.stored = stored;
                return Ok(());
            }
        }
    }

    pub(crate) fn are_all_current(
        &mut self,
        path: &Path,
        stored: &Results,
        stepper: &Stepper,
    ) -> Result<bool, Error> {
        let mut all = true;
        for plan in self.curves.clone() {
            all &= self.is_current(&plan, path, stored, stepper)?;
        }
        Ok(all)
    }

    /// Whether the jobs that a curve has in `stored` are what its decoders and channel give now.
    fn is_current(
        &mut self,
        plan: &Arc<Curve>,
        path: &Path,
        stored: &Results,
        stepper: &Stepper,
    ) -> Result<bool, Error> {
        if plan.outline.setup.as_ref().is_none_or(|setup| setup.outside_code.is_none()) {
            return Ok(true);
        }
        for jobs in stored.curves.iter().flat_map(|curve| own_jobs(plan, curve)) {
            let key = hash(format!("{:?}{jobs:?}", stored.shard));
            if !self.verdicts.contains_key(&key) {
                let (start, effort) = (std::time::Instant::now(), Effort::Brief(self.patience));
                let (findings, _) =
                    check_curves(&[(plan, &jobs)], stored.shard, effort, stepper, |_| {
                        ControlFlow::Continue(())
                    })?;
                self.patience = self.patience.saturating_sub(start.elapsed());
                if let Some(difference) = findings[0].difference() {
                    log::warn!(
                        "the counts in {} are stale, and are computed anew: the decoder or channel now gives \
                         something else, although its source looks the same ({difference})",
                        path.display()
                    );
                }
                self.verdicts.insert(
                    key.clone(),
                    findings[0].difference().is_none() && findings[0].is_checked(),
                );
            }
            if !self.verdicts[&key] {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The jobs of a stored curve that are the plan's and have been begun: its points, and apart from
/// them its threshold, which has a decoder of its own.
fn own_jobs(plan: &Curve, stored: &CurveResult) -> impl Iterator<Item = CurveResult> {
    let empty = CurveResult::new(stored.name.clone(), String::new(), stored.message_bits);
    let (mut points, mut threshold) = (empty.clone(), empty);
    for mut point in stored.points.iter().cloned() {
        let Some(ours) = plan.points.as_ref().map(|points| points.at(point.ebn0_db, 0.0)) else {
            break;
        };
        point.training.take_if(|job| {
            job.seconds == 0.0 || !ours.training.is_some_and(|own| job.is(&own.key))
        });
        point.simulation.take_if(|(_, job)| {
            job.state.frames == 0 || !ours.simulation.is_some_and(|own| job.is(&own.1.key))
        });
        points
            .points
            .extend((point.training.is_some() || point.simulation.is_some()).then_some(point));
    }
    let is_ours =
        |key: &str| plan.outline.threshold.as_ref().is_some_and(|own| own.search.key == key);
    threshold.threshold = stored
        .threshold
        .clone()
        .filter(|theirs| theirs.search.seconds > 0.0 && is_ours(&theirs.search.key));
    [points, threshold]
        .into_iter()
        .filter(|jobs| !jobs.points.is_empty() || jobs.threshold.is_some())
}
