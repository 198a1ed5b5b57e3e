//! The decoders against the shared vectors, brute force and each other.

mod bch;
mod bounded;
mod brute_force;
mod chase;
mod common;
mod conformance;
mod fast;
mod list;
mod map;
mod osd;
mod sogrand;
mod subcodes;
mod vectors;
