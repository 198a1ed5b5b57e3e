//! A decoder and a channel from outside, through the library.

use std::ops::ControlFlow;

use pppc::codes::Code;
use pppc::decoders::{Batch, ComponentDecoder, DecoderError, MapDecoder, Messages};
use pppc::iterative::{ChannelModel, Noise, Snr};
use pppc::{DecoderSettings, Registry};
use pppc_experiment::{Destination, Effort, Experiment, Folder, Run, RunOptions, Start, verify};

use crate::sandbox::{SMALL, Sandbox, assert_says};

fn run(sandbox: &Sandbox, registry: &Registry) -> Folder {
    let experiment = Experiment::load(&sandbox.path("m.yaml"), registry, None, None).unwrap();
    let start =
        Run::start(experiment, &Destination::Folder(sandbox.path("o")), &RunOptions::default());
    let Ok(Start::Ready(mut run)) = start else { panic!("the folder is new") };
    run.compute(|_| ControlFlow::Continue(())).unwrap();
    run.finish(pppc_report::write_report).unwrap()
}

#[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct ThreePasses {}

impl DecoderSettings for ThreePasses {
    fn build(&self, code: &Code) -> Result<Box<dyn ComponentDecoder>, DecoderError> {
        Ok(Box::new(crate::MinSum::new(code, 3)))
    }
}

#[test]
fn a_registered_decoder_is_trained_simulated_and_gets_a_threshold() {
    let sandbox = Sandbox::new(
        "name: e\nkind: error-rate\ncode: {type: ebch, length: 16, dimension: 11}\nscaling: gmi\nebn0_db: 2\n\
         stop: {frames: 400}\ntraining: {frames: 200, max_frames: 400}\nsamples: 500\n\
         curves: [{name: a, decoder: min-sum, threshold: {decoder: min-sum, search_db: [0, 6]}}, {name: b, decoder: map}]",
    );
    run(&sandbox, &Registry::new().with::<ThreePasses>("min-sum"));
    let rates = sandbox.column("o/points.csv", "cer");
    assert!(rates[0] > rates[1]);
    assert!(sandbox.column("o/scaling.csv", "alpha")[0] < 1.0, "min-sum overestimates");
    assert!((0.0..6.0).contains(&sandbox.column("o/thresholds.csv", "threshold_db")[0]));
}

/// MAP, with outputs that are so many thousandths too large.
#[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct Skewed<const PER_MILLE: u8> {}

struct SkewedMap(MapDecoder, f32);

impl<const PER_MILLE: u8> DecoderSettings for Skewed<PER_MILLE> {
    fn build(&self, code: &Code) -> Result<Box<dyn ComponentDecoder>, DecoderError> {
        Ok(Box::new(SkewedMap(MapDecoder::new(code)?, 1.0 + f32::from(PER_MILLE) / 1000.0)))
    }
}

impl ComponentDecoder for SkewedMap {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        self.0.decode(batch, messages);
        messages.start(batch).iter_mut().for_each(|message| *message *= self.1);
    }
}

#[test]
fn a_sample_catches_a_decoder_that_was_changed_slightly() {
    let manifest = SMALL
        .replace("{type: so-scl, list_size: 4}", "mine")
        .replace("{type: chase-pyndiah, p: 3}", "mine");
    let sandbox = Sandbox::new(
        &manifest
            .replace("pyndiah", "1")
            .replace("[2.0]", "[0.0]")
            .replace("iterations: 8", "iterations: 40"),
    );
    let path = run(&sandbox, &Registry::new().with::<Skewed<0>>("mine")).path;
    assert!(
        verify(&path, &Registry::new().with::<Skewed<0>>("mine"), Effort::Sample)
            .unwrap()
            .is_same()
    );
    let changed =
        verify(&path, &Registry::new().with::<Skewed<5>>("mine"), Effort::Sample).unwrap();
    assert_says(&changed.to_string(), &["trained: DIFFERS", "fixed: DIFFERS"]);
}

#[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct Erasure {
    probability: f64,
}

impl ChannelModel for Erasure {
    fn transmit(&self, _: Snr, bits: &[u8], noise: &mut Noise<'_>, llrs: &mut [f32]) {
        for (llr, &bit) in llrs.iter_mut().zip(bits) {
            *llr =
                if noise.uniform() < self.probability { 0.0 } else { 30.0 - 60.0 * f32::from(bit) };
        }
    }
}

#[test]
fn a_channel_of_ones_own_is_one_trait() {
    let manifest = "name: e\nkind: component\ncode: {type: rm, length: 4, order: 0}\nchannel: {type: erasure, probability: 0.5}\n\
                    stop: {frames: 20000}\ncurves: [{name: a, decoder: sc, ebn0_db: 0}]";
    let (sandbox, registry) =
        (Sandbox::new(manifest), Registry::new().with_channel::<Erasure>("erasure"));
    let (low, high) =
        run(&sandbox, &registry).results.curves[0].points[0].counts().unwrap().cer_interval();
    // All four bits are erased, and the guess is wrong.
    assert!((low..high).contains(&(1.0 / 32.0)));
    sandbox.write("m.yaml", format!("{manifest}\nbounds: [capacity]"));
    let error = Experiment::load(&sandbox.path("m.yaml"), &registry, None, None).err().unwrap();
    assert_says(&error.to_string(), &["line 7", "information density"]);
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
    for kind in ["component", "error-rate, scaling: hard"] {
        let sandbox = Sandbox::new(&format!(
            "{{name: e, kind: {kind}, code: {{type: ebch, length: 32, t: 1}}, channel: zeros,
              stop: {{frames: 100}}, curves: [{{name: a, decoder: bdd, ebn0_db: 0}}]}}"
        ));
        run(&sandbox, &Registry::new().with_channel::<SignedZeros>("zeros"));
        assert_eq!(sandbox.column("o/points.csv", "frame_errors"), [100.0]);
    }
}
