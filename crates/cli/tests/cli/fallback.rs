//! Further attempts at a frame, and the design of unequal rows and columns.

use crate::sandbox::{Sandbox, assert_says};

const ATTEMPTS: &str = "\
name: attempts
kind: error-rate
code: {type: ebch, length: 16, dimension: 11}
stop: {frames: 2000}
ebn0_db: [2.5]
decoder: sc
scaling: 0.7
half_iterations: 4
x-strong: &strong {decoder: {type: so-scl, list_size: 8}, scaling: 0.6, half_iterations: 20}
curves:
  - {name: weak}
  - {name: strong, <<: *strong}
  - {name: both, fallback: [*strong]}
  - {name: doubting, fallback: [{<<: *strong, doubt: -100}]}
";

#[test]
fn a_fallback_runs_only_where_the_receiver_can_tell() {
    let sandbox = Sandbox::new(ATTEMPTS);
    sandbox.run("run m.yaml --out o");
    let column = |name| sandbox.column("o/points.csv", name);
    let (errors, undetected, runs) = (
        column("frame_errors"),
        column("undetected_errors"),
        sandbox.column("o/attempts.csv", "frames"),
    );
    assert_eq!(runs, [2000.0, 2000.0, 2000.0, errors[0] - undetected[0], 2000.0, 2000.0]);
    assert!(errors[2] >= undetected[0] && errors[2] < errors[0] / 2.0, "{errors:?}");
    // The likelier of two codewords is taken, so doubt beats either attempt.
    assert!(errors[3] < errors[2] && errors[3] <= errors[1], "{errors:?}");
    assert_says(&sandbox.read("o/report.md"), &["## Attempts", "half iterations a frame"]);
    sandbox.run("verify o --sample");
    assert_says(&sandbox.run("run o/manifest.yaml --out o"), &["Nothing to do"]);
    sandbox.run("replay o --curve doubting --ebn0-db 2.5 --out r");
    assert_eq!(sandbox.column("r/half-iterations.csv", "attempt").last(), Some(&2.0));

    sandbox.edit("m.yaml", "scaling: 0.6", "scaling: gmi");
    sandbox.refuse("check m.yaml", &["line 9", "not trained"]);
}

#[test]
fn a_designed_pair_meets_its_goal_and_runs() {
    let sandbox = Sandbox::new(
        "name: p\nkind: error-rate\ncode: pair.yaml\ncurves: [{name: a, decoder: sc, scaling: 0.7, ebn0_db: 0}]",
    );
    let design =
        "code design --product --length 16 --dimension 100 --distance 16 --list-size 2 --out";
    assert_says(
        &sandbox.run(&format!("{design} pair.yaml")),
        &["threshold", "errors in", "multiplicity:", "floor:"],
    );
    let info: serde_json::Value =
        serde_json::from_str(&sandbox.run("code info pair.yaml --json")).unwrap();
    assert!(info["dimension"].as_u64() >= Some(100) && info["min_distance"].as_u64() >= Some(16));
    sandbox.run("run m.yaml");
    sandbox.refuse(&format!("{design} m.yaml"), &["--force"]);
    sandbox.expect(
        3,
        "code design --product --length 16 --dimension 200 --distance 16 --out none.yaml",
    );
}
