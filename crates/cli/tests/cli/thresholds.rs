//! Thresholds in comparisons, in plots and in the folders of earlier releases.

use std::sync::LazyLock;

use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::{Sandbox, SharedFolder};

const TWO_LISTS: &str = "\
name: m
kind: threshold
code: {type: ebch, length: 32, dimension: 21}
samples: 500
search_db: [-1, 3]
curves: [{name: 'l{list_size}', decoder: so-scl, sweep: {list_size: [1, 8]}}]
";

/// The folders `o` and `other`, of two seeds.
static TWO_SEEDS: LazyLock<SharedFolder> = LazyLock::new(|| {
    let sandbox = Sandbox::new(TWO_LISTS);
    sandbox.run("run m.yaml --out other --seed 2");
    sandbox.share_after("run m.yaml --out o")
});

#[test]
fn the_thresholds_of_two_seeds_agree_within_their_margins() {
    let output = TWO_SEEDS.copy().run("compare o other");
    assert_says(&output, &["agree within their margins in 2 pairs"]);
}

#[test]
fn thresholds_follow_the_chosen_pairs_and_do_not_change_the_exit_status() {
    let output = TWO_SEEDS.copy().run("compare o o --curves l1 l8");
    assert_says(&output, &["l1 and l8", "differs by more than the margins", "decoder.list_size"]);
    assert_lacks(&output, &["unpaired"]);
}

#[test]
fn a_published_threshold_is_only_listed() {
    let sandbox = TWO_SEEDS.copy();
    sandbox.write("theirs.csv", "list_size,threshold_db\n8,3.0\n");
    let output = sandbox.run("compare o theirs.csv");
    assert_says(&output, &["| only listed", "Nothing was tested"]);
}

fn with_stored_threshold() -> Sandbox {
    let sandbox = Sandbox::empty();
    sandbox.copy_in("crates/cli/tests/format-1", "old");
    sandbox
}

#[test]
fn a_stored_threshold_has_no_margin_and_is_only_listed() {
    let sandbox = with_stored_threshold();
    sandbox.run("run old/manifest.yaml --out new");
    assert_says(&sandbox.run("compare old new"), &["| 4.59 (", "4.59 ± ", "| only listed"]);
}

#[test]
fn a_stored_threshold_of_another_decoder_says_so() {
    let sandbox = with_stored_threshold();
    sandbox.run("report old");
    assert_says(&sandbox.read("old/thresholds.csv"), &["true,,,of another decoder than its curve"]);
}

#[test]
fn a_changed_margin_does_not_verify() {
    let sandbox = TWO_SEEDS.copy();
    assert_says(&sandbox.run("verify o --max-time 1h"), &["and the margin"]);
    sandbox.edit("o/results.json", "\"margin_db\":", "\"margin_db\":1");
    assert_says(&sandbox.expect(1, "verify o --max-time 1h"), &["the margin is not the stored"]);
}

#[test]
fn a_plot_of_thresholds_shows_their_evolution() {
    let sandbox = TWO_SEEDS.copy();
    sandbox.run("plot o other:l8=again --out p");
    assert_says(&sandbox.read("p/figure.svg"), &["Half iteration", "l1 (m/o): ", "again: ", " ± "]);
    assert_says(&sandbox.read("p/table.tex"), &["again", "bracket"]);
}

#[test]
fn a_plot_of_thresholds_may_be_over_a_setting() {
    let sandbox = TWO_SEEDS.copy();
    sandbox.write("theirs.csv", "list_size,threshold_db\n1,1.7\n8,0.4\n");
    sandbox.run("plot o theirs.csv --y threshold_db --x list_size --y-range 0 2 --out p");
    assert_says(&sandbox.read("p/figure.svg"), &["Threshold in dB", "List size", "published"]);
}

#[test]
fn axes_that_thresholds_lack_are_refused() {
    let sandbox = TWO_SEEDS.copy();
    sandbox.refuse("plot o --x seconds --out p", &["over a setting", "`seconds`"]);
    sandbox.refuse("plot o --x esn0_db --out p", &["not of thresholds"]);
    sandbox.refuse("plot o --y cer --out p", &["no source holds error rates"]);
}
