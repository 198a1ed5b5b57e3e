//! The value of a setting as a short text.

use pppc_iterative::Scaling;
use serde_json::Value;

use super::Keys;

/// A longer list of numbers is only counted.
const MAX_LISTED_NUMBERS: usize = 64;

/// The value of the setting `key`. Large tables are only counted, and a named scaling is spelt out.
pub(crate) fn setting_in_words(key: &str, value: &Value) -> String {
    match (key, value) {
        ("scaling", Value::String(name)) => named_scaling(name),
        (_, Value::Object(keys)) if key != "dynamic" => keys_in_words(keys),
        _ => nested_in_words(key, value),
    }
}

fn nested_in_words(key: &str, value: &Value) -> String {
    match value {
        Value::Object(bits) if key == "dynamic" => format!("{} bits", bits.len()),
        Value::Object(keys) if keys.len() == 1 && keys.contains_key("type") => keys_in_words(keys),
        Value::Object(keys) => format!("({})", keys_in_words(keys)),
        Value::Array(rows) if rows.iter().any(|row| row.is_array()) || key == "generator" => {
            format!("{} rows", rows.len())
        }
        Value::Array(items) if items.len() > MAX_LISTED_NUMBERS => {
            format!("{} entries", items.len())
        }
        Value::Array(items) => {
            let texts: Vec<String> = items.iter().map(|item| nested_in_words("", item)).collect();
            format!("[{}]", texts.join(", "))
        }
        Value::String(text) => text.clone(),
        _ => value.to_string(),
    }
}

/// A map, which begins with its `type` if it has one.
fn keys_in_words(keys: &Keys) -> String {
    let mut parts = Vec::new();
    let size = implied_size(keys);
    for (key, value) in keys {
        let text = nested_in_words(key, value);
        let is_implied = key == "length" && size.is_some();
        if key == "type" {
            parts.push(text + size.as_deref().unwrap_or_default());
        } else if !is_implied && !value.is_null() && text != "none" {
            parts.push(format!("{key}: {text}"));
        }
    }
    parts.join(", ")
}

/// The length and dimension of a code whose keys do not state both.
fn implied_size(code: &Keys) -> Option<String> {
    if let Some(Value::Array(rows)) = code.get("generator") {
        return Some(format!(" ({}, {})", rows.first()?.as_str()?.len(), rows.len()));
    }
    let length = code.get("length")?.as_u64()? as usize;
    let checks = code.get("frozen")?.as_array()?.len() + code.get("dynamic")?.as_object()?.len();
    Some(format!(" ({length}, {})", length.checked_sub(checks)?))
}

fn named_scaling(name: &str) -> String {
    match name {
        "heuristic" => {
            let schedule = Scaling::heuristic();
            let factors: Vec<f32> = (0..7).map(|index| schedule.factors(index).alpha).collect();
            format!("heuristic: {factors:?}")
        }
        "pyndiah" => {
            let [alpha, beta] = [&Scaling::PYNDIAH_ALPHA[..], &Scaling::PYNDIAH_BETA];
            format!("pyndiah, alpha: {alpha:?}, beta: {beta:?}")
        }
        _ => name.into(),
    }
}
