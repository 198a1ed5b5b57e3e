//! The margin of a threshold, from repeats of its search on smaller pools of other samples.
//!
//! The repeats share the samples of one pool among them, so that together they cost less than the
//! search itself. Their spread shows the noise, and their mean shift the bias of a small pool.

use pppc_iterative::IterativeError;
use serde::{Deserialize, Serialize};

use crate::evolution::{Evolution, Evolver, Pool};

/// The number of repeats.
pub(super) const REPEATS: usize = 8;
/// The 97.5 % quantile of Student's t for that many values.
const STUDENT_T: f64 = 2.365;
/// The bias of the whole pool is taken as at most this part of the repeats' mean shift. It matters
/// where evolution ends slowly, since a small pool then loses its last wrong message early.
const SHARE_OF_BIAS: f64 = 0.5;
/// An evolution that ends with at most this many wrong messages has nearly converged.
const FEW_WRONG_MESSAGES: f64 = 4.0;
/// A repeat has at least this many samples, unless the search itself has fewer.
const MIN_SAMPLES: usize = 256;
/// The step of a repeat's grid, times the square root of its samples. That is about its noise.
const GRID_DB_AT_ONE_SAMPLE: f64 = 1.0;
/// A repeat that finds no threshold within this many steps of its grid leaves the margin unknown.
const MAX_STEPS: i32 = 64;

/// The repeats so far.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct RepeatState {
    /// For each finished repeat, its threshold less that of the search, in dB.
    pub(super) shifts_db: Vec<f64>,
    /// How many of them had nearly converged at the low end of their bracket.
    near_misses: usize,
    /// Whether the repeat in hand has.
    is_near_miss: bool,
    /// The bracket of the repeat in hand, in steps of its grid from the threshold of the search.
    fails_at: Option<i32>,
    converges_at: Option<i32>,
    current: Option<Evolution>,
}

impl RepeatState {
    /// The place to try next. The bracket first doubles outwards from 0, and is then halved.
    fn next_place(&self) -> Place {
        let place = match (self.fails_at, self.converges_at) {
            (None, None) => 0,
            (Some(low), None) => low + low.max(1),
            (None, Some(high)) => high + high.min(-1),
            (Some(low), Some(high)) if high - low > 1 => low.midpoint(high),
            (Some(low), Some(_)) => return Place::Found(f64::from(low) + 0.5),
        };
        if place.abs() > MAX_STEPS { Place::OutOfReach } else { Place::Try(place) }
    }
}

/// A place on the grid of a repeat.
enum Place {
    Try(i32),
    /// The middle of a bracket of one step.
    Found(f64),
    OutOfReach,
}

/// How the repeats stand after a step.
pub(super) enum Progress {
    Unfinished,
    /// The 95 % margin for the noise of the samples in dB, if all repeats have found a threshold.
    Finished(Option<f64>),
}

/// The repeats of one finished search.
pub(super) struct Repeats {
    /// The middle of the search's bracket.
    pub(super) threshold_db: f64,
    /// The size of the search's pool.
    pub(super) samples: usize,
    pub(super) half_iterations: usize,
}

impl Repeats {
    /// Works on the repeat in hand for a fraction of a second.
    pub(super) fn step(
        &self,
        evolver: &mut Evolver,
        state: &mut RepeatState,
    ) -> Result<Progress, IterativeError> {
        if state.shifts_db.len() >= REPEATS {
            return Ok(Progress::Finished(Some(self.margin_db(state))));
        }
        let place = match state.next_place() {
            Place::Try(place) => place,
            Place::OutOfReach => return Ok(Progress::Finished(None)),
            Place::Found(place) => {
                state.shifts_db.push(place * self.grid_db());
                state.near_misses += usize::from(state.is_near_miss);
                state.fails_at = None;
                state.converges_at = None;
                return Ok(Progress::Unfinished);
            }
        };

        let ebn0_db = self.threshold_db + f64::from(place) * self.grid_db();
        let evolution = state.current.get_or_insert_with(|| Evolution::new(ebn0_db));
        let pool = Pool { samples: self.samples_of_repeat(), number: state.shifts_db.len() + 1 };
        evolver.step(evolution, pool)?;

        let trajectory = &evolution.trajectory;
        if trajectory.converged() {
            state.converges_at = Some(place);
            state.current = None;
        } else if trajectory.steps.len() >= self.half_iterations {
            let wrong_share = trajectory.steps.last().map_or(1.0, |step| step.error_probability);
            state.is_near_miss = wrong_share * pool.samples as f64 <= FEW_WRONG_MESSAGES;
            state.fails_at = Some(place);
            state.current = None;
        }
        Ok(Progress::Unfinished)
    }

    fn samples_of_repeat(&self) -> usize {
        (self.samples / REPEATS).max(MIN_SAMPLES).min(self.samples)
    }

    fn grid_db(&self) -> f64 {
        GRID_DB_AT_ONE_SAMPLE / (self.samples_of_repeat() as f64).sqrt()
    }

    fn margin_db(&self, state: &RepeatState) -> f64 {
        let shifts_db = &state.shifts_db;
        let count = shifts_db.len() as f64;
        let mean = shifts_db.iter().sum::<f64>() / count;
        let sum_of_squares: f64 = shifts_db.iter().map(|shift| (shift - mean).powi(2)).sum();
        let mut variance = sum_of_squares / (count - 1.0);

        // The variance falls with the size of the pool, unless its last few wrong messages decide,
        // as they do under few half iterations.
        if 2 * state.near_misses <= shifts_db.len() {
            variance *= self.samples_of_repeat() as f64 / self.samples as f64;
        }
        STUDENT_T * variance.sqrt() + SHARE_OF_BIAS * mean.abs()
    }
}
