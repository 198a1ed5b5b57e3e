//! The LLRs on the spine of the tree, with one word in each lane.

use super::search::family;
use crate::LLR_LIMIT;
use crate::vector::{Lanes, Vector, check_node, transpose};

pub(super) struct Tile<V> {
    /// Position p of the node at level s begins at vector (2^s + p)·`width`.
    pub(super) llrs: Vec<V>,
    width: usize,
    length: usize,
}

impl<V: Lanes> Tile<V> {
    /// A tile of `width` vectors of words.
    pub(super) fn new(length: usize, width: usize) -> Self {
        Self { llrs: vec![V::splat(0.0); 2 * length * width], width, length }
    }

    #[inline(always)]
    pub(super) fn root(&mut self) -> &mut [V] {
        &mut self.llrs[self.length * self.width..]
    }
}

impl<V: Vector> Tile<V> {
    /// Takes words of natural LLRs, and works down the spine in base 2.
    pub(super) fn load(&mut self, llrs: &[f32], spine: &[bool], removed: Option<&[usize]>) {
        let (length, lanes) = (self.length, self.width * V::LANES);
        V::enable(
            #[inline(always)]
            || {
                if llrs.len() < lanes * length {
                    self.root().fill(V::splat(LLR_LIMIT));
                }
                let (limit, base) = (V::splat(LLR_LIMIT), V::splat(std::f32::consts::LOG2_E));
                transpose(
                    (llrs, length),
                    (V::as_floats_mut(self.root()), lanes),
                    (llrs.len() / length, length),
                    #[inline(always)]
                    |llr: V| llr.smaller_magnitude(limit).or(llr.sign()).mul(base),
                );
                for (depth, &turns_left) in spine.iter().enumerate() {
                    let half = length >> (depth + 1);
                    let (child, first, second) = family(&mut self.llrs, half * self.width);
                    for ((child, &a), &b) in child.iter_mut().zip(first).zip(second) {
                        *child = if turns_left { check_node(a, b) } else { a.add(b) };
                    }
                    if let Some(removed) = removed.filter(|_| depth == 0 && turns_left) {
                        let (child, partners) =
                            (V::as_floats_mut(child), [second, first].map(V::as_floats));
                        for (word, position) in removed.iter().enumerate() {
                            let index = position % half * lanes + word;
                            child[index] = partners[position / half][index];
                        }
                    }
                }
            },
        );
    }

    /// Writes out the root, word after word.
    pub(super) fn store(&mut self, words: &mut [f32]) {
        let (length, lanes, count) =
            (self.length, self.width * V::LANES, words.len() / self.length);
        V::enable(
            #[inline(always)]
            || {
                transpose(
                    (V::as_floats(self.root()), lanes),
                    (words, length),
                    (length, count),
                    |llr: V| llr,
                )
            },
        );
    }
}
