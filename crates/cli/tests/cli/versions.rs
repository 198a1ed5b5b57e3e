//! Editing a manifest, and what is then computed again.

use crate::sandbox::{SMALL, Sandbox, assert_says};

#[test]
fn an_edit_computes_only_what_changed() {
    let sandbox = Sandbox::new(SMALL);
    assert_says(&sandbox.run("run m.yaml --threads 3"), &["v001: 5 of 5 jobs", "figure.png"]);
    let first = sandbox.snapshot("results/small/v001");
    assert_says(&sandbox.run("run m.yaml"), &["Nothing to do"]);
    assert_says(&sandbox.run("run results/small/v001/manifest.yaml"), &["Nothing to do"]);

    sandbox.edit("m.yaml", "name: fixed", "name: renamed\n    label: New label");
    assert_says(&sandbox.run("run m.yaml"), &["v002: 0 of 5 jobs"]);
    sandbox.edit("m.yaml", "[1.0, 2.5]", "{from: 1.0, to: 2.5, step: 0.75}");
    assert_says(&sandbox.run("run m.yaml"), &["v003: 2 of 7 jobs"]);
    sandbox.edit("m.yaml", "p: 3", "p: 4");
    assert_says(&sandbox.run("run m.yaml"), &["v004: 1 of 7 jobs"]);
    assert_says(&sandbox.run("run m.yaml --seed 2"), &["v005: 7 of 7 jobs"]);
    assert_says(&sandbox.run("run m.yaml --fresh --threads 1"), &["v006: 7 of 7 jobs"]);
    assert_eq!(
        sandbox.read("results/small/v006/points.csv"),
        sandbox.read("results/small/v004/points.csv")
    );

    assert_eq!(sandbox.run("list").matches("complete").count(), 6);
    sandbox.refuse("run m.yaml --out results/small/v001", &["never altered"]);
    std::fs::remove_file(sandbox.path("results/small/v001/figure.png")).unwrap();
    sandbox.run("report small/v001");
    assert!(sandbox.snapshot("results/small/v001") == first);
}

#[test]
fn a_changed_error_target_gives_the_counts_of_a_new_run() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run("run m.yaml");
    for (version, old, new) in [("v002", "40", "90"), ("v003", "90", "10")] {
        sandbox.edit("m.yaml", &format!("frame_errors: {old}"), &format!("frame_errors: {new}"));
        assert_says(&sandbox.run("run m.yaml"), &["3 of 5 jobs"]);
        sandbox.run(&format!("run m.yaml --out new{new}"));
        assert_eq!(
            sandbox.read(&format!("results/small/{version}/points.csv")),
            sandbox.read(&format!("new{new}/points.csv"))
        );
    }
}

#[test]
fn stored_frames_are_not_simulated_again() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run("run m.yaml");
    // Only a run that goes on from the stored counts can carry this mark.
    sandbox.edit(
        "results/small/v001/results.json",
        "\"half_iterations\":",
        "\"half_iterations\":7777",
    );
    sandbox.edit("m.yaml", "frame_errors: 40", "frame_errors: 41");
    sandbox.run("run m.yaml");
    assert_says(&sandbox.read("results/small/v002/results.json"), &["\"half_iterations\":7777"]);
}

#[test]
fn an_explicit_folder_keeps_what_it_held() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run("run m.yaml --out here");
    let first = sandbox.read("here/points.csv");
    sandbox.edit("m.yaml", "[2.0]", "[2.0, 2.2]");
    assert_says(&sandbox.run("run m.yaml --out here"), &["1 of 6 jobs"]);
    assert_eq!(sandbox.read("here/previous/v001/points.csv"), first);

    sandbox.write("notes/report.md", "mine");
    sandbox.refuse("run m.yaml --out notes", &["would be overwritten"]);
    assert_eq!(sandbox.read("notes/report.md"), "mine");
}

#[test]
fn a_kernel_that_rounds_differently_reuses_nothing() {
    let sandbox = Sandbox::new(SMALL);
    let run = |kernel: &str| {
        let output = sandbox.command("run m.yaml").env("PPPC_KERNEL", kernel).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert_says(&run("quantum"), &["PPPC_KERNEL", "portable"]);
    run("portable");
    assert_says(&sandbox.read("results/small/v001/run.json"), &["\"kernel\": \"portable\""]);
    let others: Vec<_> = pppc::decoders::Kernel::available()
        .into_iter()
        .filter(|kernel| kernel.name() != "portable")
        .collect();
    for (index, kernel) in others.iter().enumerate() {
        assert_says(
            &run(kernel.name()),
            &[if index == 0 { "5 of 5 jobs" } else { "Nothing to do" }],
        );
    }
}

#[test]
fn format_1_opens_whole_and_a_newer_format_is_refused() {
    let sandbox = Sandbox::new(SMALL);
    let fixture = crate::sandbox::repository("crates/cli/tests/format-1");
    let stored = |name| std::fs::read_to_string(fixture.join(name)).unwrap();
    ["run.json", "results.json", "manifest.yaml"]
        .into_iter()
        .for_each(|name| sandbox.write(&format!("old/{name}"), stored(name)));
    sandbox.run("report old");
    for table in ["points.csv", "scaling.csv", "thresholds.csv", "trajectories.csv"] {
        // A later release may add columns at the end.
        let (now, then) = (sandbox.read(&format!("old/{table}")), stored(table));
        assert_eq!(now.lines().count(), then.lines().count());
        for (now, then) in now.lines().zip(then.lines()) {
            assert!(format!("{now},").starts_with(&format!("{then},")), "{now}\n{then}");
        }
    }
    sandbox.run("compare old old");
    sandbox.run("run old/manifest.yaml --out again");

    sandbox.edit("old/run.json", "\"format_version\": 1", "\"format_version\": 2");
    let before = sandbox.snapshot("old");
    for line in
        ["report old", "compare old again", "run m.yaml --out old", "merge old --out merged"]
    {
        sandbox.refuse(line, &["format version 2", "newer"]);
    }
    assert!(sandbox.snapshot("old") == before);
}
