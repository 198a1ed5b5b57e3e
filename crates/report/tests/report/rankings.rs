//! The report ranks the curves of a sweep.

use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::Sandbox;

#[test]
fn a_sweep_is_ranked_by_its_error_rates_also_from_its_saved_manifest() {
    let sandbox = Sandbox::of_case("sweeps");
    sandbox.edit("digits.yaml", "0.2, 0.30000000000000004", "0, 0.7, 0.71");
    sandbox.edit("digits.yaml", "frames: 200", "frames: 2000");
    sandbox.run_into("digits.yaml", "o");
    sandbox.run_into("o/manifest.yaml", "again");

    for folder in ["o", "again"] {
        println!("Reading the report in {folder}");
        let report = sandbox.read(&format!("{folder}/report.md"));
        let ranks: Vec<&str> = report.lines().filter(|line| line.contains("CER at 2 dB")).collect();
        assert_says(ranks[0], &["| the best"]);
        assert_says(ranks[1], &["cannot be told"]);
        assert_says(ranks[2], &["a0 ", "worse"]);
    }
}

#[test]
fn a_curve_that_always_fails_is_worse_than_one_that_never_does() {
    let sandbox = Sandbox::of_case("ranking-order");
    sandbox.run();
    let report = sandbox.read("o/report.md");
    for name in ["a0.3", "a0.5"] {
        let rank = report.lines().find(|line| line.contains("BER at") && line.contains(name));
        assert_says(rank.unwrap(), &["| worse"]);
    }
}

/// The cells of each row in the ranking of thresholds, from its rank on.
fn ranked_thresholds(report: &str) -> Vec<Vec<&str>> {
    let mut rows = Vec::new();
    for line in report.lines() {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        if let [_, _, "threshold", rank, ..] = cells[..]
            && rank.len() == 1
        {
            rows.push(cells[3..].to_vec());
        }
    }
    rows
}

#[test]
fn a_sweep_of_thresholds_is_ranked_by_them() {
    let sandbox = Sandbox::of_case("threshold-sweep-unranked");
    sandbox.run();
    let report = sandbox.read("o/report.md");
    let rows = ranked_thresholds(&report);
    let thresholds = sandbox.column("o/thresholds.csv", "threshold_db");
    let margins = sandbox.column("o/thresholds.csv", "margin_db");
    let value = |row: usize| format!("{:.2} ± {:.2} dB", thresholds[row], margins[row]);
    assert_eq!(rows[0][..4], ["1", "e4", &value(1), "the best"]);
    assert_eq!(rows[1][..3], ["2", "e1", &value(0)]);
}

#[test]
fn a_threshold_beyond_the_search_is_said_to_lie_above_it() {
    let sandbox = Sandbox::of_case("threshold-sweep-unranked");
    sandbox.edit("m.yaml", "[0, 3]", "[0, 1]");
    sandbox.run();
    assert_says(&sandbox.read("o/report.md"), &["above 1.00 dB"]);
}

#[test]
fn a_sweep_of_trained_factors_is_not_ranked() {
    let sandbox = Sandbox::of_case("threshold-sweep-unranked");
    sandbox.edit("m.yaml", "kind: threshold", "kind: scaling\nebn0_db: 2\ntraining: {frames: 40}");
    sandbox.run();
    assert_lacks(&sandbox.read("o/report.md"), &["Ranking"]);
}
