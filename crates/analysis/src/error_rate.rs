//! Error rates by simulation with random messages.

use std::sync::atomic::{AtomicU64, Ordering};

use pppc_iterative::{
    Attempt, FrameOutcome, IterativeError, Replay, Scaling, SingleCode, System, Trial,
};

use crate::counts::Counts;
use crate::point::Point;
use crate::record::{Failure, Record, Rescue};
use crate::stop::{Shard, StopRule};
use crate::workers::{Wave, Workers};

/// The largest number of batches in a wave, which bounds the memory of their outcomes.
const WAVE_BATCHES: u64 = 1 << 14;

/// The simulation of one point.
pub struct Simulation {
    point: Point,
    /// The number of frames that a thread takes at a time.
    batch_size: u64,
    stop: StopRule,
    shard: Shard,
    workers: Workers<Worker>,
    decoded_frames: u64,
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
        let attempt = Attempt::new(system, scaling, half_iterations);
        Self::with_fallbacks(attempt, &[], ebn0_db, seed, stop)
    }

    /// A simulation in which up to [`MAX_FALLBACKS`](crate::MAX_FALLBACKS) further attempts follow
    /// one that fails. All must be for the code of the first, whose channel is used.
    pub fn with_fallbacks(
        first: Attempt,
        fallbacks: &[Attempt],
        ebn0_db: f64,
        seed: u64,
        stop: StopRule,
    ) -> Self {
        Self::of_point(Point::of_attempts(first, fallbacks, ebn0_db, seed), stop)
    }

    /// A simulation of one code on its own. Each frame counts as one half iteration.
    pub fn of_single_code(single: &SingleCode, ebn0_db: f64, seed: u64, stop: StopRule) -> Self {
        Self::of_point(Point::of_single_code(single, ebn0_db, seed), stop)
    }

    fn of_point(point: Point, stop: StopRule) -> Self {
        Self {
            batch_size: point.frames_at_a_time() as u64,
            point,
            stop,
            shard: Shard::WHOLE,
            workers: Workers::new(),
            decoded_frames: 0,
        }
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

    /// The frames that it has decoded so far. Threads may decode a few more than are counted.
    pub fn decoded_frames(&self) -> u64 {
        self.decoded_frames
    }

    /// The time that one core takes to draw, decode and check those frames. It is the processor
    /// time of all threads, or the wall time if that is longer.
    pub fn core_seconds(&self) -> f64 {
        self.workers.core_seconds()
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

        let shard = self.shard;
        let stop = self.stop;
        let first = counts.frames;
        let wave_limit = WAVE_BATCHES * self.batch_size.min(64);
        let frame_count = (stop.max_frames - first).min(wave_limit);
        let wanted_errors = stop.frame_errors.map(|target| target - counts.frame_errors);
        self.decode_wave(frame_count, |offset| shard.frame(first + offset), wanted_errors)?;

        // A step that fails leaves the counts and the record as they were.
        let mut new_counts = *counts;
        let mut new_record = record.clone();
        // The threads may have gone past the frame that meets the rule. Later frames do not count.
        'frames: for batch in self.outcomes_in_order() {
            for outcome in batch {
                if stop.is_met(&new_counts) {
                    break 'frames;
                }
                new_record.count(&mut new_counts, shard, outcome);
                if !outcome.named.is_empty() {
                    new_record.check_names().map_err(IterativeError::Invalid)?;
                }
            }
        }
        *counts = new_counts;
        *record = new_record;
        Ok(stop.is_met(counts))
    }

    /// How each of these frames fails, if it does.
    pub fn failures(&mut self, frames: &[u64]) -> Result<Vec<Option<Failure>>, IterativeError> {
        self.describe_frames(frames, Failure::of)
    }

    /// How each of these frames is rescued, if it is.
    pub fn rescues(&mut self, frames: &[u64]) -> Result<Vec<Option<Rescue>>, IterativeError> {
        self.describe_frames(frames, Rescue::of)
    }

    /// For each frame: whether it fails, its wrong message bits, and its half iterations.
    #[doc(hidden)]
    pub fn efforts(&mut self, frames: &[u64]) -> Result<Vec<(bool, u64, u64)>, IterativeError> {
        self.describe_frames(frames, |_, outcome| {
            (outcome.is_error, u64::from(outcome.bit_errors), outcome.total_half_iterations())
        })
    }

    /// Decodes one frame, and shows each step.
    pub fn replay(&self, frame: u64) -> Result<Replay, IterativeError> {
        let mut trial = self.point.start()?;
        trial.replay(frame)
    }

    /// Decodes all of these frames, and calls `describe` with the index and the outcome of each.
    fn describe_frames<T>(
        &mut self,
        frames: &[u64],
        describe: fn(u64, &FrameOutcome) -> T,
    ) -> Result<Vec<T>, IterativeError> {
        let mut descriptions = Vec::new();
        while descriptions.len() < frames.len() {
            let remaining = &frames[descriptions.len()..];
            self.decode_wave(remaining.len() as u64, |offset| remaining[offset as usize], None)?;

            let outcomes = self.outcomes_in_order().flatten();
            for (&frame, outcome) in remaining.iter().zip(outcomes) {
                descriptions.push(describe(frame, outcome));
            }
        }
        Ok(descriptions)
    }

    /// Decodes the frames `frame_at(0)`, `frame_at(1)`, … on all threads, until `frame_count` are
    /// done, time is up, or there are `wanted_errors`. The workers keep the outcomes.
    fn decode_wave(
        &mut self,
        frame_count: u64,
        frame_at: impl Fn(u64) -> u64 + Sync,
        wanted_errors: Option<u64>,
    ) -> Result<(), IterativeError> {
        for worker in self.workers.iter_mut() {
            worker.outcomes.clear();
            worker.batches.clear();
        }

        let batch_size = self.batch_size;
        let wave_errors = AtomicU64::new(0);
        let make_worker = || self.point.start().map(Worker::new);
        let decode_batch = |worker: &mut Worker, batch: usize| {
            let offsets = (batch as u64 * batch_size..frame_count).take(batch_size as usize);
            let batch_errors = worker.decode(batch, offsets.map(&frame_at))?;

            // Most batches have no error, and a write would take the counter from other cores.
            if batch_errors > 0 {
                wave_errors.fetch_add(batch_errors, Ordering::Relaxed);
            }
            match wanted_errors {
                Some(wanted) if wave_errors.load(Ordering::Relaxed) >= wanted => Ok(Wave::Stop),
                _ => Ok(Wave::Continue),
            }
        };

        let batch_count = frame_count.div_ceil(batch_size) as usize;
        let batches = self.workers.wave(batch_count, make_worker, decode_batch)?;
        self.decoded_frames += (batches as u64 * batch_size).min(frame_count);
        Ok(())
    }

    /// The outcomes of the last wave, batch by batch, in the order of their frames.
    fn outcomes_in_order(&mut self) -> impl Iterator<Item = &[FrameOutcome]> {
        let batch_size = self.batch_size as usize;
        let mut batches = Vec::new();
        for worker in self.workers.iter_mut() {
            batches.extend(worker.batches.iter().zip(worker.outcomes.chunks(batch_size)));
        }
        batches.sort_by_key(|&(&number, _)| number);
        batches.into_iter().map(|(_, outcomes)| outcomes)
    }
}

/// What one thread decodes with, and what it has decoded in the current wave.
struct Worker {
    trial: Trial,
    /// The indices of the frames in the current batch.
    frames: Vec<u64>,
    outcomes: Vec<FrameOutcome>,
    /// The number of each batch in `outcomes`.
    batches: Vec<usize>,
}

impl Worker {
    fn new(trial: Trial) -> Self {
        Self { trial, frames: Vec::new(), outcomes: Vec::new(), batches: Vec::new() }
    }

    /// Decodes the frames of a batch, and returns how many of them failed.
    fn decode(
        &mut self,
        batch: usize,
        frames: impl Iterator<Item = u64>,
    ) -> Result<u64, IterativeError> {
        self.frames.clear();
        self.frames.extend(frames);

        let start = self.outcomes.len();
        self.trial.run(&self.frames, &mut self.outcomes)?;
        self.batches.push(batch);

        let errors = self.outcomes[start..].iter().filter(|outcome| outcome.is_error).count();
        Ok(errors as u64)
    }
}
