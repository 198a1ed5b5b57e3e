//! Decodes a frame in one or more attempts, using only what a receiver knows.

use std::ops::Range;

use pppc_decoders::Kernel;
use pppc_iterative::{
    Algorithm, Attempt, Counter, FrameDecoder, IterativeError, ManyFrames, Outcome, Purpose,
    Transmitter, Typicality, Watch, discrepancy,
};

use crate::counts::{FrameOutcome, MAX_FALLBACKS};
use crate::replay::Replay;
use crate::stream_receiver::{DecodedBlock, StreamReceiver};
use crate::trial::Trial;

/// What a [`Receiver`] has made of a frame.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Decoded {
    /// The decision.
    pub bits: Vec<u8>,
    /// Its message bits.
    pub message: Vec<u8>,
    /// The a-posteriori LLRs of the last soft half iteration, with the signs of the decision.
    pub llrs: Vec<f32>,
    /// The half iterations of all attempts.
    pub half_iterations: usize,
    /// Whether the decision is a codeword, which need not be the one that was sent.
    pub is_codeword: bool,
    /// The blocks that are fully decoded. A stream's last blocks are not, so leave them out of a count.
    pub counted: Range<usize>,
    /// What about the input may have made decoding fail.
    pub caution: Option<String>,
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
    transmitter: Transmitter,
    /// What decodes a given stream, once one has been.
    stream: Option<StreamReceiver>,
}

/// Gets the number of the attempt, and what a [`Watch`] gets.
type WatchAttempts<'a> = Option<&'a mut dyn FnMut(usize, &[u8], bool)>;

impl Receiver {
    /// A receiver with a first attempt and up to [`MAX_FALLBACKS`] more, all for one structure.
    pub fn new(attempts: &[Attempt]) -> Result<Self, IterativeError> {
        Self::of_point(attempts, 0.0, 0)
    }

    fn of_point(attempts: &[Attempt], ebn0_db: f64, seed: u64) -> Result<Self, IterativeError> {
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
            [first, _, ..] if first.system.structure().is_ldpc() => {
                return refuse("an LDPC code is decoded in one attempt".into());
            }
            _ => attempts.iter().try_for_each(Attempt::check)?,
        }
        Ok(Self {
            attempts: attempts.into(),
            decoders: Vec::new(),
            stream: None,
            transmitter: Transmitter::new(attempts, ebn0_db, seed)?,
        })
    }

    /// Decodes the channel LLRs of a frame, in the order of
    /// [`Structure::encode`](pppc_iterative::Structure::encode).
    pub fn decode(&mut self, llrs: &[f32]) -> Result<Decoded, IterativeError> {
        let structure = self.attempts[0].system.structure().clone();
        structure.check_frame("LLRs", llrs.len(), structure.block_bits().1)?;
        check_can_decode(&self.attempts, llrs)?;
        if self.stream.is_none() {
            self.stream = StreamReceiver::new(&self.attempts[0])?;
        }
        if let Some(stream) = &mut self.stream {
            return decode_stream(stream, &self.attempts[0], llrs);
        }
        self.transmitter.give(0, llrs);
        let (outcome, counter) = self.run(true, None)?;
        let caution = match &self.attempts[0].system.algorithm {
            Algorithm::BeliefPropagation(decoder) if !outcome.is_codeword => decoder.caution(llrs),
            _ => None,
        };
        let Counter { decided, posteriors, llrs, message, .. } = counter;
        let llrs = signed_llrs(llrs, posteriors, &decided);
        let bits: Vec<u8> = structure.matrix(&decided).transpose().data.into();
        Ok(Decoded {
            message: message.map_or_else(|| structure.message_of(&bits), Ok)?,
            is_codeword: outcome.is_codeword,
            bits,
            llrs: structure.matrix(&llrs).transpose().data.into(),
            half_iterations: outcome.half_iterations.iter().sum::<u32>() as usize,
            counted: 0..1,
            caution,
        })
    }

    /// Decodes the transmitter's frame. Returns the counter of the attempt whose decision stands,
    /// which holds the blocks if it `keeps` them or the attempts must be compared.
    fn run(
        &mut self,
        keeps: bool,
        mut watch: WatchAttempts<'_>,
    ) -> Result<(FrameOutcome, Counter), IterativeError> {
        let polishes = self.attempts.iter().any(|attempt| attempt.polishes);
        let keeps =
            keeps || polishes || self.attempts.iter().any(|attempt| attempt.doubt.is_some());
        // The attempt with the likeliest codeword, and its discrepancy; or the last attempt.
        let (mut outcome, mut chosen, mut least) =
            (FrameOutcome::default(), Counter::default(), None::<f64>);
        for (number, attempt) in self.attempts.iter().enumerate() {
            if self.decoders.len() == number {
                self.decoders.push(attempt.decoder()?);
            }
            let mut counter = Counter::new(keeps);
            let mut watch = watch
                .as_mut()
                .map(|watch| move |bits: &[u8], is_polishing| watch(number, bits, is_polishing));
            let ended = self.decoders[number].decode(
                &mut self.transmitter,
                &mut counter,
                watch.as_mut().map(|watch| watch as Watch<'_>),
            )?;
            outcome.add_attempt(number, ended, &counter);
            let is_compared = ended.is_codeword && (attempt.doubt.is_some() || least.is_some());
            let found = is_compared.then(|| discrepancy(&counter.llrs, &counter.decided));
            if least.is_none() || found.is_some() && found < least {
                (chosen, least) = (counter, found);
            }
            let is_settled = match attempt.doubt.zip(least) {
                Some((doubt, least)) => {
                    Typicality::new(Kernel::selected()?, &chosen.llrs).excess(least) <= doubt
                }
                None => ended.is_codeword,
            };
            if is_settled {
                break;
            }
        }
        let advantage = (polishes && chosen.is_error && outcome.is_codeword).then(|| {
            discrepancy(&chosen.llrs, &chosen.sent) - discrepancy(&chosen.llrs, &chosen.decided)
        });
        (outcome.is_error, outcome.bit_errors) = (chosen.is_error, chosen.bit_errors as u32);
        (outcome.is_likelier, outcome.is_tie) = (advantage > Some(0.0), advantage == Some(0.0));
        Ok((outcome, chosen))
    }
}

/// Fails if these attempts cannot decode LLRs that no simulation has drawn.
pub(crate) fn check_can_decode(attempts: &[Attempt], llrs: &[f32]) -> Result<(), IterativeError> {
    if let Some(index) = llrs.iter().position(|llr| llr.is_nan()) {
        return Err(IterativeError::Invalid(format!("LLR number {index} is NaN")));
    }
    if attempts.iter().any(|attempt| matches!(attempt.system.algorithm, Algorithm::Genie)) {
        return Err(IterativeError::Invalid(
            "the genie must know what was sent, so only a simulation can use it".into(),
        ));
    }
    Ok(())
}

/// The a-posteriori LLRs, or the channel's if the rule has none, with the signs of the decision.
pub(crate) fn signed_llrs(channel: Vec<f32>, posteriors: Vec<f32>, decided: &[u8]) -> Vec<f32> {
    let llrs = if posteriors.is_empty() { channel } else { posteriors };
    llrs.into_iter().zip(decided).map(|(llr, &bit)| llr.copysign(0.5 - f32::from(bit))).collect()
}

/// Decodes a whole stream, and joins its blocks.
fn decode_stream(
    receiver: &mut StreamReceiver,
    attempt: &Attempt,
    llrs: &[f32],
) -> Result<Decoded, IterativeError> {
    let (_, length) = attempt.system.structure().block_bits();
    let mut whole = Decoded {
        bits: Vec::new(),
        message: Vec::new(),
        llrs: Vec::new(),
        half_iterations: attempt.visits_of_a_stream(),
        is_codeword: true,
        counted: 0..attempt.final_blocks(llrs.len() / length),
        caution: None,
    };
    let mut append = |block: DecodedBlock| {
        whole.bits.extend(block.bits);
        whole.message.extend(block.message);
        whole.llrs.extend(block.llrs);
        whole.is_codeword &= block.is_codeword;
    };
    receiver.restart();
    for block in llrs.chunks_exact(length) {
        if let Some(block) = receiver.receive(block)? {
            append(block);
        }
    }
    while let Some(block) = receiver.drain()? {
        append(block);
    }
    Ok(whole)
}

impl FrameOutcome {
    fn add_attempt(&mut self, number: usize, ended: Outcome, counter: &Counter) {
        self.half_iterations[number] = ended.half_iterations as u32;
        self.is_codeword |= ended.is_codeword;
        self.is_polished |= ended.is_polished;
        self.decodings += counter.decodings;
        self.inner_errors = counter.inner_errors;
    }
}

/// A receiver with the frames of one point.
pub(crate) struct ReceiverTrial {
    receiver: Receiver,
    /// What decodes the frames of an LDPC code.
    lanes: Option<ManyFrames>,
    seed: u64,
    ebn0_db: f64,
}

impl ReceiverTrial {
    pub(crate) fn new(
        attempts: &[Attempt],
        ebn0_db: f64,
        seed: u64,
    ) -> Result<Self, IterativeError> {
        Ok(Self {
            receiver: Receiver::of_point(attempts, ebn0_db, seed)?,
            lanes: ManyFrames::new(&attempts[0])?,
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
        let generators = frames
            .iter()
            .map(|&index| Purpose::Measuring.generator(self.seed, self.ebn0_db, index));
        if let Some(lanes) = &mut self.lanes {
            let first = outcomes.len();
            outcomes.resize(first + frames.len(), FrameOutcome::default());
            return lanes.decode(
                &mut self.receiver.transmitter,
                generators,
                |frame, ended, counter| {
                    let outcome = &mut outcomes[first + frame];
                    outcome.add_attempt(0, ended, counter);
                    (outcome.is_error, outcome.bit_errors) =
                        (counter.is_error, counter.bit_errors as u32);
                },
            );
        }
        for random in generators {
            self.receiver.transmitter.draw(random);
            outcomes.push(self.receiver.run(false, None)?.0);
        }
        Ok(())
    }

    fn replay(&mut self, index: u64) -> Result<Replay, IterativeError> {
        let (system, mut steps) = (self.receiver.attempts[0].system.clone(), Vec::new());
        let (structure, mut done) = (system.structure(), [0; 1 + MAX_FALLBACKS]);
        self.receiver.transmitter.draw_codewords();
        self.receiver.transmitter.draw(Purpose::Measuring.generator(
            self.seed,
            self.ebn0_db,
            index,
        ));
        let mut watch = |number: usize, decision: &[u8], is_polishing: bool| {
            done[number] += usize::from(!is_polishing);
            steps.push((number, done[number], is_polishing, structure.matrix(decision)));
        };
        let (outcome, Counter { mut llrs, sent, decided, .. }) =
            self.receiver.run(true, Some(&mut watch))?;
        let mut random = Purpose::Magnitudes.generator(self.seed, self.ebn0_db, index);
        self.receiver.transmitter.channel().complete(
            Kernel::selected()?,
            &sent,
            &mut random,
            &mut llrs,
        );
        let mut replay =
            Replay::new(index, structure.matrix(&llrs), structure.matrix(&sent), &system.sending);
        replay.is_excerpt = structure.stream(0).is_some();
        for (number, done, is_polishing, decision) in steps {
            replay.note(number, done, is_polishing, &decision);
        }
        Ok(replay.ended(structure.matrix(&decided), outcome.is_codeword))
    }
}
