//! What a simulation asks of the thing that it simulates.

use pppc_iterative::IterativeError;

use crate::counts::FrameOutcome;
use crate::replay::Replay;

/// Sends and decodes frames, each known by its index.
pub(crate) trait Trial: Send {
    /// Appends the outcome of each frame.
    fn run(
        &mut self,
        frames: &[u64],
        outcomes: &mut Vec<FrameOutcome>,
    ) -> Result<(), IterativeError>;

    fn replay(&mut self, frame: u64) -> Result<Replay, IterativeError>;
}
