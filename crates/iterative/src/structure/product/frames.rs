//! The product behind the seam: its soft decoder, then hard passes, then polishing.

use std::sync::Arc;

use nalgebra::DMatrix;
use pppc_decoders::{ComponentDecoder, Kernel, Messages};

use super::code::ProductCode;
use super::decision::Extent;
use super::decoder::ProductDecoder;
use super::frame::Frame;
use super::polish::Polisher;
use crate::grid::write_signs;
use crate::hard::HardDecoder;
use crate::seam::{FrameDecoder, Memo, Sampled, Schedule, Source, TakeSamples, Watch};
use crate::wiring::Wiring;
use crate::{Factors, IterativeError, Outcome, Scaling};

/// Words go column after column.
pub(crate) struct ProductFrames {
    code: Arc<ProductCode>,
    kernel: Kernel,
    frame: Frame,
    decoder: ProductDecoder,
    hard: Option<HardDecoder>,
    polisher: Option<Polisher>,
    /// The decision and what was sent, a bit to a byte.
    word: Vec<u8>,
    sent: Vec<u8>,
    /// Whether `word` has replaced the soft decoder's decision.
    is_amended: bool,
    symbols: Vec<f32>,
}

impl ProductFrames {
    pub(crate) fn new(
        code: Arc<ProductCode>,
        [rows, columns]: [Box<dyn ComponentDecoder>; 2],
    ) -> Result<Self, IterativeError> {
        Ok(Self {
            kernel: Kernel::selected()?,
            frame: Frame::new(code.clone())?,
            decoder: ProductDecoder::new(code.clone(), rows, columns)?,
            hard: None,
            polisher: None,
            word: Vec::new(),
            sent: Vec::new(),
            is_amended: false,
            symbols: Vec::new(),
            code,
        })
    }

    fn receive(&mut self, source: Source<'_>) {
        (self.decoder.is_simulated, self.is_amended) = (matches!(source, Source::Drawn(..)), false);
        let (rows, columns) = self.code.shape();
        match source {
            Source::Drawn(link, mut random) => self.frame.draw_over(link, &mut random),
            Source::Given(llrs) => self.frame.llrs = DMatrix::from_row_slice(rows, columns, llrs),
        }
    }

    /// Fills `word` from the soft decoder, or else from the channel.
    fn take_decision(&mut self, is_soft: bool) {
        self.word.resize(self.code.length(), 0);
        self.kernel.run(
            #[inline(always)]
            || match is_soft {
                true => self.decoder.decision.by_column.unpack_into(&mut self.word),
                false => write_signs(self.frame.llrs.as_slice(), &mut self.word),
            },
        );
    }

    fn amend(&mut self) {
        self.is_amended = true;
        self.kernel.run(
            #[inline(always)]
            || self.frame.sent.unpack_into(&mut self.sent),
        );
    }

    fn wiring(&self) -> Wiring {
        let (rows, columns) = self.code.shape();
        let row = |row: usize| (0..columns).map(|column| (0, column * rows + row)).collect();
        let column = |column: usize| (0..rows).map(|row| (0, column * rows + row)).collect();
        let batches =
            vec![(0, (0..rows).map(row).collect()), (1, (0..columns).map(column).collect())];
        Wiring::new(vec![self.code.row_code().clone(), self.code.column_code().clone()], batches, 0)
    }
}

impl FrameDecoder for ProductFrames {
    fn decode(
        &mut self,
        source: Source<'_>,
        schedule: &Schedule,
        mut watch: Option<Watch<'_>>,
    ) -> Result<Outcome, IterativeError> {
        self.receive(source);
        let (is_soft, mut outcome) = (!schedule.scaling.is_hard(), Outcome::new(0, false));
        if is_soft {
            let show = |decoder: &mut ProductDecoder| {
                if let Some(watch) = &mut watch {
                    decoder.decide(Extent::Whole);
                    watch(decoder.decision().as_slice(), false);
                }
            };
            outcome = self.decoder.decode_watched(
                &self.frame.llrs,
                &schedule.scaling,
                schedule.half_iterations,
                show,
            )?;
        }
        if !outcome.is_codeword && (!is_soft || schedule.hard_passes > 0) {
            self.take_decision(is_soft);
            self.amend();
            let mut hard = match self.hard.take() {
                Some(hard) => hard,
                None => {
                    HardDecoder::new(Arc::new(self.wiring()), 1, schedule, &self.decoder.decoders)
                }
            };
            outcome = hard.finish_block(
                &mut self.decoder.decoders,
                (&mut self.word, &self.sent),
                schedule,
                outcome,
                &mut watch,
            )?;
            self.hard = Some(hard);
        }
        if outcome.is_codeword && schedule.polishes {
            if !self.is_amended {
                self.take_decision(true);
            }
            let polisher =
                self.polisher.get_or_insert_with(|| Polisher::new(self.kernel, &self.code));
            outcome.is_polished = polisher.polish(
                &mut self.decoder.decoders,
                self.frame.llrs.as_slice(),
                &mut self.word,
            )?;
            if outcome.is_polished {
                self.amend();
            }
            watch.into_iter().for_each(|watch| watch(&self.word, true));
        }
        Ok(outcome)
    }

    fn sample(
        &mut self,
        source: Source<'_>,
        fixed: &[Factors],
        memo: Option<Memo>,
        take: TakeSamples<'_>,
    ) -> Result<Sampled, IterativeError> {
        self.receive(source);
        let Self { frame, decoder, symbols, .. } = self;
        decoder.load(frame.llrs())?;
        let (mut next, mut spare) = (0, Messages::new());
        if let Some((last, messages)) = memo.filter(|(last, _)| *last < fixed.len()) {
            spare = messages;
            decoder.swap_messages(last, &mut spare);
            decoder.pass_on(fixed[last]);
            next = last + 1;
        }
        for &factors in &fixed[next..] {
            if decoder.half_iteration()? {
                return Ok(Sampled::Nothing);
            }
            decoder.pass_on(factors);
        }
        let is_decoded = decoder.half_iteration()?;
        decoder.sent_symbols(frame, symbols);
        take(
            [decoder.messages().values(), decoder.channel_llrs(), symbols],
            decoder.messages().sign_only(),
        );
        if is_decoded {
            return Ok(Sampled::Last);
        }
        decoder.swap_messages(fixed.len(), &mut spare);
        Ok(Sampled::More(Some((fixed.len(), spare))))
    }

    fn errors(&self) -> (bool, u64) {
        match self.is_amended {
            false => self.decoder.errors(&self.frame),
            true if self.word == self.sent => (false, 0),
            true => (true, self.code.bit_errors(&self.word, &self.sent)),
        }
    }

    fn llrs(&self) -> &[f32] {
        self.frame.llrs.as_slice()
    }

    fn sent(&self) -> Vec<u8> {
        self.frame.codeword().data.into()
    }

    fn decision(&self) -> Vec<u8> {
        if self.is_amended { self.word.clone() } else { self.decoder.decision().data.into() }
    }

    fn posteriors(&self, scaling: &Scaling) -> Vec<f32> {
        if scaling.is_hard() { self.llrs().into() } else { self.decoder.posteriors(scaling) }
    }
}
