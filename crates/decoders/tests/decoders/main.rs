//! The decoders against the shared vectors, brute force and each other.

mod bch;
mod common;
mod fast;
mod list;
mod others;
mod rivals;
mod subcodes;
mod vectors;
