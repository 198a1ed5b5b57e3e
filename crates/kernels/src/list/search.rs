//! The walk of the decoding tree, for short and long lists alike.

use super::arithmetic::Arithmetic;
use super::schedule::{Information, Leaf, Schedule, Step, rows_of};
use crate::vector::Lanes;

/// A value for each path, in `W` pieces.
pub(super) type Row<P, const W: usize> = [<P as PathList<W>>::Piece; W];

/// The paths of a search, and the decision on each bit of u. Metrics are −log2 P.
///
/// A *result* holds each path's code bits, and in its low bits the lane that the path came from.
pub(super) trait PathList<const W: usize> {
    type Vector: Arithmetic;
    /// The registers that are worked on together.
    type Piece: Lanes;
    /// Vectors of words in a tile.
    const WIDTH: usize;

    fn check_node(a: Self::Piece, b: Self::Piece) -> Self::Piece;
    /// b ± a, by the top bit of `bits`.
    fn bit_node(a: Self::Piece, b: Self::Piece, bits: Self::Piece) -> Self::Piece;
    /// Gives every path its word's value at one position of the tile.
    fn spread(common: &[Self::Vector], first_word: usize) -> Self::Piece;
    /// Reads each lane from the path that the low bits of `indices` name.
    fn follow(values: &Row<Self, W>, indices: Self::Piece) -> Self::Piece;

    /// The number of pieces that hold paths.
    fn active(&self) -> usize;
    /// The result of a node of zeros.
    fn identity(&self) -> Row<Self, W>;
    fn reset(&mut self, sums_unvisited: bool);
    /// Charges each path for a bit that must be zero.
    fn force_zero(&mut self, llr: &Row<Self, W>);
    /// Decides one bit of u, and returns the leaf's result. It may overwrite the LLRs.
    fn decide(&mut self, schedule: &Schedule, leaf: &Leaf, llr: &mut Row<Self, W>) -> Row<Self, W>;
    /// Decides a [`Step::Free`], and returns its result.
    fn decide_free(&mut self, _: &Schedule, _: &Information, _: &[Row<Self, W>]) -> Row<Self, W> {
        unreachable!("only `fast` takes this shortcut")
    }
    /// Carries out a [`Step::Rebase`].
    fn rebase(&mut self, frozen: f32);
}

pub(super) struct Search<P: PathList<W>, const W: usize> {
    /// The LLRs of the current node at each level, from row 2^level on.
    llrs: Vec<Row<P, W>>,
    /// The results of finished nodes. In the end, the codewords.
    pub(super) stack: Vec<Row<P, W>>,
    pub(super) list: P,
}

impl<P: PathList<W>, const W: usize> Search<P, W> {
    const CHUNK: usize = P::Vector::CHUNK;
    const CODE_BITS: u32 = u32::MAX << Self::CHUNK;

    pub(super) fn new(schedule: &Schedule, list: P) -> Self {
        let rows = |count| vec![[Lanes::splat(0.0); W]; count];
        Self { llrs: rows(1 << schedule.levels), stack: rows(schedule.stack_rows), list }
    }

    /// Decodes as many words of the tile as a row holds, from `first_word` on.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        schedule: &Schedule,
        tile: &[P::Vector],
        first_word: usize,
        sums_unvisited: bool,
    ) {
        let (llrs, stack, list) = (&mut self.llrs[..], &mut self.stack[..], &mut self.list);
        list.reset(sums_unvisited);
        for step in &schedule.steps {
            let active = list.active();
            match *step {
                Step::Spread => {
                    for (llr, common) in
                        llrs[2..4].iter_mut().zip(tile[2 * P::WIDTH..].chunks_exact(P::WIDTH))
                    {
                        *llr = [P::spread(common, first_word); W];
                    }
                }
                Step::Left { level } => {
                    let (child, first, second) = family(llrs, 1 << level);
                    for ((child, a), b) in child.iter_mut().zip(first).zip(second) {
                        for v in 0..active {
                            child[v] = P::check_node(a[v], b[v]);
                        }
                    }
                }
                Step::Right { level, slot, from_spine: true } => {
                    let (first, second) =
                        tile[(2 << level) * P::WIDTH..].split_at(P::WIDTH << level);
                    let halves = first.chunks_exact(P::WIDTH).zip(second.chunks_exact(P::WIDTH));
                    for (position, (child, (a, b))) in
                        llrs[1 << level..2 << level].iter_mut().zip(halves).enumerate()
                    {
                        let (a, b) = (P::spread(a, first_word), P::spread(b, first_word));
                        let (bits, shift) =
                            (&stack[slot + position / Self::CHUNK], position % Self::CHUNK);
                        for v in 0..active {
                            child[v] = P::bit_node(a, b, bits[v].shift_left(shift as u32));
                        }
                    }
                }
                Step::Right { level, slot, from_spine: false } => {
                    let (child, first, second) = family(llrs, 1 << level);
                    let (parents, mut bits) = (stack[slot], stack[slot]);
                    for (position, ((child, a), b)) in
                        child.iter_mut().zip(first).zip(second).enumerate()
                    {
                        if position % Self::CHUNK == 0 {
                            bits = stack[slot + position / Self::CHUNK];
                        }
                        for v in 0..active {
                            child[v] = P::bit_node(
                                P::follow(a, parents[v]),
                                P::follow(b, parents[v]),
                                bits[v],
                            );
                            bits[v] = bits[v].shift_left(1);
                        }
                    }
                }
                Step::Zero { level, slot, on_spine } => {
                    if !on_spine {
                        // The probability that u is zero is the probability that c is.
                        for llr in &llrs[1 << level..2 << level] {
                            list.force_zero(llr);
                        }
                    }
                    stack[slot..slot + rows_of::<P::Vector>(level)].fill(list.identity());
                }
                Step::Pair { slot, ref leaves } => {
                    let (a, b, mut llr) = (&llrs[2], &llrs[3], llrs[2]);
                    for v in 0..active {
                        llr[v] = P::check_node(a[v], b[v]);
                    }
                    let left = list.decide(schedule, &leaves[0], &mut llr);
                    for v in 0..list.active() {
                        llr[v] = P::bit_node(P::follow(a, left[v]), P::follow(b, left[v]), left[v]);
                    }
                    let right = list.decide(schedule, &leaves[1], &mut llr);
                    stack[slot] = Self::join_short(&left, right, 1, list.active());
                }
                Step::Join { level, slot } if 1 << level < Self::CHUNK => {
                    stack[slot] =
                        Self::join_short(&stack[slot], stack[slot + 1], 1 << level, active);
                }
                Step::Join { level, slot } => {
                    let (left, right) = stack[slot..].split_at_mut(rows_of::<P::Vector>(level));
                    let parents = right[0];
                    for (left, right) in left.iter_mut().zip(right) {
                        let before = *left;
                        for v in 0..active {
                            left[v] = P::follow(&before, parents[v])
                                .xor(right[v].and(Lanes::splat_int(Self::CODE_BITS)));
                        }
                    }
                }
                Step::Rebase { frozen } => list.rebase(frozen),
                Step::Free { level, slot, ref node } => {
                    if const { P::Vector::IS_FAST } {
                        stack[slot] =
                            list.decide_free(schedule, node, &llrs[1 << level..2 << level]);
                    }
                }
            }
        }
    }

    /// (left ⊕ right, right) for children of `size` bits that share one row.
    #[inline(always)]
    fn join_short(left: &Row<P, W>, mut right: Row<P, W>, size: u32, active: usize) -> Row<P, W> {
        for right in &mut right[..active] {
            let bits = right.and(Lanes::splat_int(Self::CODE_BITS));
            *right = P::follow(left, *right).xor(bits).xor(bits.shift_right(size % P::Piece::BITS));
        }
        right
    }
}

/// The `size` LLRs of a child, and the two halves of its parent's.
#[inline(always)]
pub(super) fn family<T>(llrs: &mut [T], size: usize) -> (&mut [T], &[T], &[T]) {
    let (child, parent) = llrs[size..4 * size].split_at_mut(size);
    let (first, second) = parent.split_at(size);
    (child, first, second)
}
