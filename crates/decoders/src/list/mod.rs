//! List decoding of any code of length 2^n, as a precoded polar code.

mod extrinsic;
mod orders;
mod reference;
mod selection;
mod settings;
mod simd;

use pppc_codes::{Code, PolarCode};

pub use self::extrinsic::{ExtrinsicRule, ExtrinsicScl};
use self::orders::Orders;
pub use self::reference::{DecodedList, decode_list};
use self::settings::SoftOutput;
pub use self::settings::{Automorphisms, Implementation, ListSettings};
use crate::error::check_range;
use crate::padding::Padding;
use crate::{Batch, ComponentDecoder, DecoderError, Kernel, Messages};

const MAX_LIST_SIZE: usize = 256;

/// Decodes words that are in the polar code's order.
trait Engine: Send {
    /// `removed` holds for each word a position, with an input of zero, whose first check node
    /// passes its partner's LLR through.
    fn decode(&mut self, llrs: &[f32], removed: Option<&[usize]>, extrinsic: &mut [f32]);

    /// Writes the likeliest codeword of each list.
    fn decide(&mut self, llrs: &[f32], bits: &mut [u8]);
}

struct Reference {
    code: PolarCode,
    list_size: usize,
    output: SoftOutput,
}

impl Engine for Reference {
    fn decode(&mut self, llrs: &[f32], removed: Option<&[usize]>, extrinsic: &mut [f32]) {
        let length = self.code.length();
        for (word, (llrs, extrinsic)) in
            llrs.chunks_exact(length).zip(extrinsic.chunks_exact_mut(length)).enumerate()
        {
            let removed = removed.map(|positions| positions[word]);
            let list = reference::decode_word(
                &self.code,
                self.list_size,
                llrs.iter().map(|&llr| llr.into()),
                removed,
            );
            for (position, value) in extrinsic.iter_mut().enumerate() {
                *value = list.extrinsic(self.output, position) as f32;
            }
        }
    }

    fn decide(&mut self, llrs: &[f32], bits: &mut [u8]) {
        let length = self.code.length();
        for (llrs, bits) in llrs.chunks_exact(length).zip(bits.chunks_exact_mut(length)) {
            let llrs = llrs.iter().map(|&llr| llr.into());
            bits.copy_from_slice(
                &reference::decode_word(&self.code, self.list_size, llrs, None).codewords[0],
            );
        }
    }
}

/// SC, SCL and SO-SCL decoding, with list sizes from 1 to 256.
pub struct ListDecoder {
    padding: Padding,
    unshortened: Unshortened,
}

struct Unshortened {
    engine: Box<dyn Engine>,
    /// Absent where the code is in polar order as it stands.
    orders: Option<Orders>,
}

impl ListDecoder {
    /// A decoder of this code, whose length, or that before shortening, must be a power of two.
    pub fn new(code: &Code, settings: &ListSettings) -> Result<Self, DecoderError> {
        let &ListSettings { list_size, output, .. } = settings;
        check_range("list_size", list_size, 1, MAX_LIST_SIZE)?;
        let shortening = code.shortening().filter(|s| s.parent.polar_form().is_some());
        let padding = Padding::new(code, shortening);
        let code = shortening.map_or(code, |shortening| &shortening.parent);
        let Some(form) = code.polar_form() else {
            let cause = format!(
                "list decoding needs a length that is a power of two, not {}",
                code.length()
            );
            return Err(DecoderError::UnsuitableCode(cause));
        };
        let kernel = match settings.implementation {
            Implementation::Simd(kernel) | Implementation::Fast(kernel) => kernel,
            _ => Kernel::selected()?,
        };
        // At length 2 the root is a leaf pair, which has no check node to bypass for ESCL.
        let is_vectorised =
            settings.implementation != Implementation::Reference && code.length() > 2;
        let engine = match is_vectorised {
            true => simd::engine(
                kernel,
                form.polar(),
                list_size,
                output,
                matches!(settings.implementation, Implementation::Fast(_)),
            ),
            false => Box::new(Reference { code: form.polar().clone(), list_size, output }),
        };
        let unshortened =
            Unshortened { engine, orders: Orders::new(code, form, settings, kernel)? };
        Ok(Self { padding, unshortened })
    }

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
    }

    /// The likeliest codeword of the list. No soft output is computed.
    fn decide(
        &mut self,
        batch: &Batch<'_>,
        _: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        self.padding.decide(batch, bits, |batch, bits| self.unshortened.decide(batch, bits));
        Ok(())
    }
}
