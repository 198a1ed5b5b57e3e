//! Logs of other simulators, and files of several tables.

use pppc_experiment::Reference;

use crate::sandbox::{Sandbox, assert_is_quiet, assert_says};

/// Each codeword error rate in a file as `curve: rate`.
fn points(sandbox: &Sandbox, name: &str) -> Vec<String> {
    let read = Reference::read(&sandbox.path(name), None).unwrap();
    let rates = read.rates().filter(|rate| rate.metric == pppc_experiment::Metric::Cer);
    rates.map(|rate| format!("{}: {}", rate.curve, rate.rate)).collect()
}

#[test]
fn a_repeated_header_starts_a_new_curve() {
    let sandbox = Sandbox::of_case("table-sionna-runs");
    assert_eq!(
        points(&sandbox, "log.txt"),
        [
            "Running: product: 0.2",
            "Running: product: 0.015",
            "Running: rival: 0.1",
            "Running: rival: 0.005"
        ]
    );
    assert_is_quiet(&sandbox.run("plot log.txt --out figure"));
    for (text, expected) in [
        ("ebn0,fer\n1,0.2\nebn0,fer\n1,0.1\n", ["t: 0.2", "t 2: 0.1"]),
        ("# ebn0 fer\n1 0.2\n# ebn0 fer\n2 0.1\n", ["t: 0.2", "t 2: 0.1"]),
        (
            "# L = 4\n# ebn0 fer\n1 0.2\n\n# L = 8\n# ebn0 fer\n1 0.1\n",
            ["L = 4: 0.2", "L = 8: 0.1"],
        ),
        ("run 1\nebn0 fer\n1 0.2\nrun 2\nebn0 ber fer\n1 0.01 0.1\n", ["run 1: 0.2", "run 2: 0.1"]),
        ("curve,ebn0,fer\na,1,0.2\ncurve,ebn0,fer\nb,1,0.1\n", ["a: 0.2", "b: 0.1"]),
        ("curve,ebn0,fer\na,1,0.2\ncurve,ebn0,fer\na,2,0.1\n", ["a: 0.2", "a: 0.1"]),
        ("curve,ebn0,fer\na,1,0.2\ncurve,ebn0,fer\na,1,0.1\n", ["a: 0.2", "a 2: 0.1"]),
        (
            "5G 2048 bits\nebn0 fer\n1 0.2\n50 iterations\nebn0 fer\n1 0.1\nTook 12 s\n",
            ["5G 2048 bits: 0.2", "50 iterations: 0.1"],
        ),
        ("one\nebn0,FER a\n1,0.2\ntwo\nebn0,FER a\n1,0.1\n", ["one: a: 0.2", "two: a: 0.1"]),
    ] {
        sandbox.write("t.txt", text);
        assert_eq!(points(&sandbox, "t.txt"), expected, "{text}");
    }
}

#[test]
fn a_row_outside_a_table_is_not_dropped_in_silence() {
    let sandbox = Sandbox::new("");
    sandbox.write("t.csv", "0,0.5\nebn0,fer\n1,0.2\n");
    assert_says(&sandbox.run("plot t.csv --out p"), &["line 1", "left out"]);
    sandbox.write("t.csv", "ebn0 fer\n1 0.2\ntwo 0.1\nebn0 fer\n1 0.1\n");
    assert_says(&sandbox.run("plot t.csv --out p"), &["line 3", "left out", "new curve, `t 2`"]);
    for row in ["two,0.1", "2;0.01", "2 0.01", "2x,1y"] {
        for end in ["", "B\nebn0,fer\n1,0.1\n"] {
            sandbox.write("t.csv", format!("A\nebn0,fer\n1,0.2\n{row}\n{end}"));
            sandbox.refuse("plot t.csv --out p", &["line 4"]);
        }
    }
}

#[test]
fn a_point_of_aff3ct_without_errors_has_the_rate_zero() {
    let sandbox = Sandbox::of_case("table-point-without-errors");
    assert_eq!(points(&sandbox, "theirs.txt"), ["theirs: 0.333", "theirs: 0.0667", "theirs: 0"]);
    let read = Reference::read(&sandbox.path("theirs.txt"), None).unwrap();
    let last = read.rates().last().unwrap();
    assert_eq!((last.rate, last.counts), (0.0, Some((0, 41000))));
    sandbox.run("run m.yaml --out r");
    assert_says(&sandbox.run("compare r theirs.txt"), &["any of 2 points"]);
    sandbox.edit("theirs.txt", "2.44e-05", "2.44e-03");
    sandbox.refuse("compare r theirs.txt", &["contradicts its counts"]);
}

#[test]
fn a_log_of_an_erasure_channel_gets_a_warning() {
    let sandbox = Sandbox::of_case("table-erasure-channel");
    sandbox.run("run m.yaml --out r");
    assert_says(&sandbox.expect(1, "compare r theirs.txt"), &["warning", "erasure channel"]);
    sandbox.refuse("compare r above-half.txt", &["erasure channel", "above 0 and up to 0.5"]);
    sandbox.edit("theirs.txt", "BEC", "BSC");
    assert!(!sandbox.expect(1, "compare r theirs.txt").contains("erasure"));
}

#[cfg(unix)]
#[test]
fn control_characters_reach_no_figure_or_report() {
    let sandbox = Sandbox::of_case("svg-control-characters");
    assert_eq!(points(&sandbox, "theirs.csv"), ["bold: 0.3", "bold: 0.03"]);
    sandbox.write("a\u{7}b.csv", "ebn0,fer\n1,0.2\n");
    sandbox.write("names.csv", "curve,ebn0,fer\nc\u{1}\u{ffff}d,1,0.2\n");
    sandbox.write(
        "m.yaml",
        r#"{name: m, kind: component, code: {type: spc, length: 4}, stop: {frames: 50}, curves: [{name: a, decoder: map, ebn0_db: 1}],
            reference: {cer: [{curve: "e\ef", ebn0_db: 1, cer: 0.1}], rivals: ["e\ef"]}}"#,
    );
    sandbox.run("run m.yaml --out r");
    sandbox.run("plot theirs.csv a\u{7}b.csv names.csv r --out p --x-label x\u{2}y");
    for name in ["r/figure.svg", "r/report.md", "r/figure.tex", "p/figure.svg", "p/figure.tex"] {
        let is_forbidden = |c: char| c.is_control() && c != '\n' || c == '\u{ffff}';
        assert!(!sandbox.read(name).contains(is_forbidden), "{name}");
    }
    assert_says(&sandbox.read("p/figure.svg"), &["a b", "c  d", "x y"]);
}
