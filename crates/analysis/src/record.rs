//! A bounded record of a point, from which parts of it can be checked or replayed in seconds.

use serde::{Deserialize, Serialize};

use crate::counts::FrameOutcome;
use crate::{Counts, Shard, StopRule};

const MAX_FAILURES: usize = 16;
/// The final counts are at most this many frames after the last that are recorded.
const TAIL_FRAMES: u64 = 16;

/// A frame that failed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(u64, u64, u64, bool)", into = "(u64, u64, u64, bool)")]
#[non_exhaustive]
pub struct Failure {
    /// Its index, counted from 0 over all shards.
    pub frame: u64,
    /// Its wrong message bits.
    pub bit_errors: u64,
    /// Its half iterations.
    pub half_iterations: u64,
    /// Whether it ended in a codeword.
    pub is_codeword: bool,
}

impl Failure {
    pub(crate) fn of(frame: u64, outcome: &FrameOutcome) -> Option<Self> {
        let half_iterations =
            || outcome.half_iterations.iter().map(|&count| u64::from(count)).sum();
        outcome.is_error.then(|| {
            (frame, outcome.bit_errors.into(), half_iterations(), outcome.is_codeword).into()
        })
    }
}

/// A frame that polishing or a fallback rescued. Few frames need either, so a sample of the others
/// would not show a change to them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rescue {
    /// Its index, counted from 0 over all shards.
    pub frame: u64,
    /// The attempts that ran.
    pub attempts: usize,
    /// Their half iterations.
    pub half_iterations: u32,
    /// Whether polishing changed its codeword.
    pub is_polished: bool,
}

impl Rescue {
    pub(crate) fn of(frame: u64, outcome: &FrameOutcome) -> Option<Self> {
        let FrameOutcome { is_error, is_polished, half_iterations, .. } = outcome;
        (!is_error && (*is_polished || half_iterations[1] > 0)).then(|| Self {
            frame,
            attempts: half_iterations.iter().filter(|&&count| count > 0).count(),
            half_iterations: half_iterations.iter().sum(),
            is_polished: *is_polished,
        })
    }
}

impl From<(u64, u64, u64, bool)> for Failure {
    fn from((frame, bit_errors, half_iterations, is_codeword): (u64, u64, u64, bool)) -> Self {
        Self { frame, bit_errors, half_iterations, is_codeword }
    }
}

impl From<Failure> for (u64, u64, u64, bool) {
    fn from(failure: Failure) -> Self {
        (failure.frame, failure.bit_errors, failure.half_iterations, failure.is_codeword)
    }
}

/// The first failing frames of a point, and its running counts after 10, 15, 20, 25, 30, 40, … 90,
/// 100, 150, … frames and shortly before its end.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Record {
    failures: Vec<Failure>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rescues: Vec<Rescue>,
    marks: Vec<Mark>,
    tail: Option<Mark>,
}

/// Counts that are stored as a row of numbers, without the zeros at its end.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<u64>", into = "Vec<u64>")]
struct Mark(Counts);

impl From<Mark> for Vec<u64> {
    fn from(Mark(mut counts): Mark) -> Self {
        let mut ends_in_error = counts.ends_in_error.into();
        let mut row: Self = counts.row(&mut ends_in_error).map(|count| *count).collect();
        while row.pop_if(|last| *last == 0).is_some() {}
        row
    }
}

impl From<Vec<u64>> for Mark {
    fn from(row: Vec<u64>) -> Self {
        let (mut counts, mut ends_in_error) = (Counts::default(), 0);
        counts.row(&mut ends_in_error).zip(row).for_each(|(count, stored)| *count = stored);
        Self(Counts { ends_in_error: ends_in_error != 0, ..counts })
    }
}

/// The numbers that people choose as caps, so that a run under a lower cap finds its counts here.
fn is_round(frames: u64) -> bool {
    if frames < 10 || !frames.is_multiple_of(5) {
        return false;
    }
    let unit = 10_u64.pow(frames.ilog10() - 1);
    frames.is_multiple_of(unit)
        && (matches!(frames / unit, 15 | 25) || (frames / unit).is_multiple_of(10))
}

impl Record {
    /// Whether nothing is recorded, as in the oldest results.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The first failing frames.
    pub fn failures(&self) -> &[Failure] {
        &self.failures
    }

    /// The first frame that was rescued in each way.
    pub fn rescues(&self) -> &[Rescue] {
        &self.rescues
    }

    fn note_rescue(&mut self, rescue: Rescue) {
        let way = |rescue: &Rescue| (rescue.attempts, rescue.is_polished);
        if self.rescues.iter().all(|known| way(known) != way(&rescue)) {
            self.rescues.push(rescue);
        }
    }

    /// The running counts at round numbers of frames, in order.
    pub fn marks(&self) -> impl DoubleEndedIterator<Item = &Counts> {
        self.marks.iter().map(|mark| &mark.0)
    }

    /// Running counts a few frames before the end.
    pub fn tail(&self) -> Option<&Counts> {
        self.tail.as_ref().map(|mark| &mark.0)
    }

    /// The last marked counts that a run under `stop` passes through, with the record until then.
    pub fn cut_for(&self, stop: StopRule, shard: Shard) -> Option<(Counts, Self)> {
        let count = self.marks.iter().take_while(|mark| stop.passes_through(&mark.0)).count();
        let counts = self.marks[..count].last()?.0;
        let failures =
            self.failures.iter().filter(|failure| failure.frame < shard.frame(counts.frames));
        Some((
            counts,
            Self {
                failures: failures.copied().collect(),
                rescues: self
                    .rescues
                    .iter()
                    .filter(|rescue| rescue.frame < shard.frame(counts.frames))
                    .copied()
                    .collect(),
                marks: self.marks[..count].into(),
                tail: None,
            },
        ))
    }

    /// The record of the sum of shards. Their running counts do not add up, so it has none.
    pub fn of_shards<'a>(records: impl Iterator<Item = &'a Self>) -> Self {
        let mut sum = Self::default();
        for record in records {
            sum.failures.extend(&record.failures);
            record.rescues.iter().for_each(|&rescue| sum.note_rescue(rescue));
        }
        sum.failures.sort_by_key(|failure| failure.frame);
        sum.failures.truncate(MAX_FAILURES);
        sum
    }

    /// Adds a frame to `counts`, and notes what is to be kept of it.
    pub(crate) fn count(&mut self, counts: &mut Counts, shard: Shard, outcome: &FrameOutcome) {
        if counts.frames.is_multiple_of(TAIL_FRAMES) {
            self.tail = Some(Mark(*counts));
        }
        if self.failures.len() < MAX_FAILURES {
            self.failures.extend(Failure::of(shard.frame(counts.frames), outcome));
        }
        if let Some(rescue) = Rescue::of(shard.frame(counts.frames), outcome) {
            self.note_rescue(rescue);
        }
        counts.add(outcome);
        if is_round(counts.frames) {
            self.marks.push(Mark(*counts));
        }
    }
}
