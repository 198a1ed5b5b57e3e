//! Builds nodes with `serde_yaml`. That is no longer maintained, so only this folder touches it.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::node::Place;
use super::{Node, Value, same_name};
use crate::Error;
use crate::hints::excerpt;
use crate::text::read_text;

/// Aliases can make a small file expand without bound. A larger file may hold a value for each byte.
const MAX_VALUES: usize = 4_000_000;
/// The parser takes quadratic time on deep brackets.
const MAX_DEPTH: usize = 100;
const MERGE_KEY: &str = "<<";

/// Reads a YAML file.
pub fn read_yaml(path: &Path) -> Result<Node, Error> {
    parse_yaml(path, &read_text(path)?, true)
}

/// Reads text as if it stood in the file `path`. Lines are worth naming only in text that
/// the user can look at.
pub fn parse_yaml(path: &Path, text: &str, names_lines: bool) -> Result<Node, Error> {
    let mut depth = 0_usize;
    for (number, line) in
        (1..).zip(text.lines()).filter(|(_, line)| !line.trim_start().starts_with('#'))
    {
        for byte in line.bytes() {
            depth = (depth + usize::from(b"[{".contains(&byte)))
                .saturating_sub(usize::from(b"]}".contains(&byte)));
            if depth > MAX_DEPTH {
                return Err(Error::at_line(
                    path,
                    number,
                    format!("brackets are nested deeper than the limit of {MAX_DEPTH}"),
                ));
            }
        }
    }
    let root = Arc::new(Place::Root { path: path.into(), text: names_lines.then(|| text.into()) });
    let node = build(text, root).map_err(|error| {
        let line = error.location().map(|location| location.line());
        let hint = match line.map_or("", |line| invisible_cause(text, line)) {
            "" if error.to_string().starts_with("mapping values are not allowed") => {
                "; check the indentation, and put quotes around text that holds a colon"
            }
            hint => hint,
        };
        let cause = format!("{error}{hint}");
        line.map_or_else(|| Error::in_file(path, &cause), |line| Error::at_line(path, line, &cause))
    })?;
    match node.value {
        Value::Null => Err(Error::in_file(path, "is empty")),
        _ => Ok(node),
    }
}

/// A hint where a syntax error comes from white space that an editor does not show.
fn invisible_cause(text: &str, line: usize) -> &'static str {
    let mut up_to_error = text.lines().take(line);
    if text.lines().nth(line - 1).is_some_and(|line| line.trim_start_matches(' ').starts_with('\t'))
    {
        "; YAML is indented with spaces, not tabs"
    } else if up_to_error.any(|line| line.contains(":\u{a0}") || line.starts_with('\u{a0}')) {
        "; the file holds no-break spaces, which YAML does not take for spaces"
    } else {
        ""
    }
}

impl Node {
    /// A map of settings given outside any file. Errors call it `origin`.
    pub fn from_pairs(origin: &str, pairs: &[(&str, &str)]) -> Self {
        let root = Arc::new(Place::Root { path: origin.into(), text: None });
        let entry = |(index, &(key, text)): (usize, &(&str, &str))| {
            let place =
                Arc::new(Place::Child { parent: root.clone(), index, key: Some(key.into()) });
            (key.into(), Self { value: parse_value_at(text, place.clone()), place, spelling: None })
        };
        Self {
            value: Value::Map(pairs.iter().enumerate().map(entry).collect()),
            place: root.clone(),
            spelling: None,
        }
    }
}

/// A value given on the command line. What is not YAML is text.
pub(super) fn parse_value(text: &str) -> Value {
    parse_value_at(text, Arc::new(Place::Root { path: PathBuf::new(), text: None }))
}

fn parse_value_at(text: &str, place: Arc<Place>) -> Value {
    build(text, place).map_or_else(|_| Value::Text(text.into()), |node| node.value)
}

/// The parser gives a scalar either as a number or as it was spelt, so it runs twice.
fn build(text: &str, place: Arc<Place>) -> Result<Node, serde_yaml::Error> {
    let typed = &RefCell::default();
    let pass = || {
        let builder = Builder {
            place: place.clone(),
            count: &Cell::new(0),
            limit: MAX_VALUES.max(text.len()),
            typed,
        };
        builder.deserialize(serde_yaml::Deserializer::from_str(text))
    };
    pass().and_then(|_| pass())
}

struct Builder<'a> {
    place: Arc<Place>,
    /// The values seen so far in this pass.
    count: &'a Cell<usize>,
    limit: usize,
    /// The numbers and truth values of the first pass, by that count.
    typed: &'a RefCell<HashMap<usize, Value>>,
}

impl Builder<'_> {
    fn child(&self, index: usize, key: Option<String>) -> Self {
        Builder {
            place: Arc::new(Place::Child { parent: self.place.clone(), index, key }),
            ..*self
        }
    }
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        let (number, place, typed) =
            (self.count.replace(self.count.get() + 1), self.place.clone(), self.typed);
        if number > self.limit {
            return Err(de::Error::custom(format!(
                "the file expands beyond the limit of {MAX_VALUES} values"
            )));
        }
        if let Some(value) = typed.borrow_mut().remove(&number) {
            let spelling = Some(String::deserialize(deserializer)?.into());
            return Ok(Node { value, place, spelling });
        }
        let value = deserializer.deserialize_any(self)?;
        if matches!(value, Value::Bool(_) | Value::Integer(_) | Value::Float(_)) {
            typed.borrow_mut().insert(number, value.clone());
        }
        Ok(Node { value, place, spelling: None })
    }
}

macro_rules! scalars {
    ($($method:ident($($value:ident: $type:ty)?) => $result:expr;)*) => {$(
        fn $method<E>(self $(, $value: $type)?) -> Result<Value, E> {
            Ok($result)
        }
    )*};
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a value without a !tag")
    }

    scalars! {
        visit_unit() => Value::Null;
        visit_none() => Value::Null;
        visit_bool(value: bool) => Value::Bool(value);
        visit_i64(value: i64) => Value::Integer(value.into());
        visit_u64(value: u64) => Value::Integer(value.into());
        visit_i128(value: i128) => Value::Integer(value);
        visit_u128(value: u128) => Value::Text(value.to_string());
        visit_f64(value: f64) => Value::Float(value);
        visit_str(value: &str) => Value::Text(value.into());
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(self.child(items.len(), None))? {
            items.push(item);
        }
        Ok(Value::List(items.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let (mut entries, mut seen) = (Vec::<(String, Node)>::new(), HashSet::new());
        while let Some(key) = map.next_key_seed(NewKey(&mut seen))? {
            let node = map.next_value_seed(self.child(entries.len(), Some(key.clone())))?;
            entries.push((key, node));
        }
        if let Some(index) = entries.iter().position(|(key, _)| key == MERGE_KEY) {
            for source in entries.remove(index).1.items() {
                if !matches!(source.value, Value::Map(_)) {
                    return Err(de::Error::custom("a merge key takes a map or a list of maps"));
                }
                let is_new = |(key, _): &&(String, Node)| {
                    !entries.iter().any(|(known, _)| same_name(known, key))
                };
                let inherited: Vec<_> = source.entries().iter().filter(is_new).cloned().collect();
                entries.extend(inherited);
            }
        }
        Ok(Value::Map(entries.into()))
    }
}

/// A key that must not repeat. Failing inside the visitor puts the error on the key's own line.
struct NewKey<'a>(&'a mut HashSet<String>);

impl<'de> DeserializeSeed<'de> for NewKey<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for NewKey<'_> {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        match self.0.insert(key.to_lowercase().replace(['-', ' '], "_")) {
            true => Ok(key.into()),
            false => Err(E::custom(format!("duplicate key `{}`", excerpt(key)))),
        }
    }
}
