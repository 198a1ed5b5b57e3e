//! `pppc compare` on result folders, and the files that it writes.

use std::sync::LazyLock;

use crate::command::{DIFFERS, SMALL_VERSION};
use crate::support::manifests::SMALL;
use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::{Sandbox, SharedFolder};

static MANY_ERRORS: LazyLock<SharedFolder> = LazyLock::new(|| {
    Sandbox::new(&SMALL.replace("frame_errors: 40", "frame_errors: 200")).share_after("run m.yaml")
});

/// What the comparisons of the first seed with three others print.
static OTHER_SEEDS: LazyLock<[String; 3]> = LazyLock::new(|| {
    let sandbox = MANY_ERRORS.copy();
    [2, 3, 4].map(|seed| {
        sandbox.run(&format!("run m.yaml --seed {seed}"));
        sandbox.run("compare v001 small")
    })
});

#[test]
fn another_seed_raises_no_alarm() {
    for output in OTHER_SEEDS.iter() {
        assert_says(output, &["No significant difference at any of 3 points"]);
    }
}

#[test]
fn a_comparison_has_the_settings_that_differ_the_gains_and_the_factors() {
    for output in OTHER_SEEDS.iter() {
        assert_says(output, &["| seed", "Gain of B over A", "Scaling factors"]);
    }
}

#[test]
fn no_gain_is_given_below_the_deepest_point() {
    for output in OTHER_SEEDS.iter() {
        assert_lacks(output, &["1e-3 |"]);
    }
}

static WORSE_DECODER: LazyLock<SharedFolder> = LazyLock::new(|| {
    let sandbox = MANY_ERRORS.copy();
    sandbox.edit("m.yaml", "p: 3", "p: 0");
    sandbox.share_after("run m.yaml")
});

#[test]
fn a_worse_decoder_raises_an_alarm_and_its_setting_is_named() {
    let output = WORSE_DECODER.copy().expect(DIFFERS, "compare small/v001 v002");
    assert_says(&output, &["fixed: decoder.p", "at 1 of 3 points"]);
}

/// The cells of each row of the table of what differs.
fn differences(output: &str) -> Vec<Vec<&str>> {
    let (_, section) = output.split_once("## What differs in settings and build\n\n").unwrap();
    let rows = section.lines().take_while(|line| !line.is_empty()).skip(2);
    rows.map(|row| row.trim_matches('|').split('|').map(str::trim).collect()).collect()
}

#[test]
fn only_what_differs_between_the_chosen_curves_is_listed() {
    let sandbox = Sandbox::of_case("compare-curves-settings");
    sandbox.run("run a.yaml");
    sandbox.run("run b.yaml");
    let output = sandbox.run("compare a b --curves l8 l4");
    assert_eq!(differences(&output), [["decoder.list_size", "8", "4"]]);
    assert_lacks(&output, &["other"]);

    let output = sandbox.run("compare a b --curves other l4");
    assert_eq!(differences(&output), [["decoder", "map", "so-scl, list_size: 4"]]);
}

#[test]
fn a_setting_that_differs_for_all_curves_stands_once() {
    assert_eq!(differences(&OTHER_SEEDS[0]), [["seed", "1", "2"]]);
}

#[test]
fn a_long_list_is_shown_where_it_differs() {
    let with_last = |last: &str| format!("[{}{last}]", "0.625, ".repeat(30));
    let sandbox = Sandbox::of_case("compare-curves-settings");
    sandbox.edit("b.yaml", "0.7", &with_last("0.25"));
    sandbox.run("run b.yaml");
    sandbox.edit("b.yaml", "0.25", "0.75");
    sandbox.run("run b.yaml");
    let output = sandbox.run("compare b/v001 b/v002");
    assert_says(&differences(&output)[0].join(" "), &["scaling", "0.25", "0.75"]);
}

#[test]
fn a_folder_or_a_file_that_is_no_result_does_not_hide_the_result_of_its_name() {
    let sandbox = Sandbox::of_case("folder-shadows-result");
    sandbox.run("run m.yaml");
    sandbox.write("osd/decoder.py", "");
    for line in ["verify osd", "compare osd osd", "report osd", "history osd", "plot osd --out p"] {
        sandbox.run(line);
    }

    std::fs::remove_dir_all(sandbox.path("osd")).unwrap();
    sandbox.write("osd", "a program");
    assert_says(&sandbox.run("verify osd"), &["v001"]);
}

#[test]
fn the_figure_of_a_comparison_has_both_sides() {
    let sandbox = WORSE_DECODER.copy();
    sandbox.expect(DIFFERS, "compare small/v001 v002 --out c");
    assert_says(&sandbox.read("c/figure.svg"), &["A: fixed", "B: fixed"]);
}

#[test]
fn codes_of_different_rates_are_said_to_differ() {
    let sandbox = Sandbox::of_case("rate-hidden");
    sandbox.run("run k26.yaml");
    sandbox.run("run k21.yaml");
    let output = sandbox.expect(DIFFERS, "compare m/v001 m/v002");
    assert_says(&output, &["rates differ", "0.6602", "0.4307"]);
}

#[test]
fn an_unknown_version_is_told_of_the_list() {
    SMALL_VERSION.copy().refuse("compare v001 v009", &["v009", "pppc list"]);
}

#[test]
fn a_comparison_is_not_written_into_a_result_folder() {
    WORSE_DECODER.copy().refuse("compare v001 v002 --out results/small/v001", &["result folder"]);
}

#[test]
fn a_comparison_replaces_no_file_of_the_user() {
    let sandbox = Sandbox::of_case("compare-out-overwrites");
    sandbox.write("paper/figure.tex", "mine");
    sandbox.refuse("compare a.csv a.csv --out paper", &["figure.tex", "overwritten"]);
    assert_eq!(sandbox.snapshot("paper").len(), 1);
}

#[test]
fn a_comparison_replaces_an_earlier_one_and_leaves_other_files() {
    let sandbox = Sandbox::of_case("compare-out-overwrites");
    sandbox.write("again/figure.tex.tmp", "mine");
    sandbox.run("compare a.csv a.csv --out again");
    sandbox.run("compare a.csv a.csv --out again");
    assert_eq!(sandbox.read("again/figure.tex.tmp"), "mine");
}

#[test]
fn a_comparison_replaces_no_figure_that_the_user_has_rewritten() {
    let sandbox = Sandbox::of_case("compare-out-overwrites");
    sandbox.run("compare a.csv a.csv --out again");
    sandbox.write("again/figure.tex", "mine");
    sandbox.refuse("compare a.csv a.csv --out again", &["figure.tex"]);
}

#[test]
fn a_name_never_becomes_a_formula() {
    let sandbox = Sandbox::of_case("csv-formula");
    sandbox.run("compare r.csv r.csv --out cmp");
    assert_says(&sandbox.read("cmp/comparison.csv"), &["\n'=1+1,"]);
}
