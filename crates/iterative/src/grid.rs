//! A matrix of bits, packed so that one XOR works on 64 codewords at once.

/// `lines` lines of `width` bits. Strip `s` holds bits 64·s to 64·s + 63 of every line, so the
/// words that run across the lines are handled a strip at a time.
#[derive(Debug, Clone)]
pub(crate) struct Grid {
    lines: usize,
    pub(crate) width: usize,
    words: Vec<u64>,
}

impl Grid {
    pub(crate) fn new(lines: usize, width: usize) -> Self {
        Self { lines, width, words: vec![0; lines * width.div_ceil(64)] }
    }

    pub(crate) fn set(&mut self, line: usize, index: usize) {
        self.words[index / 64 * self.lines + line] |= 1 << (index % 64);
    }

    #[inline(always)]
    pub(crate) fn word(&self, line: usize, strip: usize) -> u64 {
        self.words[strip * self.lines + line]
    }

    /// Adds bits, one to a byte, to a line.
    pub(crate) fn xor_into_line(&mut self, line: usize, bits: &[u8]) {
        for (strip, bits) in bits.chunks(64).enumerate() {
            self.words[strip * self.lines + line] ^= pack(bits);
        }
    }

    /// Writes `convert(bit)` for all bits, line after line.
    #[inline(always)]
    pub(crate) fn unpack_as<T: Clone + Default>(
        &self,
        values: &mut Vec<T>,
        convert: impl Fn(u32) -> T,
    ) {
        values.resize(self.lines * self.width, T::default());
        for (line, values) in values.chunks_exact_mut(self.width).enumerate() {
            for (half_strip, values) in values.chunks_mut(32).enumerate() {
                let bits = (self.word(line, half_strip / 2) >> (half_strip % 2 * 32)) as u32;
                for (index, value) in values.iter_mut().enumerate() {
                    *value = convert(bits >> index & 1);
                }
            }
        }
    }

    #[inline(always)]
    pub(crate) fn unpack_into(&self, bits: &mut Vec<u8>) {
        bits.resize(self.lines * self.width, 0);
        for (line, bits) in bits.chunks_exact_mut(self.width).enumerate() {
            for (strip, bits) in bits.chunks_mut(64).enumerate() {
                let (bytes, (whole, rest)) =
                    (self.word(line, strip).to_le_bytes(), bits.as_chunks_mut());
                whole
                    .iter_mut()
                    .zip(bytes)
                    .for_each(|(bits, byte)| *bits = SPREAD[usize::from(byte)]);
                if !rest.is_empty() {
                    rest.copy_from_slice(&SPREAD[usize::from(bytes[whole.len()])][..rest.len()]);
                }
            }
        }
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn strips_mut(&mut self) -> std::slice::ChunksExactMut<'_, u64> {
        self.words.chunks_exact_mut(self.lines)
    }

    #[inline(always)]
    pub(crate) fn transpose_into(&self, target: &mut Self) {
        for (strip, words) in self.words.chunks_exact(self.lines).enumerate() {
            for (target_strip, lines) in words.chunks(64).enumerate() {
                let mut block = [0; 64];
                block[..lines.len()].copy_from_slice(lines);
                swap_quadrants::<32>(&mut block);
                swap_quadrants::<16>(&mut block);
                swap_quadrants::<8>(&mut block);
                swap_quadrants::<4>(&mut block);
                swap_quadrants::<2>(&mut block);
                swap_quadrants::<1>(&mut block);
                let count = (self.width - 64 * strip).min(64);
                target.words[target_strip * self.width + 64 * strip..][..count]
                    .copy_from_slice(&block[..count]);
            }
        }
    }
}

/// The bits of each byte, the lowest first.
static SPREAD: [[u8; 8]; 256] = {
    let (mut table, mut at) = ([[0; 8]; 256], 0);
    while at < 8 * 256 {
        table[at / 8][at % 8] = (at / 8) as u8 >> (at % 8) & 1;
        at += 1;
    }
    table
};

/// Up to 64 bits, the first lowest.
#[inline]
pub(crate) fn pack(bits: &[u8]) -> u64 {
    let (bytes, rest) = bits.as_chunks();
    // The product gathers the lowest bit of each byte in its top byte.
    let gather =
        |byte: &[u8; 8]| u64::from_le_bytes(*byte).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    let last = rest.iter().rev().fold(0, |sum, &bit| sum << 1 | u64::from(bit));
    bytes.iter().rev().fold(last, |sum, byte| sum << 8 | gather(byte))
}

/// The positions at which two words of bits differ. It is quick where they are few.
pub(crate) fn differences<'a>(a: &'a [u8], b: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
    a.chunks(64).zip(b.chunks(64)).enumerate().flat_map(|(strip, (a, b))| {
        let mut different = [0; 64];
        different.iter_mut().zip(a.iter().zip(b)).for_each(|(bit, (a, b))| *bit = a ^ b);
        let nonzero = |rest: u64| (rest != 0).then_some(rest);
        std::iter::successors(nonzero(pack(&different)), move |rest| nonzero(rest & (rest - 1)))
            .map(move |rest| 64 * strip + rest.trailing_zeros() as usize)
    })
}

/// Writes the sign of each LLR as a bit.
#[inline(always)]
pub(crate) fn write_signs(llrs: &[f32], bits: &mut [u8]) {
    bits.iter_mut().zip(llrs).for_each(|(bit, llr)| *bit = (llr.to_bits() >> 31) as u8);
}

/// Swaps the off-diagonal quadrants of every square of side 2·`SIDE`.
#[inline(always)]
fn swap_quadrants<const SIDE: usize>(block: &mut [u64; 64]) {
    let low_halves = u64::MAX / ((1 << SIDE) + 1);
    for square in block.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = square.split_at_mut(SIDE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let difference = (*upper >> SIDE ^ *lower) & low_halves;
            *upper ^= difference << SIDE;
            *lower ^= difference;
        }
    }
}
