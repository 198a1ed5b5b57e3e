//! `pppc tune`.

use crate::sandbox::{Sandbox, assert_says};

const POOR: &str = "{name: m, kind: error-rate, code: {type: ebch, length: 16, t: 1}, half_iterations: 6, stop: {frames: 2000}, ebn0_db: 2,
    curves: [{name: a, decoder: {type: so-scl, list_size: 2}, scaling: 0.15}, {name: hard, decoder: anchor, ebn0_db: 12}]}";

#[test]
fn poor_factors_are_improved_and_the_manifest_runs() {
    let sandbox = Sandbox::new(POOR);
    assert_says(
        &sandbox.run("tune m.yaml --curve a --ebn0-db 2 --max-frames 40000 --out t.yaml"),
        &["round 1", "start: CER", "gain is shown"],
    );
    let errors = ["m", "t"].map(|name| {
        sandbox.run(&format!("run {name}.yaml --out {name}"));
        sandbox.column(&format!("{name}/points.csv"), "frame_errors")[0]
    });
    assert!(errors[1] < 0.8 * errors[0], "{errors:?}");
}

#[test]
fn without_a_gain_the_start_is_kept() {
    let sandbox = Sandbox::new(POOR);
    assert_says(
        &sandbox.run(
            "tune m.yaml --curve hard --ebn0-db 14 --vary conflicts --max-frames 2000 --out t.yaml",
        ),
        &["the start is kept"],
    );
    assert_eq!(sandbox.run("check t.yaml --resolved"), sandbox.run("check m.yaml --resolved"));
    sandbox.refuse("tune m.yaml --curve hard --ebn0-db 4 --out t.yaml", &["--vary"]);
    sandbox
        .refuse("tune m.yaml --curve a --ebn0-db 4 --vary list_sise --out t.yaml", &["list_size"]);
    sandbox.refuse("tune m.yaml --curve a --ebn0-db 4 --out m.yaml", &["exists already"]);
}

#[test]
fn a_budget_of_frames_gives_one_search_on_any_threads() {
    let sandbox = Sandbox::new(POOR);
    for threads in [1, 3] {
        sandbox.run(&format!(
            "tune m.yaml --curve a --ebn0-db 2 --max-frames 10000 --threads {threads} --out {threads}.yaml"
        ));
    }
    assert_eq!(sandbox.read("1.yaml"), sandbox.read("3.yaml"));
    assert!(!sandbox.read("1.yaml").contains("scaling: 0.15"));
    sandbox
        .refuse("tune m.yaml --curve a --ebn0-db 2 --max-frames 0 --out t.yaml", &["max-frames"]);
}

#[cfg(unix)]
#[test]
fn no_search_loses_an_earlier_tuning() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let sandbox = Sandbox::new(POOR);
    let tune = "tune m.yaml --curve a --ebn0-db 2 --out t.yaml";
    sandbox.run(&format!("{tune} --max-frames 10000"));
    let tested = sandbox.read("t.yaml");
    let stop = |flags: &str| {
        let mut command = sandbox.command(&format!("{tune} --max-time 1h{flags}"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
        assert_says(&progress.next().unwrap().unwrap(), &["round 1"]);
        Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(130));
    };
    stop("");
    assert_eq!(sandbox.read("t.yaml"), tested);
    assert_says(&sandbox.read("t.stopped-1.yaml"), &["Stopped early"]);

    assert_says(&sandbox.run(&format!("{tune} --max-frames 300")), &["kept as t.previous-1.yaml"]);
    assert_eq!(sandbox.read("t.previous-1.yaml"), tested);
    stop(" --force");
    assert_says(&sandbox.read("t.yaml"), &["Stopped early"]);
}

#[test]
fn a_file_that_cannot_be_written_is_found_before_the_search() {
    let sandbox = Sandbox::new(POOR);
    let tune = "tune m.yaml --curve a --ebn0-db 2 --max-time 1h";
    let said = sandbox.expect(3, &format!("{tune} --out m.yaml/t.yaml"));
    assert_says(&said, &["cannot write m.yaml/t.yaml"]);
    sandbox.refuse(&format!("{tune} --out . --force"), &["is a folder"]);
    sandbox.refuse(&format!("{tune} --out new/"), &["is a folder"]);
}
