//! A decoder, a channel and a rule from outside.

use pppc_analysis::{Counts, Simulation, StopRule};
use pppc_codes::{Code, EbchCode};
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, MapDecoder, Messages};
use pppc_experiment::{DecoderSettings, Effort, Registry, verify};
use pppc_iterative::{
    Attempt, ChannelModel, DecodingRule, Noise, RuleError, Scaling, Snr, Structure, System, Words,
};

use crate::support::manifests::SMALL;
use crate::support::messages::assert_says;
use crate::support::sandbox::Sandbox;

/// MAP, with outputs that are `PER_MILLE` thousandths too large.
#[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct Skewed<const PER_MILLE: u8> {}

struct SkewedMap {
    map: MapDecoder,
    factor: f32,
}

impl<const PER_MILLE: u8> DecoderSettings for Skewed<PER_MILLE> {
    fn build(&self, code: &Code) -> Result<Box<dyn ComponentDecoder>, DecoderError> {
        let factor = 1.0 + f32::from(PER_MILLE) / 1000.0;
        Ok(Box::new(SkewedMap { map: MapDecoder::new(code)?, factor }))
    }
}

impl ComponentDecoder for SkewedMap {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        self.map.decode(batch, messages);
        for message in messages.start(batch) {
            *message *= self.factor;
        }
    }
}

#[test]
fn a_sample_catches_a_decoder_that_was_changed_slightly() {
    let manifest = SMALL
        .replace("{type: so-scl, list_size: 4}", "mine")
        .replace("{type: chase-pyndiah, p: 3}", "mine")
        .replace("pyndiah", "1")
        .replace("[2.0]", "[0.0]")
        .replace("iterations: 8", "iterations: 40");
    let sandbox = Sandbox::new(&manifest);
    let original = Registry::new().with::<Skewed<0>>("mine");
    let changed = Registry::new().with::<Skewed<5>>("mine");
    let folder = sandbox.run(&original, "m.yaml").path;

    assert!(verify(&folder, &original, Effort::Sample).unwrap().is_same());
    let verification = verify(&folder, &changed, Effort::Sample).unwrap();
    assert_says(&verification.to_string(), &["trained: DIFFERS", "fixed: DIFFERS"]);
}

#[test]
fn a_decoder_from_outside_keeps_its_name_when_a_built_in_one_takes_it() {
    let counts_under = |name: &str| {
        let sandbox = Sandbox::new(&SMALL.replace("{type: so-scl, list_size: 4}", name));
        let results = sandbox.run(&Registry::new().with::<Skewed<0>>(name), "m.yaml").results;
        results.points().map(|(_, point)| *point.counts().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(counts_under("osd"), counts_under("mine"));
}

/// Erases every bit, by multiplying its ±1 by zero.
#[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct SignedZeros {}

impl ChannelModel for SignedZeros {
    fn transmit(&self, _: Snr, bits: &[u8], _: &mut Noise<'_>, llrs: &mut [f32]) {
        for (llr, &bit) in llrs.iter_mut().zip(bits) {
            *llr = 0.0 * (1.0 - 2.0 * f32::from(bit));
        }
    }
}

#[test]
fn an_erased_bit_does_not_travel_in_the_sign_of_its_zero() {
    let registry = Registry::new().with_channel::<SignedZeros>("zeros");
    for kind in ["component", "error-rate, scaling: hard"] {
        let sandbox = Sandbox::new(&format!(
            "{{name: e, kind: {kind}, code: {{type: ebch, length: 32, t: 1}}, channel: zeros,
              stop: {{frames: 100}}, curves: [{{name: a, decoder: bdd, ebn0_db: 0}}]}}"
        ));
        let results = sandbox.run(&registry, "m.yaml").results;
        assert_eq!(results.curves[0].points[0].counts().unwrap().frame_errors, 100, "{kind}");
    }
}

struct WritesNan;

impl DecodingRule for WritesNan {
    fn update(&mut self, words: &mut Words<'_>) -> Result<usize, RuleError> {
        words.bits[3] = f32::NAN;
        Ok(0)
    }
}

#[test]
fn a_rule_that_writes_nan_is_named() {
    let structure = Structure::gldpc(&EbchCode::new(16, 11).unwrap().into()).unwrap();
    let system = System::of_rule(structure, "broken", |_, _| Ok(Box::new(WritesNan)));
    let attempt = Attempt::new(&system, Scaling::hard(), 20);
    let mut simulation = Simulation::with_fallbacks(attempt, &[], 3.6, 1, StopRule::new(None, 100));

    let error = simulation.step(&mut Counts::default()).unwrap_err();
    assert_says(&error.to_string(), &["`broken`", "NaN"]);
}
