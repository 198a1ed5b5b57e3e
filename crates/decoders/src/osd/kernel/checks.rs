//! The parity-check matrix, reduced for each word of a tile so that a pivot lies in one check.

use std::ops::Range;

use pppc_codes::Code;
use pppc_kernels::vector::{Lanes, Vector};

use super::chosen::Chosen;
use super::lanes::{Index, ROW, rows, rows_mut};
use super::words::{LAST_KEY, Words};

/// The checks that fit a lane. [`stepped`] needs a spare bit below them, and a reduced column one
/// above them, so that a shift to the left moves any of its bits into a float's exponent.
const PART: usize = 30;

pub(super) struct Checks<V> {
    pub(super) parts: Vec<Part<V>>,
    /// The pivot of each check.
    pub(super) pivots: Chosen<V>,
}

/// Up to 30 checks, with each column as the bits of a lane.
///
/// The check in turn is always the top bit, where it is quickest to test. Each step moves it to the
/// bottom, and shifts the others up.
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
        let matrix = code.parity_check_matrix();
        let mut parts = Vec::new();
        for first in (0..matrix.rows()).step_by(PART) {
            let checks = first..matrix.rows().min(first + PART);
            let mut of_code = vec![0; code.length()];
            for check in checks.clone() {
                for position in matrix.support(check) {
                    of_code[position] |= 1 << (31 + first - check);
                }
            }
            let zero = V::splat_int(0);
            parts.push(Part { checks, of_code, columns: vec![zero; patterns], syndrome: zero });
        }
        Self { parts, pivots: Chosen::new(matrix.rows()) }
    }

    /// Each check in turn takes its least reliable position as its pivot, and is added to every
    /// other check that holds that position. The pivots are then set aside.
    #[inline(always)]
    pub(super) fn reduce(&mut self, words: &mut Words<V>) {
        for part in &mut self.parts {
            part.start(words);
        }

        for number in 0..self.parts.len() {
            let (earlier, rest) = self.parts.split_at_mut(number);
            let (part, later) = rest.split_first_mut().expect("this part is among the rest");
            let mut pivot = part.least_reliable(words);
            for check in part.checks.clone() {
                self.pivots.positions[check] = pivot;
                let position = &self.pivots.positions[check];
                for other in earlier.iter_mut().chain(later.iter_mut()) {
                    other.add_check_of(part, position, words.keys.len());
                }
                pivot = part.step(position, words);
                self.pivots.magnitudes[check] = words.choose(position);
            }
        }
        self.pivots.weigh();
        words.set_aside(&self.pivots);
    }
}

impl<V: Vector> Part<V> {
    /// The place of a check's bit in a reduced column, counted from the top.
    #[inline(always)]
    pub(super) fn bit_of(&self, check: usize) -> u32 {
        (31 + check - self.checks.end) as u32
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
    fn step(&mut self, pivot: &Index<V>, words: &Words<V>) -> Index<V> {
        let change = pivot.read(&self.columns).or(V::splat_int(1));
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
    fn add_check_of(&mut self, part: &Self, pivot: &Index<V>, length: usize) {
        let change = pivot.read(&self.columns);
        self.syndrome = changed(self.syndrome, part.syndrome, change);
        let columns = rows_mut(&mut self.columns[..length]);
        for (columns, &in_turn) in columns.iter_mut().zip(rows(&part.columns)) {
            *columns = changed(*columns, in_turn, [change; ROW]);
        }
    }
}

/// A column of another part, plus `change` if the check in turn holds its position. A choice
/// between the old and the new column would become a masked store, which is slow.
#[inline(always)]
fn changed<V: Lanes>(column: V, in_turn: V, change: V) -> V {
    column.xor(V::select(in_turn.has_bit(0), change, V::splat_int(0)))
}

/// The keys of the positions that the check in turn holds.
#[inline(always)]
fn keys_in_check<V: Lanes>(columns: V, keys: V) -> V {
    V::select(columns.has_bit(0), keys, V::splat_int(LAST_KEY))
}

/// A column after a step. `change` is the pivot's column with a one in the spare bit.
///
/// Of the column with and without the change, the larger signed integer is the one whose top bit is
/// clear.
#[inline(always)]
fn stepped<V: Lanes>(column: V, change: V) -> V {
    column.max_int(column.xor(change)).shift_left(1)
}
