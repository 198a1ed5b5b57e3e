//! Ordered-statistics decoding (Fossorier and Lin, 1995) with the soft output of SO-SCL.
//!
//! The terms of this module:
//!
//! - The *pivots* are the least reliable positions whose columns of the parity-check matrix are
//!   independent, one for each check. The other positions are *free*.
//! - A test *pattern* flips a few free positions of the hard decision. The checks then say which
//!   pivots must flip too, which gives a codeword.
//! - The *weight* of a position is w = exp(−|l|), and that of some flips is the product of theirs.

mod kernel;
mod reference;

use pppc_codes::Code;
use pppc_kernels::vector::Kernel;
use pppc_kernels::{DecoderError, check_range};

use self::reference::Reference;
use crate::component::{Batch, ComponentDecoder, Messages, assert_length};
use crate::list::Implementation;

const MAX_CHECKS: usize = 64;
const MAX_ORDER: usize = 2;
const MAX_PAIRS_AMONG: usize = 256;

/// The settings of an [`OsdDecoder`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OsdSettings {
    order: usize,
    pairs_among: usize,
    implementation: Implementation,
}

impl OsdSettings {
    /// How many free positions order 2 flips in pairs, unless
    /// [`with_pairs_among`](Self::with_pairs_among) says otherwise.
    pub const PAIRS_AMONG: usize = 16;

    /// Test patterns of up to `order` flips, which is 0, 1 or 2.
    pub fn new(order: usize) -> Self {
        Self { order, pairs_among: Self::PAIRS_AMONG, implementation: Implementation::Fastest }
    }

    /// At order 2, flips any two of this many least reliable free positions, from 2 to 256. If the
    /// code has fewer, it takes them all.
    pub fn with_pairs_among(self, pairs_among: usize) -> Self {
        Self { pairs_among, ..self }
    }

    /// Chooses the implementation. [`Implementation::Fast`] is the same as
    /// [`Implementation::Simd`] here.
    pub fn with_implementation(self, implementation: Implementation) -> Self {
        Self { implementation, ..self }
    }
}

/// Ordered-statistics decoding with soft output, of any code with at most 64 independent checks.
///
/// On vector registers, an output is exact but for rounding while its a-posteriori LLR lies within
/// ±50. Beyond that, the a-posteriori LLR keeps its sign and stays beyond ±50. It may then be too
/// small where the decoder overturns its input, and too large in a [simulated](Batch::simulated)
/// batch.
///
/// ```
/// use pppc_codes::{Code, EbchCode};
/// use pppc_decoders::{Batch, ComponentDecoder, Messages, OsdDecoder, OsdSettings};
///
/// let code = Code::from(EbchCode::new(8, 4)?);
/// let mut decoder = OsdDecoder::new(&code, &OsdSettings::new(1))?;
///
/// // The all-zero codeword with one weak error.
/// let llrs = [3.0, 2.5, -1.0, 4.0, 2.0, 3.5, 3.0, 2.0];
/// let mut messages = Messages::new();
/// decoder.decode(&Batch::new(&llrs, 8)?, &mut messages);
/// assert!(llrs[2] + messages.values()[2] > 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct OsdDecoder {
    length: usize,
    engine: Box<dyn Engine>,
}

/// The kernel or its twin.
trait Engine: Send {
    /// Writes the extrinsic LLRs of each word.
    fn decode(&mut self, batch: &Batch<'_>, extrinsic: &mut [f32]);

    /// Writes the likeliest codeword of each word's patterns, or the first of several.
    fn decide(&mut self, batch: &Batch<'_>, bits: &mut [u8]);
}

impl OsdDecoder {
    /// A decoder of this code.
    pub fn new(code: &Code, settings: &OsdSettings) -> Result<Self, DecoderError> {
        check_range("order", settings.order, 0, MAX_ORDER)?;
        check_range("pairs_among", settings.pairs_among, 2, MAX_PAIRS_AMONG)?;
        let length = code.length();
        let checks = length - code.dimension();
        if checks > MAX_CHECKS {
            return Err(DecoderError::UnsuitableCode(format!(
                "OSD takes at most {MAX_CHECKS} independent parity checks, and this code has \
                 {checks}; SO-SCL (`so-scl`) has no such limit"
            )));
        }

        let engine = match settings.implementation {
            Implementation::Reference => Box::new(Reference::new(code, settings)),
            Implementation::Fastest => kernel::engine(Kernel::selected()?, code, settings),
            Implementation::Simd(chosen) | Implementation::Fast(chosen) => {
                kernel::engine(chosen, code, settings)
            }
        };
        Ok(Self { length, engine })
    }
}

impl ComponentDecoder for OsdDecoder {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        assert_length(batch, self.length);
        self.engine.decode(batch, messages.start(batch));
    }

    fn decide(
        &mut self,
        batch: &Batch<'_>,
        _: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        assert_length(batch, self.length);
        self.engine.decide(batch, bits);
        Ok(())
    }
}
