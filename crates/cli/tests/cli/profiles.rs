//! Profiles lower the effort, and say what else they change.

use crate::sandbox::{SMALL, Sandbox, assert_is_quiet, assert_says};
use crate::shipped::shipped_manifests;

const LISTED: &str = "\
name: m
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
stop: {frames: 400}
training: {frames: 60, max_frames: 60}
curves:
  - {name: a, decoder: {type: so-scl, list_size: 2}, scaling: gmi, ebn0_db: [0, 1, 3, 4, 5]}
profiles:
  quick: {until: {cer: 0.1}}
";

#[test]
fn no_shipped_quick_profile_changes_a_curve() {
    let sandbox = Sandbox::new("");
    sandbox.run("init");
    let mut checked = 0;
    for path in shipped_manifests(&sandbox) {
        let manifest = sandbox.read(&path);
        if manifest.contains("\npython:") {
            continue;
        }
        let quick = manifest.split("\n  quick:").nth(1).unwrap().split("\n  timing:").next();
        for key in ["decoder:", "scaling:", "curves:"] {
            assert!(!quick.unwrap().contains(key), "{path} restates {key}");
        }
        let said = sandbox.run(&format!("check {path} --profile quick"));
        assert!(!said.contains("the profile"), "{said}");
        checked += 1;
    }
    assert!(checked >= 20);
}

#[test]
fn an_edit_takes_effect_under_the_quick_profile() {
    let sandbox = Sandbox::new("");
    sandbox.run("init");
    let path = "experiments/cer-64.yaml";
    sandbox.edit(path, "type: so-scl, list_size: 8}", "type: so-scl, list_size: 2}");
    sandbox.edit(
        path,
        "profiles:",
        "  - {name: mine, decoder: map, scaling: 0.6, ebn0_db: 2}\nprofiles:",
    );
    let resolved = sandbox.run(&format!("check {path} --profile quick --resolved"));
    assert_says(&resolved, &["so-scl, list_size: 2", "name: mine", "scaling: gmi"]);
    assert_eq!(resolved.matches("implementation: fast").count(), 5);
}

#[test]
fn a_run_says_what_a_profile_replaces_and_drops() {
    let profile = "profiles:
  small:
    half_iterations: 8
    stop: {frames: 20}
    curves: [{name: trained, scaling: 0.5}]";
    let sandbox = Sandbox::new(&format!("{SMALL}{profile}"));
    assert_is_quiet(&sandbox.run("check m.yaml"));
    sandbox.run("run m.yaml --profile small");
    let said = sandbox.run("run m.yaml --profile small");
    assert_says(
        &said,
        &[
            "line 20",
            "replaces `scaling` of `trained`",
            "drops `fixed`",
            "sets the effort: `stop`",
            "Nothing to do",
        ],
    );
    assert!(!said.contains("half_iterations"));
    sandbox.edit("m.yaml", "\nhalf_iterations: 8", "\nhalf_iterations: 6");
    assert_says(&sandbox.run("check m.yaml --profile small"), &["replaces `half_iterations`"]);
}

#[test]
fn the_setting_implementation_reaches_each_decoder_that_has_it() {
    let manifest = "\
name: m
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
ebn0_db: 2
curves:
  - name: a
    scaling: 0.7
    decoder: {rows: {type: so-scl, list_size: 2 FAST}, columns: {type: scl, list_size: 2, implementation: f64}}
    fallback: [{decoder: {type: map FAST}}, {decoder: sogrand}]
    threshold: {decoder: {type: escl, list_size: 2 FAST}, search_db: [0, 3]}
  - {name: b, decoder: bdd, scaling: hard, inner: {code: {type: rm, length: 8, order: 1}, decoder: {type: sc FAST}}}
  - {name: c, structure: {type: ldpc, standard: 5g, length: 60, dimension: 30}, decoder: {type: bp FAST}}
";
    let resolved = |text: String| Sandbox::new(&text).run("check m.yaml --resolved");
    assert_eq!(
        resolved(manifest.replace(" FAST", "") + "implementation: fast"),
        resolved(manifest.replace(" FAST", ", implementation: fast"))
    );
    let swept = manifest
        .replace(" FAST", "")
        .replace("name: b,", "name: b, sweep: {implementation: [fast, f64]},");
    Sandbox::new(&swept).refuse("check m.yaml", &["unknown key `implementation`"]);
}

#[test]
fn until_ends_a_curve_with_the_counts_of_the_whole_one() {
    let sandbox = Sandbox::new(LISTED);
    assert_says(
        &sandbox.run("run m.yaml --profile quick"),
        &["ended these curves early: a at 3 dB"],
    );
    assert_says(&sandbox.read("results/m/v001/report.md"), &["a at 3 dB"]);
    assert_says(&sandbox.run("run m.yaml --profile quick"), &["Nothing to do"]);
    assert_says(&sandbox.run("verify m --max-time 1h"), &["is the same, recomputed whole"]);
    assert_says(&sandbox.run("run m.yaml"), &["4 of 10 jobs"]);
    let early = sandbox.read("results/m/v001/points.csv");
    assert_eq!(early.lines().count(), 4);
    assert!(sandbox.read("results/m/v002/points.csv").starts_with(&early));

    // Later points that are stored already do not move the end, and neither do interruptions.
    sandbox.edit("m.yaml", "cer: 0.1", "cer: 0.11");
    assert_says(&sandbox.run("run m.yaml --profile quick"), &["0 of 6 jobs"]);
    while sandbox.run("run m.yaml --profile quick --out o --max-time 0").contains("partial") {}
    assert_eq!(sandbox.read("o/points.csv"), early);
    assert_eq!(sandbox.read("results/m/v003/points.csv"), early);

    // Shards cannot agree on an end, so they run all points.
    for number in [1, 2] {
        sandbox.run(&format!("run m.yaml --profile quick --shard {number}/2 --out s{number}"));
    }
    sandbox.run("merge s1 s2 --out merged");
    sandbox.run("verify merged --sample");
    assert_eq!(sandbox.read("merged/points.csv"), sandbox.read("results/m/v002/points.csv"));
}

#[test]
fn until_ends_a_walk_too() {
    let sandbox =
        Sandbox::new(&LISTED.replace("[0, 1, 3, 4, 5]", "{step: 0.5, until: {ber: 1e-9}}"));
    assert_is_quiet(&sandbox.run("run m.yaml --profile quick --out o"));
    let rates = sandbox.column("o/points.csv", "cer");
    assert_eq!(rates.iter().position(|&cer| cer < 0.1), Some(rates.len() - 1));
    sandbox.run("verify o --sample");
    sandbox.edit("m.yaml", "cer: 0.1", "cer: 2");
    sandbox.refuse("check m.yaml", &["line 9", "below 1"]);
}
