//! Statistics against known values, and jobs against closed forms and their own promises.

use pppc_analysis::{
    Counts, GmiSamples, Shard, Simulation, StopRule, System, ThresholdSearch, ThresholdState,
    Trainer, TrainingPlan, TrainingState, clopper_pearson, fisher_exact,
};
use pppc_codes::{Code, EbchCode, PolarCode};
use pppc_decoders::{ChasePyndiah, Kernel, ListDecoder, ListSettings, MapDecoder};
use pppc_iterative::{Channel, ProductCode, Purpose, Scaling};

fn product(component: impl Into<Code>) -> ProductCode {
    let component = component.into();
    ProductCode::new(component.clone(), component)
}

fn so_scl_system() -> System {
    System::new(product(EbchCode::new(32, 21).unwrap()), |code, _| {
        Ok(Box::new(ListDecoder::new(code, &ListSettings::so_scl(4))?))
    })
}

fn map_system(component: PolarCode) -> System {
    System::new(product(component), |code, _| Ok(Box::new(MapDecoder::new(code)?)))
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn simulate(system: &System, stop: StopRule, shard: Shard, mut counts: Counts) -> Counts {
    let mut simulation =
        Simulation::new(system, 1.5, 1, Scaling::listed(&[0.7]).unwrap(), 10, stop)
            .for_shard(shard);
    while !simulation.step(&mut counts).unwrap() {}
    counts
}

fn train(system: &System, plan: TrainingPlan) -> TrainingState {
    let (mut trainer, mut state) =
        (Trainer::new(system, 2.5, 1, 10, plan), TrainingState::default());
    while !trainer.step(&mut state).unwrap() {}
    state
}

fn search(system: &System, range_db: [f64; 2]) -> ThresholdState {
    let (mut search, mut state) =
        (ThresholdSearch::new(system, 1, 3000, 15, range_db), ThresholdState::default());
    while !search.step(&mut state).unwrap() {}
    state
}

fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected, "{found} is not {expected}");
}

#[test]
fn intervals_and_tests_match_scipy() {
    let cases = [
        (0, 1000, 0.0, 3.682_084e-3),
        (5, 20, 0.086_571_47, 0.491_045_9),
        (20, 20, 0.831_566_5, 1.0),
        (100, 1_000_000, 8.136_471e-5, 1.216_255e-4),
        (3, 1_000_000_000_000, 6.186_721e-13, 8.767_273e-12),
        (50_000, 100_000, 0.496_896_1, 0.503_103_9),
    ];
    for (errors, trials, low, high) in cases {
        assert_close(clopper_pearson(errors, trials).0, low, 1e-4);
        assert_close(clopper_pearson(errors, trials).1, high, 1e-4);
    }
    assert_close(fisher_exact((1, 12), (9, 12)), 0.002_759_456, 1e-6);
    assert_close(fisher_exact((9, 12), (1, 12)), 0.002_759_456, 1e-6);
    assert_eq!((fisher_exact((0, 50), (0, 70)), fisher_exact((10, 100), (20, 200))), (1.0, 1.0));
}

#[test]
fn uncoded_error_rates_match_the_q_function() {
    let counts = simulate(
        &map_system(PolarCode::reed_muller(2, 1).unwrap()),
        StopRule::new(None, 100_000),
        Shard::WHOLE,
        Counts::default(),
    );
    // Q(√(2·10^0.15)).
    let bit_error: f64 = 0.046_401_3;
    assert_close(counts.bit_errors as f64 / 4e5, bit_error, 0.025);
    assert_close(counts.cer(), 1.0 - (1.0 - bit_error).powi(4), 0.025);
    assert_eq!(
        (counts.undetected_errors, counts.half_iterations),
        (counts.frame_errors, counts.frames)
    );
}

#[test]
fn counts_depend_on_neither_threads_nor_resuming_nor_shards() {
    let (system, stop) = (so_scl_system(), StopRule::new(Some(60), 100_000));
    let run = |stop, shard, from| simulate(&system, stop, shard, from);
    let whole = on_threads(1, || run(stop, Shard::WHOLE, Counts::default()));
    assert!(whole.frame_errors == 60 && whole.ends_in_error && whole.frames > 200);
    assert_eq!(on_threads(5, || run(stop, Shard::WHOLE, Counts::default())), whole);

    let early = run(StopRule::new(Some(20), 100_000), Shard::WHOLE, Counts::default());
    assert!(
        stop.passes_through(&early) && !StopRule::new(Some(19), 100_000).passes_through(&early)
    );
    assert_eq!(run(stop, Shard::WHOLE, early), whole);

    let mut sum = Counts::default();
    (1..=7).for_each(|number| {
        sum.append(&run(
            StopRule::new(None, whole.frames),
            Shard::new(number, 7).unwrap(),
            Counts::default(),
        ))
    });
    sum.ends_in_error = true;
    assert_eq!(sum, whole);
}

#[test]
fn the_fit_undoes_a_wrong_scale_and_agrees_with_a_search_on_the_raw_samples() {
    let (channel, mut llrs) = (Channel::new(0.0, 0.6), vec![0.0; 400_000]);
    channel.receive_zeros(
        Kernel::selected().unwrap(),
        &mut Purpose::Training.generator(1, 0.0, 0),
        &mut llrs,
    );
    for scale in [0.3, 1.0, 4.0] {
        let pairs = || llrs.chunks(2).map(|pair| (scale * pair[0], pair[1]));
        let mut samples = GmiSamples::new(channel.mean_llr());
        samples.extend(pairs());
        let alpha = samples.fit().alpha.unwrap();
        assert_close((alpha * scale).into(), 1.0, 0.02);
        let gmi = |alpha: f32| {
            1.0 - pairs()
                .map(|(w, l)| (1.0 + f64::from(-(alpha * w + l)).exp()).log2())
                .sum::<f64>()
                / 2e5
        };
        assert!(gmi(alpha) > gmi(alpha * 1.004) && gmi(alpha) > gmi(alpha * 0.996));
        assert_close(samples.gmi(alpha), gmi(alpha), 3e-4);
    }
    let mut never_wrong = GmiSamples::new(channel.mean_llr());
    never_wrong.extend([(1.0, 2.0), (3.0, -1.0)]);
    assert_eq!((never_wrong.fit().alpha, GmiSamples::new(1.0).fit().alpha), (None, None));
}

#[test]
fn exact_messages_need_no_scaling_at_first() {
    let state = train(
        &map_system(PolarCode::reed_muller(16, 2).unwrap()),
        TrainingPlan::new(3000, 1, 3000),
    );
    state.factors()[..2].iter().for_each(|factor| assert_close(factor.alpha.into(), 1.0, 0.03));
}

#[test]
fn training_draws_more_frames_and_then_holds() {
    let factors = train(&so_scl_system(), TrainingPlan::new(100, 20, 1000)).factors().to_vec();
    assert_eq!((factors.len(), factors[0].frames), (10, 100));
    assert!(factors.iter().all(|factor| factor.held == (factor.frames < 20)) && factors[9].held);
    assert!(factors.windows(2).all(|pair| !pair[1].held || pair[1].alpha == pair[0].alpha));
    let without_more = train(&so_scl_system(), TrainingPlan::new(100, 20, 100));
    let fitted = |factors: &[pppc_analysis::TrainedFactor]| {
        factors.iter().filter(|factor| !factor.held).count()
    };
    assert!(fitted(without_more.factors()) < fitted(&factors));
}

#[test]
fn training_depends_on_neither_threads_nor_its_cache() {
    let chase = System::new(product(EbchCode::new(32, 21).unwrap()), |code, _| {
        Ok(Box::new(ChasePyndiah::new(code, 3)?))
    });
    for (system, has_signs) in [(so_scl_system(), false), (chase, true)] {
        let plan = TrainingPlan::new(100, 20, 300);
        let whole = on_threads(3, || train(&system, plan));
        assert_eq!(whole.factors()[0].alpha_sign_only.is_some(), has_signs);
        // A new trainer for each step has no cache, and sees only what was saved.
        let mut state = TrainingState::default();
        while !Trainer::new(&system, 2.5, 1, 10, plan).step(&mut state).unwrap() {
            state = serde_json::from_str(&serde_json::to_string(&state).unwrap()).unwrap();
        }
        assert_eq!(state, whole);
    }
}

#[test]
fn evolution_of_a_repetition_code_matches_the_q_function() {
    // With length 2 each half iteration adds one channel LLR, whose mean is 1 at 0 dB.
    let system = map_system(PolarCode::reed_muller(2, 0).unwrap());
    let (mut search, mut state) =
        (ThresholdSearch::new(&system, 1, 100_000, 4, [0.0, 0.0]), ThresholdState::default());
    while !search.step(&mut state).unwrap() {}
    let steps = &state.trajectories()[0].steps;
    assert_eq!(steps.len(), 4);
    for (step, expected) in steps.iter().zip([0.239_750, 0.158_655, 0.110_336, 0.078_650]) {
        assert_close(step.error_probability, expected, 0.06);
        assert_close(step.alpha.into(), 1.0, 0.05);
    }
}

#[test]
fn the_search_brackets_the_threshold_or_says_that_it_cannot() {
    let system = so_scl_system();
    let state = on_threads(1, || search(&system, [-1.0, 3.0]));
    assert_eq!(on_threads(3, || search(&system, [-1.0, 3.0])), state);
    assert_close(
        state.threshold().converges_db.unwrap() - state.threshold().fails_db.unwrap(),
        0.01,
        1e-6,
    );
    let (too_low, too_high) =
        (search(&system, [-3.0, -2.9]).threshold(), search(&system, [4.0, 4.1]).threshold());
    assert_eq!((too_low.fails_db, too_low.converges_db), (Some(-2.9), None));
    assert_eq!((too_high.fails_db, too_high.converges_db), (None, Some(4.0)));
}
