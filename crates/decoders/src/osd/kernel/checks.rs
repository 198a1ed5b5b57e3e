//! The parity-check matrix, reduced for each word of a tile so that its pivots come first.

use std::ops::Range;

use pppc_codes::Code;
use pppc_kernels::vector::{Lanes, Vector};

use super::lanes::{Index, ROW, padded, rows, rows_mut};
use super::words::{Chosen, LAST_KEY, Words};

/// The checks that fit a lane.
const PART: usize = 32;

pub(super) struct Checks<V> {
    pub(super) parts: Vec<Part<V>>,
    /// The pivot of each check.
    pub(super) pivots: Vec<Chosen<V>>,
}

/// Up to 32 checks, with each column as the bits of a lane.
///
/// The check in turn is always the top bit, where it is quickest to test. Each step moves it to the
/// bottom, so a reduced column lies in the low bits.
pub(super) struct Part<V> {
    pub(super) checks: Range<usize>,
    /// The columns before any step.
    of_code: Vec<u32>,
    /// For each [pattern](super::patterns), the sum of the columns of its free positions. The first
    /// are those of the single positions.
    pub(super) columns: Vec<V>,
    /// The syndrome of the hard decision.
    pub(super) syndrome: V,
}

impl<V: Vector> Checks<V> {
    pub(super) fn new(code: &Code, patterns: usize) -> Self {
        let count = code.length() - code.dimension();
        let packed = code.syndrome_columns();
        let mut parts = Vec::new();
        for (first, columns) in (0..count).step_by(PART).zip(packed.chunks(code.length())) {
            parts.push(Part {
                checks: first..count.min(first + PART),
                of_code: columns.iter().map(|column| column.reverse_bits()).collect(),
                columns: padded(V::splat_int(0), patterns),
                syndrome: V::splat_int(0),
            });
        }
        Self { parts, pivots: Vec::with_capacity(count) }
    }

    /// Each check in turn takes its least reliable position as its pivot, and is added to every
    /// other check that holds that position.
    #[inline(always)]
    pub(super) fn reduce(&mut self, words: &mut Words<V>) {
        self.pivots.clear();
        for part in &mut self.parts {
            part.start(words);
        }

        for number in 0..self.parts.len() {
            let (earlier, rest) = self.parts.split_at_mut(number);
            let Some((part, later)) = rest.split_first_mut() else { break };
            let mut pivot = part.least_reliable(words);
            for _ in part.checks.clone() {
                for other in earlier.iter_mut().chain(later.iter_mut()) {
                    other.add_check_of(part, pivot, words.keys.len());
                }
                self.pivots.push(Chosen { position: pivot, magnitude: pivot.0 });
                pivot = part.step(pivot, words);
            }
        }
        for pivot in &mut self.pivots {
            *pivot = words.choose(pivot.position);
            words.set_aside(pivot.position);
        }
    }
}

impl<V: Vector> Part<V> {
    /// The place of a check's bit in a reduced column, as [`Lanes::has_bit`] counts.
    #[inline(always)]
    pub(super) fn bit_of(&self, check: usize) -> u32 {
        (PART + check - self.checks.end) as u32
    }

    #[inline(always)]
    fn start(&mut self, words: &Words<V>) {
        let zero = V::splat_int(0);
        let mut syndrome = zero;
        for ((column, &bits), llr) in self.columns.iter_mut().zip(&self.of_code).zip(&words.llrs) {
            *column = V::splat_int(bits);
            syndrome = syndrome.xor(V::select(llr.has_bit(0), *column, zero));
        }
        self.syndrome = syndrome;
    }

    /// The least reliable position of the check in turn.
    #[inline(always)]
    fn least_reliable(&self, words: &Words<V>) -> Index<V> {
        let mut least = Lanes::splat_int(LAST_KEY);
        for (&columns, &keys) in rows(&self.columns).iter().zip(rows(&words.keys)) {
            least = keys_in_check(columns, keys).min_int(least);
        }
        words.position_of_least(least)
    }

    /// Adds the check in turn to those that hold its pivot. In the same pass it finds the least
    /// reliable position of the next check, which means nothing after the last.
    #[inline(always)]
    fn step(&mut self, pivot: Index<V>, words: &Words<V>) -> Index<V> {
        let change = pivot.read(&self.columns).shift_left(1).or(V::splat_int(1));
        self.syndrome = stepped(self.syndrome, change);

        let mut least = Lanes::splat_int(LAST_KEY);
        for (columns, &keys) in rows_mut(&mut self.columns).iter_mut().zip(rows(&words.keys)) {
            *columns = stepped(*columns, [change; ROW]);
            least = keys_in_check(*columns, keys).min_int(least);
        }
        words.position_of_least(least)
    }

    /// Adds the check in turn of another part to the checks here that hold its pivot.
    #[inline(always)]
    fn add_check_of(&mut self, part: &Self, pivot: Index<V>, length: usize) {
        let change = pivot.read(&self.columns);
        self.syndrome =
            V::select(part.syndrome.has_bit(0), self.syndrome.xor(change), self.syndrome);
        for (column, in_turn) in self.columns[..length].iter_mut().zip(&part.columns) {
            *column = V::select(in_turn.has_bit(0), column.xor(change), *column);
        }
    }
}

/// The keys of the positions that the check in turn holds.
#[inline(always)]
fn keys_in_check<V: Lanes>(columns: V, keys: V) -> V {
    V::select(columns.has_bit(0), keys, V::splat_int(LAST_KEY))
}

/// A column after a step. `change` holds the pivot's other checks, and a one at the bottom.
#[inline(always)]
fn stepped<V: Lanes>(column: V, change: V) -> V {
    let shifted = column.shift_left(1);
    V::select(column.has_bit(0), shifted.xor(change), shifted)
}
