//! List decoding of any code of length 2^n, as a precoded polar code.

mod extrinsic;
mod orders;
mod reference;
mod selection;
mod settings;

use pppc_codes::{BitRole, Code, PolarCode};
use pppc_kernels::list::{
    self as simd, Engine, FAST_INPUT_LIMIT, MAX_LIST_SIZE, Precoding, Request, SoftOutput,
};

pub use self::extrinsic::{ExtrinsicRule, ExtrinsicScl};
use self::orders::Orders;
pub use self::reference::{DecodedList, decode_list};

pub use self::settings::{Automorphisms, Implementation, ListSettings};

use crate::component::overturns;
use crate::padding::Padding;
use crate::{Batch, ComponentDecoder, DecoderError, Kernel, Messages};
use pppc_kernels::check_range;

/// The engine on a kernel's vector registers.
fn vectorised(
    kernel: Kernel,
    polar: &PolarCode,
    settings: &ListSettings,
) -> Option<Box<dyn Engine>> {
    let role = |role: &BitRole| match role {
        BitRole::Information => simd::BitRole::Information,
        BitRole::Frozen => simd::BitRole::Frozen,
        BitRole::Dynamic(terms) => simd::BitRole::Dynamic(terms.clone()),
    };
    let (code, is_fast) = (
        &Precoding(polar.roles().iter().map(role).collect()),
        matches!(settings.implementation, Implementation::Fast(_)),
    );
    let engines = [
        #[cfg(target_arch = "x86_64")]
        pppc_kernel_avx512::engine,
        #[cfg(target_arch = "x86_64")]
        pppc_kernel_avx2::engine,
        pppc_kernel_portable::engine,
    ];
    engines.into_iter().find_map(|engine| {
        engine(
            kernel,
            Request { code, list_size: settings.list_size, output: settings.output, is_fast },
        )
    })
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
    /// For the fast kernel, what it takes to make the exact one.
    exact: Option<(Code, ListSettings)>,
}

struct Unshortened {
    engine: Box<dyn Engine>,
    /// Absent where the code is in polar order as it stands.
    orders: Option<Orders>,
}

impl ListDecoder {
    /// A decoder of this code, which must be a BCH code or have a power of two as its length,
    /// before any shortening.
    pub fn new(code: &Code, settings: &ListSettings) -> Result<Self, DecoderError> {
        let &ListSettings { list_size, output, .. } = settings;
        check_range("list_size", list_size, 1, MAX_LIST_SIZE)?;
        let (padding, given) = (Padding::new(code), code);
        let code = &padding.parent;
        let Some(form) = code.polar_form() else {
            let cause = format!(
                "list decoding needs a length that is a power of two, not {}, unless the code is of `type: bch`; \
                 `map` and `sogrand` take any length",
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
        let engine = is_vectorised
            .then(|| vectorised(kernel, form.polar(), settings))
            .flatten()
            .unwrap_or_else(|| {
                Box::new(Reference { code: form.polar().clone(), list_size, output })
            });
        let unshortened =
            Unshortened { engine, orders: Orders::new(code, form, settings, kernel)? };
        let exact = matches!(settings.implementation, Implementation::Fast(_)).then(|| {
            (given.clone(), settings.clone().with_implementation(Implementation::Simd(kernel)))
        });
        Ok(Self { padding, unshortened, exact })
    }

    fn exact(&self) -> Option<Self> {
        self.exact.as_ref().and_then(|(code, settings)| Self::new(code, settings).ok())
    }

    /// Lets the exact decoder `redo` the outputs of the words that this one may have got wrong by
    /// saturating their inputs.
    fn mend<T: Copy>(
        &self,
        batch: &Batch<'_>,
        outputs: &mut [T],
        is_doubtful: impl Fn(&[f32], &[T]) -> bool,
        redo: impl FnOnce(&mut Self, &Batch<'_>) -> Vec<T>,
    ) {
        if self.exact.is_none() || !batch.exceeds(FAST_INPUT_LIMIT) {
            return;
        }
        let words = batch.words().zip(outputs.chunks_exact_mut(batch.length()));
        let (words, outputs): (Vec<_>, Vec<_>) =
            words.filter(|(word, output)| is_doubtful(word, output)).unzip();
        if let Some(mut exact) = (!words.is_empty()).then(|| self.exact()).flatten() {
            let redone = redo(&mut exact, &batch.with_words(&words.concat(), batch.length()));
            for (output, redone) in outputs.into_iter().zip(redone.chunks_exact(batch.length())) {
                output.copy_from_slice(redone);
            }
        }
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
        let is_doubtful = |word: &[f32], output: &[f32]| overturns(word, output, FAST_INPUT_LIMIT);
        self.mend(batch, messages.start(batch), is_doubtful, |exact, batch| {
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
        self.padding.decide(batch, bits, |batch, bits| self.unshortened.decide(batch, bits));
        let is_doubtful = |word: &[f32], bits: &[u8]| {
            word.iter()
                .zip(bits)
                .any(|(llr, &bit)| llr * (2.0 * f32::from(bit) - 1.0) > FAST_INPUT_LIMIT)
        };
        self.mend(batch, bits, is_doubtful, |Self { padding, unshortened, .. }, batch| {
            let mut bits = vec![0; batch.llrs().len()];
            padding.decide(batch, &mut bits, |batch, bits| unshortened.decide(batch, bits));
            bits
        });
        Ok(())
    }
}
