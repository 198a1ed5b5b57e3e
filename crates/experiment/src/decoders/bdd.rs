//! `bdd`.

use pppc_codes::Code;
use pppc_decoders::BoundedDistance;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Built;
use crate::DecoderSettings;

/// Bounded-distance decoding of the signs, for a BCH code or any code with up to 24 checks.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Bdd {}

impl DecoderSettings for Bdd {
    fn build(&self, code: &Code) -> Built {
        Ok(Box::new(BoundedDistance::new(code)?))
    }
}
