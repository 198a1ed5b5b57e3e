//! Polishing and the union term, from manifests.

use crate::sandbox::{Sandbox, assert_says};

const MANIFEST: &str = "\
name: m
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
decoder: {type: so-scl, list_size: 4}
scaling: 1.5
stop: {frames: 8000}
ebn0_db: 3
curves:
  - {name: plain}
  - {name: polished, polish: true, bounds: [union], fallback: [{scaling: 0.7}]}
";

#[test]
fn polishing_is_counted_and_replayed() {
    let sandbox = Sandbox::new(MANIFEST);
    sandbox.run("run m.yaml --out o");
    let [undetected, polished] =
        ["undetected_errors", "polished"].map(|name| sandbox.column("o/points.csv", name));
    assert!(
        undetected[1] < 0.6 * undetected[0]
            && polished[0] == 0.0
            && polished[1] > 0.4 * undetected[0],
        "{undetected:?} {polished:?}"
    );
    assert_says(
        &sandbox.read("o/report.md"),
        &["ML errors", "neither simulated nor a strict bound"],
    );
    assert_says(&sandbox.run("replay o --curve polished --ebn0-db 3 --out r"), &["| polishing"]);
    sandbox.run("verify o --max-time 1h");
    // 140² words of weight 16, at rate 121/256: 19600·Q(5.4935).
    let [cer, ber] = ["cer", "ber"].map(|name| sandbox.column("o/union.csv", name)[0]);
    assert!((cer / 3.863e-4 - 1.0).abs() < 0.01 && (ber / cer - 1.0 / 16.0).abs() < 1e-9, "{cer}");
    sandbox.write("m.yaml", format!("{MANIFEST}modulation: 16qam"));
    sandbox.refuse("check m.yaml", &["line 10", "no formula"]);
}

#[test]
fn the_union_term_of_a_repetition_code_is_its_error_rate() {
    let sandbox = Sandbox::new(
        "name: m\nkind: component\ncode: {type: rm, length: 4, order: 0}\ndecoder: {type: scl, list_size: 2}\nbounds: [union]\n\
         stop: {frames: 200000}\nebn0_db: 2\ncurves: [{name: a}, {name: b, channel: bsc}, {name: c, channel: rayleigh}]",
    );
    sandbox.run("run m.yaml --out o");
    for (term, measured) in
        sandbox.column("o/union.csv", "cer").into_iter().zip(sandbox.column("o/points.csv", "cer"))
    {
        assert!((term / measured - 1.0).abs() < 0.04, "{term} {measured}");
    }
}

#[test]
fn training_can_hold_a_factor_for_each_direction() {
    let keys = "scaling: gmi\ntraining: {frames: 100, max_frames: 100, hold: each-direction}";
    let sandbox = Sandbox::new(&MANIFEST.replace("scaling: 1.5", keys).replace("8000", "10"));
    sandbox.run("run m.yaml --out o");
    let alpha = sandbox.column("o/scaling.csv", "alpha");
    assert!(
        alpha[19] == alpha[17] && alpha[18] == alpha[16] && alpha[18] != alpha[19],
        "{alpha:?}"
    );
    sandbox.run("verify o --max-time 1h");
}
