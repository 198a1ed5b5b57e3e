//! A decoding rule to start from: bounded-distance decoding that never flips a reliable bit.

use pppc_codes::Code;
use pppc_decoders::{Batch, BoundedDistance, ComponentDecoder, DecoderError, Messages};
use pppc_iterative::{DecodingRule, RuleError, Words};

pub struct Cautious {
    bdd: BoundedDistance,
    reliable: f32,
}

impl Cautious {
    pub fn new(code: &Code, reliable: f32) -> Result<Self, DecoderError> {
        Ok(Self { bdd: BoundedDistance::new(code)?, reliable })
    }
}

// By default pppc keeps one value for each bit, whose sign is the bit's decision.
impl DecodingRule for Cautious {
    fn update(&mut self, words: &mut Words<'_>) -> Result<usize, RuleError> {
        let (llrs, known) = (words.surroundings.llrs(), words.surroundings.known());
        let reliable = if 2 * words.visit < words.visits { self.reliable } else { f32::INFINITY };
        let mut corrected = vec![0; words.bits.len()];
        let batch = Batch::new(words.bits, words.length)?;
        self.bdd.decide(&batch, &mut Messages::new(), &mut corrected)?;
        for word in (0..words.count).map(|word| word * words.length..(word + 1) * words.length) {
            let flips = |at: usize| (corrected[at] == 1) != (words.bits[at] < 0.0);
            if !word.clone().any(|at| flips(at) && (known[at] || llrs[at].abs() > reliable)) {
                word.for_each(|at| words.bits[at] = 1.0 - 2.0 * f32::from(corrected[at]));
            }
        }
        Ok(words.count)
    }
}

#[test]
fn it_conforms() -> Result<(), Box<dyn std::error::Error>> {
    let code = Code::from(pppc_codes::EbchCode::new(64, 51)?);
    let faults =
        pppc_iterative::check_conformance(&code, |code| Ok(Box::new(Cautious::new(code, 5.0)?)))?;
    assert!(faults.is_empty(), "{faults:?}");
    Ok(())
}
