//! Numbers as a file holds them, which are converted only as they are read.

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use super::{Parsed, damaged, too_large};

/// A part of a file, or of what was unpacked from it. Cloning is cheap.
#[derive(Clone)]
pub(crate) struct Bytes {
    whole: Arc<Vec<u8>>,
    range: Range<usize>,
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self { range: 0..bytes.len(), whole: Arc::new(bytes) }
    }
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.whole[self.range.clone()]
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Bytes {
    /// Removes the first so many bytes and returns them, if there are that many.
    pub(super) fn split_off_start(&mut self, count: usize) -> Option<Self> {
        if count > self.len() {
            return None;
        }
        let start = self.range.start;
        self.range.start += count;
        Some(Self { whole: self.whole.clone(), range: start..start + count })
    }

    /// All that `packed` gives, which is said to be `size` bytes. They are taken from the `room`
    /// that is left for unpacked data.
    pub(super) fn unpacked(packed: impl Read, size: u64, room: &mut usize) -> Parsed<Self> {
        let size = usize::try_from(size).ok().filter(|size| size <= room).ok_or_else(too_large)?;
        *room -= size;
        // Asking for one more byte makes the reader come to its end, and test its checksum.
        let mut bytes = Vec::with_capacity(size + 1);
        let read = packed.take(size as u64 + 1).read_to_end(&mut bytes);
        if read.is_err() || bytes.len() > size {
            return Err(damaged("a variable cannot be unpacked"));
        }
        Ok(bytes.into())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum NumberKind {
    Signed,
    Unsigned,
    Float,
}

/// How the bytes of one number are read.
#[derive(Clone, Copy)]
pub(super) struct NumberType {
    pub(super) size: usize,
    read: fn(&[u8]) -> f64,
}

impl NumberType {
    /// The type of so many bytes, if it is a usual one.
    pub(super) fn new(kind: NumberKind, size: usize, is_big_endian: bool) -> Option<Self> {
        macro_rules! reader {
            ($type:ty, $to_double:expr) => {
                if is_big_endian {
                    |bytes| $to_double(<$type>::from_be_bytes(first(bytes)))
                } else {
                    |bytes| $to_double(<$type>::from_le_bytes(first(bytes)))
                }
            };
        }
        let read: fn(&[u8]) -> f64 = match (kind, size) {
            (NumberKind::Signed, 1) => reader!(i8, f64::from),
            (NumberKind::Signed, 2) => reader!(i16, f64::from),
            (NumberKind::Signed, 4) => reader!(i32, f64::from),
            (NumberKind::Signed, 8) => reader!(i64, |value| value as f64),
            (NumberKind::Unsigned, 1) => reader!(u8, f64::from),
            (NumberKind::Unsigned, 2) => reader!(u16, f64::from),
            (NumberKind::Unsigned, 4) => reader!(u32, f64::from),
            (NumberKind::Unsigned, 8) => reader!(u64, |value| value as f64),
            (NumberKind::Float, 2) => reader!(half::f16, f64::from),
            (NumberKind::Float, 4) => reader!(f32, f64::from),
            (NumberKind::Float, 8) => reader!(f64, f64::from),
            _ => return None,
        };
        Some(Self { size, read })
    }
}

fn first<const COUNT: usize>(bytes: &[u8]) -> [u8; COUNT] {
    bytes.first_chunk().copied().unwrap_or([0; COUNT])
}

/// A list of numbers.
pub(super) enum Numbers {
    Stored(Bytes, NumberType),
    Parsed(Vec<f64>),
}

impl Numbers {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Stored(bytes, kind) => bytes.len() / kind.size,
            Self::Parsed(values) => values.len(),
        }
    }

    pub(super) fn get(&self, index: usize) -> f64 {
        match self {
            Self::Stored(bytes, kind) => {
                (kind.read)(&bytes.whole[bytes.range.start + index * kind.size..])
            }
            Self::Parsed(values) => values[index],
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = f64> {
        (0..self.len()).map(|index| self.get(index))
    }
}
