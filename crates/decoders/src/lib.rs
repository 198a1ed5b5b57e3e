//! Soft-in soft-out component decoders behind one trait, [`ComponentDecoder`].
//!
//! An LLR is ln P(bit = 0) / P(bit = 1).
//!
//! ```
//! use pppc_codes::{Code, PolarCode};
//! use pppc_decoders::{Batch, ComponentDecoder, ListDecoder, ListSettings, Messages};
//!
//! let code = Code::from(PolarCode::reed_muller(8, 1)?);
//! let mut decoder = ListDecoder::new(&code, &ListSettings::so_scl(4))?;
//!
//! // The all-zero codeword with one weak error.
//! let llrs = [3.0, 2.5, -1.0, 4.0, 2.0, 3.5, 3.0, 2.0];
//! let mut messages = Messages::new();
//! decoder.decode(&Batch::new(&llrs, 8)?, &mut messages);
//! assert!(llrs[2] + messages.values()[2] > 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounded;
mod chase;
mod component;
mod conformance;
mod decoded_list;
mod list;
mod logarithms;
mod map;
mod masses;
mod osd;
mod padding;
mod sogrand;
mod syndrome_table;

pub use bounded::BoundedDistance;
pub use chase::{ChaseOutput, ChasePyndiah};
pub use component::{Batch, ComponentDecoder, Messages};
pub use conformance::{Conformance, check_conformance, find_asymmetry, find_echo, has_memory};
pub use decoded_list::DecodedList;
pub use list::{
    Automorphisms, ExtrinsicRule, ExtrinsicScl, Implementation, ListDecoder, ListSettings,
    decode_list,
};
pub use map::MapDecoder;
pub use osd::{OsdDecoder, OsdSettings};
pub use pppc_kernels::vector::Kernel;
pub use pppc_kernels::{DecoderError, LLR_LIMIT};
pub use sogrand::Sogrand;

/// This crate's part of the build fingerprint.
pub const SOURCE_HASH: &str = env!("PPPC_SOURCE_HASH");
