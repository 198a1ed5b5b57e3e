//! MATLAB's files of versions 4 to 7, dense or sparse. No crate reads the sparse ones.

use std::io::Read;

use flate2::read::ZlibDecoder;

use super::numbers::{NumberKind, NumberType, Numbers};
use super::variables::MAX_DEPTH;
use super::{Array, Bytes, CheckShape, HDF5, MAX_BYTES, Parsed, Shape, Variable, chosen, damaged};

const HEADER: usize = 128;
/// The types of element in version 5.
const UINT8: usize = 2;
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;
/// Its classes of array. Those of plain numbers follow the sparse one.
const CELL: u32 = 1;
const STRUCT: u32 = 2;
const SPARSE: u32 = 5;
const LAST_NUMERIC: u32 = 15;
const IS_COMPLEX: u32 = 0x800;
/// The class, the sizes and the name of an array lie within so many bytes.
const DESCRIPTION: u64 = 8192;

const COMPLEX: &str = "holds complex numbers";

/// The text at its start may be anything, but the header ends with the version and the byte order.
pub(super) fn is_version_5(start: &[u8]) -> bool {
    let has_mark =
        matches!(start.get(124..HEADER), Some([0, 1 | 2, b'I', b'M'] | [1 | 2, 0, b'M', b'I']));
    has_mark
        || start.starts_with(b"MATLAB") && (start.len() < HEADER || start[..HEADER].contains(&0))
}

/// Version 4 has no mark, but begins with five small numbers.
pub(super) fn is_version_4(start: &[u8]) -> bool {
    is_version_4_big_endian(start).is_some()
}

/// There is no answer unless the file is of version 4.
fn is_version_4_big_endian(start: &[u8]) -> Option<bool> {
    let header: &[[u8; 4]; 5] = start.as_chunks().0.first_chunk()?;
    [false, true].into_iter().find(|&is_big_endian| {
        let [code, _, _, is_complex, name_length] =
            header.map(|bytes| count_of(bytes, is_big_endian));
        code / 100 == 10 * usize::from(is_big_endian)
            && is_complex < 2
            && (1..100).contains(&name_length)
    })
}

fn count_of(bytes: [u8; 4], is_big_endian: bool) -> usize {
    let count = if is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) };
    count as usize
}

/// The bytes that are left to read.
#[derive(Clone)]
struct Reader {
    bytes: Bytes,
    is_big_endian: bool,
}

impl Reader {
    fn with(&self, bytes: impl Into<Bytes>) -> Self {
        Self { bytes: bytes.into(), is_big_endian: self.is_big_endian }
    }

    fn take(&mut self, count: usize) -> Parsed<Self> {
        let bytes = self.bytes.split_off_start(count);
        Ok(self.with(bytes.ok_or_else(|| damaged("a variable is incomplete"))?))
    }

    fn count(&mut self) -> Parsed<usize> {
        let bytes = self.take(4)?.bytes;
        Ok(count_of([bytes[0], bytes[1], bytes[2], bytes[3]], self.is_big_endian))
    }

    /// How to read a type of element of version 5.
    fn number_type(&self, element: usize) -> Parsed<NumberType> {
        let (kind, size) = match element {
            1 => (NumberKind::Signed, 1),
            2 => (NumberKind::Unsigned, 1),
            3 => (NumberKind::Signed, 2),
            4 => (NumberKind::Unsigned, 2),
            5 => (NumberKind::Signed, 4),
            6 => (NumberKind::Unsigned, 4),
            7 => (NumberKind::Float, 4),
            9 => (NumberKind::Float, 8),
            12 => (NumberKind::Signed, 8),
            13 => (NumberKind::Unsigned, 8),
            _ => (NumberKind::Float, 0),
        };
        NumberType::new(kind, size, self.is_big_endian)
            .ok_or_else(|| damaged("an array holds no numbers"))
    }

    /// All its bytes, as numbers of a type of element.
    fn numbers(self, element: usize) -> Parsed<Numbers> {
        let kind = self.number_type(element)?;
        Ok(Numbers::Stored(self.bytes, kind))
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

    fn next_numbers(&mut self) -> Parsed<Numbers> {
        self.element().and_then(|(kind, contents)| contents.numbers(kind))
    }
}

fn name_of(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes.split(|&byte| byte == 0).next().unwrap_or(bytes)).into()
}

/// How an array of version 5 begins.
struct Description {
    class: u32,
    is_complex: bool,
    /// Absent unless it has two dimensions.
    shape: Option<Shape>,
    name: String,
}

impl Description {
    /// There is none for text, objects and the like, which begin otherwise.
    fn read(parts: &mut Reader) -> Parsed<Option<Self>> {
        let flags = parts.next_numbers()?.iter().next().map_or(0, |flags| flags as u32);
        let class = flags & 0xff;
        if !matches!(class, CELL | STRUCT | SPARSE..=LAST_NUMERIC) {
            return Ok(None);
        }
        let sizes = parts.next_numbers()?;
        let shape =
            (sizes.len() == 2).then(|| Shape::stated(sizes.get(0), sizes.get(1))).transpose()?;
        let name = name_of(&parts.element()?.1.bytes);
        Ok(Some(Self { class, is_complex: flags & IS_COMPLEX != 0, shape, name }))
    }
}

/// The parts of an array of version 5, which are unpacked only if they are needed.
enum Stored {
    Plain(Reader),
    Packed(Reader),
}

impl Stored {
    /// Its first parts, and the size of all with their tag.
    fn start(&self) -> Parsed<(Reader, u64)> {
        let packed = match self {
            Self::Plain(parts) => return Ok((parts.clone(), 0)),
            Self::Packed(packed) => packed,
        };
        let mut start = Vec::new();
        let read = ZlibDecoder::new(&packed.bytes[..]).take(DESCRIPTION).read_to_end(&mut start);
        read.map_err(|_| damaged("a variable cannot be unpacked"))?;
        let mut parts = packed.with(start);
        if parts.count()? != MATRIX {
            return Err(damaged("a variable is no array"));
        }
        let size = parts.count()? as u64 + 8;
        Ok((parts, size.next_multiple_of(8)))
    }

    /// The parts after the description. `room` is what may still be unpacked.
    fn contents(&self, room: &mut usize) -> Parsed<Reader> {
        let mut parts = match self {
            Self::Plain(parts) => parts.clone(),
            Self::Packed(packed) => {
                let bytes =
                    Bytes::unpacked(ZlibDecoder::new(&packed.bytes[..]), self.start()?.1, room)?;
                packed.with(bytes).element()?.1
            }
        };
        Description::read(&mut parts)?;
        Ok(parts)
    }
}

/// What a name in a file stands for.
enum Entry {
    Matrix {
        shape: Shape,
        is_sparse: bool,
        stored: Stored,
    },
    /// With the cause.
    Unreadable(String),
}

/// The variables of a file of version 5.
struct Listing {
    variables: Vec<Variable<Entry>>,
    /// The bytes that may still be unpacked.
    room: usize,
}

impl Listing {
    /// Adds an array if it is a matrix of numbers, or the matrices in it if it is a struct. A field
    /// comes with the `path` of names that leads to it.
    fn add(&mut self, stored: Stored, path: &[String]) -> Parsed<()> {
        let (mut start, _) = stored.start()?;
        // An empty field has no parts at all.
        if start.bytes.is_empty() {
            return Ok(());
        }
        let Some(Description { class, is_complex, shape: Some(shape), name }) =
            Description::read(&mut start)?
        else {
            return Ok(());
        };
        let own_path = [name];
        let is_field = !path.is_empty();
        let path = if is_field { path } else { &own_path };
        let name = path.join(".");
        let is_container = matches!(class, CELL | STRUCT);
        let entry = match class {
            // The array without a name is where MATLAB keeps objects.
            _ if name.is_empty() => return Ok(()),
            STRUCT if shape.entries() == 1 && path.len() < MAX_DEPTH => {
                return self.add_fields(&stored, path);
            }
            STRUCT => Entry::Unreadable(format!(
                "`{name}` is an array of structs; save one of them, as in `code = {name}(1); save(FILE, 'code', '-v7')`"
            )),
            CELL => Entry::Unreadable(format!(
                "`{name}` is a cell array; save the matrix in it, as in `H = {name}{{1}}; save(FILE, 'H', '-v7')`"
            )),
            _ if shape.entries() <= 1 => return Ok(()),
            _ if is_complex => Entry::Unreadable(COMPLEX.into()),
            _ => Entry::Matrix { shape, is_sparse: class == SPARSE, stored },
        };
        self.variables.push(Variable {
            name,
            is_secondary: is_field || is_container,
            value: entry,
        });
        Ok(())
    }

    fn add_fields(&mut self, stored: &Stored, path: &[String]) -> Parsed<()> {
        let mut parts = stored.contents(&mut self.room)?;
        let name_length = parts.next_numbers()?.iter().next().map_or(0, |length| length as usize);
        let (_, names) = parts.element()?;
        for name in names.bytes.chunks(name_length.max(1)) {
            let (_, field) = parts.element()?;
            self.add(Stored::Plain(field), &[path, &[name_of(name)]].concat())?;
        }
        Ok(())
    }
}

pub(super) fn array(bytes: &Bytes, wanted: Option<&str>, check: CheckShape<'_>) -> Parsed<Array> {
    if let Some(is_big_endian) = is_version_4_big_endian(bytes) {
        return version_4(Reader { bytes: bytes.clone(), is_big_endian }, wanted, check);
    }
    let is_big_endian = match bytes.get(124..HEADER) {
        Some(b"\0\x01IM") => false,
        Some(b"\x01\0MI") => true,
        Some(b"\0\x02IM" | b"\x02\0MI") => return Err(HDF5.into()),
        _ => return Err(damaged("the header is not that of MATLAB 5 to 7")),
    };
    let mut file = Reader { bytes: bytes.clone(), is_big_endian };
    file.take(HEADER)?;
    let mut listing = Listing { variables: Vec::new(), room: MAX_BYTES };
    while !file.bytes.is_empty() {
        let stored = match file.element()? {
            (MATRIX, parts) => Stored::Plain(parts),
            (COMPRESSED, packed) => Stored::Packed(packed),
            _ => return Err(damaged("a variable is no array")),
        };
        listing.add(stored, &[])?;
    }
    let (shape, is_sparse, stored) = match chosen(listing.variables, wanted)? {
        Entry::Matrix { shape, is_sparse, stored } => (shape, is_sparse, stored),
        Entry::Unreadable(cause) => return Err(cause),
    };
    check(shape)?;
    let mut parts = stored.contents(&mut listing.room)?;
    if !is_sparse {
        return Array::dense(shape, parts.next_numbers()?, true);
    }
    let indices = parts.next_numbers()?;
    let starts = parts.next_numbers()?;
    let (kind, values) = parts.element()?;
    // MATLAB calls the bytes of a logical matrix doubles.
    let count = starts.iter().last().unwrap_or(0.0);
    let kind = if (values.bytes.len() as f64) < 2.0 * count { UINT8 } else { kind };
    Array::compressed(shape, true, [starts, indices, values.numbers(kind)?])
}

fn version_4(mut file: Reader, wanted: Option<&str>, check: CheckShape<'_>) -> Parsed<Array> {
    /// For each precision, its type of element in version 5.
    const ELEMENTS: [usize; 6] = [9, 7, 5, 3, 4, 2];
    const DENSE: usize = 0;
    const TRIPLES: usize = 2;
    let mut variables = Vec::new();
    while !file.bytes.is_empty() {
        let code = file.count()?;
        let shape = Shape { rows: file.count()?, columns: file.count()? };
        let is_complex = file.count()? != 0;
        let name_length = file.count()?;
        let name = name_of(&file.take(name_length)?.bytes);
        let kind = file.number_type(ELEMENTS.get(code / 10 % 10).copied().unwrap_or(0))?;
        let size = shape.entries().saturating_mul(kind.size << usize::from(is_complex));
        let values = Numbers::Stored(file.take(size)?.bytes, kind);
        if matches!(code % 10, DENSE | TRIPLES) && shape.entries() > 1 {
            variables.push(Variable::new(name, (code % 10, is_complex, shape, values)));
        }
    }
    match chosen(variables, wanted)? {
        (DENSE, false, shape, values) => {
            check(shape)?;
            Array::dense(shape, values, true)
        }
        // Each row is an entry, and the last gives the size.
        (TRIPLES, false, Shape { rows, columns: 3 }, values) => {
            let triple = |row: usize| [0, 1, 2].map(|column| values.get(column * rows + row));
            let [height, width, _] = triple(rows - 1);
            let shape = Shape::stated(height, width)?;
            check(shape)?;
            Array::sparse(shape, 1.0, (0..rows - 1).map(triple))
        }
        _ => Err(COMPLEX.into()),
    }
}
