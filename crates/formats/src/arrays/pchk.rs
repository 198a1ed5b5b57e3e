//! The `.pchk` files of Radford Neal's LDPC programs.

use super::numbers::{NumberKind, NumberType, Numbers};
use super::{Array, Bytes, CheckShape, Parsed, Shape, damaged};

pub(super) const MARK: [u8; 4] = [0x80, b'P', 0, 0];

/// All are integers of four bytes: the mark, the numbers of rows and columns, then for each row its
/// number with a minus and its columns, both from 1, and last a zero.
pub(super) fn array(bytes: &Bytes, check: CheckShape<'_>) -> Parsed<Array> {
    let incomplete = || damaged("the matrix does not end with a zero");
    let kind = NumberType::new(NumberKind::Signed, 4, false).ok_or_else(incomplete)?;
    let numbers = Numbers::Stored(bytes.clone(), kind);
    if numbers.len() < 4 {
        return Err(incomplete());
    }
    let shape = Shape::stated(numbers.get(1), numbers.get(2))?;
    check(shape)?;
    let last = numbers.len() - 1;
    if numbers.get(last) != 0.0 {
        return Err(incomplete());
    }
    let mut row = 0.0;
    let triples = (3..last).filter_map(|index| {
        let number = numbers.get(index);
        if number < 0.0 {
            row = -number;
            return None;
        }
        Some([row, number, 1.0])
    });
    Array::sparse(shape, 1.0, triples)
}
