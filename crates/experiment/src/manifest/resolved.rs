//! Puts the resolved manifest together from the descriptions of its curves.

use pppc_formats::Reference;
use serde_json::{Map, Value, json};

use super::plan::Curve;
use crate::presentation::{FigureOptions, TableOptions};
use crate::results::Results;

/// The settings that move up to the top level if the curves agree on them.
pub(crate) const SHARED_SETTINGS: [&str; 6] =
    ["seed", "code", "half_iterations", "stop", "training", "samples"];
/// A list under `structure` with more rows than this is written only once.
const MAX_REPEATED_ROWS: usize = 15;

type Keys = Map<String, Value>;

/// The resolved manifest, without its scripts. Its keys are written in the order of insertion.
pub(super) fn describe(outline: &Results, curves: &[Curve]) -> Value {
    let mut curves: Vec<Keys> =
        curves.iter().filter_map(|curve| curve.description.as_object().cloned()).collect();
    share_matrices(&mut curves);

    let mut top = json!({"name": outline.name, "kind": outline.kind, "title": outline.title});
    for key in SHARED_SETTINGS {
        if let Some(value) = shared_value(&curves, key) {
            top[key] = value;
            for curve in &mut curves {
                curve.shift_remove(key);
            }
        }
    }
    top["curves"] = json!(curves);

    if outline.reference != Reference::default() {
        top["reference"] = json!(outline.reference);
    }
    if outline.figure != FigureOptions::default() {
        top["figure"] = json!(outline.figure);
    }
    if let Some(note) = &outline.note {
        top["note"] = json!(note);
    }
    if outline.table != TableOptions::default() {
        top["table"] = json!(outline.table);
    }
    top
}

/// The value of a setting, if all curves that have the setting agree on it.
fn shared_value(curves: &[Keys], key: &str) -> Option<Value> {
    // A stream has no `half_iterations`, but would inherit them from the top level.
    if key == "half_iterations" && !curves.iter().all(|curve| curve.contains_key(key)) {
        return None;
    }

    let mut values = curves.iter().filter_map(|curve| curve.get(key));
    let first = values.next()?;
    let is_shared = values.all(|value| value == first);
    is_shared.then(|| first.clone())
}

/// Replaces each long list under `structure` that an earlier curve has too by `{as_in: CURVE}`.
fn share_matrices(curves: &mut [Keys]) {
    for index in 0..curves.len() {
        let (earlier, later) = curves.split_at_mut(index);
        let Some(Value::Object(structure)) = later[0].get_mut("structure") else { continue };

        for (key, value) in structure {
            let is_long = value.as_array().is_some_and(|rows| rows.len() > MAX_REPEATED_ROWS);
            let has_same_list =
                |curve: &&Keys| curve.get("structure").is_some_and(|other| other[key] == *value);
            if is_long && let Some(first) = earlier.iter().find(has_same_list) {
                *value = json!({"as_in": first["name"]});
            }
        }
    }
}
