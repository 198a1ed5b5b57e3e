//! OSD in double precision, written to be read beside docs/method.md. Weights are held as their
//! logarithms, so that none underflows.

use std::f64::consts::LN_2;

use pppc_codes::Code;

use super::{Engine, OsdSettings};
use crate::component::Batch;
use crate::decoded_list::{DecodedList, saturate};
use crate::logarithms::{ln_add, ln_probability};

pub(super) struct Reference {
    /// The columns of the parity-check matrix, with check 0 in the lowest bit.
    columns: Vec<u64>,
    checks: usize,
    order: usize,
    /// Zero below order 2.
    pairs_among: usize,
}

/// The parity-check matrix of one word, reduced so that each pivot lies in its own check alone.
struct Reduced {
    pivots: Vec<usize>,
    columns: Vec<u64>,
}

impl Reference {
    pub(super) fn new(code: &Code, settings: &OsdSettings) -> Self {
        let matrix = code.parity_check_matrix();
        let mut columns = vec![0; code.length()];
        for check in 0..matrix.rows() {
            for position in matrix.support(check) {
                columns[position] |= 1 << check;
            }
        }
        let pairs_among = if settings.order == 2 { settings.pairs_among } else { 0 };
        Self { columns, checks: matrix.rows(), order: settings.order, pairs_among }
    }

    fn list(&self, word: &[f32]) -> DecodedList {
        let llrs: Vec<f64> = word.iter().map(|&llr| saturate(llr.into())).collect();
        let magnitudes: Vec<f64> = llrs.iter().map(|llr| llr.abs()).collect();
        let hard: Vec<u8> = llrs.iter().map(|llr| llr.is_sign_negative().into()).collect();
        // Weights are relative to the probability of the hard decision.
        let ln_hard: f64 = magnitudes.iter().map(|&magnitude| ln_probability(0, magnitude)).sum();

        let reduced = self.reduce(&magnitudes);
        let free: Vec<usize> =
            (0..word.len()).filter(|position| !reduced.pivots.contains(position)).collect();
        let mut paired = free.clone();
        paired.sort_by(|&a, &b| magnitudes[a].total_cmp(&magnitudes[b]));
        paired.truncate(self.pairs_among);

        let mut list = Vec::new();
        for pattern in self.patterns(&free, &paired) {
            let codeword = reduced.codeword(&hard, &pattern);
            let flips = (0..word.len()).filter(|&position| codeword[position] != hard[position]);
            let metric: f64 = flips.map(|position| magnitudes[position]).sum();
            list.push((metric - ln_hard, codeword));
        }

        // An untried pattern leaves the pivots open, and one way in 2^r to flip them is a codeword.
        let ln_pivots: f64 =
            reduced.pivots.iter().map(|&pivot| ln_add(0.0, -magnitudes[pivot])).sum();
        let ln_untried = self.ln_untried(&magnitudes, &free, &paired);
        let ln_unvisited = ln_hard + ln_pivots + ln_untried - self.checks as f64 * LN_2;
        DecodedList::new(llrs, list, ln_unvisited)
    }

    /// Each check in turn takes its least reliable position as its pivot, and is added to every
    /// other check that holds that position.
    fn reduce(&self, magnitudes: &[f64]) -> Reduced {
        let mut columns = self.columns.clone();
        let mut pivots = Vec::new();
        for check in 0..self.checks {
            let bit = 1 << check;
            let pivot = (0..columns.len())
                .filter(|&position| columns[position] & bit != 0)
                .min_by(|&a, &b| magnitudes[a].total_cmp(&magnitudes[b]))
                .expect("the checks are independent, so none is empty");

            let other_checks = columns[pivot] ^ bit;
            for column in columns.iter_mut().filter(|column| **column & bit != 0) {
                *column ^= other_checks;
            }
            pivots.push(pivot);
        }
        Reduced { pivots, columns }
    }

    /// The free positions that each test pattern flips.
    fn patterns(&self, free: &[usize], paired: &[usize]) -> Vec<Vec<usize>> {
        let mut patterns = vec![Vec::new()];
        if self.order >= 1 {
            patterns.extend(free.iter().map(|&position| vec![position]));
        }
        for (rank, &second) in paired.iter().enumerate() {
            patterns.extend(paired[..rank].iter().map(|&first| vec![first, second]));
        }
        patterns
    }

    /// The logarithm of the weight of all patterns that are not tried.
    ///
    /// The free positions join one by one, the paired ones first. A pattern that flips the new
    /// position is untried if it flips enough of the earlier ones.
    fn ln_untried(&self, magnitudes: &[f64], free: &[usize], paired: &[usize]) -> f64 {
        let unpaired = free.iter().filter(|position| !paired.contains(position));

        // The weights of the patterns so far with at least 0, 1 and 2 flips.
        let mut at_least = [0.0, f64::NEG_INFINITY, f64::NEG_INFINITY];
        let mut untried = f64::NEG_INFINITY;
        for (count, &position) in paired.iter().chain(unpaired).enumerate() {
            let ln_weight = -magnitudes[position];
            let tried_flips = if count < paired.len() { 2 } else { self.order.min(1) };
            untried = ln_add(untried, ln_weight + at_least[tried_flips]);

            at_least[2] = ln_add(at_least[2], ln_weight + at_least[1]);
            at_least[1] = ln_add(at_least[1], ln_weight + at_least[0]);
            at_least[0] = ln_add(at_least[0], ln_weight + at_least[0]);
        }
        untried
    }
}

impl Reduced {
    /// The codeword whose free positions are those of the hard decision, with a pattern's flips.
    fn codeword(&self, hard: &[u8], pattern: &[usize]) -> Vec<u8> {
        let mut word = hard.to_vec();
        for &position in pattern {
            word[position] ^= 1;
        }

        let ones = (0..word.len()).filter(|&position| word[position] == 1);
        let syndrome = ones.fold(0, |syndrome, position| syndrome ^ self.columns[position]);
        for (check, &pivot) in self.pivots.iter().enumerate() {
            word[pivot] ^= (syndrome >> check & 1) as u8;
        }
        word
    }
}

impl Engine for Reference {
    fn decode(&mut self, batch: &Batch<'_>, extrinsic: &mut [f32]) {
        for (word, extrinsic) in batch.words().zip(extrinsic.chunks_exact_mut(batch.length())) {
            for (value, exact) in extrinsic.iter_mut().zip(self.list(word).so_scl_extrinsic()) {
                *value = exact as f32;
            }
        }
    }

    fn decide(&mut self, batch: &Batch<'_>, bits: &mut [u8]) {
        for (word, bits) in batch.words().zip(bits.chunks_exact_mut(batch.length())) {
            bits.copy_from_slice(&self.list(word).codewords[0]);
        }
    }
}
