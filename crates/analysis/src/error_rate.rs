//! Error rates by simulation with random messages.

use std::sync::atomic::{AtomicU64, Ordering};

use pppc_iterative::{Algorithm, IterativeError, Scaling, WordTransmitter};

use crate::counts::FrameOutcome;
use crate::receiver::ReceiverTrial;
use crate::single::SingleTrial;
use crate::trial::Trial;
use crate::workers::Workers;
use crate::{
    Attempt, Counts, Failure, Record, Replay, Rescue, Shard, SingleCode, StopRule, System,
};

/// Batches in a wave at most, which bounds the memory of their outcomes.
const WAVE_BATCHES: u64 = 1 << 14;

type MakeTrial = dyn Fn() -> Result<Box<dyn Trial>, IterativeError> + Send + Sync;

/// The simulation of one point.
pub struct Simulation {
    make_trial: Box<MakeTrial>,
    /// The frames that a thread takes at a time.
    batch: u64,
    stop: StopRule,
    shard: Shard,
    workers: Workers<Worker>,
}

struct Worker {
    trial: Box<dyn Trial>,
    frames: Vec<u64>,
    outcomes: Vec<FrameOutcome>,
    /// The number of each batch behind `outcomes`.
    batches: Vec<usize>,
}

impl Simulation {
    /// A simulation at `ebn0_db` with at most `half_iterations` for each frame.
    pub fn new(
        system: &System,
        ebn0_db: f64,
        seed: u64,
        scaling: Scaling,
        half_iterations: usize,
        stop: StopRule,
    ) -> Self {
        Self::with_fallbacks(
            Attempt::new(system, scaling, half_iterations),
            &[],
            ebn0_db,
            seed,
            stop,
        )
    }

    /// A simulation in which up to [`MAX_FALLBACKS`](crate::MAX_FALLBACKS) further attempts follow one that fails. All
    /// must be for the code of the first, whose channel is used.
    pub fn with_fallbacks(
        first: Attempt,
        fallbacks: &[Attempt],
        ebn0_db: f64,
        seed: u64,
        stop: StopRule,
    ) -> Self {
        // Lanes fall idle only at the end of a batch, so each gets many frames.
        let batch = match first.system.algorithm {
            Algorithm::BeliefPropagation(decoder) => {
                decoder.lanes()
                    * ((1 << 18) / first.system.structure().block_bits().1).clamp(4, 128)
            }
            _ => 1,
        };
        let attempts = [&[first], fallbacks].concat();
        let make =
            move || Ok(Box::new(ReceiverTrial::new(&attempts, ebn0_db, seed)?) as Box<dyn Trial>);
        Self::of_trials(Box::new(make), batch as u64, stop)
    }

    /// A simulation of one code on its own. Each frame counts as one half iteration.
    pub fn of_single_code(single: &SingleCode, ebn0_db: f64, seed: u64, stop: StopRule) -> Self {
        let single = single.clone();
        let make =
            move || Ok(Box::new(SingleTrial::new(&single, ebn0_db, seed)?) as Box<dyn Trial>);
        Self::of_trials(Box::new(make), WordTransmitter::BATCH as u64, stop)
    }

    fn of_trials(make_trial: Box<MakeTrial>, batch: u64, stop: StopRule) -> Self {
        Self { make_trial, batch, stop, shard: Shard::WHOLE, workers: Workers::new() }
    }

    /// Simulates only the frames of a shard, under its part of the stop rule.
    pub fn for_shard(self, shard: Shard) -> Self {
        Self { stop: self.stop.for_shard(shard), shard, ..self }
    }

    /// Simulates a shard until it has this many frames of its own, whatever the errors.
    pub fn for_frames(self, shard: Shard, frames: u64) -> Self {
        Self { stop: StopRule::new(None, frames), shard, ..self }
    }

    /// The rule that it stops by.
    pub fn stop_rule(&self) -> StopRule {
        self.stop
    }

    /// Adds a fraction of a second's frames to `counts`, and tells whether the point is done.
    pub fn step(&mut self, counts: &mut Counts) -> Result<bool, IterativeError> {
        self.step_recording(counts, &mut Record::default())
    }

    /// Like [`step`](Self::step), and keeps a record.
    pub fn step_recording(
        &mut self,
        counts: &mut Counts,
        record: &mut Record,
    ) -> Result<bool, IterativeError> {
        if self.stop.is_met(counts) {
            return Ok(true);
        }
        let (first, shard, stop) = (counts.frames, self.shard, self.stop);
        let frames = (stop.max_frames - first).min(WAVE_BATCHES * self.batch.min(64));
        let wanted_errors = stop.frame_errors.map(|target| target - counts.frame_errors);
        self.wave(
            frames,
            |offset| shard.frame(first + offset),
            wanted_errors,
            |outcome| {
                if !stop.is_met(counts) {
                    record.count(counts, shard, outcome);
                }
            },
        )?;
        Ok(stop.is_met(counts))
    }

    /// How each of these frames fails, if it does.
    pub fn failures(&mut self, frames: &[u64]) -> Result<Vec<Option<Failure>>, IterativeError> {
        self.each_frame(frames, Failure::of)
    }

    /// How each of these frames is rescued, if it is.
    pub fn rescues(&mut self, frames: &[u64]) -> Result<Vec<Option<Rescue>>, IterativeError> {
        self.each_frame(frames, Rescue::of)
    }

    /// For each of these frames: whether it fails, its wrong message bits, and its half iterations.
    #[doc(hidden)]
    pub fn efforts(&mut self, frames: &[u64]) -> Result<Vec<(bool, u64, u64)>, IterativeError> {
        self.each_frame(frames, |_, frame| {
            (
                frame.is_error,
                frame.bit_errors.into(),
                frame.half_iterations.iter().sum::<u32>().into(),
            )
        })
    }

    fn each_frame<T>(
        &mut self,
        frames: &[u64],
        describe: fn(u64, &FrameOutcome) -> T,
    ) -> Result<Vec<T>, IterativeError> {
        let mut found = Vec::new();
        while let rest @ [_, ..] = &frames[found.len()..] {
            self.wave(
                rest.len() as u64,
                |offset| rest[offset as usize],
                None,
                |outcome| found.push(describe(frames[found.len()], outcome)),
            )?;
        }
        Ok(found)
    }

    /// Decodes one frame, and shows each step.
    pub fn replay(&self, frame: u64) -> Result<Replay, IterativeError> {
        (self.make_trial)()?.replay(frame)
    }

    /// Decodes the first of `count` frames on all threads, until time is up or there are
    /// `wanted_errors`, and hands their outcomes to `take` in order.
    fn wave(
        &mut self,
        count: u64,
        frame: impl Fn(u64) -> u64 + Sync,
        wanted_errors: Option<u64>,
        take: impl FnMut(&FrameOutcome),
    ) -> Result<(), IterativeError> {
        let (errors, size) = (AtomicU64::new(0), self.batch);
        let make = || {
            Ok(Worker {
                trial: (self.make_trial)()?,
                frames: Vec::new(),
                outcomes: Vec::new(),
                batches: Vec::new(),
            })
        };
        let decode = |Worker { trial, frames, outcomes, batches }: &mut Worker, batch: usize| {
            frames.clear();
            frames.extend((batch as u64 * size..count).take(size as usize).map(&frame));
            trial.run(frames, outcomes)?;
            batches.push(batch);
            let found = outcomes[outcomes.len() - frames.len()..]
                .iter()
                .filter(|frame| frame.is_error)
                .count() as u64;
            let seen = if found > 0 {
                errors.fetch_add(found, Ordering::Relaxed) + found
            } else {
                errors.load(Ordering::Relaxed)
            };
            Ok(wanted_errors.is_none_or(|wanted| seen < wanted))
        };
        for worker in self.workers.iter_mut() {
            worker.outcomes.clear();
            worker.batches.clear();
        }
        self.workers.wave(count.div_ceil(size) as usize, make, decode)?;
        let of_workers = self
            .workers
            .iter_mut()
            .flat_map(|worker| worker.batches.iter().zip(worker.outcomes.chunks(size as usize)));
        let mut batches: Vec<_> = of_workers.collect();
        batches.sort_by_key(|(batch, _)| **batch);
        batches.into_iter().flat_map(|(_, outcomes)| outcomes).for_each(take);
        Ok(())
    }
}
