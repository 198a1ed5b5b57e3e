//! Staircase, OFEC and GLDPC codes, and hard decisions, from manifests and flags.

use crate::sandbox::{Sandbox, assert_says};

const ALL: &str = "\
name: m
kind: error-rate
code: {type: ebch, length: 32, dimension: 26}
decoder: {type: so-scl, list_size: 2}
scaling: gmi
stop: {frames: 6}
training: {frames: 2, max_frames: 2}
curves:
  - {name: stair, structure: {type: staircase, window: 3, blocks: 20}, hard_passes: 1, ebn0_db: 2}
  - {name: ofec, structure: {type: ofec, passes: 1, blocks: 4}, code: {type: ebch, length: 256, t: 2, bit_order: highest-first}, decoder: bdd, ebn0_db: 4}
  - {name: qc, structure: gldpc, half_iterations: 6, modulation: 16qam, interleaver: each-frame, ebn0_db: 4}
  - {name: hard, decoder: bdd, scaling: hard, channel: bsc, ebn0_db: 3}
";

#[test]
fn every_structure_shards_verifies_and_replays() {
    let sandbox = Sandbox::new(ALL);
    sandbox.run("run m.yaml --out o");
    (1..=2).for_each(|part| {
        _ = sandbox.run(&format!("run o/manifest.yaml --shard {part}/2 --threads 1 --out s{part}"))
    });
    sandbox.run("merge s1 s2 --out merged");
    assert_eq!(sandbox.read("o/points.csv"), sandbox.read("merged/points.csv"));
    assert_says(&sandbox.run("verify o --max-time 1h"), &["recomputed whole."]);
    sandbox.run("compare o merged");
    for (curve, db) in [("stair", 2), ("ofec", 4), ("qc", 4), ("hard", 3)] {
        let said = sandbox.run(&format!("replay o --curve {curve} --ebn0-db {db} --out r"));
        assert!(said.contains("The end is") && !said.contains("warning"), "{said}");
    }
    // Twenty blocks of 16 × 10 message bits count, and four blocks of 256 bits are in the decoder.
    assert_says(&sandbox.read("o/results.json"), &["\"message_bits\":3200"]);
    assert_says(&sandbox.read("o/report.md"), &["latency in bits", "| 1024 "]);
}

#[test]
fn what_has_no_meaning_is_refused() {
    let sandbox = Sandbox::new("");
    for (keys, cause) in [
        ("polish: true", "only of a product"),
        ("half_iterations: 4", "fixed schedule"),
        ("fallback: [{scaling: 1}]", "as it arrives"),
        ("threshold: {decoder: map, search_db: [0, 4]}", "density evolution"),
        ("bounds: [union]", "lightest codewords"),
        ("code: {type: bch, length: 31, t: 1}", "must be even"),
        ("code: {type: ebch, length: 32, dimension: 16}", "above half"),
        ("code: {type: rm, length: 32, order: 3, encoder: direct}", "systematic"),
        ("hard_passes: 17", "limit of 16"),
    ] {
        sandbox.write("m.yaml", ALL.replace("hard_passes: 1", keys));
        sandbox.refuse("check m.yaml", &["line 9", cause]);
    }
    sandbox.write("m.yaml", ALL.replace("blocks: 20", "blocks: 1e9"));
    sandbox.refuse("check m.yaml", &["line 9", "`blocks`", "limit"]);
}

#[test]
fn a_graph_of_ones_own_is_checked_line_by_line() {
    // The complete graph on five words needs five batches. With even parity, its cycles are the code.
    const GRAPH: &str = "1 2 3 4\n1 5 6 7\n2 5 8 9\n3 6 8 10\n4 7 9 10\n";
    let sandbox = Sandbox::new("");
    sandbox.write("c.yaml", "{type: rm, length: 4, order: 1}");
    sandbox.write("keys.yaml", "{name: m, kind: error-rate, code: c.yaml, structure: {type: gldpc, graph: g.txt}, stop: {frames: 50}, curves: [{name: a, decoder: map, scaling: 1, ebn0_db: 1}]}");
    sandbox.write("g.txt", format!("My graph\na,b,c,d\n\n{}", GRAPH.replace(' ', ",")));
    sandbox.run("run keys.yaml --out o");
    assert_says(&sandbox.read("o/results.json"), &["\"message_bits\":6"]);
    for (from, to, cause) in [
        ("1 5 6 7", "1 5 5 7", "line 2: column 3: lists bit 5 twice"),
        ("2 5 8 9", "2 5 8 21", "line 3: column 4: bit 21 is out of range"),
        (
            "2 5 8 9",
            "2 5 8 12",
            "line 3: column 4: the bits run up to this 12, but bit 11 is missing",
        ),
        ("3 6 8 10", "3 6 8", "line 4: lists 3 bits"),
    ] {
        sandbox.write("g.txt", GRAPH.replace(from, to));
        sandbox.refuse("check keys.yaml", &["g.txt", cause]);
    }
    // A bit may lie in any number of words, but a lone exception looks like a slip.
    sandbox.write("g.txt", GRAPH.replace("4 7 9 10", "4 7 9 1"));
    assert_says(
        &sandbox.run("run keys.yaml --out uneven"),
        &["lies in 3 of the words", "mistyped"],
    );
    sandbox.run("verify o --max-time 1h");
}

#[test]
fn streams_encode_and_decode_a_block_to_a_line() {
    let sandbox = Sandbox::new("");
    sandbox.write("c.yaml", "{type: ebch, length: 32, dimension: 26}");
    for (flags, bits) in [("--structure ofec", 3552), ("--structure staircase --code c.yaml", 160)]
    {
        let block = |line: usize| {
            (0..bits)
                .map(|bit| if (bit * bit + line) % 3 == 1 { "1" } else { "0" })
                .collect::<Vec<_>>()
                .join(" ")
                + "\n"
        };
        let message: String = (0..14).map(block).collect();
        sandbox.write("message.txt", &message);
        sandbox.write(
            "llrs.txt",
            sandbox.run(&format!("encode {flags} --llr 4 message.txt")).replacen("-4.0", "1.0", 1),
        );
        assert_eq!(
            sandbox.run(&format!(
                "decode {flags} --decoder chase-pyndiah --scaling 0.5 --output bits llrs.txt"
            )),
            message
        );
    }
}
