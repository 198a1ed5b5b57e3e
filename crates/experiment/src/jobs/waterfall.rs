//! The search for the point where a curve begins to fall, by probes of a few frames each.

use std::sync::Arc;
use std::time::Instant;

use pppc_analysis::{Counts, Shard, Simulation, StopRule, Trainer, TrainingPlan, TrainingState};
use pppc_formats::Metric;
use pppc_iterative::IterativeError;

use super::point::simulation;
use super::{Check, Task, Tasks, Work, WorkProgress};
use crate::manifest::{Curve, Subject, Walk};
use crate::results::{CurveResult, Job, PointResult, Probe};

/// A probe has about this many message bits, in 2 to 64 frames.
const PROBE_BITS: usize = 1 << 18;
/// The BER before decoding that is assumed for a channel which has no formula for it.
const ASSUMED_CHANNEL_BER: f64 = 1e-3;

struct WaterfallTask {
    curve: Arc<Curve>,
}

struct WaterfallWork {
    curve: Arc<Curve>,
    walk: Walk,
    finished: Vec<Probe>,
    running: Option<RunningProbe>,
}

/// A point of a few frames, whose factors are trained on as few.
struct RunningProbe {
    point: PointResult,
    /// The training, until it is finished.
    training: Option<(Trainer, TrainingState)>,
    /// The simulation, once it has begun.
    simulation: Option<Simulation>,
    counts: Counts,
}

pub(super) fn tasks(curve: &Arc<Curve>, stored: &CurveResult) -> Tasks {
    if stored.walk.is_none() {
        return Tasks::new();
    }
    vec![Box::new(WaterfallTask { curve: curve.clone() })]
}

fn probe_frames(curve: &Curve) -> usize {
    (PROBE_BITS / curve.outline.message_bits).clamp(2, 64)
}

/// The message bits that one probe of a curve counts.
pub(crate) fn probe_bits(curve: &Curve) -> usize {
    probe_frames(curve) * curve.outline.message_bits
}

/// Runs the whole search, and returns its probes unless the `deadline` comes first.
pub(crate) fn find_waterfall(
    curve: &Arc<Curve>,
    deadline: Instant,
) -> Result<Option<Vec<Probe>>, IterativeError> {
    let mut work = WaterfallWork::new(curve, Vec::new())?;
    while Instant::now() < deadline {
        if work.step()? {
            return Ok(Some(work.finished));
        }
    }
    Ok(None)
}

impl RunningProbe {
    fn new(curve: &Curve, mut point: PointResult) -> Self {
        let frames = probe_frames(curve) as u64;
        point.simulation = Some((StopRule::new(None, frames), Job::new(String::new())));

        let mut training = None;
        if let Some(Subject::Iterative(decoding)) = &curve.subject
            && let Some(full_plan) = decoding.training_plan()
        {
            let mut plan = TrainingPlan::new(frames.min(full_plan.frames), 1, 1);
            plan.holds_each_direction = full_plan.holds_each_direction;
            let trainer = decoding.trainer(point.training_db(), curve.seed, plan);
            training = Some((trainer, TrainingState::default()));
        }
        Self { point, training, simulation: None, counts: Counts::default() }
    }

    /// Advances the training or else the simulation, and returns whether the probe is finished.
    fn step(&mut self, curve: &Curve) -> Result<bool, IterativeError> {
        if let Some((trainer, state)) = &mut self.training {
            let is_trained = trainer.step(state)?;
            if is_trained {
                if let Some(job) = &mut self.point.training {
                    job.state = state.clone();
                }
                self.training = None;
            }
            return Ok(false);
        }

        let running = match &mut self.simulation {
            Some(running) => running,
            None => self.simulation.insert(simulation(curve, &self.point)?),
        };
        running.step(&mut self.counts)
    }
}

impl WaterfallWork {
    fn new(curve: &Arc<Curve>, finished: Vec<Probe>) -> Result<Self, IterativeError> {
        let Some(walk) = curve.walk.clone() else {
            return Err(IterativeError::Invalid("the curve's points are listed".into()));
        };
        Ok(Self { curve: curve.clone(), walk, finished, running: None })
    }

    /// Whether the curve has begun to fall at a finished probe. Long frames still fail far down the
    /// waterfall, so a BER well below that of the channel counts too.
    fn has_fallen(&self, probe: &RunningProbe) -> bool {
        let outline = &self.curve.outline;
        let channel_ber = outline
            .setup
            .as_ref()
            .and_then(|setup| setup.channel_ber(probe.point.ebn0_db))
            .unwrap_or(ASSUMED_CHANNEL_BER);

        probe.counts.cer() < 0.5
            || outline.rate(&probe.counts, Metric::Ber) < channel_ber / 10.0
            || outline.rate(&probe.counts, self.walk.metric) < self.walk.target
    }
}

impl Task for WaterfallTask {
    fn name(&self) -> String {
        ", finding the waterfall".into()
    }

    fn point(&self) -> Option<usize> {
        None
    }

    fn runs_in_one_shard(&self) -> bool {
        false
    }

    fn is_done(&self, stored: &CurveResult) -> bool {
        stored.walk.as_ref().is_none_or(|walk| walk.search.done)
    }

    fn resume(&self, stored: &CurveResult, _: Shard) -> Result<Box<dyn Work>, IterativeError> {
        let probes = stored.walk.as_ref().map(|walk| walk.search.state.clone()).unwrap_or_default();
        Ok(Box::new(WaterfallWork::new(&self.curve, probes)?))
    }

    /// Probes only choose points, and no count depends on them.
    fn checks(&self, _: &CurveResult, _: Shard) -> Result<Vec<Check>, IterativeError> {
        Ok(Vec::new())
    }
}

impl Work for WaterfallWork {
    fn step(&mut self) -> Result<bool, IterativeError> {
        let Some(place) = self.walk.next_probe(&self.finished) else { return Ok(true) };
        let mut probe = match self.running.take() {
            Some(probe) => probe,
            None => RunningProbe::new(&self.curve, self.walk.point(place)),
        };

        let is_probe_done = probe.step(&self.curve)?;
        if is_probe_done {
            let has_fallen = self.has_fallen(&probe);
            self.finished.push(Probe { place, has_fallen });
        } else {
            self.running = Some(probe);
        }
        Ok(false)
    }

    fn progress(&self) -> WorkProgress {
        let in_words = |place| self.walk.point(place).place();
        let detail = if let Some(place) = self.walk.next_probe(&self.finished) {
            format!("probing {}", in_words(place))
        } else if let Some(place) = self.walk.start(&self.finished) {
            format!("starting at {}, after {} probes", in_words(place), self.finished.len())
        } else {
            "there is none".into()
        };
        WorkProgress { fraction: 0.0, detail }
    }

    fn store(&self, curve: &mut CurveResult, done: bool, seconds: f64) -> f64 {
        match &mut curve.walk {
            Some(walk) => walk.search.advance(self.finished.clone(), done, seconds),
            None => 0.0,
        }
    }
}
