//! `osd`.

use pppc_codes::Code;
use pppc_decoders::{OsdDecoder, OsdSettings};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Built;
use super::implementation::{Implementation, chosen};
use crate::registry::{Decoder, DecoderSettings};

/// Ordered-statistics decoding with soft output, of any code with up to 64 independent checks.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Osd {
    /// The most flips in a test pattern.
    #[schemars(range(max = 2))]
    order: usize,
    /// Order 2 flips any two of this many least reliable free positions; 16 by default.
    #[schemars(range(min = 2, max = 256))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pairs_among: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implementation: Option<Implementation>,
}

impl Default for Osd {
    fn default() -> Self {
        Self { order: 1, pairs_among: None, implementation: None }
    }
}

impl DecoderSettings for Osd {
    fn needs_true_llrs(&self) -> bool {
        true
    }

    fn build(&self, code: &Code) -> Built {
        let settings = OsdSettings::new(self.order)
            .with_pairs_among(self.pairs_among.unwrap_or(OsdSettings::PAIRS_AMONG))
            .with_implementation(chosen(self.implementation)?);
        Ok(Box::new(OsdDecoder::new(code, &settings)?))
    }
}

pub(super) fn decoder(keys: Osd) -> Decoder {
    let has_unused_key = keys.order < 2 && keys.pairs_among.is_some();
    let mut decoder = Decoder::of_component(keys);
    if has_unused_key {
        decoder.unused_keys = Some("`pairs_among` has no effect below `order: 2`");
    }
    decoder
}
