//! Passes over whole matrices of LLRs.

use super::{Kernel, Vector, WithVector};

/// The floats in a cache line.
const LINE: usize = 16;

/// The larger of two magnitudes, as bits. Those keep their order, and NaN lies above them all.
#[inline(always)]
pub fn larger_bits(largest: u32, value: &f32) -> u32 {
    value.abs().to_bits().max(largest)
}

/// Writes the transpose of a `rows` × `columns` matrix, given with the distance between its rows.
/// Each value passes through `finish`.
#[inline(always)]
pub fn transpose<V: Vector>(
    (source, source_stride): (&[f32], usize),
    (target, target_stride): (&mut [f32], usize),
    (rows, columns): (usize, usize),
    finish: impl Fn(V) -> V,
) {
    let (whole_rows, whole_columns) = (rows - rows % V::LANES, columns - columns % V::LANES);
    // Rows that lie far apart evict each other from the cache, so each line is used up at once.
    for first in (0..whole_columns).step_by(LINE) {
        for row in (0..whole_rows).step_by(V::LANES) {
            for column in (first..whole_columns.min(first + LINE)).step_by(V::LANES) {
                // With one slice for each side, the loads and stores need no checks of their own.
                let last = V::LANES - 1;
                let source =
                    &source[row * source_stride + column..][..last * source_stride + V::LANES];
                let target =
                    &mut target[column * target_stride + row..][..last * target_stride + V::LANES];
                let mut block = [V::splat(0.0); 16];
                for (offset, vector) in block.iter_mut().enumerate().take(V::LANES) {
                    *vector = V::load(&source[offset * source_stride..]);
                }
                for (offset, &vector) in V::transpose(block).iter().enumerate().take(V::LANES) {
                    finish(vector).store(&mut target[offset * target_stride..]);
                }
            }
        }
    }
    for row in if whole_columns < columns { 0 } else { whole_rows }..rows {
        for column in if row < whole_rows { whole_columns } else { 0 }..columns {
            let value = finish(V::splat(source[row * source_stride + column]));
            target[column * target_stride + row] = V::as_floats(&[value])[0];
        }
    }
}

#[inline(always)]
pub(super) fn transpose_by_shuffles<V: Vector>(block: [V; 16]) -> [V; 16] {
    // Each perfect shuffle moves one bit of the row number into the column number.
    let mut block = perfect_shuffle(perfect_shuffle(block));
    if V::LANES >= 8 {
        block = perfect_shuffle(block);
    }
    if V::LANES >= 16 {
        block = perfect_shuffle(block);
    }
    block
}

#[inline(always)]
fn perfect_shuffle<V: Vector>(block: [V; 16]) -> [V; 16] {
    let mut shuffled = block;
    for pair in 0..V::LANES / 2 {
        (shuffled[2 * pair], shuffled[2 * pair + 1]) =
            block[pair].interleave(block[pair + V::LANES / 2]);
    }
    shuffled
}

/// What the product decoder needs between half iterations. Not part of the API.
#[doc(hidden)]
impl Kernel {
    /// target = factor·sourceᵀ + offset, where the rows of `source` are `columns` long. Returns
    /// the largest magnitude, or NaN if there is one, which spares a pass to look for either.
    pub fn transpose_scaled(
        self,
        source: &[f32],
        columns: usize,
        factor: f32,
        offset: Option<&[f32]>,
        target: &mut [f32],
    ) -> f32 {
        struct Work<'a>(&'a [f32], usize, f32, Option<&'a [f32]>, &'a mut [f32]);
        impl WithVector for Work<'_> {
            type Output = f32;
            fn call<V: Vector>(self) -> f32 {
                let Self(source, columns, factor, offset, target) = self;
                let rows = source.len() / columns;
                V::enable(
                    #[inline(always)]
                    move || {
                        let mut largest = 0;
                        // Each strip is as wide as those of `transpose`, and is still in the cache when the offsets are added.
                        for (number, strip) in target.chunks_mut(LINE * rows).enumerate() {
                            let (first, shape) = (number * LINE, (rows, strip.len() / rows));
                            transpose(
                                (&source[first..], columns),
                                (strip, rows),
                                shape,
                                #[inline(always)]
                                |value: V| value.mul(V::splat(factor)),
                            );
                            let Some(offset) = offset else {
                                largest = strip.iter().fold(largest, larger_bits);
                                continue;
                            };
                            for (sum, offset) in strip.iter_mut().zip(&offset[first * rows..]) {
                                *sum += offset;
                                largest = larger_bits(largest, sum);
                            }
                        }
                        f32::from_bits(largest)
                    },
                )
            }
        }
        self.dispatch(Work(source, columns, factor, offset, target))
    }

    /// Packs the sign of a + b in up to 64 columns from `first` on, one word for each row.
    pub fn pack_signs(
        self,
        (a, b): (&[f32], &[f32]),
        columns: usize,
        first: usize,
        signs: &mut [u64],
    ) {
        struct Work<'a>(&'a [f32], &'a [f32], usize, usize, &'a mut [u64]);
        impl WithVector for Work<'_> {
            type Output = ();
            fn call<V: Vector>(self) {
                let Self(a, b, columns, first, signs) = self;
                let width = (columns - first).min(64);
                V::enable(
                    #[inline(always)]
                    move || {
                        for (row, word) in signs.iter_mut().enumerate() {
                            let start = row * columns + first;
                            let (a, b) = (&a[start..start + width], &b[start..start + width]);
                            let mut packed = 0;
                            for (index, (a, b)) in
                                a.chunks_exact(V::LANES).zip(b.chunks_exact(V::LANES)).enumerate()
                            {
                                let negative = V::load(a).add(V::load(b)).has_bit(0);
                                packed |= u64::from(V::mask_bits(negative)) << (index * V::LANES);
                            }
                            for index in width - width % V::LANES..width {
                                packed |=
                                    u64::from((a[index] + b[index]).is_sign_negative()) << index;
                            }
                            *word = packed;
                        }
                    },
                );
            }
        }
        self.dispatch(Work(a, b, columns, first, signs));
    }
}
