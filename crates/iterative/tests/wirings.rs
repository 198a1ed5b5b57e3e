//! The encoders of the streams, against their definitions in plain code.

use pppc_codes::{Code, EbchCode};
use pppc_iterative::Structure;
use rand::{RngExt, SeedableRng};

/// Random blocks, as a function from a block, a row and a column to a bit. Blocks before the first are zero.
fn encoded(code: &Code, words: &[i32], width: usize) -> impl Fn(isize, usize, usize) -> u8 + use<> {
    let structure = Structure::stream_of_words(code, words, 12, 1, None).unwrap();
    let ((dimension, length), mut random) =
        (structure.block_bits(), rand_pcg::Pcg64Mcg::seed_from_u64(1));
    let message: Vec<u8> = (0..8 * dimension).map(|_| random.random_range(0..2)).collect();
    let bits = structure.encode(&message).unwrap();
    assert!(structure.message_of(&bits).unwrap() == message && structure.words().unwrap() == words);
    move |block, row, column| {
        usize::try_from(block).map_or(0, |block| bits[block * length + row * width + column])
    }
}

/// Whether a word whose last bits are its parity bits is a codeword.
fn is_codeword(code: &Code, word: Vec<u8>) -> bool {
    let (message, parity) = word.split_at(code.dimension());
    let encoded = code.encode(message).unwrap();
    (0..code.length())
        .filter(|at| !code.information_set().contains(at))
        .map(|at| encoded[at])
        .eq(parity.iter().copied())
}

fn ebch(length: usize, dimension: usize, shorten: usize) -> Code {
    Code::from(EbchCode::new(length, dimension).unwrap()).shortened(shorten).unwrap()
}

#[test]
fn a_word_of_a_higher_order_staircase_runs_through_the_blocks_of_its_ruler() {
    let (code, ruler, side) = (ebch(64, 57, 12), [0, 1, 4, 6], 13);
    let words = Structure::higher_order_words(&code, &ruler).unwrap();
    let bit = encoded(&code, &words, side);
    for (block, row) in (0..8).flat_map(|block| (0..side).map(move |row| (block, row))) {
        let mut word = Vec::new();
        for k in [3, 2, 1] {
            word.extend(
                (0..side).map(|j| bit(block - ruler[k] as isize, j, (row + (k - 1) * j) % side)),
            );
        }
        word.extend((0..side).map(|column| bit(block, row, column)));
        assert!(is_codeword(&code, word));
    }
    let facts = Structure::stream_of_words(&code, &words, 7, 1, None).unwrap().facts();
    assert_eq!((facts.words_of_a_bit, facts.most_shared_bits, facts.reach), ((4, 4), 1, 6));
}

#[test]
fn a_staircase_with_high_blocks_puts_zeros_on_top_of_the_transpose() {
    let (code, rows, columns) = (ebch(32, 26, 2), 16, 14);
    let bit = encoded(&code, &Structure::staircase_words(&code, rows).unwrap(), columns);
    for (block, row) in (0..8).flat_map(|block| (0..rows).map(move |row| (block, row))) {
        let earlier = (0..rows).map(|at| if row < 2 { 0 } else { bit(block - 1, at, row - 2) });
        assert!(is_codeword(
            &code,
            earlier.chain((0..columns).map(|column| bit(block, row, column))).collect()
        ));
    }
}

#[test]
fn a_word_of_a_zipper_code_runs_back_along_its_tiles() {
    let code = ebch(32, 26, 0);
    for (tile, delay) in [(1, 1), (4, 3), (16, 1)] {
        let bit = encoded(&code, &Structure::zipper_words(&code, tile, delay).unwrap(), 16);
        let at = |row: isize, column: usize| {
            bit(row.div_euclid(16), row.rem_euclid(16) as usize, column)
        };
        for row in 0..8 * 16 {
            let (q, a) = (row / tile, row % tile);
            let earlier = (0..16).map(|j| {
                at(
                    tile as isize * (q as isize - (j / tile + delay) as isize)
                        + (j % tile) as isize,
                    j / tile * tile + a,
                )
            });
            assert!(is_codeword(
                &code,
                earlier.chain((0..16).map(|column| at(row as isize, column))).collect()
            ));
        }
    }
    assert_eq!(Structure::zipper_words(&code, 16, 1), Structure::staircase_words(&code, 16));
}
