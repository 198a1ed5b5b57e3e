//! What `encode` and `decode` work on: a code on its own, or a structure.

use pppc_codes::Code;
use pppc_experiment::{Error, read_code};
use pppc_formats::internal::{Node, Value, open_pair_file};

use crate::arguments::Subject;

/// What errors call the flags.
pub(super) const FLAGS: &str = "the flags";

pub(super) enum Chosen {
    Single(Code),
    /// The keys `structure` and `code` of a curve.
    Structure(Node),
}

pub(super) fn open(Subject { code, structure }: &Subject) -> Result<Chosen, Error> {
    let mut keys = Node::from_pairs(
        FLAGS,
        &[("structure", structure.as_deref().unwrap_or("product")), ("code", "")],
    );
    let Some(path) = code else { return Ok(Chosen::Structure(keys)) };
    let named = keys.entries()[1].1.with_value(Value::Text(path.to_string_lossy().into()));
    let is_pair = open_pair_file(&named).is_ok_and(|opened| opened.get("rows").is_some());
    if structure.is_none() && !is_pair {
        return read_code(path).map(Chosen::Single);
    }
    keys = keys.with("code", named);
    Ok(Chosen::Structure(keys))
}
