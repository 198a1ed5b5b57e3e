//! `bp`.

use pppc_formats::internal::Node;
use pppc_iterative::{BeliefPropagation, CheckRule, Precision};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::registry::Decoder;

#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Checks {
    SumProduct,
    MinSum,
}

#[derive(PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Schedule {
    Layered,
    Flooding,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Numbers {
    F64,
    Simd,
    Fast,
}

/// Belief propagation for `structure: ldpc`. It stops at a codeword, and takes no `scaling`.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub(super) struct Bp {
    checks: Checks,
    schedule: Schedule,
    iterations: usize,
    /// What min-sum multiplies a magnitude by.
    factor: f64,
    /// What min-sum then takes off it.
    offset: f64,
    /// `simd` is single precision, `fast` whole numbers of 16 bits, and `f64` plain doubles.
    implementation: Numbers,
}

impl Default for Bp {
    fn default() -> Self {
        Self {
            checks: Checks::SumProduct,
            schedule: Schedule::Layered,
            iterations: 50,
            factor: 0.75,
            offset: 0.0,
            implementation: Numbers::Simd,
        }
    }
}

impl Bp {
    pub(super) fn decoder(self) -> Decoder {
        let mut decoder = BeliefPropagation::default();
        if self.checks == Checks::MinSum {
            decoder.checks =
                CheckRule::MinSum { factor: self.factor as f32, offset: self.offset as f32 };
        } else if (self.factor, self.offset) != (Self::default().factor, Self::default().offset) {
            log::warn!(
                "`factor` and `offset` have no effect on sum-product; they are for `checks: min-sum`"
            );
        }
        (decoder.is_layered, decoder.iterations) =
            (self.schedule == Schedule::Layered, self.iterations);
        decoder.precision = match self.implementation {
            Numbers::F64 => Precision::Reference,
            Numbers::Simd => Precision::Simd,
            Numbers::Fast => Precision::Fast,
        };
        Decoder::BeliefPropagation(decoder)
    }
}

/// Why a `bp` with these keys is not the offset min-sum that it looks like, if it is not.
pub(crate) fn caution(keys: &Node, description: &serde_json::Value) -> Option<String> {
    let has_offset = description["checks"] == "min-sum" && description["offset"] != 0.0;
    let default = Bp::default().factor;
    (has_offset && keys.get("factor").is_none()).then(|| {
        format!(
            "`offset` does not replace the default `factor` of {default}, so a message is max({default}·min − offset, 0); \
             write `factor: 1` for offset min-sum, or `factor: {default}` to keep both"
        )
    })
}
