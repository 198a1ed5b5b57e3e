//! Memory grows only as a job needs.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use crate::sandbox::{Sandbox, npy};

/// The most memory that a running process has held, in kilobytes.
fn peak(child: &Child) -> usize {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let line = status.lines().find(|line| line.starts_with("VmHWM")).unwrap();
    line.split_whitespace().nth(1).unwrap().parse().unwrap()
}

#[test]
fn a_stream_is_encoded_and_decoded_as_it_arrives() {
    let sandbox = Sandbox::new("{type: ebch, length: 64, dimension: 57}");
    for (command, block, delay) in [
        ("encode", "0".repeat(800), 0),
        ("decode --decoder bdd --scaling hard --output bits", "4 ".repeat(1024), 8),
    ] {
        let mut command =
            sandbox.command(&format!("{command} --structure staircase --code m.yaml"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        let mut peaks = Vec::new();
        for number in 0..=2000 {
            writeln!(input, "{block}").unwrap();
            if number >= delay {
                assert!(!output.next().unwrap().unwrap().contains('1'));
            }
            if number == 100 || number == 2000 {
                peaks.push(peak(&child));
            }
        }
        drop(input);
        assert_eq!(output.count(), delay);
        assert!(child.wait().unwrap().success());
        assert!(peaks[1] < peaks[0] + 1000, "{peaks:?}");
    }
}

#[test]
fn an_array_takes_about_its_own_size() {
    let sandbox = Sandbox::new("{type: ebch, length: 64, dimension: 51}");
    let peak_for = |rows: usize| {
        sandbox.write("llrs.npy", npy("|i1", &format!("({rows}, 64)"), &vec![4; 64 * rows]));
        let mut command =
            sandbox.command("decode --code m.yaml --decoder bdd --output bits llrs.npy");
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        // It cannot end while its output waits in the pipe.
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        output.next().unwrap().unwrap();
        let peak = peak(&child);
        drop(output);
        assert!(child.wait().unwrap().success());
        peak
    };
    let (small, large) = (peak_for(20_000), peak_for(270_000));
    assert!(large < small + 2 * 16_000, "{small} and {large}");
}

#[test]
fn a_packed_array_is_refused_from_its_header() {
    let sandbox = Sandbox::of_case("array-memory");
    // Its values would take 128 MB.
    let script = "ulimit -d 100000; exec \"$0\" code info --structure '{type: ldpc, parity_check: ones.mat}'";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_pppc")]).current_dir(sandbox.path(""));
    let output = shell.output().unwrap();
    assert_eq!(output.status.code(), Some(2), "{output:?}");
    assert!(String::from_utf8_lossy(&output.stderr).contains("2000000 × 64"));
}

#[test]
fn a_run_holds_no_jobs_of_other_experiments() {
    let sandbox = Sandbox::new(
        "{name: other, kind: error-rate, code: {type: ebch, length: 8, dimension: 4}, stop: {frames: 300}, ebn0_db: {from: 0, to: 4.9, step: 0.1},
          curves: [{name: 'c{seed}', decoder: bdd, scaling: hard, sweep: {seed: [1, 2, 3, 4]}}]}",
    );
    sandbox.run("run m.yaml");
    // The keys of a curve that finds its own points are not known in advance.
    sandbox.write(
        "walk.yaml",
        "{name: walk, kind: error-rate, code: {type: ebch, length: 16, dimension: 11}, stop: {frames: 1e12},
          curves: [{name: a, decoder: bdd, scaling: hard, ebn0_db: {step: 0.5, until: {cer: 1e-3}}}]}",
    );
    let peak_at_start = || {
        let mut child =
            sandbox.command("run walk.yaml --threads 1").stderr(Stdio::piped()).spawn().unwrap();
        let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(progress.next().unwrap().unwrap().contains("jobs to compute"));
        let peak = peak(&child);
        child.kill().unwrap();
        child.wait().unwrap();
        peak
    };
    let alone = peak_at_start();
    for number in 2..60 {
        for name in ["run.json", "results.json", "manifest.yaml"] {
            sandbox.write(
                &format!("results/other/v{number:03}/{name}"),
                sandbox.read(&format!("results/other/v001/{name}")),
            );
        }
    }
    let beside_others = peak_at_start();
    assert!(beside_others < alone + 8000, "{alone} and {beside_others}");
}
