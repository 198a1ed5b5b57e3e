//! Monte Carlo density evolution at one Eb/N0, for the all-zero codeword.
//!
//! A sample draws N independent inputs, each a fresh channel LLR plus a message from the pool. It
//! erases one at random, decodes, and keeps the output there. The new pool is scaled by the factor
//! that maximises its GMI, or by fixed factors.

use pppc_decoders::{Batch, ComponentDecoder, Kernel, Messages};
use pppc_iterative::{Algorithm, ChannelAtSnr, IterativeError, Purpose, Scaling, System};
use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use crate::gmi::ClassSamples;
use crate::workers::{Wave, Workers};

/// The number of samples in a chunk. They share a random stream and a call of the decoder.
const CHUNK: usize = 64;

/// One half iteration of density evolution.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EvolutionStep {
    /// The factor, fitted or fixed.
    pub alpha: f32,
    /// The GMI in bits with that factor.
    pub gmi: f64,
    /// `Pr[V < 0]` in the pool. A message of exactly zero counts as half an error.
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
    /// Present for the evolution of hard decisions, whose steps have no factor and no GMI.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub hard: Option<HardEvolution>,
}

/// How the genie's evolution ended.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct HardEvolution {
    /// The channel's crossover probability.
    pub crossover: f64,
    /// Whether, for every class of words, a wrong bit stays wrong with a probability below 1e-5.
    pub reaches_goal: bool,
}

impl Trajectory {
    /// Whether the last pool holds no wrong message, or the genie has reached its goal.
    pub fn converged(&self) -> bool {
        match self.hard {
            Some(hard) => hard.reaches_goal,
            None => self.steps.last().is_some_and(|step| step.error_probability == 0.0),
        }
    }
}

/// What the decoder gave at the erased position of one word.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "StoredOutput", into = "StoredOutput")]
struct Output {
    /// The message, not yet scaled.
    message: f32,
    /// The channel LLR at that position.
    channel_llr: f32,
    is_sign_only: bool,
}

/// The fields of an [`Output`] in order. A saved state holds many, so they have no names there.
type StoredOutput = (f32, f32, bool);

impl From<StoredOutput> for Output {
    fn from((message, channel_llr, is_sign_only): StoredOutput) -> Self {
        Self { message, channel_llr, is_sign_only }
    }
}

impl From<Output> for StoredOutput {
    fn from(output: Output) -> Self {
        (output.message, output.channel_llr, output.is_sign_only)
    }
}

/// A trajectory that is not finished, with the messages that it goes on from.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Evolution {
    pub(crate) trajectory: Trajectory,
    /// The scaled messages of the last half iteration.
    pool: Vec<f32>,
    /// The samples of the current half iteration so far, which become the next pool.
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

    /// Scales the outputs into the next pool. Without a `fixed` scaling, the factors are fitted on
    /// the outputs.
    fn close_half_iteration(
        &mut self,
        kernel: Kernel,
        channel: &ChannelAtSnr,
        fixed: Option<&Scaling>,
    ) {
        let samples = self.gmi_samples(kernel, channel);
        let steps = &self.trajectory.steps;
        let [alpha, alpha_sign_only] = if let Some(scaling) = fixed {
            let factors = scaling.factors(steps.len());
            [factors.alpha, factors.sign_only]
        } else {
            let previous_alpha = steps.last().map_or(1.0, |step| step.alpha);
            samples.fit().map(|fit| fit.alpha.unwrap_or(previous_alpha))
        };

        let scaled = |output: Output| {
            let factor = if output.is_sign_only { alpha_sign_only } else { alpha };
            output.message * factor
        };
        self.pool = self.outputs.drain(..).map(scaled).collect();

        self.trajectory.steps.push(EvolutionStep {
            alpha,
            gmi: samples.gmi([alpha, alpha_sign_only]).unwrap_or(0.0),
            error_probability: error_probability(&self.pool),
        });
    }

    fn gmi_samples(&self, kernel: Kernel, channel: &ChannelAtSnr) -> ClassSamples {
        let messages: Vec<f32> = self.outputs.iter().map(|output| output.message).collect();
        let llrs: Vec<f32> = self.outputs.iter().map(|output| output.channel_llr).collect();
        let sign_only: Vec<bool> = self.outputs.iter().map(|output| output.is_sign_only).collect();
        // Every bit of the all-zero codeword is sent as +1.
        let symbols = vec![1.0; self.outputs.len()];

        let mut samples = ClassSamples::new(channel);
        samples.extend(kernel, [&messages, &llrs, &symbols], Some(&sign_only));
        samples
    }
}

/// Pr[V < 0] in a pool, where a message of exactly zero counts as half an error.
fn error_probability(pool: &[f32]) -> f64 {
    let negative = pool.iter().filter(|&&message| message < 0.0).count();
    let zero = pool.iter().filter(|&&message| message == 0.0).count();
    (2 * negative + zero) as f64 / (2 * pool.len()) as f64
}

/// The samples that an evolution draws in each half iteration.
#[derive(Clone, Copy)]
pub(crate) struct Pool {
    /// The number of its messages, which is at least one.
    pub(crate) samples: usize,
    /// Pools of different numbers have independent samples.
    pub(crate) number: usize,
}

/// Advances the evolutions of one system.
pub(crate) struct Evolver {
    pub(crate) system: System,
    /// The factors, unless they are fitted.
    pub(crate) scaling: Option<Scaling>,
    seed: u64,
    workers: Workers<Worker>,
}

impl Evolver {
    pub(crate) fn new(system: &System, seed: u64) -> Self {
        Self { system: system.clone(), scaling: None, seed, workers: Workers::new() }
    }

    /// Draws samples for a fraction of a second, and ends the half iteration if they suffice.
    /// Formula (8) of docs/method.md.
    pub(crate) fn step(
        &mut self,
        evolution: &mut Evolution,
        pool: Pool,
    ) -> Result<(), IterativeError> {
        self.system.check_evolution()?;
        let code = self.system.code();
        let kernel = Kernel::selected()?;
        let channel = ChannelAtSnr::of(&self.system, evolution.trajectory.ebn0_db, self.seed);

        let index = evolution.trajectory.steps.len();
        let component = if index.is_multiple_of(2) { code.row_code() } else { code.column_code() };
        let half_iteration = HalfIteration {
            index,
            length: component.length(),
            pool: &evolution.pool,
            next_pool: pool,
            channel: &channel,
            kernel,
            seed: self.seed,
        };
        let first_chunk = evolution.outputs.len() / CHUNK;
        let chunks = self.sample_wave(&half_iteration, first_chunk)?;
        evolution.outputs.extend(chunks.into_iter().flat_map(|chunk| chunk.outputs));

        if evolution.outputs.len() >= pool.samples {
            evolution.outputs.truncate(pool.samples);
            evolution.close_half_iteration(kernel, &channel, self.scaling.as_ref());
        }
        Ok(())
    }

    /// Samples chunks on all threads, from `first_chunk` on, and returns them in order.
    fn sample_wave(
        &mut self,
        half_iteration: &HalfIteration<'_>,
        first_chunk: usize,
    ) -> Result<Vec<Chunk>, IterativeError> {
        let missing_chunks = half_iteration.next_pool.samples.div_ceil(CHUNK) - first_chunk;
        let sample = |worker: &mut Worker, item: usize| {
            worker.sample_chunk(half_iteration, first_chunk + item)?;
            Ok(Wave::Continue)
        };
        let finished = self.workers.wave(missing_chunks, || Worker::new(&self.system), sample);

        // The workers are emptied even after an error, so that no chunk gets into a later wave.
        let mut chunks = Vec::new();
        for worker in self.workers.iter_mut() {
            chunks.append(&mut worker.chunks);
        }
        finished?;

        chunks.sort_by_key(|chunk| chunk.number);
        Ok(chunks)
    }
}

/// What all samples of one half iteration are drawn from.
struct HalfIteration<'a> {
    /// Counted from 0. Even half iterations decode rows.
    index: usize,
    /// The length N of a component word.
    length: usize,
    pool: &'a [f32],
    next_pool: Pool,
    channel: &'a ChannelAtSnr,
    kernel: Kernel,
    seed: u64,
}

/// The outputs of [`CHUNK`] words.
struct Chunk {
    /// Its place within the half iteration.
    number: usize,
    outputs: [Output; CHUNK],
}

/// What one thread decodes with, and the chunks that it has sampled in the current wave.
struct Worker {
    /// The decoder of the rows, and that of the columns.
    decoders: Vec<Box<dyn ComponentDecoder>>,
    /// The decoder's input, word after word.
    llrs: Vec<f32>,
    messages: Messages,
    chunks: Vec<Chunk>,
}

impl Worker {
    fn new(system: &System) -> Result<Self, IterativeError> {
        let decoders = Algorithm::of(system).component_decoders(system.structure())?;
        Ok(Self { decoders, llrs: Vec::new(), messages: Messages::new(), chunks: Vec::new() })
    }

    /// Draws and decodes the words of a chunk, and keeps the output at each erased position.
    fn sample_chunk(
        &mut self,
        half_iteration: &HalfIteration<'_>,
        number: usize,
    ) -> Result<(), IterativeError> {
        let &HalfIteration { index, length, pool, next_pool, channel, kernel, seed } =
            half_iteration;

        // Every Eb/N0 gets the same random stream, so that convergence is nearly monotonic in it.
        let stream = ((next_pool.number as u64) << 56) | ((index as u64) << 32) | number as u64;
        let mut random = Purpose::Evolution.generator(seed, 0.0, stream);
        self.llrs.resize(CHUNK * length, 0.0);
        channel.clone().receive_zeros(kernel, &mut random, &mut self.llrs);

        // The erased position of each word, and its index in `llrs`.
        let positions: [usize; CHUNK] = std::array::from_fn(|_| random.random_range(0..length));
        let erased: [usize; CHUNK] = std::array::from_fn(|word| word * length + positions[word]);
        let mut outputs =
            erased.map(|at| Output { channel_llr: self.llrs[at], ..Output::default() });

        add_messages_from_pool(&mut self.llrs, pool, &mut random);
        for at in erased {
            self.llrs[at] = 0.0;
        }

        let batch = Batch::new(&self.llrs, length)?.simulated().in_half_iteration(index);
        self.decoders[index % 2].decode_erased(&batch, &positions, &mut self.messages);
        self.messages.outcome()?;

        for (output, at) in outputs.iter_mut().zip(erased) {
            output.message = finite_message(&self.messages, at)?;
            output.is_sign_only = self.messages.sign_only().is_some_and(|sign_only| sign_only[at]);
        }
        self.chunks.push(Chunk { number, outputs });
        Ok(())
    }
}

/// Adds a random message of the pool to each LLR. The two halves of a 64-bit draw serve two LLRs.
fn add_messages_from_pool(llrs: &mut [f32], pool: &[f32], random: &mut impl Rng) {
    let pool_size = pool.len() as u64;
    let pick = |half_draw: u64| pool[((half_draw * pool_size) >> 32) as usize];
    for pair in llrs.chunks_exact_mut(2) {
        let draw = random.next_u64();
        pair[0] += pick(draw >> 32);
        pair[1] += pick(draw & 0xffff_ffff);
    }
}

/// The message at an index. A user's own decoder may have left it out, or made it infinite or NaN.
fn finite_message(messages: &Messages, index: usize) -> Result<f32, IterativeError> {
    match messages.values().get(index) {
        Some(&message) if message.is_finite() => Ok(message),
        _ => Err(IterativeError::Component("gave a message that is missing or not finite".into())),
    }
}
