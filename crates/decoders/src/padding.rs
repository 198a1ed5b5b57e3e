//! Decodes a shortened code as its parent, whose other bits are known to be zero.

use std::borrow::Cow;

use pppc_codes::{Code, Shortening};

use crate::component::assert_length;
use crate::{Batch, LLR_LIMIT, Messages};

/// Words of a code that is not shortened pass through as they are.
pub(crate) struct Padding {
    /// The parent's position of each bit that is sent.
    sent: Vec<usize>,
    parent_length: usize,
    llrs: Vec<f32>,
    messages: Messages,
    bits: Vec<u8>,
}

impl Padding {
    pub(crate) fn new(code: &Code, shortening: Option<&Shortening>) -> Self {
        let (sent, parent_length) = match shortening {
            Some(shortening) => (shortening.sent.clone(), shortening.parent.length()),
            None => ((0..code.length()).collect(), code.length()),
        };
        Self { sent, parent_length, llrs: Vec::new(), messages: Messages::new(), bits: Vec::new() }
    }

    fn is_shortened(&self) -> bool {
        self.sent.len() < self.parent_length
    }

    pub(crate) fn positions_in_parent<'a>(&self, positions: &'a [usize]) -> Cow<'a, [usize]> {
        match self.is_shortened() {
            true => positions.iter().map(|&position| self.sent[position]).collect(),
            false => positions.into(),
        }
    }

    fn fill(&mut self, batch: &Batch<'_>) {
        // The other positions are never written, so they keep this value.
        self.llrs.resize(batch.words().len() * self.parent_length, LLR_LIMIT);
        for (word, padded) in batch.words().zip(self.llrs.chunks_exact_mut(self.parent_length)) {
            word.iter().zip(&self.sent).for_each(|(&llr, &position)| padded[position] = llr);
        }
    }

    fn pick<T: Copy>(&self, padded: &[T], words: &mut [T]) {
        for (word, padded) in
            words.chunks_exact_mut(self.sent.len()).zip(padded.chunks_exact(self.parent_length))
        {
            word.iter_mut()
                .zip(&self.sent)
                .for_each(|(value, &position)| *value = padded[position]);
        }
    }

    pub(crate) fn decode(
        &mut self,
        batch: &Batch<'_>,
        messages: &mut Messages,
        decode_parent: impl FnOnce(&Batch<'_>, &mut Messages),
    ) {
        assert_length(batch, self.sent.len());
        if !self.is_shortened() {
            return decode_parent(batch, messages);
        }
        self.fill(batch);
        decode_parent(&batch.with_words(&self.llrs, self.parent_length), &mut self.messages);
        match self.messages.sign_only() {
            None => self.pick(self.messages.values(), messages.start(batch)),
            Some(marks) => {
                let (values, sign_only) = messages.start_with_signs(batch);
                self.pick(self.messages.values(), values);
                self.pick(marks, sign_only);
            }
        }
    }

    pub(crate) fn decide(
        &mut self,
        batch: &Batch<'_>,
        bits: &mut [u8],
        decide_parent: impl FnOnce(&Batch<'_>, &mut [u8]),
    ) {
        assert_length(batch, self.sent.len());
        if !self.is_shortened() {
            return decide_parent(batch, bits);
        }
        self.fill(batch);
        self.bits.resize(self.llrs.len(), 0);
        decide_parent(&batch.with_words(&self.llrs, self.parent_length), &mut self.bits);
        self.pick(&self.bits, bits);
    }
}
