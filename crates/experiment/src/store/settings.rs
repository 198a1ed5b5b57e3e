//! The settings in the resolved manifest of a result folder.
//!
//! The manifest is read as an open document, since it may be of any release, and may hold the keys
//! of a user's decoder.

use std::collections::BTreeMap;

use pppc_formats::Error;
use serde_json::{Map, Value, json};

use super::folder::Folder;
use crate::kind::Kind;
use crate::manifest::{SHARED_SETTINGS, values_of_key};
use crate::registry::Script;
use crate::results::{default_scaling_of_threshold, is_genie};

type Keys = Map<String, Value>;

/// What a result was run with, as its resolved manifest says.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct StoredSettings {
    /// The keys of each curve, in the order of the results, with those that it inherits and uses,
    /// and with the defaults that the manifest leaves out.
    pub curves: Vec<Map<String, Value>>,
    /// The text of each Python file and of the modules beside it, by name.
    pub python: BTreeMap<String, String>,
}

impl Folder {
    /// The settings of each curve, and the Python source behind them.
    pub fn stored_settings(&self) -> Result<StoredSettings, Error> {
        let document = self.migrated_manifest()?;
        let mut settings = StoredSettings::default();
        for script in Script::all_of(document.get("python"))? {
            settings.python.insert(script.name, script.source);
            settings.python.extend(script.modules);
        }

        let top: Value = document.parse()?;
        let entries = top["curves"].as_array().map_or(&[][..], Vec::as_slice);
        for (index, result) in self.results.curves.iter().enumerate() {
            let Some(Value::Object(mut curve)) = entries.get(index).cloned() else {
                return Err(document.error(format!("lacks the curve `{}`", result.name)));
            };
            inherit(&mut curve, &top);
            copy_shared_matrices(&mut curve, entries);
            add_defaults(&mut curve, self.results.kind);
            settings.curves.push(curve);
        }
        Ok(settings)
    }

    /// The value that each curve has for a setting such as `list_size`, where that is one number.
    pub fn values_of(&self, key: &str) -> Result<Vec<Option<f64>>, Error> {
        let manifest = self.manifest_document()?.parse()?;
        Ok(values_of_key(&manifest, key))
    }

    /// Each setting of the resolved manifest as a dotted key and its value. Curves go by name, and
    /// published data is left out.
    pub fn settings(&self) -> Result<Vec<(String, String)>, Error> {
        let manifest = self.manifest_document()?.parse()?;
        let mut settings = Vec::new();
        flatten("", &manifest, &mut settings);
        Ok(settings)
    }
}

/// Adds the settings in a map, each with `prefix` before its key.
fn flatten(prefix: &str, map: &Value, settings: &mut Vec<(String, String)>) {
    let Value::Object(entries) = map else { return };
    for (key, value) in entries {
        if key == "reference" {
            continue;
        }
        match value {
            Value::Array(curves) if key == "curves" => {
                for curve in curves {
                    let name = curve["name"].as_str().unwrap_or("");
                    flatten(&format!("{name}: "), curve, settings);
                }
            }
            // The dynamic frozen bits of a code count as one setting.
            Value::Object(_) if key != "dynamic" => {
                flatten(&format!("{prefix}{key}."), value, settings);
            }
            Value::String(text) => settings.push((format!("{prefix}{key}"), text.clone())),
            _ => settings.push((format!("{prefix}{key}"), value.to_string())),
        }
    }
}

/// Gives a curve those settings of the top level that it has a use for. The others stand there for
/// other curves.
fn inherit(curve: &mut Keys, top: &Value) {
    let own = Value::Object(curve.clone());
    for key in SHARED_SETTINGS {
        let is_used = match key {
            "code" => own["structure"]["type"] != "ldpc",
            "training" => own["scaling"] == "gmi",
            "samples" => own.get("threshold").is_some() || own.get("search_db").is_some(),
            _ => true,
        };
        if is_used && let Some(value) = top.get(key) {
            curve.entry(key).or_insert_with(|| value.clone());
        }
    }
}

/// Puts each large matrix under `structure` in the place of its `{as_in: CURVE}`.
fn copy_shared_matrices(curve: &mut Keys, all_curves: &[Value]) {
    let Some(Value::Object(structure)) = curve.get_mut("structure") else { return };
    for (key, value) in structure {
        if let Some(name) = value.get("as_in")
            && let Some(source) = all_curves.iter().find(|other| other["name"] == *name)
        {
            *value = source["structure"][key].clone();
        }
    }
}

fn add_defaults(curve: &mut Keys, kind: Kind) {
    if kind != Kind::Component {
        curve.entry("structure").or_insert(json!({"type": "product"}));
    }
    curve.entry("channel").or_insert(json!({"type": "awgn"}));
    curve.entry("modulation").or_insert(json!("bpsk"));

    let search = match curve.get_mut("threshold") {
        Some(Value::Object(search)) => search,
        _ if kind == Kind::Threshold => &mut *curve,
        _ => return,
    };
    let decoder = search.get("decoder").unwrap_or(&Value::Null);
    let has_samples = !is_genie(decoder);
    let scaling = default_scaling_of_threshold(decoder);
    search.entry("scaling").or_insert(scaling);
    if !has_samples {
        curve.shift_remove("samples");
    }
}
