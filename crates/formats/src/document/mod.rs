//! YAML documents in which every value knows where it was written.
//!
//! A manifest is checked after its layers, sweeps and merge keys are applied, and an error must
//! still name the line. No crate on top of `serde_yaml` allows that: `serde_path_to_error` gives
//! a path into the merged value but no line, `Value::apply_merge` and `yaml-merge-keys` work on
//! values that have lost their places, and the crates with spans bring a parser of their own.

mod deserialize;
mod node;
mod places;
mod write;
mod yaml;

pub use deserialize::{Placed, Unparsed};
pub use node::{Node, Value, same_name};
pub use write::write_yaml;
pub use yaml::{parse_yaml, read_yaml};
