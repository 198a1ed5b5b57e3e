//! Folders that were written before a correction.

use crate::sandbox::{Sandbox, assert_says};
use crate::verify::rounds_as_stored;

fn release_c124a39() -> Sandbox {
    let sandbox = Sandbox::new("");
    sandbox.copy_in("crates/cli/tests/format-1-c124a39", "old");
    sandbox
}

#[test]
fn release_c124a39_keeps_its_counts_and_its_soft_limits_are_outdated() {
    if !rounds_as_stored() {
        return;
    }
    let sandbox = release_c124a39();
    let before = sandbox.snapshot("old");
    let said = sandbox.run("verify old --max-time 1h");
    assert_says(&said, &["old is the same, recomputed whole", "outdated: old/bounds.csv"]);
    assert_eq!(said.matches("outdated").count(), 1, "{said}");
    assert_eq!(sandbox.snapshot("old"), before);

    sandbox.run("run old/manifest.yaml --out new");
    assert_eq!(sandbox.read("new/points.csv"), sandbox.read("old/points.csv"));
    let run = sandbox.read("new/run.json");
    assert!(run.contains("\"revision\": 3") && !run.contains("draws_only_errors"), "{run}");

    sandbox.copy_in("crates/cli/tests/format-1-c124a39", "results/format-1-c124a39/v001");
    sandbox.write("results/format-1-c124a39/v001/table.tex", "the table of that release");
    let said = sandbox.run("run old/manifest.yaml --reuse-verified");
    assert_says(&said, &["v001/bounds.csv: a correction", "v001/table.tex: an earlier release"]);

    sandbox.run("report old");
    assert_eq!(sandbox.read("old/bounds.csv"), sandbox.read("new/bounds.csv"));
    assert_says(&sandbox.read("old/figure.tex"), &["bounded-distance genie (bound)"]);
    assert!(!sandbox.run("verify old --sample").contains("outdated"));
}

#[test]
fn a_damaged_value_is_no_outdated_one() {
    for (file, from, to) in [
        ("bounds.csv", "hard-qam,capacity,1.8663", "hard-qam,capacity,1.9663"),
        ("bounds.csv", "trained,capacity,0.0652", "trained,capacity,0.1652"),
        ("results.json", "\"capacity_db\":0.065", "\"capacity_db\":0.165"),
    ] {
        let sandbox = release_c124a39();
        sandbox.edit(&format!("old/{file}"), from, to);
        assert_says(&sandbox.expect(1, "verify old --sample"), &["DIFFERS"]);
    }
}

#[test]
fn only_the_columns_that_a_table_has_are_compared() {
    if !rounds_as_stored() {
        return;
    }
    let sandbox = release_c124a39();
    let without_third_column = |row: &str| {
        let mut cells: Vec<&str> = row.split(',').collect();
        cells.remove(2);
        cells.join(",") + "\n"
    };
    let table: String = sandbox.read("old/points.csv").lines().map(without_third_column).collect();
    sandbox.write("old/points.csv", table);
    sandbox.run("verify old --sample");
    sandbox.edit("old/points.csv", "hard-qam,5", "hard-qam,6");
    assert_says(&sandbox.expect(1, "verify old --sample"), &["points.csv: line 4"]);
}

#[test]
fn the_older_interval_of_a_stream_is_outdated_unless_it_is_damaged() {
    if !rounds_as_stored() {
        return;
    }
    let sandbox = Sandbox::new("");
    sandbox.copy_in("crates/cli/tests/format-1-4c516be", "old");
    assert_says(&sandbox.run("verify old --sample"), &["outdated: old/points.csv"]);
    let high = sandbox.column("old/points.csv", "ber_high");
    let table = sandbox.read("old/points.csv");
    let is_last_high = |cell: &&str| cell.parse() == Ok(high[high.len() - 1]);
    let cell = table.lines().last().unwrap().split(',').rfind(is_last_high).unwrap();
    sandbox.edit("old/points.csv", cell, "0.5");
    assert_says(&sandbox.expect(1, "verify old --sample"), &["DIFFERS"]);
}

#[test]
fn of_two_stored_points_the_one_with_more_details_is_reused() {
    if !rounds_as_stored() {
        return;
    }
    for newer in ["a", "z"] {
        let sandbox = Sandbox::new("");
        sandbox.copy_in("crates/cli/tests/format-1", "results/format-1/v001");
        let manifest = sandbox.read("results/format-1/v001/manifest.yaml");
        sandbox.write("m.yaml", &manifest);
        sandbox.run("run m.yaml --reuse-verified");
        sandbox.write("m.yaml", manifest.replace("name: format-1", &format!("name: {newer}")));
        sandbox.run("run m.yaml --fresh");
        sandbox.write("m.yaml", manifest.replace("name: format-1", "name: third"));
        assert_says(&sandbox.run("run m.yaml"), &[": 0 of"]);
        assert_eq!(
            sandbox.read("results/third/v001/points.csv"),
            sandbox.read(&format!("results/{newer}/v001/points.csv"))
        );
    }
}
