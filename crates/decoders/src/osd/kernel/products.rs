//! Products of a matrix of bits with a vector of floats, from either side.
//!
//! One bit of a float's exponent, with all others cleared, is a power of two. So an `and` and a
//! multiply-add add a term wherever its bit is set. The powers are scaled away, which is exact.

use std::ops::Range;

use pppc_kernels::vector::{Floats, Lanes, Vector};

use super::checks::Part;
use super::lanes::{ROW, rows, rows_mut};

/// The bits of the exponent, from the top.
const POWERS: [f32; 8] = {
    let mut powers = [0.0; 8];
    let mut bit = 0;
    while bit < 8 {
        powers[bit] = f32::from_bits(1 << (30 - bit));
        bit += 1;
    }
    powers
};

/// Sums of magnitudes are counted in this unit, so that no magnitude overflows when it is divided
/// by the least power.
pub(super) const MAGNITUDE_UNIT: f32 = (1 << 20) as f32;

/// The columns of some patterns in one part of the checks, each plus `offset`.
pub(super) struct Bits<'a, V> {
    part: &'a Part<V>,
    columns: &'a [[V; ROW]],
    offset: V,
}

impl<'a, V: Vector> Bits<'a, V> {
    /// The patterns from entry `first` on.
    #[inline(always)]
    pub(super) fn new(part: &'a Part<V>, first: usize, offset: V) -> Self {
        Self { part, columns: rows(&part.columns[first..]), offset }
    }

    /// The checks in groups that fit an exponent, and are about equally large.
    #[inline(always)]
    fn groups(&self) -> impl Iterator<Item = Range<usize>> {
        let Range { start, end } = self.part.checks;
        let count = (end - start).div_ceil(POWERS.len());
        let first_of = move |group: usize| start + group * (end - start) / count;
        (0..count).map(move |group| first_of(group)..first_of(group + 1))
    }

    /// A row of columns, with the bits of a group in their exponents.
    #[inline(always)]
    fn as_exponents(&self, columns: [V; ROW], group: &Range<usize>) -> [V; ROW] {
        columns.xor([self.offset; ROW]).shift_left(self.part.bit_of(group.start) - 1)
    }

    /// Adds to each pattern's sum the magnitudes of its checks, in [`MAGNITUDE_UNIT`].
    ///
    /// A group has a constant size, so that its values stay in registers.
    #[inline(always)]
    pub(super) fn add_for_patterns(&self, magnitudes: &[V], sums: &mut [V]) {
        for group in self.groups() {
            match group.len() {
                ..=5 => self.add_group::<5>(group, magnitudes, sums),
                6 => self.add_group::<6>(group, magnitudes, sums),
                7 => self.add_group::<7>(group, magnitudes, sums),
                _ => self.add_group::<8>(group, magnitudes, sums),
            }
        }
    }

    #[inline(always)]
    fn add_group<const SIZE: usize>(&self, group: Range<usize>, magnitudes: &[V], sums: &mut [V]) {
        let mut factors = [V::splat(0.0); SIZE];
        for (bit, magnitude) in magnitudes[group.clone()].iter().enumerate() {
            factors[bit] = magnitude.mul(V::splat(1.0 / (POWERS[bit] * MAGNITUDE_UNIT)));
        }

        for (sums, &columns) in rows_mut(sums).iter_mut().zip(self.columns) {
            let exponents = self.as_exponents(columns, &group);
            let mut row = *sums;
            for bit in 0..SIZE {
                row = exponents.and(Lanes::splat(POWERS[bit])).mul_add([factors[bit]; ROW], row);
            }
            *sums = row;
        }
    }

    /// Writes for each check the sum of the masses of its patterns. A mass must be at least 1, or
    /// its product with the least power is subnormal.
    #[inline(always)]
    pub(super) fn sum_for_checks(&self, masses: &[V], sums: &mut [V]) {
        for group in self.groups() {
            match group.len() {
                ..=5 => self.sum_group::<5>(group, masses, sums),
                6 => self.sum_group::<6>(group, masses, sums),
                7 => self.sum_group::<7>(group, masses, sums),
                _ => self.sum_group::<8>(group, masses, sums),
            }
        }
    }

    #[inline(always)]
    fn sum_group<const SIZE: usize>(&self, group: Range<usize>, masses: &[V], sums: &mut [V]) {
        let mut scaled = [V::splat(0.0); SIZE];
        for (masses, &columns) in rows(masses).iter().zip(self.columns) {
            for (exponent, &mass) in self.as_exponents(columns, &group).iter().zip(masses) {
                for bit in 0..SIZE {
                    scaled[bit] = exponent.and(V::splat(POWERS[bit])).mul_add(mass, scaled[bit]);
                }
            }
        }
        for (bit, sum) in sums[group].iter_mut().enumerate() {
            *sum = scaled[bit].mul(V::splat(1.0 / POWERS[bit]));
        }
    }
}
