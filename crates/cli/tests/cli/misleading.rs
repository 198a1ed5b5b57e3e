//! Numbers that would mislead, and the warnings that go with them.

use pppc_experiment::{Folder, Metric};

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says};

/// docs/results.md quotes this test.
#[test]
fn the_interval_of_a_staircase_near_its_threshold_covers_the_truth() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, code: {type: ebch, length: 64, t: 2}, decoder: bdd, scaling: hard,
          structure: {type: staircase, window: 4, blocks: 20}, ebn0_db: [4.2, 4.4, 4.6], stop: {frame_errors: 10, max_frames: 20000},
          curves: [{name: truth, stop: {frames: 20000}, seed: 1000}, {name: s, sweep: {seed: {from: 1, to: 100, step: 1}}},
                   {name: alone, ebn0_db: 4.6, sweep: {seed: {from: 101, to: 200, step: 1}}}]}",
    );
    sandbox.run("run m.yaml --out o");
    let results = Folder::open(&sandbox.path("o")).unwrap().results;
    let (truth, others) = results.curves.split_first().unwrap();
    for (curves, exact) in
        others.chunks(100).flat_map(|curves| truth.points.iter().map(move |point| (curves, point)))
    {
        let ber = truth.rate(exact.counts().unwrap(), Metric::Ber);
        let intervals = curves.iter().filter_map(|curve| {
            curve.interval(
                curve.points.iter().find(|point| point.ebn0_db == exact.ebn0_db)?.counts()?,
                Metric::Ber,
            )
        });
        let misses = intervals.filter(|(low, high)| ber < *low || ber > *high).count();
        assert!(misses <= 10, "{misses} of 100 miss at {} dB", exact.ebn0_db);
    }
    assert_says(&sandbox.read("o/report.md"), &["10 (few)", "derail"]);
}

#[test]
fn default_training_of_a_stream_is_stable() {
    let sandbox = Sandbox::of_case("gmi-stream-default");
    sandbox.edit("m.yaml", "{frames: 100}, sweep: {seed: [2, 5, 7]}", "{frames: 2}, seed: 7");
    let said = sandbox.run("run m.yaml --out o");
    assert!(
        said.contains("`trained100`: a trained factor") && !said.contains("`default"),
        "{said}"
    );
    let bers = sandbox.column("o/points.csv", "ber");
    assert!(bers[..3].iter().all(|&ber| ber < 2e-4) && bers[3] > 1e-2, "{bers:?}");
}

#[test]
fn each_word_of_a_graph_is_decoded_ten_times() {
    let sandbox = Sandbox::of_case("graph-batches");
    sandbox.run("run m.yaml --out o");
    assert_eq!(sandbox.column("o/points.csv", "frame_errors"), [0.0; 4]);
    assert_says(&sandbox.read("o/report.md"), &["batches", "| 33 "]);
    sandbox.edit("m.yaml", "half_iterations: 330", "half_iterations: 20");
    assert_says(&sandbox.run("check m.yaml"), &["warning", "this graph has 33", "`iterations`"]);
    sandbox.edit("m.yaml", "k33.txt}", "k33.txt, iterations: 3}");
    sandbox.refuse("check m.yaml", &["half_iterations", "keep one"]);
}

#[test]
fn a_walk_without_wrong_message_bits_has_not_reached_its_ber() {
    assert_says(
        &Sandbox::of_case("walk-false-reached").run("run m.yaml"),
        &["`a` is not shown to reach BER 1e-12"],
    );
}

#[test]
fn a_long_run_raises_no_false_alarm_against_a_short_one() {
    let sandbox = Sandbox::of_case("ber-false-alarm");
    sandbox.run("run long.yaml --out long");
    sandbox.run("run short.yaml --out short");
    sandbox.run("compare long short --metric ber --out c");
    assert!((sandbox.column("c/comparison.csv", "corrected_p")[0] - 8.2e-3).abs() < 1e-4);
}

#[test]
fn a_curve_that_always_fails_is_worse_than_one_that_never_does() {
    let sandbox = Sandbox::of_case("ranking-order");
    sandbox.run("run m.yaml --out o");
    let report = sandbox.read("o/report.md");
    for name in ["a0.3", "a0.5"] {
        assert_says(
            report.lines().find(|line| line.contains("BER at") && line.contains(name)).unwrap(),
            &["| worse"],
        );
    }
}

#[test]
fn reports_and_comparisons_show_the_rate() {
    let sandbox = Sandbox::of_case("rate-hidden");
    sandbox.run("run k26.yaml");
    sandbox.run("run k21.yaml");
    assert_says(&sandbox.read("results/m/v001/report.md"), &["| 1024 ", "| 676 ", "0.6602"]);
    assert_says(&sandbox.expect(1, "compare m/v001 m/v002"), &["rates differ", "0.6602", "0.4307"]);
}

#[test]
fn shards_that_pass_their_error_target_together_merge() {
    let sandbox = Sandbox::of_case("merge-damaged");
    (1..=8).for_each(|part| _ = sandbox.run(&format!("run m.yaml --shard {part}/8 --out {part}")));
    sandbox.run("merge 1 2 3 4 5 6 7 8 --out merged");
    assert_says(&sandbox.run("verify merged --max-time 1h"), &["recomputed whole"]);
    // As the last release wrote it.
    sandbox.edit("merged/results.json", "merged-", "");
    sandbox.edit("merged/results.json", ",\"merged_shards\":8", "");
    sandbox.run("verify merged --max-time 1h");
}

#[test]
fn a_matrix_that_suits_no_list_decoder_says_so() {
    let sandbox = Sandbox::of_case("matrix-column-order");
    sandbox.edit("m.yaml", "20000", "10");
    assert_says(
        &sandbox.run("run m.yaml --out o"),
        &["warning", "suits list decoding badly", "`sogrand`"],
    );
    assert_eq!(sandbox.read("o/report.md").matches("suits list decoding badly").count(), 1);
    Sandbox::of_case("matrix-any-length").refuse("check m.yaml", &["`map`", "`sogrand`"]);
}

#[test]
fn limits_and_omissions_are_told() {
    Sandbox::of_case("shard-walk-slow")
        .refuse("run m.yaml --shard 1/2 --dry-run", &["list the points"]);
    let sandbox = Sandbox::of_case("replay-stream");
    sandbox.run("run m.yaml --out o");
    assert_says(
        &sandbox.run("replay o --curve a --ebn0-db 2 --out r"),
        &["run-in and the tail are missing"],
    );
    sandbox.write("m.yaml", "{name: m, kind: component, code: {type: ebch, length: 16, t: 1}, channel: bsc, bounds: [union],
        curves: [{name: a, decoder: bdd, ebn0_db: 5}]}");
    assert_is_quiet(&sandbox.run("run m.yaml --out u"));
    assert_says(&sandbox.read("u/report.md"), &["4 times"]);
    Sandbox::of_case("window-hard-passes")
        .refuse("check m.yaml", &["hard_passes", "limit of 67108864"]);

    let sandbox = Sandbox::of_case("ber-no-errors");
    sandbox.run("run m.yaml --out o");
    assert_eq!(
        sandbox.column("o/points.csv", "ber_high"),
        sandbox.column("o/points.csv", "cer_high")
    );
}
