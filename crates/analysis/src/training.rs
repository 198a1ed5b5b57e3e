//! GMI training: one half iteration at a time, with the earlier factors applied.
//!
//! A factor is fitted on every frame that enters its half iteration, those it completes included.
//! Few frames reach late half iterations, so more are drawn as needed. A frame is known by its
//! index: a bounded cache keeps the messages of some, and the rest are replayed from their seeds.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use pppc_decoders::Kernel;
use pppc_iterative::{
    Attempt, ChannelAtSnr, Factors, FrameDecoder, IterativeError, Memo, Purpose, Sampled, Scaling,
    Transmitter,
};
use serde::{Deserialize, Serialize};

use crate::System;
use crate::gmi::ClassSamples;
use crate::workers::Workers;

const CACHE_BYTES: usize = 256 << 20;
const CACHE_FRAMES: usize = 2048;
const WAVE_FRAMES: usize = 1 << 14;
/// A frame of a stream is cut down to this many counted blocks.
const STREAM_BLOCKS: usize = 32;

/// How many frames training may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TrainingPlan {
    /// Frames drawn at first, and in each further batch.
    pub frames: u64,
    /// Further batches are drawn until this many frames enter a half iteration. If they never do,
    /// the last factor is held.
    pub min_frames: u64,
    /// Frames drawn in all, at most.
    pub max_frames: u64,
    /// Whether a factor that is held repeats the last of its own direction, rows or columns.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub holds_each_direction: bool,
    /// Further batches are also drawn until so many messages of a half iteration have the wrong
    /// sign. If they never do, the last factor is held.
    #[serde(default, skip_serializing_if = "crate::counts::is_zero")]
    pub min_wrong: u64,
}

impl TrainingPlan {
    /// A plan with these counts. `max_frames` is raised to `frames`, and `min_frames` lowered to
    /// `max_frames`, so that the first factor is always fitted.
    pub fn new(frames: u64, min_frames: u64, max_frames: u64) -> Self {
        let (frames, max_frames) = (frames.max(1), max_frames.max(frames).max(1));
        Self {
            frames,
            min_frames: min_frames.clamp(1, max_frames),
            max_frames,
            holds_each_direction: false,
            min_wrong: 0,
        }
    }

    /// The default for a stream with blocks of so many bits. A frame holds many words, but their
    /// errors come in bursts, so about a million bits are drawn at a time.
    pub fn for_stream(block_bits: usize) -> Self {
        let frames = ((1 << 20) / (STREAM_BLOCKS * block_bits)).clamp(2, 256) as u64;
        Self { min_wrong: 1000, ..Self::new(frames, 1, 8 * frames) }
    }

    /// The same plan, which holds one factor for rows and one for columns. That suits unequal codes.
    pub fn holding_each_direction(self) -> Self {
        Self { holds_each_direction: true, ..self }
    }
}

/// The result for one half iteration.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TrainedFactor {
    /// The factor of LLR messages.
    pub alpha: f32,
    /// The factor of sign-only messages, if the decoder has given any.
    pub alpha_sign_only: Option<f32>,
    /// The GMI in bits with these factors, if any frame entered.
    pub gmi: Option<f64>,
    /// The frames that entered this half iteration.
    pub frames: u64,
    /// Whether a factor repeats the one before, for want of frames or of wrong messages.
    pub held: bool,
}

impl TrainedFactor {
    fn factors(&self) -> Factors {
        Factors::new(self.alpha, self.alpha_sign_only.unwrap_or(self.alpha))
    }
}

/// Training so far.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct TrainingState {
    factors: Vec<TrainedFactor>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    round: Option<Round>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    alternates: bool,
    /// The fewest wrong messages behind a fitted factor, where the plan sets no minimum.
    #[serde(skip)]
    fewest_wrong: Option<u64>,
}

/// States are equal if they are stored alike.
impl PartialEq for TrainingState {
    fn eq(&self, other: &Self) -> bool {
        (&self.factors, &self.round, self.alternates)
            == (&other.factors, &other.round, other.alternates)
    }
}

/// The work on one half iteration.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Round {
    drawn: u64,
    /// A bit for each frame drawn, set once it is decoded.
    decoded: Vec<u64>,
    /// The first frame not yet looked at.
    cursor: u64,
    entered: u64,
    samples: ClassSamples,
}

impl TrainingState {
    /// The factors that are fixed.
    pub fn factors(&self) -> &[TrainedFactor] {
        &self.factors
    }

    /// Those factors as a schedule. Fails if there are none yet.
    pub fn scaling(&self) -> Result<Scaling, IterativeError> {
        let scaling =
            Scaling::from_factors(self.factors.iter().map(TrainedFactor::factors).collect())?;
        Ok(if self.alternates { scaling.alternating() } else { scaling })
    }

    /// The fewest wrong messages behind a factor that was fitted since this state was read.
    pub fn fewest_wrong(&self) -> Option<u64> {
        self.fewest_wrong
    }

    /// The frames looked at for the factor in hand, and those drawn for it.
    pub fn position(&self) -> (u64, u64) {
        self.round.as_ref().map_or((0, 0), |round| (round.cursor, round.drawn))
    }
}

/// The training of one point, on a random stream that no measurement uses.
pub struct Trainer {
    attempt: Attempt,
    channel: ChannelAtSnr,
    ebn0_db: f64,
    seed: u64,
    half_iterations: usize,
    plan: TrainingPlan,
    workers: Workers<Worker>,
    cache: Mutex<Cache>,
}

struct Worker {
    transmitter: Transmitter,
    decoder: Box<dyn FrameDecoder>,
    samples: ClassSamples,
    entered: u64,
    decoded: Vec<u64>,
}

struct Cache {
    /// The last half iteration of a frame, and its messages.
    frames: HashMap<u64, Memo>,
    capacity: usize,
}

impl Trainer {
    /// A trainer of `half_iterations` factors at `ebn0_db`. A frame of a stream is a run of at most
    /// 32 counted blocks.
    pub fn new(
        system: &System,
        ebn0_db: f64,
        seed: u64,
        half_iterations: usize,
        plan: TrainingPlan,
    ) -> Self {
        let capacity = (CACHE_BYTES / (5 * system.structure().block_bits().1)).min(CACHE_FRAMES);
        let cache = Mutex::new(Cache { frames: HashMap::new(), capacity });
        Self {
            attempt: Attempt::new(
                &system.with_at_most(STREAM_BLOCKS),
                Scaling::heuristic(),
                half_iterations,
            ),
            channel: system.sending.at(system.structure().block_bits(), ebn0_db, seed),
            ebn0_db,
            seed,
            half_iterations,
            plan,
            workers: Workers::new(),
            cache,
        }
    }

    /// Trains for a fraction of a second, and tells whether all factors are fixed.
    pub fn step(&mut self, state: &mut TrainingState) -> Result<bool, IterativeError> {
        if state.factors.len() >= self.half_iterations {
            state.round = None;
            return Ok(true);
        }
        let new_round = || Round {
            drawn: 0,
            decoded: Vec::new(),
            cursor: 0,
            entered: 0,
            samples: ClassSamples::new(&self.channel),
        };
        let round = state.round.get_or_insert_with(new_round);
        let is_enough = |round: &Round| {
            round.entered >= self.plan.min_frames
                && (self.plan.min_wrong == 0 || round.samples.wrong() >= self.plan.min_wrong)
        };
        if round.cursor < round.drawn {
            self.gather(&state.factors, round)?;
        } else if !is_enough(round) && round.drawn < self.plan.max_frames {
            round.drawn = (round.drawn + self.plan.frames).min(self.plan.max_frames);
            round.decoded.resize(round.drawn.div_ceil(64) as usize, 0);
        } else {
            state.alternates = self.plan.holds_each_direction;
            let previous =
                state.factors.iter().rev().take(1 + usize::from(state.alternates)).next_back();
            let factor = fit(round, is_enough(round), previous);
            if !factor.held && self.plan.min_wrong == 0 {
                state.fewest_wrong =
                    Some(round.samples.wrong().min(state.fewest_wrong.unwrap_or(u64::MAX)));
            }
            state.factors.push(factor);
            (round.cursor, round.entered, round.samples) = (0, 0, ClassSamples::new(&self.channel));
        }
        Ok(false)
    }

    /// Takes the next undecoded frames through the half iteration in hand.
    fn gather(&mut self, fixed: &[TrainedFactor], round: &mut Round) -> Result<(), IterativeError> {
        let is_pending =
            |index: &u64| round.decoded[(index / 64) as usize] >> (index % 64) & 1 == 0;
        let pending: Vec<u64> =
            (round.cursor..round.drawn).filter(is_pending).take(WAVE_FRAMES).collect();
        let make = || {
            Ok(Worker {
                transmitter: Transmitter::new(
                    std::slice::from_ref(&self.attempt),
                    self.ebn0_db,
                    self.seed,
                )?,
                decoder: self.attempt.decoder()?,
                samples: ClassSamples::new(&self.channel),
                entered: 0,
                decoded: Vec::new(),
            })
        };
        let fixed: Vec<Factors> = fixed.iter().map(TrainedFactor::factors).collect();
        let advance = |worker: &mut Worker, item: usize| {
            self.advance(worker, &fixed, pending[item]).map(|()| true)
        };
        let finished = self.workers.wave(pending.len(), make, advance)?;
        round.cursor = finished.checked_sub(1).map_or(round.drawn, |last| pending[last] + 1);
        for worker in self
            .workers
            .iter_mut()
            .filter(|worker| worker.entered > 0 || !worker.decoded.is_empty())
        {
            round.samples.absorb(&mut worker.samples);
            round.entered += std::mem::take(&mut worker.entered);
            worker
                .decoded
                .drain(..)
                .for_each(|index| round.decoded[(index / 64) as usize] |= 1 << (index % 64));
        }
        Ok(())
    }

    fn advance(
        &self,
        worker: &mut Worker,
        fixed: &[Factors],
        index: u64,
    ) -> Result<(), IterativeError> {
        let (Worker { transmitter, decoder, samples, .. }, kernel) =
            (&mut *worker, Kernel::selected()?);
        let cache = || self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        transmitter.draw(Purpose::Training.generator(self.seed, self.ebn0_db, index));
        let memo = cache().frames.remove(&index);
        let sampled = decoder.sample(transmitter, fixed, memo, &mut |values, marks| {
            samples.extend(kernel, values, marks)
        })?;
        worker.entered += u64::from(!matches!(sampled, Sampled::Nothing));
        match (sampled, cache()) {
            (Sampled::Nothing | Sampled::Last, _) => worker.decoded.push(index),
            (Sampled::More(Some(memo)), mut cache) if cache.frames.len() < cache.capacity => {
                cache.frames.insert(index, memo);
            }
            (Sampled::More(_), _) => {}
        }
        Ok(())
    }
}

fn fit(round: &Round, is_enough: bool, previous: Option<&TrainedFactor>) -> TrainedFactor {
    let fits = round.samples.fit();
    let [alpha, sign_only] = fits.map(|fit| fit.alpha.filter(|_| is_enough));
    let held = !is_enough || fits.iter().any(|fit| fit.samples > 0 && fit.alpha.is_none());
    let alpha = alpha.or(previous.map(|previous| previous.alpha)).unwrap_or(1.0);
    let alpha_sign_only = sign_only
        .or(previous.and_then(|previous| previous.alpha_sign_only))
        .or((fits[1].samples > 0).then_some(alpha));
    let gmi = round.samples.gmi([alpha, alpha_sign_only.unwrap_or(alpha)]);
    TrainedFactor { alpha, alpha_sign_only, gmi, frames: round.entered, held }
}
