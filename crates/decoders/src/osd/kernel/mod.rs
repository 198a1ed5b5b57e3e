//! OSD on vector registers. No step branches on the data, so each lane holds a word of its own, and
//! the width of a register changes no bit.
//!
//! - A *tile* is the group of words that fill the lanes.
//! - A *row* is four registers that lie side by side in an array, and never a row of a matrix.
//! - The *metric* of a weight is minus its logarithm.
//!
//! Whatever touches a register is `#[inline(always)]`, for the reason that
//! [`Register::enable`](pppc_kernels::vector::Register::enable) gives.

mod checks;
mod chosen;
mod faint;
mod formula;
mod lanes;
mod patterns;
mod products;
mod soft;
mod sum;
mod unvisited;
mod weights;
mod words;

use pppc_codes::Code;
use pppc_kernels::vector::{Kernel, Vector, WithVector};

use self::checks::Checks;
use self::patterns::Patterns;
use self::soft::SoftOutput;
use self::words::Words;
use super::{Engine, OsdSettings};
use crate::component::{Batch, write_hard_decision};

pub(super) fn engine(kernel: Kernel, code: &Code, settings: &OsdSettings) -> Box<dyn Engine> {
    kernel.dispatch(Request { code, settings })
}

struct Request<'a> {
    code: &'a Code,
    settings: &'a OsdSettings,
}

impl WithVector for Request<'_> {
    type Output = Box<dyn Engine>;

    fn call<V: Vector>(self) -> Box<dyn Engine> {
        let Self { code, settings } = self;
        let patterns = Patterns::<V>::new(code, settings);
        let checks = Checks::new(code, patterns.len());
        Box::new(Tile {
            words: Words::new(code.length()),
            soft: SoftOutput::new(&patterns, &checks),
            checks,
            patterns,
        })
    }
}

struct Tile<V> {
    words: Words<V>,
    checks: Checks<V>,
    patterns: Patterns<V>,
    soft: SoftOutput<V>,
}

impl<V: Vector> Tile<V> {
    /// Each step is a function of its own, so that a profile tells them apart.
    fn search(&mut self, llrs: &[f32]) {
        let Self { words, checks, patterns, .. } = self;
        V::enable(
            #[inline(always)]
            || words.load(llrs),
        );
        V::enable(
            #[inline(always)]
            || checks.reduce(words),
        );
        V::enable(
            #[inline(always)]
            || patterns.search(words, checks),
        );
    }
}

impl<V: Vector> Engine for Tile<V> {
    fn decode(&mut self, batch: &Batch<'_>, extrinsic: &mut [f32]) {
        let may_be_made_up = batch.exceeds(0.0);
        let size = V::LANES * self.words.length;
        for (llrs, extrinsic) in batch.llrs().chunks(size).zip(extrinsic.chunks_mut(size)) {
            self.search(llrs);
            V::enable(
                #[inline(always)]
                || self.soft.write(&mut self.words, &self.checks, &self.patterns, may_be_made_up),
            );
            V::enable(
                #[inline(always)]
                || self.words.store(extrinsic),
            );
        }
    }

    fn decide(&mut self, batch: &Batch<'_>, bits: &mut [u8]) {
        let length = self.words.length;
        let size = V::LANES * length;
        for (llrs, bits) in batch.llrs().chunks(size).zip(bits.chunks_mut(size)) {
            self.search(llrs);
            V::enable(
                #[inline(always)]
                || {
                    write_hard_decision(llrs, bits);
                    for (lane, bits) in bits.chunks_exact_mut(length).enumerate() {
                        self.patterns.flip_best(&self.checks, lane, bits);
                    }
                },
            );
        }
    }
}
