//! The walk of a code's decoding tree, compiled once into a list of steps.
//!
//! A node at `level` has 2^level positions. Its result lies on a stack, from `slot` on, in rows of
//! [`Arithmetic::CHUNK`] code bits.

use crate::list::{BitRole, Precoding};

use super::arithmetic::Arithmetic;
use crate::list::MAX_LIST_SIZE;

/// A node from this level up is followed by a [`Step::Rebase`].
const REBASED_LEVEL: usize = 5;

/// How often `fast` lets a list of this size branch in a node of information bits alone.
pub(super) const fn splits(list_size: usize) -> usize {
    list_size.next_power_of_two().ilog2() as usize
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Step {
    /// Gives every path the LLRs of the pair at the end of the spine.
    Spread,
    /// The LLRs of a left child at `level`, by the check-node rule.
    Left { level: usize },
    /// The LLRs of a right child at `level`, whose sibling's result is in `slot`.
    Right { level: usize, slot: usize, from_spine: bool },
    /// A node of static frozen bits. On the spine it costs every path the same, which no output
    /// depends on.
    Zero { level: usize, slot: usize, on_spine: bool },
    /// A node of two bits.
    Pair { slot: usize, leaves: [Leaf; 2] },
    /// A node of information bits alone, which `fast` decides in one step.
    Free { level: usize, slot: usize, node: Information },
    /// Joins the results of two children at `level`.
    Join { level: usize, slot: usize },
    /// Makes the metrics relative to the best, before they outgrow their precision. For `fast` it
    /// also charges the unvisited mass for the `frozen` bits since the last such step.
    Rebase { frozen: f32 },
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Leaf {
    Frozen,
    /// The dynamic frozen bit with this number.
    Dynamic(usize),
    Information(Information),
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Information {
    /// The frozen bits still to come, less those that a later [`Step::Rebase`] charges.
    pub(super) frozen_after: f32,
    /// The first row of dynamic bits that is still to be read.
    pub(super) first_row: usize,
    /// Where in `feeds` this bit's masks for those rows begin.
    pub(super) feeds: usize,
}

#[derive(Debug)]
pub(super) struct Schedule {
    pub(super) levels: usize,
    /// The way from the root to the first pair with an information bit: true for a turn to the
    /// left. All paths see the same LLRs there, so they are computed once.
    pub(super) spine: Vec<bool>,
    pub(super) steps: Vec<Step>,
    /// Rows of running sums, with a bit of a lane for each dynamic frozen bit.
    pub(super) dynamic_rows: usize,
    /// The running sums that each information bit enters.
    pub(super) feeds: Vec<u32>,
    pub(super) stack_rows: usize,
    /// The number of codewords in a final list.
    pub(super) paths: usize,
    lane_bits: usize,
    /// Code bits in a row of the stack.
    chunk: usize,
    /// For `fast`, the list's [`splits`].
    splits: Option<usize>,
    /// The frozen bits for which the unvisited mass is yet to be charged.
    uncharged: f32,
}

pub(super) fn rows_of<V: Arithmetic>(level: usize) -> usize {
    (1_usize << level).div_ceil(V::CHUNK)
}

impl Schedule {
    pub(super) fn new<V: Arithmetic>(code: &Precoding, list_size: usize) -> Self {
        let levels = code.0.len().ilog2() as usize;
        let dynamic_bits = code.0.iter().filter(|role| matches!(role, BitRole::Dynamic(_))).count();
        let mut schedule = Self {
            levels,
            spine: Vec::new(),
            steps: Vec::new(),
            dynamic_rows: dynamic_bits.div_ceil(V::BITS as usize),
            feeds: Vec::new(),
            stack_rows: rows_of::<V>(levels) + levels,
            paths: list_size.min(1 << code.dimension().min(MAX_LIST_SIZE.ilog2() as usize)),
            lane_bits: V::BITS as usize,
            chunk: V::CHUNK,
            splits: V::IS_FAST.then_some(splits(list_size)),
            uncharged: 0.0,
        };
        let leaves = schedule.leaves(code);
        schedule.visit(&leaves, levels, 0, true);
        if V::IS_FAST {
            schedule.rebase(&[]);
        }
        schedule
    }

    fn leaves(&mut self, code: &Precoding) -> Vec<Leaf> {
        let mut leaves = Vec::new();
        let (mut frozen_after, mut dynamic_seen) = (code.0.len() - code.dimension(), 0);
        for role in &code.0 {
            frozen_after -= usize::from(*role != BitRole::Information);
            leaves.push(match role {
                BitRole::Frozen => Leaf::Frozen,
                BitRole::Dynamic(terms) => {
                    for &term in terms {
                        if let Leaf::Information(Information { first_row, feeds, .. }) =
                            leaves[term]
                        {
                            self.feeds[feeds + dynamic_seen / self.lane_bits - first_row] |=
                                1 << (self.lane_bits - 1 - dynamic_seen % self.lane_bits);
                        }
                    }
                    dynamic_seen += 1;
                    Leaf::Dynamic(dynamic_seen - 1)
                }
                BitRole::Information => {
                    let later = &code.0[leaves.len()..];
                    let any_left = later.iter().any(|role| matches!(role, BitRole::Dynamic(_)));
                    let first_row =
                        if any_left { dynamic_seen / self.lane_bits } else { self.dynamic_rows };
                    let feeds = self.feeds.len();
                    self.feeds.resize(feeds + self.dynamic_rows - first_row, 0);
                    Leaf::Information(Information {
                        frozen_after: frozen_after as f32,
                        first_row,
                        feeds,
                    })
                }
            });
        }
        leaves
    }

    /// Adds the steps of the node at `level` that begins with the first of the `coming` leaves.
    fn visit(&mut self, coming: &[Leaf], level: usize, slot: usize, on_spine: bool) {
        let is_zero = |leaves: &[Leaf]| leaves.iter().all(|leaf| matches!(leaf, Leaf::Frozen));
        let leaves = &coming[..1 << level];
        if is_zero(leaves) {
            return self.steps.push(Step::Zero { level, slot, on_spine });
        }
        if let Some(node) = self.free_node(leaves).filter(|_| !on_spine) {
            self.feed_by_code_bits(&node, leaves.len());
            return self.steps.push(Step::Free { level, slot, node: self.charged(node) });
        }
        if let &[first, second] = leaves {
            if on_spine {
                self.steps.push(Step::Spread);
                self.uncharged = self.splits.map_or(0.0, |_| count_frozen(coming));
            }
            let leaves = [first, second].map(|leaf| match leaf {
                Leaf::Information(bit) => Leaf::Information(self.charged(bit)),
                frozen => frozen,
            });
            return self.steps.push(Step::Pair { slot, leaves });
        }
        let (half, level) = (leaves.len() / 2, level - 1);
        let spine_turns_right = on_spine && is_zero(&leaves[..half]);
        if on_spine {
            self.spine.push(!spine_turns_right);
        } else {
            self.steps.push(Step::Left { level });
        }
        self.visit(coming, level, slot, on_spine);
        if !spine_turns_right {
            if level >= REBASED_LEVEL {
                self.rebase(&coming[half..]);
            }
            self.steps.push(Step::Right { level, slot, from_spine: on_spine });
        }
        self.visit(&coming[half..], level, slot + half.div_ceil(self.chunk), spine_turns_right);
        self.steps.push(Step::Join { level, slot });
    }

    /// The first bit of a node that is worth a [`Step::Free`].
    fn free_node(&self, leaves: &[Leaf]) -> Option<Information> {
        let is_free =
            (self.splits? + 1..=self.chunk).contains(&leaves.len()) && count_frozen(leaves) == 0.0;
        match leaves[0] {
            Leaf::Information(first) if is_free => Some(first),
            _ => None,
        }
    }

    /// Turns the feeds of a free node's bits of u into those of its code bits.
    fn feed_by_code_bits(&mut self, node: &Information, size: usize) {
        let rows = self.dynamic_rows - node.first_row;
        let feeds = &mut self.feeds[node.feeds..][..size * rows];
        for half in (0..size.ilog2()).map(|level| rows << level) {
            for index in (0..feeds.len()).filter(|index| index / half % 2 == 1) {
                feeds[index] ^= feeds[index - half];
            }
        }
    }

    fn charged(&self, bit: Information) -> Information {
        Information { frozen_after: bit.frozen_after - self.uncharged, ..bit }
    }

    fn rebase(&mut self, coming: &[Leaf]) {
        let uncharged = self.splits.map_or(0.0, |_| count_frozen(coming));
        self.steps.push(Step::Rebase { frozen: self.uncharged - uncharged });
        self.uncharged = uncharged;
    }
}

fn count_frozen(leaves: &[Leaf]) -> f32 {
    leaves.iter().filter(|leaf| !matches!(leaf, Leaf::Information(_))).count() as f32
}
