//! Vector registers behind one trait, and the choice of an instruction set at run time.
//!
//! Safety: the register types are named only by code that holds their [`Kernel`], and a `Kernel` is
//! made only after the CPU has been seen to support it. Their intrinsics rely on that.
//!
//! The most used operations are inlined only under `cfg(optimised)`. An unoptimised build gives
//! each inlined value its own place on the stack, and a decoder would outgrow a thread's 2 MiB.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod kernel;
mod math;
mod matrix;
mod narrow;
mod portable;
mod row;

pub use kernel::{Kernel, WithVector};
pub use math::{LOG2_FIT, add_correction, check_node, exp2_of_negative, log2, merge_metrics};
pub use matrix::{larger_bits, transpose};
pub use narrow::{Narrow, Shorts};
pub use portable::Portable;
pub(crate) use row::{row, with_length};
#[cfg(target_arch = "x86_64")]
pub use {avx2::Avx2, avx512::Avx512};

pub const SIGN_BIT: u32 = 1 << 31;

/// Lanes that each operation reads as numbers or as integers.
///
/// Every instruction set gives the same bits, except where [`Floats`] says otherwise.
pub trait Lanes: Copy {
    /// A truth value for each lane.
    type Mask: Copy;
    /// The width of a lane.
    const BITS: u32;

    /// The same number in every lane.
    fn splat(value: f32) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;

    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn shift_left(self, count: u32) -> Self;
    fn shift_right(self, count: u32) -> Self;
    /// Signed integer minimum, which also orders floats that are not negative.
    fn min_int(self, other: Self) -> Self;
    fn max_int(self, other: Self) -> Self;
    fn less_int(self, other: Self) -> Self::Mask;

    /// The lanes whose bit number `index`, counted from the top, is set.
    fn has_bit(self, index: u32) -> Self::Mask;
    fn select(mask: Self::Mask, if_set: Self, otherwise: Self) -> Self;

    /// The same bits in every lane.
    #[inline(always)]
    fn splat_int(bits: u32) -> Self {
        Self::splat(f32::from_bits(bits))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self.and(Self::splat_int(!SIGN_BIT))
    }

    /// The top bit alone.
    #[inline(always)]
    fn sign(self) -> Self {
        self.and(Self::splat_int(1 << (Self::BITS - 1)))
    }
}

/// Lanes of single precision.
pub trait Floats: Lanes {
    /// Whether [`look_up`](Self::look_up) is one instruction. If not, it must not be called.
    const LOOKS_UP: bool;

    fn mul(self, other: Self) -> Self;
    fn div(self, other: Self) -> Self;
    /// self·factor + term, which rounds twice without fused multiply-add.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// term − self², rounded like `mul_add`.
    fn square_from(self, term: Self) -> Self;

    /// Entry `indices[i] % 8` of a table that is stored twice over.
    fn look_up(_table: &[f32; 16], _indices: Self) -> Self {
        unreachable!("this instruction set has no table")
    }

    #[inline(always)]
    fn smaller_magnitude(self, other: Self) -> Self {
        self.abs().min_int(other.abs())
    }

    #[inline(always)]
    fn larger_magnitude(self, other: Self) -> Self {
        self.abs().max_int(other.abs())
    }
}

/// Lanes that can change places.
pub trait Register: Lanes + Send + 'static {
    const LANES: usize;

    /// Runs `work` in a function compiled for this instruction set.
    ///
    /// Only code that is inlined into that function gets the instruction set. So every closure and
    /// function that touches vectors must be `#[inline(always)]`. A function that is passed by name
    /// is compiled without the instruction set even then, so wrap it in such a closure.
    fn enable<T>(work: impl FnOnce() -> T) -> T;

    /// The mask as an integer, which is zero if no lane is set. For floats, a lane is one bit.
    fn mask_bits(mask: Self::Mask) -> u32;
    /// Lane `i` of the result is lane `indices[i] % LANES`.
    fn permute(self, indices: Self) -> Self;
    /// The lanes of two vectors in turn: first those of their lower halves, then of their upper.
    fn interleave(self, other: Self) -> (Self, Self);
}

/// One register of floats.
///
/// # Safety
/// The type must consist of `LANES` values of `f32`, with every bit pattern valid.
pub unsafe trait Vector: Register + Floats + Shorts {
    /// Lane `i` of the result is lane `indices[i] % (COUNT·LANES)` of these vectors.
    #[inline(always)]
    fn gather<const COUNT: usize>(vectors: &[Self; COUNT], indices: Self) -> Self {
        let values = Self::as_floats(vectors);
        let mut result = [indices];
        for lane in Self::as_floats_mut(&mut result) {
            *lane = values[lane.to_bits() as usize % values.len()];
        }
        result[0]
    }

    /// Transposes the first `LANES` vectors.
    #[inline(always)]
    fn transpose(block: [Self; 16]) -> [Self; 16] {
        matrix::transpose_by_shuffles(block)
    }

    #[inline(always)]
    fn load(values: &[f32]) -> Self {
        // SAFETY: the slice holds `LANES` floats, which make a valid `Self`.
        unsafe { values[..Self::LANES].as_ptr().cast::<Self>().read_unaligned() }
    }

    #[inline(always)]
    fn store(self, values: &mut [f32]) {
        // SAFETY: the slice has room for `LANES` floats, which is the size of `Self`.
        unsafe { values[..Self::LANES].as_mut_ptr().cast::<Self>().write_unaligned(self) }
    }

    #[inline(always)]
    fn as_floats(vectors: &[Self]) -> &[f32] {
        // SAFETY: each vector is `LANES` floats, and is at least as aligned as one.
        unsafe { std::slice::from_raw_parts(vectors.as_ptr().cast(), vectors.len() * Self::LANES) }
    }

    #[inline(always)]
    fn as_floats_mut(vectors: &mut [Self]) -> &mut [f32] {
        // SAFETY: as in `as_floats`, and any floats written make valid vectors.
        unsafe {
            std::slice::from_raw_parts_mut(vectors.as_mut_ptr().cast(), vectors.len() * Self::LANES)
        }
    }
}

/// Defines inlined methods that are each one expression, so that they read as a table.
macro_rules! methods {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name($($parameters)*) -> $result {
            $body
        }
    )*};
}
use methods;

/// Like `methods`, for expressions of intrinsics, which are all safe for the same reason.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsics {
    ($(fn $name:ident($($parameters:tt)*) -> $result:ty = $body:expr;)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name($($parameters)*) -> $result {
            // SAFETY: the CPU has this instruction set (see the module's documentation), and the
            // intrinsics used here touch no memory.
            unsafe { $body }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
use intrinsics;
