//! A code's parity checks, packed for the decoders that work on syndromes.

use pppc_codes::Code;

/// What a one at each position adds to the syndrome. The code has at most 32 checks.
pub(crate) fn syndrome_columns(code: &Code) -> Vec<u32> {
    let matrix = code.parity_check_matrix();
    let column = |position| {
        (0..matrix.rows()).fold(0, |sum, row| sum << 1 | u32::from(matrix.get(row, position)))
    };
    (0..code.length()).map(column).collect()
}
