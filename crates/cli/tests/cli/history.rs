//! `pppc history`, and the notes that a run keeps with its version.

use std::sync::LazyLock;

use crate::command::argument;
use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::{Sandbox, SharedFolder};

const TWO_CURVES: &str = "\
name: m
kind: error-rate
title: A small product
code: {type: ebch, length: 16, dimension: 11}
stop: {frames: 2000}
ebn0_db: [1, 1.5, 2, 2.5, 3]
curves:
  - {name: edited, decoder: {type: so-scl, list_size: 1}, scaling: 0.3}
  - {name: kept, decoder: map, scaling: 0.7}
";

/// Markup of CSV, TeX, SVG and Markdown.
const AWKWARD_NOTE: &str = r#"=$x_1$,<b>&"\%|"#;

/// Four versions, and their history in `h` at a CER of 0.1.
pub(crate) static FOUR_VERSIONS: LazyLock<SharedFolder> = LazyLock::new(|| {
    let sandbox = Sandbox::new(TWO_CURVES);
    sandbox.run("run m.yaml");
    sandbox.edit("m.yaml", "list_size: 1", "list_size: 8");
    sandbox.run(&format!("run m.yaml --note {}", argument("longer list")));
    sandbox.edit("m.yaml", "scaling: 0.3", "scaling: 0.7");
    sandbox.run(&format!("run m.yaml --note {AWKWARD_NOTE}"));
    sandbox.edit("m.yaml", "A small product", "Another title");
    sandbox.run("run m.yaml");
    sandbox.share_after("history m --at cer=0.1 --out h")
});

/// The cells of one column of `h/history.csv`.
fn cells(sandbox: &Sandbox, column: &str) -> Vec<String> {
    let bytes = sandbox.bytes("h/history.csv");
    let mut reader = csv::Reader::from_reader(&bytes[..]);
    let index = reader.headers().unwrap().iter().position(|title| title == column).unwrap();
    reader.records().map(|record| record.unwrap()[index].to_owned()).collect()
}

fn numbers(sandbox: &Sandbox, column: &str) -> Vec<f64> {
    cells(sandbox, column).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn the_table_has_a_row_for_each_version_and_curve() {
    let sandbox = FOUR_VERSIONS.copy();
    let header = "version,note,changed,curve,ebn0_db,margin_db,gain_db,";
    assert!(sandbox.read("h/history.csv").starts_with(header));
    assert_eq!(cells(&sandbox, "curve"), ["edited", "kept"].repeat(4));
    assert_eq!(cells(&sandbox, "version")[..3], ["v001", "v001", "v002"]);
}

#[test]
fn each_version_names_its_own_change_and_no_other() {
    let changed: Vec<String> =
        cells(&FOUR_VERSIONS.copy(), "changed").into_iter().step_by(2).collect();
    let expected = [
        "",
        "edited: decoder.list_size 1 → 8",
        "edited: scaling 0.3 → 0.7",
        "only names, labels or how it is shown",
    ];
    assert_eq!(changed, expected);
}

#[test]
fn the_gain_is_over_the_same_curve_in_the_version_before() {
    let sandbox = FOUR_VERSIONS.copy();
    let ebn0_db = numbers(&sandbox, "ebn0_db");
    let gains = cells(&sandbox, "gain_db");
    assert_eq!(gains[..2], ["", ""]);
    for row in 2..8 {
        assert_eq!(gains[row].parse::<f64>().unwrap(), ebn0_db[row - 2] - ebn0_db[row]);
    }
    assert!(ebn0_db[4] < ebn0_db[0] && ebn0_db[7] == ebn0_db[1], "{ebn0_db:?}");
}

#[test]
fn the_values_and_their_margins_are_those_of_the_reports() {
    let sandbox = FOUR_VERSIONS.copy();
    let db = numbers(&sandbox, "ebn0_db")[2];
    let margin = (numbers(&sandbox, "margin_db")[2] * 1e3).ceil() / 1e3;
    let text = format!("{db:.3} ± {margin:.3}");
    assert_says(&sandbox.read("results/m/v002/report.md"), &[&text]);
    assert_says(&FOUR_VERSIONS.output, &[&text]);
}

#[test]
fn a_ber_is_read_off_as_the_report_reads_it() {
    let sandbox = FOUR_VERSIONS.copy();
    sandbox.run("history m --at ber=1e-2 --out h");
    let db = numbers(&sandbox, "ebn0_db")[2];
    assert_says(&sandbox.read("results/m/v002/report.md"), &[&format!("{db:.3} ± ")]);
}

#[test]
fn the_legend_names_each_change_and_leaves_out_a_curve_that_has_none() {
    let figure = FOUR_VERSIONS.copy().read("h/figure.svg");
    assert_says(&figure, &["v001, kept", "v002, edited: decoder.list_size 1 → 8 (longer list)"]);
    assert_says(&figure, &["v004"]);
    assert_lacks(&figure, &["v002, kept", "v003, kept"]);
}

#[test]
fn a_note_stays_text() {
    let sandbox = FOUR_VERSIONS.copy();
    assert_eq!(cells(&sandbox, "note")[4], format!("'{AWKWARD_NOTE}"));
    assert_says(&sandbox.read("h/figure.svg"), &["&lt;b&gt;&amp;"]);
    assert_lacks(&sandbox.read("h/figure.tex"), &["$x_1$"]);
    assert_says(&sandbox.read("h/history.md"), &[r"\$x_1\$", r"\|"]);
}

#[test]
fn a_history_changes_no_version() {
    let sandbox = FOUR_VERSIONS.copy();
    let before = sandbox.snapshot("results/m");
    sandbox.run("history m");
    assert!(sandbox.exists("results/.history/figure.png"));
    assert_eq!(sandbox.snapshot("results/m"), before);
}

#[test]
fn a_history_can_be_of_chosen_curves() {
    let sandbox = FOUR_VERSIONS.copy();
    sandbox.run("history m --curves Edited --out h");
    assert_eq!(cells(&sandbox, "curve"), ["edited"; 4]);
}

#[test]
fn bad_arguments_are_refused_with_their_cause() {
    let sandbox = FOUR_VERSIONS.copy();
    sandbox.refuse("history n", &["n: ", "pppc list"]);
    sandbox.refuse("history m/v001", &["v001", "no version"]);
    sandbox.refuse("history m --at cer=2", &["at", "error rate"]);
    sandbox.refuse("history m --curves edit", &["`edit`", "edited"]);
    sandbox.refuse("history m --out results/m/v001", &["result folder"]);
}

#[test]
fn a_history_replaces_no_file_of_the_user() {
    let sandbox = FOUR_VERSIONS.copy();
    sandbox.write("h/history.csv", "mine");
    sandbox.refuse("history m --out h", &["history.csv", "overwritten"]);
}

#[test]
fn a_damaged_version_is_left_out_with_a_warning() {
    let sandbox = FOUR_VERSIONS.copy();
    sandbox.write("results/m/v002/results.json", "{");
    assert_says(&sandbox.run("history m --out h"), &["warning", "v002", "damaged"]);
    assert_says(&cells(&sandbox, "changed")[2], &["list_size 1 → 8", "scaling 0.3 → 0.7"]);
}

#[test]
fn a_partial_version_and_another_rate_are_marked() {
    let sandbox = FOUR_VERSIONS.copy();
    sandbox.edit("m.yaml", "dimension: 11", "dimension: 7");
    sandbox.edit("m.yaml", "[1, ", "[0, 1, ");
    sandbox.run("run m.yaml");
    sandbox.run("run m.yaml --seed 2 --max-time 0");
    sandbox.run("history m --at cer=0.1 --out h");
    let caveats = cells(&sandbox, "caveat");
    assert_says(&caveats[8], &["rate of the code has changed"]);
    assert_says(&caveats[10], &["partial"]);
}

#[test]
fn the_folders_of_every_release_have_a_history() {
    let sandbox = Sandbox::empty();
    let releases = ["", "-8d40c1e", "-8d40c1e-fast", "-4c516be", "-c124a39"];
    for (number, release) in (1..).zip(releases) {
        let fixture = format!("crates/cli/tests/format-1{release}");
        sandbox.copy_in(&fixture, &format!("results/old/v00{number}"));
    }
    let output = sandbox.run("history old --out h");
    assert_lacks(&output, &["left out"]);
    assert_eq!(cells(&sandbox, "curve").len(), 2 + 2 + 1 + 9 + 8);
}

#[test]
fn the_history_of_thresholds_gives_those() {
    let sandbox = Sandbox::new(
        "{name: m, kind: threshold, code: {type: ebch, length: 16, t: 1}, samples: 1000,
          search_db: [-1, 4], curves: [{name: a, decoder: sc}]}",
    );
    sandbox.run("run m.yaml");
    sandbox.edit("m.yaml", "decoder: sc", "decoder: map");
    sandbox.run("run m.yaml");
    sandbox.run("history m --out h");

    let stored = |column| {
        ["v001", "v002"].map(|version| {
            sandbox.column(&format!("results/m/{version}/thresholds.csv"), column)[0]
        })
    };
    assert_eq!(numbers(&sandbox, "ebn0_db"), stored("threshold_db"));
    assert_eq!(numbers(&sandbox, "margin_db"), stored("margin_db"));
    assert!(cells(&sandbox, "gain_db")[1].parse::<f64>().unwrap() > 0.0);
}

#[test]
fn the_list_shows_titles_and_notes() {
    let list = FOUR_VERSIONS.copy().run("list");
    let lines: Vec<&str> = list.lines().collect();
    assert_says(lines[2], &["m/v002", "A small product", "longer list"]);
    assert_says(lines[4], &["m/v004", "Another title"]);
}

#[test]
fn a_note_on_a_finished_version_changes_only_its_run_json() {
    let sandbox = FOUR_VERSIONS.copy();
    let mut before = sandbox.snapshot("results/m");
    assert_says(&sandbox.run("run m.yaml --note later"), &["Nothing to do"]);
    assert_says(&sandbox.run("run m.yaml --note last"), &["replaced: later"]);

    let mut after = sandbox.snapshot("results/m");
    assert_says(&sandbox.read("results/m/v004/run.json"), &[r#""note": "last""#]);
    for files in [&mut before, &mut after] {
        files.remove(std::path::Path::new("v004/run.json"));
    }
    assert_eq!(after, before);
}

#[test]
fn a_note_outlasts_a_resumed_run_and_a_merge() {
    let sandbox = Sandbox::new(TWO_CURVES);
    sandbox.run("run m.yaml --shard 1/2 --out s1 --max-time 0 --note first");
    sandbox.run_shards("run m.yaml", 2);
    sandbox.run("merge s1 s2 --out o");
    assert_says(&sandbox.read("o/run.json"), &[r#""note": "first""#]);
}

#[test]
fn a_note_past_the_limit_is_refused_before_the_run() {
    let sandbox = Sandbox::new(TWO_CURVES);
    sandbox.refuse(&format!("run m.yaml --note {}", "x".repeat(501)), &["note", "500"]);
    assert!(!sandbox.exists("results"));
}
