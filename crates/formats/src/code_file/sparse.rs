//! Sparse parity-check matrices.

use std::path::Path;

use pppc_codes::BitMatrix;

use super::{alist, matrix, pairs, quasi_cyclic};
use crate::Error;
use crate::arrays::{self, Shape};
use crate::document::Node;
use crate::rows::MAX_ONES;
use crate::text::{read_bytes, text_of};

pub(super) const MAX_SIDE: usize = 1 << 18;

/// A matrix as the columns of each row's ones.
#[derive(Default)]
pub struct SparseMatrix {
    /// The columns in each row, from 0.
    pub rows: Vec<Vec<u32>>,
    /// The number of columns.
    pub columns: usize,
    /// The columns that the file itself marks as not sent.
    pub punctured: Vec<usize>,
}

impl From<BitMatrix> for SparseMatrix {
    fn from(matrix: BitMatrix) -> Self {
        let rows = (0..matrix.rows())
            .map(|row| matrix.support(row).map(|column| column as u32).collect())
            .collect();
        Self { rows, columns: matrix.columns(), ..Self::default() }
    }
}

impl SparseMatrix {
    /// Reads any matrix file that a node names, or its rows. With a `lifting` size, it is the base
    /// matrix of a quasi-cyclic code.
    pub fn read(
        node: &Node,
        variable: Option<&str>,
        lifting: Option<&Node>,
    ) -> Result<Self, Error> {
        if let Some(matrix) = quasi_cyclic::read(node, variable, lifting)? {
            return Ok(matrix);
        }
        Self::read_ones(node, variable)
            .map_err(|error| quasi_cyclic::with_hint(error, node, variable))
    }

    fn read_ones(node: &Node, variable: Option<&str>) -> Result<Self, Error> {
        let Some(path) = node.file()? else { return matrix::inline(node).map(Self::from) };
        let bytes = read_bytes(&path)?;
        let check = |shape: Shape| {
            if shape.rows.max(shape.columns) > MAX_SIDE {
                return Err(shape.beyond(format!("{MAX_SIDE} rows or columns")));
            }
            Ok(())
        };
        if let Some(array) = arrays::read(&path, &bytes, variable, &check)? {
            let rows =
                array.rows_of_ones(MAX_ONES).map_err(|cause| Error::in_file(&path, cause))?;
            return Ok(Self { rows, columns: array.shape.columns, ..Self::default() });
        }
        match listed(&path, &text_of(&path, &bytes)?, (MAX_SIDE, MAX_SIDE))? {
            Some(matrix) => Ok(matrix),
            None => matrix::read(&path, variable).map(Self::from),
        }
    }

    /// With its rows as columns.
    pub fn transposed(&self) -> Self {
        let mut rows = vec![Vec::new(); self.columns];
        (0..).zip(&self.rows).for_each(|(row, columns)| {
            columns.iter().for_each(|&column| rows[column as usize].push(row))
        });
        Self { rows, columns: self.rows.len(), ..Self::default() }
    }
}

/// The matrix in a text that lists its ones: an alist, or the row and column of each. The limits are
/// on its rows and on its columns.
pub(super) fn listed(
    path: &Path,
    text: &str,
    limits: (usize, usize),
) -> Result<Option<SparseMatrix>, Error> {
    if pairs::is_list(text) {
        pairs::parse(path, text, limits).map(Some)
    } else if alist::is_alist(path) || alist::begins_like_one(text) {
        alist::parse(path, text, limits).map(Some)
    } else {
        Ok(None)
    }
}
