//! `sc`, `scl`, `so-scl` and `escl`.

use std::sync::Arc;

use pppc_codes::{Code, PolarCode};
use pppc_decoders::{
    self as decoders, DecoderError, ExtrinsicRule, ExtrinsicScl, ListDecoder, ListSettings,
};
use pppc_formats::internal::GivenCode;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Built;
use super::implementation::{Implementation, chosen};
use crate::registry::{Decoder, DecoderSettings};

pub(super) fn decoder<Keys: DecoderSettings>(keys: Keys) -> Decoder {
    let mut decoder = Decoder::of_component(keys);
    decoder.caution = Some(Arc::new(|_, code| {
        let given = code?;
        suits_lists_badly(&given.code)?.then(|| cause_of_bad_order(given).into())
    }));
    decoder
}

/// Whether successive cancellation fails far more often on a code that was given by a matrix than
/// on the code of the heaviest rows, which is the least favourable one that lists are meant for.
fn suits_lists_badly(code: &Code) -> Option<bool> {
    if !code.is_given_by_matrix() {
        return None;
    }
    let given = code.polar_form()?.polar();
    let heaviest = PolarCode::from_row_weights(code.length(), code.dimension()).ok()?;
    let ebn0_db = (0..12).map(f64::from).find(|&db| heaviest.sc_error_estimate(db) < 0.02)?;
    Some(given.sc_error_estimate(ebn0_db) > 8.0 * heaviest.sc_error_estimate(ebn0_db))
}

fn cause_of_bad_order(given: &GivenCode) -> &'static str {
    if given.has_information_bits() {
        "the information bits suit list decoding badly, so the decoder may fail far more often \
         than with the heaviest rows; are frozen and information bits swapped?"
    } else {
        "the order of the matrix's columns suits list decoding badly, so the decoder may fail far \
         more often than the code must; `osd`, `map` and `sogrand` do not depend on the order"
    }
}

/// The order of its positions in which a word of an eBCH code is decoded.
#[derive(Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Automorphisms {
    #[default]
    None,
    Cycle,
    Best,
}

/// Successive cancellation: SO-SCL with a list of one.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Sc {
    #[serde(skip_serializing)]
    list_size: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implementation: Option<Implementation>,
}

impl DecoderSettings for Sc {
    fn needs_true_llrs(&self) -> bool {
        true
    }

    fn build(&self, code: &Code) -> Built {
        if self.list_size.is_some_and(|size| size != 1) {
            return Err(DecoderError::Setting {
                name: "list_size",
                cause: "must be 1 for `sc`; use `so-scl` or `scl`".into(),
            });
        }
        let settings = ListSettings::so_scl(1).with_implementation(chosen(self.implementation)?);
        Ok(Box::new(ListDecoder::new(code, &settings)?))
    }
}

/// List decoding: `scl` takes its soft output from the list, `so-scl` adds the codebook probability.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Scl<const CODEBOOK: bool> {
    #[schemars(range(min = 1, max = 256))]
    list_size: usize,
    #[serde(default)]
    automorphisms: Automorphisms,
    /// How many automorphisms to use; all N − 1 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    candidates: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implementation: Option<Implementation>,
}

impl<const CODEBOOK: bool> DecoderSettings for Scl<CODEBOOK> {
    fn needs_true_llrs(&self) -> bool {
        true
    }

    fn build(&self, code: &Code) -> Built {
        let automorphisms = match self.automorphisms {
            Automorphisms::None => decoders::Automorphisms::None,
            Automorphisms::Cycle => decoders::Automorphisms::Cycle,
            Automorphisms::Best => decoders::Automorphisms::Best,
        };
        let settings = if CODEBOOK {
            ListSettings::so_scl(self.list_size)
        } else {
            ListSettings::scl(self.list_size)
        };
        let settings = settings.with_automorphisms(automorphisms, self.candidates);
        let settings = settings.with_implementation(chosen(self.implementation)?);
        Ok(Box::new(ListDecoder::new(code, &settings)?))
    }
}

/// `paper` follows the paper's equations; `erase` sets the input to zero.
#[derive(Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Rule {
    Paper,
    #[default]
    Erase,
}

/// `so-scl` adds the codebook probability to the list; `scl` takes the list alone.
#[derive(Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum SoftOutput {
    #[default]
    SoScl,
    Scl,
}

/// Extrinsic SCL, for density evolution.
#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Escl {
    #[schemars(range(min = 1, max = 256))]
    list_size: usize,
    #[serde(default)]
    rule: Rule,
    #[serde(default)]
    soft_output: SoftOutput,
    #[serde(skip_serializing_if = "Option::is_none")]
    implementation: Option<Implementation>,
}

impl DecoderSettings for Escl {
    fn needs_true_llrs(&self) -> bool {
        true
    }

    fn build(&self, code: &Code) -> Built {
        let rule = match self.rule {
            Rule::Paper => ExtrinsicRule::Paper,
            Rule::Erase => ExtrinsicRule::Erase,
        };
        let settings = match self.soft_output {
            SoftOutput::SoScl => ListSettings::so_scl(self.list_size),
            SoftOutput::Scl => ListSettings::scl(self.list_size),
        };
        let settings = settings.with_implementation(chosen(self.implementation)?);
        Ok(Box::new(ExtrinsicScl::new(code, &settings, rule)?))
    }
}
