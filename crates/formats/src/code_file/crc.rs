//! A CRC by its name, its polynomial, its coefficients, or in hexadecimal.

use pppc_codes::Crc;

use super::keys::HexCrc;
use crate::Error;
use crate::document::{Node, Value};
use crate::hints::unknown;

pub(super) fn read(node: &Node) -> Result<Crc, Error> {
    let coefficients = match &node.value {
        Value::List(_) => node.parse()?,
        Value::Map(_) => from_hex(node)?,
        Value::Text(text) if text.contains('+') => polynomial(node)?,
        Value::Text(text) => {
            let refuse =
                || match hexadecimal(text).filter(|_| text.to_lowercase().starts_with("0x")) {
                    Some(_) => ambiguous(node),
                    None => node.error(unknown("CRC", text, Crc::named().map(|(name, _)| name))),
                };
            return named(text).ok_or_else(refuse);
        }
        _ => return Err(ambiguous(node)),
    };
    Crc::new(&coefficients).map_err(|error| node.error(error))
}

/// `crc24c`, as MATLAB's `24C`, or as the standard's `gCRC24C`.
fn named(text: &str) -> Option<Crc> {
    let plain = text.to_lowercase().replace(['-', '_', ' '], "");
    let short = plain.trim_start_matches('g').trim_start_matches("crc");
    Crc::named().find(|(name, _)| name["crc".len()..] == *short).map(|(_, crc)| crc)
}

fn hexadecimal(text: &str) -> Option<u128> {
    u128::from_str_radix(text.trim().to_lowercase().trim_start_matches("0x"), 16).ok()
}

/// The coefficients of a polynomial that is written out, from the highest power down.
pub(super) fn polynomial(node: &Node) -> Result<Vec<u8>, Error> {
    let coefficients = node
        .parse::<String>()
        .ok()
        .filter(|text| text.contains('+'))
        .and_then(|text| coefficients_of(&text));
    coefficients
        .ok_or_else(|| node.error("is no polynomial of degree up to 64, such as x^3 + x + 1"))
}

/// The advice for a number that is a named CRC in one of the usual notations.
fn as_named(value: u128) -> Option<String> {
    Crc::named().find_map(|(name, crc)| {
        let (bits, whole) = (crc.bits(), crc.coefficients().iter().fold(0, |sum, &bit| sum << 1 | u128::from(bit)));
        let usual = whole ^ 1 << bits;
        let notations = [(usual, ""), (whole, ""), (usual.reverse_bits() >> (128 - bits), "the reflection of "), (whole >> 1, "Koopman's notation of ")];
        let (_, notation) = notations.into_iter().find(|(known, _)| *known == value)?;
        Some(format!("{value:#x} is {notation}{name}; for that write `crc: {name}`, or `crc: {{hex: \"{usual:#x}\", bits: {bits}}}`"))
    })
}

fn ambiguous(node: &Node) -> Error {
    let text = node.parse::<String>().unwrap_or_default();
    let value =
        if text.to_lowercase().starts_with("0x") { hexadecimal(&text) } else { text.parse().ok() };
    let name = if named(&text).is_some() { text.as_str() } else { "11" };
    let advice = value.and_then(as_named).unwrap_or_else(|| {
        format!("write a name such as crc{name}, or x^3 + x + 1, or [1, 0, 1, 1], or `{{hex: DIGITS, bits: DEGREE}}`")
    });
    node.error(format!("a number is ambiguous, since tools leave out different terms; {advice}"))
}

/// The highest term may be there or not.
fn from_hex(node: &Node) -> Result<Vec<u8>, Error> {
    let HexCrc { hex, bits } = node.parse()?;
    if !(1..=64).contains(&bits) {
        return Err(node.error_at("bits", "must be from 1 to 64"));
    }
    let refuse = |cause: String| Err(node.error_at("hex", cause));
    match hexadecimal(&hex) {
        None => refuse("is no hexadecimal number, such as \"0x621\"".into()),
        Some(value) if value >> bits > 1 => refuse(format!("has terms above x^{bits}")),
        Some(value) if value & 1 == 0 => refuse(format!(
            "lacks the term 1, as a reflected polynomial or Koopman's notation may; {}",
            as_named(value).unwrap_or("write it out, as in x^3 + x + 1".into())
        )),
        Some(value) => {
            if let Some(advice) =
                as_named(value).filter(|advice| !advice.contains(&format!("bits: {bits}}}")))
            {
                node.warn(format!("is read as a polynomial of degree {bits}, but {advice}"));
            }
            Ok((0..=bits).rev().map(|power| ((value | 1 << bits) >> power & 1) as u8).collect())
        }
    }
}

fn coefficients_of(polynomial: &str) -> Option<Vec<u8>> {
    let exponent = |term: &str| match term.trim().to_lowercase().replace('d', "x").as_str() {
        "1" => Some(0),
        "x" => Some(1),
        power => power.strip_prefix("x^")?.parse().ok().filter(|&exponent| exponent <= 64),
    };
    let exponents: Vec<usize> = polynomial.split('+').map(exponent).collect::<Option<_>>()?;
    let parity = |power| exponents.iter().filter(|&&exponent| exponent == power).count() as u8 % 2;
    Some((0..=*exponents.iter().max()?).rev().map(parity).collect())
}
