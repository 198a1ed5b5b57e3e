//! BPSK over additive white Gaussian noise.
//!
//! Noise comes from the Box-Muller transform in plain arithmetic, which vectorises and gives the
//! same bits on every CPU. The radius has 40 random bits, so the tails reach 7.5 σ.

use pppc_decoders::Kernel;
use rand::Rng;

use crate::grid::Grid;
use crate::math::ln;

/// Samples made at a time.
pub(super) const BLOCK: usize = 64;

/// The channel at one Eb/N0. Bit 0 is sent as +1, σ² = 1/(2·R·Eb/N0), and l = 2y/σ².
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Channel {
    mean: f32,
    deviation: f32,
}

impl Channel {
    /// The channel for a code of this rate.
    pub fn new(ebn0_db: f64, rate: f64) -> Self {
        let mean = 4.0 * rate * 10.0_f64.powf(ebn0_db / 10.0);
        Self { mean: mean as f32, deviation: (2.0 * mean).sqrt() as f32 }
    }

    /// Zeros sent over this arrive as standard normal values.
    pub(crate) const UNIT_NOISE: Self = Self { mean: 0.0, deviation: 1.0 };

    /// The mean LLR of a transmitted 0. Its variance is twice this.
    pub fn mean_llr(&self) -> f32 {
        self.mean
    }

    /// Fills `llrs` with independent LLRs of transmitted zeros.
    pub fn receive_zeros(&self, kernel: Kernel, random: &mut impl Rng, llrs: &mut [f32]) {
        kernel.run(
            #[inline(always)]
            || {
                llrs.chunks_mut(BLOCK).for_each(
                    #[inline(always)]
                    |block| self.receive(0, random, block),
                )
            },
        );
    }

    /// Gives LLRs of which only the signs were drawn the magnitudes that this channel gives with
    /// such signs.
    pub(crate) fn draw_magnitudes(
        &self,
        kernel: Kernel,
        random: &mut impl Rng,
        sent: &[u8],
        llrs: &mut [f32],
    ) {
        let mut draws = std::iter::repeat_with(|| {
            let mut block = [0.0; BLOCK];
            self.receive_zeros(kernel, random, &mut block);
            block
        })
        .flatten();
        for (llr, &bit) in llrs.iter_mut().zip(sent) {
            let is_wrong = llr.is_sign_negative() != (bit == 1);
            let draw = draws.find(|draw| draw.is_sign_negative() == is_wrong);
            *llr = draw.unwrap_or_default().copysign(*llr);
        }
    }

    /// The LLRs of a grid, line after line.
    pub(crate) fn receive_grid(
        &self,
        kernel: Kernel,
        sent: &Grid,
        random: &mut impl Rng,
        llrs: &mut [f32],
    ) {
        kernel.run(
            #[inline(always)]
            || {
                for (line, llrs) in llrs.chunks_exact_mut(sent.width).enumerate() {
                    self.receive_line(sent, line, random, llrs);
                }
            },
        );
    }

    /// The LLRs of one line of a grid.
    #[inline(always)]
    pub(crate) fn receive_line(
        &self,
        sent: &Grid,
        line: usize,
        random: &mut impl Rng,
        llrs: &mut [f32],
    ) {
        for (strip, block) in llrs.chunks_mut(BLOCK).enumerate() {
            self.receive(sent.word(line, strip), random, block);
        }
    }

    /// The LLRs of up to [`BLOCK`] bits, packed from the lowest up.
    #[inline(always)]
    fn receive(&self, bits: u64, random: &mut impl Rng, llrs: &mut [f32]) {
        // With 64-bit values in it, the second loop would use only half of each register.
        let (mut highs, mut lows) = ([0; BLOCK / 2], [0; BLOCK / 2]);
        for (high, low) in highs.iter_mut().zip(&mut lows) {
            let draw = random.next_u64();
            (*high, *low) = ((draw >> 32) as u32, draw as u32);
        }
        let mut block = [0.0; BLOCK];
        for index in 0..BLOCK / 2 {
            let (first, second) = normal_pair(highs[index], lows[index]);
            let mean = |bits: u32| f32::from_bits(self.mean.to_bits() ^ (bits >> index << 31));
            block[index] = mean(bits as u32) + self.deviation * first;
            block[index + BLOCK / 2] = mean((bits >> 32) as u32) + self.deviation * second;
        }
        match llrs.first_chunk_mut() {
            Some(whole) => *whole = block,
            None => llrs.copy_from_slice(&block[..llrs.len()]),
        }
    }
}

/// Two independent standard normal values from 64 random bits.
#[inline(always)]
fn normal_pair(high: u32, low: u32) -> (f32, f32) {
    // 40 bits in two signed conversions, since only those have an instruction everywhere.
    let (coarse, fine) = ((high >> 1) as i32 as f32, ((high & 1) << 8 | low >> 24) as i32 as f32);
    let uniform = (coarse + (fine + 0.5) * (1.0 / 512.0)) * (1.0 / 2_147_483_648.0);
    let radius = (-2.0 * ln(uniform)).abs().sqrt();

    // An angle within ±45°, then a random mirror image and sign for the other three quarters.
    let angle = (((low & 0x3f_ffff) as i32 as f32 + 0.5) * (1.0 / 4_194_304.0) - 0.5)
        * std::f32::consts::FRAC_PI_2;
    let square = angle * angle;
    let sine =
        angle * (1.0 + square * (-1.0 / 6.0 + square * (1.0 / 120.0 - square * (1.0 / 5040.0))));
    let cosine = 1.0
        + square
            * (-0.5 + square * (1.0 / 24.0 + square * (-1.0 / 720.0 + square * (1.0 / 40320.0))));
    let radius = f32::from_bits(radius.to_bits() | low >> 23 << 31);
    if low >> 22 & 1 == 0 {
        (radius * cosine, radius * sine)
    } else {
        (radius * sine, radius * cosine)
    }
}

#[cfg(test)]
mod tests {
    use super::normal_pair;

    /// Sampling cannot reach the far tail, so the radius is checked against its formula.
    #[test]
    fn the_radius_is_exact_to_the_end_of_the_tail() {
        for draw in
            (0..40).flat_map(|shift| [0x5_u64 << 37 >> shift, 0xff_ffff_ffff >> shift]).chain([0])
        {
            let (x, y) = normal_pair((draw >> 8) as u32, (draw << 24) as u32 | 0x12_3456);
            let exact = -2.0 * ((draw as f64 + 0.5) / 2.0_f64.powi(40)).ln();
            assert!((f64::from(x * x + y * y) - exact).abs() < 1e-6 * (1.0 + exact), "{draw}");
        }
    }
}
