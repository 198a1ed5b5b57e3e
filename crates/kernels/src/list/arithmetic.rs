//! The two kinds of number that the search runs on: floats, and fixed point for `fast`.

use crate::vector::{self, Lanes, Narrow, Register, Vector, row};

pub(super) const MOST_LANES: usize = 128;

/// An integer for each lane of a row, in both widths.
pub(super) struct Table {
    pub(super) wide: [f32; MOST_LANES],
    pub(super) narrow: [u16; MOST_LANES],
}

/// The log-domain operations, on rows of `R` registers.
pub(super) trait Arithmetic: Register {
    /// Whether it takes shortcuts, and keeps its metrics from saturating.
    const IS_FAST: bool;
    /// Code bits in a lane, from the top down. The low bits name the lane in which the path entered
    /// the node, so that one permute follows both.
    const CHUNK: usize = Self::BITS as usize / 2;

    /// The lanes of a table from `first` on.
    fn from_table(table: &Table, first: usize) -> Self;
    fn check_node<const R: usize>(a: [Self; R], b: [Self; R]) -> [Self; R];
    /// b ± a, by the top bit of `bits`.
    fn bit_node<const R: usize>(a: [Self; R], b: [Self; R], bits: [Self; R]) -> [Self; R];
    /// The LLR with its sign changed where the top bit of `bits` is set.
    fn flip<const R: usize>(llr: [Self; R], bits: [Self; R]) -> [Self; R];
    /// sum + log(1 + e^−|x|).
    fn add_correction<const R: usize>(sum: [Self; R], x: [Self; R]) -> [Self; R];
    /// The metric of two events together.
    fn merge_metrics<const R: usize>(a: [Self; R], b: [Self; R]) -> [Self; R];
}

macro_rules! on_rows {
    ($($name:ident($($row:ident),*) = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name<const R: usize>($($row: [Self; R]),*) -> [Self; R] {
            $body
        }
    )*};
}

impl<V: Vector> Arithmetic for V {
    const IS_FAST: bool = false;

    #[inline(always)]
    fn from_table(table: &Table, first: usize) -> Self {
        V::load(&table.wide[first..])
    }

    on_rows! {
        check_node(a, b) = vector::check_node(a, b);
        bit_node(a, b, bits) = b.add(Self::flip(a, bits));
        flip(llr, bits) = llr.xor(bits.sign());
        add_correction(sum, x) = vector::add_correction(sum, x);
        merge_metrics(a, b) = vector::merge_metrics(a, b);
    }
}

impl<V: Vector> Arithmetic for Narrow<V> {
    const IS_FAST: bool = true;

    #[inline(always)]
    fn from_table(table: &Table, first: usize) -> Self {
        Self::repeat(table.narrow.as_chunks().0[first / 8])
    }

    on_rows! {
        check_node(a, b) = row!(r => a[r].check_node(b[r]));
        bit_node(a, b, bits) = Lanes::select(bits.has_bit(0), b.sub(a), b.add(a));
        flip(llr, bits) = Lanes::select(bits.has_bit(0), <[Self; R]>::splat_int(0).sub(llr), llr);
        add_correction(sum, x) = row!(r => sum[r].add_correction(x[r]));
        merge_metrics(a, b) = row!(r => a[r].merge_metrics(b[r]));
    }
}
