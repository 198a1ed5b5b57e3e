//! Reads what people save: text in any usual encoding, YAML, tables, matrices, code files and
//! published curves.
//!
//! Input that is wrong or ambiguous is refused with an error that names its file, place and cause.
//! Input that is valid, but probably not meant, gets a warning through the `log` crate.
//!
//! ```
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("code.yaml");
//! std::fs::write(&path, "{type: ebch, length: 64, dimension: 57, shorten: 18}")?;
//! let code = pppc_formats::read_code(&path)?;
//! assert_eq!((code.length(), code.dimension()), (46, 39));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arrays;
mod binary;
mod bits;
mod bytes;
mod code_file;
mod document;
mod error;
mod factors;
mod fields;
mod graph;
mod hints;
mod lines;
mod math;
mod measures;
mod reference;
mod rows;
mod table;
mod text;
mod words;

pub use code_file::{code_to_yaml, read_code};
pub use error::Error;
pub use factors::FactorLists;
pub use measures::{Axis, Metric};
pub use reference::{
    Reference, ReferenceFactor, ReferencePoint, ReferenceRate, ReferenceThreshold,
};
pub use words::{BitReader, LlrReader};

/// What pppc's other crates build their own readers from. Not part of the API.
#[doc(hidden)]
pub mod internal {
    pub use crate::code_file::{GivenCode, OrFile, SparseMatrix};
    pub use crate::document::{Node, Placed, Unparsed, Value, same_name, write_yaml};
    pub use crate::factors::EBN0_TOLERANCE_DB;
    pub use crate::hints::{counted, one_line, unknown, without_controls};
    pub use crate::math::math_as_text;
    pub use crate::reference::ReferenceSection;
    pub use crate::rows::NumberLines;
    pub use crate::text::read_long_text;
}
