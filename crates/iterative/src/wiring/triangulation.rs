//! The parity checks of a graph of words, in the form that its encoder needs.

use pppc_codes::BitMatrix;

use super::Wiring;
use crate::sparse::{Lists, Peeling, Step, Triangulation};

/// Up to these sizes a graph is not peeled, so that its message stands in the first bits that can
/// hold it. Stored results rely on those positions.
const MAX_UNPEELED_BITS: usize = 1 << 14;
const MAX_UNPEELED_CHECKS: usize = 1 << 13;

/// The bits of each check of a frame of one block, and a triangulation of those checks.
pub(super) fn triangulate(wiring: &Wiring) -> (Lists, Triangulation) {
    let component = wiring.codes[0].parity_check_matrix();
    let words: Vec<Vec<u32>> = (0..wiring.words())
        .map(|word| wiring.places_of(word).iter().map(|place| place.bit() as u32).collect())
        .collect();

    let mut checks = Vec::new();
    let mut steps = Vec::new();
    let mut is_taken = vec![false; words.len()];
    if wiring.block_bits > MAX_UNPEELED_BITS || words.len() * component.rows() > MAX_UNPEELED_CHECKS
    {
        // The word with the fewest unknown bits comes next, as it leaves the fewest of them free.
        let bits_of_words = Lists::new(&words);
        let words_of_bits = words_of_each_bit(wiring);
        let mut peeling = Peeling::new(&bits_of_words, &words_of_bits);
        while let Some((_, next)) = peeling.next_with_fewest() {
            let word = next.check as usize;
            take_word(component, &words[word], &mut peeling, &mut checks, &mut steps);
            is_taken[word] = true;
        }
    }

    for (word, is_taken) in words.iter().zip(is_taken) {
        if !is_taken {
            checks.extend((0..component.rows()).map(|row| bits_of_check(component, row, word)));
        }
    }
    let triangulation = Triangulation::new(steps, checks.len(), wiring.block_bits);
    (Lists::new(&checks), triangulation)
}

fn words_of_each_bit(wiring: &Wiring) -> Lists {
    let words_of = |bit| wiring.sockets(bit).iter().map(|socket| socket.word).collect();
    Lists::new(&(0..wiring.block_bits).map(words_of).collect::<Vec<_>>())
}

/// Adds the checks of a word, combined so that as many as possible give one of its unknown bits.
/// All its bits are then known.
fn take_word(
    component: &BitMatrix,
    word: &[u32],
    peeling: &mut Peeling<'_>,
    checks: &mut Vec<Vec<u32>>,
    steps: &mut Vec<Step>,
) {
    let is_unknown = |&position: &usize| peeling.is_unknown[word[position] as usize];
    let (unknown, known): (Vec<usize>, Vec<usize>) = (0..word.len()).rev().partition(is_unknown);

    let mut reduced = component.clone();
    let pivots = reduced.reduce(unknown.iter().chain(&known).copied());
    for (row, pivot) in pivots.iter().enumerate() {
        if is_unknown(pivot) {
            steps.push(Step { check: checks.len() as u32, bit: word[*pivot] });
        }
        checks.push(bits_of_check(&reduced, row, word));
    }

    for position in unknown {
        peeling.settle(word[position]);
    }
}

fn bits_of_check(component: &BitMatrix, row: usize, word: &[u32]) -> Vec<u32> {
    component.support(row).map(|position| word[position]).collect()
}
