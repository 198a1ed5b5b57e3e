//! Reads single settings, each with its default, its forms and its limits.

use pppc_formats::Error;
use pppc_formats::internal::{Node, Placed, Value};
use pppc_iterative::Attempt;
use serde::{Serialize, Serializer};
use serde_json::json;

use super::file::{Range, RowsAndColumns};
use super::scale::rounded;

pub(super) const MAX_POINTS: usize = 1000;
pub(super) const EBN0_DB: std::ops::RangeInclusive<f64> = -20.0..=30.0;

/// A count that must be from 1 to `limit` if it is given.
pub(super) fn count(given: Option<&Placed<u64>>, default: u64, limit: u64) -> Result<u64, Error> {
    let Some(given) = given else { return Ok(default) };
    if !(1..=limit).contains(&given.value) {
        let cause = format!("is {}, but must be from 1 to the limit of {limit}", given.value);
        return Err(given.error(cause));
    }
    Ok(given.value)
}

pub(super) fn hard_passes(given: Option<&Placed<u64>>) -> Result<usize, Error> {
    let Some(passes) = given else { return Ok(0) };
    let limit = Attempt::MAX_HARD_PASSES;
    if passes.value > limit as u64 {
        let cause = format!("is {}, but must be from 0 to the limit of {limit}", passes.value);
        return Err(passes.error(cause));
    }
    Ok(passes.value as usize)
}

/// A number, a list, or a range.
pub(super) fn numbers(node: &Node) -> Result<Vec<f64>, Error> {
    let too_many = || node.error(format!("there are more points than the limit of {MAX_POINTS}"));

    if let Value::Map(_) = node.value {
        let Range { from, to, step } = node.parse()?;
        if step <= 0.0 || to < from {
            return Err(node.error("a range needs `from` at or below `to`, and a `step` above 0"));
        }
        // The 1e-6 keeps a last value that rounding has put just beyond `to`.
        let steps = ((to - from) / step + 1e-6).floor();
        if steps < MAX_POINTS as f64 {
            return Ok((0..=steps as usize).map(|index| from + index as f64 * step).collect());
        }
        return Err(too_many());
    }

    if node.items().len() > MAX_POINTS {
        return Err(too_many());
    }
    node.warn_of_decimal_commas();
    node.items().iter().map(Node::parse).collect()
}

pub(super) fn search_range(node: &Placed<[f64; 2]>) -> Result<[f64; 2], Error> {
    let [low_db, high_db] = node.value;
    check_ebn0(node, &node.value)?;
    if high_db - low_db < 0.0099 {
        return Err(node.error("the second value must be at least 0.01 dB above the first"));
    }
    Ok(node.value)
}

/// One Eb/N0, rounded as that of a point is.
pub(super) fn ebn0_db(given: &Placed<f64>) -> Result<f64, Error> {
    check_ebn0(given, &[given.value])?;
    Ok(rounded(given.value))
}

pub(super) fn check_ebn0(node: &Node, values: &[f64]) -> Result<(), Error> {
    match values.iter().find(|value| !EBN0_DB.contains(value)) {
        Some(value) => Err(node.error(format!(
            "Eb/N0 = {value:?} dB is outside the limits of {} and {} dB",
            EBN0_DB.start(),
            EBN0_DB.end()
        ))),
        None => Ok(()),
    }
}

pub(super) fn has_directions(node: &Node) -> bool {
    node.get("rows").is_some() || node.get("columns").is_some()
}

/// What applies to rows and to columns: `{rows: …, columns: …}`, or one value for both.
pub(super) fn per_direction(node: &Node) -> Result<[Node; 2], Error> {
    if !has_directions(node) {
        return Ok([node.clone(), node.clone()]);
    }
    let RowsAndColumns::<()> { rows, columns } = node.parse()?;
    Ok([rows.node, columns.node])
}

/// Writes one value, or those of the rows and the columns, as [`per_direction`] reads them.
pub(super) fn serialize_directions<T: Serialize, S: Serializer>(
    values: &[T],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let rows = json!(values.first());
    let columns = json!(values.last());
    if rows == columns {
        rows.serialize(serializer)
    } else {
        json!({"rows": rows, "columns": columns}).serialize(serializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn node(text: &str) -> Node {
        let map = Node::from_pairs("the test", &[("key", text)]);
        map.get("key").unwrap().clone()
    }

    #[test]
    fn a_range_includes_both_ends() {
        let range = numbers(&node("{from: 1, to: 2, step: 0.25}")).unwrap();
        assert_eq!(range, [1.0, 1.25, 1.5, 1.75, 2.0]);
    }

    #[test]
    fn a_range_keeps_its_end_despite_rounding() {
        assert_eq!(numbers(&node("{from: 0, to: 0.3, step: 0.1}")).unwrap().len(), 4);
    }

    #[test]
    fn a_reversed_range_is_refused() {
        assert!(numbers(&node("{from: 2, to: 1, step: 1}")).is_err());
    }
}
