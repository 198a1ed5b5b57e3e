//! LDPC codes in manifests and on the command line.

use crate::sandbox::{Sandbox, assert_says, repository};

#[test]
fn flooding_gives_the_error_rates_of_sionna_in_every_precision() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, structure: {type: ldpc, standard: 5g, length: 256, dimension: 128}, modulation: qpsk, stop: {frames: 3000}, ebn0_db: 1.5,
          curves: [{name: a, decoder: {type: bp, schedule: flooding, iterations: 20}, sweep: {implementation: [f64, simd, fast]}}]}",
    );
    sandbox.run("run m.yaml --out o");
    let theirs = pppc_experiment::Reference::read(
        &repository("experiments/reference/sionna-5g-ldpc.csv"),
        None,
    )
    .unwrap();
    let theirs = theirs
        .rates()
        .find(|rate| {
            rate.curve == "5g-256-128"
                && rate.x == 1.5
                && rate.metric == pppc_experiment::Metric::Cer
        })
        .unwrap()
        .rate;
    let ours = sandbox.column("o/points.csv", "cer");
    assert!(
        ours.iter().all(|cer| (cer / theirs - 1.0).abs() < 0.15)
            && (ours[0] - ours[1]).abs() < 0.002,
        "{ours:?}"
    );
    // The record is checked frame by frame, in other lanes than those of the run.
    assert_says(&sandbox.run("verify o --sample"), &["is the same"]);
    sandbox.run("replay o --curve a-implementation-fast --ebn0-db 1.5 --out r");
    for shard in [1, 2] {
        sandbox.run(&format!("run m.yaml --shard {shard}/2 --out s{shard}"));
    }
    sandbox.run("merge s1 s2 --out merged");
    assert_eq!(
        sandbox.column("merged/points.csv", "bit_errors"),
        sandbox.column("o/points.csv", "bit_errors")
    );
}

fn of_file(key: &str, name: &str, text: &str) -> Sandbox {
    let sandbox = Sandbox::new(&format!(
        "{{name: m, kind: error-rate, structure: {{type: ldpc, {key}: {name}}}, curves: [{{name: a, decoder: bp, ebn0_db: 1}}]}}"
    ));
    sandbox.write(name, text);
    sandbox
}

#[test]
fn three_files_of_one_matrix_read_alike_and_decode_what_they_encode() {
    let files = [
        ("h.qc", "3 1 2\n0 1 0\n"),
        ("h.txt", "100110\n011001\n"),
        ("h.alist", "6 2\n1 3\n1 1 1 1 1 1\n3 3\n1\n2\n2\n1\n1\n2\n1 4 5\n2 3 6\n"),
    ];
    for (name, text) in files {
        let sandbox = of_file("parity_check", name, text);
        assert_says(&sandbox.run("check m.yaml --resolved"), &["0 3 4", "1 2 5"]);
        sandbox.write("in.txt", "1 0 1 0\n");
        let structure = format!("--structure {{type:\tldpc,parity_check:\t{name}}}");
        assert_eq!(sandbox.run(&format!("encode {structure} in.txt")), "1 0 1 0 1 1\n");
        sandbox.write("in.txt", "1 3 -3 3 -3 -3\n");
        assert_eq!(
            sandbox.run(&format!("decode {structure} --decoder bp --output bits in.txt")),
            "1 0 1 0\n"
        );
    }
}

#[test]
fn a_wrong_table_or_size_is_refused_with_place_and_cause() {
    for (key, name, text, says) in [
        ("parity_check", "h.qc", "3 1 2\n0 -2 0\n", ["h.qc: line 2", "from -1 up"]),
        ("parity_check", "h.qc", "3 1 2\n0 -1 0\n", ["h.qc", "column 2, counted from 0, is empty"]),
        ("parity_check", "h.qc", "3 1 999999\n0 1 0\n", ["line 1", "limits"]),
        ("length: 1080, addresses", "t.txt", "0 5 720\n", ["t.txt: line 1", "out of range"]),
        ("length: 1440, addresses", "t.txt", "0 5\n7 7\n", ["t.txt: line 2", "repeated"]),
        ("standard: 5g, length: 20000, dimension", "9000", "", ["5G has no code block", "8448"]),
        (
            "standard: 5g, length: 2000, dimension",
            "100",
            "",
            ["5G has no code block", "repetition"],
        ),
    ] {
        of_file(key, name, text).refuse("check m.yaml", &says);
    }
}
