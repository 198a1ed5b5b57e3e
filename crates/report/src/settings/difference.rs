//! The settings in which two curves differ.

use serde_json::Value;

use super::Keys;
use super::words::setting_in_words;
use crate::font::cut;
use crate::table::NOTHING;

/// A text that is cut keeps about this many characters before its first difference.
const CONTEXT: usize = 14;

/// A setting that has two values. One that is absent is [`NOTHING`].
#[derive(Clone, PartialEq)]
pub(crate) struct Difference {
    /// Such as `decoder.list_size`.
    pub(crate) key: String,
    pub(crate) a: String,
    pub(crate) b: String,
}

impl Difference {
    /// Absent if the two values are the same.
    pub(crate) fn of_texts(key: &str, a: Option<&str>, b: Option<&str>) -> Option<Self> {
        if a == b {
            return None;
        }
        Some(Self {
            key: key.into(),
            a: a.unwrap_or(NOTHING).into(),
            b: b.unwrap_or(NOTHING).into(),
        })
    }

    /// Both values in at most `length` characters each. Long ones are shown from shortly before the
    /// place where they part.
    pub(crate) fn excerpts(&self, length: usize) -> [String; 2] {
        let texts = [&self.a, &self.b];
        let shared = self.a.chars().zip(self.b.chars()).take_while(|(a, b)| a == b).count();
        let is_long = texts.iter().any(|text| text.chars().count() > length);
        if !is_long || shared <= CONTEXT {
            return texts.map(|text| cut(text, length));
        }
        texts.map(|text| {
            let rest: String = text.chars().skip(shared - CONTEXT).collect();
            cut(&format!("…{rest}"), length)
        })
    }
}

pub(super) fn between(a: &Keys, b: &Keys) -> Vec<Difference> {
    let mut differences = Vec::new();
    add_differences("", a, b, &mut differences);
    differences
}

fn add_differences(prefix: &str, a: &Keys, b: &Keys, differences: &mut Vec<Difference>) {
    let only_in_b = b.keys().filter(|key| !a.contains_key(*key));
    for key in a.keys().chain(only_in_b) {
        add_difference(&format!("{prefix}{key}"), key, [a.get(key), b.get(key)], differences);
    }
}

/// Compares the values under `key`, which is the last part of `path`.
fn add_difference(
    path: &str,
    key: &str,
    values: [Option<&Value>; 2],
    differences: &mut Vec<Difference>,
) {
    match values {
        [a, b] if a == b => {}
        [Some(Value::Object(a)), Some(Value::Object(b))] if key != "dynamic" && are_alike(a, b) => {
            add_differences(&format!("{path}."), a, b, differences);
        }
        [Some(Value::Array(a)), Some(Value::Array(b))] if key == "fallback" => {
            for index in 0..a.len().max(b.len()) {
                let attempts = [a.get(index), b.get(index)];
                add_difference(&format!("{path}.{index}"), "", attempts, differences);
            }
        }
        _ => {
            let mut texts = values.map(|value| value.map(|value| value_in_words(key, value)));
            // Two large tables may have the same description.
            if texts[0] == texts[1] {
                texts = values.map(|value| value.map(Value::to_string));
            }
            differences.extend(Difference::of_texts(
                path,
                texts[0].as_deref(),
                texts[1].as_deref(),
            ));
        }
    }
}

/// A name is not spelt out here.
fn value_in_words(key: &str, value: &Value) -> String {
    value.as_str().map_or_else(|| setting_in_words(key, value), String::from)
}

/// Whether two maps are best compared key by key. Two kinds of decoder share few keys, so they are
/// set side by side whole.
fn are_alike(a: &Keys, b: &Keys) -> bool {
    a.get("type") == b.get("type") || a.keys().eq(b.keys())
}

/// The differences of some pairs of curves, each pair under its name. A difference that all pairs
/// have stands once, and any other has the name of its pair before its key.
pub(crate) fn merged(pairs: &[(String, Vec<Difference>)]) -> Vec<Difference> {
    let is_common = |difference: &Difference| pairs.iter().all(|(_, all)| all.contains(difference));

    let mut common = Vec::new();
    let mut others = Vec::new();
    for (name, differences) in pairs {
        for difference in differences {
            if common.contains(difference) {
                continue;
            }
            if is_common(difference) {
                common.push(difference.clone());
            } else {
                let key = format!("{name}: {}", difference.key);
                others.push(Difference { key, ..difference.clone() });
            }
        }
    }
    [common, others].concat()
}
