//! The search for the threshold: the lowest Eb/N0 at which density evolution converges. It is
//! sought on a grid of 0.01 dB, or 0.001 dB for the genie.

mod noise;

use pppc_iterative::{GenieEvolution, IterativeError, Scaling, System};
use serde::{Deserialize, Serialize};

use self::noise::{Progress, REPEATS, RepeatState, Repeats};
use crate::evolution::{Evolution, EvolutionStep, Evolver, HardEvolution, Pool, Trajectory};

/// Near its threshold the genie takes thousands of half iterations. Only the first are kept.
const KEPT_STEPS: usize = 200;

/// A bracket of the threshold, which lies above `fails_db` and at or below `converges_db`.
/// If the finished search lacks one of them, its range holds no threshold.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Threshold {
    /// The highest Eb/N0 tried at which evolution did not converge.
    pub fails_db: Option<f64>,
    /// The lowest Eb/N0 tried at which it did.
    pub converges_db: Option<f64>,
}

/// The search so far.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ThresholdState {
    trajectories: Vec<Trajectory>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    current: Option<Evolution>,
    /// The repeats that give the margin, once they have begun.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    repeats: Option<RepeatState>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    margin_db: Option<f64>,
}

impl ThresholdState {
    /// The finished trajectories, in the order in which they were run.
    pub fn trajectories(&self) -> &[Trajectory] {
        &self.trajectories
    }

    /// The trajectory that is not finished yet, if there is one.
    pub fn current(&self) -> Option<&Trajectory> {
        self.current.as_ref().map(|evolution| &evolution.trajectory)
    }

    /// For hard decisions, the largest crossover probability so far at which evolution converges.
    pub fn crossover(&self) -> Option<f64> {
        self.trajectories
            .iter()
            .filter_map(|run| run.hard)
            .filter(|hard| hard.reaches_goal)
            .map(|hard| hard.crossover)
            .reduce(f64::max)
    }

    /// Whether it is the evolution of hard decisions.
    pub fn is_hard(&self) -> bool {
        self.trajectories.iter().any(|run| run.hard.is_some())
    }

    /// The 95 % margin of the threshold in dB, if a search
    /// [with a margin](ThresholdSearch::with_margin) has found both.
    pub fn margin_db(&self) -> Option<f64> {
        self.margin_db
    }

    /// The part of the work on the margin that is done, from 0 to 1, once that work has begun.
    pub fn progress_of_margin(&self) -> Option<f64> {
        Some(self.repeats.as_ref()?.shifts_db.len() as f64 / REPEATS as f64)
    }

    /// The bracket so far.
    pub fn threshold(&self) -> Threshold {
        let failed = self.trajectories.iter().filter(|run| !run.converged());
        let converged = self.trajectories.iter().filter(|run| run.converged());
        Threshold {
            fails_db: failed.map(|run| run.ebn0_db).reduce(f64::max),
            converges_db: converged.map(|run| run.ebn0_db).reduce(f64::min),
        }
    }
}

/// A bisection for the threshold.
pub struct ThresholdSearch {
    evolver: Evolver,
    samples: usize,
    half_iterations: usize,
    range_db: [f64; 2],
    has_margin: bool,
    /// Made when it is first needed.
    genie: Option<GenieEvolution>,
}

impl ThresholdSearch {
    /// A search within `range_db`, with a pool of `samples` messages. Evolution converges if within
    /// `half_iterations` a pool holds no wrong message.
    pub fn new(
        system: &System,
        seed: u64,
        samples: usize,
        half_iterations: usize,
        range_db: [f64; 2],
    ) -> Self {
        Self {
            evolver: Evolver::new(system, seed),
            samples: samples.max(1),
            half_iterations,
            range_db,
            has_margin: false,
            genie: None,
        }
    }

    /// The same with fixed factors, in place of those that maximise the GMI. They must be plain
    /// factors: a scaling that is hard or that normalises is refused.
    pub fn with_scaling(mut self, scaling: Scaling) -> Result<Self, IterativeError> {
        let cause = if scaling.is_hard() {
            "density evolution follows soft messages, so it takes `gmi` or plain factors; the \
             threshold of hard decisions is that of `decoder: {type: bdd, genie: true}`"
        } else if scaling.normalises() {
            "density evolution does not divide by mean magnitudes, as Pyndiah's scaling does; it \
             takes `gmi` or plain factors, such as `{alpha: [...], alpha_sign_only: [...]}`"
        } else {
            self.evolver.scaling = Some(scaling);
            return Ok(self);
        };
        Err(IterativeError::Invalid(cause.into()))
    }

    /// The same, which goes on to the [margin](ThresholdState::margin_db) once it has found the
    /// threshold. For that it repeats the search on eight smaller pools of other samples.
    pub fn with_margin(self) -> Self {
        Self { has_margin: true, ..self }
    }

    /// Searches for a fraction of a second, and tells whether the search is over.
    pub fn step(&mut self, state: &mut ThresholdState) -> Result<bool, IterativeError> {
        let Some(ebn0_db) = self.next_point(state.threshold()) else {
            return self.step_margin(state);
        };
        if self.is_genie() {
            state.trajectories.push(self.genie_trajectory(ebn0_db)?);
            return Ok(false);
        }

        let evolution = state.current.get_or_insert_with(|| Evolution::new(ebn0_db));
        self.evolver.step(evolution, Pool { samples: self.samples, number: 0 })?;

        let trajectory = &evolution.trajectory;
        if trajectory.converged() || trajectory.steps.len() >= self.half_iterations {
            state.trajectories.push(trajectory.clone());
            state.current = None;
        }
        Ok(false)
    }

    /// Works on the margin of a search that has ended, and tells whether that is over too.
    fn step_margin(&mut self, state: &mut ThresholdState) -> Result<bool, IterativeError> {
        let Threshold { fails_db: Some(low), converges_db: Some(high) } = state.threshold() else {
            return Ok(true);
        };
        if !self.has_margin {
            return Ok(true);
        }

        let noise_db = if self.is_genie() {
            Some(0.0)
        } else {
            let repeats = Repeats {
                threshold_db: low.midpoint(high),
                samples: self.samples,
                half_iterations: self.half_iterations,
            };
            match repeats.step(&mut self.evolver, state.repeats.get_or_insert_default())? {
                Progress::Unfinished => return Ok(false),
                Progress::Finished(noise_db) => noise_db,
            }
        };

        // The margin is rounded up to the grid, and has one more step for the bracket itself.
        let points_per_db = self.points_per_db();
        state.margin_db = noise_db.map(|db| ((db * points_per_db).ceil() + 1.0) / points_per_db);
        Ok(true)
    }

    fn points_per_db(&self) -> f64 {
        if self.is_genie() { 1000.0 } else { 100.0 }
    }

    fn is_genie(&self) -> bool {
        GenieEvolution::describes(&self.evolver.system)
    }

    /// The genie's whole evolution at one Eb/N0. It needs no samples, so it takes one step.
    fn genie_trajectory(&mut self, ebn0_db: f64) -> Result<Trajectory, IterativeError> {
        let system = &self.evolver.system;
        system.check_evolution()?;
        let genie = match &mut self.genie {
            Some(genie) => genie,
            empty => empty.insert(GenieEvolution::new(system.structure())?),
        };

        let crossover = GenieEvolution::crossover(system, ebn0_db);
        let limit = match self.half_iterations {
            usize::MAX => None,
            half_iterations => Some(half_iterations),
        };
        let (reaches_goal, error_probabilities) = genie.run(crossover, limit);

        let steps = error_probabilities
            .into_iter()
            .take(KEPT_STEPS)
            .map(|error_probability| EvolutionStep { alpha: 0.0, gmi: 0.0, error_probability })
            .collect();
        Ok(Trajectory { ebn0_db, steps, hard: Some(HardEvolution { crossover, reaches_goal }) })
    }

    /// The Eb/N0 in the middle of the bracket, unless no point of the grid is left inside it.
    fn next_point(&self, bracket: Threshold) -> Option<f64> {
        let points_per_db = self.points_per_db();
        let on_grid = |db: f64| (db * points_per_db).round() as i64;

        // The bracket begins just outside the range, so an end of the range is tried only if the
        // search runs into it.
        let [lowest_db, highest_db] = self.range_db;
        let low = bracket.fails_db.map_or(on_grid(lowest_db) - 1, on_grid);
        let high = bracket.converges_db.map_or(on_grid(highest_db) + 1, on_grid);
        (high - low > 1).then(|| low.midpoint(high) as f64 / points_per_db)
    }
}
