//! Sweeps over any setting, and their ranking.

use crate::sandbox::{Sandbox, assert_says};

#[test]
fn sweeps_take_ranges_settings_and_directions() {
    let sandbox = Sandbox::of_case("sweeps");
    for (file, expected) in [
        ("range", &["name: a0.1", "name: a0.3\n", "name: a0.4", "scaling: 0.3\n"][..]),
        ("half-iterations", &["name: a4", "half_iterations: 8"]),
        ("rows", &["name: a2", "rows: {type: so-scl, list_size: 4", "columns: {type: map}"]),
        ("digits", &["name: a0.3\n"]),
    ] {
        assert_says(&sandbox.run(&format!("check {file}.yaml --resolved")), expected);
    }
    let sweep = |keys: &str| {
        sandbox.write(
            "m.yaml",
            sandbox.read("half-iterations.yaml").replace("half_iterations: [4, 8]", keys),
        )
    };
    sweep("code.rows.dimension: [7, 11], stop.frames: 50, columns.list_size: [1]");
    sandbox.run("run m.yaml --out o");
    assert_eq!(sandbox.column("o/points.csv", "frames"), [50.0; 2]);
    assert_says(&sandbox.read("o/results.json"), &["\"message_bits\":77", "\"message_bits\":121"]);
    sweep("half_iteration: [1, 2]");
    sandbox.refuse("check m.yaml", &["line 10", "unknown key `half_iteration`"]);
    sweep("scaling: {from: 1, to: 0, step: 0.1}");
    sandbox.refuse("check m.yaml", &["line 10", "`from` at or below `to`"]);
}

#[test]
fn the_report_ranks_a_sweep() {
    let sandbox = Sandbox::of_case("sweeps");
    sandbox.edit("digits.yaml", "0.2, 0.30000000000000004", "0, 0.7, 0.71");
    sandbox.edit("digits.yaml", "frames: 200", "frames: 2000");
    sandbox.run("run digits.yaml --out o");
    sandbox.run("run o/manifest.yaml --out again");
    for folder in ["o", "again"] {
        let report = sandbox.read(&format!("{folder}/report.md"));
        let ranks: Vec<_> = report.lines().filter(|line| line.contains("CER at 2 dB")).collect();
        assert!(
            ranks[0].contains("| the best")
                && ranks[1].contains("cannot be told")
                && ranks[2].contains("a0 ")
                && ranks[2].contains("worse"),
            "{report}"
        );
    }
}
