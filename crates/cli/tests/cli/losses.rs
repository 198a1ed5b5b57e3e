//! No command replaces a user's file, keeps stale counts or trusts a damaged folder.

use crate::sandbox::{Sandbox, assert_says};

#[test]
fn a_comparison_replaces_only_an_earlier_one() {
    let sandbox = Sandbox::of_case("compare-out-overwrites");
    sandbox.write("paper/figure.tex", "mine");
    sandbox.refuse("compare a.csv a.csv --out paper", &["figure.tex", "overwritten"]);
    assert_eq!(sandbox.snapshot("paper").len(), 1);

    sandbox.write("again/figure.tex.tmp", "mine");
    (0..2).for_each(|_| _ = sandbox.run("compare a.csv a.csv --out again"));
    assert_eq!(sandbox.read("again/figure.tex.tmp"), "mine");
    sandbox.write("again/figure.tex", "mine");
    sandbox.refuse("compare a.csv a.csv --out again", &["figure.tex"]);
}

#[test]
fn a_second_merge_sets_the_first_aside() {
    let sandbox = Sandbox::of_case("merge-stale");
    for shard in ["1/2 --out a1", "2/2 --out a2", "1/3 --out b1", "2/3 --out b2", "3/3 --out b3"] {
        sandbox.run(&format!("run m.yaml --shard {shard}"));
    }
    for shards in ["a1 a2", "b1 b2 b3", "b1 b2 b3"] {
        sandbox.run(&format!("merge {shards} --out m"));
    }
    let errors = |folder: &str| sandbox.column(&format!("{folder}/points.csv"), "frame_errors");
    assert_eq!([errors("m"), errors("m/previous/v001")], [[42.0], [40.0]]);
    assert!(!sandbox.path("m/previous/v002").exists());
}

#[test]
fn a_damaged_folder_is_redrawn_or_recomputed() {
    let sandbox = Sandbox::of_case("damaged-folder");
    let file = |version: usize, name: &str| format!("results/mine/v00{version}/{name}");
    sandbox.run("run m.yaml");
    let (whole, points) =
        (sandbox.snapshot("results/mine/v001"), sandbox.read(&file(1, "points.csv")));
    std::fs::remove_file(sandbox.path(&file(1, "figure.png"))).unwrap();
    sandbox.write(&file(1, "points.csv"), &points[..100]);
    assert_says(&sandbox.run("run m.yaml"), &["Redrew points.csv, figure.png"]);
    assert!(sandbox.snapshot("results/mine/v001") == whole);
    sandbox.write(&file(1, "figure.tex"), "my own");
    sandbox.run("run m.yaml");
    assert_eq!(sandbox.read(&file(1, "figure.tex")), "my own");

    sandbox.write(&file(1, "results.json"), "{");
    assert_says(&sandbox.run("run m.yaml"), &["damaged", "v002: 5 of 5 jobs"]);
    std::fs::remove_file(sandbox.path(&file(2, "manifest.yaml"))).unwrap();
    assert_says(&sandbox.run("run m.yaml"), &["manifest.yaml", "v003: 0 of 5 jobs"]);
    std::fs::remove_dir_all(sandbox.path("results/mine/v002")).unwrap();
    sandbox.edit(&file(3, "results.json"), "\"frame_errors\":20,\"bit", "\"frame_errors\":2,\"bit");
    sandbox.refuse("report mine/v003", &["impossible", "--fresh"]);
    sandbox.edit("m.yaml", "Small test", "Other");
    assert_says(&sandbox.run("run m.yaml"), &["impossible", "v004: 5 of 5 jobs"]);
    assert_eq!(sandbox.read(&file(4, "points.csv")), points);
}

#[test]
fn shards_merge_whatever_the_last_digit_of_their_gmi() {
    let sandbox = Sandbox::new(crate::sandbox::SMALL);
    (1..=2).for_each(|number| {
        _ = sandbox.run(&format!("run m.yaml --shard {number}/2 --out s{number}"))
    });
    let stored = sandbox.read("s2/results.json");
    let (start, rest) = stored.split_once("\"gmi\":").unwrap();
    let (gmi, rest) = rest.split_once(',').unwrap();
    sandbox.write(
        "s2/results.json",
        format!("{start}\"gmi\":{},{rest}", gmi.parse::<f64>().unwrap().next_up()),
    );
    sandbox.run("merge s1 s2 --out m");
}

#[test]
fn a_folder_without_results_is_not_the_latest_version() {
    let sandbox = Sandbox::new(crate::sandbox::SMALL);
    sandbox.run("run m.yaml");
    // A run that was killed as it began.
    let info = sandbox.read("results/small/v001/run.json");
    sandbox.write("results/small/v002/run.json", info.replace("complete", "running"));
    assert_says(&sandbox.run("report small"), &["v001/report.md"]);

    sandbox
        .write("results/small/v003/results.json", sandbox.read("results/small/v001/results.json"));
    assert_says(&sandbox.run("report small"), &["v001/report.md", "v003 is passed over"]);
    sandbox.run("run m.yaml");
    assert!(sandbox.path("results/small/v003/results.json").exists());
}
