//! The inputs of the words in a tile, and the order of their reliabilities.

use pppc_kernels::LLR_LIMIT;
use pppc_kernels::vector::{Vector, transpose};

use super::chosen::Chosen;
use super::lanes::{Index, ROW, least_of, least_row, padded};
use super::weights::NEVER;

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

        let magnitude_mask = V::splat_int(!self.position_mask);
        let entries = self.llrs[..length].iter().zip(&mut self.magnitudes).zip(&mut self.keys);
        for (position, ((llr, magnitude), key)) in entries.enumerate() {
            *magnitude = llr.smaller_magnitude(V::splat(LLR_LIMIT));
            // These floats lie between 2 and 2^33, so they all begin with 0100. Without the first
            // three bits, a key is still positive, and keeps at least 14 bits of the mantissa.
            const { assert!(LLR_LIMIT < 2048.0) };
            let reliability = magnitude.mul_add(V::splat((1 << 22) as f32), V::splat(2.0));
            *key = reliability.shift_left(3).and(magnitude_mask).or(V::splat_int(position as u32));
        }
        self.magnitudes[length..].fill(V::splat(NEVER));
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
    pub(super) fn position_of_least(&self, keys: [V; ROW]) -> Index<V> {
        Index::new(least_of(keys).and(V::splat_int(self.position_mask)))
    }

    /// Returns |l| at a position, which [`least_reliable`](Self::least_reliable) then passes over.
    #[inline(always)]
    pub(super) fn choose(&mut self, position: &Index<V>) -> V {
        position.write(&mut self.keys, &V::splat_int(LAST_KEY));
        position.read(&self.magnitudes)
    }

    /// The least reliable position that has not been chosen.
    #[inline(always)]
    pub(super) fn least_reliable(&self) -> Index<V> {
        self.position_of_least(least_row(&self.keys))
    }

    /// Gives some positions the weight zero.
    #[inline(always)]
    pub(super) fn set_aside(&mut self, chosen: &Chosen<V>) {
        for position in &chosen.positions {
            position.write(&mut self.magnitudes, &V::splat(NEVER));
        }
    }
}
