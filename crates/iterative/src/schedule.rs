//! A frame's way through a rule, hard passes and polishing. The batches of one block take turns, and
//! those of a stream are decoded at fixed lags.

use std::ops::Range;

use pppc_decoders::{Kernel, Messages};

use crate::rules::{Decided, HardRule, Memo, Rule, TakeSamples, Visit};
use crate::structure::Polisher;
use crate::wiring::Graph;
use crate::{Attempt, Counter, Factors, IterativeError, Scaling, Transmitter};

/// In a stream, messages of one half iteration meet those of the next. Until their factors are
/// trained, they get the last that is, and at first this one.
const FIRST_GUESS: f32 = 0.7;
/// The most bits that a replay of a stream holds, over all its half iterations.
const MAX_WATCHED_BITS: usize = 1 << 30;

/// How decoding ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The number of half iterations that ran.
    pub half_iterations: usize,
    /// Whether the decision is a codeword, which need not be the one that was sent.
    pub is_codeword: bool,
    /// Whether polishing has changed the decision.
    pub is_polished: bool,
}

impl Outcome {
    pub(crate) fn new(half_iterations: usize, is_codeword: bool) -> Self {
        Self { half_iterations, is_codeword, is_polished: false }
    }
}

/// Gets the decision after each step, and whether that step was polishing.
pub type Watch<'a> = &'a mut dyn FnMut(&[u8], bool);

/// How far a frame got in training.
pub enum Sampled {
    /// It was decoded before the half iteration in hand.
    Nothing,
    /// It gave samples, and is decoded now.
    Last,
    /// It gave samples, and goes on.
    More(Option<Memo>),
}

/// Decodes the frames of a transmitter in one attempt.
pub trait FrameDecoder: Send {
    /// Decodes a frame. A stream is never called a codeword.
    fn decode(
        &mut self,
        transmitter: &mut Transmitter,
        counter: &mut Counter,
        watch: Option<Watch<'_>>,
    ) -> Result<Outcome, IterativeError>;

    /// Decodes with the factors that are `fixed`, and hands over the messages of the next half iteration.
    fn sample(
        &mut self,
        transmitter: &mut Transmitter,
        fixed: &[Factors],
        memo: Option<Memo>,
        take: TakeSamples<'_>,
    ) -> Result<Sampled, IterativeError>;
}

/// What a frame is decoded with, and for.
struct Frame<'a, 'b> {
    transmitter: &'a mut Transmitter,
    counter: &'a mut Counter,
    scaling: &'a Scaling,
    watch: Option<Watch<'a>>,
    /// A half iteration whose messages are wanted.
    sampling: Option<(usize, TakeSamples<'b>)>,
}

impl Frame<'_, '_> {
    fn send(
        &mut self,
        block: usize,
        rule: &mut impl Rule,
        is_counted: bool,
    ) -> Result<(), IterativeError> {
        self.transmitter.send(block)?;
        self.counter.inner_errors += if is_counted { self.transmitter.inner_errors } else { 0 };
        if self.counter.keeps && is_counted {
            self.counter.llrs.extend(self.transmitter.llrs());
        }
        rule.arrive(block, self.transmitter, self.scaling)
    }

    #[inline(always)]
    fn visit(
        &mut self,
        rule: &mut impl Rule,
        visit: Visit,
        is_counted: bool,
    ) -> Result<(), IterativeError> {
        let decodings = rule.visit(visit, self.scaling, self.transmitter)?;
        self.counter.decodings += if is_counted { decodings as u64 } else { 0 };
        if let Some((wanted, take)) = &mut self.sampling
            && *wanted == visit.half_iteration
            && is_counted
        {
            rule.sample(visit, self.transmitter, take);
        }
        Ok(())
    }

    /// Runs these half iterations on a frame of one block, until it is a codeword or stuck.
    fn take_turns(
        &mut self,
        rule: &mut impl Rule,
        batches: usize,
        half_iterations: Range<usize>,
    ) -> Result<Outcome, IterativeError> {
        let mut outcome = Outcome::new(half_iterations.start, false);
        for half_iteration in half_iterations {
            let batch = half_iteration % batches;
            self.visit(rule, Visit { block: 0, batch, half_iteration, decides: true }, true)?;
            if let Some(watch) = &mut self.watch {
                watch(&rule.decided(0)?.to_bits(self.transmitter.sent(0)), false);
            }
            outcome = Outcome::new(half_iteration + 1, rule.is_codeword(batch));
            if outcome.is_codeword || rule.is_stuck() {
                break;
            }
        }
        Ok(outcome)
    }

    fn keep_posteriors(&mut self, rule: &impl Rule, block: usize) {
        if self.transmitter.given_blocks().is_some() {
            self.counter
                .posteriors
                .extend(rule.posteriors(block, self.scaling).unwrap_or_default());
        }
    }
}

pub(crate) struct Schedule<R> {
    attempt: Attempt,
    rule: R,
    /// Whether the hard passes are further visits of the rule itself.
    continues: bool,
    /// Each is made when a frame first needs it.
    hard: Option<HardRule>,
    polisher: Option<Polisher>,
    spare: Messages,
}

impl<R: Rule + 'static> Schedule<R> {
    pub(crate) fn boxed(attempt: &Attempt, rule: R, continues: bool) -> Box<dyn FrameDecoder> {
        Box::new(Self {
            attempt: attempt.clone(),
            rule,
            continues,
            hard: None,
            polisher: None,
            spare: Messages::new(),
        })
    }

    /// Starts the hard passes on a block from the rule's decisions.
    fn hand_over(
        &mut self,
        block: usize,
        frame: &mut Frame<'_, '_>,
    ) -> Result<&mut HardRule, IterativeError> {
        let errors = self.rule.decided(block)?.to_errors(frame.transmitter.sent(block));
        let hard = match &mut self.hard {
            Some(hard) => hard,
            empty => empty.insert(self.attempt.hard_passes_rule()?),
        };
        hard.enter(block, &errors);
        Ok(hard)
    }

    fn decode_block(&mut self, mut frame: Frame<'_, '_>) -> Result<Outcome, IterativeError> {
        let Attempt { half_iterations, hard_passes, polishes, .. } = self.attempt;
        let (structure, batches) =
            (self.attempt.system.structure().clone(), self.attempt.system.structure().batches());
        let (own_passes, later_passes) =
            if self.continues { (hard_passes, 0) } else { (0, hard_passes) };
        frame.send(0, &mut self.rule, true)?;
        let mut outcome =
            frame.take_turns(&mut self.rule, batches, 0..half_iterations + own_passes * batches)?;
        frame.keep_posteriors(&self.rule, 0);
        let mut decided = if !outcome.is_codeword && later_passes > 0 {
            let (hard, first) = (self.hand_over(0, &mut frame)?, outcome.half_iterations);
            outcome = frame.take_turns(hard, batches, first..first + later_passes * batches)?;
            self.hard.as_mut().map_or(Ok(Decided::Errors(&[])), |hard| hard.decided(0))?
        } else {
            self.rule.decided(0)?
        };
        let mut word;
        if let Some(code) = structure.as_product().filter(|_| outcome.is_codeword && polishes) {
            let polisher = match &mut self.polisher {
                Some(polisher) => polisher,
                empty => empty.insert(Polisher::new(
                    Kernel::selected()?,
                    code,
                    self.attempt.system.component_decoders()?,
                )),
            };
            word = decided.to_bits(frame.transmitter.sent(0));
            outcome.is_polished = polisher.polish(frame.transmitter.llrs(), &mut word)?;
            frame.counter.decodings += std::mem::take(&mut polisher.decodings);
            frame.watch.iter_mut().for_each(|watch| watch(&word, true));
            decided = Decided::Bits(&word);
        }
        frame.counter.count(&structure, &decided, frame.transmitter.sent(0));
        Ok(outcome)
    }

    fn decode_stream(
        &mut self,
        graph: &Graph,
        mut frame: Frame<'_, '_>,
    ) -> Result<Outcome, IterativeError> {
        let (wiring, run, structure) = (
            &*graph.wiring,
            graph.run(self.attempt.hard_passes),
            self.attempt.system.structure().clone(),
        );
        // A simulation counts no block that has seen the start, or will not see its whole future.
        let (counted, arriving) = match frame.transmitter.given_blocks() {
            Some(blocks) => (0..blocks, blocks),
            None => (run.run_in..run.run_in + run.counted, run.run_in + run.counted + run.delay),
        };
        let mut lags = graph.stream.as_ref().map_or(Vec::new(), |timing| timing.lags.clone());
        let (soft_visits, first_hard) =
            (lags.len(), if self.continues { usize::MAX } else { lags.len() });
        lags.extend((0..self.attempt.hard_passes).map(|pass| run.soft_delay + pass * wiring.reach));
        // A block comes to each visit after those with a smaller lag, and then in their order.
        let mut order: Vec<usize> = (0..lags.len()).collect();
        order.sort_by_key(|&visit| lags[visit]);
        let mut visits = vec![(0, 0); lags.len()];
        order
            .into_iter()
            .enumerate()
            .for_each(|(half_iteration, visit)| visits[visit] = (lags[visit], half_iteration));
        let is_watched = frame.watch.is_some();
        if is_watched && counted.len() * wiring.block_bits * visits.len() > MAX_WATCHED_BITS {
            let cause = format!(
                "a replay holds at most {MAX_WATCHED_BITS} bits over all its half iterations; use fewer `blocks`"
            );
            return Err(IterativeError::Invalid(cause));
        }
        let mut steps = vec![
            vec![0; if is_watched { counted.len() * wiring.block_bits } else { 0 }];
            visits.len()
        ];
        for newest in 0..counted.end + run.delay {
            let behind = |lag: usize| newest.checked_sub(lag).filter(|&block| block < arriving);
            if newest < arriving {
                frame.send(newest, &mut self.rule, counted.contains(&newest))?;
            }
            for (number, &(lag, half_iteration)) in visits.iter().enumerate() {
                let Some(block) = behind(lag) else { continue };
                if number == first_hard {
                    self.hand_over(block, &mut frame)?;
                }
                let mut hard = self.hard.as_mut().filter(|_| number >= first_hard);
                for batch in 0..wiring.batches.len() {
                    let visit = Visit {
                        block,
                        batch,
                        half_iteration,
                        decides: half_iteration + 1 == soft_visits || is_watched,
                    };
                    match &mut hard {
                        Some(hard) => frame.visit(*hard, visit, counted.contains(&block))?,
                        None => frame.visit(&mut self.rule, visit, counted.contains(&block))?,
                    }
                }
                if is_watched {
                    let rule = hard.map_or(&mut self.rule as &mut dyn Rule, |hard| hard);
                    note_step(
                        rule,
                        graph,
                        (block, &counted),
                        frame.transmitter,
                        &mut steps[half_iteration],
                    )?;
                }
            }
            if let Some(block) = behind(run.delay).filter(|block| counted.contains(block)) {
                frame.keep_posteriors(&self.rule, block);
                let decided = match &mut self.hard {
                    Some(hard) => hard.decided(block)?,
                    None => self.rule.decided(block)?,
                };
                frame.counter.count(&structure, &decided, frame.transmitter.sent(block));
            }
        }
        frame.watch.iter_mut().for_each(|watch| steps.iter().for_each(|step| watch(step, false)));
        Ok(Outcome::new(visits.len(), false))
    }
}

/// Copies the decisions on the bits of a block's words into a picture of the counted blocks.
fn note_step(
    rule: &mut dyn Rule,
    graph: &Graph,
    (block, counted): (usize, &Range<usize>),
    transmitter: &Transmitter,
    step: &mut [u8],
) -> Result<(), IterativeError> {
    let wiring = &*graph.wiring;
    for earlier in
        (block.saturating_sub(wiring.reach)..=block).filter(|earlier| counted.contains(earlier))
    {
        let (bits, step) = (
            rule.decided(earlier)?.to_bits(transmitter.sent(earlier)),
            &mut step[(earlier - counted.start) * wiring.block_bits..],
        );
        let places = wiring
            .places
            .iter()
            .filter(|&&place| place.back() == block - earlier && !wiring.is_known(block, place));
        places.for_each(|place| step[place.bit()] = bits[place.bit()]);
    }
    Ok(())
}

impl<R: Rule + 'static> FrameDecoder for Schedule<R> {
    fn decode(
        &mut self,
        transmitter: &mut Transmitter,
        counter: &mut Counter,
        watch: Option<Watch<'_>>,
    ) -> Result<Outcome, IterativeError> {
        let (scaling, structure) =
            (self.attempt.scaling.clone(), self.attempt.system.structure().clone());
        let frame = Frame {
            transmitter,
            counter,
            scaling: &scaling,
            watch: watch.map(|watch| watch as _),
            sampling: None,
        };
        match structure.as_stream() {
            Some(graph) => self.decode_stream(graph, frame),
            None => self.decode_block(frame),
        }
    }

    fn sample(
        &mut self,
        transmitter: &mut Transmitter,
        fixed: &[Factors],
        memo: Option<Memo>,
        take: TakeSamples<'_>,
    ) -> Result<Sampled, IterativeError> {
        let guess = fixed.last().copied().unwrap_or(Factors::new(FIRST_GUESS, FIRST_GUESS));
        let (scaling, counter) =
            (&Scaling::from_factors([fixed, &[guess]].concat())?, &mut Counter::new(false));
        let (mut frame, structure) = (
            Frame {
                transmitter,
                counter,
                scaling,
                watch: None,
                sampling: Some((fixed.len(), take)),
            },
            self.attempt.system.structure().clone(),
        );
        if let Some(graph) = structure.as_stream() {
            return self.decode_stream(graph, frame).map(|_| Sampled::More(None));
        }
        frame.send(0, &mut self.rule, true)?;
        let mut first = 0;
        if let Some(memo) = memo.filter(|(last, _)| *last < fixed.len()) {
            first = memo.0 + 1;
            self.spare = self.rule.swap_memo(memo).unwrap_or_default().1;
        }
        let outcome =
            frame.take_turns(&mut self.rule, structure.batches(), first..fixed.len() + 1)?;
        Ok(match outcome.is_codeword {
            false => Sampled::More(self.rule.swap_memo((0, std::mem::take(&mut self.spare)))),
            true if outcome.half_iterations > fixed.len() => Sampled::Last,
            true => Sampled::Nothing,
        })
    }
}
