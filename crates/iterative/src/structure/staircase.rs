//! Staircase codes (Smith, Farhood, Hunt, Kschischang and Lodge, arXiv:1201.4106).
//!
//! Blocks are squares of side N/2, and each row of [previous blockᵀ, block] is a word. The block
//! before the first is zero.

use pppc_codes::Code;

use super::{Structure, check_count};
use crate::IterativeError;
use crate::wiring::{Graph, Place, Timing, check_fits_a_stream};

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
            (0..side)
                .map(move |index| Place::new(1, index * side + row))
                .chain((0..side).map(move |column| Place::new(0, row * side + column)))
        };
        let lags = (0..iterations).flat_map(|_| 0..window - 1).collect();
        Graph::stream(
            code,
            &Vec::from_iter((0..side).flat_map(word)),
            side,
            0,
            Timing { lags, blocks },
        )
        .map(Self::of_graph)
    }
}
