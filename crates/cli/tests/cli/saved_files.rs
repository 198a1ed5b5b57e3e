//! Matrices, graphs and tables as other programs save them.

use std::io::Write;
use std::process::Stdio;

use crate::sandbox::{Sandbox, assert_says};

#[test]
fn matrices_of_matlab_and_octave_are_read() {
    for (case, file) in [
        ("mat-objects", "code"),
        ("mat-octave-text", "code"),
        ("mat-v4-sparse", "sparse"),
        ("mat-v4-sparse", "v4"),
    ] {
        let info = Sandbox::of_case(case).run(&format!("code info {file}.yaml"));
        assert_says(&info, &["length:        7", "dimension:     4", "min_distance:  3"]);
    }
    let sandbox = Sandbox::of_case("mat-v4-sparse");
    sandbox.edit("sparse.yaml", "sparse_l", "sparse_double");
    assert_says(
        &sandbox.run("code info sparse.yaml"),
        &["length:        15", "dimension:     7", "min_distance:  5"],
    );
}

#[test]
fn named_matrices_in_one_text_are_never_stacked() {
    let sandbox = Sandbox::of_case("mat-octave-text");
    sandbox.write("both.yaml", "{type: linear, parity_check: h.mat}");
    sandbox.refuse("code info both.yaml", &["several matrices (G, H)"]);
    sandbox.write("h.mat", "G = [1 1 0\n0 1 1]\nH = [1 1 1\n1 1 1]\n");
    sandbox.refuse("code info both.yaml", &["several matrices (G, H)"]);
    assert_says(&sandbox.run("code info code.yaml"), &["dimension:     2"]);
}

#[test]
fn arrays_of_numpy_serve_as_graphs_and_llrs() {
    let sandbox = Sandbox::of_case("binary-files");
    sandbox.write("empty.txt", "");
    sandbox.run("encode --code code.yaml --structure {type:\tgldpc,graph:\tgraph.npy} empty.txt");
    assert!(
        sandbox
            .run(
                "decode --code code.yaml --structure staircase --decoder map --scaling 0.7 llrs.npy"
            )
            .lines()
            .count()
            > 2
    );
    sandbox.refuse("check llrs.npy", &["llrs.npy", "array of numpy"]);
}

#[test]
fn a_graph_may_be_a_matrix() {
    let sandbox = Sandbox::of_case("gldpc-base-matrix");
    sandbox.run("run m.yaml --out matrix");
    sandbox.run("run lists.yaml --out lists");
    assert_eq!(sandbox.read("matrix/points.csv"), sandbox.read("lists/points.csv"));
}

#[cfg(unix)]
#[test]
fn a_pipe_is_read_once() {
    let sandbox = Sandbox::new("");
    let mut child = sandbox
        .command("code info /dev/stdin")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(b"{type: ebch, length: 16, dimension: 11}").unwrap();
    assert_says(
        &String::from_utf8_lossy(&child.wait_with_output().unwrap().stdout),
        &["dimension:     11"],
    );
}

#[test]
fn a_crc_in_hexadecimal_is_matched_with_the_named_ones() {
    let sandbox = Sandbox::of_case("crc-hex-hint");
    sandbox.refuse("code info number.yaml", &["is crc16", "bits: 16"]);
    sandbox.refuse("code info reflected.yaml", &["the reflection of crc16"]);
    sandbox.edit("number.yaml", "0x1021", "0x07");
    sandbox.refuse("code info number.yaml", &["bits: DEGREE"]);
}

#[test]
fn tables_with_rounded_points_a_last_sentence_or_odd_spaces_are_read() {
    let sandbox = Sandbox::of_case("table-rounded-snr");
    sandbox.run("run m.yaml");
    assert_says(
        &sandbox.run("compare m theirs.csv"),
        &["No significant difference at any of 3 points"],
    );

    let read = |sandbox: &Sandbox, name| {
        pppc_experiment::Reference::read(&sandbox.path(name), None).unwrap()
    };
    let log = read(&Sandbox::of_case("table-sionna-log"), "log.txt");
    assert_eq!(
        Vec::from_iter(log.other_rates.iter().map(|point| point.rate)),
        [5.625e-2, 3.75e-3, 3.75e-5, 0.0]
    );
    sandbox.write("t.csv", "curve,ebn0_db,cer\nL 8,1,0.1\nL\u{a0}8,2,0.01\n");
    assert_eq!(read(&sandbox, "t.csv").names(), ["L 8"]);
}

#[test]
fn a_swept_graph_is_written_once() {
    let sandbox = Sandbox::of_case("graph-batches");
    sandbox.write("m.yaml", "{name: m, kind: error-rate, code: {type: ebch, length: 32, t: 1}, decoder: bdd, scaling: hard, ebn0_db: 3,
        stop: {frames: 1}, structure: {type: gldpc, graph: k33.txt}, curves: [{name: a, sweep: {seed: [1, 2, 3, 4]}}]}");
    sandbox.run("run m.yaml --out o");
    assert_eq!(sandbox.read("o/manifest.yaml").matches("as_in").count(), 3);
    sandbox.run("verify o --max-time 1h");
    assert_says(&sandbox.run("run o/manifest.yaml --out o"), &["Nothing to do"]);
}
