//! Staircase codes (Smith, Farhood, Hunt, Kschischang and Lodge, arXiv:1201.4106).
//!
//! Blocks are squares of side N/2, and each row of [previous blockᵀ, block] is a word. The block
//! before the first is zero.

use pppc_codes::Code;

use super::{Structure, check_count};
use crate::IterativeError;
use crate::graph::{Graph, Timing, check_fits_a_stream};

impl Structure {
    /// A staircase code. Its decoder holds a `window` of blocks, from 2 to 64. After each new
    /// block it sweeps them from the newest to the oldest, `iterations` times, from 1 to 16.
    ///
    /// A simulated frame counts so many `blocks`: by default 200, or more with a long window.
    pub fn staircase(
        code: &Code,
        window: usize,
        iterations: usize,
        blocks: Option<usize>,
    ) -> Result<Self, IterativeError> {
        check_fits_a_stream(code, "a staircase")?;
        check_count("window", window, 2, 64)?;
        check_count("iterations", iterations, 1, 16)?;
        let side = code.length() / 2;
        let word = |row: usize| {
            let earlier = (0..side).map(|index| (1, index * side + row));
            earlier.chain((0..side).map(|column| (0, row * side + column))).collect()
        };
        let in_row = |row: usize| {
            (0..code.dimension() - side).map(move |column| (row * side + column) as u32)
        };
        let lags = (0..iterations).flat_map(|_| 0..window - 1).collect();
        let (words, message) =
            ((0..side).map(word).collect(), (0..side).flat_map(in_row).collect());
        Graph::stream(code, words, message, (side, 1), Timing { lags, blocks }).map(Self::of_graph)
    }
}
