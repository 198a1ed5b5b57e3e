//! Received bits, and the codes and decoders that go with them.

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says};

#[test]
fn bits_are_read_as_bits_and_never_silently_as_llrs() {
    let sandbox = Sandbox::of_case("bits-as-llrs");
    let decode = |flags: &str| {
        sandbox.run(&format!(
            "decode --structure product --code code.yaml --decoder bdd {flags} received.txt"
        ))
    };
    assert_says(&decode("--scaling hard --output bits"), &["only 0 and 1", "--input bits"]);
    assert_eq!(decode("--input bits").replace(' ', ""), "1001000010111110\n");
    assert_eq!(decode("--input bits --output errors"), "1\n");
}

#[test]
fn the_errors_of_each_word_are_counted() {
    let sandbox = Sandbox::of_case("decode-status");
    assert_eq!(
        sandbox.run("decode --code code.yaml --decoder bdd --output errors llrs.txt"),
        "0\n-1\n2\n-1\n1\n"
    );
}

#[test]
fn a_bch_code_takes_the_polynomial_of_its_field() {
    let sandbox = Sandbox::of_case("bch-polynomial");
    assert_eq!(
        sandbox.run("encode --code code.yaml message.txt").replace(' ', ""),
        "1111010100001111111110101000101\n"
    );
    sandbox.write("word.txt", "0111010100001111111110101000100");
    assert_eq!(
        sandbox.run("decode --code code.yaml --decoder bdd --input bits word.txt").replace(' ', ""),
        sandbox.read("message.txt")
    );
    sandbox.write("m.yaml", "{name: m, kind: component, code: code.yaml, curves: [{name: a, decoder: bdd, ebn0_db: 3}]}");
    assert_says(&sandbox.run("check m.yaml --resolved"), &["x^5 + x^3 + 1"]);
    sandbox.edit("code.yaml", "x^3", "x");
    sandbox.refuse("code info code.yaml", &["primitive_polynomial", "not primitive"]);
}

#[test]
fn chase_takes_a_single_parity_check() {
    let sandbox = Sandbox::of_case("chase-any-code");
    sandbox.run("run m.yaml --out chase");
    sandbox.run("run map.yaml --out map");
    let [chase, map] = ["chase", "map"]
        .map(|folder| sandbox.column(&format!("{folder}/points.csv"), "frame_errors")[0]);
    assert!(map <= chase && chase < 5.0 * map, "{chase} {map}");
    sandbox.edit("m.yaml", "{type: linear, parity_check: [\"1111\"]}", "{type: spc, length: 4}");
    assert_is_quiet(&sandbox.run("run m.yaml --out spc"));
    assert_eq!(sandbox.read("spc/points.csv"), sandbox.read("chase/points.csv"));
}

#[test]
fn a_block_on_several_lines_is_told_to_take_one() {
    Sandbox::of_case("block-layout")
        .refuse("encode --structure product --code code.yaml message.txt", &["line 1", "one line"]);
}

#[test]
fn ofec_warns_of_a_bit_order_that_is_not_the_standards() {
    let sandbox = Sandbox::of_case("ofec-bit-order");
    assert_is_quiet(&sandbox.run("encode --structure ofec message.txt"));
    assert_says(
        &sandbox.run("encode --structure ofec --code code.yaml message.txt"),
        &["bit_order: highest-first"],
    );
}
