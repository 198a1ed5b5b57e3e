//! Turns flags into the keys of a manifest, so that both are read and checked by the same code.

use pppc_formats::internal::Node;

/// What an error message names as the place of such a key.
const ORIGIN: &str = "the flags";

/// A map with a key for each flag that was given. Each value is read as YAML.
pub(super) fn keys_of_flags(flags: &[(&str, Option<&str>)]) -> Node {
    let mut given = Vec::new();
    for &(key, value) in flags {
        if let Some(value) = value {
            given.push((key, value));
        }
    }
    Node::from_pairs(ORIGIN, &given)
}

/// Turns `ber=1e-5` into `{ber: 1e-5}`. A target that is a map already stays as it is.
pub(super) fn target_as_yaml(target: &str) -> String {
    if target.starts_with('{') {
        return target.into();
    }
    format!("{{{}}}", target.replacen('=', ": ", 1))
}
