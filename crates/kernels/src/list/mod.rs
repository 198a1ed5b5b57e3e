//! SCL and SO-SCL on vector registers, in base-2 logarithms.
//!
//! Words are taken a tile at a time. The tile holds one word in each lane, for the work that is
//! done once for a word: the spine of the tree and the soft output. In between, the search holds
//! one path in each lane: those of several words for short lists, and of one for long lists.

mod arithmetic;
mod fast;
mod long;
mod paths;
mod schedule;
mod search;
mod short;
mod short_list;
mod soft;
mod tile;

pub use self::fast::INPUT_LIMIT as FAST_INPUT_LIMIT;
use self::short::Decoder;
use crate::vector::{Narrow, Vector};

pub const MAX_LIST_SIZE: usize = 256;

const MAX_SHORT_LIST: usize = 32;

/// The metric of what cannot happen. Finite, so that differences are never NaN.
const NEVER: f32 = 1e30;

/// Decodes words that are in the polar code's order.
pub trait Engine: Send {
    /// `removed` holds for each word a position, with an input of zero, whose first check node
    /// passes its partner's LLR through.
    fn decode(&mut self, llrs: &[f32], removed: Option<&[usize]>, extrinsic: &mut [f32]);

    /// Writes the likeliest codeword of each list.
    fn decide(&mut self, llrs: &[f32], bits: &mut [u8]);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SoftOutput {
    List,
    Codebook,
}

#[derive(PartialEq)]
pub enum BitRole {
    Information,
    Frozen,
    /// The XOR of these earlier bits.
    Dynamic(Vec<usize>),
}

/// A precoded polar code, as the role of each bit of u.
pub struct Precoding(pub Vec<BitRole>);

impl Precoding {
    fn dimension(&self) -> usize {
        self.0.iter().filter(|role| **role == BitRole::Information).count()
    }
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub code: &'a Precoding,
    pub list_size: usize,
    pub output: SoftOutput,
    /// Whether to approximate, where that gains anything.
    pub is_fast: bool,
}

impl Request<'_> {
    /// The CPU must have the instruction set of `V`, as it has that of any `Kernel`.
    pub fn engine<V: Vector>(self) -> Box<dyn Engine> {
        let Self { code, list_size, output, is_fast } = self;
        macro_rules! decoder {
            ($lanes:ty, $paths:literal, $registers:literal) => {
                Box::new(Decoder::<$lanes, $paths, $registers>::new(code, list_size, output))
            };
        }
        let paths = list_size.next_power_of_two();
        if paths > MAX_SHORT_LIST {
            return long::engine::<V>(code, list_size, output);
        }
        if is_fast && code.0.len() >= fast::LEAST_LENGTH {
            return match paths {
                1 => decoder!(Narrow<V>, 1, 4),
                2 => decoder!(Narrow<V>, 2, 4),
                4 => decoder!(Narrow<V>, 4, 4),
                8 => decoder!(Narrow<V>, 8, 4),
                16 => decoder!(Narrow<V>, 16, 4),
                _ => decoder!(Narrow<V>, 32, 4),
            };
        }
        // Eight registers hide more latency, but a long code's tree then outgrows the cache.
        if const { V::LANES > 8 } {
            match paths {
                1 => decoder!(V, 1, 4),
                2 => decoder!(V, 2, 8),
                4 => decoder!(V, 4, 8),
                8 if code.0.len() < 256 => decoder!(V, 8, 8),
                8 => decoder!(V, 8, 4),
                16 => decoder!(V, 16, 4),
                _ => decoder!(V, 32, 4),
            }
        } else {
            match paths {
                1 => decoder!(V, 1, 4),
                2 => decoder!(V, 2, 4),
                4 => decoder!(V, 4, 4),
                8 => decoder!(V, 8, 4),
                16 => decoder!(V, 16, 4),
                _ => {
                    if const { V::LANES == 8 } {
                        decoder!(V, 32, 4)
                    } else {
                        decoder!(V, 32, 8)
                    }
                }
            }
        }
    }
}

/// Up to 16 bits from the top of a lane, one to a byte.
#[inline(always)]
fn unpack(lane: u32, bits: &mut [u8]) {
    // The product holds eight copies of the byte, each shifted one place further.
    let spread = |byte: u32| {
        u128::from(
            u64::from(byte & 0xff).wrapping_mul(0x8040_2010_0804_0201) >> 7 & 0x0101_0101_0101_0101,
        )
    };
    let bytes = (spread(lane >> 24) | spread(lane >> 16) << 64).to_le_bytes();
    match bits.first_chunk_mut() {
        Some(whole) => *whole = bytes,
        None => bits.copy_from_slice(&bytes[..bits.len()]),
    }
}
