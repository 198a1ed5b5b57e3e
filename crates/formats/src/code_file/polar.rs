//! Polar and PAC codes: the choice of information bits, a CRC, and the convolution.

use std::cmp::Reverse;

use pppc_codes::{BitRole, Crc, PolarCode};

use super::keys::{Convolution, Profile, Ties};
use super::lists::{bit_reversed, from_lists};
use super::{order, place_error};
use crate::Error;
use crate::document::{Node, Value, same_name};
use crate::hints::unknown;

pub(super) fn polar(node: &Node) -> Result<PolarCode, Error> {
    let missing = |_, _| {
        Err(node.error(
            "a polar code needs either `frozen` and `dynamic`, or `dimension` with one of \
             `design_snr_db` and `channel_order`",
        ))
    };
    with_profile(node, &node.parse()?, missing)
}

pub(super) fn pac(node: &Node) -> Result<PolarCode, Error> {
    let (profile, Convolution { ties, .. }) = node.parse_both::<Profile, _>()?;
    let polynomial = node.require("polynomial")?;
    if !matches!(polynomial.value, Value::List(_)) {
        let cause =
            "write the coefficients as a list, from delay 0 on: octal 133 is [1, 0, 1, 1, 0, 1, 1]";
        return Err(polynomial.error(cause));
    }
    let mut is_by_weight = false;
    let code = with_profile(node, &profile, |length, dimension| {
        is_by_weight = true;
        heaviest_rows(node, length, dimension, ties)
    })?;
    if ties.is_some() && !is_by_weight {
        return Err(node.error_at("ties", "applies only to the rate profile of the heaviest rows"));
    }
    code.with_convolution(&polynomial.parse::<Vec<u8>>()?).map_err(|error| polynomial.error(error))
}

fn heaviest_rows(
    node: &Node,
    length: usize,
    dimension: usize,
    ties: Option<Ties>,
) -> Result<PolarCode, Error> {
    let by_reliability =
        PolarCode::from_row_weights(length, dimension).map_err(|error| place_error(node, error))?;
    let mut order: Vec<usize> = (0..length).collect();
    if ties == Some(Ties::HighestIndex) {
        order.reverse();
    }
    order.sort_by_key(|position| Reverse(position.count_ones()));
    let weight = |rank: usize| order.get(rank).map(|position| position.count_ones());
    if ties.is_none() && weight(dimension - 1) == weight(dimension) {
        node.warn(format!(
            "several sets of {dimension} rows are the heaviest, and papers choose differently; ties go to \
             the more reliable here. Say `ties: reliable`, `lowest-index` or `highest-index`, or give `frozen`"
        ));
    }
    match ties {
        None | Some(Ties::Reliable) => Ok(by_reliability),
        _ => PolarCode::from_channel_order(&order, dimension)
            .map_err(|error| place_error(node, error)),
    }
}

/// The code with the information bits that `profile` names, or else that `by_default` chooses for a
/// length and dimension.
fn with_profile(
    node: &Node,
    profile: &Profile,
    by_default: impl FnOnce(usize, usize) -> Result<PolarCode, Error>,
) -> Result<PolarCode, Error> {
    let refuse = |error| place_error(node, error);
    let has_lists =
        profile.frozen.is_some() || profile.information.is_some() || profile.dynamic.is_some();
    let has_order = profile.channel_order.is_some();
    if [has_lists, has_order, profile.design_snr_db.is_some()]
        .iter()
        .filter(|&&given| given)
        .count()
        > 1
    {
        return Err(node.error(
            "lists of frozen bits, `channel_order` and `design_snr_db` exclude each other",
        ));
    }
    let has_positions = has_lists || has_order;
    for (key, applies) in [
        ("index_base", has_positions),
        ("bit_reversed", has_positions),
        ("most_reliable", has_order),
    ] {
        if node.get(key).is_some() && !applies {
            return Err(
                node.error_at(key, "applies only to a list of positions or a `channel_order`")
            );
        }
    }
    if profile.index_base.is_some_and(|base| base > 1) {
        return Err(node.error_at("index_base", "must be 0 or 1"));
    }
    let crc = node.get("crc").map(crc).transpose()?;
    let crc_bits = crc.as_ref().map_or(0, Crc::bits);
    let code = if has_lists {
        from_lists(node, profile)?
    } else {
        let dimension: usize = node.require("dimension")?.parse()?;
        let free = dimension.saturating_add(crc_bits);
        if crc_bits > 0 && free > profile.length {
            let cause = format!(
                "{dimension} message bits and {crc_bits} more for the CRC exceed the length"
            );
            return Err(node.error_at("crc", cause));
        }
        match profile.design_snr_db {
            Some(ebn0_db) => {
                PolarCode::from_design_snr(profile.length, free, ebn0_db).map_err(refuse)?
            }
            None if has_order => {
                PolarCode::from_channel_order(&order::best_first(node, profile)?, free)
                    .map_err(refuse)?
            }
            None => by_default(profile.length, free)?,
        }
    };
    // PAC codes break ties among the heaviest rows in any way, so that is no sign of a mistake.
    let is_pac_profile = node.get("polynomial").is_some() && has_heaviest_rows(&code);
    if has_positions
        && profile.bit_reversed.is_none()
        && !is_pac_profile
        && suits_bit_reversal(&code)
    {
        node.warn(
            "successive cancellation would fail far less often with these positions bit-reversed; if they \
             are written that way say `bit_reversed: true`, and otherwise `bit_reversed: false`",
        );
    }
    let code = match crc {
        Some(crc) => code.with_crc(&crc).map_err(|error| node.error_at("crc", error))?,
        None => code,
    };
    match profile.dimension.filter(|&stated| stated != code.dimension()) {
        Some(stated) => {
            let cause =
                format!("the frozen bits leave dimension {}, not {stated}", code.dimension());
            Err(node.error_at("dimension", cause))
        }
        None => Ok(code),
    }
}

fn has_heaviest_rows(code: &PolarCode) -> bool {
    let lightest = code.information_positions().map(usize::count_ones).min();
    (0..code.length())
        .all(|row| Some(row.count_ones()) <= lightest || code.roles()[row] == BitRole::Information)
}

/// Whether the positions can be bit-reversed, and the information set then has under half the SC
/// error estimate, at the first Eb/N0 at which either is low.
fn suits_bit_reversal(code: &PolarCode) -> bool {
    let length = code.length();
    let reversed = |position| bit_reversed(position, length);
    let would_look_ahead = |(position, role): (usize, &BitRole)| match role {
        BitRole::Dynamic(terms) => terms.iter().any(|&term| reversed(term) > reversed(position)),
        _ => false,
    };
    if code.roles().iter().enumerate().any(would_look_ahead) {
        return false;
    }
    let frozen = (0..length).filter(|&position| code.roles()[position] != BitRole::Information);
    let frozen: Vec<usize> = frozen.map(reversed).collect();
    let Ok(reversed) = PolarCode::new(length, &frozen, &[]) else { return false };
    let mut estimates = [2.0, 4.0, 6.0, 8.0]
        .into_iter()
        .map(|db| [code, &reversed].map(|code| code.sc_error_estimate(db)));
    estimates
        .find(|[given, reversed]| given.min(*reversed) < 0.02)
        .is_some_and(|[given, reversed]| 2.0 * reversed < given)
}

/// A CRC by its name in 5G, by its coefficients, or as `x^3 + x + 1`.
fn crc(node: &Node) -> Result<Crc, Error> {
    let coefficients = match &node.value {
        Value::List(_) => node.parse()?,
        Value::Text(text) if text.contains('+') => coefficients_of(text).ok_or_else(|| {
            node.error("is no polynomial of degree up to 64, such as x^3 + x + 1")
        })?,
        Value::Text(text) => {
            let is_named =
                |(name, _): &(&str, Crc)| same_name(name, &text.replace(['-', '_', ' '], ""));
            let unknown = || node.error(unknown("CRC", text, Crc::named().map(|(name, _)| name)));
            return Crc::named().find(is_named).map(|(_, crc)| crc).ok_or_else(unknown);
        }
        _ => {
            let cause = "a number is ambiguous, since tools leave out different terms; \
                         write a name such as crc11, or x^3 + x + 1, or [1, 0, 1, 1]";
            return Err(node.error(cause));
        }
    };
    Crc::new(&coefficients).map_err(|error| node.error(error))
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
