//! Polar and PAC codes: the choice of information bits, a CRC, and the convolution.

use std::cmp::Reverse;

use pppc_codes::{BitRole, Code, Crc, MAX_LENGTH, PolarCode, bit_reversed};

use super::keys::{Convolution, DesignRate, Phi, Profile, Ties};
use super::lists::from_lists;
use super::{crc, order, place_error};
use crate::Error;
use crate::document::{Node, Value};

pub(super) fn polar(node: &Node, is_direct: bool) -> Result<Code, Error> {
    let missing = |_, _| {
        Err(node.error(
            "a polar code needs either `frozen` and `dynamic`, or `dimension` with one of \
             `design_snr_db` and `channel_order`",
        ))
    };
    let profile: Profile = node.parse()?;
    finished(node, with_profile(node, &profile, missing)?, profile.length, &[1], is_direct)
}

pub(super) fn pac(node: &Node, is_direct: bool) -> Result<Code, Error> {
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
    finished(node, code, profile.length, &polynomial.parse::<Vec<u8>>()?, is_direct)
}

/// The code of `length` bits that convolves the bits of `polar`, whose later ones are frozen.
pub(super) fn finished(
    node: &Node,
    polar: PolarCode,
    length: usize,
    polynomial: &[u8],
    is_direct: bool,
) -> Result<Code, Error> {
    let unsent = polar.length() - length;
    if unsent == 0 && polynomial == [1] && !is_direct {
        return Ok(polar.into());
    }
    let generator = polar.convolved_generator(polynomial, length);
    let generator = generator.map_err(|error| node.error_at("polynomial", error))?;
    let code = Code::from_generator(&generator)
        .and_then(|code| if is_direct { code.with_encoder(generator) } else { Ok(code) });
    code.and_then(|code| code.shortened(unsent)).map_err(|error| place_error(node, error))
}

/// The plain code with the first `dimension` of these positions. Those that are missing to a
/// power of two are frozen.
fn of_order(node: &Node, mut best_first: Vec<usize>, dimension: usize) -> Result<PolarCode, Error> {
    let length = best_first.len();
    if !(1..=length).contains(&dimension) {
        let cause = format!("the dimension is {dimension}, but must be from 1 to {length}");
        return Err(node.error_at("dimension", cause));
    }
    best_first.extend(length..length.next_power_of_two());
    PolarCode::from_channel_order(&best_first, dimension).map_err(|error| place_error(node, error))
}

/// The code of `free` information bits, `crc_bits` of which carry no message.
fn designed(
    node: &Node,
    profile: &Profile,
    ebn0_db: f64,
    free: usize,
    crc_bits: usize,
) -> Result<PolarCode, Error> {
    let at_rate_of = |bits: usize| {
        let order = match profile.phi.unwrap_or_default() {
            Phi::ThreePiece => PolarCode::design_order(profile.length, bits, ebn0_db),
            Phi::Chung => PolarCode::design_order_of_chung(profile.length, bits, ebn0_db),
        };
        of_order(node, order.map_err(|error| place_error(node, error))?, free)
    };
    if profile.design_rate == Some(DesignRate::Message) {
        return at_rate_of(free - crc_bits);
    }
    let code = at_rate_of(free)?;
    if profile.design_rate.is_none() && crc_bits > 0 && at_rate_of(free - crc_bits)? != code {
        node.require("design_snr_db")?.warn(format!(
            "is taken at the rate {free}/{length}, which counts the CRC, while the points of a curve are at \
             {}/{length}; that rate would give another code. Say `design_rate: with-crc` or `design_rate: message`",
            free - crc_bits,
            length = profile.length,
        ));
    }
    Ok(code)
}

fn heaviest_rows(
    node: &Node,
    length: usize,
    dimension: usize,
    ties: Option<Ties>,
) -> Result<PolarCode, Error> {
    let whole = length.next_power_of_two();
    let by_reliability =
        PolarCode::from_row_weights(whole, dimension).map_err(|error| place_error(node, error))?;
    let mut order: Vec<usize> = match ties {
        Some(Ties::HighestIndex) => (0..length).rev().collect(),
        Some(Ties::LowestIndex) => (0..length).collect(),
        _ => PolarCode::design_order(length, dimension, 2.0)
            .map_err(|error| place_error(node, error))?,
    };
    order.sort_by_key(|position| Reverse(position.count_ones()));
    let weight = |rank: usize| order.get(rank).map(|position| position.count_ones());
    if ties.is_none() && weight(dimension - 1) == weight(dimension) {
        node.warn(format!(
            "several sets of {dimension} rows are the heaviest, and papers choose differently; ties go to \
             the more reliable here. Say `ties: reliable`, `lowest-index` or `highest-index`, or give `frozen`"
        ));
    }
    match ties {
        None | Some(Ties::Reliable) if length == whole => Ok(by_reliability),
        _ => of_order(node, order, dimension),
    }
}

/// The code with the information bits that `profile` names, or else that `by_default` chooses for a
/// length and dimension.
fn with_profile(
    node: &Node,
    profile: &Profile,
    by_default: impl FnOnce(usize, usize) -> Result<PolarCode, Error>,
) -> Result<PolarCode, Error> {
    if !(2..=MAX_LENGTH).contains(&profile.length) {
        let cause = format!("length {} is not from 2 to {MAX_LENGTH}", profile.length);
        return Err(node.error_at("length", cause));
    }
    let is_whole = profile.length.is_power_of_two();
    if profile.bit_reversed == Some(true) && !is_whole {
        return Err(node.error_at("bit_reversed", "needs a length that is a power of two"));
    }
    if let Some(key) = node.get("design_rate").or(node.get("phi"))
        && profile.design_snr_db.is_none()
    {
        return Err(key.error("applies only to `design_snr_db`"));
    }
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
    let crc = node.get("crc").map(crc::read).transpose()?;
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
            Some(ebn0_db) => designed(node, profile, ebn0_db, free, crc_bits)?,
            None if has_order => of_order(node, order::best_first(node, profile)?, free)?,
            None => by_default(profile.length, free)?,
        }
    };
    if has_lists {
        warn_if_swapped(node, &code);
    }
    // PAC codes break ties among the heaviest rows in any way, so that is no sign of a mistake.
    let is_pac_profile = node.get("polynomial").is_some() && has_heaviest_rows(&code);
    if has_positions
        && is_whole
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

/// A message bit in row 0, the least reliable, gives a plain polar code the distance 1, of which there
/// is a warning. A convolution, a CRC or dynamic frozen bits hide that.
fn warn_if_swapped(node: &Node, code: &PolarCode) {
    let Some(list) = node.get("frozen").or(node.get("information")) else { return };
    // A code of any matrix may be written out with its dynamic frozen bits, and was warned of already.
    let has_file_of_dynamic_bits =
        node.get("dynamic").is_some_and(|bits| matches!(bits.value, Value::Text(_)));
    let is_hidden =
        node.get("polynomial").or(node.get("crc")).is_some() || has_file_of_dynamic_bits;
    if is_hidden && code.roles()[0] == BitRole::Information {
        let other = if node.get("frozen").is_some() { "information" } else { "frozen" };
        list.warn(format!(
            "leaves a message bit in the first row of u, the least reliable of all; are frozen and information bits \
             swapped, or counted from 1? If they are swapped, name these bits under `{other}`"
        ));
    }
}

fn has_heaviest_rows(code: &PolarCode) -> bool {
    let lightest = code.information_positions().map(usize::count_ones).min();
    (0..code.length())
        .all(|row| Some(row.count_ones()) <= lightest || code.roles()[row] == BitRole::Information)
}

/// Whether the positions can be bit-reversed, and the information set then suits SC far better.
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
    PolarCode::new(length, &frozen, &[]).is_ok_and(|reversed| is_far_better(&reversed, code))
}

/// Whether `other` has under half the SC error estimate, at the first Eb/N0 at which either is low.
pub(super) fn is_far_better(other: &PolarCode, given: &PolarCode) -> bool {
    let mut estimates = [2.0, 4.0, 6.0, 8.0]
        .into_iter()
        .map(|db| [given, other].map(|code| code.sc_error_estimate(db)));
    estimates
        .find(|[given, other]| given.min(*other) < 0.02)
        .is_some_and(|[given, other]| 2.0 * other < given)
}
