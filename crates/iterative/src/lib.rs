//! Product, GLDPC, staircase and OFEC codes, channels, and iterative decoding with any component
//! decoders.
//!
//! ```
//! use std::sync::Arc;
//!
//! use pppc_codes::{Code, PolarCode};
//! use pppc_decoders::{ListDecoder, ListSettings};
//! use pppc_iterative::{Channel, Frame, ProductCode, ProductDecoder, Scaling, Stream};
//!
//! let component = Code::from(PolarCode::reed_muller(32, 3)?);
//! let code = Arc::new(ProductCode::new(component.clone(), component.clone()));
//! let so_scl = || ListDecoder::new(&component, &ListSettings::so_scl(4)).map(Box::new);
//! let mut decoder = ProductDecoder::new(code.clone(), so_scl()?, so_scl()?)?;
//!
//! let mut frame = Frame::new(code.clone())?;
//! frame.draw(&Channel::new(4.0, code.rate()), &mut Stream::Measuring.generator(1, 4.0, 0));
//! let outcome = decoder.decode(frame.llrs(), &Scaling::heuristic(), 20)?;
//! assert!(outcome.is_codeword);
//! assert_eq!(decoder.decision(), frame.codeword());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod channel;
mod component;
mod error;
mod graph;
mod grid;
mod hard;
mod likelihood;
mod math;
mod scaling;
mod seam;
mod stream;
mod structure;
mod wiring;
mod words;

pub use channel::{Bsc, Channel, ChannelModel, Interleaver, Modulated, Modulation, Noise, Snr};
pub use error::IterativeError;
pub use nalgebra::DMatrix;
pub use scaling::{Factors, Scaling};
pub use seam::Outcome;
pub use stream::Stream;
pub use structure::{Frame, ProductCode, ProductDecoder, StreamRun, Structure};

// What the simulations are built from. Not part of the API.
#[doc(hidden)]
pub use {
    channel::Link,
    likelihood::{Typicality, discrepancy},
    seam::{FrameDecoder, Memo, Sampled, Schedule, Source, TakeSamples, Watch},
    wiring::syndrome_columns,
    words::{WordError, Words},
};

/// This crate's part of the build fingerprint.
pub const SOURCE_HASH: &str = env!("PPPC_SOURCE_HASH");
