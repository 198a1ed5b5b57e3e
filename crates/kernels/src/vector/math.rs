//! The functions that log-domain decoding needs, in base 2, each good to about 1e-4.

use super::Floats;

// The Jacobian correction c(x) = log2(1 + 2^−x), for x ≥ 0, is taken as the square of a piecewise
// quadratic in y = 1 + x: a minimax fit between y = 1, 1.5, 2, 3, 4, 6, 8, 12 and 16. These tables
// hold its coefficients.
//
// Bits 22 to 24 of y number the pieces, which puts the first two last. Eight entries fit one
// permute on every instruction set, and the square merges into the sum that follows.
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

/// A table as [`Floats::look_up`] takes it.
const fn twice(entries: [f32; 8]) -> [f32; 16] {
    let [a, b, c, d, e, f, g, h] = entries;
    [a, b, c, d, e, f, g, h, a, b, c, d, e, f, g, h]
}

/// The square root of c(x). The fit reaches zero at the end of the last piece.
#[cfg_attr(optimised, inline(always))]
fn correction_root<V: Floats>(x: V) -> V {
    if const { !V::LOOKS_UP } {
        let y = x.min_int(V::splat(RATIONAL_END)).add(V::splat(RATIONAL_SHIFT));
        return rational_root(y);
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

/// The square root of c(x) without a table, from y = x + [`RATIONAL_SHIFT`]. It squares a minimax
/// fit of the fourth root.
#[cfg_attr(optimised, inline(always))]
fn rational_root<V: Floats>(y: V) -> V {
    let denominator = y.mul_add(y, V::splat(52.848_25));
    let fourth_root = V::splat(74.470_96).div(denominator).sub(V::splat(0.122_186_73));
    fourth_root.mul(fourth_root)
}

/// sum + c(|x|).
#[cfg_attr(optimised, inline(always))]
pub fn add_correction<V: Floats>(sum: V, x: V) -> V {
    let root = correction_root(x.abs());
    root.mul_add(root, sum)
}

/// The metric of the sum of two probabilities: −log2(2^−a + 2^−b) = min(a, b) − c(|a − b|).
#[cfg_attr(optimised, inline(always))]
pub fn merge_metrics<V: Floats>(a: V, b: V) -> V {
    let root = correction_root(a.sub(b).abs());
    root.square_from(a.min(b))
}

/// The check-node rule: ±(min + c(max + min) − c(max − min)), with the exact sign.
#[cfg_attr(optimised, inline(always))]
pub fn check_node<V: Floats>(a: V, b: V) -> V {
    let smaller = a.smaller_magnitude(b);
    let larger = a.larger_magnitude(b);

    let root_at_sum;
    let root_at_difference;
    if const { V::LOOKS_UP } {
        root_at_sum = correction_root(larger.add(smaller));
        root_at_difference = correction_root(larger.sub(smaller));
    } else {
        let shifted = larger.add(V::splat(RATIONAL_SHIFT));
        root_at_sum = rational_root(shifted.add(smaller));
        root_at_difference = rational_root(shifted.sub(smaller));
    }

    let with_sum = root_at_sum.mul_add(root_at_sum, smaller);
    let magnitude = root_at_difference.square_from(with_sum).abs();
    magnitude.or(a.xor(b).sign())
}

/// Adding this rounds a small float to an integer, which the low mantissa bits then hold.
const ROUNDER: f32 = (3 << 22) as f32;
/// What a float adds to its exponent.
const EXPONENT_BIAS: f32 = 127.0;
const MANTISSA_BITS: u32 = 23;
const MANTISSA_MASK: u32 = (1 << MANTISSA_BITS) - 1;

/// 2^−x for x ≥ 0, but never below 2^−40, so that no product is subnormal.
#[cfg_attr(optimised, inline(always))]
pub fn exp2_of_negative<V: Floats>(x: V) -> V {
    let x = x.min(V::splat(40.0));

    // −x is split into an integer, which goes into a float's exponent, and a fraction within ±1/2.
    let biased = V::splat(ROUNDER + EXPONENT_BIAS).sub(x);
    let fraction = V::splat(ROUNDER + EXPONENT_BIAS).sub(biased).sub(x);

    let exp_series = [1.0, 1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0];
    let power_of_fraction = horner(fraction.mul(V::splat(std::f32::consts::LN_2)), &exp_series);
    let power_of_integer = biased.shift_left(MANTISSA_BITS);
    power_of_fraction.mul(power_of_integer)
}

/// A minimax fit of log2(1 + f) / f on [0, 1), in ascending powers.
pub const LOG2_FIT: [f32; 5] =
    [1.441_965_6, -0.709_662_8, 0.417_595_8, -0.196_269_66, 0.046_385_37];

/// log2 x for any positive x that is not subnormal, exact at 1.
#[cfg_attr(optimised, inline(always))]
pub fn log2<V: Floats>(x: V) -> V {
    // x = (1 + fraction)·2^exponent.
    let biased = x.shift_right(MANTISSA_BITS).or(V::splat(ROUNDER));
    let exponent = biased.sub(V::splat(ROUNDER + EXPONENT_BIAS));
    let mantissa = x.and(V::splat_int(MANTISSA_MASK)).or(V::splat(1.0));
    let fraction = mantissa.sub(V::splat(1.0));
    horner(fraction, &LOG2_FIT).mul_add(fraction, exponent)
}

/// The value at x of a polynomial, given its coefficients in ascending powers.
#[cfg_attr(optimised, inline(always))]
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
    use crate::vector::Vector;
    use crate::vector::kernel::{Kernel, WithVector};

    #[derive(Clone, Copy)]
    enum Function {
        Correction,
        Exp2OfNegative,
        Log2OfOnePlus,
    }

    struct Evaluation {
        function: Function,
        x: f32,
    }

    impl WithVector for Evaluation {
        type Output = f32;

        fn call<V: Vector>(self) -> f32 {
            let x = V::splat(self.x);
            let value = match self.function {
                Function::Correction => add_correction(V::splat(0.0), x),
                Function::Exp2OfNegative => exp2_of_negative(x),
                Function::Log2OfOnePlus => log2(x.add(V::splat(1.0))),
            };
            V::as_floats(&[value])[0]
        }
    }

    /// Pairs of x and the function's value, for x from 0 to about 31 on every kernel.
    fn samples(function: Function) -> Vec<(f64, f64)> {
        let mut samples = Vec::new();
        for kernel in Kernel::available() {
            for step in 0..4000 {
                let x = step as f32 / 128.0;
                let value = kernel.dispatch(Evaluation { function, x });
                samples.push((f64::from(x), f64::from(value)));
            }
        }
        samples
    }

    #[test]
    fn the_jacobian_correction_is_accurate_on_every_kernel() {
        for (x, value) in samples(Function::Correction) {
            let error = value - (1.0 + (-x).exp2()).log2();
            assert!(error.abs() * std::f64::consts::LN_2 < 1.4e-4, "c({x}) is off by {error}");
        }
    }

    #[test]
    fn exp2_of_negative_is_accurate_on_every_kernel() {
        for (x, value) in samples(Function::Exp2OfNegative) {
            let error = value * x.exp2() - 1.0;
            assert!(error.abs() < 1e-5, "2^-{x} has a relative error of {error}");
        }
    }

    #[test]
    fn log2_is_accurate_on_every_kernel() {
        for (x, value) in samples(Function::Log2OfOnePlus) {
            let error = value - (1.0 + x).log2();
            assert!(error.abs() < 3e-5, "log2(1 + {x}) is off by {error}");
        }
    }
}
