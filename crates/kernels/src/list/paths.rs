//! A row of `R` registers holds one value for each of the `L` paths of several words. The paths
//! of a word lie side by side, so following a path is a permute.

use super::arithmetic::{Arithmetic, Table};
use crate::vector::{Lanes, row};

/// A [`Table`], constant unless it says `now`, from an expression in the lane's number.
macro_rules! lanes {
    ($lane:ident => $value:expr) => {
        &const { lanes!(now $lane => $value) }
    };
    (now $lane:ident => $value:expr) => {{
        use super::arithmetic::{MOST_LANES, Table};
        let (mut table, mut $lane) = (Table { wide: [0.0; MOST_LANES], narrow: [0; MOST_LANES] }, 0);
        while $lane < MOST_LANES {
            (table.wide[$lane], table.narrow[$lane]) = (f32::from_bits($value as u32), $value as u16);
            $lane += 1;
        }
        table
    }};
}
pub(super) use lanes;

/// Operations among the paths of each word.
pub(super) struct Paths<V, const L: usize, const R: usize>(std::marker::PhantomData<V>);

impl<V: Arithmetic, const L: usize, const R: usize> Paths<V, L, R> {
    /// Lane indices count within one register, or within one word if that is wider.
    const SPAN: usize = if L > V::LANES { L } else { V::LANES };
    /// In 16 bits, the number of a path above 8 would leave a key too coarse. So small metrics,
    /// where the order matters, move up by so many bits, and large ones move closer together.
    const STRETCH: u32 = if V::IS_FAST { L.ilog2().saturating_sub(3) } else { 0 };

    /// The lanes of a row, given the value of the lane with each number.
    #[inline(always)]
    pub(super) fn load(table: &Table) -> [V; R] {
        row!(r => V::from_table(table, r * V::LANES))
    }

    /// The number of each lane's path.
    #[inline(always)]
    pub(super) fn numbers() -> [V; R] {
        Self::load(lanes!(lane => lane % L))
    }

    /// Indices by which each path reads itself.
    #[inline(always)]
    pub(super) fn identity() -> [V; R] {
        Self::load(lanes!(lane => lane % Self::SPAN))
    }

    /// Indices by which each path reads the first of its word.
    #[inline(always)]
    pub(super) fn first() -> [V; R] {
        Self::load(lanes!(lane => lane % Self::SPAN / L * L))
    }

    /// Each lane holds `value` of its path's number.
    pub(super) fn by_path(value: impl Fn(usize) -> usize) -> [V; R] {
        Self::load(&lanes!(now lane => value(lane % L)))
    }

    /// Reads each lane from the path that the low bits of `indices` name.
    #[inline(always)]
    pub(super) fn follow(values: [V; R], indices: [V; R]) -> [V; R] {
        if const { L == 1 } {
            return values;
        }
        if const { L <= V::LANES } {
            return row!(r => values[r].permute(indices[r]));
        }
        let first = |r: usize| r - r % (Self::SPAN / V::LANES);
        if const { L == 2 * V::LANES } {
            return row!(r => Self::gather(&values, first(r), indices[r]));
        }
        // Unrolled here, these many permutes would slow the compiler.
        let mut followed = indices;
        for (r, register) in followed.iter_mut().enumerate() {
            *register = Self::gather(&values, first(r), *register);
        }
        followed
    }

    /// One register of `follow` for a word that spans several, from register `first` on.
    #[inline(always)]
    fn gather(values: &[V; R], first: usize, indices: V) -> V {
        macro_rules! choose {
            ($offset:expr) => {
                values[(first + $offset) % R].permute(indices)
            };
            ($offset:expr, $bit:literal $(, $lower:literal)*) => {
                V::select(
                    indices.has_bit(V::BITS - 1 - V::LANES.ilog2() - $bit),
                    choose!($offset + (1 << $bit) $(, $lower)*),
                    choose!($offset $(, $lower)*),
                )
            };
        }
        if const { L <= 2 * V::LANES } {
            choose!(0, 0)
        } else if const { L == 4 * V::LANES } {
            choose!(0, 1, 0)
        } else {
            choose!(0, 2, 1, 0)
        }
    }

    /// Gives each path the value of the path whose number differs in the bits `X`.
    #[inline(always)]
    fn partner<const X: usize>(values: [V; R]) -> [V; R] {
        let lanes = V::from_table(lanes!(lane => lane ^ (X % V::LANES)), 0);
        row!(r => values[(r ^ (X / V::LANES)) % R].permute(lanes))
    }

    /// Gives each path `merge` of the values of all paths of its word.
    #[inline(always)]
    pub(super) fn reduce(mut values: [V; R], merge: impl Fn([V; R], [V; R]) -> [V; R]) -> [V; R] {
        macro_rules! stages {
            ($($x:literal)*) => {$(
                if const { $x < L } {
                    values = merge(values, Self::partner::<$x>(values));
                }
            )*};
        }
        stages!(1 2 4 8 16);
        values
    }

    /// Sorts the keys of each word in ascending order, by a bitonic network.
    #[inline(always)]
    pub(super) fn sort(mut keys: [V; R]) -> [V; R] {
        macro_rules! merges {
            ($($size:literal: $($x:literal)*;)*) => {$(
                if const { $size <= L } {
                    $(keys = Self::order_pairs::<$x>(keys);)*
                }
            )*};
        }
        merges!(2: 1; 4: 3 1; 8: 7 2 1; 16: 15 4 2 1; 32: 31 8 4 2 1;);
        keys
    }

    #[inline(always)]
    fn order_pairs<const X: usize>(keys: [V; R]) -> [V; R] {
        let partner = Self::partner::<X>(keys);
        let is_upper = Self::load(lanes!(lane => if lane ^ X < lane { u32::MAX } else { 0 }));
        Lanes::select(is_upper.has_bit(0), keys.max_int(partner), keys.min_int(partner))
    }

    /// Sort keys: metrics, which are not negative, whose last bits are replaced by the number of
    /// the path and a mark above it.
    #[inline(always)]
    pub(super) fn keys(mut metrics: [V; R], marked: bool) -> [V; R] {
        if const { Self::STRETCH > 0 } {
            let twice = metrics.add(metrics);
            let stretched = if Self::STRETCH == 1 { twice } else { twice.add(twice) };
            metrics = stretched.min(metrics.shift_right(1).add(Lanes::splat_int(1 << 14)));
        }
        let tags = if marked { Self::load(lanes!(lane => lane % L + L)) } else { Self::numbers() };
        metrics.and(Lanes::splat_int(!(2 * L as u32 - 1))).or(tags)
    }

    /// The metrics that keys came from, to within their last bits.
    #[inline(always)]
    pub(super) fn metrics(keys: [V; R]) -> [V; R] {
        if const { Self::STRETCH == 0 } {
            return keys;
        }
        let half = keys.sub(Lanes::splat_int(1 << 14));
        keys.shift_right(Self::STRETCH).max(half.add(half))
    }

    /// The lanes that keys came from.
    #[inline(always)]
    pub(super) fn origins(keys: [V; R]) -> [V; R] {
        keys.and(Lanes::splat_int(L as u32 - 1)).or(Self::first())
    }

    /// The mark of each key, in the top bit.
    #[inline(always)]
    pub(super) fn marks(keys: [V; R]) -> [V; R] {
        keys.shift_left(V::BITS - 1 - L.ilog2())
    }
}
