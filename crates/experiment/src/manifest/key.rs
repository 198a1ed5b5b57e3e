//! The keys by which jobs are known: hashes of all that affects them.

use crate::fingerprint::hash;

/// All that affects the frames of a curve, but for the seed and the point.
#[derive(Clone)]
pub(crate) struct Recipe(String);

impl std::fmt::Display for Recipe {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The kinds of job that belong to a point.
#[derive(Clone, Copy)]
pub(super) enum PointJob {
    Training,
    Simulation,
}

impl Recipe {
    /// The start of every recipe is the build.
    pub(super) fn new(build: String) -> Self {
        Self(build)
    }

    /// With one more thing that affects the frames.
    pub(super) fn then(&self, ingredient: &str) -> Self {
        Self(hash(format!("{} {ingredient}", self.0)))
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
