//! The keys by which jobs are known: hashes of all that affects them.

use pppc_analysis::TrainingPlan;
use pppc_iterative::Scaling;

use crate::fingerprint::hash;

/// All that affects the frames of a curve, but for the seed and the point.
#[derive(Clone)]
pub(crate) struct Recipe(String);

/// The kinds of job that belong to a point.
#[derive(Clone, Copy)]
pub(super) enum PointJob {
    Training,
    Simulation,
}

impl Recipe {
    /// The start of every recipe: the build, the channel and any structure.
    pub(super) fn new(build: String, channel: &str, structure: Option<&serde_json::Value>) -> Self {
        Self(build + channel + &structure.map(ToString::to_string).unwrap_or_default())
    }

    pub(super) fn with_component(&self, code: &serde_json::Value, decoder: &str) -> Self {
        Self(hash(format!("{} {code} {decoder}", self.0)))
    }

    pub(super) fn alone(&self) -> Self {
        Self(format!("single {}", self.0))
    }

    /// Without a scaling, the factors are trained by the plan.
    pub(super) fn iterated(
        &self,
        half_iterations: usize,
        scaling: Option<&Scaling>,
        plan: TrainingPlan,
    ) -> Self {
        let factors = scaling.map_or_else(|| format!("{plan:?}"), |scaling| format!("{scaling:?}"));
        Self(format!("{} {half_iterations} {factors}", self.0))
    }

    /// With what follows soft decoding, and so has no part in training.
    pub(super) fn finished(&self, hard_passes: usize, polishes: bool) -> Self {
        match (hard_passes, polishes) {
            (0, false) => self.clone(),
            _ => Self(format!("{} {hard_passes} {polishes}", self.0)),
        }
    }

    pub(super) fn then(&self, decoders: &Self, fallback: &serde_json::Value) -> Self {
        Self(format!("{} then {} {fallback}", self.0, decoders.0))
    }

    pub(super) fn point_key(&self, job: PointJob, seed: u64, ebn0_db: f64) -> String {
        let job = match job {
            PointJob::Training => "training",
            PointJob::Simulation => "simulation",
        };
        hash(format!("{job} {} {seed} {ebn0_db}", self.0))
    }

    pub(super) fn threshold_key(
        &self,
        seed: u64,
        samples: usize,
        half_iterations: usize,
        range_db: [f64; 2],
    ) -> String {
        hash(format!("threshold {} {seed} {samples} {half_iterations} {range_db:?}", self.0))
    }

    pub(super) fn waterfall_key(&self, seed: u64, axis: &str, walk: &serde_json::Value) -> String {
        hash(format!("waterfall {} {seed} {axis} {walk}", self.0))
    }
}
