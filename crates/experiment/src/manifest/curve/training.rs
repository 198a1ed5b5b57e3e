//! A curve's `training`.

use pppc_analysis::TrainingPlan;
use pppc_formats::Error;
use pppc_formats::internal::Placed;
use serde::Serialize;

use crate::manifest::file::{Hold, Training};
use crate::manifest::values::{self, count};

const MAX_FRAMES: u64 = 100_000_000;

#[derive(Clone, Copy, Serialize)]
pub(super) struct TrainingSettings {
    frames: u64,
    min_frames: u64,
    max_frames: u64,
    #[serde(skip_serializing_if = "is_zero")]
    min_wrong: u64,
    #[serde(skip_serializing_if = "is_last")]
    pub(super) hold: Hold,
    /// Absent if each point trains its own factors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) ebn0_db: Option<f64>,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

fn is_last(hold: &Hold) -> bool {
    *hold == Hold::Last
}

impl TrainingSettings {
    /// `stream_block_bits` is the size of a block, if the code is a stream. A stream has a default
    /// plan of its own, which applies unless the keys say how many frames to draw.
    pub(super) fn read(
        keys: Option<&Placed<Training>>,
        stream_block_bits: Option<usize>,
    ) -> Result<Self, Error> {
        let default = Training::default();
        let keys = keys.map_or(&default, |keys| &keys.value);

        let is_stream = stream_block_bits.is_some();
        let default_frames = if is_stream { 2 } else { 2000 };
        let frames = count(keys.frames.as_ref(), default_frames, MAX_FRAMES)?;
        let default_max_frames = (20 * frames).min(MAX_FRAMES);
        let max_frames = count(keys.max_frames.as_ref(), default_max_frames, MAX_FRAMES)?;
        let default_min_frames = if is_stream { 1 } else { 30 };
        let min_frames = count(keys.min_frames.as_ref(), default_min_frames, MAX_FRAMES)?;

        let sets_frames =
            keys.frames.is_some() || keys.min_frames.is_some() || keys.max_frames.is_some();
        let plan = match stream_block_bits {
            Some(block_bits) if !sets_frames => TrainingPlan::for_stream(block_bits),
            _ => TrainingPlan::new(frames.min(max_frames), min_frames, max_frames),
        };
        Ok(Self {
            frames: plan.frames,
            min_frames: plan.min_frames,
            max_frames: plan.max_frames,
            min_wrong: keys.min_wrong.unwrap_or(plan.min_wrong),
            hold: keys.hold.unwrap_or(Hold::Last),
            ebn0_db: keys.ebn0_db.as_ref().map(values::ebn0_db).transpose()?,
        })
    }

    pub(super) fn plan(self) -> TrainingPlan {
        let mut plan = TrainingPlan::new(self.frames, self.min_frames, self.max_frames);
        plan.min_wrong = self.min_wrong;
        plan.holds_each_direction = self.hold == Hold::EachDirection;
        plan
    }
}
