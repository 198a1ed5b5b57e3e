//! The walk of the decoding tree for one word. Only the vectors that hold paths are worked on.

use super::list::List;
use crate::list::simd::arithmetic::Arithmetic;
use crate::list::simd::schedule::{Schedule, Step, rows_of};
use crate::list::simd::search::family;
use crate::vector::{Vector, check_node};

pub(super) struct Search<V, const W: usize> {
    /// The LLRs of the current node at each level, from row 2^level on.
    llrs: Vec<[V; W]>,
    /// The results of finished nodes. In the end, the codewords.
    pub(super) stack: Vec<[V; W]>,
    pub(super) list: List<V, W>,
}

impl<V: Vector, const W: usize> Search<V, W> {
    pub(super) fn new(schedule: &Schedule, list_size: usize) -> Self {
        let rows = |count| vec![[V::splat(0.0); W]; count];
        Self {
            llrs: rows(1 << schedule.levels),
            stack: rows(schedule.stack_rows),
            list: List::new(schedule, list_size),
        }
    }

    /// Decodes the word in this lane of the tile.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        schedule: &Schedule,
        tile: &[V],
        word: usize,
        sums_unvisited: bool,
    ) {
        let (llrs, stack, list) = (&mut self.llrs[..], &mut self.stack[..], &mut self.list);
        let (tile, code_bits) = (&V::as_floats(tile)[word..], V::splat_int(u32::MAX << V::CHUNK));
        list.reset(sums_unvisited);
        for step in &schedule.steps {
            let active = list.active();
            match *step {
                Step::Spread => {
                    for position in [2, 3] {
                        llrs[position] = [V::splat(tile[position * V::LANES]); W];
                    }
                }
                Step::Left { level } => {
                    let (child, first, second) = family(llrs, 1 << level);
                    for ((child, a), b) in child.iter_mut().zip(first).zip(second) {
                        for v in 0..active {
                            child[v] = check_node(a[v], b[v]);
                        }
                    }
                }
                Step::Right { level, slot, from_spine: true } => {
                    for (position, child) in llrs[1 << level..2 << level].iter_mut().enumerate() {
                        let a = V::splat(tile[((2 << level) + position) * V::LANES]);
                        let b = V::splat(tile[((3 << level) + position) * V::LANES]);
                        let (bits, shift) =
                            (&stack[slot + position / V::CHUNK], position % V::CHUNK);
                        for v in 0..active {
                            child[v] = b.add(a.xor(bits[v].shift_left(shift as u32).sign()));
                        }
                    }
                }
                Step::Right { level, slot, from_spine: false } => {
                    let (child, first, second) = family(llrs, 1 << level);
                    for (position, ((child, a), b)) in
                        child.iter_mut().zip(first).zip(second).enumerate()
                    {
                        let (bits, shift) =
                            (&stack[slot + position / V::CHUNK], position % V::CHUNK);
                        for v in 0..active {
                            child[v] =
                                bit_node(a, b, stack[slot][v], bits[v].shift_left(shift as u32));
                        }
                    }
                }
                Step::Zero { level, slot, on_spine } => {
                    if !on_spine {
                        for llr in &llrs[1 << level..2 << level] {
                            list.force_zero(llr);
                        }
                    }
                    stack[slot..slot + rows_of::<V>(level)].fill(list.identity);
                }
                Step::Pair { slot, ref leaves } => {
                    let ([_, llr, a, b, ..], [left, right, ..]) = (&mut *llrs, &mut stack[slot..])
                    else {
                        unreachable!("a code has four positions, and the stack a row to spare")
                    };
                    for v in 0..active {
                        llr[v] = check_node(a[v], b[v]);
                    }
                    list.decide(schedule, &leaves[0], llr, left);
                    for v in 0..list.active() {
                        llr[v] = bit_node(a, b, left[v], left[v]);
                    }
                    list.decide(schedule, &leaves[1], llr, right);
                    join_short(left, right, 1, list.active());
                }
                Step::Join { level, slot } if 1 << level < V::CHUNK => {
                    let (left, right) = stack[slot..].split_at_mut(1);
                    join_short(&mut left[0], &right[0], 1 << level, active);
                }
                Step::Join { level, slot } => {
                    let (left, right) = stack[slot..].split_at_mut(rows_of::<V>(level));
                    for (left, bits) in left.iter_mut().zip(&*right) {
                        let before = *left;
                        for v in 0..active {
                            left[v] = V::gather(&before, right[0][v]).xor(bits[v].and(code_bits));
                        }
                    }
                }
                Step::Rebase { .. } => list.rebase(),
                Step::Free { .. } => unreachable!("only `fast` takes this shortcut"),
            }
        }
    }
}

/// b ± a of the paths that `parents` names, by the top bit of `bits`.
#[inline(always)]
fn bit_node<V: Vector, const W: usize>(a: &[V; W], b: &[V; W], parents: V, bits: V) -> V {
    V::gather(b, parents).add(V::gather(a, parents).xor(bits.sign()))
}

/// (left ⊕ right, right) for children of `size` bits that share one row.
#[inline(always)]
fn join_short<V: Vector, const W: usize>(
    left: &mut [V; W],
    right: &[V; W],
    size: u32,
    active: usize,
) {
    let before = *left;
    for v in 0..active {
        let bits = right[v].and(V::splat_int(u32::MAX << V::CHUNK));
        left[v] = V::gather(&before, right[v]).xor(bits).xor(bits.shift_right(size));
    }
}
