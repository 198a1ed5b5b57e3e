//! Code files, and codes written inline in a manifest.

mod alist;
mod export;
mod keys;
mod lists;
mod matrix;
mod order;
mod polar;

use std::path::Path;

use pppc_codes::{BitRole, Code, CodeError, EbchCode, PolarCode};
use serde_json::json;

pub use self::export::matrix_file;
use self::keys::{BitOrder, Ebch, Family, ReedMuller};
pub use self::keys::{CodeFile, OrFile};
use crate::Error;
use crate::document::{Node, Value, read_yaml, same_name, write_yaml};

/// Reads a YAML code file, or an `.alist` file as a parity-check matrix.
pub fn read_code(path: &Path) -> Result<Code, Error> {
    if alist::is_alist(path) {
        return matrix::code_of(&matrix::read(path)?, false, false, |cause| {
            Error::in_file(path, cause)
        });
    }
    let node = read_yaml(path)?;
    if !matches!(node.value, Value::Map(_)) {
        let cause = "is not a YAML code file; for a plain matrix, write one that says which it is: \
                     `{type: linear, generator: FILE}` or `{type: linear, parity_check: FILE}`";
        return Err(Error::in_file(path, cause));
    }
    if node.get("rows").is_some() {
        return Err(Error::in_file(
            path,
            "holds a pair of row and column codes, but one code is needed here",
        ));
    }
    code_from_node(&node)
}

/// A code file that describes this code and refers to no other file.
pub fn code_to_yaml(code: &Code) -> String {
    write_yaml(&describe_code(code))
}

/// The keys of [`code_to_yaml`].
pub fn describe_code(code: &Code) -> serde_json::Value {
    if let Some(shortening) = code.shortening() {
        let mut description = describe_code(&shortening.parent);
        description["shorten"] = json!(shortening.parent.length() - code.length());
        return description;
    }
    if let Some(ebch) = code.as_ebch() {
        let mut description =
            json!({"type": "ebch", "length": code.length(), "dimension": code.dimension()});
        if ebch.has_highest_power_first() {
            description["bit_order"] = json!("highest-first");
        }
        return description;
    }
    let Some(form) = code.polar_form() else {
        let row = |row| {
            code.generator_matrix().row_bits(row).iter().map(u8::to_string).collect::<String>()
        };
        return json!({"type": "linear", "generator": (0..code.dimension()).map(row).collect::<Vec<_>>()});
    };
    let (mut frozen, mut dynamic) = (Vec::new(), serde_json::Map::new());
    for (position, role) in form.polar().roles().iter().enumerate() {
        match role {
            BitRole::Information => {}
            BitRole::Frozen => frozen.push(position),
            BitRole::Dynamic(terms) => _ = dynamic.insert(position.to_string(), json!(terms)),
        }
    }
    json!({"type": "polar", "length": code.length(), "frozen": frozen, "dynamic": dynamic})
}

/// The row and column codes in the file that a node names; any other node as it is.
pub fn open_pair_file(node: &Node) -> Result<Node, Error> {
    let file = node.file()?.filter(|path| !alist::is_alist(path));
    let contents = file.map(|path| read_yaml(&path)).transpose()?;
    Ok(contents
        .filter(|pair| pair.get("rows").or(pair.get("columns")).is_some())
        .unwrap_or_else(|| node.clone()))
}

/// A path to a code file, or an inline code.
pub fn code_from_node(node: &Node) -> Result<Code, Error> {
    if let Some(path) = node.file()? {
        return read_code(&path);
    }
    let keys = &node.filtered(|key| !same_name(key, "type") && !same_name(key, "shorten"));
    let code = match node.require("type")?.parse()? {
        Family::Polar => polar::polar(keys)?.into(),
        Family::Pac => polar::pac(keys)?.into(),
        Family::Ebch => ebch(keys)?.into(),
        Family::Linear => matrix::linear(keys)?,
        Family::ReedMuller => {
            let ReedMuller { length, order } = keys.parse()?;
            PolarCode::reed_muller(length, order).map_err(|error| place_error(keys, error))?.into()
        }
    };
    match node.get("shorten") {
        Some(count) => Code::shortened(&code, count.parse()?).map_err(|error| count.error(error)),
        None => Ok(code),
    }
}

/// Warns of a code of rate 1 or distance 1, which is nearly always a misread file. `place` says
/// where the code was named.
pub fn warn_if_unprotected(code: &Code, place: impl FnOnce(&str) -> Error) {
    let checks = code.parity_check_matrix();
    let is_unchecked = |column| (0..checks.rows()).all(|row| !checks.get(row, column));
    let (length, dimension) = (code.length(), code.dimension());
    let cause = if dimension == length {
        "has rate 1 and distance 1, so it corrects nothing; is a list empty, or a matrix transposed?"
    } else if (0..length).any(is_unchecked) {
        "has distance 1, so some bits are not protected at all; are frozen and information bits swapped, \
         or counted from 1?"
    } else {
        return;
    };
    log::warn!("{}", place(&format!("this ({length},{dimension}) code {cause}")));
}

fn ebch(node: &Node) -> Result<EbchCode, Error> {
    let Ebch { length, dimension, t, bit_order } = node.parse()?;
    let code = match (dimension, t) {
        (Some(dimension), _) => EbchCode::new(length, dimension),
        (None, Some(t)) => EbchCode::correcting(length, t),
        (None, None) => return Err(node.error("an eBCH code needs `dimension` or `t`")),
    };
    let code = code.map_err(|error| place_error(node, error))?;
    let gives_it =
        |t| EbchCode::correcting(length, t).is_ok_and(|by_t| by_t.dimension() == code.dimension());
    if !t.is_none_or(gives_it) {
        let cause = format!("the code of this dimension has t = {}", code.correctable());
        return Err(node.error_at("t", cause));
    }
    Ok(if bit_order == Some(BitOrder::HighestFirst) {
        code.with_highest_power_first()
    } else {
        code
    })
}

fn place_error(node: &Node, error: CodeError) -> Error {
    match error {
        CodeError::Length(_) => node.error_at("length", error),
        CodeError::Dimension(_) => node.error_at("dimension", error),
        _ => node.error(error),
    }
}
