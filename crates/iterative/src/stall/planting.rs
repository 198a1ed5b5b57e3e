//! Plants stall patterns that lack one error among the usual noise, and decodes them.

use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

use super::census::PatternCensus;
use crate::attempt::Attempt;
use crate::channel::Gaps;
use crate::counter::{Counter, Keep};
use crate::error::IterativeError;
use crate::schedule::FrameDecoder;
use crate::structure::StreamRun;
use crate::transmitter::{Link, Transmitter};

/// What some plantings have ended in.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PlantingTally {
    /// The number of plantings.
    pub plantings: u64,
    /// The bits of all their patterns.
    pub planted_bits: u64,
    /// The plantings that have ended with all bits of their pattern wrong.
    pub stalls: u64,
    /// The bits of those patterns.
    pub stalled_bits: u64,
    /// All wrong bits in the blocks of those patterns.
    pub wrong_bits: u64,
    /// How often a word was decoded. It lets a check see a changed decoder even without stalls.
    pub decodings: u64,
}

impl PlantingTally {
    /// Adds further plantings.
    pub fn add(&mut self, other: &Self) {
        self.plantings += other.plantings;
        self.planted_bits += other.planted_bits;
        self.stalls += other.stalls;
        self.stalled_bits += other.stalled_bits;
        self.wrong_bits += other.wrong_bits;
        self.decodings += other.decodings;
    }
}

/// A pattern in its place, while its blocks are decoded.
struct Planting<'a> {
    first_block: usize,
    block_bits: usize,
    /// The bits of the pattern, counted from the start of `first_block`.
    bits: &'a [u32],
    /// The one of them that is received right.
    spared_bit: u32,
    /// How many of them have ended wrong so far, and how many bits of their blocks.
    own_errors: usize,
    all_errors: usize,
}

impl Planting<'_> {
    /// Its bits in a block: each as it counts in the pattern, and as it counts in that block.
    fn bits_in(&self, block: usize) -> impl Iterator<Item = (u32, u32)> {
        let block_bits = self.block_bits as u32;
        let is_in_block =
            move |bit: &&u32| self.first_block + (**bit / block_bits) as usize == block;
        self.bits.iter().filter(is_in_block).map(move |&bit| (bit, bit % block_bits))
    }

    /// Puts its errors among those that the channel has made in a block.
    fn plant(&self, block: usize, errors: &mut Vec<u32>) {
        for (bit, index) in self.bits_in(block) {
            errors.retain(|&error| error != index);
            if bit != self.spared_bit {
                errors.push(index);
            }
        }
    }

    /// Notes the errors that are left in a block.
    fn observe(&mut self, block: usize, errors: &[u32]) {
        if self.bits_in(block).next().is_some() {
            let own = self.bits_in(block).filter(|(_, index)| errors.contains(index)).count();
            self.own_errors += own;
            self.all_errors += errors.len();
        }
    }

    fn add_to(&self, tally: &mut PlantingTally) {
        tally.plantings += 1;
        tally.planted_bits += self.bits.len() as u64;
        if self.own_errors == self.bits.len() {
            tally.stalls += 1;
            tally.stalled_bits += self.bits.len() as u64;
            tally.wrong_bits += self.all_errors as u64;
        }
    }
}

/// Plants and decodes on one thread, over the BSC.
pub struct Planter {
    census: Arc<PatternCensus>,
    crossover: f64,
    block_bits: usize,
    /// The blocks that a pattern can reach over.
    pattern_blocks: usize,
    stream: Option<StreamRun>,
    decoder: Box<dyn FrameDecoder>,
    transmitter: Transmitter,
    /// Room for the errors of a block.
    errors: Vec<u32>,
}

impl Planter {
    /// For an attempt that keeps only errors, and the census of its structure.
    pub fn new(
        attempt: &Attempt,
        census: Arc<PatternCensus>,
        crossover: f64,
    ) -> Result<Self, IterativeError> {
        // The transmitter only passes errors on, so its link, Eb/N0 and seed do not matter.
        let mut attempt = attempt.clone();
        attempt.system.link = Link::default();
        let transmitter = Attempt::transmitter(std::slice::from_ref(&attempt), 0.0, 0)?;

        let structure = attempt.system.structure();
        let block_bits = structure.code_bits();
        Ok(Self {
            pattern_blocks: census.extent().div_ceil(block_bits),
            census,
            crossover,
            block_bits,
            stream: structure.stream(attempt.hard_passes),
            decoder: attempt.decoder()?,
            transmitter,
            errors: Vec::new(),
        })
    }

    /// Makes this number of plantings: each in a frame of its own, or all in one run of a stream.
    pub fn run(
        &mut self,
        count: usize,
        mut random: Pcg64Mcg,
    ) -> Result<PlantingTally, IterativeError> {
        let census = self.census.clone();
        let mut plantings = Vec::new();
        for number in 0..count {
            let bits = census.choose(self.crossover, &mut random);
            plantings.push(Planting {
                first_block: self.stream.map_or(0, |run| run.run_in + number * self.spacing(run)),
                block_bits: self.block_bits,
                bits,
                spared_bit: bits[random.random_range(0..bits.len())],
                own_errors: 0,
                all_errors: 0,
            });
        }

        let mut counter = Counter::new(Keep::Errors);
        match self.stream {
            Some(run) => self.decode_stream(run, &mut plantings, &mut counter, &mut random)?,
            None => self.decode_blocks(&mut plantings, &mut counter, &mut random)?,
        }

        let mut tally = PlantingTally { decodings: counter.decodings, ..Default::default() };
        for planting in &plantings {
            planting.add_to(&mut tally);
        }
        Ok(tally)
    }

    /// The blocks from one planting to the next. The decoder's window never holds two.
    fn spacing(&self, run: StreamRun) -> usize {
        self.pattern_blocks + run.tail
    }

    fn send(&mut self, block: usize, planting: &Planting<'_>, random: &mut Pcg64Mcg) {
        Gaps::new(self.crossover).draw(self.block_bits, random, &mut self.errors);
        planting.plant(block, &mut self.errors);
        self.transmitter.give_errors(block, &self.errors);
    }

    fn decode_blocks(
        &mut self,
        plantings: &mut [Planting<'_>],
        counter: &mut Counter,
        random: &mut Pcg64Mcg,
    ) -> Result<(), IterativeError> {
        for planting in plantings {
            self.send(0, planting, random);
            self.decoder.decode(&mut self.transmitter, counter, None)?;
            planting.observe(0, &counter.errors);
        }
        Ok(())
    }

    fn decode_stream(
        &mut self,
        run: StreamRun,
        plantings: &mut [Planting<'_>],
        counter: &mut Counter,
        random: &mut Pcg64Mcg,
    ) -> Result<(), IterativeError> {
        let spacing = self.spacing(run);
        for newest in 0..run.run_in + plantings.len() * spacing {
            // The blocks of a pattern are final before those of the next one arrive.
            let planting = &mut plantings[newest.saturating_sub(run.run_in) / spacing];
            self.send(newest, planting, random);
            self.decoder.advance(&mut self.transmitter, counter, newest, None)?;
            if let Some(block) = newest.checked_sub(run.tail) {
                planting.observe(block, &counter.errors);
            }
        }
        Ok(())
    }
}
