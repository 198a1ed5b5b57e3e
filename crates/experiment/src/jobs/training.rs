//! The GMI training of one point.

use std::sync::Arc;

use pppc_analysis::{Shard, TrainedFactor, Trainer, TrainingState};
use pppc_iterative::IterativeError;

use super::{Check, Extent, Finding, Task, Tasks, Work, WorkProgress, is_same_gmi};
use crate::manifest::{Curve, Subject};
use crate::results::{CurveResult, Job};

/// A sample trains one factor for the rows and one for the columns.
const SAMPLED_FACTORS: usize = 2;

/// A stream's factor that rests on fewer wrong messages than this varies widely with the seed.
const FEW_WRONG_MESSAGES: u64 = 300;

struct TrainingTask {
    curve: Arc<Curve>,
    index: usize,
    ebn0_db: f64,
    /// The point in words, such as `2 dB`.
    place: String,
    is_simulated: bool,
}

struct TrainingWork {
    trainer: Trainer,
    state: TrainingState,
    index: usize,
    half_iterations: usize,
}

pub(super) fn tasks(curve: &Arc<Curve>, stored: &CurveResult) -> Tasks {
    let mut tasks = Tasks::new();
    for (index, point) in stored.points.iter().enumerate() {
        if point.training.is_some() {
            tasks.push(Box::new(TrainingTask {
                curve: curve.clone(),
                index,
                ebn0_db: point.training_db(),
                place: match point.shared_training_db {
                    Some(db) => format!("{db} dB"),
                    None => point.place(),
                },
                is_simulated: point.simulation.is_some(),
            }));
        }
    }
    tasks
}

impl TrainingTask {
    fn job<'a>(&self, stored: &'a CurveResult) -> Option<&'a Job<TrainingState>> {
        stored.points[self.index].training.as_ref()
    }

    fn start(&self, state: TrainingState) -> Result<TrainingWork, IterativeError> {
        let untrained = || IterativeError::Invalid("the curve has no factors to train".into());
        let Some(Subject::Iterative(decoding)) = &self.curve.subject else {
            return Err(untrained());
        };
        let plan = decoding.training_plan().ok_or_else(untrained)?;
        Ok(TrainingWork {
            trainer: decoding.trainer(self.ebn0_db, self.curve.seed, plan),
            state,
            index: self.index,
            half_iterations: decoding.first().half_iterations(),
        })
    }

    /// The check that trains the first `count` factors again.
    fn check(
        &self,
        job: &Job<TrainingState>,
        count: usize,
        extent: Extent,
    ) -> Result<Check, IterativeError> {
        let stored = job.state.factors().to_vec();
        let work = self.start(TrainingState::default())?;
        let seconds = job.seconds * total_frames(&stored[..count]) / total_frames(&stored).max(1.0);
        let has_wrong_length = job.done && stored.len() != work.half_iterations;

        let mut retraining = Retraining { work, stored, count, has_wrong_length };
        Ok(Check {
            extent,
            counts_frames: false,
            has_failures: false,
            seconds,
            step: Box::new(move || retraining.step()),
        })
    }
}

impl Task for TrainingTask {
    fn name(&self) -> String {
        format!(" at {}, training", self.place)
    }

    fn point(&self) -> Option<usize> {
        Some(self.index)
    }

    /// Where a simulation follows, every shard needs the factors.
    fn runs_in_one_shard(&self) -> bool {
        !self.is_simulated
    }

    fn is_done(&self, stored: &CurveResult) -> bool {
        self.job(stored).is_none_or(|job| job.done)
    }

    fn resume(&self, stored: &CurveResult, _: Shard) -> Result<Box<dyn Work>, IterativeError> {
        let state = self.job(stored).map(|job| job.state.clone()).unwrap_or_default();
        Ok(Box::new(self.start(state)?))
    }

    fn checks(&self, stored: &CurveResult, _: Shard) -> Result<Vec<Check>, IterativeError> {
        let Some(job) = self.job(stored) else { return Ok(Vec::new()) };
        let count = job.state.factors().len();
        if count == 0 {
            return Ok(Vec::new());
        }
        // A copy of a shared training is checked with the first.
        if stored.points[..self.index].iter().any(|point| point.training.as_ref() == Some(job)) {
            return Ok(Vec::new());
        }

        let sample = self.check(job, count.min(SAMPLED_FACTORS), Extent::Sample)?;
        let whole = self.check(job, count, Extent::Whole)?;
        Ok(vec![sample, whole])
    }
}

impl Work for TrainingWork {
    fn step(&mut self) -> Result<bool, IterativeError> {
        self.trainer.step(&mut self.state)
    }

    fn progress(&self) -> WorkProgress {
        let factors = self.state.factors();
        let fixed = factors.len();
        let held = factors.iter().filter(|factor| factor.held).count();
        let total = self.half_iterations;
        let (frames_seen, frames_drawn) = self.state.position();

        let detail = if fixed != total {
            format!("factor {} of {total}, frame {frames_seen} of {frames_drawn}", fixed + 1)
        } else if held > 0 {
            format!("{fixed} factors, {held} of them held for want of frames")
        } else {
            format!("{fixed} factors")
        };
        let part_of_next_factor = frames_seen as f64 / frames_drawn.max(1) as f64;
        WorkProgress { fraction: (fixed as f64 + part_of_next_factor) / total as f64, detail }
    }

    fn store(&self, curve: &mut CurveResult, done: bool, seconds: f64) -> f64 {
        if done
            && curve.is_stream()
            && let Some(wrong) = self.state.fewest_wrong()
            && wrong < FEW_WRONG_MESSAGES
        {
            log::warn!(
                "`{}`: a trained factor rests on only {wrong} wrong messages, and may be far off; \
                 `training: {{min_wrong: 1000}}` draws frames until there are enough",
                curve.name
            );
        }

        let Some(job) = &mut curve.points[self.index].training else { return 0.0 };
        let total_seconds = job.advance(self.state.clone(), done, seconds);
        if done {
            curve.share_training();
        }
        total_seconds
    }
}

/// Trains from the start, and compares the factors with the stored ones.
struct Retraining {
    work: TrainingWork,
    stored: Vec<TrainedFactor>,
    /// The number of factors to train.
    count: usize,
    /// Whether the stored job is finished, but has not one factor for each half iteration.
    has_wrong_length: bool,
}

impl Retraining {
    fn step(&mut self) -> Result<Finding, IterativeError> {
        let is_done = self.work.step()?;
        let factors = self.work.state.factors();

        for (number, (computed, stored)) in (1..).zip(factors.iter().zip(&self.stored)) {
            if !is_same_factor(computed, stored) {
                let difference =
                    format!("factor {number} is {computed:?}, but {stored:?} is stored");
                return Ok(Finding::Differs(difference));
            }
        }
        if self.has_wrong_length {
            return Ok(Finding::Differs(format!("{} factors are stored", self.stored.len())));
        }

        let agreed = format!("{} of {} factors", factors.len(), self.stored.len());
        if is_done || factors.len() >= self.count {
            Ok(Finding::Same(agreed))
        } else if factors.is_empty() {
            Ok(Finding::SoFar(None))
        } else {
            Ok(Finding::SoFar(Some(agreed)))
        }
    }
}

fn total_frames(factors: &[TrainedFactor]) -> f64 {
    factors.iter().map(|factor| factor.frames as f64).sum()
}

fn is_same_factor(a: &TrainedFactor, b: &TrainedFactor) -> bool {
    a.alpha == b.alpha
        && a.alpha_sign_only == b.alpha_sign_only
        && a.frames == b.frames
        && a.held == b.held
        && is_same_gmi(a.gmi.unwrap_or(0.0), b.gmi.unwrap_or(0.0))
}
