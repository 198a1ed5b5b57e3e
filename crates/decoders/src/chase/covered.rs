//! The mass of the words that a Chase search has not covered (after Janz et al., "Soft-Output from
//! Covered Space Decoding of Product Codes").
//!
//! A word is covered if it lies within distance t of a test word, or within d − 1 of the best
//! candidate. The mass of all others is summed exactly, from the distributions of the numbers of
//! errors in three sets of positions. Balls around the other candidates are not taken out.

use crate::masses::Masses;

pub(super) struct Uncovered {
    correctable: usize,
    /// For the other positions that the best candidate keeps, those that it flips, and the test
    /// positions with the parity bit: the mass of each count. The last entry is for d or more.
    counts: [Vec<f64>; 3],
    sets: Vec<u8>,
}

const KEPT: usize = 0;
const FLIPPED: usize = 1;
const FREE: usize = 2;

impl Uncovered {
    pub(super) fn new(length: usize, correctable: usize) -> Self {
        Self {
            correctable,
            counts: [0; 3].map(|_| vec![0.0; 2 * correctable + 3]),
            sets: vec![0; length],
        }
    }

    /// The mass, relative to that of the hard decision. Zero if the list is empty.
    #[inline(always)]
    pub(super) fn mass(&mut self, list: &Masses, tests: &[usize]) -> f64 {
        let Some(best) = list.best() else { return 0.0 };
        let distance = 2 * self.correctable + 2;
        self.sets.fill(KEPT as u8);
        best.iter().for_each(|&flip| self.sets[usize::from(flip)] = FLIPPED as u8);
        for counts in &mut self.counts {
            counts.fill(0.0);
            counts[0] = 1.0;
        }
        // Free positions count where a word differs from the best; all others, from the hard decision.
        for &position in tests.iter().chain(&[list.odds.len() - 1]) {
            let (odds, set) =
                (list.odds[position], std::mem::replace(&mut self.sets[position], FREE as u8));
            let (same, other) = if usize::from(set) == FLIPPED { (odds, 1.0) } else { (1.0, odds) };
            add_position(&mut self.counts[FREE], same, other);
        }
        let mut corrections = 0;
        for (&set, &odds) in
            self.sets.iter().zip(&list.odds).filter(|(set, _)| usize::from(**set) != FREE)
        {
            corrections += usize::from(usize::from(set) == FLIPPED);
            add_position(&mut self.counts[usize::from(set)], 1.0, odds);
        }
        let [kept, flipped, free] = &mut self.counts;
        (0..distance).rev().for_each(|count| free[count] += free[count + 1]);
        let mut mass = 0.0;
        for (in_flipped, flipped) in flipped.iter().enumerate().take(corrections + 1) {
            for (in_kept, kept) in kept.iter().enumerate().skip(self.correctable + 1 - in_flipped) {
                mass += flipped
                    * kept
                    * free[distance.saturating_sub(in_kept + corrections - in_flipped)];
            }
        }
        mass.min(f64::MAX)
    }
}

/// Adds a position that leaves the count as it is with mass `same`, and raises it with `other`.
#[inline(always)]
fn add_position(counts: &mut [f64], same: f64, other: f64) {
    let last = counts.len() - 1;
    let (beyond, mut before) = (counts[last] * other, 0.0);
    for count in counts.iter_mut() {
        (*count, before) = (*count * same + before * other, *count);
    }
    counts[last] += beyond;
}
