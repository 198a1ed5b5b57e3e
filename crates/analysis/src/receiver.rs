//! Decodes a product frame in one or more attempts, using only what a receiver knows.

use pppc_decoders::Kernel;
use pppc_iterative::{
    Frame, IterativeError, Link, ProductDecoder, Scaling, Stream, Typicality, discrepancy,
};

use crate::counts::FrameOutcome;
use crate::error_rate::Trial;
use crate::{Replay, System};

/// One try at a frame, from its channel LLRs.
#[derive(Clone)]
pub struct Attempt {
    system: System,
    scaling: Scaling,
    half_iterations: usize,
    doubt: Option<f64>,
}

impl Attempt {
    /// An attempt with the decoders of `system`. The next one runs if it finds no codeword.
    pub fn new(system: &System, scaling: Scaling, half_iterations: usize) -> Self {
        Self { system: system.clone(), scaling, half_iterations, doubt: None }
    }

    /// The next attempt also runs if the likeliest codeword so far implies noise of more than this
    /// many standard deviations above its mean. In the end the likeliest codeword is taken.
    pub fn doubting(self, deviations: f64) -> Self {
        Self { doubt: Some(deviations), ..self }
    }
}

pub(crate) struct Receiver {
    attempts: Vec<Attempt>,
    /// One for each attempt that has been needed.
    decoders: Vec<ProductDecoder>,
    link: Link,
    frame: Frame,
    seed: u64,
    ebn0_db: f64,
}

impl Receiver {
    pub(crate) fn new(
        attempts: &[Attempt],
        ebn0_db: f64,
        seed: u64,
    ) -> Result<Self, IterativeError> {
        let (link, frame) = (attempts[0].system.link(ebn0_db, seed), attempts[0].system.frame()?);
        Ok(Self { attempts: attempts.into(), decoders: Vec::new(), link, frame, seed, ebn0_db })
    }

    fn draw(&mut self, index: u64) {
        self.frame.draw_over(
            &mut self.link,
            &mut Stream::Measuring.generator(self.seed, self.ebn0_db, index),
        );
    }

    /// Returns the outcome, and the attempt whose decision stands.
    fn decode(
        &mut self,
        mut replay: Option<&mut Replay>,
    ) -> Result<(FrameOutcome, usize), IterativeError> {
        let (llrs, mut outcome) = (self.frame.llrs(), FrameOutcome::default());
        // The attempt with the likeliest codeword, and its discrepancy; or the last attempt.
        let (mut chosen, mut least) = (0, None::<f64>);
        for (number, Attempt { system, scaling, half_iterations, doubt }) in
            self.attempts.iter().enumerate()
        {
            if self.decoders.len() == number {
                self.decoders.push(system.decoder()?);
            }
            let (decoder, mut done) = (&mut self.decoders[number], 0);
            let ended = match &mut replay {
                None => decoder.decode(llrs, scaling, *half_iterations)?,
                Some(replay) => {
                    decoder.decode_showing(llrs, scaling, *half_iterations, |decision| {
                        done += 1;
                        replay.note(number, done, &decision);
                    })?
                }
            };
            outcome.half_iterations[number] = ended.half_iterations as u32;
            outcome.is_codeword |= ended.is_codeword;
            if least.is_none() {
                chosen = number;
            }
            if ended.is_codeword && (doubt.is_some() || least.is_some()) {
                let found = discrepancy(llrs.as_slice(), decoder.decision().as_slice());
                if least.is_none_or(|least| found < least) {
                    (chosen, least) = (number, Some(found));
                }
            }
            let is_settled = match doubt.zip(least) {
                Some((doubt, least)) => {
                    Typicality::new(Kernel::selected()?, llrs.as_slice()).excess(least) <= doubt
                }
                None => ended.is_codeword,
            };
            if is_settled {
                break;
            }
        }
        let (is_error, bit_errors) = self.decoders[chosen].errors(&self.frame);
        Ok((FrameOutcome { is_error, bit_errors: bit_errors as u32, ..outcome }, chosen))
    }
}

impl Trial for Receiver {
    fn run(
        &mut self,
        frames: &[u64],
        outcomes: &mut Vec<FrameOutcome>,
    ) -> Result<(), IterativeError> {
        for &index in frames {
            self.draw(index);
            outcomes.push(self.decode(None)?.0);
        }
        Ok(())
    }

    fn replay(&mut self, index: u64) -> Result<Replay, IterativeError> {
        self.draw(index);
        let mut replay = Replay::new(index, self.frame.llrs().clone(), self.frame.codeword());
        let (outcome, chosen) = self.decode(Some(&mut replay))?;
        Ok(replay.ended(self.decoders[chosen].decision(), outcome.is_codeword))
    }
}
