//! Bounded-distance decoding of hard decisions, for BCH and extended BCH codes.

use pppc_codes::{BchCorrector, Code};

use crate::component::assert_length;
use crate::padding::Padding;
use crate::{Batch, ComponentDecoder, DecoderError, Kernel, Messages};

/// Marks a position of the parent code that this code does not send.
const UNSENT: u16 = u16::MAX;

/// Corrects up to t errors in the signs of a word, and gives up on any other word.
///
/// Its messages are [signs only](Messages): those of the codeword, or zero if it gives up.
pub struct BoundedDistance {
    kernel: Kernel,
    length: usize,
    correctable: usize,
    /// The bits of each of the t algebraic syndromes.
    field_bits: usize,
    /// For each 32 bits of a syndrome, what every position adds to them.
    columns: Vec<u32>,
    /// This code's position for each of the parent's. The last is the overall parity.
    positions: Vec<u16>,
    is_extended: bool,
    corrector: BchCorrector,
    odd_syndromes: Vec<u16>,
    errors: Vec<u16>,
}

impl BoundedDistance {
    /// The decoder of a BCH or eBCH code, shortened or not.
    pub fn new(code: &Code) -> Result<Self, DecoderError> {
        let padding = Padding::new(code);
        let Some(ebch) = padding.parent.as_ebch() else {
            let cause = "bounded-distance decoding needs a code of `type: bch` or `ebch`";
            return Err(DecoderError::UnsuitableCode(cause.into()));
        };
        let (length, last, correctable) = (code.length(), ebch.length() - 1, ebch.correctable());
        let field_bits = ebch.length().ilog2() as usize;
        let is_extended = padding.sent.contains(&last);
        let mut columns = vec![0; (1 + field_bits * correctable).div_ceil(32) * length];
        let mut positions = vec![UNSENT; ebch.length()];
        for (position, &in_parent) in padding.sent.iter().enumerate() {
            positions[in_parent] = position as u16;
            // Bit 0 is the overall parity, and the syndromes follow it.
            columns[position] = is_extended.into();
            for (index, part) in
                ebch.syndromes_of(in_parent).enumerate().filter(|_| in_parent < last)
            {
                for bit in 0..field_bits {
                    let at = 1 + index * field_bits + bit;
                    columns[at / 32 * length + position] |= u32::from(part >> bit & 1) << (at % 32);
                }
            }
        }
        Ok(Self {
            kernel: Kernel::selected()?,
            length,
            correctable,
            field_bits,
            columns,
            positions,
            is_extended,
            corrector: ebch.corrector(),
            odd_syndromes: vec![0; correctable],
            errors: Vec::new(),
        })
    }

    /// A syndrome is some numbers of 32 bits. For each of them in turn, this holds what an error
    /// at every position adds to it.
    pub fn syndrome_columns(&self) -> &[u32] {
        &self.columns
    }

    /// The at most t positions whose errors give this syndrome, if any do.
    #[inline]
    pub fn locate(&mut self, syndrome: &[u32]) -> Option<&[u16]> {
        for (index, part) in self.odd_syndromes.iter_mut().enumerate() {
            let at = 1 + index * self.field_bits;
            let next = syndrome.get(at / 32 + 1).copied().unwrap_or(0);
            let both = u64::from(syndrome[at / 32]) | u64::from(next) << 32;
            *part = (both >> (at % 32) & ((1 << self.field_bits) - 1)) as u16;
        }
        let inner = self.corrector.locate(&self.odd_syndromes)?;
        self.errors.clear();
        self.errors.extend(inner.iter().map(|&error| self.positions[usize::from(error)]));
        if self.is_extended && (syndrome[0] as usize ^ inner.len()) & 1 == 1 {
            self.errors.extend(self.positions.last());
        }
        (self.errors.len() <= self.correctable && !self.errors.contains(&UNSENT))
            .then_some(&self.errors)
    }

    /// Calls `write` with each word, its outputs and its errors.
    #[inline(always)]
    fn each_word<T>(
        &mut self,
        batch: &Batch<'_>,
        outputs: &mut [T],
        write: impl Fn(&[f32], &mut [T], Option<&[u16]>),
    ) {
        assert_length(batch, self.length);
        let mut syndrome = [0; MAX_SYNDROME];
        let syndrome = &mut syndrome[..self.columns.len() / self.length];
        self.kernel.run(
            #[inline(always)]
            || {
                for (word, outputs) in batch.words().zip(outputs.chunks_exact_mut(self.length)) {
                    for (part, columns) in
                        syndrome.iter_mut().zip(self.columns.chunks_exact(self.length))
                    {
                        *part = 0;
                        for (llr, column) in word.iter().zip(columns) {
                            *part ^= column & (llr.to_bits() as i32 >> 31) as u32;
                        }
                    }
                    write(word, outputs, self.locate(syndrome));
                }
            },
        );
    }
}

/// Enough for the 511 syndromes of 10 bits of the longest repetition code.
const MAX_SYNDROME: usize = 160;

impl ComponentDecoder for BoundedDistance {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        let (values, sign_only) = messages.start_with_signs(batch);
        sign_only.fill(true);
        self.each_word(
            batch,
            values,
            #[inline(always)]
            |word, values, errors| {
                let Some(errors) = errors else { return values.fill(0.0) };
                values
                    .iter_mut()
                    .zip(word)
                    .for_each(|(value, &llr)| *value = 1.0_f32.copysign(llr));
                errors.iter().for_each(|&error| values[usize::from(error)] *= -1.0);
            },
        );
    }

    /// The codeword, or the signs as they are if there is none within t.
    fn decide(
        &mut self,
        batch: &Batch<'_>,
        _: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        self.each_word(
            batch,
            bits,
            #[inline(always)]
            |word, bits, errors| {
                bits.iter_mut()
                    .zip(word)
                    .for_each(|(bit, llr)| *bit = llr.is_sign_negative().into());
                errors.unwrap_or_default().iter().for_each(|&error| bits[usize::from(error)] ^= 1);
            },
        );
        Ok(())
    }

    fn is_bounded_distance(&self) -> bool {
        true
    }
}
