//! `osd` in each place where a manifest takes a component decoder.

use crate::simulations::{counts_of, results_of};
use crate::support::messages::{assert_is_quiet, assert_says};
use crate::support::sandbox::Sandbox;

fn frame_errors(manifest: &str) -> Vec<f64> {
    counts_of(manifest).iter().map(|counts| counts.frame_errors as f64).collect()
}

const EVERYWHERE: &str = "\
name: m
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
decoder: DECODER
scaling: 0.7
stop: {frames: 400}
training: {frames: 100, min_frames: 10, max_frames: 100}
ebn0_db: 1.5
curves:
  - {name: trained, scaling: gmi}
  - {name: shortened, code: {type: ebch, length: 16, dimension: 11, shorten: 3}}
  - {name: polished, polish: true, hard_passes: 2}
  - name: fallback
    decoder: sc
    half_iterations: 2
    fallback: [{decoder: DECODER, half_iterations: 20}]
  - {name: staircase, structure: {type: staircase, window: 4, iterations: 2, blocks: 6}}
  - {name: gldpc, structure: gldpc}
";

#[test]
fn osd_of_order_2_does_nearly_as_well_as_map_on_a_short_code() {
    let osd = frame_errors(&EVERYWHERE.replace("DECODER", "{type: osd, order: 2}"));
    let map = frame_errors(&EVERYWHERE.replace("DECODER", "map"));
    assert_eq!(osd.len(), 6);
    for (osd, map) in osd.into_iter().zip(map) {
        assert!(map > 20.0 && (osd / map - 1.0).abs() < 0.15, "{osd} against {map}");
    }
}

#[test]
fn one_code_alone_gets_its_best_word() {
    let manifest = "
        name: m
        kind: component
        code: {type: ebch, length: 16, dimension: 7}
        stop: {frames: 3000}
        ebn0_db: 1
        curves:
          - {name: maximum-likelihood, decoder: {type: scl, list_size: 128}}
          - {name: 'osd-{order}', decoder: osd, sweep: {order: [0, 2]}}";
    let [maximum_likelihood, order_0, order_2] = frame_errors(manifest).try_into().unwrap();
    assert!((order_2 - maximum_likelihood).abs() <= 2.0, "{order_2} against {maximum_likelihood}");
    assert!(order_0 > 1.1 * maximum_likelihood, "{order_0} against {maximum_likelihood}");
}

#[test]
fn its_threshold_is_near_that_of_map() {
    let manifest = "
        name: m
        kind: threshold
        code: {type: ebch, length: 16, dimension: 11}
        samples: 2000
        search_db: [-1, 3]
        curves: [{name: osd, decoder: osd}, {name: map, decoder: map}]";
    let results = results_of(manifest);
    let thresholds = results.thresholds().map(|(_, result)| result.threshold_db().unwrap());
    let [osd, map] = thresholds.collect::<Vec<_>>().try_into().unwrap();
    assert!((osd - map).abs() < 0.15, "{osd} against {map}");
}

fn one_curve(dimension: usize, decoder: &str) -> Sandbox {
    Sandbox::new(&format!(
        "name: m\nkind: component\ncode: {{type: ebch, length: 128, dimension: {dimension}}}\n\
         curves:\n  - {{name: a, ebn0_db: 1, decoder: {decoder}}}\n"
    ))
}

#[test]
fn the_default_order_is_1() {
    assert_says(&one_curve(113, "osd").resolved("m.yaml"), &["{type: osd, order: 1}"]);
}

#[test]
fn pairs_among_gets_a_warning_below_order_2() {
    let order_2 = one_curve(113, "{type: osd, order: 2, pairs_among: 8}");
    assert_is_quiet(&order_2.manifest_warnings("m.yaml"));

    let warnings = one_curve(113, "{type: osd, pairs_among: 8}").manifest_warnings("m.yaml");
    assert_says(&warnings, &["line 5", "`pairs_among` has no effect"]);
}

#[test]
fn settings_and_codes_beyond_the_limits_are_refused_at_their_place() {
    one_curve(57, "osd").refuse_manifest("m.yaml", &["line 5", "at most 64", "71", "SO-SCL"]);
    one_curve(113, "{type: osd, order: 3}").refuse_manifest("m.yaml", &["order", "from 0 to 2"]);
    one_curve(113, "{type: osd, order: 2, pairs_among: 1000}")
        .refuse_manifest("m.yaml", &["pairs_among", "from 2 to 256"]);
}
