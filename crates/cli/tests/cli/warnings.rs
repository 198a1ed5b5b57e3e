//! Settings and inputs that run, but not as their user means.

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says};

#[test]
fn an_offset_beside_the_default_factor_is_warned_of() {
    let sandbox = Sandbox::of_case("offset-min-sum");
    assert_says(&sandbox.run("run m.yaml --out both"), &["line 8", "write `factor: 1`"]);
    assert_says(&sandbox.read("both/report.md"), &["factor: 1"]);
    assert_is_quiet(&sandbox.run("run textbook.yaml --out textbook"));
    assert_eq!(sandbox.column("both/points.csv", "frame_errors"), [74.0]);
    assert_eq!(sandbox.column("textbook/points.csv", "frame_errors"), [3.0]);
}

#[test]
fn soft_bits_beyond_the_saturation_are_warned_of() {
    let sandbox = Sandbox::of_case("ldpc-integer-soft-bits");
    let decode = |file| {
        let mut command = sandbox.command("decode --decoder bp --set checks=min-sum --output bits");
        command.args(["--structure", "{type: ldpc, parity_check: h.qc}", file]).output().unwrap()
    };
    let large = decode("soft.txt");
    assert_says(&String::from_utf8_lossy(&large.stderr), &["saturate at ±24", "divide them"]);
    let small = decode("small.txt");
    assert_is_quiet(&String::from_utf8_lossy(&small.stderr));
    assert_eq!(String::from_utf8_lossy(&small.stdout), sandbox.read("messages.txt"));
}

#[test]
fn a_code_that_bp_can_never_decode_is_warned_of() {
    let sandbox = Sandbox::of_case("ldpc-never-decodes");
    assert_says(&sandbox.run("run m.yaml --out o"), &["even without noise"]);
    assert_says(&sandbox.read("o/report.md"), &["even without noise"]);
    assert_eq!(sandbox.column("o/points.csv", "frame_errors"), [50.0]);
    let manifest = sandbox.read("m.yaml");
    let check = |length: usize, dimension: usize| {
        let size = format!("length: {length}, dimension: {dimension}");
        sandbox.write("m.yaml", manifest.replace("length: 107, dimension: 100", &size));
        sandbox.run("check m.yaml")
    };
    for (length, dimension) in [(22, 20), (69, 64), (209, 200), (1021, 1000), (8621, 8448)] {
        assert_says(&check(length, dimension), &["line 5", "a greater `length`"]);
    }
    assert_is_quiet(&check(130, 100));
}

#[test]
fn too_many_hard_passes_are_named_as_they_were_given() {
    let said = Sandbox::of_case("hard-passes-255").expect(2, "check m.yaml");
    assert_says(&said, &["line 6", "1000", "16"]);
    assert_eq!(said.matches("hard_passes").count(), 1, "{said}");
}
