//! What a designer wants to know of a wiring.

use super::{Kind, Structure};
use crate::wiring::{Place, Wiring};

/// Facts about the words of a [`Structure`].
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct WiringFacts {
    /// The least and the most words that a bit lies in.
    pub words_of_a_bit: (usize, usize),
    /// The most bits that two words share.
    pub most_shared_bits: usize,
    /// How many blocks back a word reaches.
    pub reach: usize,
    /// The bits in a row of a picture of a block.
    pub width: usize,
    /// The bits of one word, each as so many blocks back, a row and a column.
    pub example: Vec<(usize, usize, usize)>,
}

impl Structure {
    /// Facts about its words. For all but a product, they take time in proportion to its size.
    pub fn facts(&self) -> WiringFacts {
        match &self.0 {
            Kind::Product(code) => {
                let (rows, width) = code.shape();
                WiringFacts {
                    words_of_a_bit: (2, 2),
                    most_shared_bits: 1,
                    reach: 0,
                    width,
                    example: (0..width).map(|column| (0, rows / 3, column)).collect(),
                }
            }
            Kind::Ldpc(code) => {
                let (degrees, width) = (|| code.bits.iter().map(<[u32]>::len), self.width());
                let shared = |(own, bits): (usize, &[u32])| {
                    let mut others = Vec::from_iter(
                        bits.iter()
                            .flat_map(|&bit| code.bits.of(bit as usize))
                            .filter(|&&other| other as usize > own),
                    );
                    others.sort_unstable();
                    others.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(0)
                };
                WiringFacts {
                    words_of_a_bit: (degrees().min().unwrap_or(0), degrees().max().unwrap_or(0)),
                    most_shared_bits: code.checks.iter().enumerate().map(shared).max().unwrap_or(0),
                    reach: 0,
                    width,
                    example: code
                        .checks
                        .of(0)
                        .iter()
                        .flat_map(|bit| code.sent.binary_search(bit))
                        .map(|at| (0, at / width, at % width))
                        .collect(),
                }
            }
            Kind::Graph(graph) => {
                let (wiring, length) = (&*graph.wiring, graph.wiring.codes[0].length());
                let word = wiring.places[2 * wiring.words() / 3 * length..][..length]
                    .iter()
                    .filter(|&&place| place != Place::ZERO);
                WiringFacts {
                    words_of_a_bit: wiring.degrees(),
                    most_shared_bits: most_shared_bits(wiring),
                    reach: wiring.reach,
                    width: graph.width,
                    example: word
                        .map(|place| {
                            (place.back(), place.bit() / graph.width, place.bit() % graph.width)
                        })
                        .collect(),
                }
            }
        }
    }

    /// What is allowed in its wiring, but probably not meant.
    pub fn cautions(&self) -> Vec<String> {
        match &self.0 {
            Kind::Product(_) => Vec::new(),
            Kind::Graph(graph) => cautions_of_wiring(&graph.wiring),
            Kind::Ldpc(code) => match code.unrecoverable_bits() {
                0 => Vec::new(),
                count => vec![format!(
                    "belief propagation cannot recover {count} of the punctured message bits even without noise, \
                     so at least half of all frames fail at any Eb/N0; send more bits, with a greater `length` or fewer `punctured` columns"
                )],
            },
        }
    }
}

fn cautions_of_wiring(wiring: &Wiring) -> Vec<String> {
    let mut cautions = Vec::new();
    if let shared @ 2.. = most_shared_bits(wiring) {
        cautions.push(format!("two words share {shared} bits, so a few errors can stall both, which raises the error floor"));
    }
    let usual = wiring.sockets(wiring.block_bits / 2).len();
    let odd: Vec<usize> =
        (0..wiring.block_bits).filter(|&bit| wiring.sockets(bit).len() != usual).take(3).collect();
    if let [bit] | [bit, _] = odd[..] {
        let degree = wiring.sockets(bit).len();
        cautions.push(format!("bit {bit}, counted from 0, lies in {degree} of the words, but nearly all others lie in {usual}; is an entry mistyped?"));
    }
    cautions
}

fn most_shared_bits(wiring: &Wiring) -> usize {
    // For each word within reach: the last word that met it, from 1, and in how many bits.
    let (words, mut most) = (wiring.words(), 0);
    let mut met = vec![(0_u32, 0_u32); (2 * wiring.reach + 1) * words];
    for (word, places) in (0..).zip(wiring.places.chunks_exact(wiring.codes[0].length())) {
        for place in places.iter().filter(|&&place| place != Place::ZERO) {
            for other in wiring
                .sockets(place.bit())
                .iter()
                .filter(|other| (other.word, other.ahead.into()) != (word, place.back()))
            {
                let (last, count) =
                    &mut met[(wiring.reach + usize::from(other.ahead) - place.back()) * words
                        + other.word as usize];
                (*last, *count) = (word + 1, if *last == word + 1 { *count + 1 } else { 1 });
                most = most.max(*count);
            }
        }
    }
    most as usize
}
