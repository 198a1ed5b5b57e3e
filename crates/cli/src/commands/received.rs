//! The received words that `pppc decode` reads.

use pppc_experiment::{Error, LlrReader};
use pppc_formats::internal::BitReader;
use pppc_iterative::clear_signs_of_zeros;

use super::files::Input;
use crate::arguments::Received;

/// The LLR of a received 0, for a decoder that needs magnitudes.
const MAGNITUDE: f32 = 4.0;

/// LLRs that are all 0 or 1 get a warning after so many words, or at the end of the input.
const TELLING_WORDS: usize = 256;

pub(super) enum WordReader {
    Llrs(LlrReader<'static>, LikenessToBits),
    Bits(BitReader<'static>),
}

impl WordReader {
    pub(super) fn new(input: Input, received: Received, length: usize) -> Result<Self, Error> {
        Ok(match received {
            Received::Llrs => {
                let reader = LlrReader::new(&input.name, input.reader, length)?;
                Self::Llrs(reader, LikenessToBits::new(input.is_typed))
            }
            Received::Bits => Self::Bits(BitReader::of_words(&input.name, input.reader, length)?),
        })
    }

    /// The LLRs of the next word, unless the input has ended.
    pub(super) fn next_word(&mut self) -> Result<Option<Vec<f32>>, Error> {
        match self {
            Self::Llrs(reader, likeness) => {
                let mut llrs = Vec::new();
                if !reader.read_word(&mut llrs)? {
                    likeness.warn();
                    return Ok(None);
                }
                clear_signs_of_zeros(&mut llrs);
                likeness.add(&llrs);
                Ok(Some(llrs))
            }
            Self::Bits(reader) => {
                let llr = |bit: u8| MAGNITUDE * (1.0 - 2.0 * f32::from(bit));
                Ok(reader.read_message()?.map(|bits| bits.into_iter().map(llr).collect()))
            }
        }
    }
}

/// Whether the LLRs so far look like bits.
pub(super) struct LikenessToBits {
    /// The words that are still needed to tell.
    missing_words: usize,
    has_one: bool,
    has_other_value: bool,
}

impl LikenessToBits {
    fn new(is_typed: bool) -> Self {
        let missing_words = if is_typed { 1 } else { TELLING_WORDS };
        Self { missing_words, has_one: false, has_other_value: false }
    }

    fn add(&mut self, llrs: &[f32]) {
        self.has_one |= llrs.contains(&1.0);
        self.has_other_value |= llrs.iter().any(|&llr| llr != 0.0 && llr != 1.0);
        self.missing_words = self.missing_words.saturating_sub(1);
        if self.missing_words == 0 {
            self.warn();
        }
    }

    fn warn(&self) {
        if self.has_one && !self.has_other_value {
            log::warn!(
                "the input holds only 0 and 1, like bits, but is read as LLRs; `--input bits` reads bits"
            );
        }
    }
}

/// What `--output errors` prints for a word.
pub(super) fn corrected_errors(llrs: &[f32], bits: &[u8], is_codeword: bool) -> String {
    let flips = llrs.iter().zip(bits).filter(|&(llr, &bit)| llr.is_sign_negative() != (bit == 1));
    if is_codeword { flips.count().to_string() } else { "-1".into() }
}
