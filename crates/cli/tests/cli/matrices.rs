//! LDPC codes as people publish them. Each `codewords.txt` was computed from its matrix in numpy.

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says, encodings, npy};

/// The command that encodes `messages.txt` with the LDPC code of these keys.
fn encode(keys: &str) -> String {
    format!(
        "encode --structure {} messages.txt",
        format!("{{type: ldpc, {keys}}}").replace(' ', "\t")
    )
}

/// Returns the warnings.
#[track_caller]
fn assert_encodes(sandbox: &Sandbox, keys: &str) -> String {
    let output = sandbox.run(&encode(keys));
    let warnings = output.strip_prefix(&sandbox.read("codewords.txt"));
    warnings.unwrap_or_else(|| panic!("{keys} gives:\n{output}")).into()
}

#[test]
fn a_path_in_a_flag_starts_from_the_working_folder() {
    let sandbox = Sandbox::of_case("structure-path-with-folder");
    assert_encodes(&sandbox, "parity_check: codes/h.alist");
    assert_encodes(&sandbox, "parity_check: ./codes/h.alist");
    sandbox
        .refuse(&encode("parity_check: a/b"), &["structure.parity_check: there is no file a/b;"]);
}

#[test]
fn the_first_line_of_a_table_is_never_dropped_in_silence() {
    let sandbox = Sandbox::of_case("table-first-line-dropped");
    let keys = "addresses: table.txt, length: 1800";
    assert_is_quiet(&assert_encodes(&sandbox, keys));
    let plain = sandbox.read("plain.txt");
    sandbox.write("table.txt", format!("Addresses, rate 3/5\n{plain}"));
    assert_is_quiet(&assert_encodes(&sandbox, keys));
    sandbox.write("table.txt", format!("N = 1800\n{plain}"));
    assert_says(
        &assert_encodes(&sandbox, keys),
        &["line 1", "skipped as a title", "put # before it"],
    );
    sandbox.write("table.txt", format!("# N = 1800\n{plain}"));
    assert_is_quiet(&assert_encodes(&sandbox, keys));
    sandbox.write("table.txt", plain.replace(' ', ", ").replacen("92", "first: 92", 1));
    sandbox.refuse(&encode(keys), &["table.txt: line 1"]);
}

#[test]
fn counts_before_the_addresses_get_a_warning() {
    let sandbox = Sandbox::of_case("dvb-table-with-counts");
    let keys = "addresses: table.txt, length: 2160";
    assert_says(&sandbox.run(&encode(keys)), &["warning: table.txt", "delete the first number"]);
    sandbox.write("padded.txt", "3 1 2 4\n2 4 5 0\n");
    let padded = sandbox.run("code info --structure {type:\tldpc,checks:\tpadded.txt,length:\t6}");
    assert_says(&padded, &["zeros that pad it"]);
    let table = sandbox.read("table.txt");
    let lines: Vec<&str> = table.lines().map(|line| line.split_once(", ").unwrap().1).collect();
    sandbox.write("table.txt", lines.join("\n"));
    assert_is_quiet(&assert_encodes(&sandbox, keys));
}

#[test]
fn more_checks_than_bits_get_a_warning() {
    let sandbox = Sandbox::of_case("ldpc-transposed-dependent");
    let info = |more: &str| {
        sandbox.run(&format!(
            "code info --structure {{type:\tldpc,parity_check:\trows-first.alist{more}}}"
        ))
    };
    assert_says(&info(""), &["warning", "`transpose: true`"]);
    assert_says(&info(",transpose:\ttrue"), &["42 bits, of which 23"]);
    assert_is_quiet(&(info(",transpose:\ttrue") + &info(",transpose:\tfalse")));
}

#[test]
fn a_base_matrix_is_lifted() {
    let sandbox = Sandbox::of_case("bare-base-matrix");
    for name in ["base.txt", "dashes.txt", "nan.txt", "base.npy"] {
        sandbox
            .refuse(&encode(&format!("parity_check: {name}")), &[name, "base matrix", "`lifting`"]);
        assert_is_quiet(&assert_encodes(&sandbox, &format!("parity_check: {name}, lifting: 8")));
    }
    for keys in ["attached.qc.txt", "attached.qc.txt, lifting: 8", "with-header.qc, lifting: 8"] {
        assert_encodes(&sandbox, &format!("parity_check: {keys}"));
    }
    let base = sandbox.read("base.txt");
    let rows = base.trim().replace(' ', ", ").replace('\n', "], [");
    assert_encodes(&sandbox, &format!("parity_check: [[{rows}]], lifting: 8"));
    sandbox.write("base.m", format!("B = [{}];", base.replace('\n', ";\n")));
    assert_encodes(&sandbox, "parity_check: base.m, lifting: 8");
    sandbox.write("bare.qc", &base);
    sandbox.refuse(&encode("parity_check: bare.qc"), &["line 1", "`lifting`"]);
    assert_encodes(&sandbox, "parity_check: bare.qc, lifting: 8");

    sandbox.refuse(&encode("parity_check: with-header.qc, lifting: 9"), &["lifting size 8"]);
    sandbox.refuse(&encode("parity_check: base.txt, lifting: 0"), &["lifting", "from 1"]);
    sandbox.refuse(&encode("parity_check: base.txt, lifting: 200000"), &["limits"]);
    sandbox.write("tabs.txt", "0\t1\t\t0\t3\n1\t\t0\t2\t1\n");
    sandbox.refuse(&encode("parity_check: tabs.txt, lifting: 4"), &["line 1", "empty cell"]);
    sandbox.write("base.txt", base + "1 2\n");
    sandbox.refuse(&encode("parity_check: base.txt, lifting: 8"), &["line 5", "has 2 values"]);
}

#[test]
fn shifts_are_taken_modulo_the_lifting_size() {
    let sandbox = Sandbox::of_case("qc-shifts-above-lifting");
    assert_says(&assert_encodes(&sandbox, "parity_check: h.qc"), &["line 2", "modulo"]);
    assert_is_quiet(&assert_encodes(&sandbox, "parity_check: reduced.qc"));
}

#[test]
fn checks_may_count_from_one() {
    let sandbox = Sandbox::of_case("checks-from-one");
    sandbox.refuse(&encode("checks: checks.txt, length: 28"), &["line 12", "`index_base: 1`"]);
    assert_encodes(&sandbox, "checks: checks.txt, length: 28, index_base: 1");
    sandbox.edit("checks.txt", "17\n", "17 0\n");
    assert_encodes(&sandbox, "checks: checks.txt, length: 28, index_base: 1");
    sandbox.refuse(
        &encode("checks: from-zero.txt, length: 28, index_base: 1"),
        &["column 0", "1 to 28"],
    );
}

#[test]
fn punctured_columns_come_as_ranges_or_files() {
    let sandbox = Sandbox::of_case("punctured-range");
    sandbox.write("mask.txt", "0 ".repeat(112) + &"1 ".repeat(16));
    sandbox.write("bits.txt", "0".repeat(112) + &"1".repeat(16));
    let keys = |punctured: &str| format!("parity_check: h.alist, punctured: {punctured}");
    for punctured in [
        "{from: 112, to: 127}",
        "{from: 113, to: 128}, index_base: 1",
        "[112, {from: 113, to: 127, step: 2}, {from: 114, to: 126, step: 2}]",
        "punctured.txt",
        "mask.txt",
        "bits.txt",
    ] {
        assert_encodes(&sandbox, &keys(punctured));
    }
    sandbox.refuse(&encode(&keys("{from: 113, to: 1e15}")), &["column 128", "`index_base: 1`"]);
    sandbox.refuse(&encode(&keys("{from: 3, to: 2}")), &["`from` at or below `to`"]);
    sandbox.write("punctured.txt", "112\n112\n");
    sandbox.refuse(&encode(&keys("punctured.txt")), &["punctured.txt: line 2", "twice"]);
}

#[test]
fn the_fields_of_structs_are_matrices() {
    let sandbox = Sandbox::of_case("mat-struct");
    for keys in [
        "code.mat",
        "code.mat, variable: code.H",
        "code.mat, variable: H",
        "nested.mat, variable: a.b.H",
        "octave.mat, variable: b.H",
    ] {
        assert_encodes(&sandbox, &format!("parity_check: {keys}"));
    }
    sandbox.refuse(&encode("parity_check: code.mat, variable: code"), &["`code.H`"]);
    sandbox
        .refuse(&encode("parity_check: octave.mat, variable: H"), &["several matrices (a.H, b.H)"]);
    sandbox.refuse(&encode("parity_check: cell.mat"), &["`codes` is a cell array", "H = codes{1}"]);

    let mut bytes = std::fs::read(sandbox.path("plain.mat")).unwrap();
    bytes[..16].copy_from_slice(b"Written by Julia");
    sandbox.write("other.mat", bytes);
    assert_encodes(&sandbox, "parity_check: other.mat");
}

#[test]
fn sparse_matrices_of_other_programs_are_read() {
    let sandbox = Sandbox::of_case("sparse-matrix-files");
    let files = [
        "h.npz",
        "coo.npz",
        "csc.npz",
        "named.npz",
        "half.npy",
        "h.mtx",
        "dense.mtx",
        "pattern.mtx",
        "h.pchk",
    ];
    for name in files {
        assert_is_quiet(&assert_encodes(&sandbox, &format!("parity_check: {name}")));
        sandbox.write("code.yaml", format!("{{type: linear, parity_check: {name}}}"));
        assert_says(
            &sandbox.run("code info code.yaml"),
            &["length:        24", "dimension:     12"],
        );
    }
    assert_says(
        &assert_encodes(&sandbox, "parity_check: pairs.txt"),
        &["list of pairs", "12 × 24"],
    );
    let pairs = sandbox.read("pairs.txt");
    sandbox.write("pairs.txt", pairs.replace('\n', " 1\n"));
    sandbox
        .refuse(&encode("parity_check: pairs.txt"), &["list of pairs", "only those two numbers"]);
    sandbox.write("pairs.txt", format!("12 24\n{pairs}"));
    sandbox.refuse(&encode("parity_check: pairs.txt"), &["line 1", "the sizes", "delete the line"]);
    sandbox.write("pairs.txt", pairs + "14 1\n");
    sandbox.refuse(&encode("parity_check: pairs.txt"), &["list of pairs", "has none"]);
    sandbox.refuse(&encode("parity_check: bsr.npz"), &["`bsr`", "tocsr()"]);

    let market = sandbox.read("h.mtx");
    for bytes in encodings(&market) {
        sandbox.write("h.mtx", bytes);
        assert_encodes(&sandbox, "parity_check: h.mtx");
    }
    for (from, to, says) in [
        ("12 24 56", "12 24 57", ["line 3", "announces 57"]),
        ("12 24 56", "12 2400000 56", ["line 3", "limit"]),
        ("1 2 1\n", "0 2 1\n", ["line 4", "count from 1"]),
        ("1 2 1\n", "1 8 1\n", ["row 1, column 8", "twice"]),
        ("integer", "complex", ["line 1", "real numbers"]),
    ] {
        sandbox.write("h.mtx", market.replacen(from, to, 1));
        sandbox.refuse(&encode("parity_check: h.mtx"), &says);
    }
}

#[test]
fn a_symmetric_matrix_is_mirrored() {
    let sandbox = Sandbox::new("");
    sandbox.write("g.yaml", "{type: linear, generator: g.mtx}");
    for entries in [
        "coordinate pattern symmetric\n3 3 4\n1 1\n2 1\n2 2\n3 3",
        "array real symmetric\n3 3\n1\n1\n0\n1\n0\n1",
    ] {
        sandbox.write("g.mtx", format!("%%MatrixMarket matrix {entries}\n"));
        // The rows 110, 110 and 001; without the mirror image they would be independent.
        assert_says(&sandbox.run("code info g.yaml"), &["dimension:     2"]);
    }
}

#[test]
fn the_headers_of_old_numpy_are_read_and_a_large_shape_is_refused_from_its_header() {
    let sandbox = Sandbox::new("");
    sandbox.write("messages.txt", "1 0\n");
    sandbox.write("codewords.txt", "1 0 1 1\n");
    for shape in ["(2, 4)", "(2L, 4L)", "(2, 4,)"] {
        sandbox.write("h.npy", npy("|u1", shape, &[1, 1, 1, 0, 1, 0, 0, 1]));
        assert_encodes(&sandbox, "parity_check: h.npy");
    }
    sandbox.write("h.npy", npy("|u1", "(2000000, 64)", &[]));
    sandbox.refuse(&encode("parity_check: h.npy"), &["h.npy", "2000000 × 64", "limit"]);
    sandbox.write("h.npy", npy("|u1", "(2, 2, 2)", &[0; 8]));
    sandbox.refuse(&encode("parity_check: h.npy"), &["more than two dimensions"]);
}

#[test]
fn llrs_of_half_precision_keep_their_fractions() {
    let sandbox = Sandbox::new("{type: spc, length: 3}");
    // 0.5, −0.25 and 2.
    sandbox.write("half.npy", npy("<f2", "(1, 3)", &[0, 0x38, 0, 0xb4, 0, 0x40]));
    sandbox.write("same.txt", "0.5 -0.25 2\n");
    let decode =
        |name: &str| format!("decode --code m.yaml --decoder map --output a-posteriori {name}");
    assert_eq!(sandbox.run(&decode("half.npy")), sandbox.run(&decode("same.txt")));
    sandbox.write("half.npy", npy("<f2", "(3, 1)", &[0; 6]));
    sandbox.refuse(&decode("half.npy"), &["found 1 LLRs", "transposed"]);
    sandbox.write("half.npy", npy("<f2", "(1, 3)", &[0, 0, 0, 0x7e, 0, 0]));
    sandbox.refuse(&decode("half.npy"), &["row 1: value 2 is NaN"]);
}
