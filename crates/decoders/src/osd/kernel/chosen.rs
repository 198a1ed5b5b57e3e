//! Positions that are chosen for their low reliability, and so differ from word to word.

use pppc_kernels::vector::Vector;

use super::lanes::{Index, padded, rows, rows_mut};
use super::weights::{NEVER, one_plus_weight};

pub(super) struct Chosen<V> {
    pub(super) positions: Vec<Index<V>>,
    /// Their |l| and their 1 + w, in whole rows.
    pub(super) magnitudes: Vec<V>,
    pub(super) one_plus_weights: Vec<V>,
}

impl<V: Vector> Chosen<V> {
    pub(super) fn new(count: usize) -> Self {
        Self {
            positions: vec![Index::new(V::splat_int(0)); count],
            magnitudes: padded(V::splat(NEVER), count),
            one_plus_weights: padded(V::splat(1.0), count),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.positions.len()
    }

    /// Computes 1 + w from the magnitudes.
    #[inline(always)]
    pub(super) fn weigh(&mut self) {
        let magnitudes = rows(&self.magnitudes);
        for (value, &magnitudes) in rows_mut(&mut self.one_plus_weights).iter_mut().zip(magnitudes)
        {
            *value = one_plus_weight(magnitudes);
        }
    }
}
