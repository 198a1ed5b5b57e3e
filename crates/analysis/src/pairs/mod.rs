//! The search for a row code and a column code: density evolution ranks, and simulation confirms.
//! It serves `pppc code design --product`, and is not part of the API.

mod candidates;

use std::fmt;

use pppc_codes::{BitRole, Code};
use pppc_decoders::{Automorphisms, ListDecoder, ListSettings};
use pppc_iterative::{IterativeError, ProductCode};

use self::candidates::Component;
use crate::{
    Attempt, Counts, Simulation, StopRule, System, ThresholdSearch, ThresholdState, Trainer,
    TrainingPlan, TrainingState,
};

const HALF_ITERATIONS: usize = 20;
const SAMPLES: usize = 12_000;
/// A pair whose threshold is this far behind the best is not ranked any closer.
const HOPELESS_DB: f64 = 0.3;
const FINALISTS: usize = 4;
/// The finalists are compared where the best of them fails this often.
const DECIDING_CER: f64 = 1e-2;

/// What the product must have.
#[derive(Debug, Clone, Copy)]
pub struct PairGoal {
    /// The length of a side.
    pub length: usize,
    /// The least dimension.
    pub dimension: usize,
    /// The least distance.
    pub distance: usize,
    /// The list size of SO-SCL, which takes the best automorphism of an eBCH code.
    pub list_size: usize,
    /// The seed of the designs, the samples and the frames.
    pub seed: u64,
    /// Whether the decoder will polish, so that wrong codewords do not count against a pair.
    pub polishes: bool,
}

/// Two component codes, with what is known of their product.
#[derive(Debug, Clone)]
pub struct Pair {
    /// The code of the rows, which are decoded first.
    pub rows: Code,
    /// The code of the columns.
    pub columns: Code,
    /// The distances that their constructions prove.
    pub distances: [usize; 2],
    /// The threshold, unless it is far behind the best.
    pub threshold_db: Option<f64>,
    /// The last Eb/N0 that was simulated, with its counts.
    pub simulated: Option<(f64, Counts)>,
}

impl fmt::Display for Pair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |code: &Code, distance| {
            let roles = code.polar_form().map_or(&[][..], |form| form.polar().roles());
            let family = match roles.iter().any(|role| matches!(role, BitRole::Dynamic(_))) {
                _ if code.as_ebch().is_some() => "eBCH",
                true => "precoded polar",
                false => "polar",
            };
            format!("{family} ({},{},{distance})", code.length(), code.dimension())
        };
        write!(
            formatter,
            "{} × {}",
            name(&self.rows, self.distances[0]),
            name(&self.columns, self.distances[1])
        )
    }
}

impl Pair {
    fn new(rows: Component, columns: Component) -> Self {
        Self {
            rows: rows.0,
            columns: columns.0,
            distances: [rows.1, columns.1],
            threshold_db: None,
            simulated: None,
        }
    }

    fn system(&self, goal: &PairGoal) -> System {
        let settings = ListSettings::so_scl(goal.list_size);
        System::new(ProductCode::new(self.rows.clone(), self.columns.clone()), move |code, _| {
            let automorphisms =
                if code.as_ebch().is_some() { Automorphisms::Best } else { Automorphisms::None };
            Ok(Box::new(ListDecoder::new(
                code,
                &settings.clone().with_automorphisms(automorphisms, None),
            )?))
        })
    }

    fn threshold_within(
        &self,
        goal: &PairGoal,
        range_db: [f64; 2],
    ) -> Result<Option<f64>, IterativeError> {
        let mut search =
            ThresholdSearch::new(&self.system(goal), goal.seed, SAMPLES, HALF_ITERATIONS, range_db);
        let mut state = ThresholdState::default();
        while !search.step(&mut state)? {}
        Ok(state.threshold().converges_db)
    }

    fn simulate(&mut self, goal: &PairGoal, ebn0_db: f64) -> Result<Counts, IterativeError> {
        let (system, mut state, mut counts) =
            (self.system(goal), TrainingState::default(), Counts::default());
        let frames = (1 << 23) / goal.length.pow(2).clamp(1 << 13, 1 << 18) as u64;
        let plan = TrainingPlan::new(frames, 10, 3 * frames);
        let plan = if goal.polishes { plan.holding_each_direction() } else { plan };
        let mut trainer = Trainer::new(&system, ebn0_db, goal.seed, HALF_ITERATIONS, plan);
        while !trainer.step(&mut state)? {}
        let stop = StopRule::new(Some(40), 4000);
        let attempt = Attempt::new(&system, state.scaling()?, HALF_ITERATIONS);
        let attempt = if goal.polishes { attempt.polishing() } else { attempt };
        let mut simulation = Simulation::with_fallbacks(attempt, &[], ebn0_db, goal.seed, stop);
        while !simulation.step(&mut counts)? {}
        self.simulated = Some((ebn0_db, counts));
        Ok(counts)
    }
}

/// The best pair that is found, if any meets the goal. `tell` gets a line for each step.
pub fn design_pair(
    goal: &PairGoal,
    mut tell: impl FnMut(String),
) -> Result<Option<Pair>, IterativeError> {
    tell("Designing component codes".into());
    let mut ranked = Vec::new();
    rank(goal, candidates::pairs(goal), &mut ranked, &mut tell)?;
    for leader in ranked.clone().iter().take(2).filter(|pair| pair.threshold_db.is_some()) {
        tell(format!("Designing other rows for {leader}"));
        rank(goal, candidates::variations(goal, leader, &ranked), &mut ranked, &mut tell)?;
    }
    ranked.retain(|pair| pair.threshold_db.is_some());
    let Some(mut ebn0_db) = ranked.first().and_then(|best| best.threshold_db) else {
        return Ok(None);
    };
    // Thresholds do not see floors, so the finalists are not all of one kind.
    let mut finalists: Vec<Pair> = Vec::new();
    for pair in ranked {
        let alike = finalists
            .iter()
            .filter(|other| other.columns.dimension() == pair.columns.dimension())
            .count();
        finalists.extend((finalists.len() < FINALISTS && alike < FINALISTS - 1).then_some(pair));
    }
    // Shorter codes have wider waterfalls.
    let step_db = (16.0 / goal.length as f64).clamp(0.03, 0.5);
    let cer = |pair: &Pair| pair.simulated.map_or(1.0, |(_, counts)| counts.cer());
    while cer(&finalists[0]) > DECIDING_CER && ebn0_db < 20.0 {
        ebn0_db = ((ebn0_db + step_db) * 100.0).round() / 100.0;
        for pair in &mut finalists {
            let Counts { frame_errors, frames, undetected_errors, .. } =
                pair.simulate(goal, ebn0_db)?;
            tell(format!(
                "{pair} at {ebn0_db} dB: {frame_errors} errors in {frames} frames, {undetected_errors} undetected"
            ));
        }
        finalists.sort_by(|a, b| cer(a).total_cmp(&cer(b)));
    }
    Ok(finalists.into_iter().next())
}

/// Adds pairs to `ranked`, which stays in the order of the thresholds.
fn rank(
    goal: &PairGoal,
    pairs: Vec<Pair>,
    ranked: &mut Vec<Pair>,
    tell: &mut impl FnMut(String),
) -> Result<(), IterativeError> {
    let count = pairs.len();
    for (number, mut pair) in (1..).zip(pairs) {
        let worst_db = ranked
            .first()
            .and_then(|best| best.threshold_db)
            .map_or(12.0, |best| best + HOPELESS_DB);
        if pair.threshold_within(goal, [worst_db, worst_db])?.is_some() {
            let near = pair.threshold_within(goal, [worst_db - 0.62, worst_db])?;
            let is_lower = near.is_some_and(|db| db < worst_db - 0.61);
            pair.threshold_db =
                if is_lower { pair.threshold_within(goal, [-2.0, worst_db])? } else { near };
        }
        let threshold =
            pair.threshold_db.map_or(format!("above {worst_db:.2}"), |db| format!("{db:.2}"));
        tell(format!("[{number}/{count}] {pair}: threshold {threshold} dB"));
        ranked.push(pair);
        ranked.sort_by(|a, b| {
            a.threshold_db.unwrap_or(f64::MAX).total_cmp(&b.threshold_db.unwrap_or(f64::MAX))
        });
    }
    Ok(())
}
