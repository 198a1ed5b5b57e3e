//! The functions that log-domain decoding needs, in base 2, each good to about 1e-4.

use super::Floats;

/// The Jacobian correction c(x) = log2(1 + 2^−x), for x ≥ 0, is taken as the square of a piecewise
/// quadratic in y = 1 + x: a minimax fit between y = 1, 1.5, 2, 3, 4, 6, 8, 12 and 16.
///
/// Bits 22 to 24 of y number the pieces, which puts the first two last. Eight entries fit one
/// permute on every instruction set, and the square merges into the sum that follows.
const CONSTANT: [f32; 16] =
    twice([1.2851596, 1.282477, 1.1961145, 0.9527395, 0.6054787, 0.04897359, 1.2646041, 1.2727064]);
const LINEAR: [f32; 16] = twice([
    -0.3019332,
    -0.3008035,
    -0.25977632,
    -0.17738809,
    -0.09123765,
    0.0013887656,
    -0.27880222,
    -0.28968415,
]);
const SQUARE: [f32; 16] = twice([
    0.020888878,
    0.020811364,
    0.015936065,
    0.008947778,
    0.0035934623,
    -0.00027810095,
    0.014208344,
    0.017870435,
]);

const fn twice(entries: [f32; 8]) -> [f32; 16] {
    let [a, b, c, d, e, f, g, h] = entries;
    [a, b, c, d, e, f, g, h, a, b, c, d, e, f, g, h]
}

/// The square root of c(x). The fit reaches zero at the end of the last piece.
#[inline(always)]
fn root<V: Floats>(x: V) -> V {
    if const { !V::LOOKS_UP } {
        return rational_root(x.min_int(V::splat(RATIONAL_END)).add(V::splat(RATIONAL_SHIFT)));
    }
    let y = x.add(V::splat(1.0)).min_int(V::splat(16.0_f32.next_down()));
    let piece = y.shift_right(22);
    V::look_up(&SQUARE, piece)
        .mul_add(y, V::look_up(&LINEAR, piece))
        .mul_add(y, V::look_up(&CONSTANT, piece))
}

const RATIONAL_SHIFT: f32 = 3.676_544;
/// Where the rational fit reaches zero. Beyond that it stays within its error.
const RATIONAL_END: f32 = 19.917;

/// The same without a table, from y = x + [`RATIONAL_SHIFT`]: a minimax fit of the fourth root.
#[inline(always)]
fn rational_root<V: Floats>(y: V) -> V {
    let fourth =
        V::splat(74.470_96).div(y.mul_add(y, V::splat(52.848_25))).sub(V::splat(0.122_186_73));
    fourth.mul(fourth)
}

/// sum + c(|x|).
#[inline(always)]
pub fn add_correction<V: Floats>(sum: V, x: V) -> V {
    let root = root(x.abs());
    root.mul_add(root, sum)
}

/// The metric of two events together, −log2(2^−a + 2^−b).
#[inline(always)]
pub fn merge_metrics<V: Floats>(a: V, b: V) -> V {
    root(a.sub(b).abs()).square_from(a.min(b))
}

/// The check-node rule: ±(min + c(max + min) − c(max − min)), with the exact sign.
#[inline(always)]
pub fn check_node<V: Floats>(a: V, b: V) -> V {
    let (smaller, larger) = (a.smaller_magnitude(b), a.larger_magnitude(b));
    let (far, near) = if const { V::LOOKS_UP } {
        (root(larger.add(smaller)), root(larger.sub(smaller)))
    } else {
        let shifted = larger.add(V::splat(RATIONAL_SHIFT));
        (rational_root(shifted.add(smaller)), rational_root(shifted.sub(smaller)))
    };
    near.square_from(far.mul_add(far, smaller)).abs().or(a.xor(b).sign())
}

/// Adding this rounds a small float to an integer, which the low mantissa bits then hold.
const ROUNDER: f32 = (3 << 22) as f32;

/// 2^−x for x ≥ 0, but never below 2^−40, so that no product is subnormal.
#[inline(always)]
pub fn exp2_of_negative<V: Floats>(x: V) -> V {
    let x = x.min(V::splat(40.0));
    let biased = V::splat(ROUNDER + 127.0).sub(x);
    let fraction = V::splat(ROUNDER + 127.0).sub(biased).sub(x);
    let taylor = [1.0, 1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0];
    horner(fraction.mul(V::splat(std::f32::consts::LN_2)), &taylor).mul(biased.shift_left(23))
}

/// A minimax fit of log2(1 + f) / f on [0, 1), in ascending powers.
pub const LOG2_FIT: [f32; 5] =
    [1.441_965_6, -0.709_662_8, 0.417_595_8, -0.196_269_66, 0.046_385_37];

/// log2 x for x ≥ 1, exact at 1.
#[inline(always)]
pub fn log2<V: Floats>(x: V) -> V {
    let exponent = x.shift_right(23).or(V::splat(ROUNDER)).sub(V::splat(ROUNDER + 127.0));
    let fraction = x.and(V::splat_int(0x007f_ffff)).or(V::splat(1.0)).sub(V::splat(1.0));
    horner(fraction, &LOG2_FIT).mul_add(fraction, exponent)
}

#[inline(always)]
fn horner<V: Floats>(x: V, ascending: &[f32]) -> V {
    let mut sum = V::splat(ascending[ascending.len() - 1]);
    for &coefficient in ascending.iter().rev().skip(1) {
        sum = sum.mul_add(x, V::splat(coefficient));
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::{Kernel, Vector, WithVector};

    #[test]
    fn approximations_hold_on_every_kernel() {
        struct Check;
        impl WithVector for Check {
            type Output = ();
            fn call<V: Vector>(self) {
                let first = |vector: V| f64::from(V::as_floats(&[vector])[0]);
                for step in 0..4000 {
                    let (x, vector) = (f64::from(step) / 128.0, V::splat(step as f32 / 128.0));
                    let error =
                        first(add_correction(V::splat(0.0), vector)) - (1.0 + (-x).exp2()).log2();
                    assert!(
                        error.abs() * std::f64::consts::LN_2 < 1.4e-4,
                        "c({x}) is off by {error}"
                    );
                    assert!((first(exp2_of_negative(vector)) * x.exp2() - 1.0).abs() < 1e-5);
                    assert!(
                        (first(log2(vector.add(V::splat(1.0)))) - (1.0 + x).log2()).abs() < 3e-5
                    );
                }
            }
        }
        Kernel::available().into_iter().for_each(|kernel| kernel.dispatch(Check));
    }
}
