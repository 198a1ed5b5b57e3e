//! Encoders that are not systematic: the codeword is the message times a given matrix.

use crate::{BitMatrix, Code, CodeError};

#[derive(Debug)]
pub(crate) struct Encoder {
    pub(crate) matrix: BitMatrix,
    /// From the bits on the information set to the message.
    pub(crate) inverse: BitMatrix,
}

impl Encoder {
    pub(crate) fn new(code: &Code, matrix: BitMatrix) -> Result<Self, CodeError> {
        let (dimension, shown) = (code.dimension(), code.information_set());
        let refuse = || {
            CodeError::Invalid(format!(
                "needs one independent codeword for each of the {dimension} message bits, \
                 but the {} rows of this matrix are not that",
                matrix.rows()
            ))
        };
        let is_codeword = |row| code.parity_check_matrix().annihilates(matrix.row(row));
        let has_shape = (matrix.rows(), matrix.columns()) == (dimension, code.length());
        if !has_shape || !(0..dimension).all(is_codeword) {
            return Err(refuse());
        }
        let mut beside_identity = BitMatrix::from_fn(dimension, 2 * dimension, |row, column| {
            shown.get(column).map_or_else(|| column - dimension == row, |&at| matrix.get(row, at))
        });
        if beside_identity.reduce(0..dimension).len() < dimension {
            return Err(refuse());
        }
        let inverse = beside_identity.select_columns(&Vec::from_iter(dimension..2 * dimension));
        Ok(Self { matrix, inverse })
    }

    /// The rows that are left when only the positions `sent` may hold a one. The last message
    /// bits are the ones that are given up.
    pub(crate) fn shortened(&self, sent: &[usize]) -> BitMatrix {
        let mut rows = self.matrix.clone();
        let mut kept: Vec<usize> = (0..rows.rows()).collect();
        for position in (0..rows.columns()).rev().filter(|at| sent.binary_search(at).is_err()) {
            let Some(index) = kept.iter().rposition(|&row| rows.get(row, position)) else {
                continue;
            };
            let pivot = rows.row(kept.remove(index)).to_vec();
            for &row in &kept[..index] {
                if rows.get(row, position) {
                    crate::matrix::xor_into(rows.row_mut(row), &pivot);
                }
            }
        }
        BitMatrix::from_fn(kept.len(), sent.len(), |row, column| rows.get(kept[row], sent[column]))
    }
}
