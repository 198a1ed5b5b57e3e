//! The order in which batches are decoded: in turns for one block, and at fixed lags for a stream.

use std::ops::Range;

use pppc_decoders::ComponentDecoder;

use super::window::Window;
use super::{Graph, Run};
use crate::grid::differences;
use crate::hard::HardDecoder;
use crate::seam::{FrameDecoder, Memo, Sampled, Schedule, Source, TakeSamples, Watch};
use crate::{Factors, IterativeError, Outcome, Scaling};

/// In a stream, messages of one half iteration meet those of the next. Until their factors are
/// trained, they get the last that is, and at first this one.
const FIRST_GUESS: f32 = 0.7;
/// The most bits that a replay of a stream holds, over all its half iterations.
const MAX_WATCHED_BITS: usize = 1 << 30;

pub(crate) struct GraphDecoder {
    graph: Graph,
    decoders: [Box<dyn ComponentDecoder>; 1],
    run: Run,
    window: Window,
    hard: Option<HardDecoder>,
    is_message: Vec<bool>,
    errors: (bool, u64),
    kept: Kept,
}

/// The counted blocks of a frame, where they are wanted.
#[derive(Default)]
struct Kept {
    blocks: Range<usize>,
    llrs: Vec<f32>,
    sent: Vec<u8>,
    decided: Vec<u8>,
    posteriors: Vec<f32>,
    /// The decisions after each half iteration of a stream.
    steps: Vec<Vec<u8>>,
}

/// What a frame is decoded for, beside its decision.
#[derive(Default)]
struct Extras<'a, 'b> {
    watch: Option<Watch<'a>>,
    /// A half iteration whose messages are wanted.
    sampling: Option<(usize, TakeSamples<'b>)>,
}

impl GraphDecoder {
    pub(crate) fn new(
        graph: &Graph,
        decoder: Box<dyn ComponentDecoder>,
        hard_passes: usize,
    ) -> Result<Self, IterativeError> {
        let (run, wiring) = (graph.run(hard_passes), graph.wiring.clone());
        let mut is_message = vec![false; wiring.block_bits];
        graph.message.iter().for_each(|&bit| is_message[bit as usize] = true);
        let slots = (run.delay + wiring.reach + 1).next_power_of_two();
        Ok(Self {
            graph: graph.clone(),
            decoders: [decoder],
            run,
            window: Window::new(wiring, slots)?,
            hard: None,
            is_message,
            errors: (false, 0),
            kept: Kept::default(),
        })
    }

    fn decode_frame(
        &mut self,
        mut source: Source<'_>,
        schedule: &Schedule,
        extras: Extras<'_, '_>,
    ) -> Result<Outcome, IterativeError> {
        if self.hard.is_none() && (schedule.scaling.is_hard() || schedule.hard_passes > 0) {
            self.hard = Some(HardDecoder::new(
                self.graph.wiring.clone(),
                self.window.words.slots,
                schedule,
                &self.decoders,
            ));
        }
        (self.errors, self.kept) = ((false, 0), Kept::default());
        if let Source::Given(llrs) = source {
            self.kept.posteriors = llrs.into();
        }
        if self.graph.stream.is_some() {
            return self.decode_stream(source, schedule, extras);
        }
        self.kept.blocks = 0..1;
        self.arrive(0, &mut source, &schedule.scaling);
        let outcome = self.decode_block(schedule, extras)?;
        self.leave(0);
        Ok(outcome)
    }

    fn decode_block(
        &mut self,
        schedule: &Schedule,
        mut extras: Extras<'_, '_>,
    ) -> Result<Outcome, IterativeError> {
        let (wiring, mut outcome) = (self.graph.wiring.clone(), Outcome::new(0, false));
        let bits = wiring.block_bits;
        let soft = if schedule.scaling.is_hard() { 0 } else { schedule.half_iterations };
        for (index, batch) in wiring.batches.iter().cycle().take(soft).enumerate() {
            self.visit((0, &batch.edges), index, &schedule.scaling, true, &mut extras)?;
            extras.watch.iter_mut().for_each(|watch| watch(&self.window.decided[..bits], false));
            outcome = Outcome::new(index + 1, self.window.is_decoded(0, batch.edges.end));
            if outcome.is_codeword {
                return Ok(outcome);
            }
        }
        let Some(hard) = &mut self.hard else { return Ok(outcome) };
        let words = (&mut self.window.decided[..bits], &self.window.sent[..bits]);
        hard.finish_block(&mut self.decoders, words, schedule, outcome, &mut extras.watch)
    }

    fn decode_stream(
        &mut self,
        mut source: Source<'_>,
        schedule: &Schedule,
        mut extras: Extras<'_, '_>,
    ) -> Result<Outcome, IterativeError> {
        let (wiring, is_hard) = (self.graph.wiring.clone(), schedule.scaling.is_hard());
        let Run { soft_delay, delay, run_in, counted } = self.run;
        // A simulation counts no block that has seen the start, or will not see its whole future.
        let (counted, arriving) = match source {
            Source::Given(llrs) => {
                (0..llrs.len() / wiring.block_bits, llrs.len() / wiring.block_bits)
            }
            Source::Drawn(..) => (run_in..run_in + counted, run_in + counted + delay),
        };
        let mut lags = self.graph.stream.as_ref().map_or(Vec::new(), |timing| timing.lags.clone());
        let own = lags.len();
        lags.extend((0..schedule.hard_passes).map(|pass| soft_delay + pass * wiring.reach));
        // A batch comes to each visit after those with a smaller lag, and then in their order.
        let half_iteration = |visit: usize| {
            (0..lags.len()).filter(|&other| (lags[other], other) < (lags[visit], visit)).count()
        };
        let visits: Vec<_> =
            (0..lags.len()).map(|visit| (lags[visit], half_iteration(visit))).collect();

        let keeps = extras.watch.is_some() || matches!(source, Source::Given(_));
        self.kept.blocks = if keeps { counted.clone() } else { 0..0 };
        if extras.watch.is_some() {
            let bits = counted.len() * wiring.block_bits;
            if bits * visits.len() > MAX_WATCHED_BITS {
                let cause = format!(
                    "a replay holds at most {MAX_WATCHED_BITS} bits over all its half iterations; use fewer `blocks`"
                );
                return Err(IterativeError::Invalid(cause));
            }
            self.kept.steps = vec![vec![0; bits]; visits.len()];
        }
        let (edges, mut is_codeword) = (&wiring.batches[0].edges, keeps);
        for newest in 0..counted.end + delay {
            let behind = |lag: usize| newest.checked_sub(lag).filter(|&block| block < arriving);
            if newest < arriving {
                self.arrive(newest, &mut source, &schedule.scaling);
            }
            for (visit, &(lag, index)) in visits.iter().enumerate() {
                let Some(block) = behind(lag) else { continue };
                match &mut self.hard {
                    Some(hard) if is_hard || visit >= own => {
                        if visit == if is_hard { 0 } else { own } {
                            let span = self.window.words.span(block);
                            hard.enter(
                                block,
                                &self.window.decided[span.clone()],
                                &self.window.sent[span],
                            );
                        }
                        hard.correct(
                            &mut self.decoders,
                            (block, 0),
                            index,
                            &mut self.window.decided,
                        )?;
                    }
                    _ => {
                        let decides = index + 1 == own || extras.watch.is_some();
                        let mut nothing = Extras::default();
                        let extras =
                            if counted.contains(&block) { &mut extras } else { &mut nothing };
                        self.visit((block, edges), index, &schedule.scaling, decides, extras)?;
                    }
                }
                if extras.watch.is_some() {
                    for (edge, at) in self.kept_edges(block, edges) {
                        self.kept.steps[index][at] = self.window.decided
                            [wiring.in_ring(self.window.words.slots, block, edge)];
                    }
                }
            }
            if let Some(block) = behind(delay).filter(|block| counted.contains(block)) {
                is_codeword = is_codeword && self.window.is_decoded(block, 0);
                self.leave(block);
            }
        }
        if let Some(watch) = extras.watch {
            self.kept.steps.drain(..).for_each(|step| watch(&step, false));
            // What a simulation reports must not depend on whether it is watched.
            is_codeword = false;
        }
        Ok(Outcome::new(visits.len(), is_codeword))
    }

    fn arrive(&mut self, block: usize, source: &mut Source<'_>, scaling: &Scaling) {
        self.window.arrive(&self.graph, block, source, scaling);
        if self.kept.blocks.contains(&block) {
            self.kept.llrs.extend(&self.window.received);
        }
    }

    /// One batch of soft decoding.
    fn visit(
        &mut self,
        batch: (usize, &Range<usize>),
        half_iteration: usize,
        scaling: &Scaling,
        decides: bool,
        extras: &mut Extras<'_, '_>,
    ) -> Result<(), IterativeError> {
        self.window.decode(self.decoders[0].as_mut(), batch, half_iteration, scaling)?;
        if let Some((_, take)) =
            extras.sampling.as_mut().filter(|(wanted, _)| *wanted == half_iteration)
        {
            self.window.sample(batch, take);
        }
        if decides && !self.kept.posteriors.is_empty() {
            let posteriors: Vec<f32> = self.window.posteriors(half_iteration, scaling).collect();
            for (edge, at) in self.kept_edges(batch.0, batch.1) {
                self.kept.posteriors[at] = posteriors[edge - batch.1.start];
            }
        }
        if decides { self.window.decide(batch, half_iteration) } else { Ok(()) }
    }

    /// Those of these edges whose bits are kept, each with the place where it is.
    fn kept_edges(&self, block: usize, edges: &Range<usize>) -> Vec<(usize, usize)> {
        let (wiring, kept) = (&self.graph.wiring, &self.kept.blocks);
        let place = |edge: usize| {
            let own =
                block.checked_sub(wiring.back[edge].into()).filter(|own| kept.contains(own))?;
            Some((edge, (own - kept.start) * wiring.block_bits + wiring.bit[edge] as usize))
        };
        edges.clone().filter(|&edge| !wiring.is_known(block, edge)).filter_map(place).collect()
    }

    /// Counts the errors of a block whose decisions are final.
    fn leave(&mut self, block: usize) {
        let span = self.window.words.span(block);
        let (decided, sent) = (&self.window.decided[span.clone()], &self.window.sent[span]);
        if decided != sent {
            let wrong = differences(decided, sent).filter(|&bit| self.is_message[bit]).count();
            self.errors = (true, self.errors.1 + wrong as u64);
        }
        if self.kept.blocks.contains(&block) {
            self.kept.decided.extend(decided);
            self.kept.sent.extend(sent);
        }
    }
}

impl FrameDecoder for GraphDecoder {
    fn decode(
        &mut self,
        source: Source<'_>,
        schedule: &Schedule,
        watch: Option<Watch<'_>>,
    ) -> Result<Outcome, IterativeError> {
        self.decode_frame(source, schedule, Extras { watch, sampling: None })
    }

    fn sample(
        &mut self,
        source: Source<'_>,
        fixed: &[Factors],
        _: Option<Memo>,
        take: TakeSamples<'_>,
    ) -> Result<Sampled, IterativeError> {
        let guess = fixed.last().copied().unwrap_or(Factors::new(FIRST_GUESS, FIRST_GUESS));
        let scaling = Scaling::from_factors([fixed, &[guess]].concat())?;
        let schedule =
            Schedule { scaling, half_iterations: fixed.len() + 1, hard_passes: 0, polishes: false };
        let outcome = self.decode_frame(
            source,
            &schedule,
            Extras { watch: None, sampling: Some((fixed.len(), take)) },
        )?;
        Ok(match outcome.is_codeword {
            false => Sampled::More(None),
            true if outcome.half_iterations > fixed.len() => Sampled::Last,
            true => Sampled::Nothing,
        })
    }

    fn errors(&self) -> (bool, u64) {
        self.errors
    }

    fn llrs(&self) -> &[f32] {
        &self.kept.llrs
    }

    fn sent(&self) -> Vec<u8> {
        self.kept.sent.clone()
    }

    fn decision(&self) -> Vec<u8> {
        self.kept.decided.clone()
    }

    fn posteriors(&self, _: &Scaling) -> Vec<f32> {
        self.kept.posteriors.clone()
    }
}
