//! The mass of the words that a Chase search has not covered (after Janz et al., "Soft-Output from
//! Covered Space Decoding of Product Codes").
//!
//! A word is covered if it lies within distance t of a test word, or within d − 1 of the best
//! candidate. The mass of all others is summed exactly, from the distributions of the numbers of
//! errors in three sets of positions. Balls around the other candidates are not taken out.

pub(super) struct Uncovered {
    correctable: usize,
    /// For the other positions that the best candidate keeps, those that it flips, and the test
    /// positions with the parity bit: the mass of each count. The last entry is for d or more.
    counts: [Vec<f64>; 3],
    /// The odds of the kept positions, and zero at all others. Zeros fill up the last lanes.
    kept_odds: Vec<f64>,
    /// The counts of the kept positions, apart for each lane.
    by_lane: Vec<f64>,
    corrections: Vec<u16>,
}

const KEPT: usize = 0;
const FLIPPED: usize = 1;
const FREE: usize = 2;

impl Uncovered {
    pub(super) fn new(length: usize, correctable: usize) -> Self {
        Self {
            correctable,
            counts: [0; 3].map(|_| vec![0.0; 2 * correctable + 3]),
            kept_odds: vec![0.0; length.next_multiple_of(4)],
            by_lane: Vec::new(),
            corrections: Vec::new(),
        }
    }

    /// The mass, relative to that of the hard decision, given the flips of the `best` candidate.
    /// More than one lane is faster, and rounds differently.
    #[inline(always)]
    pub(super) fn mass<const LANES: usize>(
        &mut self,
        odds: &[f64],
        best: &[u16],
        tests: &[usize],
    ) -> f64 {
        let distance = 2 * self.correctable + 2;
        self.kept_odds[..odds.len()].copy_from_slice(odds);
        self.corrections.clear();
        self.corrections.extend(best);
        for counts in &mut self.counts {
            counts.fill(0.0);
            counts[0] = 1.0;
        }
        // Free positions count where a word differs from the best; all others, from the hard decision.
        for &position in tests.iter().chain(&[odds.len() - 1]) {
            let (odds, flips) = (odds[position], self.corrections.len());
            self.corrections.retain(|&flip| usize::from(flip) != position);
            let (same, other) =
                if self.corrections.len() < flips { (odds, 1.0) } else { (1.0, odds) };
            add_position(self.counts[FREE].as_chunks_mut().0, same, [other]);
            self.kept_odds[position] = 0.0;
        }
        self.corrections.sort_unstable();
        for &flip in &self.corrections {
            let odds = std::mem::take(&mut self.kept_odds[usize::from(flip)]);
            add_position(self.counts[FLIPPED].as_chunks_mut().0, 1.0, [odds]);
        }
        self.count_kept::<LANES>();
        let corrections = self.corrections.len();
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

    #[inline(always)]
    fn count_kept<const LANES: usize>(&mut self) {
        let kept = &mut self.counts[KEPT][..];
        self.by_lane.clear();
        self.by_lane.resize(kept.len() * LANES, 0.0);
        let by_lane = self.by_lane.as_chunks_mut::<LANES>().0;
        match by_lane.as_mut_array::<7>() {
            // The counts for t = 2 fit in registers.
            Some(whole) => {
                let mut counts = *whole;
                count_lanes(&mut counts, &self.kept_odds);
                *whole = counts;
            }
            None => count_lanes(by_lane, &self.kept_odds),
        }
        // The counts of the lanes add up, so their masses are convolved.
        let last = kept.len() - 1;
        kept.iter_mut().zip(&*by_lane).for_each(|(count, lanes)| *count = lanes[0]);
        for lane in 1..LANES {
            let (mut at_least, mut beyond) = (0.0, 0.0);
            for (count, lanes) in kept.iter().zip(by_lane.iter().rev()) {
                at_least += lanes[lane];
                beyond += count * at_least;
            }
            for total in (0..last).rev() {
                kept[total] = (0..=total).map(|own| kept[total - own] * by_lane[own][lane]).sum();
            }
            kept[last] = beyond;
        }
    }
}

#[inline(always)]
fn count_lanes<const LANES: usize>(counts: &mut [[f64; LANES]], odds: &[f64]) {
    counts[0] = [1.0; LANES];
    for &odds in odds.as_chunks().0 {
        add_position(counts, 1.0, odds);
    }
}

/// Adds to each lane a position that leaves the count as it is with mass `same`, and raises it with
/// `other`.
#[inline(always)]
fn add_position<const LANES: usize>(counts: &mut [[f64; LANES]], same: f64, other: [f64; LANES]) {
    let mut before = [0.0; LANES];
    for count in counts.iter_mut() {
        let (old, mut new) = (*count, [0.0; LANES]);
        for lane in 0..LANES {
            new[lane] = old[lane] * same + before[lane] * other[lane];
        }
        (*count, before) = (new, old);
    }
    let mut last = counts[counts.len() - 1];
    for lane in 0..LANES {
        last[lane] += before[lane] * other[lane];
    }
    counts[counts.len() - 1] = last;
}
