//! Puts each word into the order of its polar form, and its output back.

use pppc_codes::{Code, PolarForm};

use super::selection::Selector;
use super::{Automorphisms, Engine, ListSettings};
use crate::{Batch, DecoderError, Kernel};
use pppc_kernels::check_range;

pub(super) struct Orders {
    /// For each candidate, the code's position at each position of the polar code.
    orders: Vec<Vec<u16>>,
    selector: Option<Selector>,
    choices: Vec<usize>,
    reordered: Vec<f32>,
    extrinsic: Vec<f32>,
    bits: Vec<u8>,
    removed: Vec<usize>,
}

impl Orders {
    pub(super) fn new(
        code: &Code,
        form: &PolarForm,
        settings: &ListSettings,
        kernel: Kernel,
    ) -> Result<Option<Self>, DecoderError> {
        let refuse = |name, cause: &str| Err(DecoderError::Setting { name, cause: cause.into() });
        let known = form.automorphism_count();
        let count = match (settings.automorphisms, settings.candidates) {
            (Automorphisms::None, Some(_)) => {
                return refuse("candidates", "needs `automorphisms: cycle` or `best`");
            }
            (Automorphisms::None, None) if form.order().is_sorted() => return Ok(None),
            (Automorphisms::None, None) => 1,
            _ if known == 1 => {
                return refuse(
                    "automorphisms",
                    "are known only for codes of `type: ebch` or `bch`",
                );
            }
            (_, candidates) => candidates.unwrap_or(known),
        };
        check_range("candidates", count, 1, known)?;
        let mut orders = Vec::with_capacity(count);
        for index in 0..count {
            let automorphism = form.automorphism(index);
            if !code.has_automorphism(&automorphism) {
                return Err(DecoderError::UnsuitableCode(format!(
                    "permutation {index} does not map the code to itself"
                )));
            }
            orders
                .push(form.order().iter().map(|&position| automorphism[position] as u16).collect());
        }
        let selector =
            (settings.automorphisms == Automorphisms::Best).then(|| Selector::new(&orders, kernel));
        Ok(Some(Self {
            orders,
            selector,
            choices: vec![],
            reordered: vec![],
            extrinsic: vec![],
            bits: vec![],
            removed: vec![],
        }))
    }

    /// Chooses an order for each word, and puts it into `reordered`.
    fn reorder(&mut self, batch: &Batch<'_>) {
        let length = batch.length();
        self.choices.clear();
        match &mut self.selector {
            Some(selector) => selector.choose(batch, &mut self.choices),
            None => {
                self.choices.resize(batch.words().len(), batch.half_iteration() % self.orders.len())
            }
        }
        self.reordered.resize(batch.llrs().len(), 0.0);
        // The mask changes no position, but spares the bounds check.
        let mask = length - 1;
        let words = batch.words().zip(self.reordered.chunks_exact_mut(length));
        for ((word, reordered), &choice) in words.zip(&self.choices) {
            let (word, order) = (&word[..=mask], &self.orders[choice]);
            reordered
                .iter_mut()
                .zip(order)
                .for_each(|(llr, &position)| *llr = word[usize::from(position) & mask]);
        }
    }

    fn restore<T: Copy>(&self, reordered: &[T], words: &mut [T]) {
        let length = self.orders[0].len();
        let (mask, words) = (length - 1, words.chunks_exact_mut(length));
        for ((word, reordered), &choice) in
            words.zip(reordered.chunks_exact(length)).zip(&self.choices)
        {
            let (word, order) = (&mut word[..=mask], &self.orders[choice]);
            reordered
                .iter()
                .zip(order)
                .for_each(|(&value, &position)| word[usize::from(position) & mask] = value);
        }
    }

    pub(super) fn decode(
        &mut self,
        engine: &mut dyn Engine,
        batch: &Batch<'_>,
        removed: Option<&[usize]>,
        extrinsic: &mut [f32],
    ) {
        self.reorder(batch);
        self.removed.clear();
        for (&position, &choice) in removed.unwrap_or_default().iter().zip(&self.choices) {
            self.removed.extend(
                self.orders[choice].iter().position(|&original| usize::from(original) == position),
            );
        }
        self.extrinsic.resize(extrinsic.len(), 0.0);
        engine.decode(&self.reordered, removed.map(|_| &self.removed[..]), &mut self.extrinsic);
        self.restore(&self.extrinsic, extrinsic);
    }

    pub(super) fn decide(&mut self, engine: &mut dyn Engine, batch: &Batch<'_>, bits: &mut [u8]) {
        self.reorder(batch);
        self.bits.resize(bits.len(), 0);
        engine.decide(&self.reordered, &mut self.bits);
        self.restore(&self.bits, bits);
    }
}
