//! Decoding rules, the built-in baselines, quantising and the column `decodings`.

use std::sync::Arc;

use pppc::codes::{Code, EbchCode};
use pppc::iterative::{Attempt, DecodingRule, RuleError, Scaling, Structure, System, Words};
use pppc_analysis::{Counts, Simulation, StopRule};

use crate::sandbox::{Sandbox, assert_says};

#[path = "../../templates/rust/rule.rs"]
#[allow(unreachable_pub, missing_docs)]
pub(crate) mod scaffold;

const BASELINES: &str = "{name: m, kind: error-rate, code: {type: ebch, length: 64, t: 2}, scaling: hard, stop: {frames: 300}, ebn0_db: 3.7,
    curves: [{name: ibdd, decoder: bdd}, {name: anchor, decoder: anchor}, {name: genie, decoder: {type: bdd, genie: true}}, {name: drsd, decoder: drsd}]}";

#[test]
fn each_baseline_beats_plain_decoding_on_every_structure_and_any_threads() {
    for keys in [
        "ebn0_db: 3.7",
        "ebn0_db: 3.8, structure: gldpc",
        "ebn0_db: 3.7, structure: {type: staircase, iterations: 4, blocks: 4}",
    ] {
        let sandbox = Sandbox::new(&BASELINES.replace("ebn0_db: 3.7", keys));
        sandbox.run("run m.yaml --out o");
        let [plain, anchor, genie, drsd] = sandbox.column("o/points.csv", "bit_errors")[..] else {
            panic!()
        };
        assert!(
            genie < anchor && anchor < plain / 2.0 && drsd < plain / 2.0,
            "{keys}: {plain} {anchor} {genie} {drsd}"
        );
        sandbox.run("run m.yaml --out one --threads 1");
        assert_eq!(sandbox.read("one/points.csv"), sandbox.read("o/points.csv"));
        assert_says(&sandbox.read("o/report.md"), &["**genie (bound)** is a bound", "decodings"]);
    }
}

#[test]
fn only_a_simulation_can_use_the_genie_and_a_rule_needs_no_scaling() {
    let sandbox = Sandbox::new("{type: ebch, length: 8, dimension: 4}");
    sandbox.write("in.txt", format!("-1{}\n", " 3".repeat(63)));
    sandbox.refuse(
        "decode --code m.yaml --structure product --decoder bdd --set genie=true in.txt",
        &["genie"],
    );
    for rule in ["anchor", "drsd"] {
        assert_eq!(
            sandbox.run(&format!(
                "decode --code m.yaml --structure product --decoder {rule} --output errors in.txt"
            )),
            "1\n"
        );
        sandbox
            .refuse(&format!("decode --code m.yaml --decoder {rule} in.txt"), &["whole structure"]);
    }
}

#[test]
fn decodings_count_the_words_that_were_not_skipped() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, code: {type: ebch, length: 32, t: 1}, decoder: sc, scaling: 0.7, stop: {frames: 20}, ebn0_db: 4.5, curves: [
          {name: product}, {name: all, structure: {type: staircase, window: 4, blocks: 30}},
          {name: settled, structure: {type: staircase, window: 4, blocks: 30}, skip_settled: 8}, {name: clean, decoder: bdd, scaling: hard, ebn0_db: 12.5}]}",
    );
    sandbox.run("run m.yaml --out o");
    let (decodings, half_iterations) = (
        sandbox.column("o/points.csv", "decodings"),
        sandbox.column("o/points.csv", "mean_half_iterations"),
    );
    assert!((decodings[0] - half_iterations[0] / 2.0).abs() < 1e-9 && decodings[1] == 6.0);
    assert!(decodings[2] < 4.0 && decodings[3] < 0.01, "{decodings:?}");
}

#[test]
fn coarse_quantisers_lose_and_fine_ones_do_not() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, code: {type: ebch, length: 32, t: 1}, decoder: {type: so-scl, list_size: 4}, scaling: 0.65, stop: {frames: 1000}, ebn0_db: 2.1, curves: [
          {name: a}, {name: fine, quantise: {channel: {bits: 12, step: 0.02}, messages: {bits: 12, step: 0.02}}},
          {name: channel, quantise: {channel: {bits: 2, step: 3}}}, {name: messages, quantise: {messages: {bits: 2, step: 3}}}]}",
    );
    sandbox.run("run m.yaml --out o");
    let [plain, fine, channel, messages] = sandbox.column("o/points.csv", "frame_errors")[..]
    else {
        panic!()
    };
    assert!(
        (fine - plain).abs() <= 0.2 * plain && channel.min(messages) > 2.0 * plain,
        "{plain} {fine} {channel} {messages}"
    );
}

fn counts(system: &System) -> Result<Counts, pppc::iterative::IterativeError> {
    let (attempt, mut counts) = (Attempt::new(system, Scaling::hard(), 20), Counts::default());
    let mut simulation = Simulation::with_fallbacks(attempt, &[], 3.6, 1, StopRule::new(None, 100));
    while !simulation.step(&mut counts)? {}
    Ok(counts)
}

#[test]
fn the_scaffolds_rule_without_marks_is_plain_hard_decoding() {
    let code = Code::from(EbchCode::new(32, 21).unwrap());
    for structure in
        [Structure::gldpc(&code).unwrap(), Structure::staircase(&code, 4, 2, Some(10)).unwrap()]
    {
        // On the BSC with a quantiser, both see the same frames.
        let alike = |system: System| {
            system
                .with_channel(Arc::new(pppc::iterative::Bsc::default()))
                .with_quantisers(pppc::iterative::Quantiser::new(8, 0.1).ok(), None)
        };
        let rule = System::of_rule(structure.clone(), "cautious", |code, _| {
            Ok(Box::new(scaffold::Cautious::new(code, 100.0)?))
        });
        let plain = System::of_structure(structure, |code, _| {
            Ok(Box::new(pppc::decoders::BoundedDistance::new(code)?))
        });
        let [rule, plain] = [rule, plain].map(|system| counts(&alike(system)).unwrap());
        assert!(
            plain.bit_errors > 0
                && (rule.bit_errors, rule.frame_errors) == (plain.bit_errors, plain.frame_errors),
            "{rule:?} {plain:?}"
        );
    }
}

#[test]
fn a_rule_that_writes_nan_is_named() {
    struct Broken;
    impl DecodingRule for Broken {
        fn update(&mut self, words: &mut Words<'_>) -> Result<usize, RuleError> {
            words.bits[3] = f32::NAN;
            Ok(0)
        }
    }
    let structure = Structure::gldpc(&EbchCode::new(16, 11).unwrap().into()).unwrap();
    let error =
        counts(&System::of_rule(structure, "broken", |_, _| Ok(Box::new(Broken)))).unwrap_err();
    assert_says(&error.to_string(), &["`broken`", "NaN"]);
}
