//! Matrices in the binary files of numpy and MATLAB.

use std::io::Read;
use std::path::Path;

use matfile::{MatFile, NumericData};
use npyz::{DType, NpyFile, Order, TypeChar};
use pppc_codes::BitMatrix;

use crate::Error;
use crate::hints::{excerpt, unknown};

/// Enough for a square matrix of the longest code in doubles. It holds for unpacked data too.
const MAX_BYTES: usize = 129 << 20;
/// numpy's own limit is 10,000 bytes, but a matrix needs about a hundred, and the parser of the
/// header takes exponential time on nested brackets.
const MAX_NPY_HEADER: usize = 1024;
const MAT_HEADER: usize = 128;

type Parsed<T> = Result<T, String>;

/// The matrix in a file, if that is one of these kinds. `variable` chooses among several.
pub(super) fn read(path: &Path, variable: Option<&str>) -> Result<Option<BitMatrix>, Error> {
    let (mut file, mut bytes) =
        (std::fs::File::open(path).map_err(|error| Error::reading(path, error))?, Vec::new());
    let is_too_large = file.metadata().is_ok_and(|data| data.len() > MAX_BYTES as u64);
    let mut take = |count: usize, bytes: &mut Vec<u8>| {
        file.by_ref()
            .take(count as u64)
            .read_to_end(bytes)
            .map_err(|error| Error::reading(path, error))
    };
    take(MAT_HEADER, &mut bytes)?;
    let parse = match &bytes[..] {
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => npy,
        [b'M', b'A', b'T', b'L', b'A', b'B', ..]
            if bytes.contains(&0) || bytes.len() < MAT_HEADER =>
        {
            mat
        }
        [0x89, b'H', b'D', b'F', ..] => return Err(Error::in_file(path, HDF5)),
        [b'P', b'K', 3, 4, ..] => {
            let cause = "is a zip archive, such as .npz or .xlsx; save the one matrix with \
                         `numpy.save`, or as CSV";
            return Err(Error::in_file(path, cause));
        }
        _ => return Ok(None),
    };
    if !is_too_large {
        take(MAX_BYTES, &mut bytes)?;
    }
    let matrix = if is_too_large || bytes.len() > MAX_BYTES {
        Err(too_large())
    } else {
        parse(&bytes, variable)
    };
    matrix.map(Some).map_err(|cause| Error::in_file(path, cause))
}

const HDF5: &str = "is in the HDF5 form of MATLAB 7.3; save it with `save(FILE, 'H', '-v7')`";

fn too_large() -> String {
    format!("holds more than the limit of {} MiB", MAX_BYTES >> 20)
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("is damaged or cut short: {}", excerpt(&cause.to_string()))
}

/// The matrix of these values, which run down the columns if `by_column`.
fn matrix(shape: &[usize], values: &[f64], by_column: bool) -> Parsed<BitMatrix> {
    let (rows, columns) = match *shape {
        [columns] => (1, columns),
        [rows, columns] => (rows, columns),
        _ => return Err(format!("holds an array of shape {shape:?}, which is no matrix")),
    };
    if values.is_empty() || rows.checked_mul(columns) != Some(values.len()) {
        return Err(format!("holds {} values for a matrix of {rows} × {columns}", values.len()));
    }
    if let Some(index) = values.iter().position(|&value| value != 0.0 && value != 1.0) {
        let (row, column) = if by_column {
            (index % rows, index / rows)
        } else {
            (index / columns, index % columns)
        };
        return Err(format!(
            "row {}, column {}: {} is not 0 or 1",
            row + 1,
            column + 1,
            values[index]
        ));
    }
    Ok(BitMatrix::from_fn(rows, columns, |row, column| {
        values[if by_column { column * rows + row } else { row * columns + column }] == 1.0
    }))
}

fn npy(bytes: &[u8], variable: Option<&str>) -> Parsed<BitMatrix> {
    if variable.is_some() {
        return Err("holds one array without a name, so `variable` does not apply".into());
    }
    let header = match *bytes {
        [_, _, _, _, _, _, 1, _, a, b, ..] => bytes[10..].get(..u16::from_le_bytes([a, b]).into()),
        [_, _, _, _, _, _, _, _, a, b, c, d, ..] => {
            bytes[12..].get(..u32::from_le_bytes([a, b, c, d]) as usize)
        }
        _ => None,
    };
    let header = header.ok_or_else(|| damaged("the header is incomplete"))?;
    let brackets = header.iter().filter(|byte| b"([{".contains(byte)).count();
    let longest_number = header.split(|byte| !byte.is_ascii_digit()).map(<[u8]>::len).max();
    if header.len() > MAX_NPY_HEADER || brackets > 2 || longest_number > Some(9) {
        return Err("has a header that describes no plain matrix".into());
    }
    let shape = header
        .rsplit(|&byte| byte == b'(')
        .next()
        .and_then(|rest| rest.split(|&byte| byte == b')').next());
    if shape.is_some_and(|shape| shape.iter().filter(|&&byte| byte == b',').count() > 1) {
        return Err("holds an array of more than two dimensions, which is no matrix".into());
    }
    let file = NpyFile::new(bytes).map_err(damaged)?;
    let shape: Vec<usize> = file.shape().iter().map(|&size| size as usize).collect();
    if file.len() > bytes.len() as u64 {
        return Err(damaged(format!("it is too short for shape {shape:?}")));
    }
    let (by_column, kind) = (file.order() == Order::Fortran, file.dtype());
    macro_rules! values {
        ($($char:ident $size:literal $type:ty,)*) => {
            match &kind {
                DType::Plain(plain) if plain.type_char() == TypeChar::Bool => {
                    file.into_vec::<bool>().map(|all| all.into_iter().map(f64::from).collect())
                }
                $(DType::Plain(plain) if (plain.type_char(), plain.size_field()) == (TypeChar::$char, $size) => {
                    file.into_vec::<$type>().map(|all| all.into_iter().map(|value| value as f64).collect())
                })*
                _ => return Err(format!("holds values of type {}; save `H.astype(int)`", excerpt(&kind.descr()))),
            }
        };
    }
    let values: std::io::Result<Vec<f64>> = values! {
        Int 1 i8, Int 2 i16, Int 4 i32, Int 8 i64, Uint 1 u8, Uint 2 u16, Uint 4 u32, Uint 8 u64,
        Float 4 f32, Float 8 f64,
    };
    matrix(&shape, &values.map_err(damaged)?, by_column)
}

/// The variables of a file, each unpacked, and with a tag that is known to fit it. The parser
/// would unpack without limit.
fn variables(bytes: &[u8], number: impl Fn(&[u8]) -> Option<usize>) -> Parsed<Vec<Vec<u8>>> {
    const MATRIX: usize = 14;
    const COMPRESSED: usize = 15;
    let tag = |bytes: &[u8]| {
        let (kind, size) = (number(bytes)?, number(bytes.get(4..)?)?);
        (size <= bytes.len() - 8).then_some((kind, size))
    };
    let (mut rest, mut variables, mut room) = (&bytes[MAT_HEADER..], Vec::new(), MAX_BYTES);
    while !rest.is_empty() {
        let (kind, size) = tag(rest).ok_or_else(|| damaged("a variable is incomplete"))?;
        let variable = match kind {
            COMPRESSED => {
                miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&rest[8..8 + size], room)
                    .map_err(|error| match error.status {
                        miniz_oxide::inflate::TINFLStatus::HasMoreOutput => too_large(),
                        _ => damaged("a variable cannot be unpacked"),
                    })?
            }
            _ => rest[..8 + size].to_vec(),
        };
        if !matches!(tag(&variable), Some((MATRIX, size)) if size >= 40 && size + 8 == variable.len())
        {
            return Err(damaged("a variable is no array"));
        }
        room = room.checked_sub(variable.len()).ok_or_else(too_large)?;
        variables.push(variable);
        rest = &rest[8 + size..];
    }
    Ok(variables)
}

fn mat(bytes: &[u8], wanted: Option<&str>) -> Parsed<BitMatrix> {
    const SPARSE: u8 = 5;
    const DOUBLE: u8 = 6;
    let is_big_endian = match bytes.get(124..MAT_HEADER) {
        Some(b"\0\x01IM") => false,
        Some(b"\x01\0MI") => true,
        Some(b"\0\x02IM" | b"\x02\0MI") => return Err(HDF5.into()),
        _ => return Err(damaged("the header is not that of MATLAB 5 to 7")),
    };
    let number = |bytes: &[u8]| {
        let read = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
        Some(read(*bytes.first_chunk()?) as usize)
    };
    let (mut arrays, mut has_sparse) = (Vec::new(), false);
    for mut variable in variables(bytes, number)? {
        // The parser multiplies the sizes unchecked. Only two of them make a matrix.
        let sizes = [28, 32, 36].map(|at| number(&variable[at..]).unwrap_or(0));
        let class = &mut variable[if is_big_endian { 19 } else { 16 }];
        has_sparse |= *class == SPARSE;
        if !(DOUBLE..=15).contains(class)
            || sizes[0] != 8
            || sizes[1].max(sizes[2]) > MAX_BYTES
            || sizes[1] * sizes[2] > MAX_BYTES
        {
            continue;
        }
        // The parser refuses the class int32, but reads the same values as doubles.
        if *class == 12 {
            *class = DOUBLE;
        }
        let file = MatFile::parse(bytes[..MAT_HEADER].chain(&variable[..]));
        let file = file.map_err(|_| damaged("an array cannot be read"))?;
        let array = file.arrays().first().ok_or_else(|| damaged("an array cannot be read"))?;
        arrays.extend((sizes[1] * sizes[2] > 1).then(|| array.clone()));
    }
    let names: Vec<&str> = arrays.iter().map(matfile::Array::name).collect();
    let array = match (wanted, &arrays[..]) {
        (Some(name), _) if names.contains(&name) => {
            arrays.iter().find(|array| array.name() == name)
        }
        _ if has_sparse => {
            return Err(
                "holds a sparse matrix; save `H = full(H)`, or name a full one with `variable`"
                    .into(),
            );
        }
        (Some(name), _) => return Err(unknown("variable", name, names)),
        (None, [_, _, ..]) => {
            let names = excerpt(&names.join(", "));
            return Err(format!(
                "holds several matrices ({names}); add `variable: NAME` to the code"
            ));
        }
        (None, only) => only.first(),
    };
    let array = array.ok_or("holds no matrix of numbers")?;
    macro_rules! values {
        ($($class:ident)*) => {
            match array.data() {
                $(NumericData::$class { real, imag: None } => real.iter().map(|&value| value as f64).collect(),)*
                _ => return Err("holds complex numbers".into()),
            }
        };
    }
    #[allow(clippy::unnecessary_cast, reason = "one cast serves all classes")]
    let values: Vec<f64> = values!(Int8 UInt8 Int16 UInt16 Int32 UInt32 Int64 UInt64 Single Double);
    matrix(array.size(), &values, true)
}
