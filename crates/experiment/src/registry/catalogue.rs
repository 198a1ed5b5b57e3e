//! Kinds of one thing by name, each with keys of its own beside `type`.

use std::sync::Arc;

use pppc_formats::internal::{Node, Value, same_name, unknown};
use schemars::{Schema, SchemaGenerator};
use serde_json::json;

use crate::{Error, fingerprint};

/// What ties stored counts to the code that computed them, beyond the build fingerprint.
#[derive(Clone)]
pub(crate) enum Origin {
    BuiltIn,
    Executable,
    /// Whatever changes when its source does, and a warning if that misses something.
    Source(String, Option<String>),
}

/// From the keys beside `type` to the settings with their defaults, and what they make.
type Parse<T> = dyn Fn(&Node) -> Result<(serde_json::Value, T), Error> + Send + Sync;

#[derive(Clone)]
pub(super) struct Entry<T> {
    pub(super) name: String,
    pub(super) origin: Origin,
    pub(super) parse: Arc<Parse<T>>,
    pub(super) schema: Arc<dyn Fn(&mut SchemaGenerator) -> Schema + Send + Sync>,
}

/// A kind with its settings.
#[derive(Clone)]
pub(crate) struct Chosen<T> {
    /// The type and all settings, defaults included.
    pub(crate) description: serde_json::Value,
    pub(crate) value: T,
    origin: Origin,
    pub(crate) node: Node,
}

impl<T> Chosen<T> {
    /// What the code behind it is known by, unless it is built in.
    pub(crate) fn outside_code(&self) -> Result<Option<String>, Error> {
        Ok(match &self.origin {
            Origin::BuiltIn => None,
            Origin::Executable => Some(fingerprint::executable()?),
            Origin::Source(source, blind_spot) => {
                blind_spot.iter().for_each(|cause| self.node.warn(cause));
                Some(fingerprint::hash(source))
            }
        })
    }

    /// Text that differs whenever the settings or the code behind them do.
    pub(crate) fn identity(&self) -> Result<String, Error> {
        Ok(format!("{}{}", self.description, self.outside_code()?.unwrap_or_default()))
    }
}

#[derive(Clone)]
pub(super) struct Catalogue<T> {
    what: &'static str,
    entries: Vec<Entry<T>>,
}

impl<T> Catalogue<T> {
    pub(super) fn new(what: &'static str) -> Self {
        Self { what, entries: Vec::new() }
    }

    /// Adds a kind, or replaces the one of that name.
    pub(super) fn add(&mut self, entry: Entry<T>) {
        self.entries.retain(|known| !same_name(&known.name, &entry.name));
        self.entries.push(entry);
    }

    pub(super) fn mark_as_built_in(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.origin = Origin::BuiltIn);
    }

    /// Whether the kind that a node names takes this key.
    pub(super) fn has_key(&self, node: &Node, key: &str) -> bool {
        let name: String = node.get("type").unwrap_or(node).parse().unwrap_or_default();
        self.entries.iter().filter(|entry| same_name(&entry.name, &name)).any(|entry| {
            let schema = (entry.schema)(&mut SchemaGenerator::default()).to_value();
            let mut keys = schema["properties"].as_object().into_iter().flatten();
            schema["additionalProperties"] == true || keys.any(|(known, _)| same_name(known, key))
        })
    }

    /// Reads `{type: NAME, ...}`, or a bare name.
    pub(super) fn choose(&self, node: &Node) -> Result<Chosen<T>, Error> {
        let name_node = if let Value::Text(_) = node.value { node } else { node.require("type")? };
        let name: String = name_node.parse()?;
        let names = self.entries.iter().map(|entry| entry.name.as_str());
        let entry = self.entries.iter().find(|entry| same_name(&entry.name, &name));
        let entry = entry.ok_or_else(|| name_node.error(unknown(self.what, &name, names)))?;
        let settings = node.filtered(|key| !same_name(key, "type"));
        let has_list =
            settings.entries().iter().any(|(_, value)| matches!(value.value, Value::List(_)));
        let wants_sweep =
            has_list && self.what == "decoder" && matches!(entry.origin, Origin::BuiltIn);
        let (values, value) = (entry.parse)(&settings).map_err(|error| match wants_sweep {
            true => {
                Error::Input(format!("{error}; to run several values, give the curve a `sweep`"))
            }
            false => error,
        })?;
        let mut description =
            serde_json::Map::from_iter([("type".into(), entry.name.as_str().into())]);
        description.extend(values.as_object().cloned().unwrap_or_default());
        Ok(Chosen {
            description: description.into(),
            value,
            origin: entry.origin.clone(),
            node: node.clone(),
        })
    }

    /// A schema that takes any of these kinds.
    pub(super) fn schema(&self, generator: &mut SchemaGenerator) -> serde_json::Value {
        let mut choices =
            vec![json!({"enum": self.entries.iter().map(|entry| &entry.name).collect::<Vec<_>>()})];
        for entry in &self.entries {
            let mut schema = (entry.schema)(generator).to_value();
            if schema.is_object() {
                schema["type"] = "object".into();
                schema["properties"]["type"] = json!({"const": entry.name});
                // A sweep can supply any other setting.
                schema["required"] = json!(["type"]);
                schema["additionalProperties"] = false.into();
            }
            choices.push(schema);
        }
        json!({"anyOf": choices})
    }
}
