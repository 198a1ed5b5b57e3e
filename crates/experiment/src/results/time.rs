//! How long the frames of a point took.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

/// The time that one core takes for a frame, as it was measured when the frames were decoded.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FrameTime {
    /// The frames that were timed, which need not be those that are counted.
    frames: u64,
    seconds: f64,
    /// A point that was resumed or merged may have been measured with several.
    kernels: BTreeSet<String>,
}

impl FrameTime {
    pub(crate) fn new(frames: u64, seconds: f64, kernel: &str) -> Self {
        Self { frames, seconds, kernels: BTreeSet::from([kernel.into()]) }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        if other.frames > 0 {
            self.frames = self.frames.saturating_add(other.frames);
            self.seconds += other.seconds;
            self.kernels.extend(other.kernels.iter().cloned());
        }
    }

    /// The mean over all timed frames. Earlier releases timed none.
    pub fn seconds_per_frame(&self) -> Option<f64> {
        if self.frames > 0 { Some(self.seconds / self.frames as f64) } else { None }
    }

    /// The vector kernel that they were decoded with, or several joined by `+`.
    pub fn kernel(&self) -> Option<String> {
        let names: Vec<&str> = self.kernels.iter().map(String::as_str).collect();
        if names.is_empty() { None } else { Some(names.join("+")) }
    }
}
