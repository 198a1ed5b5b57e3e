//! The inputs of the words in a tile, and the order of their reliabilities.

use pppc_kernels::LLR_LIMIT;
use pppc_kernels::vector::{Lanes, Vector, transpose};

use super::lanes::{Index, NEVER, ROW, padded, rows};

/// The key of a position that is not to be chosen.
pub(super) const LAST_KEY: u32 = i32::MAX as u32;

pub(super) struct Words<V> {
    pub(super) length: usize,
    /// At first the inputs, and in the end the outputs.
    pub(super) llrs: Vec<V>,
    /// |l|, or [`NEVER`] where a position has been set aside.
    pub(super) magnitudes: Vec<V>,
    /// Integers in the order of |l|, whose low bits are the position. So the least key names the
    /// least reliable position, and the first of several.
    pub(super) keys: Vec<V>,
    position_mask: u32,
}

/// A position of each word that was chosen for its low reliability.
#[derive(Clone, Copy)]
pub(super) struct Chosen<V> {
    pub(super) position: Index<V>,
    pub(super) magnitude: V,
}

impl<V: Vector> Words<V> {
    pub(super) fn new(length: usize) -> Self {
        Self {
            length,
            llrs: padded(V::splat(0.0), length),
            magnitudes: padded(V::splat(NEVER), length),
            keys: padded(V::splat_int(LAST_KEY), length),
            position_mask: length.next_power_of_two() as u32 - 1,
        }
    }

    /// Takes up to a word for each lane. Any other lanes keep the finite values that they hold.
    #[inline(always)]
    pub(super) fn load(&mut self, llrs: &[f32]) {
        let length = self.length;
        transpose(
            (llrs, length),
            (V::as_floats_mut(&mut self.llrs), V::LANES),
            (llrs.len() / length, length),
            #[inline(always)]
            |llr: V| llr,
        );

        let entries = self.llrs[..length].iter().zip(&mut self.magnitudes).zip(&mut self.keys);
        for (position, ((llr, magnitude), key)) in entries.enumerate() {
            *magnitude = llr.smaller_magnitude(V::splat(LLR_LIMIT));
            // These floats lie between 2 and 2^33, so their first three bits tell nothing.
            let reliability = magnitude.mul_add(V::splat((1 << 22) as f32), V::splat(2.0));
            let high_bits = reliability.shift_left(3).and(V::splat_int(!self.position_mask));
            *key = high_bits.or(V::splat_int(position as u32));
        }
    }

    /// Writes out the outputs, word after word.
    #[inline(always)]
    pub(super) fn store(&self, extrinsic: &mut [f32]) {
        let word_count = extrinsic.len() / self.length;
        transpose(
            (V::as_floats(&self.llrs), V::LANES),
            (extrinsic, self.length),
            (self.length, word_count),
            #[inline(always)]
            |llr: V| llr,
        );
    }

    /// The position of the least of some keys.
    #[inline(always)]
    pub(super) fn position_of_least(&self, [a, b, c, d]: [V; ROW]) -> Index<V> {
        let least = a.min_int(b).min_int(c.min_int(d));
        Index(least.and(V::splat_int(self.position_mask)))
    }

    /// Chooses a position, which [`choose_next`](Self::choose_next) then passes over.
    #[inline(always)]
    pub(super) fn choose(&mut self, position: Index<V>) -> Chosen<V> {
        position.write(&mut self.keys, V::splat_int(LAST_KEY));
        Chosen { position, magnitude: position.read(&self.magnitudes) }
    }

    /// Chooses the least reliable position that is left.
    #[inline(always)]
    pub(super) fn choose_next(&mut self) -> Chosen<V> {
        let mut least = Lanes::splat_int(LAST_KEY);
        for keys in rows(&self.keys) {
            least = keys.min_int(least);
        }
        self.choose(self.position_of_least(least))
    }

    /// Gives a position the weight zero.
    #[inline(always)]
    pub(super) fn set_aside(&mut self, position: Index<V>) {
        position.write(&mut self.magnitudes, V::splat(NEVER));
    }
}
