//! A CRC by its name, its polynomial, its coefficients, or in hexadecimal.

use pppc_codes::Crc;

use super::keys::HexCrc;
use crate::Error;
use crate::document::{Node, Value};
use crate::hints::{counted, unknown};

pub(super) fn read(node: &Node) -> Result<Crc, Error> {
    let coefficients = match &node.value {
        Value::List(_) => node.parse()?,
        Value::Map(_) => from_hex(node)?,
        Value::Text(text) if text.contains('+') => return as_written(node),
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
    Crc::new(&coefficients).map_err(|error| match coefficients[..] {
        [1, .., 0] if coefficients.len() <= 64 && coefficients.iter().all(|&bit| bit <= 1) => {
            let value = coefficients.iter().fold(0, |sum, &bit| sum << 1 | u128::from(bit));
            node.error(format!(
                "{error}. For this list as it stands, write `crc: {}`",
                written_out(value)
            ))
        }
        _ => node.error(error),
    })
}

/// A polynomial that is written out leaves no doubt, so it need not have the term 1.
fn as_written(node: &Node) -> Result<Crc, Error> {
    let mut coefficients = polynomial(node)?;
    let mut zeros = 0;
    while coefficients.pop_if(|last| *last == 0).is_some() {
        zeros += 1;
    }
    if zeros > 0 && coefficients.len() < 2 {
        return Err(node.error("has a single term, so it checks nothing"));
    }
    let crc = Crc::new(&coefficients).map_err(|error| node.error(error))?;
    if zeros > 0 {
        node.warn(format!(
            "lacks the term 1, so it is a CRC of {} followed by {}",
            counted(crc.bits(), "bit"),
            counted(zeros, "zero")
        ));
    }
    Ok(crc.followed_by_zeros(zeros))
}

/// The polynomial whose coefficients are the bits of a number.
fn written_out(value: u128) -> String {
    let term = |power: u32| match power {
        0 => "1".into(),
        1 => "x".into(),
        _ => format!("x^{power}"),
    };
    let powers = (0..u128::BITS).rev().filter(|power| value >> power & 1 == 1);
    powers.map(term).collect::<Vec<String>>().join(" + ")
}

/// The polynomials of degree `bits` that an even number may stand for, each as it is to be written.
fn readings_of_even(value: u128, bits: u32) -> String {
    if value & !(1 << bits) == 0 {
        return "write it out, as in `crc: x^3 + x + 1`".into();
    }
    let mut readings = Vec::new();
    if value >> (bits - 1) == 1 {
        let reflected = value.reverse_bits() >> (128 - bits);
        readings
            .push(format!("in Koopman's notation it is `crc: {}`", written_out(value << 1 | 1)));
        readings.push(format!("reflected it is `crc: {}`", written_out(reflected | 1 << bits)));
    }
    let zeros = value.trailing_zeros();
    readings.push(format!(
        "as it stands it is `crc: {}`, a CRC of {} followed by {}",
        written_out(value | 1 << bits),
        counted(bits - zeros, "bit"),
        counted(zeros, "zero")
    ));
    format!("write the one that you mean: {}", readings.join("; "))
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
            as_named(value).unwrap_or_else(|| readings_of_even(value, bits))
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
