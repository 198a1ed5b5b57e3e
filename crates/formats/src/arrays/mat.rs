//! MATLAB's files of versions 4 to 7, dense or sparse. No crate reads the sparse ones.

use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};

use super::{Array, HDF5, MAX_BYTES, Parsed, Variables, damaged, too_large};

const HEADER: usize = 128;
/// The types of element in version 5.
const UINT8: usize = 2;
const UINT32: usize = 6;
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;
/// Its classes of array: the sparse one, and then those of plain numbers.
const SPARSE: u32 = 5;
const LAST_NUMERIC: u32 = 15;
const IS_COMPLEX: u32 = 0x800;

pub(super) fn is_version_5(start: &[u8]) -> bool {
    start.starts_with(b"MATLAB") && (start.len() < HEADER || start[..HEADER].contains(&0))
}

/// Version 4 has no mark, but begins with five small numbers.
pub(super) fn is_version_4(start: &[u8]) -> bool {
    Reader::of_version_4(start).is_some()
}

/// The bytes that are left to read.
#[derive(Clone, Copy)]
struct Reader<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Reader<'a> {
    fn of_version_4(bytes: &'a [u8]) -> Option<Self> {
        [false, true].map(|is_big_endian| Self { bytes, is_big_endian }).into_iter().find(
            |&(mut reader)| {
                let header = [(); 5].map(|()| reader.count().unwrap_or(usize::MAX));
                header[0] / 100 == 10 * usize::from(reader.is_big_endian)
                    && header[3] < 2
                    && (1..100).contains(&header[4])
            },
        )
    }

    fn take(&mut self, count: usize) -> Parsed<Self> {
        let bytes =
            self.bytes.split_off(..count).ok_or_else(|| damaged("a variable is incomplete"))?;
        Ok(Self { bytes, ..*self })
    }

    fn count(&mut self) -> Parsed<usize> {
        Ok(self.take(4)?.numbers(UINT32)?[0] as usize)
    }

    /// All its bytes, as numbers of a type of version 5.
    fn numbers(self, kind: usize) -> Parsed<Vec<f64>> {
        macro_rules! numbers {
            ($($code:literal $type:ty,)*) => {
                match kind {
                    $($code => {
                        let read = if self.is_big_endian { <$type>::from_be_bytes } else { <$type>::from_le_bytes };
                        Ok(self.bytes.as_chunks().0.iter().map(|&bytes| read(bytes) as f64).collect())
                    })*
                    _ => Err(damaged("an array holds no numbers")),
                }
            };
        }
        numbers!(1 i8, 2 u8, 3 i16, 4 u16, 5 i32, 6 u32, 7 f32, 9 f64, 12 i64, 13 u64,)
    }

    /// The type and the contents of the next element. A short one shares eight bytes with its tag.
    fn element(&mut self) -> Parsed<(usize, Self)> {
        let tag = self.count()?;
        if tag >> 16 != 0 {
            return Ok((tag & 0xffff, self.take(4)?.take(tag >> 16)?));
        }
        let size = self.count()?;
        let contents = self.take(size)?;
        if tag != COMPRESSED {
            self.take((size.wrapping_neg() % 8).min(self.bytes.len()))?;
        }
        Ok((tag, contents))
    }

    fn next_numbers(&mut self) -> Parsed<Vec<f64>> {
        self.element().and_then(|(kind, contents)| contents.numbers(kind))
    }

    fn name(self) -> String {
        String::from_utf8_lossy(self.bytes).trim_end_matches('\0').into()
    }
}

pub(super) fn variables(bytes: &[u8]) -> Parsed<Variables> {
    if let Some(file) = Reader::of_version_4(bytes) {
        return version_4(file);
    }
    let is_big_endian = match bytes.get(124..HEADER) {
        Some(b"\0\x01IM") => false,
        Some(b"\x01\0MI") => true,
        Some(b"\0\x02IM" | b"\x02\0MI") => return Err(HDF5.into()),
        _ => return Err(damaged("the header is not that of MATLAB 5 to 7")),
    };
    let (mut file, mut variables, mut room) =
        (Reader { bytes: &bytes[HEADER..], is_big_endian }, Vec::new(), MAX_BYTES);
    while !file.bytes.is_empty() {
        let unpacked;
        let (mut kind, mut contents) = file.element()?;
        if kind == COMPRESSED {
            unpacked = decompress_to_vec_zlib_with_limit(contents.bytes, room).map_err(
                |error| match error.status {
                    TINFLStatus::HasMoreOutput => too_large(),
                    _ => damaged("a variable cannot be unpacked"),
                },
            )?;
            room -= unpacked.len();
            (kind, contents) = Reader { bytes: &unpacked, is_big_endian }.element()?;
        }
        if kind != MATRIX {
            return Err(damaged("a variable is no array"));
        }
        variables.extend(variable(contents)?);
    }
    Ok(variables)
}

/// A variable of version 5, if it is a matrix of numbers.
fn variable(mut parts: Reader<'_>) -> Parsed<Option<(String, Parsed<Array>)>> {
    let flags = parts.next_numbers()?.first().map_or(0, |&flags| flags as u32);
    if !(SPARSE..=LAST_NUMERIC).contains(&(flags & 0xff)) {
        return Ok(None);
    }
    let (sizes, name) = (parts.next_numbers()?, parts.element()?.1.name());
    // The array without a name is where MATLAB keeps objects.
    let Some([rows, columns]) =
        sizes.try_into().ok().filter(|[a, b]: &[f64; 2]| a * b > 1.0 && !name.is_empty())
    else {
        return Ok(None);
    };
    let mut array = || {
        if flags & IS_COMPLEX != 0 {
            return Err("holds complex numbers".into());
        }
        if flags & 0xff != SPARSE {
            return Array::dense((rows as usize, columns as usize), &parts.next_numbers()?, true);
        }
        let (indices, starts, (kind, values)) =
            (parts.next_numbers()?, parts.next_numbers()?, parts.element()?);
        let count = starts.last().map_or(0, |&count| count as usize);
        // MATLAB calls the bytes of a logical matrix doubles.
        let values = values.numbers(if values.bytes.len() < 2 * count { UINT8 } else { kind })?;
        if starts.len() as f64 != columns + 1.0
            || starts.first() != Some(&0.0)
            || !starts.is_sorted()
            || count > indices.len().min(values.len())
        {
            return Err(damaged("a sparse matrix lacks entries"));
        }
        let places = (0..).zip(starts.array_windows()).flat_map(|(column, &[start, end])| {
            (start as usize..end as usize).map(move |at| (column, at))
        });
        Array::sparse(
            [rows, columns],
            0.0,
            places.map(|(column, at)| [indices[at], f64::from(column), values[at]]),
        )
    };
    Ok(Some((name, array())))
}

fn version_4(mut file: Reader<'_>) -> Parsed<Variables> {
    /// For each precision, its type in version 5 and its size.
    const TYPES: [(usize, usize); 6] = [(9, 8), (7, 4), (5, 4), (3, 2), (4, 2), (2, 1)];
    let mut variables = Vec::new();
    while !file.bytes.is_empty() {
        let (code, rows, columns, is_complex) =
            (file.count()?, file.count()?, file.count()?, file.count()? != 0);
        let name = file.count().and_then(|length| file.take(length))?.name();
        let &(kind, size) =
            TYPES.get(code / 10 % 10).ok_or_else(|| damaged("an array holds no numbers"))?;
        let bytes = rows.saturating_mul(columns).saturating_mul(size << usize::from(is_complex));
        let values = file.take(bytes)?.numbers(kind)?;
        let array = match code % 10 {
            0 if values.len() > 1 && !is_complex => Array::dense((rows, columns), &values, true),
            // Each row is an entry, and the last gives the size.
            2 if columns == 3 && rows > 0 => {
                let triple = |row: usize| [values[row], values[rows + row], values[2 * rows + row]];
                Array::sparse(
                    [values[rows - 1], values[2 * rows - 1]],
                    1.0,
                    (0..rows - 1).map(triple),
                )
            }
            0 | 2 if values.len() > 2 => Err("holds complex numbers".into()),
            _ => continue,
        };
        variables.push((name, array));
    }
    Ok(variables)
}
