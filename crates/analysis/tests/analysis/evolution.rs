//! Density evolution against a closed form, and the search for a threshold.

use std::sync::LazyLock;

use pppc_analysis::{ThresholdSearch, ThresholdState};
use pppc_iterative::Scaling;

use crate::common::{
    SEED, assert_close, map_system, on_threads, reed_muller, small_system, square,
};

fn run_to_end(mut search: ThresholdSearch) -> ThresholdState {
    let mut state = ThresholdState::default();
    while !search.step(&mut state).unwrap() {}
    state
}

fn search(range_db: [f64; 2]) -> ThresholdState {
    let samples = 3000;
    let half_iterations = 15;
    run_to_end(ThresholdSearch::new(&small_system(), SEED, samples, half_iterations, range_db))
}

/// The threshold lies in this range.
const WIDE_RANGE_DB: [f64; 2] = [-1.0, 3.0];

static ON_ONE_THREAD: LazyLock<ThresholdState> =
    LazyLock::new(|| on_threads(1, || search(WIDE_RANGE_DB)));

#[test]
fn evolution_of_a_repetition_code_matches_the_q_function() {
    // With length 2 each half iteration adds one channel LLR, whose mean is 1 at 0 dB.
    let system = map_system(square(reed_muller(2, 0)));
    let expected = [0.239_750, 0.158_655, 0.110_336, 0.078_650];
    let samples = 100_000;
    let state = run_to_end(ThresholdSearch::new(&system, SEED, samples, expected.len(), [0.0; 2]));

    let steps = &state.trajectories()[0].steps;
    assert_eq!(steps.len(), expected.len());
    for (step, error_probability) in steps.iter().zip(expected) {
        assert_close(step.error_probability, error_probability, 0.06);
        assert_close(step.alpha.into(), 1.0, 0.05);
    }
}

#[test]
fn the_search_brackets_the_threshold_to_a_hundredth_of_a_db() {
    let threshold = ON_ONE_THREAD.threshold();
    let width_db = threshold.converges_db.unwrap() - threshold.fails_db.unwrap();
    assert_close(width_db, 0.01, 1e-6);
}

#[test]
fn the_search_does_not_depend_on_the_threads() {
    assert_eq!(on_threads(3, || search(WIDE_RANGE_DB)), *ON_ONE_THREAD);
}

#[test]
fn a_search_below_the_threshold_finds_nothing_that_converges() {
    let threshold = search([-3.0, -2.9]).threshold();
    assert_eq!(threshold.fails_db, Some(-2.9));
    assert_eq!(threshold.converges_db, None);
}

#[test]
fn a_search_above_the_threshold_finds_nothing_that_fails() {
    let threshold = search([4.0, 4.1]).threshold();
    assert_eq!(threshold.fails_db, None);
    assert_eq!(threshold.converges_db, Some(4.0));
}

#[test]
fn fixed_factors_on_a_repetition_code_match_the_q_function() {
    // With the factor 1/2, the second message is L₁/2 + L₂ before its own scaling. Each L has the
    // mean 1 and the variance 2, so it is wrong with the probability Q(1.5/√2.5).
    let system = map_system(square(reed_muller(2, 0)));
    let search = ThresholdSearch::new(&system, SEED, 400_000, 2, [0.0; 2]);
    let state = run_to_end(search.with_scaling(Scaling::listed(&[0.5]).unwrap()).unwrap());

    let steps = &state.trajectories()[0].steps;
    assert_close(steps[1].error_probability, 0.171_391, 0.015);
    assert_eq!(steps[1].alpha, 0.5);
}

fn search_with_margin(seed: u64, samples: usize) -> ThresholdSearch {
    ThresholdSearch::new(&small_system(), seed, samples, 50, [-1.0, 1.5]).with_margin()
}

#[test]
fn the_margin_holds_where_the_last_wrong_messages_decide() {
    let half_iterations = 5;
    let search = |seed, samples| {
        let search =
            ThresholdSearch::new(&small_system(), seed, samples, half_iterations, [-1.0, 5.0]);
        run_to_end(search.with_margin())
    };
    let truth_db = search(100, 100_000).threshold().converges_db.unwrap();

    let is_covered = |&seed: &u64| {
        let state = search(seed, 2000);
        (state.threshold().converges_db.unwrap() - truth_db).abs() <= state.margin_db().unwrap()
    };
    let covered = (1..=40).filter(is_covered).count();
    assert!(covered >= 38, "{covered} of 40");
}

#[test]
fn the_margin_covers_the_threshold_of_many_samples_and_shrinks_with_them() {
    let many = run_to_end(search_with_margin(100, 100_000));
    let truth_db = many.threshold().converges_db.unwrap();

    let mut covered = 0;
    for seed in 1..=10 {
        let state = run_to_end(search_with_margin(seed, 2000));
        let margin_db = state.margin_db().unwrap();
        assert!(many.margin_db().unwrap() < margin_db && margin_db < 0.2, "{margin_db}");
        if (state.threshold().converges_db.unwrap() - truth_db).abs() <= margin_db {
            covered += 1;
        }
    }
    assert!(covered >= 9, "{covered} of 10");
}

#[test]
fn the_margin_changes_no_trajectory_and_survives_threads_and_resuming() {
    let whole = on_threads(1, || run_to_end(search_with_margin(SEED, 600)));
    let plain = run_to_end(ThresholdSearch::new(&small_system(), SEED, 600, 50, [-1.0, 1.5]));
    assert_eq!(whole.trajectories(), plain.trajectories());
    assert_eq!(plain.margin_db(), None);

    let mut resumed = ThresholdState::default();
    while !on_threads(3, || search_with_margin(SEED, 600).step(&mut resumed).unwrap()) {
        resumed = serde_json::from_str(&serde_json::to_string(&resumed).unwrap()).unwrap();
    }
    assert_eq!(resumed, whole);
}
