//! What a report says about the set-up.

use crate::support::manifests::{ATTEMPTS, SMALL};
use crate::support::messages::{assert_lacks, assert_says};
use crate::support::sandbox::Sandbox;

fn report_of(manifest: &str) -> String {
    let sandbox = Sandbox::new(manifest);
    sandbox.run();
    sandbox.read("o/report.md")
}

/// The first row of a table that begins with this cell.
fn row<'a>(report: &'a str, first_cell: &str) -> &'a str {
    report.lines().find(|line| line.starts_with(&format!("| {first_cell} "))).unwrap()
}

#[test]
fn shared_settings_stand_once_with_their_defaults() {
    let report = report_of(SMALL);
    assert_says(row(&report, "code"), &["ebch, length: 16, dimension: 11"]);
    assert_says(row(&report, "stop"), &["frame_errors: 40, max_frames: 20000"]);
    for (key, value) in [("channel", "awgn"), ("modulation", "bpsk"), ("half_iterations", "8")] {
        assert_says(row(&report, key), &[value]);
    }
}

#[test]
fn each_curve_has_its_decoder_its_scaling_and_only_the_training_that_it_uses() {
    let report = report_of(SMALL);
    assert_says(row(&report, "trained"), &["so-scl, list_size: 4", "gmi", "frames: 200"]);
    assert_says(row(&report, "fixed"), &["chase-pyndiah, p: 3", "0.1, 0.3, 0.5, 0.7, 0.9, 1.0"]);
    assert_lacks(row(&report, "fixed"), &["frames: 200"]);
}

#[test]
fn a_fallback_is_stated_in_full() {
    let report = report_of(&ATTEMPTS.replace("2000", "20"));
    assert_says(row(&report, "doubting"), &["list_size: 8", "scaling: 0.6", "doubt: -100"]);
}

#[test]
fn two_codes_that_read_alike_are_told_apart() {
    let report = report_of(
        "{name: m, kind: component, decoder: map, ebn0_db: 1, stop: {frames: 5}, curves: [
           {name: a, code: {type: linear, generator: ['11000', '00111']}},
           {name: b, code: {type: linear, generator: ['11100', '00111']}}]}",
    );
    assert_says(row(&report, "a"), &["linear (5, 2)", "variant 1"]);
    assert_says(row(&report, "b"), &["linear (5, 2)", "variant 2"]);
}
