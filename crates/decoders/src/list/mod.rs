//! List decoding of any code of length 2^n, as a precoded polar code.

mod engine;
mod extrinsic;
mod orders;
mod reference;
mod selection;
mod settings;

use pppc_codes::Code;
use pppc_kernels::list::{Engine, FAST_INPUT_LIMIT, MAX_LIST_SIZE};
use pppc_kernels::vector::Kernel;
use pppc_kernels::{DecoderError, check_range};

use self::engine::new_engine;
pub use self::extrinsic::{ExtrinsicRule, ExtrinsicScl};
use self::orders::Orders;
pub use self::reference::decode_list;
pub use self::settings::{Automorphisms, Implementation, ListSettings};
use crate::component::{Batch, ComponentDecoder, Messages, overturns};
use crate::padding::Padding;

/// SC, SCL and SO-SCL decoding, with list sizes from 1 to 256.
pub struct ListDecoder {
    padding: Padding,
    unshortened: Unshortened,
    /// For a fast decoder, the code and the settings of its exact twin, which is built when needed.
    exact: Option<(Code, ListSettings)>,
}

/// The decoder of the parent code.
struct Unshortened {
    engine: Box<dyn Engine>,
    /// Absent where the code is in polar order as it stands.
    orders: Option<Orders>,
}

impl ListDecoder {
    /// A decoder of this code, which must be a BCH code or have a power of two as its length,
    /// before any shortening.
    pub fn new(code: &Code, settings: &ListSettings) -> Result<Self, DecoderError> {
        check_range("list_size", settings.list_size, 1, MAX_LIST_SIZE)?;
        let padding = Padding::new(code);
        let parent = &padding.parent;
        let Some(form) = parent.polar_form() else {
            return Err(DecoderError::UnsuitableCode(format!(
                "list decoding needs a length that is a power of two, not {}, unless the code is \
                 of `type: bch`; `osd`, `map` and `sogrand` take any length",
                parent.length()
            )));
        };
        let kernel = match settings.implementation {
            Implementation::Simd(kernel) | Implementation::Fast(kernel) => kernel,
            Implementation::Fastest | Implementation::Reference => Kernel::selected()?,
        };

        let engine = new_engine(form.polar(), settings, kernel);
        let orders = Orders::new(parent, form, settings, kernel)?;
        let exact = match settings.implementation {
            Implementation::Fast(_) => {
                let exact = settings.clone().with_implementation(Implementation::Simd(kernel));
                Some((code.clone(), exact))
            }
            _ => None,
        };
        Ok(Self { padding, unshortened: Unshortened { engine, orders }, exact })
    }

    /// A fast decoder saturates its inputs early, and may so have got a word wrong. This lets the
    /// exact twin `redo` the outputs of each such word that `is_doubtful`.
    fn redo_doubtful_words<T: Copy>(
        &self,
        batch: &Batch<'_>,
        outputs: &mut [T],
        is_doubtful: impl Fn(&[f32], &[T]) -> bool,
        redo: impl FnOnce(&mut Self, &Batch<'_>) -> Vec<T>,
    ) {
        let Some((code, exact_settings)) = &self.exact else { return };
        if !batch.exceeds(FAST_INPUT_LIMIT) {
            return;
        }

        let length = batch.length();
        let mut doubtful_llrs = Vec::new();
        let mut doubtful_outputs = Vec::new();
        for (word, output) in batch.words().zip(outputs.chunks_exact_mut(length)) {
            if is_doubtful(word, output) {
                doubtful_llrs.extend_from_slice(word);
                doubtful_outputs.push(output);
            }
        }
        if doubtful_outputs.is_empty() {
            return;
        }

        let Ok(mut exact) = Self::new(code, exact_settings) else { return };
        let redone = redo(&mut exact, &batch.with_words(&doubtful_llrs, length));
        for (output, redone) in doubtful_outputs.into_iter().zip(redone.chunks_exact(length)) {
            output.copy_from_slice(redone);
        }
    }

    /// Decodes without a second look at doubtful words. For ESCL, `removed` has a position for each
    /// word, whose first check node passes its partner's LLR through.
    fn decode_removing(
        &mut self,
        batch: &Batch<'_>,
        removed: Option<&[usize]>,
        messages: &mut Messages,
    ) {
        let removed = removed.map(|removed| self.padding.positions_in_parent(removed));
        self.padding.decode(batch, messages, |batch, messages| {
            self.unshortened.decode(batch, removed.as_deref(), messages)
        });
    }

    /// Decides without a second look at doubtful words.
    fn decide_once(&mut self, batch: &Batch<'_>, bits: &mut [u8]) {
        self.padding.decide(batch, bits, |batch, bits| self.unshortened.decide(batch, bits));
    }
}

impl Unshortened {
    fn decode(&mut self, batch: &Batch<'_>, removed: Option<&[usize]>, messages: &mut Messages) {
        let extrinsic = messages.start(batch);
        match &mut self.orders {
            Some(orders) => orders.decode(self.engine.as_mut(), batch, removed, extrinsic),
            None => self.engine.decode(batch.llrs(), removed, extrinsic),
        }
    }

    fn decide(&mut self, batch: &Batch<'_>, bits: &mut [u8]) {
        match &mut self.orders {
            Some(orders) => orders.decide(self.engine.as_mut(), batch, bits),
            None => self.engine.decide(batch.llrs(), bits),
        }
    }
}

impl ComponentDecoder for ListDecoder {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        self.decode_removing(batch, None, messages);
        let is_doubtful = |word: &[f32], output: &[f32]| overturns(word, output, FAST_INPUT_LIMIT);
        // Starting again keeps the values.
        self.redo_doubtful_words(batch, messages.start(batch), is_doubtful, |exact, batch| {
            let mut messages = Messages::new();
            exact.decode(batch, &mut messages);
            messages.values().into()
        });
    }

    /// The likeliest codeword of the list. No soft output is computed.
    fn decide(
        &mut self,
        batch: &Batch<'_>,
        _: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        self.decide_once(batch, bits);
        self.redo_doubtful_words(batch, bits, contradicts_a_saturated_input, |exact, batch| {
            let mut bits = vec![0; batch.llrs().len()];
            exact.decide_once(batch, &mut bits);
            bits
        });
        Ok(())
    }
}

fn contradicts_a_saturated_input(word: &[f32], bits: &[u8]) -> bool {
    word.iter().zip(bits).any(|(llr, &bit)| llr * (2.0 * f32::from(bit) - 1.0) > FAST_INPUT_LIMIT)
}
