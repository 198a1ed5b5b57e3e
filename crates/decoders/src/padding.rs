//! Decodes a code as the longer one that it comes from. Shortened bits are known to be zero, and
//! of the overall parity of a plain BCH code nothing is known.

use std::borrow::Cow;

use pppc_codes::Code;

use crate::component::assert_length;
use crate::{Batch, LLR_LIMIT, Messages};

/// Words of a code that is its own parent pass through as they are.
pub(crate) struct Padding {
    /// The parent's position of each bit that is sent.
    pub(crate) sent: Vec<usize>,
    pub(crate) parent: Code,
    /// A word of the parent of which nothing was received.
    blank: Vec<f32>,
    llrs: Vec<f32>,
    messages: Messages,
    bits: Vec<u8>,
}

impl Padding {
    pub(crate) fn new(code: &Code) -> Self {
        // A code that was shortened to a power of two may have no other polar form than its own.
        let shortening = code.shortening().filter(|shortening| {
            shortening.parent.extension().unwrap_or(&shortening.parent).length().is_power_of_two()
        });
        let (sent, whole) = match shortening {
            Some(shortening) => (shortening.sent.clone(), &shortening.parent),
            None => ((0..code.length()).collect(), code),
        };
        let parent = whole.extension().unwrap_or(whole).clone();
        let mut blank = vec![LLR_LIMIT; whole.length()];
        blank.resize(parent.length(), 0.0);
        Self { sent, parent, blank, llrs: Vec::new(), messages: Messages::new(), bits: Vec::new() }
    }

    /// Adds an overall parity bit of which nothing is known to a code that is its own parent.
    pub(crate) fn with_parity_bit(code: &Code) -> Self {
        let (sent, blank) = ((0..code.length()).collect(), vec![0.0; code.length() + 1]);
        Self { sent, blank, parent: code.clone(), ..Self::new(code) }
    }

    /// For each position of the parent, whether it is known to be zero.
    pub(crate) fn known(&self) -> Vec<bool> {
        let mut known: Vec<bool> = self.blank.iter().map(|&llr| llr != 0.0).collect();
        self.sent.iter().for_each(|&position| known[position] = false);
        known
    }

    fn is_padded(&self) -> bool {
        self.sent.len() < self.blank.len()
    }

    pub(crate) fn positions_in_parent<'a>(&self, positions: &'a [usize]) -> Cow<'a, [usize]> {
        match self.is_padded() {
            true => positions.iter().map(|&position| self.sent[position]).collect(),
            false => positions.into(),
        }
    }

    fn fill(&mut self, batch: &Batch<'_>) {
        // The other positions are never written, so they stay blank.
        let size = batch.words().len() * self.blank.len();
        while self.llrs.len() < size {
            self.llrs.extend_from_slice(&self.blank);
        }
        self.llrs.truncate(size);
        for (word, padded) in batch.words().zip(self.llrs.chunks_exact_mut(self.blank.len())) {
            word.iter().zip(&self.sent).for_each(|(&llr, &position)| padded[position] = llr);
        }
    }

    fn pick<T: Copy>(&self, padded: &[T], words: &mut [T]) {
        for (word, padded) in
            words.chunks_exact_mut(self.sent.len()).zip(padded.chunks_exact(self.blank.len()))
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
        if !self.is_padded() {
            return decode_parent(batch, messages);
        }
        self.fill(batch);
        decode_parent(&batch.with_words(&self.llrs, self.blank.len()), &mut self.messages);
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
        if !self.is_padded() {
            return decide_parent(batch, bits);
        }
        self.fill(batch);
        self.bits.resize(self.llrs.len(), 0);
        decide_parent(&batch.with_words(&self.llrs, self.blank.len()), &mut self.bits);
        self.pick(&self.bits, bits);
    }
}
