//! `pppc new-decoder`, and the decoder and the rule that it writes.

use std::process::Command;
use std::sync::{Arc, LazyLock};

use pppc::codes::{Code, EbchCode};
use pppc::decoders::{BoundedDistance, ComponentDecoder, DecoderError};
use pppc::iterative::{Attempt, Bsc, Quantiser, Scaling, Structure, System};
use pppc::{DecoderSettings, Registry};
use pppc_analysis::{Counts, Simulation, StopRule};

use crate::scaffold_decoder::MinSum;
use crate::scaffold_rule::Cautious;
use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::{Sandbox, SharedFolder, repository};

fn with_rust_scaffold() -> Sandbox {
    let sandbox = Sandbox::empty();
    sandbox.run("new-decoder mine --rust");
    sandbox
}

#[test]
fn a_second_scaffold_writes_nothing_over_the_first() {
    let sandbox = with_rust_scaffold();
    sandbox.refuse("new-decoder mine", &["manifest.yaml", "exists already"]);
    assert!(!sandbox.exists("mine/decoder.py"));
}

#[test]
fn a_source_that_is_no_checkout_is_refused() {
    with_rust_scaffold().refuse("new-decoder other --rust --source mine", &["no checkout"]);
}

/// What `cargo test` prints in the scaffold, which builds pppc unoptimised and without the command.
fn cargo_test(sandbox: &Sandbox) -> String {
    sandbox.write("mine/Cargo.lock", std::fs::read(repository("Cargo.lock")).unwrap());
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--target-dir", concat!(env!("CARGO_TARGET_TMPDIR"), "/scaffold")]);
    let output = cargo.current_dir(sandbox.path("mine")).output().unwrap();

    let progress = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{progress}");
    assert_lacks(&progress, &["Compiling polars"]);
    String::from_utf8_lossy(&output.stdout).into_owned()
}

#[test]
fn the_rust_scaffold_passes_its_test_without_building_the_command() {
    assert_says(&cargo_test(&with_rust_scaffold()), &["it_conforms ... ok"]);
}

const VECTOR_DECODERS_TEST: &str = "\
use pppc_codes::{Code, EbchCode};
use pppc_decoders::*;

#[test]
fn every_vector_decoder_runs() {
    let code = Code::from(EbchCode::new(64, 51).unwrap());
    let batch = Batch::new(&[1.0; 64], 64).unwrap();
    let run = |decoder: &mut dyn ComponentDecoder| decoder.decode(&batch, &mut Messages::new());

    for kernel in Kernel::available() {
        for implementation in [Implementation::Simd(kernel), Implementation::Fast(kernel)] {
            for list_size in [1, 2, 4, 8, 16, 32, 64, 256] {
                let settings = ListSettings::so_scl(list_size).with_implementation(implementation);
                run(&mut ListDecoder::new(&code, &settings).unwrap());
            }
            let settings = OsdSettings::new(2).with_implementation(implementation);
            run(&mut OsdDecoder::new(&code, &settings).unwrap());
        }
    }
}
";

#[test]
fn the_vector_decoders_fit_on_the_stack_of_a_test_when_they_are_not_optimised() {
    let sandbox = with_rust_scaffold();
    sandbox.write("mine/tests/vector_decoders.rs", VECTOR_DECODERS_TEST);
    assert_says(&cargo_test(&sandbox), &["every_vector_decoder_runs ... ok"]);
}

#[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
struct ThreePasses {}

impl DecoderSettings for ThreePasses {
    fn build(&self, code: &Code) -> Result<Box<dyn ComponentDecoder>, DecoderError> {
        Ok(Box::new(MinSum::new(code, 3)))
    }
}

const MIN_SUM_AND_MAP: &str = "\
name: e
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
scaling: gmi
ebn0_db: 2
stop: {frames: 400}
training: {frames: 200, max_frames: 400}
samples: 500
curves:
  - {name: a, decoder: min-sum, threshold: {decoder: min-sum, search_db: [0, 6]}}
  - {name: b, decoder: map}
";

static MIN_SUM_RUN: LazyLock<SharedFolder> = LazyLock::new(|| {
    let sandbox = Sandbox::new(MIN_SUM_AND_MAP);
    let registry = Registry::new().with::<ThreePasses>("min-sum");
    sandbox.compute(&registry, "m.yaml", "o", pppc_report::write_report);
    sandbox.share()
});

#[test]
fn the_scaffolds_decoder_is_simulated_and_loses_to_map() {
    let [min_sum, map] = MIN_SUM_RUN.copy().points("o", "cer").try_into().unwrap();
    assert!(min_sum > map, "{min_sum} against {map}");
}

#[test]
fn the_scaffolds_decoder_is_trained_to_a_factor_below_1() {
    let factor = MIN_SUM_RUN.copy().column("o/scaling.csv", "alpha")[0];
    assert!(factor < 1.0, "min-sum overestimates, but its factor is {factor}");
}

#[test]
fn the_scaffolds_decoder_gets_a_threshold() {
    let threshold = MIN_SUM_RUN.copy().column("o/thresholds.csv", "threshold_db")[0];
    assert!((0.0..6.0).contains(&threshold), "{threshold}");
}

/// The counts of 100 frames. On the BSC with a quantiser, a rule and a decoder see the same frames.
fn counts_on_the_bsc(system: System) -> Counts {
    let quantiser = Quantiser::new(8, 0.1).unwrap();
    let system =
        system.with_channel(Arc::new(Bsc::default())).with_quantisers(Some(quantiser), None);
    let attempt = Attempt::new(&system, Scaling::hard(), 20);
    let mut simulation = Simulation::with_fallbacks(attempt, &[], 3.6, 1, StopRule::new(None, 100));

    let mut counts = Counts::default();
    while !simulation.step(&mut counts).unwrap() {}
    counts
}

#[test]
fn the_scaffolds_rule_without_marks_is_plain_hard_decoding() {
    let code = Code::from(EbchCode::new(32, 21).unwrap());
    let structures = [
        ("gldpc", Structure::gldpc(&code).unwrap()),
        ("staircase", Structure::staircase(&code, 4, 2, Some(10)).unwrap()),
    ];
    for (name, structure) in structures {
        let rule = counts_on_the_bsc(System::of_rule(structure.clone(), "cautious", |code, _| {
            Ok(Box::new(Cautious::new(code, 100.0)?))
        }));
        let plain = counts_on_the_bsc(System::of_structure(structure, |code, _| {
            Ok(Box::new(BoundedDistance::new(code)?))
        }));
        assert!(plain.bit_errors > 0, "{name}");
        assert_eq!(rule.bit_errors, plain.bit_errors, "{name}");
        assert_eq!(rule.frame_errors, plain.frame_errors, "{name}");
    }
}
