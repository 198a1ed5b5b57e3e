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
        Value::Text(text) if text.contains('+') => coefficients_of(text).ok_or_else(|| {
            node.error("is no polynomial of degree up to 64, such as x^3 + x + 1")
        })?,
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

fn ambiguous(node: &Node) -> Error {
    let text = node.parse::<String>().unwrap_or_default();
    let is_hex = text.to_lowercase().starts_with("0x");
    let value = hexadecimal(&text).filter(|&value| is_hex && value > 0).unwrap_or(0x621);
    let name = if named(&text).is_some() { text.as_str() } else { "11" };
    node.error(format!(
        "a number is ambiguous, since tools leave out different terms; give its degree too, as in \
         `crc: {{hex: \"{value:#x}\", bits: {}}}`, or write a name such as crc{name}, or x^3 + x + 1, \
         or [1, 0, 1, 1]",
        value.ilog2() + 1
    ))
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
            "lacks the term 1, as Koopman's notation does; in the usual one it is {:#x}",
            (value << 1 | 1) & ((1 << bits) - 1)
        )),
        Some(value) => {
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
