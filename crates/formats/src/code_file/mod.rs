//! Code files, and codes written inline in a manifest.

mod alist;
mod columns;
mod crc;
mod export;
mod keys;
mod lists;
mod matrix;
mod order;
mod origin;
mod pairs;
mod polar;
mod quasi_cyclic;
mod sparse;
mod subcode;

use std::path::Path;

use pppc_codes::{BitRole, Code, CodeError, EbchCode, MAX_LENGTH, PolarCode};
use serde_json::json;

pub use self::columns::{ColumnSet, Columns};
pub use self::export::matrix_file;
use self::keys::{BitOrder, Ebch, Encoder, Family, ReedMuller, Spc};
pub use self::keys::{CodeFile, OrFile};
pub use self::origin::CodeOrigin;
pub use self::sparse::SparseMatrix;
use crate::Error;
use crate::document::{Node, Value, read_yaml, same_name, write_yaml};

const MAX_ROWS: usize = 2 * MAX_LENGTH;

const PLAIN_MATRIX: &str = "is not a YAML code file; for a plain matrix, write one that says which it is: \
                            `{type: linear, generator: FILE}` or `{type: linear, parity_check: FILE}`";

/// Reads a YAML code file, an `.alist` file as a parity-check matrix, or the specification of a
/// polar subcode.
pub fn read_code(path: &Path) -> Result<Code, Error> {
    if alist::is_alist(path) {
        let place = |cause: &dyn std::fmt::Display| Error::in_file(path, cause);
        return matrix::code_of(&matrix::read(path, None)?, false, false, place)
            .inspect(|code| matrix::warn_of_order(code, place));
    }
    if let Some(code) = subcode::read(path)? {
        return Ok(code.into());
    }
    let node = read_code_yaml(path)?;
    if node.get("rows").is_some() {
        return Err(Error::in_file(
            path,
            "holds a pair of row and column codes, but one code is needed here",
        ));
    }
    code_from_node(&node)
}

/// In any letter case.
fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

fn read_code_yaml(path: &Path) -> Result<Node, Error> {
    let is_matrix =
        ["npy", "npz", "mat", "mtx", "pchk"].iter().any(|known| has_extension(path, known));
    let node = (!is_matrix).then(|| read_yaml(path)).transpose()?;
    node.filter(|node| matches!(node.value, Value::Map(_)))
        .ok_or_else(|| Error::in_file(path, PLAIN_MATRIX))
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
    if let Some(ebch) = code.extension().unwrap_or(code).as_ebch().filter(|_| code.is_systematic())
    {
        let family = if code.extension().is_some() { "bch" } else { "ebch" };
        let mut description = json!({"type": family, "length": code.length(), "dimension": code.dimension() + ebch.extra_checks()});
        if ebch.extra_checks() > 0 {
            description["extra_checks"] = json!(ebch.extra_checks());
        }
        if let Some(polynomial) = ebch.own_primitive_polynomial() {
            let powers = (1..usize::BITS).rev().filter(|power| polynomial >> power & 1 == 1);
            description["primitive_polynomial"] =
                json!(powers.map(|power| format!("x^{power} + ")).collect::<String>() + "1");
        }
        if ebch.has_highest_power_first() {
            description["bit_order"] = json!("highest-first");
        }
        return description;
    }
    let checks = code.parity_check_matrix();
    if checks.rows() == 1
        && checks.support(0).count() == code.length()
        && code.is_systematic()
        && code.polar_form().is_none()
    {
        return json!({"type": "spc", "length": code.length()});
    }
    let mut description = match code.polar_form() {
        Some(form)
            if form.order().is_sorted()
                && (code.is_systematic()
                    || form.polar().generator_matrix() == *code.encoding_matrix()) =>
        {
            describe_polar(form.polar())
        }
        form => {
            let row = |row| {
                code.encoding_matrix().row_bits(row).iter().map(u8::to_string).collect::<String>()
            };
            let rows: Vec<_> = (0..code.dimension()).map(row).collect();
            let mut description = json!({"type": "linear", "generator": rows});
            if let Some(form) = form {
                description["bit_reversed"] =
                    json!(!form.order().is_sorted() && code.as_ebch().is_none());
            }
            description
        }
    };
    if !code.is_systematic() {
        description["encoder"] = json!("direct");
    }
    description
}

fn describe_polar(polar: &PolarCode) -> serde_json::Value {
    let (mut frozen, mut dynamic) = (Vec::new(), serde_json::Map::new());
    for (position, role) in polar.roles().iter().enumerate() {
        match role {
            BitRole::Information => {}
            BitRole::Frozen => frozen.push(position),
            BitRole::Dynamic(terms) => _ = dynamic.insert(position.to_string(), json!(terms)),
        }
    }
    json!({"type": "polar", "length": polar.length(), "frozen": frozen, "dynamic": dynamic})
}

/// The row and column codes in the file that a node names; any other node as it is.
pub fn open_pair_file(node: &Node) -> Result<Node, Error> {
    let file = node.file()?.filter(|path| !alist::is_alist(path));
    // What is wrong with any other file is for the reader of one code to say.
    let contents = file.and_then(|path| read_code_yaml(&path).ok());
    Ok(contents
        .filter(|pair| pair.get("rows").or(pair.get("columns")).is_some())
        .unwrap_or_else(|| node.clone()))
}

/// A path to a code file, or an inline code.
pub fn code_from_node(node: &Node) -> Result<Code, Error> {
    if let Some(path) = node.file()? {
        return read_code(&path);
    }
    let keys =
        &node.filtered(|key| !["type", "shorten", "encoder"].iter().any(|own| same_name(key, own)));
    let is_direct = node.get("encoder").map(Node::parse).transpose()? == Some(Encoder::Direct);
    let family = node.require("type")?.parse()?;
    let code = match family {
        Family::Polar => polar::polar(keys, is_direct)?,
        Family::Pac => polar::pac(keys, is_direct)?,
        Family::Ebch | Family::Bch | Family::Spc if is_direct => {
            let cause =
                "this code has no matrix of its own to multiply by; give yours to `type: linear`";
            return Err(node.error_at("encoder", cause));
        }
        Family::Ebch => bch(keys, true)?.into(),
        Family::Bch => Code::bch(bch(keys, false)?),
        Family::Spc => Code::single_parity_check(keys.parse::<Spc>()?.length)
            .map_err(|error| place_error(keys, error))?,
        Family::Linear => matrix::linear(keys, is_direct)?,
        Family::ReedMuller => {
            let ReedMuller { length, order } = keys.parse()?;
            let code =
                PolarCode::reed_muller(length, order).map_err(|error| place_error(keys, error))?;
            polar::finished(keys, code, length, &[1], is_direct)?
        }
    };
    let Some(count) = node.get("shorten") else { return Ok(code) };
    let shortened = code.shortened(count.parse()?).map_err(|error| count.error(error))?;
    let is_listed = ["frozen", "information", "dynamic"].iter().any(|key| node.get(key).is_some());
    if matches!(family, Family::Polar | Family::Pac)
        && !is_listed
        && shortened.length() < code.length()
    {
        count.warn(format!(
            "removes message bits from a code that was designed without knowing of it, which can be far worse \
             than designing for the shorter length; write `length: {}, dimension: {}` without `shorten`",
            shortened.length(),
            shortened.dimension()
        ));
    }
    Ok(shortened)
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

/// The extended code, also where the keys are those of a plain one.
fn bch(node: &Node, is_extended: bool) -> Result<EbchCode, Error> {
    let Ebch { length: given, dimension, t, bit_order, extra_checks, .. } = node.parse()?;
    let length = given.saturating_add(usize::from(!is_extended));
    if !length.is_power_of_two() || !(8..=1024).contains(&length) {
        let cause = match is_extended {
            true if given.saturating_add(1).is_power_of_two() => {
                "; without the overall parity bit it is `type: bch`"
            }
            false if given.is_power_of_two() => "; with the overall parity bit it is `type: ebch`",
            _ => "; `shorten` makes other lengths from those",
        };
        let lengths = if is_extended {
            "a power of two from 8 to 1024"
        } else {
            "one of 7, 15, 31, … 1023"
        };
        return Err(node.error_at("length", format!("length {given} is not {lengths}{cause}")));
    }
    let code = match (dimension, t) {
        (Some(dimension), _) => EbchCode::new(length, dimension),
        (None, Some(t)) => EbchCode::correcting(length, t),
        (None, None) => return Err(node.error("a BCH code needs `dimension` or `t`")),
    };
    let code = code.map_err(|error| match error {
        CodeError::Dimension(cause) if !is_extended => node.error_at(
            "dimension",
            cause.replace(
                &format!("eBCH code of length {length}"),
                &format!("BCH code of length {given}"),
            ),
        ),
        _ => place_error(node, error),
    })?;
    let gives_it =
        |t| EbchCode::correcting(length, t).is_ok_and(|by_t| by_t.dimension() == code.dimension());
    if !t.is_none_or(gives_it) {
        let cause = format!("the code of this dimension has t = {}", code.correctable());
        return Err(node.error_at("t", cause));
    }
    let mut code = if bit_order == Some(BitOrder::HighestFirst) {
        code.with_highest_power_first()
    } else {
        code
    };
    if let Some(polynomial) = node.get("primitive_polynomial") {
        let bits = crc::polynomial(polynomial)?
            .iter()
            .fold(0_usize, |sum, &bit| sum.saturating_mul(2) | usize::from(bit));
        code = code.with_primitive_polynomial(bits).map_err(|error| polynomial.error(error))?;
    }
    code.with_extra_checks(extra_checks.unwrap_or(0))
        .map_err(|error| node.error_at("extra_checks", error))
}

fn place_error(node: &Node, error: CodeError) -> Error {
    match error {
        CodeError::Length(_) => node.error_at("length", error),
        CodeError::Dimension(_) => node.error_at("dimension", error),
        _ => node.error(error),
    }
}
