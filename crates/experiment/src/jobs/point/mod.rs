//! The simulation of one point.

mod checks;

use std::sync::Arc;

use pppc_analysis::{Counts, Record, Shard, Simulation, StopRule};
use pppc_decoders::Kernel;
use pppc_formats::Metric;
use pppc_formats::internal::counted;
use pppc_iterative::IterativeError;

use super::{Check, Task, Tasks, Work, WorkProgress};
use crate::manifest::{Curve, Subject};
use crate::results::{CurveResult, FrameTime, PointResult};

/// A record that was kept from the first frame on has its first mark within this many frames.
pub(crate) const MAX_FIRST_MARK_FRAMES: u64 = 16;

struct PointTask {
    curve: Arc<Curve>,
    index: usize,
    /// The point in words, such as `2 dB`.
    place: String,
}

struct PointWork {
    simulation: Simulation,
    stop: StopRule,
    counts: Counts,
    record: Record,
    /// The time of the frames that earlier runs have decoded.
    earlier_time: FrameTime,
    kernel: Kernel,
    index: usize,
    /// The error rate that a line of progress shows.
    metric: Metric,
    message_bits: usize,
}

pub(super) fn tasks(curve: &Arc<Curve>, stored: &CurveResult) -> Tasks {
    let mut tasks = Tasks::new();
    for (index, point) in stored.points.iter().enumerate() {
        if point.simulation.is_some() {
            tasks.push(Box::new(PointTask { curve: curve.clone(), index, place: point.place() }));
        }
    }
    tasks
}

/// The simulation of all frames of a point, with the factors that are stored for it.
pub(crate) fn simulation(curve: &Curve, point: &PointResult) -> Result<Simulation, IterativeError> {
    let (Some(subject), Some((stop, _))) = (&curve.subject, &point.simulation) else {
        return Err(IterativeError::Invalid("this experiment simulates no frames".into()));
    };

    match subject {
        Subject::Single(single) => {
            Ok(Simulation::of_single_code(single, point.ebn0_db, curve.seed, *stop))
        }
        Subject::Iterative(decoding) => {
            let trained = point.training.as_ref().map(|job| &job.state);
            let mut fallbacks = decoding.attempts(trained)?;
            let mut first = fallbacks.remove(0);
            if point.draws_every_bit {
                first = first.drawing_every_bit();
            }
            Ok(Simulation::with_fallbacks(first, &fallbacks, point.ebn0_db, curve.seed, *stop))
        }
    }
}

impl Task for PointTask {
    fn name(&self) -> String {
        format!(" at {}", self.place)
    }

    fn point(&self) -> Option<usize> {
        Some(self.index)
    }

    fn runs_in_one_shard(&self) -> bool {
        false
    }

    fn is_done(&self, stored: &CurveResult) -> bool {
        stored.points[self.index].simulation.as_ref().is_none_or(|(_, job)| job.done)
    }

    fn resume(&self, stored: &CurveResult, shard: Shard) -> Result<Box<dyn Work>, IterativeError> {
        let point = &stored.points[self.index];
        let simulation = simulation(&self.curve, point)?.for_shard(shard);
        let walks_to_ber = stored.walk.as_ref().is_some_and(|walk| walk.metric == Metric::Ber);
        let metric = if walks_to_ber || stored.is_stream() { Metric::Ber } else { Metric::Cer };

        Ok(Box::new(PointWork {
            stop: simulation.stop_rule(),
            simulation,
            counts: point.counts().copied().unwrap_or_default(),
            record: point.record.clone(),
            earlier_time: point.time.clone(),
            kernel: Kernel::selected()?,
            index: self.index,
            metric,
            message_bits: stored.message_bits,
        }))
    }

    fn checks(&self, stored: &CurveResult, shard: Shard) -> Result<Vec<Check>, IterativeError> {
        Ok(checks::of_point(&self.curve, stored, self.index, shard))
    }
}

impl Work for PointWork {
    fn step(&mut self) -> Result<bool, IterativeError> {
        self.simulation.step_recording(&mut self.counts, &mut self.record)
    }

    fn progress(&self) -> WorkProgress {
        let Counts { frames, frame_errors, bit_errors, .. } = self.counts;

        let fraction_of_frames = frames as f64 / self.stop.max_frames.max(1) as f64;
        let fraction_of_errors = match self.stop.frame_errors {
            Some(target) => frame_errors as f64 / target as f64,
            None => 0.0,
        };

        let rate = if frame_errors == 0 {
            String::new()
        } else if self.metric == Metric::Ber {
            let ber = bit_errors as f64 / frames as f64 / self.message_bits as f64;
            format!(", BER {ber:.2e}")
        } else {
            format!(", CER {:.2e}", self.counts.cer())
        };
        let errors = counted(frame_errors, "error");
        let frames = counted(frames, "frame");

        WorkProgress {
            fraction: fraction_of_errors.max(fraction_of_frames),
            detail: format!("{errors} in {frames}{rate}"),
        }
    }

    fn store(&self, curve: &mut CurveResult, done: bool, seconds: f64) -> f64 {
        let point = &mut curve.points[self.index];
        point.record.clone_from(&self.record);

        let frames = self.simulation.decoded_frames();
        point.time.clone_from(&self.earlier_time);
        point.time.add(&FrameTime::new(frames, self.simulation.core_seconds(), self.kernel.name()));
        match &mut point.simulation {
            Some((_, job)) => job.advance(self.counts, done, seconds),
            None => 0.0,
        }
    }
}
