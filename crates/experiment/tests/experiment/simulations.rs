//! Counts, factors and thresholds, against what theory and other programs give.

use pppc_analysis::Counts;
use pppc_experiment::{Metric, Reference, Registry, Results};

use crate::support::manifests::HIGHER_ORDER;
use crate::support::sandbox::{Sandbox, repository};

pub(crate) fn results_of(manifest: &str) -> Results {
    Sandbox::new(manifest).run(&Registry::new(), "m.yaml").results
}

pub(crate) fn counts_of(manifest: &str) -> Vec<Counts> {
    results_of(manifest).points().map(|(_, point)| *point.counts().unwrap()).collect()
}

/// The trained factors of all points.
fn factors(results: &Results) -> Vec<f64> {
    let trained = results.points().flat_map(|(_, point)| point.factors());
    trained.map(|factor| f64::from(factor.alpha)).collect()
}

fn published(name: &str) -> Reference {
    Reference::read(&repository(name), None).unwrap()
}

#[test]
fn the_ber_counts_the_bits_of_a_direct_message() {
    // The only likely error is the word 110, whose message is 11 under the first encoder.
    let manifest = "
        name: m
        kind: component
        stop: {frames: 20000}
        decoder: map
        ebn0_db: 6
        curves:
          - name: a
            code: {type: linear, generator: ['1011111111', '0111111111'], encoder: direct}
          - name: b
            code: {type: linear, generator: ['1100000000', '0111111111'], encoder: direct}";
    let [two_bits, one_bit] = counts_of(manifest).try_into().unwrap();
    let bits_per_error = |counts: Counts| counts.bit_errors as f64 / counts.frame_errors as f64;
    assert!(two_bits.frame_errors > 100, "{two_bits:?}");
    assert!(bits_per_error(two_bits) > 1.95, "{two_bits:?}");
    assert!(bits_per_error(one_bit) < 1.05, "{one_bit:?}");
}

const THREE_CHANNELS: &str = "\
name: t
kind: scaling
code: {type: ebch, length: 16, t: 1}
decoder: map
half_iterations: 1
ebn0_db: 4
curves:
  - {name: a, channel: rayleigh}
  - {name: b, channel: bsc}
  - {name: c, modulation: qpsk}
";

#[test]
fn true_llrs_train_to_a_factor_of_one() {
    let faded_qam = "  - {name: d, modulation: 256qam, channel: rayleigh, ebn0_db: 14}";
    let factors = factors(&results_of(&format!("{THREE_CHANNELS}{faded_qam}")));
    assert!(!factors.is_empty());
    assert!(factors.iter().all(|alpha| (alpha - 1.0).abs() < 0.05), "{factors:?}");
}

#[test]
fn fading_and_hard_decisions_raise_the_threshold() {
    let manifest = THREE_CHANNELS
        .replace("scaling", "threshold")
        .replace("half_iterations: 1", "samples: 2000\nsearch_db: [-2, 8]");
    let results = results_of(&manifest);
    let thresholds: Vec<f64> =
        results.thresholds().map(|(_, threshold)| threshold.threshold_db().unwrap()).collect();

    let [rayleigh, bsc, awgn] = thresholds.try_into().unwrap();
    assert!(rayleigh > awgn + 1.0, "{rayleigh} against {awgn}");
    assert!(bsc > awgn + 1.0, "{bsc} against {awgn}");
}

#[test]
fn the_papers_first_factors_are_reproduced() {
    let sandbox = Sandbox::empty();
    sandbox.copy_in("experiments", "experiments");
    let manifest = "experiments/scaling-64.yaml";
    sandbox.edit(manifest, "half_iterations: 20", "half_iterations: 7");
    sandbox.edit(manifest, "frames: 20000,", "frames: 5000,");
    let ours = factors(&sandbox.run(&Registry::new(), manifest).results);

    let theirs = published("experiments/reference/paper-scaling.csv").scaling;
    for index in 0..7 {
        assert!((ours[index] - theirs[index].alpha).abs() < 0.03, "factor {index} of {ours:?}");
    }
}

#[test]
fn higher_order_staircases_have_the_error_rates_of_decsim() {
    let theirs = published("experiments/reference/higher-order.csv");
    for (curve, point) in results_of(HIGHER_ORDER).points() {
        let crossover = point.crossover.unwrap();
        let our_ber = curve.rate(point.counts().unwrap(), Metric::Ber);
        let their_ber = theirs.rates().find(|rate| rate.x == crossover).unwrap().rate;
        let ratio = our_ber / their_ber;
        assert!((0.5..2.0).contains(&ratio), "{ratio} at {crossover}");
    }
}
