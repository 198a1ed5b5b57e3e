//! The received words that `pppc decode` reads.

use pppc_experiment::{Error, LlrReader};
use pppc_formats::internal::BitReader;
use pppc_iterative::clear_signs_of_zeros;

use super::files::Input;
use crate::arguments::Received;

/// The LLR of a received 0, for a decoder that needs magnitudes.
const MAGNITUDE: f32 = 4.0;

pub(super) enum WordReader {
    Llrs(LlrReader<'static>),
    Bits(BitReader<'static>),
}

impl WordReader {
    pub(super) fn new(input: Input, received: Received, length: usize) -> Result<Self, Error> {
        Ok(match received {
            Received::Llrs => Self::Llrs(LlrReader::new(&input.name, input.reader, length)?),
            Received::Bits => {
                Self::Bits(BitReader::new(&input.name, input.reader, length)?.of_words())
            }
        })
    }

    /// Appends the LLRs of the next word. Returns false at the end of the input.
    pub(super) fn read_word(&mut self, llrs: &mut Vec<f32>) -> Result<bool, Error> {
        match self {
            Self::Llrs(reader) => {
                let start = llrs.len();
                let has_word = reader.read_word(llrs)?;
                clear_signs_of_zeros(&mut llrs[start..]);
                Ok(has_word)
            }
            Self::Bits(reader) => {
                let Some(bits) = reader.read_message()? else { return Ok(false) };
                llrs.extend(bits.iter().map(|&bit| MAGNITUDE * (1.0 - 2.0 * f32::from(bit))));
                Ok(true)
            }
        }
    }
}

pub(super) fn warn_of_bits(llrs: &[f32]) {
    if llrs.iter().all(|&llr| llr == 0.0 || llr == 1.0) && llrs.contains(&1.0) {
        log::warn!(
            "the input holds only 0 and 1, like bits, but is read as LLRs; `--input bits` reads bits"
        );
    }
}

/// What `--output errors` prints for a word.
pub(super) fn corrected_errors(llrs: &[f32], bits: &[u8], is_codeword: bool) -> String {
    let flips = llrs.iter().zip(bits).filter(|&(llr, &bit)| llr.is_sign_negative() != (bit == 1));
    if is_codeword { flips.count().to_string() } else { "-1".into() }
}
