//! The lowest Eb/N0, on a grid of 0.01 dB, at which density evolution converges. The genie's grid is 0.001 dB.

use pppc_iterative::{Algorithm, GenieEvolution, IterativeError, Snr};
use serde::{Deserialize, Serialize};

use crate::evolution::{Evolution, Evolver};
use crate::{EvolutionStep, HardEvolution, System, Trajectory};

/// Near its threshold the genie takes thousands of half iterations, of which so many are kept.
const KEPT_STEPS: usize = 200;

/// What the search knows: the threshold lies above `fails_db` and at or below `converges_db`.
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
}

impl ThresholdState {
    /// The finished trajectories, in the order in which they were run.
    pub fn trajectories(&self) -> &[Trajectory] {
        &self.trajectories
    }

    /// The trajectory in the making.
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

    /// The bracket so far.
    pub fn threshold(&self) -> Threshold {
        let tried = |converged| {
            self.trajectories
                .iter()
                .filter(move |run| run.converged() == converged)
                .map(|run| run.ebn0_db)
        };
        Threshold {
            fails_db: tried(false).reduce(f64::max),
            converges_db: tried(true).reduce(f64::min),
        }
    }
}

/// A bisection for the threshold.
pub struct ThresholdSearch {
    evolver: Evolver,
    half_iterations: usize,
    range_db: [f64; 2],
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
            evolver: Evolver::new(system, seed, samples),
            half_iterations,
            range_db,
            genie: None,
        }
    }

    /// Searches for a fraction of a second, and tells whether the search is over.
    pub fn step(&mut self, state: &mut ThresholdState) -> Result<bool, IterativeError> {
        let Some(next) = self.next_point(state.threshold()) else { return Ok(true) };
        if self.is_genie() {
            state.trajectories.push(self.of_genie(next)?);
            return Ok(false);
        }
        let evolution = state.current.get_or_insert_with(|| Evolution::new(next));
        self.evolver.step(evolution)?;
        if evolution.trajectory.converged()
            || evolution.trajectory.steps.len() >= self.half_iterations
        {
            state.trajectories.extend(state.current.take().map(|evolution| evolution.trajectory));
        }
        Ok(false)
    }

    fn is_genie(&self) -> bool {
        matches!(self.evolver.system.algorithm, Algorithm::Genie)
    }

    fn of_genie(&mut self, ebn0_db: f64) -> Result<Trajectory, IterativeError> {
        let system = &self.evolver.system;
        system.check_evolution()?;
        let genie = match &mut self.genie {
            Some(genie) => genie,
            empty => empty.insert(GenieEvolution::new(system.structure())?),
        };
        let crossover = system
            .sending
            .channel
            .pairwise_error(Snr::new(ebn0_db, system.structure().rate()), 1)
            .unwrap_or(0.5);
        let (reaches_goal, shares) =
            genie.run(crossover, Some(self.half_iterations).filter(|&count| count < usize::MAX));
        let steps = shares.into_iter().take(KEPT_STEPS).map(|error_probability| EvolutionStep {
            alpha: 0.0,
            gmi: 0.0,
            error_probability,
        });
        Ok(Trajectory {
            ebn0_db,
            steps: steps.collect(),
            hard: Some(HardEvolution { crossover, reaches_goal }),
        })
    }

    /// An end of the range is tried only if the search runs into it.
    fn next_point(&self, known: Threshold) -> Option<f64> {
        let per_db = if self.is_genie() { 1000.0 } else { 100.0 };
        let on_grid = |db: f64| (db * per_db).round() as i64;
        let low = known.fails_db.map_or(on_grid(self.range_db[0]) - 1, on_grid);
        let high = known.converges_db.map_or(on_grid(self.range_db[1]) + 1, on_grid);
        (high - low > 1).then(|| low.midpoint(high) as f64 / per_db)
    }
}
