//! Floors, thresholds of hard decisions, and extrapolation.

use crate::sandbox::{Sandbox, assert_says};

#[test]
fn stall_estimates_meet_the_simulated_genie() {
    let sandbox = Sandbox::new(
        "{name: m, kind: error-rate, decoder: {type: bdd, genie: true}, channel: bsc, bounds: [stall], stop: {frame_errors: 100}, crossover: 5e-3, curves: [
          {name: product, code: {rows: {type: ebch, length: 32, t: 1}, columns: {type: ebch, length: 64, t: 1}}},
          {name: stairs, code: {type: ebch, length: 64, t: 1}, structure: staircase},
          {name: high, code: {type: ebch, length: 64, t: 1}, structure: {type: staircase, block_rows: 44}}]}",
    );
    sandbox.run("run m.yaml --out o");
    for (measured, estimated) in
        sandbox.column("o/points.csv", "ber").into_iter().zip(sandbox.column("o/stall.csv", "ber"))
    {
        assert!((0.5..2.0).contains(&(measured / estimated)), "{measured} against {estimated}");
    }
    sandbox.edit("m.yaml", "structure: staircase", "structure: zipper");
    sandbox.refuse("check m.yaml", &["bounds", "not known"]);
}

#[test]
fn a_hard_curve_gets_the_floor_and_the_limit_of_hard_decisions() {
    let sandbox = Sandbox::of_case("union-for-ibdd");
    assert_says(&sandbox.run("run m.yaml --out o"), &["`stall` stands in its place"]);
    let crossover = sandbox.column("o/points.csv", "channel_ber")[4];
    assert!(
        (sandbox.column("o/stall.csv", "ebn0_db")[4] - 7.0).abs() < 1e-9
            && !sandbox.path("o/union.csv").exists()
    );
    assert!(
        (sandbox.column("o/stall.csv", "cer")[4] / (496.0_f64.powi(2) * crossover.powi(4)) - 1.0)
            .abs()
            < 1e-9
    );
    assert_says(
        &sandbox.read("o/report.md"),
        &["2.480", "Outside the figure's axes", "Miscorrections raise the floor"],
    );
}

#[test]
fn the_genies_thresholds_are_those_of_cores_in_random_graphs() {
    let sandbox = Sandbox::new(
        "{name: m, kind: threshold, code: {type: ebch, length: 128, t: 2}, decoder: {type: bdd, genie: true}, scaling: hard, curves: [
          {name: product, sweep: {code.t: [2, 3, 4]}}, {name: stairs, structure: {type: staircase, iterations: 8}},
          {name: zipper, structure: {type: zipper, tile: 64, iterations: 8}}]}",
    );
    sandbox.run("run m.yaml --out o");
    let found = Vec::from_iter(
        sandbox
            .column("o/thresholds.csv", "crossover")
            .into_iter()
            .map(|crossover| 128.0 * crossover),
    );
    // The mean degrees at which a 3-, 4- and 5-core appears (Pittel, Spencer and Wormald, 1996).
    assert!(
        found
            .iter()
            .zip([3.351, 5.149, 6.799])
            .all(|(found, known)| (found / known - 1.0).abs() < 0.002),
        "{found:?}"
    );
    // Coupling gains, but cannot pass the threshold of saturation.
    assert!(found[0] < found[3] && found[3] < 3.59 && found[3] == found[4], "{found:?}");
    assert_says(&sandbox.read("o/report.md"), &["less than 1e-5", "100 blocks"]);
    assert_says(&sandbox.run("verify o --sample"), &["is the same"]);
    let case = Sandbox::of_case("threshold-bdd");
    assert_says(&case.run("check m.yaml"), &["scaled reliability"]);
    case.refuse("check staircase.yaml", &["not implemented"]);
}

#[test]
fn extrapolation_meets_the_closed_form_and_refuses_what_it_cannot_know() {
    let sandbox = Sandbox::new(
        "{name: m, kind: component, code: {type: rm, length: 8, order: 0}, decoder: map, stop: {frame_errors: 1000}, extrapolate: {ber: 1e-4},
          curves: [{name: a, ebn0_db: [4, 5, 6]}, {name: few, ebn0_db: [5, 6]}]}",
    );
    sandbox.run("run m.yaml --out o");
    let table = sandbox.read("o/extrapolated.csv");
    let cells: Vec<&str> = table.lines().nth(1).unwrap().split(',').collect();
    // A repetition code gains nothing, and its Q⁻¹(BER) bends only a little.
    assert!(cells[4].parse::<f64>().unwrap().abs() < cells[7].parse().unwrap(), "{table}");
    assert_says(&table, &["few,0.0001,,,,", "too few points"]);
    assert_says(&sandbox.read("o/figure.tex"), &["a, extrapolated"]);

    sandbox.write(
        "m.yaml",
        "{name: m, kind: error-rate, code: {type: ebch, length: 64, t: 2}, decoder: bdd, scaling: hard, extrapolate: {ber: 1e-15},
          stop: {frame_errors: 50}, curves: [{name: a, ebn0_db: [4.0, 4.1, 4.2, 4.3]}]}",
    );
    sandbox.run("run m.yaml --out floor");
    assert_says(&sandbox.read("floor/extrapolated.csv"), &["a,1e-15,,,,", "floor lies above"]);
}
