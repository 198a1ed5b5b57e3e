//! `results.json`: every job of a run with its state, finished or not. It is the checkpoint too.

use pppc_analysis::{
    Counts, Record, Shard, StopRule, ThresholdState, TrainedFactor, TrainingState,
};
use serde::{Deserialize, Serialize};

use crate::{Kind, Reference};

/// All that a run has computed, with what it takes to draw it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    /// The experiment's name.
    pub name: String,
    /// The heading of the report.
    pub title: String,
    /// What the experiment computes.
    pub kind: Kind,
    /// The part of the frames that these results count.
    pub shard: Shard,
    /// The curves, in the manifest's order.
    pub curves: Vec<CurveResult>,
    /// Published data to draw and compare with.
    pub reference: Reference,
}

/// The results of one curve.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CurveResult {
    /// The curve's name.
    pub name: String,
    /// The text of the legend.
    pub label: String,
    /// Message bits in a frame.
    pub message_bits: usize,
    /// The points, in ascending order of Eb/N0.
    pub points: Vec<PointResult>,
    /// The threshold search, if the curve has one.
    pub threshold: Option<ThresholdResult>,
    /// The limits to draw, if the manifest asks for any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bounds: Option<Bounds>,
    /// The number of attempts at a frame after the first.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub fallbacks: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// The limits for a curve's length, rate and channel.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Bounds {
    /// Code bits in a frame.
    pub length: usize,
    /// The Eb/N0 in dB at which the capacity equals the rate.
    pub capacity_db: Option<f64>,
    /// Pairs of Eb/N0 in dB and CER.
    pub normal_approximation: Vec<(f64, f64)>,
}

/// The results at one Eb/N0.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PointResult {
    /// Eb/N0 in dB.
    pub ebn0_db: f64,
    /// GMI training, unless the scaling is fixed.
    pub training: Option<Job<TrainingState>>,
    /// The simulation and its stop rule, unless the experiment only trains.
    pub simulation: Option<(StopRule, Job<Counts>)>,
    /// Es/N0 in dB, if the point was given so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub esn0_db: Option<f64>,
    /// The crossover probability, if the point was given so.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub crossover: Option<f64>,
    /// What `verify` and `replay` go by. The first release kept none.
    #[serde(default, skip_serializing_if = "Record::is_empty")]
    pub record: Record,
    /// The number of shards behind the counts, if they stopped on errors and were merged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) merged_shards: Option<u64>,
}

/// A threshold search.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ThresholdResult {
    /// The decoder's list size, by which a published threshold is found.
    pub list_size: Option<u64>,
    /// The search.
    pub search: Job<ThresholdState>,
}

/// A unit of work that can be resumed and reused.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Job<S> {
    /// A hash of all that affects the job, except where it stops.
    pub key: String,
    /// Whether it is finished.
    pub done: bool,
    /// The wall time spent on it, in all the runs that worked on it.
    pub seconds: f64,
    /// Its result so far.
    pub state: S,
    /// The build that computed it, if it was verified and taken over from there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub taken_over_from: Option<String>,
}

impl<S: Default> Job<S> {
    pub(crate) fn new(key: String) -> Self {
        Self { key, done: false, seconds: 0.0, state: S::default(), taken_over_from: None }
    }
}

impl<S> Job<S> {
    /// Stores a step, and returns the time spent in all.
    pub(crate) fn advance(&mut self, state: S, done: bool, seconds: f64) -> f64 {
        (self.state, self.done, self.seconds) = (state, done, self.seconds + seconds);
        self.seconds
    }

    fn summary(&self) -> JobSummary<'_> {
        let Self { key, done, taken_over_from, .. } = self;
        JobSummary { key, is_done: *done, taken_over_from: taken_over_from.as_deref() }
    }

    /// Gives a job of another `build` the key that it has in this one, unless it is a sum of shards.
    fn take_over(&mut self, ours: &Self, build: &str) {
        if !self.is_merged() {
            self.key.clone_from(&ours.key);
            self.taken_over_from.get_or_insert_with(|| build.into());
        }
    }

    pub(crate) fn is_merged(&self) -> bool {
        self.key.starts_with(MERGED)
    }
}

/// What jobs of all kinds have in common.
pub(crate) struct JobSummary<'a> {
    pub(crate) key: &'a str,
    pub(crate) is_done: bool,
    taken_over_from: Option<&'a str>,
}

const MERGED: &str = "merged-";

impl Job<Counts> {
    /// Shards that stopped on errors leave gaps among the frames, so no run can go on from their sum.
    pub(crate) fn mark_as_merged(&mut self) {
        self.key.insert_str(0, MERGED);
    }
}

impl CurveResult {
    pub(crate) fn new(name: String, label: String, message_bits: usize) -> Self {
        Self {
            name,
            label,
            message_bits,
            points: Vec::new(),
            threshold: None,
            bounds: None,
            fallbacks: 0,
        }
    }

    /// These results of another `build`, under the keys of the same curve's `outline` in this one.
    pub(crate) fn rekeyed(&self, outline: &Self, build: &str) -> Self {
        let mut curve = self.clone();
        for (point, ours) in curve.points.iter_mut().zip(&outline.points) {
            if let (Some(job), Some(ours)) = (&mut point.training, &ours.training) {
                job.take_over(ours, build);
            }
            if let (Some((_, job)), Some((_, ours))) = (&mut point.simulation, &ours.simulation) {
                job.take_over(ours, build);
            }
        }
        if let (Some(threshold), Some(ours)) = (&mut curve.threshold, &outline.threshold) {
            threshold.search.take_over(&ours.search, build);
        }
        curve
    }
}

impl ThresholdResult {
    pub(crate) fn new(list_size: Option<u64>, search: Job<ThresholdState>) -> Self {
        Self { list_size, search }
    }

    /// The threshold in dB, if the search has finished and its range holds one.
    pub fn threshold_db(&self) -> Option<f64> {
        let bracket = self.search.state.threshold();
        bracket.converges_db.filter(|_| self.search.done && bracket.fails_db.is_some())
    }
}

impl PointResult {
    pub(crate) fn new(
        ebn0_db: f64,
        training: Option<Job<TrainingState>>,
        simulation: Option<(StopRule, Job<Counts>)>,
    ) -> Self {
        Self {
            ebn0_db,
            training,
            simulation,
            esn0_db: None,
            crossover: None,
            record: Record::default(),
            merged_shards: None,
        }
    }

    /// The point in words, on the axis that it was given on.
    pub(crate) fn place(&self) -> String {
        match (self.esn0_db, self.crossover) {
            (Some(db), _) => format!("Es/N0 = {db} dB"),
            (_, Some(probability)) => format!("p = {probability}"),
            _ => format!("{} dB", self.ebn0_db),
        }
    }

    /// The counts, if any frame has been simulated.
    pub fn counts(&self) -> Option<&Counts> {
        self.simulation.as_ref().map(|(_, job)| &job.state).filter(|counts| counts.frames > 0)
    }

    /// The trained factors so far.
    pub fn factors(&self) -> &[TrainedFactor] {
        self.training.as_ref().map_or(&[], |job| job.state.factors())
    }

    /// Whether all its jobs are finished.
    pub fn is_done(&self) -> bool {
        self.training.as_ref().is_none_or(|job| job.done)
            && self.simulation.as_ref().is_none_or(|(_, job)| job.done)
    }
}

impl Results {
    pub(crate) fn new(
        name: String,
        title: String,
        kind: Kind,
        curves: Vec<CurveResult>,
        reference: Reference,
    ) -> Self {
        Self { name, title, kind, shard: Shard::WHOLE, curves, reference }
    }

    /// The points of all curves.
    pub fn points(&self) -> impl Iterator<Item = (&CurveResult, &PointResult)> {
        self.curves.iter().flat_map(|curve| curve.points.iter().map(move |point| (curve, point)))
    }

    /// The threshold searches of all curves.
    pub fn thresholds(&self) -> impl Iterator<Item = (&CurveResult, &ThresholdResult)> {
        self.curves.iter().filter_map(|curve| Some((curve, curve.threshold.as_ref()?)))
    }

    pub(crate) fn jobs(&self) -> impl Iterator<Item = JobSummary<'_>> {
        let of_points = self.points().flat_map(|(_, point)| {
            [
                point.training.as_ref().map(Job::summary),
                point.simulation.as_ref().map(|(_, job)| job.summary()),
            ]
        });
        of_points.flatten().chain(self.thresholds().map(|(_, result)| result.search.summary()))
    }

    /// The build that each job was taken over from, for those that were.
    #[doc(hidden)]
    pub fn taken_over(&self) -> Vec<String> {
        self.jobs().filter_map(|job| job.taken_over_from).map(Into::into).collect()
    }
}
