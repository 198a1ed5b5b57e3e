//! Monte Carlo density evolution at one Eb/N0, for the all-zero codeword.
//!
//! A sample draws N independent inputs, each a fresh channel LLR plus a message from the pool. It
//! erases one at random, decodes, and keeps the output there. The new pool is scaled by the factor
//! that maximises its GMI.

use pppc_decoders::{Batch, ComponentDecoder, Kernel, Messages};
use pppc_iterative::{ChannelAtSnr, IterativeError, Purpose};
use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use crate::System;
use crate::gmi::ClassSamples;
use crate::workers::Workers;

/// Samples that share a random stream and a call of the decoder.
const CHUNK: usize = 64;

/// An unscaled message, the channel LLR at its position, and whether it is a sign only.
type Output = (f32, f32, bool);

/// One half iteration of density evolution.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EvolutionStep {
    /// The fitted factor.
    pub alpha: f32,
    /// The GMI in bits with that factor.
    pub gmi: f64,
    /// Pr[V < 0] in the pool. A message of exactly zero counts as half an error.
    pub error_probability: f64,
}

/// Density evolution at one Eb/N0. It ends early once it has converged.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trajectory {
    /// Eb/N0 in dB, at the rate of the product code.
    pub ebn0_db: f64,
    /// The half iterations in order. For the genie in a stream, they are its blocks.
    pub steps: Vec<EvolutionStep>,
    /// What only the evolution of hard decisions has. Its steps have no factor and no GMI.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hard: Option<HardEvolution>,
}

/// How the genie's evolution ended.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HardEvolution {
    /// The channel's crossover probability.
    pub crossover: f64,
    /// Whether every word left less than 1e-5 of its errors.
    pub reaches_goal: bool,
}

impl Trajectory {
    /// Whether the last pool holds no wrong message, or the genie has reached its goal.
    pub fn converged(&self) -> bool {
        self.hard
            .map_or(self.steps.last().is_some_and(|step| step.error_probability == 0.0), |hard| {
                hard.reaches_goal
            })
    }
}

/// A trajectory in the making.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Evolution {
    pub(crate) trajectory: Trajectory,
    pool: Vec<f32>,
    /// The next pool so far.
    outputs: Vec<Output>,
}

impl Evolution {
    pub(crate) fn new(ebn0_db: f64) -> Self {
        Self {
            trajectory: Trajectory { ebn0_db, steps: Vec::new(), hard: None },
            pool: vec![0.0],
            outputs: Vec::new(),
        }
    }

    fn close_half_iteration(&mut self, kernel: Kernel, channel: &ChannelAtSnr) {
        let (messages, llrs, marks): (Vec<f32>, Vec<f32>, Vec<bool>) =
            self.outputs.iter().copied().collect();
        let mut samples = ClassSamples::new(channel);
        samples.extend(kernel, [&messages, &llrs, &vec![1.0; llrs.len()]], Some(&marks));
        let previous = self.trajectory.steps.last().map_or(1.0, |step| step.alpha);
        let factors = samples.fit().map(|fit| fit.alpha.unwrap_or(previous));
        self.pool = self
            .outputs
            .drain(..)
            .map(|(message, _, mark)| message * factors[usize::from(mark)])
            .collect();
        let half_errors: usize =
            self.pool.iter().map(|&v| usize::from(v < 0.0) + usize::from(v <= 0.0)).sum();
        let error_probability = half_errors as f64 / (2 * self.pool.len()) as f64;
        self.trajectory.steps.push(EvolutionStep {
            alpha: factors[0],
            gmi: samples.gmi(factors).unwrap_or(0.0),
            error_probability,
        });
    }
}

pub(crate) struct Evolver {
    pub(crate) system: System,
    seed: u64,
    samples: usize,
    workers: Workers<Worker>,
}

struct Worker {
    decoders: Vec<Box<dyn ComponentDecoder>>,
    llrs: Vec<f32>,
    messages: Messages,
    chunks: Vec<(usize, [Output; CHUNK])>,
}

impl Evolver {
    pub(crate) fn new(system: &System, seed: u64, samples: usize) -> Self {
        Self { system: system.clone(), seed, samples: samples.max(1), workers: Workers::new() }
    }

    /// Draws samples for a fraction of a second, and ends the half iteration if they suffice.
    /// Formula (8) of docs/method.md.
    pub(crate) fn step(&mut self, evolution: &mut Evolution) -> Result<(), IterativeError> {
        self.system.check_evolution()?;
        let (code, kernel) = (self.system.code(), Kernel::selected()?);
        let (ebn0_db, half_iteration) =
            (evolution.trajectory.ebn0_db, evolution.trajectory.steps.len());
        let (channel, pool) = (
            self.system.sending.at(self.system.structure().block_bits(), ebn0_db, self.seed),
            &evolution.pool,
        );
        let length = [code.row_code(), code.column_code()][half_iteration % 2].length();
        let first_chunk = evolution.outputs.len() / CHUNK;

        let make = || {
            let decoders = self.system.component_decoders()?;
            Ok(Worker { decoders, llrs: Vec::new(), messages: Messages::new(), chunks: Vec::new() })
        };
        let sample = |Worker { decoders, llrs, messages, chunks }: &mut Worker, item: usize| {
            // The stream ignores Eb/N0. With common noise, the outcome is nearly monotonic in it.
            let mut random = Purpose::Evolution.generator(
                self.seed,
                0.0,
                (half_iteration as u64) << 32 | (first_chunk + item) as u64,
            );
            llrs.resize(CHUNK * length, 0.0);
            channel.clone().receive_zeros(kernel, &mut random, llrs);
            let positions: [usize; CHUNK] = std::array::from_fn(|_| random.random_range(0..length));
            let mut outputs: [_; CHUNK] =
                std::array::from_fn(|word| (0.0, llrs[word * length + positions[word]], false));
            for pair in llrs.chunks_exact_mut(2) {
                let (draw, size) = (random.next_u64(), pool.len() as u64);
                pair[0] += pool[(((draw >> 32) * size) >> 32) as usize];
                pair[1] += pool[(((draw & 0xffff_ffff) * size) >> 32) as usize];
            }
            positions
                .iter()
                .enumerate()
                .for_each(|(word, position)| llrs[word * length + position] = 0.0);
            let batch = Batch::new(llrs, length)?.simulated().in_half_iteration(half_iteration);
            decoders[half_iteration % 2].decode_erased(&batch, &positions, messages);
            messages.outcome()?;
            for (word, output) in outputs.iter_mut().enumerate() {
                let index = word * length + positions[word];
                let message = messages.values().get(index).filter(|message| message.is_finite());
                output.0 = *message.ok_or_else(|| {
                    IterativeError::Component("gave a message that is missing or not finite".into())
                })?;
                output.2 = messages.sign_only().is_some_and(|marks| marks[index]);
            }
            chunks.push((item, outputs));
            Ok(true)
        };
        let finished = self.workers.wave(self.samples.div_ceil(CHUNK) - first_chunk, make, sample);

        let mut chunks: Vec<_> =
            self.workers.iter_mut().flat_map(|worker| worker.chunks.drain(..)).collect();
        finished?;
        chunks.sort_by_key(|(item, _)| *item);
        evolution.outputs.extend(chunks.into_iter().flat_map(|(_, outputs)| outputs));
        if evolution.outputs.len() >= self.samples {
            evolution.outputs.truncate(self.samples);
            evolution.close_half_iteration(kernel, &channel);
        }
        Ok(())
    }
}
