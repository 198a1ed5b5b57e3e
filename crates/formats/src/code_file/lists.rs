//! Polar codes from lists or masks of frozen bits. Errors keep the user's own numbering.

use std::collections::BTreeMap;

use pppc_codes::{PolarCode, bit_reversed};

use super::keys::Profile;
use super::{place_error, subcode};
use crate::Error;
use crate::document::Node;
use crate::fields::{integer_lines, mask};
use crate::text::read_text;

/// A position with the bits whose XOR it is, as the user numbers them.
struct Constraint<'a> {
    position: usize,
    terms: Vec<usize>,
    place: Box<dyn Fn(String) -> Error + 'a>,
}

pub(super) fn from_lists(node: &Node, profile: &Profile) -> Result<PolarCode, Error> {
    let (length, base) = (profile.length, profile.index_base.unwrap_or(0));

    if profile.frozen.is_some() && profile.information.is_some() {
        return Err(node.error_at("information", "excludes `frozen`, which says the same"));
    }
    if let Some(code) = specified_subcode(node, profile)? {
        return Ok(code);
    }
    let own = |position: usize| match position.checked_sub(base) {
        None => Err("`index_base` is 1, but the lists hold position 0".to_owned()),
        Some(index) if index >= length => Err(format!(
            "bit {position} is beyond the last position, {}{}",
            length - 1 + base,
            if position == length {
                "; if the lists count from 1, say `index_base: 1`"
            } else {
                ""
            }
        )),
        Some(index) if profile.bit_reversed == Some(true) => Ok(bit_reversed(index, length)),
        Some(index) => Ok(index),
    };

    let lists_information = profile.information.is_some();
    let (mut is_frozen, mut yields_to_dynamic) =
        (vec![lists_information; length], lists_information);
    if let Some(list) = node.get("frozen").or(node.get("information")) {
        let (positions, is_mask) = positions(list, profile)?;
        yields_to_dynamic |= is_mask;
        for position in positions {
            let index = own(position).map_err(|cause| list.error(cause))?;
            if std::mem::replace(&mut is_frozen[index], !lists_information) != lists_information {
                return Err(list.error(format!("bit {position} is listed twice")));
            }
        }
    }
    let mut dynamic: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for Constraint { position, terms, place } in constraints(node, profile)? {
        let refuse = |cause: &str| Err(place(format!("dynamic frozen bit {position} {cause}")));
        let index = own(position).map_err(&place)?;
        if is_frozen[index] && !yields_to_dynamic {
            return refuse("is already frozen");
        }
        is_frozen[index] = false;
        // Pairs of a bit and one term add up, but two whole rows for one bit contradict each other.
        if dynamic.contains_key(&index) && terms.len() != 1 {
            return refuse("is listed twice; its terms must share a line, or stand one to a line");
        }
        let known = dynamic.entry(index).or_default();
        for term in terms {
            match own(term).map_err(&place)? {
                later if later >= index => {
                    return refuse(&format!("depends on bit {term}, which is not an earlier bit"));
                }
                twice if known.contains(&twice) => {
                    return refuse(&format!("lists bit {term} twice"));
                }
                earlier => known.push(earlier),
            }
        }
    }
    is_frozen.resize(length.next_power_of_two(), true);
    let frozen: Vec<usize> = (0..is_frozen.len()).filter(|&index| is_frozen[index]).collect();
    PolarCode::new(is_frozen.len(), &frozen, &Vec::from_iter(dynamic))
        .map_err(|error| place_error(node, error))
}

/// The code, if the file under `dynamic` or `frozen` is the whole specification of a polar subcode.
fn specified_subcode(node: &Node, profile: &Profile) -> Result<Option<PolarCode>, Error> {
    let Some(source) = node.get("dynamic").or(node.get("frozen")) else { return Ok(None) };
    let Some(path) = source.file()? else { return Ok(None) };
    let Some(code) = subcode::read(&path)? else { return Ok(None) };
    let lists = ["frozen", "information", "dynamic"].iter().filter(|key| node.get(key).is_some());
    if code.length() != profile.length
        || lists.count() > 1
        || profile.index_base == Some(1)
        || profile.bit_reversed == Some(true)
    {
        return Err(source.error(format!(
            "{} specifies a whole polar subcode of length {}, so it needs that `length`, and takes no other list, \
             `index_base: 1` or `bit_reversed`",
            path.display(),
            code.length()
        )));
    }
    Ok(Some(code))
}

/// The positions in a list, or those that a mask marks with 1; and whether it was a mask.
fn positions(list: &Node, profile: &Profile) -> Result<(Vec<usize>, bool), Error> {
    let file = list.file()?;
    let values: Vec<usize> = match &file {
        Some(path) => {
            let text = read_text(path)?;
            match mask(&text, profile.length) {
                Some(mask) => mask,
                None => integer_lines(path, &text)?.into_iter().flat_map(|(_, row)| row).collect(),
            }
        }
        None => list.parse()?,
    };
    if values.len() > 2 && values.iter().all(|&value| value <= 1) {
        if values.len() != profile.length {
            let (found, length) = (values.len(), profile.length);
            return Err(list
                .error(format!("looks like a mask, but has {found} values for length {length}")));
        }
        let marked = (profile.index_base.unwrap_or(0)..).zip(values).filter(|(_, mark)| *mark == 1);
        return Ok((marked.map(|(position, _)| position).collect(), true));
    }
    if let Some(path) = file {
        require_base(list, profile)?;
        if values.is_empty() {
            list.warn(format!("{} is empty: it lists no position", path.display()));
        }
    }
    Ok((values, false))
}

fn require_base(list: &Node, profile: &Profile) -> Result<(), Error> {
    let cause = "a list in a file needs `index_base: 0` or `index_base: 1`; it is never guessed";
    profile.index_base.map(drop).ok_or_else(|| list.error(cause))
}

fn constraints<'a>(node: &'a Node, profile: &Profile) -> Result<Vec<Constraint<'a>>, Error> {
    let Some(source) = node.get("dynamic").filter(|source| !source.items().is_empty()) else {
        return Ok(Vec::new());
    };
    let Some(path) = source.file()? else {
        source.parse::<BTreeMap<String, Vec<usize>>>()?;
        let entry = |(key, terms): &'a (String, Node)| {
            let position = key.parse().map_err(|_| terms.error("the key must be a position"))?;
            Ok(Constraint {
                position,
                terms: terms.parse()?,
                place: Box::new(|cause| terms.error(cause)),
            })
        };
        return source.entries().iter().map(entry).collect();
    };
    require_base(source, profile)?;
    let rows = integer_lines(&path, &read_text(&path)?)?;
    if rows.is_empty() {
        source.warn(format!("{} is empty, so no bit is dynamic", path.display()));
    }
    let constraint = |(line, mut terms): (usize, Vec<usize>)| {
        let (position, path) = (terms.remove(0), path.clone());
        // MATLAB pads the rows of a matrix with zeros, which are no positions there.
        while profile.index_base == Some(1) && terms.pop_if(|last| *last == 0).is_some() {}
        Constraint {
            position,
            terms,
            place: Box::new(move |cause| Error::at_line(&path, line, cause)),
        }
    };
    Ok(rows.into_iter().map(constraint).collect())
}
