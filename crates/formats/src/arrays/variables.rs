//! The choice among the named matrices of a file.

use super::Parsed;
use crate::hints::{excerpt, unknown};

/// Structs within structs are followed so far.
pub(super) const MAX_DEPTH: usize = 16;

pub(crate) struct Variable<T> {
    /// The field of a struct is named as in `code.H`.
    pub(crate) name: String,
    /// Whether it is taken only by its name, or where the file holds nothing else.
    pub(crate) is_secondary: bool,
    pub(crate) value: T,
}

impl<T> Variable<T> {
    pub(crate) fn new(name: impl Into<String>, value: T) -> Self {
        Self { name: name.into(), is_secondary: false, value }
    }
}

/// The variable that is wanted, or the only one. A field is also known by its own name.
pub(crate) fn chosen<T>(mut variables: Vec<Variable<T>>, wanted: Option<&str>) -> Parsed<T> {
    if let Some(name) = wanted {
        if let Some(index) = variables.iter().position(|known| known.name == name) {
            return Ok(variables.swap_remove(index).value);
        }
        let is_field = |known: &Variable<T>| known.name.ends_with(&format!(".{name}"));
        if !variables.iter().any(is_field) {
            return Err(unknown(
                "variable",
                name,
                variables.iter().map(|known| known.name.as_str()),
            ));
        }
        variables.retain(is_field);
    } else if variables.iter().any(|known| !known.is_secondary) {
        variables.retain(|known| !known.is_secondary);
    }
    if variables.len() > 1 {
        let names: Vec<&str> = variables.iter().map(|known| known.name.as_str()).collect();
        return Err(format!(
            "holds several matrices ({}); add `variable: NAME` beside `parity_check` or `generator`, \
             and for any other use save the one alone",
            excerpt(&names.join(", "))
        ));
    }
    variables.pop().map(|only| only.value).ok_or_else(|| "holds no matrix of numbers".into())
}
