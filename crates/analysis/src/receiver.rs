//! Decodes a frame in one or more attempts, using only what a receiver knows.

use pppc_decoders::Kernel;
use pppc_iterative::{
    FrameDecoder, IterativeError, Link, Outcome, Scaling, Schedule, Source, Stream, Typicality,
    discrepancy,
};

use crate::counts::{FrameOutcome, MAX_FALLBACKS};
use crate::replay::Replay;
use crate::system::System;
use crate::trial::Trial;

/// One try at a frame, from its channel LLRs.
#[derive(Clone)]
pub struct Attempt {
    system: System,
    schedule: Schedule,
    doubt: Option<f64>,
}

impl Attempt {
    /// An attempt with the decoders of `system`. The next one runs if it finds no codeword. A
    /// stream has a number of half iterations of its own.
    pub fn new(system: &System, scaling: Scaling, half_iterations: usize) -> Self {
        let schedule = Schedule { scaling, half_iterations, hard_passes: 0, polishes: false };
        Self { system: system.clone(), schedule, doubt: None }
    }

    /// The next attempt also runs if the likeliest codeword so far implies noise of more than this
    /// many standard deviations above its mean. In the end the likeliest codeword is taken.
    pub fn doubting(self, deviations: f64) -> Self {
        Self { doubt: Some(deviations), ..self }
    }

    /// A product codeword is then polished: the decoders search for a likelier one nearby.
    pub fn polishing(mut self) -> Self {
        self.schedule.polishes = true;
        self
    }

    /// Unless there is a codeword, so many passes over all words follow, on hard decisions alone.
    /// They use bounded-distance decoding for a BCH code, and the system's decoder for any other.
    pub fn with_hard_passes(mut self, passes: usize) -> Self {
        self.schedule.hard_passes = passes;
        self
    }

    /// Fails, with the cause, if this has no meaning for its structure.
    pub fn check(&self) -> Result<(), IterativeError> {
        self.system.structure().check(&self.schedule)
    }
}

/// What a [`Receiver`] has made of a frame.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Decoded {
    /// The decision.
    pub bits: Vec<u8>,
    /// The a-posteriori LLRs of the last soft half iteration, with the signs of the decision.
    pub llrs: Vec<f32>,
    /// The half iterations of all attempts.
    pub half_iterations: usize,
    /// Whether the decision is a codeword, which need not be the one that was sent.
    pub is_codeword: bool,
}

/// Decodes one's own LLRs just as a simulation decodes its frames.
///
/// ```
/// use pppc_analysis::{Attempt, Receiver, System};
/// use pppc_codes::{Code, EbchCode};
/// use pppc_decoders::BoundedDistance;
/// use pppc_iterative::{Scaling, Structure};
///
/// let staircase = Structure::staircase(&Code::from(EbchCode::new(32, 21)?), 4, 2, None)?;
/// let bits = staircase.encode(&[1; 5 * 80])?;
/// let mut llrs: Vec<f32> = bits.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)).collect();
/// llrs[300] *= -1.0;
///
/// let system = System::of_structure(staircase, |code, _| Ok(Box::new(BoundedDistance::new(code)?)));
/// let mut receiver = Receiver::new(&[Attempt::new(&system, Scaling::hard(), 1)])?;
/// assert_eq!(receiver.decode(&llrs)?.bits, bits);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Receiver {
    attempts: Vec<Attempt>,
    /// One for each attempt that has been needed.
    decoders: Vec<Box<dyn FrameDecoder>>,
}

/// Runs the attempt with this number on the frame in hand.
type Try<'a> =
    &'a mut dyn FnMut(usize, &mut dyn FrameDecoder, &Schedule) -> Result<Outcome, IterativeError>;

impl Receiver {
    /// A receiver with a first attempt and up to [`MAX_FALLBACKS`] more, all for one structure.
    pub fn new(attempts: &[Attempt]) -> Result<Self, IterativeError> {
        let refuse = |cause: String| Err(IterativeError::Invalid(cause));
        match attempts {
            [] => return refuse("decoding needs at least one attempt".into()),
            [_, later @ ..] if later.len() > MAX_FALLBACKS => {
                return refuse(format!(
                    "there are more fallbacks than the limit of {MAX_FALLBACKS}"
                ));
            }
            [first, _, ..] if first.system.structure().stream(0).is_some() => {
                return refuse(
                    "a stream is decoded as it arrives, so there is no frame to attempt again"
                        .into(),
                );
            }
            _ => attempts.iter().try_for_each(Attempt::check)?,
        }
        Ok(Self { attempts: attempts.into(), decoders: Vec::new() })
    }

    /// Decodes the channel LLRs of a frame, in the order of
    /// [`Structure::encode`](pppc_iterative::Structure::encode).
    pub fn decode(&mut self, llrs: &[f32]) -> Result<Decoded, IterativeError> {
        let structure = self.attempts[0].system.structure().clone();
        structure.check_frame("LLRs", llrs.len(), structure.block_bits().1)?;
        if let Some(index) = llrs.iter().position(|llr| llr.is_nan()) {
            return Err(IterativeError::Invalid(format!("LLR number {index} is NaN")));
        }
        let (outcome, chosen) = self
            .run(&mut |_, decoder, schedule| decoder.decode(Source::Given(llrs), schedule, None))?;
        let decoder = &self.decoders[chosen];
        let (bits, mut llrs) =
            (decoder.decision(), decoder.posteriors(&self.attempts[chosen].schedule.scaling));
        llrs.iter_mut()
            .zip(&bits)
            .for_each(|(llr, &bit)| *llr = llr.copysign(0.5 - f32::from(bit)));
        Ok(Decoded {
            bits: structure.matrix(&bits).transpose().data.into(),
            llrs: structure.matrix(&llrs).transpose().data.into(),
            half_iterations: outcome.half_iterations.iter().sum::<u32>() as usize,
            is_codeword: outcome.is_codeword,
        })
    }

    /// Returns the outcome, without its errors, and the attempt whose decision stands.
    fn run(&mut self, attempt: Try<'_>) -> Result<(FrameOutcome, usize), IterativeError> {
        let mut outcome = FrameOutcome::default();
        // The attempt with the likeliest codeword, and its discrepancy; or the last attempt.
        let (mut chosen, mut least) = (0, None::<f64>);
        for (number, Attempt { system, schedule, doubt }) in self.attempts.iter().enumerate() {
            if self.decoders.len() == number {
                self.decoders.push(system.decoder(schedule.hard_passes)?);
            }
            let decoder = self.decoders[number].as_mut();
            let ended = attempt(number, decoder, schedule)?;
            outcome.half_iterations[number] = ended.half_iterations as u32;
            outcome.is_codeword |= ended.is_codeword;
            outcome.is_polished |= ended.is_polished;
            if least.is_none() {
                chosen = number;
            }
            if ended.is_codeword && (doubt.is_some() || least.is_some()) {
                let found = discrepancy(decoder.llrs(), &decoder.decision());
                if least.is_none_or(|least| found < least) {
                    (chosen, least) = (number, Some(found));
                }
            }
            let is_settled = match doubt.zip(least) {
                Some((doubt, least)) => {
                    Typicality::new(Kernel::selected()?, decoder.llrs()).excess(least) <= doubt
                }
                None => ended.is_codeword,
            };
            if is_settled {
                break;
            }
        }
        Ok((outcome, chosen))
    }
}

/// A receiver with the frames of one point. Each attempt draws its frame anew.
pub(crate) struct ReceiverTrial {
    receiver: Receiver,
    link: Link,
    seed: u64,
    ebn0_db: f64,
}

impl ReceiverTrial {
    pub(crate) fn new(
        attempts: &[Attempt],
        ebn0_db: f64,
        seed: u64,
    ) -> Result<Self, IterativeError> {
        let (receiver, link) = (Receiver::new(attempts)?, attempts[0].system.link(ebn0_db, seed));
        let sees_only_signs = |Attempt { schedule, doubt, .. }: &Attempt| {
            schedule.scaling.is_hard() && !schedule.polishes && doubt.is_none()
        };
        Ok(Self {
            receiver,
            link: if attempts.iter().all(sees_only_signs) { link.for_signs() } else { link },
            seed,
            ebn0_db,
        })
    }
}

impl Trial for ReceiverTrial {
    fn run(
        &mut self,
        frames: &[u64],
        outcomes: &mut Vec<FrameOutcome>,
    ) -> Result<(), IterativeError> {
        let polishes = self.receiver.attempts.iter().any(|attempt| attempt.schedule.polishes);
        for &index in frames {
            let random = Stream::Measuring.generator(self.seed, self.ebn0_db, index);
            let (outcome, chosen) = self.receiver.run(&mut |_, decoder, schedule| {
                decoder.decode(Source::Drawn(&mut self.link, random.clone()), schedule, None)
            })?;
            let decoder = &self.receiver.decoders[chosen];
            let (is_error, bit_errors) = decoder.errors();
            let advantage = (polishes && is_error && outcome.is_codeword).then(|| {
                discrepancy(decoder.llrs(), &decoder.sent())
                    - discrepancy(decoder.llrs(), &decoder.decision())
            });
            outcomes.push(FrameOutcome {
                is_error,
                bit_errors: bit_errors as u32,
                is_likelier: advantage > Some(0.0),
                is_tie: advantage == Some(0.0),
                ..outcome
            });
        }
        Ok(())
    }

    fn replay(&mut self, index: u64) -> Result<Replay, IterativeError> {
        let (system, mut steps) = (self.receiver.attempts[0].system.clone(), Vec::new());
        let random = Stream::Measuring.generator(self.seed, self.ebn0_db, index);
        let (outcome, chosen) = self.receiver.run(&mut |number, decoder, schedule| {
            let mut done = 0;
            let mut watch = |decision: &[u8], is_polishing: bool| {
                done += usize::from(!is_polishing);
                steps.push((number, done, is_polishing, system.structure().matrix(decision)));
            };
            decoder.decode(
                Source::Drawn(&mut self.link, random.clone()),
                schedule,
                Some(&mut watch),
            )
        })?;
        let (structure, decoder) = (system.structure(), &self.receiver.decoders[chosen]);
        let (sent, mut llrs) = (decoder.sent(), decoder.llrs().to_vec());
        let mut random = Stream::Magnitudes.generator(self.seed, self.ebn0_db, index);
        self.link.complete(Kernel::selected()?, &sent, &mut random, &mut llrs);
        let mut replay =
            Replay::new(index, structure.matrix(&llrs), structure.matrix(&sent), &system.medium);
        replay.is_excerpt = structure.stream(0).is_some();
        for (number, done, is_polishing, decision) in steps {
            replay.note(number, done, is_polishing, &decision);
        }
        Ok(replay.ended(structure.matrix(&decoder.decision()), outcome.is_codeword))
    }
}
