//! numpy's `.npy` files.

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::numbers::{NumberKind, NumberType, Numbers};
use super::{Array, Bytes, CheckShape, MAX_BYTES, Parsed, Shape, damaged, too_large};
use crate::hints::excerpt;

/// numpy's own limit is 10,000 bytes, but a matrix needs about a hundred, and the parser of the
/// header takes exponential time on nested brackets.
const MAX_DESCRIPTION: usize = 1024;
/// With the mark, the version and the length that stand before it.
pub(super) const MAX_HEADER: usize = 12 + MAX_DESCRIPTION;

pub(super) struct Header {
    parsed: NpyHeader,
    /// Its bytes in the file.
    pub(super) length: usize,
}

impl Header {
    /// From the first bytes of a file.
    pub(super) fn read(start: &[u8]) -> Parsed<Self> {
        let incomplete = || damaged("the header is incomplete");
        let (offset, size) = match *start {
            [_, _, _, _, _, _, 1, _, a, b, ..] => (10, u16::from_le_bytes([a, b]).into()),
            [_, _, _, _, _, _, _, _, a, b, c, d, ..] => {
                (12, u32::from_le_bytes([a, b, c, d]) as usize)
            }
            _ => return Err(incomplete()),
        };
        let no_matrix = "has a header that describes no plain matrix";
        if size > MAX_DESCRIPTION {
            return Err(no_matrix.into());
        }
        let mut header = start.get(..offset + size).ok_or_else(incomplete)?.to_vec();
        // Python 2 writes the shape as (4L, 8L).
        for index in offset + 1..header.len() {
            if header[index] == b'L' && header[index - 1].is_ascii_digit() {
                header[index] = b' ';
            }
        }
        let description = String::from_utf8_lossy(&header[offset..]);
        let longest_number = description.split(|c: char| !c.is_ascii_digit()).map(str::len).max();
        if description.matches(['(', '[', '{']).count() > 2 || longest_number > Some(9) {
            return Err(no_matrix.into());
        }
        // The parser multiplies the sizes, which could overflow.
        let shape =
            description.rsplit(['(', '[']).next().and_then(|rest| rest.split([')', ']']).next());
        if shape.is_some_and(|shape| {
            shape.split(',').filter(|size| !size.trim().is_empty()).count() > 2
        }) {
            return Err("holds an array of more than two dimensions, which is no matrix".into());
        }
        Ok(Self {
            parsed: NpyHeader::from_reader(&header[..]).map_err(damaged)?,
            length: header.len(),
        })
    }

    /// A list counts as one row.
    pub(super) fn shape(&self) -> Shape {
        match *self.parsed.shape() {
            [rows, columns] => Shape { rows: rows as usize, columns: columns as usize },
            _ => Shape { rows: 1, columns: self.parsed.len() as usize },
        }
    }

    fn number_type(&self) -> Parsed<NumberType> {
        let described = self.parsed.dtype();
        let refuse = |advice: &str| {
            format!("holds values of type {}; {advice}", excerpt(&described.descr()))
        };
        let convert = "save `array.astype(float)`";
        let DType::Plain(plain) = &described else { return Err(refuse(convert)) };
        let kind = match plain.type_char() {
            TypeChar::Int => NumberKind::Signed,
            TypeChar::Uint | TypeChar::Bool => NumberKind::Unsigned,
            TypeChar::Float => NumberKind::Float,
            TypeChar::Complex => return Err(refuse("they are complex, so save `array.real`")),
            TypeChar::Object => {
                return Err(refuse(&format!(
                    "they are Python objects, so {convert}, or save a sparse matrix with `scipy.sparse.save_npz`"
                )));
            }
            _ => return Err(refuse(convert)),
        };
        NumberType::new(kind, plain.size_field() as usize, plain.endianness() == Endianness::Big)
            .ok_or_else(|| refuse(convert))
    }

    /// The values of the whole file that begins with this header.
    pub(super) fn numbers(&self, mut file: Bytes) -> Parsed<Numbers> {
        let kind = self.number_type()?;
        let size = self.shape().entries().saturating_mul(kind.size);
        if size.saturating_add(self.length).max(file.len()) > MAX_BYTES {
            return Err(too_large());
        }
        file.split_off_start(self.length);
        let values = file.split_off_start(size);
        let values = values.ok_or_else(|| {
            damaged(format!("it is too short for shape {:?}", self.parsed.shape()))
        })?;
        if file.starts_with(b"\x93NUMPY") {
            log::warn!(
                "a .npy file holds several arrays one after another, and only the first is read; `numpy.vstack` joins them"
            );
        }
        Ok(Numbers::Stored(values, kind))
    }

    /// Fails unless it describes a matrix of numbers that is of use.
    pub(super) fn check(&self, check: CheckShape<'_>) -> Parsed<()> {
        self.number_type()?;
        check(self.shape())
    }
}

pub(super) fn array(file: Bytes, check: CheckShape<'_>) -> Parsed<Array> {
    let header = Header::read(&file)?;
    header.check(check)?;
    Array::dense(header.shape(), header.numbers(file)?, header.parsed.order() == Order::Fortran)
}
