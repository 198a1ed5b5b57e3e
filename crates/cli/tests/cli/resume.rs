//! Interruptions lose nothing.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::sandbox::{SMALL, Sandbox, assert_says};

const TABLES: [&str; 4] = ["points.csv", "scaling.csv", "thresholds.csv", "trajectories.csv"];

fn with_threshold() -> String {
    format!("{SMALL}    threshold: {{decoder: map, search_db: [0, 0.02], half_iterations: 3}}\nsamples: 500\n")
        .replace("half_iterations: 8", "half_iterations: 3")
}

/// Starts a run, and returns once it holds its folder.
fn start(sandbox: &Sandbox, line: &str) -> Child {
    let mut child =
        sandbox.command(line).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut first = String::new();
    BufReader::new(child.stderr.take().unwrap()).read_line(&mut first).unwrap();
    assert_says(&first, &["jobs to compute"]);
    child
}

#[test]
fn a_run_stopped_after_every_step_equals_an_unbroken_one() {
    let sandbox = Sandbox::new(&with_threshold());
    sandbox.run("run m.yaml --out whole");
    assert_says(&sandbox.run("run m.yaml --max-time 0"), &["partial"]);
    for file in ["report.md", "figure.svg", "table.tex"] {
        assert_says(&sandbox.read(&format!("results/small/v001/{file}")), &["PARTIAL"]);
    }
    assert_says(&sandbox.run("list"), &["partial"]);
    let mut stops = 0;
    while sandbox.run("run m.yaml --max-time 0").contains("partial") {
        stops += 1;
    }
    // How much a step does depends on the machine, but it never goes past the end of a job.
    assert!(stops >= 4, "{stops}");
    for table in TABLES {
        assert_eq!(
            sandbox.read(&format!("results/small/v001/{table}")),
            sandbox.read(&format!("whole/{table}"))
        );
    }
    assert!(!sandbox.read("results/small/v001/report.md").contains("PARTIAL"));
}

#[cfg(unix)]
#[test]
fn signals_and_a_second_run_do_no_harm() {
    let sandbox =
        Sandbox::new(&SMALL.replace("{frame_errors: 40, max_frames: 20000}", "{frames: 1e12}"));
    for (signal, status) in [("-INT", Some(130)), ("-TERM", Some(143)), ("-KILL", None)] {
        let mut child = start(&sandbox, "run m.yaml --threads 1");
        assert_says(&sandbox.expect(3, "run m.yaml"), &["locked"]);
        assert_says(&sandbox.run("list"), &["running"]);
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill {signal} {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(child.wait().unwrap().code(), status);
        assert_says(
            &sandbox.run("list"),
            &[if status.is_some() { "partial" } else { "interrupted" }],
        );
    }
    // What the three left behind serves an edited manifest, or is passed over.
    sandbox.write("m.yaml", SMALL);
    sandbox.run("run m.yaml");
    sandbox.run("run m.yaml --out whole");
    assert_eq!(sandbox.read("results/small/v002/points.csv"), sandbox.read("whole/points.csv"));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_is_an_error_and_the_run_resumes() {
    let sandbox = Sandbox::new(&with_threshold());
    sandbox.run("run m.yaml --out whole");
    // The first limit stops the checkpoint, and the second the figure.
    for blocks in [4, 40] {
        let line = format!(
            "ulimit -f {blocks}; exec '{}' run m.yaml --out cramped",
            env!("CARGO_BIN_EXE_pppc")
        );
        let output =
            Command::new("sh").args(["-c", &line]).current_dir(sandbox.path("")).output().unwrap();
        assert_eq!(output.status.code(), Some(3), "{output:?}");
        assert_says(&String::from_utf8_lossy(&output.stderr), &["cannot write"]);
        assert!(!sandbox.read("cramped/run.json").contains("complete"));
    }
    assert_says(&sandbox.run("run m.yaml --out cramped"), &["0 of 6 jobs"]);
    for table in TABLES {
        assert_eq!(
            sandbox.read(&format!("cramped/{table}")),
            sandbox.read(&format!("whole/{table}"))
        );
    }
}

#[test]
fn a_slow_frame_does_not_hold_up_a_stop() {
    let sandbox = Sandbox::of_case("ctrl-c-ignored");
    sandbox.edit("slow.yaml", "list_size: 64", "list_size: 256, implementation: f64");
    // No frame can be decoded, so each takes a thousand half iterations of seconds each.
    sandbox.edit("slow.yaml", "ebn0_db: [1.5]", "ebn0_db: [-1], half_iterations: 1000");
    assert_says(&sandbox.run("run slow.yaml --threads 1 --max-time 1 --out o"), &["partial"]);
    assert_says(&sandbox.read("o/results.json"), &["\"frames\":0"]);
}

#[test]
fn a_damaged_checkpoint_is_named() {
    let sandbox = Sandbox::new(SMALL);
    sandbox.run("run m.yaml --out here --max-time 0");
    sandbox.write("here/results.json", "{\"name\"");
    sandbox.refuse("run m.yaml --out here", &["results.json", "damaged", "--fresh"]);
}
