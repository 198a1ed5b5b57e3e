//! numpy's `.npy` files.

use npyz::{DType, NpyFile, Order, TypeChar};

use super::{Array, Parsed, damaged};
use crate::hints::excerpt;

/// numpy's own limit is 10,000 bytes, but a matrix needs about a hundred, and the parser of the
/// header takes exponential time on nested brackets.
const MAX_NPY_HEADER: usize = 1024;

pub(super) fn array(bytes: &[u8]) -> Parsed<Array> {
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
    let shape = match shape[..] {
        [rows, columns] => (rows, columns),
        _ => (1, shape.iter().product()),
    };
    Array::dense(shape, &values.map_err(damaged)?, by_column)
}
