//! Several registers treated as one. Each operation goes through all of them before the next
//! begins, so independent work is always at hand to hide latency.

use super::{Floats, Lanes};

/// Builds an array of `R` values, 4 or 8, from an expression in their index.
///
/// A closure would lose the instruction set. `[value; R]` compiles to a loop, and thousands of
/// those in one function take the compiler minutes to unroll.
macro_rules! row {
    ($r:pat => $value:expr) => {
        if const { R == 4 } {
            row!(@each $r => $value, 0 1 2 3)
        } else {
            row!(@each $r => $value, 0 1 2 3 4 5 6 7)
        }
    };
    (@each $r:pat => $value:expr, $($index:literal)*) => {
        $crate::vector::with_length::<_, _, R>([$({ let $r = $index; $value }),*])
    };
}
pub(crate) use row;

/// Gives an array of `N` values the type of `R` values. `row!` calls it only where the two are
/// equal, which the compiler cannot know in generic code.
#[inline(always)]
pub(crate) fn with_length<T: Copy, const N: usize, const R: usize>(array: [T; N]) -> [T; R] {
    *array.first_chunk().expect("a row has 4 or 8 registers")
}

/// Defines methods that apply the method of the same name to each register of a row.
macro_rules! register_by_register {
    ($($name:ident($($other:ident),*))*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name(self, $($other: Self),*) -> Self {
            row!(r => self[r].$name($($other[r]),*))
        }
    )*};
}

impl<V: Lanes, const R: usize> Lanes for [V; R] {
    type Mask = [V::Mask; R];
    const BITS: u32 = V::BITS;

    register_by_register! {
        add(other) sub(other) min(other) max(other) abs()
        and(other) or(other) xor(other) min_int(other) max_int(other)
    }

    #[cfg_attr(optimised, inline(always))]
    fn splat_int(bits: u32) -> Self {
        let register = V::splat_int(bits);
        row!(_ => register)
    }

    #[cfg_attr(optimised, inline(always))]
    fn splat(value: f32) -> Self {
        let register = V::splat(value);
        row!(_ => register)
    }

    #[cfg_attr(optimised, inline(always))]
    fn shift_left(self, count: u32) -> Self {
        row!(r => self[r].shift_left(count))
    }

    #[cfg_attr(optimised, inline(always))]
    fn shift_right(self, count: u32) -> Self {
        row!(r => self[r].shift_right(count))
    }

    #[cfg_attr(optimised, inline(always))]
    fn less_int(self, other: Self) -> Self::Mask {
        row!(r => self[r].less_int(other[r]))
    }

    #[cfg_attr(optimised, inline(always))]
    fn has_bit(self, index: u32) -> Self::Mask {
        row!(r => self[r].has_bit(index))
    }

    #[cfg_attr(optimised, inline(always))]
    fn select(mask: Self::Mask, if_set: Self, otherwise: Self) -> Self {
        row!(r => V::select(mask[r], if_set[r], otherwise[r]))
    }
}

impl<V: Floats, const R: usize> Floats for [V; R] {
    const LOOKS_UP: bool = V::LOOKS_UP;

    register_by_register! {
        mul(other) div(other) mul_add(factor, term) square_from(term)
        smaller_magnitude(other) larger_magnitude(other)
    }

    #[cfg_attr(optimised, inline(always))]
    fn look_up(table: &[f32; 16], indices: Self) -> Self {
        row!(r => V::look_up(table, indices[r]))
    }
}
